use cobol_rt::prelude::*;
use sql::Encoding;

use crate::{first, on_each_database, run, value};

const TABLE: &str = "CREATE TABLE s (name VARCHAR(20), fixed CHAR(3), bits CHAR(4) FOR BIT DATA)";

#[test]
fn latin_1_is_stored_as_unicode() {
    on_each_database(|rt| {
        run(rt, &[TABLE]);
        let latin1 = |text| sql(text).encoding(Encoding::Latin1);
        let insert = latin1("INSERT INTO s (name, bits) VALUES (:name, :bits)");
        insert.bind(latin1!("Aÿ für €")).bind(latin1!("für€")).execute(rt).check().unwrap();
        assert_eq!(value(rt, "SELECT bits FROM s WHERE name = 'Aÿ für €'"), r"f\xfcr\x80");
        let dynamic = latin1!("UPDATE s SET name = 'ü' WHERE name LIKE '%€'");
        latin1("EXECUTE IMMEDIATE :text").bind(dynamic).execute(rt).check().unwrap();
        run(rt, &["UPDATE s SET name = name || '合'"]);
        let mut name = <pic!("X(4)")>::initial();
        let status = latin1("SELECT name FROM s").execute(rt).read(&mut name).status();
        assert_eq!((name.as_ref(), status.state()), (&b"\xFC\x1A  "[..], "01517"));
        name.set(HIGH_VALUES);
        let below = latin1("SELECT COUNT(*) FROM s WHERE '€' < :high").bind(&name);
        assert_eq!(first(below.execute(rt)), "1");
    });
}

#[cfg(feature = "sql-double-byte")]
#[test]
fn double_byte_text_is_stored_as_unicode_and_cut_between_characters() {
    on_each_database(|rt| {
        run(rt, &[TABLE]);
        for (encoding, total, space) in [
            (Encoding::ShiftJis, b"\x8D\x87\x8C\x76", b"\x81\x40"),
            (Encoding::EucJp, b"\xB9\xE7\xB7\xD7", b"\xA1\xA1"),
            (Encoding::Gbk, b"\xBA\xCF\xD3\x8B", b"\xA1\xA1"),
        ] {
            let encoded = |text| sql(text).encoding(encoding);
            let padded = [&total[..], space, space].concat();
            let insert = encoded("INSERT INTO s (name, fixed) VALUES (:name, :fixed)").bind(total);
            insert.bind(sql::national(&padded[..])).execute(rt).check().unwrap();
            let (mut name, mut national) = (<pic!("X(3)")>::initial(), <pic!("X(8)")>::initial());
            let mut size = <pic!("S9(4)", Binary)>::initial();
            let row = encoded("SELECT name, fixed FROM s WHERE name = '合計' AND fixed = '合計'");
            let row = row.execute(rt).read(&mut name).indicator(&mut size);
            assert_eq!(row.read(sql::national(&mut national)).status().state(), "01004");
            assert!(name == total[..2] && size == 4 && national.as_ref() == padded);
            let row = encoded("SELECT name FROM s").execute(rt);
            row.read_varying(sql::national(&mut national)).length(&mut size).check().unwrap();
            assert!(size == 2);
            run(rt, &["DELETE FROM s"]);
        }
    });
}
