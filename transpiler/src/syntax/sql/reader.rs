//! Steps through the words of one statement.

use crate::diagnostics::{Code, Diagnostic};
use crate::preprocess::is_word_byte;
use crate::source::Span;
use crate::syntax::ast::{HostVariable, Name, SqlWord};
use crate::syntax::grammar::Result;

pub struct Reader<'a> {
    pub rest: &'a [SqlWord],
    /// Of the latest word taken.
    pub last: Span,
}

impl<'a> Reader<'a> {
    pub fn new(words: &'a [SqlWord], start: Span) -> Self {
        Self { rest: words, last: start }
    }

    pub fn take(&mut self, count: usize) -> &'a [SqlWord] {
        let (taken, rest) = self.rest.split_at(count);
        self.rest = rest;
        self.last = taken.last().map_or(self.last, |word| word.span);
        taken
    }

    pub fn take_rest(&mut self) -> &'a [SqlWord] {
        self.take(self.rest.len())
    }

    pub fn at(&self, keywords: &[&str]) -> bool {
        starts_with(self.rest, keywords)
    }

    pub fn eat(&mut self, keywords: &[&str]) -> bool {
        let found = self.at(keywords);
        self.take(if found { keywords.len() } else { 0 });
        found
    }

    pub fn expect(&mut self, keywords: &[&str]) -> Result<()> {
        if self.eat(keywords) { Ok(()) } else { Err(self.expected(&keywords.join(" "))) }
    }

    pub fn finish(&self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("END-EXEC")) }
    }

    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let (span, found) = match self.rest.first() {
            Some(word) if word.host.is_some() => (word.span, "a host variable".to_owned()),
            Some(word) => (word.span, format!("`{:.64}`", word.text)),
            None => (self.last, "END-EXEC".to_owned()),
        };
        Box::new(Diagnostic::error(Code::Syntax, span, format!("expected {wanted}, found {found}")))
    }

    /// Refuses the construct that the next word starts.
    pub fn refuse(&self, construct: &str) -> Box<Diagnostic> {
        refusal(self.rest.first().map_or(self.last, |word| word.span), construct)
    }

    /// The name of a cursor, a statement or a paragraph.
    pub fn name(&mut self, wanted: &str) -> Result<Name> {
        match self.rest.first() {
            Some(word) if word.host.is_none() && word.text.bytes().all(is_word_byte) => {
                Ok(self.take(1)[0].name())
            }
            _ => Err(self.expected(wanted)),
        }
    }

    pub fn at_host(&self) -> bool {
        self.rest.first().is_some_and(|word| word.host.is_some())
    }

    pub fn host(&mut self) -> Result<HostVariable> {
        let host = self.rest.first().and_then(|word| word.host.as_deref());
        let host = host.ok_or_else(|| self.expected("a host variable"))?;
        self.take(1);
        Ok(host.clone())
    }

    /// The host variables after `keyword`, if that comes next.
    pub fn hosts_after(&mut self, keyword: &str) -> Result<Vec<HostVariable>> {
        if !self.eat(&[keyword]) {
            return Ok(Vec::new());
        }
        if self.at(&["DESCRIPTOR"]) || self.at(&["SQL", "DESCRIPTOR"]) {
            return Err(self.refuse("an SQL descriptor"));
        }
        let mut hosts = vec![self.host()?];
        while self.eat(&[","]) {
            hosts.push(self.host()?);
        }
        Ok(hosts)
    }
}

pub fn starts_with(words: &[SqlWord], keywords: &[&str]) -> bool {
    words.len() >= keywords.len() && words.iter().zip(keywords).all(|(word, it)| word.is(it))
}

pub fn refusal(span: Span, construct: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(Code::Unsupported, span, format!("{construct} is not supported")))
}

/// The positions of the words that are in no parentheses, and of the outermost parentheses.
pub fn outermost(words: &[SqlWord]) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    (0..words.len()).filter(move |&at| {
        depth = depth.saturating_sub(words[at].is(")").into());
        let is_outermost = depth == 0;
        depth += usize::from(words[at].is("("));
        is_outermost
    })
}
