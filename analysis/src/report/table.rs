//! The table of an analysis: init, final and flow, then kill, gen, entry and exit for each block.

use super::budget::{Budget, Speller, count};
use super::text::block_text;
use super::{equations, trace};
use crate::answers::{Analysis, Error, Row, Table, TableRequest};
use crate::collections::{BitSet, Id, Ids};
use crate::dataflow;
use crate::dataflow::assignments::AvailableAssignments;
use crate::dataflow::available::Available;
use crate::dataflow::busy::Busy;
use crate::dataflow::constants::Constants;
use crate::dataflow::expressions::{Evaluation, Expressions};
use crate::dataflow::intervals::Intervals;
use crate::dataflow::live::Live;
use crate::dataflow::needed::Needed;
use crate::dataflow::reaching::Reaching;
use crate::dataflow::solver::{Direction, Solution, solve};
use crate::dataflow::tabulate::Tabulate;
use crate::db::Db;
use crate::ir::{BlockId, Body, BodyId, Context, Graph};
use crate::lower::{Labels, Locator};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Columns {
    All,
    EntryAndExit,
}

pub(super) fn tabulate(
    db: &dyn Db,
    name: Analysis,
    request: TableRequest,
    columns: Columns,
) -> Result<Table, Error> {
    let (cx, locator) = (dataflow::context(db, BodyId::MAIN), dataflow::locator(db, BodyId::MAIN));
    let (body, evaluation) = (cx.body, Evaluation::Textbook);
    let labels = &dataflow::labels(db)[BodyId::MAIN];
    let tabulation = Tabulation { cx, locator, labels, name, request, columns };
    match name {
        Analysis::Live => tabulation.of(&Live::new(cx)),
        Analysis::Needed => tabulation.of(&Needed::new(cx, &BitSet::default())),
        Analysis::Available => tabulation.of(&Available::new(&Expressions::all(body), evaluation)),
        Analysis::Constants => tabulation.of(&Constants::textbook(cx)),
        Analysis::Copies => tabulation.of(&AvailableAssignments::copies(body)),
        Analysis::Reaching => tabulation.of(&Reaching::new(body)),
        Analysis::Busy => tabulation.of(&Busy { expressions: &Expressions::all(body), evaluation }),
        Analysis::Intervals => tabulation.of(&Intervals::new(cx)),
    }
}

struct Tabulation<'a> {
    cx: Context<'a>,
    locator: Locator<'a>,
    labels: &'a Labels,
    name: Analysis,
    request: TableRequest,
    columns: Columns,
}

impl Tabulation<'_> {
    fn of<A: Tabulate>(&self, analysis: &A) -> Result<Table, Error> {
        let Self { request, labels, .. } = *self;
        let body = self.cx.body;
        let single_blocks = request
            .trace
            .then(|| Graph::of_single_steps(body.blocks.ids(), |it| body.successors(it)));
        let cx = Context { graph: single_blocks.as_ref().unwrap_or(self.cx.graph), ..self.cx };

        let mut budget = Budget::default();
        let solution = if request.trace {
            trace::rehearse(cx, analysis, request, &mut budget)?
        } else {
            solve(cx, analysis)
        };
        for_each_block(cx, analysis, &solution, |block, facts| {
            let sets = self.kill_and_gen(analysis, block);
            let listed = sets.iter().flatten().map(|set| analysis.count(set));
            budget.spend(count(analysis, facts) + listed.sum::<usize>())
        })?;
        if request.equations {
            equations::rehearse(cx, analysis, &mut budget)?;
        }

        let mut speller = Speller::new(analysis, labels);
        let mut rows = Vec::with_capacity(body.blocks.len());
        for_each_block(cx, analysis, &solution, |block, facts| {
            let [killed, generated] = match self.kill_and_gen(analysis, block) {
                Some([killed, generated]) => {
                    [Some(speller.set(&killed)?), Some(speller.set(&generated)?)]
                }
                None => [None, None],
            };
            rows.push(Row {
                text: block_text(self.locator, block),
                span: self.locator.block_span(block),
                sets: speller.sets(labels.near(block), facts)?,
                generated,
                killed,
            });
            Ok(())
        })?;
        if A::DIRECTION == Direction::Backward {
            rows.reverse();
        }
        let equations = request.equations.then(|| equations::system(cx, &mut speller));
        let trace = request.trace.then(|| trace::record(cx, request, &mut speller));
        Ok(Table {
            analysis: self.name,
            init: labels.of(BlockId::FIRST),
            finals: sorted(cx.graph.steps_before(body.end()).filter_map(|it| labels.of(it))),
            flow: flow(body, labels),
            rows,
            equations: equations.transpose()?.unwrap_or_default(),
            trace: trace.transpose()?,
        })
    }

    fn kill_and_gen<A: Tabulate>(&self, analysis: &A, block: BlockId) -> Option<[A::Fact; 2]> {
        (self.columns == Columns::All).then(|| analysis.kill_and_gen(block)).flatten()
    }
}

/// Visits every block with its facts on entry and on exit, in the order of the analysis.
fn for_each_block<A: Tabulate>(
    cx: Context<'_>,
    analysis: &A,
    solution: &Solution<A::Fact>,
    mut visit: impl FnMut(BlockId, [Option<&A::Fact>; 2]) -> Result<(), Error>,
) -> Result<(), Error> {
    let is_forward = A::DIRECTION == Direction::Forward;
    for node in in_order(Ids::new(0, cx.graph.node_count()), is_forward) {
        cx.checkpoint();
        let mut output = solution.input(node).cloned();
        for block in in_order(cx.graph.steps(node), is_forward) {
            let input = output.clone();
            output.iter_mut().for_each(|fact| analysis.transfer(block, fact));
            let (input, output) = (input.as_ref(), output.as_ref());
            visit(block, if is_forward { [input, output] } else { [output, input] })?;
        }
    }
    Ok(())
}

fn in_order<I: Id>(mut ids: Ids<I>, is_forward: bool) -> impl Iterator<Item = I> {
    std::iter::from_fn(move || if is_forward { ids.next() } else { ids.next_back() })
}

fn flow(body: &Body, labels: &Labels) -> Vec<(u32, u32)> {
    let label = |block: BlockId| labels.of(block);
    sorted(body.blocks.ids().flat_map(|block| {
        body.successors(block).into_iter().filter_map(move |next| label(block).zip(label(next)))
    }))
}

/// Both edges of a test with empty branches lead to one block, so there may be repeats.
fn sorted<T: Ord>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut values: Vec<T> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}
