//! The tables that a query reads, and what a name refers to among them.

use sqlparser::ast::{Ident, ObjectName};

use super::{Form, Sql, Writer};
use crate::Type;
use crate::catalog::{self, Column, Name, Table, fold, quote};

/// The FROM clause of one SELECT, or the table of a change.
#[derive(Default)]
pub(super) struct Scope {
    pub sources: Vec<Source>,
    /// The columns of USING, which `*` has once, and first.
    pub merged: Vec<String>,
    pub has_outer_join: bool,
    /// An aggregate or a window function was written, so a result row is not just a table's row.
    pub is_summary: bool,
    /// The source of each column that was written, where it is known.
    pub used: Vec<Option<usize>>,
    /// The same for the columns with `(+)`.
    pub marked: Vec<Option<usize>>,
    /// ROWNUM may be written now.
    pub is_in_select_list: bool,
}

pub(super) struct Source {
    /// What qualifies its columns. As one dotted name, it is its alias in the result.
    pub name: Name,
    pub columns: Option<Vec<Column>>,
    /// Its name as SQL, if it is a table and not a view or a query.
    pub table: Option<String>,
}

/// A query that WITH has named.
pub(super) struct CommonTable {
    pub name: String,
    pub columns: Option<Vec<Column>>,
    pub is_used: bool,
}

pub(super) fn name_of(name: &ObjectName) -> Name {
    Name::of(name.0.iter().filter_map(|part| part.as_ident()))
}

impl Source {
    pub fn alias(&self) -> String {
        quote(&self.name.dotted())
    }

    pub fn is_called(&self, qualifier: &Name) -> bool {
        let schemas = self.name.schema.as_ref().zip(qualifier.schema.as_ref());
        self.name.name == qualifier.name && schemas.is_none_or(|(own, given)| own == given)
    }

    pub fn column(&self, name: &str) -> Option<&Column> {
        let columns = self.columns.as_ref()?;
        let exact = columns.iter().find(|column| column.name == name);
        exact.or_else(|| columns.iter().find(|column| column.name.eq_ignore_ascii_case(name)))
    }
}

impl Writer<'_, '_> {
    pub(super) fn find_table(&mut self, name: &Name) -> Option<Table> {
        let table = catalog::find(name, self.target, self.catalog);
        self.out.lacks_table |= table.is_none();
        self.is_oracle |= table.as_ref().is_some_and(|table| table.is_oracle);
        table
    }

    /// The name of a table as SQL. One that does not exist is left for the database to report.
    pub(super) fn table_sql(&mut self, name: &Name) -> String {
        self.find_table(name).map_or_else(|| name.clone(), |table| table.name).sql(self.target)
    }

    /// The table's name as SQL, and its columns under the alias.
    pub(super) fn table_source(&mut self, name: Name, alias: Option<&Ident>) -> (String, Source) {
        let table = self.find_table(&name);
        let sql = table.as_ref().map_or(&name, |table| &table.name).sql(self.target);
        let is_view = table.as_ref().is_some_and(|table| table.is_view);
        let source = Source {
            name: alias.map_or(name, |alias| Name { schema: None, name: fold(alias) }),
            columns: table.map(|table| table.columns),
            table: (!is_view).then(|| sql.clone()),
        };
        (sql, source)
    }

    pub(super) fn column(&mut self, qualifiers: &[Ident], name: &Ident) -> Option<Sql> {
        let qualifier = (!qualifiers.is_empty()).then(|| Name::of(qualifiers.iter()));
        let name = fold(name);
        let (depth, index, column) =
            self.scopes.iter().enumerate().rev().find_map(|(depth, scope)| {
                let mut sources = scope.sources.iter().enumerate();
                sources.find_map(|(index, source)| {
                    let is_meant = qualifier.as_ref().is_none_or(|given| source.is_called(given));
                    Some((depth, index, source.column(&name).filter(|_| is_meant)?.clone()))
                })
            })?;
        let scope = &mut self.scopes[depth];
        scope.used.push(Some(index));
        let alias = qualifier.map(|_| scope.sources[index].alias());
        let is_not_null = column.is_not_null && !scope.has_outer_join;
        Some(self.read(alias, &Column { is_not_null, ..column }))
    }

    pub(super) fn read(&self, alias: Option<String>, column: &Column) -> Sql {
        let text = alias.map(|alias| alias + ".").unwrap_or_default() + &quote(&column.name);
        let Column { ty, is_not_null, counts_blanks, .. } = *column;
        match column.needs_conversion {
            true => Sql::new(format!("cobol_convert({text}, '{ty}')"), ty),
            false => Sql { text, ty, form: Form::Column { is_not_null, counts_blanks } },
        }
    }

    /// A column that the catalog lacks. It is for the database to find, or to report.
    pub(super) fn unknown_column(&mut self, qualifiers: &[Ident], name: &Ident) -> Sql {
        let qualifier = Name::of(qualifiers.iter());
        let mut alias = (!qualifiers.is_empty()).then(|| quote(&qualifier.dotted()));
        for scope in self.scopes.iter_mut().rev() {
            let index = scope.sources.iter().position(|source| source.is_called(&qualifier));
            if index.is_some() || alias.is_none() {
                scope.used.push(index);
                alias = index.map(|index| scope.sources[index].alias());
                break;
            }
        }
        self.read(alias, &Column { name: fold(name), ty: Type::Unknown, ..Column::default() })
    }

    /// Runs `write` with a new innermost scope.
    pub(super) fn in_scope<T>(
        &mut self,
        sources: Vec<Source>,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scopes.push(Scope { sources, ..Scope::default() });
        let written = write(self);
        self.scopes.pop();
        written
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        if self.scopes.is_empty() {
            self.scopes.push(Scope::default());
        }
        let last = self.scopes.len() - 1;
        &mut self.scopes[last]
    }
}
