//! What only SQLite has: its file, its one lock, and other tools that share them.

use cobol_sql::{Request, Type};
use tempfile::TempDir;

use super::*;

struct File(TempDir);

impl File {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn open(&self, patience: Duration) -> Result<Sqlite> {
        Sqlite::open(&self.0.path().join("test.db"), CurrentCharset::default(), patience)
    }

    fn program(&self) -> Sqlite {
        self.open(PATIENCE).unwrap()
    }

    fn other_tool(&self) -> Connection {
        Connection::open(self.0.path().join("test.db")).unwrap()
    }
}

/// Each marker is a PIC X(8).
fn rewritten(database: &mut Sqlite, sql: &str) -> Rewritten {
    let request = Request { sql, target: Target::Sqlite, markers: &[Type::Char(8)] };
    cobol_sql::rewrite(&request, &mut |query, parameters| database.catalog(query, parameters))
}

fn code(database: &mut Sqlite, sql: &str) -> i32 {
    let statement = rewritten(database, sql);
    database.execute(&statement, &[]).map_or_else(|error| error.condition.codes().0, |_| 0)
}

#[track_caller]
fn run(database: &mut Sqlite, statements: &[&str]) {
    for sql in statements {
        let statement = rewritten(database, sql);
        database.execute(&statement, &[]).unwrap();
    }
    database.commit().unwrap();
}

fn first_row(database: &mut Sqlite, sql: &str) -> String {
    let query = rewritten(database, sql);
    let shown = |value: &Value| match value {
        Value::Integer(integer) => integer.to_string(),
        Value::Decimal(number) => number.to_string(),
        Value::Text(text) => text.clone(),
        Value::Timestamp(timestamp) => timestamp.to_string(),
        other => format!("{other:?}"),
    };
    database.select(&query, &[]).unwrap()[0][..query.columns.len()]
        .iter()
        .map(shown)
        .collect::<Vec<_>>()
        .join("|")
}

#[test]
fn a_table_of_another_tool_follows_the_same_rules() {
    let file = File::new();
    let made = "CREATE TABLE Item (code TEXT PRIMARY KEY, kind CHAR(4), price DECIMAL(18,2), whatever, at TIMESTAMP); \
        INSERT INTO Item VALUES ('A', 'x', 0.7, 0.1, '2024-01-31 10:00:00'), ('B  ', 'y', 0.1, 7, NULL)";
    file.other_tool().execute_batch(made).unwrap();
    let program = &mut file.program();
    assert_eq!(
        first_row(program, "SELECT SUM(price), SUM(whatever) * 3 FROM shop.item"),
        "0.80|21.3"
    );
    assert_eq!(first_row(program, "SELECT kind || '.' FROM item WHERE code = 'B'"), "y   .");
    let by_time = "SELECT at FROM item WHERE at = '2024-01-31-10.00.00' AND price < 10";
    assert_eq!(first_row(program, by_time), "2024-01-31-10.00.00.000000");
    assert_eq!(code(program, "INSERT INTO item (code) VALUES ('A   ')"), -803);
    assert_eq!(code(program, "UPDATE item SET kind = 'large'"), -404);
    run(program, &["UPDATE item SET whatever = whatever * 3"]);
    assert_eq!(first_row(program, "SELECT MAX(whatever) FROM item WHERE whatever < 100"), "21");
}

#[test]
fn another_tool_reads_and_writes_our_tables() {
    let file = File::new();
    let create = "CREATE TABLE s.t (k CHAR(4) PRIMARY KEY, a DECIMAL(9,2) CHECK (a > 0), \
        b DECIMAL(31,2) DEFAULT 1, c TIMESTAMP WITH DEFAULT, d VARCHAR(3) DEFAULT 'x')";
    let insert = "INSERT INTO t VALUES ('A', 1.5, 2.5, '2024-01-31-10.00.00', 'y')";
    run(&mut file.program(), &[create, insert]);
    let tool = file.other_tool();
    tool.execute_batch("INSERT INTO \"s.t\" (k, a) VALUES ('B', 2)").unwrap();
    let row =
        tool.query_row("SELECT k, a, b, c FROM \"s.t\" ORDER BY b DESC", [], |row| row.try_into());
    let row: (String, f64, String, String) = row.unwrap();
    assert_eq!(row, ("A".into(), 1.5, "2.50".into(), "2024-01-31 10:00:00.000000".into()));
    assert_eq!(first_row(&mut file.program(), "SELECT a + b, d FROM t WHERE k = 'B'"), "3.00|x");
}

#[test]
fn a_newer_format_is_refused() {
    let file = File::new();
    run(&mut file.program(), &["CREATE TABLE t (a INT)"]);
    file.other_tool().execute_batch("UPDATE cobol_format SET version = 2").unwrap();
    let error = Error::from(file.open(PATIENCE).err().unwrap());
    assert_eq!(error.message, "the database has format 2, and this program knows 1");
}

#[test]
fn a_key_is_found_by_its_index() {
    let file = File::new();
    file.other_tool().execute_batch("CREATE TABLE theirs (k VARCHAR(8) PRIMARY KEY, v)").unwrap();
    let program = &mut file.program();
    run(
        program,
        &[
            "CREATE TABLE ours (k CHAR(8) UNIQUE, n NUMBER UNIQUE, d DECIMAL(9) UNIQUE, t TIMESTAMP UNIQUE)",
        ],
    );
    for search in [
        "theirs WHERE k = ?",
        "ours WHERE k = ?",
        "ours WHERE n = 5",
        "ours WHERE d > 5",
        "ours WHERE t > ?",
    ] {
        let text = rewritten(program, &format!("SELECT * FROM {search}")).text;
        let mut plan = program.connection.prepare(&format!("EXPLAIN QUERY PLAN {text}")).unwrap();
        let step: String = plan.raw_query().next().unwrap().unwrap().get(3).unwrap();
        assert!(step.starts_with("SEARCH"), "{text}: {step}");
    }
}

#[test]
fn a_writer_waits_and_then_gives_up() {
    let file = File::new();
    let (first, second) = (&mut file.program(), &mut file.open(Duration::from_millis(20)).unwrap());
    run(first, &["CREATE TABLE t (a INT)", "INSERT INTO t VALUES (1)"]);
    assert_eq!(code(first, "UPDATE t SET a = 2"), 0);
    assert_eq!(first_row(second, "SELECT a FROM t"), "1");
    assert_eq!(code(second, "UPDATE t SET a = 3"), -911);
    assert_eq!(code(second, "LOCK TABLE t IN SHARE MODE NOWAIT"), -913);
    first.commit().unwrap();
    assert_eq!(code(second, "UPDATE t SET a = a * 10"), 0);
    assert_eq!(first_row(second, "SELECT a FROM t"), "20");
}

#[test]
fn writers_lose_no_update() {
    let file = File::new();
    run(&mut file.program(), &["CREATE TABLE t (a INT)", "INSERT INTO t VALUES (0)"]);
    let add = || {
        let program = &mut file.program();
        program.connection.execute_batch("PRAGMA synchronous = OFF").unwrap();
        for _ in 0..50 {
            let old = first_row(program, "SELECT a FROM t FOR UPDATE");
            run(program, &[&format!("UPDATE t SET a = {old} + 1")]);
        }
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(add))));
    assert_eq!(first_row(&mut file.program(), "SELECT a FROM t"), "200");
}

#[test]
fn a_held_cursor_does_not_overwrite_what_another_program_changed() {
    let file = File::new();
    let program = &mut file.program();
    run(program, &["CREATE TABLE t (a INT)", "INSERT INTO t VALUES (1), (2)"]);
    let query = rewritten(program, "SELECT a FROM t FOR UPDATE");
    program.open(1, &query, &[], true).unwrap();
    program.commit().unwrap();
    run(&mut file.program(), &["UPDATE t SET a = 20 WHERE a = 2"]);
    let rows = program.fetch(1).unwrap();
    let change = rewritten(program, "UPDATE t SET a = 0 WHERE CURRENT OF c");
    assert!(program.change_row(&change, &[], &rows[0][1]).unwrap().is_some());
    let error = program.change_row(&change, &[], &rows[1][1]).unwrap_err();
    assert_eq!(error.condition, Condition::RowChanged);
}

#[test]
fn a_large_result_comes_in_parts_and_in_order() {
    let file = File::new();
    let program = &mut file.program();
    let sql = "WITH n (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 3000) SELECT i, SPACE(1000) FROM n";
    let query = rewritten(program, sql);
    program.open(1, &query, &[], false).unwrap();
    let parts: Vec<_> =
        std::iter::from_fn(|| Some(program.fetch(1).unwrap()).filter(|rows| !rows.is_empty()))
            .collect();
    assert!(parts.len() >= 3);
    let numbers =
        parts.iter().flatten().map(|row| if let Value::Integer(i) = row[0] { i } else { 0 });
    assert!(numbers.eq(1..=3000));
}
