//! Finds what a loop keeps true. It guesses much, and drops what one pass does not bear out.
//!
//! A guess is used only once it holds on entry, and holds again after a pass that assumed all the
//! guesses. So it does not matter how one was made.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::walk::{Carried, Loop, Lost, Role, State, Walk};
use crate::answers::Interpretation;
use crate::collections::{BitSet, Ids};
use crate::equivalence::logic::{Claim, Range, Substitution, TermId};
use crate::equivalence::places::Place;
use crate::ir::{BlockId, Body, ExprId, ExprKind, Traits, Var};

const MAX_TRIALS: usize = 14;
/// Each trial of a loop has the trials of those in it, so the outer loops of a deep nest get none.
const MAX_HEIGHT: u32 = 4;
const MAX_EXPRESSIONS: usize = 4;
/// How many blocks before a loop may prime it.
const REACH: usize = 24;
/// How many earlier variables one may be in step with.
const MAX_PEERS: usize = 8;

/// About one variable at the head, the boldest first.
struct Guess {
    place: Place,
    first: TermId,
    is_constant: bool,
    /// It has the value of the last of these.
    exprs: Vec<ExprId>,
    /// It equals the first variable that starts alike and is of this class.
    class: Option<TermId>,
    /// It moves so many times as far as an earlier one.
    step: Option<(usize, IBig)>,
    range: Range,
    /// Whether it is at least, and at most, what it starts as.
    is_monotone: [bool; 2],
    /// The range that it starts in, and whether that has had to grow.
    start: Range,
    has_grown: bool,
}

/// A claim about the unknowns, and which guess it is.
enum Lemma {
    Monotone(usize, usize),
    /// A comparison in the test fails by 1 at most.
    Bound(usize),
}

impl Walk<'_, '_> {
    /// A loop by itself. Of variables that are equal, those in `preferred` stand for the others.
    pub(super) fn settle(
        &mut self,
        head: BlockId,
        entry: &State,
        opening: Claim,
        preferred: &[Place],
    ) -> Result<Loop, Lost> {
        let (places, height) = self.shape_of(head);
        if self.shared.digs && height <= MAX_HEIGHT {
            let mut guesses = self.guesses(head, entry, &places)?;
            guesses.sort_by_key(|guess| !preferred.contains(&guess.place));
            let (mut dropped_bounds, mut refinements) = (Vec::new(), 0..2);
            let mut proved = None;
            for _ in 0..MAX_TRIALS {
                let (at_head, carried) = self.state_from(&guesses, entry)?;
                let lemmas = self.lemmas(head, &guesses, &at_head, &carried, &dropped_bounds)?;
                let trial = self.trial(head, entry, opening, at_head, carried)?;
                let (is_sound, reached) = self.weaken(&mut guesses, &trial);
                let failed = self.failing(lemmas, &trial);
                for lemma in &failed {
                    match *lemma {
                        Lemma::Monotone(at, way) => guesses[at].is_monotone[way] = false,
                        Lemma::Bound(at) => dropped_bounds.push(at),
                    }
                }
                if is_sound && failed.is_empty() {
                    if refinements.next().is_none() || !self.sharpen(&mut guesses, &trial, &reached)
                    {
                        return Ok(trial);
                    }
                    proved = Some(trial);
                }
            }
            if let Some(trial) = proved {
                return Ok(trial);
            }
        }
        let (at_head, carried) = self.unknown_state(head, entry);
        self.trial(head, entry, opening, at_head, carried)
    }

    /// The state at the head, without any guess.
    pub(super) fn unknown_state(&mut self, head: BlockId, entry: &State) -> (State, Vec<Carried>) {
        let (mut state, mut carried) = (entry.clone(), Vec::new());
        for &place in self.shape_of(head).0.iter() {
            let (unknown, first) = (self.logic().unknown(Range::ALL), entry.get(place));
            state.set(place, unknown);
            carried.push(Carried { place, unknown, first, next: first });
        }
        (state, carried)
    }

    fn trial(
        &mut self,
        head: BlockId,
        entry: &State,
        opening: Claim,
        at_head: State,
        mut carried: Vec<Carried>,
    ) -> Result<Loop, Lost> {
        let role = if self.role == Role::Leader { Role::Leader } else { Role::Scout };
        let pass = self.pass_as(role, &[], head, at_head.clone())?;
        if let Some(again) = &pass.again {
            carried.iter_mut().for_each(|it| it.next = again.get(it.place));
        }
        Ok(Loop { head, entry: entry.clone(), opening, at_head, carried, pass })
    }

    fn guesses(
        &mut self,
        head: BlockId,
        entry: &State,
        places: &[Place],
    ) -> Result<Vec<Guess>, Lost> {
        let (body, effort) = (self.body, self.shared.effort);
        let mut assigned: FxHashMap<Place, Vec<ExprId>> = FxHashMap::default();
        let own = body.statement(head).filter_map(|block| body.definition(block));
        for (var, expr) in primers(body, head).into_iter().chain(own) {
            let place = self.place(var);
            let exprs = assigned.entry(place).or_default();
            if exprs.len() < MAX_EXPRESSIONS && !body.exprs[expr].traits.has(Traits::UNSTABLE) {
                let values = [self.guessed_value(expr, entry)?, entry.get(place)];
                if !exprs.contains(&expr) && self.logic().proves_equal(entry.path, values, effort) {
                    exprs.push(expr);
                }
            }
        }
        let is_ordered = self.shared.interpretation == Interpretation::Integer;
        let guesses = places.iter().map(|&place| {
            let first = entry.get(place);
            let range = self.logic().range(entry.path, first, effort).unwrap_or(Range::ALL);
            Guess {
                place,
                first,
                is_constant: true,
                exprs: assigned.remove(&place).unwrap_or_default(),
                class: None,
                step: None,
                range,
                is_monotone: [is_ordered && place != Place::WORLD && !range.is_single(); 2],
                start: range,
                has_grown: false,
            }
        });
        Ok(guesses.collect())
    }

    /// What the evaluation would do besides is of no account.
    fn guessed_value(&mut self, expr: ExprId, state: &State) -> Result<TermId, Lost> {
        self.apart(|walk| walk.value(expr, &mut state.clone())).0
    }

    /// Each unknown stands for its variable's value, also where the state has a guess instead.
    fn state_from(
        &mut self,
        guesses: &[Guess],
        entry: &State,
    ) -> Result<(State, Vec<Carried>), Lost> {
        let (mut state, mut carried) = (entry.clone(), Vec::new());
        let mut classes: FxHashMap<(TermId, TermId), TermId> = FxHashMap::default();
        for &Guess { place, first, is_constant, class, ref step, range, .. } in guesses {
            let logic = self.logic();
            let unknown = logic.unknown(range);
            let own = match step {
                Some((peer, ratio)) => {
                    let moved =
                        logic.difference(state.get(guesses[*peer].place), guesses[*peer].first);
                    let moved = logic.scaled(moved, ratio);
                    logic.sum(first, moved)
                }
                None => unknown,
            };
            let value = match class {
                _ if is_constant => first,
                Some(class) => *classes.entry((first, class)).or_insert(own),
                None => own,
            };
            state.set(place, value);
            carried.push(Carried { place, unknown, first, next: first });
        }
        // Twice, as one expression may use the variable of another.
        for guess in guesses.iter().chain(guesses).filter(|it| !it.is_constant) {
            if let Some(&expr) = guess.exprs.last() {
                let value = self.guessed_value(expr, &state)?;
                state.set(guess.place, value);
            }
        }
        Ok((state, carried))
    }

    /// Lets the prover assume the guesses that are inequalities. They are about this trial's
    /// unknowns alone, so a wrong one is forgotten with them.
    fn lemmas(
        &mut self,
        head: BlockId,
        guesses: &[Guess],
        state: &State,
        carried: &[Carried],
        dropped: &[usize],
    ) -> Result<Vec<(Lemma, Claim)>, Lost> {
        let mut lemmas = Vec::new();
        let Some(oldest) = carried.first().map(|it| it.unknown) else { return Ok(lemmas) };
        let test = self.apart(|walk| walk.opening(head, &mut state.clone())).0?;
        let (effort, logic) = (self.shared.effort, &mut self.shared.logic);
        for (at, (guess, it)) in
            guesses.iter().zip(carried).enumerate().filter(|it| !it.1.0.is_constant)
        {
            let claims =
                [logic.at_least(it.unknown, it.first), logic.at_least(it.first, it.unknown)];
            for way in (0..2).filter(|&way| guess.is_monotone[way]) {
                lemmas.push((Lemma::Monotone(at, way), claims[way]));
            }
        }
        for (at, claim) in logic.conjuncts(&[test]).into_iter().flatten().enumerate() {
            if let Some(margin) = logic.margin(claim).filter(|_| !dropped.contains(&at)) {
                let least = logic.constant(-1);
                lemmas.push((Lemma::Bound(at), logic.at_least(margin, least)));
            }
        }
        let mut to_first = Substitution::new(carried.iter().map(|it| (it.unknown, it.first)), &[]);
        lemmas.retain(|&(_, claim)| {
            to_first.claim(logic, claim).is_some_and(|it| logic.proves(state.path, it, effort))
        });
        for &(_, claim) in &lemmas {
            logic.add_lemma(oldest, state.path, claim);
        }
        Ok(lemmas)
    }

    /// Weakens the guesses that fail. Gives whether none did, and the range of each next value.
    fn weaken(&mut self, guesses: &mut [Guess], trial: &Loop) -> (bool, Vec<Option<Range>>) {
        let (effort, logic) = (self.shared.effort, &mut self.shared.logic);
        let (mut to_first, mut to_next) =
            (trial.substitution(|it| it.first), trial.substitution(|it| it.next));
        let (mut is_sound, mut reached) = (true, Vec::new());
        let again = trial.pass.again.as_ref().map(|state| state.path);
        for (guess, it) in guesses.iter_mut().zip(&trial.carried) {
            let value = trial.at_head.get(guess.place);
            let steps =
                [(Some(trial.entry.path), &mut to_first, it.first), (again, &mut to_next, it.next)];
            let holds = steps.into_iter().all(|(path, substitution, actual)| {
                path.is_none_or(|path| {
                    let guessed = substitution.term(logic, value);
                    guessed.is_some_and(|it| logic.proves_equal(path, [it, actual], effort))
                })
            });
            if !holds
                && (std::mem::take(&mut guess.is_constant)
                    || (guess.exprs.pop().is_none() && guess.step.take().is_none()))
            {
                guess.class = Some(it.next);
            }
            let range = match guess.start {
                Range::ALL => Some(Range::ALL),
                _ => again.and_then(|path| logic.range(path, it.next, effort)),
            };
            if let Some(range) = range.filter(|&range| !guess.range.covers(range)) {
                let has_grown = std::mem::replace(&mut guess.has_grown, true);
                guess.range =
                    if has_grown { guess.range.widened(range) } else { guess.range.hull(range) };
                is_sound = false;
            }
            is_sound &= holds;
            reached.push(range);
        }
        (is_sound, reached)
    }

    fn failing(&mut self, lemmas: Vec<(Lemma, Claim)>, trial: &Loop) -> Vec<Lemma> {
        let (effort, logic) = (self.shared.effort, &mut self.shared.logic);
        let mut to_next = trial.substitution(|it| it.next);
        let mut fails = |claim: Claim| {
            trial.pass.again.as_ref().is_some_and(|again| {
                !to_next.claim(logic, claim).is_some_and(|it| logic.proves(again.path, it, effort))
            })
        };
        lemmas.into_iter().filter(|it| fails(it.1)).map(|it| it.0).collect()
    }

    /// Makes new guesses from a trial that held. Gives whether there are any.
    fn sharpen(&mut self, guesses: &mut [Guess], trial: &Loop, reached: &[Option<Range>]) -> bool {
        let logic = self.logic();
        let (mut has_changed, mut peers) = (false, Vec::new());
        for (at, (guess, it)) in guesses.iter_mut().zip(&trial.carried).enumerate() {
            let range = reached[at].map_or(guess.start, |range| range.hull(guess.start));
            has_changed |= std::mem::replace(&mut guess.range, range) != range;
            if trial.at_head.get(it.place) == it.unknown {
                let change = logic.difference(it.next, it.unknown);
                let mut latest = peers.iter().rev().take(MAX_PEERS);
                guess.step =
                    latest.find_map(|&(peer, unit)| Some((peer, logic.ratio(change, unit)?)));
                has_changed |= guess.step.is_some();
                peers.extend(guess.step.is_none().then_some((at, change)));
            }
        }
        has_changed
    }
}

/// What a loop's variables were given before it, in terms of others that it changes. After
/// `t := y * 4`, a loop may keep that true by `y := t; t := t * 4`.
fn primers(body: &Body, head: BlockId) -> Vec<(Var, ExprId)> {
    let changed: BitSet<Var> =
        body.statement(head).flat_map(|block| body.changes(block)).copied().collect();
    let before = Ids::new(BlockId::FIRST, head).rev().take(REACH);
    let latest = Vec::from_iter(before.filter_map(|block| body.definition(block)));
    let primer = |(at, &(var, expr)): (usize, &(Var, ExprId))| {
        let is_latest = changed.contains(var) && latest[..at].iter().all(|it| it.0 != var);
        let expr = match body.exprs[expr].kind {
            ExprKind::Variable(source) => latest[at + 1..].iter().find(|it| it.0 == source)?.1,
            _ => expr,
        };
        let operands = body.variables_of(expr);
        let varies = !operands.contains(&var) && operands.iter().any(|&it| changed.contains(it));
        (is_latest && varies).then_some((var, expr))
    };
    latest.iter().enumerate().filter_map(primer).collect()
}
