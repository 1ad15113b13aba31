//! What passes between host variables and a database.

use super::datetime::{Date, Time, Timestamp};
use crate::Number;

/// Beyond the range of every item. A larger exponent would be slow to spell out.
const LARGEST_EXPONENT: i32 = 6200;

/// A host variable is never a date or a time: it holds their text.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Null,
    Integer(i64),
    Decimal(Number),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
    Date(Date),
    Time(Time),
    Timestamp(Timestamp),
}

pub(super) type Row = Vec<Value>;

/// Reads digits with an optional sign, point and exponent, between blanks.
pub(super) fn parse_number(text: &str) -> Option<Number> {
    let text = text.trim_matches(' ');
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i32 = exponent.parse().ok()?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits =
        whole.strip_prefix(['+', '-']).unwrap_or(whole).bytes().chain(fraction.bytes());
    let is_sane = exponent.unsigned_abs().max(text.len() as u32) <= LARGEST_EXPONENT as u32;
    if !is_sane || !digits.all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let units = format!("{whole}{fraction}").parse().ok()?;
    Some(Number::from_big(units, fraction.len() as i32 - exponent))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_exactly_or_not_at_all() {
        let read = |text| parse_number(text).map(|number| number.to_string());
        for (text, value) in [(" -1.50 ", "-1.50"), ("+.5", "0.5"), ("7.", "7"), ("12E2", "1200")] {
            assert_eq!(read(text).as_deref(), Some(value));
        }
        for text in ["", "-", ".", "1 2", "1_0", "1e", "e1", "--1", "1.2.3", "1e99999"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
