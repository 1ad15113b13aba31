//! What a case expects: what it captured, and else the results in its golden folder, which holds
//! `result.toml`, the standard output of each step, and the changed files in `files/`.

use std::collections::BTreeMap;
use std::fs;

use serde::{Deserialize, Serialize};

use super::case::Case;
use super::execute::Results;
use super::setup::{Setup, prefixed};
use crate::commands::settings::mistake;
use crate::commands::versioned;
use crate::project::{Error, Files, IoContext, Overwrite, Result, read_folder, write_folder};

const SUMMARY: &str = "result.toml";
const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Summary {
    /// Where the results came from, for the reader.
    #[serde(default)]
    origin: String,
    exit_code: ExitCodes,
    /// The input files that the program deletes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    removed: Vec<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(untagged, expecting = "expected a number, or a list with one for each step")]
enum ExitCodes {
    One(i32),
    Each(Vec<i32>),
}

pub struct Expected {
    pub steps: Vec<ExpectedStep>,
    pub files: BTreeMap<String, Golden>,
    /// Whether any other file is one too many. If not, there are only captured results.
    pub is_complete: bool,
}

pub struct ExpectedStep {
    pub exit_code: i32,
    pub exit_code_origin: String,
    pub stdout: Option<Golden>,
}

pub struct Golden {
    pub bytes: Vec<u8>,
    /// Where it came from, for the reader.
    pub origin: String,
    /// It was captured as lines, so the spaces that end them are not known.
    pub is_text: bool,
}

pub fn check_presence(case: &Case) -> Result<()> {
    if case.golden.join(SUMMARY).exists() || case.has_captured_results() {
        return Ok(());
    }
    Err(Error::Misuse(format!(
        "{} has no golden results in {}; --record takes them from GnuCOBOL",
        case.name,
        case.golden.display()
    )))
}

pub fn load(setup: &Setup) -> Result<Expected> {
    let case = setup.case;
    let mut expected = if case.golden.join(SUMMARY).exists() {
        read_folder_of_results(setup)?
    } else {
        let success =
            |_| ExpectedStep { exit_code: 0, exit_code_origin: "the default".into(), stdout: None };
        let steps = case.steps.iter().map(success).collect();
        Expected { steps, files: BTreeMap::new(), is_complete: false }
    };
    for (step, expected) in case.steps.iter().zip(&mut expected.steps) {
        if let Some(code) = step.exit_code {
            (expected.exit_code, expected.exit_code_origin) = (code.into(), "the case file".into());
        }
        if let Some(captured) = &step.stdout {
            let about = |error| prefixed(format_args!("{}: stdout", case.path.display()), error);
            // The console of a program with a code page is UTF-8.
            let charset = setup.charset.filter(|it| !it.is_ebcdic());
            expected.stdout = Some(captured.read(None, charset).map_err(about)?);
        }
    }
    for (name, rule) in &case.files {
        let Some(captured) = &rule.expect else { continue };
        let golden = captured.read(setup.files.get(name), rule.encoding.or(setup.charset));
        expected.files.insert(name.clone(), golden.map_err(|error| setup.about(name, error))?);
    }
    Ok(expected)
}

fn read_folder_of_results(setup: &Setup) -> Result<Expected> {
    let (case, summary) = (setup.case, setup.case.golden.join(SUMMARY));
    let Summary { mut origin, exit_code, removed } =
        versioned::read(&summary, VERSION, |_, _| None)?;
    if origin.is_empty() {
        origin = case.golden.display().to_string();
    }
    let codes = match exit_code {
        ExitCodes::One(code) => vec![code],
        ExitCodes::Each(codes) => codes,
    };
    if codes.len() != case.steps.len() {
        return Err(mistake(&summary, "it does not have an exit code for each step; record again"));
    }
    let golden = |bytes, origin: &str| Golden { bytes, origin: origin.to_owned(), is_text: false };
    let mut steps = Vec::new();
    for (number, exit_code) in codes.into_iter().enumerate() {
        let path = case.golden.join(case.stream_name("stdout", number));
        let is_needed = case.steps[number].stdout.is_none();
        let stdout =
            is_needed.then(|| fs::read(&path).while_trying_to("read", &path)).transpose()?;
        let stdout = stdout.map(|bytes| golden(bytes, &origin));
        steps.push(ExpectedStep { exit_code, exit_code_origin: origin.clone(), stdout });
    }

    let mut files = BTreeMap::new();
    for (name, bytes) in setup.input.iter().filter(|(name, _)| !removed.contains(name)) {
        files.insert(name.clone(), golden(bytes.clone(), "the input, unchanged"));
    }
    let folder = case.golden.join("files");
    for (name, bytes) in read_folder(&folder)? {
        let bytes = setup.portable(&name, bytes, &folder)?;
        files.insert(name, golden(bytes, &origin));
    }
    files.retain(|name, _| !setup.ignores(name));
    Ok(Expected { steps, files, is_complete: true })
}

pub fn store(setup: &Setup, results: Results, origin: String) -> Result<()> {
    let Setup { case, input, .. } = setup;
    let Results { steps, files } = results;
    let is_removed = |name: &&String| !files.contains_key(*name) && !setup.ignores(name);
    let removed = input.keys().filter(is_removed).cloned().collect();
    let exit_code = match &steps[..] {
        [only] => ExitCodes::One(only.exit_code),
        steps => ExitCodes::Each(steps.iter().map(|step| step.exit_code).collect()),
    };
    let summary = toml::to_string(&Summary { origin, exit_code, removed })
        .map_err(|error| Error::Bug(error.to_string()))?;

    let changed =
        files.into_iter().filter(|(name, it)| input.get(name) != Some(it) && !setup.ignores(name));
    let mut stored: Files = changed.map(|(name, bytes)| (format!("files/{name}"), bytes)).collect();
    stored.insert(SUMMARY.into(), format!("version = {VERSION}\n{summary}").into_bytes());
    let outputs = steps.into_iter().enumerate();
    stored.extend(outputs.map(|(number, step)| (case.stream_name("stdout", number), step.stdout)));
    write_folder(&case.golden, stored, Overwrite::EarlierOutput)
}
