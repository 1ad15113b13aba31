//! Lists the runtime's source for `project::runtime`, which embeds it in the binary.
//!
//! A package holds only what is under its own folder, so `runtime/` has symbolic links to the
//! other crates, which `cargo package` replaces by copies. In a checkout the files are read where
//! they are, since not every checkout has working links.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Each package of the runtime, and its folder in the workspace.
const PACKAGES: [(&str, &str); 4] = [
    ("cobol-rt", "cobol-rt"),
    ("cobol-macros", "proc-macros"),
    ("cobol-picture", "cobol-rt/picture"),
    ("cobol-sql", "cobol-rt/sql"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let here = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").ok_or("not run by cargo")?);
    let in_checkout = here.join("../cobol-rt/picture/Cargo.toml").is_file()
        && !here.join("Cargo.toml.orig").exists();
    let locate = |in_workspace: &str, in_package: &str| {
        let path = if in_checkout { format!("../{in_workspace}") } else { in_package.to_owned() };
        println!("cargo::rerun-if-changed={path}");
        path
    };

    let mut code = String::new();
    for (constant, in_workspace, in_package) in [
        ("WORKSPACE_MANIFEST", "Cargo.toml", "runtime/workspace.toml"),
        ("WORKSPACE_LOCK", "Cargo.lock", "runtime/workspace.lock"),
        ("LICENSE_MIT", "LICENSE-MIT", "LICENSE-MIT"),
        ("LICENSE_APACHE", "LICENSE-APACHE", "LICENSE-APACHE"),
    ] {
        writeln!(code, "const {constant}: &str = {};", include(&locate(in_workspace, in_package)))?;
    }

    writeln!(code, "const PACKAGES: &[Package] = &[")?;
    for (name, folder) in PACKAGES {
        let manifest = locate(&format!("{folder}/Cargo.toml"), &format!("runtime/{name}.toml"));
        let sources = locate(&format!("{folder}/src"), &format!("runtime/{name}"));
        writeln!(code, "Package {{ name: {name:?}, manifest: {}, sources: &[", include(&manifest))?;
        for file in files_under(&here.join(&sources))? {
            writeln!(code, "({file:?}, {}),", include(&format!("{sources}/{file}")))?;
        }
        writeln!(code, "] }},")?;
    }
    writeln!(code, "];")?;

    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("not run by cargo")?);
    Ok(fs::write(out.join("runtime.rs"), code)?)
}

fn include(path: &str) -> String {
    format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", {path:?}))"#)
}

/// Sorted relative paths, without hidden files such as an editor's.
fn files_under(folder: &Path) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || name.ends_with('~') {
            continue;
        }
        if entry.path().is_dir() {
            files.extend(files_under(&entry.path())?.iter().map(|file| format!("{name}/{file}")));
        } else {
            files.push(name);
        }
    }
    files.sort();
    Ok(files)
}
