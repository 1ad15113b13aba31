//! Rewrites Db2 and Oracle SQL for SQLite and PostgreSQL.
//!
//! This crate is an internal of `cobol-rt` and `cobol2rs`. It has no stable API.
//!
//! `syntax` turns text into a `sqlparser` tree. `writer` walks the tree once, works out the type
//! of each expression from the `catalog`, and writes SQL that computes as Db2 would.

#![forbid(unsafe_code)]

mod catalog;
mod formats;
mod stack;
mod syntax;
mod types;
mod writer;

pub use catalog::Catalog;
pub use formats::{FormatPart, time_format};
pub use types::Type;

/// A comment in the definition of a temporary table on SQLite, whose rows COMMIT must delete.
pub const EMPTIED_AT_COMMIT: &str = "/*cobol: on commit delete rows*/";

/// A database to write SQL for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Sqlite,
    Postgres,
}

/// A statement to rewrite.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub sql: &'a str,
    pub target: Target,
    /// The type of the value of each marker, in order of appearance, as far as it is known.
    pub markers: &'a [Type],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Query,
    Insert,
    Update,
    Delete,
    Merge,
    /// Any number of statements, joined by semicolons, with no parameters.
    Definition,
    #[default]
    Other,
}

/// What a numbered parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// An index into [`Rewritten::markers`].
    Marker(usize),
    /// The local time, as `YYYY-MM-DD HH:MM:SS.ffffff`.
    Clock,
}

/// A statement for one database.
#[derive(Clone, Debug, Default)]
pub struct Rewritten {
    /// It never has FOR UPDATE or WHERE CURRENT OF, which are left to the back end.
    pub text: String,
    pub kind: Kind,
    /// The name of each marker of the source, without its colon. A `?` has none.
    pub markers: Vec<Option<String>>,
    pub parameters: Vec<Parameter>,
    /// The types of the result without the row id, or none if they are not known.
    pub columns: Vec<Type>,
    pub for_update: bool,
    /// What it reads must not change before the transaction ends.
    pub locks: bool,
    pub no_wait: bool,
    pub skips_locked: bool,
    /// The result ends in one more column, which identifies the row.
    pub has_row_id: bool,
    /// The cursor of WHERE CURRENT OF, in upper case.
    pub current_of: Option<String>,
    /// The table that is changed, or that an updatable query reads, as SQL.
    pub table: Option<String>,
    /// The catalog lacked a table, so the text must not be kept for later.
    pub lacks_table: bool,
    pub warnings: Vec<Warning>,
    pub sqlite: SqliteWork,
}

/// What the SQLite back end has to do or know beside running the text.
#[derive(Clone, Debug, Default)]
pub struct SqliteWork {
    /// The sequences whose values the statement takes.
    pub sequences: Vec<String>,
    /// The columns that an UPDATE sets, in lower case.
    pub assigned: Vec<String>,
    /// Constraints to add to the definition of the table, which ALTER TABLE cannot do.
    pub added_constraints: Vec<String>,
    /// The table of a DROP TABLE, whose foreign keys in other tables go with it.
    pub dropped_table: Option<String>,
    /// The changes of a MERGE. They read `temp.cobol_merge`, which the text makes.
    pub merge_steps: Vec<String>,
}

/// Something that cannot be rewritten, or not exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// From 0, for the first line of the statement.
    pub line: usize,
    pub message: String,
}

/// The name of each marker in order of appearance, without its colon. A `?` has none.
pub fn markers(sql: &str) -> Vec<Option<String>> {
    syntax::lex(sql).markers.into_iter().map(|marker| marker.name).collect()
}

/// What cannot be rewritten for one database or both, as far as that shows without the tables.
pub fn check(sql: &str) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for target in [Target::Sqlite, Target::Postgres] {
        let request = Request { sql, target, markers: &[] };
        for warning in rewrite(&request, &mut |_, _| Vec::new()).warnings {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    warnings.sort_by_key(|warning| warning.line);
    warnings
}

/// A statement that cannot be rewritten comes back as it stands, with numbered parameters and a
/// warning.
pub fn rewrite(request: &Request<'_>, catalog: &mut Catalog<'_>) -> Rewritten {
    let lexed = syntax::lex(request.sql);
    let written = syntax::prepare(&lexed).and_then(|source| {
        stack::with_room(catalog, |catalog| writer::write(&source, request, catalog))
    });
    let rewritten = written.unwrap_or_else(|Warning { line, message }| Rewritten {
        text: lexed.with_numbered_markers(request.sql, request.target),
        kind: lexed.kind(),
        parameters: (0..lexed.markers.len()).map(Parameter::Marker).collect(),
        warnings: vec![Warning {
            line,
            message: format!("{message}, so the statement goes to the database as it stands"),
        }],
        ..Rewritten::default()
    });
    Rewritten {
        markers: lexed.markers.into_iter().map(|marker| marker.name).collect(),
        ..rewritten
    }
}

impl Target {
    /// The parameter with this index, counted from 0.
    fn parameter(self, index: usize) -> String {
        format!("{}{}", self.pick('?', '$'), index + 1)
    }

    fn pick<T>(self, sqlite: T, postgres: T) -> T {
        match self {
            Self::Sqlite => sqlite,
            Self::Postgres => postgres,
        }
    }
}
