//! Arithmetic with Db2's precision and scale.

use super::{Form, Result, Sql, Writer};
use crate::Type;

/// The digits of Db2's largest decimal.
const MOST_DIGITS: u32 = 31;
/// The places that a quotient keeps when Db2's formula leaves fewer.
const FEWEST_PLACES: u32 = 3;
/// The places of a quotient of type NUMBER.
const PLACES_OF_NUMBER: u32 = 38;

/// The precision and scale of an operand. An integer literal counts as at least 5 digits.
fn digits(value: &Sql) -> Option<(u32, u32)> {
    match value.literal() {
        Some(digits) if value.ty.is_integer() => Some(((digits.len() as u32).max(5), 0)),
        _ => value.ty.digits(),
    }
}

impl Writer<'_, '_> {
    /// Text counts as a number, as both vendors have it.
    pub(super) fn numeric(&mut self, value: Sql) -> Result<Sql> {
        match value.literal().map(str::trim) {
            Some(text) if value.ty.is_text() && text.parse::<i32>().is_ok() => {
                Ok(self.number(text.trim_start_matches('+')))
            }
            _ if value.ty.is_text() => self.convert(value, Type::Number),
            _ if value.form == Form::Null => self.convert(value, Type::Integer),
            _ => Ok(value),
        }
    }

    pub(super) fn negate(&mut self, value: Sql) -> Result<Sql> {
        let value = self.numeric(value)?;
        Ok(match value.literal().filter(|_| value.ty.is_numeric()) {
            Some(digits) => match digits.strip_prefix('-') {
                Some(positive) => self.number(positive),
                None => self.number(&format!("-{digits}")),
            },
            None if self.is_sqlite() && value.ty.is_wide() => {
                Sql::new(format!("cobol_subtract(0, {value}, '{}')", value.ty), value.ty)
            }
            None => Sql::new(format!("(- {value})"), value.ty),
        })
    }

    /// `op` is one of `+ - * /`, or `%` for MOD.
    pub(super) fn arithmetic(&mut self, left: Sql, op: char, right: Sql) -> Result<Sql> {
        if matches!(op, '+' | '-') && (left.ty.is_datetime() || right.ty.is_datetime()) {
            return self.datetime_arithmetic(left, op, right);
        }
        let (left, right) = (self.numeric(left)?, self.numeric(right)?);
        let ty = self.result_type(&left, op, &right);
        if self.is_sqlite() {
            let name = match op {
                '+' => "add",
                '-' => "subtract",
                '*' => "multiply",
                '/' => "divide",
                _ => "remainder",
            };
            return Ok(Sql::new(format!("cobol_{name}({left}, {right}, '{ty}')"), ty));
        }
        let text = match ty {
            Type::Float if op == '%' => format!("({left}::numeric % {right}::numeric)::float8"),
            Type::Integer | Type::BigInt | Type::Float => {
                let name = ty.declared(self.target);
                format!("({left}::{name} {op} {right}::{name})")
            }
            // PostgreSQL's own division rounds, at a scale of its choice.
            Type::Decimal { scale, .. } if op == '/' => {
                format!("(div({left}::numeric * 1e{scale}, {right}::numeric) * 1e-{scale})")
            }
            Type::Number if op == '/' => {
                let extra = PLACES_OF_NUMBER + 1;
                let cut =
                    format!("div({left}::numeric * 1e{extra}, {right}::numeric) * 1e-{extra}");
                format!("trim_scale(round({cut}, {PLACES_OF_NUMBER}))")
            }
            Type::Number => format!("trim_scale({left}::numeric {op} {right})"),
            Type::Unknown => format!("({left} {op} {right})"),
            _ => format!("({left}::numeric {op} {right})"),
        };
        Ok(Sql::new(text, ty))
    }

    fn result_type(&self, left: &Sql, op: char, right: &Sql) -> Type {
        let is_either = |ty| left.ty == ty || right.ty == ty;
        let (Some((p, s)), Some((q, t))) = (digits(left), digits(right)) else {
            return match () {
                _ if is_either(Type::Float) => Type::Float,
                _ if is_either(Type::Unknown) && !self.is_sqlite() => Type::Unknown,
                _ => Type::Number,
            };
        };
        let (precision, scale) = match op {
            '/' if self.is_oracle => return Type::Number,
            _ if left.ty.is_integer() && right.ty.is_integer() && !self.is_oracle => {
                return if is_either(Type::BigInt) { Type::BigInt } else { Type::Integer };
            }
            '+' | '-' => ((p - s).max(q - t) + s.max(t) + 1, s.max(t)),
            '*' => (p + q, (s + t).min(MOST_DIGITS)),
            '/' => (MOST_DIGITS, (MOST_DIGITS + s).saturating_sub(p + t).max(FEWEST_PLACES)),
            _ => ((p - s).min(q - t) + s.max(t), s.max(t)),
        };
        Type::decimal(precision.min(MOST_DIGITS), scale)
    }

    /// ROUND, TRUNC, FLOOR or CEIL. The first two keep the scale, as in Db2.
    pub(super) fn round(&mut self, how: &str, value: Sql, places: Option<Sql>) -> Result<Sql> {
        let value = self.numeric(value)?;
        let places = self.cast(places.unwrap_or_else(|| self.number("0")), Type::Integer)?;
        let is_to_integer = matches!(how, "FLOOR" | "CEIL");
        let ty = match (value.ty, value.ty.digits()) {
            (Type::Decimal { .. }, Some((p, s))) if is_to_integer => Type::decimal(p - s + 1, 0),
            (Type::Decimal { .. }, Some((p, s))) => Type::decimal((p + 1).min(MOST_DIGITS), s),
            (Type::SmallInt, _) => Type::Integer,
            (Type::Unknown, _) => Type::Number,
            (other, _) => other,
        };
        if self.is_sqlite() {
            return Ok(Sql::new(format!("cobol_round({value}, {places}, '{how}', '{ty}')"), ty));
        }
        let rounded = match is_to_integer {
            true => format!("{how}({value}::numeric)"),
            false => format!("{how}({value}::numeric, {places})"),
        };
        let text = match ty {
            Type::Decimal { scale, .. } => format!("round({rounded}, {scale})"),
            Type::Number => format!("trim_scale({rounded})"),
            _ => format!("{rounded}::{}", ty.declared(self.target)),
        };
        Ok(Sql::new(text, ty))
    }
}
