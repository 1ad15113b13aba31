//! MERGE. SQLite has none, so there the outcome for each row is worked out first, into a temporary
//! table, and one statement for each WHEN clause carries it out.

use sqlparser::ast::{
    Expr, Merge, MergeAction, MergeClause, MergeClauseKind, MergeInsertKind, MergeUpdateKind,
};

use super::query::numbered;
use super::{Result, Writer, list, refuse};

struct Clause {
    is_for_match: bool,
    condition: Option<String>,
    action: Action,
}

enum Action {
    /// Columns and their values.
    Update(Vec<(String, String)>),
    /// The list of columns, and the values.
    Insert(String, Vec<String>),
    Delete,
}

impl Writer<'_, '_> {
    pub(super) fn merge(&mut self, merge: &Merge) -> Result<String> {
        let (target, source) = self.changed_table(&merge.table)?;
        let row_id = format!("{}._rowid_", source.alias());
        self.in_scope(vec![source], |writer| {
            let source = writer.table_factor(&merge.source)?;
            let on = writer.expr(&merge.on)?;
            let clauses = merge.clauses.iter().map(|clause| writer.merge_clause(clause));
            let clauses = clauses.collect::<Result<Vec<_>>>()?;
            Ok(match writer.is_sqlite() {
                true => writer.merge_in_steps(
                    &format!("{source} LEFT JOIN {target} ON {on}"),
                    &row_id,
                    &clauses,
                ),
                false => {
                    let clauses: String = clauses.iter().map(Clause::for_postgres).collect();
                    format!("MERGE INTO {target} USING {source} ON {on}{clauses}")
                }
            })
        })
    }

    fn merge_clause(&mut self, clause: &MergeClause) -> Result<Clause> {
        let (action, filter) = match &clause.action {
            MergeAction::Delete { .. } => (Action::Delete, &None),
            MergeAction::Update(update) => match (&update.kind, &update.delete_predicate) {
                (MergeUpdateKind::Set(assignments), None) => {
                    (Action::Update(self.assignments(assignments)?), &update.update_predicate)
                }
                _ => return refuse("DELETE WHERE in MERGE"),
            },
            MergeAction::Insert(insert) => {
                let MergeInsertKind::Values(values) = &insert.kind else {
                    return refuse("INSERT without VALUES");
                };
                let [row] = &values.rows[..] else {
                    return refuse("several rows in MERGE's INSERT");
                };
                // The values see only the source.
                let target = self.scope().sources.remove(0);
                let columns = self.inserted(&target, &insert.columns);
                let row = self.inserted_row(&columns, &row.content);
                self.scope().sources.insert(0, target);
                let row = row?.into_iter().map(|value| value.text).collect();
                (Action::Insert(columns.heading(), row), &insert.insert_predicate)
            }
            MergeAction::DoNothing { .. } => return refuse("DO NOTHING"),
        };
        let conditions: Vec<&Expr> = clause.predicate.iter().chain(filter).collect();
        let conditions: Vec<_> =
            self.exprs(conditions)?.iter().map(|sql| format!("({sql})")).collect();
        Ok(Clause {
            is_for_match: clause.clause_kind == MergeClauseKind::Matched,
            condition: (!conditions.is_empty()).then(|| conditions.join(" AND ")),
            action,
        })
    }

    fn merge_in_steps(&mut self, from: &str, row_id: &str, clauses: &[Clause]) -> String {
        let table = self.out.table.clone().unwrap_or_default();
        let mut choice = String::from("CASE");
        for (index, clause) in clauses.iter().enumerate() {
            let not = if clause.is_for_match { "NOT " } else { "" };
            choice +=
                &format!(" WHEN {row_id} IS {not}NULL{} THEN {index}", clause.and_condition());
        }
        choice += " END";
        let mut values = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            let mut keep = |value: &String| {
                let name = numbered(values.len());
                values.push(format!(", CASE WHEN {choice} = {index} THEN {value} END AS {name}"));
                name
            };
            let rows = format!("FROM temp.cobol_merge WHERE \"#clause\" = {index}");
            self.out.sqlite.merge_steps.push(match &clause.action {
                Action::Delete => {
                    format!("DELETE FROM {table} WHERE _rowid_ IN (SELECT \"#row\" {rows})")
                }
                Action::Insert(heading, row) => {
                    format!(
                        "INSERT INTO {table}{heading} SELECT {} {rows}",
                        list(row.iter().map(keep))
                    )
                }
                Action::Update(assignments) => {
                    let set = list(
                        assignments
                            .iter()
                            .map(|(column, value)| format!("{column} = {}", keep(value))),
                    );
                    format!("UPDATE {table} SET {set} {rows} AND {table}._rowid_ = \"#row\"")
                }
            });
        }
        format!(
            "CREATE TEMP TABLE cobol_merge AS SELECT {row_id} AS \"#row\", {choice} AS \"#clause\"{} FROM {from}",
            values.concat()
        )
    }
}

impl Clause {
    fn and_condition(&self) -> String {
        self.condition.as_ref().map(|condition| format!(" AND {condition}")).unwrap_or_default()
    }

    fn for_postgres(&self) -> String {
        let action = match &self.action {
            Action::Update(assignments) => {
                format!(
                    "UPDATE SET {}",
                    list(assignments.iter().map(|(column, value)| format!("{column} = {value}")))
                )
            }
            Action::Insert(heading, row) => format!("INSERT{heading} VALUES ({})", list(row)),
            Action::Delete => "DELETE".into(),
        };
        format!(
            " WHEN {}MATCHED{} THEN {action}",
            if self.is_for_match { "" } else { "NOT " },
            self.and_condition()
        )
    }
}
