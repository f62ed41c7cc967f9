//! Where values arise, which blocks dominate which, and what a variable holds at a block.

use super::Symbolic;
use crate::collections::{IdVec, Ids, Lists};
use crate::dataflow::ssa::{Origin, ValueId};
use crate::ir::{BlockId, Traits, Var};

/// A join of more paths is not taken apart.
const MAX_EDGES: usize = 16;
/// How many values from other branches [`Symbolic::value_at`] passes over.
const MAX_PASSED: usize = 256;

/// The entry of a block, or the edge that leaves it with an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) block: BlockId,
    pub(crate) leaves: Option<bool>,
}

impl Point {
    pub(crate) fn before(block: BlockId) -> Self {
        Self { block, leaves: None }
    }
}

/// A way into a node of the graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) node: u32,
    /// Which operand of the node's φs it brings.
    pub(crate) position: usize,
    /// `None` for the start of the body.
    pub(crate) from: Option<Point>,
    pub(crate) is_back: bool,
}

impl Symbolic<'_> {
    #[inline]
    pub(crate) fn is_reached(&self, block: BlockId) -> bool {
        self.ssa.dominators.is_reached(self.body.graph.node_of(block))
    }

    #[inline]
    pub(crate) fn first_block(&self, node: u32) -> BlockId {
        let graph = &self.body.graph;
        if node == graph.node_count() { self.body.end() } else { graph.steps(node).start }
    }

    /// Orders values as the text does. A value has a higher rank than all that it is computed from.
    #[inline]
    pub(crate) fn rank(&self, value: ValueId) -> u32 {
        match self.ssa.origin(value) {
            Origin::Start => 0,
            Origin::Phi(node) => Self::rank_at(self.first_block(node)),
            Origin::Block(block) => Self::rank_at(block) + 1,
        }
    }

    /// The rank of the φs at a block, which is the highest of what it can read.
    #[inline]
    pub(crate) fn rank_at(block: BlockId) -> u32 {
        2 * block.0 + 1
    }

    /// The edges into a node that a path reaches, unless they are many.
    pub(crate) fn edges(&self, node: u32) -> Option<Vec<Edge>> {
        let graph = &self.body.graph;
        let count = Some(graph.predecessors(node).len()).filter(|&count| count <= MAX_EDGES)?;
        let reached = graph
            .predecessors(node)
            .enumerate()
            .filter(|&(_, (from, _))| self.ssa.dominators.is_reached(from));
        let edges = reached.map(|(position, (from, outcome))| {
            let point = Point { block: graph.last_step(from), leaves: Some(outcome) };
            Edge { node, position, from: Some(point), is_back: from >= node }
        });
        let start =
            (node == 0).then_some(Edge { node, position: count, from: None, is_back: false });
        Some(start.into_iter().chain(edges).collect())
    }

    /// The edges that enter a loop, or those that start another pass.
    pub(crate) fn loop_edges(&self, head: BlockId, is_back: bool) -> Option<Vec<Edge>> {
        let mut edges = self.edges(self.body.graph.node_of(head))?;
        edges.retain(|edge| edge.is_back == is_back);
        Some(edges)
    }

    /// What a φ of the edge's node is, for a run that takes the edge.
    pub(crate) fn along(&self, edge: Edge, value: ValueId) -> Option<ValueId> {
        (self.ssa.origin(value) == Origin::Phi(edge.node))
            .then(|| self.ssa.operands(value)[edge.position])
    }

    /// Whether every path to the entry of `later` passes the entry of `earlier`.
    pub(crate) fn dominates(&self, earlier: BlockId, later: BlockId) -> bool {
        let subtrees = self.subtrees.get_or_init(|| self.number_subtrees());
        let [outer, inner] = [earlier, later].map(|block| subtrees[self.body.graph.node_of(block)]);
        earlier <= later && !inner.is_empty() && outer.contains(inner.start)
    }

    fn number_subtrees(&self) -> IdVec<u32, Ids<u32>> {
        let (dominators, count) = (&self.ssa.dominators, self.body.graph.node_count() + 1);
        let mut sizes = IdVec::filled(1, count);
        for node in (0..count).rev() {
            sizes[node] += dominators.children(node).iter().map(|&child| sizes[child]).sum::<u32>();
        }
        let mut subtrees = IdVec::filled(Ids::default(), count);
        subtrees[0] = Ids::new(0, sizes[0]);
        for node in 0..count {
            let mut next = subtrees[node].start + 1;
            for &child in dominators.children(node) {
                subtrees[child] = Ids::new(next, next + sizes[child]);
                next += sizes[child];
            }
        }
        subtrees
    }

    /// Whether every path to a block has computed a value.
    pub(crate) fn is_computed(&self, value: ValueId, block: BlockId) -> bool {
        match self.ssa.origin(value) {
            Origin::Start => true,
            Origin::Phi(node) => self.dominates(self.first_block(node), block),
            Origin::Block(source) => source != block && self.dominates(source, block),
        }
    }

    /// The value that a variable has on entry to a block.
    pub(crate) fn value_at(&self, var: Var, block: BlockId) -> Option<ValueId> {
        let history = self.history(var);
        let earlier =
            &history[..history.partition_point(|&it| self.rank(it) <= Self::rank_at(block))];
        let start = self.ssa.at_start(var);
        earlier
            .iter()
            .rev()
            .copied()
            .chain([start])
            .take(MAX_PASSED)
            .find(|&it| self.is_computed(it, block))
    }

    /// The values that a variable takes among some blocks, φs included, oldest first.
    pub(crate) fn values_in(&self, var: Var, blocks: Ids<BlockId>) -> &[ValueId] {
        let history = self.history(var);
        let before =
            |block: BlockId| history.partition_point(|&it| self.rank(it) < Self::rank_at(block));
        &history[before(blocks.start)..before(blocks.end)]
    }

    fn history(&self, var: Var) -> &[ValueId] {
        let (body, ssa) = (self.body, self.ssa);
        let histories = self.histories.get_or_init(|| {
            let mut pairs = Vec::with_capacity(ssa.values().len());
            for node in 0..body.graph.node_count() {
                let blocks = body.graph.steps(node);
                let written =
                    Ids::new(ssa.written(blocks.start).start, ssa.written(blocks.end - 1).end);
                pairs.extend(
                    ssa.phis(node).chain(written).map(|value| (ssa.variable(value), value)),
                );
            }
            Lists::new(body.variables.end(), &pairs)
        });
        histories.get(var)
    }

    /// Whether a value that a loop reads can differ between its passes.
    #[inline]
    pub(crate) fn varies_in(&self, head: BlockId, value: ValueId) -> bool {
        let (rank, own) = (self.rank(value), Self::rank_at(head));
        if rank != own {
            return rank > own;
        }
        // The φ may only join the branches that end before the loop. An unfinished statement in
        // the loop changes every variable, even on a path that it may yet cut short.
        let node = self.body.graph.node_of(head);
        let mut operands = self.body.graph.predecessors(node).zip(self.ssa.operands(value));
        operands.any(|((from, _), &operand)| from >= node && operand != value)
            || self.body.traits.has(Traits::UNFINISHED)
                && self.values_in(self.ssa.variable(value), self.body.statement(head)).len() > 1
    }
}
