//! What a source file holds and depends on. It is read from the syntax tree, which a program with
//! errors has too.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use cobol_rt::database_url::redact;
use serde::Serialize;

use super::embedded;
use crate::semantics::library;
use crate::syntax::ast::{
    Assign, DataEntry, Embedded, Expr, ExprKind, Literal, OpenMode, Organization, Program, Select,
    SortStream, SourceFile, StatementKind as S,
};

#[derive(Default)]
pub struct Inventory {
    /// The names by which other files can call this one. The first is that of the first program.
    pub entry_points: Vec<String>,
    pub statements: usize,
    pub paragraphs: usize,
    pub data_items: usize,
    pub calls: BTreeSet<(String, CallKind)>,
    /// The items that name a called program, and whose values the source does not tell.
    pub computed_calls: BTreeSet<String>,
    /// The literals of VALUE clauses, among which the targets of those calls may be.
    pub values: BTreeSet<String>,
    pub files: Vec<File>,
    /// How often each command of each embedded language is used.
    pub embedded: BTreeMap<String, BTreeMap<String, usize>>,
}

/// The surest kind comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CallKind {
    /// CALL with a literal.
    Static,
    /// CALL with an item, which the program gives this value.
    Dynamic,
    /// LINK or XCTL.
    Cics,
    /// The program has a call that cannot be followed, and a VALUE that is this program's name.
    Possible,
}

impl CallKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Static => "static",
            Self::Dynamic => "dynamic",
            Self::Cics => "cics",
            Self::Possible => "possible",
        }
    }
}

#[derive(Clone, Serialize)]
pub struct File {
    pub name: String,
    pub assigned_to: String,
    pub organization: &'static str,
    pub uses: BTreeSet<Use>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Use {
    Read,
    Write,
    Update,
}

impl Inventory {
    pub fn of(file: &SourceFile) -> Self {
        let mut inventory = Self::default();
        for outermost in &file.programs {
            inventory.entry_points.push(outermost.external_name.clone());
            let family = outermost.family();
            let (values, mut uses) = (Values::of(&family), FileUses::new());
            for program in &family {
                inventory.count(program);
                program
                    .visit_statements(&mut |it| inventory.statement(&it.kind, &values, &mut uses));
                program.embedded.iter().for_each(|block| inventory.block(block, &values));
            }
            for program in &family {
                let is_sort = |select: &&Select| {
                    program
                        .data
                        .files
                        .iter()
                        .any(|it| it.is_sort && it.name.text == select.name.text)
                };
                let selects = program.environment.files.iter().filter(|select| !is_sort(select));
                inventory.files.extend(selects.map(|select| File::new(select, &values, &uses)));
            }
            let nested: HashSet<_> = family[1..].iter().map(|it| &it.external_name).collect();
            inventory.calls.retain(|(callee, kind)| {
                let is_built_in = library::find(callee.as_bytes(), &file.dialect)
                    .is_some_and(|it| *kind == CallKind::Static || it.is_service());
                !is_built_in && !nested.contains(callee)
            });
            inventory.values.extend(values.initial);
        }
        inventory
    }

    fn count(&mut self, program: &Program) {
        self.data_items += entries(program).filter(|entry| !entry.is_lost).count();
        self.statements += program.embedded.len();
        let sections = program.procedure.iter().flat_map(|procedure| &procedure.sections);
        self.paragraphs += sections.flat_map(|section| section.headers()).count();
    }

    fn statement<'a>(&mut self, statement: &'a S, values: &Values, uses: &mut FileUses<'a>) {
        self.statements += usize::from(!matches!(statement, S::Comment(_)));
        let mut note = |file: &'a str, how| _ = uses.entry(file).or_default().insert(how);
        match statement {
            S::Entry { name, .. } => self.entry_points.extend(text(name)),
            S::Call(call) => match (text(&call.program), item(&call.program)) {
                (Some(name), _) => _ = self.calls.insert((name, CallKind::Static)),
                (_, item) => {
                    self.call_through(item.unwrap_or("a function"), CallKind::Dynamic, values)
                }
            },
            S::Open(opens) => opens.iter().for_each(|open| {
                let how = match open.mode {
                    OpenMode::Input => Use::Read,
                    OpenMode::Output | OpenMode::Extend => Use::Write,
                    OpenMode::InputOutput => Use::Update,
                };
                note(&open.file.text, how);
            }),
            S::Sort(sort) | S::Merge(sort) => {
                for (stream, how) in [(&sort.input, Use::Read), (&sort.output, Use::Write)] {
                    if let Some(SortStream::Files(files)) = stream {
                        files.iter().for_each(|file| note(&file.text, how));
                    }
                }
            }
            _ => {}
        }
    }

    fn call_through(&mut self, item: &str, kind: CallKind, values: &Values) {
        let names = values.of_item(item);
        if names.is_empty() {
            self.computed_calls.insert(item.to_owned());
        }
        self.calls.extend(names.into_iter().map(|name| (name, kind)));
    }

    fn block(&mut self, block: &Embedded, values: &Values) {
        use embedded::Operand::{Item, Literal};
        let commands = self.embedded.entry(block.language.clone()).or_default();
        *commands.entry(embedded::command(block)).or_default() += 1;
        match embedded::callee(block) {
            Some(Literal(name)) => _ = self.calls.insert((name, CallKind::Cics)),
            Some(Item(item)) => self.call_through(item, CallKind::Cics, values),
            None => {}
        }
        let Some((operand, how)) = embedded::file(block) else { return };
        let (name, assigned_to) = match operand {
            Literal(name) => (name.clone(), name),
            Item(item) => (item.to_owned(), values.only_value(item).unwrap_or(item.to_owned())),
        };
        match self.files.iter_mut().find(|file| file.assigned_to == assigned_to) {
            Some(file) => _ = file.uses.insert(how),
            None => self.files.push(File {
                name,
                assigned_to,
                organization: "CICS",
                uses: [how].into(),
            }),
        }
    }
}

type FileUses<'a> = HashMap<&'a str, BTreeSet<Use>>;

impl File {
    fn new(select: &Select, values: &Values, uses: &FileUses) -> Self {
        let name = select.name.text.clone();
        let assigned_to = match &select.assign {
            Some(Assign::Literal(bytes)) => String::from_utf8_lossy(bytes).into_owned(),
            Some(Assign::Word { name, written, .. }) => {
                values.only_value(&name.name.text).unwrap_or(written.clone())
            }
            Some(Assign::Device(_)) | None => name.clone(),
        };
        let assigned_to = redact(&assigned_to).into_owned();
        let organization = match select.organization {
            Some(Organization::Sequential) | None => "sequential",
            Some(Organization::LineSequential) => "line sequential",
            Some(Organization::Relative) => "relative",
            Some(Organization::Indexed) => "indexed",
        };
        Self {
            uses: uses.get(&*name).cloned().unwrap_or_default(),
            name,
            assigned_to,
            organization,
        }
    }
}

/// The text literals that VALUE and MOVE give to each name, whatever the order of the statements.
#[derive(Default)]
struct Values<'a> {
    literals: HashMap<&'a str, BTreeSet<String>>,
    /// The items that are moved to each.
    senders: HashMap<&'a str, Vec<&'a str>>,
    initial: BTreeSet<String>,
}

impl<'a> Values<'a> {
    fn of(family: &[&'a Program]) -> Self {
        let mut values = Self::default();
        for program in family {
            let mut owner = None;
            for entry in entries(program) {
                // SET can give an item the value of one of its condition names.
                if entry.level != 88 {
                    owner = entry.name.as_ref();
                }
                let literal = entry.values.first().and_then(|value| text(&value.from));
                values.initial.extend(literal.clone());
                if let Some((owner, literal)) = owner.zip(literal) {
                    values.literals.entry(&owner.text).or_default().insert(literal);
                }
            }
            program.visit_statements(&mut |statement| {
                let S::Move { source, targets, .. } = &statement.kind else { return };
                for target in targets.iter().filter_map(item) {
                    values.literals.entry(target).or_default().extend(text(source));
                    values.senders.entry(target).or_default().extend(item(source));
                }
            });
        }
        values
    }

    fn of_item(&self, item: &str) -> BTreeSet<String> {
        let (mut seen, mut pending) = (HashSet::from([item]), vec![item]);
        let mut found = BTreeSet::new();
        while let Some(item) = pending.pop() {
            found.extend(self.literals.get(item).into_iter().flatten().cloned());
            let senders = self.senders.get(item).into_iter().flatten();
            pending.extend(senders.filter(|sender| seen.insert(sender)));
        }
        found
    }

    fn only_value(&self, item: &str) -> Option<String> {
        let mut values = self.of_item(item);
        values.pop_first().filter(|_| values.is_empty())
    }
}

fn entries(program: &Program) -> impl Iterator<Item = &DataEntry> {
    let data = &program.data;
    let records = data.files.iter().flat_map(|file| &file.records);
    records.chain(&data.working_storage).chain(&data.local_storage).chain(&data.linkage)
}

/// A text literal that is not blank.
fn text(operand: &Expr) -> Option<String> {
    let ExprKind::Literal(Literal::Text { bytes, .. }) = &operand.kind else { return None };
    Some(String::from_utf8_lossy(bytes.trim_ascii()).into_owned()).filter(|text| !text.is_empty())
}

/// The name of a whole item.
fn item(operand: &Expr) -> Option<&str> {
    match &operand.kind {
        ExprKind::Reference(it) if it.modifier.is_none() => Some(&it.name.name.text),
        _ => None,
    }
}
