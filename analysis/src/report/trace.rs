//! The steps of a fixpoint iteration. The context's graph must have one node for each block.

use super::budget::{Budget, Speller, count};
use crate::answers::{Error, Sets, Step, TableRequest, Trace};
use crate::dataflow::solver::strategies::Progress;
use crate::dataflow::solver::{Iteration, Solution};
use crate::dataflow::tabulate::Tabulate;
use crate::ir::{BlockId, Context};

/// Runs the iteration and only counts the elements of its trace.
pub(super) fn rehearse<A: Tabulate>(
    cx: Context<'_>,
    analysis: &A,
    request: TableRequest,
    budget: &mut Budget,
) -> Result<Solution<A::Fact>, Error> {
    let mut iteration = start(cx, analysis, request);
    let size = |iteration: &Iteration<'_, A>, node: u32| 1 + count(analysis, iteration.facts(node));
    (0..cx.graph.node_count()).try_for_each(|node| budget.spend(size(&iteration, node)))?;
    iteration.run(
        request.strategy,
        request.seed,
        |iteration: &Iteration<'_, A>, progress: Progress<'_>| {
            cx.checkpoint();
            budget.spend(1 + progress.worklist.len())?;
            progress.changed.iter().try_for_each(|&node| budget.spend(size(iteration, node)))
        },
    )?;
    Ok(iteration.into_solution())
}

pub(super) fn record<A: Tabulate>(
    cx: Context<'_>,
    request: TableRequest,
    speller: &mut Speller<'_, A>,
) -> Result<Trace, Error> {
    let mut iteration = start(cx, speller.analysis, request);
    let labels = speller.labels;
    let label = |node: u32| labels.near(BlockId(node));
    let mut sets = |iteration: &Iteration<'_, A>, nodes: &[u32]| -> Result<Vec<Sets>, Error> {
        nodes.iter().map(|&node| speller.sets(label(node), iteration.facts(node))).collect()
    };
    let initial = sets(&iteration, &Vec::from_iter(0..cx.graph.node_count()))?;
    let mut steps = Vec::new();
    iteration.run(
        request.strategy,
        request.seed,
        |iteration: &Iteration<'_, A>, progress: Progress<'_>| {
            cx.checkpoint();
            steps.push(Step {
                label: progress.visited.map(label),
                worklist: progress.worklist.iter().copied().map(label).collect(),
                changes: sets(iteration, progress.changed)?,
            });
            Ok(())
        },
    )?;
    Ok(Trace { strategy: request.strategy, initial, steps })
}

fn start<'a, A: Tabulate>(
    cx: Context<'a>,
    analysis: &'a A,
    request: TableRequest,
) -> Iteration<'a, A> {
    let mut iteration = Iteration::new(cx.graph, analysis, analysis.bottom());
    iteration.prepare(request.strategy);
    iteration
}
