use cobol_rt::files::*;

use crate::{Folder, drain, statuses};

#[test]
fn openers_bar_each_other_as_they_declare() {
    let (folder, mut one) = Folder::new();
    let (one, two) = (&mut one, &mut folder.run_unit());
    folder.put("f.dat", "ab");
    let [mut a, mut b] = ["A", "B"].map(|name| SequentialFile::new(name, "f.dat", 1));
    statuses! {
        a.open_input(one) => "00", b.open_input(two) => "00", b.close() => "00",
        b.open_io(two) => "61", b.open_output(two) => "61", b.delete_file(two) => "61",
        b.open_io(one) => "00", b.close() => "00", a.close() => "00",
        a.open_io(one) => "00", b.open_input(two) => "61", a.close() => "00",
        a.with_sharing(Sharing::ReadOnly).open_io(one) => "00",
        b.with_sharing(Sharing::All).open_io(two) => "61",
        b.with_sharing(Sharing::ReadOnly).open_input(two) => "61",
        b.open_input(two) => "00", b.close() => "00", a.close() => "00",
        a.with_sharing(Sharing::All).open_input(one) => "00",
        b.with_sharing(Sharing::NoOther).open_input(two) => "61",
        b.with_sharing(Sharing::All).open_output(two) => "61",
        b.with_sharing(Sharing::All).open_extend(two) => "00", b.write("c") => "00",
    }
    assert_eq!(drain::<1>(|area| a.read(area)), ["a", "b", "c"]);
}

#[test]
fn sequential_records_are_locked() {
    let (folder, mut rt) = Folder::new();
    folder.put("f.dat", "ab");
    let area = &mut [0];
    let [mut a, mut b] =
        ["A", "B"].map(|name| SequentialFile::new(name, "f.dat", 1).lock_mode(LockMode::Automatic));
    statuses! {
        a.open_io(&mut rt) => "00", b.open_io(&mut folder.run_unit()) => "00",
        a.read(area) => "00", b.read(area) => "51", a.rewrite("A") => "00", b.read(area) => "00",
    }
    assert_eq!(area, b"A");
}

fn lockers(folder: &Folder, lock_mode: LockMode) -> [RelativeFile; 2] {
    ["A", "B"].map(|name| {
        let mut file = RelativeFile::new(name, "f.rel", 1).lock_mode(lock_mode).optional();
        file.open_io(&mut folder.run_unit()).unwrap();
        file
    })
}

#[test]
fn one_record_is_locked_at_a_time() {
    let (folder, _) = Folder::new();
    let area = &mut [0];
    let [mut a, mut b] = lockers(&folder, LockMode::Manual);
    statuses! {
        a.write_at(1, "x") => "00", b.write_at(1, "y") => "22", b.write_at(2, "y") => "00",
        a.read_at(1, area) => "00", b.with_lock().read_at(1, area) => "00",
        a.read_at(1, area) => "51", a.rewrite_at(1, "z") => "51", a.delete_at(1) => "51",
        a.ignoring_lock().read_at(1, area) => "00", a.rewrite_at(2, "z") => "00",
        b.with_lock().read_at(2, area) => "00", a.read_at(1, area) => "00",
        a.read(area) => "51", b.unlock() => "00", a.read(area) => "00",
    }
    assert_eq!(area, b"z");
}

#[test]
fn multiple_locks_last_until_close() {
    let (folder, _) = Folder::new();
    let area = &mut [0];
    let [mut a, mut b] = lockers(&folder, LockMode::AutomaticMultiple);
    statuses! {
        a.write_at(1, "x") => "00", a.write_at(2, "y") => "00", a.write_at(3, "z") => "00",
        a.read(area) => "00", a.read(area) => "00", a.with_no_lock().read(area) => "00",
        b.read_at(1, area) => "51", b.read_at(2, area) => "51", b.read_at(3, area) => "00",
        a.close() => "00", b.read_at(1, area) => "00",
    }
}

#[cfg(feature = "indexed")]
mod indexed {
    use super::*;

    const ID: RecordKey = RecordKey::new(0, 1);

    fn shared() -> IndexedFile {
        let file = IndexedFile::new("F", "f.idx", 5, ID).random_access().optional();
        file.lock_mode(LockMode::Manual)
    }

    #[test]
    fn writers_lose_none_of_each_other_s_updates() {
        for (folder, mut rt) in Folder::for_each_store() {
            let mut first = shared();
            statuses! { first.open_io(&mut rt) => "05", first.write(b"n\0\0\0\0") => "00" }
            let count = || {
                let (mut file, mut area) = (shared(), *b"n....");
                file.open_io(&mut folder.run_unit()).unwrap();
                for _ in 0..200 {
                    file.with_wait().read_by(ID, &mut area).unwrap();
                    let [_, total @ ..] = &mut area;
                    *total = (u32::from_be_bytes(*total) + 1).to_be_bytes();
                    file.rewrite(&area).unwrap();
                }
            };
            std::thread::scope(|scope| drop([(); 3].map(|()| scope.spawn(count))));
            let mut area = *b"n....";
            first.read_by(ID, &mut area).unwrap();
            assert_eq!(area[1..], 600_u32.to_be_bytes());
        }
    }

    #[test]
    fn openers_bar_each_other_as_they_declare() {
        for (folder, mut rt) in Folder::for_each_store() {
            let (one, two) = (&mut rt, &mut folder.run_unit());
            let [mut a, mut b] = ["A", "B"].map(|name| IndexedFile::new(name, "f.idx", 5, ID));
            statuses! {
                a.open_output(one) => "00", b.open_input(two) => "61", a.close() => "00",
                a.open_input(one) => "00", b.open_input(two) => "00", b.close() => "00",
                b.open_io(two) => "61", b.open_output(one) => "61", b.delete_file(two) => "61",
                b.open_io(one) => "00", b.close() => "00", a.close() => "00",
                a.with_sharing(Sharing::ReadOnly).open_extend(one) => "00",
                b.with_sharing(Sharing::All).open_io(two) => "61",
                b.open_input(two) => "00", a.write("1 new") => "00", b.read(&mut [0; 5]) => "00",
                b.close() => "00", a.close() => "00",
                a.with_sharing(Sharing::All).open_input(one) => "00",
                b.with_sharing(Sharing::NoOther).open_input(one) => "61",
                b.with_sharing(Sharing::All).open_output(two) => "61",
                a.close() => "00", b.delete_file(two) => "00", a.open_input(one) => "35",
            }
        }
    }

    #[test]
    fn records_are_locked_one_at_a_time_or_all_together() {
        for (folder, mut rt) in Folder::for_each_store() {
            let (mut a, mut b) = (shared(), shared().lock_mode(LockMode::AutomaticMultiple));
            let [one, two] = &mut [*b"1....", *b"2...."];
            statuses! {
                a.open_io(&mut rt) => "05", b.open_io(&mut folder.run_unit()) => "00",
                a.write("1 old") => "00", b.write("1 new") => "22", b.write("2 old") => "00",
                a.with_lock().read_by(ID, one) => "00", b.read(one) => "51", b.delete(one) => "51",
                b.ignoring_lock().read_by(ID, one) => "00", a.with_lock().read_by(ID, two) => "00",
                b.read_by(ID, one) => "00", b.read(two) => "51", a.unlock() => "00", b.read(two) => "00",
                a.read_by(ID, one) => "51", a.rewrite(two) => "51", b.close() => "00",
                a.rewrite(two) => "00",
            }
        }
    }

    #[test]
    fn a_transaction_holds_only_the_records_it_changed() {
        for (folder, mut rt) in Folder::for_each_store() {
            let (mut a, mut b) = (shared().transactional(), shared());
            let area = &mut b"1....".clone();
            statuses! {
                a.open_io(&mut rt) => "05", b.open_io(&mut folder.run_unit()) => "00",
                b.write("1 old") => "00", a.with_lock().read_by(ID, area) => "00",
                a.rewrite("1 new") => "00", a.with_lock().read_by(ID, area) => "00",
                a.write("2 new") => "00", a.unlock() => "00",
                b.read_by(ID, area) => "51", b.write("2 two") => "51",
                b.write("3 own") => "00",
            }
            rt.commit().unwrap();
            assert_eq!(drain::<5>(|area| b.read(area)), ["1 new", "2 new", "3 own"]);
        }
    }
}
