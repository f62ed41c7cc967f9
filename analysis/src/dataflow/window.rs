//! All available expressions, at a few neighbouring blocks of a large program.
//!
//! Solving the whole program for every expression would take too long for a hover. But control
//! enters a run of statements at one place. A walk back from there finds what is available on entry,
//! and the solver gets only the run, and only the expressions that it touches.

mod lookback;

use std::ops::Range;

use self::lookback::{OnEntry, on_entry};
use super::available::Available;
use super::expressions::{Evaluation, Expressions};
use crate::collections::BitSet;
use crate::context::Context;
use crate::flow::{Graph, Step};
use crate::program::{BlockId, ExprId, Program};
use crate::solver::{Dataflow, Direction, Solution, solve};

/// Solving this many blocks costs less than one walk back through a large program.
const MAX_BLOCKS: u32 = 1_024;

pub(crate) struct Window<'p> {
    pub(crate) blocks: Range<BlockId>,
    /// Available throughout the window, the most recently computed first.
    pub(crate) steady: Vec<ExprId>,
    /// The other expressions that may be available in it.
    pub(crate) varying: Expressions<'p>,
    graph: Graph,
    solution: Solution<BitSet>,
}

impl<'p> Window<'p> {
    /// A window that holds the first of the wanted blocks, and as many more as is cheap.
    pub(crate) fn new(cx: Context<'p>, wanted: Range<BlockId>) -> Self {
        let program = cx.program;
        let blocks = extent(program, wanted);
        let OnEntry { available: mut steady, endangered } = on_entry(cx, blocks.clone());
        let computed = blocks.clone().flat_map(|block| program.blocks[block].nodes.clone());
        let computed = computed.map(|node| program.nodes[node]);
        let tracked = computed.filter(|&expr| program.exprs[expr].is_tracked);
        let varying = Expressions::new(program, endangered.into_iter().chain(tracked));
        let at_start = steady.extract_if(.., |expr| varying.item(*expr).is_some());
        let at_start = at_start.filter_map(|expr| varying.item(expr)).collect();
        let graph = Graph::of_blocks(program, blocks.clone());
        let stretch = Stretch::new(&varying, at_start);
        let solution = solve(Context { graph: &graph, ..cx }, &stretch);
        Self { blocks, steady, varying, graph, solution }
    }

    /// The items of [`Window::varying`] that are available on entry to a block and on exit from it.
    pub(crate) fn around(&self, block: BlockId) -> [BitSet; 2] {
        let stretch = Stretch::new(&self.varying, BitSet::default());
        let facts = self.solution.around(&self.graph, &stretch, block);
        facts.unwrap_or_default().into()
    }
}

/// Whole statements of one arm, or else one test without its arms.
fn extent(program: &Program, wanted: Range<BlockId>) -> Range<BlockId> {
    let fits = |start: BlockId, last: BlockId| program.statement_end(last) - start <= MAX_BLOCKS;
    let mut start = wanted.start;
    if wanted.len() == 1 || !fits(start, start) {
        return start..start + 1;
    }
    while let Some(arm) = program.arm_of(start).filter(|arm| fits(arm.test, arm.test)) {
        start = arm.test;
    }
    let arm_end = program.blocks_in(program.arm_of(start)).end;
    let statements = program.statements(start..arm_end.min(wanted.end));
    let last = statements.take_while(|&last| fits(start, last)).last();
    start..program.statement_end(last.unwrap_or(start))
}

/// Available expressions on the graph of a window.
struct Stretch<'e> {
    available: Available<'e>,
    on_entry: BitSet,
}

impl<'e> Stretch<'e> {
    fn new(expressions: &'e Expressions<'e>, on_entry: BitSet) -> Self {
        let available = Available { expressions, evaluation: Evaluation::Textbook };
        Self { available, on_entry }
    }
}

impl Dataflow for Stretch<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        self.on_entry.clone()
    }

    fn join(&self, available: &mut BitSet, other: &BitSet) {
        self.available.join(available, other);
    }

    fn transfer(&self, step: Step, available: &mut BitSet) {
        self.available.transfer(step, available);
    }
}
