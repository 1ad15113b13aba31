//! What a name means: declaration, qualification, and what a nested program inherits.

use std::collections::HashMap;

use super::checker::{Checked, Checker, Reported};
use super::control::Range;
use super::functions;
use super::model::{
    AlphabetId, AreaId, Class, ClassId, ConditionNameId, FileId, ItemId, ProgramId, Value,
};
use super::outline::UseProcedure;
use super::user_functions::PARAMETER_COUNT;
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::{
    Losses, Name, ProcedureName, QualifiedName, SignClause, Specifier, StatementKind,
};

#[derive(Clone, Debug)]
pub(super) enum Symbol {
    Item(ItemId),
    Index {
        item: ItemId,
        table: ItemId,
    },
    Condition(ConditionNameId),
    Bits(super::booleans::BitField),
    BitCondition(Box<super::booleans::BitCondition>),
    File(FileId),
    SplitKey(FileId, usize),
    Constant(Value),
    /// A mnemonic, with the system name that it stands for.
    Mnemonic(String),
    SwitchStatus(u8, bool),
    Class(ClassId),
    Alphabet(AlphabetId),
    Communication,
}

/// The names and settings of one program.
#[derive(Default)]
pub(super) struct Scope {
    pub program: ProgramId,
    /// A name that the parser may have dropped is no news when it is missing.
    pub losses: Losses,
    /// Where in the diagnostics each complaint about a name is.
    complaints: HashMap<String, usize>,
    symbols: HashMap<String, Vec<Symbol>>,
    /// The file that each level-01 record belongs to.
    pub record_files: HashMap<ItemId, FileId>,
    pub repository: Vec<Specifier>,
    pub default_sign: Option<SignClause>,
    pub default_rounding: Option<super::model::Rounding>,
    pub screens: super::screens::Screens,
    /// A statement changes SORT-RETURN.
    pub stops_sorts: bool,
    pub xml_registers: super::markup::RegisterUse,
    pub sql: super::sql::SqlScope,
    /// The item that a name means when it has no qualifier, though others have that name too.
    preferred: HashMap<String, ItemId>,
    pub use_procedures: Vec<UseProcedure>,
    pub shared_paragraphs: HashMap<String, Range>,
}

impl Scope {
    pub fn new(program: ProgramId, losses: Losses) -> Self {
        Self { program, losses, ..Self::default() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.symbols.contains_key(name)
    }

    /// As in GnuCOBOL, a constant takes over the name of an earlier item.
    pub fn hide_items(&mut self, name: &str) {
        if let Some(symbols) = self.symbols.get_mut(name) {
            symbols.retain(|symbol| !matches!(symbol, Symbol::Item(_)));
        }
    }

    pub fn prefer(&mut self, name: &str, item: ItemId) {
        self.preferred.insert(name.to_owned(), item);
    }

    pub fn declare(&mut self, name: &str, symbol: Symbol) {
        self.symbols.entry(name.to_owned()).or_default().push(symbol);
    }
}

impl Checker<'_> {
    /// The innermost scope first.
    pub(super) fn scopes(&self) -> impl Iterator<Item = &Scope> {
        std::iter::once(&self.scope).chain(self.outer_scopes.iter().rev())
    }

    pub(super) fn candidates(&self, name: &str, qualifiers: &[Name]) -> Vec<Symbol> {
        match self.scope.preferred.get(name) {
            Some(&item) if qualifiers.is_empty() => vec![Symbol::Item(item)],
            _ => self.all_candidates(name, qualifiers),
        }
    }

    /// Everything that the name could mean, in the nearest program that knows it.
    pub(super) fn all_candidates(&self, name: &str, qualifiers: &[Name]) -> Vec<Symbol> {
        let in_scope = |scope: &Scope| -> Vec<Symbol> {
            let is_own = scope.program == self.scope.program;
            let symbols = scope.symbols.get(name).into_iter().flatten();
            symbols
                .filter(|symbol| is_own || self.is_inherited(symbol))
                .filter(|symbol| self.is_qualified_by(symbol, qualifiers))
                .cloned()
                .collect()
        };
        self.scopes().map(in_scope).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The one meaning of a name, if it has exactly one. Reports nothing.
    pub(super) fn peek(&self, name: &QualifiedName) -> Option<Symbol> {
        let mut found = self.candidates(&name.name.text, &name.qualifiers);
        if found.len() == 1 { found.pop() } else { None }
    }

    pub(super) fn resolve(&mut self, name: &QualifiedName) -> Checked<Symbol> {
        self.resolve_parts(&name.name, &name.qualifiers)
    }

    pub(super) fn resolve_word(&mut self, name: &Name) -> Checked<Symbol> {
        self.resolve_parts(name, &[])
    }

    fn resolve_parts(&mut self, name: &Name, qualifiers: &[Name]) -> Checked<Symbol> {
        let mut found = self.candidates(&name.text, qualifiers);
        let written = || {
            let words = std::iter::once(name).chain(qualifiers);
            words.map(|word| word.text.as_str()).collect::<Vec<_>>().join(" OF ")
        };
        if found.len() > 1 {
            let message = format!("`{}` is ambiguous, and needs qualification", written());
            let mut diagnostic = Diagnostic::error(Code::AmbiguousName, name.span, message)
                .with_hint("qualify it with OF and the name of a group");
            for item in found.iter().filter_map(|symbol| self.item_of(symbol)).take(4) {
                diagnostic = diagnostic.with_label(self.unit[item].span, "it could be this");
            }
            return Err(self.report_once(diagnostic));
        }
        if let Some(symbol) = found.pop() {
            return Ok(symbol);
        }
        if qualifiers.is_empty()
            && let Some(register) = self.register(&name.text)
        {
            return Ok(Symbol::Item(register));
        }
        if std::iter::once(name).chain(qualifiers).any(|word| self.may_be_lost(word)) {
            return Err(Reported);
        }
        if let Some(error) = self.foreign_register(name) {
            return Err(self.report(error));
        }
        let hint = |checker: &Self| checker.hint_for_undefined(name, qualifiers);
        Err(self.undefined(name, &format!("`{}`", written()), hint))
    }

    fn hint_for_undefined(&self, name: &Name, qualifiers: &[Name]) -> Option<String> {
        let is_known = |word: &&Name| self.scopes().any(|it| it.has(&word.text));
        let Some(unknown) = std::iter::once(name).chain(qualifiers).find(|word| !is_known(word))
        else {
            return Some(match qualifiers.first() {
                Some(group) if !self.candidates(&name.text, &[]).is_empty() => {
                    format!("`{}` is not part of `{}`", name.text, group.text)
                }
                _ => "a containing program has it, but not as GLOBAL".to_owned(),
            });
        };
        if self.outline.names.contains_key(&unknown.text) {
            return Some("that is the name of a paragraph or section".to_owned());
        }
        let text = &unknown.text;
        if text.starts_with(['“', '”', '‘', '’']) {
            return Some("a literal needs straight quotes".to_owned());
        }
        if functions::find(text, &[]).err() != Some(functions::Mismatch::Unknown) {
            return Some(format!("the intrinsic function is written `FUNCTION {text}`"));
        }
        let is_operand = |part: &str| self.scope.has(part) || part.parse::<u64>().is_ok();
        let mut halves = text.match_indices('-').map(|(at, _)| (&text[..at], &text[at + 1..]));
        let known = self.scopes().flat_map(|scope| scope.symbols.keys());
        match halves.find(|(left, right)| self.scope.has(left) && is_operand(right)) {
            Some((left, right)) => Some(format!("to subtract, write `{left} - {right}`")),
            None => suggestion(text, known.map(String::as_str)),
        }
    }

    /// Whether text that was lost to an error may have declared this data name.
    pub(super) fn may_be_lost(&self, name: &Name) -> bool {
        self.scopes().any(|scope| scope.losses.may_include_data(&name.text))
    }

    pub(super) fn undefined(
        &mut self,
        name: &Name,
        what: &str,
        hint: impl FnOnce(&Self) -> Option<String>,
    ) -> Reported {
        // Each search for a near name reads all names.
        const MOST_HINTS: usize = 200;
        let message = format!("{what} is not defined");
        let complaints = &self.scope.complaints;
        let is_worth_hint = complaints.len() < MOST_HINTS && !complaints.contains_key(&message);
        let hint = if is_worth_hint { hint(self) } else { None };
        self.report_once(Diagnostic {
            hint,
            ..Diagnostic::error(Code::UndefinedName, name.span, message)
        })
    }

    /// A name is complained of at its first use, and the next few uses are pointed out there.
    pub(super) fn report_once(&mut self, error: Diagnostic) -> Reported {
        const MOST_LABELS: usize = 4;
        let Some(&at) = self.scope.complaints.get(&error.message) else {
            self.scope.complaints.insert(error.message.clone(), self.diagnostics.len());
            self.diagnostics.push(error);
            return Reported;
        };
        let (first, mut other) = (&mut self.diagnostics[at], error.span);
        // The arms of a statement can be checked before its operands.
        if other.file == first.span.file && other < first.span {
            std::mem::swap(&mut first.span, &mut other);
        }
        let is_new = other != first.span && first.labels.iter().all(|(span, _)| *span != other);
        if is_new && first.labels.len() < MOST_LABELS {
            first.labels.push((other, "also used here".to_owned()));
        }
        Reported
    }

    /// Reports the unknown names of a statement whose check stopped at an earlier mistake.
    pub(super) fn check_names(&mut self, statement: &StatementKind) {
        for mention in statement.mentions() {
            let (name, qualifiers) = (mention.name, mention.qualifiers);
            if mention.is_procedure {
                let section = qualifiers.first().cloned();
                let _ = self.paragraph(&ProcedureName { name: name.clone(), section });
            } else if !matches!(name.text.as_str(), "LINAGE-COUNTER" | PARAMETER_COUNT)
                && self.external_name(name, false).is_none()
                && functions::XML_REGISTERS.iter().all(|(it, _)| it.name != name.text)
                && self.candidates(&name.text, qualifiers).is_empty()
                && !self.scopes().any(|scope| scope.screens.has(name, qualifiers))
            {
                let _ = self.resolve_parts(name, qualifiers);
            }
        }
    }

    pub(super) fn resolve_item(&mut self, name: &QualifiedName) -> Checked<ItemId> {
        match self.resolve(name)? {
            Symbol::Item(item) | Symbol::Index { item, .. } => self.usable(item),
            _ => Err(self.wrong_kind(&name.name, "a data item")),
        }
    }

    pub(super) fn resolve_file(&mut self, name: &Name) -> Checked<FileId> {
        let found = self.candidates(&name.text, &[]);
        let file = found.iter().find_map(|symbol| match symbol {
            Symbol::File(file) => Some(*file),
            _ => None,
        });
        match file {
            Some(file) if self.unit[file].is_broken => Err(Reported),
            Some(file) => Ok(file),
            None => {
                self.resolve_word(name)?;
                Err(self.wrong_kind(name, "a file"))
            }
        }
    }

    pub(super) fn resolve_alphabet(&mut self, name: &Name) -> Checked<AlphabetId> {
        match self.resolve_word(name)? {
            Symbol::Alphabet(alphabet) => Ok(alphabet),
            _ => Err(self.wrong_kind(name, "an alphabet")),
        }
    }

    pub(super) fn wrong_kind(&mut self, name: &Name, wanted: &str) -> Reported {
        let kind = match &self.candidates(&name.text, &[])[..] {
            [Symbol::Condition(_)] if !wanted.contains("condition") => "a condition name, ",
            [Symbol::File(_)] if wanted == "a data item" => "a file, ",
            [Symbol::Constant(_)] => "a constant, ",
            [Symbol::Item(item)] if wanted == "numeric" && self.unit[*item].is_pointer() => {
                "a pointer, "
            }
            [Symbol::Item(item)] if wanted == "numeric" => match self.unit[*item].class() {
                Class::Group => "a group, ",
                Class::Alphabetic => "alphabetic, ",
                Class::Alphanumeric | Class::AlphanumericEdited => "alphanumeric, ",
                Class::NumericEdited => "edited, ",
                Class::Numeric => "",
            },
            _ => "",
        };
        self.error(Code::BadOperand, name.span, format!("`{}` is {kind}not {wanted}", name.text))
    }

    /// The file whose record description holds the item.
    pub(super) fn file_of(&self, item: ItemId) -> Option<FileId> {
        let record = self.unit.ancestry(item).last()?;
        self.scopes().find_map(|scope| scope.record_files.get(&record).copied())
    }

    /// Notes the use of an area that the statement does not name.
    pub(super) fn touch(&mut self, area: AreaId) {
        self.byte_uses.expose_area(area);
        self.program().used_areas.insert(area);
    }

    fn item_of(&self, symbol: &Symbol) -> Option<ItemId> {
        match symbol {
            Symbol::Item(item) | Symbol::Index { table: item, .. } => Some(*item),
            Symbol::Condition(condition) => Some(self.unit[*condition].item),
            Symbol::Bits(field) => Some(field.storage),
            Symbol::BitCondition(condition) => Some(condition.field.storage),
            _ => None,
        }
    }

    fn is_inherited(&self, symbol: &Symbol) -> bool {
        match (symbol, self.item_of(symbol)) {
            (_, Some(item)) => self.unit[self.unit[item].area].is_global,
            (Symbol::File(file) | Symbol::SplitKey(file, _), _) => self.unit[*file].is_global,
            _ => true,
        }
    }

    fn is_qualified_by(&self, symbol: &Symbol, qualifiers: &[Name]) -> bool {
        if qualifiers.is_empty() {
            return true;
        }
        let Some(item) = self.item_of(symbol) else { return false };
        let itself = usize::from(matches!(symbol, Symbol::Item(_)));
        let groups = self.unit.ancestry(item).skip(itself);
        let mut names = groups
            .filter_map(|group| self.unit[group].name.as_deref())
            .chain(self.file_of(item).map(|file| self.unit[file].name.as_str()));
        qualifiers.iter().all(|qualifier| names.any(|name| name == qualifier.text))
    }
}

/// A hint that names the known word closest to a misspelt one.
pub(super) fn suggestion<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    // One edit brings in or takes out two characters at most, which is much quicker to see.
    let characters = |text: &str| text.chars().fold(0_u64, |set, it| set | 1 << (it as u32 % 64));
    let own = characters(word);
    let near = known.filter(|other| {
        other.len().abs_diff(word.len()) <= 2 && (characters(other) ^ own).count_ones() <= 6
    });
    let (distance, closest) = near.map(|other| (strsim::osa_distance(word, other), other)).min()?;
    (1..=word.len().div_ceil(4).min(3))
        .contains(&distance)
        .then(|| format!("did you mean `{closest}`?"))
}
