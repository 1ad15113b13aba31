//! Columns, from PostgreSQL's binary forms.

use num_bigint::BigInt;
use tokio_postgres::types::{FromSql, Kind, Type};

use super::parameters::base_type;
use crate::sql::datetime::{Time, Timestamp};
use crate::sql::error::{Condition, Error};
use crate::sql::value::{Row, Value};
use crate::{DateTime, Number};

const MICROSECONDS: i64 = 1_000_000;
const SECONDS_A_DAY: i64 = 86_400;
/// In seconds from 1970: the start of 2000, where PostgreSQL counts from, and Db2's years 1 to 9999.
const EPOCH: i64 = 946_684_800;
const DB2_YEARS: std::ops::Range<i64> = -62_135_596_800..253_402_300_800;

struct Raw<'a>(&'a [u8]);

impl<'a> FromSql<'a> for Raw<'a> {
    fn from_sql(_: &Type, raw: &'a [u8]) -> Result<Self, Box<dyn std::error::Error + Sync + Send>> {
        Ok(Self(raw))
    }

    fn accepts(_: &Type) -> bool {
        true
    }
}

pub(super) fn decode(rows: &[tokio_postgres::Row]) -> Result<Vec<Row>, Error> {
    rows.iter().map(|row| (0..row.len()).map(|at| column(row, at)).collect()).collect()
}

fn column(row: &tokio_postgres::Row, at: usize) -> Result<Value, Error> {
    let column = &row.columns()[at];
    let decoded = match row.try_get(at) {
        Ok(Some(Raw(raw))) => value(base_type(column.type_()), raw),
        Ok(None) => Some(Value::Null),
        Err(_) => None,
    };
    decoded.ok_or_else(|| {
        let message =
            format!("no host variable can take the {} in {}", column.type_(), column.name());
        Error::new(Condition::OutputType, message)
    })
}

fn value(of: &Type, raw: &[u8]) -> Option<Value> {
    let text = |raw| str::from_utf8(raw).ok().map(|text| Value::Text(text.to_owned()));
    let integer = || {
        let (first, rest) = raw.split_first()?;
        Some(rest.iter().fold(i64::from(*first as i8), |high, &byte| high << 8 | i64::from(byte)))
    };
    Some(match *of {
        Type::BPCHAR | Type::VARCHAR | Type::TEXT | Type::NAME | Type::CHAR => text(raw)?,
        Type::JSON | Type::XML | Type::UNKNOWN => text(raw)?,
        Type::JSONB => text(raw.strip_prefix(&[1])?)?,
        Type::BOOL | Type::INT2 | Type::INT4 | Type::INT8 => Value::Integer(integer()?),
        Type::OID => Value::Integer(u32::from_be_bytes(raw.try_into().ok()?).into()),
        Type::NUMERIC => Value::Decimal(numeric(raw)?),
        // By way of its shortest decimal, so that 0.7 does not become 0.699999988.
        Type::FLOAT4 => {
            Value::Float(f32::from_be_bytes(raw.try_into().ok()?).to_string().parse().ok()?)
        }
        Type::FLOAT8 => Value::Float(f64::from_be_bytes(raw.try_into().ok()?)),
        Type::BYTEA => Value::Bytes(raw.into()),
        Type::DATE => {
            Value::Date(timestamp(integer()?.checked_mul(SECONDS_A_DAY * MICROSECONDS)?)?.date)
        }
        Type::TIMESTAMP | Type::TIMESTAMPTZ => Value::Timestamp(timestamp(integer()?)?),
        Type::TIME => {
            let seconds = i32::try_from(integer()? / MICROSECONDS).ok()?;
            Value::Time(Time {
                hour: seconds / 3600,
                minute: seconds / 60 % 60,
                second: seconds % 60,
            })
        }
        Type::UUID => {
            let hex = format!("{:032x}", u128::from_be_bytes(raw.try_into().ok()?));
            Value::Text([0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &hex[part]).join("-"))
        }
        Type::VOID => Value::Null,
        _ if matches!(of.kind(), Kind::Enum(_)) || of.name() == "citext" => text(raw)?,
        _ => return None,
    })
}

fn timestamp(microseconds: i64) -> Option<Timestamp> {
    let seconds = EPOCH + microseconds.div_euclid(MICROSECONDS);
    let nanosecond = microseconds.rem_euclid(MICROSECONDS) as u32 * 1000;
    let moment = || DateTime { nanosecond, ..DateTime::default() }.at(seconds).into();
    DB2_YEARS.contains(&seconds).then(moment)
}

/// Four words, and then digits of base 10,000. `None` for NaN and the infinities.
fn numeric(raw: &[u8]) -> Option<Number> {
    let mut words = raw.as_chunks().0.iter().map(|&word| i32::from(i16::from_be_bytes(word)));
    let (count, weight, sign, scale) = (words.next()?, words.next()?, words.next()?, words.next()?);
    let sign = match sign {
        0 => 1,
        0x4000 => -1,
        _ => return None,
    };
    let places = 4 * (count - 1 - weight);
    let number = if words.len() <= 9 {
        Number::new(words.fold(0, |units, digit| units * 10_000 + i128::from(sign * digit)), places)
    } else {
        Number::from_big(
            words.fold(BigInt::ZERO, |units, digit| units * 10_000 + sign * digit),
            places,
        )
    };
    Some(number.truncated(scale))
}
