//! Files, and the statements that work on them.

use super::{AlphabetId, AreaId, FileId, ItemId, Place, ProgramId, Value};
pub use crate::dialect::StatusCodes;
use crate::source::Span;
pub use crate::syntax::ast::{
    Access, CloseOption, LockMode, OpenMode, RecordLock, RelationOperator as Relation, Sharing,
};

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub program: ProgramId,
    pub organization: Organization,
    pub access: Access,
    pub is_optional: bool,
    pub is_external: bool,
    pub is_global: bool,
    /// A text literal, or the item that holds the name.
    pub assign: Value,
    pub status: Option<Place>,
    /// The second FILE STATUS item.
    pub vsam_code: Option<Place>,
    pub status_codes: StatusCodes,
    pub area: AreaId,
    pub records: Vec<ItemId>,
    pub max_size: usize,
    /// The smallest record, if records vary in size.
    pub min_size: Option<usize>,
    /// RECORD VARYING DEPENDING ON.
    pub length: Option<Place>,
    pub relative_key: Option<Place>,
    /// The prime key, then the alternate keys.
    pub keys: Vec<Key>,
    pub linage: Option<Linage>,
    pub sharing: Option<Sharing>,
    pub lock_mode: Option<LockMode>,
    /// Micro Focus's `LOCK MODE ... WITH ROLLBACK`.
    pub with_rollback: bool,
    /// Its program has a code page.
    pub is_ebcdic: bool,
    pub is_broken: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    LineSequential,
    Relative,
    Indexed,
    Sort,
    Keyboard,
    Display,
}

#[derive(Clone, Debug)]
pub struct Key {
    pub name: String,
    /// Offsets and lengths. Only a split key has several.
    pub parts: Vec<(usize, usize)>,
    pub duplicates: bool,
    pub suppress: Option<u8>,
}

#[derive(Clone, Debug)]
pub struct Linage {
    pub lines: Value,
    pub footing: Option<Value>,
    pub top: Option<Value>,
    pub bottom: Option<Value>,
}

impl Linage {
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        std::iter::once(&self.lines).chain(&self.footing).chain(&self.top).chain(&self.bottom)
    }

    pub fn is_constant(&self) -> bool {
        self.values().all(Value::is_literal)
    }
}

#[derive(Clone, Debug)]
pub struct FileStatement {
    pub file: FileId,
    pub operation: Operation,
    pub lock: Option<RecordLock>,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Open(OpenMode, Option<Sharing>),
    OpenReversed,
    Close(Option<CloseOption>),
    /// Also RETURN.
    ReadNext,
    ReadPrevious,
    /// By one of [`File::keys`], or by the relative key.
    ReadByKey(usize),
    /// Also RELEASE.
    Write(Place, Option<Advancing>),
    Rewrite(Place),
    Delete,
    /// `prefix` is the length compared, when that is less than the key's.
    Start {
        relation: Relation,
        key: usize,
        prefix: Option<Value>,
    },
    StartFirst,
    StartLast,
    DeleteFile,
    Unlock,
}

#[derive(Clone, Debug)]
pub struct Advancing {
    pub before: bool,
    /// `None` is PAGE.
    pub lines: Option<Value>,
}

/// What becomes of a file statement's status.
#[derive(Clone, Debug)]
pub enum StatusUse {
    /// A failure ends the program.
    Abend,
    /// The statements that follow ask the file for it.
    Kept,
    Stored(Place),
}

/// A condition that a statement has a phrase for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phrase {
    AtEnd,
    InvalidKey,
    EndOfPage,
}

#[derive(Clone, Copy, Debug)]
pub enum FileState {
    Succeeded,
    Met(Phrase),
    OpenFor(OpenMode),
}

#[derive(Clone, Debug)]
pub struct SortKey {
    pub item: ItemId,
    /// From the start of the record or table element.
    pub offset: usize,
    pub descending: bool,
    pub alphabet: Option<AlphabetId>,
}

#[derive(Clone, Debug)]
pub enum SortStep {
    Begin(Vec<SortKey>),
    Using(FileId),
    Giving(Vec<FileId>),
    End,
}
