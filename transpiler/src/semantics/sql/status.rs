//! Finds the SQLCA, SQLCODE and SQLSTATE that a program's statements set.

use cobol_picture::Usage;

use super::statements;
use crate::diagnostics::{Code, Diagnostic};
use crate::semantics::build::At;
use crate::semantics::checker::{Checked, Checker};
use crate::semantics::model::{Class, Format, ItemId, Machine, Place, SqlStatus};
use crate::semantics::scope::Symbol;
use crate::syntax::ast::{self, DataEntry};

const AREA: &str = "SQLCA";
const CODE: &str = "SQLCODE";
const STATE: &str = "SQLSTATE";
/// Up to SQLWARN7. Precompilers differ in what follows that.
const LEAST_AREA_BYTES: usize = 128;
const STATE_OFFSET: usize = 131;
/// Fields of Db2's SQLCA, each with its offset and its size.
const LAYOUT: [(&str, usize, usize); 5] = [
    (CODE, 12, 4),
    ("SQLERRML", 16, 2),
    ("SQLERRMC", 18, 70),
    ("SQLERRD", 96, 4),
    ("SQLWARN0", 120, 1),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Items {
    /// An SQLCA that has Db2's layout, and whether its numbers are little-endian.
    area: Option<(ItemId, bool)>,
    /// Those that are not where that layout has them.
    code: Option<ItemId>,
    state: Option<ItemId>,
}

/// As in Db2 and Oracle, a nested program that has no SQLCA uses that of its container.
pub(in crate::semantics) fn share_area(program: &mut ast::Program) {
    let is_area = |entry: &DataEntry| entry.name.as_ref().is_some_and(|name| name.text == AREA);
    let lacks_area = |nested: &ast::Program| {
        let data = &nested.data;
        let entries = [&data.working_storage, &data.local_storage, &data.linkage];
        !statements(nested).is_empty() && !entries.into_iter().flatten().any(is_area)
    };
    if program.nested.iter().flat_map(ast::Program::family).any(lacks_area) {
        let areas =
            program.data.working_storage.iter_mut().filter(|it| it.level == 1 && is_area(it));
        areas.for_each(|area| area.is_global = true);
    }
    program.nested.iter_mut().for_each(share_area);
}

impl Checker<'_> {
    pub(super) fn declare_sql_status(&mut self, program: &ast::Program) {
        self.supply_status_items(program);
        let area = self.items_called(AREA).first().copied();
        let is_in_area = |it: &ItemId| self.unit.ancestry(*it).any(|group| Some(group) == area);
        let standard = area.and_then(|area| Some((area, self.byte_order(area)?)));
        // One in a group other than the SQLCA is a copy that the program keeps.
        let own = |name| {
            let items = self.items_called(name);
            let alone = items.iter().find(|&&it| self.unit[it].parent.is_none());
            let is_set = |&item: &ItemId| {
                standard.is_some_and(|(area, _)| {
                    name == CODE || self.unit[item].offset == self.unit[area].offset + STATE_OFFSET
                })
            };
            let in_area = items.iter().find(|it| is_in_area(it) && !is_set(it));
            let only = items.first().filter(|_| area.is_none() && items.len() == 1);
            alone.or(in_area).or(only).copied().filter(|&it| self.unit.dimensions(it).is_empty())
        };
        let (code, state) = (own(CODE), own(STATE));
        if let Some(area) = area.filter(|&it| standard.is_none() && !self.unit[it].is_broken) {
            let message =
                "this SQLCA does not have Db2's layout, so only its SQLCODE and SQLSTATE are set";
            let warning = Diagnostic::warning(Code::NoEffect, self.unit[area].span, message);
            self.report(warning.with_hint("replace it with EXEC SQL INCLUDE SQLCA END-EXEC"));
        }
        if let Some(code) =
            code.filter(|&it| !self.unit[it].is_integer() && !self.unit[it].is_broken)
        {
            self.bad_entry(code, "must be an integer item");
        }
        if let Some(state) = state.filter(|&it| self.unit[it].class() == Class::Numeric) {
            self.bad_entry(state, "must be alphanumeric");
        }
        // An unqualified name means the one that stands alone.
        for (name, item) in [(CODE, code), (STATE, state)] {
            if let Some(item) = item.filter(|_| self.items_called(name).len() > 1) {
                self.scope.prefer(name, item);
            }
        }
        self.scope.sql.status = Items { area: standard, code, state };
    }

    /// Declares SQLCODE and SQLSTATE if they are needed and missing.
    fn supply_status_items(&mut self, program: &ast::Program) {
        let at = At(program.name.span);
        let code = DataEntry {
            picture: at.picture("S9(9)".to_owned()),
            usage: Some(ast::Usage::Binary),
            ..at.entry(77, CODE)
        };
        let has_whenever = statements(program).iter().any(|it| !it.whenever.is_empty());
        for (name, entry) in [(CODE, code), (STATE, at.text_entry(77, STATE, 5))] {
            if !self.candidates(name, &[]).is_empty() {
                continue;
            }
            let mut is_needed = has_whenever && name == CODE;
            program.visit_statements(&mut |statement| {
                is_needed |= statement.kind.mentions().iter().any(|it| it.name.text == name);
            });
            if is_needed {
                self.declare_record(&[entry]);
            }
        }
    }

    fn items_called(&self, name: &str) -> Vec<ItemId> {
        let item = |symbol| if let Symbol::Item(item) = symbol { Some(item) } else { None };
        self.all_candidates(name, &[]).into_iter().filter_map(item).collect()
    }

    fn field_of(&self, area: ItemId, name: &str) -> Option<ItemId> {
        self.items_called(name).into_iter().find(|&it| self.unit.ancestry(it).any(|it| it == area))
    }

    /// Whether the numbers of an SQLCA are little-endian. `None` unless it has Db2's layout.
    fn byte_order(&self, area: ItemId) -> Option<bool> {
        let is_native = |field: ItemId| match &self.unit[field].format {
            Format::Machine(Machine::Integer { .. }) => Some(true),
            Format::Picture(format) if format.usage == Usage::Native => Some(true),
            Format::Picture(format) if format.usage == Usage::Binary => Some(false),
            _ => None,
        };
        let order = is_native(self.field_of(area, CODE)?)?;
        let fits = |&(name, offset, size): &(&str, usize, usize)| {
            self.field_of(area, name).is_none_or(|field| {
                let item = &self.unit[field];
                (item.offset, item.size) == (self.unit[area].offset + offset, size)
                    && (item.class() != Class::Numeric || is_native(field) == Some(order))
            })
        };
        let is_whole =
            self.unit[area].size >= LEAST_AREA_BYTES && self.unit.dimensions(area).is_empty();
        (is_whole && LAYOUT.iter().all(fits)).then_some(order && self.unit.ibm.is_none())
    }

    pub(super) fn sql_status(&mut self) -> Checked<SqlStatus> {
        let Items { area, code, state } = self.scope.sql.status;
        let mut place =
            |item: Option<ItemId>| item.map(|it| self.usable(it).map(Place::of)).transpose();
        Ok(SqlStatus {
            area: place(area.map(|(area, _)| area))?,
            is_little_endian: area.is_some_and(|(_, is_little_endian)| is_little_endian),
            code: place(code)?,
            state: place(state)?,
        })
    }

    /// The SQLCODE and the SQLWARN0 that WHENEVER tests.
    pub(in crate::semantics) fn tested_status(&self) -> (Option<ItemId>, Option<ItemId>) {
        let Items { area, code, .. } = self.scope.sql.status;
        let field = |name| self.field_of(area?.0, name);
        (field(CODE).or(code), field("SQLWARN0"))
    }
}
