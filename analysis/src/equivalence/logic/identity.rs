//! Finds the term that equals a new one by the laws of a ring.
//!
//! A term's fingerprint is its value at one fixed point, modulo a prime. It only names a candidate.
//! The proof expands the difference of the two, newest part first, and stops where they meet, so
//! that its cost follows the size of the rewrite and not that of the polynomial.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;
use rustc_hash::FxHashMap;

use super::form::{Form, TermId};
use super::{Logic, Node};
use crate::equivalence::polynomial::Polynomial;

const PRIME: u64 = (1 << 61) - 1;
/// A fingerprint this close to 0 is hardly that of anything but a constant.
const SMALL: u64 = 1 << 32;
/// In machine words, for one proof.
const BUDGET: usize = 60_000;
const PARITY_BUDGET: usize = 2_000;
const MAX_EXPONENT: u64 = 16;

impl Logic {
    /// That of the next node.
    pub(super) fn fingerprint(&self, node: &Node) -> u64 {
        let of = |term: TermId| self.entries[term].fingerprint;
        let minus = |left: u64, right: u64| (left + PRIME - right) % PRIME;
        match *node {
            Node::Sum(ref form) => self.fingerprint_of_form(form),
            Node::Product([left, right]) => multiply(of(left), of(right)),
            Node::Half(operand) => multiply(of(operand), PRIME.div_ceil(2)),
            Node::Remainder([dividend, divisor, quotient]) => {
                minus(of(dividend), multiply(of(divisor), of(quotient)))
            }
            Node::Choice(claim, [first, second]) => {
                minus(of(second), multiply(of(claim.node()), minus(of(second), of(first))))
            }
            _ => scatter(self.end().0.into()),
        }
    }

    /// True of either a term or its negative, unless it is 0.
    pub(super) fn is_flipped(&self, term: TermId) -> bool {
        match self.as_constant(term) {
            Some(number) => *number < IBig::ZERO,
            None => self.entries[term].fingerprint > PRIME / 2,
        }
    }

    fn fingerprint_of_form(&self, form: &Form) -> u64 {
        form.parts.iter().fold(residue(&form.constant), |sum, (atom, factor)| {
            (sum + multiply(self.entries[*atom].fingerprint, residue(factor))) % PRIME
        })
    }

    pub(super) fn constant_if_it_is(&mut self, form: Form) -> Form {
        if form.parts.len() < 2 || as_small(self.fingerprint_of_form(&form)).is_none() {
            return form;
        }
        let term = self.term(form);
        self.form(term).into_owned()
    }

    pub(super) fn equal_term(&mut self, node: &Node, fingerprint: u64) -> Option<TermId> {
        let candidate = match (node, as_small(fingerprint)) {
            // A constant stays one.
            (Node::Sum(form), _) if form.parts.is_empty() => return None,
            (_, Some(number)) => self.constant(number),
            _ => *self.by_fingerprint.get(&fingerprint)?,
        };
        let (expanded, scale) = expansion(node)?;
        let difference = expanded.plus(&Polynomial::variable(candidate.0), -scale);
        self.vanishes(difference).then_some(candidate)
    }

    fn vanishes(&mut self, mut polynomial: Polynomial) -> bool {
        let (mut budget, mut below) = (BUDGET, u32::MAX);
        let mut independent: FxHashMap<u32, u64> = FxHashMap::default();
        while let Some(variable) = last_variable(&polynomial, below) {
            below = variable;
            let Some((expanded, scale)) = expansion(self.node(TermId(variable))) else { continue };
            if !self.afford(polynomial.words(), &mut budget) {
                return false;
            }
            // What the identity holds for any value of need not be opened.
            independent.insert(variable, scatter(!u64::from(variable)));
            if self.evaluate(&polynomial, &independent) != 0 {
                independent.remove(&variable);
                match self.replace(&polynomial, variable, &expanded, scale, &mut budget) {
                    Some(replaced) => polynomial = replaced,
                    None => return false,
                }
            }
        }
        polynomial.is_zero()
    }

    /// Whether a term is even for all values of its atoms, as `n * (n + 1)` is.
    pub(super) fn is_even(&mut self, term: TermId) -> bool {
        let (mut polynomial, mut budget) = (Polynomial::variable(term.0), PARITY_BUDGET);
        let mut below = u32::MAX;
        while let Some(variable) = last_variable(&polynomial, below) {
            below = variable;
            let Some((expanded, 1)) = expansion(self.node(TermId(variable))) else { continue };
            match self.replace(&polynomial, variable, &expanded, 1, &mut budget) {
                Some(replaced) => polynomial = modulo_two(&replaced),
                None => return false,
            }
        }
        polynomial.is_zero()
    }

    /// A multiple of the polynomial, with `expanded / scale` in place of a variable.
    fn replace(
        &mut self,
        polynomial: &Polynomial,
        variable: u32,
        expanded: &Polynomial,
        scale: i8,
        budget: &mut usize,
    ) -> Option<Polynomial> {
        let mut by_exponent: Vec<Polynomial> = Vec::new();
        for (monomial, coefficient) in polynomial.summands() {
            let exponent = monomial.iter().find(|it| it.0 == variable).map_or(0, |it| it.1);
            let exponent = Some(exponent).filter(|&it| it <= MAX_EXPONENT)? as usize;
            by_exponent.resize_with(by_exponent.len().max(exponent + 1), Polynomial::default);
            let rest = monomial.iter().copied().filter(|it| it.0 != variable).collect();
            by_exponent[exponent].add(rest, coefficient.clone());
        }
        // Horner's rule.
        let (mut result, mut multiple) = (Polynomial::default(), IBig::ONE);
        for part in by_exponent.iter().rev() {
            self.afford(result.cost_of_product(expanded) + part.words(), budget).then_some(())?;
            result = result.times(expanded)?;
            part.summands().for_each(|(rest, factor)| result.add(rest.clone(), factor * &multiple));
            multiple *= scale;
        }
        Some(result)
    }

    fn afford(&mut self, words: usize, budget: &mut usize) -> bool {
        self.spend(words / 32);
        *budget = budget.saturating_sub(words);
        *budget > 0 && !self.is_spent()
    }

    fn evaluate(&self, polynomial: &Polynomial, values: &FxHashMap<u32, u64>) -> u64 {
        let value_of = |variable: u32| {
            values.get(&variable).copied().unwrap_or(self.entries[TermId(variable)].fingerprint)
        };
        polynomial.summands().fold(0, |sum, (monomial, coefficient)| {
            let powers = monomial.iter().map(|&(it, exponent)| power(value_of(it), exponent));
            (sum + powers.fold(residue(coefficient), multiply)) % PRIME
        })
    }
}

/// A polynomial in the node's operands, and the multiple of the node that it is.
fn expansion(node: &Node) -> Option<(Polynomial, i8)> {
    let variable = |term: TermId| Polynomial::variable(term.0);
    match *node {
        Node::Sum(ref form) => {
            let mut sum = Polynomial::summand(Vec::new(), form.constant.clone());
            form.parts.iter().for_each(|(atom, factor)| sum.add(vec![(atom.0, 1)], factor.clone()));
            Some((sum, 1))
        }
        Node::Product([left, right]) => Some((variable(left).times(&variable(right))?, 1)),
        Node::Half(operand) => Some((variable(operand), 2)),
        Node::Remainder([dividend, divisor, quotient]) => {
            Some((variable(dividend).plus(&variable(divisor).times(&variable(quotient))?, -1), 1))
        }
        // A claim counts as 1 where it holds, else as 0.
        Node::Choice(claim, [first, second]) => {
            let change = variable(first).plus(&variable(second), -1);
            Some((variable(second).plus(&change.times(&variable(claim.node()))?, 1), 1))
        }
        _ => None,
    }
}

fn last_variable(polynomial: &Polynomial, below: u32) -> Option<u32> {
    let variables = polynomial.summands().flat_map(|(monomial, _)| monomial).map(|it| it.0);
    variables.filter(|&variable| variable < below).max()
}

/// A power of a number has the number's parity.
fn modulo_two(polynomial: &Polynomial) -> Polynomial {
    let mut flat = Polynomial::default();
    for (monomial, coefficient) in polynomial.summands() {
        flat.add(monomial.iter().map(|it| (it.0, 1)).collect(), coefficient.clone());
    }
    let mut odd = Polynomial::default();
    for (monomial, coefficient) in flat.summands() {
        odd.add(monomial.clone(), coefficient.rem_euclid(IBig::from(2)).into());
    }
    odd
}

fn as_small(fingerprint: u64) -> Option<i64> {
    match fingerprint {
        ..SMALL => Some(fingerprint as i64),
        _ => (PRIME - fingerprint < SMALL).then(|| fingerprint as i64 - PRIME as i64),
    }
}

fn scatter(seed: u64) -> u64 {
    fastrand::Rng::with_seed(seed).u64(SMALL..PRIME - SMALL)
}

fn residue(number: &IBig) -> u64 {
    let small = i64::try_from(number).unwrap_or_else(|_| number % PRIME as i64);
    small.rem_euclid(PRIME as i64) as u64
}

fn multiply(left: u64, right: u64) -> u64 {
    (u128::from(left) * u128::from(right) % u128::from(PRIME)) as u64
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |result, bit| {
        multiply(multiply(result, result), if exponent >> bit & 1 == 1 { base } else { 1 })
    })
}
