//! Expressions: literals, markers, names, CASE and subqueries.

use sqlparser::ast::{
    BinaryOperator, CaseWhen, DataType, Expr, Ident, Query, UnaryOperator, Value, ValueWithSpan,
};

use super::query::numbered;
use super::{Form, Result, Sql, Writer, list, refuse};
use crate::{Parameter, Type};

impl Writer<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Result<Sql> {
        let mut sql = self.nested(|writer| writer.expr_by_kind(expr))?;
        // On SQLite, an expression takes on a collation from any of its parts, even a condition.
        let may_be_text =
            sql.form == Form::Computed && !sql.ty.is_numeric() && sql.ty != Type::Boolean;
        if may_be_text && self.is_sqlite() && sql.text.contains("COLLATE cobol_decimal") {
            sql.text = format!("({sql} COLLATE RTRIM)");
        }
        self.spend(&sql.text)?;
        Ok(sql)
    }

    pub(super) fn exprs<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Vec<Sql>> {
        all.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr_by_kind(&mut self, expr: &Expr) -> Result<Sql> {
        match expr {
            Expr::Identifier(name) => self.name(std::slice::from_ref(name)),
            Expr::CompoundIdentifier(parts) => self.name(parts),
            Expr::OuterJoin(column) => self.outer_join_column(column),
            Expr::Value(value) => self.value(value),
            Expr::Nested(inner) => self.expr(inner).map(|sql| match sql.ty {
                Type::Boolean => Sql::new(format!("({sql})"), Type::Boolean),
                _ => sql,
            }),
            Expr::UnaryOp { op, expr } => self.unary(op, expr),
            Expr::BinaryOp { .. } => self.chain(expr),
            Expr::Function(function) => self.function(function),
            Expr::Cast { expr, data_type: DataType::Custom(name, _), .. } => {
                let value = self.expr(expr)?;
                self.cast(value, Type::parse(&name.to_string()).unwrap_or_default())
            }
            Expr::Case { operand, conditions, else_result, .. } => {
                self.case(operand.as_deref(), conditions, else_result.as_deref())
            }
            Expr::Subquery(query) => self.scalar_subquery(query),
            Expr::Collate { .. } => refuse("a duration that is not added to a date or a time"),
            predicate => Ok(Sql::new(self.predicate(predicate)?, Type::Boolean)),
        }
    }

    /// A run of operators leans to the left, and may be too long to recurse into.
    fn chain(&mut self, mut expr: &Expr) -> Result<Sql> {
        let mut steps = Vec::new();
        while let Expr::BinaryOp { left, op, right } = expr
            && !matches!(**left, Expr::Tuple(_) | Expr::Collate { .. })
        {
            steps.push((op, &**right));
            expr = left;
        }
        let mut sql = match expr {
            Expr::BinaryOp { left, op, right } => match &**left {
                Expr::Tuple(_) => Sql::new(self.compare_rows(left, op, right)?, Type::Boolean),
                _ if *op == BinaryOperator::Plus => {
                    let moment = self.expr(right)?;
                    self.binary(moment, op, left)?
                }
                _ => return refuse("a duration before an operator other than `+`"),
            },
            operand => self.expr(operand)?,
        };
        for (op, right) in steps.into_iter().rev() {
            sql = self.binary(sql, op, right)?;
            self.spend(&sql.text)?;
        }
        Ok(sql)
    }

    fn binary(&mut self, left: Sql, op: &BinaryOperator, right: &Expr) -> Result<Sql> {
        use BinaryOperator::*;
        if let (Plus | Minus, Some((amount, unit, is_negative))) = (op, duration(right)) {
            let mut amount = self.expr(amount)?;
            if (*op == Minus) != is_negative {
                amount = self.negate(amount)?;
            }
            return self.shift(left, amount, &unit);
        }
        let right = self.expr(right)?;
        match op {
            And | Or => Ok(Sql::new(format!("{left} {op} {right}"), Type::Boolean)),
            Eq | NotEq | Lt | LtEq | Gt | GtEq => {
                Ok(Sql::new(self.compare(left, &op.to_string(), right)?, Type::Boolean))
            }
            Plus => self.arithmetic(left, '+', right),
            Minus => self.arithmetic(left, '-', right),
            Multiply => self.arithmetic(left, '*', right),
            Divide => self.arithmetic(left, '/', right),
            StringConcat => self.concatenate(left, right),
            _ => refuse(format!("the operator `{op}`")),
        }
    }

    fn unary(&mut self, op: &UnaryOperator, operand: &Expr) -> Result<Sql> {
        let operand = self.expr(operand)?;
        match op {
            UnaryOperator::Not => Ok(Sql::new(format!("NOT {operand}"), Type::Boolean)),
            UnaryOperator::Plus => Ok(operand),
            UnaryOperator::Minus => self.negate(operand),
            _ => refuse(format!("the operator `{op}`")),
        }
    }

    pub(super) fn concatenate(&mut self, left: Sql, right: Sql) -> Result<Sql> {
        if let (Type::Bytes(_), _) | (_, Type::Bytes(_)) = (left.ty, right.ty) {
            let ty = Type::Bytes(0);
            let (left, right) = (self.convert(left, ty)?, self.convert(right, ty)?);
            let on_sqlite = format!("CAST({left} || {right} AS BLOB)");
            return Ok(Sql::new(self.target.pick(on_sqlite, format!("({left} || {right})")), ty));
        }
        let (left, right) = (self.text(left)?, self.text(right)?);
        let text = match self.is_oracle {
            true => format!("NULLIF(COALESCE({left}, '') || COALESCE({right}, ''), '')"),
            false => format!("({left} || {right})"),
        };
        Ok(Sql::new(text, Type::TEXT))
    }

    fn value(&mut self, value: &ValueWithSpan) -> Result<Sql> {
        self.reach(value.span);
        match &value.value {
            Value::Null => Ok(Sql::null()),
            Value::Number(digits, _) => Ok(self.number(digits)),
            Value::SingleQuotedString(text) if text.is_empty() && self.is_oracle => Ok(Sql::null()),
            Value::SingleQuotedString(text) => Ok(self.string(text)),
            Value::HexStringLiteral(digits) if is_hex(digits) => Ok(Sql {
                text: self
                    .target
                    .pick(format!("x'{digits}'"), format!("decode('{digits}', 'hex')")),
                ty: Type::Bytes(0),
                form: Form::Literal(digits.clone()),
            }),
            Value::Placeholder(index) => self.marker(index.parse().unwrap_or_default()),
            other => refuse(format!("the literal {other}")),
        }
    }

    pub(super) fn string(&self, value: &str) -> Sql {
        let mut text = format!("'{}'", value.replace('\'', "''"));
        // An escape string means the same whatever `standard_conforming_strings` is.
        if !self.is_sqlite() && value.contains('\\') {
            text = format!("E{}", text.replace('\\', "\\\\"));
        }
        Sql { text, ty: Type::TEXT, form: Form::Literal(value.into()) }
    }

    pub(super) fn number(&self, digits: &str) -> Sql {
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let ty = match digits.parse::<i64>() {
            Ok(value) if i32::try_from(value).is_ok() => Type::Integer,
            Ok(_) => Type::BigInt,
            Err(_) if digits.contains(['E', 'e']) => Type::Float,
            Err(_) => {
                let precision = whole.trim_start_matches('-').len() + fraction.len();
                Type::decimal(precision as u32, fraction.len() as u32)
            }
        };
        let text = match ty {
            Type::Decimal { scale, .. } if ty.is_wide() && self.is_sqlite() => {
                super::conversion::wide_literal(digits, Some(scale.into()))
            }
            Type::Float if !self.is_sqlite() => format!("({digits})::float8"),
            Type::Decimal { scale: 0, .. } if self.is_sqlite() => format!("({whole})"),
            Type::Decimal { scale: 0, .. } => format!("({whole})::numeric"),
            _ if digits.starts_with('-') => format!("({digits})"),
            _ => digits.into(),
        };
        Sql { text, ty, form: Form::Literal(digits.into()) }
    }

    fn marker(&mut self, index: usize) -> Result<Sql> {
        if let Some(arguments) = &self.arguments {
            return Ok(arguments.get(index).cloned().unwrap_or_else(Sql::null));
        } else if self.is_definition {
            return refuse("a host variable in a definition");
        }
        let ty = self.request.markers.get(index).copied().unwrap_or_default();
        let name = self.parameter(Parameter::Marker(index));
        let text = match ty {
            Type::Unknown => name,
            Type::Decimal { .. } | Type::Number if self.is_sqlite() => {
                format!("cobol_convert({name}, '{ty}')")
            }
            _ if self.is_sqlite() => name,
            // As NUMERIC it could not use the index of an integer column.
            Type::Decimal { scale: 0, .. } if !ty.is_wide() => format!("{name}::int8"),
            Type::Decimal { .. } => format!("{name}::numeric"),
            Type::Char(_) | Type::Varchar(_) => format!("{name}::text"),
            _ => format!("{name}::{}", ty.declared(self.target)),
        };
        Ok(Sql { text, ty, form: Form::Parameter })
    }

    fn name(&mut self, parts: &[Ident]) -> Result<Sql> {
        let Some((last, qualifiers)) = parts.split_last() else { return refuse("an empty name") };
        self.reach(last.span);
        let word = last.quote_style.map_or(last.value.to_ascii_uppercase(), |_| String::new());
        if let Some(column) = self.column(qualifiers, last) {
            return Ok(column);
        }
        match (word.as_str(), qualifiers) {
            ("NEXTVAL" | "CURRVAL", [_, ..]) => self.sequence_value(qualifiers, word == "NEXTVAL"),
            ("ROWID", _) => refuse("ROWID"),
            ("ROWNUM", []) => self.row_number(),
            ("TRUE" | "FALSE", []) => Ok(Sql::new(word, Type::Boolean)),
            (
                "CURRENT_DATE" | "CURRENT_TIME" | "CURRENT_TIMESTAMP" | "LOCALTIMESTAMP"
                | "SYSDATE" | "SYSTIMESTAMP" | "USER" | "SESSION_USER" | "CURRENT_USER",
                [],
            ) => self.call(&word, Vec::new()),
            _ => Ok(self.unknown_column(qualifiers, last)),
        }
    }

    fn case(
        &mut self,
        operand: Option<&Expr>,
        branches: &[CaseWhen],
        otherwise: Option<&Expr>,
    ) -> Result<Sql> {
        let operand = operand.map(|operand| self.expr(operand)).transpose()?;
        let mut conditions = Vec::new();
        for branch in branches {
            let condition = self.expr(&branch.condition)?;
            conditions.push(match &operand {
                Some(operand) => self.compare_without_index(operand.clone(), "=", condition)?,
                None => condition.text,
            });
        }
        let results = self.exprs(branches.iter().map(|branch| &branch.result).chain(otherwise))?;
        self.choose(&conditions, results)
    }

    /// A CASE. One more result than there are conditions is its ELSE.
    pub(super) fn choose(&mut self, conditions: &[String], results: Vec<Sql>) -> Result<Sql> {
        let (results, ty) = self.unify(results)?;
        let mut text = String::from("CASE");
        for (index, result) in results.iter().enumerate() {
            text += &match conditions.get(index) {
                Some(condition) => format!(" WHEN {condition} THEN {result}"),
                None => format!(" ELSE {result}"),
            };
        }
        Ok(Sql::new(text + " END", ty))
    }

    fn scalar_subquery(&mut self, query: &Query) -> Result<Sql> {
        let rows = self.query(query)?;
        let ty = rows.types().and_then(|types| types.first().copied()).unwrap_or_default();
        // SQLite would take the first of several rows.
        Ok(match (self.is_sqlite(), rows.types()) {
            (true, Some(types)) => {
                let columns = (0..types.len()).map(|n| format!("cobol_only({})", numbered(n)));
                Sql::new(format!("(SELECT {} FROM ({}))", list(columns), rows.numbered()), ty)
            }
            _ => Sql::new(format!("({rows})"), ty),
        })
    }
}

pub(super) fn without_parentheses(mut expr: &Expr) -> &Expr {
    while let Expr::Nested(inner) = expr {
        expr = inner;
    }
    expr
}

fn is_hex(digits: &str) -> bool {
    digits.len().is_multiple_of(2) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// The amount and the unit of a labelled duration, and whether it has a minus sign.
fn duration(expr: &Expr) -> Option<(&Expr, String, bool)> {
    match without_parentheses(expr) {
        Expr::Collate { expr, collation } => Some((expr, collation.to_string(), false)),
        Expr::UnaryOp { op: op @ (UnaryOperator::Plus | UnaryOperator::Minus), expr } => {
            let (amount, unit, is_negative) = duration(expr)?;
            Some((amount, unit, is_negative != (*op == UnaryOperator::Minus)))
        }
        _ => None,
    }
}
