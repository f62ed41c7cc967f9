//! Steps joined into basic blocks. A step is a block of a body, unless a pass has its own.

use super::ids::BlockId;
use crate::collections::{Id, IdVec, Ids, Lists, NONE};

/// A longer run is cut, so that finding the fact at one step replays few others.
const MAX_NODE_STEPS: u32 = 64;

/// Nodes are basic blocks, in the order of their steps. Node 0 is the entry; the node count stands
/// for the end.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Graph<S = BlockId> {
    starts: IdVec<u32, S>,
    /// For each step from the first on.
    node_of: IdVec<u32, u32>,
    successors: IdVec<u32, [u32; 2]>,
    /// Twice the node, plus 1 for a false edge. Ascending, so back edges come last.
    predecessors: Lists,
}

impl<S: Id> Default for Graph<S> {
    fn default() -> Self {
        Self::new(Ids::new(S::new(0), S::new(0)), |step| [step; 2])
    }
}

impl<S: Id> Graph<S> {
    /// An edge that leaves the steps goes to the end. `NONE` as a second successor is no edge.
    pub(crate) fn new(steps: Ids<S>, successors: impl Fn(S) -> [S; 2]) -> Self {
        Self::cut_at(MAX_NODE_STEPS, steps, successors)
    }

    /// One node for each step, as the textbooks iterate.
    pub(crate) fn of_single_steps(steps: Ids<S>, successors: impl Fn(S) -> [S; 2]) -> Self {
        Self::cut_at(1, steps, successors)
    }

    fn cut_at(max_steps: u32, steps: Ids<S>, successors: impl Fn(S) -> [S; 2]) -> Self {
        let (first, count) = (steps.start.index(), steps.len() as u32);
        let successors = |step: u32| {
            successors(S::new(first + step)).map(|next| match next.index() {
                NONE => NONE,
                next => next.wrapping_sub(first).min(count),
            })
        };
        let mut is_leader = IdVec::filled(false, count + 1);
        for step in 0..count {
            let next = successors(step);
            if next != [step + 1, NONE] {
                is_leader[step + 1] = true;
                next.into_iter().filter(|&it| it != NONE).for_each(|it| is_leader[it] = true);
            }
        }
        is_leader[count] = true;

        let mut starts = IdVec::<u32, u32>::default();
        let mut node_of = IdVec::with_capacity(count as usize + 1);
        for step in 0..=count {
            if is_leader[step] || starts.last().is_none_or(|start| step - start >= max_steps) {
                starts.push(step);
            }
            node_of.push(starts.end() - 1);
        }

        let node_or_none = |step: u32| if step == NONE { NONE } else { node_of[step] };
        let successors: IdVec<u32, [u32; 2]> =
            starts.iter().skip(1).map(|end| successors(end - 1).map(node_or_none)).collect();
        let mut edges = Vec::with_capacity(successors.len() * 2);
        for (node, &[taken, other]) in successors.entries() {
            edges.push((taken, node * 2));
            edges.extend((other != NONE).then_some((other, node * 2 + 1)));
        }
        let predecessors = Lists::new(starts.end(), &edges);
        let starts = starts.iter().map(|start| S::new(first + start)).collect();
        Self { starts, node_of, successors, predecessors }
    }

    #[inline]
    pub(crate) fn node_count(&self) -> u32 {
        self.successors.end()
    }

    #[inline]
    pub(crate) fn steps(&self, node: u32) -> Ids<S> {
        Ids::new(self.starts[node], self.starts[node + 1])
    }

    #[inline]
    pub(crate) fn last_step(&self, node: u32) -> S {
        S::new(self.starts[node + 1].index() - 1)
    }

    #[inline]
    pub(crate) fn node_of(&self, step: S) -> u32 {
        self.node_of[step.index() - self.starts[0].index()]
    }

    pub(crate) fn all_steps(&self) -> Ids<S> {
        Ids::new(self.starts[0], self.starts[self.node_count()])
    }

    #[inline]
    pub(crate) fn successors(&self, node: u32) -> impl Iterator<Item = u32> {
        self.successors[node].into_iter().filter(|&next| next != NONE)
    }

    /// Each with the outcome of its test that leads here; `true` if it ends in no test.
    #[inline]
    pub(crate) fn predecessors(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, bool)> {
        self.predecessors.get(node).iter().map(|edge| (edge / 2, edge % 2 == 0))
    }

    /// The steps that lead directly to a step, or to the end.
    pub(crate) fn steps_before(&self, step: S) -> impl Iterator<Item = S> {
        let node = self.node_of(step);
        let is_first = self.starts[node] == step;
        let across = self.predecessors(node).filter(move |_| is_first);
        across
            .map(|(node, _)| self.last_step(node))
            .chain((!is_first).then(|| S::new(step.index() - 1)))
    }
}
