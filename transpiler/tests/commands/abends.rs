//! An abend of a built program names its cause and its COBOL line, and loses no output.

use std::process::Command;

use crate::support::{Folder, assert_has, finish};

const PROGRAM: &str = r#"IDENTIFICATION DIVISION.
PROGRAM-ID. FAILS.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT JOURNAL ASSIGN TO "journal.txt" ORGANIZATION LINE SEQUENTIAL.
    SELECT RATES ASSIGN TO "absent.dat".
DATA DIVISION.
FILE SECTION.
FD JOURNAL.
01 JOURNAL-LINE PIC X(8).
FD RATES.
01 RATE PIC X(4).
WORKING-STORAGE SECTION.
01 TOTALS.
    05 BY-MONTH PIC 9(4) OCCURS 12.
01 MONTH PIC 99.
PROCEDURE DIVISION.
    ACCEPT MONTH FROM COMMAND-LINE
    OPEN OUTPUT JOURNAL
    WRITE JOURNAL-LINE FROM "STARTED"
    DISPLAY "BEFORE"
    ADD 1 TO BY-MONTH (MONTH)
    OPEN INPUT RATES
    DISPLAY "AFTER".
"#;

#[test]
fn a_bad_subscript_and_an_unhandled_file_error_end_the_run_in_good_order() {
    let folder = Folder::with(&[("fails.cbl", PROGRAM)]);
    folder.run("build --format free fails.cbl -o fails", 0);
    for (month, parts) in [
        ("13", ["fails.cbl:23:", "subscript 13", "BY-MONTH"]),
        ("12", ["fails.cbl:24:", "RATES", "35"]),
    ] {
        folder.write("journal.txt", "");
        let mut command = Command::new(folder.path("fails"));
        let said = finish(command.arg(month).current_dir(folder.path("")), 1);
        parts.iter().for_each(|part| assert_has(&said.stderr, part));
        assert_eq!(said.stderr.lines().count(), 1, "{}", said.stderr);
        assert_eq!(said.stdout, "BEFORE\n");
        assert_eq!(folder.read("journal.txt"), "STARTED\n");
    }
}

const UNITS_OF_WORK: &str = r#"IDENTIFICATION DIVISION.
PROGRAM-ID. UNITS.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT ALONE ASSIGN TO "alone" INDEXED RECORD KEY A.
    SELECT LOGGED ASSIGN TO "logged" INDEXED RECORD KEY B LOCK MODE MANUAL WITH ROLLBACK.
    SELECT OPEN-TO-ALL ASSIGN TO "shared" INDEXED RECORD KEY C LOCK MODE MANUAL.
DATA DIVISION.
FILE SECTION.
FD ALONE.
01 A PIC X.
FD LOGGED.
01 B PIC X.
FD OPEN-TO-ALL.
01 C PIC X.
PROCEDURE DIVISION.
    OPEN OUTPUT ALONE LOGGED OPEN-TO-ALL
    WRITE A FROM "1" WRITE B FROM "1" WRITE C FROM "1"
    COMMIT
    WRITE A FROM "2" WRITE B FROM "2" WRITE C FROM "2"
    CALL "ABSENT".
"#;

#[test]
fn an_abend_undoes_what_a_transactional_file_has_not_committed() {
    let folder = Folder::with(&[("units.cbl", UNITS_OF_WORK), ("key.cpy", "01 K PIC X.\n")]);
    folder.run("run --format free units.cbl", 1);
    for (file, records) in [("alone", "1\n"), ("logged", "1\n"), ("shared", "1\n2\n")] {
        let flags = "--format free --copybook key.cpy --from indexed --to lines";
        assert_eq!(folder.run(&format!("data convert {file} - {flags}"), 0).stdout, records);
    }
}
