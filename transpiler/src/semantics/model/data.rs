//! Data items and the storage that they describe.

use cobol_picture::{Category, Picture, Sign, Usage};

use super::{AreaId, ConditionNameId, FileId, ItemId, Parameter, Place, ProgramId, Unit, Value};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Item {
    /// `None` for FILLER.
    pub name: Option<String>,
    /// The name as it is written, if that is not in upper case.
    pub spelling: Option<Box<str>>,
    pub level: u8,
    pub span: Span,
    pub comments: Vec<String>,
    pub area: AreaId,
    pub parent: Option<ItemId>,
    /// In source order, with the items that redefine or rename.
    pub children: Vec<ItemId>,
    pub format: Format,
    pub occurs: Option<Occurs>,
    pub overlay: Option<Overlay>,
    pub value: Option<Initial>,
    pub condition_names: Vec<ConditionNameId>,
    /// From the start of the area to the first occurrence.
    pub offset: usize,
    /// Of one occurrence, with any slack bytes at its end.
    pub size: usize,
    pub is_synchronized: bool,
    pub named_type: Option<crate::syntax::ast::NamedType>,
    pub content: Content,
    /// It is the data of a BINARY, VARBINARY or BLOB, which SQL does not take for text.
    pub is_binary_string: bool,
    /// It has no VALUE clause, and `value` is what its kind of text starts as.
    pub has_implied_value: bool,
    /// A table of variable size comes before it in its group.
    pub follows_variable_table: bool,
    /// One occurrence varies in size, other than by one table at its end.
    pub has_complex_size: bool,
    /// An error was reported for the entry, so its uses report nothing more.
    pub is_broken: bool,
}

/// What an item that is laid out as text, or as a group, holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Content {
    #[default]
    Plain,
    /// GROUP-USAGE NATIONAL.
    NationalGroup,
    /// With one symbol of the PICTURE for each character.
    NationalEdited(String),
    /// The characters 0 and 1.
    Boolean,
    /// One or more USAGE BIT items.
    Bits,
}

/// How an item describes bytes that another item owns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlay {
    Redefines(ItemId),
    /// RENAMES with THRU.
    Range,
    /// RENAMES of one item, which it is another name for.
    Alias(ItemId),
}

#[derive(Clone, Debug, Default)]
pub enum Format {
    #[default]
    Group,
    Picture(Box<PictureFormat>),
    Machine(Machine),
}

#[derive(Clone, Debug)]
pub struct PictureFormat {
    pub text: String,
    pub picture: Picture,
    pub usage: Usage,
    pub sign: Sign,
    pub justified: bool,
    pub blank_when_zero: bool,
    /// It was written with N, and `text` describes its bytes.
    pub is_national: bool,
    /// It is COMP-3, and nothing can see its bytes.
    pub is_unexposed: bool,
}

/// A numeric usage that has no PICTURE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Float,
    Double,
    Decimal {
        bytes: u8,
    },
    Index,
    Integer {
        bytes: u8,
        signed: bool,
    },
    ReturnCode,
    /// Of 8 bytes, or of 4 as on a mainframe.
    Pointer {
        is_narrow: bool,
    },
    ProgramPointer {
        is_narrow: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Occurs {
    pub min: usize,
    pub max: usize,
    pub is_variable: bool,
    pub depending_on: Option<Place>,
    /// Each with whether it is descending.
    pub keys: Vec<(ItemId, bool)>,
    pub indexes: Vec<ItemId>,
}

/// A VALUE clause.
#[derive(Clone, Debug)]
pub struct Initial {
    pub value: Value,
    /// The bytes are stored as they are, with no editing, justification or conversion.
    pub is_raw: bool,
}

/// A level-88 entry.
#[derive(Clone, Debug)]
pub struct ConditionName {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub item: ItemId,
    /// Single values and THRU ranges.
    pub values: Vec<(Value, Option<Value>)>,
    pub when_false: Option<Value>,
}

/// The storage of a level-01 or 77 item, and of those that share it.
#[derive(Clone, Debug, Default)]
pub struct Area {
    pub program: ProgramId,
    pub section: Section,
    pub records: Vec<ItemId>,
    /// The files whose record area this is.
    pub files: Vec<FileId>,
    /// The name under which all programs of a run know it.
    pub external: Option<String>,
    pub is_global: bool,
    /// It is in the CONSTANT SECTION.
    pub is_constant: bool,
    /// It is BASED, or a statement gives it an address.
    pub is_based: bool,
    /// A statement takes the address of an item in it.
    pub is_addressed: bool,
    /// Its one item has the length of the caller's argument.
    pub is_any_length: bool,
    /// It is a RETURNING item of the LINKAGE SECTION, and is kept as LOCAL-STORAGE.
    pub is_result: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    File,
    #[default]
    Working,
    Local,
    Linkage,
    /// RETURN-CODE, which the run unit holds.
    ReturnCode,
}

/// What decides how an operand is moved and compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Group,
    Alphabetic,
    Alphanumeric,
    AlphanumericEdited,
    Numeric,
    NumericEdited,
}

impl Item {
    pub fn class(&self) -> Class {
        let format = match &self.format {
            Format::Group => return Class::Group,
            Format::Machine(_) => return Class::Numeric,
            Format::Picture(format) => format,
        };
        match format.picture.category {
            _ if format.usage != Usage::Display => Class::Numeric,
            Category::Alphabetic => Class::Alphabetic,
            Category::Alphanumeric => Class::Alphanumeric,
            Category::AlphanumericEdited => Class::AlphanumericEdited,
            Category::Numeric if format.blank_when_zero => Class::NumericEdited,
            Category::Numeric => Class::Numeric,
            Category::NumericEdited => Class::NumericEdited,
        }
    }

    pub fn is_integer(&self) -> bool {
        match &self.format {
            Format::Group
            | Format::Machine(Machine::Float | Machine::Double | Machine::Decimal { .. }) => false,
            Format::Machine(_) => true,
            Format::Picture(format) => self.class() == Class::Numeric && format.picture.scale <= 0,
        }
    }

    pub fn is_national(&self) -> bool {
        self.content == Content::NationalGroup
            || self.picture().is_some_and(|format| format.is_national)
    }

    pub fn is_index(&self) -> bool {
        matches!(self.format, Format::Machine(Machine::Index))
    }

    pub fn is_pointer(&self) -> bool {
        matches!(
            self.format,
            Format::Machine(Machine::Pointer { .. } | Machine::ProgramPointer { .. })
        )
    }

    pub fn picture(&self) -> Option<&PictureFormat> {
        match &self.format {
            Format::Picture(format) => Some(format),
            Format::Group | Format::Machine(_) => None,
        }
    }

    /// The size of all occurrences.
    pub fn extent(&self) -> usize {
        self.size.saturating_mul(self.occurs.as_ref().map_or(1, |occurs| occurs.max))
    }

    pub fn display_name(&self) -> &str {
        self.name.as_deref().unwrap_or("FILLER")
    }
}

impl Unit {
    /// The item, then each group that contains it.
    pub fn ancestry(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        std::iter::successors(Some(item), |&item| self[item].parent)
    }

    /// The tables that a reference to the item must subscript, outermost first.
    pub fn dimensions(&self, item: ItemId) -> Vec<ItemId> {
        let mut tables: Vec<_> =
            self.ancestry(item).filter(|&item| self[item].occurs.is_some()).collect();
        tables.reverse();
        tables
    }

    /// The children that own their bytes.
    pub fn fields(&self, group: ItemId) -> impl DoubleEndedIterator<Item = ItemId> {
        self[group].children.iter().copied().filter(|&child| self[child].overlay.is_none())
    }

    /// The OCCURS DEPENDING ON table that the group ends in, if nothing else in it varies.
    pub fn variable_table(&self, group: ItemId) -> Option<ItemId> {
        let last = self.fields(group).next_back().filter(|_| !self[group].has_complex_size)?;
        match &self[last].occurs {
            Some(occurs) => occurs.is_variable.then_some(last),
            None => self.variable_table(last),
        }
    }

    /// IBM's smallest binary item is a halfword.
    pub fn stored_size(&self, size: usize, usage: Usage) -> usize {
        let is_widened = self.ibm.is_some() && matches!(usage, Usage::Binary | Usage::Native);
        if is_widened { size.max(2) } else { size }
    }

    /// The first of the area's largest records. The others are views of it.
    pub fn base(&self, area: AreaId) -> ItemId {
        let records = self[area].records.iter().rev();
        records.max_by_key(|&&record| self[record].extent()).copied().unwrap_or_default()
    }

    /// How the area is passed, if it is a USING item of any entry point.
    pub fn parameter(&self, area: AreaId) -> Option<Parameter> {
        let mut parameters = self[self[area].program].entries.iter().flat_map(|it| &it.parameters);
        parameters.find(|parameter| parameter.area == area).copied()
    }

    /// Whether the one USING item starts with a binary halfword, as a PARM does.
    pub fn seems_to_take_parm(&self) -> bool {
        let [parameter] = self.programs[0].entries[0].parameters[..] else { return false };
        let record = self.base(parameter.area);
        let first = std::iter::successors(Some(record), |&it| self.fields(it).next()).last();
        let is_length = first.filter(|&it| it != record).is_some_and(|it| {
            let usage = self[it].picture().map(|it| it.usage);
            self[it].size == 2 && matches!(usage, Some(Usage::Binary | Usage::Native))
        });
        self.is_job_step && is_length
    }

    pub fn area_size(&self, area: AreaId) -> usize {
        self[self.base(area)].extent()
    }
}
