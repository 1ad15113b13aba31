use cobol_rt::prelude::*;

use crate::{first, on_each_database, run, value};

#[record]
struct Varchar {
    len: pic!("S9(4)", Binary),
    text: pic!("X(6)"),
}

#[test]
fn blanks_at_the_end_do_not_count_and_values_are_never_sql() {
    on_each_database(|rt| {
        run(rt, &["CREATE TABLE s (fixed CHAR(5), loose VARCHAR(20))"]);
        let wide: pic!("X(30)") = temporary("O';");
        let insert = sql("INSERT INTO s VALUES (:fixed, :loose)").bind(&wide);
        insert.bind_varying(&wide, &3).execute(rt).check().unwrap();
        let count = || sql("SELECT COUNT(*) FROM s WHERE fixed = :name AND loose = :name");
        assert_eq!(first(count().bind(&wide).execute(rt)), "1");
        assert_eq!(first(count().bind_varying(&wide, &7).execute(rt)), "1");
        let (mut fixed, mut loose) = (Varchar::initial(), Varchar::initial());
        loose.text.set(all("*"));
        let row = sql("SELECT fixed, loose FROM s").execute(rt);
        let row = row.read_varying(&mut fixed.text).length(&mut fixed.len);
        row.read_varying(&mut loose.text).length(&mut loose.len).check().unwrap();
        assert!(fixed.len == 5 && loose.len == 3 && loose.text == "O';***");
        let update = || sql("UPDATE s SET loose = :text");
        update().bind_varying(&wide, &7).execute(rt).check().unwrap();
        assert_eq!(value(rt, "SELECT LENGTH(loose) FROM s"), "7");
        assert_eq!(first(count().bind(&wide).execute(rt)), "1");
        let accented: pic!("X(5)") = temporary("für");
        sql("UPDATE s SET fixed = :x, loose = :x").bind(&accented).execute(rt).check().unwrap();
        let [mut fixed, mut loose] = [<pic!("X(5)")>::initial(); 2];
        let row = sql("SELECT fixed, loose FROM s WHERE loose LIKE '% '").execute(rt);
        assert_eq!(row.read(&mut fixed).read(&mut loose).status().state(), "00000");
        assert!(fixed == "für" && loose == "für");
        let wide_and_accented: pic!("X(30)") = temporary("für");
        update().bind(&wide_and_accented).execute(rt).check().unwrap();
        assert_eq!(first(count().bind(&wide_and_accented).execute(rt)), "1");
        for length in [-1, 31] {
            assert_eq!(update().bind_varying(&wide, &length).execute(rt).status().code(), -311);
        }
    });
}

#[test]
fn a_string_that_is_cut_keeps_whole_characters_and_tells_its_length() {
    on_each_database(|rt| {
        run(rt, &["CREATE TABLE s (name VARCHAR(20))", "INSERT INTO s VALUES ('Grüße 𝄞')"]);
        let name = cobol_rt::__macro_support::named_storage::<Varchar>(rt, "NAME");
        let mut indicator = <pic!("S9(4)", Binary)>::initial();
        let status = sql("SELECT name FROM s")
            .execute(rt)
            .read_varying(rt[name].text.slice_mut(1, 5))
            .length(&mut rt[name].len)
            .indicator(&mut indicator)
            .status();
        assert_eq!((status.code(), status.state(), indicator.to_i64()), (0, "01004", 12));
        assert!(rt[name].len == 4 && rt[name].text.slice(1, 4) == "Grü");
        let mut national = <pic!("X(20)")>::initial();
        let read = |rt: &mut RunUnit| sql("SELECT name FROM s").execute(rt);
        read(rt).read(sql::national(national.slice_mut(1, 14))).indicator(&mut indicator).status();
        assert!(national == utf16!("Grüße  ") && indicator == 8);
        read(rt).read(sql::national(&mut national)).check().unwrap();
        assert!(national == utf16!("Grüße 𝄞  "));
        let count = || sql("SELECT COUNT(*) FROM s WHERE name = :name");
        assert_eq!(first(count().bind(sql::national(&national)).execute(rt)), "1");
        assert_eq!(first(count().bind_varying(sql::national(&national), &7).execute(rt)), "[-330]");
    });
}

#[test]
fn any_bytes_come_back_and_low_and_high_values_bound_a_range() {
    on_each_database(|rt| {
        run(rt, &["CREATE TABLE s (name VARCHAR(256), raw_data BLOB, bits CHAR(3) FOR BIT DATA)"]);
        let bytes: Vec<u8> = (0..=255).collect();
        let insert = sql("INSERT INTO s VALUES (:name, :data, :bits)").bind(&bytes[..]);
        let insert = insert.bind_varying(sql::binary(&bytes[..]), &256).bind(b"\x00\xC1\xFF");
        insert.execute(rt).check().unwrap();
        let [mut name, mut data] = [<pic!("X(256)")>::initial(); 2];
        let row = sql("SELECT name, raw_data FROM s").execute(rt);
        row.read(&mut name).read(sql::binary(&mut data)).check().unwrap();
        assert!(name.as_ref() == bytes && data.as_ref() == bytes);
        assert_eq!(value(rt, "SELECT bits FROM s"), r"\x00\xc1\xff");
        run(rt, &["DELETE FROM s", "INSERT INTO s (name) VALUES (''), ('A'), ('zz'), ('Ünal')"]);
        let (low, high): (pic!("X(4)"), pic!("X(4)")) =
            (temporary(LOW_VALUES), temporary(HIGH_VALUES));
        let range = sql("SELECT COUNT(*) FROM s WHERE name <> '' AND name > :low AND name < :high");
        assert_eq!(first(range.bind(&low).bind(&high).execute(rt)), "3");
    });
}

#[test]
fn dates_and_times_have_db2s_forms() {
    on_each_database(|rt| {
        run(rt, &["CREATE TABLE d (born DATE, starts TIME, stamp TIMESTAMP)"]);
        let insert = |date: &str, stamp: &str| {
            sql("INSERT INTO d VALUES (:date, :time, :stamp)")
                .bind(date)
                .bind("09.05.07")
                .bind(stamp)
        };
        let stamp = "0001-01-31-10.20.30.000450";
        insert("31.12.9999  ", stamp).execute(rt).check().unwrap();
        assert_eq!(insert("31 Dec", stamp).execute(rt).status().code(), -180);
        assert_eq!(insert("2023-02-29", stamp).execute(rt).status().code(), -181);
        assert_eq!(value(rt, "SELECT born FROM d"), "9999-12-31");
        assert_eq!(value(rt, "SELECT starts FROM d"), "09.05.07");
        assert_eq!(
            first(sql("SELECT stamp FROM d WHERE stamp = :x").bind(stamp).execute(rt)),
            stamp
        );
        let (mut time, mut short) = (<pic!("X(6)")>::initial(), <pic!("X(19)")>::initial());
        let mut seconds = <pic!("S9(4)", Binary)>::initial();
        let row =
            sql("SELECT starts, stamp FROM d").execute(rt).read(&mut time).indicator(&mut seconds);
        assert_eq!(row.read(&mut short).status().state(), "01004");
        assert!(time == "09.05" && seconds == 7 && short == "0001-01-31-10.20.30");
        assert_eq!(sql("SELECT born FROM d").execute(rt).read(&mut time).status().code(), -303);
        assert_eq!(sql("SELECT born FROM d").execute(rt).read(&mut seconds).status().code(), -303);
        rt.set_var("COB_CURRENT_DATE", "2024/01/31 10:20:30.25");
        assert_eq!(value(rt, "SELECT CURRENT TIMESTAMP FROM d"), "2024-01-31-10.20.30.250000");
    });
}
