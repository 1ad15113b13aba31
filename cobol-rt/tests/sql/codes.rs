use cobol_rt::prelude::*;

use crate::{code, on_each_database, run, value};

#[record]
struct Sqlca {
    sqlcaid: pic!("X(8)"),
    sqlcabc: pic!("S9(9)", Binary),
    sqlcode: pic!("S9(9)", Binary),
    sqlerrml: pic!("S9(4)", Binary),
    sqlerrmc: pic!("X(70)"),
    sqlerrp: pic!("X(8)"),
    sqlerrd: Table<pic!("S9(9)", Binary), 6>,
    sqlwarn: pic!("X(11)"),
    sqlstate: pic!("X(5)"),
}

impl Sqlca {
    fn summary(&self) -> String {
        let (code, rows) = (self.sqlcode.to_i64(), self.sqlerrd[3].to_i64());
        format!("{code} {} {rows} {}", self.sqlstate.get().unwrap(), self.sqlwarn.get().unwrap())
    }
}

const FAMILY: &[&str] = &[
    "CREATE TABLE parent (id INTEGER NOT NULL PRIMARY KEY, name CHAR(4), born DATE, \
     age SMALLINT CHECK (age >= 0), pay DECIMAL(5, 2))",
    "CREATE TABLE child (id INTEGER NOT NULL, parent INTEGER REFERENCES parent (id))",
    "INSERT INTO parent (id, name) VALUES (1, 'ANNE'), (2, NULL)",
    "INSERT INTO child VALUES (1, 1)",
];

#[test]
fn errors_have_db2s_codes_and_undo_only_their_statement() {
    on_each_database(|rt| {
        run(rt, FAMILY);
        let mut wrong = Vec::new();
        for (text, expected) in [
            ("SELEC 1", -104),
            ("INSERT INTO child VALUES (1, 1, 1)", -117),
            ("INSERT INTO parent (id, born) VALUES (3, 'soon')", -180),
            ("INSERT INTO parent (id, born) VALUES (3, '2023-02-29')", -181),
            ("SELECT id FROM parent, child", -203),
            ("SELECT id FROM nobody", -204),
            ("SELECT nothing_at_all FROM parent", -206),
            ("SELECT id FROM parent WHERE id = :unbound", -313),
            ("UPDATE parent SET name = 'ANNABEL'", -404),
            ("UPDATE parent SET pay = 1000", -406),
            ("UPDATE parent SET age = 40000", -406),
            ("INSERT INTO child VALUES (NULL, 1)", -407),
            ("SELECT CAST(name AS INTEGER) FROM parent WHERE id = 1", -420),
            ("SELECT no_such_function(id) FROM parent", -440),
            ("INSERT INTO child VALUES (2, 1), (3, 9)", -530),
            ("DELETE FROM parent", -532),
            ("UPDATE parent SET age = -1", -545),
            ("CREATE TABLE child (id INTEGER)", -601),
            ("SELECT 1 / (id - 1) FROM child", -802),
            ("INSERT INTO parent (id) VALUES (3), (1)", -803),
            ("SELECT id FROM parent", -811),
            ("UPDATE parent SET age = 7 RETURNING id", -811),
            ("SELECT id FROM parent WHERE id = 9", 100),
            ("UPDATE parent SET age = 1 WHERE id = 9", 100),
            ("DELETE FROM parent WHERE id = 9", 100),
            ("INSERT INTO child SELECT id, id FROM parent WHERE id = 9", 100),
            ("END", -104),
        ] {
            let status = sql(text).execute(rt).status();
            wrong.extend((status.code() != expected).then(|| format!("{text}: {status}")));
        }
        assert!(wrong.is_empty(), "{wrong:#?}");
        assert_eq!(value(rt, "SELECT COUNT(*) FROM parent WHERE age IS NULL"), "2");
        assert_eq!(value(rt, "UPDATE parent SET age = 8 WHERE id = 1 RETURNING age"), "8");
        assert_eq!(value(rt, "SELECT COUNT(*) FROM child"), "1");
        let too_long = sql("UPDATE parent SET name = :name").bind("ANNABEL").execute(rt).status();
        assert_eq!((too_long.code(), too_long.state()), (-302, "22001"));
        let too_large = sql("UPDATE parent SET pay = :pay").bind(dec!(1000.5)).execute(rt).status();
        assert_eq!((too_large.code(), too_large.state()), (-302, "22003"));
        assert_eq!(sql("DELETE FROM child").bind(1).execute(rt).status().code(), -313);
    });
}

#[test]
fn each_statement_fills_in_the_whole_sqlca() {
    on_each_database(|rt| {
        run(rt, FAMILY);
        let (mut sqlca, mut short) = (Sqlca::initial(), <pic!("XX")>::initial());
        sql("SELECT 1 FROM a_table_whose_name_is_so_long_that_the_message_about_it_has_to_be_cut")
            .execute(rt)
            .report(&mut sqlca);
        assert_eq!(sqlca.summary(), "-204 42704 0 ");
        assert!(sqlca.sqlerrml == 70 && sqlca.sqlerrmc.get().unwrap().contains("a_table"));
        sql("UPDATE parent SET age = 1").execute(rt).report(&mut sqlca);
        assert_eq!(sqlca.summary(), "0 00000 2 ");
        assert!(sqlca.sqlerrml == 0 && sqlca.sqlerrmc == SPACES);
        assert!(sqlca.sqlcaid == "SQLCA" && sqlca.sqlcabc == 136);
        sql("UPDATE parent SET age = 1").execute(rt).read(&mut short).report(&mut sqlca);
        assert_eq!(sqlca.summary(), "0 01503 2 W  W");
        let name = "SELECT name, id FROM parent WHERE id = :id";
        sql(name).bind(1).execute(rt).read(&mut short).report(&mut sqlca);
        assert_eq!((sqlca.summary().as_str(), short.get()), ("0 01004 1 WW W", Ok("AN")));
        sql(name).bind(2).execute(rt).read(&mut short).read(&mut short).report(&mut sqlca);
        assert_eq!((sqlca.summary().as_str(), short.get()), ("-305 22002 0 ", Ok("AN")));
        sql(name).bind(3).execute(rt).read(&mut short).report(&mut sqlca);
        assert_eq!(sqlca.summary(), "100 02000 0 ");
        sql("INSERT INTO parent (id) VALUES (1)").execute(rt).report_little_endian(&mut sqlca);
        assert!(*sqlca.sqlcode.view::<pic!("S9(9)", Native)>() == -803);
    });
}

#[test]
fn a_program_can_do_without_an_sqlca() {
    on_each_database(|rt| {
        let (mut sqlcode, mut sqlstate) =
            (<pic!("S9(9)", Packed)>::initial(), <pic!("X(5)")>::initial());
        sql("CLOSE never").execute(rt).status().code_in(&mut sqlcode).state_in(&mut sqlstate);
        assert!(sqlcode == -501 && sqlstate == "24501");
        let Err(Halt::Abend(abend)) = sql("CLOSE never").execute(rt).check() else { panic!() };
        assert!(
            abend.to_string().ends_with("SQLCODE -501, SQLSTATE 24501: cursor NEVER is not open")
        );
        assert_eq!(code(rt, "commit work;"), 0);
    });
}
