//! A statement and its input host variables.

use std::panic::Location;

use super::charset::Charset;
use super::encoding::Encoding;
use super::input::{Input, Parameter};
use super::outcome::Outcome;
use crate::{Integer, RunUnit};

/// Starts a statement in Db2's or Oracle's SQL, whose host variables are markers such as `:id`.
///
/// The text is a constant so that no value can be pasted into it. Text that is made at run time
/// is bound to `PREPARE name FROM :text` or `EXECUTE IMMEDIATE :text`.
pub fn sql(text: &'static str) -> Statement {
    Statement { text, parameters: Vec::new(), encoding: None }
}

/// A statement that has not run yet. It holds copies of its inputs, and borrows nothing.
#[must_use = "the statement does nothing until `execute`"]
pub struct Statement {
    text: &'static str,
    parameters: Vec<Parameter>,
    encoding: Option<Encoding>,
}

impl Statement {
    /// Gives the next marker its value. A name that occurs again is not bound again.
    pub fn bind(mut self, value: impl Input) -> Self {
        self.parameters.push(value.copied(None));
        self
    }

    /// Gives the next marker the first `length` characters of `text`.
    pub fn bind_varying(mut self, text: impl Input, length: &impl Integer) -> Self {
        self.parameters.push(text.copied(Some(length.to_i64())));
        self
    }

    /// Makes the value that was just bound null, if `indicator` is negative.
    pub fn indicator(mut self, indicator: &impl Integer) -> Self {
        if let Some(last) = self.parameters.last_mut().filter(|_| indicator.to_i64() < 0) {
            last.make_null();
        }
        self
    }

    /// Says that the text of all its host variables is not UTF-8. A code page goes before this.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Runs the statement, after connecting if need be. A failure is in the outcome.
    #[track_caller]
    pub fn execute(self, rt: &mut RunUnit) -> Outcome {
        let (charset, location) = (Charset::new(rt, self.encoding), Location::caller());
        let inputs = self.parameters.into_iter().map(|parameter| parameter.typed(&charset));
        let mut session = rt.sql.take().unwrap_or_default();
        session.charset.set(&charset);
        let inputs = inputs.collect::<Result<_, _>>();
        let result = inputs.and_then(|inputs| session.run(self.text, inputs, location, rt));
        rt.sql = Some(session);
        Outcome::new(result, charset)
    }
}
