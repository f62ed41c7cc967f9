//! Shows that a loop ends, and what it leaves in its variables.
//!
//! It ends if a term that is at least 0 on every pass that goes on also falls on each. If that fall
//! is constant, and nothing else leaves the loop, the number of passes is known. A variable's value
//! after `k` passes then follows by induction, if each pass adds `a + b * k` to it.

use dashu_int::IBig;

use super::walk::{Carried, Loop, Lost, Role, State, THOROUGH, Walk};
use crate::equivalence::logic::{Claim, Logic, Range, Substitution, TermId};
use crate::equivalence::places::Place;
use crate::ir::BlockId;

/// How many tests that stay the same on every pass are taken both ways.
const MAX_SELECTORS: usize = 2;

impl Loop {
    /// Whether it is left, and each loop in it too.
    pub(super) fn ends(&self, logic: &mut Logic) -> bool {
        self.has_falling_margin(logic) && self.pass.log.loops.iter().all(|inner| inner.ends(logic))
    }

    fn has_falling_margin(&self, logic: &mut Logic) -> bool {
        let (Some(again), Some(conditions)) = (&self.pass.again, self.conditions(logic)) else {
            return true;
        };
        let mut to_next = self.substitution(|it| it.next);
        conditions.into_iter().any(|condition| {
            let Some(margin) = logic.margin(condition) else { return false };
            let Some(next) = to_next.term(logic, margin) else { return false };
            let falls = !logic.at_least(next, margin);
            logic.proves(again.path, falls, THOROUGH)
        })
    }

    /// Where the loop is left: whether it went round at all, and if so how often.
    fn count(&self, logic: &mut Logic) -> Option<(Claim, TermId)> {
        let claims = logic.beyond(self.entry.path, self.pass.leave.as_ref()?.path);
        let at_exit = logic.conjuncts(&claims)?;
        let conditions = self.conditions(logic)?;
        let condition = conditions.into_iter().find(|&claim| at_exit.contains(&!claim))?;
        let margin = logic.margin(condition)?;
        let first = self.substitution(|it| it.first).term(logic, margin)?;
        let next = self.substitution(|it| it.next).term(logic, margin)?;
        let fall = logic.difference(margin, next);
        logic.as_constant(fall).filter(|fall| **fall > IBig::ZERO)?;
        let ([zero, one], further) =
            ([0, 1].map(|it| logic.constant(it)), logic.quotient(first, fall));
        Some((logic.at_least(first, zero), logic.sum(further, one)))
    }
}

impl Walk<'_, '_> {
    /// Passes over a follower's loop that has no partner.
    pub(super) fn summarise(
        &mut self,
        head: BlockId,
        entry: &State,
        opening: Claim,
    ) -> Result<Option<State>, Lost> {
        let (at_head, mut carried) = match self.shared.digs {
            true => self.settle(head, entry, opening, &[]).map(|own| (own.at_head, own.carried))?,
            false => self.unknown_state(head, entry),
        };
        let pass = self.pass_as(Role::Follower, &[], head, at_head.clone())?;
        if let Some(again) = &pass.again {
            carried.iter_mut().for_each(|it| it.next = again.get(it.place));
        }
        let is_silent = pass.log.stops.is_empty() && pass.log.returns.is_empty();
        let places = Vec::from_iter(carried.iter().map(|it| it.place));
        let mut found = Loop { head, entry: entry.clone(), opening, at_head, carried, pass };
        if !is_silent || !found.ends(self.logic()) {
            return Err(Lost);
        }
        // From here on, its unknowns are those of the last pass, which every run reaches.
        let mut state = State { path: entry.path, ..self.commit(&mut found).ok_or(Lost)? };
        self.close(&found, &places, &mut state);
        Ok(Some(state))
    }

    /// Gives some places their closed forms, in the state after a loop.
    pub(super) fn close(&mut self, found: &Loop, places: &[Place], state: &mut State) {
        let logic = self.logic();
        let Some((runs, count)) = (!places.is_empty()).then(|| found.count(logic)).flatten() else {
            return;
        };
        let mut selectors = found.pass.log.selectors.clone();
        selectors.retain(|&it| is_invariant(logic, found, it.node()));
        selectors.dedup();
        selectors.truncate(MAX_SELECTORS);
        let values = after_cases(logic, found, &found.carried, count, &selectors);
        let last =
            found.carried.iter().zip(values).filter_map(|(it, value)| Some((it.unknown, value?)));
        let mut substitutions = [Substitution::new(last, &[]), found.substitution(|it| it.first)];
        for &place in places {
            let logic = self.logic();
            if let [Some(last), Some(first)] =
                substitutions.each_mut().map(|it| it.term(logic, state.get(place)))
            {
                state.set(place, logic.choice(runs, last, first));
                self.take_hint(state, runs, place);
            }
        }
    }
}

fn is_invariant(logic: &mut Logic, found: &Loop, term: TermId) -> bool {
    let unknowns =
        found.carried.iter().map(|it| it.unknown).chain(found.pass.log.unknowns.iter().copied());
    Substitution::new([], &Vec::from_iter(unknowns)).admits(logic, term)
}

/// [`after`], taking each selector both ways.
fn after_cases(
    logic: &mut Logic,
    found: &Loop,
    carried: &[Carried],
    count: TermId,
    selectors: &[Claim],
) -> Vec<Option<TermId>> {
    let Some((&selector, rest)) = selectors.split_first() else {
        return after(logic, found, carried, count);
    };
    let oldest = carried.iter().map(|it| it.unknown).min().unwrap_or(TermId::NONE);
    let [first, second] = [selector, !selector].map(|case| {
        let mut substitution = Substitution::granting(case, oldest);
        let settled = |it: &Carried| Carried {
            next: substitution.term(logic, it.next).unwrap_or(it.next),
            ..*it
        };
        let carried = Vec::from_iter(carried.iter().map(settled));
        after_cases(logic, found, &carried, count, rest)
    });
    first
        .into_iter()
        .zip(second)
        .map(|(first, second)| Some(logic.choice(selector, first?, second?)))
        .collect()
}

/// The value of each unknown after `count` passes, which is at least 1.
fn after(
    logic: &mut Logic,
    found: &Loop,
    carried: &[Carried],
    count: TermId,
) -> Vec<Option<TermId>> {
    // Each value after `k` passes. First come the counters, then the sums over them.
    let k = logic.unknown(Range::ALL);
    let mut sums: Vec<Option<TermId>> = vec![None; carried.len()];
    let at_k = |sums: &[Option<TermId>]| {
        let known = carried.iter().zip(sums).filter_map(|(it, sum)| Some((it.unknown, (*sum)?)));
        let open = carried.iter().zip(sums).filter(|it| it.1.is_none()).map(|it| it.0.unknown);
        Substitution::new(
            known,
            &Vec::from_iter(open.chain(found.pass.log.unknowns.iter().copied())),
        )
    };
    for _ in 0..2 {
        let mut substitution = at_k(&sums);
        for (it, sum) in carried.iter().zip(&mut sums).filter(|it| it.1.is_none()) {
            let change = logic.difference(it.next, it.unknown);
            *sum = substitution.term(logic, change).and_then(|it| total(logic, it, k));
            *sum = sum.map(|total| logic.sum(it.first, total));
        }
    }
    let one = logic.constant(1);
    let before = logic.difference(count, one);
    let mut substitution = at_k(&sums);
    let values = carried.iter().zip(&sums).map(|(it, sum)| match sum {
        Some(sum) => instance(logic, *sum, k, count),
        // It does not depend on its own last value.
        None => substitution.term(logic, it.next).and_then(|next| instance(logic, next, k, before)),
    });
    values.collect()
}

/// The sum of the first `k` values of a term `a + b * k`.
fn total(logic: &mut Logic, term: TermId, k: TermId) -> Option<TermId> {
    let [zero, one, two] = [0, 1, 2].map(|number| logic.constant(number));
    let (a, second) = (instance(logic, term, k, zero)?, instance(logic, term, k, one)?);
    let b = logic.difference(second, a);
    let slope = logic.product(b, k);
    (logic.sum(a, slope) == term).then_some(())?;
    let before = logic.difference(k, one);
    let square = logic.product(k, before);
    let triangle = logic.quotient(square, two);
    let (linear, quadratic) = (logic.product(a, k), logic.product(b, triangle));
    Some(logic.sum(linear, quadratic))
}

fn instance(logic: &mut Logic, term: TermId, unknown: TermId, value: TermId) -> Option<TermId> {
    Substitution::new([(unknown, value)], &[]).term(logic, term)
}
