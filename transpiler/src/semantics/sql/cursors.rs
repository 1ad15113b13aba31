//! A cursor's declaration does nothing. Its query becomes part of each OPEN.

use super::statements;
use super::text::Text;
use crate::diagnostics::{Code, Diagnostic};
use crate::semantics::checker::{Checked, Checker, Reported};
use crate::semantics::scope::suggestion;
use crate::syntax::ast::{self, Cursor, HostVariable, Name, Sql, SqlKind, StatementKind};

#[derive(Clone)]
pub(super) struct Declared {
    /// What the runtime knows it by, which no other cursor of the outermost program has.
    pub name: String,
    cursor: Cursor,
    /// Some statement says WHERE CURRENT OF it.
    is_positioned: bool,
}

impl Checker<'_> {
    pub(super) fn declare_cursors(&mut self, program: &ast::Program) {
        let in_procedure = statements(program).into_iter().filter_map(|sql| match &sql.kind {
            SqlKind::Declare(cursor) => Some(cursor),
            _ => None,
        });
        let cursors: Vec<_> = program.cursors.iter().chain(in_procedure).collect();
        if cursors.is_empty() {
            return;
        }
        let family = program.family().into_iter().flat_map(statements);
        let positioned: Vec<_> =
            family.filter_map(|sql| Some(sql.kind.current_of()?.1.text)).collect();
        for cursor in cursors {
            let Name { text, span } = &cursor.name;
            if let Some(first) = self.scope.sql.cursors.get(text) {
                let message = format!("the cursor `{text}` is already declared");
                let error = Diagnostic::error(Code::DuplicateName, *span, message);
                self.report(error.with_label(first.cursor.name.span, "first declared here"));
                continue;
            }
            // Also for a cursor that is never opened.
            let kind = SqlKind::Declare(cursor.clone());
            self.check_names(&StatementKind::Sql(Box::new(Sql { kind, whenever: Vec::new() })));
            let mut name = text.clone();
            for number in 2.. {
                if self.cursor_names.insert(name.clone()) {
                    break;
                }
                name = format!("{text}_{number}");
            }
            let (cursor, is_positioned) = (cursor.clone(), positioned.contains(text));
            self.scope.sql.cursors.insert(text.clone(), Declared { name, cursor, is_positioned });
        }
    }

    fn declared(&self, name: &Name) -> Option<&Declared> {
        self.scopes().find_map(|scope| scope.sql.cursors.get(&name.text))
    }

    pub(super) fn cursor(&mut self, name: &Name) -> Checked<Declared> {
        let losses = &self.scope.losses;
        match self.declared(name) {
            Some(declared) if !declared.cursor.query.is_empty() => Ok(declared.clone()),
            None if !losses.any_data && !losses.any_procedure => {
                let hint = |checker: &Self| {
                    suggestion(&name.text, checker.scope.sql.cursors.keys().map(String::as_str))
                };
                Err(self.undefined(name, &format!("the cursor `{}`", name.text), hint))
            }
            _ => Err(Reported),
        }
    }

    /// What stands before a declaration in the DATA DIVISION, of which nothing else is left.
    pub(in crate::semantics) fn cursor_comments(&self, name: &Name) -> Vec<String> {
        self.declared(name).map(|it| it.cursor.comments.clone()).unwrap_or_default()
    }

    pub(super) fn open_cursor(
        &mut self,
        name: &Name,
        using: &[HostVariable],
        text: &mut Text,
    ) -> Checked<()> {
        let Declared { name, cursor, is_positioned } = self.cursor(name)?;
        let head = format!("OPEN {name}{} FOR", if cursor.is_held { " WITH HOLD" } else { "" });
        if let [statement] = &cursor.query[..] {
            text.push(&format!("{head} {}", statement.text));
            text.push(if using.is_empty() { "" } else { " USING " });
            let inputs = self.each(using, |it, host| it.sql_inputs(host, true))?;
            return self.write_markers(inputs.concat(), text, statement.span);
        }
        if let Some(first) = using.first() {
            return Err(self.refuse(first.item.span, "USING for a cursor that has its own query"));
        }
        let lines = self.write_sql(&cursor.query, text)?;
        self.check_rewriting(&text.written, &lines);
        let says_use = cursor.query.windows(2).any(|pair| {
            pair[0].is("FOR") && ["UPDATE", "READ", "FETCH"].iter().any(|it| pair[1].is(it))
        });
        let gap = if lines.len() > 1 { "\n" } else { " " };
        text.written = format!("{head}{gap}{}", text.written);
        if is_positioned && !says_use {
            text.push(&format!("{gap}FOR UPDATE"));
        }
        Ok(())
    }
}
