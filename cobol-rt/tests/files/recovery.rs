//! Kills a process at random points while it updates an indexed file.
//!
//! The work is a series of numbered steps, so a file's right contents follow from its last step.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};
use std::time::Duration;

use cobol_rt::RunUnit;
use cobol_rt::files::*;

use crate::{Folder, statuses};

const IDS: u32 = 300;
const LEN: usize = 400;
const ID: RecordKey = RecordKey::new(0, 4);
const GROUP: RecordKey = RecordKey::new(4, 1).with_duplicates();
const STEP: RecordKey = RecordKey::new(5, 4);
const SEED: &str = "RECOVERY_TEST_SEED";

type Record = [u8; LEN];

fn declare(name: &str) -> IndexedFile {
    IndexedFile::new("F", name, LEN, ID).alternate(GROUP).alternate(STEP).random_access()
}

/// The record that a step stores, and whether it then deletes the record after it.
fn step(number: u32) -> (Record, Option<Record>) {
    let mut random = fastrand::Rng::with_seed(number.into());
    let id = random.u32(..IDS);
    let mut record = [random.u8(..8); LEN];
    record[5..9].copy_from_slice(&number.to_be_bytes());
    let with_id = |id: u32| {
        let mut record = record;
        record[..4].copy_from_slice(&id.to_be_bytes());
        record
    };
    (with_id(id), random.bool().then(|| with_id(id + 1)))
}

fn records_by(file: &mut IndexedFile, key: RecordKey) -> Vec<Record> {
    let (mut area, mut records) = ([0; LEN], Vec::new());
    if !file.start(key, Relation::GreaterOrEqual, &area).invalid_key().unwrap() {
        while !file.read(&mut area).at_end().unwrap() {
            records.push(area);
        }
    }
    records
}

fn last_step(file: &mut IndexedFile) -> u32 {
    let mut area = [0xFF; LEN];
    if file.start(STEP, Relation::LessOrEqual, &area).invalid_key().unwrap() {
        return 0;
    }
    file.read(&mut area).unwrap();
    u32::from_be_bytes(*area[5..].first_chunk().unwrap())
}

/// The victim. It prints each step that it has committed or closed.
#[test]
#[ignore = "runs only as the child of the kill test"]
fn update_until_killed() {
    let Ok(seed) = std::env::var(SEED) else { return };
    let rt = &mut RunUnit::default();
    let mut random = fastrand::Rng::with_seed(seed.parse().unwrap());
    // Connecting takes longer than the kill waits.
    declare("kept.idx").open_input(rt).unwrap();
    println!("\nready");
    for _ in 0..10_000 {
        let mut file = match random.u8(..3) {
            0 => declare("kept.idx"),
            1 => declare("kept.idx").transactional(),
            _ => declare("kept.idx").sharing(Sharing::All),
        };
        file.open_io(rt).unwrap();
        let mut number = last_step(&mut file);
        for closes in [false, true] {
            for _ in 0..random.u32(1..20) {
                number += 1;
                let (record, doomed) = step(number);
                if file.rewrite(&record).invalid_key().unwrap() {
                    file.write(&record).unwrap();
                }
                doomed.map(|doomed| file.delete(&doomed).invalid_key().unwrap());
            }
            if closes { file.close().map(drop) } else { rt.commit() }.unwrap();
            println!("{number}");
        }
        declare("remade.idx").open_output(rt).unwrap();
    }
}

#[test]
fn kills_lose_nothing_that_was_committed() {
    for (folder, mut rt) in Folder::for_each_store() {
        let mut random = fastrand::Rng::with_seed(4);
        for name in ["kept.idx", "remade.idx"] {
            declare(name).open_output(&mut rt).unwrap();
        }
        let mut model = BTreeMap::new();
        let mut checked = 0;
        let (kills, longest) =
            if folder.database.is_some() { (20, 100_000) } else { (200, 12_000) };
        for kill in 0..kills {
            let promised =
                run_and_kill(&folder, kill, Duration::from_micros(random.u64(..longest)));
            let mut file = declare("kept.idx");
            for file in [&mut file, &mut declare("remade.idx")] {
                // A server takes a moment to notice.
                while file.open_io(&mut rt).status() == FileStatus::FileLocked
                    && folder.database.is_some()
                {}
                statuses! { file.last_result() => "00" }
            }
            let last = last_step(&mut file);
            assert!(last >= promised.max(checked), "kill {kill}: step {promised} is lost");
            for (record, doomed) in (checked + 1..=last).map(step) {
                model.insert(record[..4].to_vec(), record);
                doomed.map(|doomed| model.remove(&doomed[..4]));
            }
            checked = last;
            // A shared file saves each statement, so the last step may lack its second.
            if let (1.., (_, Some(doomed))) = (last, step(last)) {
                file.delete(&doomed).invalid_key().unwrap();
            }
            for key in [ID, GROUP, STEP] {
                let mut records = records_by(&mut file, key);
                records.sort_unstable();
                assert!(records.iter().eq(model.values()), "kill {kill}: {key:?} is wrong");
            }
        }
        assert!(checked > 0, "no step was ever saved");
    }
}

/// The last step that the victim reported as safe.
fn run_and_kill(folder: &Folder, seed: usize, delay: Duration) -> u32 {
    let mut child =
        folder.child("recovery::update_until_killed").env(SEED, seed.to_string()).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    assert!(output.by_ref().lines().any(|line| line.unwrap() == "ready"));
    std::thread::sleep(delay);
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None, "the victim ended by itself");
    output.lines().filter_map(|line| line.unwrap().parse().ok()).max().unwrap_or(0)
}
