//! The sections, paragraphs and sentences of the PROCEDURE DIVISION.

use super::{Parser, ends_unit};
use crate::diagnostics::Code;
use crate::source::Span;
use crate::syntax::ast::{Paragraph, Program, Section, Sentence, Statement, StatementKind};
use crate::syntax::build;
use crate::syntax::grammar::Rule;

impl Parser<'_> {
    pub(super) fn procedure_division(&mut self, program: &mut Program) {
        let span = self.rest()[0].span;
        let header = if self.at(&["PROCEDURE", "DIVISION"]) {
            self.entry(Rule::procedure_header, build::procedure_header)
        } else {
            let message = "the PROCEDURE DIVISION header is missing before this".to_owned();
            self.error_at(&self.rest()[0], message);
            None
        };
        let mut procedure = header.unwrap_or_default();
        procedure.span = span.to(procedure.span);
        // What stands before the header closes the data, or introduces the program's work.
        let mut comments = self.take_comments();
        let sections = &mut procedure.sections;
        let chaining = sections.pop();
        if self.eat(&["DECLARATIVES"]) {
            let start = self.position - 1;
            self.expect_period();
            self.sections(sections, true, &mut comments);
            if self.eat(&["END", "DECLARATIVES"]) {
                self.expect_period();
            } else {
                self.error_at(&self.tokens[start], "END DECLARATIVES is missing".to_owned());
            }
        }
        sections.extend(chaining);
        loop {
            let mut rest = Vec::new();
            self.sections(&mut rest, false, &mut comments);
            sections.append(&mut rest);
            if !self.eat(&["END", "DECLARATIVES"]) {
                break;
            }
            self.error(
                Code::Syntax,
                self.span_from(self.position - 2),
                "END DECLARATIVES has no DECLARATIVES".to_owned(),
            );
        }
        program.comments.append(&mut comments);
        program.procedure = Some(procedure);
    }

    /// `leading` are comments for the first section or paragraph.
    fn sections(
        &mut self,
        sections: &mut Vec<Section>,
        is_declarative: bool,
        leading: &mut Vec<String>,
    ) {
        while !ends_unit(self.rest()) {
            if self.eat_period() {
                continue;
            }
            let mut section = Section { is_declarative, ..Section::default() };
            if self.at_section_header() {
                let header = self.entry(Rule::section_header, build::section_header);
                (section.name, section.segment) = header.unwrap_or_default();
                if self.at(&["USE"]) {
                    section.use_statement = self.entry(Rule::use_statement, build::use_statement);
                }
                section.comments = std::mem::take(leading);
                section.comments.extend(self.take_comments());
            }
            if let Some(statement) = section.use_statement.take_if(|_| !is_declarative) {
                self.error(
                    Code::Syntax,
                    statement.span,
                    "USE is allowed only in DECLARATIVES".to_owned(),
                );
            }
            while !ends_unit(self.rest()) && !self.at_section_header() {
                if !self.eat_period() {
                    section.paragraphs.push(self.paragraph(std::mem::take(leading)));
                }
            }
            sections.push(section);
        }
    }

    fn paragraph(&mut self, comments: Vec<String>) -> Paragraph {
        let mut paragraph = Paragraph { comments, ..Paragraph::default() };
        self.cut_short.clear();
        if self.at_paragraph_header() {
            paragraph.name = Some(self.take(1)[0].name());
            self.expect_period();
            paragraph.comments.extend(self.take_comments());
        }
        while !ends_unit(self.rest()) && !self.at_section_header() && !self.at_paragraph_header() {
            if !self.eat_period() {
                paragraph.sentences.push(self.sentence());
            }
        }
        paragraph
    }

    fn sentence(&mut self) -> Sentence {
        let errors = self.diagnostics.len();
        self.start_sentence();
        // A precompiler leaves nothing of a declaration, so it needs no period before a header.
        if self.rest()[0].sql.as_ref().is_some_and(|sql| sql.kind.is_declaration()) {
            let mut statements = Vec::new();
            self.statement(&mut statements);
            return Sentence { statements };
        }
        let statements = self.block();
        if !self.eat_period() && self.diagnostics.len() == errors {
            self.expect_period();
        }
        Sentence { statements }
    }

    pub(super) fn at_section_header(&self) -> bool {
        matches!(self.rest(), [name, section, ..] if name.is_label() && section.is("SECTION"))
    }

    fn at_paragraph_header(&self) -> bool {
        // Under COBOL-85, GOBACK is a plain word; taking it for a header would drop it in silence.
        matches!(self.rest(), [name, period, ..] if name.is_label() && period.is_period() && !name.is_word("GOBACK"))
            || self.at_unclosed_paragraph_header()
    }
}

/// Keeps comments that nothing in the program follows.
pub fn keep_at_end(program: &mut Program, mut comments: Vec<String>, span: Span) {
    if comments.is_empty() {
        return;
    }
    let section = program.procedure.as_mut().and_then(|procedure| procedure.sections.last_mut());
    let sentence = section.and_then(|section| section.paragraphs.last_mut()?.sentences.last_mut());
    match sentence {
        Some(sentence) => {
            let span = sentence.statements.last().map_or(span, |last| last.span);
            sentence.statements.push(Statement { kind: StatementKind::Comment(comments), span });
        }
        None => program.comments.append(&mut comments),
    }
}
