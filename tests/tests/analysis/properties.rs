//! Sets, findings and fixes of random programs in random dialects.

use while_ls_analysis::{Analysis, Code, Snapshot, TableRequest};
use while_ls_tests::ast::{Expr, Stmt};
use while_ls_tests::fixes::{
    check_convergence, check_every_fix, check_fix_all, check_fixes_around_errors, open,
};
use while_ls_tests::random::{self, Case, Shape, damage, reflow};
use while_ls_tests::read;
use while_ls_tests::reference::evaluate::{Algebra, Start, watch};
use while_ls_tests::reference::graph::Graph;
use while_ls_tests::reference::solve::{Problem, constant, printed, solve};

use crate::reference::{self, Finding};

const UNDECIDED: Shape = Shape { constant_tests: false, ..Shape::WHILE };

fn findings(snapshot: &Snapshot, case: &Case, codes: &[Code]) -> Vec<Finding> {
    let chosen = snapshot.diagnostics().iter().filter(|it| codes.contains(&it.code));
    let block = |span| case.source.block_at(span).expect("a finding is on a block");
    chosen
        .map(|it| (block(it.span.range()), it.code, case.text()[it.span.range()].to_owned()))
        .collect()
}

fn places(findings: &[Finding]) -> Vec<(usize, Code)> {
    findings.iter().map(|&(block, code, _)| (block, code)).collect()
}

fn unreachable_blocks(snapshot: &Snapshot, case: &Case) -> Vec<bool> {
    let spans = || snapshot.diagnostics().iter().filter(|it| it.code == Code::UnreachableCode);
    let is_inside = |offset: usize| spans().any(|it| it.span.range().contains(&offset));
    case.source.spans.iter().map(|block| is_inside(block.start)).collect()
}

#[test]
fn the_sets_are_the_naive_solvers() {
    let analyses = [
        (Analysis::Live, Problem::Live),
        (Analysis::Needed, Problem::Needed),
        (Analysis::Available, Problem::Available),
        (Analysis::Constants, Problem::Constants),
        (Analysis::Copies, Problem::Copies),
        (Analysis::Reaching, Problem::Reaching),
        (Analysis::Busy, Problem::Busy),
    ];
    random::check(400, Shape::WHILE, |case| {
        let (snapshot, labels) = (open(case.text()), &case.source.labels);
        let graph = Graph::of(&case.program);
        let mut flow =
            Vec::from_iter(graph.flow.iter().map(|&(from, to)| (labels[from], labels[to])));
        flow.sort_unstable();
        for (analysis, problem) in analyses {
            let mut table = snapshot.table(analysis, TableRequest::default()).unwrap();
            table.flow.sort_unstable();
            assert_eq!((table.init, &table.flow), (Some(labels[0]), &flow));
            assert_eq!(Vec::from_iter(table.rows.iter().map(|row| row.sets.label)), *labels);
            let naive = solve(&case.program, problem);
            for (block, row) in table.rows.into_iter().enumerate() {
                let mut sets = [row.sets.entry.unwrap(), row.sets.exit.unwrap()];
                sets.iter_mut().for_each(|set| set.sort());
                let expected = [&naive.entry, &naive.exit].map(|it| printed(&it[block], labels));
                assert_eq!(sets, expected, "{analysis:?} at {}", row.text);
            }
        }
    });
}

#[test]
fn dead_and_faint_assignments_are_those_of_the_definition() {
    random::check(1_000, Shape::WHILE, |case| {
        let snapshot = open(case.text());
        let is_unreachable = unreachable_blocks(&snapshot, case);
        let mut expected = reference::useless(&case.program);
        expected.retain(|finding| !is_unreachable[finding.0]);
        let found = findings(&snapshot, case, &[Code::DeadAssignment, Code::FaintAssignment]);
        assert_eq!(places(&found), places(&expected));
    });
}

#[test]
fn findings_on_expressions_are_those_of_the_definition() {
    use Code::{ConstantExpression, CopyPropagation, DivisionByZero, RedundantExpression};
    let codes = [RedundantExpression, ConstantExpression, CopyPropagation, DivisionByZero];
    let both = |case: &Case| {
        let snapshot = open(case.text());
        let (mut found, mut expected) =
            (findings(&snapshot, case, &codes), reference::on_expressions(&case.program));
        // The test of an endless loop gets that warning and no hint.
        let endless = findings(&snapshot, case, &[Code::EndlessLoop]);
        for list in [&mut found, &mut expected] {
            list.retain(|it| it.1 == DivisionByZero || endless.iter().all(|test| test.0 != it.0));
        }
        // An assertion that holds is doing its job.
        let blocks = case.program.blocks();
        let is_assertion = |block: usize| matches!(blocks[block], Stmt::Assert(..));
        expected.retain(|it| it.1 != ConstantExpression || !is_assertion(it.0));
        // The hint also follows copies of copies, which the textbook analysis does not.
        let is_copy = |it: &Finding| it.1 == CopyPropagation;
        let is_expected = |it: &Finding| {
            expected.iter().any(|other| is_copy(other) && (other.0, &other.2) == (it.0, &it.2))
        };
        found.retain(|it| !is_copy(it) || is_expected(it));
        (found, expected)
    };
    random::check(600, UNDECIDED, |case| {
        let (found, expected) = both(case);
        assert_eq!(places(&found), places(&expected));
    });
    random::check_as_written(600, UNDECIDED, |case| {
        let (found, expected) = both(case);
        let tree = |it: &Finding| read::program(&format!("var input, read; print {}", it.2)).body;
        assert_eq!(
            Vec::from_iter(found.iter().map(tree)),
            Vec::from_iter(expected.iter().map(tree))
        );
    });
}

#[test]
fn undefined_variables_are_those_of_the_definition() {
    random::check(1_000, UNDECIDED, |case| {
        let snapshot = open(case.text());
        let found = snapshot.diagnostics().iter().filter(|it| it.code == Code::UndefinedVariable);
        let mut names: Vec<&str> = found.map(|it| &case.text()[it.span.range()]).collect();
        names.sort_unstable();
        assert_eq!(names, reference::undefined(&case.program));
    });
}

#[test]
fn unreachable_code_never_runs_and_includes_what_constants_rule_out() {
    random::check(1_000, Shape::WHILE, |case| {
        let is_unreachable = unreachable_blocks(&open(case.text()), case);
        for seed in 0..4 {
            let start = Start::random(seed, case.program.variables(), Algebra::Integer);
            watch(&case.program, &start, &mut |block, _, _| assert!(!is_unreachable[block]));
        }
        let constants = solve(&case.program, Problem::Constants).entry;
        for (block, stmt) in case.program.blocks().into_iter().enumerate() {
            if let Stmt::If(Expr::Binary("<", left, right), ..)
            | Stmt::While(Expr::Binary("<", left, right), _) = stmt
                && let [Some(left), Some(right)] =
                    [left, right].map(|it| constant(it, &constants[block]))
            {
                assert!(left < right || is_unreachable[block + 1], "{stmt}");
            }
        }
    });
}

#[test]
fn every_fix_keeps_the_promise() {
    random::check(500, Shape::WHILE, |case| check_every_fix(&open(case.text())));
}

#[test]
fn fix_all_keeps_the_promise_and_leaves_nothing() {
    random::check(600, Shape::WHILE, |case| check_fix_all(&open(case.text())));
}

#[test]
fn fixes_converge() {
    random::check(100, Shape::WHILE, |case| check_convergence(case.text()));
}

/// These make layouts that the generator never writes, ambiguous bodies among them.
#[test]
fn fixes_keep_the_promise_in_damaged_and_reflowed_text() {
    random::check(800, Shape::WHILE, |case| {
        let change = if case.seed % 2 == 0 { damage } else { reflow };
        let text = change(case.text(), &mut case.rng());
        let snapshot = open(&text);
        random::mention(&text);
        if read::tree(&text).first_error().is_some() {
            check_fixes_around_errors(&snapshot);
        } else {
            check_every_fix(&snapshot);
        }
        check_fix_all(&snapshot);
    });
}
