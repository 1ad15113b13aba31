//! Files that the first release wrote. They must never be written again.

use cobol_rt::files::*;

use crate::{Folder, drain, statuses};

#[test]
fn a_relative_file_opens_whole() {
    let (folder, mut rt) = Folder::new();
    folder.put("f.rel", include_bytes!("version_1/towns.rel"));
    let mut file = RelativeFile::new("F", "f.rel", 4);
    statuses! {
        file.open_io(&mut rt) => "00", file.write_at(5, "b1y1") => "22",
        file.write_at(3, "e1z5") => "00", file.start_first() => "00",
    }
    assert_eq!(drain::<4>(|area| file.read(area)), ["a1y ", "e1z5", "b1y1", "c1x2"]);
    assert_eq!(file.relative_key(), 9);
}

// LMDB's files have the byte order of the machine that wrote them.
#[cfg(all(feature = "indexed", target_endian = "little"))]
#[test]
fn an_indexed_file_opens_whole() {
    const TOWN: RecordKey = RecordKey::new(2, 1).with_duplicates();
    const CODE: RecordKey = RecordKey::new(3, 1).suppress(b' ');
    let (folder, mut rt) = Folder::new();
    folder.put("f.idx", include_bytes!("version_1/towns.idx"));
    let file = IndexedFile::new("F", "f.idx", 4, RecordKey::new(0, 2));
    let mut file = file.alternate(TOWN).alternate(CODE).random_access();
    statuses! { file.open_io(&mut rt) => "00" }
    assert_eq!(drain::<4>(|area| file.read(area)), ["a1y ", "b1y1", "c1x2"]);
    statuses! {
        file.write("a0y3") => "02", file.write("d1z2") => "22",
        file.start(TOWN, Relation::GreaterOrEqual, "    ") => "00",
    }
    assert_eq!(drain::<4>(|area| file.read(area)), ["c1x2", "b1y1", "a1y ", "a0y3"]);
    statuses! { file.start(CODE, Relation::GreaterOrEqual, "    ") => "00" }
    assert_eq!(drain::<4>(|area| file.read(area)), ["b1y1", "c1x2", "a0y3"]);
}
