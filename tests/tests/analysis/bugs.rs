//! The findings that name a bug, and the fixes in bulk that stop at them.

use fastrand::Rng;
use while_ls_analysis::Code::{self, *};
use while_ls_analysis::Severity::{Hint, Warning};
use while_ls_analysis::{LiveAtExit, Options, Pass};
use while_ls_tests::fixes::open;

use crate::fixture::finds;
use crate::open_with;

#[track_caller]
fn is_left_alone(text: &str, code: Code) {
    let refusal = open(text).fix_all(&[]).expect_err(text);
    assert_eq!(refusal.code, Some(code), "{refusal}\n{text}");
}

#[test]
fn endless_loop() {
    let text = "i := 0; s := 0; while «i < 10» do { s := s + i }; print s";
    finds(EndlessLoop, text).says(Warning, "`i` never changes in the loop");
    is_left_alone(&text.replace(['«', '»'], ""), EndlessLoop);
    finds(EndlessLoop, "while «i < n» do print i").says(Warning, "`i` and `n` never change");
    finds(EndlessLoop, "while «i < n» do i := i - 1").says(Warning, "`i` only gets smaller");
    finds(EndlessLoop, "while «0 < n and k != 3» do { n := n + 2; print n }");
    finds(EndlessLoop, "k := 1; while «k > 0» do { read x; k := 1 }").says(Warning, "always true");
    finds(EndlessLoop, "k := 1; repeat read x until «k = 0»").says(Warning, "always false");
    finds(EndlessLoop, "proc p(a) is print a end; while «i < 3» do call p(i)");
}

#[test]
fn a_loop_that_may_end_is_not_endless() {
    for text in [
        "while true do read x",
        "while i < n do if c > 0 then i := i + 1",
        "while i < n do { i := i - 1; n := n - 2 }",
        "while i < n and s < 100 do s := s * 2",
        "while i < n or j < n do j := j + 1",
        "while i < n do { read c; if c > 0 then break }",
        "while i < n do { read c; if c > 0 then return c }",
        "while nondet() > 0 do skip",
        "i := 9; while i < 3 do skip",
        "repeat print i until i > 0",
        "proc step(by) is i := i + by end; while i < n do call step(1)",
        "i := 0; while i < 3 do { while true do skip; i := i + 1 }",
    ] {
        let found = open(text);
        assert_eq!(found.diagnostics().iter().find(|it| it.code == EndlessLoop), None, "{text}");
    }
}

#[test]
fn failing_assertion() {
    finds(FailingAssertion, "n := 5; «assert n < 0»").says(Warning, "`n` is 5").alone();
    finds(FailingAssertion, "while x > 0 do x := x - 1; «assert x > 0»").says(Warning, "at most 0");
    finds(FailingAssertion, "if x > 0 then «assert x = 0» else assert x = 0");
    finds(FailingAssertion, "read n; assert n >= 0; assert n < 9");
    is_left_alone("x := 1; x := 2; assert x = 1", FailingAssertion);
}

#[test]
fn an_assertion_that_holds_stays_as_written() {
    let text = "n := 5; assert n >= 0; print n";
    assert_eq!(open(text).fix_all(&[]).unwrap(), "n := 5; assert n >= 0; print 5");
}

#[test]
fn misspelt_name() {
    finds(MisspeltName, "in n; out result; «reslt» := n * 2")
        .says(Warning, "did you mean `result`?")
        .fixed("in n; out result; result := n * 2");
    is_left_alone("in n; out result; reslt := n * 2", MisspeltName);
    finds(MisspeltName, "in count; out y; y := «cuont» + cuont")
        .fixed("in count; out y; y := count + count");
    finds(MisspeltName, "total := a + b; print «Total»").fixed("total := a + b; print total");
    finds(
        MisspeltName,
        "total := 0; while i < 9 do { «totl» := total + i; i := i + 1 }; print total",
    );
    finds(MisspeltName, "func area(width) { return «widht» * 2 }\nprint area(3)");
    finds(MisspeltName, "proc show(a) is print «limt» + a end;\nlimit := 3; call show(limit)");
}

#[test]
fn a_misspelt_name_may_read_itself() {
    finds(MisspeltName, "in n; out total; total := 0; «totl» += n")
        .says(Warning, "`totl` is used nowhere else: did you mean `total`?")
        .fixed("in n; out total; total := 0; total += n");
    for text in [
        "in n; out total; total := 0; while n > 0 do { totl := totl + n; n := n - 1 }",
        "in n; out values; values[0] := n; valeus[1] := n",
    ] {
        is_left_alone(text, MisspeltName);
    }
    finds(MisspeltName, "in n; out total; total := 0; totl += n; print totl + totl");
}

#[test]
fn a_repeat_that_lost_its_step_is_left_alone() {
    let text = "in n; out r; r := 0; i := 0; repeat { r := r + i; i := i + 1 } until i >= n";
    assert!(open(text).sign_of_bug().is_none());
    let refusal = open(&text.replace("; i := i + 1", "")).fix_all(&[]).unwrap_err();
    assert!(refusal.message.contains("`i` and `n` never change"), "{refusal}");
}

#[test]
fn a_store_is_not_called_a_read() {
    finds(FaintAssignment, "in n; out n; for i := 0 to n do { «tmp[i] := i» }")
        .says(Warning, "what is stored in `tmp` here is never needed");
}

#[test]
fn did_you_mean_is_the_first_fix_and_the_only_word_on_the_name() {
    let snapshot = open("in n; out result; reslt := n * 2");
    let codes = Vec::from_iter(snapshot.diagnostics().iter().map(|it| it.code));
    assert_eq!(codes, [MisspeltName, DeadAssignment]);
}

#[test]
fn names_that_look_the_same() {
    let text = "out y;\ncaf\u{e9} := a;\ny := «cafe\u{301}»";
    finds(MisspeltName, text).fixed("out y;\ncaf\u{e9} := a;\ny := caf\u{e9}");
    is_left_alone(&text.replace(['«', '»'], ""), MisspeltName);
    finds(MisspeltName, "in x; out y; y := «\u{445}» + x");
    finds(MisspeltName, "α := a; ν := v; print α + ν");
}

#[test]
fn names_that_differ_on_purpose_are_no_slips() {
    for text in [
        "x := 1; print y",
        "t1 := 1; print t2",
        "temp1 := 1; print temp2",
        "min := 1; print max",
        "xmax := 1; print xmax + ymax",
        "xmax := ymax + 1",
        "sumA := 1; print sumB",
        "len_a := 1; print len_b",
        "value := 1; print value'",
        "square := n * n; squares := square + s",
        "list := n; last := list + 1",
        "in left; lift := left + 1",
        "count := 1; mount := 2; print count, mount",
    ] {
        finds(MisspeltName, text);
    }
}

#[test]
fn a_variable_that_nothing_assigns_is_a_sign_of_a_bug() {
    is_left_alone("in a; out r; x := a; r := b", UndefinedVariable);
    assert_eq!(
        open("in a; out r; x := a; if a > 0 then r := a").fix_all(&[]).unwrap(),
        "in a; out r; if a > 0 then r := a"
    );
}

#[test]
fn a_program_with_nothing_to_show_is_left_alone() {
    let mut options = Options::default();
    options.live_at_exit = LiveAtExit::None;
    let refusal = open_with(include_str!("../../../examples/live.while"), options).fix_all(&[]);
    assert!(refusal.unwrap_err().message.contains("nothing to show"));
}

#[test]
fn findings_agree_on_what_is_unreachable() {
    finds(UndefinedVariable, "in n; out r;\nif true then r := n");
    finds(UndefinedVariable, "in n; out r;\nk := 1; if k > 0 then x := n;\nr := x");
    finds(UndefinedVariable, "in n; out «r»;\nif false then r := n");
}

#[test]
fn unused_ignore() {
    finds(UnusedIgnore, "x := 1; // while-ls: ignore «dead-asignment»\nx := 2")
        .says(Hint, "did you mean `dead-assignment`?")
        .with_fixes(&["x := 1; // while-ls: ignore dead-assignment\nx := 2", "x := 1;\nx := 2"]);
    finds(UnusedIgnore, "# while-ls: ignore «dead-assignment»\nx := 1").fixed("x := 1");
    finds(UnusedIgnore, "x := 1 /* «while-ls: ignore» */").fixed("x := 1");
    finds(UnusedIgnore, "x := 1; // while-ls: ignore dead-assignment, «copy-propagation»\nx := 2")
        .fixed("x := 1; // while-ls: ignore dead-assignment\nx := 2");
    finds(UnusedIgnore, "x := 1 // the start; while-ls: ignore «dead-assignment»")
        .fixed("x := 1 // the start; ");
    finds(UnusedIgnore, "x := 1; // while-ls: ignore dead-assignment, as the book has it\nx := 2");
}

#[test]
fn a_comment_on_any_line_of_a_block_silences_it() {
    for text in [
        "x := a +\n  b; // while-ls: ignore dead-assignment\nx := 2",
        "if false then // while-ls: ignore unreachable-code\n  print a",
        "in n; out n;\na := n + 1; // while-ls: ignore faint-assignment\n",
    ] {
        assert_eq!(open(text).fix_all(&[]).as_deref(), Ok(text));
    }
    let kept = "in n; out n;\na := n + 1; // while-ls: ignore faint-assignment\n";
    assert_eq!(open(&format!("{kept}b := a * 2\n")).fix_all(&[]).as_deref(), Ok(kept));
}

const NAMES: [&str; 16] = [
    "limit",
    "total",
    "count",
    "index",
    "result",
    "factor",
    "square",
    "width",
    "height",
    "area",
    "offset",
    "remainder",
    "step",
    "score",
    "items",
    "lowBound",
];

/// A program as a student would write it, one statement to a line: counted loops, and values that
/// are assigned once.
struct Working {
    lines: Vec<String>,
    /// The lines that end a loop.
    steps: Vec<usize>,
    assigned_once: Vec<&'static str>,
}

impl Working {
    fn new(rng: &mut Rng) -> Self {
        let mut names = NAMES.to_vec();
        rng.shuffle(&mut names);
        let (mut lines, mut steps, mut assigned_once) = (Vec::new(), Vec::new(), Vec::new());
        let mut fresh = || names.pop().unwrap();
        let input = fresh();
        let mut last = input;
        for _ in 0..rng.usize(1..5) {
            let (value, counter, sum) = (fresh(), fresh(), fresh());
            lines.push(format!("{value} := {last} * {} + {input};", rng.u8(2..9)));
            let (start, test, step) = match rng.u8(..3) {
                0 => ("0", format!("{counter} < {value}"), "+ 1"),
                1 => (value, format!("{counter} > 0"), "- 1"),
                _ => (value, format!("{counter} != 0"), "/ 10"),
            };
            lines.extend([
                format!("{sum} := 0;"),
                format!("{counter} := {start};"),
                format!("while {test} do {{"),
            ]);
            lines.push(format!(
                "  {sum} := {sum} + {counter} * {};",
                if rng.bool() { value } else { "2" }
            ));
            steps.push(lines.len());
            lines.extend([format!("  {counter} := {counter} {step}"), "};".to_owned()]);
            assigned_once.push(value);
            last = sum;
        }
        match rng.u8(..3) {
            0 => lines.push(format!("in {input}; out {last}")),
            1 => lines.push(format!("print {last}")),
            _ => {}
        }
        Self { lines, steps, assigned_once }
    }
}

fn mistyped(name: &str, rng: &mut Rng) -> String {
    let (mut letters, at) = (Vec::from_iter(name.chars()), rng.usize(..name.len()));
    match rng.u8(..4) {
        0 => _ = letters.remove(at),
        1 => letters.insert(at, rng.lowercase()),
        2 => letters[at] = rng.lowercase(),
        _ => letters.swap(at.saturating_sub(1), at),
    }
    String::from_iter(letters)
}

#[test]
fn a_planted_bug_is_never_tidied_away() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let Working { mut lines, steps, assigned_once } = Working::new(&mut rng);
        let text = lines.join("\n");
        let is_alarm = |code: Code| matches!(code, EndlessLoop | FailingAssertion | MisspeltName);
        assert_eq!(open(&text).diagnostics().iter().find(|it| is_alarm(it.code)), None, "{text}");

        let name = rng.choice(assigned_once).unwrap();
        let (at, _) = rng.choice(Vec::from_iter(text.match_indices(name))).unwrap();
        let wrong = mistyped(name, &mut rng);
        if wrong != name {
            is_left_alone_for_any_reason(&[&text[..at], &wrong, &text[at + name.len()..]].concat());
        }
        lines.remove(rng.choice(steps).unwrap());
        is_left_alone(&lines.join("\n"), EndlessLoop);
    }
}

#[track_caller]
fn is_left_alone_for_any_reason(text: &str) {
    assert!(open(text).fix_all(&[]).is_err(), "{text}");
}

#[test]
fn a_capital_letter_is_a_slip() {
    let snapshot = while_ls_tests::fixes::open("in n; out total;\ntotal := 0;\nTotal := total + n");
    assert_eq!(
        snapshot.sign_of_bug().and_then(|it| it.code),
        Some(while_ls_analysis::Code::MisspeltName)
    );
}

#[test]
fn hoisting_out_of_a_for_loop_brings_no_warning() {
    let text = "in n, a, b; out c;\nfor (i := 0; i < n; i++) { c[i] := a * b + i }";
    let hoisted = open(text).optimize(&[Pass::All]).unwrap().text;
    assert!(hoisted.find("a * b") < hoisted.find("for"), "{hoisted}");
    assert!(open(&hoisted).diagnostics().iter().all(|it| it.severity == Hint), "{hoisted}");
}

#[test]
fn no_bracket_is_offered_behind_a_broken_statement() {
    let snapshot = open("while b > 0 do\n  b := b - 1;\n  print \"open\n");
    while_ls_tests::fixes::check_fixes_around_errors(&snapshot);
    let hint = snapshot.diagnostics().iter().find(|it| it.code == ImplicitBlock).unwrap();
    assert!(!hint.is_fixable);
}
