//! Findings, fixes and passes, through the public API and against the naive references.

mod bodies;
mod bugs;
mod calls;
mod chains;
mod code_motion;
mod editing;
mod findings;
mod fix_all;
mod fixture;
mod layout;
mod passes;
mod promise;
mod properties;
mod reference;
mod silenced;
mod unfinished;
mod valid_paths;
mod whole_language;

use std::collections::BTreeSet;

use while_ls_analysis::{Code, Document, Options, Pass, Snapshot};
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

/// The papers' passes that take any program, and the default pipeline.
const PIPELINES: [&[Pass]; 10] = {
    use Pass::*;
    [&[Cf], &[Cse], &[Cp], &[Dce], &[Dag], &[Copt], &[Pde], &[Pfe], &[Pre], &[]]
};

/// Each text that one quick fix of a finding on code, fix-all or a pass makes of another.
fn rewrites(text: &str) -> BTreeSet<String> {
    let snapshot = open(text);
    let on_code = snapshot.diagnostics().iter().filter(|it| {
        it.code.is_fixed_in_bulk()
            || matches!(it.code, Code::CopyPropagation | Code::PartiallyDeadAssignment)
    });
    let fixed = on_code.flat_map(|it| snapshot.fixes(it)).map(|fix| fix.apply(text));
    let optimized = PIPELINES.map(|passes| snapshot.optimize(passes).expect("no error").text);
    let all = fixed.chain(optimized).chain(snapshot.fix_all_unsafely(&[]));
    all.filter(|new| new != text).collect()
}

/// The starts from which a program finishes or fails an assertion, each with that run.
fn ending_runs(program: &Program) -> Vec<(Start, Run)> {
    let starts = (0..8).map(|seed| Start::random(seed, program.variables(), Algebra::Integer));
    let runs = starts.map(|start| (start.clone(), run(program, &start)));
    runs.filter(|(_, run)| matches!(run.stop, None | Some(Stop::FailedAssertion))).collect()
}
