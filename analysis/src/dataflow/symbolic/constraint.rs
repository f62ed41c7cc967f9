//! What a test says about polynomials.

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivEuclid};

use super::polynomial::{Atom, Polynomial, Products};
use crate::dataflow::ssa::ValueId;
use crate::ir::BinaryOp;

const MAX_CASES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Zero,
    NotZero,
    NotNegative,
}

/// Its variable terms have no common divisor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Constraint {
    pub(crate) polynomial: Polynomial,
    pub(crate) relation: Relation,
}

impl Constraint {
    pub(crate) fn new(polynomial: Polynomial, relation: Relation) -> Self {
        let content = Polynomial::content(polynomial.variable_terms());
        let polynomial = if content <= IBig::ONE {
            polynomial
        } else if relation == Relation::NotNegative
            || (polynomial.constant_part() % &content).is_zero()
        {
            // Rounding the constant down is what makes this reasoning about integers.
            polynomial.with_coefficients(|coefficient| coefficient.div_euclid(&content))
        } else {
            Polynomial::constant(1)
        };
        Self { polynomial, relation }
    }

    pub(crate) fn not_negative(polynomial: Polynomial) -> Self {
        Self::new(polynomial, Relation::NotNegative)
    }

    /// `op` is a comparison.
    pub(crate) fn comparing(left: &Polynomial, op: BinaryOp, right: &Polynomial) -> Self {
        match op {
            BinaryOp::Less => Self::not_negative(right.minus(left).shifted(-1)),
            BinaryOp::LessEqual => Self::not_negative(right.minus(left)),
            BinaryOp::Greater => Self::not_negative(left.minus(right).shifted(-1)),
            BinaryOp::GreaterEqual => Self::not_negative(left.minus(right)),
            BinaryOp::Equal => Self::new(left.minus(right), Relation::Zero),
            _ => Self::new(left.minus(right), Relation::NotZero),
        }
    }

    pub(crate) fn negated(&self) -> Self {
        let (polynomial, relation) = match self.relation {
            Relation::Zero => (self.polynomial.clone(), Relation::NotZero),
            Relation::NotZero => (self.polynomial.clone(), Relation::Zero),
            Relation::NotNegative => (self.polynomial.negated().shifted(-1), Relation::NotNegative),
        };
        Self { polynomial, relation }
    }

    /// The two ways in which its polynomial is not 0.
    pub(crate) fn sides(&self) -> [Self; 2] {
        [self.polynomial.clone(), self.polynomial.negated()]
            .map(|it| Self::not_negative(it.shifted(-1)))
    }

    /// What an equation says that a value is, in terms of the others.
    pub(crate) fn solved_for(&self, value: ValueId) -> Option<Polynomial> {
        let coefficient = self.polynomial.coefficient(&[Atom::Value(value)])?;
        let rest = (self.relation == Relation::Zero && coefficient.abs().is_one())
            .then(|| Polynomial::from(value).minus(&self.polynomial.scaled(coefficient)))?;
        (!rest.has_value(|other| other == value)).then_some(rest)
    }

    /// Its outcome, if it has no variable.
    pub(crate) fn truth(&self) -> Option<bool> {
        let value = self.polynomial.as_constant()?;
        Some(match self.relation {
            Relation::Zero => value.is_zero(),
            Relation::NotZero => !value.is_zero(),
            Relation::NotNegative => value >= IBig::ZERO,
        })
    }

    pub(crate) fn substituted(
        &self,
        replacement: &impl Fn(ValueId) -> Option<Polynomial>,
    ) -> Option<Self> {
        Some(Self::new(
            self.polynomial.substituted(Products::Expanded, replacement)?,
            self.relation,
        ))
    }
}

/// All the constraints of one of its cases hold. What is too large to say is left unsaid, so a
/// claim may be weaker than its source and must never be negated.
#[derive(Clone, Debug)]
pub(crate) struct Claim(pub(crate) Vec<Vec<Constraint>>);

impl From<Constraint> for Claim {
    fn from(constraint: Constraint) -> Self {
        constraint.truth().map_or_else(|| Self(vec![vec![constraint]]), Self::of_truth)
    }
}

impl Claim {
    pub(crate) fn of_truth(truth: bool) -> Self {
        Self(if truth { vec![Vec::new()] } else { Vec::new() })
    }

    pub(crate) fn and(self, other: Self) -> Self {
        let size = |claim: &Self| claim.0.iter().map(Vec::len).max().unwrap_or(0);
        if self.0.len() * other.0.len() > MAX_CASES || size(&self) + size(&other) > MAX_CASES {
            return if self.0.len() < other.0.len() { self } else { other };
        }
        let pairs = self
            .0
            .iter()
            .flat_map(|left| other.0.iter().map(move |right| [&left[..], right].concat()));
        Self(pairs.collect())
    }

    pub(crate) fn or(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        if self.0.len() > MAX_CASES || self.0.iter().any(Vec::is_empty) {
            Self::of_truth(true)
        } else {
            self
        }
    }
}
