//! Every command just below and past each limit, with 4 GiB of address space.

use std::process::Command;

use while_ls_tests::binary;

use crate::sandbox::{Ran, Sandbox};

const COMMANDS: [&str; 14] = [
    "check a.while",
    "check a.while --format json",
    "check a.while --diff",
    "analyze a.while",
    "analyze a.while --analysis needed,constants,copies,intervals --format json",
    "analyze a.while --analysis reaching --format markdown",
    "analyze a.while --analysis busy --format latex",
    "analyze a.while --analysis live --equations --trace",
    "optimize a.while --explain",
    "run a.while",
    "equiv a.while a.while",
    "graph a.while --analysis constants",
    "graph a.while --kind dag --format mermaid",
    "fmt a.while --check",
];

fn capped(sandbox: &Sandbox, arguments: &str) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 4194304 && exec \"$0\" \"$@\""]).arg(binary());
    Ran::from(sandbox.command_through(shell, arguments).output().unwrap())
}

/// `may_refuse` lists the commands that meet a limit of their own, or that don't apply.
fn is_handled(program: &str, may_refuse: &[&str]) {
    let sandbox = Sandbox::with("a.while", program);
    for command in COMMANDS {
        let ran = capped(&sandbox, command);
        let is_refused = ran.stderr.contains("error") || ran.stdout.contains("limit-exceeded");
        let is_excused = may_refuse.iter().any(|part| command.contains(part));
        assert!(matches!(ran.status, Some(0 | 1 | 3)), "{command}: {:.500}", ran.stderr);
        assert!(!is_refused || is_excused, "{command}: {:.500}", ran.stderr);
    }
}

fn is_refused(program: &str) {
    let sandbox = Sandbox::with("a.while", program);
    for command in COMMANDS {
        let ran = capped(&sandbox, command).exits(1);
        let all = ran.stdout + &ran.stderr;
        assert_eq!(all.matches("limit-exceeded").count(), 1, "{command}: {all:.500}");
        assert!(all.len() < 1000, "{command}: {all:.500}");
    }
}

fn nested_loops(depth: usize) -> String {
    format!("{}x := x - 1{}", "while x > 0 do {\n".repeat(depth), "\n}".repeat(depth))
}

fn else_if_chain(length: usize) -> String {
    let arm = |number: usize| format!("if x = {number} then y := {number} else\n");
    (0..length).map(arm).collect::<String>() + "y := x"
}

fn sum(operands: usize) -> String {
    format!("x := a{}", " + a".repeat(operands - 1))
}

fn negations(depth: usize) -> String {
    format!("x := {}a{}", "-(".repeat(depth / 2), ")".repeat(depth / 2))
}

#[test]
fn nesting_below_the_limit_is_handled() {
    is_handled(&nested_loops(900), &["dag"]);
    is_handled(&else_if_chain(990), &["dag"]);
    is_handled(&negations(990), &[]);
}

#[test]
fn operands_below_the_limit_are_handled() {
    is_handled(&sum(1900), &[]);
}

#[test]
fn repeated_squaring_is_handled() {
    is_handled(&format!("x := 3;\n{}", "x := x * x;\n".repeat(100)), &["run"]);
    is_handled(&format!("out x;\n{}", "x := x * x + 1;\n".repeat(100)), &["run"]);
}

#[test]
fn programs_past_a_limit_get_one_error() {
    for size in [2001, 100_000] {
        for program in [nested_loops(size), else_if_chain(size), negations(size), sum(size)] {
            is_refused(&program);
        }
    }
}

#[test]
fn a_file_past_32_mib_gets_one_error_and_is_never_written() {
    let program = "x:=1;\n".repeat((32 << 20) / 6 + 1);
    is_refused(&program);
    let sandbox = Sandbox::with("a.while", &program);
    for command in ["check a.while --fix", "optimize a.while --write", "fmt a.while"] {
        capped(&sandbox, command).exits(1);
    }
    assert!(sandbox.text("a.while") == program);
    let filtered = sandbox.pipe(&program, "check - --fix").exits(1);
    assert_eq!(filtered.stdout.len(), 0, "half a program must not pass for the whole");
}

#[test]
fn an_endless_file_ends() {
    capped(&Sandbox::with("a.while", ""), "check /dev/zero").exits(1).shows("limit-exceeded");
}

#[test]
fn a_table_past_ten_million_elements_is_refused() {
    let program: String = (0..5000).map(|number| format!("x{number} := y;\n")).collect();
    let sandbox = Sandbox::with("a.while", program);
    for command in ["analyze a.while", "graph a.while --analysis live"] {
        capped(&sandbox, command).exits(1).prints("").says("limit-exceeded");
    }
}

/// Were the cost of a finding to grow with its file or its line, this would not end.
#[test]
fn tens_of_thousands_of_findings_are_all_shown() {
    for separator in ["\n", " "] {
        let pair = format!("é := 1;{separator}é := y;{separator}print é;{separator}");
        let sandbox = Sandbox::with("a.while", pair.repeat(33_000));
        for format in ["text", "json"] {
            let ran = capped(&sandbox, &format!("check a.while --format {format}")).exits(1);
            assert_eq!(ran.stdout.matches("dead-assignment").count(), 33_000);
        }
    }
}

#[test]
fn a_body_whose_calls_touch_too_many_globals_is_left_out_and_still_runs() {
    let updates = String::from_iter((0..1_100).map(|at| format!("  g{at} += 1\n")));
    let calls = "call all()\n".repeat(1_000);
    let program = format!("out g7\nproc all() {{\n  g0 := 5\n  g0 := 0\n{updates}}}\n{calls}");
    let sandbox = Sandbox::with("a.while", &program);

    let findings = capped(&sandbox, "check a.while").exits(1).stdout;
    assert_eq!(findings.matches("[limit-exceeded]").count(), 1, "{findings}");
    assert_eq!(findings.matches("[dead-assignment]").count(), 1, "{findings}");
    for command in ["check a.while --fix", "optimize a.while", "analyze a.while", "graph a.while"] {
        let ran = capped(&sandbox, command).exits(1);
        assert!((ran.stdout + &ran.stderr).contains("is not analysed"), "{command}");
    }
    assert_eq!(sandbox.text("a.while"), program);
    assert_eq!(capped(&sandbox, "run a.while").exits(0).stdout, "g7 = 1000\n");
}

#[test]
fn what_is_left_out_to_save_time_is_named() {
    let program = |prints: usize| format!("y := x * 1;\n{}", "print y;\n".repeat(prints));
    let (small, large) =
        (Sandbox::with("a.while", program(399)), Sandbox::with("a.while", program(4_000)));
    assert!(!small.run("check a.while").shows("simplifiable-expression").stdout.contains("note:"));
    large
        .run("check a.while")
        .exits(0)
        .shows("note: a.while: hints that need a proof are left out");
    assert_eq!(large.run("check a.while --format json").json(), serde_json::json!([]));

    small.run("optimize a.while --passes all").shows("print x").says_nothing();
    for arguments in ["optimize a.while --passes all", "optimize a.while --passes all --explain"] {
        let ran = large.run(arguments).exits(0).shows("print x");
        ran.says("note: past 500 blocks, only likely").says("`all` leaves out `pfe` and `pre`");
    }
    large.run("optimize a.while").says_nothing();
}
