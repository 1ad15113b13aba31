//! The functions of text whose result depends on the type of an argument.

use super::{Result, Sql, Writer, refuse};
use crate::{Type, formats};

impl Writer<'_, '_> {
    pub(super) fn digits(&mut self, value: Sql) -> Result<Sql> {
        let (length, scale) = match value.ty {
            Type::Integer => (10, 0),
            // Only a check, which has no tables, gets here.
            Type::Unknown => return Ok(Sql::new(format!("DIGITS({value})"), Type::TEXT)),
            ty => ty.digits().map_or_else(|| refuse("DIGITS of this type"), Ok)?,
        };
        let units = format!("DECIMAL(ABS(:1) * 1{}., {length}, 0)", "0".repeat(scale as usize));
        let text = self.expand(&format!("LPAD({units}, {length}, '0')"), &[value])?;
        Ok(Sql::new(text.text, Type::Char(length)))
    }

    /// Db2's CHAR pads a number to the most that its type can need.
    pub(super) fn char(&mut self, value: Sql) -> Result<Sql> {
        let ty = match value.ty {
            Type::Char(_) => return Ok(value),
            Type::SmallInt => Type::Char(6),
            Type::Integer => Type::Char(11),
            Type::BigInt => Type::Char(20),
            Type::Decimal { precision, .. } => Type::Char(u32::from(precision) + 2),
            _ => Type::TEXT,
        };
        Ok(Sql::new(self.text(value)?.text, ty))
    }

    /// `CHAR(date, USA)` and its like.
    pub(super) fn in_style(&mut self, value: Sql, style: &str) -> Result<Sql> {
        let value = self.moment(value)?;
        let format = match (value.ty == Type::Time, style) {
            (false, "ISO" | "JIS") => "YYYY-MM-DD",
            (false, "USA") => "MM/DD/YYYY",
            (false, "EUR") => "DD.MM.YYYY",
            (true, "ISO" | "EUR") => "HH24.MI.SS",
            (true, "JIS") => "HH24:MI:SS",
            (true, "USA") => "HH12:MI AM",
            _ => return refuse(format!("the style {style}")),
        };
        self.format_time(value, format)
    }

    /// Db2's LENGTH of a number or a date is the size of its storage.
    pub(super) fn length(&mut self, value: Sql) -> Result<Sql> {
        let size = match value.ty {
            Type::Bytes(_) => return Ok(Sql::new(format!("length({value})"), Type::Integer)),
            Type::SmallInt if !self.is_oracle => 2,
            Type::Integer | Type::Date if !self.is_oracle => 4,
            Type::BigInt | Type::Float if !self.is_oracle => 8,
            Type::Decimal { precision, .. } if !self.is_oracle => precision / 2 + 1,
            Type::Time => 3,
            Type::Timestamp(places) if !self.is_oracle => 7 + places.div_ceil(2),
            _ => return Ok(Sql::new(format!("length({})", self.text(value)?), Type::Integer)),
        };
        self.expand(&format!("CASE WHEN :1 IS NOT NULL THEN {size} END"), &[value])
    }

    /// Oracle counts a negative start from the end. Db2 pads the result to the length.
    pub(super) fn substr(&mut self, value: Sql, start: &Sql, length: Option<&Sql>) -> Result<Sql> {
        let is_bytes = matches!(value.ty, Type::Bytes(_));
        let value = if is_bytes { value } else { self.text(value)? };
        let mut start = self.integer(start.clone())?;
        if start.count().is_none_or(|start| start == 0) {
            let template = "INTEGER(CASE WHEN :2 > 0 THEN :2 WHEN :2 = 0 THEN 1 \
                WHEN LENGTH(:1) + :2 >= 0 THEN LENGTH(:1) + :2 + 1 END)";
            start = self.expand(template, &[value.clone(), start])?;
        }
        let ty = if is_bytes { Type::Bytes(0) } else { Type::TEXT };
        let Some(length) = length else {
            return Ok(Sql::new(format!("substr({value}, {start})"), ty));
        };
        let mut length = self.integer(length.clone())?;
        if length.count().is_none() {
            length = self.expand("CASE WHEN :1 >= 0 THEN :1 END", &[length])?;
        }
        let part = Sql::new(format!("substr({value}, {start}, {length})"), ty);
        match length.count() {
            _ if is_bytes || self.is_oracle => Ok(part),
            Some(length @ 1..=32_767) => Ok(Sql { ty: Type::Char(length), ..part }),
            _ => self.expand("RPAD(:1, :2)", &[part, length]),
        }
    }

    pub(super) fn format(&mut self, value: Sql, format: &str) -> Result<Sql> {
        let picture = format.to_ascii_uppercase();
        let digits = picture.replacen('$', "", 1);
        if value.ty.is_datetime() || !formats::is_number_format(&digits) {
            return self.format_time(value, format);
        }
        let width = picture.trim_start_matches("FM").len() + 1;
        let text = self.target.pick(
            format!("cobol_format_number({value}, '{digits}')"),
            format!("to_char({value}::numeric, '{digits}')"),
        );
        let mut template = String::from(":1");
        if digits != picture {
            template = "REPLACE('$' || LTRIM(:1), '$-', '-$')".into();
            if !picture.starts_with("FM") {
                template = format!("LPAD({template}, {width})");
            }
        }
        let template = format!(
            "CASE WHEN POSSTR(:1, '#') > 0 THEN REPEAT('#', {width}) WHEN :1 IS NOT NULL THEN {template} END"
        );
        self.expand(&template, &[Sql::new(text, Type::TEXT)])
    }
}
