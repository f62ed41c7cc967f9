//! Each method of the equivalence check, and the pairs that would fool a careless one.

use while_ls_analysis::{Comparison, Verdict};
use while_ls_tests::reference::evaluate::Algebra;

use crate::{FIGURE_1, Script, open, optimize, squarings, values};

fn compare(algebra: Algebra, first: &str, second: &str) -> Comparison {
    open(first, algebra).compare(&open(second, algebra)).unwrap()
}

/// In both orders.
#[track_caller]
fn assert_verdict_in(algebra: Algebra, first: &str, second: &str, verdict: Verdict) -> Comparison {
    let [backward, forward] = [compare(algebra, second, first), compare(algebra, first, second)];
    assert_eq!([forward.verdict, backward.verdict], [verdict; 2], "{forward:?} {backward:?}");
    forward
}

#[track_caller]
fn assert_verdict(first: &str, second: &str, verdict: Verdict) -> Comparison {
    assert_verdict_in(Algebra::Integer, first, second, verdict)
}

/// The counterexample must make real runs differ. Both programs must have its variables.
#[track_caller]
fn assert_shown_in(algebra: Algebra, first: &str, second: &str) -> Comparison {
    let found = assert_verdict_in(algebra, first, second, Verdict::Different);
    let [left, right] = [first, second].map(|text| {
        let mut script = Script::new(&found.reads);
        let outcome = script.run(&open(text, algebra), &found.counterexample);
        (script.printed, outcome.outputs, outcome.error.is_some())
    });
    assert_ne!(left, right, "{found:?}");
    found
}

#[track_caller]
fn assert_shown(first: &str, second: &str) -> Comparison {
    assert_shown_in(Algebra::Integer, first, second)
}

fn of_xy(value: &str) -> String {
    format!("in x, y; out z; z := {value}")
}

fn power(first: &str, count: usize, last: &str) -> String {
    format!("in x; out z;\n{}z := {last}", squarings(first, count))
}

#[test]
fn theorem_2_16_equal_terms() {
    assert_verdict(FIGURE_1, &optimize(FIGURE_1, "cse,cp,dce,ssa"), Verdict::StronglyEquivalent);
    assert_verdict(FIGURE_1, &optimize(FIGURE_1, "dag"), Verdict::Equivalent);
}

#[test]
fn example_2_17_commutativity_is_weak() {
    assert_verdict(&of_xy("x + y"), &of_xy("y + x"), Verdict::Equivalent);
    assert_verdict_in(Algebra::Free, &of_xy("x + y"), &of_xy("y + x"), Verdict::Unknown);
}

#[test]
fn theorem_2_19_normal_forms() {
    assert_verdict(&of_xy("(x + y) * (x - y)"), &of_xy("x*x - y*y"), Verdict::Equivalent);
    assert_verdict(&of_xy("-x + +y - y + x"), &of_xy("0"), Verdict::Equivalent);
    let found = assert_shown(&of_xy("(x + y) * (x + y)"), &of_xy("x*x + y*y"));
    assert_eq!(found.reason, "The output `z` is `4` in the first program and `2` in the second.");
}

#[test]
fn a_polynomial_with_many_small_roots_is_not_zero() {
    let factors: Vec<String> = (-150..=150).map(|root| format!("(x - {root})")).collect();
    assert_shown(&of_xy(&factors.join(" * ")), &of_xy("0"));
}

#[test]
fn declared_variables_are_paired_by_position() {
    let first = "in x, y; out p, q; p := x - y; q := x";
    assert_verdict(first, "in y, x; out q, p; q := y - x; p := y", Verdict::StronglyEquivalent);
    let found = assert_verdict(first, "in b, a; out p, q; p := a - b; q := b", Verdict::Different);
    let [(x, left), (y, right)] = &found.counterexample[..] else { panic!("{found:?}") };
    assert!(x == "x" && y == "y" && left != right, "{found:?}");

    let other = open("in x; out p, q; p := x; q := x", Algebra::Integer);
    let error = open(first, Algebra::Integer).compare(&other).unwrap_err();
    assert!(error.message.contains("the first program has 2 and the second 1"), "{error}");
}

#[test]
fn other_variables_are_paired_by_name() {
    assert_verdict("y := a + b", "_t := b + a; y := _t", Verdict::Equivalent);
    assert_verdict("y := a + b", "out y; t := b + a; y := t", Verdict::Equivalent);
    assert_verdict("y := a + 1", "t := a + 1; y := t", Verdict::Different);
    assert_verdict("y := 1; t := 0", "y := 1", Verdict::Different);
    assert_verdict("", "skip", Verdict::StronglyEquivalent);
    assert_shown("y := a - b", "y := b - a");
    assert_shown("in x; out y; y := x + unset", "in x; out y; y := x - unset");
}

#[test]
fn sixty_squarings() {
    let verdict = |first: &str, second: &str, verdict| {
        assert_verdict(&power(first, 60, "y"), &power(second, 60, "y"), verdict)
    };
    verdict("x + 1", "x + 1", Verdict::StronglyEquivalent);
    verdict("x", "-x", Verdict::Equivalent);
    assert!(verdict("x + 1", "1 + x", Verdict::ProbablyEquivalent).reason.contains("2^-64"));
    assert_verdict(&power("2", 60, "x * y"), &power("2", 60, "y * x"), Verdict::ProbablyEquivalent);
    assert_shown(&power("x + 1", 60, "y"), &power("x * x", 60, "y"));

    // They agree on 0, 1 and -1, and nothing else can be run.
    let found = assert_verdict(&power("x", 60, "y"), &power("x", 61, "y"), Verdict::Different);
    assert_eq!(found.counterexample, values("x=2"));
    assert!(found.reason.contains("modulo"), "{found:?}");
}

#[test]
fn no_fixed_prime_hides_a_difference() {
    // x^(2^61) - x^2 is x (x^p - x) for the prime p = 2^61 - 1.
    let roots_made_common = |last: &str| power("x", 61, &format!("({last}) * (x*x - 1)"));
    assert_verdict(&roots_made_common("y"), &roots_made_common("x * x"), Verdict::Different);
    for modulus in ["2305843009213693951", "18446744073709551616", "1000000007"] {
        let multiple = power("x + 2", 60, &format!("y + y * {modulus} * (x+1) * (x+3)"));
        assert_verdict(&power("x + 2", 60, "y"), &multiple, Verdict::Different);
    }
}

#[test]
fn no_bound_is_claimed_for_a_degree_past_the_primes() {
    assert_verdict(
        &power("x + 1", 300, "y"),
        &power("1 + x", 300, "y"),
        Verdict::ProbablyEquivalent,
    );
    assert_verdict(&power("x + 1", 3_000, "y"), &power("1 + x", 3_000, "y"), Verdict::Equivalent);
    // Both are x to the power 3 * 2^3000, by ways that share no value.
    let [cubed_first, cubed_last] =
        [power("x * x * x", 3_000, "y"), power("x", 3_000, "y * y * y")];
    assert_verdict(&cubed_first, &cubed_last, Verdict::Unknown);
    assert_verdict(&power("x", 3_000, "y"), &power("x", 3_001, "y"), Verdict::Different);
}

#[test]
fn calls_are_uninterpreted() {
    assert_verdict(&of_xy("f(x, y)"), &of_xy("f(x, y)"), Verdict::StronglyEquivalent);
    assert_verdict(&of_xy("f(x + y) * 2"), &of_xy("f(y + x) + f(x + y)"), Verdict::Equivalent);
    assert_verdict(&of_xy("f(x, y)"), &of_xy("f(y, x)"), Verdict::Unknown);
    assert_verdict(&of_xy("f(x)"), &of_xy("g(x)"), Verdict::Unknown);
    assert_verdict(&of_xy("f(x)"), &of_xy("x"), Verdict::Unknown);
    assert_verdict(&of_xy("f(x) + x"), &of_xy("f(x) + y"), Verdict::Different);
    // If `f` is always 0, both always fail.
    assert_verdict(&of_xy("1 / f(x) + x"), &of_xy("1 / f(x) + y"), Verdict::Unknown);
    let both = |value: &str| format!("in x; out u, v; u := f(x); v := {value}");
    assert_verdict(&both("x + x"), &both("x * x"), Verdict::Different);
}

#[test]
fn division() {
    assert_verdict(&of_xy("x / y"), &of_xy("x / y"), Verdict::StronglyEquivalent);
    assert_verdict(&of_xy("1 / (x + y)"), &of_xy("1 / (y + x)"), Verdict::Equivalent);
    assert_verdict(&of_xy("x * 2 / 2"), &of_xy("x"), Verdict::Equivalent);
    assert_shown(&of_xy("x / 2 * 2"), &of_xy("x"));
    assert!(assert_shown(&of_xy("x / y"), &of_xy("x / (y + 1)")).reason.contains("output"));
    assert_verdict(&of_xy("x / 0"), &of_xy("y / 0 + 1"), Verdict::Equivalent);
}

#[test]
fn a_division_by_zero_counts_even_where_its_result_does_not() {
    assert_verdict(&of_xy("x / 2; z := x"), &of_xy("x"), Verdict::StronglyEquivalent);
    let found = assert_shown(&of_xy("x / (y - 777); z := x"), &of_xy("x"));
    assert_eq!(found.counterexample[1], ("y".to_owned(), "777".to_owned()));
    assert_shown(&of_xy("x / y - x / y"), &of_xy("0"));
    assert_shown("out z; print 1; z := 1 / x", "out z; z := 1 / x; print 1");
}

#[test]
fn reads_and_prints() {
    let sum = "out; read a, b; print \"sum\", a + b";
    assert_verdict(sum, "out; read b; read a; print \"sum\", a + b", Verdict::Equivalent);
    assert_eq!(assert_shown(sum, "out; read a, b; print \"sum\", a - b").reads.len(), 2);
    assert_shown(sum, "out; read a, b; print \"total\", a + b");
    assert_shown(sum, "out; read a, b");
    assert_shown(sum, "out; read a, b, c; print \"sum\", a + b");
    assert_shown("out; read a; print 1", "out; print 1; read a");
    assert_shown("out; while true do print 1", "out; while true do { print 1; print 2 }");
}

#[test]
fn loops_are_searched() {
    let factorial =
        |test: &str| format!("in n; out r; r := 1; while {test} do {{ r := r * n; n := n - 1 }}");
    assert_verdict(&factorial("n > 0"), &factorial("n>0"), Verdict::StronglyEquivalent);
    assert_verdict(&factorial("n > 0"), &factorial("n > 1"), Verdict::Unknown);
    assert_shown(&factorial("n > 0"), &factorial("n > 2"));
    // No run can show that the second never ends.
    assert_verdict(&factorial("n > 0"), &factorial("n != 0"), Verdict::Unknown);
    assert_shown(&of_xy("0; if x = 123456 then z := 1"), &of_xy("0"));
    assert_shown(&of_xy("0; assert x != y + 3"), &of_xy("0"));
}

#[test]
fn a_program_without_inputs_has_one_run() {
    let count = |to: u32| format!("out i; i := 0; while i < {to} do i := i + 1");
    assert_verdict(&count(200_000), "out i; i := 200000", Verdict::Equivalent);
    assert_shown(&count(200_000), &count(200_001));
}

#[test]
fn boolean_programs() {
    let verdict = |first: &str, second: &str, verdict| {
        assert_verdict_in(Algebra::Boolean, &of_xy(first), &of_xy(second), verdict)
    };
    verdict("-(x + y)", "-x * -y", Verdict::Equivalent);
    verdict("x + x * y", "x * 5", Verdict::Equivalent);
    verdict("x; if y = 1 then z := 1", "x + y", Verdict::Equivalent);
    verdict("x - y", "y - x", Verdict::Unknown);
    assert_shown_in(Algebra::Boolean, &of_xy("x + -x"), &of_xy("0"));

    // One row in a million shows it.
    let names: Vec<String> = (0..20).map(|index| format!("x{index}")).collect();
    let program = |value: &str| format!("in {}; out z; z := {value}", names.join(", "));
    assert_shown_in(Algebra::Boolean, &program(&format!("-{}", names.join(" * "))), &program("0"));
}

#[test]
fn under_the_free_interpretation_only_copies_can_be_told_apart() {
    assert_verdict_in(Algebra::Free, &of_xy("1 + 1"), &of_xy("2"), Verdict::Unknown);
    assert_shown_in(Algebra::Free, &of_xy("x"), &of_xy("y"));
}
