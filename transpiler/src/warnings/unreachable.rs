//! Statements and paragraphs that no run can reach.

use std::collections::HashSet;

use crate::diagnostics::{Code, Diagnostic};
use crate::flow::{self, Facts, Role};
use crate::semantics::control::{ActionId, Kind, Paragraph, Procedure, Test};
use crate::source::Span;
use crate::syntax::ast::{Exit, Statement, StatementKind as S};

/// Whether control never passes to the next statement. EXIT PROGRAM does so in a main program.
pub fn leaves(statement: &S) -> bool {
    match statement {
        S::GoTo { targets, depending_on } => depending_on.is_none() && !targets.is_empty(),
        S::Exit(exit) => *exit != Exit::Plain,
        _ => matches!(statement, S::StopRun { .. } | S::Goback { .. }),
    }
}

/// The first statement of a block that follows a jump. An idle one, or a second ending, is habit.
pub fn after_jump<'a>(block: impl IntoIterator<Item = &'a Statement>) -> Option<Diagnostic> {
    let mut jump: Option<&Statement> = None;
    for statement in block {
        match (&statement.kind, jump) {
            (S::Entry { .. }, _) => jump = None,
            (kind, None) => jump = leaves(kind).then_some(statement),
            (
                S::Comment(_)
                | S::Continue
                | S::Exit(_)
                | S::ExitProgram { .. }
                | S::Goback { .. }
                | S::StopRun { .. },
                _,
            ) => {}
            (S::Sql(sql), _) if sql.kind.is_declaration() => {}
            (_, Some(jump)) => {
                let message = "this statement is unreachable";
                let warning = Diagnostic::warning(Code::Unreachable, statement.span, message);
                return Some(warning.with_label(jump.span, "control always leaves here"));
            }
        }
    }
    None
}

/// One warning for each run of unreachable paragraphs among `headers`.
pub fn paragraphs(procedure: &Procedure, headers: &HashSet<Span>) -> Vec<Diagnostic> {
    struct NoFacts;
    impl Facts for NoFacts {
        fn is_silent(&mut self, _: ActionId) -> bool {
            false
        }

        fn has_setup(&mut self, _: &Test) -> bool {
            false
        }
    }

    let routines = flow::structure(procedure, &mut NoFacts).routines;
    let dead = routines.iter().filter(|routine| routine.role == Role::Unreachable);
    let dead: HashSet<usize> = dead.map(|routine| routine.first.0).collect();
    let mut working: Vec<(bool, &Paragraph)> =
        procedure.paragraphs.iter().enumerate().map(|(at, it)| (dead.contains(&at), it)).collect();
    working.retain(|(_, paragraph)| does_work(paragraph) && headers.contains(&paragraph.span));
    let runs = working.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0);
    let warning = |run: &[(bool, &Paragraph)]| {
        let [first, last] = [run[0].1, run[run.len() - 1].1].map(|it| it.heading.name());
        let (first, last) = (first.unwrap_or_default(), last.unwrap_or_default());
        let message = match run.len() {
            1 => format!("`{first}` is unreachable"),
            count => format!("the {count} paragraphs from `{first}` to `{last}` are unreachable"),
        };
        Diagnostic::warning(Code::Unreachable, run[0].1.span, message)
            .with_hint("no code that runs performs it, goes to it or falls into it")
    };
    runs.map(warning).collect()
}

fn does_work(paragraph: &Paragraph) -> bool {
    let is_idle = |kind: &Kind| matches!(kind, Kind::Comment(_) | Kind::GoBack | Kind::StopRun);
    paragraph.body.iter().any(|statement| match &statement.kind {
        // This is what EXIT PROGRAM becomes.
        Kind::If { then, otherwise, .. } => {
            !then.iter().chain(otherwise).all(|it| is_idle(&it.kind))
        }
        kind => !is_idle(kind),
    })
}
