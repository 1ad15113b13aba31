//! Turns text words into the tokens of the language, and classifies them for the grammar.

mod concatenation;
mod exceptions;
mod intrinsics;
mod literal;
mod reserved;
mod scanner;

pub use reserved::{is_verb, reserved_hint, verbs};
pub use scanner::scan;

use super::ast::{Embedded, Literal, Name, Sql};
use crate::options::Standard;
use crate::source::Span;

/// The text of the token that stands for a block of SQL.
const EXEC_SQL: &str = "EXEC SQL";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A reserved word or a symbol.
    Keyword,
    Word,
    Literal(Literal),
    Picture,
    Period,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// A word is upper-cased, and a keyword has the one spelling that the grammar uses.
    pub text: String,
    /// Where it differs from `text`.
    pub spelling: Option<Box<str>>,
    pub span: Span,
    pub starts_line: bool,
    /// It is `(`, `+` or `-` after a comma, inside parentheses.
    pub starts_argument: bool,
    /// Text beside it was lost to an error, so another error here would be an echo.
    pub is_near_gap: bool,
    /// The text between it and the next token that could not be read.
    pub lost_after: Vec<Lost>,
    /// The whole of an EXEC SQL block is one keyword, which is a verb.
    pub sql: Option<Box<Sql>>,
}

#[derive(Clone, Debug)]
pub enum Lost {
    /// Any text at all, such as a copybook that is missing.
    Unknown,
    Embedded(Box<Embedded>),
}

/// A line of comment, and the index of the token that it comes before.
pub struct Comment {
    pub before: usize,
    pub text: String,
}

impl Token {
    pub fn is(&self, keyword: &str) -> bool {
        self.kind == TokenKind::Keyword && self.text == keyword
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.kind == TokenKind::Word && self.text == word
    }

    /// Whether it is PROGRAM-ID or FUNCTION-ID.
    pub fn names_unit(&self) -> bool {
        self.is("PROGRAM-ID") || self.is("FUNCTION-ID")
    }

    pub fn is_period(&self) -> bool {
        self.kind == TokenKind::Period
    }

    pub fn is_integer(&self) -> bool {
        matches!(&self.kind, TokenKind::Literal(Literal::Number(n)) if n.sign.is_none() && n.scale == 0)
    }

    /// Whether it can name a paragraph or section.
    pub fn is_label(&self) -> bool {
        self.kind == TokenKind::Word || self.is_integer()
    }

    pub fn is_reserved_word(&self) -> bool {
        self.kind == TokenKind::Keyword
            && self.text.starts_with(char::is_alphabetic)
            && self.sql.is_none()
    }

    /// Whether it is a plain word only because the dialect is COBOL-85.
    pub fn is_extension_word(&self) -> bool {
        self.kind == TokenKind::Word && reserved::keyword(&self.text, Standard::Gnu).is_some()
    }

    pub fn written(&self) -> &str {
        self.spelling.as_deref().unwrap_or(&self.text)
    }

    pub fn name(&self) -> Name {
        Name { text: self.text.clone(), span: self.span }
    }

    pub fn describe(&self) -> String {
        match self.kind {
            TokenKind::Period => "a period".to_owned(),
            _ => format!("`{}`", self.written().chars().take(64).collect::<String>()),
        }
    }
}
