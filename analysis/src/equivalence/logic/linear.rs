//! What a conjunction of comparisons implies, by ranges and by Fourier-Motzkin elimination.
//!
//! A product or a quotient is an atom here, of which only its range and its operands' are known.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use rustc_hash::FxHashMap;

use super::form::{Form, TermId};
use super::range::Range;
use super::{Claim, Logic, Node};

const MAX_INEQUALITIES: usize = 96;
const MAX_DISEQUALITIES: usize = 4;
/// How many atoms have their definitions added.
const MAX_DEFINITIONS: usize = 8;
const MAX_BITS: usize = 512;

/// The ranges that some claims allow.
#[derive(Default)]
pub(super) struct Bounds {
    /// By the parts of a reduced form.
    of_forms: FxHashMap<Vec<(TermId, IBig)>, Range>,
    of_terms: FxHashMap<TermId, Range>,
}

/// Each `None` here means that the claims can't all hold.
impl Logic {
    /// `region` is ascending.
    pub(super) fn bounds(&mut self, claims: &[Claim], region: &[TermId]) -> Option<Bounds> {
        let mut bounds = Bounds::default();
        // A disequality only trims what the others leave.
        for trims in [false, true] {
            for claim in claims {
                let node = self.node(claim.node());
                let (Node::NotNegative(form) | Node::Zero(form)) = node else { continue };
                if trims != (matches!(node, Node::Zero(_)) && claim.is_negated()) {
                    continue;
                }
                let (parts, limit) = (form.parts.clone(), -&form.constant);
                let range = bounds.of_forms.entry(parts).or_insert_with_key(|parts| {
                    let form = Form { parts: parts.clone(), constant: IBig::ZERO };
                    form.range(|atom| self.entries[atom].range)
                });
                *range = match (node, claim.is_negated()) {
                    (Node::Zero(_), true) => range.without(&limit),
                    (Node::Zero(_), false) => range.meet(Range::of(&limit)),
                    (_, true) => range.meet(Range::at_most(&(limit - 1))),
                    (_, false) => range.meet(Range::at_least(&limit)),
                }?;
            }
        }
        for (parts, &range) in &bounds.of_forms {
            if let [(atom, _)] = parts[..] {
                bounds.of_terms.insert(atom, range);
            }
        }
        for &id in region {
            let node = self.node(id);
            let mut range = node.range(|operand| self.range_in(&bounds, operand));
            if let Node::Sum(form) = node
                && form.parts.len() > 1
                && let (reduced, multiple) = form.reduced()
                && let Some(known) = bounds.of_forms.get(&reduced.parts)
            {
                range = range
                    .meet(known.times(Range::of(&multiple)).plus(Range::of(&form.constant)))?;
            }
            if range != Range::ALL {
                bounds.of_terms.insert(id, range.meet(self.range_in(&bounds, id))?);
            }
        }
        Some(bounds)
    }

    fn range_in(&self, bounds: &Bounds, term: TermId) -> Range {
        bounds.of_terms.get(&term).copied().unwrap_or(self.entries[term].range)
    }

    /// The equalities that follow from the bounds.
    pub(super) fn equalities(&mut self, bounds: &Bounds) -> Vec<Claim> {
        let single = |parts: Vec<(TermId, IBig)>, range: &Range| {
            Some(Form { parts, constant: (-range.single()?).into() })
        };
        let forms = bounds
            .of_forms
            .iter()
            .filter_map(|(parts, range)| range.single().and_then(|_| single(parts.clone(), range)));
        let atoms = bounds.of_terms.iter().filter(|it| !matches!(self.node(*it.0), Node::Sum(_)));
        let atoms = atoms.filter_map(|(&atom, range)| single(Form::atom(atom).parts, range));
        let forms: Vec<Form> = forms.chain(atoms).collect();
        forms.into_iter().map(|form| self.zero(form)).collect()
    }

    /// The range of a term, where the claims hold.
    pub(super) fn solve(
        &mut self,
        claims: &[Claim],
        bounds: &Bounds,
        term: TermId,
    ) -> Option<Range> {
        let (mut system, mut unequal) = (Vec::new(), Vec::new());
        for claim in claims {
            match (self.node(claim.node()), claim.is_negated()) {
                (Node::NotNegative(form), false) => system.push(form.clone()),
                (Node::NotNegative(form), true) => system.push(form.complement()),
                (Node::Zero(form), false) => system.extend(as_equality(form.clone())),
                (Node::Zero(form), true) => unequal.push(form.clone()),
                _ => {}
            }
        }
        // An id that no term has stands for the term.
        let (result, form) = (TermId::NONE, self.form(term).into_owned());
        if !form.parts.is_empty() {
            system.extend(as_equality(form.plus(&IBig::NEG_ONE, &Form::atom(result))));
        }
        self.add_definitions(&mut system, &unequal, bounds);
        for form in unequal.into_iter().take(MAX_DISEQUALITIES) {
            if form.atoms().all(|atom| system.iter().any(|it| it.factor_of(atom).is_some())) {
                let sides = [form.clone().shifted(-1), form.complement()].into_iter();
                let mut is_possible = |side: &Form| {
                    self.eliminate([&system[..], std::slice::from_ref(side)].concat()).is_some()
                };
                match &Vec::from_iter(sides.filter(&mut is_possible))[..] {
                    [] => return None,
                    [side] => system.push(side.clone()),
                    _ => {}
                }
            }
        }
        self.eliminate(system)?.iter().try_fold(self.range_in(bounds, term), |range, form| {
            range.meet(match form.is_falling() {
                true => Range::at_most(&form.constant),
                false => Range::at_least(&-&form.constant),
            })
        })
    }

    /// Adds the range of each atom, and what a long sum or a division by a constant is.
    fn add_definitions(&self, system: &mut Vec<Form>, others: &[Form], bounds: &Bounds) {
        let mut atoms: Vec<TermId> = system.iter().chain(others).flat_map(Form::atoms).collect();
        atoms.sort_unstable_by_key(|&atom| std::cmp::Reverse(atom));
        atoms.dedup();
        atoms.retain(|&atom| atom != TermId::NONE);
        let (mut next, mut definitions) = (0, 0);
        while let Some(&atom) = atoms.get(next) {
            next += 1;
            system.extend(within(&Form::atom(atom), self.range_in(bounds, atom)));
            if definitions < MAX_DEFINITIONS
                && let Some((form, range)) = self.definition(atom, bounds)
            {
                definitions += 1;
                let new: Vec<TermId> = form.atoms().filter(|it| !atoms.contains(it)).collect();
                atoms.extend(new);
                system.extend(within(&form, range));
            }
        }
    }

    /// A form that relates an atom to its operands, and what it lies in.
    fn definition(&self, atom: TermId, bounds: &Bounds) -> Option<(Form, Range)> {
        let (own, zero) = (Form::atom(atom), Range::of(&IBig::ZERO));
        match *self.node(atom) {
            Node::Sum(ref form) => Some((form.plus(&IBig::NEG_ONE, &own), zero)),
            Node::Half(operand) => Some((self.form(operand).plus(&IBig::from(-2), &own), zero)),
            Node::Remainder([dividend, divisor, quotient]) => {
                let taken = self.form(quotient).times(self.as_constant(divisor)?);
                Some((
                    taken.plus(&IBig::ONE, &own).plus(&IBig::NEG_ONE, &self.form(dividend)),
                    zero,
                ))
            }
            Node::Quotient([dividend, divisor]) => {
                let divisor = self.as_constant(divisor).filter(|it| !it.is_zero())?;
                let rest = self.range_in(bounds, dividend).modulo(Range::of(&divisor.abs()));
                Some((self.form(dividend).plus(&-divisor, &own), rest))
            }
            _ => None,
        }
    }

    /// Each form is at least 0. Gives what that implies for the atom [`TermId::NONE`] alone.
    fn eliminate(&mut self, mut system: Vec<Form>) -> Option<Vec<Form>> {
        loop {
            self.spend(system.len());
            if system.iter().any(|form| form.parts.is_empty() && form.constant < IBig::ZERO) {
                return None;
            }
            system.retain(|form| !form.parts.is_empty() && form.bits() <= MAX_BITS);
            system = system.into_iter().map(Form::tightened).collect();
            // Of those that differ only in their constant, the first is the strongest.
            system.sort_unstable_by(|a, b| {
                (a.parts.len(), &a.parts, &a.constant).cmp(&(b.parts.len(), &b.parts, &b.constant))
            });
            system.dedup_by(|later, earlier| later.parts == earlier.parts);
            system.truncate(MAX_INEQUALITIES);

            let mut counts: FxHashMap<TermId, [usize; 2]> = FxHashMap::default();
            for (atom, factor) in system.iter().flat_map(|form| &form.parts) {
                counts.entry(*atom).or_default()[usize::from(*factor < IBig::ZERO)] += 1;
            }
            counts.remove(&TermId::NONE);
            let cheapest = counts.iter().map(|(&atom, [up, down])| (up * down, atom)).min();
            system = match cheapest {
                None => return Some(system),
                // An atom that is bounded on one side alone can satisfy all that it is in.
                Some((0, _)) => {
                    let is_free =
                        |atom: TermId| counts.get(&atom).is_some_and(|it| it.contains(&0));
                    system.into_iter().filter(|form| !form.atoms().any(is_free)).collect()
                }
                Some((_, atom)) => without_atom(system, atom),
            };
        }
    }
}

fn without_atom(system: Vec<Form>, atom: TermId) -> Vec<Form> {
    let (with, mut result): (Vec<Form>, Vec<Form>) =
        system.into_iter().partition(|form| form.factor_of(atom).is_some());
    let factors = || with.iter().filter_map(|form| Some((form, form.factor_of(atom)?)));
    for (lower, up) in factors().filter(|it| *it.1 > IBig::ZERO) {
        for (upper, down) in factors().filter(|it| *it.1 < IBig::ZERO) {
            result.push(lower.times(&-down).plus(up, upper));
        }
    }
    result
}

fn as_equality(form: Form) -> [Form; 2] {
    [form.times(&IBig::NEG_ONE), form]
}

fn within(form: &Form, range: Range) -> impl Iterator<Item = Form> {
    let low = range.low().map(|low| Form::constant((-low).into()).plus(&IBig::ONE, form));
    let high = range.high().map(|high| Form::constant(high.into()).plus(&IBig::NEG_ONE, form));
    low.into_iter().chain(high)
}
