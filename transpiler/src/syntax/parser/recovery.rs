//! How parsing goes on after an error: where a period was meant, and what the lost text may have
//! declared.

use std::collections::HashSet;

use super::repair::follows_jump;
use super::{Parser, starts_with};
use crate::syntax::ast::{DataEntry, Program};
use crate::syntax::grammar::{self, Rule};
use crate::syntax::tokens::{self, Lost, Token, TokenKind};

/// How the words of the whole file are used.
#[derive(Default)]
pub(super) struct Vocabulary<'a> {
    /// Those outside every PROCEDURE DIVISION, which include all data names.
    declared: HashSet<&'a str>,
    /// Those that PERFORM or GO TO names.
    jumped_to: HashSet<&'a str>,
    all: HashSet<&'a str>,
}

impl<'a> Vocabulary<'a> {
    fn of(tokens: &'a [Token]) -> Self {
        let (mut vocabulary, mut in_procedure) = (Self::default(), false);
        for (at, token) in tokens.iter().enumerate() {
            in_procedure |= starts_with(&tokens[at..], &["PROCEDURE", "DIVISION"]);
            in_procedure &= !token.names_unit();
            vocabulary.all.extend((token.kind == TokenKind::Word).then_some(&*token.text));
            if token.kind == TokenKind::Word && !in_procedure {
                vocabulary.declared.insert(&token.text);
            } else if token.kind == TokenKind::Word && follows_jump(&tokens[..at]) {
                vocabulary.jumped_to.insert(&token.text);
            }
        }
        vocabulary
    }
}

impl<'a> Parser<'a> {
    fn vocabulary(&self) -> &Vocabulary<'a> {
        self.vocabulary.get_or_init(|| Vocabulary::of(self.tokens))
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        self.vocabulary().all.contains(word)
    }

    pub(super) fn lose_words(&mut self, tokens: &[Token]) {
        let words = tokens.iter().filter(|token| token.is_label());
        self.losses.words.extend(words.map(|word| word.text.clone()));
        // A name may have been written with spaces for its hyphens.
        for parts in tokens.windows(2).chain(tokens.windows(3)) {
            let parts: Vec<&str> = parts.iter().map(Token::written).collect();
            self.losses.words.insert(parts.join("-").to_uppercase());
        }
    }

    pub(super) fn lose_entry(&mut self, tokens: &[Token]) {
        self.lose_words(tokens);
        // Its name may be lost in the sequence area, or it may be a misspelt COPY.
        let is_described = tokens.iter().any(|token| token.is("PIC") || token.is("ASSIGN"));
        self.losses.any_data |=
            tokens[0].is("PIC") || tokens[0].kind == TokenKind::Word && !is_described;
    }

    /// Whether `tokens`, which were just taken, are the rest of a statement that a period broke.
    pub(super) fn is_remnant(&self, tokens: &[Token]) -> bool {
        let first = &tokens[0];
        self.failure_end
            .is_some_and(|at| at + 1 + tokens.len() == self.position && self.tokens[at].is_period())
            && !tokens::is_verb(&first.text)
            && (first.kind != TokenKind::Word || self.vocabulary().declared.contains(&*first.text))
    }

    /// Notes what the gaps among the tokens from `start` on may have declared.
    pub(super) fn note_gaps(&mut self, start: usize, in_procedure: bool, program: &mut Program) {
        for lost in self.tokens[start..self.position].iter().flat_map(|token| &token.lost_after) {
            let is_unknown = match lost {
                Lost::Unknown => true,
                Lost::Embedded(embedded) => {
                    // A precompiler declares items of its own, such as SQLCODE and EIBCALEN.
                    self.losses.any_data = true;
                    program.embedded.push((**embedded).clone());
                    embedded.words.first().is_some_and(|word| word == "INCLUDE")
                }
            };
            self.losses.any_data |= is_unknown && !in_procedure;
            self.losses.any_procedure |= is_unknown && in_procedure;
        }
    }

    /// Whether the token is the name of a paragraph, though no period came before it.
    pub(super) fn at_unannounced_paragraph(&self, at: usize) -> bool {
        let [name, period, ..] = &self.tokens[at..] else { return false };
        name.kind == TokenKind::Word
            && name.starts_line
            && period.is_period()
            && !follows_jump(&self.tokens[..at])
            && self.vocabulary().jumped_to.contains(&*name.text)
            && !self.vocabulary().declared.contains(&*name.text)
    }

    /// Whether the next token is the name of a paragraph that lacks its own period.
    pub(super) fn at_unclosed_paragraph_header(&self) -> bool {
        let [name, next, ..] = self.rest() else { return false };
        name.kind == TokenKind::Word
            && name.starts_line
            && next.starts_line
            && (super::phrase::statement_length(&self.rest()[..self.rest().len().min(5)]) == 1
                || self.vocabulary().jumped_to.contains(&*name.text))
            && !next.is_period()
            && !name.is_extension_word()
            && !self.vocabulary().declared.contains(&*name.text)
            && grammar::parse(Rule::statement, &self.rest()[..1]).is_none()
    }

    /// The length of the statement at hand, which does not parse as `length` tokens. What starts a
    /// later line may be a statement of its own, with a verb that does not exist.
    pub(super) fn length_before_stranger(&self, length: usize) -> Option<usize> {
        const MOST_TRIED: usize = 4;
        let tokens = &self.rest()[..length];
        let is_stranger = |&at: &usize| {
            let token = &tokens[at];
            let is_assignment = tokens.get(at + 1).is_some_and(|next| next.is("="));
            token.starts_line
                && token.kind == TokenKind::Word
                && (is_assignment || !self.vocabulary().declared.contains(&*token.text))
        };
        let mut starts = (1..length).filter(is_stranger).take(MOST_TRIED);
        let has_no_verb = tokens[0].kind == TokenKind::Word;
        starts.find(|&at| has_no_verb || grammar::parse(Rule::statement, &tokens[..at]).is_some())
    }
}

/// Where the next entry starts within `tokens`, which do not parse as one.
pub(super) fn next_entry(rule: Rule, tokens: &[Token]) -> Option<usize> {
    const MOST_TRIED: usize = 8;
    let line_starts = (1..tokens.len()).filter(|&at| tokens[at].starts_line);
    match rule {
        Rule::procedure_header | Rule::section_header | Rule::use_statement | Rule::program_id => {
            let parses = |&at: &usize| grammar::parse(rule, &tokens[..at]).is_some();
            line_starts.take(MOST_TRIED).filter(parses).last()
        }
        _ => line_starts.into_iter().find(|&at| starts_data_entry(&tokens[at..])),
    }
}

pub(super) fn starts_data_entry(tokens: &[Token]) -> bool {
    match tokens {
        [level, next, rest @ ..] if level.is_integer() => {
            next.kind == TokenKind::Word
                || ["FILLER", "PIC"].iter().any(|word| next.is(word))
                || next.is_reserved_word() && starts_with(rest, &["PIC"])
        }
        _ => false,
    }
}

/// An entry that keeps the place of one that did not parse, so that those round it still fit.
pub(super) fn stand_in(tokens: &[Token], earlier: &[DataEntry]) -> DataEntry {
    let level = tokens.first().filter(|first| first.is_integer());
    let level = level.and_then(|level| level.text.parse().ok());
    let level = level.filter(|level| matches!(level, 1..=49 | 66 | 77 | 78 | 88));
    let name = tokens.get(1).filter(|name| level.is_some() && name.kind == TokenKind::Word);
    DataEntry {
        level: level.unwrap_or_else(|| likely_level(earlier)),
        name: name.map(Token::name).filter(|_| !matches!(level, Some(66 | 78 | 88))),
        span: tokens.first().map(|first| first.span).unwrap_or_default(),
        is_lost: true,
        ..DataEntry::default()
    }
}

fn likely_level(earlier: &[DataEntry]) -> u8 {
    let Some(last) = earlier.iter().rfind(|entry| !matches!(entry.level, 78 | 88)) else {
        return 1;
    };
    let is_group = last.picture.is_none() && !last.is_lost;
    match last.level {
        1..49 if is_group => last.level + 1,
        2..=49 => last.level,
        _ => 1,
    }
}
