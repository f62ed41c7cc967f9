//! What the operators compute.

use std::hash::{DefaultHasher, Hash, Hasher};

use dashu_int::IBig;

use crate::ast::Expr;

/// What the operators compute. One that it leaves open is an arbitrary pure function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algebra {
    #[default]
    Integer,
    Boolean,
    Free,
}

impl Algebra {
    pub fn constant(self, value: &IBig) -> IBig {
        match self {
            // A sign negates, before a number as before a name.
            Algebra::Boolean => IBig::from(*value > IBig::ZERO),
            _ => value.clone(),
        }
    }

    /// The value of an operation on known operands, if the algebra defines it.
    pub fn fold(self, operation: &Expr, operands: &[IBig]) -> Option<IBig> {
        match (self, operation, operands) {
            // A sign is part of the constant after it, even where nothing else folds.
            (Algebra::Integer | Algebra::Free, Expr::Negate(_), [value]) => Some(-value),
            (Algebra::Integer, Expr::Binary(operator, ..), [left, right]) => match *operator {
                "+" => Some(left + right),
                "-" => Some(left - right),
                "*" => Some(left * right),
                _ if *right == IBig::ZERO => None,
                "/" => Some(left / right),
                _ => Some(left % right),
            },
            (Algebra::Boolean, Expr::Negate(_), [value]) => Some(IBig::ONE - value),
            (Algebra::Boolean, Expr::Binary("+", ..), [left, right]) => Some(left | right),
            (Algebra::Boolean, Expr::Binary("*", ..), [left, right]) => Some(left & right),
            _ => None,
        }
    }

    /// The value of an operation that the algebra leaves open.
    pub(super) fn arbitrary(self, symbol: &str, operands: &[IBig]) -> IBig {
        let mut hasher = DefaultHasher::new();
        (symbol, operands).hash(&mut hasher);
        let values = match self {
            Algebra::Integer => 7,
            Algebra::Boolean => 2,
            Algebra::Free => u64::MAX,
        };
        IBig::from(hasher.finish() % values)
    }
}
