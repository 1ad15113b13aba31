//! Expressions to values and places.

use super::checker::{Checked, Checker, Reported};
use super::literals::{as_text, is_zero};
use super::model::{
    Class, Figurative, ItemId, Operator, Overlay, Place, Query, Section, Slice, Value,
};
use super::national;
use super::scope::Symbol;
use super::user_functions::{PARAMETER_COUNT, as_number};
use crate::diagnostics::Code;
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, Literal, Modifier, QualifiedName, Reference};

impl Checker<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Checked<Value> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal_value(literal, expr.span),
            ExprKind::Reference(reference) => self.reference(reference),
            ExprKind::Function(call) => self.function(call).inspect(|it| self.note_operand(it)),
            ExprKind::LengthOf(operand) => self.length_of(operand),
            ExprKind::AddressOf(item) => self.address_of(item),
            ExprKind::EntryAddress(name) => self.entry_address(name),
            ExprKind::Omitted => {
                Err(self.bad_operand(expr, "allowed outside a user-defined function"))
            }
            ExprKind::OffsetOf(_) => Err(self.bad_operand(expr, "allowed outside a level 78")),
            ExprKind::All(operand) => Ok(match as_text(self.value(operand)?) {
                Value::Text(bytes) if !bytes.is_empty() => Value::All(bytes),
                value @ (Value::All(_) | Value::Figurative(_)) => value,
                _ => return Err(self.bad_operand(operand, "a literal that ALL can repeat")),
            }),
            ExprKind::AllSubscript => {
                let message =
                    "ALL is a subscript only in an argument of a function that takes a list";
                Err(self.error(Code::BadSubscript, expr.span, message))
            }
            ExprKind::Negate(operand) => Ok(Value::Negate(Box::new(self.number(operand)?))),
            ExprKind::Arithmetic(left, operator, right) => {
                let (left, right) = (self.number(left), self.number(right));
                Ok(left?.combined(*operator, right?))
            }
            ExprKind::Parenthesized(inner) => self.value(inner),
            ExprKind::Relation { .. }
            | ExprKind::Test { .. }
            | ExprKind::Not(_)
            | ExprKind::And(..)
            | ExprKind::Or(..) => {
                Err(self.error(Code::BadOperand, expr.span, "expected a value, not a condition"))
            }
        }
    }

    fn literal_value(&mut self, literal: &Literal, span: Span) -> Checked<Value> {
        self.note_literal(span, literal);
        Ok(match literal {
            Literal::Text { bytes, .. } if bytes.is_empty() => Value::Text(vec![b' ']),
            Literal::Text { bytes, .. } | Literal::National(bytes) => Value::Text(bytes.clone()),
            Literal::Number(number) if number.digits.len().max(number.scale as usize) > 38 => {
                return Err(self.error(
                    Code::Limit,
                    span,
                    "a numeric literal has at most 38 digits",
                ));
            }
            Literal::Number(number) => {
                self.doubt_oracle_code(number, span);
                Value::Number(number.clone())
            }
            Literal::Figurative(ast::Figurative::Null) => Value::Figurative(Figurative::Null),
            Literal::Figurative(ast::Figurative::Quote) if self.dialect.quote != b'"' => {
                Value::All(vec![self.dialect.quote])
            }
            Literal::Figurative(figurative) => self.extreme(match figurative {
                ast::Figurative::Zero => Figurative::Zeros,
                ast::Figurative::Space => Figurative::Spaces,
                ast::Figurative::HighValue => Figurative::HighValues,
                ast::Figurative::LowValue => Figurative::LowValues,
                ast::Figurative::Quote => Figurative::Quotes,
                ast::Figurative::Null => Figurative::Null,
            }),
        })
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Checked<Value> {
        match self.value(expr)? {
            value if is_zero(&value) => Ok(Value::count(0)),
            value if self.unit.is_numeric(&value) && !self.unit.is_pointer(&value) => Ok(value),
            value if value.is_result() => Ok(as_number(value)),
            _ => Err(self.bad_operand(expr, "numeric")),
        }
    }

    /// A number that counts something. Constants are worked out.
    pub(super) fn integer(&mut self, expr: &Expr) -> Checked<Value> {
        let value = self.number(expr)?;
        match (&value, value.constant()) {
            (_, Some(constant)) if i32::try_from(constant).is_ok() => Ok(Value::integer(constant)),
            (Value::Number(_), _) => Err(self.bad_operand(expr, "an integer of at most 9 digits")),
            _ => Ok(self.as_carried_count(value)),
        }
    }

    /// An integer, where GnuCOBOL also takes an alphanumeric item that holds digits.
    pub(super) fn integer_or_digits(&mut self, expr: &Expr) -> Checked<Value> {
        if let ExprKind::Reference(reference) = &expr.kind
            && let Some(Symbol::Item(item)) = self.peek(&reference.name)
            && self.unit[item].class() == Class::Alphanumeric
        {
            return self.value(expr).map(super::function_calls::numval);
        }
        self.integer(expr)
    }

    /// An operand that is read as characters.
    pub(super) fn text(&mut self, expr: &Expr) -> Checked<Value> {
        let value = self.value(expr)?;
        Ok(self.read_as_text(value))
    }

    pub(super) fn read_as_text(&self, value: Value) -> Value {
        match value {
            Value::Place(_) | Value::Each { .. } => value,
            Value::Number(_) => as_text(value),
            _ if self.unit.is_computed(&value) => Value::Digits(Box::new(value)),
            _ => value,
        }
    }

    /// A place that a statement stores into. A group that holds its own DEPENDING ON item has its
    /// largest size.
    pub(super) fn target(&mut self, expr: &Expr) -> Checked<Place> {
        let mut place = self.changed_place(expr)?;
        let mut is_own = |value: &Value| {
            value
                .as_place()
                .is_some_and(|it| self.unit.ancestry(it.item).any(|it| it == place.item))
        };
        if place.occurrences.as_ref().is_some_and(|count| count.any(&mut is_own))
            && !self.is_followed(place.item)
        {
            place.occurrences = None;
        }
        Ok(place)
    }

    /// Whether other data of the record starts where a group of variable size now ends.
    pub(super) fn is_followed(&self, group: ItemId) -> bool {
        let is_last = |item: ItemId| {
            let last =
                self.unit[item].parent.and_then(|parent| self.unit.fields(parent).next_back());
            self.unit[item].overlay.is_some() || last.is_none_or(|last| last == item)
        };
        let is_element = |item: ItemId| self.unit[item].occurs.is_some();
        self.unit.size_varies(group)
            && self.unit.ancestry(group).any(|it| is_element(it) || !is_last(it))
    }

    pub(super) fn place(&mut self, expr: &Expr) -> Checked<Place> {
        match self.value(expr)? {
            Value::Place(place) => Ok(place),
            value if super::booleans::as_bits(&value).is_some() => {
                Err(self.refuse(expr.span, "this use of a USAGE BIT item"))
            }
            _ => Err(self.bad_operand(expr, "a data item")),
        }
    }

    pub(super) fn changed_place(&mut self, expr: &Expr) -> Checked<Place> {
        let place = self.place(expr)?;
        if self.unit[self.unit[place.item].area].is_constant {
            let name = self.unit[place.item].display_name();
            let message = format!("`{name}` is in the CONSTANT SECTION, so it cannot be changed");
            return Err(self.error(Code::BadOperand, expr.span, message));
        }
        Ok(place)
    }

    pub(super) fn numeric_place(&mut self, expr: &Expr) -> Checked<Place> {
        let place = self.changed_place(expr)?;
        match self.unit.place_class(&place) {
            Class::Numeric if !self.unit[place.item].is_pointer() => Ok(place),
            _ => Err(self.bad_operand(expr, "numeric")),
        }
    }

    pub(super) fn bad_operand(&mut self, expr: &Expr, wanted: &str) -> Reported {
        match &expr.kind {
            ExprKind::Reference(reference) => self.wrong_kind(&reference.name.name, wanted),
            _ => {
                let Span { file, start, end } = expr.span;
                let text = self.sources.text(file).get(start as usize..end as usize);
                let text = text.filter(|text| text.len() <= 40 && !text.contains('\n'));
                let what = text.map_or("this operand".to_owned(), |text| format!("`{text}`"));
                self.error(Code::BadOperand, expr.span, format!("{what} is not {wanted}"))
            }
        }
    }

    /// An item that a clause names, with no subscripts.
    pub(super) fn whole_item(&mut self, name: &QualifiedName) -> Checked<Place> {
        let item = self.resolve_item(name)?;
        self.subscripts(item, &[], name.name.span)?;
        Ok(Place::of(item))
    }

    pub(super) fn integer_item(&mut self, name: &QualifiedName) -> Checked<Place> {
        let place = self.whole_item(name)?;
        if self.unit[place.item].is_integer() {
            Ok(place)
        } else {
            Err(self.wrong_kind(&name.name, "an integer item"))
        }
    }

    /// The item itself, or the one that it is another name for.
    pub(super) fn usable(&mut self, item: ItemId) -> Checked<ItemId> {
        if self.unit[item].is_broken {
            return Err(Reported);
        }
        let area = &self.unit[self.unit[item].area];
        if area.section == Section::Linkage && area.program != self.scope.program {
            return Err(self.refuse(self.unit[item].span, "GLOBAL in the LINKAGE SECTION"));
        }
        let area = self.unit[item].area;
        self.program().used_areas.insert(area);
        self.byte_uses.name(item);
        if let Some(record) = self.unit.ancestry(item).last()
            && self.unit[record].has_complex_size
        {
            self.unit.current_size(record).any(&mut |count| {
                self.touch_value(count);
                false
            });
        }
        match self.unit[item].overlay {
            Some(Overlay::Alias(original)) => Ok(original),
            _ => Ok(item),
        }
    }

    /// Notes the use of a value that a clause of the DATA DIVISION supplied.
    pub(super) fn touch_value(&mut self, value: &Value) {
        if let Value::Place(place) = value {
            self.touch(self.unit[place.item].area);
        }
    }

    pub(super) fn reference(&mut self, reference: &Reference) -> Checked<Value> {
        let name = &reference.name;
        if name.name.text == "LINAGE-COUNTER" {
            return self.linage_counter(name);
        }
        if name.name.text == PARAMETER_COUNT && self.peek(name).is_none() {
            self.program().measures_arguments = true;
            return Ok(Value::Query(Query::ParameterCount));
        }
        if let Some(register) =
            self.clock_register(reference).or_else(|| self.xml_register(reference))
        {
            return register;
        }
        let (named, item) = match self.resolve(name)? {
            Symbol::Item(item) | Symbol::Index { item, .. } => (item, self.usable(item)?),
            Symbol::Bits(field) => return self.bits(field, reference),
            Symbol::Constant(value)
                if reference.subscripts.is_empty() && reference.modifier.is_none() =>
            {
                return Ok(value);
            }
            _ => return Err(self.wrong_kind(&name.name, "a data item")),
        };
        let subscripts = self.subscripts(item, &reference.subscripts, reference.span)?;
        let place = self.element(item, subscripts);
        self.note_mention(named, &place, reference);
        let value = self.modified(place, &reference.modifier)?.into();
        self.note_operand(&value);
        Ok(value)
    }

    pub(super) fn modified(
        &mut self,
        mut place: Place,
        modifier: &Option<Box<Modifier>>,
    ) -> Checked<Place> {
        if let Some(modifier) = modifier {
            let slice = self.slice(modifier, Some(place.item))?;
            let slice =
                if self.unit[place.item].is_national() { national::in_bytes(slice) } else { slice };
            if slice.length.is_some() {
                place.occurrences = None;
            }
            place.slice = Some(Box::new(slice));
        }
        Ok(place)
    }

    /// The item at these subscripts, with its current size.
    pub(super) fn element(&mut self, item: ItemId, subscripts: Vec<Value>) -> Place {
        let count = match self.unit[item].has_complex_size {
            true => Some(self.unit.current_size(item)),
            false => self.unit.variable_table(item).map(|table| self.occurrences(table)),
        };
        let is_raw = self.unit[self.unit[item].area].is_any_length;
        Place { occurrences: count.map(Box::new), is_raw, ..Place::element(item, subscripts) }
    }

    /// How many elements of the table are in use.
    pub(super) fn occurrences(&mut self, table: ItemId) -> Value {
        let count = match &self.unit[table].occurs {
            Some(occurs) => {
                occurs.depending_on.clone().map_or(Value::count(occurs.max), Value::Place)
            }
            None => Value::count(1),
        };
        self.touch_value(&count);
        count
    }

    pub(super) fn subscripts(
        &mut self,
        item: ItemId,
        written: &[Expr],
        span: Span,
    ) -> Checked<Vec<Value>> {
        let tables = self.checked_dimensions(item, written.len(), span)?;
        self.each(tables.into_iter().zip(written), |it, (table, expr)| {
            it.subscript(item, table, expr)
        })
    }

    pub(super) fn checked_dimensions(
        &mut self,
        item: ItemId,
        written: usize,
        span: Span,
    ) -> Checked<Vec<ItemId>> {
        let tables = self.unit.dimensions(item);
        let name = self.unit[item].display_name();
        let message = match tables.len() {
            needed if needed == written => return Ok(tables),
            0 => format!("`{name}` is not in a table, so it takes no subscript"),
            1 => format!("`{name}` needs one subscript"),
            needed => format!("`{name}` needs {needed} subscripts"),
        };
        Err(self.error(Code::BadSubscript, span, message))
    }

    pub(super) fn subscript(&mut self, item: ItemId, table: ItemId, expr: &Expr) -> Checked<Value> {
        let subscript = self.integer(expr)?;
        self.check_subscript(&subscript, expr)?;
        let table = &self.unit[table];
        let max = table.occurs.as_ref().map_or(1, |occurs| occurs.max);
        if let Some(constant) = subscript.constant()
            && !(1..=max as i128).contains(&constant)
        {
            let name = self.unit[item].display_name();
            let message =
                format!("the subscript {constant} of `{name}` is out of range: 1 to {max}");
            return Err(self.error(Code::BadSubscript, expr.span, message));
        }
        Ok(subscript)
    }

    pub(super) fn slice(&mut self, modifier: &Modifier, item: Option<ItemId>) -> Checked<Slice> {
        self.byte_uses.expose_statement();
        let start = self.integer_or_digits(&modifier.start)?;
        let length = self.optional(&modifier.length, Self::integer_or_digits)?;
        let first = start.constant().unwrap_or(1);
        let count = length.as_ref().and_then(Value::constant).unwrap_or(1);
        let characters =
            |item: ItemId| self.unit[item].size / if self.unit[item].is_national() { 2 } else { 1 };
        if first < 1
            || count < 1
            || item.is_some_and(|it| first + count - 1 > characters(it) as i128)
        {
            let whole = item.map_or("the text".to_owned(), |item| {
                format!(
                    "`{}`, whose length is {}",
                    self.unit[item].display_name(),
                    characters(item)
                )
            });
            let message = format!("the reference modification is out of the range of {whole}");
            return Err(self.error(Code::BadSubscript, modifier.start.span, message));
        }
        Ok(Slice { start, length })
    }

    pub(super) fn length_of(&mut self, operand: &Expr) -> Checked<Value> {
        // The element of a table has a length even with no subscript.
        if let ExprKind::Reference(reference) = &operand.kind
            && let Some(Symbol::Item(item)) = self.peek(&reference.name)
            && reference.modifier.is_none()
            && !self.unit.size_varies(item)
            && !self.unit[self.unit[item].area].is_any_length
        {
            return Ok(Value::count(self.unit[item].size));
        }
        let text = self.text(operand)?;
        Ok(match self.for_group(operand, text) {
            Value::Text(bytes) | Value::All(bytes) => Value::count(bytes.len()),
            Value::Figurative(_) => Value::count(1),
            Value::Place(place) => match self.unit.fixed_size(&place) {
                Some(size) => Value::count(size),
                None => Value::Length(Box::new(place.into())),
            },
            value if let Some(bits) = self.unit.boolean_size(&value) => Value::count(bits),
            value => Value::Length(Box::new(value)),
        })
    }

    fn linage_counter(&mut self, name: &QualifiedName) -> Checked<Value> {
        let file = match name.qualifiers.first() {
            Some(file) => Some(self.resolve_file(file)?),
            None => {
                let visible = |file| {
                    let file: &super::model::File = &self.unit[file];
                    file.linage.is_some() && (file.program == self.scope.program || file.is_global)
                };
                let files: Vec<_> = self.unit.file_ids().filter(|&file| visible(file)).collect();
                files.first().copied().filter(|_| files.len() == 1)
            }
        };
        match file.filter(|&file| self.unit[file].linage.is_some()) {
            Some(file) => {
                self.touch_file(file);
                Ok(Value::Query(Query::LinageCounter(file)))
            }
            None => {
                let message = "LINAGE-COUNTER needs OF and the name of one file that has LINAGE";
                Err(self.error(Code::AmbiguousName, name.name.span, message))
            }
        }
    }
}

/// The sum of one or more numbers.
pub(super) fn sum(values: Vec<Value>) -> Value {
    let total = values.into_iter().reduce(|total, next| total.combined(Operator::Add, next));
    total.unwrap_or(Value::count(0))
}
