//! Matches words by their spelling, since few of them are keywords to the parser.

use sqlparser::ast::Ident;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Token;

/// Whether the token is one of the words that `|` separates.
pub(crate) fn is_word(token: &Token, choices: &str) -> bool {
    matches!(token, Token::Word(word) if word.quote_style.is_none()
        && choices.split('|').any(|choice| choice.eq_ignore_ascii_case(&word.value)))
}

/// Whether the token fits one part of a pattern: words, a mark, `<n>` for a number or a marker,
/// `<name>` or `<text>`.
pub(super) fn fits(token: &Token, part: &str) -> bool {
    match part {
        "<n>" => matches!(token, Token::Number(..) | Token::Placeholder(_)),
        "<name>" => matches!(token, Token::Word(_)),
        "<text>" => matches!(token, Token::SingleQuotedString(_)),
        "(" => *token == Token::LParen,
        ")" => *token == Token::RParen,
        "," => *token == Token::Comma,
        "." => *token == Token::Period,
        "+" => *token == Token::Plus,
        "-" => *token == Token::Minus,
        "*" => *token == Token::Mul,
        words => is_word(token, words),
    }
}

/// A pattern is a part for each token, with spaces between.
pub(crate) trait Words {
    fn is_at(&self, pattern: &str) -> bool;
    /// Consumes the whole pattern or nothing.
    fn take(&mut self, pattern: &str) -> bool;
    fn take_any(&mut self, patterns: &[&str]) -> bool {
        patterns.iter().any(|pattern| self.take(pattern))
    }
    fn require(&mut self, pattern: &str) -> Result<(), ParserError>;
    /// The parts of a name with dots.
    fn dotted_name(&mut self) -> Result<Vec<Ident>, ParserError>;
    fn is_at_end(&self) -> bool;
}

impl Words for Parser<'_> {
    fn is_at(&self, pattern: &str) -> bool {
        pattern
            .split(' ')
            .enumerate()
            .all(|(n, part)| fits(&self.peek_nth_token_ref(n).token, part))
    }

    fn take(&mut self, pattern: &str) -> bool {
        let is_there = self.is_at(pattern);
        if is_there {
            pattern.split(' ').for_each(|_| self.advance_token());
        }
        is_there
    }

    fn require(&mut self, pattern: &str) -> Result<(), ParserError> {
        match self.take(pattern) {
            true => Ok(()),
            false => self.expected_ref(pattern, self.peek_token_ref()),
        }
    }

    fn dotted_name(&mut self) -> Result<Vec<Ident>, ParserError> {
        let mut parts = vec![self.parse_identifier()?];
        while self.take(".") {
            parts.push(self.parse_identifier()?);
        }
        Ok(parts)
    }

    fn is_at_end(&self) -> bool {
        self.peek_token_ref().token == Token::EOF
    }
}
