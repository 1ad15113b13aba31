//! Cuts the tokens into entries and statements, and has the grammar parse each by itself, so
//! that an error in one does not hide those in the next.

mod block;
mod extensions;
mod outline;
mod phrase;
mod procedure;
mod program;
mod recovery;
mod repair;
mod sql;

use std::cell::OnceCell;
use std::collections::HashSet;
use std::iter::Peekable;
use std::vec::IntoIter;

use super::ast::{Losses, SourceFile, Statement};
use super::grammar::{self, Node, Result, Rule};
use super::tokens::{Comment, Token, TokenKind, reserved_hint};
use crate::diagnostics::{Code, Diagnostic, ErrorCount};
use crate::dialect::Dialect;
use crate::source::Span;

/// Later stages recurse over the tree, so its depth is bounded here.
const MAX_PARENTHESES: usize = 64;
const MAX_OPERATORS: usize = 1000;
const MAX_WORDS: usize = 100_000;
const MAX_NESTED_STATEMENTS: usize = 256;
const MAX_NESTED_PROGRAMS: usize = 32;

pub fn parse(
    tokens: &[Token],
    comments: Vec<Comment>,
    dialect: &Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> SourceFile {
    let tokens = &repair::repair(tokens, diagnostics);
    let mut parser = Parser {
        tokens,
        dialect,
        position: 0,
        errors: ErrorCount::default(),
        comments: comments.into_iter().peekable(),
        diagnostics,
        withdrawn: HashSet::new(),
        misused_words: HashSet::new(),
        open_statements: Vec::new(),
        cut_short: Vec::new(),
        last_stray: 0,
        failure_end: None,
        orphans: Vec::new(),
        is_rest_lost: false,
        has_procedure_header: false,
        losses: Losses::default(),
        vocabulary: OnceCell::new(),
    };
    let file = parser.source_file();
    let (withdrawn, mut positions) = (parser.withdrawn, 0..);
    diagnostics.retain(|_| positions.next().is_some_and(|at| !withdrawn.contains(&at)));
    file
}

struct Parser<'a> {
    tokens: &'a [Token],
    dialect: &'a Dialect,
    position: usize,
    errors: ErrorCount,
    comments: Peekable<IntoIter<Comment>>,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The positions in `diagnostics` of errors that a later one explains better.
    withdrawn: HashSet<usize>,
    /// Reserved words already reported as names.
    misused_words: HashSet<String>,
    /// The verbs of the statements whose arms are being read, outermost first.
    open_statements: Vec<&'a str>,
    /// The statements of this paragraph that may have ended too early, whose remains may follow.
    cut_short: Vec<block::CutShort<'a>>,
    /// The position of the latest scope terminator that ended nothing.
    last_stray: usize,
    /// The position after the latest statement that did not parse.
    failure_end: Option<usize>,
    /// The arms of the current statement that it has no place for, after an error.
    orphans: Vec<Statement>,
    /// The rest of the current sentence, or of the file, was skipped for nesting too deeply.
    is_rest_lost: bool,
    /// These two are of the current program.
    has_procedure_header: bool,
    losses: Losses,
    vocabulary: OnceCell<recovery::Vocabulary<'a>>,
}

/// Whether `tokens` begins with `keywords`.
fn starts_with(tokens: &[Token], keywords: &[&str]) -> bool {
    tokens.len() >= keywords.len()
        && tokens.iter().zip(keywords).all(|(token, word)| token.is(word))
}

fn starts_program(tokens: &[Token]) -> bool {
    const STARTS: [&str; 5] =
        ["IDENTIFICATION", "PROGRAM-ID", "FUNCTION-ID", "CLASS-ID", "INTERFACE-ID"];
    tokens.first().is_some_and(|token| STARTS.iter().any(|start| token.is(start)))
}

/// Whether what comes next cannot be part of the program or the declaratives before it.
fn ends_unit(tokens: &[Token]) -> bool {
    match tokens {
        [] => true,
        [end, next, ..] if end.is("END") => {
            ["PROGRAM", "FUNCTION", "DECLARATIVES"].iter().any(|word| next.is(word))
        }
        _ => starts_program(tokens),
    }
}

/// Whether the token can only be the first of an entry or a header.
fn starts_entry(token: &Token) -> bool {
    ["SELECT", "FD", "SD", "RD", "CD"].iter().any(|word| token.is(word))
        || outline::header_words().any(|header| header.len() == 1 && token.is(header[0]))
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [Token] {
        &self.tokens[self.position..]
    }

    fn at(&self, keywords: &[&str]) -> bool {
        starts_with(self.rest(), keywords)
    }

    fn take(&mut self, count: usize) -> &'a [Token] {
        let taken = &self.rest()[..count];
        self.position += count;
        taken
    }

    fn eat(&mut self, keywords: &[&str]) -> bool {
        let found = self.at(keywords);
        self.position += if found { keywords.len() } else { 0 };
        found
    }

    fn eat_period(&mut self) -> bool {
        let found = self.rest().first().is_some_and(Token::is_period);
        if found {
            self.position += 1;
            self.give_up_if_flooded();
        }
        found
    }

    fn give_up_if_flooded(&mut self) {
        if self.errors.is_flooded(self.diagnostics) {
            self.position = self.tokens.len();
        }
    }

    fn expect_period(&mut self) {
        if !self.eat_period()
            && let Some(last) = self.tokens[..self.position].last()
        {
            self.report_missing_period(last, None);
        }
    }

    /// `name` is that of the entry which `last` ends.
    fn report_missing_period(&mut self, last: &Token, name: Option<&Token>) {
        if self.is_echo(last) {
            return;
        }
        let mut message = match name {
            Some(name) => format!("a period is missing after the entry for {}", name.describe()),
            None => format!("a period is missing after {}", last.describe()),
        };
        if let [next, after, ..] = self.rest() {
            // A level number alone says little.
            let next = if next.is_integer() && after.is_label() { after } else { next };
            message += &format!(", before {}", next.describe());
        }
        self.error(Code::Syntax, last.span, message);
    }

    /// Takes at least one token, up to a period or a header.
    fn take_entry(&mut self) -> &'a [Token] {
        let rest = self.rest();
        let is_header = |tokens: &[Token]| match tokens {
            [_, next, ..] => next.is("DIVISION") || next.is("SECTION"),
            _ => false,
        };
        let ends = |&at: &usize| {
            rest[at].is_period()
                || rest[at].sql.is_some()
                || is_header(&rest[at..])
                || rest[at].starts_line && (ends_unit(&rest[at..]) || starts_entry(&rest[at]))
        };
        self.take((1..rest.len()).find(ends).unwrap_or(rest.len()))
    }

    /// Parses up to and including a period.
    fn entry<T>(&mut self, rule: Rule, build: impl FnOnce(&Node) -> Result<T>) -> Option<T> {
        let start = self.position;
        let mut tokens = self.take_entry();
        if rule == Rule::data_entry {
            tokens = &tokens[..next_data_entry(tokens).unwrap_or(tokens.len())];
        }
        let mut node = parse_within_limits(rule, tokens);
        if matches!(node, Ok(None))
            && let Some(length) = recovery::next_entry(rule, tokens)
        {
            tokens = &tokens[..length];
            node = parse_within_limits(rule, tokens);
        }
        // The grammar would take this for a FILLER with a USAGE.
        if matches!(tokens, [_, name, next, ..] if next.is("PIC") && (name.is("INDEX") || name.is("POINTER")))
        {
            node = Ok(None);
        }
        self.position = start + tokens.len();
        let built = self.finish(rule, tokens, node, build);
        let has_period = self.eat_period();
        if built.is_none() {
            self.lose_entry(tokens);
        } else if !has_period && (rule != Rule::program_id || self.dialect.is_strict) {
            self.report_missing_period(
                &tokens[tokens.len() - 1],
                grammar::entry_name(rule, tokens),
            );
        }
        built
    }

    /// Parses `tokens`, which were just taken.
    fn build<T>(
        &mut self,
        rule: Rule,
        tokens: &[Token],
        build: impl FnOnce(&Node) -> Result<T>,
    ) -> Option<T> {
        self.finish(rule, tokens, parse_within_limits(rule, tokens), build)
    }

    /// Builds the node of `tokens`, or says why they have none.
    fn finish<T>(
        &mut self,
        rule: Rule,
        tokens: &[Token],
        node: Result<Option<Node>>,
        build: impl FnOnce(&Node) -> Result<T>,
    ) -> Option<T> {
        let result = match node {
            Ok(Some(node)) => {
                self.diagnostics.extend(extensions::foreign(&node, self.dialect));
                build(&node)
            }
            Ok(None) => build(&grammar::parse(rule, &self.explain(rule, tokens)?)?),
            Err(error) => Err(error),
        };
        let is_echo = || tokens.iter().any(|token| token.is_near_gap);
        result.map_err(|error| self.diagnostics.extend((!is_echo()).then_some(*error))).ok()
    }

    /// Returns the tokens that were meant, if a reserved word was used as a name.
    fn explain(&mut self, rule: Rule, tokens: &[Token]) -> Option<Vec<Token>> {
        let next = self.rest().first();
        // `USAGE name` and the like follow from a TYPEDEF that was refused.
        let is_lost = |token: &Token| {
            token.kind == TokenKind::Word && self.losses.words.contains(&token.text)
        };
        if self.is_remnant(tokens)
            || tokens.windows(2).any(|it| it[0].is("USAGE") && is_lost(&it[1]))
        {
            return None;
        }
        // A gap before a verb or a level number took nothing from what starts there.
        let is_whole = tokens[0].lost_after.is_empty()
            && tokens.len() > 1
            && (tokens[0].is_integer() || super::tokens::is_verb(&tokens[0].text));
        let is_misused = |token: &Token| self.misused_words.contains(&token.text);
        if tokens[usize::from(is_whole)..].iter().any(|token| token.is_near_gap)
            || tokens[0].kind != TokenKind::Word && tokens.iter().chain(next).any(is_misused)
        {
            return None;
        }
        let mut failure = grammar::explain(rule, tokens, next);
        if let Some(word) = failure.misused_word.and_then(|at| tokens.get(at).or(next)) {
            failure.diagnostic.hint = reserved_hint(&word.written().to_uppercase(), self.dialect);
        }
        self.diagnostics.push(failure.diagnostic);
        let at = failure.misused_word?;
        self.misused_words.insert(tokens.get(at).or(next)?.text.clone());
        let mut meant = tokens.to_vec();
        meant.get_mut(at)?.kind = TokenKind::Word;
        // Elsewhere the word is not declared, so that would be a second error.
        let is_declaration = at == 1 && matches!(rule, Rule::data_entry | Rule::report_entry);
        is_declaration.then_some(meant)
    }

    fn is_echo(&self, token: &Token) -> bool {
        token.is_near_gap || self.misused_words.contains(&token.text)
    }

    fn error_at(&mut self, token: &Token, message: String) {
        if !self.is_echo(token) {
            self.error(Code::Syntax, token.span, message);
        }
    }

    fn error(&mut self, code: Code, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
    }

    /// The comments not yet taken that come before the tokens taken so far, or on their lines.
    fn take_comments(&mut self) -> Vec<String> {
        self.comments_before(self.position)
    }

    fn comments_before(&mut self, end: usize) -> Vec<String> {
        std::iter::from_fn(|| self.comments.next_if(|comment| comment.before < end))
            .map(|comment| comment.text)
            .collect()
    }

    /// From the token at `start` to the last one taken.
    fn span_from(&self, start: usize) -> Span {
        self.tokens[start].span.to(self.tokens[self.position - 1].span)
    }
}

/// Where a second data entry starts, if the period before it is missing.
fn next_data_entry(tokens: &[Token]) -> Option<usize> {
    let starts_entry = |&at: &usize| match &tokens[at..] {
        [level, name, rest @ ..] if level.starts_line && level.is_integer() => {
            // The values of a condition can be a number and then a constant's name.
            (name.kind == TokenKind::Word || name.is("FILLER"))
                && (tokens[0].text != "88"
                    || matches!(level.text.as_bytes(), [b'0', _] | b"77" | b"88")
                    || starts_with(rest, &["VALUE"])
                    || starts_with(rest, &["PIC"]))
        }
        _ => false,
    };
    (1..tokens.len())
        .find(starts_entry)
        .filter(|&at| grammar::parse(Rule::data_entry, &tokens[..at]).is_some())
}

fn parse_within_limits(rule: Rule, tokens: &[Token]) -> Result<Option<Node<'_>>> {
    check_limits(tokens).map(|()| grammar::parse(rule, tokens))
}

fn check_limits(tokens: &[Token]) -> Result<()> {
    let (mut depth, mut operators) = (0_usize, 0);
    for (at, token) in tokens.iter().enumerate() {
        match if token.kind == TokenKind::Keyword { token.text.as_str() } else { "" } {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            "+" | "-" | "*" | "/" | "**" | "AND" | "OR" | "NOT" => operators += 1,
            _ => {}
        }
        let message = if depth > MAX_PARENTHESES {
            format!("parentheses nest more than {MAX_PARENTHESES} deep")
        } else if operators > MAX_OPERATORS {
            format!("the statement has more than {MAX_OPERATORS} operators")
        } else if at >= MAX_WORDS {
            format!("the statement or entry has more than {MAX_WORDS} words")
        } else {
            continue;
        };
        return Err(Box::new(Diagnostic::error(Code::Limit, token.span, message)));
    }
    Ok(())
}
