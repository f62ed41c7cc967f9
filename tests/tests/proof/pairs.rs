//! Rewrites by hand: right ones that must be proved, and wrong ones that look right.

use while_ls_analysis::Verdict;
use while_ls_tests::reference::evaluate::Algebra;

use crate::{open, open_in};

/// Each row is what both programs start with, the original and the rewrite.
#[track_caller]
fn assert_all(verdict: Verdict, rows: &[[&str; 3]]) {
    let wrong = rows.iter().filter_map(|[head, old, new]| {
        let [first, second] = [old, new].map(|rest| open(&format!("{head} {rest}")));
        let found = first.validate(&second).unwrap();
        (found.verdict != verdict).then(|| format!("{old}\n{new}\n{found:?}\n"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const XY: &str = "in x, y; out z;";
const SUM: &str = "in n, a, b; out s;";

#[test]
fn values_are_compared_and_not_spellings() {
    assert_all(
        Verdict::Refines,
        &[
            [XY, "z := (x + y) - y + x * 0", "z := x"],
            [XY, "z := x * y + x * 3", "z := x * (y + 3)"],
            [XY, "z := x * y / y + x % 1", "z := x"],
            [XY, "z := x / 2 / 3", "z := x / 6"],
            [XY, "z := x / y * y + x % y", "z := x"],
            [XY, "if x > 0 then z := x + y else z := y + x", "z := x + y"],
            [XY, "if x = y then z := x - y else z := 0", "z := 0"],
            [
                XY,
                "if x > 0 then t := x else t := y; z := t + 1",
                "if x > 0 then z := x + 1 else z := y + 1",
            ],
        ],
    );
}

#[test]
fn tests_are_decided_by_what_came_before() {
    assert_all(
        Verdict::Refines,
        &[
            [XY, "if x > 5 then { if x > 3 then z := 1 else z := 2 }", "if x > 5 then z := 1"],
            [XY, "if x < y then { if y < x + 1 then z := 1 }", "skip"],
            [XY, "if x % 4 < 4 then z := 1", "z := 1"],
            [XY, "if x * x >= 0 then z := 1", "z := 1"],
            [XY, "assert x > 0; if x = 0 then z := 1", "assert x > 0"],
            [XY, "if not (x < y) then z := 1 else z := 2", "if x < y then z := 2 else z := 1"],
            [
                XY,
                "if x > 0 then print 1; if x > 0 then print 2",
                "if x > 0 then { print 1; print 2 }",
            ],
            [
                XY,
                "if x > 0 then f := 1 else f := 0; if f = 1 then print y",
                "if x > 0 then print y",
            ],
            [
                XY,
                "if x > 0 then { print 1; z := 1 } else { print 1; z := 2 }",
                "print 1; if x > 0 then z := 1 else z := 2",
            ],
        ],
    );
}

#[test]
fn loops_run_in_step() {
    assert_all(
        Verdict::Refines,
        &[
            [
                SUM,
                "while n != 0 do { s := s + a * b; n := n - 1 }",
                "t := a * b; while n != 0 do { s := s + t; n := n - 1 }",
            ],
            [
                SUM,
                "while n != 0 do { print a / b; n := n - 1 }",
                "if n != 0 then { t := a / b; while n != 0 do { print t; n := n - 1 } }",
            ],
            [
                SUM,
                "i := 0; j := 0; while i != n do { i := i + 1; j := j + 1 }; s := i - j",
                "i := 0; while i != n do i := i + 1; s := 0",
            ],
            [
                SUM,
                "i := 0; while i < n do { print 4 * i; i := i + 1 }",
                "i := 0; j := 0; while i < n do { print j; i := i + 1; j := j + 4 }",
            ],
            [
                SUM,
                "k := 1; while n != 0 do { if k != 1 then k := 2; n := n - 1 }; s := k",
                "while n != 0 do n := n - 1; s := 1",
            ],
            [
                SUM,
                "i := 0; while i < n do { if i >= 0 then print i; i := i + 1 }",
                "i := 0; while i < n do { print i; i := i + 1 }",
            ],
            [
                SUM,
                "while true do { read a; if a = 0 then break; if a < 0 then continue; print a + 0 }",
                "while true do { read a; if a = 0 then break; if a > 0 then print a }",
            ],
            [
                SUM,
                "repeat { s := s + 2 * a; n := n - 1 } until n = 0",
                "t := a + a; repeat { s := s + t; n := n - 1 } until n = 0",
            ],
        ],
    );
}

#[test]
fn a_loop_that_ends_may_go() {
    assert_all(
        Verdict::Refines,
        &[
            [SUM, "while n > 0 do { a := a * a; n := n - 1 }; s := b", "s := b"],
            [SUM, "for i := 1 to n do for j := i to n do a := a + j; s := b", "s := b"],
            [SUM, "while n > 0 do { s := s + a; n := n - 1 }", "if n > 0 then s := s + a * n"],
            [
                SUM,
                "i := 0; while i < n do { s := s + i; i := i + 1 }",
                "if n > 0 then s := s + n * (n - 1) / 2",
            ],
            [
                SUM,
                "i := a; while i <= n do { s := s + b; i := i + 3 }",
                "if a <= n then s := s + b * ((n - a) / 3 + 1)",
            ],
            [SUM, "s := 0; i := 1; while i <= 1000 do { s := s + i; i := i + 1 }", "s := 500500"],
        ],
    );
}

#[test]
fn arrays_and_calls() {
    let fib = |test: &str, sum: &str| {
        format!("func f(n) {{ if {test} then return n; return {sum} }} z := f(x)")
    };
    assert_all(
        Verdict::Refines,
        &[
            ["in a, i; out z;", "z := a[i] + a[i + 0]", "z := 2 * a[i]"],
            ["in a, i; out z;", "a[i] := 5; a[i + 1] := 6; z := a[i]", "z := 5"],
            ["in a, i; out z;", "t := a[i]; z := i", "z := i"],
            [XY, &fib("n < 2", "f(n - 1) + f(n - 2) + 0"), &fib("n <= 1", "f(n - 1) + f(n - 2)")],
            ["in x; out z; func f(n) { return n * g }", "z := f(x) + f(x)", "z := 2 * f(x)"],
            [
                "in x; out z; func f(n) { while n > 0 do n := n - 1; return n }",
                "t := f(x); z := 1",
                "z := 1",
            ],
            ["in x; out z; proc p(n) { z := n }", "z := 1; call p(x)", "call p(x)"],
        ],
    );
}

#[test]
fn a_failure_may_vanish_but_none_may_appear() {
    assert_all(
        Verdict::Refines,
        &[[XY, "t := x / y; z := x", "z := x"], [XY, "print 1; z := x / y", "z := x / y; print 1"]],
    );
    assert_all(
        Verdict::Different,
        &[
            [XY, "z := x", "t := x / y; z := x"],
            [XY, "assert y != 0; z := x / y", "z := x / y; assert y != 0"],
            [XY, "if y != 0 and x / y > 1 then z := 1", "if x / y > 1 and y != 0 then z := 1"],
            [
                SUM,
                "while n > 0 do { s := s + a / b; n := n - 1 }",
                "t := a / b; while n > 0 do { s := s + t; n := n - 1 }",
            ],
            ["in a, i; out z;", "if i = 0 then z := a[i]", "t := a[i]; if i = 0 then z := t"],
            ["in x; out z; func f(n) { return 1 / n }", "z := 1", "t := f(x); z := 1"],
        ],
    );
}

#[test]
fn near_misses_are_refuted() {
    assert_all(
        Verdict::Different,
        &[
            [XY, "z := x / 2 * 2", "z := x"],
            [XY, "z := (2 * x + 1) / 2", "z := x"],
            [XY, "if x % 2 >= 0 then z := 1", "z := 1"],
            [XY, "print 1; assert x > 0", "assert x > 0; print 1"],
            [XY, "read x; z := 1", "z := 1"],
            [SUM, "while n > 0 do { s := s + a; n := n - 1 }", "s := s + a * n"],
            [SUM, "for i := 1 to n do s := s + 1", "if n > 0 then s := s + n"],
            ["in a, i, j; out z;", "a[i] := 5; a[j] := 6; z := a[i]", "z := 5"],
            [
                "in x; out z; proc p() { x := x + 1 }",
                "t := x + 1; call p(); z := x + 1",
                "t := x + 1; call p(); z := t",
            ],
            ["in x; out z; proc p(n) { if n > 0 then z := n }", "z := 1; call p(x)", "call p(x)"],
            ["in x; out z; func f(n) { print n; return n }", "z := f(x) + f(x)", "z := 2 * f(x)"],
        ],
    );
}

/// No run can show these to be wrong.
#[test]
fn a_run_that_never_ends_still_does() {
    for [head, old, new] in [
        [SUM, "while n != 0 do n := n - 1; s := 1", "s := 1"],
        [SUM, "while n > 0 do n := n - a; s := 1", "s := 1"],
        [SUM, "while n > 0 do { while a > 0 do skip; n := n - 1 }", "skip"],
        [SUM, "while n > 0 do { if a > 0 then continue; n := n - 1 }", "skip"],
        [SUM, "while n > 0 do skip; print 1", "print 1; while n > 0 do skip"],
        [SUM, "while n > 0 do skip; assert a > 0", "assert a > 0; while n > 0 do skip"],
        [SUM, "while n > 0 do n := n - 1; s := 1", "while n != 0 do n := n - 1; s := 1"],
        ["in x; out z; func f(n) { return f(n) }", "t := f(x); z := 1", "z := 1"],
        ["in x; out z;", "func f(n) { return f(n) } z := f(x)", "func f(n) { return 0 } z := f(x)"],
        [
            "in x; out z;",
            "func f(n) { t := f(n); return 0 } z := f(x)",
            "func f(n) { return 0 } z := f(x)",
        ],
    ] {
        let [old, new] = [old, new].map(|rest| open(&format!("{head} {rest}")));
        assert!(!old.proves(&new) && !new.proves(&old), "{}\n{}", old.text(), new.text());
    }
    // The other way round, a failure vanishes, which a rewrite may bring about.
    let [old, new] = ["while n > 0 do skip; s := a / b", "s := a / b; while n > 0 do skip"];
    assert!(!open(&format!("{SUM} {old}")).proves(&open(&format!("{SUM} {new}"))));
}

#[test]
fn each_interpretation_has_its_own_laws() {
    for (old, new, holds_in) in [
        ("z := x + x", "z := x", &[Algebra::Boolean][..]),
        ("z := x + y", "z := y + x", &[Algebra::Integer, Algebra::Boolean]),
        ("z := x - x", "z := 0", &[Algebra::Integer]),
        ("t := x + y; z := t", "z := x + y", &[Algebra::Integer, Algebra::Boolean, Algebra::Free]),
    ] {
        for algebra in [Algebra::Integer, Algebra::Boolean, Algebra::Free] {
            let [old, new] = [old, new]
                .map(|it| open_in(algebra, &format!("{XY} while y > x do {{ {it}; read y }}")));
            assert_eq!(old.proves(&new), holds_in.contains(&algebra), "{algebra:?} {}", new.text());
        }
    }
}

/// These are true, and past the validator. It must not call them different.
#[test]
fn what_is_not_proved_is_not_refuted() {
    for [head, old, new] in [
        [
            SUM,
            "while n != 0 do { s := a * b; print n; n := n - 1 }",
            "if n != 0 then s := a * b; while n != 0 do { print n; n := n - 1 }",
        ],
        ["in i; out z;", "a := [4, 5, 6]; z := a[1] + len(a) + i", "z := 8 + i"],
        ["in x; out z; func f(n) { return n * n }", "z := f(x + 1)", "z := x * x + 2 * x + 1"],
        [XY, "z := x / y; if y = 0 then z := 1", "z := x / y"],
    ] {
        let [old, new] = [old, new].map(|rest| open(&format!("{head} {rest}")));
        assert_ne!(old.validate(&new).unwrap().verdict, Verdict::Different, "{}", new.text());
    }
}

#[test]
fn an_element_is_not_proved_to_be_a_row() {
    let [number, row] = ["b := p[2]", "a := p[2]"]
        .map(|last| open(&format!("in p; out; print p[1] * 2; a := [1]; {last}")));
    assert!(!number.proves(&row));
}

#[test]
fn a_loop_may_keep_a_temporary_in_step_by_itself() {
    let old = "while y <= y * 4 - 9 do y := y * 4; z := y * 4";
    let new = "t := y * 4; while y <= t - 9 do { y := t; t := t * 4 }; z := t";
    assert_all(Verdict::Refines, &[[XY, old, new]]);
}

#[test]
fn an_array_is_not_proved_to_be_a_number() {
    let number = open("out; print a");
    for array in ["out; if 0 > 1 then { a[0] := 1 }; print a", "out; t := a[0]; print a"].map(open)
    {
        assert!(!array.proves(&number) && !number.proves(&array));
        assert_ne!(array.compare(&number).unwrap().verdict, Verdict::Equivalent);
    }
}
