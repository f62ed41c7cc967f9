//! What every command shares.

use serde_json::json;

use crate::sandbox::{BROKEN, DEAD, Sandbox, column, on};

/// Each command, with `a.while` as its program.
pub(crate) const COMMANDS: [&str; 7] = [
    "check a.while",
    "analyze a.while",
    "optimize a.while",
    "run a.while",
    "equiv a.while a.while",
    "graph a.while",
    "fmt a.while",
];

#[test]
fn bad_usage_exits_2_and_names_the_cause() {
    for (arguments, cause) in [
        ("chek a.while", "check"),
        ("a.while", "while-ls check a.while"),
        ("check", "<PATH>"),
        ("check a.while --format xml", "github"),
        ("analyze a.while --analysis alive", "reaching"),
        ("analyze a.while --strategy fast", "round-robin"),
        ("analyze .", "folder"),
        ("optimize a.while --passes dce,magic", "magic"),
        ("optimize a.while --write --diff", "--diff"),
        ("run a.while 5", "x=1"),
        ("run a.while --max-steps many", "many"),
        ("equiv - -", "standard input"),
        ("graph a.while --kind dag --analysis live", "--kind cfg"),
    ] {
        on(DEAD, arguments).exits(2).prints("").says(cause);
    }
}

#[test]
fn the_version_is_that_of_the_package() {
    on("", "--version").exits(0).prints(concat!("while-ls ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn the_server_runs_without_a_command() {
    let message = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#;
    let frame = format!("Content-Length: {}\r\n\r\n{message}", message.len());
    for arguments in ["", "--stdio"] {
        Sandbox::with("a.while", "").pipe(&frame, arguments).shows("hoverProvider");
    }
}

#[test]
fn a_missing_file_exits_2() {
    for command in COMMANDS {
        Sandbox::with("b.while", "").run(command).exits(2).prints("").says("cannot read a.while");
    }
}

#[test]
fn a_syntax_error_exits_1_with_its_place() {
    on(BROKEN, COMMANDS[0]).exits(1).shows("a.while:2:6");
    for command in &COMMANDS[1..] {
        on(BROKEN, command).exits(1).prints("").says("error[syntax-error]").says("a.while:2:6");
    }
}

#[test]
fn an_empty_program_is_fine() {
    for command in COMMANDS {
        on("", command).exits(0);
    }
}

#[test]
fn a_dash_is_standard_input() {
    for command in &COMMANDS[..6] {
        let sandbox = Sandbox::with("a.while", DEAD);
        let piped = sandbox.pipe(DEAD, &command.replacen("a.while", "-", 1));
        let named = sandbox.run(command);
        assert_eq!(piped.status, named.status, "{command}");
        piped.prints(&named.stdout.replace("a.while", "<stdin>"));
    }
}

#[test]
fn the_flags_of_meaning_reach_the_analyses() {
    on("x := y", "check a.while").exits(0);
    on("x := y", "check a.while --live-at-exit none").exits(1).shows("dead-assignment");
    let table = on("x := y", "analyze a.while --analysis live --format json --live-at-exit none");
    assert_eq!(column(&table.json()["blocks"], "exit"), json!([[]]));
    for (interpretation, folded) in [("integer", "2"), ("boolean", "1"), ("free", "1 + 1")] {
        on("x := 1 + 1", &format!("optimize a.while --interpretation {interpretation}"))
            .prints(&format!("x := {folded}"));
    }
}

#[test]
fn the_names_that_people_use_are_accepted() {
    for (usual, other) in [
        ("analyze a.while --analysis available", "analyze a.while --analysis AE"),
        (
            "analyze a.while --analysis live,reaching",
            "analyse a.while --analysis lv,Reaching-Definitions",
        ),
        ("analyze a.while --analysis busy", "analyze a.while --analysis very-busy"),
        ("graph a.while --analysis constants", "graph a.while --analysis CP"),
        ("analyze a.while --format latex", "analyze a.while --format tex"),
        ("analyze a.while --format markdown", "analyze a.while --format md"),
        ("check a.while --format json", "check a.while --format JSON"),
        ("optimize a.while --passes dce", "optimise a.while --passes DCE"),
        ("fmt a.while --check", "format a.while --check"),
    ] {
        let (usual, other) = (on(DEAD, usual), on(DEAD, other));
        assert_ne!(usual.status, Some(2));
        assert_eq!(
            (other.status, other.stdout, other.stderr),
            (usual.status, usual.stdout, usual.stderr)
        );
    }
    for analysis in while_ls_analysis::Analysis::ALL {
        let ran =
            on(DEAD, &format!("analyze a.while --format json --analysis {}", analysis.symbol()));
        assert_eq!(ran.json()["analysis"], analysis.name());
    }
    let all = on(DEAD, "analyze a.while --analysis all --format json").json();
    assert_eq!(all.as_array().unwrap().len(), 8);
}

#[test]
fn a_flag_without_effect_says_so() {
    on(DEAD, "analyze a.while --strategy kleene").exits(0).says("without `--trace`");
    on(DEAD, "analyze a.while --trace --seed 3").exits(0).says("chaotic");
    assert_eq!(on(DEAD, "analyze a.while --trace --strategy chaotic --seed 3").stderr, "");
}
