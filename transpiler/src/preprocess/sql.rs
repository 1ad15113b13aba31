//! What EXEC SQL means before the grammar: its own comments, and INCLUDE.

use super::Copier;
use super::reader::Reader;
use super::statement::{self, Copy, Result};
use super::words::{Word, WordKind, is_word_byte};
use crate::diagnostics::{Code, Diagnostic};

/// Where the text so far ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SqlState {
    Outside,
    AfterExec,
    Inside,
    InComment,
}

impl SqlState {
    /// Whether `word` is one of those from SQL to END-EXEC.
    pub fn see(&mut self, word: &Word) -> bool {
        let is_sql = *self == Self::Inside || *self == Self::AfterExec && word.is("SQL");
        // Pseudo-text can hold half a block.
        let ends = word.is("END-EXEC") || word.kind == WordKind::PseudoTextDelimiter;
        *self = match is_sql {
            true if !ends => Self::Inside,
            false if word.is("EXEC") => Self::AfterExec,
            _ => Self::Outside,
        };
        is_sql
    }

    /// The text and the length of the comment that `rest`, the end of a line, starts with.
    pub fn comment<'t>(&mut self, rest: &'t str) -> Option<(&'t str, usize)> {
        let body = match self {
            Self::Inside if let Some(text) = rest.strip_prefix("--") => {
                return Some((text, rest.len()));
            }
            Self::Inside => rest.strip_prefix("/*")?,
            Self::InComment => rest,
            Self::Outside | Self::AfterExec => return None,
        };
        let (text, after) = body.split_once("*/").unzip();
        *self = if text.is_some() { Self::Inside } else { Self::InComment };
        Some((text.unwrap_or(body).trim_end(), rest.len() - after.map_or(0, str::len)))
    }

    /// The end of the plain word `line[start..end]`, which a comment may touch.
    pub fn end_of_word(self, line: &str, start: usize, end: usize) -> usize {
        let comment = line[start..end].find("--").filter(|_| self == Self::Inside);
        let Some(at) = comment.map(|offset| start + offset) else { return end };
        let is_name = line[..start].ends_with(':')
            && line.as_bytes().get(at + 2).copied().is_some_and(is_word_byte);
        if is_name { end } else { at }
    }
}

impl Copier<'_> {
    /// Takes back EXEC SQL, if `word` is the INCLUDE that follows them.
    pub(super) fn starts_sql_include(&mut self, word: &Word) -> bool {
        if !word.is_sql || !word.is("INCLUDE") {
            return false;
        }
        let output = &mut self.output;
        let mut code = (0..output.len()).rev().filter(|&at| output[at].kind != WordKind::Comment);
        match (code.next(), code.next()) {
            (Some(sql), Some(exec)) if output[sql].is("SQL") && output[exec].is("EXEC") => {
                output.remove(sql);
                output.remove(exec);
                true
            }
            _ => false,
        }
    }

    pub(super) fn sql_include(&mut self, verb: &Word, reader: &mut Reader) -> Result<()> {
        let mut body = Vec::new();
        loop {
            match self.next_word(reader) {
                Some(word) if word.is("END-EXEC") => break,
                Some(word) if word.kind == WordKind::Comment => self.output.push(word),
                Some(word) if word.kind == WordKind::Separator => {}
                Some(word) if word.kind != WordKind::Period => body.push(word),
                _ => {
                    self.context.sql = SqlState::Outside;
                    let message = "this INCLUDE has no END-EXEC";
                    return Err(Box::new(Diagnostic::error(Code::BadCopy, verb.span, message)));
                }
            }
        }
        let copy = statement::parse_sql_include(verb.span, &body)?;
        let (format, encoding) = (reader.words.format(), reader.words.encoding());
        self.copy(&copy, format, encoding).map_err(|error| refusal(&copy, &error).unwrap_or(error))
    }
}

/// A precompiler has these members, but they are for features that are not translated.
fn refusal(copy: &Copy, error: &Diagnostic) -> Option<Box<Diagnostic>> {
    let name = copy.name.to_uppercase();
    let is_missing = error.code == Code::MissingCopybook;
    (is_missing && ["SQLDA", "ORACA"].contains(&name.as_str())).then(|| {
        let message = format!("INCLUDE {name} is not supported");
        Box::new(Diagnostic::error(Code::Unsupported, copy.span, message))
    })
}
