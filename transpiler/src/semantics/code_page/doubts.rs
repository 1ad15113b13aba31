//! Warnings for a mainframe's program that is translated without a code page.

use cobol_picture::Usage;
use cobol_picture::ebcdic::CODES;

use crate::diagnostics::{Code, Diagnostic};
use crate::semantics::checker::Checker;
use crate::semantics::model::{Class, Figurative, Format, ItemId, Overlay, Relation, Value};
use crate::source::Span;
use crate::syntax::ast::Literal;

impl Checker<'_> {
    pub(in crate::semantics) fn doubt(&mut self, span: Span, subject: &str) {
        if self.dialect.comes_from_ebcdic && self.unit.code_page.is_none() {
            let message = format!("{subject} may differ between EBCDIC and ASCII");
            let hint = "`--code-page cp037` keeps storage and files in EBCDIC";
            self.report(Diagnostic::warning(Code::CodePage, span, message).with_hint(hint));
        }
    }

    pub(in crate::semantics) fn note_literal(&mut self, span: Span, literal: &Literal) {
        let Literal::Text { bytes, is_hex: true } = literal else { return };
        self.unit.hex_literals.insert(bytes.clone());
        if self.unit.code_page.is_none() && bytes.iter().any(|byte| !matches!(byte, 0 | 0xFF)) {
            self.doubt(span, "the meaning of this hexadecimal literal");
        }
    }

    pub(in crate::semantics) fn doubt_comparison(
        &mut self,
        span: Span,
        left: &Value,
        relation: Relation,
        right: &Value,
    ) {
        // These are above or below all printable text in any code page.
        let is_extreme = |value: &Value| {
            use Figurative::{HighValues, LowValues, Spaces};
            matches!(value, Value::Figurative(HighValues | LowValues | Spaces))
        };
        let is_text = |value: &Value| !value.is_literal() && self.is_ordered_natively(value);
        let is_number_beside_text = [(left, right), (right, left)].iter().any(|(text, other)| {
            matches!(text, Value::Text(bytes) if !bytes.iter().all(u8::is_ascii_digit))
                && self.is_ordered_natively(text)
                && !other.is_literal()
        });
        if !matches!(relation, Relation::Equal | Relation::NotEqual)
            && (is_text(left) || is_text(right) || is_number_beside_text)
            && !(is_extreme(left) || is_extreme(right))
        {
            self.doubt(span, "the order of text in this comparison");
        }
    }

    /// Whether the value is text that no PROGRAM COLLATING SEQUENCE orders.
    pub(in crate::semantics) fn is_ordered_natively(&self, value: &Value) -> bool {
        self.unit[self.scope.program].collating_sequence.is_none()
            && !self.unit.is_numeric(value)
            && !self.unit.is_national(value)
    }

    pub(in crate::semantics) fn doubt_text_range(
        &mut self,
        span: Span,
        subject: &Value,
        from: &Value,
        thru: &Value,
    ) {
        if self.is_ordered_natively(subject) {
            self.doubt_range(span, from, thru);
        }
    }

    pub(in crate::semantics) fn doubt_range(&mut self, span: Span, from: &Value, thru: &Value) {
        let code = |byte: u8| CODES[usize::from(byte)];
        let is_alike = match (from, thru) {
            (Value::Text(from), Value::Text(thru))
                if let (&[from], &[thru]) = (&from[..], &thru[..]) =>
            {
                // Such as "0" THRU "9" and "A" THRU "F".
                (from..thru).all(|byte| code(byte).checked_add(1) == Some(code(byte + 1)))
                    && from <= thru
            }
            _ => false,
        };
        if !is_alike {
            self.doubt(span, "what lies in this range");
        }
    }

    pub(in crate::semantics) fn doubt_key(&mut self, span: Span, key: ItemId) {
        let is_text =
            |item: ItemId| self.unit[item].class() != Class::Numeric && self.has_characters(item);
        if self.leaves(key).into_iter().any(is_text) {
            self.doubt(span, "the order of this key");
        }
    }

    /// An item that reads characters as a packed or binary number, or the other way round.
    pub(super) fn doubt_overlay(&mut self, item: ItemId) {
        let Some(Overlay::Redefines(other)) = self.unit[item].overlay else { return };
        // Records of different types are groups of any fields, and do not read each other's.
        let is_number = |item| self.leaves(item).into_iter().all(|leaf| !self.has_characters(leaf));
        let has_text = |item| self.leaves(item).into_iter().any(|leaf| self.has_characters(leaf));
        if is_number(item) && has_text(other) || is_number(other) && has_text(item) {
            let subject = "what REDEFINES makes of characters and a packed or binary number";
            self.doubt(self.unit[item].span, subject);
        }
    }

    fn has_characters(&self, leaf: ItemId) -> bool {
        matches!(&self.unit[leaf].format, Format::Picture(it) if it.usage == Usage::Display)
    }

    fn leaves(&self, item: ItemId) -> Vec<ItemId> {
        match self.unit[item].format {
            Format::Group => self.unit.fields(item).flat_map(|field| self.leaves(field)).collect(),
            Format::Picture(_) | Format::Machine(_) => vec![item],
        }
    }
}
