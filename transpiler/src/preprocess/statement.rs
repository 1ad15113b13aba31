//! The syntax of the COPY and REPLACE statements.

use super::replacing::{Extent, Rule};
use super::words::{Word, WordKind};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

pub type Result<T> = std::result::Result<T, Box<Diagnostic>>;

pub struct Copy {
    pub name: String,
    pub library: Option<String>,
    pub rules: Vec<Rule>,
    /// Of the name.
    pub span: Span,
    /// The name may end in MPE's `.group.account`, which a file that was moved has lost.
    pub may_have_group: bool,
    /// Where it says JOINING or DISJOINING.
    pub joining: Option<Span>,
    /// It is EXEC SQL INCLUDE.
    pub is_sql: bool,
}

impl Copy {
    /// What `$INCLUDE` stands for.
    pub fn included(name: String, span: Span) -> Self {
        Self {
            name,
            library: None,
            rules: Vec::new(),
            span,
            may_have_group: true,
            joining: None,
            is_sql: false,
        }
    }
}

pub enum Replace {
    /// With no rules, this is REPLACE OFF.
    Only(Vec<Rule>),
    Also(Vec<Rule>),
    LastOff,
}

/// Takes the words up to the statement's period. Comments among them go to `output`.
pub fn take_body(
    verb: &Word,
    words: &mut impl Iterator<Item = Word>,
    output: &mut Vec<Word>,
) -> Result<Vec<Word>> {
    let mut body = Vec::new();
    let mut in_pseudo_text = false;
    for word in words {
        in_pseudo_text ^= word.kind == WordKind::PseudoTextDelimiter;
        match word.kind {
            WordKind::Comment => output.push(word),
            WordKind::Period if !in_pseudo_text => return Ok(body),
            WordKind::Separator if !in_pseudo_text => {}
            _ => body.push(word),
        }
    }
    let missing = if in_pseudo_text { "closing `==`" } else { "closing period" };
    let message = format!("the {} statement has no {missing}", verb.text.to_ascii_uppercase());
    Err(Box::new(Diagnostic::error(Code::BadCopy, verb.span, message)))
}

pub fn parse_copy(verb: Span, body: &[Word]) -> Result<Copy> {
    let mut cursor = Cursor { rest: body, last: verb };
    let (name, span) = cursor.file_name()?;
    let has_library = cursor.eat("OF") || cursor.eat("IN");
    let library = if has_library { Some(cursor.file_name()?.0) } else { None };
    if cursor.eat("SUPPRESS") {
        cursor.eat("PRINTING");
    }
    cursor.eat("NOLIST");
    let joining = cursor.rest.first().filter(|word| word.is("JOINING") || word.is("DISJOINING"));
    let rules = match joining {
        Some(_) => cursor.joinings()?,
        None if cursor.eat("REPLACING") => cursor.rules()?,
        None => Vec::new(),
    };
    if cursor.rest.first().is_some_and(|next| next.starts_line) {
        let message = format!("a period is missing after COPY {name}");
        return Err(Box::new(Diagnostic::error(Code::BadCopy, cursor.last, message)));
    }
    cursor.finish("REPLACING or a period after the copybook's name")?;
    let joining = joining.map(|word| word.span);
    Ok(Copy { name, library, rules, span, may_have_group: false, joining, is_sql: false })
}

pub fn parse_sql_include(verb: Span, body: &[Word]) -> Result<Copy> {
    let mut cursor = Cursor { rest: body, last: verb };
    let (name, span) = cursor.file_name()?;
    cursor.finish("END-EXEC after the member's name")?;
    Ok(Copy { may_have_group: false, is_sql: true, ..Copy::included(name, span) })
}

pub fn parse_replace(verb: Span, body: &[Word]) -> Result<Replace> {
    let mut cursor = Cursor { rest: body, last: verb };
    let replace = if cursor.eat("OFF") {
        Replace::Only(Vec::new())
    } else if cursor.eat("LAST") {
        cursor.expect("OFF")?;
        Replace::LastOff
    } else if cursor.eat("ALSO") {
        Replace::Also(cursor.rules()?)
    } else {
        Replace::Only(cursor.rules()?)
    };
    cursor.finish("a period")?;
    Ok(replace)
}

struct Cursor<'a> {
    rest: &'a [Word],
    last: Span,
}

impl<'a> Cursor<'a> {
    fn take(&mut self, count: usize) -> &'a [Word] {
        let (taken, rest) = self.rest.split_at(count);
        self.rest = rest;
        self.last = taken.last().map_or(self.last, |word| word.span);
        taken
    }

    fn eat(&mut self, keyword: &str) -> bool {
        let found = self.rest.first().is_some_and(|word| word.is(keyword));
        self.take(usize::from(found));
        found
    }

    fn expect(&mut self, keyword: &str) -> Result<()> {
        if self.eat(keyword) { Ok(()) } else { Err(self.expected(keyword)) }
    }

    fn finish(&self, wanted: &str) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let (span, found) = self.rest.first().map_or((self.last, "."), |w| (w.span, &w.text));
        Box::new(Diagnostic::error(
            Code::BadCopy,
            span,
            format!("expected {wanted}, found `{found}`"),
        ))
    }

    /// Takes a literal, or the words up to the next space.
    fn unspaced(&mut self, wanted: &str) -> Result<&'a [Word]> {
        let joins = |word: &&Word| word.kind == WordKind::Plain && !word.follows_space;
        match self.rest {
            [Word { kind: WordKind::Literal(_), .. }, ..] => Ok(self.take(1)),
            [Word { kind: WordKind::Plain, .. }, rest @ ..] => {
                Ok(self.take(1 + rest.iter().take_while(joins).count()))
            }
            _ => Err(self.expected(wanted)),
        }
    }

    fn file_name(&mut self) -> Result<(String, Span)> {
        let words = self.unspaced("the name of a copybook or library")?;
        let name = match words[0].literal_parts() {
            Some((_, content)) => content,
            None => words.iter().map(|word| word.text.as_str()).collect(),
        };
        Ok((name, words[0].span.to(self.last)))
    }

    fn rules(&mut self) -> Result<Vec<Rule>> {
        let mut rules = vec![self.rule()?];
        while !self.rest.is_empty() {
            rules.push(self.rule()?);
        }
        Ok(rules)
    }

    /// `[DISJOINING old] JOINING new AS PREFIX`, or `SUFFIX`, any number of times.
    fn joinings(&mut self) -> Result<Vec<Rule>> {
        const WANTED: &str = "a word";
        let mut rules = Vec::new();
        while !self.rest.is_empty() {
            let from = if self.eat("DISJOINING") { self.unspaced(WANTED)? } else { &[] }.to_vec();
            self.expect("JOINING")?;
            let to = self.unspaced(WANTED)?.to_vec();
            self.eat("AS");
            let extent = match self.eat("SUFFIX") {
                true => Extent::Suffix,
                false => self.expect("PREFIX").map(|()| Extent::Prefix)?,
            };
            rules.push(Rule { extent, from, to });
        }
        Ok(rules)
    }

    fn rule(&mut self) -> Result<Rule> {
        let extent = if self.eat("LEADING") {
            Extent::Leading
        } else if self.eat("TRAILING") {
            Extent::Trailing
        } else {
            Extent::Whole
        };
        let mut from = self.operand()?.to_vec();
        from.retain(|word| word.kind != WordKind::Separator);
        let is_one_word = matches!(from[..], [Word { kind: WordKind::Plain, .. }]);
        if from.is_empty() {
            let message = "the text to be replaced is empty";
            return Err(Box::new(Diagnostic::error(Code::BadCopy, self.last, message)));
        }
        self.expect("BY")?;
        // `LEADING ==:TAG:==` is several text words, and matches as it would without LEADING.
        let extent = if is_one_word { extent } else { Extent::Whole };
        Ok(Rule { extent, from, to: self.operand()?.to_vec() })
    }

    /// Pseudo-text, a literal, or an identifier with its qualifiers and subscripts.
    fn operand(&mut self) -> Result<&'a [Word]> {
        const WANTED: &str = "`==`, a word or a literal";
        let is_delimiter = |word: &Word| word.kind == WordKind::PseudoTextDelimiter;
        let start = self.rest;
        if let [first, rest @ ..] = start
            && is_delimiter(first)
            && let Some(length) = rest.iter().position(is_delimiter)
        {
            return Ok(&self.take(length + 2)[1..=length]);
        }
        let mut open_parentheses = 0;
        loop {
            let words = self.unspaced(WANTED)?;
            let count = |text| words.iter().filter(|word| word.is(text)).count() as isize;
            open_parentheses += count("(") - count(")");
            let goes_on = open_parentheses > 0 || self.rest.first().is_some_and(|w| w.is("("));
            if !(goes_on || self.eat("OF") || self.eat("IN")) {
                return Ok(&start[..start.len() - self.rest.len()]);
            }
        }
    }
}
