//! The places where an expression is computed although its value is at hand.
//!
//! Few expressions can be such, so one sweep picks the candidates and the solver tracks only those.

use rustc_hash::FxHashSet;

use super::Available;
pub(crate) use super::suspects::Suspect;
use super::suspects::suspects;
use crate::collections::{IdVec, Ids};
use crate::dataflow::expressions::{Evaluation, Expressions};
use crate::dataflow::solver::solve;
use crate::ir::Context;
use crate::ir::{BlockId, ExprId, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recurrence {
    pub(crate) block: BlockId,
    pub(crate) node: NodeId,
    /// It is available on entry. Otherwise it is repeated within the block.
    pub(crate) is_available: bool,
}

/// In the order of their nodes, those inside other recurrences included.
pub(crate) fn recurrences(cx: Context<'_>, evaluation: Evaluation) -> Vec<Recurrence> {
    confirm(cx, evaluation, &suspects(cx.body))
}

/// The recurrences among some nodes, which come in order.
pub(crate) fn confirm(
    cx: Context<'_>,
    evaluation: Evaluation,
    suspects: &[Suspect],
) -> Vec<Recurrence> {
    let body = cx.body;
    if suspects.is_empty() {
        return Vec::new();
    }
    let mut expressions = Expressions::new(body, suspects.iter().map(|it| body.nodes[it.node]));
    expressions.scopes = scopes(&expressions, suspects);
    let available = Available::new(&expressions, evaluation);
    let solution = solve(cx, &available);

    let mut found = Vec::new();
    let mut blocks = suspects.iter().map(|it| it.block).peekable();
    let mut earlier = FxHashSet::default();
    let nodes = || suspects.iter().map(|it| cx.graph.node_of(it.block));
    solution.replay_nodes(cx.graph, &available, nodes(), |block, on_entry| {
        // Blocks that no path reaches are not replayed.
        while blocks.next_if(|&it| it < block).is_some() {}
        if blocks.peek() != Some(&block) {
            return;
        }
        while blocks.next_if_eq(&block).is_some() {}
        let counts = evaluation.counts(body, block);
        earlier.clear();
        for node in body.nodes_of(block) {
            let Some(item) = expressions.item(body.nodes[node]) else { continue };
            let is_available = on_entry.contains(item);
            if is_available || earlier.contains(&item) {
                found.push(Recurrence { block, node, is_available });
            } else if counts(node) {
                earlier.insert(item);
            }
        }
    });
    found
}

/// For each item, the blocks that can matter to its suspects. Leaving out the others keeps the sets
/// nearly empty.
fn scopes(expressions: &Expressions<'_>, suspects: &[Suspect]) -> IdVec<u32, Ids<BlockId>> {
    let body = expressions.body;
    let mut scopes =
        IdVec::filled(Ids::new(BlockId::NONE, BlockId::FIRST), expressions.items.end());
    for &Suspect { block, node, since } in suspects {
        if let Some(item) = expressions.item(body.nodes[node]) {
            let end = body.statement_end(body.ancestor_under(BlockId::NONE, block));
            scopes[item] = Ids::new(scopes[item].start.min(since), end);
        }
    }
    scopes
}

/// For the expression of each of `chosen`, the blocks that evaluate it where it is not available.
/// `all` must hold every recurrence of those expressions.
pub(crate) fn origins(
    cx: Context<'_>,
    evaluation: Evaluation,
    all: &[Recurrence],
    chosen: &[Recurrence],
) -> Origins {
    let body = cx.body;
    let mut is_chosen = IdVec::filled(false, body.exprs.end());
    chosen.iter().for_each(|recurrence| is_chosen[body.nodes[recurrence.node]] = true);
    let mut available = all.iter().filter(|recurrence| recurrence.is_available).peekable();
    let (mut pairs, mut block) = (Vec::new(), cx.graph.all_steps().start);
    for node in body.nodes_in(cx.graph.all_steps()).filter(|&node| is_chosen[body.nodes[node]]) {
        while available.next_if(|recurrence| recurrence.node < node).is_some() {}
        while body.nodes_of(block).end <= node {
            block = block + 1;
        }
        if available.peek().is_none_or(|recurrence| recurrence.node != node)
            && evaluation.counts(body, block)(node)
        {
            pairs.push((body.nodes[node], block));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    let (exprs, blocks) = pairs.into_iter().unzip();
    Origins { exprs, blocks }
}

pub(crate) struct Origins {
    /// Ascending, with one entry for each of `blocks`.
    exprs: Vec<ExprId>,
    blocks: Vec<BlockId>,
}

impl Origins {
    /// Ascending.
    pub(crate) fn of(&self, expr: ExprId) -> &[BlockId] {
        let start = self.exprs.partition_point(|&other| other < expr);
        &self.blocks[start..self.exprs.partition_point(|&other| other <= expr)]
    }
}
