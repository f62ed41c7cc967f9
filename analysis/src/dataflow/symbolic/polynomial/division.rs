//! The few laws of truncating division. Each holds wherever the divisor is not 0.

use dashu_int::IBig;
use dashu_int::ops::{Abs, Gcd};

use super::{Atom, Function, Polynomial, Products};

pub(super) fn quotient(
    dividend: &Polynomial,
    divisor: &Polynomial,
    products: Products,
) -> Polynomial {
    let plain =
        || Atom::Applied(Function::Quotient, [dividend.clone(), divisor.clone()].into()).into();
    if divisor.is_zero() {
        return plain();
    }
    if let Some((left, right)) = dividend.as_constant().zip(divisor.as_constant()) {
        return Polynomial::constant(left / right);
    }
    if let Some(exact) = exact_quotient(dividend, divisor, products) {
        return exact;
    }
    if is_negated(dividend) {
        return quotient(&dividend.negated(), divisor, products).negated();
    }
    if is_negated(divisor) {
        return quotient(dividend, &divisor.negated(), products).negated();
    }
    let common =
        IBig::from(Polynomial::content(dividend.terms()).gcd(Polynomial::content(divisor.terms())));
    if !common.is_one() {
        let [left, right] = [dividend, divisor].map(|it| it.with_coefficients(|it| it / &common));
        return quotient(&left, &right, products);
    }
    match (dividend.as_atom(), divisor.as_constant()) {
        (Some(Atom::Applied(Function::Quotient, inner)), Some(outer))
            if is_nonzero_constant(&inner[1]) =>
        {
            let combined = inner[1].times(&Polynomial::constant(outer), products);
            combined.map_or_else(plain, |combined| quotient(&inner[0], &combined, products))
        }
        _ => plain(),
    }
}

pub(super) fn remainder(
    dividend: &Polynomial,
    divisor: &Polynomial,
    products: Products,
) -> Polynomial {
    let plain =
        || Atom::Applied(Function::Remainder, [dividend.clone(), divisor.clone()].into()).into();
    if divisor.is_zero() {
        return plain();
    }
    if let Some((left, right)) = dividend.as_constant().zip(divisor.as_constant()) {
        return Polynomial::constant(left % right);
    }
    if exact_quotient(dividend, divisor, products).is_some() {
        return Polynomial::default();
    }
    if is_negated(dividend) {
        return remainder(&dividend.negated(), divisor, products).negated();
    }
    if is_negated(divisor) {
        return remainder(dividend, &divisor.negated(), products);
    }
    let Some(Atom::Applied(Function::Remainder, inner)) = dividend.as_atom() else {
        return plain();
    };
    let is_within = |(first, second): (IBig, IBig)| first.abs() <= second;
    if inner[1].as_constant().zip(divisor.as_constant()).is_some_and(is_within) {
        dividend.clone()
    } else if exact_quotient(&inner[1], divisor, products).is_some() {
        remainder(&inner[0], divisor, products)
    } else {
        plain()
    }
}

/// `divisor` is not the zero polynomial.
fn exact_quotient(
    dividend: &Polynomial,
    divisor: &Polynomial,
    products: Products,
) -> Option<Polynomial> {
    if let Some((first, other)) = dividend.terms().first().zip(divisor.terms().first()) {
        let factor = &first.coefficient / &other.coefficient;
        if divisor.scaled(&factor) == *dividend {
            return Some(Polynomial::constant(factor));
        }
    }
    let single = divisor.grouped();
    let terms = dividend.terms().iter().map(|term| term.over(&single.terms()[0]));
    // A group that is left alone in its term opens again.
    terms.collect::<Option<Polynomial>>()?.substituted(products, &|_| None)
}

fn is_negated(polynomial: &Polynomial) -> bool {
    !polynomial.is_zero() && polynomial.terms().iter().all(|term| term.coefficient < IBig::ZERO)
}

fn is_nonzero_constant(polynomial: &Polynomial) -> bool {
    !polynomial.is_zero() && polynomial.variable_terms().is_empty()
}
