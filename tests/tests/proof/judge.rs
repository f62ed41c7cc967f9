//! The first promise of a rewrite, as the naive evaluator sees it.

use while_ls_tests::ast::Program;
use while_ls_tests::reference::evaluate::{Algebra, Run, Start, Stop, run, run_longer};

/// A program with its runs, to compare many others with.
pub(crate) struct Original {
    program: Program,
    runs: Vec<(Start, Run)>,
}

impl Original {
    pub(crate) fn new(program: Program, algebra: Algebra, starts: u64) -> Self {
        let starts = (0..starts).map(|seed| Start::of(seed, &program, algebra));
        let runs = starts.map(|start| (start.clone(), run(&program, &start))).collect();
        Self { program, runs }
    }

    /// A start from which the other program surely breaks the promise.
    pub(crate) fn broken_by(&self, other: &Program) -> Option<&Start> {
        // A name that is no longer mentioned has no rank, and so its array is not set up.
        let (mut live, mentioned) = (self.program.live_at_end(), other.variables());
        let arrays = self.program.resolved().ranks();
        live.retain(|name| mentioned.contains(name) || !arrays.contains_key(name));
        let is_broken = |(start, before): &&(Start, Run)| {
            if is_excused(before) {
                return false;
            }
            let after = run(other, start);
            if is_cut_off(before) == is_cut_off(&after) {
                return differ(before, &after, &live);
            }
            differ(&run_longer(&self.program, start), &run_longer(other, start), &live)
        };
        self.runs.iter().find(is_broken).map(|(start, _)| start)
    }
}

fn is_cut_off(run: &Run) -> bool {
    run.stop == Some(Stop::TooManyIterations)
}

fn fails(run: &Run) -> bool {
    matches!(run.stop, Some(Stop::DivisionByZero | Stop::OutOfRange))
}

/// It fails, or may fail after the evaluator had to stop.
fn is_excused(run: &Run) -> bool {
    fails(run) || matches!(run.stop, Some(Stop::TooLarge | Stop::EndOfInput))
}

fn differ(before: &Run, after: &Run, live: &[String]) -> bool {
    let common = before.events.len().min(after.events.len());
    match (is_cut_off(before), is_cut_off(after)) {
        _ if is_excused(before) => false,
        _ if before.events[..common] != after.events[..common] => true,
        _ if after.stop == Some(Stop::TooLarge) => false,
        (true, true) => false,
        (true, false) => before.seems_endless && !is_excused(after),
        (false, true) => after.seems_endless,
        (false, false) => {
            (before.stop, &before.events) != (after.stop, &after.events)
                || before.stop.is_none() && before.values(live) != after.values(live)
        }
    }
}
