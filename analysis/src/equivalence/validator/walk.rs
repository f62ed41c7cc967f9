//! The state of executing one body on unknown values, and how two states join.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answers::Interpretation;
use crate::collections::{BitSet, IdMap, IdVec};
use crate::equivalence::Relation;
use crate::equivalence::logic::{Claim, Effort, Logic, Path, TermId};
use crate::equivalence::pairing::Pairing;
use crate::equivalence::places::Place;
use crate::ir::{BinaryOp, BlockId, Body, BodyId, Var};

/// For what the proof can't do without.
pub(super) const THOROUGH: Effort = Effort { terms: 160, facts: 32, cases: 300 };
/// For what may well be false.
pub(super) const MODERATE: Effort = Effort { terms: 64, facts: 16, cases: 24 };
const QUICK: Effort = Effort { terms: 8, facts: 6, cases: 0 };
/// With more nodes and blocks than this, tests and guesses get a quick look only.
const SMALL_BODIES: u64 = 4_000;
const MAX_HINTS: usize = 3;

/// The attempt has failed.
pub(super) struct Lost;

pub(super) type Store = IdMap<Place, TermId>;

/// The path holds on just those runs that come here.
#[derive(Clone)]
pub(super) struct State {
    pub(super) path: Path,
    pub(super) store: Store,
}

impl State {
    /// A body's store has every place that the body can reach.
    pub(super) fn get(&self, place: Place) -> TermId {
        self.store.get(place).copied().expect("a place of the body")
    }

    pub(super) fn set(&mut self, place: Place, value: TermId) {
        self.store.set(place, Some(value));
    }
}

/// A run that ends at an assertion, or in a call that does not return.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) path: Path,
    pub(super) world: TermId,
}

/// A run on the path fails, unless the claim holds.
pub(super) type Check = (Path, Claim);

/// An unknown of a loop, with its value on the first pass and on the next.
#[derive(Clone, Copy)]
pub(super) struct Carried {
    pub(super) place: Place,
    pub(super) unknown: TermId,
    pub(super) first: TermId,
    pub(super) next: TermId,
}

/// A loop, on any one of its passes.
pub(super) struct Loop {
    pub(super) head: BlockId,
    pub(super) entry: State,
    /// Its test on entry. True for a `repeat`.
    pub(super) opening: Claim,
    pub(super) at_head: State,
    pub(super) carried: Vec<Carried>,
    pub(super) pass: Pass,
}

/// From the head of a loop, once through its arm.
pub(super) struct Pass {
    pub(super) again: Option<State>,
    pub(super) leave: Option<State>,
    pub(super) log: Log,
}

/// What some statements did, besides leading on.
#[derive(Default)]
pub(super) struct Log {
    pub(super) breaks: Vec<State>,
    pub(super) continues: Vec<State>,
    pub(super) returns: Vec<State>,
    pub(super) stops: Vec<Stop>,
    pub(super) checks: Vec<Check>,
    /// Those that lie in no other, unless a follower made the log.
    pub(super) loops: Vec<Loop>,
    /// Those of all the loops.
    pub(super) unknowns: Vec<TermId>,
    /// What chose between the states that were joined.
    pub(super) selectors: Vec<Claim>,
}

pub(super) struct Outcome {
    pub(super) finish: Option<State>,
    pub(super) log: Log,
}

/// The functions of which nothing is known, but that they are the same in both programs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Function<'a> {
    Undefined(&'a str),
    Operator(BinaryOp),
    Sign,
    /// The value that is read next, and the world after that.
    Input,
    Read,
    /// `None` for each value.
    Print(Vec<Option<String>>),
    Element,
    Assign,
    Length,
    List,
    Declare,
    /// These are 0 where an index is in range, an array has a length, and a call does not fail.
    HasIndex,
    HasLength,
    IsSafe,
    Call(BodyId),
    /// Of a call: 0 if it returns; the world if it does not; a result; a global, from its old value.
    Returns,
    Stuck,
    Result(usize),
    Global(Place),
}

/// What all attempts share.
pub(super) struct Setting<'a> {
    pub(super) pairing: &'a Pairing<'a>,
    pub(super) relation: Relation,
    /// Those of the second program.
    pub(super) procedures: FxHashMap<&'a str, BodyId>,
    pub(super) surely_return: BitSet<BodyId>,
}

/// What the two walks of an attempt share.
pub(super) struct Shared<'a> {
    pub(super) setting: &'a Setting<'a>,
    pub(super) interpretation: Interpretation,
    pub(super) logic: Logic,
    /// Whether to look for what a loop keeps true.
    pub(super) digs: bool,
    /// For deciding tests and checking guesses.
    pub(super) effort: Effort,
    functions: FxHashMap<Function<'a>, u32>,
    /// The leader's values of a place at a join and soon after. A follower's that proves equal to
    /// one takes it, so that what is computed from them is equal without a proof.
    hints: FxHashMap<(TermId, Place), Vec<TermId>>,
}

impl<'a> Shared<'a> {
    pub(super) fn new(setting: &'a Setting<'a>, logic: Logic, digs: bool, size: u64) -> Self {
        let effort = if digs && size <= SMALL_BODIES { MODERATE } else { QUICK };
        let (interpretation, (functions, hints)) =
            (setting.pairing.interpretation(), Default::default());
        Self { setting, interpretation, logic, digs, effort, functions, hints }
    }

    pub(super) fn function(&mut self, function: Function<'a>) -> u32 {
        let next = self.functions.len() as u32;
        *self.functions.entry(function).or_insert(next)
    }

    pub(super) fn apply(&mut self, function: Function<'a>, operands: &[TermId]) -> TermId {
        let function = self.function(function);
        self.logic.apply(function, operands)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Leader,
    Follower,
    /// A follower that is finding out what its own loop keeps true.
    Scout,
}

/// The leader's loops at the follower's depth.
#[derive(Default)]
pub(super) struct Partners<'w> {
    pub(super) loops: &'w [Loop],
    /// Those that were paired, in order, each with the follower's path.
    pub(super) taken: Vec<(usize, Path)>,
}

pub(super) struct Walk<'w, 'a> {
    pub(super) shared: &'w mut Shared<'a>,
    pub(super) side: usize,
    pub(super) id: BodyId,
    pub(super) body: &'a Body,
    places: &'a IdVec<Var, Place>,
    pub(super) role: Role,
    pub(super) log: Log,
    pub(super) partners: Partners<'w>,
    /// The innermost loop, or `NONE`.
    pub(super) head: BlockId,
    /// For each loop, the places that it may change, and how deep loops nest in it.
    pub(super) shapes: FxHashMap<BlockId, (Rc<[Place]>, u32)>,
    /// A loop, its partner, and two places of theirs that do not run in step.
    pub(super) refuted: FxHashSet<([BlockId; 2], [Place; 2])>,
    last_selector: Claim,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub(super) fn new(
        shared: &'w mut Shared<'a>,
        side: usize,
        id: BodyId,
        role: Role,
        loops: &'w [Loop],
    ) -> Self {
        let layout = &shared.setting.pairing.layouts[side];
        Self {
            shared,
            side,
            id,
            body: &layout.program.bodies[id],
            places: &layout.places[id],
            role,
            log: Log::default(),
            partners: Partners { loops, taken: Vec::new() },
            head: BlockId::NONE,
            shapes: FxHashMap::default(),
            refuted: FxHashSet::default(),
            last_selector: Claim::TRUE,
        }
    }

    pub(super) fn logic(&mut self) -> &mut Logic {
        &mut self.shared.logic
    }

    pub(super) fn place(&self, var: Var) -> Place {
        self.places[var]
    }

    /// Does some work with a log of its own.
    pub(super) fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Log) {
        let outer = std::mem::take(&mut self.log);
        let result = work(self);
        (result, std::mem::replace(&mut self.log, outer))
    }

    /// Moves all that concerns more than one loop from a log to the current one.
    pub(super) fn absorb(&mut self, inner: &mut Log) {
        self.log.returns.append(&mut inner.returns);
        self.log.stops.extend(&inner.stops);
        self.log.checks.append(&mut inner.checks);
        self.log.unknowns.extend(&inner.unknowns);
    }

    pub(super) fn assume(&mut self, state: &State, claim: Claim) -> Option<State> {
        Some(State { path: self.logic().assume(state.path, claim)?, store: state.store.clone() })
    }

    /// Joins neighbours first, as the arms of one test are.
    pub(super) fn join_all(&mut self, states: Vec<State>, last: Option<State>) -> Option<State> {
        states.into_iter().rev().fold(last, |later, state| self.join(Some(state), later))
    }

    /// No run may come by both ways.
    pub(super) fn join(&mut self, first: Option<State>, second: Option<State>) -> Option<State> {
        let (Some(first), Some(second)) = (&first, &second) else { return first.or(second) };
        let logic = self.logic();
        let (base, [left, right]) = logic.fork([first.path, second.path]);
        let (selector, reached) = match (&left[..], &right[..]) {
            ([test, left @ ..], [other, right @ ..]) if *other == !*test => {
                let (left, right) = (logic.all(left), logic.all(right));
                let (left, right) = (logic.either(!*test, left), logic.either(*test, right));
                (*test, logic.both(left, right))
            }
            _ => {
                let (left, right) = (logic.all(&left), logic.all(&right));
                (left, logic.either(left, right))
            }
        };
        let mut state = State { path: logic.assume(base, reached)?, store: first.store.clone() };
        self.log.selectors.push(selector);
        self.last_selector = selector;
        for place in differences(&first.store, &second.store) {
            let value = self.logic().choice(selector, first.get(place), second.get(place));
            self.assign(&mut state, place, value);
            self.take_hint(&mut state, selector, place);
        }
        Some(state)
    }

    pub(super) fn assign(&mut self, state: &mut State, place: Place, value: TermId) {
        state.set(place, value);
        if self.role == Role::Leader {
            let hints = self.shared.hints.entry((self.last_selector.node(), place)).or_default();
            if hints.len() < MAX_HINTS && !hints.contains(&value) {
                hints.push(value);
            }
        }
    }

    pub(super) fn take_hint(&mut self, state: &mut State, selector: Claim, place: Place) {
        let (Shared { hints, logic, .. }, value) = (&mut *self.shared, state.get(place));
        let hints = hints.get(&(selector.node(), place)).filter(|_| self.role == Role::Follower);
        let mut hints = hints.filter(|hints| !hints.contains(&value)).into_iter().flatten();
        if let Some(&hint) =
            hints.find(|&&it| logic.proves_equal(state.path, [value, it], MODERATE))
        {
            state.set(place, hint);
        }
    }
}

/// Costs only their number, as two stores share the rest.
fn differences(first: &Store, second: &Store) -> Vec<Place> {
    let places = RefCell::new(Vec::new());
    first.clone().intersect_with(second, |place, left, right| {
        places.borrow_mut().extend((left != right).then_some(place));
        Some(*left)
    });
    places.into_inner()
}
