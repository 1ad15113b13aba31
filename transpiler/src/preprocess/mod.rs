//! COPY, REPLACE, directives and macros.

mod budget;
mod built_in;
mod context;
mod copybook;
mod directives;
mod macros;
mod reader;
mod replacing;
mod sql;
mod statement;
mod words;

pub use directives::split_options;
use std::path::{Path, PathBuf};

pub(crate) use words::{Word, WordKind, is_word_byte};

use crate::diagnostics::{Code, Diagnostic, ErrorCount};
use crate::dialect::{Dialect, Extension};
use crate::options::{Format, Options};
use crate::source::{self, Decoded, Encoding, FileId, Lines, SourceMap, Span};
use budget::{Budget, Cost};
use context::Context;
use copybook::Finder;
use macros::Macros;
use reader::Reader;
use replacing::Rule;
use statement::{Copy, Replace};
use words::Words;

const MAX_COPY_DEPTH: usize = 50;

pub(crate) struct Preprocessed {
    pub words: Vec<Word>,
    /// As the directives have left it.
    pub dialect: Dialect,
    /// Reserved words that directives have made names.
    pub unreserved: Vec<String>,
}

/// The words of a source file, with its COPY and REPLACE statements carried out. `None` past a
/// limit, which is reported.
pub(crate) fn preprocess(
    path: &Path,
    source: &Decoded,
    format: Format,
    options: &Options,
    sources: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Preprocessed> {
    let mut copier = Copier {
        options,
        sources,
        diagnostics,
        context: Context::new(options.debug_lines, options.dialect()),
        macros: Macros::default(),
        open_files: Vec::new(),
        finder: Finder::default(),
        budget: Budget::default(),
        errors: ErrorCount::default(),
        output: Vec::new(),
    };
    copier.context.directives.define_all(&options.definitions);
    copier.include(path, source, format);
    let Copier { output: mut words, mut budget, context, .. } = copier;
    if !budget.is_overrun() && words.iter().any(|word| word.is_verb("REPLACE")) {
        words = replace(words, &mut budget, diagnostics);
    }
    let text = (!budget.is_overrun()).then(|| {
        let directives = context.directives;
        directives.finish(diagnostics);
        Preprocessed { words, dialect: directives.dialect, unreserved: directives.unreserved }
    });
    diagnostics.extend(budget.into_error());
    text
}

struct Copier<'a> {
    options: &'a Options,
    sources: &'a mut SourceMap,
    diagnostics: &'a mut Vec<Diagnostic>,
    context: Context,
    macros: Macros,
    /// The source file and the copybooks being read, each as found and in canonical form.
    open_files: Vec<(PathBuf, PathBuf)>,
    finder: Finder,
    budget: Budget,
    errors: ErrorCount,
    output: Vec<Word>,
}

impl Copier<'_> {
    fn include(&mut self, path: &Path, source: &Decoded, format: Format) {
        let file = self.sources.add(path.to_owned(), source.text.clone());
        self.sources.set_encoding(file, source.encoding);
        match source.notice(file) {
            Some(error) if error.is_error() => return self.fail(error),
            warning => self.diagnostics.extend(warning),
        }
        self.open_files.push((path.to_owned(), canonical(path)));
        let mut reader = Reader::new(Words::new(Lines::new(source, file, format), source.encoding));
        let mut in_pseudo_text = false;
        if self.open_files.len() == 1 {
            self.pay_for(source, Span { file, start: 0, end: 0 });
        }
        while let Some(word) = self.next_word(&mut reader) {
            in_pseudo_text ^= word.kind == WordKind::PseudoTextDelimiter;
            if !in_pseudo_text && self.starts_sql_include(&word) {
                self.sql_include(&word, &mut reader).unwrap_or_else(|error| self.fail(*error));
                continue;
            } else if in_pseudo_text || !word.is_verb("COPY") {
                self.output.push(word);
                continue;
            }
            let mut comments = Vec::new();
            let mut rest = std::iter::from_fn(|| self.next_word(&mut reader));
            let body = statement::take_body(&word, &mut rest, &mut comments);
            self.output.append(&mut comments);
            if self.budget.is_overrun() {
                break;
            }
            let copy = body.and_then(|body| statement::parse_copy(word.span, &body));
            let format = reader.words.format();
            if let Err(error) = copy.and_then(|copy| self.copy(&copy, format, source.encoding)) {
                self.fail(*error);
            }
        }
        self.open_files.pop();
    }

    fn pay_for(&mut self, source: &Decoded, span: Span) -> bool {
        self.budget.spend(Cost::Bytes, source.size, span)
            && self.budget.spend(Cost::Lines, source.lines, span)
    }

    fn copy(&mut self, copy: &Copy, format: Format, encoding: Encoding) -> statement::Result<()> {
        let error = |code, message: String| Box::new(Diagnostic::error(code, copy.span, message));
        if self.open_files.len() > MAX_COPY_DEPTH {
            let message = format!("COPY statements nest more than {MAX_COPY_DEPTH} deep");
            self.budget.exceed(copy.span, message);
        }
        if let Some(span) = copy.joining {
            self.context.directives.require(Extension::Joining, span, "JOINING", self.diagnostics);
        }
        if !self.budget.spend(Cost::Copies, 1, copy.span) {
            return Ok(());
        }

        let readers = self.open_files.iter().map(|(path, _)| path.as_path());
        let folders = copybook::search_path(self.options, readers);
        let is_open = |path: &Path| {
            let path = canonical(path);
            self.open_files.iter().any(|(_, open)| open.as_os_str() == path.as_os_str())
        };
        let (path, source) = match self.finder.find(copy, &folders, is_open) {
            Some(path) if is_open(&path) => {
                return Err(error(
                    Code::BadCopy,
                    format!("copybook `{}` copies itself", copy.name),
                ));
            }
            Some(path) => {
                let source = self.options.read_source(&path, encoding).map_err(|cause| {
                    error(Code::BadCopy, format!("cannot read `{}`: {cause}", path.display()))
                })?;
                (path, source)
            }
            None if let Some((path, text)) = built_in::find(copy) => {
                (path, source::decode(text.as_bytes(), None, Encoding::Utf8))
            }
            None => {
                let missing =
                    error(Code::MissingCopybook, format!("copybook `{}` was not found", copy.name));
                return Err(Box::new(missing.with_hint("name the folder that holds it with `-I`")));
            }
        };
        if !self.pay_for(&source, copy.span) {
            return Ok(());
        }
        let detected = match self.options.format {
            Some(_) => None,
            None => source::detect_format(&source.text, source.encoding),
        };
        let format = match (format, detected) {
            (Format::Variable, Some(Format::Fixed)) | (_, None) => format,
            (_, Some(detected)) => detected,
        };

        let start = self.output.len();
        let copybook = FileId(self.sources.ids().count() as u32);
        self.include(&path, &source, format);
        self.sources.set_copied_at(copybook, copy.span);
        if !copy.rules.is_empty() {
            let mut copied = self.output.split_off(start);
            replacing::join(&copy.rules, &mut copied, &mut self.budget);
            replacing::apply(&copy.rules, copied, &mut self.output, &mut self.budget);
        }
        if self.context.directives.dialect.has(Extension::Cobol74) {
            drop_second_name(&mut self.output, start);
        }
        Ok(())
    }

    fn fail(&mut self, error: Diagnostic) {
        self.output.push(Word::gap(error.span));
        self.diagnostics.push(error);
    }
}

/// In `01 NEW COPY BOOK.` the record of the copybook, which begins at `start`, takes the name NEW.
fn drop_second_name(words: &mut Vec<Word>, start: usize) {
    let is_code = |&at: &usize| words[at].kind != WordKind::Comment;
    let before: Vec<_> = (0..start).rev().filter(is_code).take(3).collect();
    let copied: Vec<_> = (start..words.len()).filter(is_code).take(2).collect();
    if let ([name, level, period], [copied_level, copied_name]) = (&before[..], &copied[..])
        && words[*period].kind == WordKind::Period
        && matches!(words[*level].text.as_str(), "01" | "1" | "77")
        && words[*level].text == words[*copied_level].text
        && words[*name].kind == WordKind::Plain
    {
        words.remove(*copied_name);
        words.remove(*copied_level);
    }
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Carries out the REPLACE statements, each of which governs the text up to the next.
fn replace(words: Vec<Word>, budget: &mut Budget, diagnostics: &mut Vec<Diagnostic>) -> Vec<Word> {
    let mut output = Vec::with_capacity(words.len());
    let mut words = words.into_iter().map(|word| Word { is_replacement: false, ..word }).peekable();
    // The latest statement's rules come first; `sizes` says how many each statement gave.
    let mut rules: Vec<Rule> = Vec::new();
    let mut sizes: Vec<usize> = Vec::new();
    loop {
        let governed =
            std::iter::from_fn(|| words.next_if(|word| !word.is_verb("REPLACE"))).collect();
        replacing::apply(&rules, governed, &mut output, budget);
        let Some(verb) = words.next() else { return output };
        // ALSO and LAST OFF move every rule.
        if !budget.spend(Cost::Comparisons, rules.len(), verb.span) {
            return output;
        }
        let body = statement::take_body(&verb, &mut words, &mut output);
        match body.and_then(|body| statement::parse_replace(verb.span, &body)) {
            Ok(Replace::LastOff) => drop(rules.drain(..sizes.pop().unwrap_or(0))),
            Ok(Replace::Also(new)) => {
                sizes.push(new.len());
                rules.splice(..0, new);
            }
            Ok(Replace::Only(new)) => (sizes, rules) = (vec![new.len()], new),
            Err(error) => {
                output.push(Word::gap(error.span));
                diagnostics.push(*error);
            }
        }
    }
}
