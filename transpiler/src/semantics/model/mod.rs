//! The checked tree. Every name is resolved and every item is laid out; nothing here is wrong.

mod action;
mod data;
mod exception;
mod file;
mod markup;
mod screen;
mod sql;
mod value;
mod varying;

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut, RangeInclusive};
use std::sync::{Arc, Mutex};

pub use action::*;
pub use data::*;
pub use exception::*;
pub use file::*;
pub use markup::*;
pub use screen::*;
pub use sql::*;
pub use value::*;

use super::control::Procedure;
use crate::source::{Encoding, Page, Span};

/// An outermost program and the programs nested in it.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// The outermost program comes first.
    pub programs: Vec<Program>,
    pub items: Vec<Item>,
    pub areas: Vec<Area>,
    pub condition_names: Vec<ConditionName>,
    pub files: Vec<File>,
    pub alphabets: Vec<Alphabet>,
    pub classes: Vec<CharacterClass>,
    pub screens: Vec<Screen>,
    /// Some statement needs the screen.
    pub uses_screen: bool,
    /// As a main program it is started as on z/OS.
    pub is_job_step: bool,
    pub uses_json: bool,
    pub uses_xml: bool,
    pub uses_sql: bool,
    /// Some host variable holds text in a double-byte encoding.
    pub has_double_byte_sql: bool,
    pub symbols: cobol_picture::Symbols,
    /// Numbers are stored, shown and computed with as on z/OS.
    pub ibm: Option<crate::dialect::IbmOptions>,
    /// The page of storage and files, if they are in EBCDIC.
    pub code_page: Option<Page>,
    /// The literals that are written in hexadecimal.
    pub hex_literals: BTreeSet<Vec<u8>>,
    /// The encoding of national items. `None` is UTF-16.
    pub national_code_page: Option<Encoding>,
    /// SPACE, ZERO and QUOTE are full-width beside a national item.
    pub has_full_width: bool,
    /// The texts that have been turned into UTF-16, so that they can be shown as text again.
    pub national_literals: Arc<Mutex<BTreeSet<String>>>,
}

macro_rules! tables {
    ($($id:ident => $field:ident: $entry:ty,)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl Index<$id> for Unit {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$field[id.0]
            }
        }

        impl IndexMut<$id> for Unit {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$field[id.0]
            }
        }
    )*};
}

tables! {
    ProgramId => programs: Program,
    ItemId => items: Item,
    AreaId => areas: Area,
    ConditionNameId => condition_names: ConditionName,
    FileId => files: File,
    AlphabetId => alphabets: Alphabet,
    ClassId => classes: CharacterClass,
    ScreenId => screens: Screen,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// As written, which is what CALL looks for.
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub parent: Option<ProgramId>,
    pub is_common: bool,
    pub is_initial: bool,
    pub is_function: bool,
    /// It asks how many arguments it was given, or how long they are.
    pub measures_arguments: bool,
    /// It makes a program pointer.
    pub takes_entry_address: bool,
    /// RECURSIVE, a function that makes calls, or the owner of a GLOBAL USE procedure that a nested program sets off.
    pub is_reentrant: bool,
    pub collating_sequence: Option<AlphabetId>,
    /// The program's own entry point, then each ENTRY.
    pub entries: Vec<Entry>,
    pub procedure: Procedure,
    pub actions: Vec<Action>,
    pub conditions: Vec<Condition>,
    pub integers: Vec<Value>,
    pub switches: Vec<Switch>,
    /// What each [`UserCall`] refers to.
    pub function_calls: Vec<Call>,
    pub documents: Vec<Document>,
    /// The calls within a TRY, which stop an exception.
    pub attempted_calls: BTreeSet<super::control::ActionId>,
    /// The names that cover all that the program can raise in its caller.
    pub raises: BTreeSet<String>,
    /// What the statements touch, including what belongs to a containing program.
    pub used_areas: BTreeSet<AreaId>,
    pub used_files: BTreeSet<FileId>,
    pub used_screens: BTreeSet<ScreenId>,
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// The RETURNING item.
    pub result: Option<Place>,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub area: AreaId,
    pub by_value: bool,
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub name: String,
    pub order: AlphabetOrder,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AlphabetOrder {
    Native,
    Ebcdic,
    /// Characters in ascending order, and pairs of an ALSO character and the one it equals.
    Listed {
        ascending: Vec<u8>,
        also: Vec<(u8, u8)>,
    },
}

#[derive(Clone, Debug)]
pub struct CharacterClass {
    pub name: String,
    pub ranges: Vec<RangeInclusive<u8>>,
}

impl Program {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        let statements = self.actions.iter().filter_map(|action| match action {
            Action::Call(call) => Some(call),
            _ => None,
        });
        statements.chain(&self.function_calls)
    }
}

impl Unit {
    pub fn program_ids(&self) -> impl Iterator<Item = ProgramId> + use<> {
        (0..self.programs.len()).map(ProgramId)
    }

    pub fn item_ids(&self) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.items.len()).map(ItemId)
    }

    pub fn area_ids(&self) -> impl Iterator<Item = AreaId> + use<> {
        (0..self.areas.len()).map(AreaId)
    }

    pub fn file_ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len()).map(FileId)
    }

    /// The program's name after those of the programs that contain it: `OUTER.INNER`.
    pub fn qualified_name(&self, program: ProgramId) -> String {
        match self[program].parent {
            Some(parent) => format!("{}.{}", self.qualified_name(parent), self[program].name),
            None => self[program].name.clone(),
        }
    }
}
