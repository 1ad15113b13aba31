//! Takes the clauses that `sqlparser` does not know out of the tokens, or spells them its way.

use sqlparser::keywords::Keyword;
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::is_word;
use super::lexer::{Lexed, word};
use super::words::fits;
use crate::{Kind, Rewritten, Warning};

/// A chain of operators is a tree as deep as it is long, and dropping a tree takes stack.
const MOST_OPERATORS: usize = 2_000;

pub(super) const UNITS: &str = "YEAR|YEARS|MONTH|MONTHS|DAY|DAYS|HOUR|HOURS|MINUTE|MINUTES|\
    SECOND|SECONDS|MICROSECOND|MICROSECONDS";

/// They change the speed or the locks of a statement, but not its result.
const HINTS: [&str; 7] = [
    "OPTIMIZE FOR <n> ROW|ROWS",
    "QUERYNO <n>",
    "FOR READ|FETCH ONLY",
    "WITH UR|CS",
    "USE AND KEEP SHARE LOCKS",
    "USE CURRENTLY COMMITTED",
    "WAIT FOR OUTCOME",
];

const REFUSED: [(&str, &str); 10] = [
    ("CONNECT BY", "CONNECT BY"),
    ("FOR SYSTEM_TIME|BUSINESS_TIME", "a temporal query"),
    ("FOR <n> ROWS", "FOR n ROWS"),
    ("PIVOT|UNPIVOT (", "PIVOT or UNPIVOT"),
    ("GROUPING SETS", "GROUPING SETS"),
    ("KEEP ( DENSE_RANK", "KEEP"),
    ("AS OF TIMESTAMP|SCN", "a flashback query"),
    ("LATERAL|XMLTABLE|JSON_TABLE (", "a table function"),
    ("INSERT ALL|FIRST", "an INSERT into several tables"),
    ("AT TIME ZONE", "AT TIME ZONE"),
];

/// Only Oracle has these.
const ORACLE_SIGNS: [&str; 2] = ["DUAL|SYSDATE|SYSTIMESTAMP|ROWNUM|MINUS", "( + )"];

/// A statement that is ready for the parser.
pub(crate) struct Source {
    pub tokens: Vec<TokenWithSpan>,
    /// What the clauses that were taken out say.
    pub facts: Rewritten,
    pub is_oracle: bool,
    /// It locks as FOR UPDATE does, but its rows need not be updatable.
    pub keeps_update_locks: bool,
}

pub(crate) fn prepare(lexed: &Lexed) -> Result<Source, Warning> {
    let mut rest = &lexed.tokens[..];
    while let [before @ .., TokenWithSpan { token: Token::SemiColon, .. }] = rest {
        rest = before;
    }
    if rest.iter().filter(|token| is_operator(&token.token)).count() > MOST_OPERATORS {
        return Err(Warning { line: 0, message: "this SQL has too many operators".into() });
    }
    let facts = Rewritten { kind: lexed.kind(), ..Rewritten::default() };
    let mut source =
        Source { tokens: Vec::new(), facts, is_oracle: false, keeps_update_locks: false };
    while let Some(first) = rest.first() {
        if let Some((_, name)) = REFUSED.iter().find(|(pattern, _)| starts(rest, pattern)) {
            let line = first.span.start.line as usize - 1;
            return Err(Warning { line, message: format!("{name} is not supported") });
        }
        source.is_oracle |= ORACLE_SIGNS.iter().any(|sign| starts(rest, sign));
        if !source.take_clause(&mut rest) {
            source.push(first.clone(), &rest[1..]);
            rest = &rest[1..];
        }
    }
    source.mend_start();
    Ok(source)
}

fn is_operator(token: &Token) -> bool {
    use Token::*;
    matches!(token, Plus | Minus | Mul | Div | StringConcat | Eq | Neq | Lt | Gt | LtEq | GtEq)
        || is_word(token, "AND|OR|IS|IN|LIKE|CONCAT|UNION|EXCEPT|INTERSECT|MINUS|JOIN")
}

fn starts(tokens: &[TokenWithSpan], pattern: &str) -> bool {
    let mut tokens = tokens.iter();
    pattern.split(' ').all(|part| tokens.next().is_some_and(|token| fits(&token.token, part)))
}

fn take(tokens: &mut &[TokenWithSpan], pattern: &str) -> bool {
    let is_there = starts(tokens, pattern);
    if is_there {
        *tokens = &tokens[pattern.split(' ').count()..];
    }
    is_there
}

fn is_name(token: &Token) -> bool {
    matches!(token, Token::Word(word) if word.keyword == Keyword::NoKeyword)
}

fn ends_operand(token: &Token) -> bool {
    is_name(token)
        || is_word(token, "END")
        || ["<n>", "<text>", ")"].iter().any(|p| fits(token, p))
        || matches!(token, Token::HexStringLiteral(_))
}

/// What comes before the operand that `tokens` ends in.
fn before_operand(mut tokens: &[TokenWithSpan]) -> Option<&Token> {
    let mut depth = 0;
    loop {
        let (last, before) = tokens.split_last()?;
        match &last.token {
            Token::RParen => depth += 1,
            Token::LParen if depth > 0 => depth -= 1,
            token if is_word(token, "END") => depth += 1,
            token if depth > 0 && is_word(token, "CASE") => depth -= 1,
            token if depth > 0 || ends_operand(token) || *token == Token::Period => {}
            token => return Some(token),
        }
        tokens = before;
    }
}

impl Source {
    fn take_clause(&mut self, rest: &mut &[TokenWithSpan]) -> bool {
        let facts = &mut self.facts;
        if starts(rest, "WITH <name> AS") || starts(rest, "WITH <name> (") {
            return false;
        } else if take(rest, "WITH RR|RS") {
            facts.locks = true;
        } else if take(rest, "USE AND KEEP UPDATE|EXCLUSIVE LOCKS") {
            self.keeps_update_locks = true;
        } else if take(rest, "SKIP LOCKED") {
            take(rest, "DATA");
            facts.skips_locked = true;
        } else if take(rest, "FOR UPDATE") {
            if take(rest, "OF <name>") {
                while take(rest, ", <name>") || take(rest, ". <name>") {}
            }
            facts.no_wait = take(rest, "NOWAIT");
            take(rest, "WAIT <n>");
            (facts.for_update, facts.locks) = (true, true);
        } else if take(rest, "WHERE CURRENT OF") {
            // The name of a cursor may have hyphens.
            let length = rest.iter().take_while(|t| !is_word(&t.token, "QUERYNO|FOR")).count();
            let name: String = rest[..length].iter().map(|t| t.token.to_string()).collect();
            facts.current_of = Some(name.trim_matches('"').to_uppercase());
            *rest = &rest[length..];
        } else {
            return HINTS.iter().any(|hint| take(rest, hint));
        }
        true
    }

    fn push(&mut self, mut next: TokenWithSpan, after: &[TokenWithSpan]) {
        let last = self.tokens.last().map(|last| &last.token);
        let follows_operand = last.is_some_and(ends_operand);
        if follows_operand && is_word(&next.token, "CONCAT") {
            next.token = Token::StringConcat;
        } else if is_word(&next.token, "UNIQUE") && last.is_some_and(|t| is_word(t, "SELECT")) {
            next.token = word("DISTINCT");
        } else if follows_operand
            && is_word(&next.token, UNITS)
            && !starts(&self.tokens[self.tokens.len().saturating_sub(2)..], "INTERVAL <text>")
            && (matches!(before_operand(&self.tokens), Some(Token::Plus | Token::Minus))
                || starts(after, "+"))
        {
            // COLLATE is the parser's one postfix operator with a name, and binds as a unit does.
            self.tokens.push(TokenWithSpan::new(Token::make_keyword("COLLATE"), next.span));
        }
        self.tokens.push(next);
    }

    fn mend_start(&mut self) {
        let tokens = &mut self.tokens;
        let plain = TokenWithSpan::wrap;
        if starts(tokens, "DELETE") && !starts(tokens, "DELETE FROM") {
            tokens.insert(1, plain(word("FROM")));
        } else if starts(tokens, "VALUES") && !is_list_of_rows(&tokens[1..]) {
            tokens.insert(1, plain(Token::LParen));
            tokens.push(plain(Token::RParen));
        } else if self.facts.kind == Kind::Query
            && starts(tokens, "SELECT")
            && tokens.last().is_some_and(|last| last.token == Token::RParen)
            && let Some(from) =
                (0..tokens.len()).find(|&at| starts(&tokens[at..], "FROM FINAL|NEW TABLE ( <name>"))
        {
            let change = &tokens[from + 4..tokens.len() - 1];
            *tokens = [change, &[plain(word("RETURNING"))], &tokens[1..from]].concat();
        }
    }
}

/// Whether there is nothing but commas outside parentheses.
fn is_list_of_rows(tokens: &[TokenWithSpan]) -> bool {
    let mut depth = 0;
    tokens.iter().all(|token| {
        depth += i32::from(token.token == Token::LParen) - i32::from(token.token == Token::RParen);
        depth > 0 || matches!(token.token, Token::RParen | Token::Comma)
    })
}
