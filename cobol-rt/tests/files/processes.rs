//! Locks between live processes.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};

use cobol_rt::RunUnit;
use cobol_rt::files::*;

use crate::{Folder, statuses};

const PROCESSES: u32 = 4;
const UPDATES: u32 = 1000;
const ACCOUNTS: u8 = 2;
const ID: RecordKey = RecordKey::new(0, 1);
/// The last byte of the count, so that every update moves an alternate key too.
const TAIL: RecordKey = RecordKey::new(4, 1).with_duplicates();
const ROLE: &str = "PROCESSES_TEST_ROLE";

fn counters() -> IndexedFile {
    let file = IndexedFile::new("F", "counters", 5, ID).alternate(TAIL).random_access();
    file.lock_mode(LockMode::Manual)
}

fn create(rt: &mut RunUnit) {
    let mut file = counters();
    file.open_output(rt).unwrap();
    (0..ACCOUNTS).for_each(|id| assert!(file.write(&[id, 0, 0, 0, 0]).is_ok()));
}

/// It says when it is ready, and goes on when its input ends.
#[test]
#[ignore = "runs only as the child of another test"]
fn child() {
    let Ok(role) = std::env::var(ROLE) else { return };
    let rt = &mut RunUnit::new();
    let mut file =
        if role == "retries" || role == "waits" { counters() } else { counters().transactional() };
    file.open_io(rt).unwrap();
    if role == "hoards" {
        file.rewrite(&[0, 9, 9, 9, 9]).unwrap();
    }
    println!("\nready");
    std::io::stdin().read_to_end(&mut Vec::new()).unwrap();
    for update in 0..UPDATES {
        let mut area = [update as u8 % ACCOUNTS, 0, 0, 0, 0];
        if role == "retries" {
            while file.with_lock().read_by(ID, &mut area).status() == FileStatus::RecordLocked {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            file.last_result().unwrap();
        } else {
            file.with_wait().read_by(ID, &mut area).unwrap();
        }
        let [_, count @ ..] = &mut area;
        *count = (u32::from_be_bytes(*count) + 1).to_be_bytes();
        file.rewrite(&area).unwrap();
        if role == "commits" {
            rt.commit().unwrap();
        }
    }
}

fn start(folder: &Folder, role: &str) -> Child {
    let mut command = folder.child("processes::child");
    let mut child = command.env(ROLE, role).stdin(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap() == "ready"));
    child
}

#[test]
fn four_processes_lose_none_of_their_locked_updates() {
    for (folder, mut rt) in Folder::for_each_store() {
        create(&mut rt);
        let mut children =
            ["waits", "retries", "commits", "commits"].map(|role| start(&folder, role));
        children.iter_mut().for_each(|child| drop(child.stdin.take()));
        children.iter_mut().for_each(|child| assert!(child.wait().unwrap().success()));
        let (mut file, mut area) = (counters(), [0; 5]);
        statuses! { file.open_input(&mut rt) => "00", file.start(TAIL, Relation::GreaterOrEqual, &area) => "00" }
        for _ in 0..ACCOUNTS {
            statuses! { file.read(&mut area) => "00" }
            assert_eq!(area[1..], (PROCESSES * UPDATES / u32::from(ACCOUNTS)).to_be_bytes());
        }
        statuses! { file.read(&mut area) => "10" }
    }
}

#[test]
fn a_killed_process_loses_its_locks_and_its_transaction() {
    for (folder, mut rt) in Folder::for_each_store() {
        create(&mut rt);
        let mut child = start(&folder, "hoards");
        let (mut file, mut area) = (counters(), [0, 1, 1, 1, 1]);
        statuses! {
            file.with_sharing(Sharing::NoOther).open_io(&mut rt) => "61",
            file.open_io(&mut rt) => "00", file.with_lock().read_by(ID, &mut area) => "51",
        }
        child.kill().unwrap();
        child.wait().unwrap();
        statuses! { file.with_wait().read_by(ID, &mut area) => "00" }
        assert_eq!(area, [0; 5]);
    }
}
