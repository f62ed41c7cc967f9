//! Names the law behind a simplification, from how the two sides differ.

use dashu_int::IBig;

use crate::ir::{BinaryOp, Body, ExprKind, NodeId, Var};
use crate::rewrite::{Slot, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Law {
    Identity,
    Annihilation,
    Cancellation,
    Associativity,
    Distributivity,
    Signs,
    Division,
    BothSides,
    Negation,
    DeMorgan,
    Order,
    Boolean,
}

impl Law {
    /// It follows "by".
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Identity => "the identity law",
            Self::Annihilation => "the zero law",
            Self::Cancellation => "cancellation",
            Self::Associativity => "associativity",
            Self::Distributivity => "distributivity",
            Self::Signs => "the rule of signs",
            Self::Division => "a law of truncating division",
            Self::BothSides => "doing the same to both sides",
            Self::Negation => "the law of negation",
            Self::DeMorgan => "De Morgan's law",
            Self::Order => "the order of the integers",
            Self::Boolean => "Boolean algebra",
        }
    }

    /// For arithmetic, or one comparison.
    pub(super) fn between(body: &Body, node: NodeId, value: &Value) -> Self {
        if let ExprKind::Binary(op, left, right) = body.expr_at(node).kind {
            let is = |number: IBig| {
                [left, right].map(|it| matches!(body.exprs[it].kind, ExprKind::Constant(at) if body.constants[at] == number))
            };
            match (op, is(IBig::ZERO), is(IBig::ONE)) {
                _ if !op.is_arithmetic() => return Self::BothSides,
                (BinaryOp::Multiply, [true, _] | [_, true], _) => return Self::Annihilation,
                (BinaryOp::Add, [true, _], _)
                | (BinaryOp::Add | BinaryOp::Subtract, [_, true], _)
                | (BinaryOp::Multiply, _, [true, _])
                | (BinaryOp::Multiply | BinaryOp::Divide, _, [_, true]) => return Self::Identity,
                _ => {}
            }
        }
        let (mut old, mut new) = (Census::default(), Census::default());
        for node in body.subtree(node) {
            match body.expr_at(node).kind {
                ExprKind::Variable(var) => old.variables.push(var),
                ExprKind::Constant(_) => old.constants += 1,
                ExprKind::Binary(op, ..) if op.is_division() => old.divisions += 1,
                _ => {}
            }
        }
        new.count(value);
        if new.divisions < old.divisions
            || (old.divisions > 0 && new.variables.len() < old.variables.len())
        {
            Self::Division
        } else if old.variables.iter().any(|var| !new.variables.contains(var)) {
            Self::Cancellation
        } else if new.variables.len() < old.variables.len() || new.has_factored_sum {
            Self::Distributivity
        } else if new.constants < old.constants {
            Self::Associativity
        } else {
            Self::Signs
        }
    }
}

#[derive(Default)]
struct Census {
    /// With repeats.
    variables: Vec<Var>,
    constants: usize,
    divisions: usize,
    has_factored_sum: bool,
}

impl Census {
    fn count(&mut self, value: &Value) {
        match value {
            Value::Slot(Slot::Variable(var)) => self.variables.push(*var),
            Value::Number(_) => self.constants += 1,
            Value::Unary(_, operand) => self.count(operand),
            Value::Applied(_, operands) => operands.iter().for_each(|it| self.count(it)),
            Value::Binary(op, operands) => {
                let is_sum =
                    |it: &Value| matches!(it, Value::Binary(BinaryOp::Add | BinaryOp::Subtract, _));
                self.has_factored_sum |= *op == BinaryOp::Multiply && operands.iter().any(is_sum);
                self.divisions += usize::from(op.is_division());
                operands.iter().for_each(|it| self.count(it));
            }
            _ => {}
        }
    }
}
