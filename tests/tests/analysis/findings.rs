//! Each code: when it is reported, when it is not, and its fix.

use while_ls_analysis::Code::*;
use while_ls_analysis::Severity::{Error, Hint, Warning};
use while_ls_analysis::{Interpretation, LiveAtExit, Options};

use crate::fixture::{finds, finds_with};

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[test]
fn dead_assignment() {
    finds(DeadAssignment, "«x := a»;\ny := b;\nx := c")
        .says(Warning, "`x` is overwritten at line 3 before it is read")
        .links_to(&[3])
        .fixed("y := b;\nx := c")
        .alone();
    finds(DeadAssignment, "out y; «x := a»; y := b").fixed("out y; y := b");
    finds(DeadAssignment, "«x := a»; read x");
    finds(DeadAssignment, "«x := a»; if c > 0 then x := 1 else x := 2");
    finds(DeadAssignment, "x := a; if c > 0 then x := 1");
    finds(DeadAssignment, "out; while x > 0 do x := a");
    finds(DeadAssignment, "out; read x; y := a; print y; z := a; assert z > 0");
}

#[test]
fn in_the_lecture_only_the_first_assignment_is_dead() {
    let rest =
        "[y := 4]2;\n[x := 1]3;\nif [y > 0]4 then\n  [z := x]5\nelse\n  [z := y*y]6;\n[x := z]7";
    finds(DeadAssignment, &format!("«[x := 2]1»; {rest}")).fixed(rest);
}

#[test]
fn what_is_live_at_the_end() {
    finds(DeadAssignment, "x := a; «_t := a»");
    finds(DeadAssignment, "out _t; «x := a»; _t := a");
    let none = options(|it| it.live_at_exit = LiveAtExit::None);
    finds_with(none, DeadAssignment, "«x := a»; y := a; print y");
    finds_with(none, DeadAssignment, "out x; x := a");
}

#[test]
fn faint_assignment() {
    finds(FaintAssignment, "out;\n«x := a»;\ny := x + 1;\nprint a")
        .says(Warning, "`x`")
        .fixed("out;\nprint a");
    finds(FaintAssignment, "out n; while n > 0 do { «i := i + 1»; n := n - 1 }")
        .fixed("out n; while n > 0 do { n := n - 1 }")
        .alone();
    finds(FaintAssignment, "out; while i < 9 do i := i + 1");
}

#[test]
fn redundant_expression() {
    finds(RedundantExpression, "x := a + b;\ny := «a+b»")
        .says(Warning, "line 1")
        .links_to(&[1])
        .fixed("x := a + b;\ny := x")
        .alone();
    finds(RedundantExpression, "x := (a) × b; y := «a*b»; z := b * a");
    finds(RedundantExpression, "x := f(a); y := «f(a)»; z := g(a)");
    finds(RedundantExpression, "x := a + b; a := c; y := a + b");
    finds(RedundantExpression, "x := a + b; read b; y := a + b");
    finds(RedundantExpression, "a := a + b; y := a + b");
    finds(RedundantExpression, "if c > 0 then x := a + b\ny := a + b");
    finds(RedundantExpression, "x := -3; y := -3; z := 1 + 2; w := 1 + 2");
}

#[test]
fn a_loop_test_reuses_a_variable() {
    let text = |test: &str| {
        format!("[x := a+b]1;\n[y := a*b]2;\nwhile [y > {test}]3 do\n  [a := a+1]4;\n  [x := a+b]5")
    };
    finds(RedundantExpression, &text("«a+b»")).links_to(&[1, 5]).fixed(&text("x"));
}

#[test]
fn without_a_holder_every_source_gets_a_temporary() {
    finds(RedundantExpression, "out y;\nx := a + b;\nprint x;\nread x;\ny := «a + b»")
        .fixed("out y;\nt1 := a + b;\nx := t1;\nprint x;\nread x;\ny := t1");
    finds(RedundantExpression, "if c > 0 then x := a * b else y := a * b fi; z := «a * b»")
        .fixed("if c > 0 then _t2 := a * b; x := _t2 else _t2 := a * b; y := _t2 fi; z := _t2");
    finds(RedundantExpression, "x := f(a * b, «a * b»)").fixed("_t1 := a * b;\nx := f(_t1, _t1)");
    // The test computes it before each round, and once more to leave.
    finds(RedundantExpression, "while a * b > 0 do {\n  a := c\n};\nx := «a * b»")
        .fixed("_t1 := a * b;\nwhile _t1 > 0 do {\n  a := c;\n  _t1 := a * b\n};\nx := _t1");
}

#[test]
fn constant_expression() {
    finds(ConstantExpression, "x := «2 * (3 + 4)»").says(Hint, "14").fixed("x := 14").alone();
    finds(ConstantExpression, "x := 2; y := a + «x»").fixed("x := 2; y := a + 2");
    finds(ConstantExpression, "x := «-7 / 2»").fixed("x := -3");
    finds(ConstantExpression, "x := «-7 % 2»").fixed("x := -1");
    finds(ConstantExpression, "x := «4294967296 * 4294967296»").fixed("x := 18446744073709551616");
    finds(ConstantExpression, "if c > 0 then x := 1 else x := 1\ny := «x»");
    finds(ConstantExpression, "if c > 0 then x := 1 else x := 2\ny := x");
    finds(ConstantExpression, "i := 0; while i < n do i := i + 1");
    finds(ConstantExpression, "x := -3; y := 0 * a; z := f(1); w := 1 / 0");
}

#[test]
fn the_interpretation_decides_what_folds() {
    let boolean = options(|it| it.interpretation = Interpretation::Boolean);
    finds_with(boolean, ConstantExpression, "x := «1 + 1»").fixed("x := 1");
    finds_with(
        options(|it| it.interpretation = Interpretation::Free),
        ConstantExpression,
        "x := 1 + 1",
    );
}

#[test]
fn a_constant_past_4096_bits_is_unknown() {
    let squarings = |count: usize| format!("out; x := 2;{} print x", " x := x * x;".repeat(count));
    let is_folded = |count: usize| {
        let snapshot = crate::open(&squarings(count));
        snapshot.diagnostics().iter().any(|it| it.span.end as usize == snapshot.text().len())
    };
    assert_eq!([11, 12, 60].map(is_folded), [true, false, false]);
}

#[test]
fn copy_propagation() {
    finds(CopyPropagation, "x := a; y := «x» + 1")
        .says(Hint, "`a`")
        .fixed("x := a; y := a + 1")
        .alone();
    finds(CopyPropagation, "x := a; read a; y := x");
    finds(CopyPropagation, "if c > 0 then x := a\ny := x");
}

#[test]
fn partially_dead_assignment() {
    finds(PartiallyDeadAssignment, "out y;\n«y := a+b»;\nif c > 0 then\n  y := 4\nelse\n  print y")
        .says(Hint, "`then` branch")
        .fixed("out y;\nif c > 0 then\n  y := 4\nelse {\n  y := a+b;\n  print y\n}")
        .alone();
    finds(PartiallyDeadAssignment, "out y; «y := a+b»; if c > 0 then y := 4 fi")
        .fixed("out y; if c > 0 then y := 4 else y := a+b fi");
    finds(PartiallyDeadAssignment, "out y; y := a+b; if y > 0 then y := 4");
    finds(PartiallyDeadAssignment, "out y; y := a+b; read a; if c > 0 then y := 4");
    finds(PartiallyDeadAssignment, "out y; y := a+b; if c > 0 then print y");
}

#[test]
fn unreachable_code() {
    finds(UnreachableCode, "if 1 < 2 then x := a else «x := b»")
        .says(Warning, "true")
        .fixed("x := a")
        .alone();
    finds(UnreachableCode, "x := 0;\nwhile x > 0 do {\n  «print a»\n}\nprint b")
        .fixed("x := 0;\nprint b");
    finds(UnreachableCode, "while true do { print a }; «print b; print c»")
        .fixed("while true do { print a }");
    finds(UnreachableCode, "if false and a > 0 then «print a»");
    finds(UnreachableCode, "i := 0; while i < 3 do i := i + 1\nprint i");
}

#[test]
fn division_by_zero() {
    finds(DivisionByZero, "x := «a / 0»").says(Warning, "0").with_fixes(&[]).alone();
    finds(DivisionByZero, "z := 1 - 1; print «a % z»");
    finds(DivisionByZero, "if c > 0 then z := 0\nx := a / z");
    finds(DivisionByZero, "z := 0; if z != 0 and a / z > 1 then skip");
}

#[test]
fn undefined_variable() {
    finds(UndefinedVariable, "in a; x := a + «b»")
        .says(Warning, "`b`")
        .fixed("in a, b; x := a + b")
        .alone();
    finds(UndefinedVariable, "in a; if a > 0 then x := a\nprint «x»");
    finds(UndefinedVariable, "in a; out «x»; while a > 0 do read x, a");
    finds(UndefinedVariable, "in;\nprint «b»").fixed("in b;\nprint b");
    finds(UndefinedVariable, "~vin : (a)\nβ : x := «b»").fixed("~vin : (a, b)\nβ : x := b");
    finds(UndefinedVariable, "proc p(val a, res x) is x := «b»")
        .fixed("proc p(val a, b, res x) is x := b");
    finds(UndefinedVariable, "in a; out x; read b; if a > 0 then x := a else x := b");
    finds(UndefinedVariable, "out x; x := b");
}

#[test]
fn straight_line_files() {
    let slc = options(|it| it.is_slc = true);
    finds_with(slc, NotStraightLine, "in a, b; out u; u := a + b").alone();
    finds_with(slc, NotStraightLine, "in a, b; out u;\nu := «a * b + 1»")
        .says(Warning, "one operator")
        .fixed("in a, b; out u;\nt1 := a * b;\nu := t1 + 1");
    finds_with(slc, NotStraightLine, "in a; out u; u := a; «print u»").with_fixes(&[]);
    finds_with(slc, NotStraightLine, "in a, «a»; out «a»");
    finds_with(slc, NotStraightLine, "«in» a; u := a").says(Warning, "outputs");
    finds_with(slc, UndefinedVariable, "in a; out u; v := 1; u := «b»").says(Error, "`b`").alone();
}

#[test]
fn an_error_leaves_the_findings_that_hold_whatever_it_becomes() {
    let cases = [
        (SyntaxError, "y := «;»"),
        (TypeError, "if «a» then skip"),
        (DuplicateLabel, "[skip]1; [skip]«1»"),
        (Unsupported, "«bool» c"),
    ];
    for (code, marked) in cases {
        finds(code, &format!("x := a; {marked}")).says(Error, "").with_fixes(&[]).alone();
        let plain = marked.replace(['«', '»'], "");
        let snapshot = while_ls_tests::fixes::open(&format!("x := b; x := a; {plain}"));
        assert_eq!(snapshot.diagnostics()[0].code, DeadAssignment, "{plain}");
        while_ls_tests::fixes::check_fixes_around_errors(&snapshot);
    }
    finds(LimitExceeded, &format!("x := 1; x := {}«a»", "a + ".repeat(2_000)))
        .says(Error, "2,000")
        .alone();
}

#[test]
fn one_cause_is_one_diagnostic() {
    finds(DeadAssignment, "out y; y := a * b; «x := a * b + (1 + 2) + y / 0»").alone();
    finds(UnreachableCode, "if false then { «x := 1 + 1; x := a / 0» }").alone();
    finds(RedundantExpression, "x := a * b + c; y := «a * b + c»").alone();
}

#[test]
fn a_comment_silences_one_code_on_its_line() {
    for (opener, closer) in
        [("//", ""), ("#", ""), ("--", ""), ("%", ""), ("/*", "*/"), ("(*", "*)")]
    {
        let comment = format!("{opener} while-ls: ignore dead-assignment {closer}");
        finds(DeadAssignment, &format!("x := a; {comment}\n«x := b»;\nx := c"));
    }
    finds(DeadAssignment, "«x := a»; // while-ls: ignore faint-assignment\nx := b");
    finds(DeadAssignment, "«x := a»; print \"while-ls: ignore dead-assignment\"; x := b");
    finds(RedundantExpression, "x := a + b;\ny := a + b // while-ls: ignore redundant-expression");
}
