//! Writes tests: constraints as comparisons, and negations without `not`.

use dashu_int::IBig;

use super::{Formula, Writer};
use crate::dataflow::symbolic::{Atom, Constraint, Function, Polynomial, Relation};
use crate::ir::{BinaryOp, Body, ExprKind, NodeId, UnaryOp};
use crate::rewrite::Value;

impl Writer<'_, '_> {
    /// Of equally cheap comparisons, one that is as strict as the model's.
    pub(in crate::passes) fn comparison(&self, constraint: &Constraint) -> Option<Formula> {
        if let Some(truth) = constraint.truth() {
            return Some(Formula::free(Value::Truth(truth)));
        }
        let Constraint { polynomial, relation } =
            without_quotient(constraint).unwrap_or_else(|| constraint.clone());
        let mut forms = match relation {
            Relation::Zero => vec![(BinaryOp::Equal, polynomial)],
            Relation::NotZero => vec![(BinaryOp::NotEqual, polynomial)],
            Relation::NotNegative => vec![
                (BinaryOp::Greater, polynomial.shifted(1)),
                (BinaryOp::GreaterEqual, polynomial),
            ],
        };
        let is_strict = |node: NodeId| {
            matches!(
                self.survey.body.expr_at(node).kind,
                ExprKind::Binary(BinaryOp::Less | BinaryOp::Greater, ..)
            )
        };
        if !{ self.model }.any(is_strict) {
            forms.reverse();
        }
        let sides = forms.iter().flat_map(|(op, polynomial)| {
            let terms = polynomial.variable_terms().iter();
            let positive: Polynomial =
                terms.filter(|it| it.coefficient > IBig::ZERO).cloned().collect();
            let lefts = [
                positive.shifted(polynomial.constant_part()),
                positive,
                polynomial.variable_part(),
            ];
            lefts
                .into_iter()
                .filter_map(move |left| self.sides(&left, *op, &left.minus(polynomial)))
        });
        sides.min_by_key(|formula| formula.cost)
    }

    fn sides(&self, left: &Polynomial, op: BinaryOp, right: &Polynomial) -> Option<Formula> {
        let position = |side: &Polynomial| {
            let first = side.variable_terms().iter().map(|term| self.position(&term.atoms)).min();
            (first.is_none(), first)
        };
        let (first, second) = (self.cheapest(left)?, self.cheapest(right)?);
        Some(match position(left) <= position(right) {
            true => first.combine(op, second),
            false => second.combine(mirrored(op), first),
        })
    }
}

/// `x / 2 > 3` is `x > 7`.
fn without_quotient(constraint: &Constraint) -> Option<Constraint> {
    let [term] = constraint.polynomial.variable_terms() else { return None };
    let ([Atom::Applied(Function::Quotient, operands)], Relation::NotNegative) =
        (&term.atoms[..], constraint.relation)
    else {
        return None;
    };
    if term.coefficient < IBig::ZERO {
        return Some(without_quotient(&constraint.negated())?.negated());
    }
    let divisor = operands[1].as_constant().filter(|it| *it > IBig::ZERO)?;
    let least = -constraint.polynomial.constant_part();
    let bound = if least > IBig::ZERO { least * divisor } else { (least - 1) * divisor + 1 };
    Some(Constraint::not_negative(operands[0].shifted(-bound)))
}

/// The comparison that gives the same with its operands swapped.
pub(in crate::passes) fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessEqual => BinaryOp::GreaterEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        _ => op,
    }
}

/// What a comparison or a connective becomes when a `not` passes through it.
pub(in crate::passes) fn opposite(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::GreaterEqual,
        BinaryOp::LessEqual => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::LessEqual,
        BinaryOp::GreaterEqual => BinaryOp::Less,
        BinaryOp::Equal => BinaryOp::NotEqual,
        BinaryOp::NotEqual => BinaryOp::Equal,
        BinaryOp::And => BinaryOp::Or,
        _ => BinaryOp::And,
    }
}

/// The opposite of a test, which evaluates the same operands in the same order.
pub(in crate::passes) fn negated(body: &Body, test: NodeId) -> Value {
    match body.expr_at(test).kind {
        ExprKind::Bool(truth) => Value::Truth(!truth),
        ExprKind::Unary(UnaryOp::Not, _) => Value::Written(test - 1),
        ExprKind::Binary(op, ..) => {
            let operand = |it: NodeId| {
                if op.is_connective() { negated(body, it) } else { Value::Written(it) }
            };
            let [left, right] = body.operand_nodes(test).map(operand);
            Value::binary(opposite(op), left, right)
        }
        _ => Value::unary(UnaryOp::Not, Value::Written(test)),
    }
}
