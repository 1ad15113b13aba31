//! Finding, creating and claiming the operating system's file.

use std::fs;
use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::connector::Description;
use super::handle::{Handle, Registers};
use super::locks::{Claim, Sharing};
use super::{Fault, FileStatus, FileSystem, OpenMode};
use crate::database_url::redact;

/// One OPEN statement.
pub(super) struct Opening<'a> {
    pub(super) description: &'a Description,
    pub(super) path: PathBuf,
    pub(super) mode: OpenMode,
    pub(super) sharing: Option<Sharing>,
    /// The program has a code page.
    pub(super) is_ebcdic: bool,
    pub(super) system: &'a mut FileSystem,
    pub(super) registers: &'a mut Registers,
    /// Set once the file is claimed. Devices and pipes are not.
    pub(super) claim: Option<Arc<Claim>>,
}

/// How an organisation opens a file. The file exists, unless the mode allows creating it.
pub(super) type Opener = fn(&mut Opening) -> Result<Box<dyn Handle>, Fault>;

impl Opening<'_> {
    /// Whether the file is there. A missing one is status 35, unless it may be missing.
    pub(super) fn find(&self) -> Result<bool, Fault> {
        match fs::metadata(&self.path) {
            Ok(metadata) if metadata.is_dir() => Err(self.fault(ErrorKind::IsADirectory.into())),
            Ok(_) => Ok(true),
            Err(error) if !is_missing(&error) => Err(self.fault(error)),
            Err(_) if self.description.is_optional || self.mode == OpenMode::Output => Ok(false),
            Err(_) => Err(Fault::new(FileStatus::FileNotFound, shown(&self.path))),
        }
    }

    /// Opens and claims the file, and empties it for OPEN OUTPUT.
    pub(super) fn plain_file(&mut self, appends: bool) -> Result<fs::File, Fault> {
        if let Some(stream) = standard_stream(&self.path) {
            return Ok(stream?.into());
        }
        let writes = self.mode != OpenMode::Input;
        let is_regular = fs::metadata(&self.path).map_or(true, |metadata| metadata.is_file());
        // Locks need a readable file, but a pipe that is opened both ways never sees its end.
        let reads = is_regular || !appends;
        let mut options = fs::File::options();
        options.read(reads).write(writes).append(appends).create(writes);
        let file = options.open(&self.path).map_err(|error| self.fault(error))?;
        if is_regular {
            match self.take_claim(&file) {
                // A file system without locks still serves files that do not ask for any.
                Err(fault) if fault.status != FileStatus::FileLocked && self.sharing.is_none() => {}
                other => drop(other?),
            }
            // Some file systems answer any truncation with a flush at the close.
            if self.mode == OpenMode::Output && file.metadata()?.len() > 0 {
                file.set_len(0)?;
            }
        }
        Ok(file)
    }

    pub(super) fn take_claim(&mut self, file: &fs::File) -> Result<Arc<Claim>, Fault> {
        let claim = Claim::take(&mut self.system.claims, file, self.mode, self.sharing)?;
        Ok(Arc::clone(self.claim.insert(claim)))
    }

    pub(super) fn is_shared(&self) -> bool {
        self.claim.as_ref().is_some_and(|claim| claim.is_shared)
    }

    pub(super) fn fault(&self, error: io::Error) -> Fault {
        fault_at(&self.path, error)
    }
}

/// DELETE FILE.
pub(super) fn delete(system: &mut FileSystem, path: &Path) -> Result<(), Fault> {
    let metadata = fs::metadata(path).map_err(|error| match is_missing(&error) {
        true => Fault::new(FileStatus::FileNotFound, shown(path)),
        false => fault_at(path, error),
    })?;
    if !metadata.is_file() {
        return Err(fault_at(path, ErrorKind::PermissionDenied.into()));
    }
    let file = fs::File::open(path).map_err(|error| fault_at(path, error))?;
    let _claim = Claim::take(&mut system.claims, &file, OpenMode::Output, Some(Sharing::NoOther))?;
    fs::remove_file(path).map_err(|error| fault_at(path, error))
}

/// Opening these by name would empty a file that they are redirected to, and lose its position.
fn standard_stream(path: &Path) -> Option<io::Result<OwnedFd>> {
    match path.to_str()? {
        "/dev/stdin" => Some(io::stdin().as_fd().try_clone_to_owned()),
        "/dev/stdout" => Some(io::stdout().as_fd().try_clone_to_owned()),
        "/dev/stderr" => Some(io::stderr().as_fd().try_clone_to_owned()),
        _ => None,
    }
}

fn is_missing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

/// A URL whose scheme is mistyped is taken for a path.
fn shown(path: &Path) -> String {
    redact(&path.to_string_lossy()).into_owned()
}

fn fault_at(path: &Path, error: io::Error) -> Fault {
    let cause = format!("{}: {error}", shown(path));
    Fault::new(Fault::from(error).status, cause)
}
