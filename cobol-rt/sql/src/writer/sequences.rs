//! Sequences and identity columns. On SQLite each is a row of the table `cobol_sequences`.

use sqlparser::ast::Ident;
use sqlparser::parser::Parser;

use super::{Result, Sql, Writer, refuse};
use crate::Type;
use crate::catalog::{Column, Name};
use crate::syntax::Words;

/// Ends the default of a column that is GENERATED ALWAYS, on SQLite.
pub(super) const ALWAYS: &str = "', 'ALWAYS')";

pub(super) struct Options {
    start: i64,
    increment: i64,
    least: i64,
    most: i64,
    cycles: bool,
}

impl Options {
    /// Reads the options of a sequence whose values have this type, unless one says otherwise.
    pub fn parse(parser: &mut Parser<'_>, mut ty: Type) -> Result<Self> {
        let (mut start, mut increment, mut least, mut most, mut cycles) =
            (None, 1, None, None, false);
        // Only between parentheses does a comma not end the options.
        let is_enclosed = parser.take("(");
        loop {
            if is_enclosed && parser.take(",") {
                continue;
            } else if parser.take("AS") {
                ty = crate::syntax::parse_type(parser)?;
            } else if parser.take("START WITH") {
                start = Some(integer(parser)?);
            } else if parser.take("INCREMENT BY") {
                increment = integer(parser)?;
            } else if parser.take("MINVALUE") {
                least = Some(integer(parser)?);
            } else if parser.take("MAXVALUE") {
                most = Some(integer(parser)?);
            } else if parser.take("CYCLE") {
                cycles = true;
            } else if !parser.take_any(&[
                "CACHE <n>",
                "NO MINVALUE|MAXVALUE|CYCLE|CACHE|ORDER",
                "NOMINVALUE|NOMAXVALUE|NOCYCLE|NOCACHE|NOORDER|ORDER",
            ]) {
                break;
            }
        }
        if is_enclosed {
            parser.require(")")?;
        }
        let largest = match ty {
            Type::SmallInt => i16::MAX.into(),
            Type::Integer => i32::MAX.into(),
            _ => i64::MAX,
        };
        let (least, most) = match increment >= 0 {
            true => (least.or(start).unwrap_or(1), most.unwrap_or(largest)),
            false => (least.unwrap_or(-largest), most.or(start).unwrap_or(-1)),
        };
        let start = start.unwrap_or(if increment >= 0 { least } else { most });
        Ok(Self { start, increment, least, most, cycles })
    }

    pub fn for_postgres(&self) -> String {
        let Self { start, increment, least, most, cycles } = self;
        let cycle = if *cycles { " CYCLE" } else { "" };
        format!(
            "START WITH {start} INCREMENT BY {increment} MINVALUE {least} MAXVALUE {most}{cycle}"
        )
    }

    /// `name` and `owner` are SQL literals. The owner is the table of an identity column.
    pub fn for_sqlite(&self, name: &Sql, owner: &Sql) -> String {
        let Self { start, increment, least, most, cycles } = self;
        format!(
            "INSERT INTO cobol_sequences VALUES ({name}, {owner}, {start}, {increment}, {least}, {most}, {cycles})"
        )
    }
}

/// A bound beyond 64 bits, such as Oracle's 28 nines, becomes the nearest that fits.
pub(super) fn integer(parser: &mut Parser<'_>) -> Result<i64> {
    let sign = if parser.take("-") { -1 } else { 1 };
    parser.take("+");
    let digits = parser.next_token().token.to_string();
    match digits.bytes().all(|digit| digit.is_ascii_digit()) {
        true => Ok(sign * digits.parse().unwrap_or(i64::MAX)),
        false => refuse(format!("`{digits}` as a number of a sequence")),
    }
}

impl Writer<'_, '_> {
    pub(super) fn sequence_value(&mut self, name: &[Ident], is_next: bool) -> Result<Sql> {
        let name = Name::of(name.iter());
        if is_next && self.out.sqlite.sequences.contains(&name.dotted()) {
            self.warn("each use of a sequence's next value takes a new one, even within one row");
        } else if is_next {
            self.out.sqlite.sequences.push(name.dotted());
        }
        let (function, name) = match self.is_sqlite() {
            true => (if is_next { "cobol_next_value" } else { "cobol_last_value" }, name.dotted()),
            false => (if is_next { "nextval" } else { "currval" }, name.sql(self.target)),
        };
        Ok(Sql::new(format!("{function}({})", self.string(&name)), Type::BigInt))
    }

    /// Notes the sequence that a column's default takes a value from, if it does.
    pub(super) fn note_sequence_of(&mut self, column: &Column) {
        let call =
            column.default.as_ref().and_then(|default| default.split_once("cobol_next_value('"));
        let name = call.and_then(|(_, rest)| rest.split_once('\'')).map(|(name, _)| name.into());
        self.out.sqlite.sequences.extend(name);
    }
}
