//! `run`, against the naive evaluator and at its limits.

use while_ls_analysis::{Code, Document, Error, ForBound};
use while_ls_tests::ast::Bound;
use while_ls_tests::random::{self, Shape};
use while_ls_tests::reference::evaluate::{Algebra, Event, Start, Stop, run};
use while_ls_tests::with_deep_stack;

use crate::{Script, open, options, squarings, values};

fn check_against_reference(shape: Shape, algebra: Algebra) {
    random::check(600, shape, |case| {
        let start = Start::of(case.seed, &case.program, algebra);
        let expected = run(&case.program, &start);
        let message = match expected.stop {
            Some(Stop::TooManyIterations | Stop::TooLarge) => return,
            Some(Stop::DivisionByZero) => Some("division by zero"),
            Some(Stop::OutOfRange) => Some("the array has "),
            Some(Stop::FailedAssertion) => Some("the assertion is false"),
            Some(Stop::EndOfInput) => Some("the input ended"),
            None => None,
        };
        let mut options = options(algebra);
        options.for_bound = (start.bound == Bound::Exclusive).then_some(ForBound::Exclusive);
        let snapshot = Document::new(case.text().to_owned(), options).snapshot();
        let mut script = Script::new(&start.reads);
        let outcome = script.run(&snapshot, &start.given());

        let lines = expected.events.iter().filter_map(|event| match event {
            Event::Print(line) => Some(line.clone()),
            Event::Read(_) => None,
        });
        assert_eq!(script.printed, lines.collect::<Vec<_>>());
        assert_eq!(outcome.assignments, expected.assignments);
        assert_eq!(outcome.operations, expected.operations);
        if let Some(message) = message {
            assert!(outcome.error.unwrap().message.contains(message));
            return assert_eq!(outcome.outputs, []);
        }
        let names = case.program.live_at_end();
        let results = expected.values(&names).into_iter().map(|value| value.to_string());
        assert_eq!(outcome.outputs, names.iter().cloned().zip(results).collect::<Vec<_>>());
        assert_eq!(outcome.error, None);
    });
}

#[test]
fn integer_runs_equal_the_reference() {
    check_against_reference(Shape::RUNNABLE, Algebra::Integer);
}

#[test]
fn runs_of_the_whole_language_equal_the_reference() {
    check_against_reference(Shape::EXTENDED_RUNNABLE, Algebra::Integer);
    let faultless =
        Shape { operators: &["+", "-", "*"], asserts: false, ..Shape::EXTENDED_RUNNABLE };
    check_against_reference(faultless, Algebra::Integer);
}

#[test]
fn under_boolean_a_sign_negates_a_number_as_it_does_a_variable() {
    let text = "x := 1; y := 0; print -x, -1, -(1), -7; print -y, -0, -(0)";
    let snapshot = open(text, Algebra::Boolean);
    let folded = open(&snapshot.optimize(&[]).unwrap().text, Algebra::Boolean);
    for snapshot in [snapshot, folded] {
        let mut script = Script::default();
        script.run(&snapshot, &[]);
        assert_eq!(script.printed, ["0 0 0 0", "1 1 1"]);
    }
}

#[test]
fn boolean_runs_equal_the_reference() {
    check_against_reference(Shape { operators: &["+", "*"], ..Shape::RUNNABLE }, Algebra::Boolean);
}

#[track_caller]
fn failure(text: &str, algebra: Algebra, input: &[&str]) -> (Error, String) {
    let error = Script::new(input).run(&open(text, algebra), &[]).error.unwrap();
    let place = text[error.span.unwrap().range()].to_owned();
    (error, place)
}

#[track_caller]
fn assert_limit(text: &str, message: &str) {
    let (error, _) = failure(text, Algebra::Integer, &[]);
    assert_eq!((error.code, error.message.as_str()), (Some(Code::LimitExceeded), message));
}

#[test]
fn division_truncates_and_connectives_short_circuit() {
    let text = "print -7 / 2, -7 % 2, 7 % -2; if true or 1 / 0 = 0 then print \"a \\\"b\\\" \\n\"";
    let mut script = Script::default();
    assert_eq!(script.run(&open(text, Algebra::Integer), &[]).error, None);
    assert_eq!(script.printed, ["-3 -1 1", "a \"b\" \\n"]);
}

#[test]
fn a_failure_points_at_its_cause() {
    for (text, algebra, input, place, message) in [
        ("x := 1 + 4 / y", Algebra::Integer, "", "4 / y", "division by zero"),
        ("x := 1 + f(2)", Algebra::Integer, "", "f(2)", "the function `f` is uninterpreted"),
        ("x := 1; y := x - 1", Algebra::Boolean, "", "x - 1", "binary `-` has no meaning"),
        ("x := 1; y := x + 1", Algebra::Free, "", "x + 1", "binary `+` has no meaning"),
        ("read x, y", Algebra::Integer, "1", "read x, y", "the input ended before `y`"),
        ("read x", Algebra::Integer, "1_0", "read x", "the input for `x`, `1_0`, is not an"),
    ] {
        let (error, found) = failure(text, algebra, &[input]);
        assert!(error.message.starts_with(message), "{error}");
        assert_eq!((found.as_str(), error.code), (place, None));
    }
}

#[test]
fn the_free_interpretation_runs_copies() {
    let program = open("in x; out y, z; y := x; z := 7", Algebra::Free);
    assert_eq!(Script::default().run(&program, &values("x=5")).outputs, values("y=5 z=7"));
}

#[test]
fn bad_starting_values_are_refused() {
    let program = open("in x, y; out z; z := x + y", Algebra::Integer);
    for (given, message) in [
        ("", "the inputs `x`, `y` need values"),
        ("x=1", "the input `y` needs a value"),
        ("x=1 y=2 w=3", "the program has no variable `w`"),
        ("x=1 y=1.5", "the value of `y`, `1.5`, is not an integer"),
        ("x=1 y=-", "the value of `y`, `-`, is not an integer"),
        ("x=1 x=2", "`x` is given more than one value"),
    ] {
        let error = program.run(&values(given), &mut Script::default(), 10).unwrap_err();
        assert_eq!((error.message.as_str(), error.code), (message, None));
    }
    assert_eq!(Script::default().run(&program, &values("x=+07 y=−9")).outputs, values("z=-2"));
}

#[test]
fn a_step_is_a_block() {
    let program = open("x := 2; while x > 0 do x := x - 1", Algebra::Integer);
    let error = |max_steps| program.run(&[], &mut Script::default(), max_steps).unwrap().error;
    assert_eq!(error(6), None);
    assert_eq!(error(5).unwrap().code, Some(Code::LimitExceeded));
}

#[test]
fn a_value_may_have_2_to_the_20_bits() {
    let largest = format!("out; {}z := (y - 1) * (y + 1)", squarings("2", 19));
    assert_eq!(Script::default().run(&open(&largest, Algebra::Integer), &[]).error, None);
    assert_limit(&format!("{largest} + 1"), "a value grew past 2^20 bits");
    assert_limit(&format!("{largest} * -1 - 1"), "a value grew past 2^20 bits");
    assert_limit("x := 3; while true do x := x * x", "a value grew past 2^20 bits");
}

#[test]
fn copies_of_a_huge_value_do_not_exhaust_memory() {
    let copies: String = (0..9_000).map(|index| format!("c{index} := y;\n")).collect();
    assert_limit(&(squarings("2", 19) + &copies), "the variables hold more than 512 MiB");
}

#[test]
fn the_longest_and_deepest_expressions_run() {
    let text = format!("x := 1{}; y := {}x", " + 1".repeat(1_900), "-".repeat(900));
    let outputs =
        with_deep_stack(|| Script::default().run(&open(&text, Algebra::Integer), &[]).outputs);
    assert_eq!(outputs, values("x=1901 y=1901"));
}
