//! OPEN of an indexed file. A new file is built beside its place and moved there when complete.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};

use super::layout::{HEADER_KEY, Layout};
use super::lmdb::Lmdb;
use super::session::Session;
use super::statements::IndexedHandle;
use super::store::Store;
use crate::files::byte_locks::identify;
use crate::files::connector::Description;
use crate::files::handle::Handle;
use crate::files::locks::Claim;
use crate::files::open::Opening;
use crate::files::system::locked;
use crate::files::{Fault, FileStatus, FileSystem, OpenMode, Sharing};
use crate::sort::create_scratch_file;

pub(super) fn open(opening: &mut Opening) -> Result<Box<dyn Handle>, Fault> {
    let description = opening.description;
    let declared = Layout::new(description.size.largest, &description.indexing.keys)?;
    let exists = opening.find()?;
    if exists && !fs::metadata(&opening.path)?.is_file() {
        return Err(Fault::new(FileStatus::PermissionDenied, "it is not a regular file"));
    }
    if !exists {
        create(&opening.path, &declared, None)?;
    } else if opening.mode == OpenMode::Output {
        let old = open_file(opening)?;
        let claims = &mut opening.system.claims;
        let claim = Claim::take(claims, &old, OpenMode::Output, Some(Sharing::NoOther))?;
        check_in_place(&opening.path, &claim)?;
        create(&fs::canonicalize(&opening.path)?, &declared, Some(old.metadata()?))?;
    }
    let session = join(opening, &declared)?;
    handle(session, &declared, description, opening.mode)
}

pub(super) fn handle(
    session: Arc<Mutex<Session>>,
    declared: &Layout,
    description: &Description,
    mode: OpenMode,
) -> Result<Box<dyn Handle>, Fault> {
    locked(&session).layout.admit(declared)?;
    locked(&session).is_transactional |= description.indexing.is_transactional;
    Ok(Box::new(IndexedHandle::new(session, mode)))
}

/// `None` if it is not an indexed file, or another program has it to itself.
pub(super) fn stored_layout(path: &Path) -> Option<Layout> {
    let file = fs::File::open(path).ok()?;
    // Opening an empty file would make a store of it.
    file.metadata().ok().filter(|it| it.is_file() && it.len() > 0)?;
    let claim = Claim::take(&mut Vec::new(), &file, OpenMode::Input, None).ok()?;
    let _latch = claim.latch(false).ok()?;
    Layout::decode(Lmdb::open(path, file, 0).ok()?.get(HEADER_KEY).ok()?).ok()
}

fn open_file(opening: &Opening) -> Result<fs::File, Fault> {
    let mut options = fs::File::options();
    options.read(true).write(true);
    // A writer of the same run unit may come to share a reader's session.
    let file = options.open(&opening.path).or_else(|error| match opening.mode {
        OpenMode::Input => fs::File::open(&opening.path),
        _ => Err(error),
    });
    file.map_err(|error| opening.fault(error))
}

/// The session on the file: that of another connector with the same claim, or a new one.
fn join(opening: &mut Opening, declared: &Layout) -> Result<Arc<Mutex<Session>>, Fault> {
    let file = open_file(opening)?;
    let claim = opening.take_claim(&file)?;
    check_in_place(&opening.path, &claim)?;
    if let Some(session) = opening.system.session_of(&claim) {
        return Ok(session);
    }
    let _latch = claim.latch(false)?;
    if file.metadata()?.len() == 0 {
        return Err(Fault::new(FileStatus::PermanentError, "it is empty"));
    }
    let store = Lmdb::open(&opening.path, file, declared.longest_entry())?;
    let layout = Layout::decode(store.get(HEADER_KEY)?)?;
    let session = Session::new(opening.description.name, layout, Box::new(store), claim);
    Ok(opening.system.register(session))
}

impl FileSystem {
    pub(super) fn session_of(&self, claim: &Arc<Claim>) -> Option<Arc<Mutex<Session>>> {
        let mut open = self.sessions.iter().filter_map(Weak::upgrade);
        open.find(|session| Arc::ptr_eq(&locked(session).claim, claim))
    }

    pub(super) fn register(&mut self, session: Session) -> Arc<Mutex<Session>> {
        let session = Arc::new(Mutex::new(session));
        self.sessions.retain(|session| session.strong_count() > 0);
        self.sessions.push(Arc::downgrade(&session));
        session
    }
}

/// Another program's OPEN OUTPUT may have replaced the file between opening and claiming it.
fn check_in_place(path: &Path, claim: &Claim) -> Result<(), Fault> {
    let is_in_place = identify(&fs::metadata(path)?) == claim.id;
    if is_in_place { Ok(()) } else { Err(FileStatus::FileLocked.into()) }
}

fn create(path: &Path, layout: &Layout, replaced: Option<fs::Metadata>) -> Result<(), Fault> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let (file, draft) = create_scratch_file(folder, 0o666)?;
    let draft = Draft(draft);
    if let Some(replaced) = &replaced {
        file.set_permissions(replaced.permissions())?;
    }
    let header = layout.encode();
    Lmdb::open(&draft.0, file, layout.longest_entry())?.apply(&[(HEADER_KEY, Some(&header))])?;
    // A link, unlike a rename, spares a file that another program has created meanwhile.
    if replaced.is_none() {
        match fs::hard_link(&draft.0, path) {
            Ok(()) => return Ok(()),
            Err(error) if error.kind() == ErrorKind::AlreadyExists && path.exists() => {
                return Ok(());
            }
            Err(_) => {}
        }
    }
    Ok(fs::rename(&draft.0, path)?)
}

/// The name that a file is built under.
struct Draft(PathBuf);

impl Drop for Draft {
    fn drop(&mut self) {
        // After a rename it is already gone.
        let _ = fs::remove_file(&self.0);
    }
}
