//! Changes of type: implicit ones, CAST, and assignment to a column.

use super::{Form, Result, Sql, Writer};
use crate::Type;
use crate::catalog::Column;

/// The digits of a number as a wide decimal on SQLite. With no scale it has no trailing zeros.
pub(super) fn wide_literal(digits: &str, scale: Option<usize>) -> String {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_zero = !digits.contains(|c| ('1'..='9').contains(&c));
    let sign = if whole.starts_with('-') && !is_zero { "-" } else { "" };
    let (whole, fraction) = (whole.trim_start_matches(['-', '0']), fraction.trim_end_matches('0'));
    let places = scale.unwrap_or(fraction.len());
    let point = if places > 0 { "." } else { "" };
    format!("'{sign}{whole:0>1}{point}{fraction:0<places$}'")
}

/// Whether a fixed-point literal is a value of the type, with no digit lost.
fn fits(digits: &str, ty: Type) -> bool {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    match ty {
        Type::SmallInt => digits.parse::<i16>().is_ok(),
        Type::Integer => digits.parse::<i32>().is_ok(),
        Type::BigInt => digits.parse::<i64>().is_ok(),
        Type::Decimal { precision, scale } => {
            whole.trim_start_matches(['-', '0']).len() <= precision.saturating_sub(scale).into()
                && fraction.trim_end_matches('0').len() <= scale.into()
        }
        other => other == Type::Number,
    }
}

/// The type that holds all the values. NULL has no say, nor has a marker of unknown type.
pub(super) fn common_type<'s>(values: impl IntoIterator<Item = &'s Sql>) -> Type {
    let has_say = |value: &&Sql| match value.form {
        Form::Null => false,
        Form::Parameter => value.ty != Type::Unknown,
        _ => true,
    };
    // A small literal should not make a sum of money wide, as an INTEGER's 11 digits would.
    let types = values.into_iter().filter(has_say).map(|value| match value.literal() {
        Some(digits) if value.ty.is_integer() && fits(digits, Type::SmallInt) => {
            (Type::SmallInt, true)
        }
        _ => (value.ty, false),
    });
    match types.reduce(|(a, x), (b, y)| (a.common(b), x || y)) {
        Some((Type::SmallInt, true)) => Type::Integer,
        other => other.unwrap_or_default().0,
    }
}

impl Writer<'_, '_> {
    pub(super) fn unify(&mut self, values: Vec<Sql>) -> Result<(Vec<Sql>, Type)> {
        let ty = common_type(&values);
        let values = values.into_iter().map(|value| self.convert(value, ty));
        Ok((values.collect::<Result<_>>()?, ty))
    }

    /// Gives a value the form of a type that is large enough for it.
    pub(super) fn convert(&mut self, value: Sql, to: Type) -> Result<Sql> {
        let from = value.ty;
        let text = match to {
            _ if from == to => return Ok(value),
            // PostgreSQL reads a parameter with no cast as whatever type it meets.
            Type::Unknown | Type::Boolean if value.form == Form::Parameter => {
                value.text.split("::").next().unwrap_or_default().into()
            }
            Type::Unknown | Type::Boolean => return Ok(Sql { ty: to, ..value }),
            _ if value.form == Form::Null => match self.is_sqlite() {
                true => return Ok(Sql { ty: to, ..value }),
                false => format!("NULL::{}", to.declared(self.target)),
            },
            Type::Char(_) if from.is_text() => return Ok(Sql { ty: to, ..value }),
            Type::Char(_) | Type::Varchar(_) => return Ok(Sql { ty: to, ..self.text(value)? }),
            Type::Bytes(_) => return Ok(self.bytes(value)),
            _ if to.is_datetime() => return self.convert_datetime(value, to),
            _ if !self.is_sqlite() => match (from.digits(), to.digits()) {
                (Some((_, old)), Some((_, new))) if old == new => value.text,
                (_, Some((_, scale))) => format!("round({value}::numeric, {scale})"),
                _ if to == Type::Float => format!("{value}::float8"),
                _ => format!("trim_scale({value}::numeric)"),
            },
            _ => match self.number_in_form(&value, to) {
                Some(text) => text,
                None => format!("cobol_convert({value}, '{to}')"),
            },
        };
        Ok(Sql::new(text, to))
    }

    /// The text of a number in the form of another type on SQLite, if that takes no function.
    fn number_in_form(&self, value: &Sql, to: Type) -> Option<String> {
        let scale = |ty: Type| ty.digits().map(|(_, scale)| scale as usize);
        let is_fixed = value.ty.digits().is_some();
        match value.literal() {
            Some(digits) if is_fixed && to.is_wide() && fits(digits, to) => {
                Some(wide_literal(digits, scale(to)))
            }
            _ if !is_fixed || to == Type::Float || value.ty.is_wide() != to.is_wide() => None,
            _ if to.is_wide() && scale(value.ty) != scale(to) => None,
            _ => Some(value.text.clone()),
        }
    }

    fn bytes(&mut self, value: Sql) -> Sql {
        let text = match value.ty {
            Type::Bytes(_) | Type::Unknown => return value,
            _ if self.is_sqlite() => format!("cobol_convert({value}, 'BLOB')"),
            _ => value.sent_as("bytea").unwrap_or_else(|| format!("convert_to({value}, 'UTF8')")),
        };
        Sql::new(text, Type::Bytes(0))
    }

    /// A CHAR with its trailing blanks.
    fn padded(&self, value: Sql) -> Sql {
        let Type::Char(length) = value.ty else { return value };
        let on_sqlite = format!("cobol_pad({value}, {length}, ' ', 0)");
        Sql::new(self.target.pick(on_sqlite, format!("rpad({value}, {length})")), Type::TEXT)
    }

    /// Any value as varying text, in the form that Db2's VARCHAR function gives.
    pub(super) fn text(&mut self, value: Sql) -> Result<Sql> {
        let ty = match value.ty {
            Type::Decimal { .. } if self.is_oracle => Type::Number,
            other => other,
        };
        let text = match ty {
            Type::Varchar(_) => return Ok(value),
            Type::Char(_) => return Ok(self.padded(value)),
            Type::Bytes(_) => match value.literal() {
                Some(digits) => return Ok(self.string(&hex_as_text(digits))),
                None if self.is_sqlite() => format!("cobol_convert({value}, 'TEXT')"),
                None => format!("convert_from({value}, 'UTF8')"),
            },
            _ if ty.is_datetime() => return self.datetime_text(value),
            Type::Decimal { .. } | Type::Number if self.is_sqlite() => {
                format!("cobol_text({value}, '{ty}')")
            }
            Type::Decimal { scale, .. } => {
                without_leading_zero(&format!("round({value}::numeric, {scale})"))
            }
            Type::Number => without_leading_zero(&format!("trim_scale({value}::numeric)")),
            Type::Float => {
                self.warn("the text of a floating-point number has the database's own form");
                format!("CAST({value} AS TEXT)")
            }
            _ => format!("CAST({value} AS TEXT)"),
        };
        Ok(Sql::new(text, Type::TEXT))
    }

    pub(super) fn cast(&mut self, value: Sql, to: Type) -> Result<Sql> {
        match to {
            _ if value.form == Form::Null => self.convert(value, to),
            Type::Char(length @ 1..) | Type::Varchar(length @ 1..) => {
                Ok(Sql::new(format!("substr({}, 1, {length})", self.text(value)?), to))
            }
            Type::Date if self.is_oracle => self.convert(value, Type::OracleDate),
            _ if to.is_numeric() => self.fit_number(value, to),
            _ => self.convert(value, to),
        }
    }

    /// Cuts a number to the scale of a type, or rounds it for Oracle. Too large a one is an error.
    pub(super) fn fit_number(&mut self, mut value: Sql, to: Type) -> Result<Sql> {
        let Some((_, scale)) = to.digits() else { return self.convert(value, to) };
        let is_exact = value.ty.digits().is_some() && value.literal().is_some_and(|d| fits(d, to));
        let text = if self.is_sqlite() {
            if is_exact || value.form == Form::Null {
                return self.convert(value, to);
            } else if self.is_oracle {
                value = Sql::new(format!("cobol_round({value}, {scale}, 'ROUND', 'NUMBER')"), to);
            }
            format!("cobol_store({value}, '{to}')")
        } else if is_exact || value.ty.digits().is_some_and(|(_, places)| places <= scale) {
            format!("{value}::{}", to.declared(self.target))
        } else {
            let function = if self.is_oracle { "round" } else { "trunc" };
            format!("{function}({value}::numeric, {scale})::{}", to.declared(self.target))
        };
        Ok(Sql::new(text, to))
    }

    /// The value that an INSERT or an UPDATE gives a column.
    pub(super) fn assigned(&mut self, value: Sql, column: &Column) -> Result<Sql> {
        let to = column.ty;
        let value = match to {
            _ if value.form == Form::Null => return Ok(value),
            _ if to.is_numeric() => return self.fit_number(value, to),
            Type::Unknown if value.ty.is_wide() && self.is_sqlite() => {
                Sql::new(format!("cobol_convert({value}, '{to}')"), to)
            }
            Type::Char(_) if value.ty.is_text() => value,
            Type::Varchar(length) if matches!(value.ty, Type::Char(_)) && length == 0 => value,
            Type::Varchar(_) if column.drops_blanks && value.ty.is_text() => {
                Sql::new(format!("rtrim({value})"), to)
            }
            Type::Char(_) | Type::Varchar(_) => self.text(value)?,
            _ => self.convert(value, to)?,
        };
        let value = match to.is_text() && self.is_oracle && matches!(value.ty, Type::Varchar(_)) {
            true => Sql::new(format!("NULLIF({value}, '')"), to),
            false => value,
        };
        Ok(match to {
            Type::Char(1..) | Type::Varchar(1..) | Type::Bytes(1..) if self.is_sqlite() => {
                Sql::new(format!("cobol_store({value}, '{to}')"), to)
            }
            _ => value,
        })
    }
}

/// PostgreSQL's text of a number, with `0.5` as `.5`.
fn without_leading_zero(number: &str) -> String {
    format!(r"regexp_replace({number}::text, '^(-?)0[.]', E'\\1.')")
}

/// Bytes as the runtime sends those of an item: ASCII as it is, zero as U+0001, and the others as
/// the last 256 code points.
fn hex_as_text(hex: &str) -> String {
    let pairs = (0..hex.len()).step_by(2).filter_map(|at| hex.get(at..at + 2));
    let codes =
        pairs.filter_map(|pair| u32::from_str_radix(pair, 16).ok()).map(|byte| match byte {
            0 => 1,
            2..0x80 => byte,
            _ => 0x10_FF00 + byte,
        });
    codes.filter_map(char::from_u32).collect()
}
