//! The statements within a statement, and the names that each one mentions.

use super::{
    AcceptSource, Bounds, ExceptionStatement, Expr, ExprKind, Handlers, Modifier, Name,
    PassingMode, Pattern, PerformBody, ProcedureName, ProcedureRange, Program, QualifiedName,
    Reference, Repeat, Section, Selection, SetAction, SortStream, StartPosition, Statement,
    StatementKind as S, Test,
};

/// What a statement does with something that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Read,
    Changed,
    /// Read and then changed, or passed by reference.
    Updated,
    /// Neither read nor changed: an opened file, or the end of a PERFORM range.
    Named,
    Performed,
    JumpedTo,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention<'a> {
    pub name: &'a Name,
    pub qualifiers: &'a [Name],
    pub role: Role,
    pub is_procedure: bool,
}

impl Program {
    /// Visits every statement in source order, but not those of contained programs.
    pub fn visit_statements<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        let sections = self.procedure.iter().flat_map(|procedure| &procedure.sections);
        sections.for_each(|section| section.visit_statements(visit));
    }

    /// This program, and then all that it contains.
    pub fn family(&self) -> Vec<&Program> {
        std::iter::once(self).chain(self.nested.iter().flat_map(Program::family)).collect()
    }
}

impl Section {
    pub fn visit_statements<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        let sentences = self.paragraphs.iter().flat_map(|paragraph| &paragraph.sentences);
        sentences.flat_map(|it| &it.statements).for_each(|statement| statement.visit(visit));
    }

    /// Its own name, and those of its paragraphs.
    pub fn headers(&self) -> impl Iterator<Item = &Name> {
        self.name.iter().chain(self.paragraphs.iter().flat_map(|paragraph| &paragraph.name))
    }
}

impl Statement {
    fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        visit(self);
        self.kind.arms().into_iter().flatten().for_each(|inner| inner.visit(visit));
    }
}

impl S {
    /// The blocks of statements that this one holds, some of which may be empty.
    pub fn arms(&self) -> Vec<&[Statement]> {
        fn both(handlers: &Handlers) -> Vec<&[Statement]> {
            vec![&handlers.on, &handlers.not_on]
        }
        match self {
            S::If { then, otherwise, .. } => vec![then, otherwise],
            S::Evaluate(it) => {
                it.arms.iter().map(|arm| &arm.body[..]).chain([&it.other[..]]).collect()
            }
            S::Search(it) => {
                let bodies = it.whens.iter().map(|(_, body)| &body[..]);
                std::iter::once(&it.at_end[..]).chain(bodies).collect()
            }
            S::Perform { body: PerformBody::Inline(body), .. } => vec![body],
            S::Exception(ExceptionStatement::Try { body, caught, .. }) => vec![body, caught],
            S::Arithmetic(it) => both(&it.size_error),
            S::String(it) => both(&it.overflow),
            S::Unstring(it) => both(&it.overflow),
            S::Call(it) => both(&it.exception),
            S::Markup(it) => both(&it.exception),
            S::Screen(it) => both(&it.exception),
            S::Start(it) => both(&it.invalid_key),
            S::Read(it) => [both(&it.at_end), both(&it.invalid_key)].concat(),
            S::Write(it) | S::Rewrite(it) => {
                [both(&it.end_of_page), both(&it.invalid_key)].concat()
            }
            S::Accept { exception: handlers, .. }
            | S::Display { exception: handlers, .. }
            | S::Delete { invalid_key: handlers, .. }
            | S::Return { at_end: handlers, .. }
            | S::Communication { no_data: handlers, .. } => both(handlers),
            _ => Vec::new(),
        }
    }

    /// The names in this statement's own operands. Devices and functions are left out.
    pub fn mentions(&self) -> Vec<Mention<'_>> {
        let mut mentions = Mentions::default();
        mentions.transfer(self);
        mentions.control(self);
        mentions.file_work(self);
        mentions.0
    }
}

/// A list of mentions that is being gathered.
#[derive(Default)]
pub struct Mentions<'a>(pub Vec<Mention<'a>>);

impl<'a> Mentions<'a> {
    pub fn words(&mut self, names: impl IntoIterator<Item = &'a Name>, role: Role) {
        let mention = |name| Mention { name, qualifiers: &[], role, is_procedure: false };
        self.0.extend(names.into_iter().map(mention));
    }

    pub fn names(&mut self, names: impl IntoIterator<Item = &'a QualifiedName>, role: Role) {
        for QualifiedName { name, qualifiers } in names {
            self.0.push(Mention { name, qualifiers, role, is_procedure: false });
        }
    }

    pub fn reads(&mut self, operands: impl IntoIterator<Item = &'a Expr>) {
        self.operands(operands, Role::Read);
    }

    pub(super) fn operands(&mut self, operands: impl IntoIterator<Item = &'a Expr>, role: Role) {
        operands.into_iter().for_each(|operand| self.operand(operand, role));
    }

    fn operand(&mut self, operand: &'a Expr, role: Role) {
        match &operand.kind {
            ExprKind::Literal(_) | ExprKind::AllSubscript | ExprKind::Omitted => {}
            ExprKind::OffsetOf(item) => self.names(item, Role::Named),
            ExprKind::Reference(reference) => self.reference(reference, role),
            ExprKind::Function(call) => {
                call.arguments.iter().for_each(|argument| self.operand(argument, Role::Read));
                self.modifier(call.modifier.as_deref());
            }
            ExprKind::LengthOf(inner) | ExprKind::AddressOf(inner) => {
                self.operand(inner, Role::Named);
            }
            ExprKind::All(inner)
            | ExprKind::EntryAddress(inner)
            | ExprKind::Negate(inner)
            | ExprKind::Not(inner)
            | ExprKind::Parenthesized(inner) => self.operand(inner, Role::Read),
            ExprKind::Arithmetic(left, _, right)
            | ExprKind::And(left, right)
            | ExprKind::Or(left, right) => self.reads([&**left, &**right]),
            ExprKind::Relation { subject, object, .. } => {
                self.reads(subject.as_deref().into_iter().chain([&**object]));
            }
            ExprKind::Test { subject, test, .. } => {
                self.reads(subject.as_deref());
                if let Test::Class(class) = test {
                    self.words([class], Role::Read);
                }
            }
        }
    }

    fn reference(&mut self, reference: &'a Reference, role: Role) {
        self.names([&reference.name], role);
        self.reads(&reference.subscripts);
        self.modifier(reference.modifier.as_deref());
    }

    fn modifier(&mut self, modifier: Option<&'a Modifier>) {
        if let Some(Modifier { start, length }) = modifier {
            self.reads(std::iter::once(start).chain(length));
        }
    }

    pub(super) fn procedure(
        &mut self,
        ProcedureName { name, section }: &'a ProcedureName,
        role: Role,
    ) {
        self.0.push(Mention { name, qualifiers: section.as_slice(), role, is_procedure: true });
    }

    pub(super) fn range(&mut self, range: &'a ProcedureRange) {
        self.procedure(&range.from, Role::Performed);
        range.thru.iter().for_each(|last| self.procedure(last, Role::Named));
    }

    fn pattern(&mut self, pattern: &'a Pattern, bounds: &'a Bounds) {
        match pattern {
            Pattern::Characters => {}
            Pattern::All(it)
            | Pattern::Leading(it)
            | Pattern::Trailing(it)
            | Pattern::First(it) => {
                self.reads([it]);
            }
        }
        self.reads(bounds.before.iter().chain(&bounds.after));
    }

    fn selections(&mut self, selections: &'a [Selection]) {
        for selection in selections {
            match selection {
                Selection::Any | Selection::Truth(_) => {}
                Selection::Value(value) => self.reads([value]),
                Selection::Range { from, thru, .. } => self.reads([from, thru]),
            }
        }
    }

    /// The statements that move, compute and show data.
    fn transfer(&mut self, statement: &'a S) {
        use Role::{Changed, Read, Updated};
        match statement {
            S::Move { source, targets, .. } => {
                self.reads([source]);
                self.operands(targets, Changed);
            }
            S::Arithmetic(it) => {
                self.reads(it.operands.iter().chain(&it.base));
                let targets = it.targets.iter().map(|target| &target.item);
                self.operands(targets, if it.giving { Changed } else { Updated });
                self.operands(&it.remainder, Changed);
            }
            S::Initialize(it) => {
                self.operands(&it.targets, Changed);
                self.reads(it.replacing.iter().map(|(_, value)| value));
            }
            S::Set { targets, action } => {
                let (role, value) = match action {
                    SetAction::To(value) => (Changed, Some(value)),
                    SetAction::UpBy(value) | SetAction::DownBy(value) => (Updated, Some(value)),
                    SetAction::Truth(_) => (Changed, None),
                };
                self.operands(targets, role);
                self.reads(value);
            }
            S::SetSwitches(switches) => self.words(switches.iter().map(|(it, _)| it), Changed),
            S::SetEnvironment { name, value } => self.reads([name, value]),
            S::Inspect(it) => {
                let is_changed = !it.replacing.is_empty() || it.converting.is_some();
                self.operand(&it.subject, if is_changed { Updated } else { Read });
                for tally in &it.tallying {
                    self.operand(&tally.counter, Updated);
                    self.pattern(&tally.pattern, &tally.bounds);
                }
                for replacement in &it.replacing {
                    self.pattern(&replacement.pattern, &replacement.bounds);
                    self.reads([&replacement.by]);
                }
                if let Some(conversion) = &it.converting {
                    self.reads([&conversion.from, &conversion.to]);
                    self.pattern(&Pattern::Characters, &conversion.bounds);
                }
            }
            S::String(it) => {
                for (source, delimiter) in &it.sources {
                    self.reads(std::iter::once(source).chain(delimiter));
                }
                self.operand(&it.into, Changed);
                self.operands(&it.pointer, Updated);
            }
            S::Unstring(it) => {
                self.reads([&it.source]);
                self.reads(it.delimiters.iter().map(|delimiter| &delimiter.value));
                for target in &it.targets {
                    self.operand(&target.item, Changed);
                    self.operands(target.delimiter_in.iter().chain(&target.count_in), Changed);
                }
                self.operands(it.pointer.iter().chain(&it.tallying), Updated);
            }
            S::Accept { target, source, .. } => {
                self.operand(target, Changed);
                if let AcceptSource::Environment(name) = source {
                    self.reads([name]);
                }
            }
            S::Display { operands, .. } => self.reads(operands),
            S::Markup(it) => self.markup_statement(it),
            S::Screen(it) => self.screen_statement(it),
            S::Sql(it) => self.sql_statement(&it.kind),
            S::Exhibit { operands, .. } => self.reads(operands.iter().map(|(_, it)| it)),
            _ => {}
        }
    }

    /// The statements that direct control.
    fn control(&mut self, statement: &'a S) {
        match statement {
            S::If { condition, .. } => self.reads([condition]),
            S::Evaluate(it) => {
                self.selections(&it.subjects);
                let whens = it.arms.iter().flat_map(|arm| &arm.whens);
                whens.for_each(|when| self.selections(&when.objects));
            }
            S::Perform { body, repeat } => {
                if let PerformBody::Procedures(range) = body {
                    self.range(range);
                }
                match repeat {
                    Repeat::Once | Repeat::Forever => {}
                    Repeat::Times(it) | Repeat::Until { condition: it, .. } => self.reads([it]),
                    Repeat::Varying { loops, .. } => {
                        for varying in loops {
                            self.operand(&varying.item, Role::Updated);
                            self.reads([&varying.from, &varying.by, &varying.until]);
                        }
                    }
                }
            }
            S::Search(it) => {
                self.names([&it.table], Role::Read);
                self.operands(&it.varying, Role::Updated);
                self.reads(it.whens.iter().map(|(condition, _)| condition));
            }
            S::GoTo { targets, depending_on } => {
                targets.iter().for_each(|target| self.procedure(target, Role::JumpedTo));
                self.reads(depending_on);
            }
            S::Alter(pairs) => {
                for (paragraph, target) in pairs {
                    self.procedure(paragraph, Role::Changed);
                    self.procedure(target, Role::JumpedTo);
                }
            }
            S::ExitProgram { returning } | S::Goback { returning } | S::StopRun { returning } => {
                self.reads(returning);
            }
            S::Exception(ExceptionStatement::RaiseText(text)) => self.reads([text]),
            S::Exception(ExceptionStatement::Try { item, .. }) => {
                self.operands(item, Role::Changed)
            }
            S::Exception(ExceptionStatement::Resume(Some(at))) => {
                self.procedure(at, Role::JumpedTo)
            }
            S::StopLiteral(message) => self.reads([message]),
            S::Call(it) => {
                self.reads([&it.program]);
                for argument in &it.arguments {
                    let is_shared = argument.mode == PassingMode::Reference;
                    self.operands(
                        &argument.value,
                        if is_shared { Role::Updated } else { Role::Read },
                    );
                }
                self.operands(&it.returning, Role::Changed);
            }
            S::Cancel(programs) => self.reads(programs),
            S::Allocate(it) => {
                self.operand(&it.subject, if it.is_count { Role::Read } else { Role::Changed });
                self.reads(&it.value);
                self.operands(&it.returning, Role::Changed);
            }
            S::Free(operands) => self.operands(operands, Role::Updated),
            S::Entry { using, .. } => self.words(using.iter().map(|it| &it.name), Role::Named),
            _ => {}
        }
    }

    /// The statements that work on files, reports and queues.
    fn file_work(&mut self, statement: &'a S) {
        use Role::{Changed, Named, Read};
        let written = |from: &Option<Expr>| if from.is_some() { Role::Updated } else { Read };
        match statement {
            S::Open(opens) => self.words(opens.iter().map(|open| &open.file), Named),
            S::Close(closes) => self.words(closes.iter().map(|close| &close.file), Named),
            S::Read(it) => {
                self.words([&it.file], Read);
                self.operands(&it.into, Changed);
                it.key.iter().for_each(|key| self.reference(key, Read));
            }
            S::Return { file, into, .. } => {
                self.words([file], Read);
                self.operands(into, Changed);
            }
            S::Write(it) | S::Rewrite(it) => {
                self.reference(&it.record, written(&it.from));
                self.reads(it.from.iter().chain(it.advancing.iter().flat_map(|it| &it.lines)));
            }
            S::Release { record, from } => {
                self.reference(record, written(from));
                self.reads(from);
            }
            S::Delete { file, .. } => self.words([file], Changed),
            S::DeleteFile(files) => self.words(files, Changed),
            S::Start(it) => {
                self.words([&it.file], Read);
                if let StartPosition::Key(_, key) = &it.position {
                    self.reference(key, Read);
                }
                self.reads(&it.length);
            }
            S::Unlock(file) => self.words([file], Named),
            S::Sort(it) | S::Merge(it) => {
                self.reference(&it.subject, Role::Updated);
                self.names(it.keys.iter().map(|key| &key.name), Read);
                self.words(&it.collating_sequence, Read);
                for (stream, role) in [(&it.input, Read), (&it.output, Changed)] {
                    match stream {
                        Some(SortStream::Files(files)) => self.words(files, role),
                        Some(SortStream::Procedure(range)) => self.range(range),
                        None => {}
                    }
                }
            }
            S::Initiate(reports) | S::Terminate(reports) => self.words(reports, Named),
            S::Generate(group) => self.names([group], Named),
            S::Communication { description, operands, .. } => {
                self.words([description], Named);
                self.operands(operands, Named);
            }
            _ => {}
        }
    }
}
