//! Shows that a follower's loop runs in step with one of the leader's.
//!
//! Its variables get the leader's values at the head where they start alike. One pass must keep
//! them alike, and must go round again just when the leader's does.

use super::loops::Opening;
use super::walk::{Carried, Loop, Lost, MODERATE, Role, State, THOROUGH, Walk};
use crate::equivalence::logic::{Claim, Path, Substitution};
use crate::equivalence::places::Place;
use crate::ir::BlockId;

/// How many of the leader's loops, before and after the last partner, may be the next.
const REACH: usize = 4;
const MAX_TRIALS: usize = 6;

/// A place of the follower and one of the leader.
type Match = [Place; 2];

impl<'w> Walk<'w, '_> {
    pub(super) fn follow(
        &mut self,
        head: BlockId,
        entry: &State,
        opening: Opening,
    ) -> Result<Option<State>, Lost> {
        let loops = self.partners.loops;
        let next = self.partners.taken.last().map_or(0, |&(index, _)| index + 1);
        for index in (next..loops.len()).take(REACH).chain((0..next).rev().take(REACH)) {
            let partner = &loops[index];
            let Some((inside, skipped)) = self.entry_of(partner, entry, opening) else { continue };
            if !self.is_free(index, inside.path) {
                continue;
            }
            if let Ok(leave) = self.pair(head, &inside, opening.claim, partner) {
                self.partners.taken.push((index, inside.path));
                return Ok(self.join(leave, skipped));
            }
        }
        Err(Lost)
    }

    /// The state in which the follower enters its loop where the leader enters this one, and the
    /// state in which the leader passes it by, as it may where the loop would not run.
    fn entry_of(
        &mut self,
        partner: &Loop,
        entry: &State,
        opening: Opening,
    ) -> Option<(State, Option<State>)> {
        let logic = self.logic();
        let (alike, unlike) = (
            logic.both(opening.claim, partner.opening),
            logic.either(opening.claim, partner.opening),
        );
        let opens_alike = logic.either(alike, !unlike);
        let mut enters = |path: Path| {
            logic.proves(path, opens_alike, THOROUGH)
                && logic.implies(Some(path), Some(partner.entry.path), THOROUGH)
        };
        if enters(entry.path) {
            return Some((entry.clone(), None));
        }
        let inside = self
            .assume(entry, opening.claim)
            .filter(|it| opening.is_pure && it.path != entry.path)?;
        let logic = self.logic();
        let enters = logic.proves(inside.path, partner.opening, THOROUGH)
            && logic.implies(Some(inside.path), Some(partner.entry.path), THOROUGH);
        enters.then(|| (inside, self.assume(entry, !opening.claim)))
    }

    /// Two loops may have one partner only if no run meets both: the second's path would be about
    /// the partner's last pass, and say nothing of the others.
    fn is_free(&mut self, index: usize, path: Path) -> bool {
        let logic = &mut self.shared.logic;
        self.partners.taken.iter().filter(|it| it.0 == index).all(|&(_, other)| {
            let claims = logic.beyond(path, other);
            let meets_both = logic.all(&claims);
            logic.proves(path, !meets_both, MODERATE)
        })
    }

    fn pair(
        &mut self,
        head: BlockId,
        entry: &State,
        opening: Claim,
        partner: &'w Loop,
    ) -> Result<Option<State>, Lost> {
        let entry = &self.on_path_of(head, partner, entry);
        let changed = Vec::from_iter(partner.carried.iter().map(|it| it.place));
        let (at_head, carried) = match self.shared.digs {
            true => {
                self.settle(head, entry, opening, &changed).map(|own| (own.at_head, own.carried))?
            }
            false => self.unknown_state(head, entry),
        };
        // What the loop keeps true by itself is surer than a match, but the leader may not know it.
        let is_free = |it: &Carried| at_head.get(it.place) == it.unknown;
        let free = Vec::from_iter(carried.iter().copied().filter(is_free));
        let (mut found, matches) =
            match self.match_up(head, entry, (&at_head, &carried), &free, partner) {
                Err(Lost) if free.len() < carried.len() => {
                    self.match_up(head, entry, (&at_head, &carried), &carried, partner)?
                }
                result => result?,
            };
        found.opening = opening;
        let mut leave = self.commit(&mut found);
        // The leader may compute a variable before the loop, which the follower computes in it.
        let is_own =
            |place: &Place| !changed.contains(place) && matches.iter().all(|it| it[0] != *place);
        let own = Vec::from_iter(carried.iter().map(|it| it.place).filter(is_own));
        leave.iter_mut().for_each(|state| self.close(&found, &own, state));
        Ok(leave)
    }

    /// A follower outside all statements takes the leader's path, which keeps later proofs short.
    /// Where the leader's holds more often, it is told what a loop that is not entered does.
    fn on_path_of(&mut self, head: BlockId, partner: &Loop, entry: &State) -> State {
        let (logic, path) = (&mut self.shared.logic, partner.entry.path);
        if logic.implies(Some(path), Some(entry.path), MODERATE) {
            return State {
                path: if self.body.blocks[head].parent == BlockId::NONE {
                    path
                } else {
                    entry.path
                },
                ..entry.clone()
            };
        }
        for it in &partner.carried {
            let is_unchanged = logic.equal(it.unknown, it.first);
            let lemma = logic.either(partner.opening, is_unchanged);
            logic.add_lemma(it.unknown, path, lemma);
        }
        entry.clone()
    }

    /// Matches as many of the `open` variables as run in step.
    fn match_up(
        &mut self,
        head: BlockId,
        entry: &State,
        (own, carried): (&State, &[Carried]),
        open: &[Carried],
        partner: &'w Loop,
    ) -> Result<(Loop, Vec<Match>), Lost> {
        let worlds = [entry, &partner.entry].map(|it| it.get(Place::WORLD));
        if !self.logic().proves_equal(entry.path, worlds, THOROUGH) {
            return Err(Lost);
        }
        for _ in 0..MAX_TRIALS {
            let matches = self.matches(head, entry, open, partner);
            let matched = |place: Place| {
                matches.iter().find(|it| it[0] == place).map(|it| partner.at_head.get(it[1]))
            };
            let pairs = carried.iter().filter_map(|it| Some((it.unknown, matched(it.place)?)));
            let (mut substitution, mut at_head) = (Substitution::new(pairs, &[]), entry.clone());
            for it in carried {
                at_head
                    .set(it.place, substitution.term(self.logic(), own.get(it.place)).ok_or(Lost)?);
            }
            matches.iter().for_each(|it| at_head.set(it[0], partner.at_head.get(it[1])));

            let mut pass =
                self.pass_as(Role::Follower, &partner.pass.log.loops, head, at_head.clone())?;
            pass.log.unknowns.extend(&partner.pass.log.unknowns);
            let failed = self.failing_matches(&matches, pass.again.as_ref(), partner);
            if failed.iter().any(|it| it[0] == Place::WORLD) {
                return Err(Lost);
            }
            if !failed.is_empty() {
                self.refuted.extend(failed.into_iter().map(|it| ([head, partner.head], it)));
                continue;
            }
            if !self.go_round_alike(entry.path, pass.again.as_ref(), partner) {
                return Err(Lost);
            }
            let unmatched = carried.iter().filter(|it| matched(it.place).is_none());
            let next = |it: &Carried| Carried {
                next: pass.again.as_ref().map_or(it.first, |again| again.get(it.place)),
                ..*it
            };
            let carried = partner.carried.iter().copied().chain(unmatched.map(next)).collect();
            let found = Loop {
                head,
                entry: entry.clone(),
                opening: partner.opening,
                at_head,
                carried,
                pass,
            };
            return Ok((found, matches));
        }
        Err(Lost)
    }

    /// Each variable with its namesake, or else with one of the leader's that is left over.
    fn matches(
        &mut self,
        head: BlockId,
        entry: &State,
        open: &[Carried],
        partner: &Loop,
    ) -> Vec<Match> {
        let (logic, refuted) = (&mut self.shared.logic, &self.refuted);
        let may_match = |places: Match| !refuted.contains(&([head, partner.head], places));
        let (mut matches, mut unmatched) = (vec![[Place::WORLD; 2]], Vec::new());
        let mut left_over =
            Vec::from_iter(partner.carried.iter().filter(|it| it.place != Place::WORLD));
        logic.spend(open.len() * (1 + left_over.len() / 16));
        for own in open.iter().filter(|it| it.place != Place::WORLD) {
            let namesake = left_over.iter().position(|it| it.place == own.place);
            let starts_alike = may_match([own.place; 2])
                && match namesake {
                    Some(at) => {
                        logic.proves_equal(entry.path, [own.first, left_over[at].first], THOROUGH)
                    }
                    None => partner.entry.store.get(own.place) == Some(&own.first),
                };
            if starts_alike && let Some(at) = namesake {
                matches.push([own.place, left_over.remove(at).place]);
            } else {
                unmatched.push((own, starts_alike));
            }
        }
        for (own, stays_alike) in unmatched {
            match left_over
                .iter()
                .position(|it| it.first == own.first && may_match([own.place, it.place]))
            {
                Some(at) => matches.push([own.place, left_over.remove(at).place]),
                None => matches.extend(stays_alike.then_some([own.place; 2])),
            }
        }
        matches
    }

    fn failing_matches(
        &mut self,
        matches: &[Match],
        again: Option<&State>,
        partner: &Loop,
    ) -> Vec<Match> {
        let (Some(own), Some(other)) = (again, &partner.pass.again) else { return Vec::new() };
        let fails = |it: &Match| {
            !self.logic().proves_equal(own.path, [own.get(it[0]), other.get(it[1])], THOROUGH)
        };
        matches.iter().copied().filter(fails).collect()
    }

    fn go_round_alike(&mut self, entry: Path, again: Option<&State>, partner: &Loop) -> bool {
        let logic = self.logic();
        let own = again.map(|state| state.path);
        let other = partner.pass.again.as_ref().and_then(|again| {
            let claims = logic.beyond(partner.entry.path, again.path);
            logic.assume_all(entry, &claims)
        });
        logic.implies(own, other, THOROUGH) && logic.implies(other, own, THOROUGH)
    }
}
