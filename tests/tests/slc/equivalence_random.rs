//! No verdict on random pairs of programs contradicts the naive evaluator.

use std::cell::RefCell;
use std::collections::BTreeSet;

use while_ls_analysis::Verdict;
use while_ls_tests::ast::{Expr, Program, Stmt};
use while_ls_tests::random::{self, Shape};
use while_ls_tests::reference::evaluate::{Algebra, Event, Start, Stop, run};

use crate::{open, optimize};

/// Whether two runs differ, unless the evaluator cuts one off.
fn runs_differ(programs: [&Program; 2], start: &Start) -> Option<bool> {
    let names: BTreeSet<String> = programs.iter().flat_map(|it| it.live_at_end()).collect();
    let names = Vec::from_iter(names);
    let [left, right] = programs.map(|program| {
        let mut run = run(program, start);
        run.events.retain(|event| matches!(event, Event::Print(_)));
        let is_cut_off = matches!(run.stop, Some(Stop::TooManyIterations | Stop::TooLarge));
        (!is_cut_off).then(|| (run.stop.is_none().then(|| run.values(&names)), run.events))
    });
    Some(left? != right?)
}

/// It has only assignments, and only the operators of a polynomial or a Boolean formula.
fn is_decidable(program: &Program, algebra: Algebra) -> bool {
    let is_known = |operation: &Expr| match operation {
        Expr::Binary("-", ..) => algebra == Algebra::Integer,
        _ => matches!(operation, Expr::Binary("+" | "*", ..) | Expr::Negate(_)),
    };
    program.body.iter().all(|it| matches!(it, Stmt::Assign(..)) && it.operations().all(is_known))
}

/// Gives the verdicts that came up.
fn check(count: u64, shape: Shape, algebra: Algebra) -> BTreeSet<Verdict> {
    let verdicts = RefCell::new(BTreeSet::new());
    random::check_as_written(count, shape, |case| {
        let mut other = random::vary(&case.program, &mut case.rng());
        // Declared, a variable named `input` stays a variable.
        other.unused = case.program.variables();
        let programs = [&case.program, &other];
        let variables = &case.program.variables() | &other.variables();
        let mut starts = (0..20).map(|seed| Start::random(seed, variables.clone(), algebra));
        // An endless loop would spend the search's whole budget.
        let has_loop = case.program.blocks().iter().any(|block| matches!(block, Stmt::While(..)));
        if has_loop && starts.clone().any(|start| runs_differ(programs, &start).is_none()) {
            return;
        }
        let found = open(case.text(), algebra).compare(&open(&other.to_string(), algebra)).unwrap();
        verdicts.borrow_mut().insert(found.verdict);
        match found.verdict {
            Verdict::Different => {
                let values = found.counterexample.iter();
                let store = values.map(|(name, value)| (name.clone(), value.parse().unwrap()));
                let reads = found.reads.iter().map(|value| value.parse().unwrap()).collect();
                let start = Start { store: store.collect(), reads, algebra, ..Start::default() };
                assert_ne!(runs_differ(programs, &start), Some(false), "{other}\n{found:?}");
            }
            Verdict::Unknown => assert!(!programs.iter().all(|it| is_decidable(it, algebra))),
            _ => {
                let refutation = starts.find(|start| runs_differ(programs, start) == Some(true));
                assert!(refutation.is_none(), "{other}\n{found:?}\n{refutation:?}");
            }
        }
    });
    verdicts.into_inner()
}

const DECIDED: [Verdict; 3] =
    [Verdict::StronglyEquivalent, Verdict::Equivalent, Verdict::Different];

#[test]
fn polynomials_are_always_decided() {
    let shape = Shape { operators: &["+", "-", "*"], calls: false, ..Shape::SLC };
    assert_eq!(check(600, shape, Algebra::Integer), DECIDED.into());
}

#[test]
fn boolean_terms_are_always_decided() {
    let shape = Shape { operators: &["+", "*"], calls: false, ..Shape::SLC };
    assert!(check(600, shape, Algebra::Boolean).is_superset(&DECIDED.into()));
}

#[test]
fn verdicts_with_calls_and_division_are_right() {
    assert!(check(400, Shape::SLC, Algebra::Integer).is_superset(&DECIDED.into()));
    assert!(check(200, Shape::SLC, Algebra::Boolean).is_superset(&DECIDED.into()));
}

#[test]
fn verdicts_on_any_program_are_right() {
    let shape = Shape { max_statements: 5, ..Shape::RUNNABLE };
    assert!(check(150, shape, Algebra::Integer).is_superset(&DECIDED.into()));
}

#[test]
fn sharing_and_renaming_keep_strong_equivalence() {
    random::check_as_written(300, Shape::SLC, |case| {
        let other = open(&optimize(case.text(), "cse,cp,ssa,rc"), Algebra::Integer);
        let found = open(case.text(), Algebra::Integer).compare(&other).unwrap();
        assert_eq!(found.verdict, Verdict::StronglyEquivalent);
    });
}
