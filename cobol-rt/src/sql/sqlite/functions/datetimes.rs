//! Arithmetic on timestamps, and their formats.

use cobol_sql::{FormatPart, time_format};
use rusqlite::types::Value as Stored;

use super::{Arguments, Result, bad_argument};
use crate::sql::datetime::{Date, Time, Timestamp};
use crate::sql::error::{Condition, Error};
use crate::{DateTime, Number};

const SECOND: i64 = 1_000_000;
const DAY: i64 = 86_400 * SECOND;
/// The years 1 to 9999, in microseconds from 1970.
const YEARS: std::ops::Range<i64> = -719_162 * DAY..2_932_897 * DAY;
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

fn out_of_range() -> Error {
    Error::new(Condition::DatetimeValue, "the result is not a valid date")
}

/// From 1970. A month may be 13.
fn days(year: i32, month: i32, day: i32) -> i64 {
    let (year, month) = ((year + (month - 1) / 12) as u16, ((month - 1) % 12 + 1) as u8);
    DateTime { year, month, day: 1, ..DateTime::default() }.days_since_epoch() + i64::from(day) - 1
}

fn days_in(year: i32, month: i32) -> i32 {
    (days(year, month + 1, 1) - days(year, month, 1)) as i32
}

fn time_of_day(Timestamp { time, microsecond, .. }: Timestamp) -> i64 {
    i64::from(time.hour * 3600 + time.minute * 60 + time.second) * SECOND + i64::from(microsecond)
}

fn later(stamp: Timestamp, microseconds: i64) -> Result<Timestamp> {
    let Date { year, month, day } = stamp.date;
    let moment = (days(year, month, day) * DAY + time_of_day(stamp)).saturating_add(microseconds);
    let nanosecond = moment.rem_euclid(SECOND) as u32 * 1000;
    let stamp =
        || DateTime { nanosecond, ..DateTime::default() }.at(moment.div_euclid(SECOND)).into();
    YEARS.contains(&moment).then(stamp).ok_or_else(out_of_range)
}

/// With only so many digits after the second.
pub(super) fn cut(stamp: Timestamp, places: u8) -> Timestamp {
    let step = 10_i32.pow(6 - u32::from(places.min(6)));
    Timestamp { microsecond: stamp.microsecond / step * step, ..stamp }
}

/// The timestamp, the amount and its unit.
pub(super) fn shift(all: &Arguments<'_>) -> Result<Stored> {
    let (stamp, amount) = (all.timestamp(0)?, all.integer(1)?);
    let (months, microseconds) = match &*all.text(2) {
        "YEAR" => (12, 0),
        "MONTH" => (1, 0),
        "DAY" => (0, DAY),
        "HOUR" => (0, 3600 * SECOND),
        "MINUTE" => (0, 60 * SECOND),
        "SECOND" => (0, SECOND),
        _ => (0, 1),
    };
    let Date { year, month, day } = stamp.date;
    let months = amount.saturating_mul(months).saturating_add((year * 12 + month - 1).into());
    let months = Some(months)
        .filter(|months| (12..120_000).contains(months))
        .ok_or_else(out_of_range)? as i32;
    let (year, month) = (months / 12, months % 12 + 1);
    let date = Date { year, month, day: day.min(days_in(year, month)) };
    Ok(later(Timestamp { date, ..stamp }, amount.saturating_mul(microseconds))?.iso().into())
}

/// Db2's difference of two timestamps, `yyyymmddhhmmss.ffffff`. Days are borrowed from the month
/// of the earlier one.
pub(super) fn duration(all: &Arguments<'_>) -> Result<Stored> {
    let (first, second) = (all.timestamp(0)?, all.timestamp(1)?);
    let (to, from) = (first.max(second), first.min(second));
    let time = time_of_day(to) - time_of_day(from);
    let mut days = to.date.day - from.date.day + time.div_euclid(DAY) as i32;
    let mut months = (to.date.year - from.date.year) * 12 + to.date.month - from.date.month;
    if days < 0 {
        (days, months) = (days + days_in(from.date.year, from.date.month), months - 1);
    }
    let (seconds, fraction) = (time.rem_euclid(DAY) / SECOND, time.rem_euclid(SECOND));
    let fields = [months / 12, months % 12, days].map(i64::from).into_iter();
    let fields = fields.chain([seconds / 3600, seconds / 60 % 60, seconds % 60]);
    let units = fields.fold(0, |high, field| high * 100 + i128::from(field)) * i128::from(SECOND)
        + i128::from(fraction);
    Ok(Number::new(if first < second { -units } else { units }, 6).to_string().into())
}

fn parts(format: &str) -> Result<Vec<FormatPart<'_>>> {
    time_format(format).ok_or_else(|| bad_argument(format!("'{format}' is not a format")))
}

/// The digits of `FF1` to `FF6`, or of `FF` or `NNNNNN`.
fn places(element: &str) -> usize {
    element.strip_prefix("FF").and_then(|digit| digit.parse().ok()).unwrap_or(6)
}

/// The name in the case that the element has in the format.
fn in_case(name: String, spelling: &str) -> String {
    match spelling.as_bytes() {
        [b'a'..=b'z', ..] => name.to_lowercase(),
        [_, b'A'..=b'Z', ..] => name.to_uppercase(),
        _ => name,
    }
}

pub(super) fn format(all: &Arguments<'_>) -> Result<Stored> {
    let Timestamp { date: Date { year, month, day }, time, microsecond } = all.timestamp(0)?;
    let day_number = days(year, month, day);
    let (month_name, weekday) =
        (MONTHS[month as usize - 1], WEEKDAYS[(day_number + 4).rem_euclid(7) as usize]);
    let element = |name| match name {
        "YYYY" | "RRRR" => format!("{year:04}"),
        "YY" | "RR" => format!("{:02}", year % 100),
        "MM" => format!("{month:02}"),
        "MON" => format!("{month_name:.3}"),
        "MONTH" => format!("{month_name:9}"),
        "DD" => format!("{day:02}"),
        "DDD" => format!("{:03}", day_number - days(year, 1, 0)),
        "DY" => format!("{weekday:.3}"),
        "DAY" => format!("{weekday:9}"),
        "HH24" => format!("{:02}", time.hour),
        "HH" | "HH12" => format!("{:02}", (time.hour + 11) % 12 + 1),
        "MI" => format!("{:02}", time.minute),
        "SS" => format!("{:02}", time.second),
        "AM" | "PM" => if time.hour % 24 < 12 { "AM" } else { "PM" }.into(),
        fraction => format!("{microsecond:06}")[..places(fraction)].into(),
    };
    let format = all.text(1);
    let written = parts(&format)?.into_iter().map(|part| match part {
        FormatPart::Punctuation(mark) => mark.into(),
        FormatPart::Element(name, spelling) => in_case(element(name), spelling),
    });
    Ok(Stored::Text(written.collect()))
}

/// TO_DATE. Any punctuation matches any, and the text may end before the format does.
pub(super) fn parse(all: &Arguments<'_>) -> Result<Stored> {
    let (text, format) = (all.text(0), all.text(1));
    let mismatch = || {
        Error::new(
            Condition::DatetimeSyntax,
            format!("'{text}' does not have the format '{format}'"),
        )
    };
    let (mut date, mut time) = (Date { year: 1, month: 1, day: 1 }, Time::default());
    let (mut microsecond, mut day_of_year, mut rest) = (0, 1, &*text);
    let mut half = None;
    for part in parts(&format)? {
        rest = rest.trim_start_matches(|mark: char| mark == ' ' || mark.is_ascii_punctuation());
        let (FormatPart::Element(name, _), false) = (part, rest.is_empty()) else { continue };
        let mut word = |names: &[&str]| take_name(&mut rest, names).ok_or_else(mismatch);
        match name {
            "MON" | "MONTH" => date.month = word(&MONTHS)? + 1,
            "DY" | "DAY" => drop(word(&WEEKDAYS)?),
            "AM" | "PM" => half = Some(word(&["AM", "PM"])?),
            _ => {
                let width = match name {
                    "YYYY" | "RRRR" | "DDD" => name.len(),
                    _ if name.starts_with(['F', 'N']) => places(name),
                    _ => 2,
                };
                let digits;
                (digits, rest) =
                    rest.split_at(rest.bytes().take(width).take_while(u8::is_ascii_digit).count());
                let value: i32 = digits.parse().map_err(|_| mismatch())?;
                match name {
                    "YYYY" | "RRRR" => date.year = value,
                    "YY" | "RR" => date.year = 1970 + (value + 30) % 100,
                    "MM" => date.month = value,
                    "DD" => date.day = value,
                    "DDD" => day_of_year = value,
                    "HH24" => time.hour = value,
                    "HH" | "HH12" => (time.hour, half) = (value, half.or(Some(0))),
                    "MI" => time.minute = value,
                    "SS" => time.second = value,
                    _ => microsecond = value * 10_i32.pow(6 - digits.len() as u32),
                }
            }
        }
    }
    if !rest.trim_matches(' ').is_empty() || text.trim_matches(' ').is_empty() {
        return Err(mismatch());
    } else if let Some(half) = half {
        time.hour =
            Some(time.hour).filter(|&hour| hour <= 12).ok_or_else(mismatch)? % 12 + 12 * half;
    }
    let checked = Timestamp::parse(&Timestamp { date, time, microsecond }.iso())?;
    let stamp = later(checked, i64::from(day_of_year - 1) * DAY)?;
    Some(stamp.iso().into()).filter(|_| stamp.date.year == date.year).ok_or_else(out_of_range)
}

/// Reads one of the names, or its first three letters, and gives its index.
fn take_name(text: &mut &str, names: &[&str]) -> Option<i32> {
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    *text = rest;
    let is_it = |name: &&str| {
        [Some(*name), name.get(..3)].iter().flatten().any(|it| it.eq_ignore_ascii_case(word))
    };
    names.iter().position(is_it).map(|index| index as i32)
}
