//! From SQLite's errors to Db2's.

use cobol_sql::{Kind, Rewritten};
use rusqlite::{ErrorCode, ffi};

use super::Sqlite;
use crate::sql::error::{Condition, Error};

pub(super) type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(super) enum Failure {
    Sqlite(rusqlite::Error),
    Own(Error),
}

/// SQLite has one code for all mistakes in a statement.
const BY_MESSAGE: [(&str, Condition); 17] = [
    ("no such table", Condition::UndefinedName),
    ("no such view", Condition::UndefinedName),
    ("no such index", Condition::UndefinedName),
    ("no such column", Condition::UndefinedColumn),
    ("has no column named", Condition::UndefinedColumn),
    ("no such function", Condition::UndefinedFunction),
    ("wrong number of arguments", Condition::UndefinedFunction),
    ("ambiguous column name", Condition::AmbiguousColumn),
    ("already exists", Condition::AlreadyExists),
    ("duplicate column name", Condition::AlreadyExists),
    ("values were supplied", Condition::ValueCount),
    (" values for ", Condition::ValueCount),
    ("misuse of aggregate", Condition::Grouping),
    ("integer overflow", Condition::Overflow),
    ("because it is a view", Condition::Unsupported),
    ("Cannot add a", Condition::Unsupported),
    ("ESCAPE expression", Condition::BadArgument),
];

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        Self::Sqlite(error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Own(error)
    }
}

impl Failure {
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Sqlite(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy))
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let (code, message) = match failure {
            Failure::Own(error) => return error,
            Failure::Sqlite(rusqlite::Error::SqlInputError { error, msg, .. }) => (error, msg),
            Failure::Sqlite(rusqlite::Error::SqliteFailure(error, message)) => {
                (error, message.unwrap_or_else(|| error.to_string()))
            }
            Failure::Sqlite(other) => return Self::new(Condition::System, other.to_string()),
        };
        Self::new(condition(code.extended_code.into(), &message), message)
    }
}

fn condition(code: i32, message: &str) -> Condition {
    match (code & 0xFF, code) {
        _ if message.starts_with("UNIQUE constraint failed: cobol_sequences") => {
            Condition::AlreadyExists
        }
        (_, ffi::SQLITE_CONSTRAINT_NOTNULL) => Condition::NotNull,
        (_, ffi::SQLITE_CONSTRAINT_CHECK) => Condition::Check,
        (_, ffi::SQLITE_CONSTRAINT_DATATYPE) | (ffi::SQLITE_MISMATCH, _) => Condition::WrongType,
        (ffi::SQLITE_CONSTRAINT, _) if message.starts_with("FOREIGN KEY") => Condition::NoParent,
        (ffi::SQLITE_CONSTRAINT, _) if message.starts_with("UNIQUE") => Condition::DuplicateKey,
        (ffi::SQLITE_CONSTRAINT, _) => Condition::Raised,
        (ffi::SQLITE_BUSY | ffi::SQLITE_LOCKED, _) => Condition::Deadlock,
        (ffi::SQLITE_READONLY, _) => Condition::ReadOnly,
        (ffi::SQLITE_PERM | ffi::SQLITE_AUTH, _) => Condition::NotAuthorized,
        (ffi::SQLITE_TOOBIG, _) => Condition::StringTooLong,
        (ffi::SQLITE_CANTOPEN | ffi::SQLITE_NOTADB, _) => Condition::UnknownDatabase,
        (ffi::SQLITE_FULL | ffi::SQLITE_NOMEM | ffi::SQLITE_IOERR, _) => Condition::Unavailable,
        (ffi::SQLITE_ERROR, _) => {
            let known = BY_MESSAGE.iter().find(|(part, _)| message.contains(part));
            known.map_or(Condition::Syntax, |&(_, condition)| condition)
        }
        _ => Condition::System,
    }
}

impl Sqlite {
    /// SQLite does not say which side of a foreign key a statement broke.
    pub(super) fn explain(&self, failure: Failure, statement: &Rewritten) -> Error {
        let mut error = Error::from(failure);
        error.condition = match (error.condition, statement.kind) {
            (Condition::NoParent, Kind::Delete) => Condition::HasDependents,
            (Condition::NoParent, Kind::Update) if !self.sets_foreign_key(statement) => {
                Condition::ParentKeyUpdate
            }
            (other, _) => other,
        };
        error
    }

    fn sets_foreign_key(&self, statement: &Rewritten) -> bool {
        let table = super::schema::unquoted(statement.table.as_deref().unwrap_or_default());
        let keys =
            self.catalog_rows("SELECT lower(\"from\") FROM pragma_foreign_key_list(?1)", &[&table]);
        keys.unwrap_or_default().concat().iter().any(|key| statement.sqlite.assigned.contains(key))
    }
}
