use cobol_rt::files::*;

use crate::{Folder, drain, statuses};

const ID: RecordKey = RecordKey::new(0, 2);
const TOWN: RecordKey = RecordKey::new(2, 1).with_duplicates();
const CODE: RecordKey = RecordKey::new(3, 1).suppress(b' ');

fn sequential() -> IndexedFile {
    IndexedFile::new("F", "f.idx", 4, ID).alternate(TOWN).alternate(CODE)
}

fn loaded(rt: &mut cobol_rt::RunUnit, mut file: IndexedFile) -> IndexedFile {
    statuses! {
        file.open_output(rt) => "00", file.write("b1y1") => "00", file.write("a1y ") => "02",
        file.write("b2x ") => "00", file.write("c1y2") => "02", file.close() => "00",
        file.open_io(rt) => "00",
    }
    file
}

#[test]
fn sequential_access_keeps_keys_in_order() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let (rt, area) = (&mut rt, &mut [0; 4]);
        let mut file = sequential();
        statuses! {
            file.open_input(rt) => "35", file.open_output(rt) => "00", file.write("b1y1") => "00",
            file.write("b1y2") => "21", file.write("a1y2") => "21", file.close() => "00",
            file.open_extend(rt) => "00", file.write("a1y2") => "21", file.write("c1y1") => "22",
            file.write("c1y2") => "02", file.close() => "00",
            file.open_io(rt) => "00", file.write("d1y3") => "48", file.delete(area) => "43",
            file.read(area) => "00", file.rewrite("c1y1") => "21", file.rewrite("b1y1") => "43",
            file.read(area) => "00", file.delete("????") => "00", file.read(area) => "10",
            file.read(area) => "46", file.close() => "00", file.open_input(rt) => "00",
        }
        assert_eq!(drain::<4>(|area| file.read(area)), ["b1y1"]);
    }
}

#[test]
fn duplicates_come_in_the_order_they_took_the_key() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let mut file = loaded(&mut rt, sequential().random_access());
        statuses! {
            file.rewrite("b1y9") => "00", file.rewrite("b2y ") => "02", file.rewrite("a1z9") => "22",
            file.rewrite("zzz8") => "23", file.write("a1z8") => "22", file.delete("zz  ") => "23",
            file.start(TOWN, Relation::GreaterOrEqual, "    ") => "00",
        }
        assert_eq!(drain::<4>(|area| file.read(area)), ["b1y9", "a1y ", "c1y2", "b2y "]);
        statuses! { file.start(CODE, Relation::Greater, b"\0\0\0\0") => "00" }
        assert_eq!(drain::<4>(|area| file.read(area)), ["c1y2", "b1y9"]);
    }
}

#[test]
fn start_takes_every_relation_and_a_part_of_the_key() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let mut file = loaded(&mut rt, sequential().random_access());
        let area = &mut [0; 4];
        for (relation, found) in [
            (Relation::Equal, b"b1y1"),
            (Relation::GreaterOrEqual, b"b1y1"),
            (Relation::Greater, b"c1y2"),
            (Relation::Less, b"a1y "),
            (Relation::LessOrEqual, b"b2x "),
            (Relation::NotEqual, b"a1y "),
        ] {
            statuses! { file.start(ID.prefix(1), relation, "b?  ") => "00", file.read(area) => "00" }
            assert_eq!(area, found, "{relation:?}");
        }
        statuses! {
            file.start(ID, Relation::Greater, b"\xFF\xFF  ") => "23", file.read(area) => "46",
            file.start_first() => "00", file.read(area) => "00", file.read_previous(area) => "10",
            file.start_last() => "00",
        }
        assert_eq!(drain::<4>(|area| file.read_previous(area)), ["c1y2", "b2x ", "b1y1", "a1y "]);
    }
}

#[test]
fn keys_may_be_split_or_long_and_records_may_vary() {
    const SPLIT: RecordKey = RecordKey::split(&[(2, 1), (0, 1)]);
    let (_folder, mut rt) = Folder::new();
    let mut file = IndexedFile::new("F", "f.idx", 4, SPLIT).varying(1).random_access().optional();
    statuses! {
        file.open_input(&mut rt) => "05", file.read_by(SPLIT, &mut [0; 4]) => "23",
        file.close() => "00", file.open_io(&mut rt) => "05",
        file.write("a-2") => "00", file.write("b-1!") => "00", file.write("c-") => "44",
    }
    assert_eq!(drain::<4>(|area| file.read(area)), ["b-1!", "a-2!"]);
    let long = |len| IndexedFile::new("G", "g.idx", 99_999, RecordKey::new(0, len));
    statuses! { long(1000).open_output(&mut rt) => "00", long(99_999).open_output(&mut rt) => "39" }
}

#[test]
fn a_description_must_fit_the_file() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let rt = &mut rt;
        drop(loaded(rt, sequential().random_access()));
        let with = |size, key| IndexedFile::new("F", "f.idx", size, key).random_access();
        let mut fewer = with(4, ID);
        let mut area = *b"  w ";
        statuses! {
            with(5, ID).open_input(rt) => "39",
            with(4, RecordKey::new(0, 1)).open_input(rt) => "39",
            with(4, ID).alternate(RecordKey::new(2, 1)).open_input(rt) => "39",
            fewer.open_io(rt) => "00", fewer.write("d1w7") => "00",
        }
        // A second connector of the run unit sees the unsaved record, under a key its writer lacks.
        let mut all = sequential();
        statuses! { all.open_input(rt) => "00", all.read_by(TOWN, &mut area) => "00" }
        assert_eq!(&area, b"d1w7");
    }
}

#[test]
fn rollback_undoes_what_was_not_committed() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let mut file = loaded(&mut rt, sequential().random_access().transactional());
        statuses! { file.delete("a1  ") => "00" }
        rt.commit().unwrap();
        statuses! { file.delete("b1  ") => "00", file.write("z1z1") => "00" }
        rt.rollback().unwrap();
        statuses! { file.start(TOWN, Relation::Greater, "    ") => "00" }
        assert_eq!(drain::<4>(|area| file.read(area)), ["b2x ", "b1y1", "c1y2"]);
    }
}

#[test]
fn rollback_fails_rather_than_undo_a_part() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let mut file = loaded(&mut rt, sequential().random_access().sharing(Sharing::All));
        statuses! { file.delete("a1  ") => "00" }
        assert_eq!(rt.rollback().unwrap_err().status(), FileStatus::PermanentError);
    }
}

#[test]
fn truncated_and_foreign_files_are_refused() {
    let (folder, mut rt) = Folder::new();
    let mut file = IndexedFile::new("F", "f.idx", 100, RecordKey::new(0, 4));
    file.open_output(&mut rt).unwrap();
    (0..1000).for_each(|number| assert!(file.write(&format!("{number:04}")).is_ok()));
    file.close().unwrap();
    let sound = folder.get("f.idx");
    let mut random = fastrand::Rng::with_seed(2);
    let noise: Vec<u8> = sound.iter().map(|_| random.u8(..)).collect();
    let cuts = (0..sound.len()).step_by(1024).chain([1, 100, 4200, sound.len() - 1]);
    for bytes in cuts.map(|len| &sound[..len]).chain([&noise[..], &[0; 20_000], b"text\n"]) {
        folder.put("f.idx", bytes);
        for status in [file.open_input(&mut rt).status(), file.open_io(&mut rt).status()] {
            assert!(matches!(status.code(), "30" | "39"), "{} bytes: {status}", bytes.len());
        }
        assert!(folder.get("f.idx") == bytes);
    }
    statuses! { file.open_output(&mut rt) => "00" }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn an_abend_rolls_back_a_transaction_and_stop_run_commits_it() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let declare = || sequential().random_access().transactional();
        drop(loaded(&mut rt, declare()));
        let raised = rt.run(|rt| {
            let mut file = declare();
            statuses! { file.open_io(rt) => "00", file.delete("a1  ") => "00" }
            rt.commit()?;
            file.delete("b1  ")?;
            cobol_rt::abend::bad_subscript(0, 1)
        });
        let mut file = declare();
        statuses! { file.open_io(&mut rt) => "00", file.delete("b2  ") => "00" }
        assert!(raised.is_err() && rt.run(|rt| rt.abend("U0001")).is_err());
        statuses! { file.delete("c1  ") => "00" }
        assert!(rt.run(|rt| rt.stop_run()).is_ok());
        statuses! { file.close() => "00", file.open_input(&mut rt) => "00" }
        assert_eq!(drain::<4>(|area| file.read(area)), ["b1y1", "b2x "]);
    }
}
