//! Generated programs, and answers that stay with their blocks.

use while_ls_analysis::{Analysis, Filling, Grade, Severity, exercise_program};
use while_ls_tests::fixes::open;
use while_ls_tests::read;
use while_ls_tests::reference::graph::Graph;
use while_ls_tests::reference::solve::solve;

use crate::sheet::{ANALYSES, count, marks};

#[test]
fn a_generated_program_has_a_loop_and_a_fact_that_is_killed() {
    for (analysis, problem, _) in ANALYSES {
        for seed in 0..20 {
            let text = exercise_program(analysis, seed, 8);
            let (program, snapshot) = (read::program(&text), open(&text));
            assert!(snapshot.diagnostics().iter().all(|it| it.severity != Severity::Error));
            assert!(snapshot.fix_all(&[]).is_ok(), "a sign of a bug in:\n{text}");
            let (graph, sets) = (Graph::of(&program), solve(&program, problem));
            assert_eq!(graph.blocks.len(), 8, "{text}");
            assert!(graph.flow.iter().any(|(from, to)| to < from), "{text}");
            let is_backward =
                matches!(analysis, Analysis::Live | Analysis::Needed | Analysis::Busy);
            let (given, passed) =
                if is_backward { (&sets.exit, &sets.entry) } else { (&sets.entry, &sets.exit) };
            let in_block = given.iter().zip(passed).any(|(given, passed)| !given.is_subset(passed));
            // What a loop kills in the first round is gone from its head in the solution.
            let at_join = graph.flow.iter().any(|&(from, to)| {
                let (from, to) = if is_backward { (to, from) } else { (from, to) };
                !passed[from].is_subset(&given[to])
            });
            assert!(in_block || at_join, "{text}");
        }
    }
}

/// Teachers hand out seeds. This is a stored format, so these values never change.
#[test]
fn a_seed_gives_the_same_sheet_in_every_release() {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for (analysis, ..) in ANALYSES {
        for (seed, blocks) in (0..30).zip([6, 8, 12, 20].into_iter().cycle()) {
            for byte in exercise_program(analysis, seed, blocks).bytes() {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
        }
    }
    assert_eq!(hash, 2_932_280_901_665_871_623);
}

#[test]
fn a_sheet_has_a_blank_for_each_entry_and_exit() {
    let text = "x := 1;\nwhile x < n do x := x + 1\n";
    let sheet = open(text).exercise(Analysis::Reaching, Filling::Blanks).unwrap().apply(text);
    assert_eq!(count(&marks(&sheet), Grade::Blank), 6);
    assert_eq!(read::program(&sheet), read::program(text));
}

#[test]
fn new_blanks_leave_the_answers_that_are_there() {
    let text = "out y;\ny := x  // LV_entry = {y}\n";
    let sheet = open(text).exercise(Analysis::Live, Filling::NewBlanks).unwrap().apply(text);
    let marks = marks(&sheet);
    assert_eq!([Grade::Wrong, Grade::Blank].map(|grade| count(&marks, grade)), [1, 1]);
}
