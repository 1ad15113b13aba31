//! The `README.md` of a project.

use super::manifest::{MEMBERS, binary_name};
use super::runtime::RUNTIME;
use crate::emit::output::Crate;

pub(super) fn render(crates: &[Crate]) -> String {
    let mut text = match crates {
        [only] if only.description.is_empty() => format!("# {}\n\n", only.name),
        [only] => format!("# {}\n\n{}\n\n", only.name, plain(&only.description)),
        _ => String::from("# Programs translated from COBOL\n\n"),
    };
    text += "Translated from COBOL by cobol2rs. It builds with Rust and a C compiler alone.\n\n";

    let executables: Vec<_> = crates.iter().flat_map(|krate| &krate.executables).collect();
    let command = match executables.as_slice() {
        [] => String::from("cargo build --release"),
        [_] => String::from("cargo run --release"),
        [first, ..] => format!("cargo run --release --bin {}", binary_name(first)),
    };
    text += &format!("## Build and run\n\n```sh\n{command}\n```\n\n");
    text += "A file that is assigned to `NAME` is found at the path in the environment variable\n\
             `DD_NAME`, `dd_NAME` or `NAME`, or else as `NAME` in `COB_FILE_PATH` or the working \
             folder.\n\n";
    let uses = |feature| crates.iter().any(|krate| krate.runtime_features.contains(feature));
    if uses("indexed") {
        text += "An indexed file whose path is a `postgres://` URL is kept in that database.\n\n";
    }
    if uses("sql") {
        text += "SQL runs on SQLite, in `cobol.db` in the working folder, unless `COBOL_DATABASE_URL`\n\
                 holds a `postgres://` URL.\n\n";
    }
    text += &calling(crates);
    text += "## Layout\n\n| Path | Contents |\n| --- | --- |\n";

    match crates {
        [_] => text += "| `src/` | The program. |\n",
        _ => text.extend(crates.iter().map(|krate| {
            format!("| `{MEMBERS}/{}/` | {} |\n", krate.name, plain(&krate.description))
        })),
    }
    text += &format!("| `{RUNTIME}/` | The runtime: data items, arithmetic and files. |\n");
    text + "| `MIGRATION.md` | What was translated, and what needs a person's look. |\n"
}

fn calling(crates: &[Crate]) -> String {
    let mut text = String::from(CALLING);
    for krate in crates {
        text.extend(krate.entry_points.iter().map(|function| format!("- `{function}`\n")));
    }
    text + EXCHANGING
}

const CALLING: &str = "## Call from Rust

Each program is a library. Add it and `cobol-rt` to your `[dependencies]` by path. The entry points
take a run unit and then the USING items:

";

const EXCHANGING: &str = r#"
```rust,ignore
use cobol_rt::prelude::*;

let mut rt = RunUnit::new();
rt.capture_output();
let mut record = program::Record::initial();
record.amount.put(cobol_rt::Decimal::new(1250, 2))?;
let return_code = rt.run(|rt| program::call(rt, &mut record))?;
let count: u32 = record.count.get()?;
```

`put` and `get` take integers, `Decimal` and `&str`, and give an error where a value does not fit.
`set_input`, `set_output`, `set_clock` and `set_var` replace the console, the clock and the locations of
files. Run units share nothing, so each thread can have its own. `--features serde` makes the records
`Serialize` and `Deserialize`.

A CALL of a program that has no source abends until a Rust function takes its place:

```rust,ignore
rt.supply("RATE", |_: &mut RunUnit, rate: &mut pic!("9(3)")| Ok(rate.put(125)?));
```

"#;

/// Escapes what Markdown would take for markup.
fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_[]<>|#&~".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}
