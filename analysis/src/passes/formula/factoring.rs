//! Other forms of a polynomial that take fewer operations.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::dataflow::symbolic::{Atom, Function, Polynomial, Products, Term};

/// Takes out common factors, the most rewarding first, while that saves a multiplication.
pub(super) fn factored(polynomial: &Polynomial) -> Polynomial {
    let mut polynomial = polynomial.clone();
    while let Some(factor) = best_factor(polynomial.variable_terms()) {
        let (sharing, rest): (Vec<&Term>, Vec<&Term>) =
            polynomial.terms().iter().partition(|it| has_factor(it, &factor));
        let inner = factored(&sharing.iter().filter_map(|term| term.over(&factor)).collect());
        // One sign for each group, so that `c - d` and `d - c` are seen to be one factor.
        let is_negated =
            inner.variable_terms().first().is_some_and(|it| it.coefficient < IBig::ZERO);
        let sign = if is_negated { IBig::NEG_ONE } else { IBig::ONE };
        let group = inner.scaled(&sign).grouped().scaled(&sign);
        let Some(product) = group.times(&factor.into(), Products::Expanded) else { break };
        polynomial = rest.into_iter().chain(product.terms()).cloned().collect();
    }
    polynomial
}

/// A factor is one atom, or a number that is the whole coefficient.
fn has_factor(term: &Term, factor: &Term) -> bool {
    match factor.atoms.first() {
        Some(atom) => term.atoms.contains(atom),
        None => !term.atoms.is_empty() && (&term.coefficient).abs() == factor.coefficient,
    }
}

fn best_factor(terms: &[Term]) -> Option<Term> {
    if terms.len() < 2 {
        return None;
    }
    let atoms = terms.iter().flat_map(|term| &term.atoms);
    let atoms = atoms.map(|atom| Term { atoms: vec![atom.clone()], coefficient: IBig::ONE });
    let numbers = terms.iter().map(|term| (&term.coefficient).abs()).filter(|it| !it.is_one());
    let factors = atoms.chain(numbers.map(|coefficient| Term { atoms: Vec::new(), coefficient }));
    let saving = |factor: &Term| {
        let sharing = terms.iter().filter(|term| has_factor(term, factor));
        let is_product = |term: &&Term| term.atoms.len() > 1 || !(&term.coefficient).abs().is_one();
        let is_computed =
            matches!(&factor.atoms[..], [Atom::Applied(_, operands)] if !operands.is_empty());
        let repeats = if is_computed { sharing.clone().count() - 1 } else { 0 };
        (sharing.filter(is_product).count() + repeats).saturating_sub(1)
    };
    let rated = factors.map(|factor| (saving(&factor), factor)).filter(|&(saving, _)| saving > 0);
    rated.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, factor)| factor)
}

/// The forms in which some `a / b * b` has given way to `a - a % b`.
pub(super) fn with_remainders(polynomial: &Polynomial) -> Vec<Polynomial> {
    let form = |term: &Term, atom: &Atom| {
        let Atom::Applied(Function::Quotient, operands) = atom else { return None };
        let multiple = operands[1].times(&atom.clone().into(), Products::Expanded)?;
        let factor = multiple.terms().iter().find_map(|it| term.over(it))?;
        let remainder =
            Polynomial::apply(Function::Remainder, operands.to_vec(), Products::Expanded);
        let zero = operands[0].minus(&remainder).minus(&multiple);
        Some(polynomial.plus(&zero.times(&factor.into(), Products::Expanded)?))
    };
    let terms = polynomial.terms().iter();
    terms.flat_map(|term| term.atoms.iter().filter_map(move |atom| form(term, atom))).collect()
}
