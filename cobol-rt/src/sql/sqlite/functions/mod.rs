//! The functions that `cobol-sql` writes calls of, for what SQLite would not compute as Db2 does.
//!
//! Their names and arguments are part of the stored format: views, checks and defaults call them.

mod aggregates;
mod datetimes;
mod numbers;
mod text;

use std::borrow::Cow;

use cobol_sql::Type;
use rusqlite::Connection;
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::{Value as Stored, ValueRef};

use super::{Shared, values};
use crate::Number;
use crate::sql::charset::CurrentCharset;
use crate::sql::datetime::{Date, Time, Timestamp};
use crate::sql::error::{Condition, Error};

type Result<T> = std::result::Result<T, Error>;
type Function = fn(&Arguments<'_>) -> Result<Stored>;

/// Each gives NULL if an argument is NULL, and always the same result for the same arguments.
const PURE: [(&str, i32, Function); 18] = [
    ("cobol_convert", 2, convert),
    ("cobol_store", 2, store),
    ("cobol_add", 3, |all| numbers::combine(all, |a, b| a + b, Number::plus)),
    ("cobol_subtract", 3, |all| numbers::combine(all, |a, b| a - b, Number::minus)),
    ("cobol_multiply", 3, |all| numbers::combine(all, |a, b| a * b, Number::times)),
    ("cobol_divide", 3, numbers::divide),
    ("cobol_remainder", 3, numbers::remainder),
    ("cobol_round", 4, numbers::round),
    ("cobol_math", 3, numbers::math),
    ("cobol_text", 2, numbers::text),
    ("cobol_format_number", 2, numbers::format),
    ("cobol_pad", 4, text::pad),
    ("cobol_translate", 3, text::translate),
    ("cobol_instr", 4, text::instr),
    ("cobol_shift", 3, datetimes::shift),
    ("cobol_duration", 2, datetimes::duration),
    ("cobol_format_time", 2, datetimes::format),
    ("cobol_parse_time", 2, datetimes::parse),
];

const WITH_STATE: [(&str, i32, Function); 6] = [
    ("cobol_next_value", 1, |all| Ok(all.shared.lock().sequences.next_value(&all.text(0))?.into())),
    ("cobol_next_value", 2, next_identity),
    ("cobol_last_value", 1, |all| Ok(all.shared.lock().sequences.last_value(&all.text(0))?.into())),
    ("cobol_last_identity", 0, |all| Ok(all.shared.lock().sequences.last_identity.into())),
    ("cobol_generated", 0, |_| {
        Err(Error::new(Condition::GeneratedAlways, "the column is GENERATED ALWAYS"))
    }),
    ("cobol_user", 0, |_| Ok(user().into())),
];

pub(super) fn register(
    connection: &Connection,
    shared: &Shared,
    charset: CurrentCharset,
) -> rusqlite::Result<()> {
    let pure = FunctionFlags::SQLITE_DETERMINISTIC | FunctionFlags::SQLITE_INNOCUOUS;
    for (functions, flags) in [(&PURE[..], pure), (&WITH_STATE[..], FunctionFlags::empty())] {
        for &(name, count, function) in functions {
            let (shared, charset) = (shared.clone(), charset.clone());
            let flags = flags | FunctionFlags::SQLITE_UTF8;
            connection.create_scalar_function(name, count, flags, move |context| {
                if (0..context.len()).any(|index| context.get_raw(index) == ValueRef::Null) {
                    return Ok(Stored::Null);
                }
                let arguments = Arguments { context, shared: &shared, charset: &charset };
                function(&arguments).map_err(|error| shared.fail(error))
            })?;
        }
    }
    aggregates::register(connection, shared)?;
    connection.create_collation("cobol_decimal", numbers::compare)
}

impl Shared {
    fn fail(&self, error: Error) -> rusqlite::Error {
        let failure = rusqlite::Error::UserFunctionError(error.message.clone().into());
        self.lock().failure = Some(error);
        failure
    }
}

struct Arguments<'a> {
    context: &'a Context<'a>,
    shared: &'a Shared,
    charset: &'a CurrentCharset,
}

impl Arguments<'_> {
    fn value(&self, index: usize) -> ValueRef<'_> {
        self.context.get_raw(index)
    }

    fn text(&self, index: usize) -> Cow<'_, str> {
        match self.value(index) {
            ValueRef::Text(bytes) | ValueRef::Blob(bytes) => String::from_utf8_lossy(bytes),
            ValueRef::Integer(integer) => integer.to_string().into(),
            ValueRef::Real(real) => real.to_string().into(),
            ValueRef::Null => "".into(),
        }
    }

    fn number(&self, index: usize) -> Result<Number> {
        values::number(self.value(index))
    }

    fn integer(&self, index: usize) -> Result<i64> {
        self.value(index).as_i64().or_else(|_| Ok(self.number(index)?.to_i64()))
    }

    fn float(&self, index: usize) -> Result<f64> {
        self.value(index).as_f64().or_else(|_| Ok(numbers::nearest_float(&self.number(index)?)))
    }

    fn timestamp(&self, index: usize) -> Result<Timestamp> {
        Timestamp::parse(&self.text(index))
    }

    /// The name of a type is a constant, so it is read once for each run of a statement.
    fn ty(&self, index: usize) -> Result<Type> {
        let parse = |name: ValueRef<'_>| name.as_str().ok().and_then(Type::parse).ok_or("no type");
        let ty = self.context.get_or_create_aux(index as i32, parse);
        ty.map(|ty| *ty).map_err(|_| bad_argument(format!("{} is not a type", self.text(index))))
    }
}

fn bad_argument(message: impl Into<String>) -> Error {
    Error::new(Condition::BadArgument, message)
}

/// A value in the form of a type.
fn convert(all: &Arguments<'_>) -> Result<Stored> {
    Ok(match (all.ty(1)?, all.value(0)) {
        (Type::Bytes(_), ValueRef::Blob(bytes)) => bytes.to_vec().into(),
        (Type::Bytes(_), _) => all.charset.bytes_of(&all.text(0)).into(),
        (Type::Char(_) | Type::Varchar(_), ValueRef::Blob(bytes)) => {
            all.charset.text_of(bytes).into()
        }
        (Type::Char(_) | Type::Varchar(_), _) => all.text(0).into_owned().into(),
        (Type::Date, _) => Date::parse(&all.text(0))?.iso().into(),
        (Type::Time, _) => Time::parse(&all.text(0))?.iso().into(),
        (Type::OracleDate, _) => datetimes::cut(all.timestamp(0)?, 0).iso().into(),
        (Type::Timestamp(places), _) => datetimes::cut(all.timestamp(0)?, places).iso().into(),
        (Type::Float, _) => all.float(0)?.into(),
        (ty, _) => numbers::in_form(&all.number(0)?, ty)?,
    })
}

/// A value for a column, which must be able to hold it. Only blanks and places may be cut off.
fn store(all: &Arguments<'_>) -> Result<Stored> {
    let ty = all.ty(1)?;
    let too_long =
        || Error::new(Condition::StringTooLong, format!("the value is too long for {ty}"));
    match (ty, all.value(0)) {
        (Type::Char(length) | Type::Varchar(length), _) => {
            let text = all.text(0);
            let end = text.char_indices().nth(length as usize).map_or(text.len(), |(at, _)| at);
            let (kept, cut) = text.split_at(end);
            let kept = if let Type::Char(_) = ty { kept.trim_end_matches(' ') } else { kept };
            cut.bytes()
                .all(|byte| byte == b' ')
                .then(|| kept.to_owned().into())
                .ok_or_else(too_long)
        }
        (Type::Bytes(length), ValueRef::Blob(bytes)) if bytes.len() > length as usize => {
            Err(too_long())
        }
        (Type::Bytes(_), _) => convert(all),
        _ => numbers::fitted(&all.number(0)?, ty),
    }
}

fn next_identity(all: &Arguments<'_>) -> Result<Stored> {
    let sequences = &mut all.shared.lock().sequences;
    sequences.last_identity = Some(sequences.next_value(&all.text(0))?);
    Ok(sequences.last_identity.into())
}

fn user() -> String {
    let name = ["USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
    name.unwrap_or_default().to_uppercase()
}
