//! Indexed files in PostgreSQL, from the commands and from a built program.

use std::process::Command;

use crate::server::Database;
use crate::support::{Folder, assert_has, finish};

/// An INITIAL program closes its files on the way out, which must not commit after an abend.
const PROGRAM: &str = r#"IDENTIFICATION DIVISION.
PROGRAM-ID. POST IS INITIAL.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT ACCOUNTS ASSIGN TO "MASTER" ORGANIZATION INDEXED ACCESS DYNAMIC
        RECORD KEY ACCT-ID ALTERNATE RECORD KEY TOWN WITH DUPLICATES LOCK MODE MANUAL.
    SELECT RATES ASSIGN TO "postgres://ann:secret@db/bank".
DATA DIVISION.
FILE SECTION.
FD ACCOUNTS.
01 ACCOUNT.
    05 ACCT-ID PIC 9(4) COMP.
    05 TOWN PIC X(4).
    05 BALANCE PIC S9(5) COMP-3.
FD RATES.
01 RATE PIC X.
PROCEDURE DIVISION.
    OPEN I-O ACCOUNTS
    PERFORM CREDIT COMMIT
    PERFORM CREDIT ROLLBACK
    PERFORM CREDIT
    OPEN INPUT RATES
    STOP RUN.
CREDIT.
    MOVE 2 TO ACCT-ID
    READ ACCOUNTS WITH LOCK
    ADD 5 TO BALANCE
    REWRITE ACCOUNT.
"#;

const HEADER: &str = "ACCT-ID,TOWN,BALANCE\n";
const LAYOUT: &str = "--format free --program post.cbl --file ACCOUNTS";

#[test]
fn a_file_is_loaded_updated_and_unloaded_and_an_abend_rolls_back() {
    let folder = Folder::with(&[
        ("post.cbl", PROGRAM),
        ("good.csv", &format!("{HEADER}2,Oslo,10\n1,Oslo,-3\n")),
        ("bad.csv", &format!("{HEADER}7,Rome,0\n7,Rome,0\n")),
    ]);
    folder.run("build --format free post.cbl -o post", 0);
    let database = Database::create();
    for place in ["master.idx".to_owned()].into_iter().chain(database.iter().map(Database::url)) {
        folder.run(&format!("data convert good.csv {place} {LAYOUT}"), 0);
        folder.run(&format!("data convert bad.csv {place} {LAYOUT}"), 1);
        folder.run(&format!("diff good.csv {place} --key ACCT-ID {LAYOUT}"), 0);
        let mut post = Command::new(folder.path("post"));
        let said = finish(post.current_dir(folder.path("")).env("DD_MASTER", &place), 1);
        assert_has(&said.stderr, "status 37");
        assert_has(&said.stderr, "(postgres://db/bank: only an indexed file");
        let said = folder.run(&format!("data convert {place} - --to csv {LAYOUT}"), 0);
        assert_eq!(said.stdout.replace('\r', ""), format!("{HEADER}1,Oslo,-3\n2,Oslo,15\n"));
    }
}

#[test]
fn no_command_shows_a_password() {
    let folder = Folder::with(&[("post.cbl", PROGRAM), ("a.csv", HEADER)]);
    let malformed = "postgres://ann:1/secret@db/bank";
    for (line, cause) in [
        (format!("data show {malformed}"), "malformed"),
        (format!("diff a.csv {malformed}"), "malformed"),
        (format!("data convert {malformed} {malformed}"), "named twice"),
        (format!("data convert a.csv {malformed} --to csv"), "holds `indexed`, not `csv`"),
        (format!("data convert a.csv b.csv --rejects {malformed}"), "holds only `indexed`"),
        ("data show postgers://ann:secret@db/bank".to_owned(), "postgers://db/bank"),
    ] {
        let said = folder.run(&format!("{line} {LAYOUT}"), 2).stderr;
        assert!(said.contains(cause) && !said.contains("secret"), "{said}");
    }
    folder.run("translate --format free post.cbl -o project", 0);
    let assessment = folder.run("assess --format free post.cbl", 0).stdout;
    for report in [folder.read("project/MIGRATION.md"), assessment] {
        assert!(report.contains("db/bank") && !report.contains("secret"), "{report}");
    }
}
