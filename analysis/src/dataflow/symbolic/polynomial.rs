//! Polynomials with integer coefficients, in a normal form. What the laws of a ring can't look
//! into is an atom. An operation gives `None` where its result would be large.

mod division;

use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::{Abs, Gcd};

use crate::dataflow::ssa::ValueId;
use crate::ir::{CalleeId, is_trackable};

const MAX_TERMS: usize = 64;
/// The most atoms, nested ones included, that a product or a substitution may give.
const MAX_WEIGHT: usize = 192;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Function {
    /// A sum that is not multiplied out.
    Group,
    Quotient,
    Remainder,
    Element,
    Length,
    /// Its operands are this many arguments, then the globals that the callee reads.
    Call(CalleeId, usize),
    /// An operator without laws, by its spelling.
    Operator(&'static str),
    /// One that is associative, commutative and idempotent.
    Lattice(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Atom {
    Value(ValueId),
    Applied(Function, Rc<[Polynomial]>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    /// Sorted, with repeats for powers.
    pub(crate) atoms: Vec<Atom>,
    pub(crate) coefficient: IBig,
}

/// Sorted by their atoms, so that a constant comes first. No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Polynomial(Vec<Term>);

/// What becomes of a product with a sum in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Products {
    /// Equal polynomials then have one form.
    Expanded,
    /// `(a + b) * (c + d)` keeps its cheap form.
    Grouped,
}

impl From<Atom> for Polynomial {
    fn from(atom: Atom) -> Self {
        Self(vec![Term { atoms: vec![atom], coefficient: IBig::ONE }])
    }
}

impl From<ValueId> for Polynomial {
    fn from(value: ValueId) -> Self {
        Atom::Value(value).into()
    }
}

impl FromIterator<Term> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by(|left, right| left.atoms.cmp(&right.atoms));
        terms.dedup_by(|later, kept| {
            let is_like = later.atoms == kept.atoms;
            if is_like {
                kept.coefficient += &later.coefficient;
            }
            is_like
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Self(terms)
    }
}

impl Atom {
    pub(crate) fn as_value(&self) -> Option<ValueId> {
        if let Self::Value(value) = self { Some(*value) } else { None }
    }

    /// Whether computing it from its operands can stop a run.
    pub(crate) fn can_fail(&self) -> bool {
        match self {
            Self::Applied(Function::Quotient | Function::Remainder, operands) => {
                operands[1].as_constant().is_none_or(|divisor| divisor.is_zero())
            }
            Self::Applied(function, _) => !matches!(function, Function::Group),
            Self::Value(_) => false,
        }
    }
}

impl From<Term> for Polynomial {
    fn from(term: Term) -> Self {
        Self::from_iter([term])
    }
}

impl Term {
    /// The exact quotient, if there is one.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let mut atoms = self.atoms.clone();
        for atom in &divisor.atoms {
            atoms.remove(atoms.iter().position(|it| it == atom)?);
        }
        let is_exact = (&self.coefficient % &divisor.coefficient).is_zero();
        is_exact.then(|| Self { atoms, coefficient: &self.coefficient / &divisor.coefficient })
    }
}

impl Polynomial {
    pub(crate) fn constant(value: impl Into<IBig>) -> Self {
        Self::from_iter([Term { atoms: Vec::new(), coefficient: value.into() }])
    }

    pub(crate) fn terms(&self) -> &[Term] {
        &self.0
    }

    /// The terms without the constant.
    pub(crate) fn variable_terms(&self) -> &[Term] {
        &self.0[usize::from(self.0.first().is_some_and(|term| term.atoms.is_empty()))..]
    }

    pub(crate) fn variable_part(&self) -> Self {
        Self(self.variable_terms().to_vec())
    }

    pub(crate) fn constant_part(&self) -> IBig {
        self.coefficient(&[]).cloned().unwrap_or_default()
    }

    pub(crate) fn coefficient(&self, atoms: &[Atom]) -> Option<&IBig> {
        self.0.iter().find(|term| term.atoms == atoms).map(|term| &term.coefficient)
    }

    pub(crate) fn as_constant(&self) -> Option<IBig> {
        self.variable_terms().is_empty().then(|| self.constant_part())
    }

    pub(crate) fn as_atom(&self) -> Option<&Atom> {
        match self.terms() {
            [Term { atoms, coefficient }] if atoms.len() == 1 && coefficient.is_one() => {
                atoms.first()
            }
            _ => None,
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The greatest common divisor of the coefficients, or 0 without any.
    pub(crate) fn content(terms: &[Term]) -> IBig {
        let magnitudes = terms.iter().map(|term| (&term.coefficient).abs());
        magnitudes.reduce(|left, right| left.gcd(right).into()).unwrap_or_default()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.0.iter().cloned().chain(other.negated().0).collect()
    }

    pub(crate) fn shifted(&self, distance: impl Into<IBig>) -> Self {
        self.plus(&Self::constant(distance))
    }

    pub(crate) fn negated(&self) -> Self {
        self.scaled(&IBig::NEG_ONE)
    }

    pub(crate) fn scaled(&self, factor: &IBig) -> Self {
        self.with_coefficients(|coefficient| coefficient * factor)
    }

    pub(crate) fn with_coefficients(&self, change: impl Fn(&IBig) -> IBig) -> Self {
        let term =
            |it: &Term| Term { atoms: it.atoms.clone(), coefficient: change(&it.coefficient) };
        Self(self.0.iter().map(term).filter(|it| !it.coefficient.is_zero()).collect())
    }

    /// Itself as a single term.
    pub(crate) fn grouped(&self) -> Self {
        match self.0.len() {
            0 | 1 => self.clone(),
            _ => Atom::Applied(Function::Group, Rc::new([self.clone()])).into(),
        }
    }

    pub(crate) fn times(&self, other: &Self, products: Products) -> Option<Self> {
        let is_scaling = self.variable_terms().is_empty() || other.variable_terms().is_empty();
        if products == Products::Grouped && !is_scaling {
            return self.grouped().times(&other.grouped(), Products::Expanded);
        }
        if self.0.len() * other.0.len() > MAX_TERMS {
            return None;
        }
        let product = |left: &Term, right: &Term| {
            let mut atoms = [left.atoms.as_slice(), &right.atoms].concat();
            atoms.sort();
            Term { atoms, coefficient: &left.coefficient * &right.coefficient }
        };
        let terms =
            self.0.iter().flat_map(|left| other.0.iter().map(move |right| product(left, right)));
        Self::from_iter(terms).if_small()
    }

    fn if_small(self) -> Option<Self> {
        let is_small = self.0.len() <= MAX_TERMS
            && self.0.iter().all(|term| is_trackable(&term.coefficient))
            && self.weight() <= MAX_WEIGHT;
        is_small.then_some(self)
    }

    fn weight(&self) -> usize {
        let mut weight = 0;
        self.for_each_atom(&mut |_| weight += 1);
        weight
    }

    /// Applies a function, by the laws that it has.
    pub(crate) fn apply(function: Function, mut operands: Vec<Self>, products: Products) -> Self {
        match (function, operands.as_slice()) {
            (Function::Group, [inner]) => return inner.clone(),
            (Function::Quotient, [left, right]) => {
                return division::quotient(left, right, products);
            }
            (Function::Remainder, [left, right]) => {
                return division::remainder(left, right, products);
            }
            (Function::Lattice(_), _) => {
                let flat = operands.iter().flat_map(|operand| match operand.as_atom() {
                    Some(Atom::Applied(inner, nested)) if *inner == function => nested.to_vec(),
                    _ => vec![operand.clone()],
                });
                operands = flat.collect();
                operands.sort();
                operands.dedup();
                if let [only] = operands.as_slice() {
                    return only.clone();
                }
            }
            _ => {}
        }
        Atom::Applied(function, operands.into()).into()
    }

    /// Puts polynomials in the place of values, all at once.
    pub(crate) fn substituted(
        &self,
        products: Products,
        replacement: &impl Fn(ValueId) -> Option<Self>,
    ) -> Option<Self> {
        self.rewritten(products, &|atom| replacement(atom.as_value()?))
    }

    /// Puts polynomials in the place of atoms, the outermost first.
    pub(crate) fn rewritten(
        &self,
        products: Products,
        replacement: &dyn Fn(&Atom) -> Option<Self>,
    ) -> Option<Self> {
        let factor = |atom: &Atom| match (replacement(atom), atom) {
            (Some(new), _) => Some(new),
            (None, Atom::Value(value)) => Some((*value).into()),
            (None, Atom::Applied(function, operands)) => {
                let operands = operands.iter().map(|it| it.rewritten(products, replacement));
                Some(Self::apply(*function, operands.collect::<Option<_>>()?, products))
            }
        };
        let mut terms = Vec::with_capacity(self.0.len());
        for term in &self.0 {
            let mut factors = term.atoms.iter().map(factor);
            let first = factors.next().unwrap_or_else(|| Some(Self::constant(1)))?;
            let product =
                factors.try_fold(first, |product, next| product.times(&next?, products))?;
            terms.extend(
                product
                    .0
                    .into_iter()
                    .map(|it| Term { coefficient: it.coefficient * &term.coefficient, ..it }),
            );
        }
        Self::from_iter(terms).if_small()
    }

    pub(crate) fn with(
        &self,
        value: ValueId,
        replacement: &Self,
        products: Products,
    ) -> Option<Self> {
        self.substituted(products, &|other| (other == value).then(|| replacement.clone()))
    }

    pub(crate) fn expanded(&self) -> Option<Self> {
        self.substituted(Products::Expanded, &|_| None)
    }

    /// Visits nested atoms too.
    pub(crate) fn for_each_atom(&self, visit: &mut impl FnMut(&Atom)) {
        for atom in self.0.iter().flat_map(|term| &term.atoms) {
            visit(atom);
            if let Atom::Applied(_, operands) = atom {
                operands.iter().for_each(|operand| operand.for_each_atom(visit));
            }
        }
    }

    pub(crate) fn has_atom(&self, test: impl Fn(&Atom) -> bool) -> bool {
        let mut has = false;
        self.for_each_atom(&mut |atom| has |= test(atom));
        has
    }

    pub(crate) fn has_value(&self, test: impl Fn(ValueId) -> bool) -> bool {
        self.has_atom(|atom| matches!(atom, Atom::Value(value) if test(*value)))
    }

    /// With repeats.
    pub(crate) fn values(&self) -> Vec<ValueId> {
        let mut values = Vec::new();
        self.for_each_atom(&mut |atom| {
            if let Atom::Value(value) = atom {
                values.push(*value);
            }
        });
        values
    }
}
