//! The places where an expression is computed although its value is at hand.
//!
//! Few expressions can be such, so one sweep picks the candidates and the solver tracks only those.

mod suspects;

use std::ops::Range;

use rustc_hash::FxHashSet;

pub(crate) use self::suspects::Suspect;
use self::suspects::suspects;
use super::expressions::{Evaluation, Expressions};
use crate::collections::{BitSet, NONE};
use crate::context::Context;
use crate::program::{BlockId, ExprId, IdVec, NodeId};
use crate::solver::{Dataflow, Direction, solve};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recurrence {
    pub(crate) block: BlockId,
    pub(crate) node: NodeId,
    /// It is available on entry. Otherwise it is repeated within the block.
    pub(crate) is_available: bool,
}

/// In the order of their nodes, those inside other recurrences included.
pub(crate) fn recurrences(cx: Context<'_>, evaluation: Evaluation) -> Vec<Recurrence> {
    confirm(cx, evaluation, &suspects(cx.program))
}

/// The recurrences among some nodes, which come in order.
pub(crate) fn confirm(
    cx: Context<'_>,
    evaluation: Evaluation,
    suspects: &[Suspect],
) -> Vec<Recurrence> {
    let program = cx.program;
    if suspects.is_empty() {
        return Vec::new();
    }
    let expressions = Expressions::new(program, suspects.iter().map(|it| program.nodes[it.node]));
    let available = AvailableNearby::new(&expressions, evaluation, suspects);
    let solution = solve(cx, &available);

    let mut found = Vec::new();
    let mut blocks = suspects.iter().map(|it| it.block).peekable();
    let mut earlier = FxHashSet::default();
    let nodes = || suspects.iter().map(|it| cx.graph.node_of(it.block));
    solution.replay_nodes(cx.graph, &available, nodes(), |block, on_entry| {
        if blocks.peek() != Some(&block) {
            return;
        }
        while blocks.next_if_eq(&block).is_some() {}
        let counts = evaluation.counts(program, block);
        earlier.clear();
        for node in program.blocks[block].nodes.clone() {
            let Some(item) = expressions.item(program.nodes[node]) else { continue };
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

/// Available expressions, where each counts only in the blocks that can matter to its suspects.
/// That keeps the sets nearly empty.
struct AvailableNearby<'e> {
    expressions: &'e Expressions<'e>,
    evaluation: Evaluation,
    scopes: IdVec<Range<BlockId>>,
}

impl<'e> AvailableNearby<'e> {
    fn new(expressions: &'e Expressions<'e>, evaluation: Evaluation, suspects: &[Suspect]) -> Self {
        let program = expressions.program;
        let mut scopes = IdVec::filled(Range { start: NONE, end: 0 }, expressions.items.count());
        for &Suspect { block, node, since } in suspects {
            if let Some(item) = expressions.item(program.nodes[node]) {
                let end = program.statement_end(program.ancestor_under(NONE, block));
                scopes[item] = scopes[item].start.min(since)..end;
            }
        }
        Self { expressions, evaluation, scopes }
    }
}

impl Dataflow for AvailableNearby<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        BitSet::default()
    }

    #[inline]
    fn join(&self, available: &mut BitSet, other: &BitSet) {
        available.intersect_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, available: &mut BitSet) {
        for item in self.expressions.evaluated(block, self.evaluation) {
            if self.scopes[item].contains(&block) {
                available.insert(item);
            }
        }
        self.expressions.kill(block, available);
    }
}

/// For the expression of each of `chosen`, the blocks that evaluate it where it is not available.
/// `all` must hold every recurrence of those expressions.
pub(crate) fn origins(
    cx: Context<'_>,
    evaluation: Evaluation,
    all: &[Recurrence],
    chosen: &[Recurrence],
) -> Origins {
    let program = cx.program;
    let mut is_chosen = IdVec::filled(false, program.exprs.count());
    chosen.iter().for_each(|recurrence| is_chosen[program.nodes[recurrence.node]] = true);
    let mut available = all.iter().filter(|recurrence| recurrence.is_available).peekable();
    let mut pairs = Vec::new();
    for node in
        program.nodes_in(cx.graph.all_steps()).filter(|&node| is_chosen[program.nodes[node]])
    {
        while available.next_if(|recurrence| recurrence.node < node).is_some() {}
        let block = program.block_of(node);
        if available.peek().is_none_or(|recurrence| recurrence.node != node)
            && evaluation.counts(program, block)(node)
        {
            pairs.push((program.nodes[node], block));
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
