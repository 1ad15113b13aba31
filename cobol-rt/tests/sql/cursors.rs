use cobol_rt::prelude::*;

use crate::{code, first, on_each_database, run, value};

/// Rows 1 to `count`, which are more than a first batch if there are 40.
pub fn accounts(rt: &mut RunUnit, count: i64) {
    run(rt, &["CREATE TABLE account (id INTEGER NOT NULL PRIMARY KEY, total DECIMAL(9, 2))"]);
    for id in 1..=count {
        sql("INSERT INTO account VALUES (:id, 0)").bind(id).execute(rt).check().unwrap();
    }
    run(rt, &["COMMIT"]);
}

#[test]
fn a_cursor_reads_its_inputs_at_open_and_outlives_errors() {
    on_each_database(|rt| {
        accounts(rt, 200);
        assert_eq!([code(rt, "FETCH all-rows"), code(rt, "CLOSE all-rows")], [-501, -501]);
        let open = || sql("OPEN all-rows FOR SELECT id FROM account WHERE id > :low ORDER BY id");
        open().bind(56).execute(rt).check().unwrap();
        assert_eq!(open().bind(0).execute(rt).status().code(), -502);
        for id in 57..=200 {
            assert_eq!(value(rt, "fetch ALL-ROWS"), id.to_string());
            assert_eq!(code(rt, "INSERT INTO account VALUES (1, 0)"), -803);
        }
        for _ in 0..2 {
            let end = sql("FETCH all-rows").execute(rt).status();
            assert_eq!((end.code(), end.rows()), (100, 144));
        }
        run(rt, &["CLOSE all-rows"]);
        open().bind(199).execute(rt).check().unwrap();
        assert_eq!(value(rt, "FETCH all-rows"), "200");
        run(rt, &["CLOSE all-rows", "DROP TABLE account"]);
    });
}

#[test]
fn commit_closes_the_cursors_that_are_not_held_and_rollback_all() {
    on_each_database(|rt| {
        accounts(rt, 40);
        let held = "OPEN held WITH HOLD FOR SELECT id FROM account ORDER BY id FOR UPDATE OF total";
        let update = "UPDATE account SET total = id WHERE CURRENT OF held";
        run(rt, &[held, "OPEN plain FOR SELECT id FROM account", "COMMIT"]);
        assert_eq!(code(rt, "FETCH plain"), -501);
        for id in 1..=40 {
            assert_eq!(value(rt, "FETCH held"), id.to_string());
            run(rt, &[update, update, "COMMIT"]);
            assert_eq!(code(rt, update), -508);
        }
        run(rt, &["ROLLBACK"]);
        assert_eq!(code(rt, "FETCH held"), -501);
        assert_eq!(value(rt, "SELECT SUM(total) FROM account"), "820.00");
        run(rt, &[held, "COMMIT", "CLOSE held", "COMMIT", "ROLLBACK", held]);
    });
}

#[test]
fn where_current_of_changes_the_row_that_was_fetched_last() {
    on_each_database(|rt| {
        accounts(rt, 40);
        let add = "UPDATE account SET total = total + 1 WHERE CURRENT OF walk";
        let delete = "DELETE FROM account WHERE CURRENT OF walk";
        assert_eq!(code(rt, add), -507);
        run(
            rt,
            &["CREATE TABLE other (id INTEGER)", "OPEN walk FOR SELECT id FROM account FOR UPDATE"],
        );
        assert_eq!(code(rt, add), -508);
        run(rt, &["UPDATE account SET total = 0 WHERE id > 20"]);
        let mut id = <pic!("99")>::initial();
        while sql("FETCH walk").execute(rt).read(&mut id).check().unwrap().state() == "00000" {
            let searched = sql("UPDATE account SET total = total + id WHERE id = :id").bind(id);
            searched.execute(rt).check().unwrap();
            run(rt, &[add, add]);
            assert_eq!(code(rt, "DELETE FROM other WHERE CURRENT OF walk"), -509);
            if id > 10 {
                run(rt, &[delete]);
                assert_eq!([code(rt, delete), code(rt, add)], [-508, -508]);
            }
        }
        assert_eq!(code(rt, add), -508);
        assert_eq!(value(rt, "SELECT SUM(total) FROM account"), "75.00");
        assert_eq!(value(rt, "SELECT COUNT(*) FROM account"), "10");
        run(rt, &["CLOSE walk", "OPEN walk FOR SELECT id FROM account FOR UPDATE", "FETCH walk"]);
        run(rt, &["DELETE FROM account"]);
        assert_eq!(code(rt, add), -508);
        run(rt, &["CLOSE walk", "OPEN walk FOR SELECT COUNT(*) FROM account", "FETCH walk"]);
        assert_eq!(code(rt, add), -510);
        assert_eq!(code(rt, "OPEN sums FOR SELECT id FROM account GROUP BY id FOR UPDATE"), -511);
    });
}

#[program("READER")]
struct Reader {
    calls: pic!("9"),
}

fn next_of_reader(rt: &mut RunUnit) -> String {
    let mut next = String::new();
    let body = |reader: &mut Reader, rt: &mut RunUnit| {
        reader.calls += 1;
        if reader.calls == 1 {
            run(rt, &["OPEN rows FOR SELECT id FROM account ORDER BY id DESC"]);
        }
        next = first(sql("FETCH rows").execute(rt));
    };
    rt.enter(body).unwrap();
    next
}

#[test]
fn a_cursor_belongs_to_its_program_until_cancel() {
    on_each_database(|rt| {
        accounts(rt, 5);
        run(rt, &["OPEN rows FOR SELECT id FROM account ORDER BY id"]);
        assert_eq!(
            [next_of_reader(rt), value(rt, "FETCH rows"), next_of_reader(rt)],
            ["5", "1", "4"]
        );
        rt.cancel("READER");
        assert_eq!([next_of_reader(rt), value(rt, "FETCH rows")], ["5", "2"]);
    });
}
