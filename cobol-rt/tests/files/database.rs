//! What is particular to indexed files in PostgreSQL.

use std::net::TcpListener;
use std::sync::atomic::Ordering::Relaxed;

use cobol_rt::RunUnit;
use cobol_rt::files::*;

use crate::relay::Relay;
use crate::server::Database;
use crate::{drain, statuses};

const ID: RecordKey = RecordKey::new(0, 4);
const GROUP: RecordKey = RecordKey::new(4, 1).with_duplicates();
const TABLES: &str = "SELECT schemaname || '|' || tablename FROM pg_tables \
                      WHERE schemaname IN ('public', 'books') ORDER BY 1";

fn file(assigned: impl AsRef<[u8]>) -> IndexedFile {
    IndexedFile::new("LEDGER", assigned, 5, ID).alternate(GROUP).random_access()
}

fn failure(result: FileResult) -> (&'static str, String) {
    let error = result.unwrap_err();
    (error.status().code(), format!("{error} {error:?}"))
}

#[test]
fn a_name_leads_to_its_table() {
    let Some(database) = Database::create() else { return };
    database.query("CREATE SCHEMA books");
    let (url, rt) = (database.url(), &mut RunUnit::new());
    let in_path = |table: &str| url.replacen('?', &format!("/{table}?"), 1);
    rt.set_var("DD_MASTER", &url);
    rt.set_var("BANK", format!("{url}&schema=books"));
    let long = "x".repeat(70);
    for name in [
        url.clone(),
        format!("{url}&table=a%22;DROP%20SCHEMA%20books--   "),
        format!("{url}&table=books.b"),
        in_path("c.idx"),
        in_path("books/d"),
        "MASTER".to_owned(),
        "$BANK/e.idx".to_owned(),
    ] {
        statuses! { file(&name).open_output(rt) => "00", file(&name).open_input(rt) => "00" }
    }
    assert_eq!(
        database.query(TABLES).lines().collect::<Vec<_>>(),
        [
            "books|b",
            "books|d",
            "books|e.idx",
            "public|LEDGER",
            "public|MASTER",
            "public|a\";DROP SCHEMA books--",
            "public|c.idx"
        ]
    );
    rt.set_var("COBOL_INDEXED_URL", &url);
    statuses! {
        file("./c.idx").open_input(rt) => "00",
        file(format!("{long}1{long}")).open_output(rt) => "00",
        file(format!("{long}2{long}")).open_input(rt) => "35",
        file(format!("{long}1{long}")).delete_file(rt) => "00",
        file(format!("{long}1{long}")).delete_file(rt) => "35",
    }
    rt.set_var("COBOL_INDEXED_URL", in_path("c.idx"));
    statuses! { file("any").open_input(rt) => "31" }
}

#[test]
fn a_table_that_is_not_ours_is_left_alone() {
    let Some(database) = Database::create() else { return };
    let rt = &mut RunUnit::new();
    rt.set_var("COBOL_INDEXED_URL", database.url());
    statuses! { file("newer").open_output(rt) => "00" }
    database.query(
        "CREATE TABLE people AS SELECT 'Ann' AS name; CREATE VIEW seen AS TABLE newer;
         CREATE TABLE alike (key bytea PRIMARY KEY, value bytea); INSERT INTO alike VALUES ('', NULL);
         UPDATE newer SET value = 'cobol2rs indexed file, version 2' WHERE key = ''",
    );
    for name in ["people", "seen", "alike", "newer"] {
        let (before, mut file) = (database.query(&format!("TABLE {name}")), file(name));
        statuses! { file.open_input(rt) => "39", file.open_output(rt) => "39", file.delete_file(rt) => "39" }
        assert_eq!(database.query(&format!("TABLE {name}")), before);
    }
    assert!(failure(file("newer").open_io(rt)).1.contains("version 2"));
}

#[test]
fn loads_and_browses_take_few_requests() {
    let Some(database) = Database::create() else { return };
    let (relay, rt) = (Relay::to(&database.url()).unwrap(), &mut RunUnit::new());
    let mut file = file(&relay.url);
    let record = |number: u32| [&number.to_be_bytes()[..], &[(number % 251) as u8]].concat();
    file.open_output(rt).unwrap();
    for number in 0..20_000 {
        file.write(&record(number * 7919 % 20_000)).unwrap();
        if number == 10_000 {
            rt.commit().unwrap();
            statuses! { file.write(&record(0)) => "22" }
        }
    }
    file.close().unwrap();
    for (key, relation, from) in [
        (ID, Relation::GreaterOrEqual, [0; 5]),
        (GROUP, Relation::GreaterOrEqual, [0; 5]),
        (GROUP, Relation::LessOrEqual, [0xFF; 5]),
    ] {
        statuses! { file.open_input(rt) => "00", file.start(key, relation, &from) => "00" }
        let records = drain::<5>(|area| match relation {
            Relation::LessOrEqual => file.read_previous(area),
            _ => file.read(area),
        });
        assert_eq!(records.len(), 20_000);
        file.close().unwrap();
    }
    assert!(relay.requests.load(Relaxed) < 1000, "{:?}", relay.requests);
}

#[test]
fn locks_may_outnumber_those_that_the_server_has_room_for() {
    let Some(database) = Database::create() else { return };
    let rt = &mut RunUnit::new();
    let mut file = file(database.url()).lock_mode(LockMode::Manual).transactional();
    statuses! { file.open_output(rt) => "00", file.write("0001a") => "00", file.write("0002b") => "00" }
    let (advisory, rows) = (
        "SELECT count(*) FROM pg_locks JOIN pg_database ON oid = database \
         WHERE locktype = 'advisory' AND datname = current_database()",
        "SELECT count(*) FROM \"LEDGER\" WHERE key >= '\\xff'",
    );
    let before = database.query(advisory);
    statuses! { file.write("0003c") => "00" }
    assert_eq!((database.query(advisory), &*database.query(rows)), (before, "6"));
    file.close().unwrap();
    assert_eq!((&*database.query(advisory), &*database.query(rows)), ("0", "0"));
}

#[test]
fn a_lost_connection_is_status_30() {
    let Some(database) = Database::create() else { return };
    let (relay, rt) = (Relay::to(&database.url()).unwrap(), &mut RunUnit::new());
    let mut area = *b"0001?";
    let mut shared = file(&relay.url).lock_mode(LockMode::Automatic).optional();
    let mut own = file(format!("{}&table=own", relay.url));
    let mut idle = file(format!("{}&table=idle", relay.url));
    statuses! {
        shared.open_io(rt) => "05", shared.write("0001a") => "00", shared.read_by(ID, &mut area) => "00",
        own.open_output(rt) => "00", own.write("0001a") => "00",
        idle.open_output(rt) => "00", idle.close() => "00",
    }
    relay.cut();
    std::thread::sleep(std::time::Duration::from_millis(20));
    statuses! {
        shared.rewrite("0001b") => "30", shared.with_wait().read_by(ID, &mut area) => "30",
        own.write("0002a") => "30", own.close() => "30", shared.close() => "00",
        idle.open_input(rt) => "00",
        shared.open_io(rt) => "00", shared.with_wait().read_by(ID, &mut area) => "00",
    }
    assert_eq!(&area, b"0001a");
}

#[test]
fn a_frozen_server_is_status_30() {
    let Some(database) = Database::create() else { return };
    let (relay, rt) = (Relay::to(&database.url()).unwrap(), &mut RunUnit::new());
    let mut file = file(format!("{}&connect_timeout=5", relay.url)).lock_mode(LockMode::Manual);
    statuses! { file.open_output(rt) => "00", file.write("0001a") => "00" }
    relay.freeze();
    let (status, message) = failure(file.write("0002b"));
    assert!(status == "30" && message.contains("stopped answering"), "{message}");
}

#[test]
fn tls_is_verified_as_sslmode_says() {
    let Ok(root) = std::env::var("COBOL2RS_TEST_POSTGRES_ROOT") else { return };
    let Some(database) = Database::create() else { return };
    let wrong_root = root.replace("root.crt", "stranger.crt");
    let is_encrypted = "SELECT bool_and(ssl) FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) \
                        WHERE application_name = ";
    for (number, (settings, expected)) in [
        (String::new(), Ok("t")),
        ("sslmode=disable".to_owned(), Ok("f")),
        ("sslmode=require".to_owned(), Ok("t")),
        (format!("sslmode=verify-full&sslrootcert={root}"), Ok("t")),
        (format!("sslmode=verify-ca&sslrootcert={root}&host=localhost"), Ok("t")),
        (format!("sslmode=verify-full&sslrootcert={root}&host=localhost"), Err("30")),
        (format!("sslmode=verify-ca&sslrootcert={wrong_root}"), Err("30")),
        (format!("sslmode=require&sslrootcert={wrong_root}"), Err("30")),
        ("sslmode=verify-full".to_owned(), Err("31")),
    ]
    .into_iter()
    .enumerate()
    {
        let rt = &mut RunUnit::new();
        rt.set_var("HOME", "");
        let mut file = file(format!("{}&application_name=tls{number}&{settings}", database.url()));
        match expected {
            Ok(encrypted) => {
                file.open_output(rt).unwrap();
                assert_eq!(database.query(&format!("{is_encrypted} 'tls{number}'")), encrypted);
            }
            Err(code) => {
                let (status, message) = failure(file.open_output(rt));
                assert!(status == code && message.contains("cert"), "{settings}: {message}");
            }
        }
    }
}

#[test]
fn failures_are_clear_and_hold_no_password() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url =
        format!("postgres://ann:secret@{}/bank?connect_timeout=1", silent.local_addr().unwrap());
    let rt = &mut RunUnit::new();
    let mut failures = vec![
        (file(&url).open_input(rt), "30", "did not answer"),
        (file("postgres://ann:1/secret@db/bank").open_input(rt), "31", "malformed"),
        (file(url.replace("postgres", "postgers")).open_input(rt), "35", "postgers://127"),
        (SequentialFile::new("S", &url, 1).open_output(rt), "37", "only an indexed file"),
        (RelativeFile::new("R", &url, 1).delete_file(rt), "37", "only an indexed file"),
    ];
    if let Some(database) = Database::create() {
        let url = database.url();
        failures.push((file(&url).open_input(rt), "35", "no table \"public\".\"LEDGER\""));
        let wrong = format!("{url}&user=nobody&password=secret");
        failures.push((file(wrong).optional().open_input(rt), "30", "nobody"));
    }
    for (result, code, cause) in failures {
        let (status, message) = failure(result);
        assert!(status == code && message.contains(cause), "{message}");
        assert!(!message.contains("secret"), "{message}");
    }
}

#[test]
fn a_user_who_may_only_read_gets_status_37_for_more() {
    let Some(database) = Database::create() else { return };
    let rt = &mut RunUnit::new();
    statuses! { file(database.url()).open_output(rt) => "00" }
    if database.query("SELECT pg_has_role('pg_read_all_data', 'MEMBER')") == "t" {
        let url = format!("{}&options=-c%20role%3Dpg_read_all_data", database.url());
        let mut file = file(url).lock_mode(LockMode::Automatic);
        statuses! {
            file.open_io(rt) => "37", file.open_output(rt) => "37", file.delete_file(rt) => "37",
            file.open_input(rt) => "00", file.read(&mut [0; 5]) => "10",
        }
    }
}

#[test]
fn a_batch_of_many_requests_is_saved_whole_or_not_at_all() {
    let Some(database) = Database::create() else { return };
    let (rt, mut area) = (&mut RunUnit::new(), vec![0; 1 << 20]);
    let mut file = IndexedFile::new("big", database.url(), area.len(), RecordKey::new(0, 1));
    statuses! { file.open_output(rt) => "00", file.close() => "00" }
    database.query("ALTER TABLE big ADD CHECK (key <> '\\x0109')");
    for (count, status, rows) in [(10, "30", "2"), (9, "00", "11")] {
        file.open_extend(rt).unwrap();
        for key in 0..count {
            area[0] = key;
            file.write(&area).unwrap();
        }
        assert_eq!(file.close().status().code(), status);
        assert_eq!(database.query("SELECT count(*) FROM big"), rows);
    }
}

#[test]
fn an_embedder_may_be_inside_a_tokio_runtime() {
    let Some(database) = Database::create() else { return };
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let (mut file, rt) = (file(database.url()), &mut RunUnit::new());
        statuses! { file.open_output(rt) => "00", file.write("0001a") => "00", file.close() => "00" }
    });
}
