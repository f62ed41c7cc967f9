//! Makes terms and claims, each in the simplest form that its operands show.

use std::borrow::Cow;

use dashu_int::IBig;

use super::form::{Form, TermId};
use super::{Claim, Logic, Node};

/// A longer sum is an atom to those that use it, so that no term grows with the program.
const MAX_ATOMS: usize = 6;
/// The same for a sum with longer numbers. It is twice what analyses fold.
const MAX_BITS: usize = 8_192;

/// Terms.
impl Logic {
    pub(crate) fn constant(&mut self, number: impl Into<IBig>) -> TermId {
        self.intern(Node::Sum(Form::constant(number.into())))
    }

    pub(crate) fn as_constant(&self, term: TermId) -> Option<&IBig> {
        match self.node(term) {
            Node::Sum(form) if form.parts.is_empty() && form.bits() <= MAX_BITS => {
                Some(&form.constant)
            }
            _ => None,
        }
    }

    pub(super) fn form(&self, term: TermId) -> Cow<'_, Form> {
        match self.node(term) {
            Node::Sum(form) if form.parts.len() <= MAX_ATOMS && form.bits() <= MAX_BITS => {
                Cow::Borrowed(form)
            }
            _ => Cow::Owned(Form::atom(term)),
        }
    }

    pub(crate) fn term(&mut self, form: Form) -> TermId {
        match &form.parts[..] {
            [(atom, factor)] if factor.is_one() && form.constant.is_zero() => *atom,
            _ => self.intern(Node::Sum(form)),
        }
    }

    pub(crate) fn sum(&mut self, left: TermId, right: TermId) -> TermId {
        self.term(self.form(left).plus(&IBig::ONE, &self.form(right)))
    }

    pub(crate) fn difference(&mut self, left: TermId, right: TermId) -> TermId {
        self.term(self.gap(left, right))
    }

    fn gap(&self, left: TermId, right: TermId) -> Form {
        self.form(left).plus(&IBig::NEG_ONE, &self.form(right))
    }

    pub(crate) fn scaled(&mut self, term: TermId, factor: &IBig) -> TermId {
        self.term(self.form(term).times(factor))
    }

    pub(crate) fn product(&mut self, left: TermId, right: TermId) -> TermId {
        match (self.as_constant(left).cloned(), self.as_constant(right).cloned()) {
            (Some(factor), _) => self.scaled(right, &factor),
            (_, Some(factor)) => self.scaled(left, &factor),
            _ => self.intern(Node::Product([left.min(right), left.max(right)])),
        }
    }

    /// The constant by which `unit` must be multiplied to give a term.
    pub(crate) fn ratio(&self, term: TermId, unit: TermId) -> Option<IBig> {
        let (form, unit) = (self.form(term), self.form(unit));
        let last = |form: &Form| form.parts.last().map_or(&form.constant, |part| &part.1).clone();
        let ratio = Some(last(&unit)).filter(|it| !it.is_zero()).map(|it| last(&form) / it)?;
        (unit.times(&ratio) == *form).then_some(ratio)
    }

    pub(crate) fn apply(&mut self, function: u32, operands: &[TermId]) -> TermId {
        self.spend(operands.len() / 4);
        self.intern(Node::Apply(function, operands.into()))
    }

    /// The operands, if the term applies that function.
    pub(crate) fn operands_of(&self, term: TermId, function: u32) -> Option<&[TermId]> {
        match self.node(term) {
            Node::Apply(applied, operands) if *applied == function => Some(operands),
            _ => None,
        }
    }

    pub(crate) fn choice(&mut self, claim: Claim, first: TermId, second: TermId) -> TermId {
        let arms = if claim.is_negated() { [second, first] } else { [first, second] };
        let claim = Claim::of(claim.node());
        let arms = [0, 1].map(|at| match *self.node(arms[at]) {
            Node::Choice(inner, inner_arms) if inner == claim => inner_arms[at],
            _ => arms[at],
        });
        if claim == Claim::TRUE || arms[0] == arms[1] {
            return arms[0];
        }
        self.intern(Node::Choice(claim, arms))
    }
}

/// Claims.
impl Logic {
    pub(crate) fn at_least(&mut self, left: TermId, right: TermId) -> Claim {
        self.not_negative(self.gap(left, right))
    }

    pub(crate) fn equal(&mut self, left: TermId, right: TermId) -> Claim {
        self.zero(self.gap(left, right))
    }

    /// The term that a claim says is at least 0.
    pub(crate) fn margin(&mut self, claim: Claim) -> Option<TermId> {
        let Node::NotNegative(form) = self.node(claim.node()) else { return None };
        Some(self.term(if claim.is_negated() { form.complement() } else { form.clone() }))
    }

    pub(super) fn not_negative(&mut self, form: Form) -> Claim {
        let form = self.constant_if_it_is(form);
        let range = form.range(|atom| self.entries[atom].range);
        if range.low().is_some_and(|low| low >= 0) || range.high().is_some_and(|high| high < 0) {
            return Claim::constant(range.low().is_some_and(|low| low >= 0));
        }
        if let Some(claim) = self.by_selector(&form, |value| *value >= IBig::ZERO) {
            return claim;
        }
        let is_falling = form.is_falling();
        let form = if is_falling { form.complement() } else { form };
        Claim::of(self.intern(Node::NotNegative(form.tightened()))).negated_if(is_falling)
    }

    pub(super) fn zero(&mut self, form: Form) -> Claim {
        let form = self.constant_if_it_is(form);
        let range = form.range(|atom| self.entries[atom].range);
        if !range.has_zero() || range.single().is_some() {
            return Claim::constant(range.has_zero());
        }
        if let Some(claim) = self.by_selector(&form, IBig::is_zero) {
            return claim;
        }
        let multiple = if form.is_falling() { -form.content() } else { form.content() };
        if !(&form.constant % &multiple).is_zero() {
            return Claim::FALSE;
        }
        Claim::of(self.intern(Node::Zero(form.divided(&multiple))))
    }

    /// A test of a choice between constants, such as a flag, says no more than what chose.
    fn by_selector(&self, form: &Form, passes: impl Fn(&IBig) -> bool) -> Option<Claim> {
        let [(atom, factor)] = &form.parts[..] else { return None };
        let Node::Choice(selector, [first, second]) = *self.node(*atom) else { return None };
        let passes =
            |arm: TermId| Some(passes(&(self.as_constant(arm)? * factor + &form.constant)));
        Some(match (passes(first)?, passes(second)?) {
            (first, second) if first == second => Claim::constant(first),
            (_, second) => selector.negated_if(second),
        })
    }

    pub(crate) fn both(&mut self, left: Claim, right: Claim) -> Claim {
        match [left.min(right), left.max(right)] {
            [Claim::TRUE, other] => other,
            [Claim::FALSE, _] => Claim::FALSE,
            _ if left == right => left,
            _ if left == !right => Claim::FALSE,
            pair => Claim::of(self.intern(Node::Both(pair))),
        }
    }

    pub(crate) fn either(&mut self, left: Claim, right: Claim) -> Claim {
        !self.both(!left, !right)
    }

    pub(crate) fn all(&mut self, claims: &[Claim]) -> Claim {
        claims.iter().fold(Claim::TRUE, |all, &claim| self.both(all, claim))
    }

    /// The claims, with each conjunction taken apart, and without repeats. `None` if one is false
    /// or two contradict each other.
    pub(crate) fn conjuncts(&mut self, claims: &[Claim]) -> Option<Vec<Claim>> {
        let mut pending: Vec<Claim> = claims.iter().rev().copied().collect();
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        seen.insert(Claim::TRUE);
        while let Some(claim) = pending.pop() {
            self.spend(1);
            match *self.node(claim.node()) {
                _ if seen.contains(&!claim) => return None,
                _ if !seen.insert(claim) => {}
                Node::Both(pair) if !claim.is_negated() => pending.extend(pair),
                _ => found.push(claim),
            }
        }
        Some(found)
    }
}
