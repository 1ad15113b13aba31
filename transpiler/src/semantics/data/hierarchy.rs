//! Level numbers to a tree of items.

use super::Tables;
use super::clauses::Inherited;
use crate::diagnostics::Code;
use crate::semantics::checker::{Checked, Checker, Reported};
use crate::semantics::model::{
    Area, AreaId, Format, Item, ItemId, Machine, Overlay, Section, Value,
};
use crate::semantics::scope::Symbol;
use crate::syntax::ast::{DataEntry, Name, Renames, SqlType};

/// The groups that the next entry can belong to, outermost first.
type Open = Vec<(ItemId, Inherited)>;

impl Checker<'_> {
    /// Returns the level-01 and 77 items. With an `area`, they all share it.
    pub(super) fn declare_entries(
        &mut self,
        entries: &[DataEntry],
        section: Section,
        area: Option<AreaId>,
        tables: &mut Tables,
    ) -> Vec<ItemId> {
        let mut records: Vec<ItemId> = Vec::new();
        let mut open = Open::new();
        let mut last_item = None;
        for (at, entry) in entries.iter().enumerate() {
            if matches!(entry.level, 1 | 77 | 66) {
                self.close_record(&mut open);
            }
            match entry.level {
                66 | 78 | 88 if entry.is_lost => {}
                88 => drop(self.declare_condition_name(entry, last_item)),
                78 => {
                    // A constant can be the length of the record before it.
                    if let Some(&(record, _)) = open.first() {
                        self.measure(record, 0);
                    }
                    let _ = self.declare_constant(entry, last_item);
                }
                66 => last_item = self.declare_renames(entry, records.last().copied()).ok(),
                _ => {
                    let mut later = entries[at + 1..].iter().map(|entry| entry.level);
                    let next = later.find(|level| !matches!(level, 78 | 88));
                    // A level 77 that is meant as a group is reported at its first item.
                    let is_bare = entry.picture.is_none() && entry.usage.is_none();
                    let level = if entry.level == 77 && is_bare { 1 } else { entry.level };
                    let is_group = next.is_some_and(|next| next > level && next <= 49);
                    let item = self.place_entry(entry, section, area, &mut open, &mut records);
                    let inherited =
                        open.last().map(|(_, inherited)| *inherited).unwrap_or_default();
                    let inherited = inherited.overridden_by(entry);
                    // A group's lost OCCURS clause would be missed in every use of its items.
                    self.unit[item].is_broken = entry.is_lost
                        || self.apply_clauses(item, entry, inherited, is_group).is_err()
                        || is_group && entry.level == 77
                        || open.last().is_some_and(|(group, _)| self.unit[*group].is_broken);
                    tables.extend(entry.occurs.clone().map(|occurs| (item, occurs)));
                    open.push((item, inherited));
                    last_item = Some(item);
                }
            }
        }
        self.close_record(&mut open);
        records
    }

    fn close_record(&mut self, open: &mut Open) {
        if let Some(&(record, _)) = open.first() {
            self.lay_out(record);
        }
        open.clear();
    }

    /// Adds the entry's item under the group that its level number selects.
    fn place_entry(
        &mut self,
        entry: &DataEntry,
        section: Section,
        area: Option<AreaId>,
        open: &mut Open,
        records: &mut Vec<ItemId>,
    ) -> ItemId {
        let mut closed = None;
        while open.len() > 1
            && open.last().is_some_and(|(it, _)| self.unit[*it].level >= entry.level)
        {
            closed = open.pop().map(|(item, _)| item);
        }
        if open.first().is_some_and(|(record, _)| self.unit[*record].level >= entry.level) {
            self.close_record(open);
        }
        let parent = open.last().map(|(parent, _)| *parent);
        let own = entry.name.as_ref().map_or("FILLER", |name| &name.text);
        if let Some((parent, before)) = parent.zip(closed)
            && self.unit[before].level != entry.level
            && !(entry.is_lost || self.unit[before].is_broken || self.unit[parent].is_broken)
            && self.unit[parent].children.iter().all(|&it| self.unit[it].level != entry.level)
        {
            let message = format!(
                "`{own}` has level {:02}, but the item before it in `{}` has level {:02}",
                entry.level,
                self.unit[parent].display_name(),
                self.unit[before].level
            );
            let _ = self.forbid(Code::BadEntry, entry.span, message);
        }
        // The entries after the first stray one stray for the same reason.
        let follows_stray =
            records.last().is_some_and(|&it| !matches!(self.unit[it].level, 1 | 77));
        if parent.is_none() && !matches!(entry.level, 1 | 77) && !entry.is_lost && !follows_stray {
            let message = format!(
                "`{own}` has level {:02}, so it needs a level-01 group above it",
                entry.level
            );
            self.error(Code::BadEntry, entry.span, message);
        }

        let siblings = parent.map_or(&records[..], |parent| &self.unit[parent].children[..]);
        let original = entry.redefines.as_ref().map(|name| (name, self.redefined(name, siblings)));
        let follows_loss = siblings.last().is_some_and(|&last| self.unit[last].is_broken);
        if let Some((name, None)) = original
            && !follows_loss
            && !self.may_be_lost(name)
        {
            let message = format!(
                "`{own}` REDEFINES `{}`, which is not the item before it at its level",
                name.text
            );
            self.error(Code::BadEntry, name.span, message);
        }
        let original = original.and_then(|(_, original)| original);
        let area = match (parent.or(original), area) {
            (Some(owner), _) => self.unit[owner].area,
            (None, Some(area)) => area,
            (None, None) => self.new_area(section),
        };
        let overlay = original.map(Overlay::Redefines);
        let item = self.add_item(Item { area, parent, overlay, ..described(entry) });
        if parent.is_none() {
            records.push(item);
            self.unit[area].is_global |= entry.is_global;
            self.unit[area].is_constant |= entry.is_constant;
            if entry.is_external {
                let name = entry.external_name.as_deref().unwrap_or(self.unit[item].display_name());
                self.unit[area].external = Some(name.to_owned());
            }
        }
        item
    }

    /// The owner of the bytes that `REDEFINES name` means.
    fn redefined(&self, name: &Name, siblings: &[ItemId]) -> Option<ItemId> {
        let owner = |item: ItemId| match self.unit[item].overlay {
            Some(Overlay::Redefines(original)) => original,
            _ => item,
        };
        let mut earlier = siblings.iter().rev().copied();
        let named = earlier.find(|&item| self.unit[item].name.as_ref() == Some(&name.text))?;
        let is_adjacent = siblings.last().is_some_and(|&last| owner(last) == owner(named));
        let may_be_far = self.unit[named].parent.is_none() && !self.dialect.is_strict;
        (is_adjacent || may_be_far).then(|| owner(named))
    }

    pub(super) fn new_area(&mut self, section: Section) -> AreaId {
        self.unit.areas.push(Area { program: self.scope.program, section, ..Area::default() });
        AreaId(self.unit.areas.len() - 1)
    }

    pub(super) fn add_item(&mut self, item: Item) -> ItemId {
        let id = self.add_nameless_item(item);
        if let Some(name) = &self.unit[id].name {
            self.scope.declare(name, Symbol::Item(id));
        }
        id
    }

    /// Adds an item that the program's text cannot refer to.
    pub(super) fn add_nameless_item(&mut self, item: Item) -> ItemId {
        let id = ItemId(self.unit.items.len());
        match item.parent {
            Some(parent) => self.unit[parent].children.push(id),
            None => self.unit[item.area].records.push(id),
        }
        self.unit.items.push(item);
        id
    }

    pub(super) fn declare_index(&mut self, name: &Name, table: ItemId) -> ItemId {
        let is_local = self.unit[self.unit[table].area].section == Section::Local;
        let area = self.new_area(if is_local { Section::Local } else { Section::Working });
        let item = self.add_nameless_item(Item {
            name: Some(name.text.clone()),
            level: 77,
            span: name.span,
            area,
            format: Format::Machine(Machine::Index),
            value: Some(crate::semantics::model::Initial { value: Value::count(1), is_raw: false }),
            size: 4,
            ..Item::default()
        });
        self.scope.declare(&name.text, Symbol::Index { item, table });
        item
    }

    fn declare_renames(&mut self, entry: &DataEntry, record: Option<ItemId>) -> Checked<ItemId> {
        let (Some(record), Some(renames)) = (record, &entry.renames) else {
            let message = "level 66 needs a RENAMES clause and a record before it";
            return Err(self.error(Code::BadEntry, entry.span, message));
        };
        let mut item =
            Item { area: self.unit[record].area, parent: Some(record), ..described(entry) };
        item.overlay = Some(Overlay::Range);
        item.is_broken = self.resolve_renames(renames, record, &mut item).is_err();
        let id = self.add_item(item);
        match self.unit[id].overlay {
            _ if self.unit[id].is_broken => Err(Reported),
            Some(Overlay::Alias(original)) => Ok(original),
            _ => Ok(id),
        }
    }

    fn resolve_renames(
        &mut self,
        renames: &Renames,
        record: ItemId,
        item: &mut Item,
    ) -> Checked<()> {
        let first = self.item_within(&renames.from, &[record])?;
        let last = self.optional(&renames.thru, |it, name| it.item_within(name, &[record]))?;
        let ends = [first, last.unwrap_or(first)];
        if ends.iter().any(|&end| !self.unit.dimensions(end).is_empty()) {
            return Err(self.error(
                Code::BadEntry,
                item.span,
                "RENAMES cannot name part of a table",
            ));
        }
        self.each(ends, |it, end| it.check_fixed_position(end, "RENAMES of an item", item.span))?;
        item.offset = self.unit[first].offset;
        item.size =
            (self.unit[ends[1]].offset + self.unit[ends[1]].size).saturating_sub(item.offset);
        if item.size == 0 {
            return Err(self.error(Code::BadEntry, item.span, "the RENAMES range runs backwards"));
        }
        if last.is_none() {
            item.overlay = Some(Overlay::Alias(first));
        }
        Ok(())
    }
}

fn described(entry: &DataEntry) -> Item {
    Item {
        name: entry.name.as_ref().map(|name| name.text.clone()),
        spelling: entry.spelling.clone(),
        level: entry.level,
        span: entry.span,
        comments: entry.comments.clone(),
        is_synchronized: entry.synchronized,
        named_type: entry.named_type.clone(),
        is_binary_string: matches!(
            entry.sql_type,
            Some(SqlType::Binary(_) | SqlType::Varbinary(_) | SqlType::Blob(_))
        ),
        ..Item::default()
    }
}
