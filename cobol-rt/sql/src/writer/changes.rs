//! INSERT, UPDATE and DELETE.

use sqlparser::ast::{
    Assignment, AssignmentTarget, Delete, Expr, FromTable, Insert, ObjectName, SelectItem, SetExpr,
    TableFactor, TableObject, TableWithJoins, Update,
};

use super::datetime::is_clock;
use super::expression::without_parentheses;
use super::query::Rows;
use super::scope::{Source, name_of};
use super::{Result, Sql, Writer, list, refuse};
use crate::catalog::{Column, quote};

fn is_default(expr: &Expr) -> bool {
    matches!(expr, Expr::Identifier(name)
        if name.quote_style.is_none() && name.value.eq_ignore_ascii_case("DEFAULT"))
}

fn column_of(table: &Source, name: &ObjectName) -> Column {
    let name = name_of(name).name;
    table.column(&name).cloned().unwrap_or_else(|| Column { name, ..Column::default() })
}

/// The columns that an INSERT fills: those that it names, and then those that the clock fills.
pub(super) struct Inserted {
    given: Vec<Column>,
    clocked: Vec<Column>,
}

impl Inserted {
    pub fn heading(&self) -> String {
        let names = list(self.given.iter().chain(&self.clocked).map(|column| quote(&column.name)));
        if self.given.is_empty() { String::new() } else { format!(" ({names})") }
    }
}

impl Writer<'_, '_> {
    pub(super) fn insert(&mut self, insert: &Insert) -> Result<String> {
        let (TableObject::TableName(name), Some(query), None) =
            (&insert.table, &insert.source, &insert.on)
        else {
            return refuse("this form of INSERT");
        };
        let (table, source) = self.table_source(name_of(name), None);
        self.out.table = Some(table.clone());
        let columns = self.inserted(&source, &insert.columns);
        let rows = match &*query.body {
            SetExpr::Values(values) if query.with.is_none() && query.fetch.is_none() => {
                let mut rows = Vec::new();
                for row in &values.rows {
                    rows.push(format!("({})", list(self.inserted_row(&columns, &row.content)?)));
                }
                format!("VALUES {}", list(rows))
            }
            _ => {
                let rows = self.query(query)?;
                match rows.numbered_columns() {
                    Some(values) => rows
                        .selecting(&list(self.stored_row(&columns, values.into_iter().map(Some))?)),
                    None => rows.to_string(),
                }
            }
        };
        let returning =
            self.in_scope(vec![source], |writer| writer.returning(insert.returning.as_deref()))?;
        Ok(format!("INSERT INTO {table}{} {rows}{returning}", columns.heading()))
    }

    pub(super) fn inserted(&mut self, table: &Source, names: &[ObjectName]) -> Inserted {
        let all = table.columns.as_deref().unwrap_or_default();
        let given = match names {
            [] => all.to_vec(),
            names => names.iter().map(|name| column_of(table, name)).collect(),
        };
        let mut clocked = Vec::new();
        for column in
            all.iter().filter(|column| given.iter().all(|other| other.name != column.name))
        {
            self.note_sequence_of(column);
            if column.ty.is_datetime() && column.default.as_deref().is_some_and(is_clock) {
                clocked.push(column.clone());
            }
        }
        Inserted { given, clocked }
    }

    pub(super) fn inserted_row(&mut self, columns: &Inserted, row: &[Expr]) -> Result<Vec<Sql>> {
        let values =
            row.iter().map(|expr| self.value_or_default(expr)).collect::<Result<Vec<_>>>()?;
        self.stored_row(columns, values.into_iter())
    }

    fn stored_row(
        &mut self,
        columns: &Inserted,
        values: impl Iterator<Item = Option<Sql>>,
    ) -> Result<Vec<Sql>> {
        let mut row = Vec::new();
        for (index, value) in values.enumerate() {
            row.push(self.stored(value, &columns.given.get(index).cloned().unwrap_or_default())?);
        }
        for column in &columns.clocked {
            row.push(self.clock(column.ty)?);
        }
        Ok(row)
    }

    /// DEFAULT is none.
    fn value_or_default(&mut self, expr: &Expr) -> Result<Option<Sql>> {
        (!is_default(expr)).then(|| self.expr(expr)).transpose()
    }

    fn stored(&mut self, value: Option<Sql>, column: &Column) -> Result<Sql> {
        let text = match (value, &column.default) {
            (Some(_), Some(default)) if default.contains(super::sequences::ALWAYS) => {
                "cobol_generated()".into()
            }
            (Some(value), _) => return self.assigned(value, column),
            (None, Some(default)) if column.ty.is_datetime() && is_clock(default) => {
                return self.clock(column.ty);
            }
            (None, _) if !self.is_sqlite() => "DEFAULT".into(),
            (None, default) => {
                self.note_sequence_of(column);
                format!("({})", default.as_deref().unwrap_or("NULL"))
            }
        };
        Ok(Sql::new(text, column.ty))
    }

    pub(super) fn update(&mut self, update: &Update) -> Result<String> {
        if update.from.is_some() || update.limit.is_some() {
            return refuse("UPDATE with FROM or LIMIT");
        }
        self.change(&update.table, |writer, table| {
            let assignments = writer.assignments(&update.assignments)?;
            let assignments =
                list(assignments.iter().map(|(columns, value)| format!("{columns} = {value}")));
            let condition = writer.condition(update.selection.as_ref())?;
            let returning = writer.returning(update.returning.as_deref())?;
            Ok(format!("UPDATE {table} SET {assignments}{condition}{returning}"))
        })
    }

    pub(super) fn delete(&mut self, delete: &Delete) -> Result<String> {
        let (FromTable::WithFromKeyword(tables) | FromTable::WithoutKeyword(tables)) = &delete.from;
        let ([table], None, None, []) =
            (&tables[..], &delete.using, &delete.limit, &delete.order_by[..])
        else {
            return refuse("this form of DELETE");
        };
        self.change(table, |writer, table| {
            let condition = writer.condition(delete.selection.as_ref())?;
            let returning = writer.returning(delete.returning.as_deref())?;
            Ok(format!("DELETE FROM {table}{condition}{returning}"))
        })
    }

    fn change(
        &mut self,
        table: &TableWithJoins,
        write: impl FnOnce(&mut Self, String) -> Result<String>,
    ) -> Result<String> {
        if !table.joins.is_empty() {
            return refuse("a change of a join");
        }
        let (table, source) = self.changed_table(&table.relation)?;
        self.in_scope(vec![source], |writer| write(writer, table))
    }

    /// The table with its alias.
    pub(super) fn changed_table(&mut self, table: &TableFactor) -> Result<(String, Source)> {
        let TableFactor::Table { name, alias, args: None, .. } = table else {
            return refuse("a change of a query");
        };
        let (table, source) =
            self.table_source(name_of(name), alias.as_ref().map(|alias| &alias.name));
        self.out.table = Some(table.clone());
        Ok((format!("{table} AS {}", source.alias()), source))
    }

    /// What is set and its value, for the first table of the scope.
    pub(super) fn assignments(
        &mut self,
        assignments: &[Assignment],
    ) -> Result<Vec<(String, String)>> {
        let mut written = Vec::new();
        for Assignment { target, value } in assignments {
            let names = match target {
                AssignmentTarget::ColumnName(name) => std::slice::from_ref(name),
                AssignmentTarget::Tuple(names) => names,
            };
            let columns: Vec<_> =
                names.iter().map(|name| column_of(&self.scope().sources[0], name)).collect();
            self.out.sqlite.assigned.extend(columns.iter().map(|column| column.name.clone()));
            let values = match without_parentheses(value) {
                Expr::Subquery(query) if columns.len() > 1 => {
                    let rows = self.query(query)?;
                    let names = list(columns.iter().map(|column| quote(&column.name)));
                    written.push((format!("({names})"), self.assigned_row(&rows, &columns)?));
                    continue;
                }
                Expr::Tuple(values) => values,
                value => std::slice::from_ref(value),
            };
            if values.len() != columns.len() {
                return refuse("SET with more or fewer values than columns");
            }
            for (value, column) in values.iter().zip(&columns) {
                let value = self.value_or_default(value)?;
                written.push((quote(&column.name), self.stored(value, column)?.text));
            }
        }
        Ok(written)
    }

    fn assigned_row(&mut self, rows: &Rows, columns: &[Column]) -> Result<String> {
        let Some(values) = rows.numbered_columns().filter(|all| all.len() == columns.len()) else {
            return Ok(format!("({rows})"));
        };
        let mut stored = Vec::new();
        for (mut value, column) in values.into_iter().zip(columns) {
            if self.is_sqlite() {
                value.text = format!("cobol_only({value})");
            }
            stored.push(self.stored(Some(value), column)?);
        }
        Ok(format!("({})", rows.selecting(&list(stored))))
    }

    fn condition(&mut self, condition: Option<&Expr>) -> Result<String> {
        condition
            .map_or(Ok(String::new()), |condition| Ok(format!(" WHERE {}", self.expr(condition)?)))
    }

    fn returning(&mut self, items: Option<&[SelectItem]>) -> Result<String> {
        let Some(items) = items else { return Ok(String::new()) };
        let mut rows = Rows::default();
        let items = self.select_list(items, &mut rows)?;
        let items =
            items.into_iter().map(|item| self.for_host(item)).collect::<Result<Vec<_>>>()?;
        self.out.columns = items.iter().map(|item| item.ty).collect();
        Ok(format!(" RETURNING {}", list(items)))
    }
}
