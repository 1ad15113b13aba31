//! An exact sum, and the one value of a scalar subquery.

use rusqlite::functions::{Aggregate, Context, FunctionFlags, WindowAggregate};
use rusqlite::types::{Value as Stored, ValueRef};
use rusqlite::{Connection, Result};

use crate::Number;
use crate::sql::error::{Condition, Error};
use crate::sql::sqlite::{Shared, values};

pub(super) fn register(connection: &Connection, shared: &Shared) -> Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_window_function("cobol_sum", 1, flags, Sum(shared.clone()))?;
    connection.create_aggregate_function("cobol_only", 1, flags, Only(shared.clone()))
}

struct Sum(Shared);

struct Total {
    sum: Number,
    count: i64,
}

impl Sum {
    /// A window that moves on takes values out again, with a sign of -1.
    fn add(&self, value: ValueRef<'_>, sign: i64, total: &mut Total) -> Result<()> {
        if value != ValueRef::Null {
            let number = values::number(value).map_err(|error| self.0.fail(error))?;
            total.sum = if sign > 0 { total.sum.plus(&number) } else { total.sum.minus(&number) };
            total.count += sign;
        }
        Ok(())
    }
}

impl Aggregate<Total, Option<String>> for Sum {
    fn init(&self, _: &mut Context<'_>) -> Result<Total> {
        Ok(Total { sum: Number::new(0, 0), count: 0 })
    }

    fn step(&self, context: &mut Context<'_>, total: &mut Total) -> Result<()> {
        self.add(context.get_raw(0), 1, total)
    }

    fn finalize(&self, _: &mut Context<'_>, mut total: Option<Total>) -> Result<Option<String>> {
        self.value(total.as_mut())
    }
}

impl WindowAggregate<Total, Option<String>> for Sum {
    fn value(&self, total: Option<&mut Total>) -> Result<Option<String>> {
        Ok(total.filter(|total| total.count > 0).map(|total| total.sum.trimmed().to_string()))
    }

    fn inverse(&self, context: &mut Context<'_>, total: &mut Total) -> Result<()> {
        self.add(context.get_raw(0), -1, total)
    }
}

struct Only(Shared);

impl Aggregate<Option<Stored>, Option<Stored>> for Only {
    fn init(&self, _: &mut Context<'_>) -> Result<Option<Stored>> {
        Ok(None)
    }

    fn step(&self, context: &mut Context<'_>, only: &mut Option<Stored>) -> Result<()> {
        match only.replace(values::owned(context.get_raw(0))) {
            Some(_) => Err(self
                .0
                .fail(Error::new(Condition::ManyRows, "a subquery has more than one row"))),
            None => Ok(()),
        }
    }

    fn finalize(
        &self,
        _: &mut Context<'_>,
        only: Option<Option<Stored>>,
    ) -> Result<Option<Stored>> {
        Ok(only.flatten())
    }
}
