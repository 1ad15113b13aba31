//! Projects and the build cache, on Rust that is written here rather than translated.

use std::cell::RefCell;
use std::process::Command;

use cobol2rs::emit::output::{Crate, Executable, File, Translation};
use cobol2rs::project::{BuildCache, Error, Files, Overwrite, Profile, assemble, write_folder};

use crate::support::{Folder, assert_has, assert_same_text, cargo, finish, shared_target};

fn library(name: &str, text: &str) -> Crate {
    let files = vec![File { path: "src/lib.rs".into(), text: text.into() }];
    Crate { name: name.into(), files, ..Crate::default() }
}

fn program(name: &str, body: &str) -> Crate {
    let mut krate = library(name, "");
    krate.files.push(File { path: "src/main.rs".into(), text: format!("fn main() {{ {body} }}") });
    krate.executables.push(Executable {
        name: name.into(),
        path: "src/main.rs".into(),
        source: 0,
        is_job_step: false,
    });
    krate
}

fn translation(crates: impl Into<Vec<Crate>>) -> Translation {
    Translation { crates: crates.into(), report: String::new() }
}

fn open_cache() -> BuildCache {
    BuildCache::open(&shared_target(), Profile::Dev, || {}).unwrap()
}

/// Returns what the program prints, and the crates that were compiled for it.
fn build_and_run(cache: &BuildCache, crates: impl Into<Vec<Crate>>) -> (String, Vec<String>) {
    let compiled = RefCell::new(Vec::new());
    let built = cache.build(&translation(crates), |name| compiled.borrow_mut().push(name.into()));
    let executable = built.unwrap_or_else(|error| panic!("{error}"));
    (finish(&mut Command::new(executable), 0).stdout, compiled.take())
}

fn files(entries: &[(&str, &str)]) -> Files {
    entries.iter().map(|&(name, text)| (name.into(), text.into())).collect()
}

#[test]
fn cargo_accepts_the_manifests_and_leaves_the_lock_file_alone() {
    let description = "\"]\n[patch.x] \\ ''' \u{1b} é";
    let indexed = vec!["indexed", "postgres", "double-byte"];
    for features in [vec![], indexed, vec!["screen"], vec!["sql"], vec!["sql", "sql-double-byte"]] {
        // Cargo keeps the first name for a folder, and the runtime uses a crate of the second.
        let mut main = program("build", "");
        main.description = description.into();
        main.runtime_features.extend(features);
        let single = vec![main.clone()];
        main.dependencies.insert("quote".into());
        for crates in [single, vec![main, library("quote", "")]] {
            let folder = Folder::with(&[]);
            let project = assemble(&translation(crates)).unwrap();
            write_folder(&folder.path("out"), project, Overwrite::Nothing).unwrap();
            let lock = folder.read("out/Cargo.lock");
            finish(cargo(&folder.path("out")).arg("tree"), 0);
            assert_same_text("Cargo.lock", &lock, &folder.read("out/Cargo.lock"));

            let said = finish(cargo(&folder.path("out")).args(["metadata", "--no-deps"]), 0);
            let metadata: serde_json::Value = serde_json::from_str(&said.stdout).unwrap();
            assert_eq!(metadata["packages"][0]["description"], description);
        }
    }
}

#[test]
fn a_name_cannot_lead_out_of_the_project() {
    let mut wanders = library("ok", "");
    wanders.files[0].path = "../lib.rs".into();
    for krate in [library("../up", ""), wanders] {
        assert!(matches!(assemble(&translation([krate])), Err(Error::Bug(_))));
    }
}

#[test]
fn the_cache_keeps_the_runtime_and_only_the_latest_program() {
    let cache = open_cache();
    let keyed = || Crate { runtime_features: ["indexed"].into(), ..program("keyed-one", "") };
    build_and_run(&cache, [keyed()]);
    let mut first = program("first-one", "print!(\"{}\", helper_one::N)");
    first.dependencies.insert("helper-one".into());
    let (said, _) = build_and_run(&cache, [first, library("helper-one", "pub const N: u8 = 1;")]);
    assert_eq!(said, "1");

    assert_eq!(build_and_run(&cache, [keyed()]).1, ["keyed_one", "keyed-one"]);
    for (text, compiled) in [("a", 2), ("b", 2), ("b", 0)] {
        let result = build_and_run(&cache, [program("last", &format!("print!({text:?})"))]);
        assert_eq!((result.0.as_str(), result.1.len()), (text, compiled));
    }

    for entry in walkdir::WalkDir::new(shared_target().join("cobol2rs")) {
        let name = entry.unwrap().file_name().to_string_lossy().replace('-', "_");
        let earlier = ["keyed_one", "first_one", "helper_one"];
        assert!(!earlier.iter().any(|program| name.contains(program)), "{name} was left behind");
    }
}

#[test]
fn code_that_rustc_rejects_is_called_our_bug() {
    let broken = translation([program("broken", "let unused = 1; missing()")]);
    let message = open_cache().build(&broken, |_| {}).unwrap_err().to_string();
    assert_has(&message, "cannot find function `missing`");
    assert_has(&message, "bug of cobol2rs");
    assert!(!message.contains("warning"), "{message}");
}

#[test]
fn a_second_write_replaces_the_first_and_keeps_the_users_files() {
    let folder = Folder::with(&[]);
    let out = folder.path("out");
    write_folder(&out, files(&[("a", "1"), ("old/b", "1")]), Overwrite::Nothing).unwrap();
    folder.write("out/notes", "mine");
    write_folder(&out, files(&[("a", "2"), ("new/c", "2")]), Overwrite::EarlierOutput).unwrap();

    let mut found = folder.files("out");
    found.remove(".cobol2rs-files").unwrap();
    assert_eq!(found, files(&[("a", "2"), ("new/c", "2"), ("notes", "mine")]));
    assert!(!folder.path("out/old").exists());
}

#[test]
fn a_write_that_cannot_be_finished_changes_nothing() {
    let folder = Folder::with(&[("victim", "mine")]);
    let out = folder.path("out");
    let impossible = || files(&[("a", "2"), ("a/b", "2")]);
    write_folder(&out, impossible(), Overwrite::Nothing).unwrap_err();
    assert_eq!(folder.files(""), files(&[("victim", "mine")]));

    write_folder(&out, files(&[("a", "1")]), Overwrite::Nothing).unwrap();
    folder.write("out/z", "mine");
    let before = folder.files("");
    for attempt in [impossible(), files(&[("a", "2"), ("z", "2")]), files(&[("z/y", "2")])] {
        write_folder(&out, attempt, Overwrite::EarlierOutput).unwrap_err();
        assert_eq!(folder.files(""), before);
    }

    folder.write("out/.cobol2rs-files", "version = 1\nfiles = [\"../victim\"]\n");
    write_folder(&out, Files::new(), Overwrite::EarlierOutput).unwrap_err();
    assert_eq!(folder.read("victim"), "mine");
}
