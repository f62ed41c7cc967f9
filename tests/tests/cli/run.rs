use serde_json::json;

use crate::sandbox::{Sandbox, example, on};

#[test]
fn factorial_has_unbounded_values_and_known_costs() {
    let program = example("factorial.while");
    on(&program, "run a.while n=25").exits(0).prints("r = 15511210043330985984000000\n");
    on(&program, "run a.while n=-3").prints("r = 1\n");
    let expected = json!({
        "outputs": {"r": "120"}, "printed": [], "assignments": 11, "operations": 10, "error": null,
    });
    assert_eq!(on(&program, "run a.while n=5 --format json").exits(0).json(), expected);
}

#[test]
fn prints_come_before_outputs_in_declared_order() {
    let program = "out z, a; a := 1; print \"hi\"; z := 2; print 7";
    on(program, "run a.while").prints("hi\n7\nz = 2\na = 1\n");
    on(program, "run a.while --format json").shows(r#"{"z":"2","a":"1"},"printed":["hi","7"]"#);
}

#[test]
fn read_takes_words_however_they_are_laid_out() {
    let sandbox = Sandbox::with("a.while", example("gcd.while"));
    for input in ["12 18", "12\r\n18\r\n", "\u{feff}12\n\n\t18 99", "\u{feff} 12 18"] {
        sandbox.pipe(input, "run a.while").exits(0).prints("6\n");
    }
    sandbox.pipe("12", "run a.while").exits(1).says("a.while:3:");
    sandbox.pipe("12 eighteen", "run a.while").exits(1).says("eighteen");
    sandbox.pipe("9".repeat(2 << 20), "run a.while").exits(1).says("too long");
}

#[test]
fn bad_starting_values_are_bad_usage() {
    let program = example("factorial.while");
    on(&program, "run a.while").exits(2).says("`n`");
    on(&program, "run a.while n=five").exits(2).says("five");
    on(&program, "run a.while n=1 m=1").exits(2).says("`m`");
}

#[test]
fn what_starts_at_0_unasked_is_named() {
    on("y := a + b", "run a.while").exits(0).says("`a`, `b` can be read before they are set");
    on("y := a + b", "run a.while a=2").prints("a = 2\nb = 0\ny = 2\n").says("warning: `b` can");
    on("y := a + b", "run a.while a=1 b=2").exits(0).says_nothing();
}

#[test]
fn with_nothing_live_and_nothing_printed_the_final_variables_show() {
    let (program, run) = ("y := 2; _t := 3; x := y * _t", "run a.while --live-at-exit none");
    on(program, run).exits(0).prints("x = 6\ny = 2\n");
    let json = on(program, &format!("{run} --format json")).json();
    assert_eq!((&json["outputs"], &json["variables"]), (&json!({}), &json!({"x": "6", "y": "2"})));
    on("x := 6; print x", run).prints("6\n");
    on("out y; x := 6; y := 1", run).prints("y = 1\n");
}

#[test]
fn a_failed_run_keeps_what_it_printed() {
    let program = "print 1;\nx := 1 / y";
    on(program, "run a.while").exits(1).prints("1\n").says("zero").says("a.while:2:");
    let json = on(program, "run a.while --format json").exits(1).json();
    assert_eq!(json["printed"], json!(["1"]));
    assert!(json["error"].as_str().unwrap().starts_with("line 2: "));
}

#[test]
fn max_steps_ends_a_loop() {
    let program = example("factorial.while");
    on(&program, "run a.while n=50 --max-steps 20").exits(1).says("limit-exceeded");
    on(&program, "run a.while n=50 --max-steps 200").exits(0);
}

#[test]
fn the_examples_sort_recurse_and_divide() {
    on(&example("sort.while"), "run a.while a=[3,-1,2,2]").exits(0).prints("a = [-1, 2, 2, 3]\n");
    on(&example("sort.while"), "run a.while a=[]").prints("a = []\n");
    on(&example("sort.while"), "run a.while a=3").exits(2).says("[3,1,2]");
    on(&example("hanoi.while"), "run a.while n=2").prints("1 to 2\n1 to 3\n2 to 3\nmoves = 3\n");
    on(&example("division.while"), "run a.while a=17 b=5").prints("q = 3\nr = 2\n");
}

#[test]
fn an_unset_bound_is_included_and_named() {
    let program = "out s; s := 0; for i := 1 to 3 do s += i";
    on(program, "run a.while").exits(0).prints("s = 6\n").says("--for-bound");
    on(program, "run a.while --for-bound exclusive").prints("s = 3\n").says_nothing();
    on(program, "run a.while --for-bound inclusive").prints("s = 6\n").says_nothing();
}

const CALLING: &str = "out y;
proc p(val a, res r) is r := a + 1 end;
call p(1, y);
if y > 1 then t[y] := 5;
print y";

#[test]
fn a_trace_shows_each_step_with_what_it_did() {
    on(CALLING, "run a.while --trace").exits(0).prints(
        "   4  call p(1, y)
   1    p: is                           a = 1
   2    r := a + 1                      r = 2
   3    p: end
   5  call p(1, y)                      y = 2
   6  y > 1                             true
   7  t[y] := 5                         t[2] = 5
   8  print y                           prints 2
y = 2
",
    );
    let json = on(CALLING, "run a.while --trace --format json").exits(0).json();
    let inside = json!({
        "label": 2, "line": 2, "text": "r := a + 1", "depth": 1, "changes": {"r": "2"}, "locals": ["r"],
    });
    assert_eq!(json["steps"][2], inside);
    assert_eq!(
        (&json["steps"][5]["outcome"], &json["steps"][7]["printed"]),
        (&json!(true), &json!("2"))
    );
    assert_eq!(json["printed"], json!(["2"]));
}

#[test]
fn a_trace_ends_before_the_step_that_fails() {
    let run = on("x := 1;\ny := x / 0", "run a.while --trace");
    run.exits(1).prints("   1  x := 1                            x = 1\n").says("a.while:2:");
}
