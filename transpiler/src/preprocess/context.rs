//! What the words so far mean for the lines that follow, in any file.

use super::directives::{self, Directives};
use super::sql::SqlState;
use super::words::{Word, WordKind};
use crate::dialect::{Dialect, Extension};

const COMMENT_PARAGRAPHS: [&str; 7] = [
    "AUTHOR",
    "INSTALLATION",
    "DATE-WRITTEN",
    "DATE-COMPILED",
    "DATE-MODIFIED",
    "SECURITY",
    "REMARKS",
];

/// The words that matter here when they come just before another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Seen {
    Period,
    /// The first word of a line, in area A.
    Label,
    Debugging,
    Identification,
    Procedure,
    End,
    /// CONSTANT, and any IS GLOBAL after it.
    Constant,
    ConstantFrom,
    Other,
}

/// How far a comment that is marked only by its first word reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prose {
    /// To the next line that starts in area A.
    Paragraph,
    /// To the next header, since OS/VS COBOL let REMARKS start their lines anywhere.
    Remarks,
    Sentence,
}

pub struct Context {
    pub debugging: bool,
    pub directives: Directives,
    pub sql: SqlState,
    in_identification: bool,
    in_procedure: bool,
    /// Before the first word, or after END PROGRAM.
    is_between_programs: bool,
    awaits_name: bool,
    title_is_name: bool,
    /// The latest last.
    seen: [Seen; 3],
}

impl Context {
    pub fn new(debugging: bool, dialect: Dialect) -> Self {
        Self {
            debugging,
            directives: Directives::new(dialect),
            sql: SqlState::Outside,
            in_identification: true,
            in_procedure: false,
            is_between_programs: true,
            awaits_name: false,
            title_is_name: false,
            seen: [Seen::Other; 3],
        }
    }

    pub fn see(&mut self, word: &Word, is_in_area_a: bool) {
        let [_, earlier, previous] = self.seen;
        self.debugging |= previous == Seen::Debugging && word.is("MODE");
        if word.is("DIVISION") {
            self.in_identification = previous == Seen::Identification;
            self.in_procedure = previous == Seen::Procedure;
        }
        let is_period = word.kind == WordKind::Period;
        let starts_program = word.is("PROGRAM-ID") || word.is("FUNCTION-ID");
        self.in_identification |= starts_program;
        self.in_procedure &= !starts_program;
        self.is_between_programs &= !starts_program && !word.is("DIVISION");
        self.is_between_programs |=
            previous == Seen::End && (word.is("PROGRAM") || word.is("FUNCTION"));
        self.awaits_name = starts_program || self.awaits_name && is_period;
        self.title_is_name |= word.is("TITLE");
        let seen = match word {
            _ if is_period => Seen::Period,
            _ if word.is("DEBUGGING") => Seen::Debugging,
            _ if word.is("IDENTIFICATION") || word.is("ID") => Seen::Identification,
            _ if word.is("PROCEDURE") => Seen::Procedure,
            _ if word.is("END") => Seen::End,
            _ if word.is("CONSTANT") => Seen::Constant,
            _ if previous == Seen::Constant && (word.is("IS") || word.is("GLOBAL")) => previous,
            _ if previous == Seen::Constant && word.is("FROM") => Seen::ConstantFrom,
            _ if is_in_area_a => Seen::Label,
            _ => Seen::Other,
        };
        self.seen = [earlier, previous, seen];
    }

    /// Whether the latest word follows CONSTANT FROM.
    pub fn is_at_variable(&self) -> bool {
        self.seen[1] == Seen::ConstantFrom
    }

    pub fn is_directive(&self, line: &str) -> bool {
        if !line.starts_with(['$', '>', '@', '*', 'C', 'c', 'P', 'p', 'T', 't']) {
            return false;
        }
        let (name, rest) = directives::split(line);
        let is_whole_word = rest.is_empty() || rest.starts_with(' ');
        match name.as_str() {
            "CBL" | "PROCESS" | "@OPTIONS" => is_whole_word && self.is_between_programs,
            "*CBL" | "*CONTROL" => {
                is_whole_word && self.directives.dialect.has(Extension::ListingStatements)
            }
            "TITLE" if self.sql == SqlState::Inside => false,
            "TITLE" => !self.title_is_name && rest.trim_start().starts_with(['"', '\'']),
            _ => directives::is_command(line),
        }
    }

    /// The comment that `word` starts, if any. `rest` is what follows it on its line.
    pub fn prose(&self, word: &Word, rest: &str) -> Option<Prose> {
        let is_old = self.directives.dialect.has(Extension::Cobol74);
        // `PROGRAM-ID. SECURITY.` names a program.
        if self.in_identification && !self.awaits_name && is_comment_paragraph(&word.text) {
            return Some(if is_old && word.is("REMARKS") {
                Prose::Remarks
            } else {
                Prose::Paragraph
            });
        }
        if !(self.in_procedure && self.seen[2] == Seen::Period && is_old && word.is("NOTE")) {
            return None;
        }
        let is_header = rest.trim_start().starts_with('.') || first_word(rest) == "SECTION";
        let opens_paragraph = self.seen[..2] == [Seen::Period, Seen::Label];
        (!is_header).then_some(if opens_paragraph { Prose::Paragraph } else { Prose::Sentence })
    }
}

fn is_comment_paragraph(word: &str) -> bool {
    COMMENT_PARAGRAPHS.iter().any(|name| word.eq_ignore_ascii_case(name))
}

fn first_word(text: &str) -> String {
    text.trim_start().split([' ', '.']).next().unwrap_or_default().to_ascii_uppercase()
}

/// Whether a line that starts in area A is program text again, after REMARKS.
pub fn ends_remarks(line: &str) -> bool {
    let first = first_word(line);
    let second = first_word(&line[first.len().min(line.len())..]);
    is_comment_paragraph(&first)
        || matches!(second.as_str(), "DIVISION" | "SECTION")
        || matches!(first.as_str(), "PROGRAM-ID" | "FUNCTION-ID" | "COPY" | "REPLACE")
        || first == "END" && matches!(second.as_str(), "PROGRAM" | "FUNCTION")
}
