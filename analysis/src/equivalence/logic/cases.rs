//! Proves a claim on a path, by showing that its negation and the path can't both hold.
//!
//! What is assumed is put into the terms, which decides choices and makes equal terms one. Where
//! arithmetic then finds no contradiction, the next open choice is tried both ways. Only the
//! newest terms and the nearest facts take part, so a proof costs the same in a long program.

use std::collections::BinaryHeap;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::form::{Form, TermId};
use super::paths::Path;
use super::range::Range;
use super::substitution::Images;
use super::{Claim, Logic, Node};

const MAX_ROUNDS: usize = 6;
/// Bounds the recursion.
const MAX_NESTED_CASES: u32 = 24;

/// How hard to try.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// How many terms are looked into.
    pub(crate) terms: usize,
    /// How many claims of the path are used.
    pub(crate) facts: usize,
    pub(crate) cases: u32,
}

impl Logic {
    pub(crate) fn proves(&mut self, path: Path, claim: Claim, effort: Effort) -> bool {
        if claim == Claim::TRUE {
            return true;
        }
        let mut claims = vec![!claim];
        claims.extend(self.facts(path, claim.node(), effort));
        self.is_absurd(claims, effort)
    }

    pub(crate) fn proves_equal(&mut self, path: Path, terms: [TermId; 2], effort: Effort) -> bool {
        terms[0] == terms[1] || {
            let claim = self.equal(terms[0], terms[1]);
            self.proves(path, claim, effort)
        }
    }

    /// Whether `other` holds wherever a path does. `None` is the path that never holds.
    pub(crate) fn implies(
        &mut self,
        path: Option<Path>,
        other: Option<Path>,
        effort: Effort,
    ) -> bool {
        let Some(path) = path else { return true };
        let claims = other.map_or(vec![Claim::FALSE], |other| self.beyond(path, other));
        claims.into_iter().all(|claim| self.proves(path, claim, effort))
    }

    /// The claim, or the constant that it is on a path.
    pub(crate) fn decide(&mut self, path: Path, claim: Claim, effort: Effort) -> Claim {
        if claim.node() == Claim::TRUE.node() {
            return claim;
        }
        let facts = self.facts(path, claim.node(), effort);
        if facts.is_empty() && effort.cases == 0 {
            return claim;
        }
        let is_absurd = |&outcome: &Claim| {
            let denial = if outcome == Claim::TRUE { !claim } else { claim };
            self.is_absurd([&[denial], &facts[..]].concat(), effort)
        };
        [Claim::TRUE, Claim::FALSE].into_iter().find(is_absurd).unwrap_or(claim)
    }

    /// What a term lies in on a path. `None` if the path never holds.
    pub(crate) fn range(&mut self, path: Path, term: TermId, mut effort: Effort) -> Option<Range> {
        if self.entries[term].range.single().is_some() {
            return Some(self.entries[term].range);
        }
        let facts = self.facts(path, term, effort);
        self.explore(facts, term, &mut effort, 0)
    }

    fn is_absurd(&mut self, claims: Vec<Claim>, mut effort: Effort) -> bool {
        let zero = self.constant(0);
        self.explore(claims, zero, &mut effort, 0).is_none()
    }

    /// The claims of a path about what a node is made of, then about what those are about.
    fn facts(&mut self, path: Path, about: TermId, effort: Effort) -> Vec<Claim> {
        let mut atoms = self.region([about], effort.terms);
        atoms.reverse();
        let (mut facts, mut next) = (Vec::new(), 0);
        while next < atoms.len() && facts.len() < effort.facts {
            for fact in self.facts_about(path, atoms[next]) {
                if !facts.contains(&fact) {
                    facts.push(fact);
                    let mut further = self.atoms_of(fact);
                    further.retain(|atom| !atoms.contains(atom));
                    atoms.extend(further);
                }
            }
            next += 1;
        }
        self.spend(next);
        if effort.cases > 0 {
            facts.extend(self.latest(path, effort.facts / 4));
        }
        facts
    }

    /// The roots, and the newest `count` nodes under them, ascending.
    fn region(&mut self, roots: impl IntoIterator<Item = TermId>, count: usize) -> Vec<TermId> {
        let mut region: Vec<TermId> = roots.into_iter().collect();
        let (mut pending, limit) = (BinaryHeap::new(), region.len() + count);
        region.iter().for_each(|&root| self.node(root).for_each_operand(|it| pending.push(it)));
        let mut last = TermId::NONE;
        while let Some(id) = pending.pop().filter(|_| region.len() < limit) {
            if std::mem::replace(&mut last, id) != id {
                region.push(id);
                self.node(id).for_each_operand(|operand| pending.push(operand));
            }
        }
        self.spend(region.len());
        region.sort_unstable();
        region.dedup();
        region
    }

    /// What `watched` lies in where all the claims hold. `None` if they never do.
    fn explore(
        &mut self,
        mut claims: Vec<Claim>,
        mut watched: TermId,
        effort: &mut Effort,
        depth: u32,
    ) -> Option<Range> {
        let mut rounds = 0..MAX_ROUNDS;
        let (bounds, region) = loop {
            claims = self.conjuncts(&claims)?;
            let roots = claims.iter().map(|claim| claim.node()).chain([watched]);
            let region = self.region(roots, effort.terms);
            let bounds = self.bounds(&claims, &region)?;
            claims.extend(self.equalities(&bounds));
            claims = self.conjuncts(&claims)?;
            if rounds.next().is_none() || !self.simplify(&mut claims, &mut watched, region.clone())
            {
                break (bounds, region);
            }
        };
        let range = self.solve(&claims, &bounds, watched)?;
        let may_go_on = effort.cases > 0 && depth < MAX_NESTED_CASES && !self.is_spent();
        let open = may_go_on.then(|| self.open_choice(&claims, watched, &region));
        let Some(open) = open.flatten() else { return Some(range) };
        effort.cases -= 1;
        let mut hull: Option<Range> = None;
        for case in [open, !open] {
            let found = self.explore([&claims[..], &[case]].concat(), watched, effort, depth + 1);
            let found = found.and_then(|found| found.meet(range));
            hull = hull.into_iter().chain(found).reduce(Range::hull);
            if hull == Some(range) {
                break;
            }
        }
        hull
    }

    /// A claim that would decide the newest choice or disjunction, in the first root that has one.
    fn open_choice(&self, claims: &[Claim], watched: TermId, region: &[TermId]) -> Option<Claim> {
        let mut is_seen = vec![false; region.len()];
        for root in std::iter::once(watched).chain(claims.iter().map(|claim| claim.node())) {
            let mut pending = BinaryHeap::from([root]);
            while let Some(id) = pending.pop() {
                let Ok(at) = region.binary_search(&id) else { continue };
                match *self.node(id) {
                    _ if std::mem::replace(&mut is_seen[at], true) => {}
                    Node::Choice(claim, _) | Node::Both([claim, _])
                        if claims.iter().all(|known| known.node() != claim.node()) =>
                    {
                        return Some(claim);
                    }
                    ref node => node.for_each_operand(|operand| pending.push(operand)),
                }
            }
        }
        None
    }

    /// Puts each claim into the others, and into `watched`. Says whether that changed anything.
    fn simplify(
        &mut self,
        claims: &mut Vec<Claim>,
        watched: &mut TermId,
        mut region: Vec<TermId>,
    ) -> bool {
        let mut positions: FxHashMap<TermId, usize> = FxHashMap::default();
        // For an atom, the position of the equality that gives it in older terms.
        let mut solved: FxHashMap<TermId, usize> = FxHashMap::default();
        for (position, claim) in claims.iter().enumerate() {
            positions.insert(claim.node(), position);
            if let Node::Zero(form) = self.node(claim.node())
                && let Some((atom, factor)) = form.parts.last()
                && !claim.is_negated()
                && factor.is_one()
            {
                solved.entry(*atom).or_insert(position);
            }
        }
        region.extend(positions.keys().chain(solved.keys()));
        region.sort_unstable();
        region.dedup();

        let (old, mut images) = (claims.clone(), Images::default());
        for id in region {
            self.rebuild(id, &mut images);
            if let Some(&position) = solved.get(&id)
                && let Node::Zero(form) = self.node(old[position].node())
            {
                let rest = Form::atom(id).plus(&IBig::NEG_ONE, form);
                let value = self.term(self.form_again(&rest, &images));
                // The equality itself stays, so that what the atom is made of is not lost.
                if let Some(&image) = images.terms.get(&id) {
                    claims.push(self.equal(image, value));
                } else {
                    let equality = Form::atom(id).plus(&IBig::NEG_ONE, &self.form(value));
                    claims.push(self.zero(equality));
                }
                images.terms.insert(id, value);
            }
            if let Some(&position) = positions.get(&id) {
                claims[position] = images.claim(old[position]);
                images.claims.insert(id, Claim::constant(!old[position].is_negated()));
            }
        }
        let old_watched = std::mem::replace(watched, images.term(*watched));
        let is_new = |claim: &Claim| {
            *claim != Claim::TRUE
                && positions.get(&claim.node()).is_none_or(|&at| old[at] != *claim)
        };
        old_watched != *watched || claims.iter().any(is_new)
    }
}
