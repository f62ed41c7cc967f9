//! Steps joined into basic blocks. A step is a block of a body, unless a pass has its own.

use super::ids::BlockId;
use crate::collections::{Id, IdVec, Ids, Lists, NONE};

/// A longer run is cut, so that finding the fact at one step replays few others.
const MAX_NODE_STEPS: u32 = 64;

/// Nodes are basic blocks, in the order of their steps. The node count stands for the end.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Graph<S = BlockId> {
    starts: IdVec<u32, S>,
    /// For each step from the first on.
    node_of: IdVec<u32, u32>,
    /// Ascending.
    entries: Vec<u32>,
    successors: Lists,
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

        let mut edges = Vec::with_capacity(starts.len() * 2);
        for (node, end) in (0..).zip(starts.iter().skip(1)) {
            let [taken, other] = successors(end - 1);
            edges.push((node, node_of[taken], true));
            edges.extend((other != NONE).then(|| (node, node_of[other], false)));
        }
        let starts = starts.iter().map(|start| S::new(first + start)).collect();
        Self::assemble(starts, node_of, (0..count.min(1)).collect(), &edges)
    }

    /// One node for each step, with any number of entries and edges. An edge is
    /// `(from, to, outcome)`. Entries and edges ascend.
    pub(crate) fn of_edges(count: u32, entries: Vec<u32>, edges: &[(u32, u32, bool)]) -> Self {
        Self::assemble((0..=count).map(S::new).collect(), (0..=count).collect(), entries, edges)
    }

    fn assemble(
        starts: IdVec<u32, S>,
        node_of: IdVec<u32, u32>,
        entries: Vec<u32>,
        edges: &[(u32, u32, bool)],
    ) -> Self {
        let mut pairs = Vec::from_iter(edges.iter().map(|&(from, to, _)| (from, to)));
        let successors = Lists::new(starts.end(), &pairs);
        pairs.clear();
        pairs.extend(edges.iter().map(|&(from, to, outcome)| (to, from * 2 + u32::from(!outcome))));
        let predecessors = Lists::new(starts.end(), &pairs);
        Self { starts, node_of, entries, successors, predecessors }
    }

    /// Where control enters: node 0, unless the graph was made from its edges.
    pub(crate) fn entries(&self) -> &[u32] {
        &self.entries
    }

    #[inline]
    pub(crate) fn is_entry(&self, node: u32) -> bool {
        self.entries.binary_search(&node).is_ok()
    }

    #[inline]
    pub(crate) fn node_count(&self) -> u32 {
        self.starts.end() - 1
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
        self.successors.get(node).iter().copied()
    }

    /// Each with the outcome of its test that leads here; `true` if it ends in no test.
    #[inline]
    pub(crate) fn predecessors(
        &self,
        node: u32,
    ) -> impl ExactSizeIterator<Item = (u32, bool)> + DoubleEndedIterator {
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
