//! Predicates. Text compares as if padded with blanks, and wide decimals compare as numbers.

use sqlparser::ast::{BinaryOperator, Expr, InTarget, Query};

use super::conversion::common_type;
use super::expression::without_parentheses;
use super::query::numbered;
use super::{Form, Result, Sql, Writer, list, refuse};
use crate::Type;

/// How many trailing blanks a key of unlimited length is taken to have at most.
const MOST_BLANKS: u32 = 4_000;

fn not(is_negated: bool) -> &'static str {
    if is_negated { "NOT " } else { "" }
}

fn row(expr: &Expr) -> &[Expr] {
    match without_parentheses(expr) {
        Expr::Tuple(items) => items,
        single => std::slice::from_ref(single),
    }
}

impl Writer<'_, '_> {
    pub(super) fn predicate(&mut self, expr: &Expr) -> Result<String> {
        Ok(match expr {
            Expr::IsNull(value) => format!("{} IS NULL", self.expr(value)?),
            Expr::IsNotNull(value) => format!("{} IS NOT NULL", self.expr(value)?),
            Expr::IsDistinctFrom(a, b) | Expr::IsNotDistinctFrom(a, b) => {
                let op =
                    format!("IS {}DISTINCT FROM", not(matches!(expr, Expr::IsNotDistinctFrom(..))));
                let (a, b) = (self.expr(a)?, self.expr(b)?);
                self.compare(a, &op, b)?
            }
            Expr::Between { expr, negated, low, high } => {
                let (value, low, high) = (self.expr(expr)?, self.expr(low)?, self.expr(high)?);
                let above = self.compare(value.clone(), ">=", low)?;
                format!("{}({above} AND {})", not(*negated), self.compare(value, "<=", high)?)
            }
            Expr::In { expr, target: InTarget::List(items), negated, .. } => {
                format!("{}{}", not(*negated), self.in_list(expr, items)?)
            }
            Expr::In { expr, target: InTarget::Subquery(query), negated, .. } => {
                format!("{}{}", not(*negated), self.against_query(expr, "IN", query)?)
            }
            Expr::AnyOp { left, compare_op, right, .. } => {
                self.quantified(left, compare_op, right, false)?
            }
            Expr::AllOp { left, compare_op, right } => {
                self.quantified(left, compare_op, right, true)?
            }
            Expr::Like { negated, any: false, expr, pattern, escape_char } => {
                let mut texts = Vec::new();
                for value in
                    self.exprs([&**expr, pattern].into_iter().chain(escape_char.as_deref()))?
                {
                    texts.push(self.text(value)?);
                }
                // PostgreSQL has an escape character unless it is told otherwise.
                let no_escape = self.target.pick("", " ESCAPE ''").into();
                let escape = texts.get(2).map_or(no_escape, |escape| format!(" ESCAPE {escape}"));
                format!("{} {}LIKE {}{escape}", texts[0], not(*negated), texts[1])
            }
            Expr::Exists { subquery, negated } => {
                format!("{}EXISTS ({})", not(*negated), self.query(subquery)?)
            }
            _ => return refuse("this kind of expression"),
        })
    }

    /// The type in which values are compared, or unknown if they compare as they are.
    fn compared_type<'s>(&self, values: impl Iterator<Item = &'s Sql> + Clone) -> Type {
        let is_native = |value: &Sql| value.ty.is_numeric() && !value.ty.is_wide();
        let is_hex = |value: &Sql| matches!(value.ty, Type::Bytes(_)) && value.literal().is_some();
        match common_type(values.clone()) {
            _ if self.is_sqlite() && values.clone().all(is_native) => Type::Unknown,
            Type::Bytes(_) if values.clone().all(|v| v.ty.is_text() || is_hex(v)) => Type::TEXT,
            ty => ty,
        }
    }

    /// An operand of a comparison in that type.
    fn comparable(&mut self, value: Sql, ty: Type) -> Result<Sql> {
        let are_numbers = ty.is_numeric() && value.ty.is_numeric() && !self.is_sqlite();
        let value = match are_numbers || ty.is_text() && value.ty.is_text() {
            true => value,
            false => self.convert(value, ty)?,
        };
        Ok(match ty.is_text() && !self.is_sqlite() {
            true => Sql::new(format!("{value}::bpchar"), ty),
            false => value,
        })
    }

    /// What to write after an operand so that values of the type are ordered or matched rightly.
    pub(super) fn collation(&self, ty: Type, is_ordered: bool) -> &'static str {
        match ty {
            _ if !self.is_sqlite() => "",
            _ if ty.is_text() => " COLLATE RTRIM",
            // Equal numbers have equal text, so a search for one can use an index.
            _ if ty.is_wide() && is_ordered => " COLLATE cobol_decimal",
            _ => "",
        }
    }

    /// Text that equals the same text with more trailing blanks.
    pub(super) fn ignoring_blanks(&self, text: &Sql) -> String {
        format!("{text}{}", self.target.pick(" COLLATE RTRIM", "::bpchar"))
    }

    fn operands(&mut self, values: Vec<Sql>, is_ordered: bool) -> Result<Vec<String>> {
        let is_number = |value: &Sql| value.ty.is_numeric();
        let values = match values.iter().any(is_number) {
            true => values.into_iter().map(|value| self.numeric(value)).collect::<Result<_>>()?,
            false => values,
        };
        let ty = self.compared_type(values.iter());
        let has_text = ty == Type::Unknown && values.iter().any(|value| value.ty.is_text());
        let mut collation = self.collation(if has_text { Type::TEXT } else { ty }, is_ordered);
        let mut operands = Vec::new();
        for value in values {
            operands.push(format!(
                "{}{}",
                self.comparable(value, ty)?,
                std::mem::take(&mut collation)
            ));
        }
        Ok(operands)
    }

    pub(super) fn compare_without_index(
        &mut self,
        left: Sql,
        op: &str,
        right: Sql,
    ) -> Result<String> {
        let operands = self.operands(vec![left, right], matches!(op, "<" | "<=" | ">" | ">="))?;
        Ok(operands.join(&format!(" {op} ")))
    }

    pub(super) fn compare(&mut self, left: Sql, op: &str, right: Sql) -> Result<String> {
        let ranges = [self.key_range(&left, &right), self.key_range(&right, &left)];
        let ranges: String = ranges.into_iter().flatten().filter(|_| op == "=").collect();
        let comparison = self.compare_without_index(left, op, right)?;
        Ok(if ranges.is_empty() { comparison } else { format!("({comparison}{ranges})") })
    }

    /// An index that counts trailing blanks cannot find equal text, but it can find the range
    /// from the text with no blanks to the text with many.
    fn key_range(&self, column: &Sql, key: &Sql) -> Option<String> {
        let Form::Column { counts_blanks: true, .. } = column.form else { return None };
        let (Type::Char(length) | Type::Varchar(length)) = column.ty else { return None };
        let blanks = if length == 0 { MOST_BLANKS } else { length.min(MOST_BLANKS) };
        let last = self.target.pick("'!'".into(), format!("repeat(' ', {blanks})"));
        (key.ty.is_text() && key.form != Form::Computed && !self.is_definition)
            .then(|| format!(" AND {column} BETWEEN rtrim({key}) AND rtrim({key}) || {last}"))
    }

    /// `(a, b) op (c, d)`, or the same with a subquery on the right.
    pub(super) fn compare_rows(
        &mut self,
        left: &Expr,
        op: &BinaryOperator,
        right: &Expr,
    ) -> Result<String> {
        use BinaryOperator::*;
        if !matches!(op, Eq | NotEq | Lt | LtEq | Gt | GtEq) {
            return refuse("arithmetic on a row");
        } else if let Expr::Subquery(query) = right {
            return self.against_query(left, &op.to_string(), query);
        } else if row(left).len() != row(right).len() {
            return refuse("a comparison of rows of different lengths");
        }
        let mut pairs = Vec::new();
        for (left, right) in row(left).iter().zip(row(right)) {
            let values = self.exprs([left, right])?;
            pairs.push(self.operands(values, !matches!(op, Eq | NotEq))?);
        }
        let [left, right] = [0, 1].map(|side| list(pairs.iter().map(|pair| &pair[side])));
        Ok(format!("({left}) {op} ({right})"))
    }

    fn in_list(&mut self, left: &Expr, items: &[Expr]) -> Result<String> {
        if row(left).len() > 1 {
            let tests = items.iter().map(|item| self.compare_rows(left, &BinaryOperator::Eq, item));
            return Ok(format!("({})", tests.collect::<Result<Vec<_>>>()?.join(" OR ")));
        }
        let values = self.exprs([left].into_iter().chain(items))?;
        let operands = self.operands(values, false)?;
        Ok(format!("({} IN ({}))", operands[0], list(&operands[1..])))
    }

    /// The row and the query, with each pair of columns in one type.
    fn matched(
        &mut self,
        left: &Expr,
        query: &Query,
        is_ordered: bool,
    ) -> Result<(String, String, Type)> {
        let values = self.exprs(row(left))?;
        let rows = self.query(query)?;
        let Some(columns) = rows.numbered_columns().filter(|all| all.len() == values.len()) else {
            return Ok((list(values), rows.to_string(), Type::Unknown));
        };
        let (mut lefts, mut rights, mut ty) = (Vec::new(), Vec::new(), Type::Unknown);
        for (index, (value, column)) in values.into_iter().zip(columns).enumerate() {
            ty = self.compared_type([&value, &column].into_iter());
            lefts.push(format!(
                "{}{}",
                self.comparable(value, ty)?,
                self.collation(ty, is_ordered)
            ));
            rights.push(format!("{} AS {}", self.comparable(column, ty)?, numbered(index)));
        }
        Ok((list(lefts), rows.selecting(&list(rights)), ty))
    }

    fn against_query(&mut self, left: &Expr, op: &str, query: &Query) -> Result<String> {
        let (left, query, _) = self.matched(left, query, op.contains(['<', '>']))?;
        Ok(format!("(({left}) {op} ({query}))"))
    }

    fn quantified(
        &mut self,
        left: &Expr,
        op: &BinaryOperator,
        right: &Expr,
        is_all: bool,
    ) -> Result<String> {
        use BinaryOperator::*;
        let Expr::Subquery(query) = right else { return refuse("ANY or ALL with a list") };
        // `a op ANY` is `NOT a opposite ALL`.
        let for_all = match (op, is_all) {
            (Eq, false) | (NotEq, true) => {
                return Ok(format!("{}{}", not(is_all), self.against_query(left, "IN", query)?));
            }
            (Eq, true) | (NotEq, false) => "=",
            (Gt, true) | (LtEq, false) => ">",
            (GtEq, true) | (Lt, false) => ">=",
            (Lt, true) | (GtEq, false) => "<",
            (LtEq, true) | (Gt, false) => "<=",
            _ => return refuse(format!("`{op}` before ANY or ALL")),
        };
        let (left, query, ty) = self.matched(left, query, true)?;
        if !self.is_sqlite() {
            return Ok(format!("{}(({left}) {for_all} ALL ({query}))", not(!is_all)));
        }
        let (column, collation) = (numbered(0), self.collation(ty, true));
        let from = format!("FROM ({query})");
        let [least, most] = ["min", "max"]
            .map(|end| format!("{left} {for_all} (SELECT {end}({column}{collation}) {from})"));
        let holds = match for_all {
            "=" => format!("{least} AND {most}"),
            ">" | ">=" => most,
            _ => least,
        };
        let unless_null = format!("(SELECT NULLIF(count(*) = count({column}), 0) {from})");
        Ok(format!("{}(NOT EXISTS ({query}) OR {holds} AND {unless_null})", not(!is_all)))
    }
}
