//! Runs the steps of a case on its input, in a folder of their own.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use super::case::Step;
use super::gnucobol::Copier;
use super::scratch::Scratch;
use super::setup::{Setup, prefixed};
use super::stored::StoredFile;
use crate::commands::discover;
use crate::project::{Error, Files, IoContext, Result, read_folder, write_file};

/// Variables that would point a program away from the case's files, or change its results.
const SETTING_PREFIXES: [&str; 5] = ["COB_", "COBOL_DATABASE_", "COBOL_INDEXED_URL", "DD_", "dd_"];

/// By one step. An endless loop of WRITE would fill the disk long before its time is up.
const MOST_WRITTEN: u64 = 2 << 30;

/// What runs the steps. Each list has an entry for each of them.
pub enum System<'a> {
    Translation(Vec<&'a Path>),
    /// With a copier for each indexed file.
    GnuCobol(Vec<PathBuf>, BTreeMap<&'a str, Copier>),
    /// The user's command, and the names of the programs. It sees files in their portable form.
    Command(&'a Path, Vec<String>),
}

/// All that is compared of a run.
#[derive(Default)]
pub struct Results {
    pub steps: Vec<StepResult>,
    /// The working folder afterwards, in portable form, with the input that is still there.
    pub files: Files,
}

pub struct StepResult {
    pub exit_code: i32,
    pub stdout: Vec<u8>,
}

pub struct Run {
    /// Or else why there are none, such as a signal or the time limit.
    pub results: Result<Results, String>,
    /// Of each step that started.
    pub stderr: Vec<Vec<u8>>,
}

pub fn execute(setup: &Setup, system: &System) -> Result<Run> {
    let (case, scratch) = (setup.case, Scratch::new()?);
    let work = scratch.path("work");
    fs::create_dir(&work).while_trying_to("create", &work)?;
    for folder in setup.empty_folders().iter().map(|name| work.join(name)) {
        fs::create_dir_all(&folder).while_trying_to("create", &folder)?;
    }
    for (name, contents) in &setup.input {
        write_file(&work.join(name), contents)?;
    }
    let indexed =
        || setup.files.iter().filter(|(name, it)| it.is_indexed && work.join(name).is_file());
    indexed().try_for_each(|(name, file)| system.load(name, file, &work.join(name)))?;

    let (mut results, mut stderr) = (Results::default(), Vec::new());
    for (number, step) in case.steps.iter().enumerate() {
        let mut command = system.command(number, &case.path);
        let ending = run_step(command.current_dir(&work), step, case.timeout, &scratch)?;
        let read = |name| fs::read(scratch.path(name)).while_trying_to("read", &scratch.path(name));
        stderr.push(if ending == Ending::TooLarge { Vec::new() } else { read("stderr")? });
        let reason = match ending {
            Ending::Exit(exit_code) => {
                results.steps.push(StepResult { exit_code, stdout: read("stdout")? });
                continue;
            }
            Ending::Signal(status) => format!("ended by {status}"),
            Ending::TooLate => format!("still running after {} s", case.timeout.as_secs()),
            Ending::TooLarge => format!("stopped after writing {} GiB", MOST_WRITTEN >> 30),
        };
        return Ok(Run { results: Err(case.step_prefix(number) + &reason), stderr });
    }

    match indexed().try_for_each(|(name, it)| system.unload(name, it, &work.join(name))) {
        Err(Error::Misuse(problem)) => return Ok(Run { results: Err(problem), stderr }),
        unloaded => unloaded?,
    }
    for (name, bytes) in read_folder(&work)? {
        let is_done = matches!(system, System::Translation(_))
            && setup.files.get(&name).is_some_and(|file| file.is_indexed);
        let bytes = if is_done { bytes } else { setup.portable(&name, bytes, Path::new(""))? };
        results.files.insert(name, bytes);
    }
    Ok(Run { results: Ok(results), stderr })
}

impl System<'_> {
    fn command(&self, step: usize, case_file: &Path) -> Command {
        match self {
            Self::Translation(executables) => command_without_settings(executables[step]),
            Self::GnuCobol(executables, _) => command_without_settings(&executables[step]),
            Self::Command(program, names) => {
                let mut command = command_without_settings(program);
                command.arg(&names[step]).env("COBOL2RS_CASE", discover::identity(case_file));
                command
            }
        }
    }

    fn load(&self, name: &str, file: &StoredFile, path: &Path) -> Result<()> {
        let loaded = match self {
            Self::Translation(_) => file.load(path),
            Self::GnuCobol(_, copiers) => copiers[name].load(path),
            Self::Command(..) => Ok(()),
        };
        loaded.map_err(|error| prefixed(format_args!("cannot load {name}"), error))
    }

    fn unload(&self, name: &str, file: &StoredFile, path: &Path) -> Result<()> {
        let unloaded = match self {
            Self::Translation(_) => file.unload(path),
            Self::GnuCobol(_, copiers) => copiers[name].unload(path),
            Self::Command(..) => Ok(()),
        };
        unloaded.map_err(|error| prefixed(format_args!("cannot unload {name}"), error))
    }
}

pub fn command_without_settings(program: &Path) -> Command {
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        if SETTING_PREFIXES.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command
}

/// Leaves its output in the files `stdout` and `stderr` of `scratch`.
fn run_step(
    command: &mut Command,
    step: &Step,
    limit: Duration,
    scratch: &Scratch,
) -> Result<Ending> {
    let stdin = match &step.stdin {
        Some(path) => File::open(path).while_trying_to("read", path)?.into(),
        None => Stdio::null(),
    };
    let create =
        |name| File::create(scratch.path(name)).while_trying_to("create", &scratch.path(name));
    command.args(&step.args).envs(&step.env);
    command.stdin(stdin).stdout(create("stdout")?).stderr(create("stderr")?);
    let room = scratch.size() + MOST_WRITTEN;
    let ending = command.spawn().and_then(|child| wait(child, limit, || scratch.size() > room));
    ending.while_trying_to("run", Path::new(command.get_program()))
}

#[derive(Debug, PartialEq)]
enum Ending {
    Exit(i32),
    Signal(ExitStatus),
    TooLate,
    TooLarge,
}

fn wait(mut child: Child, limit: Duration, is_too_large: impl Fn() -> bool) -> io::Result<Ending> {
    let start = Instant::now();
    let mut measured = start;
    let ending = loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status.code().map_or(Ending::Signal(status), Ending::Exit));
        }
        if start.elapsed() >= limit {
            break Ending::TooLate;
        }
        if measured.elapsed() >= Duration::from_millis(200) {
            if is_too_large() {
                break Ending::TooLarge;
            }
            measured = Instant::now();
        }
        thread::sleep(Duration::from_millis(5));
    };
    child.kill()?;
    child.wait().map(|_| ending)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_step_that_writes_without_end_is_stopped() {
        let scratch = Scratch::new().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", "while :; do echo AGAIN; done"]);
        let child = command.stdout(File::create(scratch.path("out")).unwrap()).spawn().unwrap();
        let ending = wait(child, Duration::from_secs(60), || scratch.size() > 100);
        assert_eq!(ending.unwrap(), Ending::TooLarge);
    }
}
