//! Dates, times and timestamps: the clock, conversions and arithmetic.

use super::{Form, Result, Sql, Writer, refuse};
use crate::formats::{self, FormatPart};
use crate::{Parameter, Type};

/// The database's own clock, for a view or a default. An INSERT gives such a column its value.
const SQLITE_CLOCK: &str = "strftime('%Y-%m-%d %H:%M:%f000', 'now', 'localtime')";
const POSTGRES_CLOCK: &str = "LOCALTIMESTAMP";

/// Whether a column's default is just the date or the time.
pub(super) fn is_clock(default: &str) -> bool {
    let clocks = [SQLITE_CLOCK, POSTGRES_CLOCK, "CURRENT_TIMESTAMP", "CURRENT_DATE", "now()"];
    let rest = clocks.iter().find(|c| default.contains(*c)).map(|c| default.replace(c, ""));
    rest.is_some_and(|rest| ![" + ", " - ", "cobol_shift"].iter().any(|sum| rest.contains(sum)))
}

impl Writer<'_, '_> {
    pub(super) fn clock(&mut self, ty: Type) -> Result<Sql> {
        let text = match self.is_definition {
            true => self.target.pick(SQLITE_CLOCK, POSTGRES_CLOCK).into(),
            false => self.parameter(Parameter::Clock) + self.target.pick("", "::timestamp"),
        };
        self.convert(Sql::new(text, Type::TIMESTAMP), ty)
    }

    pub(super) fn convert_datetime(&mut self, value: Sql, to: Type) -> Result<Sql> {
        if let Some(format) = value.literal().and_then(oracle_format) {
            return self.parse_time(value, format, to);
        }
        let from = value.ty;
        let places = |ty| if let Type::Timestamp(places) = ty { places.min(6) } else { 0 };
        let is_cut = to.has_date_and_time()
            && places(to) < if from.is_datetime() { places(from) } else { 6 };
        if from.has_date_and_time() && to.has_date_and_time() && !is_cut {
            return Ok(Sql { ty: to, ..value });
        } else if self.is_sqlite() {
            let text = match to {
                Type::Date if from.has_date_and_time() => format!("substr({value}, 1, 10)"),
                Type::Time if from.has_date_and_time() => format!("substr({value}, 12, 8)"),
                _ if from.has_date_and_time() => {
                    let kept = usize::from(places(to));
                    format!("(substr({value}, 1, {}) || '{}')", 20 + kept, "0".repeat(6 - kept))
                }
                _ => format!("cobol_convert({value}, '{to}')"),
            };
            return Ok(Sql::new(text, to));
        }
        let mut text = match value.sent_as(if to == Type::Time { "time" } else { "timestamp" }) {
            Some(parameter) => parameter,
            None if from.is_datetime() => value.text,
            None => iso_text(&value.text, to),
        };
        text = match to {
            // A cast alone would round.
            _ if is_cut => {
                let step =
                    format!("INTERVAL '0.{:0>1$}1 seconds' * 10", "", usize::from(places(to)));
                format!("date_bin({step}, {text}::timestamp, TIMESTAMP '0001-01-01')")
            }
            Type::Date | Type::Time => format!("{text}::{to}"),
            _ => format!("{text}::timestamp"),
        };
        // A subquery is worked out once, not for each row.
        let is_constant = matches!(value.form, Form::Literal(_));
        Ok(Sql::new(
            if is_constant && !self.is_definition { format!("(SELECT {text})") } else { text },
            to,
        ))
    }

    /// A date or a timestamp stays as it is. Text becomes the one that its length suggests.
    pub(super) fn moment(&mut self, value: Sql) -> Result<Sql> {
        let length = match (value.literal(), value.ty) {
            (_, ty) if ty.is_datetime() => return Ok(value),
            (Some(text), _) => text.trim().len() as u32,
            (None, Type::Char(length)) => length,
            _ => u32::MAX,
        };
        let ty = match length {
            8 => Type::Time,
            ..19 => Type::Date,
            _ => Type::TIMESTAMP,
        };
        self.convert(value, ty)
    }

    /// In Db2's forms. Oracle's date leaves out a time of midnight.
    pub(super) fn datetime_text(&mut self, value: Sql) -> Result<Sql> {
        let format = match value.ty {
            Type::Date => "YYYY-MM-DD".into(),
            Type::Time => "HH24.MI.SS".into(),
            Type::Timestamp(0) => "YYYY-MM-DD-HH24.MI.SS".into(),
            Type::Timestamp(places) => format!("YYYY-MM-DD-HH24.MI.SS.FF{}", places.min(6)),
            _ => {
                let text = self.format_time(value, "YYYY-MM-DD HH24:MI:SS")?;
                return Ok(Sql::new(format!("replace({text}, ' 00:00:00', '')"), Type::TEXT));
            }
        };
        self.format_time(value, &format)
    }

    fn as_timestamp(&mut self, value: Sql) -> Result<Sql> {
        if value.ty != Type::Time {
            return self.convert(value, Type::TIMESTAMP);
        }
        let on_sqlite = format!("('2000-01-01 ' || {value} || '.000000')");
        let text = self.target.pick(on_sqlite, format!("(DATE '2000-01-01' + {value})"));
        Ok(Sql::new(text, Type::TIMESTAMP))
    }

    pub(super) fn format_time(&mut self, value: Sql, format: &str) -> Result<Sql> {
        let Some(parts) = formats::time_format(format) else {
            return refuse(format!("the format '{format}'"));
        };
        let value = self.as_timestamp(value)?;
        let on_postgres = format!("to_char({value}, '{}')", formats::for_postgres(&parts));
        let text = self.target.pick(format!("cobol_format_time({value}, '{format}')"), on_postgres);
        Ok(Sql::new(text, Type::TEXT))
    }

    pub(super) fn parse_time(&mut self, text: Sql, format: &str, to: Type) -> Result<Sql> {
        let Some(parts) = formats::time_format(format) else {
            return refuse(format!("the format '{format}'"));
        };
        let has = |names: &[&str]| {
            parts
                .iter()
                .any(|part| matches!(part, FormatPart::Element(name, _) if names.contains(name)))
        };
        if has(&["YY", "RR"]) {
            self.warn("a year of two digits is taken to lie between 1970 and 2069");
        } else if !has(&["YYYY", "RRRR"]) || !has(&["MM", "MON", "MONTH", "DDD"]) {
            self.warn("a year or a month that the format lacks is taken as 1, not as today's");
        }
        let text = self.text(text)?;
        let on_postgres = formats::for_postgres(&parts);
        let parsed = self.target.pick(
            format!("cobol_parse_time({text}, '{format}')"),
            format!("to_timestamp({text}, '{on_postgres}')::timestamp"),
        );
        self.convert(Sql::new(parsed, Type::TIMESTAMP), to)
    }

    /// YEAR, MONTH and so on, of a date, a time, a timestamp or a duration.
    pub(super) fn part(&mut self, unit: &str, value: Sql) -> Result<Sql> {
        let (start, length, format, digits_after) = match unit {
            "YEAR" => (1, 4, "YYYY", 10),
            "MONTH" => (6, 2, "MM", 8),
            "DAY" => (9, 2, "DD", 6),
            "HOUR" => (12, 2, "HH24", 4),
            "MINUTE" => (15, 2, "MI", 2),
            "SECOND" => (18, 2, "SS", 0),
            _ => (21, 6, "US", -6),
        };
        if let Some((precision, _)) = value.ty.digits() {
            let is_of_dates = precision <= 8 && digits_after >= 6;
            let shift: i32 = digits_after - if is_of_dates { 6 } else { 0 };
            let scaled = match usize::try_from(shift) {
                Ok(zeros) => format!(":1 / 1{}.", "0".repeat(zeros)),
                Err(_) => ":1 * 1000000".into(),
            };
            let modulus = 10_u32.pow(length);
            return self.expand(&format!("INTEGER(MOD(TRUNC({scaled}), {modulus}))"), &[value]);
        }
        let value = match start >= 12 {
            true => self.moment(value)?,
            false => value,
        };
        let value = self.as_timestamp(value)?;
        let on_sqlite = format!("CAST(substr({value}, {start}, {length}) AS INTEGER)");
        Ok(Sql::new(
            self.target.pick(on_sqlite, format!("to_char({value}, '{format}')::int")),
            Type::Integer,
        ))
    }

    /// Adds a labelled duration. A day that the month lacks becomes its last.
    pub(super) fn shift(&mut self, moment: Sql, amount: Sql, unit: &str) -> Result<Sql> {
        let unit = unit.to_ascii_uppercase();
        let unit = unit.trim_end_matches('S');
        let mut moment = self.moment(moment)?;
        if moment.ty == Type::Date && !matches!(unit, "YEAR" | "MONTH" | "DAY") {
            moment = self.convert(moment, Type::OracleDate)?;
        }
        let ty = moment.ty;
        let (moment, amount) = (self.as_timestamp(moment)?, self.numeric(amount)?);
        let text = self.target.pick(
            format!("cobol_shift({moment}, {amount}, '{unit}')"),
            format!("({moment} + trunc({amount}::numeric)::float8 * INTERVAL '1 {unit}')"),
        );
        self.convert(Sql::new(text, Type::TIMESTAMP), ty)
    }

    pub(super) fn datetime_arithmetic(&mut self, left: Sql, op: char, right: Sql) -> Result<Sql> {
        if op == '-' && !right.ty.is_numeric() {
            return self.difference(left, right);
        }
        let (moment, amount) = if left.ty.is_datetime() { (left, right) } else { (right, left) };
        let amount = if op == '-' { self.negate(amount)? } else { self.numeric(amount)? };
        let template = match (moment.ty, amount.ty) {
            (Type::Time, _) => ":1 + HOUR(:2) HOURS + MINUTE(:2) MINUTES + SECOND(:2) SECONDS",
            (_, Type::Decimal { precision: 8, scale: 0 }) if !self.is_oracle => match op {
                '+' => ":1 + YEAR(:2) YEARS + MONTH(:2) MONTHS + DAY(:2) DAYS",
                _ => ":1 + DAY(:2) DAYS + MONTH(:2) MONTHS + YEAR(:2) YEARS",
            },
            (_, Type::Decimal { precision: 20, scale: 6 }) if !self.is_oracle => {
                return refuse("adding a timestamp duration");
            }
            (Type::Date, _) => ":1 + :2 DAYS",
            _ => ":1 + ROUND(:2 * 86400) SECONDS",
        };
        self.expand(template, &[moment, amount])
    }

    /// Oracle gives days. Db2 gives the digits `yyyymmddhhmmss.ffffff`, or those that apply.
    fn difference(&mut self, left: Sql, right: Sql) -> Result<Sql> {
        let ty = left.ty.common(right.ty);
        let (left, right) = (self.convert(left, ty)?, self.convert(right, ty)?);
        if self.is_oracle || ty == Type::OracleDate {
            if matches!(ty, Type::Timestamp(_)) {
                self.warn("the difference of two timestamps is a number of days, not an interval");
            }
            self.is_oracle = true;
            let days =
                "DAYS(:1) - DAYS(:2) + (MIDNIGHT_SECONDS(:1) - MIDNIGHT_SECONDS(:2)) / 86400";
            return self.expand(days, &[left, right]);
        }
        let (left, right) = (self.as_timestamp(left)?, self.as_timestamp(right)?);
        let fields =
            [("year", 10), ("month", 8), ("day", 6), ("hour", 4), ("minute", 2), ("second", 0)];
        let terms = fields.map(|(field, zeros)| {
            format!("extract({field} FROM age({left}, {right})) * 1e{zeros}")
        });
        let text = self
            .target
            .pick(format!("cobol_duration({left}, {right})"), format!("({})", terms.join(" + ")));
        let duration = Sql::new(text, Type::decimal(20, 6));
        match ty {
            Type::Date => self.expand("DECIMAL(:1 / 1000000, 8, 0)", &[duration]),
            Type::Time => self.expand("DECIMAL(:1, 6, 0)", &[duration]),
            _ => Ok(duration),
        }
    }
}

/// The format of a literal in Oracle's usual form, such as `17-NOV-1981`.
fn oracle_format(text: &str) -> Option<&'static str> {
    let [_, month, year] = text.trim().split('-').collect::<Vec<_>>()[..] else { return None };
    let is_name = month.len() == 3 && month.bytes().all(|letter| letter.is_ascii_alphabetic());
    is_name.then_some(if year.len() == 2 { "DD-MON-RR" } else { "DD-MON-YYYY" })
}

/// Turns Db2's forms with dots into ones that PostgreSQL reads whatever its DateStyle.
fn iso_text(text: &str, to: Type) -> String {
    let replacements: &[(&str, &str)] = match to {
        Type::Time => &[(r"^ *([0-9-]{10}[- ])?([0-9]+)[.]([0-9]+)[.:]?", r"\\2:\\3:")],
        _ => &[
            (
                r"^ *([0-9]+)[.]([0-9]+)[.]([0-9]{4})|^ *([0-9]+)/([0-9]+)/([0-9]{4})",
                r"\\3\\6-\\2\\4-\\1\\5",
            ),
            (r"^ *([0-9]+-[0-9]+-[0-9]+)[- ]([0-9]+)[.]([0-9]+)[.]", r"\\1 \\2:\\3:"),
        ],
    };
    replacements.iter().fold(format!("{text}::text"), |text, (pattern, replacement)| {
        format!("regexp_replace({text}, '{pattern}', E'{replacement}')")
    })
}
