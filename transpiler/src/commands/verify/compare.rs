//! Compares what a run left with what was expected of it.

use std::collections::BTreeSet;

use super::execute::Results;
use super::golden::{Expected, Golden};
use super::raw;
use super::report::{CaseReport, Check, Difference, FieldChange, MOST_SHOWN, NOT_COMPARED};
use super::scratch::Scratch;
use super::setup::Setup;
use super::stored::StoredFile;
use crate::assessment::counted;
use crate::data_files::{self, Format, Side, Tally};
use crate::project::Result;

pub fn compare(
    setup: &Setup,
    expected: &Expected,
    actual: &Results,
    report: &mut CaseReport,
) -> Result<()> {
    let case = setup.case;
    for (step, (expected, actual)) in expected.steps.iter().zip(&actual.steps).enumerate() {
        let prefix = case.step_prefix(step);
        let (wanted, found) = (expected.exit_code, actual.exit_code);
        let headline = format!("{prefix}exit code {found}, expected {wanted}");
        report.checks.push(Check {
            subject: format!("{prefix}exit code"),
            origin: expected.exit_code_origin.clone(),
            extent: format!("the value {wanted}"),
            difference: (wanted != found).then(|| Difference::of(headline)),
        });
        let subject = format!("{prefix}stdout");
        match &expected.stdout {
            Some(golden) => report.checks.push(whole(&subject, golden, &actual.stdout)),
            None => report.not_compared.extend((!actual.stdout.is_empty()).then_some(subject)),
        }
    }

    let names = expected.files.keys().chain(actual.files.keys()).chain(setup.input.keys());
    for name in names.collect::<BTreeSet<_>>() {
        let lone = |origin: &str, problem: &str| Check {
            subject: name.clone(),
            origin: origin.to_owned(),
            extent: String::new(),
            difference: Some(Difference::of(format!("{name} {problem}"))),
        };
        match (expected.files.get(name), actual.files.get(name)) {
            (Some(golden), Some(found)) => report.checks.push(match setup.files.get(name) {
                Some(file) if !file.is_printed => records(name, file, golden, found)?,
                _ => whole(name, golden, found),
            }),
            (Some(golden), None) => report.checks.push(lone(&golden.origin, "is missing")),
            (None, found) if setup.ignores(name) || !expected.is_complete => {
                report.not_compared.extend((found != setup.input.get(name)).then(|| name.clone()));
            }
            (None, Some(_)) => report.checks.push(lone("", "is not among the golden results")),
            (None, None) => {}
        }
    }
    if !expected.is_complete && !report.not_compared.is_empty() {
        report.notes.push(format!("{NOT_COMPARED}{}", report.not_compared.join(", ")));
    }
    Ok(())
}

fn whole(subject: &str, golden: &Golden, actual: &[u8]) -> Check {
    let (extent, difference) = if golden.is_text {
        let [old, new] = [&golden.bytes, actual].map(raw::trimmed);
        let lines = counted(old.split_inclusive(|&byte| byte == b'\n').count(), "line");
        (format!("{lines}, without trailing spaces"), raw::difference(subject, &old, &new))
    } else {
        (counted(golden.bytes.len(), "byte"), raw::difference(subject, &golden.bytes, actual))
    };
    Check { subject: subject.to_owned(), origin: golden.origin.clone(), extent, difference }
}

/// The bytes decide, unless the case lets them differ. The fields then explain.
fn records(name: &str, file: &StoredFile, golden: &Golden, actual: &[u8]) -> Result<Check> {
    let mut check = whole(name, golden, actual);
    if !file.comparison.ignored.is_empty() {
        check.extent += &format!(", without {}", file.comparison.ignored.join(", "));
    }
    if file.has_own_key {
        check.extent += &format!(", matched by {}", file.comparison.keys.join(", "));
    }
    let is_plain_text = file.format == Format::Lines && file.layout.field_count() == 1;
    if check.difference.is_none() || (is_plain_text && !file.may_differ()) {
        return Ok(check);
    }
    let (tally, difference) = by_field(name, file, &golden.bytes, actual)?;
    if tally.is_equal() {
        check.difference.take_if(|_| file.may_differ());
    } else if tally.unreadable == 0 || file.may_differ() {
        check.difference = Some(difference);
    }
    Ok(check)
}

fn by_field(name: &str, file: &StoredFile, old: &[u8], new: &[u8]) -> Result<(Tally, Difference)> {
    let scratch = Scratch::new()?;
    let (old, new) = (file.at(scratch.holding("old", old)?), file.at(scratch.holding("new", new)?));
    let mut difference = Difference::of(String::new());
    let mut found = |one| match difference.fields.len() {
        ..MOST_SHOWN => difference.fields.push(change(one)),
        _ => difference.more += 1,
    };
    let tally = data_files::compare(&old, &new, &file.layout, &file.comparison, &mut found)?;
    let counts = [
        (tally.different, "different"),
        (tally.only_old, "missing"),
        (tally.only_new, "extra"),
        (tally.unreadable, "unreadable"),
        (tally.equal, "equal"),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts: Vec<_> = counts.map(|(count, kind)| format!("{count} {kind}")).collect();
    difference.headline = format!("{name} differs (records: {})", counts.join(", "));
    Ok((tally, difference))
}

fn change(difference: data_files::Difference) -> FieldChange {
    let record = |number, key: Option<String>| match key {
        Some(key) => format!("record {number} ({key})"),
        None => format!("record {number}"),
    };
    let (record, what, values) = match difference {
        data_files::Difference::Field { old_number, key, field, old, new, .. } => {
            (record(old_number, key), field, Some((old, new)))
        }
        data_files::Difference::Only { side, number, key } => {
            let what = if matches!(side, Side::Old) { "is missing" } else { "is extra" };
            (record(number, key), what.to_owned(), None)
        }
        data_files::Difference::Unreadable { side, bad } => {
            let file = if matches!(side, Side::Old) { "golden" } else { "actual" };
            (format!("the {file} file's"), bad.to_string(), None)
        }
    };
    FieldChange { record, what, values }
}
