//! Embedded SQL: host variables, the text that the runtime gets, cursors and the SQLCA.

mod cursors;
mod hosts;
mod status;
mod text;

use std::collections::HashMap;

pub(super) use status::share_area;

use super::checker::{Checked, Checker};
use super::model::{Class, Host, HostContent, Place, SqlAction};
use crate::diagnostics::Code;
use crate::source::{Encoding, Span};
use crate::syntax::ast::{self, HostVariable, Number, SqlKind, SqlWord, StatementKind};
use text::Text;

/// The runtime reads these itself, so nothing in them is rewritten.
const RUNTIME_VERBS: &str =
    "BEGIN COMMIT CONNECT DISCONNECT EXECUTE PREPARE RELEASE ROLLBACK SAVEPOINT START";
/// Oracle's SQLCODEs that no program tests by chance, each with Db2's.
const ORACLE_CODES: [(&str, i32); 3] = [("1403", 100), ("1405", -305), ("2112", -811)];

/// What one program has declared.
#[derive(Default)]
pub(super) struct SqlScope {
    is_used: bool,
    cursors: HashMap<String, cursors::Declared>,
    status: status::Items,
}

fn statements(program: &ast::Program) -> Vec<&ast::Sql> {
    let mut found = Vec::new();
    program.visit_statements(&mut |statement| {
        if let StatementKind::Sql(sql) = &statement.kind {
            found.push(&**sql);
        }
    });
    found
}

impl Checker<'_> {
    /// Comes before the data, whose level 88s can hold SQLCODEs.
    pub(super) fn note_sql(&mut self, program: &ast::Program) {
        self.scope.sql.is_used = statements(program).iter().any(|it| !it.kind.is_declaration());
        self.unit.uses_sql |= self.scope.sql.is_used;
    }

    pub(super) fn declare_sql(&mut self, program: &ast::Program) {
        self.declare_cursors(program);
        if self.scope.sql.is_used {
            self.declare_sql_status(program);
        }
    }

    pub(super) fn doubt_oracle_code(&mut self, number: &Number, span: Span) {
        let mut codes = ORACLE_CODES.iter().filter(|_| self.scope.sql.is_used && number.scale == 0);
        if let Some((oracle, db2)) = codes.find(|(oracle, _)| number.digits == *oracle) {
            let message = format!(
                "if this is Oracle's SQLCODE {oracle}, test for {db2}: the codes are Db2's"
            );
            self.warn(Code::Suspicious, span, message);
        }
    }

    /// `None` for a declaration.
    pub(super) fn sql_action(&mut self, statement: &SqlKind) -> Checked<Option<SqlAction>> {
        let mut text = Text::default();
        let into = match statement {
            SqlKind::Nothing | SqlKind::Whenever(_) | SqlKind::Declare(_) => return Ok(None),
            SqlKind::Open { cursor, using } => {
                self.open_cursor(cursor, using, &mut text).map(|()| &[][..])
            }
            SqlKind::Fetch { cursor, into } => {
                text.push(&format!("FETCH {}", self.cursor(cursor)?.name));
                Ok(&into[..])
            }
            SqlKind::Close(cursor) => {
                text.push(&format!("CLOSE {}", self.cursor(cursor)?.name));
                Ok(&[][..])
            }
            SqlKind::Run { text: words, into } => {
                let mut words = words.clone();
                if let Some((at, cursor)) = statement.current_of() {
                    words[at].text = self.cursor(&cursor)?.name;
                }
                self.statement_text(&words, &mut text).map(|()| &into[..])
            }
        }?;
        let (outputs, status) = (self.outputs(into)?, self.sql_status()?);
        let Text { written: text, inputs, .. } = text;
        let sent = inputs.iter().map(|it| (self.unit.class(&it.data), it.content));
        let received = outputs.iter().map(|it| (self.unit.place_class(&it.data), it.content));
        let has_text =
            sent.chain(received).any(|it| it.0 != Class::Numeric && it.1 != HostContent::Binary);
        let encoding = self.text_encoding().filter(|_| has_text);
        self.unit.has_double_byte_sql |= encoding.is_some_and(Encoding::is_double_byte);
        Ok(Some(SqlAction { text, inputs, outputs, encoding, status }))
    }

    /// A program keeps text in the encoding of its source.
    fn text_encoding(&self) -> Option<Encoding> {
        let mut encodings = self.sources.encoded_texts().map(|(encoding, _)| encoding);
        let encoding =
            self.unit.national_code_page.or_else(|| encodings.find(|&it| it == Encoding::Latin1));
        encoding.filter(|_| self.unit.code_page.is_none())
    }

    fn statement_text(&mut self, words: &[SqlWord], text: &mut Text) -> Checked<()> {
        let lines = self.write_sql(words, text)?;
        if !RUNTIME_VERBS.split(' ').any(|verb| words[0].is(verb)) {
            self.check_rewriting(&text.written, &lines);
        }
        Ok(())
    }

    /// `lines` has the place of each line of `sql`.
    fn check_rewriting(&mut self, sql: &str, lines: &[Span]) {
        for warning in cobol_sql::check(sql) {
            if let Some(&span) = lines.get(warning.line).or(lines.last()) {
                self.warn(Code::SqlRewriting, span, warning.message);
            }
        }
    }

    fn outputs(&mut self, into: &[HostVariable]) -> Checked<Vec<Host<Place>>> {
        let mut outputs = Vec::new();
        self.each(into, |checker, host| {
            outputs.append(&mut checker.sql_outputs(host)?);
            let is_within_limit = checker.check_value_count(outputs.len(), into[0].item.span);
            is_within_limit.inspect_err(|_| outputs.clear())
        })?;
        Ok(outputs)
    }
}
