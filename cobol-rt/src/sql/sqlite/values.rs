//! Between SQLite's five kinds of value and the types of SQL.

use cobol_sql::Type;
use rusqlite::types::{Value as Stored, ValueRef};

use crate::Number;
use crate::sql::datetime::{Date, Time, Timestamp};
use crate::sql::error::{Condition, Error};
use crate::sql::value::{Row, Value, parse_number};

/// A double holds every integer of 15 digits, and every power of ten up to this one.
const EXACT_UNITS: i128 = 1_000_000_000_000_000;
const LARGEST_EXACT_POWER: i32 = 22;

pub(super) fn of_input(input: &Value) -> Stored {
    match input {
        Value::Text(text) => Stored::Text(text.clone()),
        Value::Bytes(bytes) => Stored::Blob(bytes.clone()),
        Value::Null => Stored::Null,
        Value::Integer(integer) => Stored::Integer(*integer),
        Value::Float(float) => Stored::Real(*float),
        Value::Decimal(number) => {
            native(number).unwrap_or_else(|| Stored::Text(number.to_string()))
        }
        Value::Date(date) => Stored::Text(date.iso()),
        Value::Time(time) => Stored::Text(time.iso()),
        Value::Timestamp(timestamp) => Stored::Text(timestamp.iso()),
    }
}

/// The number as one of SQLite's own, if that gives it back exactly.
pub(super) fn native(number: &Number) -> Option<Stored> {
    let (units, scale) = number.small()?;
    match scale {
        0 => units.try_into().ok().map(Stored::Integer),
        1..=LARGEST_EXACT_POWER if units.abs() < EXACT_UNITS => {
            Some(Stored::Real(units as f64 / 10_i128.pow(scale as u32) as f64))
        }
        _ => None,
    }
}

/// Another tool may have stored text that is not UTF-8.
pub(super) fn owned(value: ValueRef<'_>) -> Stored {
    match value {
        ValueRef::Null => Stored::Null,
        ValueRef::Integer(integer) => Stored::Integer(integer),
        ValueRef::Real(real) => Stored::Real(real),
        ValueRef::Text(text) => Stored::Text(String::from_utf8_lossy(text).into_owned()),
        ValueRef::Blob(bytes) => Stored::Blob(bytes.into()),
    }
}

/// A double stands for its first 15 digits, as it does when Db2 makes it a decimal.
pub(super) fn number(value: ValueRef<'_>) -> Result<Number, Error> {
    let parsed = match value {
        ValueRef::Integer(integer) => Some(Number::new(integer.into(), 0)),
        ValueRef::Real(real) => few_places(real).or_else(|| parse_number(&format!("{real:.14e}"))),
        ValueRef::Text(text) => str::from_utf8(text).ok().and_then(parse_number),
        ValueRef::Null | ValueRef::Blob(_) => None,
    };
    parsed.ok_or_else(|| {
        let text = String::from_utf8_lossy(value.as_bytes().unwrap_or_default());
        Error::new(Condition::NotANumber, format!("'{text}' is not a number"))
    })
}

/// The usual amount of money, without the cost of printing it.
fn few_places(real: f64) -> Option<Number> {
    let units = (real * 1e4).round();
    (units.abs() < EXACT_UNITS as f64 && units / 1e4 == real).then(|| Number::new(units as i128, 4))
}

pub(super) fn row(stored: Vec<Stored>, types: &[Type]) -> Row {
    let types = types.iter().copied().chain(std::iter::repeat(Type::Unknown));
    stored
        .into_iter()
        .zip(types)
        .map(|(value, ty)| typed(&value, ty).unwrap_or_else(|| plain(value)))
        .collect()
}

/// Gives nothing if the value is not of its column's type, as another tool may have left it.
fn typed(value: &Stored, ty: Type) -> Option<Value> {
    Some(match (value, ty) {
        (Stored::Null, _) => Value::Null,
        (_, Type::Decimal { scale, .. }) => {
            Value::Decimal(number(value.into()).ok()?.truncated(scale.into()))
        }
        (_, Type::Number) | (Stored::Real(_), Type::Unknown) => {
            Value::Decimal(number(value.into()).ok()?.trimmed())
        }
        (Stored::Text(text), Type::Date) => Value::Date(Date::parse(text).ok()?),
        (Stored::Text(text), Type::Time) => Value::Time(Time::parse(text).ok()?),
        (Stored::Text(text), Type::Timestamp(_)) => Value::Timestamp(Timestamp::parse(text).ok()?),
        _ => return None,
    })
}

fn plain(value: Stored) -> Value {
    match value {
        Stored::Null => Value::Null,
        Stored::Integer(integer) => Value::Integer(integer),
        Stored::Real(real) => Value::Float(real),
        Stored::Text(text) => Value::Text(text),
        Stored::Blob(bytes) => Value::Bytes(bytes),
    }
}
