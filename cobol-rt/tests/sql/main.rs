//! Embedded SQL, used as generated code uses it. Each test runs on SQLite, and on PostgreSQL too
//! if `COBOL2RS_TEST_POSTGRES` is set. Expected values follow Db2's manuals.
#![forbid(unsafe_code)]

mod code_page;
mod codes;
mod cursors;
mod databases;
mod dialect;
mod dynamic;
mod encodings;
mod numbers;
#[path = "../relay/mod.rs"]
mod relay;
mod server;
mod strings;
mod transactions;

use cobol_rt::prelude::*;
use databases::on_each_database;

type Profile = cobol_rt::Gnu;

/// The SQLCODE of a statement that has no host variables.
fn code(rt: &mut RunUnit, text: &'static str) -> i32 {
    sql(text).execute(rt).status().code()
}

/// Runs statements that must succeed.
#[track_caller]
fn run(rt: &mut RunUnit, texts: &[&'static str]) {
    for text in texts {
        let status = sql(text).execute(rt).status();
        assert_eq!(status.code(), 0, "{text}: {status}");
    }
}

/// The first column of a row as text, or else the SQLCODE in brackets.
fn first(outcome: sql::Outcome) -> String {
    let mut column = <pic!("X(80)")>::initial();
    match outcome.read(&mut column).status() {
        status if status.code() == 0 => column.trimmed().escape_ascii().to_string(),
        status => {
            println!("{status}");
            format!("[{}]", status.code())
        }
    }
}

fn value(rt: &mut RunUnit, text: &'static str) -> String {
    first(sql(text).execute(rt))
}
