//! Random statements on an indexed file, against a plain list of records.

use cobol_rt::files::*;

use crate::{Folder, statuses};

type Record = [u8; 4];
const ID: RecordKey = RecordKey::new(0, 2);
const GROUP: RecordKey = RecordKey::new(2, 1).with_duplicates();

#[test]
fn saved_and_unsaved_changes_read_as_one() {
    for (_folder, mut rt) in Folder::for_each_store() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut file =
            IndexedFile::new("F", "f.idx", 4, ID).alternate(GROUP).random_access().optional();
        // In the order that each record took its group.
        let mut model: Vec<Record> = Vec::new();
        file.open_io(&mut rt).unwrap();
        for step in 0..6000 {
            let edges = [0, 1, 2, 127, 254, 255];
            let mut edge = || edges[random.usize(..edges.len())];
            let record = [edge(), edge() ^ (step % 5) as u8, edge(), step as u8];
            let at = model.iter().position(|old| old[..2] == record[..2]);
            match (random.u16(..400), at) {
                (0, _) if step % 2 == 0 => rt.commit().unwrap(),
                (0, _) => {
                    statuses! { file.close() => "00", file.open_io(&mut rt) => "00" }
                }
                (1..100, _) => browse(&mut file, &model, record, &mut random),
                (100..230, _) => {
                    assert_eq!(
                        file.delete(&record).is_ok(),
                        at.map(|at| model.remove(at)).is_some()
                    )
                }
                (_, Some(at)) if model[at][2] == record[2] => {
                    assert_eq!(file.rewrite(&record).status(), FileStatus::Success);
                    model[at] = record;
                }
                (_, at) => {
                    let result =
                        if at.is_some() { file.rewrite(&record) } else { file.write(&record) };
                    at.map(|at| model.remove(at));
                    let is_duplicate = model.iter().any(|old| old[2] == record[2]);
                    assert_eq!(result.status().code(), if is_duplicate { "02" } else { "00" });
                    model.push(record);
                }
            }
        }
    }
}

fn browse(file: &mut IndexedFile, model: &[Record], probe: Record, random: &mut fastrand::Rng) {
    let (key, part) = if random.bool() { (ID, 0..2) } else { (GROUP, 2..3) };
    let mut sorted = model.to_vec();
    sorted.sort_by_key(|record| record[part.clone()].to_vec());
    let below = sorted.partition_point(|record| record[part.clone()] < probe[part.clone()]);
    let through = sorted.partition_point(|record| record[part.clone()] <= probe[part.clone()]);
    let (relation, start) = match random.u8(..5) {
        0 => (Relation::Equal, (below < through).then_some(below)),
        1 => (Relation::Greater, Some(through)),
        2 => (Relation::GreaterOrEqual, Some(below)),
        3 => (Relation::Less, below.checked_sub(1)),
        _ => (Relation::LessOrEqual, through.checked_sub(1)),
    };
    let mut at = start.filter(|&at| at < sorted.len());
    assert_eq!(file.start(key, relation, &probe).is_ok(), at.is_some());
    let mut area = [0; 4];
    let (steps, backward) = if random.bool() { (8, 4) } else { (40, 0) };
    for step in 0..steps {
        let Some(from) = at else { return };
        let is_forward = random.u8(..8) >= backward;
        let result = if is_forward { file.read(&mut area) } else { file.read_previous(&mut area) };
        if step > 0 {
            at = from.checked_add_signed(if is_forward { 1 } else { -1 });
            at = at.filter(|&at| at < sorted.len());
        }
        assert_eq!(result.is_ok().then_some(area), at.map(|at| sorted[at]));
    }
}
