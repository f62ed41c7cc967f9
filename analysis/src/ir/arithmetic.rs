//! What the operators compute. Folding and the interpreter share it, so they can't disagree.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use while_ls_syntax::{BinaryOp, UnaryOp};

use crate::answers::Interpretation;

/// Analyses treat a larger computed value as unknown.
const MAX_CONSTANT_BITS: usize = 4_096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undefined {
    DivisionByZero,
    Uninterpreted,
}

pub(crate) fn is_trackable(value: &IBig) -> bool {
    value.bit_len() <= MAX_CONSTANT_BITS
}

impl Interpretation {
    /// The value of a number in the text. Its sign does what the operator `-` does.
    pub(crate) fn constant(self, value: &IBig) -> IBig {
        match self {
            Self::Boolean => IBig::from(*value > IBig::ZERO),
            Self::Integer | Self::Free => value.clone(),
        }
    }

    /// The value of a number that a run is given.
    pub(crate) fn input(self, value: &IBig) -> IBig {
        match self {
            Self::Boolean => IBig::from(!value.is_zero()),
            Self::Integer | Self::Free => value.clone(),
        }
    }

    pub(crate) fn unary(self, op: UnaryOp, operand: &IBig) -> Result<IBig, Undefined> {
        match (self, op) {
            (Self::Boolean, UnaryOp::Minus) => Ok(IBig::ONE - operand),
            // Even without an interpretation, a sign before a constant makes a constant.
            (_, UnaryOp::Minus) => Ok(-operand),
            (_, UnaryOp::Plus) => Ok(operand.clone()),
            (_, UnaryOp::Not) => Err(Undefined::Uninterpreted),
        }
    }

    pub(crate) fn binary(self, op: BinaryOp, left: &IBig, right: &IBig) -> Result<IBig, Undefined> {
        match (self, op) {
            (Self::Integer, BinaryOp::Add) => Ok(left + right),
            (Self::Integer, BinaryOp::Subtract) => Ok(left - right),
            (Self::Integer | Self::Boolean, BinaryOp::Multiply) => Ok(left * right),
            (Self::Integer, op) if op.is_division() && right.is_zero() => {
                Err(Undefined::DivisionByZero)
            }
            (Self::Integer, BinaryOp::Divide) => Ok(left / right),
            (Self::Integer, BinaryOp::Remainder) => Ok(left % right),
            (Self::Boolean, BinaryOp::Add) => Ok(left.max(right).clone()),
            _ => Err(Undefined::Uninterpreted),
        }
    }

    /// The value of an operation, if an analysis may know it.
    pub(crate) fn fold(self, op: BinaryOp, left: &IBig, right: &IBig) -> Option<IBig> {
        let is_small = is_trackable(left) && is_trackable(right);
        is_small.then(|| self.binary(op, left, right).ok().filter(is_trackable)).flatten()
    }
}

/// The result of a comparison.
pub(crate) fn compare(op: BinaryOp, left: &IBig, right: &IBig) -> bool {
    match op {
        BinaryOp::Equal => left == right,
        BinaryOp::Less => left < right,
        BinaryOp::LessEqual => left <= right,
        BinaryOp::Greater => left > right,
        BinaryOp::GreaterEqual => left >= right,
        _ => left != right,
    }
}
