//! The promise of every rewrite, clause by clause. The harness checks behaviour in each fixture.

use while_ls_analysis::Code::*;

use crate::fixture::finds;

#[test]
fn no_division_by_zero_is_introduced() {
    for operator in ["b != 0 and", "b = 0 or"] {
        finds(RedundantExpression, &format!("if {operator} a / b > 1 then skip\nx := «a / b»"))
            .with_fixes(&[]);
        finds(RedundantExpression, &format!("assert {operator} a / b < «a / b» + 1"));
    }
    finds(RedundantExpression, "if c > 0 and a * b > 1 then skip\nx := «a * b»");
    finds(RedundantExpression, "x := a / b; assert c > 0 or «a / b» > 1")
        .fixed("x := a / b; assert c > 0 or x > 1");
}

#[test]
fn a_loop_that_never_ends_stays() {
    finds(FaintAssignment, "out; while a > 0 do «x := x + 1»").fixed("out; while a > 0 do skip");
}

#[test]
fn every_comment_survives() {
    finds(DeadAssignment, "// above\n«x := a»; // beside\nx := b")
        .fixed("// above\n// beside\nx := b");
    finds(DeadAssignment, "«x := /* inside */ a»; x := b").fixed("/* inside */ x := b");
    finds(DeadAssignment, "«x := a + // inside\n  b»; x := b");
    finds(ConstantExpression, "x := «1 + // one\n  2» + a");
    finds(UnreachableCode, "if true then { # yes\n  print a\n} else { # no\n  «print b»\n} # end");
}

#[test]
fn untouched_text_stays_byte_for_byte() {
    finds(DeadAssignment, "\u{feff}y:=  é ;\t\n\n«x := a»;\n\n\n  x\u{a0}←b  ;  ")
        .fixed("\u{feff}y:=  é ;\t\n\n\n  x\u{a0}←b  ;  ");
}

#[test]
fn new_text_follows_the_file() {
    finds(RedundantExpression, "while (c>0) {\n\tprint f(a*b,«a*b»);\n\tc=c-1;\n}")
        .fixed("while (c>0) {\n\t_t2=a*b;\n\tprint f(_t2,_t2);\n\tc=c-1;\n}");
    finds(RedundantExpression, "y ← c\nx ← f(a ∗ b, «a ∗ b»)\n")
        .fixed("y ← c\n_t2 ← a ∗ b\nx ← f(_t2, _t2)\n");
    finds(RedundantExpression, "[x := f(a * b, «a * b»)]³")
        .fixed("[_t3 := a * b]⁴;\n[x := f(_t3, _t3)]³");
    finds(DeadAssignment, "OUT; WHILE [a > 0]^1 DO «[x := 1]^2» OD")
        .fixed("OUT; WHILE [a > 0]^1 DO [SKIP]^2 OD");
}

#[test]
fn an_emptied_body_becomes_skip() {
    finds(DeadAssignment, "out; if a > 0 then «x := 1» else print a")
        .fixed("out; if a > 0 then skip else print a");
    finds(DeadAssignment, "out; while a > 0 do { «x := 1» }").fixed("out; while a > 0 do { skip }");
    finds(DeadAssignment, "out;\nwhile a > 0 do\n  «x := 1»\nprint a")
        .fixed("out;\nwhile a > 0 do\n  skip\nprint a");
    finds(DeadAssignment, "out; while a > 0 do {}; «x := 1»");
}

#[test]
fn a_declaration_loses_only_its_value() {
    finds(DeadAssignment, "int «x = a», y = b; x = c").fixed("int x, y = b; x = c");
}

#[test]
fn a_bare_body_that_grows_gets_brackets() {
    finds(RedundantExpression, "if c > 0 then print f(a * b, «a * b») else (skip)")
        .fixed("if c > 0 then (_t2 := a * b; print f(_t2, _t2)) else (skip)");
}

#[test]
fn no_else_changes_owner() {
    finds(
        UnreachableCode,
        "if a > 0 then if true then { if b > 0 then print 1 } else «print 2» else print 3",
    );
    finds(
        UnreachableCode,
        "if a > 0 then if b > 0 then print 1 else if false then «print 2» else skip else print 3",
    );
    finds(DeadAssignment, "out; if a > 0 then if b > 0 then print 1 else «x := 2» else print 3");
    finds(
        PartiallyDeadAssignment,
        "out y; «y := a + b»; if c > 0 then if d > 0 then y := 1 else y := 2",
    );
}

#[test]
fn a_branch_that_is_unwrapped_takes_in_no_other_statement() {
    finds(UnreachableCode, "if true then ( if a > 0 then x := 2 ) else ( «z := 1» ); print i");
}

#[test]
fn nothing_else_is_read_differently() {
    // Without its assignment, `input` would be an effect.
    finds(UnreachableCode, "if false then «input := 1»\nx := input");
    finds(DeadAssignment, "out x; x := input; «input := 1»");
    // Without a `%` that starts a line or follows a `;`, the others would be operators.
    finds(DeadAssignment, "«x := a»; % first\nx := b % c");
    finds(DeadAssignment, "x := b % c\n«_y := a»; % d");
    // The remainder must not come to start a line, nor two dashes to meet before a space.
    finds(ConstantExpression, "x := («1 + // one\n 2») % a");
    finds(ConstantExpression, "y := -1; x := a -«y» + b");
    finds(ConstantExpression, "y := -1; if a<«y» then x<-«y»");
    // A test keeps the parentheses that stand in for `then`, and a name does not become a call.
    finds(RedundantExpression, "x := a + b; if (c > «a + b») print c");
    finds(RedundantExpression, "x := a + b; print(«a + b»); y := c\n(print y)");
    finds(ConstantExpression, "x := 1; while (a > 0) and («x > 0») read a");
    // The last `end` stays the wrapper's.
    finds(
        UnreachableCode,
        "proc p() is if false then «print 1»\nwhile a > 0 do read a\nprint a end",
    );
    finds(DeadAssignment, "program p\n«x := 1»;\nbegin while a > 0 do read a\nx := 2 end\nend");
}

#[test]
fn temporaries_are_fresh_and_not_live_at_the_end() {
    finds(RedundantExpression, "out t1; t1 := f(a * b, «a * b») + t1");
    finds(RedundantExpression, "x := f(a * b, «a * b») + _t1");
    finds(RedundantExpression, "out x; var t1; x := f(a * b, «a * b»); print t2");
}
