//! Nests statements in the arms of IF, EVALUATE, SEARCH, PERFORM and conditional phrases.
//!
//! A statement that fails to parse still takes its arms and its terminator, so that they cause no
//! further errors. It then stands as CONTINUE, and its arms are kept for later stages to check.

use super::phrase::{self, Condition, Phrase};
use super::{MAX_NESTED_STATEMENTS, Parser, ends_unit, parse_within_limits};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::{
    Evaluate, EvaluateArm, ExceptionStatement, Exit, PerformBody, Repeat, Search, Statement,
    StatementKind,
};
use crate::syntax::build;
use crate::syntax::grammar::{Node, Rule};
use crate::syntax::tokens::{self, Token, TokenKind};

const LONGEST_WITHOUT_VERB: usize = 64;

/// A statement that ended without its terminator.
pub(super) struct CutShort<'a> {
    verb: &'a str,
    /// The position of the token that ended it.
    end: usize,
    is_reported: bool,
    /// The error that it has no terminator, which is withdrawn if that turns up.
    complaint: Option<usize>,
}

impl<'a> Parser<'a> {
    /// Reads up to a period, or to something that an enclosing statement takes.
    pub(super) fn block(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            self.give_up_if_flooded();
            let rest = self.rest();
            if ends_unit(rest)
                || rest[0].is_period()
                || self.at_section_header()
                || self.at_unannounced_paragraph(self.position)
            {
                break;
            } else if !phrase::starts_closer(rest) {
                self.statement(&mut statements);
            } else if self.open_statements.iter().any(|verb| takes(verb, rest)) {
                // Comments before ELSE or WHEN are about the arm that follows.
                if phrase::terminated_verb(&rest[0]).is_some() && !statements.is_empty() {
                    self.keep_comments(self.position + 1, &mut statements);
                }
                break;
            } else {
                self.skip_stray_closer();
            }
        }
        statements
    }

    fn keep_comments(&mut self, end: usize, statements: &mut Vec<Statement>) {
        let comments = self.comments_before(end);
        if !comments.is_empty() {
            let span = self.tokens[self.position].span;
            statements.push(Statement { kind: StatementKind::Comment(comments), span });
        }
    }

    fn skip_stray_closer(&mut self) {
        let (start, rest) = (self.position, self.rest());
        let token = &rest[0];
        let opener = match phrase::terminated_verb(token) {
            Some(verb) => verb,
            None if token.is("ELSE") => "IF",
            None if token.is("CATCH") => "TRY",
            None if token.is("WHEN") => "EVALUATE or SEARCH",
            None => "statement",
        };
        let phrase = phrase::phrase(rest);
        let words = self.take(phrase.map_or(1, |phrase| phrase.length));
        let words: Vec<&str> = words.iter().map(Token::written).collect();
        let message = format!("{} has no {opener} to belong to", words.join(" ").to_uppercase());
        let mut error = Diagnostic::error(Code::Syntax, self.span_from(start), message);
        let is_remnant = self.failure_end == Some(start) && !token.starts_line;
        if token.is("WHEN") || is_remnant || self.misused_words.contains(&token.text) {
            self.position = self.position.max(start + phrase::statement_length(rest));
        }

        // The remains of the statements that ended at one place are one mistake.
        let owner = self.cut_short.iter().rposition(|it| takes(it.verb, rest));
        let mut is_echo = is_remnant || self.is_echo(token);
        if let Some(owner) = owner {
            let end = self.cut_short[owner].end;
            let same_end = self.cut_short.iter_mut().rev().skip_while(|it| it.end != end);
            for other in same_end.take_while(|it| it.end == end) {
                is_echo |= std::mem::replace(&mut other.is_reported, true);
                self.withdrawn.extend(other.complaint.take());
            }
            if let Some(period) = self.tokens.get(end).filter(|end| end.is_period()) {
                error = error
                    .with_label(period.span, "this period ends every open statement")
                    .with_hint("remove that period");
            }
            if phrase::terminated_verb(token).is_some() {
                self.cut_short.remove(owner);
            }
        } else if phrase::terminated_verb(token).is_some() {
            self.last_stray = start;
        } else {
            // The phrase may be the wrong one for the statement before it.
            let is_verb = |token: &&Token| tokens::is_verb(&token.text);
            let before = self.tokens[..start].iter().rev().take(100).find(is_verb);
            let before = before.filter(|_| phrase.is_some()).map(|verb| verb.text.as_str());
            let mut verbs: Vec<&str> = tokens::verbs().filter(|verb| takes(verb, rest)).collect();
            verbs.extend(before);
            verbs.into_iter().for_each(|verb| self.note_cut_short(verb, true));
        }
        if !is_echo {
            self.diagnostics.push(error);
        }
    }

    /// Only the remains of what a period ended can turn up in a later sentence.
    pub(super) fn start_sentence(&mut self) {
        let tokens = self.tokens;
        self.cut_short.retain(|it| tokens.get(it.end).is_some_and(Token::is_period));
        self.is_rest_lost = false;
    }

    fn note_cut_short(&mut self, verb: &'a str, is_reported: bool) {
        const MOST_KEPT: usize = 64;
        if self.cut_short.len() == MOST_KEPT {
            self.cut_short.drain(..MOST_KEPT / 2);
        }
        self.cut_short.push(CutShort { verb, end: self.position, is_reported, complaint: None });
    }

    pub(super) fn statement(&mut self, statements: &mut Vec<Statement>) {
        let start = self.position;
        if self.open_statements.len() >= MAX_NESTED_STATEMENTS {
            return self.skip_too_deep();
        }
        let (tokens, mut kind) = self.head(statements);
        let verb = if tokens[0].kind == TokenKind::Keyword { tokens[0].text.as_str() } else { "" };
        let outer = std::mem::take(&mut self.orphans);
        self.arms(verb, tokens, &mut kind);
        let orphans = std::mem::replace(&mut self.orphans, outer);
        let span = self.span_from(start);
        statements.push(Statement { kind: *kind, span });
        if !orphans.is_empty() {
            let (body, repeat) = (PerformBody::Inline(orphans), Repeat::Once);
            statements.push(Statement { kind: StatementKind::Perform { body, repeat }, span });
        }
    }

    fn skip_too_deep(&mut self) {
        let message = format!("statements nest more than {MAX_NESTED_STATEMENTS} deep");
        self.error(Code::Limit, self.rest()[0].span, message);
        self.position += self.rest().iter().take_while(|token| !token.is_period()).count();
        self.is_rest_lost = true;
    }

    /// Takes a statement up to its first arm. It is boxed to keep the frames of the recursion small.
    fn head(&mut self, statements: &mut Vec<Statement>) -> (&'a [Token], Box<StatementKind>) {
        let (start, rest) = (self.position, self.rest());
        if let Some(sql) = &rest[0].sql {
            self.keep_comments(start + 1, statements);
            return (self.take(1), Box::new(StatementKind::Sql(sql.clone())));
        }
        // Text with no verb is cut at each line, and so must not be read to its end each time.
        let is_verbless = rest[0].kind == TokenKind::Word;
        let rest = if is_verbless { &rest[..rest.len().min(LONGEST_WITHOUT_VERB)] } else { rest };
        let mut length = phrase::statement_length(rest);
        if length > 1
            && self.at_unannounced_paragraph(start + length - 1)
            && matches!(parse_within_limits(Rule::statement, &rest[..length - 1]), Ok(Some(_)))
        {
            length -= 1;
        }
        let mut node = parse_within_limits(Rule::statement, &rest[..length]);
        if matches!(node, Ok(None))
            && let Some(shorter) = self.length_before_stranger(length)
        {
            length = shorter;
            node = parse_within_limits(Rule::statement, &rest[..length]);
        }
        self.keep_comments(start + length, statements);
        let tokens = self.take(length);
        let kind = self.finish(Rule::statement, tokens, node, build::statement);
        if kind.is_none() {
            self.lose_statement(tokens);
        }
        // The loop that it leaves may have been ended by a mistake.
        let is_stranded = |kind: &StatementKind| {
            matches!(kind, StatementKind::Exit(Exit::Perform | Exit::PerformCycle))
                && !self.open_statements.contains(&"PERFORM")
                && self.cut_short.iter().any(|it| it.verb == "PERFORM")
        };
        // Where ADDRESS was meant as a name, it takes the next name for its operand.
        let is_misread =
            |token: &Token| token.is("ADDRESS") && self.misused_words.contains("ADDRESS");
        let is_misread = !self.misused_words.is_empty() && tokens.iter().any(is_misread);
        let kind = kind.filter(|kind| !is_stranded(kind) && !is_misread);
        (tokens, Box::new(kind.unwrap_or(StatementKind::Continue)))
    }

    fn lose_statement(&mut self, tokens: &[Token]) {
        if tokens::is_verb(&tokens[0].text) {
            self.failure_end = Some(self.position);
            // The header of a paragraph may have been taken for part of it.
            tokens.chunks(1).filter(|it| it[0].starts_line).for_each(|it| self.lose_words(it));
        } else {
            // It may have been a header, a data entry, or any statement at all.
            self.lose_words(tokens);
            for verb in ["IF", "EVALUATE", "PERFORM", "READ", "CALL", "COMPUTE"] {
                self.note_cut_short(verb, true);
            }
        }
    }

    fn arms(&mut self, verb: &'a str, head: &'a [Token], kind: &mut StatementKind) {
        let start = self.position;
        let has_failed = matches!(kind, StatementKind::Continue) && verb != "CONTINUE";
        if verb == "PERFORM" && !is_inline_perform(head, kind) {
            if has_failed {
                self.note_cut_short(verb, true);
            }
            return;
        }
        self.open_statements.push(verb);
        match verb {
            "IF" => self.if_arms(&head[0], kind),
            "EVALUATE" => self.evaluate_arms(&head[0], kind),
            "SEARCH" => self.search_arms(&head[0], kind),
            "PERFORM" => self.perform_body(kind),
            "TRY" => self.try_arms(&head[0], kind),
            _ => self.handlers(verb, kind),
        }
        self.open_statements.pop();
        if self.rest().first().and_then(phrase::terminated_verb) == Some(verb) {
            self.position += 1;
        } else if matches!(kind, StatementKind::Perform { .. }) {
            self.report_open_perform(&head[0], start);
        } else if has_failed || self.rest().first().is_some_and(Token::is_period) {
            self.note_cut_short(verb, has_failed);
        }
    }

    fn if_arms(&mut self, verb: &Token, kind: &mut StatementKind) {
        let is_empty =
            self.rest().first().is_some_and(|next| next.is_period() || next.is("END-IF"));
        let is_parsed = matches!(kind, StatementKind::If { .. });
        if is_empty && is_parsed && self.dialect.is_strict && !self.is_echo(&self.rest()[0]) {
            self.error_at(verb, "this IF has no statement after its condition".to_owned());
            self.note_cut_short("IF", true);
        }
        let first = self.block();
        let second = if self.eat(&["ELSE"]) { self.block() } else { Vec::new() };
        match kind {
            StatementKind::If { then, otherwise, .. } => (*then, *otherwise) = (first, second),
            _ => self.orphans.extend(first.into_iter().chain(second)),
        }
    }

    fn try_arms(&mut self, verb: &Token, kind: &mut StatementKind) {
        let body = self.block();
        let mut item = None;
        if self.at(&["CATCH"]) {
            let tokens = self.take_when();
            let build = |node: &Node| node.children.first().map(build::expression).transpose();
            item = self.build(Rule::catch_phrase, tokens, build).flatten();
        } else {
            self.error_at(verb, "this TRY has no CATCH".to_owned());
        }
        let caught = self.block();
        *kind = StatementKind::Exception(ExceptionStatement::Try { body, item, caught });
    }

    fn perform_body(&mut self, kind: &mut StatementKind) {
        let statements = self.block();
        match kind {
            StatementKind::Perform { body, .. } => *body = PerformBody::Inline(statements),
            _ => self.orphans.extend(statements),
        }
    }

    fn report_open_perform(&mut self, verb: &Token, body: usize) {
        let at = self.diagnostics.len();
        let is_lost = self.tokens[self.position - 1].is_near_gap;
        // A stray terminator in the body was probably meant for it.
        if !self.is_rest_lost && !is_lost && self.last_stray < body {
            self.error_at(verb, "this inline PERFORM has no END-PERFORM".to_owned());
        }
        // Only a period is more to blame than the PERFORM.
        let is_at_period = self.rest().first().is_some_and(Token::is_period);
        self.note_cut_short("PERFORM", !is_at_period);
        if let Some(noted) = self.cut_short.last_mut() {
            noted.complaint = (is_at_period && at < self.diagnostics.len()).then_some(at);
        }
    }

    fn take_when(&mut self) -> &'a [Token] {
        self.take(phrase::statement_length(self.rest()))
    }

    /// Reports statements that stand before the first WHEN.
    fn expect_when(&mut self, verb: &Token, is_parsed: bool) {
        if !self.at(&["WHEN"]) && !self.is_rest_lost {
            if is_parsed {
                self.error_at(verb, format!("expected WHEN after {}", verb.text));
            }
            let statements = self.block();
            self.orphans.extend(statements);
            self.note_cut_short("EVALUATE", true);
            self.note_cut_short("SEARCH", true);
        }
    }

    fn evaluate_arms(&mut self, verb: &Token, kind: &mut StatementKind) {
        self.expect_when(verb, matches!(kind, StatementKind::Evaluate(_)));
        let mut discarded = Evaluate::default();
        let evaluate =
            if let StatementKind::Evaluate(evaluate) = kind { evaluate } else { &mut discarded };
        let mut whens = Vec::new();
        while self.at(&["WHEN"]) {
            if self.eat(&["WHEN", "OTHER"]) {
                evaluate.other = self.block();
                let mut outer = self.open_statements.iter().rev().skip(1);
                if !self.at(&["WHEN"]) || outer.any(|verb| takes(verb, self.rest())) {
                    break;
                }
                let message = "WHEN OTHER must be the last WHEN of its EVALUATE".to_owned();
                self.error_at(&self.rest()[0], message);
                continue;
            }
            let tokens = self.take_when();
            whens.extend(self.build(Rule::when, tokens, build::when));
            let body = self.block();
            if !body.is_empty() && !whens.is_empty() {
                evaluate.arms.push(EvaluateArm { whens: std::mem::take(&mut whens), body });
            } else {
                self.orphans.extend(body);
            }
        }
        // Last WHEN phrases with no statements do what WHEN OTHER does, if there is one.
        if !whens.is_empty() && evaluate.other.is_empty() {
            evaluate.arms.push(EvaluateArm { whens, body: Vec::new() });
        }
        self.orphans.extend(discarded.arms.into_iter().flat_map(|arm| arm.body));
        self.orphans.extend(discarded.other);
    }

    fn search_arms(&mut self, verb: &Token, kind: &mut StatementKind) {
        let mut is_parsed = matches!(kind, StatementKind::Search(_));
        let mut discarded = Search::default();
        let search =
            if let StatementKind::Search(search) = kind { &mut **search } else { &mut discarded };
        if let Some(phrase @ Phrase { condition: Condition::AtEnd, negated: false, .. }) =
            phrase::phrase(self.rest())
        {
            search.at_end = self.arm(phrase);
        }
        self.expect_when(verb, is_parsed);
        // SEARCH ALL has one WHEN, so a second belongs to an enclosing EVALUATE.
        while self.at(&["WHEN"])
            && !self.at(&["WHEN", "OTHER"])
            && (!search.all || search.whens.is_empty())
        {
            let tokens = self.take_when();
            let condition =
                self.build(Rule::search_when, tokens, |node| build::expression(node.nth(0)?));
            let body = self.block();
            is_parsed &= condition.is_some();
            match condition {
                Some(condition) => search.whens.push((condition, body)),
                None => self.orphans.extend(body),
            }
        }
        if !is_parsed || search.whens.is_empty() {
            self.orphans.append(&mut search.at_end);
            self.orphans.extend(search.whens.drain(..).flat_map(|(_, body)| body));
            *kind = StatementKind::Continue;
        }
    }

    fn handlers(&mut self, verb: &str, kind: &mut StatementKind) {
        let mut taken = Vec::new();
        while let Some(phrase) = phrase::phrase(self.rest())
            && phrase.condition.belongs_to(verb)
        {
            // CALL takes OVERFLOW as another word for EXCEPTION.
            let arm = (
                if verb == "CALL" { Condition::Exception } else { phrase.condition },
                phrase.negated,
            );
            // `CALL X ON EXCEPTION DISPLAY Y NOT ON EXCEPTION` is the CALL's phrase.
            let mut enclosing = self.open_statements.iter().rev().skip(1);
            let is_for_enclosing = verb == "DISPLAY"
                && taken.is_empty()
                && enclosing.any(|outer| Condition::Exception.belongs_to(outer));
            if is_for_enclosing || taken.contains(&arm) {
                break;
            }
            taken.push(arm);
            let start = self.position;
            let statements = self.arm(phrase);
            let has_failed = matches!(kind, StatementKind::Continue);
            match phrase.condition.handlers(kind) {
                Some(handlers) if phrase.negated => handlers.not_on = statements,
                Some(handlers) => handlers.on = statements,
                None if has_failed => self.orphans.extend(statements),
                None => {
                    self.error_at(&self.tokens[start], format!("this {verb} takes no such phrase"))
                }
            }
        }
    }

    fn arm(&mut self, phrase: Phrase) -> Vec<Statement> {
        let last = &self.take(phrase.length)[phrase.length - 1];
        let mut statements = self.block();
        if statements.is_empty() {
            if !self.is_rest_lost {
                self.error_at(last, format!("expected a statement after {}", last.describe()));
            }
            statements.push(Statement { kind: StatementKind::Continue, span: last.span });
        }
        statements
    }
}

/// Whether a statement with this verb can take the closer that `tokens` starts with.
fn takes(verb: &str, tokens: &[Token]) -> bool {
    match phrase::phrase(tokens) {
        Some(phrase) => phrase.condition.belongs_to(verb),
        None if tokens[0].is("ELSE") => verb == "IF",
        None if tokens[0].is("CATCH") => verb == "TRY",
        None if tokens[0].is("WHEN") => matches!(verb, "EVALUATE" | "SEARCH"),
        None => phrase::terminated_verb(&tokens[0]) == Some(verb),
    }
}

fn is_inline_perform(head: &[Token], kind: &StatementKind) -> bool {
    match kind {
        StatementKind::Perform { body, .. } => matches!(body, PerformBody::Inline(_)),
        _ => {
            !head.get(1).is_some_and(Token::is_label)
                || head.get(2).is_some_and(|next| next.is("TIMES"))
        }
    }
}
