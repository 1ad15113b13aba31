//! Runs the statements in `dialect/*.sql`, and compares what they give with what the file says.
//!
//! A statement's further lines are indented. After it, `< value` gives a marker its value: `'text'`
//! in a PIC X(30), `1.50` in a PIC S9(9)V99 COMP-3, or `7` in a PIC S9(9) COMP. `> |a|b|` is a row
//! of the result, and `! -803` is an SQLCODE other than 0.

use cobol_rt::prelude::*;

use crate::{on_each_database, run, value};

#[derive(Default)]
struct Case<'a> {
    line: usize,
    sql: String,
    inputs: Vec<&'a str>,
    expected: Vec<&'a str>,
}

fn cases(text: &str) -> Vec<Case<'_>> {
    let mut cases: Vec<Case> = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        match (text.get(..2).unwrap_or("--"), cases.last_mut()) {
            ("--", _) => {}
            ("  ", Some(case)) => case.sql += &format!("\n{text}"),
            ("< ", Some(case)) => case.inputs.push(&text[2..]),
            ("> " | "! ", Some(case)) => case.expected.push(text),
            _ => cases.push(Case { line, sql: text.into(), ..Case::default() }),
        }
    }
    cases
}

fn bind(statement: sql::Statement, input: &&str) -> sql::Statement {
    let mut text = <pic!("X(30)")>::initial();
    let mut money = <pic!("S9(9)V99", Packed)>::initial();
    let mut integer = <pic!("S9(9)", Binary)>::initial();
    if input.starts_with('\'') {
        text.set(input.trim_matches('\''));
        statement.bind(&text)
    } else if input.contains('.') {
        money.set(Number::new(input.replace('.', "").parse().unwrap(), 2));
        statement.bind(&money)
    } else {
        integer.set(input.parse::<i32>().unwrap());
        statement.bind(&integer)
    }
}

fn fetch(rt: &mut RunUnit, width: usize) -> std::result::Result<String, sql::Status> {
    let mut text = <pic!("X(200)")>::initial();
    let [mut length, mut indicator] = [<pic!("S9(4)", Binary)>::initial(); 2];
    let (mut outcome, mut row) = (sql("FETCH rows").execute(rt), String::from("> |"));
    for _ in 0..width {
        outcome = outcome.read_varying(&mut text).length(&mut length).indicator(&mut indicator);
        let value = String::from_utf8_lossy(&bytemuck::bytes_of(&text)[..length.to_i64() as usize]);
        row += &format!("{}|", if indicator < 0 { "NULL" } else { &value });
    }
    let status = outcome.status();
    if status.code() == 0 && !status.is_warning() { Ok(row) } else { Err(status) }
}

/// The lines that the file should have, and the message of an error.
fn outcome(rt: &mut RunUnit, case: &Case) -> (Vec<String>, String) {
    let is_query = ["SELECT", "WITH", "VALUES", "("].iter().any(|word| case.sql.starts_with(word));
    let starts = match is_query {
        true => ["OPEN rows FOR it", "OPEN rows FOR it USING :a", "OPEN rows FOR it USING :a, :b"],
        false => ["EXECUTE it", "EXECUTE it USING :a", "EXECUTE it USING :a, :b"],
    };
    let mut status = sql("PREPARE it FROM :text").bind(case.sql.as_str()).execute(rt).status();
    if status.code() == 0 {
        status = case.inputs.iter().fold(sql(starts[case.inputs.len()]), bind).execute(rt).status();
    }
    let mut lines = Vec::new();
    if is_query && status.code() == 0 {
        let width = case.expected.first().map_or(0, |row| row.matches('|').count());
        status = loop {
            match fetch(rt, width.max(2) - 1) {
                Ok(row) => lines.push(row),
                Err(status) => break status,
            }
        };
        sql("CLOSE rows").execute(rt).status();
    }
    if status.code() != if is_query { 100 } else { 0 } {
        lines.push(format!("! {}", status.code()));
    }
    (lines, status.to_string())
}

fn check(file: &str) {
    let path = format!("{}/tests/sql/dialect/{file}.sql", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let failures = std::cell::Cell::new(0);
    on_each_database(|rt| {
        rt.set_var("COB_CURRENT_DATE", "2024/02/29 13:14:15.67");
        for case in cases(&text) {
            let (lines, message) = outcome(rt, &case);
            if lines != case.expected {
                println!("{file}.sql:{}: {message}\n{}", case.line, lines.join("\n"));
                failures.set(failures.get() + 1);
            }
        }
    });
    assert_eq!(failures.get(), 0);
}

#[test]
fn numbers() {
    check("numbers");
}

#[test]
fn text() {
    check("text");
}

#[test]
fn dates() {
    check("dates");
}

#[test]
fn queries() {
    check("queries");
}

#[test]
fn definitions() {
    check("definitions");
}

#[test]
fn oracle() {
    check("oracle");
}

/// The statements are only prepared, since a changed recursion might never end.
#[test]
fn changed_statements_never_panic() {
    let texts = [
        include_str!("dialect/numbers.sql"),
        include_str!("dialect/text.sql"),
        include_str!("dialect/dates.sql"),
        include_str!("dialect/queries.sql"),
        include_str!("dialect/definitions.sql"),
        include_str!("dialect/oracle.sql"),
    ];
    let rounds = std::env::var("MUTATIONS").map_or(60, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let odd = ["'", "\"", "é", "¬", ":é", "?", "/*", "--", "(+)", "*", "0", "1e999", "99999999999"];
    let words = |text| str::split_inclusive(text, [' ', '(', ')', ',']);
    let pool: Vec<&str> = texts.into_iter().flat_map(words).collect();
    for text in texts {
        let cases = cases(text);
        crate::databases::Database::sqlite().run(|rt| {
            for case in cases.iter().filter(|case| case.sql.starts_with("CREATE")) {
                outcome(rt, case);
            }
            for _ in 0..rounds {
                let case = &cases[random.usize(..cases.len())];
                let mut changed: Vec<_> = case.sql.split_inclusive([' ', '(', ')', ',']).collect();
                for _ in 0..random.usize(1..3) {
                    let at = random.usize(..changed.len());
                    match random.u8(..4) {
                        0 => changed[at] = "",
                        1 => changed[at] = pool[random.usize(..pool.len())],
                        2 => changed.insert(at, odd[random.usize(..odd.len())]),
                        _ => changed[at] = changed[random.usize(..changed.len())],
                    }
                }
                let changed = changed.concat();
                let lines = changed.split('\n').count();
                assert!(cobol_sql::check(&changed).iter().all(|warning| warning.line < lines));
                sql("PREPARE it FROM :text").bind(changed.as_str()).execute(rt).status();
            }
        });
    }
}

#[test]
fn a_change_gives_the_values_that_it_stored() {
    on_each_database(|rt| {
        run(rt, &["CREATE TABLE t (id INT GENERATED BY DEFAULT AS IDENTITY, a DECIMAL(3,1))"]);
        assert_eq!(
            value(rt, "SELECT id + a FROM FINAL TABLE (INSERT INTO t (a) VALUES (1.29))"),
            "2.2"
        );
        assert_eq!(value(rt, "UPDATE t SET a = a * 2 RETURNING a"), "2.4");
    });
}
