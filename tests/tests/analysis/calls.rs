//! Findings across calls, and in the language beyond its core.

use while_ls_analysis::Code::*;
use while_ls_analysis::Severity::{Hint, Warning};
use while_ls_analysis::{ForBound, Options};

use crate::fixture::{finds, finds_with};

#[test]
fn an_assignment_that_a_callee_overwrites_is_dead() {
    let set = "proc set(a) is g := a end;\n";
    finds(DeadAssignment, &format!("{set}«g := 1»; call set(2)"))
        .fixed(&format!("{set}call set(2)"));
    finds(DeadAssignment, "proc set(a) is if a > 0 then g := a end;\ng := 1; call set(b)");
    finds(DeadAssignment, "proc add(a) is g := g + a end;\ng := 1; call add(2)");
    finds(
        DeadAssignment,
        "proc p(a) is g := a end;\nproc q(a) is call p(a); print g end;\n«g := 1»; call q(2)",
    );
    finds(
        DeadAssignment,
        "proc p(a) is if a > 0 then call p(a - 1) else g := 0 end;\n«g := 1»; call p(n)",
    );
}

#[test]
fn a_call_in_a_right_operand_may_write_but_never_must() {
    let set = "var g;\nfunc set(a) { g := a; return a }\n";
    finds(DeadAssignment, &format!("{set}«g := 1»; if set(2) > c then print c"));
    finds(DeadAssignment, &format!("{set}g := 1; if c > 0 and set(2) > c then print c"));
    finds(DeadAssignment, &format!("{set}«g := 1»; print set(2) + g"));
    finds(DeadAssignment, &format!("{set}g := 1; print g + set(2)"));
}

#[test]
fn an_expression_survives_a_call_that_cannot_change_it() {
    finds(RedundantExpression, "proc p(c) is g := c end;\nx := a + b; call p(1); y := «a + b»");
    finds(RedundantExpression, "proc p(c) is a := c end;\nx := a + b; call p(1); y := a + b");
}

#[test]
fn only_a_pure_call_is_shared() {
    finds(RedundantExpression, "func f(a) { return a * g }\nx := f(n); y := «f(n)»");
    finds(RedundantExpression, "func f(a) { return a * g }\nx := f(n); read g; y := f(n)");
    finds(RedundantExpression, "func f(a) { print a; return a }\nx := f(n); y := f(n)");
    let hidden = "func f(a) { return a * g }\nproc p(a) is g := a end;\n";
    finds(
        RedundantExpression,
        &format!("{hidden}proc q(a) is print f(a); call p(1); print f(a) end;\ncall q(n)"),
    );
}

#[test]
fn a_call_is_removed_only_if_it_surely_ends_and_has_no_assertion() {
    finds(DeadAssignment, "func f(a) { return a * a }\n«x := f(n)»; x := 0");
    finds(
        DeadAssignment,
        "func f(a) { s := 0; while s < a do s := s + 1; return s }\n«x := f(n)»; x := 0",
    );
    finds(DeadAssignment, "func f(a) { while a != 0 do a := a - 2; return a }\nx := f(n); x := 0");
    finds(DeadAssignment, "func f(a) { assert a > 0; return a }\nx := f(n); x := 0");
    finds(DeadAssignment, "func f(a) { return f(a) }\nx := f(n); x := 0");
    finds(DeadAssignment, "proc p(val a, res r) is r := a end;\n«call p(n, x)»; x := 0");
}

#[test]
fn a_body_is_analysed_with_its_results_and_globals_used() {
    finds(DeadAssignment, "procedure p(a; r) begin «t := a»; r := a end;\np(1; x)");
    finds(DeadAssignment, "proc p(val a, res r) is t := a; «a := 0»; r := 1 end;\ncall p(1, x)");
    finds(ConstantExpression, "func id(a) { return a }\nx := id(1); y := id(2) + x");
}

#[test]
fn a_global_that_only_a_callee_reads_must_be_set() {
    finds(UndefinedVariable, "in n; out r;\nfunc f(a) { return a * g }\nr := «f(n)»")
        .says(Warning, "`g`");
    finds(UndefinedVariable, "in n; out r;\nproc p(a) is r := a end;\ncall p(n)");
    finds(UndefinedVariable, "in n; out r; r := a[n]");
}

#[test]
fn unused_procedure() {
    finds(UnusedProcedure, "func «f»(a) { return g(a) }\nfunc «g»(a) { return f(a) }\nprint 1")
        .says(Hint, "`f`");
    finds(UnusedProcedure, "func f(a) { return g(a) }\nfunc g(a) { return a }\nprint f(1)");
    finds(UnusedProcedure, "func «f»(a) { return a }\nprint 1").fixed("print 1");
}

#[test]
fn an_element_is_part_of_its_array() {
    finds(DeadAssignment, "a[0] := 1; a[1] := 2");
    finds(DeadAssignment, "out x; «a[0] := 1»; x := 2");
    finds(RedundantExpression, "x := a[i]; y := «a[i]»");
    finds(RedundantExpression, "x := a[i]; a[j] := 0; y := a[i]");
}

#[test]
fn code_after_a_jump_is_unreachable() {
    finds(UnreachableCode, "while x > 0 do { break; «x := 1» }")
        .says(Warning, "line 1")
        .fixed("while x > 0 do { break }");
    finds(
        UnreachableCode,
        "func f(a) { if a > 0 then return 1 else return 2; «print a» }\nprint f(n)",
    );
    finds(UnreachableCode, "while true do { read x; if x > 0 then break }; print x");
}

#[test]
fn an_expression_is_available_past_an_assignment_that_a_jump_avoids() {
    finds(
        RedundantExpression,
        "func f(a) { x := a + b; if c > 0 then { a := x; return a }; return «a + b» }\nprint f(n)",
    );
}

#[test]
fn an_annotation_uses_its_variables() {
    finds(DeadAssignment, "out i; k := n; while i < n inv i <= k do i := i + 1");
}

#[test]
fn findings_hold_under_both_readings_of_a_bound() {
    let text = "for i := 1 to 1 do print a";
    finds(AmbiguousBound, "for i := 1 to «n» do print i").says(Hint, "`i = n`");
    finds(UnreachableCode, text);
    finds(UnreachableCode, "for i := 2 to 1 do «print a»");
    let mut exclusive = Options::default();
    exclusive.for_bound = Some(ForBound::Exclusive);
    finds_with(exclusive, AmbiguousBound, text);
    finds_with(exclusive, UnreachableCode, "for i := 1 to 1 do «print a»");
}
