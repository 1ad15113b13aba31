//! EXEC SQL among data entries, and the entries that a precompiler writes out.

use super::Parser;
use crate::diagnostics::Code;
use crate::syntax::ast::{DataEntry, Name, Picture, Program, SqlKind, SqlType, Usage};

const PART_LEVEL: u8 = 49;

impl Parser<'_> {
    /// Takes a block that stands before the PROCEDURE DIVISION, if one comes next.
    pub(super) fn sql_declaration(&mut self, program: &mut Program) -> bool {
        let token = &self.rest()[0];
        let Some(sql) = &token.sql else { return false };
        self.position += 1;
        match &sql.kind {
            SqlKind::Declare(cursor) => {
                let mut cursor = cursor.clone();
                cursor.comments = self.take_comments();
                program.cursors.push(cursor);
            }
            kind if kind.is_declaration() => {}
            _ => {
                let message = "this SQL statement is allowed only in the PROCEDURE DIVISION";
                self.error(Code::Syntax, token.span, message.to_owned());
            }
        }
        true
    }

    /// The entry, or the group of a length and its data that it stands for.
    pub(super) fn written_out(&mut self, mut entry: DataEntry) -> Vec<DataEntry> {
        let Some(sql_type) = entry.sql_type else { return vec![entry] };
        let span = entry.span;
        let picture = |symbol, size| Some(Picture { text: format!("{symbol}({size})"), span });
        let is_varying = sql_type == SqlType::Varying;
        let name = entry.name.clone().filter(|_| matches!(entry.level, 1..PART_LEVEL | 77));
        let problem = match sql_type {
            _ if is_varying && entry.picture.is_none() => "VARYING needs a PICTURE",
            _ if !is_varying && entry.picture.is_some() => "SQL TYPE takes no PICTURE",
            SqlType::Binary(size) => {
                return vec![DataEntry { picture: picture('X', size), ..entry }];
            }
            _ if name.is_none() => {
                "a host variable of varying length needs a name, and a level below 49"
            }
            _ => "",
        };
        let Some(name) = name.filter(|_| problem.is_empty()) else {
            self.error(Code::BadEntry, span, problem.to_owned());
            return vec![DataEntry { is_lost: true, ..entry }];
        };
        // Db2 for z/OS has its own names for the parts of a VARBINARY.
        let is_used = |suffix| self.has_word(&format!("{}-{suffix}", name.text));
        let (digits, [length, data], picture) = match sql_type {
            SqlType::Varying | SqlType::Binary(_) => (4, ["LEN", "ARR"], entry.picture.take()),
            SqlType::Varbinary(size) if is_used("LEN") || is_used("TEXT") => {
                (4, ["LEN", "TEXT"], picture('X', size))
            }
            SqlType::Varbinary(size) => (4, ["LENGTH", "DATA"], picture('X', size)),
            SqlType::Blob(size) | SqlType::Clob(size) => {
                (9, ["LENGTH", "DATA"], picture('X', size))
            }
            SqlType::Dbclob(size) => (9, ["LENGTH", "DATA"], picture('N', size)),
        };
        let part = |suffix| DataEntry {
            level: PART_LEVEL,
            name: Some(Name { text: format!("{}-{suffix}", name.text), span: name.span }),
            span,
            ..DataEntry::default()
        };
        let length = DataEntry {
            picture: Some(Picture { text: format!("S9({digits})"), span }),
            // The length of a VARYING item can have five digits.
            usage: Some(Usage::Comp5),
            ..part(length)
        };
        let (values, usage) = (std::mem::take(&mut entry.values), entry.usage.take());
        let data =
            DataEntry { picture, values, usage, sql_type: entry.sql_type.take(), ..part(data) };
        entry.level = if entry.level == 77 { 1 } else { entry.level };
        vec![entry, length, data]
    }
}
