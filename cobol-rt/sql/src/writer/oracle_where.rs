//! The WHERE clause of a SELECT, where Oracle has its outer joins `(+)` and its ROWNUM limits.

use sqlparser::ast::{BinaryOperator, Expr};

use super::expression::without_parentheses;
use super::{Result, Sql, Writer, refuse};
use crate::Type;

pub(super) struct Filtered {
    /// FROM and WHERE.
    pub text: String,
    /// A LIMIT clause for the rows that they give.
    pub row_limit: Option<String>,
}

/// A condition with `(+)`.
struct OuterCondition {
    text: String,
    /// The source that may have no row.
    optional: usize,
    /// The other sources that it names.
    required: Vec<usize>,
}

/// The operands of AND, in order.
fn conjuncts(condition: Option<&Expr>) -> Vec<&Expr> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(condition));
    while let Some(expr) = pending.pop() {
        match without_parentheses(expr) {
            Expr::BinaryOp { left, op: BinaryOperator::And, right } => {
                pending.extend([&**right, left])
            }
            _ => found.push(expr),
        }
    }
    found
}

fn is_rownum(expr: &Expr) -> bool {
    matches!(expr, Expr::Identifier(name)
        if name.quote_style.is_none() && name.value.eq_ignore_ascii_case("ROWNUM"))
}

/// The bound of a comparison with ROWNUM, and a template for the number of rows that pass.
fn row_limit(condition: &Expr) -> Option<(&Expr, &'static str)> {
    use BinaryOperator::*;
    let Expr::BinaryOp { left, op, right } = without_parentheses(condition) else { return None };
    let bound = [(left, right), (right, left)].into_iter().find(|(side, _)| is_rownum(side))?.1;
    let template = match (op, is_rownum(left)) {
        (LtEq, true) | (GtEq, false) => "CASE WHEN :1 > 0 THEN FLOOR(:1) ELSE 0 END",
        (Lt, true) | (Gt, false) => "CASE WHEN :1 > 1 THEN CEIL(:1) - 1 ELSE 0 END",
        (Eq, _) => "CASE WHEN :1 = 1 THEN 1 ELSE 0 END",
        _ => return None,
    };
    Some((bound, template))
}

impl Writer<'_, '_> {
    pub(super) fn filter(
        &mut self,
        tables: Vec<String>,
        condition: Option<&Expr>,
    ) -> Result<Filtered> {
        let (mut plain, mut outer, mut limit) = (Vec::new(), Vec::new(), None);
        for condition in conjuncts(condition) {
            if let (Some((bound, template)), None) = (row_limit(condition), &limit) {
                let bound = self.expr(bound)?;
                let count = self.expand(&format!("BIGINT({template})"), &[bound])?;
                limit = Some(format!(" LIMIT {count}"));
                continue;
            }
            self.scope().used.clear();
            let text = self.expr(condition)?.text;
            let scope = self.scope();
            let mut marked = std::mem::take(&mut scope.marked);
            marked.dedup();
            match marked[..] {
                // Without the catalog, the table of an unqualified column is not known.
                _ if marked.is_empty() || marked.contains(&None) => plain.push(text),
                [Some(optional)] => {
                    let required = scope.used.iter().flatten().copied().filter(|&s| s != optional);
                    outer.push(OuterCondition { text, optional, required: required.collect() });
                }
                _ => return refuse("`(+)` on two tables in one condition"),
            }
        }
        let mut text = match outer.is_empty() {
            true => tables.join(", "),
            false => self.outer_joins(&tables, outer, &mut plain)?,
        };
        if !tables.is_empty() {
            text.insert_str(0, " FROM ");
        }
        if !plain.is_empty() {
            text += &format!(" WHERE {}", plain.join(" AND "));
        }
        Ok(Filtered { text, row_limit: limit })
    }

    /// Joins each optional table after those that its conditions name.
    fn outer_joins(
        &mut self,
        tables: &[String],
        conditions: Vec<OuterCondition>,
        plain: &mut Vec<String>,
    ) -> Result<String> {
        let scope = self.scope();
        if scope.sources.len() != tables.len() {
            return refuse("`(+)` beside JOIN");
        }
        scope.has_outer_join = true;
        let of = |table: usize| conditions.iter().filter(move |c| c.optional == table);
        // Oracle ignores the marks of a table that no condition joins to another.
        let (mut joined, mut pending): (Vec<_>, Vec<_>) =
            (0..tables.len()).partition(|&table| of(table).all(|c| c.required.is_empty()));
        plain.extend(joined.iter().flat_map(|&table| of(table)).map(|c| c.text.clone()));
        let mut text = String::new();
        for (index, &table) in joined.iter().enumerate() {
            text += &if index == 0 {
                tables[table].clone()
            } else {
                format!(" JOIN {} ON TRUE", tables[table])
            };
        }
        while !pending.is_empty() {
            let is_ready =
                |&table: &usize| of(table).flat_map(|c| &c.required).all(|s| joined.contains(s));
            let Some(next) = pending.iter().position(is_ready) else {
                return refuse("`(+)` on tables that are outer-joined to each other");
            };
            let table = pending.remove(next);
            let on: Vec<_> = of(table).map(|condition| condition.text.as_str()).collect();
            text += &format!(" LEFT JOIN {} ON {}", tables[table], on.join(" AND "));
            joined.push(table);
        }
        Ok(text)
    }

    pub(super) fn outer_join_column(&mut self, column: &Expr) -> Result<Sql> {
        let before = self.scope().used.len();
        let column = self.expr(column)?;
        let scope = self.scope();
        match scope.used.get(before) {
            Some(&source) => scope.marked.push(source),
            None => return refuse("`(+)` on a column of an outer query"),
        }
        Ok(column)
    }

    pub(super) fn row_number(&mut self) -> Result<Sql> {
        let scope = self.scope();
        scope.is_summary = true;
        match scope.is_in_select_list {
            true => Ok(Sql::new("row_number() OVER ()", Type::BigInt)),
            false => refuse("ROWNUM, other than in a select list or as one limit of a SELECT,"),
        }
    }
}
