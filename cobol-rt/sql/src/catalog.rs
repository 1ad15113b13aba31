//! Finds tables and the types of their columns.

use sqlparser::ast::Ident;

use crate::{Target, Type};

/// Runs a query with text parameters, whose columns are text and never null. It gives no rows if
/// the query fails.
pub type Catalog<'a> = dyn FnMut(&str, &[&str]) -> Vec<Vec<String>> + 'a;

/// A comment in the definition of each table that was made on SQLite by way of this crate.
pub(crate) const OWN_TABLE: &str = "/*cobol*/";
/// Starts the comment that lists the types of a view's columns on SQLite.
pub(crate) const VIEW_TYPES: &str = "/*cobol types:";
/// The name of a constraint that marks a table whose definition was Oracle's.
pub(crate) const ORACLE_TABLE: &str = "cobol_oracle";

const SQLITE_TABLES: &str = "SELECT name, type, sql FROM sqlite_schema \
    WHERE type IN ('table', 'view') \
    AND (lower(name) = lower(?1) OR lower(substr(name, -length(?1) - 1)) = '.' || lower(?1))";

const SQLITE_TEMPORARY_TABLE: &str = "SELECT name, type, sql FROM sqlite_temp_schema WHERE type = 'table' AND lower(name) = lower(?1)";

const SQLITE_COLUMNS: &str = "SELECT name, type, CAST(\"notnull\" AS TEXT), \
    coalesce(dflt_value, '') FROM pragma_table_xinfo(?1) WHERE hidden <> 1 ORDER BY cid";

const POSTGRES_COLUMNS: &str = "SELECT n.nspname::text, c.relkind::text, \
    pg_table_is_visible(c.oid)::text, \
    EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND conname = 'cobol_oracle')::text, \
    a.attname::text, format_type(a.atttypid, a.atttypmod), a.attnotnull::text, \
    coalesce((SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef \
        WHERE adrelid = c.oid AND adnum = a.attnum), ''), \
    (EXISTS (SELECT FROM pg_index \
        WHERE indrelid = c.oid AND indisunique AND a.attnum = ANY (indkey)) \
    OR EXISTS (SELECT FROM pg_constraint \
        WHERE conrelid = c.oid AND contype = 'f' AND a.attnum = ANY (conkey)))::text \
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace \
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped \
    WHERE c.relname = $1::text::name AND c.relkind IN ('r', 'p', 'v', 'm', 'f') \
    AND (n.nspname = $2::text::name OR pg_table_is_visible(c.oid) \
        OR n.nspname !~ '^(pg_|information_schema$)' AND has_schema_privilege(n.oid, 'USAGE')) \
    ORDER BY c.oid, a.attnum";

/// The name of a table, an index or a sequence, with its parts folded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub schema: Option<String>,
    pub name: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The name that it was found under.
    pub name: Name,
    pub columns: Vec<Column>,
    pub is_view: bool,
    pub is_oracle: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    pub name: String,
    pub ty: Type,
    pub is_not_null: bool,
    /// As the database's own SQL.
    pub default: Option<String>,
    /// Its values may not be in the form that its type has in expressions.
    pub needs_conversion: bool,
    /// Its indexes tell text apart by trailing blanks.
    pub counts_blanks: bool,
    /// Text is stored without trailing blanks, so that keys match.
    pub drops_blanks: bool,
}

/// A name in the case that PostgreSQL keeps it in. `"EMP"` is the same name as `emp`, as in Db2.
pub(crate) fn fold(ident: &Ident) -> String {
    match ident.quote_style.is_some() && ident.value.contains(|c: char| c.is_ascii_lowercase()) {
        true => ident.value.clone(),
        false => ident.value.to_ascii_lowercase(),
    }
}

pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Name {
    /// Of `location.schema.name`, the location is left out.
    pub fn of<'a>(parts: impl DoubleEndedIterator<Item = &'a Ident>) -> Self {
        let mut parts = parts.rev().map(fold);
        Self { name: parts.next().unwrap_or_default(), schema: parts.next() }
    }

    pub fn dotted(&self) -> String {
        match &self.schema {
            Some(schema) => format!("{schema}.{}", self.name),
            None => self.name.clone(),
        }
    }

    /// Such a table is one of the database's temporary ones, with the qualifier in its name.
    pub fn is_temporary(&self) -> bool {
        self.schema.as_deref() == Some("session")
    }

    pub fn sql(&self, target: Target) -> String {
        match (target, &self.schema) {
            (Target::Postgres, Some(schema)) if !self.is_temporary() => {
                format!("{}.{}", quote(schema), quote(&self.name))
            }
            _ => quote(&self.dotted()),
        }
    }
}

pub(crate) fn find(name: &Name, target: Target, catalog: &mut Catalog<'_>) -> Option<Table> {
    match target {
        Target::Sqlite => find_in_sqlite(name, catalog),
        Target::Postgres if name.is_temporary() => {
            let table = find_in_postgres(&Name { schema: None, name: name.dotted() }, catalog)?;
            Some(Table { name: name.clone(), ..table })
        }
        Target::Postgres => find_in_postgres(name, catalog),
    }
}

fn rows<const N: usize>(rows: Vec<Vec<String>>) -> Vec<[String; N]> {
    rows.into_iter().filter_map(|row| row.try_into().ok()).collect()
}

fn find_in_sqlite(name: &Name, catalog: &mut Catalog<'_>) -> Option<Table> {
    let tables = rows::<3>(match name.is_temporary() {
        true => catalog(SQLITE_TEMPORARY_TABLE, &[&name.dotted()]),
        false => catalog(SQLITE_TABLES, &[&name.name]),
    });
    let called = |wanted: &str| tables.iter().find(|[name, ..]| name.eq_ignore_ascii_case(wanted));
    let only = tables.first().filter(|_| tables.len() == 1 && name.schema.is_none());
    let [found, kind, sql] = called(&name.dotted()).or(called(&name.name)).or(only)?;
    let is_own = sql.contains(OWN_TABLE);
    let view_types = sql.split_once(VIEW_TYPES).and_then(|(_, rest)| rest.split_once("*/"));
    let mut view_types = view_types.into_iter().flat_map(|(types, _)| types.split(';'));
    let columns =
        Some(rows::<4>(catalog(SQLITE_COLUMNS, &[found]))).filter(|all| !all.is_empty())?;
    let is_oracle = sql.contains(ORACLE_TABLE)
        || !is_own && columns.iter().any(|[_, declared, ..]| is_oracle_type(declared));
    let columns = columns.into_iter().map(|[name, declared, not_null, default]| {
        let own_type = view_types.next().or(is_own.then_some(&declared));
        let ty = own_type.map(|name| Type::parse(name).unwrap_or_default());
        let is_foreign = ty.is_none();
        let ty = ty.unwrap_or_else(|| foreign_type(&declared.to_ascii_uppercase()));
        Column {
            name: name.to_ascii_lowercase(),
            ty,
            is_not_null: not_null == "1",
            default: Some(default).filter(|default| !default.is_empty()),
            needs_conversion: is_foreign && (ty.is_wide() || ty.has_date_and_time()),
            counts_blanks: is_foreign,
            drops_blanks: is_foreign,
        }
    });
    let name = match found.to_ascii_lowercase().rsplit_once('.') {
        Some((schema, name)) => Name { schema: Some(schema.into()), name: name.into() },
        None => Name { schema: None, name: found.to_ascii_lowercase() },
    };
    Some(Table { name, columns: columns.collect(), is_view: kind == "view", is_oracle })
}

fn is_oracle_type(declared: &str) -> bool {
    let name = declared.split('(').next().unwrap_or_default().trim();
    ["NUMBER", "VARCHAR2"].iter().any(|oracles| oracles.eq_ignore_ascii_case(name))
}

/// The type of a column that another tool made, where SQLite's rules say more than the name.
fn foreign_type(declared: &str) -> Type {
    let has_size = declared.contains('(');
    match Type::parse(declared) {
        Some(Type::Integer) => Type::BigInt,
        Some(Type::Char(_)) if !has_size => Type::TEXT,
        Some(Type::Decimal { .. }) if !has_size => Type::Unknown,
        Some(ty @ (Type::Number | Type::Decimal { scale: 0, .. })) if ty.is_wide() => Type::Unknown,
        Some(ty) => ty,
        None if declared.contains("INT") => Type::BigInt,
        None if declared.contains("CHAR") || declared.contains("TEXT") => Type::TEXT,
        None => Type::Unknown,
    }
}

fn find_in_postgres(name: &Name, catalog: &mut Catalog<'_>) -> Option<Table> {
    let wanted = name.schema.as_deref().unwrap_or_default();
    let all = rows::<9>(catalog(POSTGRES_COLUMNS, &[&name.name, wanted]));
    let only =
        all.first().filter(|first| wanted.is_empty() && all.iter().all(|r| r[0] == first[0]));
    let exact = all.iter().find(|[schema, ..]| schema == wanted);
    let visible = all.iter().find(|[_, _, is_visible, ..]| is_visible == "true");
    let [schema, kind, _, is_oracle, ..] = exact.or(visible).or(only)?;
    let is_oracle = is_oracle == "true";
    let columns = all.iter().filter(|row| row[0] == *schema);
    let columns = columns.map(|[.., name, declared, not_null, default, is_key]| {
        let ty = match declared.trim_end_matches(" without time zone") {
            "numeric" => Type::Number,
            "bpchar" => Type::TEXT,
            "timestamp(0)" if is_oracle => Type::OracleDate,
            "timestamp with time zone" => Type::TIMESTAMP,
            array if array.ends_with(']') => Type::Unknown,
            other => Type::parse(other).unwrap_or_default(),
        };
        Column {
            name: name.clone(),
            ty,
            is_not_null: not_null == "true",
            default: Some(default.clone()).filter(|default| !default.is_empty()),
            needs_conversion: false,
            counts_blanks: matches!(ty, Type::Varchar(_)),
            drops_blanks: is_key == "true",
        }
    });
    let name = Name { schema: Some(schema.clone()), name: name.name.clone() };
    Some(Table { name, columns: columns.collect(), is_view: kind == "v" || kind == "m", is_oracle })
}
