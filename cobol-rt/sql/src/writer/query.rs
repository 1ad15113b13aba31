//! Queries: WITH, set operations, ORDER BY and limits.

use std::fmt;

use sqlparser::ast::{
    Cte, Expr, LimitClause, OrderByExpr, OrderByKind, OrderBySort, Query, SetExpr, SetOperator,
    SetQuantifier, Value, Values,
};

use super::conversion::common_type;
use super::scope::CommonTable;
use super::{Form, Result, Sql, Writer, list, refuse};
use crate::Type;
use crate::catalog::{Column, fold, quote};

/// A query whose columns can still be converted or named.
#[derive(Default)]
pub(super) struct Rows {
    pub with: String,
    /// One for each operand of a set operation.
    pub branches: Vec<Branch>,
    /// Of the columns. One that is computed may have none.
    pub names: Vec<Option<String>>,
    /// Some `*` stands for columns that are not known.
    pub is_open: bool,
    /// ORDER BY and limits.
    pub tail: String,
    /// The table and the row id, if each row is one of a table's.
    pub updatable: Option<(String, String)>,
}

pub(super) struct Branch {
    /// Up to the select list.
    pub head: String,
    pub items: Vec<Sql>,
    pub rest: String,
}

/// A name for a column by its index, which no column of a table is likely to have.
pub(super) fn numbered(index: usize) -> String {
    format!("\"#{}\"", index + 1)
}

impl Rows {
    pub fn types(&self) -> Option<Vec<Type>> {
        let first = self.branches.first().filter(|_| !self.is_open)?;
        Some(first.items.iter().map(|item| item.ty).collect())
    }

    /// The columns as a table has them, with `names` in place of the query's own.
    pub fn columns(&self, names: &[String]) -> Option<Vec<Column>> {
        let items = &self.branches.first().filter(|_| !self.is_open)?.items;
        let columns =
            items.iter().zip(&self.names).enumerate().map(|(index, (item, own))| Column {
                name: names
                    .get(index)
                    .or(own.as_ref())
                    .cloned()
                    .unwrap_or_else(|| format!("#{}", index + 1)),
                ty: item.ty,
                counts_blanks: matches!(item.form, Form::Column { counts_blanks: true, .. }),
                ..Column::default()
            });
        Some(columns.collect())
    }

    /// The text, with each column under the name that `name` gives for its index.
    pub fn named(&self, name: &dyn Fn(usize) -> Option<String>) -> String {
        let mut text = self.with.clone();
        for branch in &self.branches {
            let items = branch.items.iter().enumerate().map(|(index, item)| match name(index) {
                Some(name) if name != item.text => format!("{item} AS {name}"),
                _ => item.text.clone(),
            });
            text += &format!("{}{}{}", branch.head, list(items), branch.rest);
        }
        text + &self.tail
    }

    pub fn numbered(&self) -> String {
        self.named(&|index| Some(numbered(index)))
    }

    /// The columns as [`Self::selecting`] sees them.
    pub fn numbered_columns(&self) -> Option<Vec<Sql>> {
        let types = self.types()?.into_iter().enumerate();
        Some(types.map(|(index, ty)| Sql::new(numbered(index), ty)).collect())
    }

    pub fn selecting(&self, items: &str) -> String {
        format!("SELECT {items} FROM ({}) AS \"#\"", self.numbered())
    }

    /// The same rows as one plain SELECT.
    fn enclosed(self) -> Self {
        let (items, inner) = match self.numbered_columns() {
            Some(columns) => (columns, self.numbered()),
            None => (vec![Sql::new("*", Type::Unknown)], self.to_string()),
        };
        let branch =
            Branch { head: "SELECT ".into(), items, rest: format!(" FROM ({inner}) AS \"#\"") };
        let names = if self.is_open { vec![None] } else { self.names };
        Self { branches: vec![branch], names, is_open: self.is_open, ..Self::default() }
    }

    fn is_bare(&self) -> bool {
        self.with.is_empty() && self.tail.is_empty()
    }
}

impl fmt::Display for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.named(&|index| self.names.get(index)?.as_deref().map(quote)))
    }
}

impl Writer<'_, '_> {
    pub(super) fn outermost_query(&mut self, query: &Query) -> Result<String> {
        let mut rows = self.query(query)?;
        let has_oracle_date = rows.types().is_some_and(|types| types.contains(&Type::OracleDate));
        if has_oracle_date && rows.branches.iter().any(|branch| branch.head.contains("DISTINCT")) {
            rows = rows.enclosed();
        }
        for item in rows.branches.iter_mut().flat_map(|branch| &mut branch.items) {
            *item = self.for_host(item.clone())?;
        }
        self.out.columns = rows.types().unwrap_or_default();
        self.out.for_update |= self.source.keeps_update_locks && rows.updatable.is_some();
        if self.out.locks && !self.out.for_update && !self.is_sqlite() {
            self.warn("on PostgreSQL, this query's WITH RR or WITH RS takes no locks");
        } else if self.out.for_update {
            if let Some((table, row_id)) = rows.updatable.take() {
                rows.branches[0].items.push(Sql::new(row_id, Type::Unknown));
                (self.out.has_row_id, self.out.table) = (true, Some(table));
            } else {
                self.warn("the rows of this query cannot be updated through its cursor");
            }
        }
        Ok(rows.to_string())
    }

    /// A value of a result. PostgreSQL has no type by which to know Oracle's date.
    pub(super) fn for_host(&mut self, value: Sql) -> Result<Sql> {
        if value.ty == Type::OracleDate { self.text(value) } else { Ok(value) }
    }

    pub(super) fn query(&mut self, query: &Query) -> Result<Rows> {
        let outer_tables = self.common_tables.len();
        let rows = self.nested(|writer| writer.query_with_tables(query));
        self.common_tables.truncate(outer_tables);
        rows
    }

    fn query_with_tables(&mut self, query: &Query) -> Result<Rows> {
        if !query.locks.is_empty() || query.for_clause.is_some() {
            return refuse("this FOR clause");
        }
        let (mut tables, mut is_recursive) = (Vec::new(), false);
        for table in query.with.iter().flat_map(|with| &with.cte_tables) {
            tables.push(self.common_table(table, &mut is_recursive)?);
        }
        let order = match query.order_by.as_ref().map(|order| &order.kind) {
            Some(OrderByKind::Expressions(keys)) => &keys[..],
            Some(OrderByKind::All(_)) => return refuse("ORDER BY ALL"),
            None => &[],
        };
        let limit = self.limit(query)?;
        let mut rows = match &*query.body {
            SetExpr::Select(select) => self.select(select, order, !limit.is_empty())?,
            body => {
                let mut rows = self.set_expr(body)?;
                if !(order.is_empty() && limit.is_empty() && tables.is_empty() || rows.is_bare()) {
                    rows = rows.enclosed();
                }
                let order = self.order_by(order, Some(&rows))?;
                rows.tail += &order;
                rows
            }
        };
        rows.tail += &limit;
        if !tables.is_empty() {
            rows.with =
                format!("WITH {}{} ", if is_recursive { "RECURSIVE " } else { "" }, list(tables));
        }
        Ok(rows)
    }

    /// Neither vendor writes RECURSIVE: a query that reads its own name is.
    fn common_table(&mut self, table: &Cte, is_recursive: &mut bool) -> Result<String> {
        let name = fold(&table.alias.name);
        let names: Vec<_> = table.alias.columns.iter().map(|column| fold(&column.name)).collect();
        let mut rows = None;
        if let SetExpr::SetOperation { left, .. } = &*table.query.body
            && table.query.with.is_none()
        {
            // The recursion may compute other digits or longer text than its first rows have.
            let mut columns = self.set_expr(left)?.columns(&names);
            for column in columns.iter_mut().flatten() {
                column.ty = match column.ty {
                    Type::Decimal { .. } => Type::Number,
                    Type::Varchar(_) => Type::TEXT,
                    other => other,
                };
            }
            self.common_tables.push(CommonTable { name: name.clone(), columns, is_used: false });
            let mut all = self.query(&table.query)?;
            if let Some(CommonTable { columns, is_used: true, .. }) = self.common_tables.pop() {
                *is_recursive = true;
                for branch in &mut all.branches {
                    for (item, column) in branch.items.iter_mut().zip(columns.iter().flatten()) {
                        *item = self.in_recursion(item.clone(), column.ty)?;
                    }
                }
            }
            rows = Some(all);
        }
        let rows = rows.map_or_else(|| self.query(&table.query), Ok)?;
        let columns = rows.columns(&names);
        let names =
            columns.as_ref().map_or(names, |all| all.iter().map(|c| c.name.clone()).collect());
        let heading = match names.is_empty() {
            true => quote(&name),
            false => format!("{} ({})", quote(&name), list(names.iter().map(|name| quote(name)))),
        };
        self.common_tables.push(CommonTable { name, columns, is_used: false });
        Ok(format!("{heading} AS ({rows})"))
    }

    /// PostgreSQL wants exactly one type for each column of a recursive query.
    fn in_recursion(&mut self, item: Sql, ty: Type) -> Result<Sql> {
        if ty.is_integer() && !item.ty.is_integer() && item.ty != Type::Unknown && !self.is_oracle {
            self.warn("a recursive query's column has the type of its first rows, an integer");
        }
        let ty = if ty.is_integer() && self.is_oracle { Type::BigInt } else { ty };
        let item = self.convert(item, ty)?;
        Ok(match ty {
            _ if self.is_sqlite() || ty == Type::Unknown => item,
            _ if ty.is_text() => Sql::new(format!("({item}::text COLLATE \"C\")"), ty),
            _ => Sql::new(format!("{item}::{}", ty.declared(self.target)), ty),
        })
    }

    fn set_expr(&mut self, mut body: &SetExpr) -> Result<Rows> {
        let mut operations = Vec::new();
        while let SetExpr::SetOperation { left, op, set_quantifier, right } = body {
            operations.push((op, *set_quantifier == SetQuantifier::All, right));
            body = left;
        }
        let mut rows = match body {
            SetExpr::Select(select) => self.select(select, &[], false)?,
            SetExpr::Query(query) => self.query(query)?,
            SetExpr::Values(values) => self.values(values)?,
            _ => return refuse("a change inside a query"),
        };
        if operations.is_empty() {
            return Ok(rows);
        } else if !rows.is_bare() || rows.branches.len() > 1 {
            rows = rows.enclosed();
        }
        let is_distinct = operations.iter().any(|(_, is_all, _)| !is_all);
        for (op, is_all, right) in operations.into_iter().rev() {
            let mut right = self.nested(|writer| writer.set_expr(right))?;
            if !right.is_bare() || right.branches.len() > 1 {
                right = right.enclosed();
            }
            let op = if *op == SetOperator::Minus { SetOperator::Except } else { *op };
            if is_all && op != SetOperator::Union {
                self.warn(format!("SQLite does not have {op} ALL"));
            }
            right.branches[0]
                .head
                .insert_str(0, &format!(" {op} {}", if is_all { "ALL " } else { "" }));
            rows.is_open |= right.is_open;
            rows.branches.append(&mut right.branches);
        }
        rows.updatable = None;
        self.unify_branches(rows, is_distinct)
    }

    fn values(&mut self, values: &Values) -> Result<Rows> {
        let mut rows = Rows::default();
        for row in &values.rows {
            let head = if rows.branches.is_empty() { "SELECT " } else { " UNION ALL SELECT " };
            let items = self.exprs(&row.content)?;
            rows.names = vec![None; items.len()];
            rows.branches.push(Branch { head: head.into(), items, rest: String::new() });
        }
        self.unify_branches(rows, false)
    }

    fn unify_branches(&mut self, mut rows: Rows, is_distinct: bool) -> Result<Rows> {
        let width = rows.names.len();
        rows.is_open |= rows.branches.iter().any(|branch| branch.items.len() != width);
        for index in (0..width).filter(|_| !rows.is_open) {
            let ty = common_type(rows.branches.iter().map(|branch| &branch.items[index]));
            for branch in &mut rows.branches {
                let mut item = self.convert(branch.items[index].clone(), ty)?;
                if is_distinct && ty.is_text() {
                    item.text = self.ignoring_blanks(&item);
                }
                branch.items[index] = Sql::new(item.text, ty);
            }
        }
        Ok(rows)
    }

    /// A key may be the number or the name of a column of `rows`. Nulls sort high.
    pub(super) fn order_by(&mut self, keys: &[OrderByExpr], rows: Option<&Rows>) -> Result<String> {
        let mut written = Vec::new();
        for key in keys {
            let index = rows.and_then(|rows| result_column(&key.expr, rows));
            let value = match index.zip(rows) {
                Some((index, rows)) => {
                    let item = rows.branches[0].items.get(index).filter(|_| !rows.is_open);
                    let item = item.cloned().unwrap_or_else(Sql::null);
                    Sql { text: (index + 1).to_string(), ..item }
                }
                None => self.expr(&key.expr)?,
            };
            let is_descending = key.options.sort == Some(OrderBySort::Desc);
            let collation = if value.ty.is_wide() { self.collation(value.ty, true) } else { "" };
            let nulls = match key.options.nulls_first.unwrap_or(is_descending) {
                // Saying nothing lets SQLite read the rows in the order of an index.
                _ if matches!(value.form, Form::Column { is_not_null: true, .. }) => "",
                true => " NULLS FIRST",
                false => " NULLS LAST",
            };
            written.push(format!(
                "{value}{collation}{}{nulls}",
                if is_descending { " DESC" } else { "" }
            ));
        }
        Ok(if keys.is_empty() { String::new() } else { format!(" ORDER BY {}", list(written)) })
    }

    fn limit(&mut self, query: &Query) -> Result<String> {
        let (count, offset) = match &query.limit_clause {
            Some(LimitClause::LimitOffset { limit, offset, .. }) => {
                (limit.as_ref(), offset.as_ref().map(|offset| &offset.value))
            }
            Some(LimitClause::OffsetCommaLimit { offset, limit }) => (Some(limit), Some(offset)),
            None => (None, None),
        };
        let count = match &query.fetch {
            Some(fetch) if fetch.percent || fetch.with_ties => {
                return refuse("FETCH with PERCENT or TIES");
            }
            Some(fetch) => {
                Some(fetch.quantity.as_ref().map_or(Ok(self.number("1")), |n| self.expr(n))?)
            }
            None => count.map(|count| self.expr(count)).transpose()?,
        };
        let mut text = match count {
            Some(count) => format!(" LIMIT {}", self.fit_number(count, Type::BigInt)?),
            None if offset.is_some() && self.is_sqlite() => " LIMIT -1".into(),
            None => String::new(),
        };
        if let Some(offset) = offset {
            let offset = self.expr(offset)?;
            text += &format!(" OFFSET {}", self.fit_number(offset, Type::BigInt)?);
        }
        Ok(text)
    }
}

/// The index of the column of the result that a sort key names.
fn result_column(key: &Expr, rows: &Rows) -> Option<usize> {
    match key {
        Expr::Identifier(name) if !rows.is_open => {
            let name = fold(name);
            rows.names.iter().position(|own| own.as_ref() == Some(&name))
        }
        Expr::Value(value) => match &value.value {
            Value::Number(digits, _) => digits.parse::<usize>().ok()?.checked_sub(1),
            _ => None,
        },
        _ => None,
    }
}
