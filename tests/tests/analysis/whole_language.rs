//! Fixes and the papers' passes on procedures, arrays, further loops, scopes and annotations.

use while_ls_analysis::{ForBound, Options, Pass};
use while_ls_tests::ast::Bound;
use while_ls_tests::fixes::{check_every_fix, check_fix_all, check_fixes_around_errors, open};
use while_ls_tests::promise;
use while_ls_tests::random::{self, Shape, damage};
use while_ls_tests::read;
use while_ls_tests::reference::evaluate::Algebra;

use crate::{PIPELINES, open_with, optimized};

#[track_caller]
fn check(pass: Pass, text: &str, expected: &str) {
    assert_eq!(optimized(text, &[pass]), expected);
}

#[test]
fn a_temporary_is_local_to_its_body() {
    check(
        Pass::Cse,
        "proc p(a) is\n  g := a * h + a * h\nend;\ncall p(1)",
        "proc p(a) is\n  var _t2;\n  _t2 := a * h;\n  g := _t2 + _t2\nend;\ncall p(1)",
    );
    check(
        Pass::Cse,
        "func f(a) { return a * a + a * a }\nprint f(n)",
        "func f(a) { _t2 := a * a; return _t2 + _t2 }\nprint f(n)",
    );
}

#[test]
fn a_local_stays_local_when_its_last_assignment_goes() {
    let result = optimized(
        "func f(a) { if false then { t := a }; return t }\nt := 5; print f(1)",
        &[Pass::Cf],
    );
    assert!(result.starts_with("func f(a) { var t; return t }"), "{result}");
}

#[test]
fn no_proc_is_left_lone() {
    check(
        Pass::Cf,
        "proc p(a) is g := a end;\nif false then call p(1)",
        "proc p(a) is g := a end;\nskip",
    );
}

#[test]
fn loops_and_updates_stay_as_they_are_written() {
    check(
        Pass::Cf,
        "k := 2; for i := k to k * 3 do { s += k + 1; a[k] *= k; s++ }",
        "k := 2; for i := 2 to 6 do { s += 3; a[2] *= 2; s++ }",
    );
    check(Pass::Cp, "s := a; s += s", "s := a; s += a");
}

#[test]
fn an_unset_bound_decides_only_what_both_readings_do() {
    let text = "out s;\nfor i := 1 to 1 do s += 1;\nfor i := 1 to 0 do s += 2";
    assert_eq!(optimized(text, &[]), "out s;\nfor i := 1 to 1 do s += 1");
}

#[test]
fn what_a_pass_must_skip_is_skipped_alone() {
    let lead = "repeat read n; if n > 9 then { continue } until n * n > 4;\n";
    let text = format!("{lead}print n * n;\nprint n * n");
    check(Pass::Cse, &text, &format!("{lead}_t5 := n * n;\nprint _t5;\nprint _t5"));
    let skipped = open(&text).explain(&[Pass::Cse]).unwrap().skipped;
    assert_eq!(Vec::from_iter(skipped.iter().map(|it| it.code.as_str())), ["print n * n"]);
}

#[test]
fn every_fix_keeps_the_promise() {
    random::check(120, Shape::EXTENDED, |case| check_every_fix(&open(case.text())));
}

#[test]
fn fix_all_keeps_the_promise_and_leaves_nothing() {
    random::check(200, Shape::EXTENDED, |case| check_fix_all(&open(case.text())));
}

#[test]
fn fixes_leave_what_is_being_typed() {
    random::check(300, Shape::EXTENDED, |case| {
        let text = damage(case.text(), &mut case.rng());
        random::mention(&text);
        if read::tree(&text).first_error().is_some() {
            check_fixes_around_errors(&open(&text));
        }
    });
}

#[test]
fn each_pass_keeps_the_promise_and_can_write_all_that_it_plans() {
    random::check(60, Shape::EXTENDED, |case| {
        let snapshot = open(case.text());
        for passes in PIPELINES {
            random::mention(&format!("{passes:?}"));
            let result = snapshot.explain(passes).unwrap();
            let unwritten = result.skipped.iter().find(|it| it.reason.starts_with("no text"));
            assert_eq!(unwritten, None);
            if result.text != case.text() {
                while_ls_tests::fixes::check_rewrite(case.text(), &result.text);
            }
        }
    });
}

#[test]
fn the_default_is_idempotent_and_adds_no_operation_under_either_bound() {
    random::check(100, Shape::EXTENDED, |case| {
        let bounds =
            [(ForBound::Inclusive, Bound::Inclusive), (ForBound::Exclusive, Bound::Exclusive)];
        let (setting, bound) = bounds[case.seed as usize % 2];
        let mut options = Options::default();
        options.for_bound = Some(setting);
        let default = |text: &str| open_with(text, options).optimize(&[]).unwrap().text;
        let text = default(case.text());
        for (before, after) in promise::check_under(&[bound], Algebra::Integer, case.text(), &text)
        {
            assert!(after.operations <= before.operations, "in:\n{text}");
        }
        assert_eq!(default(&text), text);
    });
}
