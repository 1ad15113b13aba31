//! Splits text into tokens. `sqlparser`'s own tokenizer knows neither `¬=` nor host variables, and
//! gives nothing for text with a mistake, whose markers still have to be found.

use std::ops::Range;

use sqlparser::keywords::Keyword;
use sqlparser::tokenizer::{Location, Token, TokenWithSpan, Word};

use super::is_word;
use crate::{Kind, Target};

/// Every other word is a name. So the clauses of other databases do not parse, and the writer
/// cannot overlook one.
const KEYWORDS: &str = "ALL AND ANY AS ASC BETWEEN BY CASE CONNECT CROSS CURRENT DELETE DESC \
    DISTINCT ELSE END ESCAPE EXCEPT EXISTS FETCH FIRST FOLLOWING FOR FROM FULL GROUP HAVING IN \
    INNER INSERT INTERSECT INTO IS JOIN LAST LEFT LIKE LIMIT MATCHED MERGE MINUS NATURAL NEXT NOT \
    NULL NULLS OFFSET ON ONLY OR ORDER OUTER OVER PARTITION PERCENT PRECEDING RANGE RECURSIVE \
    RETURNING RIGHT ROW ROWS SELECT SET SOME THEN TIES UNBOUNDED UNION UPDATE USING VALUES WHEN \
    WHERE WITH WITHIN";

pub(crate) struct Lexed {
    /// A marker is a placeholder that holds its index.
    pub tokens: Vec<TokenWithSpan>,
    pub markers: Vec<Marker>,
}

pub(crate) struct Marker {
    pub name: Option<String>,
    bytes: Range<usize>,
}

pub(crate) fn lex(sql: &str) -> Lexed {
    let mut lexed = Lexed { tokens: Vec::new(), markers: Vec::new() };
    let (mut start, mut line) = (0, 1);
    while start < sql.len() {
        let (length, mut token) = next_token(&sql[start..]);
        let bytes = start..start + length;
        if let Some(Token::Placeholder(text)) = &mut token {
            let name = text.strip_prefix(':').map(String::from);
            *text = lexed.markers.len().to_string();
            lexed.markers.push(Marker { name, bytes: bytes.clone() });
        }
        let [from, to] = [bytes.start, bytes.end].map(|byte| Location::new(line, byte as u64 + 1));
        lexed.tokens.extend(token.map(|token| TokenWithSpan::at(token, from, to)));
        line += sql[bytes].matches('\n').count() as u64;
        start += length;
    }
    lexed
}

impl Lexed {
    pub fn with_numbered_markers(&self, sql: &str, target: Target) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for (index, marker) in self.markers.iter().enumerate() {
            text += &sql[done..marker.bytes.start];
            text += &target.parameter(index);
            done = marker.bytes.end;
        }
        text + &sql[done..]
    }

    /// The kind of statement, by its first word.
    pub fn kind(&self) -> Kind {
        let first = self.tokens.iter().find(|token| token.token != Token::LParen);
        let kinds = [
            ("SELECT|WITH|VALUES", Kind::Query),
            ("INSERT", Kind::Insert),
            ("UPDATE", Kind::Update),
            ("DELETE", Kind::Delete),
            ("MERGE", Kind::Merge),
            ("CREATE|ALTER|DROP|RENAME|DECLARE", Kind::Definition),
        ];
        let kind = kinds.iter().find(|(words, _)| first.is_some_and(|t| is_word(&t.token, words)));
        kind.map_or(Kind::Other, |&(_, kind)| kind)
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || "_$#@".contains(c) || !(c.is_ascii() || c.is_whitespace() || c == '¬')
}

fn length_of(text: &str, belongs: fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The length of what `text` starts with, and its token unless it is space or a comment.
fn next_token(text: &str) -> (usize, Option<Token>) {
    let mut chars = text.chars();
    let (first, second) = (chars.next().unwrap_or(' '), chars.next().unwrap_or(' '));
    let (length, token) = match (first, second) {
        _ if first.is_whitespace() => return (first.len_utf8(), None),
        ('-', '-') => return (length_of(text, |c| c != '\n'), None),
        ('/', '*') => match text[2..].find("*/") {
            Some(end) => return (end + 4, None),
            None => (text.len(), Token::Char('/')),
        },
        ('\'', _) => quoted(text, 0, Token::SingleQuotedString),
        ('"', _) => quoted(text, 0, |name| Token::make_word(&name, Some('"'))),
        ('N' | 'n' | 'G' | 'g', '\'') => quoted(text, 1, Token::SingleQuotedString),
        ('X' | 'x', '\'') => quoted(text, 1, Token::HexStringLiteral),
        ('B' | 'b', 'X' | 'x') if text[2..].starts_with('\'') => {
            quoted(text, 2, Token::HexStringLiteral)
        }
        ('0'..='9', _) | ('.', '0'..='9') => number(text),
        ('?', _) => (1, Token::Placeholder("?".into())),
        (':', ':') => (2, Token::Char(':')),
        (':', _) if is_name_part(second) => {
            let length = 1 + length_of(&text[1..], |c| is_name_part(c) || c == '.');
            (length, Token::Placeholder(text[..length].into()))
        }
        _ if is_name_part(first) => {
            let length = length_of(text, is_name_part);
            (length, word(&text[..length]))
        }
        ('<', '>') | ('!' | '^' | '¬', '=') => (first.len_utf8() + 1, Token::Neq),
        ('<', '=') | ('!' | '^' | '¬', '>') => (first.len_utf8() + 1, Token::LtEq),
        ('>', '=') | ('!' | '^' | '¬', '<') => (first.len_utf8() + 1, Token::GtEq),
        ('|', '|') | ('!', '!') => (2, Token::StringConcat),
        _ => (first.len_utf8(), punctuation(first)),
    };
    (length, Some(token))
}

pub(super) fn word(text: &str) -> Token {
    match KEYWORDS.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(text)) {
        true => Token::make_word(text, None),
        false => {
            Token::Word(Word { value: text.into(), quote_style: None, keyword: Keyword::NoKeyword })
        }
    }
}

fn punctuation(mark: char) -> Token {
    match mark {
        '(' => Token::LParen,
        ')' => Token::RParen,
        ',' => Token::Comma,
        '.' => Token::Period,
        ';' => Token::SemiColon,
        '=' => Token::Eq,
        '<' => Token::Lt,
        '>' => Token::Gt,
        '+' => Token::Plus,
        '-' => Token::Minus,
        '*' => Token::Mul,
        '/' => Token::Div,
        other => Token::Char(other),
    }
}

/// Reads from the quote at `start` to its partner. A doubled quote stands for one.
fn quoted(text: &str, start: usize, make: fn(String) -> Token) -> (usize, Token) {
    let quote = char::from(text.as_bytes()[start]);
    let (mut value, mut rest) = (String::new(), &text[start + 1..]);
    while let Some((part, after)) = rest.split_once(quote) {
        value += part;
        match after.strip_prefix(quote) {
            Some(after) => rest = after,
            None => return (text.len() - after.len(), make(value)),
        }
        value.push(quote);
    }
    (text.len(), Token::Char(quote))
}

fn number(text: &str) -> (usize, Token) {
    let digits = |from: usize| from + length_of(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if text[end..].starts_with(['E', 'e']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits(exponent) > exponent {
            end = digits(exponent);
        }
    }
    (end, Token::Number(text[..end].into(), false))
}
