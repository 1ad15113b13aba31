use cobol_rt::prelude::*;

use crate::cursors::accounts;
use crate::{code, first, on_each_database, run, value};

fn prepare(rt: &mut RunUnit, text: &str) -> i32 {
    sql("PREPARE made FROM :text").bind(text).execute(rt).status().code()
}

fn immediate(rt: &mut RunUnit, text: &str) -> i32 {
    sql("EXECUTE IMMEDIATE :text").bind(text).execute(rt).status().code()
}

#[test]
fn prepared_statements_take_markers_of_both_kinds() {
    on_each_database(|rt| {
        accounts(rt, 3);
        assert_eq!([code(rt, "EXECUTE made"), code(rt, "OPEN rows FOR made")], [-518, -514]);
        assert_eq!(prepare(rt, "UPDATE account SET total = ? WHERE id > ?   "), 0);
        let execute = sql("EXECUTE made USING :total, :id").bind(dec!(2.5)).bind(1);
        assert_eq!(execute.execute(rt).status().rows(), 2);
        assert_eq!(sql("EXECUTE made USING :id").bind(1).execute(rt).status().code(), -313);
        let open = || sql("OPEN rows FOR made USING :id, :id").bind(2);
        assert_eq!(open().execute(rt).status().code(), -517);
        assert_eq!(prepare(rt, "SELECT total * :v1 FROM account WHERE id = :v2 FOR UPDATE"), 0);
        run(rt, &["COMMIT"]);
        open().execute(rt).check().unwrap();
        assert_eq!(value(rt, "FETCH rows"), "5.00");
        assert_eq!(immediate(rt, "delete from account where current of rows"), 0);
        assert_eq!(first(sql("EXECUTE made USING :a, :b").bind(4).bind(3).execute(rt)), "10.00");
        assert_eq!(value(rt, "SELECT COUNT(*) FROM account"), "2");
        assert_eq!(immediate(rt, "/* undo */ rollback work"), 0);
        assert_eq!(value(rt, "SELECT COUNT(*) FROM account"), "3");
    });
}

#[test]
fn a_text_that_is_no_single_statement_is_refused() {
    on_each_database(|rt| {
        accounts(rt, 1);
        for (text, expected) in [
            ("  ", -198),
            ("UPDATE", -104),
            ("DELETE FROM nobody WHERE id = ?", -204),
            ("EXECUTE made", -84),
            ("COMMIT; DELETE FROM account", -104),
        ] {
            assert_eq!(prepare(rt, "DELETE FROM account"), 0);
            assert_eq!([prepare(rt, text), code(rt, "EXECUTE made")], [expected, -518], "{text}");
        }
        assert_eq!(immediate(rt, "DELETE FROM account WHERE id = ?"), -313);
        assert_eq!(immediate(rt, "DELETE FROM account WHERE ';' = 'a''; b'; -- none"), 100);
        assert_eq!(immediate(rt, "DROP TABLE account; COMMIT"), -104);
        assert_eq!(value(rt, "SELECT COUNT(*) FROM account"), "1");
    });
}

#[test]
fn a_statement_follows_changes_to_its_table() {
    on_each_database(|rt| {
        let select = "SELECT * FROM t";
        assert_eq!(value(rt, select), "[-204]");
        run(rt, &["CREATE TABLE t (x DECIMAL(3, 1))", "INSERT INTO t VALUES (1.25)", "COMMIT"]);
        assert_eq!(value(rt, select), "1.2");
        run(rt, &["DROP TABLE t", "CREATE TABLE t (x VARCHAR(4))", "INSERT INTO t VALUES ('one')"]);
        assert_eq!(value(rt, select), "one");
        run(rt, &["ROLLBACK"]);
        assert_eq!(value(rt, select), "1.2");
        for id in 0..600 {
            assert_eq!(immediate(rt, &format!("DELETE FROM t WHERE x = {id}")), 100);
        }
        assert_eq!(value(rt, select), "1.2");
    });
}
