//! Runs programs in a folder of their own, and compares what they leave with what is expected.

// Not every set of cases needs all of this.
#![allow(dead_code)]

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

/// Variables that would point a program away from the case's files, or change its results.
const SETTING_PREFIXES: [&str; 5] = ["COB_", "COBOL_DATABASE_", "COBOL_INDEXED_URL", "DD_", "dd_"];

pub struct Case {
    /// The folder with `input/` and `expected/`.
    data: PathBuf,
    /// Holds the working folder, and stays there after a failure.
    scratch: PathBuf,
    checked: BTreeSet<String>,
}

impl Case {
    /// Makes a working folder that holds a copy of the case's input.
    pub fn start(name: &str) -> Self {
        let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!(
            "{}-{name}-{}",
            env!("CARGO_PKG_NAME"),
            std::process::id()
        ));
        let _ = fs::remove_dir_all(&scratch);
        fs::create_dir_all(scratch.join("work")).unwrap();
        let case = Self { data, scratch, checked: BTreeSet::new() };
        for name in files_in(&case.data.join("input")) {
            write(&case.path(&name), &read(&case.data.join("input").join(&name)));
        }
        case
    }

    /// Where a file of the working folder is.
    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.join("work").join(name)
    }

    pub fn create_folder(&self, name: &str) {
        fs::create_dir_all(self.path(name)).unwrap();
    }

    pub fn step(&self, program: &str) -> Step<'_> {
        let mut command = Command::new(program);
        for (name, _) in env::vars_os() {
            if SETTING_PREFIXES.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
                command.env_remove(name);
            }
        }
        command.current_dir(self.path("")).stdin(Stdio::null());
        Step { case: self, command, timeout: Duration::from_secs(60) }
    }

    /// The file is byte for byte the one in `expected/files/`.
    #[track_caller]
    pub fn expect_file(&mut self, name: &str) {
        let [expected, actual] = self.both(name);
        assert_same(name, &expected, &actual);
    }

    /// The same, but spaces at the end of a line do not count.
    #[track_caller]
    pub fn expect_text(&mut self, name: &str) {
        let [expected, actual] = self.both(name);
        assert_same(name, &trimmed(&expected), &trimmed(&actual));
    }

    #[track_caller]
    pub fn expect_removed(&mut self, name: &str) {
        self.checked.insert(name.to_owned());
        assert!(!self.path(name).exists(), "{name} is still there");
    }

    /// Every file that has not been compared is as it was in the input, and there is no new one.
    /// In the patterns of those to ignore, `*`, `?` and `[a-z]` are wildcards.
    #[track_caller]
    pub fn expect_no_other_change(&self, ignored: &[&str]) {
        let input = self.data.join("input");
        for name in &files_in(&input) | &files_in(&self.path("")) {
            let matches = |pattern: &&str| {
                is_match(&Vec::from_iter(pattern.chars()), &Vec::from_iter(name.chars()))
            };
            if !self.checked.contains(&name) && !ignored.iter().any(matches) {
                assert!(input.join(&name).exists(), "{name} is not expected");
                assert_same(&name, &read(&input.join(&name)), &read(&self.path(&name)));
            }
        }
    }

    /// The expected contents of a file, and the actual ones.
    #[track_caller]
    pub fn both(&mut self, name: &str) -> [Vec<u8>; 2] {
        self.checked.insert(name.to_owned());
        let actual = read(&self.path(name));
        [self.expected(&format!("files/{name}"), &actual), actual]
    }

    #[track_caller]
    fn expected(&self, name: &str, actual: &[u8]) -> Vec<u8> {
        let path = self.data.join("expected").join(name);
        if env::var_os("UPDATE_EXPECTED").is_some() {
            write(&path, actual);
        }
        read(&path)
    }
}

impl Drop for Case {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("the case's files are in {}", self.scratch.display());
        } else {
            let _ = fs::remove_dir_all(&self.scratch);
        }
    }
}

#[must_use = "nothing happens without `run`"]
pub struct Step<'a> {
    case: &'a Case,
    command: Command,
    timeout: Duration,
}

impl<'a> Step<'a> {
    pub fn args(mut self, arguments: &[&str]) -> Self {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.command.env(name, value);
        self
    }

    /// Standard input is this file of the case's folder.
    pub fn stdin(mut self, name: &str) -> Self {
        self.command.stdin(File::open(self.case.data.join(name)).unwrap());
        self
    }

    pub fn timeout(self, seconds: u64) -> Self {
        Self { timeout: Duration::from_secs(seconds), ..self }
    }

    #[track_caller]
    pub fn run(mut self) -> Ended<'a> {
        let [stdout, stderr] = ["stdout", "stderr"].map(|name| self.case.scratch.join(name));
        self.command.stdout(File::create(&stdout).unwrap()).stderr(File::create(&stderr).unwrap());
        let (mut child, start) = (self.command.spawn().unwrap(), Instant::now());
        while child.try_wait().unwrap().is_none() && start.elapsed() < self.timeout {
            thread::sleep(Duration::from_millis(5));
        }
        let is_late = child.try_wait().unwrap().is_none() && child.kill().is_ok();
        let status = child.wait().unwrap();
        eprint!("{}", String::from_utf8_lossy(&read(&stderr)));
        assert!(!is_late, "still running after {:?}", self.timeout);
        Ended { case: self.case, exit_code: status.code(), stdout: read(&stdout) }
    }
}

pub struct Ended<'a> {
    case: &'a Case,
    exit_code: Option<i32>,
    stdout: Vec<u8>,
}

impl Ended<'_> {
    #[track_caller]
    pub fn expect_exit_code(self, expected: i32) -> Self {
        assert_eq!(self.exit_code, Some(expected), "the exit code differs");
        self
    }

    /// Standard output is byte for byte this file of `expected/`.
    #[track_caller]
    pub fn expect_stdout(self, name: &str) {
        assert_same(name, &self.case.expected(name, &self.stdout), &self.stdout);
    }

    /// The same, but spaces at the end of a line do not count.
    #[track_caller]
    pub fn expect_stdout_text(self, name: &str) {
        let expected = self.case.expected(name, &self.stdout);
        assert_same(name, &trimmed(&expected), &trimmed(&self.stdout));
    }
}

#[track_caller]
fn assert_same(name: &str, expected: &[u8], actual: &[u8]) {
    if expected == actual {
        return;
    }
    let at = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
    let line = expected[..at].iter().filter(|&&byte| byte == b'\n').count() + 1;
    let [expected, actual] = [expected, actual]
        .map(|bytes| bytes[at.saturating_sub(40)..bytes.len().min(at + 40)].escape_ascii());
    panic!("{name} differs in line {line}, at byte {at}\nexpected {expected}\n   found {actual}");
}

fn trimmed(text: &[u8]) -> Vec<u8> {
    let mut kept = Vec::new();
    for &byte in text {
        while b"\n\r\x0c".contains(&byte) && kept.last() == Some(&b' ') {
            kept.pop();
        }
        kept.push(byte);
    }
    kept
}

fn is_match(pattern: &[char], name: &[char]) -> bool {
    match (pattern, name) {
        (['*', '*', '/', rest @ ..], _) if is_match(rest, name) => true,
        (['*', rest @ ..], _) => (0..=name.len()).any(|skipped| is_match(rest, &name[skipped..])),
        (['[', rest @ ..], [character, name @ ..]) => {
            let (is_negated, rest) =
                rest.strip_prefix(&['!']).map_or((false, rest), |it| (true, it));
            let end = (1..rest.len()).find(|&at| rest[at] == ']').expect("a `[` needs its `]`");
            is_among(&rest[..end], *character) != is_negated && is_match(&rest[end + 1..], name)
        }
        ([wanted, rest @ ..], [character, name @ ..]) => {
            (*wanted == '?' || wanted == character) && is_match(rest, name)
        }
        _ => pattern.is_empty() && name.is_empty(),
    }
}

fn is_among(set: &[char], character: char) -> bool {
    match set {
        [low, '-', high, rest @ ..] => {
            (low..=high).contains(&&character) || is_among(rest, character)
        }
        [one, rest @ ..] => *one == character || is_among(rest, character),
        [] => false,
    }
}

/// The relative paths of the files at every depth.
fn files_in(folder: &Path) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for entry in fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            names.extend(files_in(&entry.path()).iter().map(|inner| format!("{name}/{inner}")));
        } else {
            names.insert(name);
        }
    }
    names
}

#[track_caller]
pub fn read(path: &Path) -> Vec<u8> {
    match fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) => panic!("cannot read {}: {error}", path.display()),
    }
}

pub fn write(path: &Path, bytes: &[u8]) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}
