//! What only PostgreSQL has: a network, logins, other sessions and more types.

use std::net::TcpListener;
use std::sync::atomic::Ordering;
use std::thread;

use cobol_rt::prelude::*;
use tokio_postgres::Config;

use crate::cursors::accounts;
use crate::databases::{Database, run_unit};
use crate::relay::Relay;
use crate::{code, first, run, value};

#[test]
fn a_lost_connection_stays_lost_until_the_program_gives_up_its_work() {
    let Some(database) = Database::postgres() else { return };
    let Some(relay) = Relay::to(&database.url) else { return };
    let program = |rt: &mut RunUnit| {
        accounts(rt, 3);
        run(rt, &["OPEN rows FOR SELECT id FROM account", "DELETE FROM account WHERE id = 1"]);
        relay.cut();
        for text in
            ["DELETE FROM account", "FETCH rows", "CONNECT", "COMMIT", "DELETE FROM account"]
        {
            assert_eq!(code(rt, text), -30081, "{text}");
        }
        run(rt, &["CONNECT", "DELETE FROM account WHERE id = 2"]);
        relay.cut();
        Ok(())
    };
    let abend = run_unit(&relay.url).run(program).unwrap_err().to_string();
    assert!(abend.contains("the final COMMIT failed with SQLCODE -30081"), "{abend}");
    assert_eq!(value(&mut database.run_unit(), "SELECT COUNT(*) FROM account"), "3");
}

#[test]
fn a_slow_statement_is_waited_for_but_a_silent_server_is_not() {
    let Some(database) = Database::postgres() else { return };
    let Some(relay) = Relay::to(&database.url) else { return };
    let rt = &mut run_unit(&format!("{}&connect_timeout=5", relay.url));
    accounts(rt, 1);
    assert_eq!(code(rt, "DELETE FROM account WHERE pg_sleep(6) IS NULL"), 100);
    relay.freeze();
    let status = sql("DELETE FROM account").execute(rt).status();
    assert_eq!(status.code(), -30081);
    assert!(status.message().contains("stopped answering"), "{status:?}");
    assert_eq!(code(rt, "COMMIT"), -30081);
}

#[test]
fn a_statement_takes_one_round_trip_and_most_fetches_none() {
    let Some(database) = Database::postgres() else { return };
    let Some(relay) = Relay::to(&database.url) else { return };
    let rt = &mut run_unit(&relay.url);
    let requests = || relay.requests.swap(0, Ordering::Relaxed);
    accounts(rt, 200);
    assert!((200..230).contains(&requests()));
    run(rt, &["OPEN pairs FOR SELECT a.id, b.id FROM account a, account b WHERE b.id <= 25"]);
    run(rt, &["FETCH pairs"; 5000]);
    assert_eq!([code(rt, "FETCH pairs"), code(rt, "CLOSE pairs")], [100, 0]);
    assert!(requests() < 15);
}

#[test]
fn a_server_that_hangs_up_is_an_error_code() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("postgres://ann:secret@{}/bank", listener.local_addr().unwrap());
    thread::spawn(move || listener.incoming().for_each(drop));
    let status = sql("DELETE FROM account").execute(&mut run_unit(&url)).status();
    assert_eq!((status.code(), status.state()), (-30081, "08001"));
    assert!(!format!("{status:?}").contains("secret"));
}

#[test]
fn the_programs_credentials_count_if_the_url_has_none() {
    let Some(database) = Database::postgres() else { return };
    let config: Config = database.url.parse().unwrap();
    let (Some(user), Some(password)) = (config.get_user(), config.get_password()) else { return };
    let url = format!("postgres://{}", database.url.rsplit_once('@').unwrap().1);
    let connect = |statement: sql::Statement| {
        let mut rt = run_unit(&url);
        rt.set_var("PGUSER", "");
        statement.execute(&mut rt).status()
    };
    let db2 = || sql("CONNECT TO :db USER :user USING :password").bind("SAMPLE").bind(user);
    assert_eq!(connect(db2().bind(password)).code(), 0);
    let oracle = sql("CONNECT :user IDENTIFIED BY :password USING :db").bind(user).bind(password);
    assert_eq!(connect(oracle.bind("ORCL")).code(), 0);
    let both = [user.as_bytes(), b"/", password, b"@ORCL  "].concat();
    assert_eq!(connect(sql("CONNECT :both").bind(&both[..])).code(), 0);
    let refused = connect(db2().bind("secret"));
    assert_eq!(refused.code(), -30082);
    assert!(!format!("{refused:?}").contains("secret"));
}

#[test]
fn other_sessions_meet_locks_and_never_lose_an_update() {
    let Some(database) = Database::postgres() else { return };
    let (one, other) = (&mut database.run_unit(), &mut database.run_unit());
    accounts(one, 2);
    run(
        one,
        &["OPEN held WITH HOLD FOR SELECT id FROM account ORDER BY id FOR UPDATE", "FETCH held"],
    );
    run(one, &["COMMIT", "FETCH held"]);
    run(other, &["UPDATE account SET total = 5 WHERE id = 2", "COMMIT"]);
    assert_eq!(code(one, "UPDATE account SET total = 1 WHERE CURRENT OF held"), -224);
    run(one, &["ROLLBACK", "OPEN locking FOR SELECT id FROM account FOR UPDATE", "FETCH locking"]);
    assert_eq!(code(other, "SELECT id FROM account WHERE id = 1 FOR UPDATE NOWAIT"), -913);
    let queue = "OPEN queue FOR SELECT id FROM account ORDER BY id FOR UPDATE SKIP LOCKED";
    run(one, &["COMMIT", queue, "FETCH queue"]);
    run(other, &[queue]);
    assert_eq!(value(other, "FETCH queue"), "2");
    run(one, &["UPDATE account SET total = 10 WHERE CURRENT OF queue"]);
    run(other, &["UPDATE account SET total = 10 WHERE id = 2"]);
    let mut codes = thread::scope(|scope| {
        let waiting = scope.spawn(|| code(other, "UPDATE account SET total = 10 WHERE id = 1"));
        [code(one, "UPDATE account SET total = 10 WHERE id = 2"), waiting.join().unwrap()]
    });
    codes.sort();
    assert_eq!(codes, [-911, 0]);
    run(one, &["COMMIT"]);
    run(other, &["COMMIT"]);
    assert_eq!(value(one, "SELECT SUM(total) FROM account"), "20.00");
    assert_eq!(value(one, "SELECT * FROM account WHERE id = 2"), "2");
    run(one, &["COMMIT"]);
    run(other, &["ALTER TABLE account ADD COLUMN note INTEGER", "COMMIT"]);
    assert_eq!(value(one, "SELECT * FROM account WHERE id = 2"), "2");
}

#[test]
fn columns_that_db2_lacks_are_text_or_numbers() {
    let Some(database) = Database::postgres() else { return };
    database.run(|rt| {
        run(rt, &[
            "CREATE TYPE mood AS ENUM ('calm')",
            "CREATE TABLE p (id uuid, is_open boolean, mood mood, doc jsonb, seen timestamptz, spot point)",
        ]);
        let id = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11";
        let insert = sql("INSERT INTO p VALUES (:id, :is_open, :mood, :doc, :seen, '(1,2)')");
        let insert = insert.bind(id).bind(1).bind("calm").bind("[1]").bind("2024-06-30-23.00.00");
        insert.execute(rt).check().unwrap();
        assert_eq!(first(sql("SELECT id FROM p WHERE id = :id").bind(id).execute(rt)), id);
        assert_eq!(value(rt, "SELECT is_open FROM p"), "1");
        assert_eq!(value(rt, "SELECT doc FROM p"), "[1]");
        assert_eq!(value(rt, "SELECT seen FROM p"), "2024-06-30-23.00.00.000000");
        assert_eq!(value(rt, "SELECT spot FROM p"), "[-303]");
        run(rt, &["OPEN moods FOR SELECT mood FROM p"]);
        assert_eq!(value(rt, "FETCH moods"), "calm");
    });
}
