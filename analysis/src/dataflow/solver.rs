//! The one dataflow solver.
//!
//! A visit of a node joins the facts that flow into it and applies its transfer functions. What
//! differs between strategies is only the order of visits: [`solve`] uses the fastest, and
//! [`strategies`] has the orders that courses teach.

mod queue;
pub(crate) mod strategies;

use std::borrow::Cow;

use self::queue::Queue;
use crate::collections::{Id, IdVec, Ids};
use crate::ir::{BlockId, Context, Graph};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// A monotone framework. The solver adds a least element, `None`, for what it has not reached.
pub(crate) trait Dataflow<S = BlockId> {
    type Fact: Clone + PartialEq;

    const DIRECTION: Direction;

    /// The lattice has infinite chains, so loop heads widen and then narrow. Forward only.
    #[inline]
    fn widens(&self) -> bool {
        false
    }

    /// The fact at the start of the program, or at its end for a backward analysis.
    fn extremal(&self) -> Self::Fact;

    /// The fact at one of a graph's entries, where it has several. Forward only.
    #[inline]
    fn extremal_at(&self, _entry: S) -> Self::Fact {
        self.extremal()
    }

    fn join(&self, fact: &mut Self::Fact, other: &Self::Fact);

    /// Must be monotone.
    fn transfer(&self, step: S, fact: &mut Self::Fact);

    /// What flows from step `from` to step `to`, in the direction of the analysis, or `None` if
    /// nothing does. A forward analysis is told the outcome of the test that `from` may be.
    #[inline]
    fn along<'f>(
        &self,
        _from: S,
        _to: S,
        _outcome: bool,
        fact: &'f Self::Fact,
    ) -> Option<Cow<'f, Self::Fact>> {
        Some(Cow::Borrowed(fact))
    }

    /// Joins what comes round a loop into what enters it. Forward only.
    #[inline]
    fn join_back_edge(&self, _head: S, fact: &mut Self::Fact, other: &Self::Fact) {
        self.join(fact, other);
    }

    fn widen(&self, _head: S, _old: &Self::Fact, _new: &mut Self::Fact) {}

    fn narrow(&self, _head: S, _old: &Self::Fact, _new: &mut Self::Fact) {}
}

/// The facts that flow into and out of each basic block.
#[derive(Debug, PartialEq)]
pub(crate) struct Solution<F> {
    inputs: IdVec<u32, Option<F>>,
    outputs: IdVec<u32, Option<F>>,
}

pub(crate) fn solve<S: Id, A: Dataflow<S>>(cx: Context<'_, S>, analysis: &A) -> Solution<A::Fact> {
    let mut iteration = Iteration::new(cx.graph, analysis, None);
    let count = cx.graph.node_count();
    // Visiting in textual order, or its reverse, settles each loop before what comes after it.
    let rank = |node: u32| if A::DIRECTION == Direction::Forward { node } else { count - 1 - node };
    let mut queue = Queue::new(count);
    match A::DIRECTION {
        Direction::Forward => cx.graph.entries().iter().for_each(|&node| queue.push(node)),
        Direction::Backward => {
            cx.graph.predecessors(count).for_each(|(node, _)| queue.push(rank(node)))
        }
    }
    // That is quadratic in the depth of loops, so after this many visits whole sweeps take over.
    let patience = count.saturating_mul(8).saturating_add(10_000);
    let mut visits = 0_u32;
    loop {
        while let Some(node) = queue.pop().map(rank) {
            if visits.is_multiple_of(256) {
                cx.checkpoint();
            }
            visits = visits.wrapping_add(1);
            if visits > patience {
                queue.put_off_through(rank(node));
            }
            if iteration.visit(node) {
                iteration.for_each_dependent(node, |dependent| queue.push(rank(dependent)));
            }
        }
        if !iteration.start_narrowing() {
            return iteration.into_solution();
        }
        (0..count).for_each(|node| queue.push(node));
    }
}

impl<F: Clone> Solution<F> {
    /// The fact that flows into a basic block.
    #[inline]
    pub(crate) fn input(&self, node: u32) -> Option<&F> {
        self.inputs[node].as_ref()
    }

    /// The fact that flows out of a basic block. `None` also for the end of the program.
    #[inline]
    pub(crate) fn output(&self, node: u32) -> Option<&F> {
        self.outputs.get(node)?.as_ref()
    }

    /// Visits each reached step with the fact that flows into it: the one on entry for a forward
    /// analysis, the one on exit for a backward one. Steps come in the order of the analysis.
    #[inline]
    pub(crate) fn replay<S: Id, A: Dataflow<S, Fact = F>>(
        &self,
        graph: &Graph<S>,
        analysis: &A,
        mut visit: impl FnMut(S, &F),
    ) {
        for_each_in(A::DIRECTION, self.inputs.ids(), |node| {
            self.replay_node(graph, analysis, node, &mut visit)
        });
    }

    /// [`Solution::replay`] for some basic blocks only. Neighbouring repeats are skipped.
    pub(crate) fn replay_nodes<S: Id, A: Dataflow<S, Fact = F>>(
        &self,
        graph: &Graph<S>,
        analysis: &A,
        nodes: impl Iterator<Item = u32>,
        mut visit: impl FnMut(S, &F),
    ) {
        let mut previous = None;
        for node in nodes.filter(|&node| previous.replace(node) != Some(node)) {
            self.replay_node(graph, analysis, node, &mut visit);
        }
    }

    #[inline]
    fn replay_node<S: Id, A: Dataflow<S, Fact = F>>(
        &self,
        graph: &Graph<S>,
        analysis: &A,
        node: u32,
        visit: &mut impl FnMut(S, &F),
    ) {
        let Some(mut fact) = self.inputs[node].clone() else { return };
        let mut previous = None;
        for_each_in(A::DIRECTION, graph.steps(node), |step| {
            if let Some(previous) = previous.replace(step) {
                analysis.transfer(previous, &mut fact);
            }
            visit(step, &fact);
        });
    }

    /// The facts on entry to a step and on exit from it, if it is reached.
    pub(crate) fn around<S: Id, A: Dataflow<S, Fact = F>>(
        &self,
        graph: &Graph<S>,
        analysis: &A,
        step: S,
    ) -> Option<(F, F)> {
        let node = graph.node_of(step);
        let (mut input, steps) = (self.inputs[node].clone()?, graph.steps(node));
        let is_forward = A::DIRECTION == Direction::Forward;
        let earlier = if is_forward {
            Ids::new(steps.start, step)
        } else {
            Ids::new(Ids::one(step).end, steps.end)
        };
        for_each_in(A::DIRECTION, earlier, |step| analysis.transfer(step, &mut input));
        let mut output = input.clone();
        analysis.transfer(step, &mut output);
        Some(if is_forward { (input, output) } else { (output, input) })
    }
}

#[inline]
fn for_each_in<I: Id>(direction: Direction, ids: Ids<I>, visit: impl FnMut(I)) {
    match direction {
        Direction::Forward => ids.for_each(visit),
        Direction::Backward => ids.rev().for_each(visit),
    }
}

/// The state of a fixpoint iteration.
pub(crate) struct Iteration<'a, A: Dataflow<S>, S = BlockId> {
    graph: &'a Graph<S>,
    analysis: &'a A,
    inputs: IdVec<u32, Option<A::Fact>>,
    outputs: IdVec<u32, Option<A::Fact>>,
    is_narrowing: bool,
}

impl<'a, S: Id, A: Dataflow<S>> Iteration<'a, A, S> {
    pub(crate) fn new(graph: &'a Graph<S>, analysis: &'a A, bottom: Option<A::Fact>) -> Self {
        let inputs = IdVec::filled(bottom, graph.node_count());
        Self { graph, analysis, outputs: inputs.clone(), inputs, is_narrowing: false }
    }

    /// A node's facts on entry and on exit.
    pub(crate) fn facts(&self, node: u32) -> [Option<&A::Fact>; 2] {
        let (input, output) = (self.inputs[node].as_ref(), self.outputs[node].as_ref());
        if A::DIRECTION == Direction::Forward { [input, output] } else { [output, input] }
    }

    pub(crate) fn into_solution(self) -> Solution<A::Fact> {
        Solution { inputs: self.inputs, outputs: self.outputs }
    }

    /// Returns whether what flows out of the node changed.
    #[inline]
    fn visit(&mut self, node: u32) -> bool {
        let input = self.gather(node);
        input != self.inputs[node] && self.update(node, input)
    }

    #[inline]
    fn gather(&self, node: u32) -> Option<A::Fact> {
        let Self { graph, analysis, .. } = self;
        let steps = graph.steps(node);
        let mut input = None;
        let mut add = |fact: Option<Cow<'_, A::Fact>>, is_back_edge: bool| match (&mut input, fact)
        {
            (_, None) => {}
            (None, Some(fact)) => input = Some(fact.into_owned()),
            (Some(input), Some(fact)) if is_back_edge => {
                analysis.join_back_edge(steps.start, input, &fact)
            }
            (Some(input), Some(fact)) => analysis.join(input, &fact),
        };
        if A::DIRECTION == Direction::Backward {
            for next in graph.successors(node) {
                let fact = match self.outputs.get(next) {
                    None => Some(Cow::Owned(analysis.extremal())),
                    Some(None) => None,
                    Some(Some(fact)) => {
                        analysis.along(graph.steps(next).start, graph.last_step(node), true, fact)
                    }
                };
                add(fact, false);
            }
            return input;
        }
        if graph.is_entry(node) {
            add(Some(Cow::Owned(analysis.extremal_at(steps.start))), false);
        }
        let mut is_loop_head = false;
        for (before, outcome) in graph.predecessors(node) {
            is_loop_head = before >= node;
            let last = graph.last_step(before);
            let fact = self.outputs[before].as_ref();
            add(
                fact.and_then(|fact| analysis.along(last, steps.start, outcome, fact)),
                is_loop_head,
            );
        }
        if analysis.widens()
            && is_loop_head
            && let (Some(old), Some(new)) = (&self.inputs[node], &mut input)
        {
            let accelerate = if self.is_narrowing { A::narrow } else { A::widen };
            accelerate(analysis, steps.start, old, new);
        }
        input
    }

    #[inline]
    fn update(&mut self, node: u32, input: Option<A::Fact>) -> bool {
        let mut output = input.clone();
        if let Some(fact) = &mut output {
            for_each_in(A::DIRECTION, self.graph.steps(node), |step| {
                self.analysis.transfer(step, fact)
            });
        }
        self.inputs[node] = input;
        if output == self.outputs[node] {
            return false;
        }
        self.outputs[node] = output;
        true
    }

    #[inline]
    fn for_each_dependent(&self, node: u32, mut visit: impl FnMut(u32)) {
        match A::DIRECTION {
            Direction::Forward => self
                .graph
                .successors(node)
                .filter(|&next| next < self.graph.node_count())
                .for_each(visit),
            Direction::Backward => {
                self.graph.predecessors(node).for_each(|(before, _)| visit(before))
            }
        }
    }

    /// Returns whether a second, descending iteration is due.
    fn start_narrowing(&mut self) -> bool {
        self.analysis.widens() && !std::mem::replace(&mut self.is_narrowing, true)
    }
}
