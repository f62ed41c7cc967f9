//! Plain `equiv`: the same verdict either way round, and never a proof of a falsehood.

use while_ls_analysis::{Pass, Verdict};
use while_ls_tests::random::{self, Shape};
use while_ls_tests::read;
use while_ls_tests::reference::evaluate::Algebra;

use crate::judge::Original;
use crate::mutation::Mutator;
use crate::open;

#[track_caller]
fn verdict(first: &str, second: &str) -> Verdict {
    let [forward, backward] = [[first, second], [second, first]]
        .map(|[first, second]| open(first).compare(&open(second)).unwrap());
    assert_eq!(forward.verdict, backward.verdict, "{forward:?}\n{backward:?}\n{second}");
    forward.verdict
}

#[test]
fn a_variable_is_not_the_input_whose_name_it_has() {
    let first = "in a; out y; y := a";
    assert_eq!(verdict(first, "in b; out y; y := b + a"), Verdict::Different);
    assert_eq!(verdict(first, "in b; out y; y := b; if a > 0 then y := 0"), Verdict::Different);
    let found = open(first).compare(&open("in b; out y; y := b + a")).unwrap();
    assert!(found.counterexample.iter().any(|(name, value)| name == "B.a" && value != "0"));
}

#[test]
fn paired_outputs_start_alike() {
    let first = "in a; out y; if a > 0 then y := 1";
    assert_eq!(verdict(first, "in b; out z; if b > 0 then z := 1"), Verdict::Equivalent);
    assert_eq!(verdict(first, "in b; out z; if b > 0 then z := 1 else z := 0"), Verdict::Different);
}

#[test]
fn code_motion_keeps_equivalence() {
    let text = include_str!("../../../examples/motion.while");
    let moved = open(text).optimize(&[Pass::Pde]).unwrap().text;
    assert_ne!(moved, text);
    assert_eq!(verdict(text, &moved), Verdict::Equivalent);
}

#[test]
fn a_procedure_is_more_than_its_name() {
    let calling = |value: &str| format!("in x; out y; func f(n) {{ return {value} }} y := f(x)");
    assert_eq!(verdict(&calling("n + n"), &calling("2 * n")), Verdict::Equivalent);
    assert_eq!(verdict(&calling("n + n"), &calling("n * n")), Verdict::Different);
    assert_eq!(verdict(&calling("n + n"), "in x; out y; y := f(x)"), Verdict::Unknown);
}

#[test]
fn a_counterexample_may_be_an_array() {
    let [first, second] = ["a[0] + a[1]", "a[0] * 2"].map(|it| format!("in a; out y; y := {it}"));
    let found = open(&first).compare(&open(&second)).unwrap();
    assert_eq!(found.verdict, Verdict::Different);
    let [(name, value)] = &found.counterexample[..] else { panic!("{found:?}") };
    let items: Vec<i64> = serde_json::from_str(value).unwrap();
    assert!(name == "a" && items[0] != items[1], "{found:?}");
}

#[test]
fn an_unset_bound_is_read_both_ways() {
    let counted = "in n; out s; for i := 1 to n do s := s + i";
    let plain = "in n; out s; i := 1; while i <= n do { s := s + i; i := i + 1 }";
    assert_eq!(verdict(counted, plain), Verdict::Unknown);
    assert_eq!(verdict(counted, "in n; out s; for j := 1 to n do s += j"), Verdict::Equivalent);
}

#[test]
fn verdicts_on_mutants_are_symmetric_and_right() {
    let shape = Shape { max_statements: 5, recursion: false, ..Shape::EXTENDED_RUNNABLE };
    random::check_as_written(25, shape, |case| {
        let program = read::program(case.text());
        let text = Mutator::new(&program, &mut case.rng()).mutant(&program).to_string();
        if open(&text).inputs().is_ok()
            && !matches!(verdict(case.text(), &text), Verdict::Different | Verdict::Unknown)
        {
            let programs = [program, read::program(&text)];
            for side in 0..2 {
                let original = Original::new(programs[side].clone(), Algebra::Integer, 10);
                assert!(original.broken_by(&programs[1 - side]).is_none(), "{text}");
            }
        }
    });
}
