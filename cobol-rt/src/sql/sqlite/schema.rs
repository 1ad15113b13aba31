//! Definitions, and the version of the way that values are stored.

use cobol_sql::{EMPTIED_AT_COMMIT, Rewritten};
use rusqlite::Connection;

use super::Sqlite;
use super::errors::Result;
use crate::sql::error::{Condition, Error};

const FORMAT_VERSION: i64 = 1;

pub(super) fn check_version(connection: &Connection) -> Result<()> {
    if connection.table_exists(None, "cobol_format")? {
        let version: i64 =
            connection.query_row("SELECT max(version) FROM cobol_format", [], |row| row.get(0))?;
        if version > FORMAT_VERSION {
            let message = format!(
                "the database has format {version}, and this program knows {FORMAT_VERSION}"
            );
            return Err(Error::new(Condition::Unavailable, message).into());
        }
    }
    Ok(())
}

pub(super) fn unquoted(name: &str) -> String {
    name.strip_prefix('"')
        .and_then(|name| name.strip_suffix('"'))
        .unwrap_or(name)
        .replace("\"\"", "\"")
}

/// A CREATE TABLE in parts: up to its parenthesis, each column or constraint, and the rest.
fn split_definition(sql: &str) -> Option<(&str, Vec<&str>, &str)> {
    let (mut head, mut elements, mut start, mut depth) = ("", Vec::new(), 0, 0);
    let mut skipped = 0;
    for (at, mark) in sql.char_indices() {
        let rest = &sql[at..];
        let pairs = [("'", "'"), ("\"", "\""), ("`", "`"), ("[", "]"), ("--", "\n"), ("/*", "*/")];
        if at < skipped {
            continue;
        } else if let Some((opener, closer)) =
            pairs.iter().find(|(opener, _)| rest.starts_with(opener))
        {
            skipped = at + opener.len() + rest[opener.len()..].find(closer)? + closer.len();
            continue;
        }
        match (mark, depth) {
            ('(', 0) => (head, start) = (&sql[..=at], at + 1),
            (',' | ')', 1) => elements.push(&sql[std::mem::replace(&mut start, at + 1)..at]),
            _ => {}
        }
        depth += i32::from(mark == '(') - i32::from(mark == ')');
        if mark == ')' && depth == 0 {
            return Some((head, elements, rest));
        }
    }
    None
}

impl Sqlite {
    pub(super) fn define(&self, statement: &Rewritten) -> Result<()> {
        if !statement.locks && !self.connection.table_exists(None, "cobol_format")? {
            self.connection.execute_batch(&format!(
                "CREATE TABLE cobol_format (version INT NOT NULL); \
                 INSERT INTO cobol_format VALUES ({FORMAT_VERSION}); \
                 CREATE TABLE cobol_sequences (name TEXT PRIMARY KEY, owner TEXT, next INT, \
                 increment INT NOT NULL, least INT NOT NULL, most INT NOT NULL, cycles INT NOT NULL)"
            ))?;
        }
        if let Some(table) = &statement.sqlite.dropped_table {
            self.drop_foreign_keys_to(table)?;
        }
        self.connection.execute_batch(&statement.text)?;
        match (&statement.table, &statement.sqlite.added_constraints[..]) {
            (Some(table), added @ [_, ..]) => self.add_constraints(table, added),
            _ => Ok(()),
        }
    }

    pub(super) fn empty_temporary_tables(&self) -> Result<()> {
        let tables = "SELECT name FROM sqlite_temp_schema WHERE instr(sql, ?1)";
        for table in self.catalog_rows(tables, &[EMPTIED_AT_COMMIT])?.concat() {
            self.run_cached(&format!("DELETE FROM temp.\"{}\"", table.replace('"', "\"\"")))?;
        }
        Ok(())
    }

    /// Db2 drops them with the table. SQLite would refuse, or delete the dependent rows.
    fn drop_foreign_keys_to(&self, parent: &str) -> Result<()> {
        let children = "SELECT DISTINCT t.name FROM sqlite_schema t, pragma_foreign_key_list(t.name) k \
            WHERE t.type = 'table' AND lower(k.\"table\") = lower(?1)";
        let target = format!(") REFERENCES \"{}\"", parent.replace('"', "\"\""));
        for child in self.catalog_rows(children, &[parent])?.concat() {
            self.redefine(&child, |elements| {
                elements.retain(|element| {
                    !(element.contains(" FOREIGN KEY (") && element.contains(&target))
                });
            })?;
        }
        Ok(())
    }

    fn add_constraints(&self, table: &str, constraints: &[String]) -> Result<()> {
        let name = unquoted(table);
        self.redefine(&name, |elements| {
            elements.extend(constraints.iter().map(|text| format!(" {text}")))
        })?;
        let finds = |text: &str| self.connection.prepare(text)?.exists([&name]);
        let condition = if finds("SELECT 1 FROM pragma_foreign_key_check(?1)")? {
            Condition::NoParent
        } else if finds("SELECT 1 FROM pragma_quick_check(?1) WHERE quick_check <> 'ok'")? {
            Condition::Check
        } else {
            return Ok(());
        };
        Err(Error::new(condition, format!("rows of {name} break the new constraint")).into())
    }

    /// Edits the constraints in a table's stored definition, in the way that SQLite's manual gives
    /// for changes that leave the rows as they are.
    fn redefine(&self, table: &str, edit: impl FnOnce(&mut Vec<String>)) -> Result<()> {
        let row = "type = 'table' AND lower(name) = lower(?1)";
        let old =
            self.catalog_rows(&format!("SELECT sql FROM sqlite_schema WHERE {row}"), &[table])?;
        let old = old.concat().concat();
        let undefined = || Error::new(Condition::UndefinedName, format!("no such table: {table}"));
        let (head, elements, rest) = split_definition(&old).ok_or_else(undefined)?;
        let mut elements: Vec<_> = elements.into_iter().map(String::from).collect();
        edit(&mut elements);
        let elements = elements.join(",");
        // A definition with a mistake would make the whole file unreadable.
        self.connection.prepare(&format!("CREATE TABLE cobol_trial ({elements}{rest}"))?;
        let version: i64 =
            self.connection.query_row("PRAGMA schema_version", [], |row| row.get(0))?;
        self.connection.execute_batch("PRAGMA writable_schema = ON")?;
        let update = format!("UPDATE sqlite_schema SET sql = ?2 WHERE {row}");
        let edited = self.connection.execute(&update, (table, format!("{head}{elements}{rest}")));
        let next = version + 1;
        self.connection.execute_batch(&format!(
            "PRAGMA schema_version = {next}; PRAGMA writable_schema = RESET"
        ))?;
        Ok(edited.map(drop)?)
    }
}
