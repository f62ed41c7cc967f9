//! The passes on programs with branches and loops.

use while_ls_analysis::{Code, Interpretation, Options, Pass};
use while_ls_tests::random::{self, Shape};
use while_ls_tests::reference::evaluate::{Algebra, run};
use while_ls_tests::{promise, read};

use crate::{ending_runs, open, open_with, optimized, reference};

const CLASSICAL: [Pass; 6] = [Pass::Cf, Pass::Cse, Pass::Cp, Pass::Dce, Pass::Dag, Pass::Copt];

#[track_caller]
fn check(passes: &[Pass], text: &str, expected: &str) {
    assert_eq!(optimized(text, passes), expected);
}

fn check_no_more_operations(old: &str, new: &str) {
    let program = read::program(new);
    for (start, before) in ending_runs(&read::program(old)) {
        let after = run(&program, &start);
        assert!(after.operations <= before.operations, "from {:?} in:\n{new}", start.store);
    }
}

#[test]
fn each_pass_works_across_branches_and_loops() {
    check(
        &[Pass::Cf],
        "c := 2; while i < n do if c > 1 then i := i + c else c := 0 fi od",
        "c := 2; while i < n do i := i + 2 od",
    );
    check(
        &[Pass::Cp],
        "x := a; while i < x do i := i + x od",
        "x := a; while i < a do i := i + a od",
    );
    check(
        &[Pass::Dce],
        "out i; s := 0; while i < n do s := s + i; i := i + 1 od",
        "out i; while i < n do i := i + 1 od",
    );
    let shared = optimized("x := a * b; while i < a * b do i := i + 1 od", &[Pass::Cse]);
    assert_eq!(shared.matches("a * b").count(), 1, "{shared}");
}

#[test]
fn a_dag_may_swap_its_inputs() {
    let text = "out a, b; while a < b do t := a; a := b; b := t; t := a + b od";
    assert_eq!(read::program(&optimized(text, &[Pass::Dag])).instructions(), 3);
}

#[test]
fn the_default_keeps_names_and_comments_and_leaves_no_pointless_copy() {
    check(
        &[],
        "out area;\nside := a + b; // first\ncopy := side;\nprint copy;\narea := (a + b) * copy",
        "out area;\nside := a + b; // first\nprint side;\narea := side * side",
    );
    let optimal = "in n; out r;\nr := 1;\nwhile n > 0 do {\n  r := r * n;\n  n := n - 1\n}\n";
    check(&[], optimal, optimal);
}

#[test]
fn the_default_computes_a_value_straight_into_the_variable_that_copies_it() {
    check(
        &[],
        "out z; if c > 0 then print a + b else print 2 * (a + b) fi; z := a + b",
        "out z; if c > 0 then z := a + b; print z else z := a + b; print 2 * z fi",
    );
    check(
        &[],
        "out x; while x < n do t := x + 1; print t; x := t od",
        "out x; while x < n do x := x + 1; print x od",
    );
    let both_live = "out x; while x < n do t := x + 1; print x; x := t od";
    check(&[], both_live, both_live);
}

#[test]
fn a_comment_after_two_minus_signs_stays_the_only_one() {
    check(&[Pass::Cp], "y := a; z<--(y /* c */)", "y := a; z<--(a /* c */)");
    let shared = optimized("y := f(a); z<--f(a /* c */)", &[Pass::Cse]);
    assert!(shared.ends_with("z<--/* c */ _t1"), "{shared}");
}

#[test]
fn a_bracket_after_an_unwrapped_branch_stays_out_of_its_last_comment() {
    let text =
        "if p > 0 then if true then\n  print a\n  print b; # last\nelse print c\nelse print d";
    let expected = read::program("if p > 0 then { print a; print b } else print d");
    assert_eq!(read::program(&optimized(text, &[Pass::Cf])).body, expected.body);
}

#[test]
fn a_pass_for_straight_line_code_refuses_a_loop() {
    for pass in [Pass::Ssa, Pass::Rc, Pass::Xopt] {
        let error = open("while a > 0 do a := a - 1").optimize(&[pass]).unwrap_err();
        assert_eq!(error.code, Some(Code::NotStraightLine));
        assert!(error.message.contains("loop"), "{error}");
    }
}

#[test]
fn the_passes_on_values_keep_the_promise_and_add_no_operation() {
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check(150, shape, |case| {
            for pass in [Pass::Gvn, Pass::Simplify, Pass::Branches] {
                check_no_more_operations(case.text(), &optimized(case.text(), &[pass]));
            }
            // A formula may take more operations than a loop of one pass.
            for pass in [Pass::Loops, Pass::All] {
                promise::check(case.text(), &optimized(case.text(), &[pass]));
            }
        });
    }
}

#[test]
fn a_range_decides_one_operand_of_a_test() {
    check(
        &[Pass::Branches],
        "if a > 5 then { if a > 0 and b > 0 then print a }",
        "if a > 5 then { if b > 0 then print a }",
    );
}

#[test]
fn a_nest_of_counted_loops_becomes_a_product() {
    let text = "out x; x := 0; for (i := 0; i < n; i++) { for (j := 0; j < m; j++) { x += 1 } }";
    let solved = optimized(text, &[Pass::All]);
    promise::check(text, &solved);
    assert!(!solved.contains("for"), "{solved}");
}

#[test]
fn a_formula_gives_what_its_loop_gave() {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
        let (start, test) = (pick(&["0", "1", "a", "-3"]), pick(&["<", "<=", ">", ">=", "!="]));
        let (bound, step) = (pick(&["n", "7", "n + a"]), pick(&["+ 1", "- 1", "+ 2", "- 3"]));
        let sums = ["s + i", "s - 2 * i + a", "s + a", "i * a", "s + t", "s * 2", "a"];
        let (first, second) = (pick(&sums), pick(&["t + 1", "t + n", "i", "t + i", "s"]));
        let first = match seed % 5 {
            0 => format!("s; if {} > 0 then {{ s := {first} }}", pick(&["a", "i", "t"])),
            _ => first.to_owned(),
        };
        let text = match seed % 2 {
            0 => format!(
                "i := {start}; while i {test} {bound} do {{ s := {first}; i := i {step}; t := {second} }}"
            ),
            _ => format!(
                "for (i := {start}; i {test} {bound}; i := i {step}) {{ t := {second}; s := {first} }}"
            ),
        };
        let text = format!("{} {text}", pick(&["", "out s;", "out s, t;", "out i;"]));
        promise::check(&text, &optimized(&text, &[Pass::Loops]));
    }
}

#[test]
fn each_pass_keeps_the_promise_and_adds_no_operation() {
    random::check(300, Shape::WHILE, |case| {
        for pass in CLASSICAL {
            check_no_more_operations(case.text(), &optimized(case.text(), &[pass]));
        }
    });
}

#[test]
fn each_pass_keeps_the_promise_under_the_other_interpretations() {
    let others =
        [(Interpretation::Boolean, Algebra::Boolean), (Interpretation::Free, Algebra::Free)];
    random::check_as_written(100, Shape::WHILE, |case| {
        for (interpretation, algebra) in others {
            let mut options = Options::default();
            options.interpretation = interpretation;
            let snapshot = open_with(case.text(), options);
            for passes in CLASSICAL.chunks(1).chain([&[][..], &[Pass::All]]) {
                promise::check_in(algebra, case.text(), &snapshot.optimize(passes).unwrap().text);
            }
        }
    });
}

#[test]
fn dce_removes_exactly_the_useless_assignments() {
    random::check(400, Shape::WHILE, |case| {
        let left = read::program(&optimized(case.text(), &[Pass::Dce])).instructions();
        assert_eq!(left + reference::useless(&case.program).len(), case.program.instructions());
    });
}

#[test]
fn the_default_is_idempotent_and_adds_no_operation() {
    random::check(400, Shape::WHILE, |case| {
        let text = optimized(case.text(), &[]);
        check_no_more_operations(case.text(), &text);
        assert_eq!(optimized(&text, &[]), text);
    });
}

#[test]
fn a_statement_with_an_annotation_is_not_taken_apart() {
    for text in [
        "out; if x > 0 then skip else { Pre(x <= 0); print x }",
        "out y; if x > 0 then { y := 1; Post(x > 0) } else { y := 1; Post(x <= 0) }",
        "out; while i < x inv forall k, k * k >= 0 do i++",
    ] {
        check(&[Pass::Branches, Pass::Loops], text, text);
    }
}

#[test]
fn comments_follow_their_statements_into_another_branch() {
    check(
        &[Pass::Branches],
        "if x > 0 then skip else {\n  print 1; // first\n  print 2 // second\n}\n",
        "if x <= 0 then {\n  print 1; // first\n  print 2 // second\n}\n",
    );
    check(
        &[Pass::Branches],
        "if x > 0 then {\n  print 1\n};\nif x > 0 then {\n  print 2 // second\n}\n",
        "if x > 0 then {\n  print 1;\n  print 2 // second\n}\n",
    );
}
