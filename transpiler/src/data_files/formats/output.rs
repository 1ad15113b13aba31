//! A file that is written beside its place, and moved there once it is whole.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::fd::AsRawFd as _;
use std::os::unix::fs::PermissionsExt as _;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, Mode, OFlags};
use tempfile::TempPath;

use crate::data_files::{is_url, shown};
use crate::project::{Error, IoContext, Result};

const BUFFER_LEN: usize = 256 << 10;

/// Dropping it removes the file.
pub struct Draft {
    pub path: TempPath,
    target: PathBuf,
    /// Stands in for the file at `path` until it is whole.
    nameless: Option<File>,
}

/// Whether the path is `-`, a device or a pipe, which cannot be replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_special = fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir());
    is_special || ["-", "/dev/stdout"].map(Path::new).contains(&path)
}

impl Draft {
    pub fn beside(path: &Path) -> Result<(File, Self)> {
        let target = path.canonicalize().or_else(|_| std::path::absolute(path));
        let target = target.while_trying_to("write", path)?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|it| it.is_dir()) {
            return Err(Error::Misuse(format!(
                "{} is a folder; name a file to write",
                path.display()
            )));
        }
        let permissions = old.map_or(Permissions::from_mode(0o666), |it| it.permissions());
        let mut builder = tempfile::Builder::new();
        builder.prefix(".cobol2rs-").suffix(".tmp").permissions(permissions);
        let draft = builder.tempfile_in(target.parent().unwrap_or(&target));
        let (file, draft) =
            draft.map_err(|it| it.kind()).while_trying_to("write", path)?.into_parts();
        Ok((file, Self { path: draft, target, nameless: None }))
    }

    /// Swaps the file for one without a name, of which even a killed process leaves nothing.
    /// `None` if the system cannot do that.
    fn go_nameless(&mut self) -> Option<File> {
        let mode = Mode::from_raw_mode(fs::metadata(&self.path).ok()?.permissions().mode());
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(self.path.parent()?, flags, mode).ok()?);
        let kept = file.try_clone().ok().filter(|it| link_to(it).exists())?;
        fs::remove_file(&self.path).ok()?;
        self.nameless = Some(kept);
        Some(file)
    }

    pub fn publish(self) -> Result<()> {
        if let Some(file) = &self.nameless {
            rustix::fs::linkat(CWD, link_to(file), CWD, &*self.path, AtFlags::SYMLINK_FOLLOW)
                .while_trying_to("write", &self.target)?;
        }
        self.path.persist(&self.target).while_trying_to("write", &self.target)
    }
}

fn link_to(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

pub struct Output {
    /// What is not written yet. Whoever adds a record to it then calls [`Self::spill`].
    pub buffer: Vec<u8>,
    stream: Box<dyn Write>,
    path: PathBuf,
    draft: Option<Draft>,
}

impl Output {
    pub fn create(path: &Path) -> Result<Self> {
        if is_url(path) {
            return Err(Error::Misuse(format!("{}: a database holds only `indexed`", shown(path))));
        }
        let (stream, draft): (Box<dyn Write>, _) = if !is_stream(path) {
            let (file, mut draft) = Draft::beside(path)?;
            (Box::new(draft.go_nameless().unwrap_or(file)), Some(draft))
        } else if ["-", "/dev/stdout"].map(Path::new).contains(&path) {
            (Box::new(io::stdout()), None)
        } else {
            (Box::new(File::create(path).while_trying_to("write", path)?), None)
        };
        Ok(Self { buffer: Vec::new(), stream, path: path.to_owned(), draft })
    }

    #[inline]
    pub fn spill(&mut self) -> Result<()> {
        if self.buffer.len() >= BUFFER_LEN { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        let written = self.stream.write_all(&self.buffer).and_then(|()| self.stream.flush());
        self.buffer.clear();
        written.while_trying_to("write", &self.path)
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        self.draft.map_or(Ok(()), Draft::publish)
    }
}
