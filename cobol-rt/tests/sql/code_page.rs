use cobol_picture::ebcdic::Page;
use cobol_rt::prelude::*;

use crate::{on_each_database, run};

type Profile = cobol_rt::Ebcdic<273>;
type Name = cobol_rt::Text<6, false, Profile>;

#[test]
fn text_is_converted_and_bytes_and_numbers_keep_their_codes() {
    on_each_database(|rt| {
        rt.use_code_page::<Profile>();
        run(rt, &["CREATE TABLE s (name VARCHAR(9), raw_data BLOB)"]);
        let held = Page::numbered(273).unwrap().hold("für@").unwrap();
        let insert = sql("INSERT INTO s VALUES (:name, :data)").bind(&held[..]);
        insert.bind(sql::binary("A1")).execute(rt).check().unwrap();
        let (mut name, mut data) = (Name::initial(), Name::initial());
        let row = sql("SELECT name, raw_data FROM s WHERE name = 'für@' AND raw_data = X'C1F1'");
        row.execute(rt).read(&mut name).read(&mut data).check().unwrap();
        assert!(name == held[..] && data == "A1");
        let mut sqlca = cobol_rt::Text::<136, false, Profile>::initial();
        sql("SELECT 'a€' FROM s").execute(rt).read(&mut name).report(&mut sqlca);
        assert_eq!(ebcdic::to_bytes(name.trimmed()), b"\x81\x3F");
        assert!(sqlca.slice(121, 16) == "W       W  01517");
        sql("CLOSE never").execute(rt).report(&mut sqlca);
        assert_eq!(ebcdic::to_bytes(sqlca.slice(13, 4)), (-501_i32).to_be_bytes());
    });
}
