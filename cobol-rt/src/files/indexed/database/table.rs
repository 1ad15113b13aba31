//! Finding, creating and removing the table of a file.

use tokio_postgres::Row;
use tokio_postgres::types::{ToSql, Type};

use super::link::Link;
use crate::RunUnit;
use crate::files::indexed::layout::{HEADER_KEY, Layout};
use crate::files::indexed::statements::fingerprint;
use crate::files::locks::FileId;
use crate::files::names::{TableName, bad_name};
use crate::files::{Fault, FileStatus};
use crate::postgres::Url;

/// The value under the empty key is this and the version.
const MARK: &str = "cobol2rs indexed file, version ";
const VERSION: &str = "1";
/// PostgreSQL cuts a longer name short.
const LONGEST_NAME: usize = 63;
/// What follows the database in the path, and the parameters that name a table.
const PATH: &str = "/";
const NAMING: [&str; 3] = [PATH, "table", "schema"];

/// The schema that has the table `$1`, whether there is a schema `$2`, the schema for a new table,
/// and what tells this database from others.
const SURVEY: &str = "
    SELECT (SELECT nspname::text FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n
            ON n.oid = relnamespace WHERE c.oid = to_regclass(quote_ident($1))),
        EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = $2),
        current_schema()::text,
        current_database() || extract(epoch FROM pg_postmaster_start_time())";
/// Whether `$1` is a plain table with our two columns. No row if there is nothing of that name.
const SHAPE: &str = "
    SELECT relkind = 'r' AND ARRAY['key bytea', 'value bytea'] = ARRAY(
        SELECT attname || ' ' || format_type(atttypid, NULL) FROM pg_catalog.pg_attribute
        WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum)::text[]
    FROM pg_catalog.pg_class c WHERE oid = to_regclass($1)";

/// The place of a file in a database. The table itself may not exist.
pub(super) struct Table {
    pub(super) link: Link,
    /// With its schema, and quoted.
    pub(super) name: String,
    pub(super) id: FileId,
}

impl Table {
    pub(super) fn find(rt: &RunUnit, name: &TableName) -> Result<Self, Fault> {
        let (url, mut said) =
            Url::with_extras(&name.url, rt, &NAMING).map_err(|it| bad_name(&it.to_string()))?;
        let named = match (said.remove(PATH), said.remove("table")) {
            (Some(_), Some(_)) => return Err(bad_name("the URL names two tables")),
            (in_path, parameter) => in_path.or(parameter),
        };
        if named.is_some() && name.is_common_url {
            return Err(bad_name("a URL for many files must not name a table"));
        }
        let whole = named.as_deref().unwrap_or(name.default.trim_start_matches("./"));
        if whole.is_empty() {
            return Err(bad_name("the URL names no table"));
        }
        let link = Link::new(url, &rt.files.idle_connections)?;
        let split = named.as_deref().and_then(|named| named.split_once(['.', '/']));
        let split = split.filter(|(_, table)| !table.is_empty());
        let survey = ask(&link, SURVEY, &[&fitted(whole), split.map_or("", |(first, _)| first)])?;
        let survey = survey.first().ok_or(FileStatus::PermanentError)?;
        let (schema, table) = match (said.remove("schema").or(survey.get(0)), split) {
            (Some(schema), _) => (Some(schema), whole),
            (None, Some((schema, table))) if survey.get(1) => (Some(schema.to_owned()), table),
            (None, _) => (survey.get(2), whole),
        };
        let schema = schema.ok_or_else(|| {
            link.refusal(FileStatus::PermanentError, "no schema of the search path exists")
        })?;
        let name = format!("{}.{}", quoted(&schema), quoted(&fitted(table)));
        let id = (fingerprint(survey.get::<_, &str>(3).as_bytes()), fingerprint(name.as_bytes()));
        Ok(Self { link, name, id })
    }

    /// What the table's header says, if there is a table. One that is not ours is status 39.
    pub(super) fn inspect(&self) -> Result<Option<Layout>, Fault> {
        let Self { link, name, .. } = self;
        let refuse =
            |cause: &str| link.refusal(FileStatus::AttributeConflict, format!("{name} {cause}"));
        let foreign = || refuse("is not an indexed file");
        match ask(link, SHAPE, &[name])?.first() {
            None => return Ok(None),
            Some(shape) if shape.get(0) => {}
            Some(_) => return Err(foreign()),
        }
        let sql =
            format!("SELECT value FROM {name} WHERE key IN ('', decode('00', 'hex')) ORDER BY key");
        let rows = ask(link, &sql, &[])?;
        let value = |at: usize| rows.get(at).and_then(|row| row.get::<_, Option<&[u8]>>(0));
        let version =
            value(0).and_then(|it| it.strip_prefix(MARK.as_bytes())).ok_or_else(foreign)?;
        if version != VERSION.as_bytes() {
            let version = version.escape_ascii();
            return Err(refuse(&format!("has format version {version}, not {VERSION}")));
        }
        Layout::decode(value(1)).map(Some)
    }

    /// Makes an empty file, in one transaction, which a draft leaves open. A table that `exists`
    /// keeps its owner and privileges.
    pub(super) fn create(
        &self,
        layout: &Layout,
        exists: bool,
        is_draft: bool,
    ) -> Result<(), Fault> {
        let Self { link, name, .. } = self;
        link.begin()?;
        link.run(&match exists {
            true => format!("TRUNCATE {name}"),
            false => format!("CREATE TABLE {name} (key bytea PRIMARY KEY, value bytea NOT NULL)"),
        })?;
        let sql = format!("INSERT INTO {name} VALUES ('', $1), ($2, $3)");
        let (mark, header) = ([MARK, VERSION].concat().into_bytes(), layout.encode());
        let values: [&(dyn ToSql + Sync); 3] = [&mark, &HEADER_KEY, &header];
        link.wait(link.client().execute_typed(&sql, &values.map(|it| (it, Type::BYTEA))))?;
        if is_draft { Ok(()) } else { link.commit() }
    }

    pub(super) fn remove(&self) -> Result<(), Fault> {
        self.link.run(&format!("DROP TABLE {}", self.name))
    }

    pub(super) fn missing(&self) -> Fault {
        self.link.refusal(FileStatus::FileNotFound, format!("there is no table {}", self.name))
    }
}

fn ask(link: &Link, sql: &str, values: &[&str]) -> Result<Vec<Row>, Fault> {
    let values: Vec<(&(dyn ToSql + Sync), _)> =
        values.iter().map(|it| (it as _, Type::TEXT)).collect();
    link.wait(link.client().query_typed(sql, &values))
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// A name that is too long keeps its end, and a hash of the whole.
fn fitted(name: &str) -> String {
    if name.len() <= LONGEST_NAME {
        return name.to_owned();
    }
    let hash = format!("{:016x}~", fingerprint(name.as_bytes()));
    let start = name.ceil_char_boundary(name.len() + hash.len() - LONGEST_NAME);
    hash + &name[start..]
}
