//! Files and SORT, through the API that generated programs use.

#[cfg(all(feature = "indexed", feature = "postgres"))]
mod database;
#[cfg(feature = "indexed")]
mod indexed;
#[cfg(feature = "indexed")]
mod indexed_model;
mod printing;
#[cfg(feature = "indexed")]
mod processes;
#[cfg(feature = "indexed")]
mod recovery;
mod relative;
#[cfg(all(feature = "indexed", feature = "postgres"))]
#[path = "../relay/mod.rs"]
mod relay;
mod sequential;
#[cfg_attr(not(all(feature = "indexed", feature = "postgres")), expect(dead_code))]
mod server;
mod sharing;
mod sort;
mod version_1;

use std::ffi::OsString;
use std::path::PathBuf;

use cobol_rt::RunUnit;
use server::Database;
use tempfile::TempDir;

type Profile = cobol_rt::Gnu;

/// A folder for the files of one test.
struct Folder {
    path: TempDir,
    /// Where its indexed files are, if not on disk.
    database: Option<Database>,
}

impl Folder {
    fn new() -> (Self, RunUnit) {
        Self::with(None)
    }

    fn with(database: Option<Database>) -> (Self, RunUnit) {
        let folder = Self { path: TempDir::new().unwrap(), database };
        let rt = folder.run_unit();
        (folder, rt)
    }

    /// One that keeps indexed files on disk and, if there is a server, one that keeps them there.
    #[cfg(feature = "indexed")]
    fn for_each_store() -> impl Iterator<Item = (Self, RunUnit)> {
        let databases = std::iter::once_with(Database::create).flatten();
        let databases = databases.inspect(|_| println!("Now in PostgreSQL."));
        [None].into_iter().chain(databases.map(Some)).map(Self::with)
    }

    /// TLS is slow in a debug build, and has tests of its own.
    fn settings(&self) -> [(&str, OsString); 2] {
        let url =
            self.database.as_ref().map(|it| it.url() + "&sslmode=disable").unwrap_or_default();
        [("COB_FILE_PATH", self.path.path().into()), ("COBOL_INDEXED_URL", url.into())]
    }

    /// Another process, which runs an ignored test on these files.
    #[cfg(feature = "indexed")]
    fn child(&self, test: &str) -> std::process::Command {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        command.args([test, "--exact", "--ignored", "--nocapture"]).envs(self.settings());
        command.stdout(std::process::Stdio::piped());
        command
    }

    /// Another program's run unit. Its locks are as foreign as those of another process.
    fn run_unit(&self) -> RunUnit {
        let mut rt = RunUnit::default();
        self.settings().into_iter().for_each(|(name, value)| rt.set_var(name, value));
        rt
    }

    fn path(&self, name: &str) -> PathBuf {
        self.path.path().join(name)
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
