//! Text words: the units that COPY and REPLACE match.
//!
//! They are cut finer than the words of the language, so that `:TAG:-X` and `X(:N:)` can be
//! replaced in part. Words with no space between them are joined again afterwards.

use super::context::{Context, Prose, ends_remarks};
use super::directives;
use crate::diagnostics::{Code, Diagnostic};
use crate::options::Format;
use crate::source::{Encoding, Line, Lines, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// Letters, digits and hyphens, or a single other character.
    Plain,
    /// `text` is as written, with its prefix and quotes.
    Literal(Encoding),
    Period,
    /// A comma or semicolon before a space.
    Separator,
    PseudoTextDelimiter,
    Comment,
    /// A whole line that speaks to the compiler. None is left after this stage.
    Directive,
    /// Stands for text that was lost to an error already reported.
    Gap,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub kind: WordKind,
    pub text: String,
    pub span: Span,
    pub follows_space: bool,
    pub starts_line: bool,
    /// A REPLACING phrase put it here, so that of an outer COPY leaves it alone.
    pub is_replacement: bool,
    /// It is in an EXEC SQL block, where COBOL's words mean nothing.
    pub is_sql: bool,
}

impl Word {
    pub(super) fn new(kind: WordKind, text: String, span: Span) -> Self {
        Self {
            kind,
            text,
            span,
            follows_space: true,
            starts_line: false,
            is_replacement: false,
            is_sql: false,
        }
    }

    pub(super) fn gap(span: Span) -> Self {
        Self::new(WordKind::Gap, String::new(), span)
    }

    pub fn is(&self, keyword: &str) -> bool {
        self.kind == WordKind::Plain && self.text.eq_ignore_ascii_case(keyword)
    }

    /// Whether it starts a COPY or a REPLACE statement. SQL has a REPLACE of its own.
    pub(super) fn is_verb(&self, verb: &str) -> bool {
        !self.is_sql && self.is(verb)
    }

    /// The prefix of a literal, and its content with doubled quotes made single.
    pub fn literal_parts(&self) -> Option<(&str, String)> {
        let WordKind::Literal(_) = self.kind else { return None };
        let (prefix, quoted) = self.text.split_at(self.text.find(['"', '\''])?);
        let quote = &quoted[..1];
        Some((prefix, quoted.get(1..quoted.len() - 1)?.replace(&quote.repeat(2), quote)))
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..)
}

pub struct Words<'t> {
    lines: Lines<'t>,
    encoding: Encoding,
    line: Line,
    comments: std::vec::IntoIter<String>,
    position: usize,
    prose: Option<Prose>,
}

impl<'t> Words<'t> {
    pub fn new(lines: Lines<'t>, encoding: Encoding) -> Self {
        let comments = Vec::new().into_iter();
        Self { lines, encoding, line: Line::default(), comments, position: 0, prose: None }
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn format(&self) -> Format {
        self.lines.format
    }

    pub fn next(
        &mut self,
        context: &mut Context,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Word> {
        let (start, follows_space) = loop {
            if let Some(text) = self.comments.next() {
                return Some(Word::new(WordKind::Comment, text, Span::default()));
            }
            let rest = &self.line.text.as_bytes()[self.position..];
            if let Some(spaces) = rest.iter().position(|byte| !byte.is_ascii_whitespace()) {
                break (self.position + spaces, spaces > 0 || self.position == 0);
            }
            self.next_line(context, diagnostics)?;
        };
        let text = &self.line.text;
        if let Some((comment, length)) = context.sql.comment(&text[start..]) {
            let span = self.line.span(start, start + length);
            let word = Word::new(WordKind::Comment, comment.to_owned(), span);
            let starts_line = std::mem::replace(&mut self.position, start + length) == 0;
            return Some(Word { starts_line, ..word });
        }
        let is_marked = self.prose.is_none() || text.starts_with('$') || text.starts_with(">>");
        if self.position == 0 && is_marked && context.is_directive(text) {
            return Some(self.directive(context, diagnostics));
        }
        let (kind, mut end) = cut(text, start, self.encoding);
        if kind == WordKind::Plain {
            end = context.sql.end_of_word(text, start, end);
        }
        let mut word = Word::new(kind, text[start..end].to_owned(), self.line.span(start, end));
        word.follows_space = follows_space;
        word.starts_line = self.position == 0;
        self.position = end;

        self.prose = self.prose.or_else(|| context.prose(&word, &text[end..]));
        if let Some(prose) = self.prose {
            let period = text[start..].find(". ").map(|at| start + at + 1);
            let period = period.or(text.ends_with('.').then_some(text.len()));
            let end = period.filter(|_| prose == Prose::Sentence);
            self.position = end.unwrap_or(text.len());
            self.prose = self.prose.filter(|_| end.is_none());
            let comment = text[start..self.position].trim_end().to_owned();
            return Some(Word::new(WordKind::Comment, comment, word.span));
        }
        if kind == WordKind::Gap {
            diagnostics.push(unclosed_literal(word.span));
        }
        let has_areas = self.lines.format != Format::Free;
        word.is_sql = context.sql.see(&word);
        if !word.is_sql {
            context.see(&word, word.starts_line && has_areas && !self.line.is_indented);
        }
        Some(word)
    }

    /// Goes to the next line that no condition leaves out.
    fn next_line(&mut self, context: &Context, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
        let is_skipping = context.directives.is_skipping();
        loop {
            let mut ignored = Vec::new();
            let reported = if is_skipping { &mut ignored } else { &mut *diagnostics };
            self.line = self.lines.next(context.debugging, reported)?;
            if !is_skipping || directives::is_command(&self.line.text) {
                break;
            }
        }
        let comments = std::mem::take(&mut self.line.comments);
        self.comments = if is_skipping { Vec::new() } else { comments }.into_iter();
        self.position = 0;
        self.prose = self.prose.filter(|prose| match prose {
            Prose::Sentence => true,
            Prose::Remarks if self.lines.format != Format::Free => {
                self.line.is_indented || !ends_remarks(&self.line.text)
            }
            Prose::Remarks | Prose::Paragraph => self.line.is_indented,
        });
        Some(())
    }

    /// The whole line, with those that continue it: one that ends in `&` goes on after the next `$`.
    fn directive(&mut self, context: &Context, diagnostics: &mut Vec<Diagnostic>) -> Word {
        let span = self.line.span(0, self.line.text.len());
        let mut text = self.line.text.clone();
        self.position = text.len();
        while text.starts_with('$')
            && text.ends_with('&')
            && let Some(more) = self.whole_line(context, diagnostics)
        {
            text.pop();
            text += more.strip_prefix('$').unwrap_or(&more);
        }
        Word::new(WordKind::Directive, text, span)
    }

    /// The text of the next line, which is then used up.
    pub fn whole_line(
        &mut self,
        context: &Context,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        self.line = self.lines.next(context.debugging, diagnostics)?;
        self.position = self.line.text.len();
        Some(self.line.text.clone())
    }
}

pub fn unclosed_literal(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::BadSource,
        span,
        "the literal is unterminated: its closing quote is missing",
    )
}

/// The words of `text`, which stands where `origin` does.
pub fn split(text: &str, origin: &Word, encoding: Encoding) -> Vec<Word> {
    let (mut words, mut position) = (Vec::new(), 0);
    while let Some(spaces) = text[position..].bytes().position(|byte| !byte.is_ascii_whitespace()) {
        let start = position + spaces;
        let (kind, end) = cut(text, start, encoding);
        let word = Word::new(kind, text[start..end].to_owned(), origin.span);
        words.push(Word { follows_space: spaces > 0, ..word });
        position = end;
    }
    words
}

/// The kind and the end of the word at `start`.
fn cut(text: &str, start: usize, encoding: Encoding) -> (WordKind, usize) {
    let bytes = text.as_bytes();
    let at = |index: usize| bytes.get(index).copied().unwrap_or(b' ');
    let ends_word = at(start + 1).is_ascii_whitespace() || bytes[start + 1..].starts_with(b"==");
    match bytes[start] {
        b'"' | b'\'' => return cut_literal(bytes, start, encoding),
        b'=' if at(start + 1) == b'=' => return (WordKind::PseudoTextDelimiter, start + 2),
        b'.' if ends_word => return (WordKind::Period, start + 1),
        b',' | b';' if ends_word => return (WordKind::Separator, start + 1),
        b'+' | b'.' if at(start + 1).is_ascii_digit() => {}
        byte if is_word_byte(byte) => {}
        _ => return (WordKind::Plain, start + 1),
    }
    let mut end = start + 1;
    while is_word_byte(at(end))
        || matches!(at(end), b'.' | b',')
            && at(end - 1).is_ascii_digit()
            && at(end + 1).is_ascii_digit()
    {
        end += 1;
    }
    let is_prefix = |prefix: &&str| prefix.as_bytes().eq_ignore_ascii_case(&bytes[start..end]);
    if matches!(at(end), b'"' | b'\'')
        && ["X", "Z", "H", "N", "NC", "NX", "B", "BX", "L"].iter().any(is_prefix)
    {
        return cut_literal(bytes, end, encoding);
    }
    (WordKind::Plain, end)
}

fn cut_literal(bytes: &[u8], opening: usize, encoding: Encoding) -> (WordKind, usize) {
    let quote = bytes[opening];
    let mut end = opening + 1;
    while let Some(length) = bytes[end..].iter().position(|&byte| byte == quote) {
        end += length + 1;
        if bytes.get(end) != Some(&quote) {
            return (WordKind::Literal(encoding), end);
        }
        end += 1;
    }
    (WordKind::Gap, bytes.len())
}
