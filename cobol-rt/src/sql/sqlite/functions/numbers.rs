//! Exact arithmetic, and numbers as text.

use std::cmp::Ordering;

use cobol_sql::Type;
use num_bigint::BigInt;
use rusqlite::types::Value as Stored;

use super::{Arguments, Result, bad_argument};
use crate::sql::error::{Condition, Error};
use crate::sql::sqlite::values;
use crate::{Number, Rounding};

/// The places of a quotient of type NUMBER.
const PLACES_OF_NUMBER: i32 = 38;
/// Beyond the digits of every type.
const MOST_PLACES: i64 = 200;

fn overflow() -> Error {
    Error::new(Condition::Overflow, "arithmetic overflow")
}

pub(super) fn nearest_float(number: &Number) -> f64 {
    number.to_string().parse().unwrap_or_default()
}

fn finite(float: f64) -> Result<Stored> {
    if float.is_finite() { Ok(float.into()) } else { Err(overflow()) }
}

/// The number as values of the type are held, without the places that the type lacks.
pub(super) fn in_form(number: &Number, ty: Type) -> Result<Stored> {
    let whole = || number.truncated(0).small().map(|(units, _)| units);
    match ty {
        Type::SmallInt => whole().and_then(|units| i16::try_from(units).ok()).map(Stored::from),
        Type::Integer => whole().and_then(|units| i32::try_from(units).ok()).map(Stored::from),
        Type::BigInt => whole().and_then(|units| i64::try_from(units).ok()).map(Stored::from),
        Type::Float => Some(nearest_float(number).into()),
        Type::Decimal { scale, .. } => {
            let number = number.truncated(scale.into());
            let native = values::native(&number).filter(|_| !ty.is_wide());
            Some(native.unwrap_or_else(|| number.to_string().into()))
        }
        _ => {
            let number = number.trimmed();
            let native = values::native(&number).filter(|_| ty == Type::Unknown);
            Some(native.unwrap_or_else(|| number.to_string().into()))
        }
    }
    .ok_or_else(overflow)
}

/// The same, if the type has enough digits before the point.
pub(super) fn fitted(number: &Number, ty: Type) -> Result<Stored> {
    let is_too_large = matches!(ty, Type::Decimal { precision, scale }
        if number.abs().compare(&Number::new(1, i32::from(scale) - i32::from(precision))).is_ge());
    let fitted = in_form(number, ty).ok().filter(|_| !is_too_large);
    fitted.ok_or_else(|| {
        Error::new(Condition::NumberOutOfRange, format!("{number} is too large for {ty}"))
    })
}

pub(super) fn combine(
    all: &Arguments<'_>,
    of_floats: fn(f64, f64) -> f64,
    of_numbers: fn(&Number, &Number) -> Number,
) -> Result<Stored> {
    match all.ty(2)? {
        Type::Float => finite(of_floats(all.float(0)?, all.float(1)?)),
        ty => in_form(&of_numbers(&all.number(0)?, &all.number(1)?), ty),
    }
}

/// The quotient, cut off after so many places.
fn quotient(dividend: &Number, divisor: &Number, places: i32) -> Number {
    let shift = places - dividend.scale() + divisor.scale();
    let power = BigInt::from(10).pow(shift.unsigned_abs());
    let units = match shift >= 0 {
        true => dividend.units() * power / divisor.units(),
        false => dividend.units() / (divisor.units() * power),
    };
    Number::from_big(units, places)
}

fn divisor(all: &Arguments<'_>) -> Result<Number> {
    Some(all.number(1)?)
        .filter(|it| !it.is_zero())
        .ok_or_else(|| Error::new(Condition::DivisionByZero, "division by zero"))
}

pub(super) fn divide(all: &Arguments<'_>) -> Result<Stored> {
    let (dividend, divisor, ty) = (all.number(0)?, divisor(all)?, all.ty(2)?);
    let result = match ty {
        Type::Float => return finite(all.float(0)? / all.float(1)?),
        Type::Decimal { scale, .. } => quotient(&dividend, &divisor, scale.into()),
        Type::Number => quotient(&dividend, &divisor, PLACES_OF_NUMBER + 1)
            .rounded(PLACES_OF_NUMBER, Rounding::NearestAwayFromZero),
        _ => quotient(&dividend, &divisor, 0),
    };
    in_form(&result, ty)
}

pub(super) fn remainder(all: &Arguments<'_>) -> Result<Stored> {
    let (dividend, divisor) = (all.number(0)?, divisor(all)?);
    in_form(&dividend.minus(&quotient(&dividend, &divisor, 0).times(&divisor)), all.ty(2)?)
}

/// The number, the places, the function's name and the type of the result.
pub(super) fn round(all: &Arguments<'_>) -> Result<Stored> {
    let rounding = match &*all.text(2) {
        "ROUND" => Rounding::NearestAwayFromZero,
        "FLOOR" => Rounding::TowardLesser,
        "CEIL" => Rounding::TowardGreater,
        _ => Rounding::Truncation,
    };
    let places = all.integer(1)?.clamp(-MOST_PLACES, MOST_PLACES) as i32;
    in_form(&all.number(0)?.rounded(places, rounding), all.ty(3)?)
}

/// The function's name, and two operands.
pub(super) fn math(all: &Arguments<'_>) -> Result<Stored> {
    let (name, x) = (all.text(0), all.float(1)?);
    let result = match &*name {
        "SQRT" => x.sqrt(),
        "EXP" => x.exp(),
        "LN" if x > 0.0 => x.ln(),
        "LOG10" if x > 0.0 => x.log10(),
        "POWER" => x.powf(all.float(2)?),
        _ => f64::NAN,
    };
    if result.is_nan() {
        Err(bad_argument(format!("{name} is not defined for {x}")))
    } else {
        finite(result)
    }
}

/// With the places of its type, and no zero before the point.
pub(super) fn text(all: &Arguments<'_>) -> Result<Stored> {
    let text = match all.ty(1)? {
        Type::Decimal { scale, .. } => all.number(0)?.truncated(scale.into()).to_string(),
        _ => all.number(0)?.trimmed().to_string(),
    };
    let has_lone_zero = text.trim_start_matches('-').starts_with("0.");
    Ok(if has_lone_zero { text.replacen("0.", ".", 1) } else { text }.into())
}

/// TO_CHAR with a format of `9`, `0`, commas and a point, after an optional FM.
pub(super) fn format(all: &Arguments<'_>) -> Result<Stored> {
    let format = all.text(1);
    let (is_trimmed, picture) =
        format.strip_prefix("FM").map_or((false, &*format), |rest| (true, rest));
    let (whole_picture, places) = picture.split_once('.').unwrap_or((picture, ""));
    let number = all.number(0)?.rounded(places.len() as i32, Rounding::NearestAwayFromZero);
    let digits = number.abs().to_string();
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let needs_digit = places.is_empty() || is_trimmed && number.is_zero() && !places.contains('0');
    let zeros = whole_picture.trim_start_matches(['9', ',']).replace(',', "").len();
    let whole = format!("{:0>1$}", whole.trim_start_matches('0'), zeros.max(needs_digit.into()));

    let (mut text, mut digits) = (Vec::new(), whole.chars().rev().peekable());
    for symbol in whole_picture.chars().rev() {
        text.extend(if symbol == ',' { digits.peek().map(|_| ',') } else { digits.next() });
    }
    if digits.next().is_some() {
        return Ok("#".repeat(picture.len() + 1).into());
    }
    text.extend((number.signum() < 0).then_some('-'));
    let mut text: String = text.into_iter().rev().collect();
    if !places.is_empty() {
        let needed = fraction.trim_end_matches('0').len().max(places.trim_end_matches('9').len());
        text += &format!(".{}", if is_trimmed { &fraction[..needed] } else { fraction });
    }
    Ok(if is_trimmed { text } else { format!("{text:>0$}", picture.len() + 1) }.into())
}

/// Orders wide decimals, which have no leading zeros and no sign on zero.
pub(super) fn compare(a: &str, b: &str) -> Ordering {
    fn magnitude(text: &str) -> (usize, &str, &str) {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        (whole.len(), whole, fraction.trim_end_matches('0'))
    }
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (None, None) => magnitude(a).cmp(&magnitude(b)),
        (Some(a), Some(b)) => magnitude(b).cmp(&magnitude(a)),
        (a, b) => b.is_some().cmp(&a.is_some()),
    }
}
