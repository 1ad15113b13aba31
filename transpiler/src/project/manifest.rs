//! The `Cargo.toml` files of a project.

use std::collections::BTreeSet;

use super::runtime::RUNTIME;
use crate::emit::output::{Crate, Executable};

/// The version that every generated package starts with.
pub(super) const VERSION: &str = "0.1.0";

/// The folder that holds the packages of a workspace.
pub(super) const MEMBERS: &str = "crates";

const DEV_PROFILE: &str = "
# Debug builds spend most of their time in the runtime and its macros, which seldom change.
[profile.dev.package]
cobol-rt.opt-level = 3
";

/// What a debug build is slow without, by the feature that needs it. The other dependencies would
/// take minutes to optimise.
const BUSY_PACKAGES: [(Option<&str>, &[&str]); 6] = [
    (None, &["cobol-macros", "cobol-picture", "proc-macro2", "quote", "syn@3"]),
    (None, &["memchr", "num-bigint"]),
    (Some("indexed"), &["heed", "lmdb-master-sys"]),
    (Some("postgres"), &PASSWORD_HASHING),
    (Some("sql"), &PASSWORD_HASHING),
    (Some("sql"), &["libsqlite3-sys"]),
];
const PASSWORD_HASHING: [&str; 2] = ["postgres-protocol", "sha2"];

/// No profile may set `panic = "abort"`: the runtime unwinds to end a program in good order.
const RELEASE_PROFILE: &str = "
# One unit lets the optimiser inline the runtime's generic functions into a program.
[profile.release]
codegen-units = 1
";

/// With a version, its name cannot clash with the table of a long program.
const SQL_PARSER: &str = r#"
# Each SQL statement is parsed only once, and optimising the parser takes minutes.
[profile.release.package]
cobol-sql.opt-level = 0
"sqlparser@0".opt-level = 0
"#;

const LONG_PROGRAM: &str = "# A long program builds much sooner this way, and runs a little slower.
codegen-units = 16
opt-level = 2
";

fn profiles(crates: &[Crate]) -> String {
    let uses = |feature| crates.iter().any(|krate| krate.runtime_features.contains(feature));
    let busy = BUSY_PACKAGES.iter().filter(|(feature, _)| feature.is_none_or(uses));
    let busy: BTreeSet<&str> = busy.flat_map(|(_, names)| names.iter().copied()).collect();
    let key = |name: &str| if name.contains('@') { quoted(name) } else { name.to_owned() };

    let mut text = DEV_PROFILE.to_owned();
    text.extend(busy.into_iter().map(|name| format!("{}.opt-level = 1\n", key(name))));
    text += RELEASE_PROFILE;
    if uses("sql") {
        text += SQL_PARSER;
    }
    for krate in crates.iter().filter(|krate| krate.is_long) {
        text += &format!("\n[profile.release.package.{}]\n{LONG_PROGRAM}", quoted(&krate.name));
    }
    text
}

/// The manifest of a project that is one package.
pub(super) fn single(krate: &Crate) -> String {
    let package = package(krate, &format!("path = \"{RUNTIME}\""));
    let profiles = profiles(std::slice::from_ref(krate));
    format!("{package}\n[workspace]\nexclude = [\"{RUNTIME}\"]\n{profiles}")
}

/// The root manifest of a project of several packages.
pub(super) fn workspace(crates: &[Crate]) -> String {
    let mut text = String::from("[workspace]\nresolver = \"3\"\nmembers = [\n");
    text.extend(crates.iter().map(|krate| format!("    \"{MEMBERS}/{}\",\n", krate.name)));
    text += &format!("]\nexclude = [\"{RUNTIME}\"]\n\n");
    text += &format!("[workspace.dependencies]\n{RUNTIME} = {{ path = \"{RUNTIME}\" }}\n");
    text + &profiles(crates)
}

/// The manifest of one package of a workspace.
pub(super) fn member(krate: &Crate) -> String {
    package(krate, "workspace = true")
}

/// An executable's name, unless cargo keeps that for a folder of its own.
pub fn binary_name(executable: &Executable) -> String {
    match executable.name.as_str() {
        name @ ("build" | "deps" | "examples" | "incremental") => format!("{name}-program"),
        name => name.to_owned(),
    }
}

fn package(krate: &Crate, runtime_location: &str) -> String {
    let mut text = format!("[package]\nname = {}\n", quoted(&krate.name));
    if !krate.description.is_empty() {
        text += &format!("description = {}\n", quoted(&krate.description));
    }
    text += &format!("version = \"{VERSION}\"\nedition = \"2024\"\npublish = false\n");

    if krate.files.iter().any(|file| file.path == "src/lib.rs") {
        text += "\n[lib]\n# An indented COBOL comment is not a Rust example.\ndoctest = false\n";
    }
    for executable in &krate.executables {
        let (name, path) = (binary_name(executable), &executable.path);
        if name != krate.name || path != "src/main.rs" {
            text += &format!("\n[[bin]]\nname = {}\npath = {}\n", quoted(&name), quoted(path));
        }
    }

    text += &format!("\n[features]\nserde = [\"{RUNTIME}/serde\"]\n");

    let features: Vec<String> = krate.runtime_features.iter().copied().map(quoted).collect();
    let features = match features.as_slice() {
        [] => String::new(),
        features => format!(", features = [{}]", features.join(", ")),
    };
    text += &format!("\n[dependencies]\n{RUNTIME} = {{ {runtime_location}{features} }}\n");
    for name in &krate.dependencies {
        let key = if name.is_ascii() { name.clone() } else { quoted(name) };
        text += &format!("{key} = {{ path = \"../{name}\" }}\n");
    }
    text
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
