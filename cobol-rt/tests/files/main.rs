//! Files and SORT, through the API that generated programs use.

#[cfg(feature = "indexed")]
mod indexed;
#[cfg(feature = "indexed")]
mod indexed_model;
mod printing;
#[cfg(feature = "indexed")]
mod recovery;
mod relative;
mod sequential;
mod sharing;
mod sort;
mod version_1;

use std::path::PathBuf;

use cobol_rt::RunUnit;
use tempfile::TempDir;

type Profile = cobol_rt::Gnu;

/// A folder for the files of one test.
struct Folder(TempDir);

impl Folder {
    fn new() -> (Self, RunUnit) {
        let folder = Self(TempDir::new().unwrap());
        let rt = folder.run_unit();
        (folder, rt)
    }

    /// Another program's run unit. Its locks are as foreign as those of another process.
    fn run_unit(&self) -> RunUnit {
        let mut rt = RunUnit::default();
        rt.set_var("COB_FILE_PATH", self.0.path());
        rt
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn get(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }
}

/// Runs statements in order, and checks the status of each.
macro_rules! statuses {
    ($($statement:expr => $code:literal),* $(,)?) => {$(
        let status = cobol_rt::files::FileOutcome::status($statement);
        assert_eq!(status.code(), $code, "{}", stringify!($statement));
    )*};
}
use statuses;

/// The records that `read` gives until the end of the file, as text.
fn drain<const N: usize>(
    mut read: impl FnMut(&mut [u8; N]) -> cobol_rt::files::FileResult,
) -> Vec<String> {
    let mut area = [b'*'; N];
    let mut records = Vec::new();
    while !cobol_rt::files::FileOutcome::at_end(read(&mut area)).unwrap() {
        records.push(String::from_utf8_lossy(&area).into_owned());
    }
    records
}
