//! What is different for a case with embedded SQL.

use super::case::Case;
use crate::pipeline::Analysis;

const VARIABLE: &str = "COBOL_DATABASE_URL";

/// SQLite's file and its journals, whose bytes say nothing of what the tables hold.
pub const FILES: [&str; 4] = ["cobol.db", "cobol.db-journal", "cobol.db-shm", "cobol.db-wal"];

pub const GNUCOBOL_CANNOT: &str = "GnuCOBOL has no embedded SQL; record with `--record-with` and \
    a command that runs the old program, or name captured results with `stdout` and `expect`";

pub fn is_used<'a>(analyses: impl IntoIterator<Item = &'a Analysis>) -> bool {
    analyses.into_iter().flat_map(Analysis::units).any(|unit| unit.uses_sql)
}

/// For a user who has set the variable, and may think that the case uses that database.
pub fn note_on_variable(case: &Case) -> Option<String> {
    let is_left_out = std::env::var_os(VARIABLE).is_some()
        && case.steps.iter().any(|step| !step.env.contains_key(VARIABLE));
    is_left_out.then(|| format!("{VARIABLE} is not passed on; to use a server, set it in `env`"))
}
