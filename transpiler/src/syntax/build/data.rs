//! Data description entries.

use super::expression::{arithmetic_operator, side};
use super::{
    expression, integer, integer_after, name, names, qualified, report, sort_keys, value_range,
};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::{
    DataEntry, Expr, ExprKind, Like, Occurs, Picture, Renames, SignClause, SqlType, Usage,
    ValueRange,
};
use crate::syntax::grammar::{Node, Result, Rule};

const CONSTANT_LEVEL: u8 = 78;
const CONDITION_LEVEL: u8 = 88;

pub fn data_entry(node: &Node) -> Result<DataEntry> {
    node.check_clauses(&[Rule::attribute, Rule::sum_clause])?;
    let mut entry = DataEntry {
        level: level(node)?,
        name: node.child(Rule::word).map(name),
        spelling: node.child(Rule::word).and_then(|word| word.tokens.first()?.spelling.clone()),
        span: node.span(),
        ..DataEntry::default()
    };
    for clause in &node.children {
        match clause.rule {
            Rule::picture => {
                let string = clause.require(clause.tokens.last())?;
                entry.picture = Some(Picture { text: string.text.clone(), span: string.span });
            }
            Rule::value => entry.values = values(clause, entry.level)?,
            Rule::constant => {
                entry.level = CONSTANT_LEVEL;
                entry.is_global |= clause.child(Rule::global).is_some();
                entry.values = vec![ValueRange {
                    from: constant(clause.require(clause.children.last())?)?,
                    thru: None,
                }];
            }
            Rule::usage => entry.usage = Some(usage(clause)?),
            Rule::occurs => entry.occurs = Some(occurs(clause)?),
            Rule::redefines => entry.redefines = Some(name(clause.nth(0)?)),
            Rule::renames => {
                entry.renames = Some(Renames {
                    from: qualified(clause.nth(0)?),
                    thru: clause.after("THRU").map(qualified),
                });
            }
            Rule::sign_clause => entry.sign = Some(sign_clause(clause)?),
            Rule::false_value => entry.false_value = Some(expression(clause.nth(0)?)?),
            Rule::justified => entry.justified = true,
            Rule::synchronized => entry.synchronized = true,
            Rule::blank_when_zero => entry.blank_when_zero = true,
            Rule::external => {
                entry.is_external = true;
                entry.external_name = clause.children.first().map(external_name).transpose()?;
            }
            Rule::global => entry.is_global = true,
            Rule::printing_position => entry.printing_position = Some(clause.span()),
            Rule::typedef => entry.is_typedef = true,
            Rule::like_type => entry.like = Some(Like::Type(name(clause.nth(0)?))),
            Rule::same_as => entry.like = Some(Like::Item(qualified(clause.nth(0)?))),
            Rule::group_usage => {
                entry.usage = Some(if clause.says("BIT") { Usage::Bit } else { Usage::National });
                entry.has_group_usage = true;
            }
            Rule::sql_varying => entry.sql_type = Some(SqlType::Varying),
            Rule::sql_type => entry.sql_type = Some(sql_type(clause)?),
            Rule::based => entry.is_based = true,
            Rule::any_length => entry.is_any_length = true,
            _ => {}
        }
    }
    if node.rule == Rule::report_entry {
        entry.report = Some(Box::new(report::clauses(node)?));
    }
    Ok(entry)
}

fn sql_type(node: &Node) -> Result<SqlType> {
    let name = node.all(Rule::sql_word).map(Node::first_word).collect::<Vec<_>>().join(" ");
    let of_size = match name.as_str() {
        "BINARY" => SqlType::Binary,
        "VARBINARY" | "BINARY VARYING" => SqlType::Varbinary,
        "BLOB" | "BINARY LARGE OBJECT" => SqlType::Blob,
        "CLOB" | "CHARACTER LARGE OBJECT" | "CHAR LARGE OBJECT" => SqlType::Clob,
        "DBCLOB" => SqlType::Dbclob,
        _ => {
            let message = format!("SQL TYPE {name} is not supported");
            return Err(Box::new(Diagnostic::error(Code::Unsupported, node.span(), message)));
        }
    };
    let words = node.child(Rule::sql_size).into_iter().flat_map(|size| size.tokens);
    let size: String = words.map(|word| word.text.as_str()).collect();
    let units = [("K", 1 << 10), ("M", 1 << 20), ("G", 1 << 30), ("", 1)];
    let bytes = |(unit, factor)| size.strip_suffix(unit)?.parse::<u32>().ok()?.checked_mul(factor);
    let size = units.into_iter().find_map(bytes).filter(|&size| size > 0);
    size.map(of_size)
        .ok_or_else(|| bad_entry(node, &format!("{name} needs a length, such as (2K)")))
}

fn constant(node: &Node) -> Result<Expr> {
    if node.rule != Rule::byte_length {
        return expression(node);
    }
    Ok(Expr { kind: ExprKind::LengthOf(Box::new(expression(node.nth(0)?)?)), span: node.span() })
}

fn bad_entry(node: &Node, message: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(Code::BadEntry, node.span(), message))
}

fn level(entry: &Node) -> Result<u8> {
    let node = entry.nth(0)?;
    match integer(node)? {
        level @ (1..=49 | 66 | 77 | 78 | 88) => Ok(level as u8),
        level => {
            let name = entry.child(Rule::word).map_or("FILLER", Node::first_word);
            let levels = "01 to 49, 66, 77, 78 or 88";
            Err(bad_entry(
                node,
                &format!("`{name}` has level {level}, but a level number is {levels}"),
            ))
        }
    }
}

fn values(node: &Node, level: u8) -> Result<Vec<ValueRange>> {
    if let Some(formula) = node.child(Rule::formula) {
        // GnuCOBOL lets OR stand between the values of a condition.
        if level == CONDITION_LEVEL
            && formula.children[1..].iter().step_by(2).all(|it| it.rule == Rule::or)
        {
            let value = |factor| Ok(ValueRange { from: constant_formula(factor)?, thru: None });
            return formula.children.iter().step_by(2).map(value).collect();
        }
        if level != CONSTANT_LEVEL {
            return Err(bad_entry(formula, "only a level 78 VALUE can be arithmetic"));
        }
        return Ok(vec![ValueRange { from: constant_formula(formula)?, thru: None }]);
    }
    if level != CONDITION_LEVEL {
        if let Some(second) = node.children.get(1) {
            let error = bad_entry(second, "only level 88 takes several values");
            return Err(Box::new(error.with_hint("a period may be missing before it")));
        } else if node.nth(0)?.says("THRU") {
            return Err(bad_entry(node, "only level 88 takes THRU"));
        }
    }
    node.children.iter().map(value_range).collect()
}

/// The operators of a level 78 apply from left to right, with no precedence.
fn constant_formula(node: &Node) -> Result<Expr> {
    let expr = |kind| Expr { kind, span: node.span() };
    match node.rule {
        Rule::offset => Ok(expr(ExprKind::OffsetOf(node.children.first().map(qualified)))),
        Rule::factor => {
            let operand = constant_formula(node.require(node.children.last())?)?;
            let is_negated = node.child(Rule::sign).is_some_and(|sign| sign.says("-"));
            Ok(if is_negated { expr(ExprKind::Negate(Box::new(operand))) } else { operand })
        }
        Rule::formula => {
            let first = constant_formula(node.nth(0)?)?;
            node.children[1..].chunks_exact(2).try_fold(first, |left, pair| {
                let (left, right) = (Box::new(left), Box::new(constant_formula(&pair[1])?));
                Ok(expr(match pair[0].rule {
                    Rule::and => ExprKind::And(left, right),
                    Rule::or => ExprKind::Or(left, right),
                    _ => ExprKind::Arithmetic(left, arithmetic_operator(&pair[0]), right),
                }))
            })
        }
        _ => expression(node),
    }
}

fn usage(node: &Node) -> Result<Usage> {
    let mut words = node.tokens.iter().map(|token| token.text.as_str());
    let word = node.require(words.find(|word| !matches!(*word, "USAGE" | "IS")))?;
    let signed = !word.starts_with("UNSIGNED") && !node.says("UNSIGNED");
    Ok(match word {
        "DISPLAY" => Usage::Display,
        "BINARY" | "COMP" | "COMP-4" => Usage::Binary,
        "COMP-1" | "FLOAT-SHORT" | "FLOAT-BINARY-32" => Usage::Float,
        "COMP-2" | "FLOAT-LONG" | "FLOAT-BINARY-64" | "FLOAT-EXTENDED" => Usage::Double,
        "COMP-3" | "PACKED-DECIMAL" => Usage::Packed,
        "COMP-5" => Usage::Comp5,
        "COMP-6" => Usage::Comp6,
        "COMP-X" | "COMP-N" => Usage::CompX,
        "FLOAT-DECIMAL-16" => Usage::Decimal { bytes: 8 },
        "FLOAT-DECIMAL-34" => Usage::Decimal { bytes: 16 },
        "NATIONAL" => Usage::National,
        "BIT" => Usage::Bit,
        "INDEX" => Usage::Index,
        "POINTER" => Usage::Pointer,
        "PROGRAM-POINTER" | "FUNCTION-POINTER" => Usage::ProgramPointer,
        "BINARY-CHAR" => Usage::NativeInteger { bytes: 1, signed },
        "BINARY-SHORT" | "SIGNED-SHORT" | "UNSIGNED-SHORT" => {
            Usage::NativeInteger { bytes: 2, signed }
        }
        "BINARY-LONG" | "SIGNED-INT" | "UNSIGNED-INT" => Usage::NativeInteger { bytes: 4, signed },
        _ => Usage::NativeInteger { bytes: 8, signed },
    })
}

pub fn sign_clause(node: &Node) -> Result<SignClause> {
    Ok(SignClause { side: node.require(side(node))?, separate: node.says("SEPARATE") })
}

fn occurs(node: &Node) -> Result<Occurs> {
    let first = expression(node.nth(0)?)?;
    let (min, max) = match node.after("TO") {
        Some(max) => (Some(first), expression(max)?),
        None => (None, first),
    };
    Ok(Occurs {
        min,
        max,
        depending_on: node.after("DEPENDING").map(qualified),
        keys: sort_keys(node, None)?,
        indexes: node.all(Rule::indexed_by).flat_map(names).collect(),
        step: integer_after(node, "STEP")?,
    })
}

fn external_name(literal: &Node) -> Result<String> {
    Ok(String::from_utf8_lossy(super::text(literal)?.trim_ascii()).into_owned())
}
