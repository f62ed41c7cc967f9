//! Static single assignment: a name for each value that a variable ever holds.
//!
//! A dense solver moves a fact one variable further in each sweep of a loop. Along these links it
//! moves straight from a definition to its uses. Blocks that no edge reaches have no links.

mod construction;
mod dominators;

use std::cell::OnceCell;

pub(crate) use self::construction::edge_positions;
pub(crate) use self::dominators::Dominators;
use crate::collections::{IdVec, Ids, id_type};
use crate::ir::{BlockId, Body, NodeId, Var};

id_type! {
    /// The starting values in the order of their variables, then what blocks write, then the φs.
    ValueId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Start,
    /// What a block writes, or may write.
    Block(BlockId),
    /// Where paths join, at the start of this node of the graph.
    Phi(u32),
}

pub(crate) struct Ssa {
    pub(crate) dominators: Dominators,
    /// The variable of each value, and its block or node.
    values: IdVec<ValueId, (Var, u32)>,
    /// For each block and the end: its first value, and the start of its part of `reads`.
    starts: IdVec<BlockId, (ValueId, u32)>,
    /// For each block, the values of `Body::reads`, then the old ones of `Body::may_write`.
    reads: IdVec<u32, ValueId>,
    /// Most findings need only the blocks' values.
    at_node: OnceCell<IdVec<NodeId, ValueId>>,
    /// For each node of the graph, its end and one more: the first φ, and its first operand.
    phi_starts: IdVec<u32, (ValueId, u32)>,
    operands: IdVec<u32, ValueId>,
    at_end: IdVec<Var, ValueId>,
}

impl Ssa {
    pub(crate) fn values(&self) -> Ids<ValueId> {
        self.values.ids()
    }

    #[inline]
    pub(crate) fn variable(&self, value: ValueId) -> Var {
        self.values[value].0
    }

    #[inline]
    pub(crate) fn origin(&self, value: ValueId) -> Origin {
        match self.values[value].1 {
            _ if value < self.starts[BlockId::FIRST].0 => Origin::Start,
            block if value < self.phi_starts[0].0 => Origin::Block(BlockId(block)),
            node => Origin::Phi(node),
        }
    }

    #[inline]
    pub(crate) fn at_start(&self, var: Var) -> ValueId {
        ValueId(var.0)
    }

    pub(crate) fn at_end(&self, var: Var) -> ValueId {
        self.at_end[var]
    }

    /// One for each of `Body::changes`.
    #[inline]
    pub(crate) fn written(&self, block: BlockId) -> Ids<ValueId> {
        Ids::new(self.starts[block].0, self.starts[block + 1].0)
    }

    /// One for each of `Body::reads`.
    #[inline]
    pub(crate) fn read(&self, body: &Body, block: BlockId) -> &[ValueId] {
        let start = self.starts[block].1;
        self.reads.slice(Ids::new(start, start + body.reads(block).len() as u32))
    }

    /// For what a block only may write: the value that the variable keeps otherwise.
    #[inline]
    pub(crate) fn kept(&self, body: &Body, block: BlockId, value: ValueId) -> Option<ValueId> {
        let (next_value, next_read) = self.starts[block + 1];
        let from_end = next_value - value;
        (from_end as usize <= body.may_write(block).len()).then(|| self.reads[next_read - from_end])
    }

    /// The value of a node that is an `ExprKind::Variable`. For any other, `NONE`.
    #[inline]
    pub(crate) fn at(&self, body: &Body, node: NodeId) -> ValueId {
        self.at_node.get_or_init(|| self.link_nodes(body))[node]
    }

    /// Ascending by variable. The node count stands for the end.
    #[inline]
    pub(crate) fn phis(&self, node: u32) -> Ids<ValueId> {
        Ids::new(self.phi_starts[node].0, self.phi_starts[node + 1].0)
    }

    /// [`Ssa::phis`], each with its [`Ssa::operands`].
    #[inline]
    pub(crate) fn phis_with_operands(
        &self,
        node: u32,
    ) -> impl Iterator<Item = (ValueId, &[ValueId])> {
        let (phis, all) =
            (self.phis(node), Ids::new(self.phi_starts[node].1, self.phi_starts[node + 1].1));
        let width = (all.len() as u32).checked_div(phis.len() as u32).unwrap_or(1).max(1);
        phis.zip(self.operands.slice(all).chunks(width as usize))
    }

    /// One for each of `Graph::predecessors`, which is `NONE` if nothing reaches that. At node 0
    /// the starting value comes last.
    #[inline]
    pub(crate) fn operands(&self, phi: ValueId) -> &[ValueId] {
        let node = self.values[phi].1;
        let ((first, start), (next, end)) = (self.phi_starts[node], self.phi_starts[node + 1]);
        let width = (end - start) / (next - first);
        let start = start + (phi - first) * width;
        self.operands.slice(Ids::new(start, start + width))
    }
}
