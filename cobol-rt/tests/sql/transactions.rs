use std::io::{self, BufRead, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::{Command, Stdio};

use cobol_rt::prelude::*;

use crate::cursors::accounts;
use crate::databases::{run_unit, with_each_database};
use crate::{code, on_each_database, run, value};

const COUNT: &str = "SELECT COUNT(*) FROM account";
const DELETE_ONE: &str = "DELETE FROM account WHERE id = (SELECT MAX(id) FROM account)";

#[test]
fn only_a_normal_end_commits() {
    with_each_database(|database| {
        database.run(|rt| accounts(rt, 9));
        let ending = |end: fn(&mut RunUnit) -> Result<()>| {
            let program = |rt: &mut RunUnit| {
                run(rt, &[DELETE_ONE]);
                end(rt)
            };
            let _ = catch_unwind(AssertUnwindSafe(|| database.run_unit().run(program)));
            value(&mut database.run_unit(), COUNT)
        };
        assert_eq!(ending(|rt| rt.abend("stop")), "9");
        assert_eq!(ending(|rt| rt.abend(rt.date().slice(9, 1).get()?)), "9");
        assert_eq!(ending(|_| resume_unwind(Box::new("a bug"))), "9");
        assert_eq!(ending(|rt| rt.stop_run()), "8");
        assert_eq!(ending(|_| Ok(())), "7");
        assert_eq!(ending(|rt| sql("ROLLBACK WORK RELEASE").execute(rt).check().map(drop)), "7");
        assert_eq!(
            ending(|rt| sql("COMMIT WORK RELEASE").execute(rt).check().and(rt.abend("stop"))),
            "6"
        );
        assert_eq!(
            ending(|rt| sql("CONNECT RESET").execute(rt).check().and(rt.abend("stop"))),
            "5"
        );
        let mut outside_a_run = database.run_unit();
        outside_a_run.set_error_output(io::sink());
        run(&mut outside_a_run, &[DELETE_ONE]);
        drop(outside_a_run);
        assert_eq!(value(&mut database.run_unit(), COUNT), "5");
    });
}

/// The test runs itself as the process to kill.
#[test]
fn a_kill_rolls_back() {
    if let Ok(url) = std::env::var("DATABASE_OF_THE_KILLED") {
        let rt = &mut run_unit(&url);
        run(rt, &[DELETE_ONE, "COMMIT", DELETE_ONE]);
        println!("deleted");
        io::stdin().lines().for_each(drop);
        return;
    }
    with_each_database(|database| {
        database.run(|rt| accounts(rt, 3));
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .args(["a_kill_rolls_back", "--nocapture"])
            .env("DATABASE_OF_THE_KILLED", &database.url);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let has_deleted = lines.any(|line| line.unwrap().ends_with("deleted"));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(has_deleted);
        database.run(|rt| assert_eq!(sql("DELETE FROM account").execute(rt).status().rows(), 2));
    });
}

#[test]
fn a_commit_that_fails_rolls_back_and_is_reported() {
    with_each_database(|database| {
        let loan =
            "CREATE TABLE loan (id INTEGER REFERENCES account (id) DEFERRABLE INITIALLY DEFERRED)";
        database.run(|rt| {
            accounts(rt, 1);
            run(rt, &[loan, "COMMIT", "INSERT INTO loan VALUES (2)"]);
            run(rt, &["OPEN held WITH HOLD FOR SELECT id FROM account"]);
            assert_eq!([code(rt, "COMMIT"), code(rt, "FETCH held")], [-530, -501]);
            assert_eq!(value(rt, "SELECT COUNT(*) FROM loan"), "0");
        });
        let program =
            |rt: &mut RunUnit| sql("INSERT INTO loan VALUES (2)").execute(rt).check().map(drop);
        let abend = database.run_unit().run(program).unwrap_err().to_string();
        assert!(abend.contains("the final COMMIT failed with SQLCODE -530"), "{abend}");
    });
}

#[test]
fn savepoints_nest_and_keep_earlier_cursors() {
    on_each_database(|rt| {
        accounts(rt, 40);
        assert_eq!(code(rt, "ROLLBACK TO SAVEPOINT"), -880);
        run(rt, &["OPEN early FOR SELECT id FROM account WHERE id < 30 ORDER BY id", DELETE_ONE]);
        run(
            rt,
            &[
                "SAVEPOINT a UNIQUE ON ROLLBACK RETAIN CURSORS",
                DELETE_ONE,
                "SAVEPOINT b",
                DELETE_ONE,
            ],
        );
        run(rt, &["SAVEPOINT b", DELETE_ONE, "OPEN late FOR SELECT id FROM account"]);
        assert_eq!([code(rt, "SAVEPOINT a"), code(rt, "SELEC")], [-881, -104]);
        run(rt, &["ROLLBACK TO SAVEPOINT", "FETCH early"]);
        assert_eq!([value(rt, COUNT), value(rt, "FETCH late")], ["37", "[-501]"]);
        run(rt, &["ROLLBACK WORK TO a", DELETE_ONE, "ROLLBACK TO SAVEPOINT A"]);
        assert_eq!(
            [code(rt, "RELEASE SAVEPOINT b"), code(rt, "RELEASE TO SAVEPOINT a")],
            [-880, 0]
        );
        assert_eq!(value(rt, COUNT), "39");
        for id in 2..30 {
            assert_eq!(value(rt, "FETCH early"), id.to_string());
        }
        run(rt, &["ROLLBACK", "SAVEPOINT c", DELETE_ONE, "RELEASE SAVEPOINT c", "ROLLBACK"]);
        assert_eq!(value(rt, COUNT), "40");
    });
}

#[test]
fn connect_takes_any_credentials_and_keeps_the_unit_of_work() {
    on_each_database(|rt| {
        let oracle = sql("CONNECT :user IDENTIFIED BY :password").bind("scott").bind("tiger");
        oracle.execute(rt).check().unwrap();
        accounts(rt, 2);
        run(
            rt,
            &["BEGIN WORK", DELETE_ONE, "CONNECT TO sample USER 'db2' USING 'it''s'", "ROLLBACK"],
        );
        run(rt, &["DISCONNECT ALL", "COMMIT"]);
        assert_eq!(value(rt, COUNT), "2");
    });
}

#[test]
fn the_default_database_is_in_the_working_directory() {
    let folder = tempfile::tempdir().unwrap();
    for (url, file) in [("", "cobol.db"), ("sqlite:other.db", "other.db")] {
        let mut rt = run_unit(url);
        cbl::change_dir(&mut rt, folder.path().to_str().unwrap());
        accounts(&mut rt, 1);
        assert!(folder.path().join(file).exists());
    }
    for url in ["mysql://ann:secret@db/bank", "sqlite:", "ann:secret", "postgres://ann:secret"] {
        let status = sql("CONNECT").execute(&mut run_unit(url)).status();
        assert_eq!(status.code(), -30061);
        assert!(!format!("{status:?}").contains("secret"));
    }
}
