//! Laws that save a `not`, an `and` or an `or`.

use super::{Law, Simplification};
use crate::dataflow::symbolic::{Claim, Constraint, Products, is_contradictory};
use crate::ir::{BinaryOp, Body, ExprKind, NodeId};
use crate::passes::formula::{cost, negated, opposite};
use crate::passes::survey::{Survey, is_pure};
use crate::rewrite::Value;

const COMPARISONS: [BinaryOp; 6] = [
    BinaryOp::Equal,
    BinaryOp::NotEqual,
    BinaryOp::Less,
    BinaryOp::LessEqual,
    BinaryOp::Greater,
    BinaryOp::GreaterEqual,
];

pub(super) fn simplify(survey: &Survey<'_>, node: NodeId) -> Option<Simplification> {
    let body = survey.body;
    let (value, law) = match body.expr_at(node).kind {
        ExprKind::Binary(..) if !is_pure(body, node) => return None,
        ExprKind::Binary(op, ..) => match merged(survey, node) {
            Some(value) => (value, Law::Order),
            None => (factored(body, node, op)?, Law::Distributivity),
        },
        _ if connective(body, node - 1).is_some() => (negated(body, node - 1), Law::DeMorgan),
        _ => (negated(body, node - 1), Law::Negation),
    };
    Some(Simplification { node, value, law, saving: 1 })
}

fn connective(body: &Body, node: NodeId) -> Option<BinaryOp> {
    match body.expr_at(node).kind {
        ExprKind::Binary(op, ..) if op.is_connective() => Some(op),
        _ => None,
    }
}

/// `(a and b) or (a and c)` is `a and (b or c)`.
fn factored(body: &Body, node: NodeId, op: BinaryOp) -> Option<Value> {
    let inner = opposite(op);
    let parts = |it: NodeId| (connective(body, it) == Some(inner)).then(|| body.operand_nodes(it));
    let [left, right] = body.operand_nodes(node).map(parts);
    let ([shared, first], [again, second]) = (left?, right?);
    let rest = Value::binary(op, Value::Written(first), Value::Written(second));
    (body.nodes[shared] == body.nodes[again])
        .then(|| Value::binary(inner, Value::Written(shared), rest))
}

/// One operand, or one comparison, that says what both operands do: `x < y or x = y` is `x <= y`.
fn merged(survey: &Survey<'_>, node: NodeId) -> Option<Value> {
    let (body, symbolic) = (survey.body, &survey.symbolic);
    let [left, right] = body.operand_nodes(node);
    let [holds, fails] = [true, false].map(|outcome| symbolic.claim(node, outcome));
    let is_same = |when_true: Claim, when_false: Claim| {
        let mut cases =
            holds.clone().and(when_false).0.into_iter().chain(fails.clone().and(when_true).0);
        cases.all(is_contradictory)
    };
    let shares_variable = || {
        let others = body.variables_of(body.nodes[right]);
        body.variables_of(body.nodes[left]).iter().any(|var| others.contains(var))
    };
    if !shares_variable() {
        return None;
    }
    // The right operand would be evaluated on more runs.
    let spent = if connective(body, left).is_some() { 0 } else { cost(body, body.subtree(left)) };
    let is_safe = !body.expr_at(right).can_fail() && cost(body, body.subtree(right)) <= spent;
    let operands = [left, right].into_iter().take(1 + usize::from(is_safe));
    if let Some(operand) =
        operands.clone().find(|&it| is_same(symbolic.claim(it, true), symbolic.claim(it, false)))
    {
        return Some(Value::Written(operand));
    }
    let is_comparison = |&it: &NodeId| matches!(body.expr_at(it).kind, ExprKind::Binary(inner, ..) if !inner.is_connective());
    operands.filter(is_comparison).find_map(|comparison| {
        let sides = body.operand_nodes(comparison);
        let [first, second] = sides.map(|it| symbolic.polynomial(it, Products::Expanded));
        let (first, second) = (first?, second?);
        let says_it = |&op: &BinaryOp| {
            let constraint = Constraint::comparing(&first, op, &second);
            is_same(constraint.clone().into(), constraint.negated().into())
        };
        let op = COMPARISONS.into_iter().find(says_it)?;
        Some(Value::binary(op, Value::Written(sides[0]), Value::Written(sides[1])))
    })
}
