//! The value of an expression, as far as the known variables decide it.

use std::fmt;

use dashu_int::IBig;

use crate::answers::Interpretation;
use crate::ir::{
    BinaryOp, BlockId, Body, Context, ExprId, ExprKind, NodeId, UnaryOp, Var, compare,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(IBig),
    Truth(bool),
}

impl Value {
    pub(crate) fn into_number(self) -> Option<IBig> {
        match self {
            Self::Number(number) => Some(number),
            Self::Truth(_) => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Truth(truth) => truth.fmt(formatter),
        }
    }
}

/// What has a value evaluates nothing that fails or has an effect.
#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'p> {
    body: &'p Body,
    interpretation: Interpretation,
}

impl<'p> Evaluator<'p> {
    pub(crate) fn new(cx: Context<'p>) -> Self {
        Self { body: cx.body, interpretation: cx.options.interpretation }
    }

    /// The value of an expression, from those of its operands.
    #[inline]
    pub(crate) fn apply<'k>(
        self,
        expr: ExprId,
        known: impl FnOnce(Var) -> Option<&'k IBig>,
        value_of: impl Fn(ExprId) -> Option<Value>,
    ) -> Option<Value> {
        let interpretation = self.interpretation;
        let number = |operand: ExprId| value_of(operand)?.into_number();
        Some(match self.body.exprs[expr].kind {
            ExprKind::Variable(var) => Value::Number(known(var)?.clone()),
            ExprKind::Constant(constant) => {
                Value::Number(interpretation.constant(&self.body.constants[constant]))
            }
            ExprKind::Bool(truth) => Value::Truth(truth),
            ExprKind::Unary(UnaryOp::Not, operand) => {
                Value::Truth(value_of(operand)? == Value::Truth(false))
            }
            ExprKind::Unary(op, operand) => {
                Value::Number(interpretation.unary(op, &number(operand)?).ok()?)
            }
            ExprKind::Binary(op, left, right) if op.is_connective() => {
                let decisive = Value::Truth(op == BinaryOp::Or);
                if value_of(left)? == decisive { decisive } else { value_of(right)? }
            }
            ExprKind::Binary(op, left, right) if op.is_arithmetic() => {
                Value::Number(interpretation.fold(op, &number(left)?, &number(right)?)?)
            }
            _ if interpretation == Interpretation::Free => return None,
            ExprKind::Binary(op, left, right) => {
                Value::Truth(compare(op, &number(left)?, &number(right)?))
            }
            ExprKind::OpenBound(op, left, right) => {
                let (left, right) = (number(left)?, number(right)?);
                Value::Truth((left != right).then(|| compare(op, &left, &right))?)
            }
            _ => return None,
        })
    }

    /// Leaves the value of each of a block's nodes in `values`.
    #[inline]
    pub(crate) fn block<'k>(
        self,
        block: BlockId,
        known: impl Fn(NodeId, Var) -> Option<&'k IBig>,
        values: &mut Vec<Option<Value>>,
    ) {
        let (body, nodes) = (self.body, self.body.nodes_of(block));
        values.clear();
        for node in nodes {
            let value_of = |operand: ExprId| {
                let is_last = body.nodes[node - 1] == operand;
                let at = if is_last { node - 1 } else { body.operand_nodes(node)[0] };
                values[(at - nodes.start) as usize].clone()
            };
            let value = self.apply(body.nodes[node], |var| known(node, var), value_of);
            values.push(value);
        }
    }
}
