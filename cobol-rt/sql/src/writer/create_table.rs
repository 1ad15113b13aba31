//! The columns and constraints of CREATE TABLE and ALTER TABLE.

use sqlparser::parser::Parser;

use super::conversion::common_type;
use super::scope::Source;
use super::sequences::Options;
use super::{Result, Sql, Writer, list, refuse};
use crate::catalog::{Column, Name, ORACLE_TABLE, OWN_TABLE, fold, quote};
use crate::syntax::{Words, parse_type};
use crate::{EMPTIED_AT_COMMIT, Type};

/// How a constraint of a table starts.
pub(super) const CONSTRAINTS: [&str; 5] =
    ["CONSTRAINT <name>", "PRIMARY KEY", "FOREIGN KEY", "UNIQUE (", "CHECK ("];

/// A table as it is being defined.
pub(super) struct Draft {
    pub name: Name,
    pub columns: Vec<Column>,
    /// What follows each new column's type, default and NOT NULL.
    pub column_clauses: Vec<String>,
    pub constraints: Vec<Constraint>,
    /// Statements that must follow the definition.
    pub afterwards: Vec<String>,
}

pub(super) struct Constraint {
    pub name: Option<String>,
    pub kind: ConstraintKind,
}

pub(super) enum ConstraintKind {
    Key {
        is_primary: bool,
        columns: Vec<String>,
    },
    Foreign(String),
    /// It is written when all the columns are known.
    Check(Box<sqlparser::ast::Expr>),
}

pub(super) fn quoted_list(names: &[String]) -> String {
    list(names.iter().map(|name| quote(name)))
}

pub(super) fn column_names(parser: &mut Parser<'_>) -> Result<Vec<String>> {
    parser.require("(")?;
    let mut names = Vec::new();
    loop {
        names.push(fold(&parser.parse_identifier()?));
        parser.take("ASC|DESC");
        if !parser.take(",") {
            parser.require(")")?;
            return Ok(names);
        }
    }
}

/// Skips to the comma or parenthesis that ends an element, or to the end.
pub(super) fn skip_element(parser: &mut Parser<'_>) {
    let mut depth = 0;
    while !(parser.is_at_end() || depth == 0 && (parser.is_at(",") || parser.is_at(")"))) {
        depth += i32::from(parser.is_at("(")) - i32::from(parser.is_at(")"));
        parser.advance_token();
    }
}

impl Draft {
    pub fn new(name: Name, columns: Vec<Column>) -> Self {
        let column_clauses = vec![String::new(); columns.len()];
        Self { name, columns, column_clauses, constraints: Vec::new(), afterwards: Vec::new() }
    }
}

impl Writer<'_, '_> {
    pub(super) fn create_table(
        &mut self,
        parser: &mut Parser<'_>,
        is_temporary: bool,
    ) -> Result<Vec<String>> {
        let if_new = if parser.take("IF NOT EXISTS") { "IF NOT EXISTS " } else { "" };
        let mut draft = Draft::new(Name::of(parser.dotted_name()?.iter()), Vec::new());
        if is_temporary {
            draft.name.schema = Some("session".into());
        } else if draft.name.is_temporary() {
            return refuse("a table in SESSION that is not temporary");
        }
        let table = draft.name.sql(self.target);
        if parser.take("LIKE") {
            let model = self.find_table(&Name::of(parser.dotted_name()?.iter()));
            let columns = model.map(|model| model.columns).unwrap_or_default();
            let plain = |column: Column| Column {
                default: column.default.filter(|d| !d.contains("cobol_next")),
                ..column
            };
            draft = Draft::new(draft.name, columns.into_iter().map(plain).collect());
        } else if parser.take("AS") {
            let rows = self.query(&*parser.parse_query()?)?;
            let mut columns = rows.columns(&[]).unwrap_or_default();
            for (column, item) in columns.iter_mut().zip(&rows.branches[0].items) {
                column.ty = common_type([item]);
            }
            draft = Draft::new(draft.name, columns);
            if !parser.take_any(&["WITH NO DATA", "DEFINITION ONLY"]) {
                draft.afterwards.push(format!("INSERT INTO {table} {rows}"));
            }
        } else {
            parser.require("(")?;
            self.table_element(parser, &mut draft)?;
            while parser.take(",") {
                self.table_element(parser, &mut draft)?;
            }
            parser.require(")")?;
        }
        let options = self.storage_clauses(parser)?;
        for constraint in &draft.constraints {
            if let ConstraintKind::Key { is_primary: true, columns } = &constraint.kind {
                draft.columns.iter_mut().for_each(|c| c.is_not_null |= columns.contains(&c.name));
            }
        }
        let mut elements: Vec<_> =
            (0..draft.columns.len()).map(|n| self.column_definition(&draft, n)).collect();
        for constraint in &draft.constraints {
            elements.push(self.constraint_definition(&draft, constraint)?);
        }
        if self.is_oracle {
            elements.push(format!("CONSTRAINT {ORACLE_TABLE} CHECK (1 = 1)"));
        }
        let (mut mark, mut on_commit) = (String::from(self.target.pick(OWN_TABLE, "")), "");
        if is_temporary && !options.preserves_rows {
            mark += self.target.pick(EMPTIED_AT_COMMIT, "");
            on_commit = self.target.pick("", " ON COMMIT DELETE ROWS");
        }
        let mut statements = self.schema_for(&draft.name);
        if is_temporary && options.replaces {
            statements.push(format!("DROP TABLE IF EXISTS {table}"));
        }
        let (kind, elements) = (if is_temporary { "TEMP TABLE" } else { "TABLE" }, list(elements));
        statements.push(format!("CREATE {kind} {if_new}{table} ({mark}{elements}){on_commit}"));
        if if_new.is_empty() || self.find_table(&draft.name).is_none() {
            statements.append(&mut draft.afterwards);
        }
        Ok(statements)
    }

    pub(super) fn table_element(
        &mut self,
        parser: &mut Parser<'_>,
        draft: &mut Draft,
    ) -> Result<()> {
        self.reach(parser.peek_token_ref().span);
        if CONSTRAINTS.iter().any(|start| parser.is_at(start)) {
            let constraint = self.constraint(parser, None)?;
            draft.constraints.extend(constraint);
            return Ok(());
        }
        let name = fold(&parser.parse_identifier()?);
        self.is_oracle |= parser.is_at("NUMBER|VARCHAR2|NVARCHAR2|RAW");
        let ty = match parse_type(parser)? {
            Type::Date if self.is_oracle => Type::OracleDate,
            Type::SmallInt | Type::Integer if self.is_oracle => Type::decimal(18, 0),
            ty @ Type::Timestamp(7..) => {
                self.warn("a timestamp keeps only six digits after the second");
                ty
            }
            ty => ty,
        };
        let (mut column, mut clauses) = (Column { name, ty, ..Column::default() }, String::new());
        loop {
            if parser.take("NOT NULL") {
                column.is_not_null = true;
            } else if parser.take_any(&["WITH DEFAULT", "DEFAULT"]) {
                column.default = Some(self.default(parser, &column)?);
            } else if parser.is_at("GENERATED") {
                clauses = self.identity(parser, &mut column, draft)?;
            } else if parser.is_at("CONSTRAINT|PRIMARY|UNIQUE|REFERENCES|CHECK") {
                let constraint = self.constraint(parser, Some(&column.name))?;
                draft.constraints.extend(constraint);
            } else if !parser.take_any(&[
                "NULL|ENABLE|LOGGED|COMPACT",
                "NOT LOGGED|COMPACT",
                "INLINE LENGTH <n>",
            ]) {
                break;
            }
        }
        draft.columns.push(column);
        draft.column_clauses.push(clauses);
        Ok(())
    }

    pub(super) fn column_definition(&self, draft: &Draft, index: usize) -> String {
        let column = &draft.columns[index];
        let mut text = format!("{} {}", quote(&column.name), column.ty.declared(self.target));
        if column.ty.is_text() {
            text += self.target.pick(" COLLATE RTRIM", " COLLATE \"C\"");
        }
        if column.is_not_null {
            text += " NOT NULL";
        }
        if let Some(default) = &column.default {
            text += &format!(" DEFAULT ({default})");
        }
        text + &draft.column_clauses[index]
    }

    /// The value after DEFAULT, or Db2's default for the type.
    pub(super) fn default(&mut self, parser: &mut Parser<'_>, column: &Column) -> Result<String> {
        let others = [",", ")", "NOT|CONSTRAINT|PRIMARY|UNIQUE|REFERENCES|CHECK|ADD"];
        let value = match column.ty {
            _ if !parser.is_at_end() && !others.iter().any(|next| parser.is_at(next)) => {
                // The precedence keeps NOT NULL out of the expression.
                self.expr(&parser.parse_subexpr(25)?)?
            }
            ty if ty.is_datetime() => self.clock(ty)?,
            ty if ty.is_numeric() => self.number("0"),
            Type::Bytes(_) => self.expand("X''", &[])?,
            _ => self.string(""),
        };
        // Other tools have no `cobol_` functions, and ALTER TABLE takes only a constant.
        let is_plain = match (value.literal(), column.ty) {
            (Some(text), Type::Char(length) | Type::Varchar(length)) => {
                value.ty.is_text() && (length == 0 || text.chars().count() <= length as usize)
            }
            (Some(text), Type::Date) => text.len() == 10 && text.as_bytes()[4] == b'-',
            (Some(_), Type::Bytes(_)) => matches!(value.ty, Type::Bytes(_)),
            _ => false,
        };
        Ok(if is_plain { value } else { self.assigned(value, column)? }.text)
    }

    /// Gives the clause that PostgreSQL needs.
    fn identity(
        &mut self,
        parser: &mut Parser<'_>,
        column: &mut Column,
        draft: &mut Draft,
    ) -> Result<String> {
        let is_always = parser.take("GENERATED ALWAYS");
        parser.take_any(&["GENERATED BY DEFAULT", "GENERATED"]);
        if !parser.take("AS IDENTITY") {
            return refuse("a generated column, other than an identity,");
        }
        if !column.ty.is_integer() {
            column.ty = Type::BigInt;
        }
        let options = Options::parse(parser, column.ty)?;
        column.is_not_null = true;
        let when = if is_always { "ALWAYS" } else { "BY DEFAULT" };
        if !self.is_sqlite() {
            return Ok(format!(" GENERATED {when} AS IDENTITY ({})", options.for_postgres()));
        }
        let table = draft.name.dotted();
        let sequence: Sql = self.string(&format!("{table}/{}", column.name).replace('\'', "/"));
        column.default = Some(format!("cobol_next_value({sequence}, '{when}')"));
        draft.afterwards.push(options.for_sqlite(&sequence, &self.string(&table)));
        Ok(String::new())
    }

    /// A constraint of a table, or of the column that it follows.
    fn constraint(
        &mut self,
        parser: &mut Parser<'_>,
        column: Option<&String>,
    ) -> Result<Option<Constraint>> {
        let name = parser.take("CONSTRAINT").then(|| parser.parse_identifier()).transpose()?;
        let columns = |parser: &mut Parser<'_>| {
            column.map_or_else(|| column_names(parser), |c| Ok(vec![c.clone()]))
        };
        let kind = if parser.is_at("NOT|NULL") && column.is_some() {
            return Ok(None);
        } else if parser.take("PRIMARY KEY") {
            ConstraintKind::Key { is_primary: true, columns: columns(parser)? }
        } else if parser.take("UNIQUE") {
            ConstraintKind::Key { is_primary: false, columns: columns(parser)? }
        } else if parser.take("CHECK (") {
            let condition = parser.parse_expr()?;
            parser.require(")")?;
            ConstraintKind::Check(Box::new(condition))
        } else {
            // Db2 allows the constraint's name after FOREIGN KEY.
            if column.is_none() && !parser.take("FOREIGN KEY <name>") {
                parser.require("FOREIGN KEY")?;
            }
            let columns = quoted_list(&columns(parser)?);
            ConstraintKind::Foreign(format!("FOREIGN KEY ({columns}) {}", self.references(parser)?))
        };
        while parser.take_any(&[
            "ENABLE QUERY OPTIMIZATION",
            "ENFORCED|ENABLE|VALIDATE",
            "NOT DEFERRABLE",
        ]) {}
        if parser.take("USING INDEX") {
            skip_element(parser);
        }
        Ok(Some(Constraint { name: name.as_ref().map(fold), kind }))
    }

    fn references(&mut self, parser: &mut Parser<'_>) -> Result<String> {
        parser.require("REFERENCES")?;
        let mut text =
            format!("REFERENCES {}", self.table_sql(&Name::of(parser.dotted_name()?.iter())));
        if parser.is_at("(") {
            text += &format!(" ({})", quoted_list(&column_names(parser)?));
        }
        while let Some(event) =
            ["ON DELETE", "ON UPDATE"].into_iter().find(|event| parser.take(event))
        {
            let actions = ["CASCADE", "RESTRICT", "SET NULL", "NO ACTION"];
            let Some(action) = actions.into_iter().find(|action| parser.take(action)) else {
                return refuse(format!("this action {event}"));
            };
            text += &format!(" {event} {action}");
        }
        Ok(text)
    }

    pub(super) fn constraint_definition(
        &mut self,
        draft: &Draft,
        constraint: &Constraint,
    ) -> Result<String> {
        let body = match &constraint.kind {
            ConstraintKind::Key { is_primary, columns } => {
                format!(
                    "{} ({})",
                    if *is_primary { "PRIMARY KEY" } else { "UNIQUE" },
                    quoted_list(columns)
                )
            }
            ConstraintKind::Foreign(text) => text.clone(),
            ConstraintKind::Check(condition) => {
                let source = Source {
                    name: draft.name.clone(),
                    columns: Some(draft.columns.clone()),
                    table: None,
                };
                format!("CHECK ({})", self.in_scope(vec![source], |writer| writer.expr(condition))?)
            }
        };
        Ok(match &constraint.name {
            Some(name) => format!("CONSTRAINT {} {body}", quote(name)),
            None => body,
        })
    }
}
