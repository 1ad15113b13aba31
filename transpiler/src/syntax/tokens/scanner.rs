//! Joins the text words that have no space between them, and cuts the result into tokens.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::concatenation::Concatenator;
use super::intrinsics::Intrinsics;
use super::reserved::Vocabulary;
use super::{Comment, EXEC_SQL, Lost, Token, TokenKind, literal};
use crate::diagnostics::{Code, Diagnostic, ErrorCount};
use crate::dialect::{Dialect, Extension};
use crate::preprocess::{Preprocessed, Word, WordKind, is_word_byte};
use crate::source::Span;
use crate::syntax::ast::{Embedded, ExceptionSettings, Literal};
use crate::syntax::sql;

const MAX_WORD_BYTES: usize = 128;
const SYMBOLS: [&str; 17] =
    ["(", ")", "**", "<=", ">=", "<>", "=", "+", "-", "*", "/", "<", ">", ":", "&", "\\", "@"];

/// In tokens, as far as HP's marks on arguments are concerned.
const LONGEST_CALL: usize = 1000;

pub fn scan(
    text: Preprocessed,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Token>, Vec<Comment>, ExceptionSettings) {
    let mut scanner = Scanner {
        tokens: Vec::with_capacity(text.words.len()),
        vocabulary: Vocabulary::new(&text),
        concatenator: Concatenator::new(text.dialect.quote),
        words: text.words.into_iter().peekable(),
        dialect: text.dialect,
        diagnostics,
        errors: ErrorCount::default(),
        comments: Vec::new(),
        directives: Vec::new(),
        intrinsics: Intrinsics::default(),
        reactions: sql::Reactions::default(),
        decimal_point: b'.',
        open_programs: 0,
        open_parentheses: 0,
        starts_line: true,
        after_comma: false,
        after_gap: false,
    };
    scanner.run();
    literal::read_booleans_as_numbers(&mut scanner.tokens);
    let exceptions =
        super::exceptions::settings(&scanner.directives, &scanner.tokens, scanner.diagnostics);
    (scanner.tokens, scanner.comments, exceptions)
}

/// `None` if the word is no literal.
fn value_of(word: &Word, dialect: &Dialect) -> Option<literal::Result<Literal>> {
    let WordKind::Literal(encoding) = word.kind else { return None };
    let (prefix, content) = word.literal_parts()?;
    Some(match dialect.code_page {
        Some(page) => literal::quoted_in(page, prefix, &content, encoding),
        None => literal::quoted(prefix, &content, encoding),
    })
}

/// Text words with no space between them.
#[derive(Default)]
struct Run {
    text: String,
    /// Where in `text` each word starts, and its span.
    parts: Vec<(usize, Span)>,
}

impl Run {
    fn span(&self, start: usize, end: usize) -> Span {
        let part = |at: usize| {
            let index = self.parts.partition_point(|&(offset, _)| offset <= at) - 1;
            self.parts[index].1
        };
        part(start).to(part(end - 1))
    }
}

struct Scanner<'a> {
    words: Peekable<IntoIter<Word>>,
    vocabulary: Vocabulary,
    dialect: Dialect,
    diagnostics: &'a mut Vec<Diagnostic>,
    errors: ErrorCount,
    tokens: Vec<Token>,
    comments: Vec<Comment>,
    /// Each with the index of the token that it comes before.
    directives: Vec<(usize, Word)>,
    concatenator: Concatenator,
    intrinsics: Intrinsics,
    reactions: sql::Reactions,
    decimal_point: u8,
    open_programs: usize,
    open_parentheses: usize,
    /// These three describe the next token.
    starts_line: bool,
    after_comma: bool,
    after_gap: bool,
}

impl Scanner<'_> {
    fn run(&mut self) {
        let mut run = Run::default();
        while let Some(word) = self.words.next()
            && !self.errors.is_flooded(self.diagnostics)
        {
            self.starts_line |= word.starts_line;
            match word.kind {
                WordKind::Comment => {
                    self.comments.push(Comment { before: self.tokens.len(), text: word.text })
                }
                WordKind::Gap if word.text.is_empty() => self.lose(Lost::Unknown),
                WordKind::Directive => self.directives.push((self.tokens.len(), word)),
                WordKind::Gap => self.unclosed_literal(&word),
                WordKind::Separator => self.after_comma = true,
                WordKind::Period => self.push(TokenKind::Period, word.text, word.span),
                WordKind::Literal(_) => self.quoted(word),
                WordKind::Plain if word.is("EXEC") && self.embedded(&word) => {}
                WordKind::Plain | WordKind::PseudoTextDelimiter => {
                    self.skip_cics_argument(&word);
                    run.parts.clear();
                    run.parts.push((0, word.span));
                    run.text = word.text;
                    let joins = |next: &Word| !next.follows_space && next.kind == WordKind::Plain;
                    while let Some(next) = self.words.next_if(joins) {
                        run.parts.push((run.text.len(), next.span));
                        run.text.push_str(&next.text);
                    }
                    self.cut(&run);
                }
            }
        }
    }

    fn cut(&mut self, run: &Run) {
        if self.awaits_picture(&run.text) {
            return self.push(TokenKind::Picture, run.text.clone(), run.span(0, run.text.len()));
        }
        let bytes = run.text.as_bytes();
        let mut start = 0;
        while start < bytes.len() && !self.errors.is_flooded(self.diagnostics) {
            let rest = &run.text[start..];
            let follows_operand = start > 0
                && (is_word_byte(bytes[start - 1]) && bytes[start - 1] != b'-'
                    || bytes[start - 1] == b')');
            let span = |length: usize| run.span(start, start + length);
            let number = literal::number_length(rest.as_bytes(), self.decimal_point)
                .filter(|_| !follows_operand || bytes[start].is_ascii_digit());
            start += if let Some(length) = number {
                self.literal(
                    literal::number(&rest[..length]),
                    rest[..length].to_owned(),
                    span(length),
                );
                length
            } else if let Some(length) = literal::octal_length(rest.as_bytes())
                && (!follows_operand || bytes[start] == b'%')
            {
                self.require(Extension::OctalLiterals, span(length), "an octal literal");
                let text = &rest[..length];
                self.literal(literal::octal(text), text.to_owned(), span(length));
                length
            } else if rest.get(..5).is_some_and(|it| it.eq_ignore_ascii_case(".LEN.")) {
                self.require(Extension::HpCalls, span(5), "`.LEN.`");
                self.push(TokenKind::Keyword, "FUNCTION".to_owned(), span(5));
                self.push(TokenKind::Word, "BYTE-LENGTH".to_owned(), span(5));
                5
            } else if is_word_byte(bytes[start]) && bytes[start] != b'-' {
                let length = rest.bytes().take_while(|&byte| is_word_byte(byte)).count();
                let word = rest[..length].trim_end_matches('-');
                self.word(word, &rest[word.len()..], span(word.len()));
                word.len()
            } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol))
                && (!matches!(symbol, "\\" | "@") || self.is_in_call())
            {
                self.push(TokenKind::Keyword, symbol.to_owned(), span(symbol.len()));
                symbol.len()
            } else {
                self.punctuation(bytes[start], span(1));
                1
            };
        }
    }

    fn is_in_call(&self) -> bool {
        let starts = |token: &&Token| {
            token.is_period() || token.kind == TokenKind::Keyword && super::is_verb(&token.text)
        };
        self.tokens.iter().rev().take(LONGEST_CALL).find(starts).is_some_and(|verb| verb.is("CALL"))
    }

    fn require(&mut self, extension: Extension, span: Span, construct: &str) {
        self.diagnostics.extend(self.dialect.refusal(extension, span, construct));
    }

    fn punctuation(&mut self, byte: u8, span: Span) {
        match byte {
            b',' | b';' => self.after_comma = true,
            b'.' => self.push(TokenKind::Period, ".".to_owned(), span),
            b'^' => self.push(TokenKind::Keyword, "**".to_owned(), span),
            _ if self.after_gap => {}
            _ => self.fail(
                Code::BadSource,
                span,
                format!("{:?} is not a COBOL character", char::from(byte)),
            ),
        }
    }

    fn ends_with(&self, texts: &[&str]) -> bool {
        let mut tokens = self.tokens.iter().rev();
        texts
            .iter()
            .rev()
            .all(|text| tokens.next().is_some_and(|t| t.text == *text && t.kind != TokenKind::Word))
    }

    fn awaits_picture(&self, text: &str) -> bool {
        self.ends_with(&["PIC", "IS"])
            || self.ends_with(&["PIC"])
                && !["IS", "SYMBOL"].iter().any(|word| text.eq_ignore_ascii_case(word))
    }

    /// Whether any word at all is a name here.
    fn awaits_name(&self, word: &str) -> bool {
        self.ends_with(&["FUNCTION"]) && word != "ALL"
            || ["PROGRAM-ID", "FUNCTION-ID"]
                .iter()
                .any(|id| self.ends_with(&[id, "."]) || self.ends_with(&[id]))
            || self.ends_with(&["END", "PROGRAM"])
    }

    fn word(&mut self, written: &str, rest_of_run: &str, span: Span) {
        if written.len() > MAX_WORD_BYTES {
            let message = format!("the word is longer than {MAX_WORD_BYTES} bytes");
            return self.fail(Code::Limit, span, message);
        }
        let mut text = written.to_uppercase();
        let before_parenthesis =
            rest_of_run.starts_with('(') || self.words.peek().is_some_and(|next| next.is("("));
        if self.intrinsics.is_bare_call(&text, before_parenthesis) && !self.awaits_name(&text) {
            self.push(TokenKind::Keyword, "FUNCTION".to_owned(), span);
        }
        let keyword = self.vocabulary.keyword(&text).filter(|_| !self.awaits_name(&text));
        if let Some(keyword) = keyword {
            keyword.clone_into(&mut text);
            self.follow_programs(keyword);
        }
        let spelling = (text != written).then(|| written.into());
        self.push(if keyword.is_some() { TokenKind::Keyword } else { TokenKind::Word }, text, span);
        if let Some(token) = self.tokens.last_mut().filter(|it| it.span == span) {
            token.spelling = spelling;
        }
    }

    /// What a program's ENVIRONMENT DIVISION says holds for it and the programs that it contains.
    fn follow_programs(&mut self, keyword: &str) {
        match keyword {
            "DECIMAL-POINT" => self.decimal_point = b',',
            "PROGRAM-ID" | "FUNCTION-ID" => {
                self.open_programs += 1;
                self.reactions = sql::Reactions::default();
            }
            "PROGRAM" | "FUNCTION" if self.ends_with(&["END"]) => {
                self.open_programs = self.open_programs.saturating_sub(1);
                if self.open_programs == 0 {
                    self.decimal_point = b'.';
                    self.intrinsics = Intrinsics::default();
                }
            }
            _ => {}
        }
    }

    fn quoted(&mut self, word: Word) {
        let Some(value) = value_of(&word, &self.dialect) else { return };
        if let Ok(more) = &value
            && let [.., first, joiner] = &mut self.tokens[..]
            // A hyphen straight after a literal continues it on the next line.
            && joiner.is("-") && word.starts_line && joiner.span.start == first.span.end
            && let TokenKind::Literal(start) = &mut first.kind
            && literal::append(start, more)
        {
            first.span = first.span.to(word.span);
            self.tokens.pop();
            self.starts_line = false;
            return;
        }
        self.literal(value, word.text, word.span);
    }

    fn literal(&mut self, value: literal::Result<Literal>, text: String, span: Span) {
        match value {
            Ok(value) => self.push(TokenKind::Literal(value), text, span),
            Err((code, message)) => self.fail(code, span, message),
        }
    }

    /// The word in `DFHRESP(ERROR)` belongs to CICS, and may be one that COBOL reserves.
    fn skip_cics_argument(&mut self, name: &Word) {
        if (name.is("DFHRESP") || name.is("DFHVALUE"))
            && self.words.next_if(|next| next.is("(")).is_some()
        {
            self.words.next_if(|next| next.kind == WordKind::Plain && !next.is(")"));
            self.words.next_if(|next| next.is(")"));
        }
    }

    /// Takes `EXEC language ... END-EXEC`, if `exec` starts that. All but SQL are refused.
    fn embedded(&mut self, exec: &Word) -> bool {
        while let Some(comment) = self.words.next_if(|next| next.kind == WordKind::Comment) {
            self.comments.push(Comment { before: self.tokens.len(), text: comment.text });
        }
        const LANGUAGES: [&str; 7] = ["SQL", "CICS", "DLI", "SQLIMS", "ADO", "HTML", "ORACLE"];
        let Some(language) = self.words.next_if(|next| LANGUAGES.iter().any(|name| next.is(name)))
        else {
            return false;
        };
        if language.is("SQL") {
            self.sql(exec.span.to(language.span));
            return true;
        }
        let body = self.words.by_ref().take_while(|word| !word.is("END-EXEC"));
        let words = body.filter_map(|word| match word.kind {
            WordKind::Plain => Some(word.text.to_uppercase()),
            WordKind::Literal(_) => Some(word.text),
            _ => None,
        });
        let (words, span) = (words.collect(), exec.span.to(language.span));
        let language = language.text.to_uppercase();
        let message = format!("EXEC {language} is not supported");
        self.diagnostics.push(Diagnostic::error(Code::Unsupported, span, message));
        self.lose(Lost::Embedded(Box::new(Embedded { language, words, span })));
        true
    }

    /// Takes what follows EXEC SQL, which is at `start`.
    fn sql(&mut self, start: Span) {
        let mut block = Vec::new();
        block.extend(std::iter::from_fn(|| {
            self.words.next_if(|next| !next.is("END-EXEC") && !next.is("EXEC"))
        }));
        let end = self.words.next_if(|next| next.is("END-EXEC"));
        // A literal that was left open has been reported, and may have taken END-EXEC with it.
        if block.iter().any(|word| word.kind == WordKind::Gap) {
            return self.lose(Lost::Unknown);
        }
        let Some(end) = end else {
            let message = "this EXEC SQL has no END-EXEC";
            self.diagnostics.push(Diagnostic::error(Code::Syntax, start, message));
            return self.lose(Lost::Unknown);
        };
        let before = self.tokens.len();
        let comments = block.iter().filter(|word| word.kind == WordKind::Comment);
        self.comments.extend(comments.map(|word| Comment { before, text: word.text.clone() }));
        let literal = |word: &Word| value_of(word, &self.dialect)?.ok();
        let sql = sql::parse(&block, start, &literal, &mut self.reactions, self.diagnostics);
        self.push(TokenKind::Keyword, EXEC_SQL.to_owned(), start.to(end.span));
        if let Some(token) = self.tokens.last_mut() {
            token.sql = Some(Box::new(sql));
        }
    }

    /// It took the rest of its line, and so perhaps the period.
    fn unclosed_literal(&mut self, word: &Word) {
        self.leave_gap();
        if word.text.trim_end().ends_with('.') {
            self.push(TokenKind::Period, ".".to_owned(), word.span);
        }
    }

    fn lose(&mut self, lost: Lost) {
        self.leave_gap();
        if let Some(previous) = self.tokens.last_mut() {
            previous.lost_after.push(lost);
        }
    }

    fn fail(&mut self, code: Code, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
        self.leave_gap();
    }

    fn leave_gap(&mut self) {
        self.after_gap = true;
        if let Some(previous) = self.tokens.last_mut() {
            previous.is_near_gap = true;
        }
    }

    fn push(&mut self, kind: TokenKind, text: String, span: Span) {
        // OS/VS COBOL lets THEN stand between any two statements.
        if !self.dialect.is_strict && kind == TokenKind::Keyword && super::is_verb(&text) {
            self.tokens.pop_if(|last| last.is("THEN") && !last.is_near_gap);
        }
        let in_list = std::mem::take(&mut self.after_comma) && self.open_parentheses > 0;
        let token = Token {
            starts_argument: in_list && matches!(text.as_str(), "(" | "+" | "-"),
            starts_line: std::mem::take(&mut self.starts_line),
            is_near_gap: std::mem::take(&mut self.after_gap),
            spelling: None,
            lost_after: Vec::new(),
            sql: None,
            kind,
            text,
            span,
        };
        match token.text.as_str() {
            "(" => self.open_parentheses += 1,
            ")" => self.open_parentheses = self.open_parentheses.saturating_sub(1),
            "." => self.open_parentheses = 0,
            _ => {}
        }
        self.intrinsics.see(&self.tokens, &token);
        self.tokens.push(token);
        self.concatenator.see(&mut self.tokens);
    }
}
