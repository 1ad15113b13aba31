//! Where each name of a program is defined, read and changed.
//!
//! It works on the syntax tree, so a program with errors still has one.

use std::collections::HashMap;

use serde::Serialize;

use crate::diagnostics::Place;
use crate::source::SourceMap;
use crate::syntax::ast::{
    self, Assign, Control, DataEntry, DebugTarget, Mention, Mentions, Name, Role, SourceFile,
    UseKind,
};

#[derive(Serialize)]
pub struct Program {
    pub name: String,
    pub file: String,
    /// In the order of the source, and then those that it does not define.
    pub names: Vec<Definition>,
}

#[derive(Serialize)]
pub struct Definition {
    pub name: String,
    pub kind: Kind,
    /// The names that can qualify it, innermost first.
    pub within: Vec<String>,
    pub defined: Option<Place>,
    #[serde(flatten)]
    pub uses: Uses,
    #[serde(skip)]
    parent: Option<usize>,
    /// The records of a file.
    #[serde(skip)]
    records: Vec<usize>,
}

#[derive(Default, Serialize)]
pub struct Uses {
    pub read: Vec<Place>,
    pub changed: Vec<Place>,
    pub performed: Vec<Place>,
    pub jumped_to: Vec<Place>,
    pub named: Vec<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Data,
    Condition,
    Constant,
    Index,
    File,
    Report,
    /// A mnemonic, alphabet, class, symbolic character, switch status or CD entry.
    Special,
    Section,
    Paragraph,
    /// A special register, or a name that is not defined.
    Undeclared,
}

pub fn of(file: &SourceFile, sources: &SourceMap) -> Vec<Program> {
    let mut builder = Builder { sources, definitions: Vec::new(), scopes: Vec::new() };
    let mut starts = Vec::new();
    file.programs.iter().for_each(|program| builder.program(program, &mut starts));

    let mut definitions = builder.definitions;
    definitions.iter_mut().for_each(|definition| definition.uses.tidy());
    let programs = starts.into_iter().rev().map(|(program, start)| Program {
        name: program.external_name.clone(),
        file: Place::of(program.name.span, sources).file,
        names: definitions.drain(start..).filter(|it| !it.name.is_empty()).collect(),
    });
    let mut programs: Vec<_> = programs.collect();
    programs.reverse();
    programs
}

impl Kind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Data => "data",
            Self::Condition => "condition",
            Self::Constant => "constant",
            Self::Index => "index",
            Self::File => "file",
            Self::Report => "report",
            Self::Special => "special",
            Self::Section => "section",
            Self::Paragraph => "paragraph",
            Self::Undeclared => "undeclared",
        }
    }

    fn is_procedure(self) -> bool {
        matches!(self, Self::Section | Self::Paragraph)
    }
}

impl Uses {
    fn add(&mut self, role: Role, place: &Place) {
        let lists = match role {
            Role::Read => vec![&mut self.read],
            Role::Changed => vec![&mut self.changed],
            Role::Updated => vec![&mut self.read, &mut self.changed],
            Role::Named => vec![&mut self.named],
            Role::Performed => vec![&mut self.performed],
            Role::JumpedTo => vec![&mut self.jumped_to],
        };
        lists.into_iter().for_each(|list| list.push(place.clone()));
    }

    fn tidy(&mut self) {
        let Self { read, changed, performed, jumped_to, named } = self;
        for places in [read, changed, performed, jumped_to, named] {
            places.sort();
            places.dedup();
        }
    }
}

struct Builder<'a> {
    sources: &'a SourceMap,
    definitions: Vec<Definition>,
    /// The names of the current program, after those of the programs that contain it.
    scopes: Vec<HashMap<String, Vec<usize>>>,
}

impl Builder<'_> {
    /// Adds to `starts` where each program's definitions start.
    fn program<'p>(
        &mut self,
        program: &'p ast::Program,
        starts: &mut Vec<(&'p ast::Program, usize)>,
    ) {
        starts.push((program, self.definitions.len()));
        self.scopes.push(HashMap::new());
        self.special_names(&program.environment.special_names);
        let mut mentions = Mentions::default();
        self.files(program, &mut mentions);
        self.storage(&program.data, &mut mentions);
        program.cursors.iter().for_each(|cursor| mentions.sql_text(&cursor.query));
        mentions.0.into_iter().for_each(|mention| _ = self.note(mention, None));
        for select in &program.environment.files {
            // The word is the file's own name unless an item has that name.
            if let Some(Assign::Word { name, .. }) = &select.assign
                && self.scopes.iter().any(|scope| scope.contains_key(&name.name.text))
            {
                let (name, qualifiers) = (&name.name, &name.qualifiers[..]);
                self.note(
                    Mention { name, qualifiers, role: Role::Read, is_procedure: false },
                    None,
                );
            }
        }
        if let Some(procedure) = &program.procedure {
            self.procedure(procedure);
        }
        program.nested.iter().for_each(|nested| self.program(nested, starts));
        self.scopes.pop();
    }

    fn define(&mut self, name: &Name, kind: Kind, parent: Option<usize>) -> usize {
        let ancestors = std::iter::successors(parent, |&at| self.definitions[at].parent);
        let within = ancestors.map(|at| self.definitions[at].name.clone());
        let id = self.definitions.len();
        self.definitions.push(Definition {
            name: name.text.clone(),
            kind,
            within: within.filter(|name| !name.is_empty()).collect(),
            defined: (kind != Kind::Undeclared).then(|| Place::of(name.span, self.sources)),
            uses: Uses::default(),
            parent,
            records: Vec::new(),
        });
        if let Some(scope) = self.scopes.last_mut() {
            scope.entry(name.text.clone()).or_default().push(id);
        }
        id
    }

    fn special_names(&mut self, special: &ast::SpecialNames) {
        let mnemonics = special.mnemonics.iter().flat_map(|it| [&it.name, &it.on, &it.off]);
        let names = mnemonics
            .flatten()
            .chain(special.alphabets.iter().map(|it| &it.name))
            .chain(special.classes.iter().map(|it| &it.name))
            .chain(special.symbolic_characters.iter().map(|it| &it.name));
        for name in names {
            self.define(name, Kind::Special, None);
        }
        for (name, _) in &special.constants {
            self.define(name, Kind::Constant, None);
        }
    }

    fn files<'p>(&mut self, program: &'p ast::Program, mentions: &mut Mentions<'p>) {
        let mut files = HashMap::new();
        for select in &program.environment.files {
            files.insert(&select.name.text, self.define(&select.name, Kind::File, None));
            mentions.names(&select.status, Role::Changed);
            mentions.names(&select.vsam_code, Role::Changed);
            mentions.names(&select.relative_key, Role::Updated);
            for key in select.record_key.iter().chain(&select.alternate_keys) {
                if key.parts.is_empty() {
                    mentions.names([&key.name], Role::Read);
                } else {
                    self.define(&key.name.name, Kind::Data, None);
                    mentions.names(&key.parts, Role::Read);
                }
            }
        }
        mentions.words(&program.environment.collating_sequence, Role::Read);
        for description in &program.data.files {
            let file = files.get(&description.name.text).copied();
            let file = file.unwrap_or_else(|| self.define(&description.name, Kind::File, None));
            mentions.words([&description.name], Role::Named);
            mentions.words(&description.reports, Role::Named);
            let length = description.record_size.iter().flat_map(|size| &size.depending_on);
            mentions.names(length, Role::Updated);
            if let Some(ast::Linage { lines, footing, top, bottom }) = &description.linage {
                mentions.reads([lines].into_iter().chain(footing).chain(top).chain(bottom));
            }
            self.definitions[file].records =
                self.entries(&description.records, Some(file), mentions);
        }
    }

    fn storage<'p>(&mut self, data: &'p ast::DataDivision, mentions: &mut Mentions<'p>) {
        for entries in [&data.working_storage, &data.local_storage, &data.linkage] {
            self.entries(entries, None, mentions);
        }
        for queue in &data.communication {
            let owner = Some(self.define(&queue.name, Kind::Special, None));
            for (_, field) in &queue.fields {
                self.define(field, Kind::Data, owner);
            }
            self.entries(&queue.records, owner, mentions);
        }
        for report in &data.reports {
            let owner = Some(self.define(&report.name, Kind::Report, None));
            for control in &report.controls {
                if let Control::Item(item) = control {
                    mentions.names([item], Role::Read);
                }
            }
            self.entries(&report.entries, owner, mentions);
        }
        self.entries(data.screens.iter().map(|entry| &entry.data), None, mentions);
        data.screens.iter().for_each(|entry| mentions.screen_entry(entry));
    }

    /// Returns the records.
    fn entries<'p>(
        &mut self,
        entries: impl IntoIterator<Item = &'p DataEntry>,
        owner: Option<usize>,
        mentions: &mut Mentions<'p>,
    ) -> Vec<usize> {
        let (mut records, mut open) = (Vec::new(), Vec::<(u8, usize)>::new());
        for entry in entries {
            let filler = Name { text: String::new(), span: entry.span };
            let name = entry.name.as_ref().unwrap_or(&filler);
            let innermost = |open: &[(u8, usize)]| open.last().map(|(_, id)| *id).or(owner);
            let id = match entry.level {
                78 => self.define(name, Kind::Constant, None),
                88 => self.define(name, Kind::Condition, innermost(&open)),
                level => {
                    let rank = match level {
                        77 => 1,
                        66 => 2,
                        _ => level,
                    };
                    open.retain(|(above, _)| *above < rank);
                    let id = self.define(name, Kind::Data, innermost(&open));
                    records.extend(open.is_empty().then_some(id));
                    open.push((rank, id));
                    id
                }
            };
            if let Some(original) = &entry.redefines {
                let parent = self.definitions[id].parent;
                let mention = Mention {
                    name: original,
                    qualifiers: &[],
                    role: Role::Named,
                    is_procedure: false,
                };
                self.note(mention, parent);
            }
            self.clauses(entry, id, mentions);
        }
        records
    }

    fn clauses<'p>(&mut self, entry: &'p DataEntry, id: usize, mentions: &mut Mentions<'p>) {
        mentions.reads(entry.values.iter().flat_map(|it| [&it.from].into_iter().chain(&it.thru)));
        if let Some(renames) = &entry.renames {
            mentions.names([&renames.from].into_iter().chain(&renames.thru), Role::Named);
        }
        if let Some(occurs) = &entry.occurs {
            mentions.reads(occurs.min.iter().chain([&occurs.max]));
            mentions.names(&occurs.depending_on, Role::Read);
            mentions.names(occurs.keys.iter().map(|key| &key.name), Role::Named);
            for index in &occurs.indexes {
                self.define(index, Kind::Index, Some(id));
            }
        }
        if let Some(report) = &entry.report {
            mentions
                .reads(report.source.iter().chain(report.sums.iter().flat_map(|it| &it.operands)));
        }
    }

    fn procedure(&mut self, procedure: &ast::Procedure) {
        let mut owners = Vec::new();
        for section in &procedure.sections {
            let owner = section.name.as_ref().map(|name| self.define(name, Kind::Section, None));
            for name in section.paragraphs.iter().flat_map(|paragraph| &paragraph.name) {
                self.define(name, Kind::Paragraph, owner);
            }
            owners.push(owner);
        }
        let mut mentions = Mentions::default();
        mentions.words(&procedure.returning, Role::Named);
        mentions.words(procedure.using.iter().map(|parameter| &parameter.name), Role::Named);
        for (section, owner) in procedure.sections.iter().zip(owners) {
            match section.use_statement.as_ref().map(|statement| &statement.kind) {
                Some(UseKind::ErrorOnFiles(files)) => mentions.words(files, Role::Named),
                Some(UseKind::BeforeReporting(group)) => mentions.names([group], Role::Named),
                Some(UseKind::Debugging(targets)) => {
                    for target in targets {
                        if let DebugTarget::AllReferences(item) = target {
                            mentions.names([&item.name], Role::Named);
                        }
                    }
                }
                Some(UseKind::Exceptions(handled)) => {
                    mentions.words(handled.iter().flat_map(|it| &it.file), Role::Named)
                }
                Some(UseKind::ErrorOnMode(_)) | None => {}
            }
            mentions.0.drain(..).for_each(|mention| _ = self.note(mention, None));
            section.visit_statements(&mut |statement| self.statement(statement, owner));
        }
    }

    fn statement(&mut self, statement: &ast::Statement, section: Option<usize>) {
        use ast::StatementKind as S;
        for (at, mention) in statement.kind.mentions().into_iter().enumerate() {
            let id = self.note(mention, section.filter(|_| mention.is_procedure));
            let Definition { kind, parent, records, .. } = &self.definitions[id];
            // What happens to a condition name happens to its item, and a file shares its records.
            let (others, role) = match &statement.kind {
                _ if *kind == Kind::Condition => (Vec::from_iter(*parent), mention.role),
                S::Read(_) | S::Return { .. } if at == 0 => (records.clone(), Role::Changed),
                S::Write(_) | S::Rewrite(_) | S::Release { .. } if at == 0 => {
                    (Vec::from_iter(*parent), Role::Changed)
                }
                _ => continue,
            };
            let place = Place::of(mention.name.span, self.sources);
            others.into_iter().for_each(|other| self.definitions[other].uses.add(role, &place));
        }
    }

    /// Notes a use. Of several meanings, one directly under `near` is taken, or else the first.
    fn note(&mut self, mention: Mention, near: Option<usize>) -> usize {
        let fits = |&id: &usize| {
            let Definition { kind, within, .. } = &self.definitions[id];
            let mut within = within.iter();
            *kind == Kind::Undeclared
                || kind.is_procedure() == mention.is_procedure
                    && mention.qualifiers.iter().all(|it| within.any(|name| *name == it.text))
        };
        let visible = if mention.is_procedure { 1 } else { self.scopes.len() };
        let found = self.scopes.iter().rev().take(visible).find_map(|scope| {
            let fitting = scope.get(&mention.name.text)?.iter().copied().filter(fits);
            fitting.min_by_key(|&id| near.is_some() && self.definitions[id].parent != near)
        });
        let id = found.unwrap_or_else(|| self.define(mention.name, Kind::Undeclared, None));
        let place = Place::of(mention.name.span, self.sources);
        self.definitions[id].uses.add(mention.role, &place);
        id
    }
}
