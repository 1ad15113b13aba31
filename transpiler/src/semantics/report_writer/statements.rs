//! The program's own Report Writer statements and USE BEFORE REPORTING procedures.

use super::Checked;
use super::model::{Kind, Report};
use super::plan::Plan;
use super::sums::groups_named;
use crate::diagnostics::{Code, Diagnostic};
use crate::semantics::build::At;
use crate::syntax::ast::{
    ExceptionStatement, Handlers, Name, Paragraph, PerformBody, QualifiedName, Section, Statement,
    StatementKind, UseKind,
};

/// The lists of statements directly inside a statement.
fn blocks(kind: &mut StatementKind) -> Vec<&mut Vec<Statement>> {
    use StatementKind as S;
    fn arms(handlers: &mut Handlers) -> Vec<&mut Vec<Statement>> {
        vec![&mut handlers.on, &mut handlers.not_on]
    }
    fn both<'a>(a: &'a mut Handlers, b: &'a mut Handlers) -> Vec<&'a mut Vec<Statement>> {
        arms(a).into_iter().chain(arms(b)).collect()
    }
    match kind {
        S::If { then, otherwise, .. } => vec![then, otherwise],
        S::Evaluate(evaluate) => {
            evaluate.arms.iter_mut().map(|arm| &mut arm.body).chain([&mut evaluate.other]).collect()
        }
        S::Search(search) => {
            search.whens.iter_mut().map(|(_, body)| body).chain([&mut search.at_end]).collect()
        }
        S::Perform { body: PerformBody::Inline(body), .. } => vec![body],
        S::Exception(ExceptionStatement::Try { body, caught, .. }) => vec![body, caught],
        S::Arithmetic(arithmetic) => arms(&mut arithmetic.size_error),
        S::String(string) => arms(&mut string.overflow),
        S::Unstring(unstring) => arms(&mut unstring.overflow),
        S::Call(call) => arms(&mut call.exception),
        S::Markup(markup) => arms(&mut markup.exception),
        S::Screen(screen) => arms(&mut screen.exception),
        S::Start(start) => arms(&mut start.invalid_key),
        S::Read(read) => both(&mut read.at_end, &mut read.invalid_key),
        S::Write(write) | S::Rewrite(write) => both(&mut write.end_of_page, &mut write.invalid_key),
        S::Accept { exception: handlers, .. }
        | S::Display { exception: handlers, .. }
        | S::Delete { invalid_key: handlers, .. }
        | S::Return { at_end: handlers, .. }
        | S::Communication { no_data: handlers, .. } => arms(handlers),
        S::Perform { body: PerformBody::Procedures(_) | PerformBody::Inherited(_), .. }
        | S::Comment(_)
        | S::Exception(_)
        | S::Move { .. }
        | S::Initialize(_)
        | S::Set { .. }
        | S::SetSwitches(_)
        | S::SetEnvironment { .. }
        | S::Inspect(_)
        | S::Exhibit { .. }
        | S::GoTo { .. }
        | S::Alter(_)
        | S::Continue
        | S::NextSentence
        | S::Exit(_)
        | S::ExitProgram { .. }
        | S::Goback { .. }
        | S::StopRun { .. }
        | S::StopLiteral(_)
        | S::Cancel(_)
        | S::Allocate(_)
        | S::Free(_)
        | S::Entry { .. }
        | S::Open(_)
        | S::Close(_)
        | S::DeleteFile(_)
        | S::Unlock(_)
        | S::Sql(_)
        | S::Commit
        | S::Rollback
        | S::Sort(_)
        | S::Merge(_)
        | S::Release { .. }
        | S::Initiate(_)
        | S::Generate(_)
        | S::Terminate(_)
        | S::SuppressPrinting => Vec::new(),
    }
}

/// Visits every statement of `paragraphs`. One that `change` gives statements for is replaced.
pub fn rewrite(
    paragraphs: &mut [Paragraph],
    change: &mut impl FnMut(&Statement) -> Option<Vec<Statement>>,
) {
    let sentences = paragraphs.iter_mut().flat_map(|paragraph| &mut paragraph.sentences);
    let mut pending: Vec<_> = sentences.map(|sentence| &mut sentence.statements).rev().collect();
    while let Some(block) = pending.pop() {
        for statement in std::mem::take(block) {
            match change(&statement) {
                Some(others) => block.extend(others),
                None => block.push(statement),
            }
        }
        pending.extend(block.iter_mut().flat_map(|statement| blocks(&mut statement.kind)));
    }
}

/// A report and one of its groups, as indexes.
type GroupId = (usize, usize);

fn find_group<'a>(
    reports: impl Iterator<Item = &'a Report>,
    name: &QualifiedName,
) -> Checked<GroupId> {
    let in_report =
        |(index, report)| groups_named(report, name).into_iter().map(move |group| (index, group));
    match reports.enumerate().flat_map(in_report).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] => Err(undefined(&name.name, "report group")),
        _ => {
            let message = format!("the report group `{}` needs qualification", name.name.text);
            Err(Diagnostic::error(Code::AmbiguousName, name.name.span, message).into())
        }
    }
}

pub fn undefined(name: &Name, kind: &str) -> Box<Diagnostic> {
    let message = format!("`{}` is not a {kind} of this program", name.text);
    Diagnostic::error(Code::UndefinedName, name.span, message).into()
}

/// If `section` is a USE BEFORE REPORTING procedure, makes it an ordinary section that its group
/// performs, and gives the index of the group's report.
pub fn attach_use(section: &mut Section, reports: &mut [Report]) -> Checked<Option<usize>> {
    let is_ours = |kind: &UseKind| matches!(kind, UseKind::BeforeReporting(_));
    let taken = section.use_statement.take_if(|statement| is_ours(&statement.kind));
    let Some(UseKind::BeforeReporting(name)) = taken.map(|statement| statement.kind) else {
        return Ok(None);
    };
    let (report, group) = find_group(reports.iter(), &name)?;
    let group = &mut reports[report].groups[group];
    if group.use_section.is_some() {
        let message = format!("`{}` already has a USE BEFORE REPORTING", name.name.text);
        return Err(Diagnostic::error(Code::BadStatement, name.name.span, message).into());
    }
    group.use_section = section.name.as_ref().map(|name| name.text.clone());
    rewrite(&mut section.paragraphs, &mut |statement| {
        group.can_be_suppressed |= matches!(statement.kind, StatementKind::SuppressPrinting);
        None
    });
    Ok(Some(report))
}

/// The reports that a program can name: its own, then the GLOBAL ones around it, nearest first.
pub struct Visible<'a> {
    pub own: &'a [Plan],
    pub inherited: &'a [&'a Plan],
}

impl Visible<'_> {
    /// The PERFORM of the paragraph that `choose` picks in the nearest report that has one.
    fn perform(&self, at: At, choose: impl Fn(&Plan) -> Option<&String>) -> Option<Statement> {
        let own = self.own.iter().find_map(&choose).map(|paragraph| at.perform(paragraph));
        let inherited = || self.inherited.iter().find_map(|plan| choose(plan));
        own.or_else(|| Some(at.perform_inherited(inherited()?)))
    }

    fn for_report(
        &self,
        name: &Name,
        at: At,
        paragraph: fn(&Plan) -> &String,
    ) -> Checked<Statement> {
        self.perform(at, |plan| (plan.report.name == name.text).then(|| paragraph(plan)))
            .ok_or_else(|| undefined(name, "report"))
    }

    fn generate(&self, name: &QualifiedName, at: At) -> Checked<Statement> {
        if name.qualifiers.is_empty()
            && let Ok(summary) = self.for_report(&name.name, at, |plan| &plan.paragraphs.summarize)
        {
            return Ok(summary);
        }
        let has_it = |plan: &Plan| !groups_named(&plan.report, name).is_empty();
        match self.inherited.iter().find(|plan| has_it(plan)) {
            Some(plan) if !self.own.iter().any(has_it) => {
                Ok(at.perform_inherited(generate_paragraph(std::slice::from_ref(plan), name)?))
            }
            _ => Ok(at.perform(generate_paragraph(self.own, name)?)),
        }
    }
}

/// What stands for `statement`, if it is one of Report Writer's. `serves` is the report whose
/// USE BEFORE REPORTING procedure it is in.
pub fn lower(
    statement: &Statement,
    reports: &Visible,
    serves: Option<&Plan>,
) -> Option<Checked<Vec<Statement>>> {
    let at = At(statement.span);
    let misplaced =
        |message| Some(Err(Diagnostic::error(Code::BadStatement, at.0, message).into()));
    let for_each = |names: &[Name], paragraph: fn(&Plan) -> &String| {
        names.iter().map(|name| reports.for_report(name, at, paragraph)).collect()
    };
    let lowered = match &statement.kind {
        StatementKind::Initiate(names) => for_each(names, |plan| &plan.paragraphs.initiate),
        StatementKind::Terminate(names) => for_each(names, |plan| &plan.paragraphs.terminate),
        StatementKind::Generate(name) => reports.generate(name, at).map(|perform| vec![perform]),
        StatementKind::SuppressPrinting => {
            return match serves.and_then(|plan| plan.storage.suppressed.clone()) {
                Some(flag) => Some(Ok(vec![at.set(flag, true)])),
                None => misplaced("SUPPRESS belongs in a USE BEFORE REPORTING procedure"),
            };
        }
        _ => return None,
    };
    if serves.is_some() {
        return misplaced(
            "a USE BEFORE REPORTING procedure cannot INITIATE, GENERATE or TERMINATE",
        );
    }
    Some(lowered)
}

fn generate_paragraph<'a>(plans: &'a [Plan], name: &QualifiedName) -> Checked<&'a String> {
    let (report, group) = find_group(plans.iter().map(|plan| &plan.report), name)?;
    if plans[report].report.groups[group].kind != Kind::Detail {
        let message = format!("GENERATE takes a DETAIL group, which `{}` is not", name.name.text);
        return Err(Diagnostic::error(Code::BadOperand, name.name.span, message).into());
    }
    Ok(&plans[report].paragraphs.generate[group])
}
