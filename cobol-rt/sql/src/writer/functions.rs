//! Calls of scalar functions.

use sqlparser::ast::{Expr, Function, FunctionArg, FunctionArgExpr, FunctionArguments};

use super::function_table::{Body, FUNCTIONS};
use super::{Form, Result, Sql, Writer, list, refuse};
use crate::Type;

/// The arguments of a call. `*` is none.
pub(super) fn arguments(function: &Function) -> Result<Vec<&Expr>> {
    let FunctionArguments::List(list) = &function.args else { return refuse("this call") };
    let is_plain = list.clauses.is_empty() && function.parameters == FunctionArguments::None;
    let arguments = list.args.iter().filter_map(|argument| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(expr)) => Some(Ok(expr)),
        FunctionArg::Unnamed(FunctionArgExpr::Wildcard) if list.args.len() == 1 => None,
        _ => Some(refuse("this kind of argument")),
    });
    if is_plain { arguments.collect() } else { refuse("a clause among the arguments of a call") }
}

impl Writer<'_, '_> {
    pub(super) fn function(&mut self, function: &Function) -> Result<Sql> {
        if let Some(first) = function.name.0.first().and_then(|part| part.as_ident()) {
            self.reach(first.span);
        }
        let line = self.line;
        let name = function.name.to_string().to_ascii_uppercase();
        let name = name.trim_start_matches("SYSIBM.").trim_start_matches("SYSFUN.");
        let arguments = arguments(function)?;
        if let Some(aggregate) = self.aggregate(name, function, &arguments)? {
            return Ok(aggregate);
        } else if let ("CHAR" | "VARCHAR", [value, Expr::Identifier(style)]) =
            (name, &arguments[..])
        {
            let value = self.expr(value)?;
            return self.in_style(value, &style.value.to_ascii_uppercase());
        }
        let arguments = self.exprs(arguments)?;
        self.line = line;
        self.call(name, arguments)
    }

    pub(super) fn call(&mut self, name: &str, arguments: Vec<Sql>) -> Result<Sql> {
        let result = match self.special(name, &arguments)? {
            Some(result) => result,
            None => self.by_table(name, arguments)?,
        };
        // To Oracle, empty text is NULL.
        Ok(match self.is_oracle && result.ty == Type::TEXT && result.form == Form::Computed {
            true => Sql::new(format!("NULLIF({result}, '')"), result.ty),
            false => result,
        })
    }

    fn by_table(&mut self, name: &str, mut arguments: Vec<Sql>) -> Result<Sql> {
        let mut named = FUNCTIONS.iter().filter(|(names, ..)| names.split('|').any(|n| n == name));
        let Some((_, letters, body)) = named.find(|(_, all, _)| all.len() == arguments.len())
        else {
            if name.starts_with("CURRENT_") {
                return refuse(name.replacen('_', " ", 1));
            }
            self.warn(format!("the function {name} is not rewritten, and is left to the database"));
            return Ok(Sql::new(format!("{name}({})", list(arguments)), Type::Unknown));
        };
        for (argument, letter) in arguments.iter_mut().zip(letters.chars()) {
            let value = argument.clone();
            *argument = match letter {
                't' => self.text(value)?,
                'i' => self.integer(value)?,
                'n' => self.numeric(value)?,
                'f' => self.convert(value, Type::Float)?,
                'd' => self.convert(value, Type::Date)?,
                'm' => self.moment(value)?,
                'b' => self.convert(value, Type::Bytes(0))?,
                _ => value,
            };
        }
        match (name, &mut arguments[..]) {
            ("REPLACE", [_, others @ ..]) if self.is_oracle => {
                others.iter_mut().for_each(|text| text.text = format!("COALESCE({text}, '')"));
            }
            // Db2 has the replacements first, and pads them with blanks.
            ("TRANSLATE", [_, to, from]) if !self.is_oracle => {
                let padded = self.expand("RPAD(:1, LENGTH(:2))", &[to.clone(), from.clone()])?;
                *to = std::mem::replace(from, padded);
            }
            _ => {}
        }
        match *body {
            Body::Same(template) => self.expand(template, &arguments),
            Body::Native(ty, sqlite, postgres) => {
                Ok(Sql::new(fill(self.target.pick(sqlite, postgres), &arguments), ty))
            }
        }
    }

    pub(super) fn integer(&mut self, value: Sql) -> Result<Sql> {
        match value.ty == Type::Integer && (self.is_sqlite() || value.literal().is_some()) {
            true => Ok(value),
            false => self.fit_number(value, Type::Integer),
        }
    }

    /// The functions whose result depends on the types of their arguments.
    fn special(&mut self, name: &str, arguments: &[Sql]) -> Result<Option<Sql>> {
        let first = arguments.first().cloned().unwrap_or_else(Sql::null);
        let now = if self.is_oracle { Type::OracleDate } else { Type::Date };
        Ok(Some(match (name, arguments) {
            ("CURRENT_DATE", []) => self.clock(now)?,
            ("CURRENT_TIME", []) => self.clock(Type::Time)?,
            ("SYSDATE", []) => self.clock(Type::OracleDate)?,
            ("CURRENT_TIMESTAMP" | "SYSTIMESTAMP" | "LOCALTIMESTAMP", [] | [_]) => {
                self.clock(Type::Timestamp(first.count().unwrap_or(6).min(12) as u8))?
            }
            ("COALESCE" | "VALUE" | "IFNULL" | "NVL", [_, _, ..]) => {
                let values = self.like_first(arguments.to_vec(), name == "NVL")?;
                let (values, ty) = self.unify(values)?;
                Sql::new(format!("COALESCE({})", list(values)), ty)
            }
            ("NULLIF", [_, other]) => {
                let is_equal = self.compare_without_index(first.clone(), "=", other.clone())?;
                self.choose(&[is_equal], vec![Sql::null(), first])?
            }
            ("DECODE", [_, rest @ ..]) if rest.len() >= 2 => self.decode(&first, rest)?,
            ("GREATEST" | "MAX", [_, _, ..]) => self.extreme(arguments, "max", "GREATEST")?,
            ("LEAST" | "MIN", [_, _, ..]) => self.extreme(arguments, "min", "LEAST")?,
            ("MOD", [_, _]) if self.is_oracle && self.arguments.is_none() => {
                self.expand("CASE WHEN :2 = 0 THEN :1 ELSE MOD(:1, NULLIF(:2, 0)) END", arguments)?
            }
            ("MOD", [_, divisor]) => self.arithmetic(first, '%', divisor.clone())?,
            ("ROUND" | "TRUNC" | "TRUNCATE", [_] | [_, _]) if first.ty.is_datetime() => {
                self.start_of_period(name, first, arguments.get(1))?
            }
            ("ROUND", [_] | [_, _]) => self.round("ROUND", first, arguments.get(1).cloned())?,
            ("TRUNC" | "TRUNCATE", [_] | [_, _]) => {
                self.round("TRUNC", first, arguments.get(1).cloned())?
            }
            ("FLOOR", [_]) => self.round("FLOOR", first, None)?,
            ("CEIL" | "CEILING", [_]) => self.round("CEIL", first, None)?,
            ("POWER", [base, exponent])
                if base.ty.is_integer() && exponent.ty.is_integer() && !self.is_oracle =>
            {
                let power = self.by_table(name, arguments.to_vec())?;
                self.fit_number(power, base.ty.common(Type::Integer))?
            }
            ("DECIMAL" | "DEC", [_, sizes @ ..]) => self.decimal(first, sizes)?,
            ("INTEGER" | "INT" | "BIGINT", [_]) if first.ty.is_datetime() => {
                let format = match first.ty {
                    Type::Date => "YYYYMMDD",
                    Type::Time => "HH24MISS",
                    _ => "YYYYMMDDHH24MISS",
                };
                let digits = self.format_time(first, format)?;
                self.call(name, vec![digits])?
            }
            ("DIGITS", [_]) => self.digits(first)?,
            ("CHAR", [_]) => self.char(first)?,
            ("VARCHAR", [_]) => self.text(first)?,
            ("CHAR" | "VARCHAR", [_, length]) => {
                match length.count().and_then(|n| Type::named(name, &[n])) {
                    Some(ty) => self.cast(first, ty)?,
                    None => return refuse(format!("{name} with this second argument")),
                }
            }
            ("LENGTH", [_]) => self.length(first)?,
            ("HEX", [_]) if !first.ty.is_numeric() && !first.ty.is_datetime() => {
                self.call("RAWTOHEX", vec![first])?
            }
            ("HEX", [_]) => return refuse("HEX of a number or a date"),
            ("SUBSTR", [_, start, length @ ..]) if length.len() <= 1 => {
                self.substr(first, start, length.first())?
            }
            ("DATE", [_]) if first.ty.is_numeric() => {
                self.expand("DATE('0001-01-01') + (:1 - 1) DAYS", arguments)?
            }
            ("DATE", [_]) => self.convert(first, Type::Date)?,
            ("YEAR" | "MONTH" | "DAY" | "HOUR" | "MINUTE" | "SECOND" | "MICROSECOND", [_]) => {
                self.part(name, first)?
            }
            ("TO_CHAR" | "VARCHAR_FORMAT", [_, format]) => {
                self.format(first, constant(name, format)?)?
            }
            ("TO_DATE", [_, format]) => {
                self.parse_time(first, constant(name, format)?, Type::OracleDate)?
            }
            ("TO_TIMESTAMP" | "TIMESTAMP_FORMAT", [_, format]) => {
                self.parse_time(first, constant(name, format)?, Type::TIMESTAMP)?
            }
            _ => return Ok(None),
        }))
    }

    fn decode(&mut self, value: &Sql, rest: &[Sql]) -> Result<Sql> {
        let (mut conditions, mut results) = (Vec::new(), Vec::new());
        for pair in rest.chunks(2) {
            if let [search, _] = pair {
                let op = "IS NOT DISTINCT FROM";
                conditions.push(self.compare_without_index(value.clone(), op, search.clone())?);
            }
            results.extend(pair.last().cloned());
        }
        let results = self.like_first(results, true)?;
        self.choose(&conditions, results)
    }

    /// To Oracle's NVL and DECODE, numbers are text if the first value is.
    fn like_first(&mut self, values: Vec<Sql>, applies: bool) -> Result<Vec<Sql>> {
        let is_text = applies && values.first().is_some_and(|first| first.ty.is_text());
        let convert = |value: Sql| {
            if is_text && value.ty.is_numeric() { self.text(value) } else { Ok(value) }
        };
        values.into_iter().map(convert).collect()
    }

    /// GREATEST or LEAST, which is NULL if any argument is.
    fn extreme(&mut self, arguments: &[Sql], sqlite: &str, postgres: &str) -> Result<Sql> {
        let (values, ty) = self.unify(arguments.to_vec())?;
        let collated =
            list(values.iter().map(|value| format!("{value}{}", self.collation(ty, true))));
        let text = self.target.pick(
            format!("{sqlite}({collated})"),
            format!("CASE WHEN ROW({collated}) IS NOT NULL THEN {postgres}({collated}) END"),
        );
        Ok(Sql::new(text, ty))
    }

    fn decimal(&mut self, value: Sql, sizes: &[Sql]) -> Result<Sql> {
        let sizes = match (sizes, value.ty) {
            ([], Type::SmallInt | Type::Integer | Type::BigInt) => {
                value.ty.digits().map(|(p, _)| vec![p])
            }
            ([], _) => Some(vec![15]),
            _ => sizes.iter().map(Sql::count).collect(),
        };
        match sizes
            .filter(|sizes| sizes.len() <= 2)
            .and_then(|sizes| Type::named("DECIMAL", &sizes))
        {
            Some(ty) => self.fit_number(value, ty),
            None => refuse("DECIMAL with these arguments"),
        }
    }

    fn start_of_period(&mut self, name: &str, moment: Sql, period: Option<&Sql>) -> Result<Sql> {
        let period = period.map_or(Ok("DD"), |period| constant(name, period))?;
        let template = match (name, period.to_ascii_uppercase().as_str()) {
            ("ROUND", _) => return refuse("ROUND of a date"),
            (_, "DD" | "DDD" | "J") => "DATE(:1)",
            (_, "MM" | "MON" | "MONTH") => "DATE(:1) + (1 - DAY(:1)) DAYS",
            (_, "Q") => "DATE(:1) + (1 - DAY(:1)) DAYS - MOD(MONTH(:1) - 1, 3) MONTHS",
            (_, "YYYY" | "YEAR" | "YY" | "Y") => "DATE(:1) + (1 - DAYOFYEAR(:1)) DAYS",
            (_, "IW") => "DATE(:1) + (1 - DAYOFWEEK_ISO(:1)) DAYS",
            (_, "HH" | "HH12" | "HH24") => "TIMESTAMP(DATE(:1)) + HOUR(:1) HOURS",
            (_, "MI") => "TIMESTAMP(DATE(:1)) + (HOUR(:1) * 60 + MINUTE(:1)) MINUTES",
            _ => return refuse(format!("TRUNC to '{period}'")),
        };
        let ty = if self.is_oracle { Type::OracleDate } else { moment.ty };
        let start = self.expand(template, &[moment])?;
        self.convert(start, ty)
    }
}

fn constant<'s>(function: &str, format: &'s Sql) -> Result<&'s str> {
    format
        .literal()
        .map_or_else(|| refuse(format!("{function} with a format that is not a literal")), Ok)
}

/// Puts the arguments in place of `{1}`, `{2}` and so on.
fn fill(template: &str, arguments: &[Sql]) -> String {
    let parts =
        template.split(['{', '}']).enumerate().map(|(index, part)| match part.parse::<usize>() {
            Ok(number) if index % 2 == 1 => arguments[number - 1].text.as_str(),
            _ => part,
        });
    parts.collect()
}
