//! The steps of a fixpoint iteration.

use super::budget::Budget;
use super::flow::sorted;
use super::lines::{Facts, Lines, count};
use super::spelling::Speller;
use crate::answers::{Error, Sets, Step, Strategy, Trace};
use crate::dataflow::interprocedural::{Across, State};
use crate::dataflow::solver::strategies::Progress;
use crate::dataflow::solver::{Iteration, Solution};

/// Gives the facts of a line as they are now.
type Current<'a> = &'a dyn Fn(u32) -> Facts;

/// Sees the lines that changed: first all, without progress, and then those of each step.
type Observer<'a> =
    &'a mut dyn FnMut(Option<Progress<'_>>, &[u32], Current<'_>) -> Result<(), Error>;

fn iterate(
    lines: &Lines<'_>,
    strategy: Strategy,
    seed: u64,
    observe: Observer<'_>,
) -> Result<Solution<State>, Error> {
    let (across, bottom) = (lines.problem.across(lines.system), lines.problem.framework.bottom());
    let mut iteration =
        Iteration::new(&lines.system.graph, &across, bottom.map(|it| State::of(Some(it))));
    iteration.prepare(strategy);
    observe(None, &Vec::from_iter(lines.all.ids()), &|line| {
        lines.facts(line, |it| iteration.facts(it))
    })?;
    iteration.run(
        strategy,
        seed,
        |iteration: &Iteration<'_, Across<'_>, u32>, progress: Progress<'_>| {
            lines.problem.cx.checkpoint();
            let changed = sorted(progress.changed.iter().filter_map(|&node| lines.line_of(node)));
            observe(Some(progress), &changed, &|line| lines.facts(line, |it| iteration.facts(it)))
        },
    )?;
    Ok(iteration.into_solution())
}

/// Runs the iteration and only counts the elements of its trace.
pub(super) fn rehearse(
    lines: &Lines<'_>,
    strategy: Strategy,
    seed: u64,
    budget: &mut Budget,
) -> Result<Solution<State>, Error> {
    iterate(lines, strategy, seed, &mut |progress, changed, current| {
        budget.spend(progress.map_or(0, |progress| 1 + progress.worklist.len()))?;
        let size = |line: u32| lines.instances(line).len() + count(&current(line));
        changed.iter().try_for_each(|&line| budget.spend(size(line)))
    })
}

pub(super) fn record(
    lines: &Lines<'_>,
    strategy: Strategy,
    seed: u64,
    speller: &Speller<'_>,
) -> Result<Trace, Error> {
    let mut trace = Trace { strategy, initial: Vec::new(), steps: Vec::new() };
    let label = |node: u32| lines.problem.linked.label_of(lines.system.nodes[node].1);
    iterate(lines, strategy, seed, &mut |progress, changed, current| {
        let changes = changed.iter().map(|&line| lines.sets(line, &current(line), speller));
        let changes: Vec<Sets> = changes.collect::<Result<_, _>>()?;
        match progress {
            None => trace.initial = changes,
            Some(Progress { visited, worklist, .. }) => trace.steps.push(Step {
                label: visited.map(label),
                worklist: worklist.iter().copied().map(label).collect(),
                changes,
            }),
        }
        Ok(())
    })?;
    Ok(trace)
}

/// The unknown of each line after each round of Kleene's iteration.
pub(super) fn rounds(
    lines: &Lines<'_>,
    speller: &Speller<'_>,
    budget: &mut Budget,
) -> Result<Vec<Vec<Option<Vec<String>>>>, Error> {
    let mut rounds = Vec::new();
    iterate(lines, Strategy::Kleene, 0, &mut |_, _, current| {
        let unknown = |line: u32| {
            let [fact, _] = lines.in_execution_order(current(line));
            budget.spend(lines.instances(line).len() + fact.as_ref().map_or(0, |it| it.len()))?;
            speller
                .set_or_bottom(fact.as_ref(), speller.view(lines.all[line].row, lines.sides()[0]))
        };
        rounds.push(lines.all.ids().map(unknown).collect::<Result<_, _>>()?);
        Ok(())
    })?;
    Ok(rounds)
}
