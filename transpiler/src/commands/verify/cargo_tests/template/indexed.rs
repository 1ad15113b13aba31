//! A case keeps an indexed file as a sequential one, in order of the prime key.

use std::fs;
use std::path::PathBuf;

use cobol_rt::RunUnit;
use cobol_rt::files::{IndexedFile, RecordKey};

use crate::case::{Case, read, write};
use crate::records::Framing;

pub struct Indexed {
    path: PathBuf,
    framing: Framing,
    /// The prime key, then the alternates.
    keys: Vec<RecordKey>,
}

impl Case {
    /// Makes an indexed file of the sequential one in the input, if there is one.
    #[track_caller]
    pub fn load_indexed(&self, name: &str, framing: Framing, keys: &[RecordKey]) -> Indexed {
        let indexed = Indexed { path: self.path(name), framing, keys: keys.to_vec() };
        if indexed.path.exists() {
            let records = framing.split(&read(&indexed.path));
            fs::remove_file(&indexed.path).unwrap();
            let mut file = indexed.file().random_access();
            file = keys[1..].iter().copied().fold(file, IndexedFile::alternate);
            let mut rt = on_disk();
            file.open_output(&mut rt).unwrap();
            for (_, record) in records {
                file.write(&record).unwrap();
            }
            file.close().unwrap();
        }
        indexed
    }
}

impl Indexed {
    /// Makes it a sequential file again, to be compared.
    #[track_caller]
    pub fn unload(self) {
        if !self.path.exists() {
            return;
        }
        let (mut file, mut rt) = (self.file(), on_disk());
        let (mut area, mut records) = (vec![0; self.size()], Vec::new());
        file.open_input(&mut rt).unwrap();
        loop {
            match file.read(&mut area) {
                Err(error) if error.status().is_at_end() => break,
                result => result.unwrap(),
            };
            if let Framing::Variable(_) = self.framing {
                records.extend(((file.record_len() as u32) << 16).to_be_bytes());
            }
            records.extend(&area[..file.record_len()]);
        }
        file.close().unwrap();
        fs::remove_file(&self.path).unwrap();
        write(&self.path, &records);
    }

    fn size(&self) -> usize {
        use Framing::{EbcdicLines, Fixed, Lines, Rdw, Relative, Variable};
        let (Fixed(size) | Variable(size) | Rdw(size) | Lines(size) | EbcdicLines(size) | Relative(size)) = self.framing;
        size
    }

    fn file(&self) -> IndexedFile {
        let path = self.path.as_os_str().as_encoded_bytes();
        IndexedFile::new("CASE-FILE", path, self.size(), self.keys[0]).varying(1)
    }
}

/// The files of a case are in its folder, whatever the environment says.
fn on_disk() -> RunUnit {
    let mut rt = RunUnit::new();
    rt.set_var("COBOL_INDEXED_URL", "");
    rt
}
