//! Aggregate and window functions.

use sqlparser::ast::{
    DuplicateTreatment, Expr, Function, FunctionArguments, WindowFrameBound, WindowType,
};

use super::{Result, Sql, Writer, list, refuse};
use crate::Type;

impl Writer<'_, '_> {
    /// Gives nothing if the call is of a scalar function.
    pub(super) fn aggregate(
        &mut self,
        name: &str,
        function: &Function,
        arguments: &[&Expr],
    ) -> Result<Option<Sql>> {
        let is_distinct = matches!(&function.args, FunctionArguments::List(list)
            if list.duplicate_treatment == Some(DuplicateTreatment::Distinct));
        let is_aggregate = matches!(
            (name, arguments.len()),
            ("COUNT" | "COUNT_BIG" | "SUM" | "AVG" | "MIN" | "MAX", 0 | 1) | ("LISTAGG", 1 | 2)
        );
        if !is_aggregate && function.over.is_none() {
            return match is_distinct || !function.within_group.is_empty() {
                true => refuse(format!("the aggregate {name}")),
                false => Ok(None),
            };
        }
        if let Some(scope) = self.scopes.last_mut() {
            scope.is_summary = true;
        }
        let mut values = self.exprs(arguments.iter().copied())?;
        let over = function.over.as_ref().map(|window| self.window(window)).transpose()?;
        let (distinct, over) =
            (if is_distinct { "DISTINCT " } else { "" }, over.unwrap_or_default());
        let call = |name: &str, argument: &str, ty| {
            Sql::new(format!("{name}({distinct}{argument}){over}"), ty)
        };
        let count = |argument: &str| call("count", argument, Type::Integer);
        Ok(Some(match (name, &mut values[..]) {
            ("COUNT" | "COUNT_BIG", []) => count("*"),
            ("COUNT" | "COUNT_BIG", [value]) if is_distinct && value.ty.is_text() => {
                count(&self.ignoring_blanks(value))
            }
            ("COUNT" | "COUNT_BIG", [value]) => count(&value.text),
            ("MIN" | "MAX", [value]) => {
                call(name, &format!("{value}{}", self.collation(value.ty, true)), value.ty)
            }
            ("SUM" | "AVG", [value]) => {
                let value = self.numeric(value.clone())?;
                let sum = self.sum(
                    &value,
                    call(self.target.pick("cobol_sum", "sum"), &value.text, Type::Number),
                )?;
                match name {
                    "SUM" => sum,
                    // The scale of an average comes from the precision of the values.
                    _ if matches!(value.ty, Type::Decimal { .. }) => {
                        self.arithmetic(Sql { ty: value.ty, ..sum }, '/', count(&value.text))?
                    }
                    _ => self.arithmetic(sum, '/', count(&value.text))?,
                }
            }
            ("LISTAGG", [value, separator @ ..]) => {
                let value = self.text(value.clone())?;
                let separator =
                    self.text(separator.first().cloned().unwrap_or_else(|| self.string("")))?;
                let order = self.order_by(&function.within_group, None)?;
                call("string_agg", &format!("{value}, {separator}{order}"), Type::TEXT)
            }
            ("ROW_NUMBER" | "RANK" | "DENSE_RANK", []) => call(name, "", Type::BigInt),
            ("NTILE", [groups]) => call(name, &groups.text, Type::BigInt),
            ("FIRST_VALUE" | "LAST_VALUE" | "LAG" | "LEAD", [value]) => {
                call(name, &value.text, value.ty)
            }
            ("LAG" | "LEAD", [value, offset, default @ ..]) if default.len() <= 1 => {
                let default = default.first().cloned().unwrap_or_else(Sql::null);
                let (both, ty) = self.unify(vec![value.clone(), default])?;
                let offset = self.cast(offset.clone(), Type::Integer)?;
                call(name, &list([&both[0], &offset, &both[1]]), ty)
            }
            _ => return refuse(format!("{name} with these arguments or with OVER")),
        }))
    }

    /// Gives the total of the values the type of their SUM.
    fn sum(&mut self, values: &Sql, total: Sql) -> Result<Sql> {
        let ty = match values.ty {
            Type::SmallInt | Type::Integer | Type::BigInt => Type::BigInt,
            Type::Decimal { scale, .. } => Type::decimal(31, scale.into()),
            Type::Unknown if self.is_sqlite() => Type::Number,
            other => other,
        };
        match ty {
            Type::BigInt => self.fit_number(total, ty),
            _ if self.is_sqlite() => self.convert(total, ty),
            Type::Number => Ok(Sql::new(format!("trim_scale({total})"), ty)),
            _ => Ok(Sql { ty, ..total }),
        }
    }

    fn window(&mut self, window: &WindowType) -> Result<String> {
        let spec = match window {
            WindowType::WindowSpec(spec) if spec.window_name.is_none() => spec,
            _ => return refuse("a named window"),
        };
        let mut text = String::new();
        if !spec.partition_by.is_empty() {
            text = format!("PARTITION BY {}", list(self.exprs(&spec.partition_by)?));
        }
        text += &self.order_by(&spec.order_by, None)?;
        if let Some(frame) = &spec.window_frame {
            let start = self.bound(&frame.start_bound)?;
            let end =
                self.bound(frame.end_bound.as_ref().unwrap_or(&WindowFrameBound::CurrentRow))?;
            text += &format!(" {} BETWEEN {start} AND {end}", frame.units);
        }
        Ok(format!(" OVER ({text})"))
    }

    fn bound(&mut self, bound: &WindowFrameBound) -> Result<String> {
        Ok(match bound {
            WindowFrameBound::Preceding(Some(rows)) => format!("{} PRECEDING", self.expr(rows)?),
            WindowFrameBound::Following(Some(rows)) => format!("{} FOLLOWING", self.expr(rows)?),
            unbounded_or_current => unbounded_or_current.to_string(),
        })
    }
}
