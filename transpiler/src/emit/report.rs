//! The migration report: what was translated, and what a person should look at.

use std::fmt::Write;

use cobol_rt::database_url::redact;

use super::crates::package_name;
use super::methods::Methods;
use super::program::is_unused;
use super::records::Named;
use crate::diagnostics::Diagnostic;
use crate::flow::Cause;
use crate::options::Options;
use crate::semantics::control::{Heading, ParagraphId};
use crate::semantics::model::{AreaId, Callee, File, Organization, ProgramId, Section, Value};
use crate::source::Span;

/// The rows that one unit adds to each table.
#[derive(Default)]
pub struct Findings {
    programs: Vec<Vec<String>>,
    files: Vec<Vec<String>>,
    calls: Vec<Vec<String>>,
    reviews: Vec<Vec<String>>,
    dead: Vec<Vec<String>>,
    runs_on: bool,
}

impl Findings {
    pub fn new(named: Named) -> Self {
        let (unit, mut findings) = (named.unit, Self::default());
        findings.runs_on = unit.ibm.is_some_and(|options| !options.checks_ranges);
        let place = |span| escaped(&named.location(span));
        for program in &unit.programs {
            let paragraphs =
                program.procedure.paragraphs.iter().filter(|it| it.heading != Heading::Anonymous);
            let package = package_name(&named.names.crate_name);
            findings.programs.push(vec![
                escaped(&program.name),
                place(program.span),
                package,
                paragraphs.count().to_string(),
            ]);
            for call in program.calls() {
                let (name, note) = match &call.callee {
                    Callee::Computed(_) => (
                        "(a data item)",
                        "Looked up at run time among this project's programs and those registered from Rust.",
                    ),
                    Callee::Named(name)
                        if named.catalog.links.resolve(named.index, &call.callee).is_none() =>
                    {
                        (
                            name.as_str(),
                            "No source. The CALL fails until a Rust function is registered under this name.",
                        )
                    }
                    Callee::Named(_) | Callee::Nested(_) => continue,
                };
                findings.calls.push(vec![escaped(name), place(call.span), note.to_owned()]);
            }
        }
        for file in &unit.files {
            let program = escaped(&unit[file.program].name);
            findings.files.push(vec![
                escaped(&file.name),
                program,
                organization(file).to_owned(),
                assignment(named, file),
                sizes(file),
            ]);
        }
        for area in unit.area_ids().filter(|&area| unit[area].section != Section::ReturnCode) {
            findings.note_area(named, area);
        }
        let input = &named.catalog.inputs[named.index];
        for Diagnostic { span, message, .. } in input.warnings {
            findings.reviews.push(vec![place(*span), escaped(message)]);
        }
        findings
    }

    fn note_area(&mut self, named: Named, area: AreaId) {
        let (unit, record) = (named.unit, &named.unit[named.unit.base(area)]);
        let (place, name) = (escaped(&named.location(record.span)), escaped(record.display_name()));
        if is_unused(unit, area) {
            self.dead.push(vec![place, name, "Unused data".to_owned()]);
        } else if named.catalog.links.is_shared(named.index, area) {
            let reason = match &unit[area] {
                area if area.is_based => "it is reached through a pointer",
                _ if named.catalog.links.is_addressed(named.index, area) => "its address is taken",
                area if area.external.is_some() => "it is EXTERNAL",
                area if area.section == Section::Linkage => {
                    "a caller can pass storage that is also reached another way"
                }
                area if area.is_global => "it is GLOBAL",
                area if unit[area.program].is_reentrant => {
                    "its program can be entered while it is running"
                }
                _ => "a nested program uses it, or one CALL passes overlapping parts of it",
            };
            self.reviews.push(vec![place, format!("The run unit holds {name}, since {reason}.")]);
        }
    }

    pub fn note_flow(&mut self, named: Named, program: ProgramId, methods: &Methods) {
        let heading = |id: &ParagraphId| -> Option<(Span, String)> {
            let paragraph = &named.unit[program].procedure.paragraphs[id.0];
            match &paragraph.heading {
                Heading::Section { name, .. } | Heading::Paragraph { name } => {
                    Some((paragraph.span, escaped(name)))
                }
                Heading::Anonymous => None,
            }
        };
        for (span, name) in methods.unreachable.iter().filter_map(heading) {
            self.dead.push(vec![
                escaped(&named.location(span)),
                name,
                "Unreachable paragraph".to_owned(),
            ]);
        }
        for (cause, paragraphs) in &methods.state_machines {
            let (spans, names): (Vec<_>, Vec<_>) = paragraphs.iter().filter_map(heading).unzip();
            let span = spans.first().copied().unwrap_or(named.unit[program].span);
            let reason = format!(
                "A state machine runs {}, because of {}.",
                names.join(", "),
                describe(cause)
            );
            self.reviews.push(vec![escaped(&named.location(span)), reason]);
        }
    }
}

pub fn write(findings: &[Findings], options: &Options) -> String {
    let mut report = String::from("# Migration report\n");
    let mut table = |title: &str, header: &[&str], rows: fn(&Findings) -> &Vec<Vec<String>>| {
        let _ = write!(report, "\n## {title}\n\n");
        if findings.iter().all(|unit| rows(unit).is_empty()) {
            return report.push_str("None.\n");
        }
        let _ = writeln!(report, "| {} |\n|{}", header.join(" | "), " --- |".repeat(header.len()));
        for row in findings.iter().flat_map(rows) {
            let _ = writeln!(report, "| {} |", row.join(" | "));
        }
    };
    table("Programs", &["Program", "Source", "Crate", "Paragraphs and sections"], |it| {
        &it.programs
    });
    table("Files", &["File", "Program", "Organization", "Assigned to", "Record bytes"], |it| {
        &it.files
    });
    table("External calls", &["Program", "Called at", "Note"], |it| &it.calls);
    table("Places to review", &["Place", "Reason"], |it| &it.reviews);
    table("Dead code and data", &["Place", "Name", "Kind"], |it| &it.dead);
    let dialect = options.dialect();
    let (results, numbers) =
        (dialect.results, if dialect.ibm.is_some() { IBM_NUMBERS } else { GNU_NUMBERS });
    let limit = match findings.iter().any(|it| it.runs_on) {
        true => "item, or under NOSSRANGE outside its level-01 record,",
        false => "item",
    };
    let _ = write!(
        report,
        "\n## Dialect assumptions\n\n\
        - {results}\n\
        {numbers}\
        - A subscript or reference modifier outside its {limit} ends the program.\n\
        - A file's name can be overridden by `DD_name`, `dd_name` or `name` in the environment.\n"
    );
    report
}

const GNU_NUMBERS: &str = "\
    - Text is ASCII, and a negative sign in a DISPLAY number is `p` to `y`.\n\
    - COMP items are big-endian, take 1, 2, 4 or 8 bytes, and are cut to their PICTURE.\n\
    - Intermediate results are exact, and a quotient keeps 38 more digits than its dividend.\n";

const IBM_NUMBERS: &str = "\
    - The sign in a DISPLAY number is `{` and `A` to `I`, or `}` and `J` to `R`.\n\
    - Binary items are big-endian, and take 2, 4 or 8 bytes.\n\
    - Intermediate results keep the places that IBM's rules give them. Each `cut` marks a loss.\n\
    - Bad digits in arithmetic, and a zero divisor with no SIZE ERROR phrase, end the program.\n";

fn describe(cause: &Cause) -> &'static str {
    match cause {
        Cause::Alter => "ALTER",
        Cause::OverlappingRanges => "PERFORM ranges that overlap",
        Cause::JumpOutOfRange => "a GO TO out of an active PERFORM",
        Cause::IrreducibleLoop => "a loop with more than one way in",
    }
}

fn organization(file: &File) -> &'static str {
    match file.organization {
        Organization::Sequential => "sequential",
        Organization::LineSequential => "line sequential",
        Organization::Relative => "relative",
        Organization::Indexed => "indexed",
        Organization::Sort => "sort",
        Organization::Keyboard | Organization::Display => "console",
    }
}

fn assignment(named: Named, file: &File) -> String {
    match &file.assign {
        Value::Text(name) => escaped(&redact(&String::from_utf8_lossy(name))),
        Value::Place(place) => {
            format!("the value of {}", escaped(named.unit[place.item].display_name()))
        }
        _ => String::new(),
    }
}

fn sizes(file: &File) -> String {
    file.min_size.map_or(file.max_size.to_string(), |min| format!("{min} to {}", file.max_size))
}

/// The text as plain Markdown within a table cell.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '!' | '#' | '$' => {
            format!("\\{character}")
        }
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
