//! Dates, times and timestamps, in Db2's forms and in those of ISO 8601.

use std::fmt;
use std::ops::RangeInclusive;

use super::error::{Condition, Error};
use crate::DateTime;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Date {
    pub year: i32,
    pub month: i32,
    pub day: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time {
    pub hour: i32,
    pub minute: i32,
    pub second: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Timestamp {
    pub date: Date,
    pub time: Time,
    pub microsecond: i32,
}

impl Date {
    /// Also takes the date of a timestamp.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(Timestamp::parse(text)?.date)
    }

    pub fn iso(&self) -> String {
        self.to_string()
    }

    fn is_valid(self) -> bool {
        let Self { year, month, day } = self;
        let days = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        year >= 1 && (1..=12).contains(&month) && (1..=days).contains(&day)
    }
}

impl Time {
    /// Also takes the time of a timestamp.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut reader = Reader(text.trim_matches(' '));
        match reader.time().filter(|_| reader.0.is_empty()) {
            Some(time) if time.is_valid() => Ok(time),
            Some(_) => Err(out_of_range(text)),
            None if text.trim_matches(' ').len() > 10 => Ok(Timestamp::parse(text)?.time),
            None => Err(bad_form(text)),
        }
    }

    pub fn iso(&self) -> String {
        format!("{:02}:{:02}:{:02}", self.hour, self.minute, self.second)
    }

    fn is_valid(self) -> bool {
        self <= Self { hour: 24, minute: 0, second: 0 } && self.minute < 60 && self.second < 60
    }
}

impl Timestamp {
    /// A date alone stands for its midnight. Digits after the microseconds are dropped.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut reader = Reader(text.trim_matches(' '));
        let read = reader.timestamp().filter(|_| reader.0.is_empty());
        let stamp @ Self { date, time, microsecond } = read.ok_or_else(|| bad_form(text))?;
        let is_valid = date.is_valid() && time.is_valid() && (time.hour < 24 || microsecond == 0);
        if is_valid { Ok(stamp) } else { Err(out_of_range(text)) }
    }

    pub fn iso(&self) -> String {
        format!("{} {}.{:06}", self.date, self.time.iso(), self.microsecond)
    }
}

impl From<DateTime> for Timestamp {
    fn from(moment: DateTime) -> Self {
        let DateTime { year, month, day, hour, minute, second, nanosecond, .. } = moment;
        Self {
            date: Date { year: year.into(), month: month.into(), day: day.into() },
            time: Time { hour: hour.into(), minute: minute.into(), second: second.into() },
            microsecond: (nanosecond / 1000) as i32,
        }
    }
}

fn bad_form(text: &str) -> Error {
    Error::new(Condition::DatetimeSyntax, format!("'{text}' is not in the form of a date or time"))
}

fn out_of_range(text: &str) -> Error {
    Error::new(Condition::DatetimeValue, format!("'{text}' is not a valid date or time"))
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn digit_count(&self) -> usize {
        self.0.bytes().take_while(u8::is_ascii_digit).count()
    }

    fn number(&mut self, widths: RangeInclusive<usize>) -> Option<i32> {
        let (digits, rest) = self.0.split_at(self.digit_count().min(*widths.end()));
        self.0 = rest;
        digits.parse().ok().filter(|_| widths.contains(&digits.len()))
    }

    fn one_of(&mut self, separators: &str) -> Option<char> {
        let found = self.0.chars().next().filter(|&it| separators.contains(it))?;
        self.0 = &self.0[1..];
        Some(found)
    }

    fn after(&mut self, separators: &str, widths: RangeInclusive<usize>) -> Option<i32> {
        self.one_of(separators)?;
        self.number(widths)
    }

    fn date(&mut self) -> Option<Date> {
        if self.digit_count() == 4 {
            let year = self.number(4..=4)?;
            return Some(Date {
                year,
                month: self.after("-", 1..=2)?,
                day: self.after("-", 1..=2)?,
            });
        }
        let first = self.number(1..=2)?;
        let is_american = self.one_of("/.")? == '/';
        let second = self.number(1..=2)?;
        let year = self.after(if is_american { "/" } else { "." }, 4..=4)?;
        let (month, day) = if is_american { (first, second) } else { (second, first) };
        Some(Date { year, month, day })
    }

    fn time(&mut self) -> Option<Time> {
        let hour = self.number(1..=2)?;
        let minute = if self.0.starts_with(' ') { 0 } else { self.after(".:", 2..=2)? };
        let second = if self.one_of(".:").is_some() { self.number(2..=2)? } else { 0 };
        if self.one_of(" ").is_none() {
            return Some(Time { hour, minute, second });
        }
        let half = ["AM", "PM"].iter().position(|half| self.0.eq_ignore_ascii_case(half))?;
        self.0 = "";
        let hour = match (hour, half) {
            (13.., _) => return None,
            // Db2 takes 12:00 AM for the end of the day.
            (12, 0) if minute == 0 && second == 0 => 24,
            _ => hour % 12 + 12 * half as i32,
        };
        Some(Time { hour, minute, second })
    }

    fn timestamp(&mut self) -> Option<Timestamp> {
        let (date, time) = if self.digit_count() == 14 {
            let year = self.number(4..=4)?;
            let mut pair = || self.number(2..=2);
            let date = Date { year, month: pair()?, day: pair()? };
            (date, Time { hour: pair()?, minute: pair()?, second: pair()? })
        } else {
            let date = self.date()?;
            (date, if self.one_of("- T").is_some() { self.time()? } else { Time::default() })
        };
        let mut microsecond = 0;
        if self.one_of(".").is_some() {
            let (digits, rest) = self.0.split_at(self.digit_count().min(12));
            microsecond = format!("{digits:0<6.6}").parse().ok()?;
            self.0 = rest;
        }
        Some(Timestamp { date, time, microsecond })
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:02}.{:02}.{:02}", self.hour, self.minute, self.second)
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{}.{:06}", self.date, self.time, self.microsecond)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(result: Result<impl fmt::Display, Error>) -> String {
        result.map_or_else(|error| error.condition.codes().0.to_string(), |it| it.to_string())
    }

    #[test]
    fn every_form_is_read_and_mistakes_are_told_apart() {
        for text in ["2024-02-29", "2024-2-29 ", "02/29/2024", "29.2.2024", "2024-02-29-01.02.03"] {
            assert_eq!(shown(Date::parse(text)), "2024-02-29");
        }
        for text in ["13.30.00", "13:30", "1:30 PM", "2024-02-29 13:30:00"] {
            assert_eq!(shown(Time::parse(text)), "13.30.00");
        }
        for text in ["2024-01-31-10.20.30.5", "2024-01-31T10:20:30.5000009", "20240131102030.5"] {
            assert_eq!(shown(Timestamp::parse(text)), "2024-01-31-10.20.30.500000");
        }
        for text in ["", "20240131", "24-01-31", "2024-01-31x", "1/2.2024", "é"] {
            assert_eq!(shown(Date::parse(text)), "-180", "{text}");
        }
        for text in ["2023-02-29", "0000-01-01", "2024-13-01", "2024-01-01-24.00.01"] {
            assert_eq!(shown(Date::parse(text)), "-181", "{text}");
        }
        assert_eq!(shown(Time::parse("10.60.00")), "-181");
    }
}
