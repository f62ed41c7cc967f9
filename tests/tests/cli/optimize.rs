//! Expected programs and costs follow from Figure 1 of Noll and Rieger.

use crate::sandbox::{AMBIGUOUS, DEAD, DEAD_FIXED, Sandbox, example, on};

#[test]
fn stdout_holds_the_program_alone() {
    let sandbox = Sandbox::with("a.slc", example("figure1.slc"));
    let expected = example("figure1.slc").replace("v := x - y;\n", "").replace("z := u * w;\n", "");
    let ran = sandbox.run("optimize a.slc --passes dce").exits(0).prints(&expected);
    assert_eq!(ran.stderr, "");
    sandbox.run("optimize a.slc --passes dce --explain").prints(&expected);
    assert_eq!(sandbox.text("a.slc"), example("figure1.slc"));
}

#[test]
fn explain_shows_each_pass_and_both_costs() {
    Sandbox::with("a.slc", example("figure1.slc"))
        .run("optimize a.slc --passes dce,dce,cf --explain")
        .says("dce: Eliminate dead code\n@@")
        .says("\n-z := u * w;\n")
        .says("\ninstructions 8 → 6, operations 7 → 5\n\ndce: Eliminate dead code\nno change\n")
        .says("\n+w := 4;\n")
        .says("\ntotal: instructions 8 → 6, operations 7 → 3\n");
    on(DEAD_FIXED, "optimize a.while --explain").says("No pass changes this program.");
}

#[test]
fn explain_names_what_a_pass_had_to_skip() {
    let text = "repeat\n  read n;\n  if n > 9 then continue\nuntil n * n > 4;\nprint n * n\n";
    on(text, "optimize a.while --passes cse --explain")
        .exits(0)
        .prints(text)
        .says("cse: skipped `print n * n`, as an earlier computation");
}

#[test]
fn diff_is_a_patch_or_nothing() {
    on(DEAD, "optimize a.while --diff")
        .exits(0)
        .prints("--- a.while\n+++ a.while\n@@ -1,2 +1 @@\n-x := 1;\n x := y\n");
    on(DEAD_FIXED, "optimize a.while --diff").exits(0).prints("");
}

#[test]
fn write_replaces_the_file_and_prints_nothing() {
    let sandbox = Sandbox::with("a.while", DEAD);
    sandbox.run("optimize a.while --write").exits(0).prints("");
    assert_eq!(sandbox.text("a.while"), DEAD_FIXED);
    sandbox.pipe(DEAD, "optimize - --write").exits(0).prints(DEAD_FIXED);
}

#[test]
fn an_ambiguous_body_is_printed_with_a_warning_but_never_written() {
    let sandbox = Sandbox::with("a.while", AMBIGUOUS);
    sandbox.run("optimize a.while").exits(0).shows("while").says("ambiguous-body");
    sandbox.run("optimize a.while --write").exits(1).prints("").says("left as it is");
    assert_eq!(sandbox.text("a.while"), AMBIGUOUS);
}

#[test]
fn a_straight_line_pass_refuses_a_loop() {
    for pass in ["ssa", "rc", "xopt"] {
        on(&example("factorial.while"), &format!("optimize a.while --passes {pass}"))
            .exits(1)
            .prints("")
            .says("straight");
    }
}

#[test]
fn verify_proves_each_step_of_all() {
    let program = "in n; out s; s := 0; i := 0; while i < n do { s := s + 2 * 3; i := i + 1 }";
    on(program, "optimize a.while --passes all --verify").exits(0).shows("6 * n").says_nothing();
}
