//! The grammar and its tree.
//!
//! `tokens` classifies the words, `parser` cuts them into entries and statements, `grammar`
//! parses each of those, and `build` makes the [`ast`] of the result.

pub mod ast;
mod build;
mod grammar;
mod parser;
mod sql;
mod tokens;

use std::collections::HashSet;
use std::path::Path;
use std::{io, panic, thread};

use crate::diagnostics::{Code, Diagnostic, ErrorCount, put_in_order, stop_flood};
use crate::options::{Format, Options};
use crate::preprocess::{Preprocessed, preprocess};
use crate::source::{self, Decoded, Encoding, SourceMap};

const STACK_BYTES: usize = 64 << 20;

/// Reads a source file and its copybooks. What cannot be parsed is reported and left out.
pub fn parse_file(
    path: &Path,
    options: &Options,
    sources: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> io::Result<ast::SourceFile> {
    let source = options.read_source(path, Encoding::Utf8)?;
    // The nesting limits are set for this stack, whatever the caller's is.
    let reading = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        let reader = builder.spawn_scoped(scope, || read(path, &source, options, sources))?;
        io::Result::Ok(reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })?;
    *sources = reading.sources;
    diagnostics.extend(reading.diagnostics);
    Ok(reading.file)
}

fn read(path: &Path, source: &Decoded, options: &Options, sources: &SourceMap) -> Reading {
    let read_as = |format| {
        let (mut sources, mut diagnostics) = (sources.clone(), Vec::new());
        let text = preprocess(path, source, format, options, &mut sources, &mut diagnostics);
        let file = text.map(|text| parse_words(text, &mut diagnostics));
        let file = file.filter(|_| !stop_flood(&mut diagnostics)).unwrap_or_default();
        Reading { file, sources, diagnostics }
    };

    let detected = || source::detect_format(&source.text, source.encoding);
    let format = options.format.or_else(detected).unwrap_or(Format::Fixed);
    let mut reading = read_as(format);
    // Only by trying can a card's tag be told from program text that runs past column 72.
    if options.format.is_none() && format == Format::Fixed && reading.may_be_cut_at_margin() {
        let wide = read_as(Format::Variable);
        if wide.errors() < reading.errors() {
            reading = wide;
        }
    }
    put_in_order(&mut reading.diagnostics, &reading.sources);
    reading
}

fn parse_words(text: Preprocessed, diagnostics: &mut Vec<Diagnostic>) -> ast::SourceFile {
    let dialect = text.dialect.clone();
    let (tokens, comments, exceptions) = tokens::scan(text, diagnostics);
    if ErrorCount::default().is_flooded(diagnostics) {
        return ast::SourceFile::default();
    }
    ast::SourceFile { exceptions, ..parser::parse(&tokens, comments, &dialect, diagnostics) }
}

struct Reading {
    file: ast::SourceFile,
    sources: SourceMap,
    diagnostics: Vec<Diagnostic>,
}

impl Reading {
    fn may_be_cut_at_margin(&self) -> bool {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let errors = errors.filter(|error| error.code != Code::Limit);
        let files: HashSet<_> = errors.map(|error| error.span.file).collect();
        files.into_iter().any(|file| source::has_text_past_margin(self.sources.text(file)))
    }

    fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }
}
