//! The meaning of each construct beyond the core, worked out by hand. Both the interpreter and the
//! reference must give it. Then the limits of a run.

use while_ls_analysis::{Code, Error};
use while_ls_tests::read;
use while_ls_tests::reference::evaluate::{Algebra, Event, Start, run};

use crate::{Script, open, values};

/// The input is 7, 8, 9.
#[track_caller]
fn assert_prints(text: &str, expected: &str) {
    let mut script = Script::new(&[7, 8, 9]);
    assert_eq!(script.run(&open(text, Algebra::Integer), &[]).error, None);
    assert_eq!(script.printed.join("; "), expected);

    let start = Start { reads: (7..10).map(Into::into).collect(), ..Start::default() };
    let lines = run(&read::program(text), &start).events.into_iter().filter_map(|it| match it {
        Event::Print(line) => Some(line),
        Event::Read(_) => None,
    });
    assert_eq!(Vec::from_iter(lines).join("; "), expected, "in the reference");
}

#[track_caller]
fn failure(text: &str) -> (Error, String) {
    let error = Script::default().run(&open(text, Algebra::Integer), &[]).error.unwrap();
    let place = error.span.map_or("", |span| &text[span.range()]);
    (error, place.to_owned())
}

#[test]
fn the_books_fibonacci() {
    let fib = "proc fib(val z, u, res v) is
        if z < 3 then v := u + 1 else (call fib(z - 1, u, v); call fib(z - 2, v, v))
        end;";
    assert_prints(&format!("{fib} call fib(10, 0, y); print y"), "55");
}

#[test]
fn the_kind_of_a_procedure_decides_the_scope_of_what_it_assigns() {
    assert_prints("proc p(val a) is x := a end; call p(1); print x", "1");
    assert_prints("proc p(a) { x := a }; p(1); print x", "1");
    assert_prints("procedure p(a; r) { x := a; r := x }; p(1; y); print x, y", "0 1");
    assert_prints("func f(a) { x := a }; x := 5; print f(1), x", "0 5");
    assert_prints("var x; func f(a) { x := a }; f(1); print x", "1");
    assert_prints("proc p(a) { var x; x := a }; p(1); print x", "0");
    assert_prints("func f() { t[0] := 3; return g }; g := 2; print f(), t[0]", "2 3");
    assert_prints("proc p(a) { var t; t++; print t }; p(0); p(0)", "1; 1");
}

#[test]
fn operands_and_indices_are_evaluated_from_the_left() {
    let bump = "var x; func f() { x++; return x };";
    assert_prints(&format!("{bump} print x + f(), f() + x"), "1 4");
    assert_prints(&format!("{bump} a[x] := f(); a[f()] += 5; print a, x"), "{0: 1, 2: 5} 2");
    assert_prints(&format!("{bump} x += f(); print x"), "1");
    assert_prints(&format!("{bump} if x > 0 and f() > 0 or x = 0 or f() > 0 then print x"), "0");
    assert_prints("i := 1; i, a[i] := 2, i; read j, a[j]; print a", "{1: 1, 7: 8}");
    assert_prints("proc p(val a, res q, r) is q := 1; r := 2 end; call p(0, y, y); print y", "2");
}

#[test]
fn arrays_are_copied() {
    assert_prints("a := [1, 2]; b := a; b[0] := 5; print a, b, len(b)", "[1, 2] [5, 2] 2");
    assert_prints("proc p(v) { v[0] := 5 }; int a[2]; p(a); print a", "[0, 0]");
    assert_prints("m := [[1], [2, 3]]; r := m[1]; r[0] := 0; print m, r", "[[1], [2, 3]] [0, 3]");
    assert_prints("m[1][-2] := 3; print m, m[5][5]", "{1: {-2: 3}} 0");
    assert_prints("a[100000000000000000000000] := 1; print a", "{100000000000000000000000: 1}");
}

#[test]
fn loops_jumps_and_scopes() {
    assert_prints("for i := 3 downto 1 do { if i = 2 then continue; print i }; print i", "3; 1; 0");
    assert_prints("for (i := 0; true; i += 2) { if i > 2 then break; print i }", "0; 2");
    assert_prints("repeat x++; if x = 1 then continue; print x until x >= 1; print x", "1");
    assert_prints("x := 1; let x := x + 1 in print x; print x", "2; 1");
    assert_prints("x := 1; if true then { int x = 5; print x }; print x", "5; 1");
    assert_prints("havoc x; y := ?; print x, y, nondet(); return x; print 0", "7 8 9; 7");
}

#[test]
fn a_misused_array_stops_the_run_there() {
    let (error, place) = failure("a := [1, 2]; print 1 + a[2]");
    assert_eq!(error.message, "the index `2` is out of range: the array has the indices 0 to 1");
    assert_eq!((error.code, place.as_str()), (None, "a[2]"));
    assert_eq!(failure("int a[3]; a[-1] := 0").1, "a[-1] := 0");
    assert!(failure("a[0] := 1; print len(a)").0.message.starts_with("the array has no length"));
    assert!(failure("n := -1; int a[n]").0.message.contains("can't have the length `-1`"));
}

#[test]
fn arrays_are_given_as_lists() {
    let snapshot = open("in m; out x; x := m[1][0] + len(m)", Algebra::Integer);
    let given = [("m".to_owned(), " [[1], [ -5,6 ], []]".to_owned())];
    assert_eq!(Script::default().run(&snapshot, &given).outputs, values("x=-2"));
    for word in ["1", "[", "[1", "[1]]", "[,]", "[a]", "[1][2]", "", &"[".repeat(100_000)] {
        let given = [("m".to_owned(), word.to_owned())];
        let error = snapshot.run(&given, &mut Script::default(), 10).unwrap_err();
        assert!(error.message.starts_with("the value of `m`"), "{error}");
    }
}

#[test]
fn ten_thousand_calls_nest_on_a_small_stack() {
    let sum = |n: u32| {
        let text =
            format!("func f(n) {{ if n = 1 then return 1; return n + f(n - 1) }}; x := f({n})");
        let run = move || Script::default().run(&open(&text, Algebra::Integer), &[]);
        std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap()
    };
    assert_eq!(sum(10_000).outputs, values("x=50005000"));
    let error = sum(10_001).error.unwrap();
    assert_eq!(error.message, "calls are nested more than 10000 deep");
    assert_eq!(error.code, Some(Code::LimitExceeded));
}

#[test]
fn what_grows_without_end_meets_a_limit() {
    let huge = "h := 2; for i := 1 to 19 do h *= h;";
    for (text, message) in [
        ("int a[1000000000000]".to_owned(), "more than 512 MiB"),
        (format!("{huge} while true do {{ a[h] := 1; h++ }}"), "more than 512 MiB"),
        (format!("func f(x) {{ return x + f(x) }}; {huge} print f(h)"), "more than 512 MiB"),
        ("int a[100000]; proc p(v) { v[0] := 1; p(v) }; p(a)".to_owned(), "more than 512 MiB"),
    ] {
        let (error, _) = failure(&text);
        assert!(error.message.contains(message), "{text}: {error}");
        assert_eq!(error.code, Some(Code::LimitExceeded));
    }
}

#[test]
fn an_array_that_is_only_passed_on_is_held_once() {
    let text =
        "out x; int a[1000000]; func f(v, n) { if n > 0 then return f(v, n - 1); return len(v) };
        x := f(a, 9000)";
    assert_eq!(
        Script::default().run(&open(text, Algebra::Integer), &[]).outputs,
        values("x=1000000")
    );
}
