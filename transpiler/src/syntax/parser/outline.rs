//! The headers of the ENVIRONMENT and DATA divisions, and the entries under each.

use super::recovery::{stand_in, starts_data_entry};
use super::{Parser, ends_unit, starts_with};
use crate::diagnostics::Code;
use crate::dialect::Extension;
use crate::syntax::ast::{DataDivision, DataEntry, Program};
use crate::syntax::build;
use crate::syntax::grammar::Rule;
use crate::syntax::tokens::{self, Lost, Token, TokenKind};

/// What the latest header says that an entry is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// Only another header may follow.
    Between,
    /// Entries are passed over, after an error that covers them.
    Skipped,
    Options,
    SourceComputer,
    ObjectComputer,
    SpecialNames,
    Repository,
    FileControl,
    IoControl,
    File,
    WorkingStorage,
    Constant,
    LocalStorage,
    Linkage,
    Communication,
    Report,
    Screen,
}

/// Each header, with a rank that must not fall from one to the next.
const HEADERS: [(&[&str], u8, Place); 19] = [
    (&["OPTIONS"], 0, Place::Options),
    (&["ENVIRONMENT", "DIVISION"], 0, Place::Between),
    (&["CONFIGURATION", "SECTION"], 1, Place::Between),
    (&["SOURCE-COMPUTER"], 2, Place::SourceComputer),
    (&["OBJECT-COMPUTER"], 2, Place::ObjectComputer),
    (&["SPECIAL-NAMES"], 2, Place::SpecialNames),
    (&["REPOSITORY"], 2, Place::Repository),
    (&["INPUT-OUTPUT", "SECTION"], 3, Place::Between),
    (&["FILE-CONTROL"], 4, Place::FileControl),
    (&["I-O-CONTROL"], 5, Place::IoControl),
    (&["DATA", "DIVISION"], 6, Place::Between),
    (&["FILE", "SECTION"], 7, Place::File),
    (&["WORKING-STORAGE", "SECTION"], 8, Place::WorkingStorage),
    (&["CONSTANT", "SECTION"], 8, Place::Constant),
    (&["LOCAL-STORAGE", "SECTION"], 8, Place::LocalStorage),
    (&["LINKAGE", "SECTION"], 8, Place::Linkage),
    (&["COMMUNICATION", "SECTION"], 8, Place::Communication),
    (&["REPORT", "SECTION"], 8, Place::Report),
    (&["SCREEN", "SECTION"], 8, Place::Screen),
];
const DATA_DIVISION_RANK: u8 = 6;

/// The headers that others stand under, each with its own rank and the last of theirs.
const ENCLOSING: [(&str, u8, u8); 4] = [
    ("ENVIRONMENT DIVISION", 0, 5),
    ("CONFIGURATION SECTION", 1, 2),
    ("INPUT-OUTPUT SECTION", 3, 5),
    ("DATA DIVISION", DATA_DIVISION_RANK, u8::MAX),
];

pub(super) fn header_words() -> impl Iterator<Item = &'static [&'static str]> {
    HEADERS.iter().map(|(words, ..)| *words)
}

impl Parser<'_> {
    /// Reads up to the procedure or the end of the program.
    pub(super) fn outline(&mut self, program: &mut Program) {
        let (mut place, mut rank) = (Place::Between, 0);
        let mut seen = [false; ENCLOSING.len()];
        let mut stalled_at = None;
        let mut own = self.rest().windows(2).take_while(|pair| !pair[0].names_unit());
        self.has_procedure_header = own.any(|pair| starts_with(pair, &["PROCEDURE", "DIVISION"]));
        while !ends_unit(self.rest()) && !self.at(&["PROCEDURE", "DIVISION"]) {
            let start = self.position;
            self.fill_gap(place, &mut program.data);
            if let Some(&(words, new_rank, new_place)) =
                HEADERS.iter().find(|(words, ..)| starts_with(self.rest(), words))
            {
                self.position += words.len();
                let name = words.join(" ");
                if new_rank < rank {
                    self.error(
                        Code::Syntax,
                        self.span_from(start),
                        format!("{name} is out of order"),
                    );
                }
                self.check_enclosing_headers(start, new_rank, &mut seen);
                if new_place == Place::Constant {
                    let span = self.span_from(start);
                    self.diagnostics.extend(self.dialect.refusal(
                        Extension::ConstantSection,
                        span,
                        &name,
                    ));
                }
                self.expect_period();
                (place, rank) = (new_place, new_rank);
                if rank <= DATA_DIVISION_RANK {
                    program.comments.extend(self.take_comments());
                }
            } else if self.sql_declaration(program) {
                continue;
            } else if self.at_statements() && place != Place::Skipped {
                break;
            } else if !self.eat_period() {
                place = self.place_without_header(place).unwrap_or(place);
                place = self.entry_in(place, program);
                // One change of place may take no token. After a second, the places take turns.
                if self.position == start && stalled_at.replace(start) == Some(start) {
                    place = self.entry_in(Place::Skipped, program);
                }
            }
        }
        self.fill_gap(place, &mut program.data);
    }

    /// Reports the first header that should have come before the one at `start`, but is not `seen`.
    fn check_enclosing_headers(&mut self, start: usize, rank: u8, seen: &mut [bool]) {
        // A missing copybook may have held it.
        let mut is_excused = !self.dialect.is_strict || self.tokens[start].is_near_gap;
        for (&(name, own, last), seen) in ENCLOSING.iter().zip(seen) {
            let is_missing = (own..=last).contains(&rank) && !std::mem::replace(seen, true);
            if is_missing && rank != own && !std::mem::replace(&mut is_excused, true) {
                let message = format!("the {name} header is missing before this");
                self.error(Code::Syntax, self.span_from(start), message);
            }
        }
    }

    /// Whether a procedure starts here without its header, and no header comes later.
    fn at_statements(&self) -> bool {
        let is_verb =
            |token: &Token| token.kind == TokenKind::Keyword && tokens::is_verb(&token.text);
        let looks_so = match self.rest() {
            [name, period, next, ..] if name.is_label() && period.is_period() => is_verb(next),
            [name, section, period, ..] if name.is_label() && section.is("SECTION") => {
                period.is_period() && !self.rest().get(3).is_some_and(Token::is_integer)
            }
            rest => is_verb(&rest[0]),
        };
        looks_so && !self.has_procedure_header
    }

    /// Reports the header that the next entry needs, if it is missing, and returns its place.
    fn place_without_header(&mut self, place: Place) -> Option<Place> {
        let first = &self.rest()[0];
        let is_independent = place == Place::File && first.text == "77" && self.dialect.is_strict;
        let (header, needed) = if first.is("SELECT") {
            ("FILE-CONTROL", Place::FileControl)
        } else if first.is("FD") || first.is("SD") {
            ("FILE SECTION", Place::File)
        } else if starts_data_entry(self.rest()) && (place < Place::File || is_independent) {
            ("WORKING-STORAGE SECTION", Place::WorkingStorage)
        } else {
            return None;
        };
        if place == needed || place == Place::Skipped && needed == Place::WorkingStorage {
            return None;
        }
        if place != Place::Skipped && self.dialect.is_strict {
            self.error_at(first, format!("the {header} header is missing before this entry"));
        }
        Some(needed)
    }

    /// Keeps the place of the entries that a missing copybook would have brought.
    fn fill_gap(&mut self, place: Place, data: &mut DataDivision) {
        if let Some(previous) = self.tokens[..self.position].last()
            && (previous.is_period() || previous.sql.is_some())
            && previous.lost_after.iter().any(|lost| match lost {
                Lost::Unknown => true,
                Lost::Embedded(it) => it.words.first().is_some_and(|word| word == "INCLUDE"),
            })
            && place >= Place::File
            && place < Place::Report
            && let Some(entries) = entries_of(place, data)
        {
            entries.push(stand_in(std::slice::from_ref(previous), entries));
        }
    }

    /// Returns the place of the next entry.
    fn entry_in(&mut self, place: Place, program: &mut Program) -> Place {
        let environment = &mut program.environment;
        let first = &self.rest()[0];
        let is_unknown_header =
            self.rest().get(1).is_some_and(|next| next.is("DIVISION") || next.is("SECTION"));
        match place {
            Place::Skipped => {
                let skipped = self.take_entry();
                self.lose_words(skipped);
            }
            _ if place == Place::Between || is_unknown_header => {
                self.error_at(
                    first,
                    format!(
                        "expected a division, section or paragraph header, found {}",
                        first.describe()
                    ),
                );
                return Place::Skipped;
            }
            Place::Options => {
                program.default_rounding =
                    self.entry(Rule::options_paragraph, build::default_rounding).flatten();
            }
            Place::SourceComputer => {
                environment.debugging_mode |= self
                    .entry(Rule::source_computer, |node| Ok(node.says("DEBUGGING")))
                    == Some(true);
            }
            Place::ObjectComputer => drop(
                self.entry(Rule::object_computer, |node| build::object_computer(node, environment)),
            ),
            Place::SpecialNames => drop(self.entry(Rule::special_names, |node| {
                build::special_names(node, &mut environment.special_names)
            })),
            Place::Repository => {
                let specifiers = self.entry(Rule::repository, build::repository);
                environment.repository.extend(specifiers.unwrap_or_default());
            }
            Place::IoControl => {
                environment
                    .same_areas
                    .extend(self.entry(Rule::io_control, build::same_areas).unwrap_or_default());
            }
            Place::FileControl => {
                if let Some(mut select) = self.entry(Rule::select, build::select) {
                    select.comments = self.take_comments();
                    environment.files.push(select);
                }
            }
            Place::Screen => {
                if let Some(mut entry) = self.entry(Rule::screen_entry, build::screen_entry) {
                    entry.data.comments = self.take_comments();
                    program.data.screens.push(entry);
                }
            }
            _ => self.data_entry_in(place, &mut program.data),
        }
        place
    }

    fn data_entry_in(&mut self, place: Place, data: &mut DataDivision) {
        let first = &self.rest()[0];
        if place == Place::File && (first.is("FD") || first.is("SD")) {
            if let Some(mut file) = self.entry(Rule::file_description, build::file_description) {
                file.comments = self.take_comments();
                data.files.push(file);
            } else {
                self.check_orphans(Rule::data_entry);
            }
        } else if place == Place::Communication && first.is("CD") {
            if let Some(mut queue) =
                self.entry(Rule::communication_description, build::communication_description)
            {
                queue.comments = self.take_comments();
                data.communication.push(queue);
            } else {
                self.check_orphans(Rule::data_entry);
            }
        } else if place == Place::Report && first.is("RD") {
            if let Some(mut report) =
                self.entry(Rule::report_description, build::report_description)
            {
                report.comments = self.take_comments();
                data.reports.push(report);
            } else {
                self.check_orphans(Rule::report_entry);
            }
        } else {
            let rule = if place == Place::Report { Rule::report_entry } else { Rule::data_entry };
            let start = self.position;
            let Some(mut entry) = self.entry(rule, build::data_entry) else {
                if let Some(entries) = entries_of(place, data).filter(|_| place != Place::Report) {
                    entries.push(stand_in(&self.tokens[start..self.position], entries));
                }
                return;
            };
            entry.comments = self.take_comments();
            entry.is_constant = place == Place::Constant;
            if let Some(entries) = entries_of(place, data) {
                entries.extend(self.written_out(entry));
            } else {
                let needed = match place {
                    Place::File => "an FD or SD entry, or the WORKING-STORAGE SECTION header,",
                    Place::Report => "an RD entry",
                    _ => "a CD entry",
                };
                self.error_at(first, format!("{needed} must come before this"));
                // The name of the file may be lost with it.
                self.losses.any_data = true;
                self.check_orphans(rule);
            }
        }
    }

    /// Reports errors in the entries of a description that was lost, and drops them too.
    fn check_orphans(&mut self, rule: Rule) {
        while self.rest().first().is_some_and(|token| token.is_integer()) {
            let start = self.position;
            self.entry(rule, build::data_entry);
            self.lose_words(&self.tokens[start..self.position]);
        }
    }
}

fn entries_of(place: Place, data: &mut DataDivision) -> Option<&mut Vec<DataEntry>> {
    Some(match place {
        Place::File => &mut data.files.last_mut()?.records,
        Place::Communication => &mut data.communication.last_mut()?.records,
        Place::Report => &mut data.reports.last_mut()?.entries,
        Place::LocalStorage => &mut data.local_storage,
        Place::Linkage => &mut data.linkage,
        _ => &mut data.working_storage,
    })
}
