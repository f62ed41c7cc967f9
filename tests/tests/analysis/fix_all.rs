//! Fixes in bulk.

use while_ls_analysis::{Code, Interpretation, Options};
use while_ls_tests::fixes::{check_fix_all, open};

#[track_caller]
fn check(disabled: &[Code], text: &str, expected: &str) {
    let snapshot = open(text);
    assert_eq!(snapshot.fix_all_unsafely(disabled).as_deref(), Ok(expected));
    check_fix_all(&snapshot);
}

#[test]
fn fixes_are_repeated_until_none_is_left() {
    let text = "out y, z;\nc := 1;\nif c > 0 then\n  y := a * b\nelse\n  y := c\nz := a * b + c";
    check(&[], text, "out y, z;\ny := a * b\nz := y + 1");
}

#[test]
fn an_unreachable_group_goes_whole() {
    check(&[], "out; x := 1; while true do { skip }; { print a }", "out; while true do { skip }");
}

#[test]
fn hints_that_are_a_matter_of_taste_are_left() {
    let text = "x := a;\ny := x + b;\nif c > 0 then\n  y := 4\n  print a";
    check(&[], text, text);
}

#[test]
fn a_disabled_code_is_left() {
    check(&[Code::DeadAssignment], "x := a; x := 1 + 1", "x := a; x := 2");
    check(&[Code::ConstantExpression], "x := a; x := 1 + 1", "x := 1 + 1");
}

#[test]
fn a_silenced_finding_is_left_with_what_it_reads() {
    let kept = "out;\nread a;\nx := a + 1;\ny := x * x // while-ls: ignore dead-assignment\n";
    check(&[], &format!("{kept}z := 1\n"), kept);
    let kept = "x := 1 + 1 // while-ls: ignore constant-expression\n";
    check(&[], &format!("{kept}y := 1 + 1"), &format!("{kept}y := 2"));
}

#[test]
fn an_error_or_an_ambiguous_body_stops_it() {
    let refusal = |text: &str| open(text).fix_all(&[]).expect_err(text).code;
    assert_eq!(refusal("x := 1; x := "), Some(Code::SyntaxError));
    assert_eq!(refusal("x := 1; while a > 0 do read a; x := 2"), Some(Code::AmbiguousBody));
    assert!(open("x := 1; x := ").optimize(&[]).is_err());
}

#[test]
fn a_folded_constant_has_the_files_minus_sign() {
    check(&[], "y := 0 − 6; print a", "y := −6; print a");
}

#[test]
fn nothing_is_folded_without_an_interpretation() {
    let mut options = Options::default();
    options.interpretation = Interpretation::Free;
    let text = "x := 3; y := x + 1; z := 1 + 2";
    assert_eq!(crate::open_with(text, options).fix_all(&[]).as_deref(), Ok(text));
}
