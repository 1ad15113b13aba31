//! The text of a statement, laid out as in the source, with markers for its host variables.

use std::collections::HashSet;

use crate::diagnostics::Code;
use crate::semantics::checker::{Checked, Checker};
use crate::semantics::model::{Host, Value};
use crate::source::Span;
use crate::syntax::ast::SqlWord;

/// In each direction. Each is a call in one chain, which compilers recurse over.
const MOST_VALUES: usize = 1000;
const TAB_STOP: usize = 8;
/// Past this, neither an indent nor a gap is kept.
const WIDEST: usize = 100;

#[derive(Default)]
pub(super) struct Text {
    pub written: String,
    pub inputs: Vec<Host<Value>>,
    /// The marker of each input.
    markers: Vec<String>,
}

impl Text {
    pub fn push(&mut self, text: &str) {
        self.written += text;
    }

    /// The same input always has the same marker.
    fn push_marker(&mut self, cobol_name: &str, input: Host<Value>) {
        let at = self.inputs.iter().position(|it| *it == input).unwrap_or_else(|| {
            let stem = marker_stem(cobol_name);
            let numbered = (2..).map(|number| format!("{stem}_{number}"));
            let mut names = std::iter::once(stem.clone()).chain(numbered);
            let taken: HashSet<_> = self.markers.iter().collect();
            let name = names.find(|name| !taken.contains(name));
            self.markers.extend(name);
            self.inputs.push(input);
            self.inputs.len() - 1
        });
        self.written.extend([":", &self.markers[at]]);
    }
}

fn marker_stem(cobol_name: &str) -> String {
    let letters = cobol_name.to_lowercase();
    let stem: String =
        letters.chars().map(|it| if it.is_alphanumeric() { it } else { '_' }).collect();
    if stem.starts_with(char::is_alphabetic) { stem } else { format!("v{stem}") }
}

/// Whether the word is an element of a list, where a group stands for its fields.
fn is_listed(words: &[SqlWord], at: usize) -> bool {
    let is_any = |word: &SqlWord, texts: &[&str]| texts.iter().any(|text| word.is(text));
    let is_executed = words[0].is("EXECUTE") && words[..at].last().is_some_and(|it| it.is("USING"));
    (is_executed || words[..at].last().is_some_and(|before| is_any(before, &["(", ","])))
        && words.get(at + 1).is_none_or(|after| is_any(after, &[")", ","]))
}

impl Checker<'_> {
    /// Returns the place of each line.
    pub(super) fn write_sql(&mut self, words: &[SqlWord], text: &mut Text) -> Checked<Vec<Span>> {
        let starts = words.iter().skip(1).filter_map(|word| word.line_start);
        let lines: Vec<_> = words.iter().take(1).map(|first| first.span).chain(starts).collect();
        let margin = lines.iter().map(|&line| self.indent_of(line)).min().unwrap_or(0);
        self.each(words.iter().enumerate(), |checker, (at, word)| {
            match (words[..at].last(), word.line_start) {
                (Some(_), Some(line)) => {
                    text.push(&format!("\n{:1$}", "", checker.indent_of(line) - margin));
                }
                (Some(before), None) if word.follows_space => {
                    text.push(checker.spaces_between(before.span, word.span));
                }
                _ => {}
            }
            text.push(&word.text);
            let Some(host) = &word.host else { return Ok(()) };
            let inputs = checker.sql_inputs(host, is_listed(words, at))?;
            checker.write_markers(inputs, text, lines[0])
        })?;
        Ok(lines)
    }

    pub(super) fn check_value_count(&mut self, count: usize, span: Span) -> Checked<()> {
        if count <= MOST_VALUES {
            return Ok(());
        }
        let message = format!("the statement has more than {MOST_VALUES} host variables");
        Err(self.error(Code::Limit, span, message))
    }

    pub(super) fn write_markers(
        &mut self,
        inputs: Vec<Host<Value>>,
        text: &mut Text,
        statement: Span,
    ) -> Checked<()> {
        for (at, input) in inputs.into_iter().enumerate() {
            self.check_value_count(text.inputs.len() + 1, statement)?;
            let item = input.data.as_place().map(|place| &self.unit[place.item]);
            let group = item.filter(|_| input.length.is_some()).and_then(|it| it.parent);
            let named = group.map(|group| &self.unit[group]).or(item);
            let literal = if self.unit.is_numeric(&input.data) { "number" } else { "text" };
            if at > 0 {
                let is_full =
                    text.written.rsplit('\n').next().is_some_and(|it| it.len() > WIDEST - 20);
                text.push(if is_full { ",\n    " } else { ", " });
            }
            text.push_marker(named.map_or(literal, |it| it.display_name()), input);
        }
        Ok(())
    }

    fn indent_of(&self, word: Span) -> usize {
        let before = self.sources.text(word.file).get(..word.start as usize).unwrap_or_default();
        let line: Vec<_> = before.chars().rev().take(WIDEST).take_while(|&it| it != '\n').collect();
        let advance = |column: usize, &character| match character {
            '\t' => (column + 1).next_multiple_of(TAB_STOP),
            _ => column + 1,
        };
        line.iter().rev().fold(0, advance)
    }

    fn spaces_between(&self, before: Span, word: Span) -> &str {
        let gap = self.sources.text(word.file).get(before.end as usize..word.start as usize);
        let is_spaces =
            |gap: &&str| (1..WIDEST).contains(&gap.len()) && gap.bytes().all(|it| it == b' ');
        gap.filter(|_| before.file == word.file).filter(is_spaces).unwrap_or(" ")
    }
}
