//! Polynomials with integer coefficients, in normal form.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

const WORDS_PER_SUMMAND: usize = 10;

/// Each variable with its exponent, ascending. A variable is the id of its node.
pub(super) type Monomial = Vec<(u32, u64)>;

/// No coefficient is 0.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Polynomial(BTreeMap<Monomial, IBig>);

impl Polynomial {
    pub(super) fn summand(monomial: Monomial, coefficient: IBig) -> Self {
        let mut polynomial = Self::default();
        polynomial.add(monomial, coefficient);
        polynomial
    }

    pub(super) fn variable(id: u32) -> Self {
        Self::summand(vec![(id, 1)], IBig::ONE)
    }

    pub(super) fn summands(&self) -> impl Iterator<Item = (&Monomial, &IBig)> {
        self.0.iter()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn may_be_zero(&self) -> bool {
        self.0.len() != 1 || !self.0.contains_key(&Vec::new())
    }

    fn coefficient_words(&self) -> usize {
        self.0.values().map(|coefficient| coefficient.bit_len() / 64).sum()
    }

    pub(super) fn words(&self) -> usize {
        let monomials = self.0.keys().map(|monomial| WORDS_PER_SUMMAND + 2 * monomial.len());
        monomials.sum::<usize>() + self.coefficient_words()
    }

    pub(super) fn cost_of_product(&self, other: &Self) -> usize {
        let summands = self.words() * other.0.len() + other.words() * self.0.len();
        summands / 2 + self.coefficient_words() * other.coefficient_words() / 16
    }

    pub(super) fn add(&mut self, monomial: Monomial, coefficient: IBig) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(entry) => _ = entry.insert(coefficient),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    pub(super) fn plus(mut self, other: &Self, factor: i8) -> Self {
        for (monomial, coefficient) in &other.0 {
            self.add(monomial.clone(), coefficient * factor);
        }
        self
    }

    /// `None` if an exponent overflows.
    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for (left, left_coefficient) in &self.0 {
            for (right, right_coefficient) in &other.0 {
                product.add(multiply(left, right)?, left_coefficient * right_coefficient);
            }
        }
        Some(product)
    }
}

fn multiply(left: &Monomial, right: &Monomial) -> Option<Monomial> {
    let mut factors = [left.as_slice(), right].concat();
    factors.sort_by_key(|&(variable, _)| variable);
    let mut product = Monomial::with_capacity(factors.len());
    for (variable, exponent) in factors {
        match product.last_mut() {
            Some((last, sum)) if *last == variable => *sum = sum.checked_add(exponent)?,
            _ => product.push((variable, exponent)),
        }
    }
    Some(product)
}
