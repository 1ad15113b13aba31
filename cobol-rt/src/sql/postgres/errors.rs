//! From PostgreSQL's errors to Db2's.

use cobol_sql::Kind;
use tokio_postgres::error::DbError;

use crate::postgres;
use crate::sql::error::{Condition, Error};

/// The server's routines that convert a number to the type of a column, by how their names start.
const CONVERSIONS: [&str; 6] =
    ["apply_typmod", "numeric_int", "pg_strtoint", "int84", "int82", "i4toi2"];

impl From<postgres::Error> for Error {
    fn from(error: postgres::Error) -> Self {
        let condition = match &error {
            postgres::Error::Url(_) => Condition::UnknownDatabase,
            postgres::Error::Connect(_) | postgres::Error::Lost(_) => Condition::Communication,
            postgres::Error::Client(_) => Condition::System,
            postgres::Error::Server(refusal) => condition(refusal),
        };
        Self::new(condition, error.to_string())
    }
}

fn condition(error: &DbError) -> Condition {
    let routine = error.routine().unwrap_or_default();
    let is_conversion = |name: &&str| match name.starts_with("int") {
        true => routine == *name,
        false => routine.starts_with(name),
    };
    match error.code().code() {
        "21000" => Condition::ManyRows,
        "22001" => Condition::StringTooLong,
        "22003" if CONVERSIONS.iter().any(is_conversion) => Condition::NumberOutOfRange,
        "22003" => Condition::Overflow,
        "22007" => Condition::DatetimeSyntax,
        "22008" => Condition::DatetimeValue,
        "2200H" => Condition::SequenceExhausted,
        "22012" => Condition::DivisionByZero,
        "22018" | "22P02" => Condition::NotANumber,
        "22021" | "22P05" => Condition::BadCharacter,
        "23502" => Condition::NotNull,
        "23001" => Condition::HasDependents,
        "23503" if error.message().starts_with("update or delete") => Condition::ParentKeyUpdate,
        "23503" => Condition::NoParent,
        "23505" | "23P01" => Condition::DuplicateKey,
        "23514" | "44000" => Condition::Check,
        "25006" => Condition::ReadOnly,
        "3D000" => Condition::UnknownDatabase,
        "40001" | "40P01" => Condition::Deadlock,
        "42501" => Condition::NotAuthorized,
        "42601" if routine == "transformInsertRow" => Condition::ValueCount,
        "42702" => Condition::AmbiguousColumn,
        "42703" => Condition::UndefinedColumn,
        "42P01" | "42704" | "3F000" => Condition::UndefinedName,
        "42701" | "42710" | "42723" | "42P06" | "42P07" => Condition::AlreadyExists,
        "42803" => Condition::Grouping,
        "42804" | "42846" => Condition::WrongType,
        "42883" if routine != "op_error" => Condition::UndefinedFunction,
        "42883" | "42725" | "42P08" | "42P18" => Condition::Incomparable,
        "428C9" => Condition::GeneratedAlways,
        "55000" if routine.starts_with("currval") => Condition::NoPreviousValue,
        "55P03" => Condition::Locked,
        "57014" => Condition::Cancelled,
        other => match other.get(..2).unwrap_or_default() {
            "08" | "57" => Condition::Communication,
            "0A" => Condition::Unsupported,
            "22" => Condition::BadArgument,
            "28" => Condition::BadCredentials,
            "42" => Condition::Syntax,
            "53" | "54" | "55" => Condition::Unavailable,
            "P0" => Condition::Raised,
            _ => Condition::System,
        },
    }
}

/// PostgreSQL has one code for every breach of a foreign key.
pub(super) fn of_statement(mut error: Error, kind: Kind) -> Error {
    if kind == Kind::Delete
        && matches!(error.condition, Condition::NoParent | Condition::ParentKeyUpdate)
    {
        error.condition = Condition::HasDependents;
    }
    error
}

pub(super) fn is_of_type(error: &Error) -> bool {
    matches!(
        error.condition,
        Condition::Incomparable | Condition::WrongType | Condition::UndefinedFunction
    )
}
