//! `while-ls.toml`

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use while_ls_analysis::{ForBound, Interpretation, LiveAtExit};

use crate::sandbox::{DEAD, Sandbox, column};
use crate::usage::COMMANDS;

const TOML: &str = "while-ls.toml";
const BOOK: &str = "live-at-exit = \"none\"\n";
const DEEP: &str = "week/one/a.while";
/// Dead only if nothing is live at the end.
const LAST_WRITE: &str = "print y;\nx := y\n";

fn repository_file(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)).unwrap()
}

#[test]
fn a_file_two_folders_up_changes_check_and_analyze_and_a_flag_beats_it() {
    let sandbox = Sandbox::with(DEEP, LAST_WRITE).and(TOML, BOOK);
    for path in [DEEP, ".", "week/one", "week/../week/one/a.while"] {
        sandbox.run(&format!("check {path}")).exits(1).shows("dead-assignment");
        sandbox.run(&format!("check {path} --live-at-exit all")).exits(0);
    }
    let inside = sandbox.command("check a.while").current_dir(sandbox.path("week/one")).output();
    assert_eq!(inside.unwrap().status.code(), Some(1));
    let exits = |flags: &str| {
        let table = sandbox.run(&format!("analyze {DEEP} --analysis live --format json {flags}"));
        column(&table.json()["blocks"], "exit")
    };
    assert_eq!(exits(""), json!([["y"], []]));
    assert_eq!(exits("--live-at-exit all"), json!([["y"], ["x", "y"]]));
}

#[test]
fn the_file_decides_the_bound_of_a_counted_loop() {
    let sandbox = Sandbox::with(DEEP, "out s; s := 0; for i := 1 to 3 do s += i");
    sandbox.run("check .").shows("ambiguous-bound");
    let sandbox = sandbox.and(TOML, "for-bound = 'exclusive'");
    assert!(!sandbox.run("check .").stdout.contains("ambiguous-bound"));
    sandbox.run(&format!("run {DEEP}")).prints("s = 3\n").says_nothing();
    sandbox.run(&format!("run {DEEP} --for-bound inclusive")).prints("s = 6\n");
}

#[test]
fn only_the_nearest_file_applies() {
    let sandbox = Sandbox::with(DEEP, LAST_WRITE).and("b.while", LAST_WRITE).and(TOML, BOOK);
    let sandbox = sandbox.and("week/while-ls.toml", "interpretation = \"free\"");
    assert_eq!(column(&sandbox.run("check . --format json").json(), "path"), json!(["b.while"]));
    sandbox.run(&format!("equiv b.while {DEEP}")).exits(2).says("--interpretation");
}

#[test]
fn ignored_findings_are_neither_reported_nor_fixed() {
    let program = "x := 1;\nx := y + 2 * 3\n";
    for (toml, flag) in [
        ("ignore = [\"dead-assignment\"]", ""),
        ("", "--ignore dead-assignment,copy-propagation"),
        ("ignore = [\"constant-expression\"]", "--ignore dead-assignment"),
    ] {
        let sandbox = Sandbox::with("a.while", program).and(TOML, toml);
        let found = sandbox.run(&format!("check a.while --format json {flag}")).exits(0).json();
        assert_eq!(column(&found, "code"), json!(["constant-expression"]));
        sandbox.run(&format!("check a.while --fix {flag}")).exits(0).shows("no findings left");
        assert_eq!(sandbox.text("a.while"), "x := 1;\nx := y + 6\n");
    }
}

#[test]
fn a_mistake_names_its_line_and_nothing_is_read_under_it() {
    for (line, words) in [
        ("live_at_exit = \"none\"", "unknown key `live_at_exit`; the keys are live-at-exit"),
        ("[while-ls]", "unknown key `while-ls`"),
        ("interpretation = \"real\"", "has \"real\", but expected one of integer, boolean, free"),
        ("live-at-exit = false", "boolean, but expected one of all, none"),
        ("ignore = \"dead-assignment\"", "expected a list"),
        ("ignore = [\"daed\"]", "has \"daed\""),
        ("exclude = [\"a[\"]", "expected a glob"),
        ("exclude = [1]", "expected a glob"),
        ("live-at-exit = none", "a word needs quotes"),
        ("for-bound = inclusive", "a word needs quotes"),
    ] {
        let sandbox = Sandbox::with("a.while", DEAD).and("b.while", DEAD);
        let sandbox = sandbox.and(TOML, format!("# For week 1\n\n{line}\n"));
        let ran =
            sandbox.run("check . a.while --fix").exits(2).says("while-ls.toml:3: ").says(words);
        assert_eq!(ran.stderr.lines().count(), 1, "{}", ran.stderr);
        assert_eq!(sandbox.text("a.while"), DEAD);
    }
    for command in COMMANDS {
        Sandbox::with("a.while", DEAD).and(TOML, "a = 1").run(command).exits(2).says("toml:1: ");
    }
}

#[test]
fn the_file_may_be_saved_as_windows_saves_it() {
    let marked = format!("\u{feff}{}", BOOK.replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.into_bytes(), utf16, [b"# \xdcbung\n", BOOK.as_bytes()].concat()] {
        Sandbox::with("a.while", LAST_WRITE).and(TOML, bytes).run("check a.while").exits(1);
    }
}

#[test]
fn standard_input_takes_its_name_its_kind_and_its_project_from_a_flag() {
    let sandbox = Sandbox::with("week/while-ls.toml", BOOK);
    sandbox.pipe(LAST_WRITE, "check -").exits(0);
    sandbox.pipe(LAST_WRITE, "check - --stdin-filename week/new/a.while").shows("new/a.while:2:1");
    let nested = "in a; out x; x := a * a + a";
    sandbox.pipe(nested, "check - --stdin-filename a.slc").exits(1).shows("not-straight-line");
    sandbox.pipe("x:=1\n", "fmt - --stdin-filename week/a.while").prints("x := 1\n");
    assert!(!sandbox.path("week/a.while").exists());
    sandbox.and(TOML, BOOK).pipe(LAST_WRITE, "check -").exits(1);
}

#[test]
fn the_schema_has_the_keys_and_values_that_are_accepted() {
    let schema: Value =
        serde_json::from_str(&repository_file("docs/while-ls.schema.json")).unwrap();
    let properties = schema["properties"].as_object().unwrap();
    let refusal = Sandbox::with("a.while", "").and(TOML, "a = 1").run("check .").stderr;
    let mut keys: Vec<&str> =
        refusal.trim().split_once("keys are ").unwrap().1.split(", ").collect();
    keys.sort_unstable();
    assert_eq!(keys, Vec::from_iter(properties.keys()));
    assert_eq!(
        properties["live-at-exit"]["enum"],
        Value::from_iter(LiveAtExit::ALL.iter().map(|it| it.name()))
    );
    assert_eq!(
        properties["interpretation"]["enum"],
        Value::from_iter(Interpretation::ALL.iter().map(|it| it.name()))
    );
    assert_eq!(
        properties["for-bound"]["enum"],
        Value::from_iter(ForBound::ALL.iter().map(|it| it.name()))
    );
    for (key, property) in properties {
        let value = property["enum"].get(0).cloned().unwrap_or(json!([]));
        Sandbox::with("a.while", "").and(TOML, format!("{key} = {value}")).run("check .").exits(0);
    }
}

#[test]
fn each_pre_commit_hook_notices_a_bad_file() {
    let hooks = repository_file(".pre-commit-hooks.yaml");
    let entries = hooks.lines().filter_map(|line| line.strip_prefix("  entry: while-ls "));
    let results = entries.map(|entry| {
        let sandbox = Sandbox::with("a.while", "x:=1;\nx := y\n");
        (sandbox.run(&format!("{entry} a.while")).status, sandbox.text("a.while") == DEAD)
    });
    assert_eq!(Vec::from_iter(results), [(Some(1), false), (Some(0), true)]);
}
