//! EXEC SQL, and after it the IF that WHENEVER stands for.

use super::Steps;
use crate::diagnostics::Code;
use crate::semantics::checker::{Checked, Checker};
use crate::semantics::control::{Block, Kind, Test};
use crate::semantics::model::{Action, Condition, ItemId, Place, Relation, Value};
use crate::syntax::ast::{
    PerformBody, Repeat, Sql, SqlCondition, SqlKind, SqlReaction, SqlWord, Whenever,
};

const NOT_FOUND: i128 = 100;

impl Checker<'_> {
    pub(super) fn sql_statement(&mut self, sql: &Sql, steps: &mut Steps) -> Checked<()> {
        if let SqlKind::Open { cursor, .. } = &sql.kind {
            let comments = Some(self.cursor_comments(cursor)).filter(|lines| !lines.is_empty());
            comments.into_iter().for_each(|lines| steps.push(Kind::Comment(lines)));
        }
        let Some(action) = self.sql_action(&sql.kind)? else { return Ok(()) };
        self.act(steps, Action::Sql(Box::new(action)));
        let is_possible =
            |it: &&Whenever| it.condition != SqlCondition::NotFound || can_find_nothing(&sql.kind);
        let cases = self.each(sql.whenever.iter().filter(is_possible), |checker, whenever| {
            let mut reaction = steps.branch();
            checker.react(&whenever.reaction, &mut reaction)?;
            Ok((steps.span, checker.sql_test(whenever.condition, steps)?, reaction.block))
        })?;
        steps.push_cases(cases, Block::new());
        Ok(())
    }

    fn sql_test(&mut self, condition: SqlCondition, steps: &Steps) -> Checked<Test> {
        let (Some(code), flag) = self.tested_status() else {
            let message = "WHENEVER needs an SQLCA, or an SQLCODE that stands alone";
            return Err(self.error(Code::BadStatement, steps.span, message));
        };
        let mut test = |item: ItemId, relation, right| {
            self.simple(Condition::Compare { left: Place::of(item).into(), relation, right })
        };
        Ok(match condition {
            SqlCondition::Error => test(code, Relation::Less, Value::integer(0)),
            SqlCondition::NotFound => test(code, Relation::Equal, Value::integer(NOT_FOUND)),
            SqlCondition::Warning => {
                let by_code = Test::all([
                    test(code, Relation::Greater, Value::integer(0)),
                    test(code, Relation::NotEqual, Value::integer(NOT_FOUND)),
                ]);
                let by_flag = flag.map(|it| test(it, Relation::Equal, Value::Text(b"W".into())));
                Test::any(by_flag.into_iter().chain([by_code]))
            }
        })
    }

    fn react(&mut self, reaction: &SqlReaction, steps: &mut Steps) -> Checked<()> {
        match reaction {
            SqlReaction::Continue => Ok(()),
            SqlReaction::GoTo(target) => self.go_to(std::slice::from_ref(target), &None, steps),
            SqlReaction::Perform(range) => {
                self.perform(&PerformBody::Procedures(range.clone()), &Repeat::Once, steps)
            }
            // Oracle's STOP rolls back, where STOP RUN alone would commit.
            SqlReaction::Stop => {
                let (text, span) = ("ROLLBACK".to_owned(), steps.span);
                let word =
                    SqlWord { text, host: None, span, follows_space: true, line_start: None };
                let kind = SqlKind::Run { text: vec![word], into: Vec::new() };
                self.sql_statement(&Sql { kind, whenever: Vec::new() }, steps)?;
                steps.push(Kind::StopRun);
                Ok(())
            }
        }
    }
}

fn can_find_nothing(statement: &SqlKind) -> bool {
    const VERBS: [&str; 5] = ["INSERT", "UPDATE", "DELETE", "MERGE", "EXECUTE"];
    match statement {
        SqlKind::Run { text, into } => !into.is_empty() || VERBS.iter().any(|it| text[0].is(it)),
        other => matches!(other, SqlKind::Fetch { .. }),
    }
}
