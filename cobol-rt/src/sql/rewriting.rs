//! Statements in the SQL of the database in use, and the values of their parameters.

use std::collections::HashMap;
use std::sync::Arc;

use cobol_sql::{Parameter, Request, Rewritten, Type};

use super::backend::Backend;
use super::datetime::Timestamp;
use super::error::{Condition, Error};
use super::input::Typed;
use super::value::{Row, Value};
use crate::RunUnit;

/// Dynamic SQL can make any number of texts.
const MOST_STATEMENTS: usize = 2000;

/// Each text is rewritten once for each list of types that its markers have.
#[derive(Default)]
pub(super) struct Cache {
    by_text: HashMap<String, Vec<ForTypes>>,
    /// How many were added since it was last cleared.
    count: usize,
}

type ForTypes = (Vec<Type>, Arc<Rewritten>);

impl Cache {
    pub fn get(
        &mut self,
        sql: &str,
        inputs: &[Typed],
        backend: &mut dyn Backend,
    ) -> Arc<Rewritten> {
        let types = || inputs.iter().map(|input| input.declared);
        let mut known = self.by_text.get(sql).into_iter().flatten();
        if let Some((_, statement)) = known.find(|(known, _)| types().eq(known.iter().copied())) {
            return Arc::clone(statement);
        }
        let markers: Vec<_> = types().collect();
        let request = Request { sql, target: backend.target(), markers: &markers };
        let catalog = &mut |query: &str, parameters: &[&str]| backend.catalog(query, parameters);
        let statement = Arc::new(cobol_sql::rewrite(&request, catalog));
        if statement.lacks_table {
            return statement;
        } else if self.count >= MOST_STATEMENTS {
            self.clear();
        }
        self.count += 1;
        self.by_text.entry(sql.to_owned()).or_default().push((markers, Arc::clone(&statement)));
        statement
    }

    pub fn forget(&mut self, sql: &str) {
        self.by_text.remove(sql);
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

/// For each marker, the bind that it takes: a name that occurs again shares one.
pub(super) fn binds_of<S: PartialEq>(markers: &[Option<S>]) -> Vec<usize> {
    let (mut binds, mut count) = (Vec::with_capacity(markers.len()), 0);
    for (at, marker) in markers.iter().enumerate() {
        let earlier =
            markers[..at].iter().position(|earlier| marker.is_some() && earlier == marker);
        binds.push(earlier.map_or(count, |earlier| binds[earlier]));
        count += usize::from(earlier.is_none());
    }
    binds
}

/// A value for each marker, given what [`binds_of`] says of them.
pub(super) fn spread(binds: &[usize], inputs: Vec<Typed>) -> Result<Vec<Typed>, Error> {
    expect_count(binds.iter().max().map_or(0, |last| last + 1), inputs.len())?;
    if binds.len() == inputs.len() {
        return Ok(inputs);
    }
    Ok(binds.iter().map(|&bind| inputs[bind].clone()).collect())
}

pub(super) fn expect_count(markers: usize, values: usize) -> Result<(), Error> {
    let message = || format!("the statement has {markers} markers and {values} host variables");
    if markers == values { Ok(()) } else { Err(Error::new(Condition::InputCount, message())) }
}

/// What to bind, given a value for each marker.
pub(super) fn parameters(
    statement: &Rewritten,
    inputs: &[Typed],
    rt: &RunUnit,
) -> Result<Vec<Value>, Error> {
    expect_count(statement.markers.len(), inputs.len())?;
    let value = |parameter: &Parameter| match parameter {
        Parameter::Marker(at) => inputs[*at].value.clone(),
        Parameter::Clock => Value::Text(Timestamp::from(rt.now()).iso()),
    };
    Ok(statement.parameters.iter().map(value).collect())
}

/// Takes the row id off a row of the result, and gives CHAR columns all their blanks.
pub(super) fn finish_row(row: &mut Row, query: &Rewritten) -> Option<Value> {
    let row_id = row.pop_if(|_| query.has_row_id);
    for (value, declared) in row.iter_mut().zip(&query.columns) {
        if let (Value::Text(text), &Type::Char(size)) = (value, declared) {
            let missing = (size as usize).saturating_sub(text.chars().count());
            text.extend(std::iter::repeat_n(' ', missing));
        }
    }
    row_id
}
