//! CREATE, ALTER, DROP and the other statements that are not queries or changes. `sqlparser` does
//! not read the vendors' forms of these, so only their expressions and queries go through it.

use sqlparser::parser::Parser;
use sqlparser::tokenizer::Token;

use super::create_table::{CONSTRAINTS, ConstraintKind, Draft, column_names, quoted_list};
use super::sequences::{self, Options};
use super::{Result, Sql, Writer, expect_end, list, refuse};
use crate::catalog::{Name, ORACLE_TABLE, VIEW_TYPES, fold, quote};
use crate::syntax::Words;
use crate::{Kind, Type};

/// Statements about storage, plans and remarks, which have no effect on a program.
const WITHOUT_EFFECT: [&str; 5] = [
    "CREATE|ALTER DATABASE|TABLESPACE|STOGROUP|BUFFERPOOL",
    "CREATE LOB|LARGE TABLESPACE",
    "CREATE AUX|AUXILIARY TABLE",
    "COMMENT|LABEL ON",
    "SET CURRENT DEGREE|PACKAGESET|PACKAGE|QUERY|OPTIMIZATION|REFRESH",
];

/// What the clauses of a temporary table say.
#[derive(Default)]
pub(super) struct Lifetime {
    pub preserves_rows: bool,
    pub replaces: bool,
}

fn name(parser: &mut Parser<'_>) -> Result<Name> {
    Ok(Name::of(parser.dotted_name()?.iter()))
}

impl Writer<'_, '_> {
    pub(super) fn definition(&mut self, parser: &mut Parser<'_>) -> Result<String> {
        (self.out.kind, self.is_definition) = (Kind::Definition, true);
        let start = list((0..2).map(|n| parser.peek_nth_token(n).token))
            .replace(", EOF", "")
            .replace(", ", " ");
        let statements = if parser.take_any(&WITHOUT_EFFECT) {
            return Ok(String::new());
        } else if parser.take_any(&[
            "GRANT|REVOKE",
            "SET SCHEMA|PATH",
            "SET CURRENT SQLID|SCHEMA|PATH",
            "ALTER SESSION",
        ]) {
            self.warn(format!(
                "this {} statement has no effect",
                start.split(' ').next().unwrap_or_default().to_uppercase()
            ));
            return Ok(String::new());
        } else if parser.take("CREATE TABLE") {
            self.create_table(parser, false)?
        } else if parser.take("DECLARE GLOBAL TEMPORARY TABLE") {
            self.create_table(parser, true)?
        } else if parser.take("ALTER TABLE") {
            self.alter_table(parser)?
        } else if parser.is_at("CREATE UNIQUE|INDEX|BITMAP") {
            self.create_index(parser)?
        } else if parser.is_at("CREATE VIEW") || parser.is_at("CREATE OR REPLACE VIEW") {
            self.create_view(parser)?
        } else if parser.take("CREATE SEQUENCE") {
            self.create_sequence(parser)?
        } else if parser.take("ALTER SEQUENCE") {
            self.restart_sequence(parser)?
        } else if parser.take("CREATE SCHEMA") {
            self.schema_for(&Name { schema: Some(name(parser)?.name), name: String::new() })
        } else if parser.is_at("DROP TABLE|VIEW|INDEX|SEQUENCE") {
            self.drop(parser)?
        } else if parser.take_any(&["TRUNCATE TABLE", "TRUNCATE"]) {
            let table = self.table_sql(&name(parser)?);
            while parser.take_any(&["DROP|REUSE STORAGE", "IGNORE DELETE TRIGGERS", "IMMEDIATE"]) {}
            vec![format!("DELETE FROM {table}")]
        } else if parser.take("LOCK TABLE") {
            self.lock_table(parser)?
        } else {
            return refuse(format!("the statement `{start}`"));
        };
        expect_end(parser)?;
        Ok(statements.join("; "))
    }

    /// The statements that make the schema of a name, if it needs one.
    pub(super) fn schema_for(&mut self, name: &Name) -> Vec<String> {
        let Some(schema) =
            name.schema.as_ref().filter(|_| !self.is_sqlite() && !name.is_temporary())
        else {
            return Vec::new();
        };
        // CREATE SCHEMA IF NOT EXISTS needs the right to make one even when it exists.
        let create = self.string(&format!("CREATE SCHEMA {}", quote(schema)));
        let schema = self.string(&quote(schema));
        let block = format!(
            "BEGIN IF to_regnamespace({schema}) IS NULL THEN EXECUTE {create}; END IF; END"
        );
        vec![format!("DO {}", self.string(&block))]
    }

    /// Skips what says where and how a table or an index is stored.
    pub(super) fn storage_clauses(&mut self, parser: &mut Parser<'_>) -> Result<Lifetime> {
        let mut lifetime = Lifetime::default();
        while !parser.is_at_end() && parser.peek_token_ref().token != Token::SemiColon {
            self.reach(parser.peek_token_ref().span);
            lifetime.preserves_rows |= parser.is_at("ON COMMIT PRESERVE");
            lifetime.replaces |= parser.is_at("WITH REPLACE");
            let ignored = [
                "EDITPROC",
                "VALIDPROC",
                "RESTRICT ON DROP",
                "ON COMMIT DROP",
                "INCLUDING IDENTITY",
            ];
            if let Some(clause) = ignored.iter().find(|clause| parser.is_at(clause)) {
                self.warn(format!("{clause} is ignored"));
            } else if parser.is_at("SELECT|WHERE") {
                return Ok(parser.expected_ref("a storage clause", parser.peek_token_ref())?);
            }
            parser.advance_token();
        }
        Ok(lifetime)
    }

    fn alter_table(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        let name = name(parser)?;
        let (name, columns) =
            self.find_table(&name).map_or((name, Vec::new()), |t| (t.name, t.columns));
        let (table, old_columns) = (name.sql(self.target), columns.len());
        let mut draft = Draft::new(name, columns);
        let mut statements = Vec::new();
        while !parser.is_at_end() {
            if parser.take("ADD (") {
                self.table_element(parser, &mut draft)?;
                while parser.take(",") {
                    self.table_element(parser, &mut draft)?;
                }
                parser.require(")")?;
            } else if parser.take_any(&["ADD COLUMN", "ADD"])
                || CONSTRAINTS.iter().any(|start| parser.is_at(start))
            {
                self.table_element(parser, &mut draft)?;
            } else if parser.take("DROP COLUMN") {
                let column = quote(&fold(&parser.parse_identifier()?));
                parser.take("RESTRICT");
                statements.push(format!("ALTER TABLE {table} DROP COLUMN {column}"));
            } else if parser.take("RENAME COLUMN") {
                let old = quote(&fold(&parser.parse_identifier()?));
                parser.require("TO")?;
                let new = quote(&fold(&parser.parse_identifier()?));
                statements.push(format!("ALTER TABLE {table} RENAME COLUMN {old} TO {new}"));
            } else {
                self.reach(parser.peek_token_ref().span);
                return refuse(format!("ALTER TABLE with {}", parser.peek_token_ref()));
            }
        }
        for index in old_columns..draft.columns.len() {
            statements.push(format!(
                "ALTER TABLE {table} ADD COLUMN {}",
                self.column_definition(&draft, index)
            ));
        }
        for constraint in &draft.constraints {
            let definition = self.constraint_definition(&draft, constraint)?;
            match &constraint.kind {
                _ if !self.is_sqlite() => {
                    statements.push(format!("ALTER TABLE {table} ADD {definition}"))
                }
                ConstraintKind::Key { columns, .. } => {
                    let index = quote(&format!("{}/{}", draft.name.dotted(), columns.join("/")));
                    statements.push(format!(
                        "CREATE UNIQUE INDEX {index} ON {table} ({})",
                        quoted_list(columns)
                    ));
                }
                _ => self.out.sqlite.added_constraints.push(definition),
            }
        }
        self.out.table = Some(table);
        statements.append(&mut draft.afterwards);
        Ok(statements)
    }

    fn create_index(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        let unique = if parser.take("CREATE UNIQUE") { "UNIQUE " } else { "" };
        parser.take_any(&["WHERE NOT NULL", "CREATE BITMAP", "CREATE"]);
        parser.require("INDEX")?;
        let index = name(parser)?;
        parser.require("ON")?;
        let (table, source) = self.table_source(name(parser)?, None);
        parser.require("(")?;
        let keys = self.in_scope(vec![source], |writer| -> Result<_> {
            let mut keys = Vec::new();
            loop {
                let key = match parser.is_at("<name> (") {
                    true => format!("({})", writer.expr(&parser.parse_expr()?)?),
                    false => quote(&fold(&parser.parse_identifier()?)),
                };
                parser.take("ASC|RANDOM");
                keys.push(if parser.take("DESC") { key + " DESC" } else { key });
                if !parser.take(",") {
                    return Ok(keys);
                }
            }
        })?;
        parser.require(")")?;
        self.storage_clauses(parser)?;
        // On PostgreSQL an index is in the schema of its table.
        let index = quote(&self.target.pick(index.dotted(), index.name));
        Ok(vec![format!("CREATE {unique}INDEX {index} ON {table} ({})", list(keys))])
    }

    fn create_view(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        let replaces = parser.take("CREATE OR REPLACE VIEW") || !parser.take("CREATE VIEW");
        let name = name(parser)?;
        let names = if parser.is_at("(") { column_names(parser)? } else { Vec::new() };
        parser.require("AS")?;
        let rows = self.query(&*parser.parse_query()?)?;
        parser.take("WITH READ ONLY");
        let view = name.sql(self.target);
        let mut heading =
            if names.is_empty() { String::new() } else { format!(" ({})", quoted_list(&names)) };
        let mut statements = self.schema_for(&name);
        if !self.is_sqlite() {
            let mut rows = rows;
            // A cast keeps the precision and the scale in the catalog.
            for item in rows.branches.iter_mut().flat_map(|branch| &mut branch.items) {
                if matches!(item.ty, Type::Decimal { .. } | Type::Char(_))
                    && item.form == super::Form::Computed
                {
                    *item = Sql::new(format!("({item})::{}", item.ty), item.ty);
                }
            }
            let or_replace = if replaces { "OR REPLACE " } else { "" };
            statements.push(format!("CREATE {or_replace}VIEW {view}{heading} AS {rows}"));
            return Ok(statements);
        }
        if let Some(types) = rows.types() {
            let types: Vec<_> = types.iter().map(Type::to_string).collect();
            let oracle = if self.is_oracle { ORACLE_TABLE } else { "" };
            heading += &format!(" {VIEW_TYPES}{};{oracle}*/", types.join(";"));
        }
        statements.extend(replaces.then(|| format!("DROP VIEW IF EXISTS {view}")));
        statements.push(format!("CREATE VIEW {view}{heading} AS {rows}"));
        Ok(statements)
    }

    fn create_sequence(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        let name = name(parser)?;
        let options = Options::parse(parser, Type::BigInt)?;
        let mut statements = self.schema_for(&name);
        statements.push(self.target.pick(
            options.for_sqlite(&self.string(&name.dotted()), &Sql::null()),
            format!("CREATE SEQUENCE {} {}", name.sql(self.target), options.for_postgres()),
        ));
        Ok(statements)
    }

    fn restart_sequence(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        let name = name(parser)?;
        if !parser.take("RESTART WITH") {
            return refuse("ALTER SEQUENCE without RESTART WITH");
        }
        let next = sequences::integer(parser)?;
        self.out.sqlite.sequences.push(name.dotted());
        Ok(vec![self.target.pick(
            format!(
                "UPDATE cobol_sequences SET next = {next} WHERE name = {}",
                self.string(&name.dotted())
            ),
            format!("ALTER SEQUENCE {} RESTART WITH {next}", name.sql(self.target)),
        )])
    }

    /// It takes a name exactly, so that it never drops a table of another schema.
    fn drop(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        parser.require("DROP")?;
        let kind = parser.parse_identifier()?.value.to_ascii_uppercase();
        let if_exists = if parser.take("IF EXISTS") { "IF EXISTS " } else { "" };
        let name = name(parser)?;
        while parser.take_any(&["CASCADE CONSTRAINTS", "CASCADE|RESTRICT|PURGE"]) {}
        let (sql, text) = (name.sql(self.target), self.string(&name.dotted()));
        let dropped = format!("DROP {kind} {if_exists}{sql}");
        Ok(match kind.as_str() {
            // Db2 drops the views and foreign keys that depend on a table.
            "TABLE" | "VIEW" if !self.is_sqlite() => vec![dropped + " CASCADE"],
            "TABLE" => {
                self.out.sqlite.dropped_table = Some(name.dotted());
                vec![dropped, format!("DELETE FROM cobol_sequences WHERE owner = {text}")]
            }
            "SEQUENCE" if self.is_sqlite() => {
                self.out.sqlite.sequences.extend(if_exists.is_empty().then(|| name.dotted()));
                vec![format!("DELETE FROM cobol_sequences WHERE name = {text}")]
            }
            _ => vec![dropped],
        })
    }

    fn lock_table(&mut self, parser: &mut Parser<'_>) -> Result<Vec<String>> {
        let table = self.table_sql(&name(parser)?);
        let modes = ["SHARE", "EXCLUSIVE", "ROW SHARE", "ROW EXCLUSIVE", "SHARE ROW EXCLUSIVE"];
        let Some(mode) = modes.into_iter().find(|mode| parser.take(&format!("IN {mode} MODE")))
        else {
            return refuse("this mode of LOCK TABLE");
        };
        (self.out.locks, self.out.no_wait) = (true, parser.take("NOWAIT"));
        let wait = if self.out.no_wait { " NOWAIT" } else { "" };
        Ok(vec![self.target.pick(
            format!("SELECT 1 FROM {table} WHERE 0"),
            format!("LOCK TABLE {table} IN {mode} MODE{wait}"),
        )])
    }
}
