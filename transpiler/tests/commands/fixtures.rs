//! The programs in `tests/programs` give their results, and those in `tests/errors` their messages.
//!
//! | File | Holds |
//! | --- | --- |
//! | `NAME.flags` | More arguments for the command. Paths are relative to the fixture's folder. |
//! | `programs/NAME.stdout` | The whole of standard output. |
//! | `programs/NAME.stdin`, `NAME.exit` | Standard input, and the exit code if it is not 0. |
//! | `programs/NAME.env` | One `VARIABLE=value` a line. |
//! | `programs/NAME.stderr-has` | One part of standard error a line. |
//! | `errors/NAME.stderr` | What `check` says. `UPDATE_GOLDEN=1` refreshes it. |
//!
//! A program named `sql_*` also runs on the PostgreSQL server of `COBOL2RS_TEST_POSTGRES`, if set.
//! `FIXTURE=part` runs only the fixtures that have `part` in their names.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use crate::server::Database;
use crate::support::{Folder, difference, is_updating};

/// The path of a `.cbl` file.
struct Fixture(PathBuf);

impl Fixture {
    /// The text of the file beside it, which is empty if there is none.
    fn text(&self, extension: &str) -> String {
        fs::read(self.0.with_extension(extension)).map(|bytes| lossy(&bytes)).unwrap_or_default()
    }

    fn tool(&self, folder: &Folder, arguments: &[&str]) -> Command {
        let mut command = folder.command(arguments);
        command.arg(self.0.file_name().unwrap()).args(self.text("flags").split_whitespace());
        command.current_dir(self.0.parent().unwrap());
        command
    }

    fn run(&self, executable: &Path, database: Option<&Database>) -> Output {
        let variables = self.text("env");
        let stdin = fs::File::open(self.0.with_extension("stdin"));
        let mut command = Command::new(executable);
        command.env_clear().envs(variables.lines().filter_map(|line| line.split_once('=')));
        command.stdin(stdin.map_or(Stdio::null(), Stdio::from));
        command.envs(database.map(|it| ("COBOL_DATABASE_URL", it.url())));
        let folder = Folder::with(&[]);
        command.current_dir(folder.path("")).output().unwrap()
    }

    fn check_run(&self, executable: &Path, database: Option<&Database>) -> Result<(), String> {
        let Output { status, stdout, stderr } = self.run(executable, database);
        let stderr = lossy(&stderr);
        let expected = fs::read(self.0.with_extension("stdout"))
            .map_err(|error| format!("its .stdout cannot be read: {error}"))?;
        let exit = self.text("exit");
        let exit = if exit.is_empty() { 0 } else { exit.trim().parse().unwrap() };
        let parts = self.text("stderr-has");
        if stdout != expected {
            let difference = difference(&lossy(&expected), &lossy(&stdout));
            Err(format!("standard output differs\n{difference}{stderr}"))
        } else if status.code() != Some(exit) {
            Err(format!("it ended with {status}, not {exit}\n{stderr}"))
        } else if let Some(part) = parts.lines().find(|part| !stderr.contains(part)) {
            Err(format!("{part:?} is not in standard error\n{stderr}"))
        } else {
            Ok(())
        }
    }
}

fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Tries every fixture of a folder, and then reports all that failed.
fn try_each(folder: &str, test: impl Fn(&Fixture) -> Result<(), String>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "cbl"));
    paths.sort();
    assert!(!paths.is_empty());
    let wanted = env::var("FIXTURE").unwrap_or_default();
    paths.retain(|path| path.file_name().unwrap().to_string_lossy().contains(&wanted));
    let failures: Vec<_> = paths
        .into_iter()
        .map(Fixture)
        .filter_map(|fixture| Some(format!("{}: {}", fixture.0.display(), test(&fixture).err()?)))
        .collect();
    assert!(failures.is_empty(), "{} failed:\n\n{}", failures.len(), failures.join("\n\n"));
}

#[test]
fn programs_give_their_results() {
    try_each("programs", |fixture| {
        let built = Folder::with(&[]);
        let executable = built.path("program");
        let build = fixture.tool(&built, &["build"]).arg("-o").arg(&executable).output().unwrap();
        if !build.status.success() {
            return Err(format!("it does not build\n{}", lossy(&build.stderr)));
        }
        fixture.check_run(&executable, None)?;
        let has_sql = fixture.0.file_name().unwrap().to_string_lossy().starts_with("sql_");
        let Some(database) = has_sql.then(Database::create).flatten() else { return Ok(()) };
        fixture.check_run(&executable, Some(&database)).map_err(|it| format!("on PostgreSQL, {it}"))
    });
}

#[test]
fn errors_give_their_messages() {
    try_each("errors", |fixture| {
        let mut check = fixture.tool(&Folder::with(&[]), &["check", "--message-format", "short"]);
        let output = check.output().unwrap();
        let said = lossy(&output.stderr);
        if output.status.code() != Some(said.contains(": error[").into()) {
            return Err(format!("it ended with {}\n{said}", output.status));
        }
        if is_updating() {
            fs::write(fixture.0.with_extension("stderr"), &said).unwrap();
        }
        match fixture.text("stderr") {
            _ if said.is_empty() => Err("nothing was reported".to_owned()),
            expected if expected != said => Err(difference(&expected, &said)),
            _ => Ok(()),
        }
    });
}
