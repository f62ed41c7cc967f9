//! All available expressions, at a few neighbouring blocks of a large program.
//!
//! Solving the whole program for every expression would take too long for a hover. But control
//! enters a run of statements at one place. A walk back from there finds what is available on entry,
//! and the solver gets only the run, and only the expressions that it touches.

use super::Available;
use super::lookback::{OnEntry, on_entry};
use crate::collections::{BitSet, Ids};
use crate::dataflow::expressions::{Evaluation, Expressions};
use crate::dataflow::solver::{Solution, solve};
use crate::ir::Context;
use crate::ir::Graph;
use crate::ir::{BlockId, Body, ExprId};

/// Solving this many blocks costs less than one walk back through a large program.
const MAX_BLOCKS: u32 = 1_024;

pub(crate) struct Window<'p> {
    pub(crate) blocks: Ids<BlockId>,
    /// Available throughout the window, the most recently computed first.
    pub(crate) steady: Vec<ExprId>,
    /// The other expressions that may be available in it.
    pub(crate) varying: Expressions<'p>,
    graph: Graph,
    solution: Solution<BitSet>,
}

impl<'p> Window<'p> {
    /// A window that holds the first of the wanted blocks, and as many more as is cheap.
    pub(crate) fn new(cx: Context<'p>, wanted: Ids<BlockId>) -> Self {
        let body = cx.body;
        // The walk back knows neither jumps nor the globals that a call reads.
        let is_plain = body.jumps.is_empty() && body.callees.iter().all(|it| it.reads.is_empty());
        let blocks = if is_plain { extent(body, wanted) } else { body.blocks.ids() };
        let found = is_plain.then(|| on_entry(cx, blocks));
        let OnEntry { available: mut steady, endangered } = found.unwrap_or_default();
        let computed = body.nodes_in(blocks);
        let computed = computed.map(|node| body.nodes[node]);
        let tracked = computed.filter(|&expr| body.exprs[expr].is_tracked());
        let varying = Expressions::new(body, endangered.into_iter().chain(tracked));
        let at_start = steady.extract_if(.., |expr| varying.item(*expr).is_some());
        let at_start = at_start.filter_map(|expr| varying.item(expr)).collect();
        let graph = Graph::new(blocks, |block| body.successors(block));
        let available = Available { at_start, ..Available::new(&varying, Evaluation::Textbook) };
        let solution = solve(cx.with_graph(&graph), &available);
        Self { blocks, steady, varying, graph, solution }
    }

    /// The items of [`Window::varying`] that are available on entry to a block and on exit from it.
    pub(crate) fn around(&self, block: BlockId) -> [BitSet; 2] {
        let available = Available::new(&self.varying, Evaluation::Textbook);
        let facts = self.solution.around(&self.graph, &available, block);
        facts.unwrap_or_default().into()
    }
}

/// Whole statements of one arm, or else one test without its arms.
fn extent(body: &Body, wanted: Ids<BlockId>) -> Ids<BlockId> {
    let fits = |start: BlockId, last: BlockId| body.statement_end(last) - start <= MAX_BLOCKS;
    let mut start = wanted.start;
    if wanted.len() == 1 || !fits(start, start) {
        return Ids::one(start);
    }
    while let Some(arm) = body.arm_of(start).filter(|arm| fits(arm.test, arm.test)) {
        start = arm.test;
    }
    let arm_end = body.blocks_in(body.arm_of(start)).end;
    let statements = body.statements(Ids::new(start, arm_end.min(wanted.end)));
    let last = statements.take_while(|&last| fits(start, last)).last();
    Ids::new(start, body.statement_end(last.unwrap_or(start)))
}
