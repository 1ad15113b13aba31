//! EXEC SQL. Only what concerns COBOL is parsed; the rest stays the programmer's own text.

use super::{Expr, Mentions, Name, ProcedureName, ProcedureRange, Role};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Sql {
    pub kind: SqlKind,
    /// The WHENEVER statements that are in force here.
    pub whenever: Vec<Whenever>,
}

#[derive(Clone, Debug)]
pub enum SqlKind {
    /// A declaration that changes nothing, such as DECLARE TABLE, or a statement with an error.
    Nothing,
    Whenever(Whenever),
    Declare(Cursor),
    Open {
        cursor: Name,
        using: Vec<HostVariable>,
    },
    Fetch {
        cursor: Name,
        into: Vec<HostVariable>,
    },
    Close(Name),
    /// Any other statement, with its INTO list taken out of the text.
    Run {
        text: Vec<SqlWord>,
        into: Vec<HostVariable>,
    },
}

#[derive(Clone, Debug)]
pub struct Cursor {
    pub name: Name,
    pub is_held: bool,
    /// A query, or the name of a prepared statement. It is empty after an error.
    pub query: Vec<SqlWord>,
    /// Those of a declaration in the DATA DIVISION.
    pub comments: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Whenever {
    pub condition: SqlCondition,
    pub reaction: SqlReaction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SqlCondition {
    Error,
    NotFound,
    Warning,
}

#[derive(Clone, Debug)]
pub enum SqlReaction {
    Continue,
    GoTo(ProcedureName),
    Perform(ProcedureRange),
    Stop,
}

/// A word, literal, symbol or host variable of a statement's text.
#[derive(Clone, Debug)]
pub struct SqlWord {
    /// As written. It is empty for a host variable.
    pub text: String,
    pub host: Option<Box<HostVariable>>,
    pub span: Span,
    pub follows_space: bool,
    /// Where its line starts, if it is the first word there.
    pub line_start: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct HostVariable {
    pub item: Expr,
    pub indicator: Option<Expr>,
}

/// `PIC X(n) VARYING` or `SQL TYPE IS`, which the parser writes out as plain entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SqlType {
    Varying,
    Binary(u32),
    Varbinary(u32),
    Blob(u32),
    Clob(u32),
    Dbclob(u32),
}

impl SqlWord {
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// The name of a cursor or a paragraph.
    pub fn name(&self) -> Name {
        Name { text: self.text.to_uppercase(), span: self.span }
    }
}

impl SqlKind {
    pub fn is_declaration(&self) -> bool {
        matches!(self, Self::Nothing | Self::Whenever(_) | Self::Declare(_))
    }

    /// The position in the text of the cursor that WHERE CURRENT OF names.
    pub fn current_of(&self) -> Option<(usize, Name)> {
        let Self::Run { text, .. } = self else { return None };
        let at = text.windows(3).position(|it| it[0].is("CURRENT") && it[1].is("OF"))? + 2;
        Some((at, text[at].name()))
    }
}

impl<'a> Mentions<'a> {
    pub(super) fn sql_statement(&mut self, statement: &'a SqlKind) {
        match statement {
            SqlKind::Nothing | SqlKind::Close(_) => {}
            SqlKind::Whenever(Whenever { reaction, .. }) => match reaction {
                SqlReaction::GoTo(target) => self.procedure(target, Role::JumpedTo),
                SqlReaction::Perform(range) => self.range(range),
                SqlReaction::Continue | SqlReaction::Stop => {}
            },
            SqlKind::Declare(cursor) => self.sql_text(&cursor.query),
            SqlKind::Open { using, .. } => self.host_variables(using, Role::Read),
            SqlKind::Fetch { into, .. } => self.host_variables(into, Role::Changed),
            SqlKind::Run { text, into } => {
                self.host_variables(into, Role::Changed);
                self.sql_text(text);
            }
        }
    }

    pub fn sql_text(&mut self, text: &'a [SqlWord]) {
        self.host_variables(text.iter().filter_map(|word| word.host.as_deref()), Role::Read);
    }

    fn host_variables(&mut self, hosts: impl IntoIterator<Item = &'a HostVariable>, role: Role) {
        for host in hosts {
            self.operands(std::iter::once(&host.item).chain(&host.indicator), role);
        }
    }
}
