//! Proves a claim by refuting its opposite. The newest value in it gives way to its definition, a
//! join is taken case by case and a loop by induction, and the tests that guard a value are added
//! when it comes up, until linear arithmetic finds a contradiction or the budget is spent.
//!
//! A value stands for its latest instance when a run is at the point in question. All values in
//! one case lie on one path, so those instances agree.

use std::cell::Cell;

use super::constraint::{Claim, Constraint, Relation};
use super::elimination::is_contradictory;
use super::guards::range_of;
use super::places::{Edge, Point};
use super::polynomial::{Atom, Function, Polynomial, Products};
use super::{Effort, Symbolic};
use crate::dataflow::ssa::{Origin, ValueId};
use crate::ir::{BlockId, NodeId, Traits};

const MAX_FACTS: usize = 20;
const MAX_CHOICES: usize = 6;
/// A step on a large case counts once more for each so many values in it.
const VALUES_PER_STEP: usize = 64;

/// Constraints that are supposed to hold together on some run.
#[derive(Clone, Default)]
struct Case {
    /// What is to be refuted.
    goal: Vec<Constraint>,
    facts: Vec<Constraint>,
    /// Facts with several cases.
    choices: Vec<Claim>,
    /// The run has passed these.
    points: Vec<Point>,
    /// How it last entered some joins.
    entries: Vec<Edge>,
    /// The heads of the loops whose inductive step this is.
    inductions: Vec<u32>,
    /// The values of which nothing more can be learnt.
    closed: Vec<ValueId>,
    /// The atoms whose guards or range have been added.
    asked: Vec<Atom>,
    guards: Vec<BlockId>,
}

impl Symbolic<'_> {
    /// Whether a constraint holds on every run that comes to a block.
    pub(crate) fn proves(&self, constraint: &Constraint, block: BlockId) -> bool {
        self.refutes(constraint.negated().into(), Some(Point::before(block)))
    }

    /// Whether two polynomials are equal on every run that comes to a block.
    pub(crate) fn proves_equal(
        &self,
        left: &Polynomial,
        right: &Polynomial,
        block: BlockId,
    ) -> bool {
        self.proves(&Constraint::new(left.minus(right), Relation::Zero), block)
    }

    /// Whether no run that comes to a point, or starts, meets a claim.
    pub(crate) fn refutes(&self, claim: Claim, point: Option<Point>) -> bool {
        let budget = self.reserve.get().min(self.effort.steps_of_proof());
        let proof = Proof { symbolic: self, steps_left: Cell::new(budget) };
        let is_refuted = claim
            .0
            .into_iter()
            .all(|goal| proof.refutes(proof.passing(Case { goal, ..Case::default() }, point)));
        if !is_refuted || self.effort == Effort::Slight {
            self.reserve.set(self.reserve.get() - (budget - proof.steps_left.get()));
        }
        is_refuted
    }

    /// Whether failed proofs have used up the budget.
    pub(crate) fn is_spent(&self) -> bool {
        self.reserve.get() == 0
    }

    /// The outcome that a test, or a part of it, has on every run on which `given` holds.
    pub(crate) fn outcome(&self, block: BlockId, node: NodeId, given: &Claim) -> Option<bool> {
        let is_certain = |&outcome: &bool| {
            self.refutes(self.claim(node, !outcome).and(given.clone()), Some(Point::before(block)))
        };
        [true, false].into_iter().find(is_certain)
    }

    /// Whether a test has an outcome on every run that has come straight from an edge.
    pub(crate) fn has_outcome_after(&self, edge: Edge, test: BlockId, outcome: bool) -> bool {
        let mut claim = self.claim(self.body.root(test), !outcome);
        for case in &mut claim.0 {
            let moved = |it: &Constraint| {
                Some(Constraint::new(self.before(edge, &it.polynomial)?, it.relation))
            };
            *case = case.iter().filter_map(moved).collect();
        }
        self.refutes(claim, edge.from)
    }

    /// A polynomial in terms of the values on entry to a block, from which no path to it has a join.
    pub(crate) fn traced_to(&self, block: BlockId, polynomial: &Polynomial) -> Option<Polynomial> {
        let mut polynomial = polynomial.clone();
        for _ in 0..32 {
            let newest = polynomial.values().into_iter().max_by_key(|&value| self.rank(value));
            let Some(value) = newest.filter(|&it| self.rank(it) > Self::rank_at(block)) else {
                return Some(polynomial);
            };
            polynomial = polynomial.with(
                value,
                &self.definition(value, Products::Expanded)?,
                Products::Expanded,
            )?;
        }
        None
    }

    /// A polynomial in terms of the values before an edge.
    pub(crate) fn before(&self, edge: Edge, polynomial: &Polynomial) -> Option<Polynomial> {
        let at_join = self.traced_to(self.first_block(edge.node), polynomial)?;
        at_join.substituted(Products::Expanded, &|value| self.along(edge, value).map(Into::into))
    }
}

struct Proof<'p, 'a> {
    symbolic: &'p Symbolic<'a>,
    steps_left: Cell<u32>,
}

impl Proof<'_, '_> {
    fn refutes(&self, mut case: Case) -> bool {
        let symbolic = self.symbolic;
        let mut has_news = true;
        while let Some(left) = self.steps_left.get().checked_sub(1) {
            let values = self.learn(&mut case, &mut has_news);
            self.steps_left.set(left.saturating_sub((values.len() / VALUES_PER_STEP) as u32));
            if has_news && is_contradictory([&case.goal[..], &case.facts].concat()) {
                return true;
            }
            has_news = true;
            let open =
                values.into_iter().filter(|it| !case.closed.contains(it) && symbolic.rank(*it) > 0);
            let Some(value) = open.max_by_key(|&it| symbolic.rank(it)) else {
                return self.refutes_each_choice(case);
            };
            if let Some(definition) = symbolic.definition(value, Products::Expanded) {
                case.substitute(|other| (other == value).then(|| definition.clone()));
                continue;
            }
            if symbolic.store(value).is_some() {
                case.rewrite(|atom| symbolic.loaded(atom, value));
            }
            let edges = match symbolic.ssa.origin(value) {
                Origin::Phi(node) => symbolic.edges(node).unwrap_or_default(),
                _ => Vec::new(),
            };
            if let Some(&edge) =
                case.entries.iter().find(|&&edge| symbolic.along(edge, value).is_some())
            {
                case.substitute(|other| symbolic.along(edge, other).map(Into::into));
            } else if edges.is_empty() || edges.iter().any(|edge| edge.is_back) {
                let count = case.facts.len();
                self.close(&mut case, value, &edges);
                has_news = case.facts.len() > count || symbolic.store(value).is_some();
            } else {
                return edges.into_iter().all(|edge| {
                    let mut case = self.passing(case.clone(), edge.from);
                    case.substitute(|other| symbolic.along(edge, other).map(Into::into));
                    case.entries.push(edge);
                    self.refutes(case)
                });
            }
        }
        false
    }

    fn refutes_each_choice(&self, mut case: Case) -> bool {
        !case.choices.is_empty()
            && case.choices.remove(0).0.into_iter().all(|facts| {
                let mut case = case.clone();
                case.facts.extend(facts);
                self.refutes(case)
            })
    }

    fn passing(&self, mut case: Case, point: Option<Point>) -> Case {
        case.points.extend(point);
        case.asked.retain(|atom| !matches!(atom, Atom::Value(_)));
        if let Some(guard) = point.and_then(|point| self.symbolic.guard_at(point)) {
            self.add_guard(&mut case, guard);
        }
        case
    }

    fn add_guard(&self, case: &mut Case, (guard, outcome): (BlockId, bool)) {
        if case.facts.len() < MAX_FACTS && !case.guards.contains(&guard) {
            case.guards.push(guard);
            case.assume(self.symbolic.claim(self.symbolic.body.root(guard), outcome));
        }
    }

    /// Adds what is known of the atoms that are new in a case, and returns all its values.
    fn learn(&self, case: &mut Case, has_news: &mut bool) -> Vec<ValueId> {
        loop {
            let (mut values, mut new) = (Vec::new(), Vec::new());
            let choices = case.choices.iter().flat_map(|claim| claim.0.iter().flatten());
            for constraint in case.goal.iter().chain(&case.facts).chain(choices) {
                constraint.polynomial.for_each_atom(&mut |atom| {
                    if let Atom::Value(value) = atom {
                        values.push(*value);
                    }
                    if !case.asked.contains(atom) && !new.contains(atom) {
                        new.push(atom.clone());
                    }
                });
            }
            if new.is_empty() {
                return values;
            }
            *has_news = true;
            for atom in new {
                if let Atom::Value(value) = atom {
                    for point in case.points.clone() {
                        self.symbolic
                            .guards_on(value, point.block)
                            .for_each(|guard| self.add_guard(case, guard));
                    }
                } else if case.facts.len() < MAX_FACTS {
                    range_of(&atom).into_iter().for_each(|claim| case.assume(claim));
                }
                case.asked.push(atom);
            }
        }
    }

    /// Gives up a value. If it is a φ at the head of a loop, adds what holds on every pass.
    fn close(&self, case: &mut Case, value: ValueId, edges: &[Edge]) {
        let symbolic = self.symbolic;
        case.closed.push(value);
        // An unfinished statement may become a `continue`, which is one more edge.
        let Some(edge) = edges.first().filter(|_| !symbolic.body.traits.has(Traits::UNFINISHED))
        else {
            return;
        };
        case.facts.extend(symbolic.drift(value, edges));
        if case.inductions.contains(&edge.node) {
            return;
        }
        let rank = symbolic.rank(value);
        let is_inductive = |goal: &&Constraint| {
            goal.polynomial.has_value(|it| it == value)
                && !goal.polynomial.has_value(|it| {
                    symbolic.rank(it) > rank
                        || (it != value && symbolic.rank(it) == rank && case.closed.contains(&it))
                })
                && !goal.polynomial.has_atom(may_divide_by_zero)
        };
        for goal in Vec::from_iter(case.goal.iter().filter(is_inductive).cloned()) {
            if self.never_holds(case, &goal, edges) {
                return case.facts.push(goal.negated());
            }
            for side in goal.sides().into_iter().filter(|_| goal.relation == Relation::NotZero) {
                if self.never_holds(case, &side, edges) {
                    case.facts.push(side.negated());
                }
            }
        }
    }

    /// Induction: a constraint on the φs of a loop is false on entry, and stays so.
    fn never_holds(&self, outer: &Case, goal: &Constraint, edges: &[Edge]) -> bool {
        let symbolic = self.symbolic;
        edges.iter().all(|&edge| {
            let rank = Symbolic::rank_at(symbolic.first_block(edge.node));
            let is_older =
                |fact: &&Constraint| !fact.polynomial.has_value(|it| symbolic.rank(it) >= rank);
            let Some(next) = goal.substituted(&|value| symbolic.along(edge, value).map(Into::into))
            else {
                return false;
            };
            let case = Case {
                goal: vec![next],
                facts: outer
                    .facts
                    .iter()
                    .filter(is_older)
                    .cloned()
                    .chain(edge.is_back.then(|| goal.negated()))
                    .collect(),
                inductions: outer.inductions.iter().copied().chain([edge.node]).collect(),
                ..Case::default()
            };
            self.refutes(self.passing(case, edge.from))
        })
    }
}

/// The laws of division disagree about such an atom on a pass that does not evaluate it.
fn may_divide_by_zero(atom: &Atom) -> bool {
    matches!(atom, Atom::Applied(Function::Quotient | Function::Remainder, it) if it[1].as_constant().is_none())
}

impl Case {
    fn assume(&mut self, mut claim: Claim) {
        match claim.0.len() {
            0 => self.facts.push(Constraint::not_negative(Polynomial::constant(-1))),
            1 => self.facts.append(&mut claim.0[0]),
            _ if self.choices.len() < MAX_CHOICES => self.choices.push(claim),
            _ => {}
        }
    }

    fn substitute(&mut self, replacement: impl Fn(ValueId) -> Option<Polynomial>) {
        self.rewrite(|atom| replacement(atom.as_value()?));
    }

    /// A constraint that grows too large is forgotten.
    fn rewrite(&mut self, replacement: impl Fn(&Atom) -> Option<Polynomial>) {
        let choices = self.choices.iter_mut().flat_map(|claim| &mut claim.0);
        for constraints in [&mut self.goal, &mut self.facts].into_iter().chain(choices) {
            constraints.retain_mut(|constraint| {
                if !constraint.polynomial.has_atom(|atom| replacement(atom).is_some()) {
                    return true;
                }
                let new = constraint.polynomial.rewritten(Products::Expanded, &replacement);
                let new = new.map(|it| Constraint::new(it, constraint.relation));
                let new = new.filter(|it| it.truth() != Some(true));
                new.map(|new| *constraint = new).is_some()
            });
        }
    }
}
