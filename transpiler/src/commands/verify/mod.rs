//! The `verify` command: runs cases, and compares or records their results.

mod advice;
mod assigned;
mod captured;
pub mod cargo_tests;
mod case;
mod clock;
mod compare;
mod coverage;
mod database;
mod execute;
mod gnucobol;
mod golden;
mod layout;
mod programs;
mod raw;
mod record;
mod report;
mod scratch;
mod screens;
mod setup;
mod stored;

use std::path::Path;
use std::time::Instant;
use std::{fs, io};

use super::arguments::Verify;
use super::{Failure, Outcome, discover, output};
use crate::diagnostics::printable;
use crate::project::{Error, IoContext, Profile, Result};
use case::{Case, Step};
use coverage::Coverage;
use execute::{System, execute};
use programs::Programs;
use report::CaseReport;
use setup::Setup;

pub fn verify(arguments: &Verify) -> Outcome {
    let is_recording = arguments.record || arguments.record_with.is_some();
    // Every case is read first, so that a mistake in one does not show only after the others ran.
    let cases = case::load_all(&arguments.cases, &arguments.flags);
    clear_reports(arguments, cases.as_deref().unwrap_or_default())?;
    let cases = cases?;
    cases.iter().filter(|_| !is_recording).try_for_each(golden::check_presence)?;
    let recorder = arguments.record_with.as_deref().map(record::Recorder::find).transpose()?;

    let reports_to_stdout = arguments.reports().any(output::is_standard_output);
    let say = |line: &str| match reports_to_stdout {
        true => tell!("{}", printable(line)),
        false => output::print(&format!("{line}\n")),
    };
    let (each, success) = if is_recording { ("recorded", "recorded") } else { ("ok", "passed") };
    let mut programs = Programs::new(arguments.speed.profile(), arguments.coverage)?;
    let (mut reports, mut coverage, mut first_error) = (Vec::new(), Coverage::default(), None);
    for case in &cases {
        let steps = case.steps.iter().map(step_as_text).collect();
        let mut report = CaseReport { name: case.name.clone(), steps, ..CaseReport::default() };
        let start = Instant::now();
        let result = match is_recording {
            true => record::record(case, recorder.as_ref(), &mut report),
            false => check(case, &mut programs, &mut coverage, &mut report),
        };
        report.duration = start.elapsed();
        match result {
            Ok(()) => {}
            // What is wrong with the machine would be wrong for every case.
            Err(error @ Error::System(_)) => return Err(error.into()),
            Err(error) => {
                report.trouble = Some(error.to_string());
                first_error.get_or_insert(error);
            }
        }
        say(&format!("{} {}", if report.has_passed() { each } else { "FAILED" }, case.name));
        report.text().iter().for_each(|line| say(&format!("    {line}")));
        reports.push(report);
    }

    let coverage = arguments.coverage.then_some(&coverage);
    coverage.into_iter().flat_map(report::coverage_text).for_each(|line| say(&line));
    let failed = reports.iter().filter(|report| !report.has_passed()).count();
    say(&format!("{} {success}, {failed} failed", cases.len() - failed));
    write_reports(arguments, &reports, coverage)?;
    match first_error {
        Some(error) => Err(error.into()),
        None if failed > 0 => Err(Failure::Rejected),
        None => Ok(()),
    }
}

/// Runs the translation, and notes how it differs from the golden results.
fn check(
    case: &Case,
    all: &mut Programs,
    coverage: &mut Coverage,
    report: &mut CaseReport,
) -> Result<()> {
    let programs = case.steps.iter().map(|step| all.get(&step.sources, &case.flags));
    let programs = match Result::<Vec<_>, _>::from_iter(programs.collect::<Result<Vec<_>>>()?) {
        Ok(programs) => programs,
        Err(errors) => {
            report.trouble = Some(errors);
            return Ok(());
        }
    };
    let analyses = programs.iter().map(|program| Vec::from_iter(&program.analyses));
    let setup = Setup::new(case, &Vec::from_iter(analyses))?;
    let expected = golden::load(&setup)?;

    let executables = programs.iter().map(|program| program.executable.as_path());
    let run = execute(&setup, &System::Translation(executables.collect()))?;
    report.stderr = last_lines(case, run.stderr.iter().enumerate());
    match run.results {
        Ok(actual) => compare::compare(&setup, &expected, &actual, report)?,
        Err(reason) => report.trouble = Some(reason),
    }
    if setup.uses_sql {
        report.notes.extend(database::note_on_variable(case));
    }
    if !setup.outside.is_empty() {
        let names = Vec::from_iter(setup.outside.iter().map(String::as_str)).join(", ");
        report.notes.push(format!("outside the working folder, so not compared: {names}"));
    }
    if !report.has_passed() {
        report.notes.extend(setup.doubts.iter().cloned());
    }

    if let Some(probed) = Option::<Vec<_>>::from_iter(programs.iter().map(|it| it.probed.as_ref()))
    {
        let system = System::Translation(probed.iter().map(|(path, _)| path.as_path()).collect());
        // A run that did not end is not waited for again.
        let marks =
            if report.trouble.is_none() { execute(&setup, &system)?.stderr } else { Vec::new() };
        for (step, (_, probes)) in probed.iter().enumerate() {
            coverage.add(probes, marks.get(step).map_or(&[], Vec::as_slice));
        }
    }
    Ok(())
}

/// The end of the standard error of some steps.
fn last_lines<'a>(
    case: &Case,
    steps: impl IntoIterator<Item = (usize, &'a Vec<u8>)>,
) -> Vec<String> {
    const LAST_LINES: usize = 10;
    let mut text = Vec::new();
    for (step, stderr) in steps {
        let lines: Vec<&[u8]> = stderr.split_inclusive(|&byte| byte == b'\n').collect();
        let (prefix, last) =
            (case.step_prefix(step), &lines[lines.len().saturating_sub(LAST_LINES)..]);
        text.extend(last.iter().map(|line| format!("{prefix}stderr: {}", raw::shown(line))));
    }
    text
}

/// Other variables than the clock are left out: they may hold passwords, and reports travel.
fn step_as_text(step: &Step) -> String {
    let main = step.sources[0].file_name().unwrap_or_default().display();
    let arguments = step.args.iter().map(|argument| format!(" {argument:?}"));
    let clock = step.env.get(clock::VARIABLE).map(|time| format!(", at {time}"));
    format!("{main}{}", String::from_iter(arguments.chain(clock)))
}

/// An earlier report must not pass for that of a run which ends before it writes one.
fn clear_reports(arguments: &Verify, cases: &[Case]) -> Result<()> {
    let steps = cases.iter().flat_map(|case| &case.steps);
    let named = steps.flat_map(|step| &step.sources).cloned().collect::<Vec<_>>();
    output::check_targets([&arguments.junit, &arguments.html], &discover::sources(&named)?)?;
    for target in arguments.reports().filter(|target| !output::is_standard_output(target)) {
        if target.extension().is_some_and(|extension| extension == "toml") {
            let target = target.display();
            return Err(Error::Misuse(format!(
                "{target} is named like a case; name a file to write"
            )));
        }
        if is_earlier_report(target) {
            fs::remove_file(target).while_trying_to("remove", target)?;
        }
    }
    Ok(())
}

fn is_earlier_report(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file| io::Read::read_to_end(&mut io::Read::take(file, 400), &mut start);
    path.is_file()
        && fs::File::open(path).and_then(read).is_ok()
        && String::from_utf8_lossy(&start).contains("=\"cobol2rs ")
}

fn write_reports(
    arguments: &Verify,
    reports: &[CaseReport],
    coverage: Option<&Coverage>,
) -> Result<()> {
    if let Some(target) = &arguments.junit {
        output::write(target, &report::junit::document(reports, coverage))?;
    }
    if let Some(target) = &arguments.html {
        let subject = Vec::from_iter(arguments.cases.iter().map(|it| it.display().to_string()));
        let mut run_unit = cobol_rt::RunUnit::new();
        run_unit.set_var(clock::VARIABLE, "");
        let cobol_rt::DateTime { year, month, day, hour, minute, .. } = run_unit.now();
        let build = if arguments.speed.profile() == Profile::Release { "release" } else { "debug" };
        let about =
            format!("of {build} builds, on {year}-{month:02}-{day:02} {hour:02}:{minute:02}");
        output::write(target, &report::html::page(&subject.join(", "), &about, reports, coverage))?;
    }
    Ok(())
}
