//! Constant propagation. A variable that is absent from a fact may have several values.

use std::borrow::Cow;
use std::fmt;

use dashu_int::IBig;

use super::{Combination, Tabulate};
use crate::Interpretation;
use crate::collections::VarMap;
use crate::context::Context;
use crate::program::{BinaryOp, BlockId, ExprId, ExprKind, Program, Traits, UnaryOp, compare};
use crate::solver::{Dataflow, Direction};

pub(crate) type Known = VarMap<IBig>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(IBig),
    Truth(bool),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Truth(truth) => truth.fmt(formatter),
        }
    }
}

pub(crate) struct Constants<'p> {
    program: &'p Program,
    interpretation: Interpretation,
    /// Nothing flows along the edge that a constant test never takes.
    is_conditional: bool,
}

impl<'p> Constants<'p> {
    pub(crate) fn textbook(cx: Context<'p>) -> Self {
        Self {
            program: cx.program,
            interpretation: cx.options.interpretation,
            is_conditional: false,
        }
    }

    pub(crate) fn conditional(cx: Context<'p>) -> Self {
        Self { is_conditional: true, ..Self::textbook(cx) }
    }

    pub(crate) fn evaluate(&self, expr: ExprId, known: &Known) -> Option<Value> {
        self.apply(expr, known, |operand| self.evaluate(operand, known))
    }

    /// The value of an expression, from those of its operands.
    #[inline]
    pub(crate) fn apply(
        &self,
        expr: ExprId,
        known: &Known,
        value_of: impl Fn(ExprId) -> Option<Value>,
    ) -> Option<Value> {
        let interpretation = self.interpretation;
        let number = |operand: ExprId| match value_of(operand)? {
            Value::Number(number) => Some(number),
            Value::Truth(_) => None,
        };
        Some(match self.program.exprs[expr].kind {
            ExprKind::Variable(var) => Value::Number(known.get(var)?.clone()),
            ExprKind::Constant(constant) => {
                Value::Number(interpretation.constant(&self.program.constants[constant]))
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
            ExprKind::Binary(op, left, right) if interpretation != Interpretation::Free => {
                Value::Truth(compare(op, &number(left)?, &number(right)?))
            }
            _ => return None,
        })
    }

    /// The value of a block's expression.
    #[inline]
    pub(crate) fn value(&self, block: BlockId, known: &Known) -> Option<Value> {
        let traits = self.program.blocks[block].traits;
        let is_hopeless =
            known.is_empty() && traits.has(Traits::VARIABLE) && !traits.has(Traits::CLOSED_TERM);
        if is_hopeless { None } else { self.evaluate(self.program.value(block), known) }
    }
}

impl Dataflow for Constants<'_> {
    type Fact = Known;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> Known {
        Known::default()
    }

    #[inline]
    fn join(&self, known: &mut Known, other: &Known) {
        known.intersect_with(other, |_, left, right| (left == right).then(|| left.clone()));
    }

    #[inline]
    fn transfer(&self, block: BlockId, known: &mut Known) {
        match self.program.assignment(block).map(|(target, _)| (target, self.value(block, known))) {
            Some((target, Some(Value::Number(value)))) => known.set(target, Some(value)),
            _ if known.is_empty() => {}
            _ => self.program.targets(block).iter().for_each(|&target| known.set(target, None)),
        }
    }

    #[inline]
    fn along<'f>(
        &self,
        from: BlockId,
        _to: BlockId,
        outcome: bool,
        known: &'f Known,
    ) -> Option<Cow<'f, Known>> {
        let is_never_taken = self.is_conditional
            && self.program.is_test(from)
            && self.value(from, known) == Some(Value::Truth(!outcome));
        (!is_never_taken).then_some(Cow::Borrowed(known))
    }
}

impl Tabulate for Constants<'_> {
    const COMBINATION: Combination = Combination::Join;

    fn bottom(&self) -> Option<Known> {
        None
    }

    fn count(&self, known: &Known) -> usize {
        known.entries().len()
    }

    fn elements(&self, known: &Known) -> Vec<String> {
        known
            .entries()
            .into_iter()
            .map(|(var, value)| format!("{} = {value}", self.program.name(var)))
            .collect()
    }
}
