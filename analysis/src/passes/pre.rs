//! `pre`: Knoop, Rüthing and Steffen, "Lazy Code Motion", with insertions on edges.
//!
//! A round first inserts the computations that make partial redundancies full ones, and then shares
//! as `cse` does. It takes only expressions that are no part of another one that it takes, so that
//! an operand moves after the expressions around it have. An expression that would need an insertion
//! where no statement can stand, as between the step and the test of a `for`, gets none at all.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::hoisting::can_precompute;
use super::sharing::Sharing;
use super::skeleton::{Part, Skeleton};
use crate::collections::{BitSet, IdVec};
use crate::dataflow::available::Available;
use crate::dataflow::available::recurrences::recurrences;
use crate::dataflow::expressions::{Evaluation, Expressions};
use crate::dataflow::solver::{Dataflow, Direction, Solution, solve};
use crate::ir::{BlockId, BlockKind, Body, ExprId, ExprKind, Role, Traits, Var};
use crate::rewrite::{Draft, Place, Plan, Value, Visibility};

/// The first half of a round.
pub(crate) fn plan_insertions(draft: Draft<'_>) -> Plan {
    let (body, mut plan) = (draft.body(), Plan::default());
    let insertions = insertions(draft, &mut plan);
    let is_taken = taken(draft, insertions.iter().map(|&(_, expr)| expr));
    let mut temporaries = FxHashMap::default();
    for (place, expr) in insertions.into_iter().filter(|&(_, expr)| is_taken[expr]) {
        let temporary =
            *temporaries.entry(expr).or_insert_with(|| plan.temporary(block_at(body, place)));
        plan.resume_rewrite(expr.0);
        plan.assign(place, temporary, Value::Expr(expr));
    }
    plan
}

/// The second half. `inserted` are the temporaries of the first.
pub(crate) fn plan_sharing(draft: Draft<'_>, inserted: &BitSet<Var>) -> Plan {
    let is_taken = taken(draft, std::iter::empty());
    let mut sharing = Sharing::of_body(draft, |expr| is_taken[expr]);
    sharing.use_holders();
    sharing.use_temporaries_or(inserted);
    sharing.plan()
}

fn block_at(body: &Body, place: Place) -> BlockId {
    match place {
        Place::Before(block) => block,
        Place::EndOf(arm) => arm.map_or(body.end() - 1, |arm| arm.test),
    }
}

/// Tells for each expression whether this round takes it.
fn taken(draft: Draft<'_>, inserted: impl Iterator<Item = ExprId>) -> IdVec<ExprId, bool> {
    let body = draft.body();
    let mut is_taken = IdVec::filled(false, body.exprs.end());
    let mut recurrences = recurrences(draft.cx, Evaluation::Certain);
    recurrences.retain(|it| !body.pinned.contains(it.node) && !draft.is_frozen(it.block));
    inserted
        .chain(recurrences.iter().map(|it| body.nodes[it.node]))
        .for_each(|expr| is_taken[expr] = true);
    let mut is_inside = IdVec::filled(false, body.exprs.end());
    for expr in body.exprs.ids().rev() {
        if is_taken[expr] || is_inside[expr] {
            body.for_each_operand(expr, |operand| is_inside[operand] = true);
        }
        is_taken[expr] &= !is_inside[expr];
    }
    is_taken
}

fn insertions(draft: Draft<'_>, plan: &mut Plan) -> Vec<(Place, ExprId)> {
    let body = draft.body();
    let skeleton = Skeleton::new(body, &|_| false);
    let (graph, expressions) = (&skeleton.graph, Expressions::new(body, candidates(body)));
    let fallible = expressions
        .items
        .ids()
        .filter(|&item| can_stop_run(body, expressions.items[item]))
        .collect();
    let local = Local { skeleton: &skeleton, expressions, fallible };
    let cx = draft.cx.with_graph(graph);
    let later = Later {
        local: &local,
        available: solve(cx, &Computed(&local)),
        busy: solve(cx, &Anticipated(&local)),
    };
    let solution = solve(cx, &later);

    let (mut insertions, visibility) = (Vec::new(), Visibility::new(body));
    let mut is_stuck = IdVec::filled(false, body.exprs.end());
    for (part, next) in
        (0..skeleton.end()).flat_map(|part| graph.successors(part).map(move |next| (part, next)))
    {
        let is_join = next < skeleton.end() && graph.predecessors(next).len() > 1;
        let Some((leaving, entering)) =
            is_join.then(|| solution.output(part).zip(solution.input(next))).flatten()
        else {
            continue;
        };
        for item in later.on_edge(part, next, leaving).minus(entering).to_vec() {
            let expr = local.expressions.items[item];
            let is_visible = |&place: &Place| {
                body.variables_of(expr).into_iter().all(|var| visibility.at(var, place))
            };
            match local.place_after(part, item).filter(is_visible) {
                Some(place) => insertions.push((place, expr)),
                None => is_stuck[expr] = true,
            }
        }
    }
    let mut is_moved = is_stuck.clone();
    insertions.iter().for_each(|&(_, expr)| is_moved[expr] = true);
    let mut is_noted = IdVec::filled(false, body.exprs.end());
    for block in body.blocks.ids() {
        for node in body.nodes_of(block).filter(|&node| is_moved[body.nodes[node]]) {
            let expr = body.nodes[node];
            is_stuck[expr] |= draft.is_frozen(block) || !can_precompute(body, block, node);
            if is_stuck[expr] && !std::mem::replace(&mut is_noted[expr], true) {
                plan.skip(
                    block,
                    "its value would have to be computed where no statement can stand",
                );
            }
        }
    }
    insertions.retain(|&(_, expr)| !is_stuck[expr]);
    insertions
}

/// An expression that stands once can be redundant only with itself, as a loop's test.
fn candidates(body: &Body) -> Vec<ExprId> {
    let mut was_seen = IdVec::filled(false, body.exprs.end());
    let mut candidates = Vec::new();
    for block in body.blocks.ids() {
        for &expr in body.nodes.slice(body.nodes_of(block)) {
            if body.exprs[expr].is_tracked()
                && (std::mem::replace(&mut was_seen[expr], true) || body.is_loop(block))
            {
                candidates.push(expr);
            }
        }
    }
    candidates
}

/// An uninterpreted function is taken to have a value for all arguments.
fn can_stop_run(body: &Body, expr: ExprId) -> bool {
    let traits = body.exprs[expr].traits;
    let mut can_stop = traits.has(Traits::DIVISION | Traits::INDEX)
        || matches!(body.exprs[expr].kind, ExprKind::Call(call) if body.callee(call).procedure.is_some());
    if !can_stop && traits.has(Traits::CALL) {
        body.for_each_operand(expr, |operand| can_stop |= can_stop_run(body, operand));
    }
    can_stop
}

/// What one part of the skeleton does to a set of expressions.
struct Local<'a> {
    skeleton: &'a Skeleton,
    expressions: Expressions<'a>,
    fallible: BitSet,
}

impl Local<'_> {
    fn add_computed(&self, part: Part, set: &mut BitSet) {
        if let Some(block) = self.skeleton.block(part) {
            self.expressions.generate(block, Evaluation::Certain, set);
        }
    }

    /// Removes what can't be computed before the part in place of after it. A run may end at an
    /// assertion. What can fail also waits for effects, and for a loop to end.
    fn remove_unhoistable(&self, part: Part, set: &mut BitSet) {
        if self.skeleton.graph.successors(part).any(|next| next < part) {
            set.subtract(&self.fallible);
        }
        let Some(block) = self.skeleton.block(part) else { return };
        let body = self.expressions.body;
        if body.has(block, Traits::MAY_STOP) {
            *set = BitSet::default();
        } else if body.has(block, Traits::EFFECT) {
            set.subtract(&self.fallible);
        }
        self.expressions.kill(block, set);
    }

    /// Where an item can be computed on the way out of a part.
    fn place_after(&self, part: Part, item: u32) -> Option<Place> {
        let Some(block) = self.skeleton.block(part) else {
            return Some(self.skeleton.start_of(part));
        };
        let own = &self.expressions.body.blocks[block];
        let mut hoistable = BitSet::from_iter([item]);
        if own.role == Role::LoopStart {
            self.remove_unhoistable(part, &mut hoistable);
        }
        (own.kind == BlockKind::Jump || own.role == Role::LoopStart && !hoistable.is_empty())
            .then_some(Place::Before(block))
    }
}

/// Available expressions, on the skeleton.
struct Computed<'a>(&'a Local<'a>);

impl Dataflow<Part> for Computed<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        BitSet::default()
    }

    fn join(&self, available: &mut BitSet, other: &BitSet) {
        available.intersect_with(other);
    }

    fn transfer(&self, part: Part, available: &mut BitSet) {
        if let Some(block) = self.0.skeleton.block(part) {
            let (expressions, evaluation) = (&self.0.expressions, Evaluation::Certain);
            Available::new(expressions, evaluation).transfer(block, available);
        }
    }
}

/// The very busy expressions that it is safe to compute here.
struct Anticipated<'a>(&'a Local<'a>);

impl Dataflow<Part> for Anticipated<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet {
        BitSet::default()
    }

    fn join(&self, busy: &mut BitSet, other: &BitSet) {
        busy.intersect_with(other);
    }

    fn transfer(&self, part: Part, busy: &mut BitSet) {
        self.0.remove_unhoistable(part, busy);
        self.0.add_computed(part, busy);
    }
}

/// The expressions whose earliest computation can be put off to a point, along every path.
struct Later<'a> {
    local: &'a Local<'a>,
    available: Solution<BitSet>,
    busy: Solution<BitSet>,
}

impl Later<'_> {
    fn on_edge(&self, from: Part, to: Part, leaving: &BitSet) -> BitSet {
        let set = |fact: Option<&BitSet>| fact.cloned().unwrap_or_default();
        let mut hoistable = set(self.busy.input(from));
        self.local.remove_unhoistable(from, &mut hoistable);
        let mut earliest = set(self.busy.output(to)).minus(&hoistable);
        earliest.subtract(&set(self.available.output(from)));
        let mut later = leaving.clone();
        later.union_with(&earliest);
        later
    }
}

impl Dataflow<Part> for Later<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        self.busy.output(0).cloned().unwrap_or_default()
    }

    fn join(&self, later: &mut BitSet, other: &BitSet) {
        later.intersect_with(other);
    }

    fn transfer(&self, part: Part, later: &mut BitSet) {
        let mut computed = BitSet::default();
        self.local.add_computed(part, &mut computed);
        later.subtract(&computed);
    }

    fn along<'f>(
        &self,
        from: Part,
        to: Part,
        _: bool,
        leaving: &'f BitSet,
    ) -> Option<Cow<'f, BitSet>> {
        Some(Cow::Owned(self.on_edge(from, to, leaving)))
    }
}
