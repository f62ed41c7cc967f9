//! Finds contradictions by linear arithmetic: equations are solved, and inequalities combined as
//! Fourier and Motzkin do. A product of atoms counts as one more unknown.

use dashu_int::IBig;

use super::constraint::{Constraint, Relation};
use super::polynomial::{Atom, Polynomial, Products, Term};
use crate::dataflow::ssa::ValueId;

const MAX_ROWS: usize = 64;

/// True only if no integers satisfy them all.
pub(crate) fn is_contradictory(mut constraints: Vec<Constraint>) -> bool {
    while let Some((value, solution)) = constraints.iter().find_map(solved) {
        let replacement = |other: ValueId| (other == value).then(|| solution.clone());
        let rewritten = |it: Constraint| match it.polynomial.has_value(|other| other == value) {
            true => it.substituted(&replacement),
            false => Some(it),
        };
        constraints = constraints.into_iter().filter_map(rewritten).collect();
    }
    let (mut rows, mut inequations) = (Vec::new(), Vec::new());
    for constraint in constraints {
        match (constraint.truth(), constraint.relation) {
            (Some(false), _) => return true,
            (Some(true), _) => {}
            (_, Relation::NotNegative) => rows.push(constraint.polynomial),
            (_, Relation::Zero) => {
                rows.extend([constraint.polynomial.negated(), constraint.polynomial])
            }
            (_, Relation::NotZero) => inequations.push(constraint),
        }
    }
    if rows.is_empty() {
        return false;
    }
    rows.extend(signs_of_products(&rows));
    if has_no_solution(rows.clone()) {
        return true;
    }
    for inequation in inequations {
        let [above, below] = inequation.sides().map(|side| side.polynomial);
        let excludes =
            |side: &Polynomial| has_no_solution([&rows[..], std::slice::from_ref(side)].concat());
        match (excludes(&above), excludes(&below)) {
            (true, true) => return true,
            (true, false) => rows.push(below),
            (false, true) => rows.push(above),
            (false, false) => {}
        }
    }
    false
}

/// A value that an equation gives in terms of the others.
fn solved(constraint: &Constraint) -> Option<(ValueId, Polynomial)> {
    let terms = constraint
        .polynomial
        .terms()
        .iter()
        .rev()
        .filter(|_| constraint.relation == Relation::Zero);
    let mut values = terms.filter_map(|term| term.atoms.first()?.as_value());
    values.find_map(|value| Some((value, constraint.solved_for(value)?)))
}

/// A square is not negative, and neither is a product of two rows.
fn signs_of_products(rows: &[Polynomial]) -> Vec<Polynomial> {
    let mut products = Vec::from_iter(
        rows.iter().flat_map(Polynomial::terms).map(|it| &it.atoms).filter(|it| it.len() > 1),
    );
    products.sort();
    products.dedup();
    let mut signs = Vec::new();
    for atoms in products {
        if atoms.chunks(2).all(|pair| pair.len() == 2 && pair[0] == pair[1]) {
            signs.push(Polynomial::from_iter([Term {
                atoms: atoms.clone(),
                coefficient: IBig::ONE,
            }]));
        }
        let [left, right] = atoms.as_slice() else { continue };
        let bounds = |atom: &Atom| {
            let bounds_it = |row: &&Polynomial| matches!(row.variable_terms(), [only] if only.atoms == std::slice::from_ref(atom));
            Vec::from_iter(rows.iter().filter(bounds_it).take(2))
        };
        for first in bounds(left) {
            signs.extend(
                bounds(right).iter().filter_map(|second| first.times(second, Products::Expanded)),
            );
        }
    }
    signs
}

/// Each row says that its polynomial is not negative.
fn has_no_solution(mut rows: Vec<Polynomial>) -> bool {
    loop {
        if rows.iter().any(|row| row.as_constant().is_some_and(|value| value < IBig::ZERO)) {
            return true;
        }
        rows.retain(|row| !row.variable_terms().is_empty());
        let Some(unknown) = cheapest_unknown(&rows).filter(|_| rows.len() <= MAX_ROWS) else {
            return false;
        };
        let (mut lower, mut upper, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for row in rows {
            match row.coefficient(&unknown).cloned() {
                None => rest.push(row),
                Some(coefficient) if coefficient > IBig::ZERO => lower.push((row, coefficient)),
                Some(coefficient) => upper.push((row, -coefficient)),
            }
        }
        for (low, by) in &lower {
            let combined =
                upper.iter().map(|(high, other)| low.scaled(other).plus(&high.scaled(by)));
            rest.extend(combined.map(|sum| Constraint::not_negative(sum).polynomial));
        }
        rest.sort();
        rest.dedup();
        rows = rest;
    }
}

/// The one whose elimination gives the fewest rows. `None` if none has bounds on both sides.
fn cheapest_unknown(rows: &[Polynomial]) -> Option<Vec<Atom>> {
    let mut terms = Vec::from_iter(rows.iter().flat_map(Polynomial::variable_terms));
    terms.sort_by(|left, right| left.atoms.cmp(&right.atoms));
    let pairs = |like: &[&Term]| {
        let lower = like.iter().filter(|term| term.coefficient > IBig::ZERO).count();
        lower * (like.len() - lower)
    };
    let unknowns = terms.chunk_by(|left, right| left.atoms == right.atoms);
    let cheapest = unknowns.clone().min_by_key(|like| pairs(like))?;
    unknowns.into_iter().any(|like| pairs(like) > 0).then(|| cheapest[0].atoms.clone())
}
