//! SELECT entries and their FD or SD.

use cobol_picture::Usage;

use super::Tables;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{AssignedWord, Dialect};
use crate::semantics::checker::{Checked, Checker};
use crate::semantics::model::{
    Access, AlphabetOrder, AreaId, File, FileId, Initial, Item, ItemId, Key, Linage, Organization,
    Place, Section, Slice, Value,
};
use crate::semantics::scope::{Symbol, suggestion};
use crate::syntax::ast::{self, Assign, FileDescription, SameAreaKind, Select};

type Declared<'a> = Vec<(FileId, &'a Select, &'a FileDescription)>;

impl Checker<'_> {
    /// Declares the files and their records. Clauses that name other data are resolved later.
    pub(super) fn declare_files<'p>(
        &mut self,
        program: &'p ast::Program,
        tables: &mut Tables,
    ) -> Declared<'p> {
        let selects = &program.environment.files;
        let is_described =
            |name: &&ast::Name| program.data.files.iter().any(|it| it.name.text == name.text);
        let undescribed: Vec<_> =
            selects.iter().map(|it| &it.name).filter(|name| !is_described(name)).collect();
        let mut declared = Declared::new();
        for description in &program.data.files {
            let name = &description.name;
            if declared.iter().any(|(_, select, _)| select.name.text == name.text) {
                let message = format!("the file `{}` is described twice", name.text);
                self.error(Code::DuplicateName, name.span, message);
                continue;
            }
            let has_size = description.record_size.is_some() || !description.reports.is_empty();
            if description.records.is_empty() && !has_size && !self.may_be_lost(name) {
                let message = format!("the file `{}` has no record description", name.text);
                let _ = self.forbid(Code::BadEntry, name.span, message);
            }
            let select = selects.iter().find(|select| select.name.text == name.text);
            let area = self.record_area(name, &program.environment.same_areas, &declared);
            let file =
                self.declare_file(select.unwrap_or(&Select::default()), description, area, tables);
            match select {
                Some(select) => declared.push((file, select, description)),
                None => {
                    self.report_unpaired(name, "SELECT", &undescribed);
                    self.unit[file].is_broken = true;
                }
            }
        }
        for select in selects {
            if !program.data.files.iter().any(|it| it.name.text == select.name.text) {
                // One misspelt name leaves both entries without a partner.
                if declared.len() == program.data.files.len() || undescribed.len() > 1 {
                    self.report_unpaired(&select.name, "FD", &[]);
                    // Its records may have been taken for those of another file.
                    declared.iter().for_each(|(file, ..)| self.unit[*file].is_broken = true);
                }
                let description =
                    FileDescription { name: select.name.clone(), ..Default::default() };
                let area = self.new_area(Section::File);
                let file = self.declare_file(select, &description, area, tables);
                self.unit[file].is_broken = true;
            }
        }
        declared
    }

    fn report_unpaired(&mut self, file: &ast::Name, entry: &str, others: &[&ast::Name]) {
        if !self.may_be_lost(file) {
            let message = format!("the file `{}` has no {entry} entry", file.text);
            let hint = suggestion(&file.text, others.iter().map(|other| other.text.as_str()));
            self.report(Diagnostic {
                hint,
                ..Diagnostic::error(Code::UndefinedName, file.span, message)
            });
        }
    }

    fn record_area(
        &mut self,
        name: &ast::Name,
        same: &[ast::SameArea],
        declared: &Declared,
    ) -> AreaId {
        let names = |same: &ast::SameArea, name: &str| same.files.iter().any(|it| it.text == name);
        let sharing =
            same.iter().filter(|it| it.kind == SameAreaKind::Record && names(it, &name.text));
        let mut partners = sharing
            .filter_map(|same| declared.iter().find(|(_, it, _)| names(same, &it.name.text)));
        match partners.next() {
            Some((partner, ..)) => self.unit[*partner].area,
            None => self.new_area(Section::File),
        }
    }

    fn declare_file(
        &mut self,
        select: &Select,
        description: &FileDescription,
        area: AreaId,
        tables: &mut Tables,
    ) -> FileId {
        let id = FileId(self.unit.files.len());
        let name = description.name.text.clone();
        self.scope.declare(&name, Symbol::File(id));
        self.unit[area].files.push(id);
        self.unit[area].is_global |= description.is_global;
        if description.is_external {
            self.unit[area].external = Some(format!("{name} record"));
        }
        let records = self.declare_entries(&description.records, Section::File, Some(area), tables);
        self.scope.record_files.extend(records.iter().map(|&record| (record, id)));

        let organization = organization(select, description, self.dialect);
        let (min_size, max_size) = self.record_sizes(description, &records, organization);
        if self.unit[area].records.is_empty() || self.unit.area_size(area) < max_size {
            self.add_record_area(&name, description, area, max_size);
        }
        self.unit.files.push(File {
            span: description.span,
            comments: [&select.comments[..], &description.comments[..]].concat(),
            program: self.scope.program,
            organization,
            access: select.access.unwrap_or(Access::Sequential),
            is_optional: select.optional,
            is_external: description.is_external,
            is_global: description.is_global,
            assign: Value::Text(name.clone().into_bytes()),
            status: None,
            vsam_code: None,
            status_codes: self.dialect.status_codes,
            area,
            is_broken: records.iter().any(|&record| self.unit[record].is_broken),
            records,
            max_size,
            min_size,
            length: None,
            relative_key: None,
            keys: Vec::new(),
            linage: None,
            sharing: select.sharing,
            lock_mode: select.lock_mode,
            with_rollback: select.with_rollback.is_some(),
            is_ebcdic: self.unit.code_page.is_some(),
            name,
        });
        id
    }

    /// Gives a file whose RECORD clause is larger than its records an item of the full size.
    fn add_record_area(
        &mut self,
        file: &str,
        description: &FileDescription,
        area: AreaId,
        size: usize,
    ) {
        let picture = format!("X({})", size.max(1));
        match self.plain_format(&picture, Usage::Display) {
            Some((format, size)) => {
                let (name, span) = (Some(format!("{file}-AREA")), description.span);
                self.add_nameless_item(Item {
                    name,
                    level: 1,
                    span,
                    area,
                    format,
                    size,
                    ..Item::default()
                });
            }
            None => drop(self.error(Code::Limit, description.span, "the record size is too large")),
        }
    }

    /// The smallest size if it varies, and the largest.
    fn record_sizes(
        &self,
        description: &FileDescription,
        records: &[ItemId],
        organization: Organization,
    ) -> (Option<usize>, usize) {
        let smallest = |&record: &ItemId| {
            let unused = self.unit[record].size.saturating_sub(self.unit.smallest_size(record));
            self.unit[record].extent().saturating_sub(unused)
        };
        let clause = description.record_size.clone().unwrap_or_default();
        let largest = records.iter().map(|&record| self.unit[record].extent()).max().unwrap_or(0);
        let declared = clause.max.map_or(0, |max| max as usize);
        let max = if organization == Organization::LineSequential && largest > 0 && !clause.varying
        {
            largest
        } else {
            largest.max(declared)
        };
        let min = match clause.min {
            Some(min) => min as usize,
            None => records.iter().map(smallest).min().unwrap_or(max),
        };
        let mode = description.recording_mode.as_ref().map(|mode| mode.text.as_str());
        let is_fixed = matches!(mode, Some("F" | "FIXED"));
        // A data set of variable records has descriptors even if the records are all of one size.
        let is_described = self.unit.code_page.is_some()
            && (clause.varying || matches!(mode, Some("V" | "VARIABLE" | "S")));
        ((!is_fixed && (min < max || is_described)).then_some(min), max.max(1))
    }

    pub(super) fn resolve_file_clauses(
        &mut self,
        file: FileId,
        select: &Select,
        description: &FileDescription,
    ) -> Checked<()> {
        let file_id = description.file_id.as_ref();
        if let Some(assign) = self.assignment(select)? {
            self.unit[file].assign = assign;
        } else if let Some(name) = file_id {
            self.unit[file].assign = self.text(name)?;
        }
        self.unit[file].status = self.optional(&select.status, Self::whole_item)?;
        if let Some(status) = &mut self.unit.files[file.0].status {
            status.is_raw =
                self.unit.items[status.item.0].picture().is_some_and(|it| it.picture.digits > 0);
        }
        if self.dialect.has_zos_services {
            self.unit[file].vsam_code = self.optional(&select.vsam_code, Self::vsam_code)?;
        }
        self.unit[file].relative_key = self.optional(&select.relative_key, Self::integer_item)?;
        if let Some(size) = &description.record_size {
            self.unit[file].length = self.optional(&size.depending_on, Self::integer_item)?;
        }
        self.unit[file].linage = self.optional(&description.linage, |checker, linage| {
            Ok(Linage {
                lines: checker.integer(&linage.lines)?,
                footing: checker.optional(&linage.footing, Self::integer)?,
                top: checker.optional(&linage.top, Self::integer)?,
                bottom: checker.optional(&linage.bottom, Self::integer)?,
            })
        })?;
        self.check_data_set(file, description);
        if let Some(name) = &description.code_set {
            let alphabet = self.resolve_alphabet(name)?;
            if self.unit[alphabet].order != AlphabetOrder::Native {
                self.needs_ascii(name.span, "a CODE-SET other than EBCDIC")?;
                let message = "CODE-SET converts nothing, as in GnuCOBOL";
                self.warn(Code::Suspicious, name.span, message);
            }
        }
        if let Some(span) = select.with_rollback
            && select.organization != Some(ast::Organization::Indexed)
        {
            let message = "ROLLBACK undoes nothing in a file that is not indexed";
            self.warn(Code::NoEffect, span, message);
        }
        for key in select.record_key.iter().chain(&select.alternate_keys) {
            let key = self.record_key(file, key)?;
            self.unit[file].keys.push(key);
        }
        self.check_file(file, select)
    }

    /// Declares the words after ASSIGN TO that statements use as items, though no entry describes
    /// them. Each starts out as its own spelling.
    pub(super) fn declare_assigned_words(&mut self, program: &ast::Program) {
        const PICTURE: &str = "X(4095)";
        for select in &program.environment.files {
            let Some(Assign::Word { name, written, is_external: false }) = &select.assign else {
                continue;
            };
            let name = &name.name;
            if self.dialect.assigned_word != AssignedWord::ItemOrWord
                || !self.candidates(&name.text, &[]).is_empty()
                || self.may_be_lost(name)
            {
                continue;
            }
            let mut is_used = false;
            program.visit_statements(&mut |statement| {
                let mentions = statement.kind.mentions();
                is_used |= mentions.iter().any(|it| !it.is_procedure && it.name.text == name.text);
            });
            if is_used && let Some((format, size)) = self.plain_format(PICTURE, Usage::Display) {
                let value =
                    Initial { value: Value::Text(written.clone().into_bytes()), is_raw: false };
                let area = self.new_area(Section::Working);
                self.add_item(Item {
                    name: Some(name.text.clone()),
                    level: 77,
                    span: name.span,
                    area,
                    format,
                    size,
                    value: Some(value),
                    ..Item::default()
                });
            }
        }
    }

    fn vsam_code(&mut self, name: &ast::QualifiedName) -> Checked<Place> {
        let place = self.whole_item(name)?;
        if self.unit[place.item].size < 6 {
            return Err(self.wrong_kind(&name.name, "an item of six bytes, for VSAM's codes"));
        }
        let slice = Slice { start: Value::count(1), length: Some(Value::count(6)) };
        let slice = (self.unit[place.item].size > 6).then(|| Box::new(slice));
        Ok(Place { slice, is_raw: self.unit[place.item].children.is_empty(), ..place })
    }

    fn assignment(&mut self, select: &Select) -> Checked<Option<Value>> {
        let text = |text: &str| Some(Value::Text(text.as_bytes().to_vec()));
        Ok(match &select.assign {
            None | Some(Assign::Device(_)) => None,
            Some(Assign::Literal(bytes))
                if self.dialect.has_zos_services
                    && let Some(name) = str::from_utf8(bytes).ok().and_then(dd_name) =>
            {
                text(&name)
            }
            Some(Assign::Literal(bytes)) => {
                let is_name = |byte: &u8| *byte != b',' || !self.dialect.has_device_in_literal;
                Some(Value::Text(bytes.iter().copied().take_while(is_name).collect()))
            }
            Some(Assign::Word { name, written, is_external }) => {
                let rule =
                    if *is_external { AssignedWord::LastPart } else { self.dialect.assigned_word };
                match self.peek(name).filter(|_| rule != AssignedWord::LastPart) {
                    Some(Symbol::Item(_)) => Some(self.whole_item(name)?.into()),
                    Some(Symbol::Constant(value @ Value::Text(_))) => Some(value),
                    _ if rule == AssignedWord::ItemOrWord => text(written),
                    _ if self.dialect.has_zos_services => {
                        text(&external_name(written).to_uppercase())
                    }
                    _ => text(external_name(written)),
                }
            }
        })
    }

    fn record_key(&mut self, file: FileId, key: &ast::RecordKey) -> Checked<Key> {
        let records = self.unit[self.unit[file].area].records.clone();
        let names = if key.parts.is_empty() { std::slice::from_ref(&key.name) } else { &key.parts };
        let parts = self.each(names, |checker, name| {
            let item = checker.item_within(name, &records)?;
            checker.check_fixed_position(item, "a key", checker.unit[item].span)?;
            if checker.unit[file].access != Access::Random {
                checker.doubt_key(name.name.span, item);
            }
            Ok((checker.unit[item].offset, checker.unit[item].size))
        })?;
        let name = key.name.name.text.clone();
        if !key.parts.is_empty() {
            self.scope.declare(&name, Symbol::SplitKey(file, self.unit[file].keys.len()));
        }
        let suppress = self.optional(&key.suppress, Self::characters_of)?;
        let suppress = suppress.and_then(|characters| characters.first().copied());
        let suppress = suppress.map(|byte| self.unit.code_of(byte));
        Ok(Key { name, parts, duplicates: key.duplicates, suppress })
    }

    fn check_file(&mut self, id: FileId, select: &Select) -> Checked<()> {
        let file = &self.unit[id];
        let is_keyed = matches!(file.organization, Organization::Relative | Organization::Indexed);
        let is_random = file.access != Access::Sequential;
        let problem = match file.organization {
            Organization::Indexed if select.record_key.is_none() => "needs a RECORD KEY",
            Organization::Relative if is_random && file.relative_key.is_none() => {
                "needs a RELATIVE KEY"
            }
            _ if select.assign.is_none() && self.dialect.is_strict => "needs an ASSIGN clause",
            _ if !is_keyed && is_random => "is sequential, so its ACCESS must be too",
            _ if is_keyed && file.linage.is_some() => "is not sequential, so it cannot have LINAGE",
            _ if file.organization != Organization::Indexed && !file.keys.is_empty() => {
                "is not indexed, so it cannot have a RECORD KEY"
            }
            _ if file.organization != Organization::Relative && file.relative_key.is_some() => {
                "is not relative, so it cannot have a RELATIVE KEY"
            }
            _ if file.status.as_ref().is_some_and(|it| self.unit[it.item].size != 2) => {
                let name = select.status.as_ref().map(|it| it.name.clone()).unwrap_or_default();
                let message =
                    format!("the FILE STATUS item `{}` must be two characters long", name.text);
                return Err(self.error(Code::BadEntry, name.span, message));
            }
            _ => return Ok(()),
        };
        Err(self.error(Code::BadEntry, select.span, format!("`{}` {problem}", file.name)))
    }
}

/// The name in an assignment such as `UT-S-NAME`. Under DOS, `SYS010-UT-2400-S` may have none, and
/// then the logical unit is the name.
fn external_name(written: &str) -> &str {
    let (first, last) = (written.split('-').next(), written.rsplit('-').next());
    let is_unit = |first: &&str| first.starts_with("SYS") && last.is_some_and(|it| it.len() == 1);
    first.filter(is_unit).or(last).unwrap_or(written)
}

/// The DD name in a literal, unless that looks like a path.
fn dd_name(literal: &str) -> Option<String> {
    let is_name = literal.chars().all(|it| it.is_ascii_alphanumeric() || "@#$-".contains(it));
    let name = external_name(literal);
    (is_name && (1..=8).contains(&name.len())).then(|| name.to_uppercase())
}

fn organization(select: &Select, description: &FileDescription, dialect: &Dialect) -> Organization {
    let device = match &select.assign {
        Some(Assign::Device(device)) => device.text.as_str(),
        _ => "",
    };
    match (device, select.organization) {
        _ if description.is_sort => Organization::Sort,
        ("KEYBOARD", _) => Organization::Keyboard,
        ("DISPLAY", _) => Organization::Display,
        (_, Some(ast::Organization::LineSequential)) => Organization::LineSequential,
        (_, Some(ast::Organization::Relative)) => Organization::Relative,
        (_, Some(ast::Organization::Indexed)) => Organization::Indexed,
        (_, None) if dialect.has_lines_by_default => Organization::LineSequential,
        (_, Some(ast::Organization::Sequential) | None) => Organization::Sequential,
    }
}
