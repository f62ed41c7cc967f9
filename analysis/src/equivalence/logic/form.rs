//! Linear combinations of terms.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, Gcd};

use super::range::Range;
use crate::collections::id_type;

id_type! {
    /// A term, or the node of a claim.
    TermId
}

/// The terms that are combined, its atoms, are ascending. No factor is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub(super) parts: Vec<(TermId, IBig)>,
    pub(super) constant: IBig,
}

impl Form {
    pub(super) fn constant(constant: IBig) -> Self {
        Self { parts: Vec::new(), constant }
    }

    pub(super) fn atom(atom: TermId) -> Self {
        Self { parts: vec![(atom, IBig::ONE)], constant: IBig::ZERO }
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = TermId> {
        self.parts.iter().map(|&(atom, _)| atom)
    }

    pub(super) fn factor_of(&self, atom: TermId) -> Option<&IBig> {
        self.parts.iter().find(|part| part.0 == atom).map(|(_, factor)| factor)
    }

    /// The length of its longest number.
    pub(super) fn bits(&self) -> usize {
        let factors = self.parts.iter().map(|(_, factor)| factor.bit_len());
        factors.fold(self.constant.bit_len(), usize::max)
    }

    /// `self + factor * other`
    pub(super) fn plus(&self, factor: &IBig, other: &Self) -> Self {
        let mut parts = Vec::with_capacity(self.parts.len() + other.parts.len());
        let mut own = self.parts.iter().cloned().peekable();
        for (atom, times) in &other.parts {
            parts.extend(std::iter::from_fn(|| own.next_if(|part| part.0 < *atom)));
            let old = own.next_if(|part| part.0 == *atom).map(|part| part.1).unwrap_or_default();
            parts.extend(Some((*atom, old + factor * times)).filter(|part| !part.1.is_zero()));
        }
        parts.extend(own);
        Self { parts, constant: &self.constant + factor * &other.constant }
    }

    pub(super) fn times(&self, factor: &IBig) -> Self {
        Self::default().plus(factor, self)
    }

    pub(super) fn shifted(mut self, by: i8) -> Self {
        self.constant += by;
        self
    }

    /// The form that is at least 0 just where this one is not.
    pub(super) fn complement(&self) -> Self {
        self.times(&IBig::NEG_ONE).shifted(-1)
    }

    /// The greatest common divisor of the factors. 1 if there are none.
    pub(super) fn content(&self) -> IBig {
        let mut content = IBig::ZERO;
        for (_, factor) in &self.parts {
            content = (&content).gcd(factor).into();
            if content.is_one() {
                break;
            }
        }
        content.max(IBig::ONE)
    }

    /// The divisor must divide every factor. The constant is rounded down.
    pub(super) fn divided(mut self, divisor: &IBig) -> Self {
        if !divisor.is_one() {
            self.parts.iter_mut().for_each(|(_, factor)| *factor /= divisor);
            self.constant = self.constant.div_euclid(divisor);
        }
        self
    }

    /// Has no common factor, and is at least 0 for the same integers.
    pub(super) fn tightened(self) -> Self {
        let content = self.content();
        self.divided(&content)
    }

    /// Whether the factor of its last atom is negative. A reduced form is tightened and is not.
    pub(super) fn is_falling(&self) -> bool {
        self.parts.last().is_some_and(|(_, factor)| *factor < IBig::ZERO)
    }

    /// The reduced form without a constant, and the multiple of it that is in this one.
    pub(super) fn reduced(&self) -> (Self, IBig) {
        let multiple = if self.is_falling() { -self.content() } else { self.content() };
        (Self { parts: self.parts.clone(), constant: IBig::ZERO }.divided(&multiple), multiple)
    }

    pub(super) fn range(&self, range_of: impl Fn(TermId) -> Range) -> Range {
        let mut sum = Range::of(&self.constant);
        for (atom, factor) in &self.parts {
            sum = sum.plus(range_of(*atom).times(Range::of(factor)));
            if sum == Range::ALL {
                break;
            }
        }
        sum
    }
}
