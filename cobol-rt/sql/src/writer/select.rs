//! One SELECT, with its FROM clause.

use sqlparser::ast::{
    Distinct, Expr, GroupByExpr, Join, JoinConstraint, JoinOperator, ObjectName, OrderByExpr,
    Query, Select, SelectItem, SelectItemQualifiedWildcardKind, TableAlias, TableFactor,
    TableWithJoins,
};

use super::expression::without_parentheses;
use super::query::{Branch, Rows};
use super::scope::{Source, name_of};
use super::{Result, Sql, Writer, list, refuse};
use crate::Type;
use crate::catalog::{Column, Name, fold, quote};

impl Writer<'_, '_> {
    pub(super) fn select(
        &mut self,
        select: &Select,
        order: &[OrderByExpr],
        has_limit: bool,
    ) -> Result<Rows> {
        self.in_scope(Vec::new(), |writer| writer.select_in_scope(select, order, has_limit))
    }

    fn select_in_scope(
        &mut self,
        select: &Select,
        order: &[OrderByExpr],
        has_limit: bool,
    ) -> Result<Rows> {
        let (GroupByExpr::Expressions(groups, _), None) = (&select.group_by, &select.into) else {
            return refuse("GROUP BY ALL or INTO");
        };
        let is_distinct = match select.distinct {
            Some(Distinct::On(_)) => return refuse("DISTINCT ON"),
            ref distinct => *distinct == Some(Distinct::Distinct),
        };
        let tables: Result<Vec<_>> = select.from.iter().map(|table| self.joined(table)).collect();
        let filtered = self.filter(tables?, select.selection.as_ref())?;
        let mut rows = Rows::default();
        self.scope().is_in_select_list = true;
        let items = self.select_list(&select.projection, &mut rows)?;
        self.scope().is_in_select_list = false;
        let mut grouping = String::new();
        if !groups.is_empty() {
            grouping = format!(" GROUP BY {}", list(self.exprs(groups)?));
        }
        if let Some(condition) = &select.having {
            grouping += &format!(" HAVING {}", self.expr(condition)?);
        }
        let head = if is_distinct { "SELECT DISTINCT " } else { "SELECT " }.into();
        rows.branches.push(Branch { head, items, rest: String::new() });
        rows.tail = self.order_by(order, Some(&rows))?;

        let row_id = self.target.pick("_rowid_", "concat_ws(' ', tableoid, ctid, xmin)");
        let scope = self.scope();
        let is_plain = !is_distinct && grouping.is_empty() && !scope.is_summary;
        let only_source = scope.sources.first().filter(|_| scope.sources.len() == 1);
        rows.updatable = only_source
            .and_then(|source| source.table.clone())
            .filter(|_| is_plain)
            .map(|table| (table, row_id.into()));
        rows.branches[0].rest = match (filtered.row_limit, only_source) {
            (None, _) => filtered.text,
            (Some(limit), _) if is_plain && order.is_empty() && !has_limit => {
                rows.tail = limit;
                filtered.text
            }
            // ROWNUM counts rows before they are sorted or grouped.
            (Some(limit), Some(source)) => {
                rows.updatable = None;
                format!(" FROM (SELECT *{}{limit}) AS {}", filtered.text, source.alias())
            }
            (Some(_), None) => return refuse("ROWNUM in a join that is sorted or grouped"),
        } + &grouping;
        Ok(rows)
    }

    /// Gives the items, and puts their names in `rows`.
    pub(super) fn select_list(
        &mut self,
        items: &[SelectItem],
        rows: &mut Rows,
    ) -> Result<Vec<Sql>> {
        let mut all = Vec::new();
        for item in items {
            let qualifier = match item {
                SelectItem::UnnamedExpr(expr) => {
                    all.push((self.expr(expr)?, own_name(expr)));
                    continue;
                }
                SelectItem::ExprWithAlias { expr, alias } => {
                    all.push((self.expr(expr)?, Some(fold(alias))));
                    continue;
                }
                SelectItem::Wildcard(_) => None,
                SelectItem::QualifiedWildcard(
                    SelectItemQualifiedWildcardKind::ObjectName(name),
                    _,
                ) => Some(name_of(name)),
                _ => return refuse("this item of a select list"),
            };
            match self.all_columns(qualifier.as_ref()) {
                Some(columns) => all.extend(columns),
                None => {
                    let alias = qualifier.map(|name| quote(&name.dotted()) + ".");
                    all.push((Sql::new(alias.unwrap_or_default() + "*", Type::Unknown), None));
                    rows.is_open = true;
                }
            }
        }
        let items;
        (items, rows.names) = all.into_iter().unzip();
        Ok(items)
    }

    /// What `*` stands for, if all of it is known.
    fn all_columns(&self, qualifier: Option<&Name>) -> Option<Vec<(Sql, Option<String>)>> {
        let scope = self.scopes.last()?;
        let merged = if qualifier.is_some() { &[] } else { &scope.merged[..] };
        let item = |alias, column: &Column| {
            let is_not_null = column.is_not_null && !scope.has_outer_join;
            (self.read(alias, &Column { is_not_null, ..column.clone() }), Some(column.name.clone()))
        };
        let mut items = Vec::new();
        for name in merged {
            items.push(item(None, scope.sources.iter().find_map(|source| source.column(name))?));
        }
        for source in
            scope.sources.iter().filter(|s| qualifier.is_none_or(|name| s.is_called(name)))
        {
            let columns = source.columns.as_ref()?.iter().filter(|c| !merged.contains(&c.name));
            let alias = (scope.sources.len() > 1).then(|| source.alias());
            items.extend(columns.map(|column| item(alias.clone(), column)));
        }
        Some(items).filter(|items| !items.is_empty())
    }

    fn joined(&mut self, table: &TableWithJoins) -> Result<String> {
        let first = self.scope().sources.len();
        let mut text = self.table_factor(&table.relation)?;
        for join in &table.joins {
            text += &self.join(join, first)?;
        }
        // A comma binds as tightly as JOIN does on SQLite, which matters to RIGHT and FULL.
        let needs_parentheses = first > 0 && !table.joins.is_empty() && self.scope().has_outer_join;
        Ok(if needs_parentheses { format!("({text})") } else { text })
    }

    /// `first` is the index of the first source on the left.
    fn join(&mut self, join: &Join, first: usize) -> Result<String> {
        use JoinOperator::*;
        let (kind, constraint) = match &join.join_operator {
            Join(on) | Inner(on) | CrossJoin(on) => ("JOIN", on),
            Left(on) | LeftOuter(on) => ("LEFT JOIN", on),
            Right(on) | RightOuter(on) => ("RIGHT JOIN", on),
            FullOuter(on) => ("FULL JOIN", on),
            _ => return refuse("this kind of join"),
        };
        self.scope().has_outer_join |= kind != "JOIN";
        let right = self.scope().sources.len();
        let table = self.table_factor(&join.relation)?;
        let shared: Vec<String> = match constraint {
            JoinConstraint::On(condition) => {
                return Ok(format!(" {kind} {table} ON {}", self.expr(condition)?));
            }
            JoinConstraint::None if matches!(join.join_operator, CrossJoin(_)) => Vec::new(),
            JoinConstraint::Using(names) => names.iter().map(|name| name_of(name).name).collect(),
            JoinConstraint::Natural => {
                let (left, right) = self.scope().sources[first..].split_at(right - first);
                let names = left.iter().flat_map(|s| s.columns.iter().flatten()).map(|c| &c.name);
                names
                    .filter(|name| right.iter().any(|s| s.column(name).is_some()))
                    .cloned()
                    .collect()
            }
            _ => return refuse("a join without ON"),
        };
        let merged = &mut self.scope().merged;
        for name in &shared {
            if !merged.contains(name) {
                merged.push(name.clone());
            }
        }
        Ok(match constraint {
            JoinConstraint::Natural => format!(" NATURAL {kind} {table}"),
            JoinConstraint::None => format!(" JOIN {table} ON TRUE"),
            _ => format!(" {kind} {table} USING ({})", list(shared.iter().map(|name| quote(name)))),
        })
    }

    /// Writes an operand of FROM, and adds it to the scope.
    pub(super) fn table_factor(&mut self, factor: &TableFactor) -> Result<String> {
        let (text, source) = match factor {
            TableFactor::Table { name, alias, args: None, with_hints, .. }
                if with_hints.is_empty() =>
            {
                self.named_table(name, alias.as_ref())?
            }
            TableFactor::Derived { subquery, alias, .. } => {
                self.derived_table(subquery, alias.as_ref())?
            }
            TableFactor::NestedJoin { table_with_joins, alias: None } => {
                return Ok(format!("({})", self.nested(|writer| writer.joined(table_with_joins))?));
            }
            _ => return refuse("a table function"),
        };
        let text = format!("{text} AS {}", source.alias());
        self.scope().sources.push(source);
        Ok(text)
    }

    fn named_table(
        &mut self,
        name: &ObjectName,
        alias: Option<&TableAlias>,
    ) -> Result<(String, Source)> {
        if let Some(first) = name.0.first().and_then(|part| part.as_ident()) {
            self.reach(first.span);
        }
        if alias.is_some_and(|alias| !alias.columns.is_empty()) {
            return refuse("a list of columns after a table's alias");
        }
        let (name, alias) = (name_of(name), alias.map(|alias| &alias.name));
        let dotted = name.dotted();
        let one_row = |column: &str, value: &str| {
            let columns =
                vec![Column { name: column.into(), ty: Type::Char(1), ..Column::default() }];
            (format!("(SELECT '{value}' AS {column})"), Some(columns))
        };
        let common = self.common_tables.iter_mut().rfind(|table| table.name == dotted);
        let (text, columns) = match (common, dotted.as_str()) {
            (Some(table), _) => {
                table.is_used = true;
                (quote(&dotted), table.columns.clone())
            }
            (_, "dual" | "sys.dual" | "sysibm.dual") => one_row("dummy", "X"),
            (
                _,
                "sysdummy1" | "sysibm.sysdummy1" | "sysibm.sysdummyu" | "sysibm.sysdummye"
                | "sysibm.sysdummya",
            ) => one_row("ibmreqd", "Y"),
            _ => {
                let is_dictionary = ["user_tab", "all_tab", "dba_", "v$"]
                    .iter()
                    .any(|start| dotted.starts_with(start));
                if is_dictionary
                    || matches!(name.schema.as_deref(), Some("sysibm" | "syscat" | "sys"))
                {
                    self.warn(format!(
                        "the catalog table {} does not exist",
                        dotted.to_uppercase()
                    ));
                }
                return Ok(self.table_source(name, alias));
            }
        };
        let name = alias.map_or(name, |alias| Name { schema: None, name: fold(alias) });
        Ok((text, Source { name, columns, table: None }))
    }

    fn derived_table(
        &mut self,
        query: &Query,
        alias: Option<&TableAlias>,
    ) -> Result<(String, Source)> {
        // It cannot see the other tables of its own FROM clause.
        let siblings = std::mem::take(&mut self.scope().sources);
        let rows = self.query(query);
        let unnamed = format!("#{}", siblings.len() + 1);
        self.scope().sources = siblings;
        let rows = rows?;
        let names: Vec<_> =
            alias.iter().flat_map(|a| &a.columns).map(|column| fold(&column.name)).collect();
        let columns = rows.columns(&names);
        let text = match &columns {
            Some(columns) => rows.named(&|index| Some(quote(&columns.get(index)?.name))),
            None => rows.to_string(),
        };
        let name = Name { schema: None, name: alias.map_or(unnamed, |alias| fold(&alias.name)) };
        Ok((format!("({text})"), Source { name, columns, table: None }))
    }
}

/// The name that a column of the result has without an alias.
fn own_name(expr: &Expr) -> Option<String> {
    match without_parentheses(expr) {
        Expr::Identifier(name) => Some(fold(name)),
        Expr::CompoundIdentifier(parts) => parts.last().map(fold),
        _ => None,
    }
}
