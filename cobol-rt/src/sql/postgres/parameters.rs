//! Values in the form that PostgreSQL wants for the type of their parameter.

use bytes::BytesMut;
use tokio_postgres::error::SqlState;
use tokio_postgres::types::{Format, IsNull, Kind, ToSql, Type, to_sql_checked};

use crate::postgres;
use crate::sql::charset::CurrentCharset;
use crate::sql::datetime::{Date, Time, Timestamp};
use crate::sql::error::{Condition, Error};
use crate::sql::value::{Value, parse_number};

#[derive(Debug)]
pub(super) enum Encoded {
    Null,
    /// What the type's input function reads, so any type can take it and no digit is lost.
    Text(String),
    Bytes(Vec<u8>),
}

impl ToSql for Encoded {
    fn to_sql(
        &self,
        _: &Type,
        out: &mut BytesMut,
    ) -> Result<IsNull, Box<dyn std::error::Error + Sync + Send>> {
        out.extend_from_slice(match self {
            Self::Null => return Ok(IsNull::Yes),
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        });
        Ok(IsNull::No)
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    fn encode_format(&self, _: &Type) -> Format {
        if let Self::Bytes(_) = self { Format::Binary } else { Format::Text }
    }

    to_sql_checked!();
}

pub(super) fn base_type(declared: &Type) -> &Type {
    if let Kind::Domain(base) = declared.kind() { base_type(base) } else { declared }
}

pub(super) fn encode(
    values: &[Value],
    types: &[Type],
    charset: &CurrentCharset,
) -> Result<Vec<Encoded>, Error> {
    crate::sql::rewriting::expect_count(types.len(), values.len())?;
    values
        .iter()
        .zip(types)
        .map(|(value, wanted)| encoded(value, base_type(wanted), charset))
        .collect()
}

fn encoded(value: &Value, wanted: &Type, charset: &CurrentCharset) -> Result<Encoded, Error> {
    Ok(Encoded::Text(match (value, wanted) {
        (Value::Null, _) => return Ok(Encoded::Null),
        (Value::Bytes(bytes), &Type::BYTEA) => return Ok(Encoded::Bytes(bytes.clone())),
        (Value::Text(text), &Type::BYTEA) => return Ok(Encoded::Bytes(charset.bytes_of(text))),
        (Value::Bytes(bytes), _) => charset.text_of(bytes),
        (Value::Text(text), &Type::DATE) => Date::parse(text)?.iso(),
        (Value::Text(text), &Type::TIME) => Time::parse(text)?.iso(),
        (Value::Text(text), &Type::TIMESTAMP) => Timestamp::parse(text)?.iso(),
        (Value::Text(text), &Type::TIMESTAMPTZ) => Timestamp::parse(text)?.iso() + "+00",
        // PostgreSQL would also take NaN, which no host variable could read back.
        (Value::Text(text), &Type::NUMERIC | &Type::FLOAT4 | &Type::FLOAT8) => {
            let refusal = || Error::new(Condition::NotANumber, format!("'{text}' is not a number"));
            parse_number(text).ok_or_else(refusal)?.to_string()
        }
        (Value::Text(text), _) => text.clone(),
        (Value::Integer(integer), _) => integer.to_string(),
        (Value::Decimal(number), &Type::INT2 | &Type::INT4 | &Type::INT8) => {
            number.trimmed().to_string()
        }
        (Value::Decimal(number), _) => number.to_string(),
        (Value::Float(float), _) => float.to_string(),
        (Value::Date(date), _) => date.iso(),
        (Value::Time(time), _) => time.iso(),
        (Value::Timestamp(timestamp), _) => timestamp.iso(),
    }))
}

/// If the error is that a parameter has no type, as in `$1 IS NULL`, gives it one and says so.
pub(super) fn declare_as_text(error: &postgres::Error, types: &mut Vec<Type>) -> bool {
    if error.code() != Some(&SqlState::INDETERMINATE_DATATYPE) {
        return false;
    }
    // The number is there in every language.
    let message = error.to_string();
    let after = message.split_once('$').map_or("", |(_, after)| after);
    let digits = after.split(|it: char| !it.is_ascii_digit()).next().unwrap_or_default();
    let Ok(number @ 1..) = digits.parse::<u16>().map(usize::from) else { return false };
    types.resize(types.len().max(number), Type::UNKNOWN);
    std::mem::replace(&mut types[number - 1], Type::TEXT) != Type::TEXT
}
