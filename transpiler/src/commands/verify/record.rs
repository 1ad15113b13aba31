//! `--record` and `--record-with`: runs a case on the old side, and stores what it does.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::{self, Path, PathBuf};

use super::case::Case;
use super::execute::{System, execute};
use super::gnucobol::{self, Copier};
use super::report::CaseReport;
use super::scratch::Scratch;
use super::setup::Setup;
use super::stored::is_store;
use super::{database, golden, last_lines, screens};
use crate::commands::{analyse, discover};
use crate::pipeline::{self, Analysis};
use crate::project::{Error, IoContext, Result};

/// The command of `--record-with`.
pub struct Recorder {
    as_given: String,
    /// Absolute, since it runs in another folder.
    path: PathBuf,
}

impl Recorder {
    pub fn find(command: &Path) -> Result<Self> {
        let as_given = command.display().to_string();
        let folders = env::var_os("PATH").unwrap_or_default();
        let candidates = match command.components().count() {
            1 => env::split_paths(&folders).map(|folder| folder.join(command)).collect(),
            _ => vec![command.to_owned()],
        };
        let problem = match candidates.iter().find(|path| is_executable(path)) {
            Some(path) => {
                let path = path::absolute(path).while_trying_to("find", path)?;
                return Ok(Self { as_given, path });
            }
            None if is_executable(command) => format!("is not in PATH; write ./{as_given}"),
            None if command.is_file() => "may not be executed; `chmod +x` allows that".into(),
            None if as_given.contains(' ') => "is no file; put arguments into a script".into(),
            None => "does not exist".into(),
        };
        Err(Error::Misuse(format!("--record-with: `{as_given}` {problem}")))
    }
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt as _;
    path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(path: &Path) -> bool {
    path.is_file()
}

/// With no recorder, GnuCOBOL runs it.
pub fn record(case: &Case, recorder: Option<&Recorder>, report: &mut CaseReport) -> Result<()> {
    // Only the FDs are wanted, so a program that does not translate yet can be recorded too.
    let (options, mut analyses) = (case.flags.options(), Vec::new());
    for step in &case.steps {
        let each =
            analyse::each(&discover::sources(&step.sources)?, |it| pipeline::analyse(it, &options));
        analyses.push(each?.into_iter().collect::<Result<Vec<_>>>()?);
    }
    let setup = Setup::new(case, &Vec::from_iter(analyses.iter().map(Vec::from_iter)))?;

    let faulty = analyses.iter().flatten().filter(|analysis| analysis.has_errors());
    report.notes.extend(BTreeSet::from_iter(faulty.map(|it| {
        format!("{} does not translate yet; `cobol2rs check` says why", it.path.display())
    })));
    report.notes.extend(setup.doubts.iter().cloned());
    let outside = setup.outside.iter();
    report
        .notes
        .extend(outside.map(|it| format!("outside the working folder, so not stored: {it}")));

    if recorder.is_none() && setup.uses_sql {
        report.trouble = Some(database::GNUCOBOL_CANNOT.to_owned());
        return Ok(());
    }
    let may_draw = |step: usize| {
        recorder.is_none()
            && analyses[step].iter().flat_map(Analysis::units).any(|it| it.uses_screen)
    };
    let no_screens = |step| case.step_prefix(step) + screens::GNUCOBOL_CANNOT;
    let mut steps = 0..case.steps.len();
    if let Some(step) = steps.find(|&step| may_draw(step) && case.steps[step].stdin.is_some()) {
        report.trouble = Some(no_screens(step));
        return Ok(());
    }

    let scratch = Scratch::new()?;
    let (system, origin) = match recorder {
        Some(Recorder { as_given, path }) => {
            let names = analyses.iter().map(|step| program_name(&step[0])).collect();
            (System::Command(path, names), as_given.clone())
        }
        None => match compile(&setup, &scratch)? {
            Ok(system) => (system, gnucobol::version()?),
            Err(complaint) => {
                report.trouble = Some(format!("GnuCOBOL refused the source:\n{complaint}"));
                return Ok(());
            }
        },
    };
    let run = execute(&setup, &system)?;
    let results = match run.results {
        Ok(results) => results,
        Err(reason) => {
            report.stderr = last_lines(case, run.stderr.iter().enumerate());
            report.trouble = Some(reason);
            let last = run.stderr.len() - 1;
            report.notes.extend(may_draw(last).then(|| no_screens(last)));
            return Ok(());
        }
    };
    let drew = |step: usize| screens::used_terminal(&results.steps[step].stdout, &run.stderr[step]);
    if let Some(step) = (0..case.steps.len()).find(|&step| may_draw(step) && drew(step)) {
        report.trouble = Some(no_screens(step));
        return Ok(());
    }
    // A run that failed at once would otherwise become the standard unseen.
    for (number, step) in results.steps.iter().enumerate().filter(|(_, it)| it.exit_code != 0) {
        report.notes.push(format!("{}exit code {}", case.step_prefix(number), step.exit_code));
        report.notes.extend(last_lines(case, [(number, &run.stderr[number])]));
    }
    if recorder.is_none() && options.dialect().ibm.is_some() {
        let caution = "GnuCOBOL does not compute or DISPLAY numbers as z/OS and `--std ibm` do";
        report.notes.push(caution.into());
    }
    let stores = results.files.iter().filter(|(name, it)| is_store(it) && !setup.ignores(name));
    report.notes.extend(stores.map(|(name, _)| {
        format!("{name} is indexed, but no FD is assigned to that name; give it `fd` in `files`")
    }));
    golden::store(&setup, results, origin)
}

/// Gives the compiler's complaint, if it has one.
fn compile<'a>(setup: &'a Setup, scratch: &Scratch) -> Result<Result<System<'a>, String>> {
    let (case, mut executables) = (setup.case, Vec::new());
    for step in &case.steps {
        let first = case.steps.iter().take_while(|it| it.sources != step.sources).count();
        let executable = scratch.path(&format!("program-{first}"));
        if first == executables.len()
            && let Some(complaint) = gnucobol::compile(&step.sources, &case.flags, &executable)?
        {
            return Ok(Err(complaint));
        }
        executables.push(executable);
    }
    let mut copiers = BTreeMap::new();
    for (name, file) in setup.files.iter().filter(|(_, file)| file.is_indexed) {
        let executable = scratch.path(&format!("copier-{}", copiers.len()));
        copiers.insert(name.as_str(), Copier::compile(&file.fd, executable)?);
    }
    Ok(Ok(System::GnuCobol(executables, copiers)))
}

fn program_name(main: &Analysis) -> String {
    let program = main.units().first().and_then(|unit| unit.programs.first());
    let stem = || main.path.file_stem().unwrap_or_default().display().to_string();
    program.map(|it| it.name.clone()).filter(|name| !name.is_empty()).unwrap_or_else(stem)
}
