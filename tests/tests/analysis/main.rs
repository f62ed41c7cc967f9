//! Findings, fixes and passes, through the public API and against the naive references.

mod bodies;
mod bugs;
mod calls;
mod code_motion;
mod editing;
mod findings;
mod fix_all;
mod fixture;
mod passes;
mod promise;
mod properties;
mod reference;
mod unfinished;

use while_ls_analysis::{Document, Options, Pass, Snapshot};
use while_ls_tests::ast::Program;
use while_ls_tests::fixes::{check_rewrite, open};
use while_ls_tests::reference::evaluate::{Algebra, Run, Start, Stop, run};

fn open_with(text: &str, options: Options) -> Snapshot {
    Document::new(text.to_owned(), options).snapshot()
}

/// The text after some passes, which have kept the promise.
#[track_caller]
fn optimized(text: &str, passes: &[Pass]) -> String {
    let result = open(text).optimize(passes).expect("a sound program is optimised").text;
    check_rewrite(text, &result);
    result
}

/// The starts from which a program finishes or fails an assertion, each with that run.
fn ending_runs(program: &Program) -> Vec<(Start, Run)> {
    let starts = (0..8).map(|seed| Start::random(seed, program.variables(), Algebra::Integer));
    let runs = starts.map(|start| (start.clone(), run(program, &start)));
    runs.filter(|(_, run)| matches!(run.stop, None | Some(Stop::FailedAssertion))).collect()
}
