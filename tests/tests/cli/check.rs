use serde_json::json;

use crate::sandbox::{AMBIGUOUS, BROKEN, DEAD, DEAD_FIXED, Sandbox, column, example, on};

#[test]
fn json_has_the_documented_fields() {
    let mut findings = on(DEAD, "check a.while --format json").exits(1).json();
    assert!(findings[0]["message"].take().as_str().unwrap().contains("`x`"));
    let expected = json!([{
        "path": "a.while", "code": "dead-assignment", "severity": "warning", "message": null,
        "line": 1, "column": 1, "end_line": 1, "end_column": 7, "fixable": true,
    }]);
    assert_eq!(findings, expected);
    on(DEAD_FIXED, "check a.while --format json").exits(0).prints("[]\n");
}

#[test]
fn columns_count_characters_on_short_and_long_lines() {
    for repeats in [1, 2000] {
        let program = format!("/*{}*/\tä := 1; ä := y", "é😀".repeat(repeats));
        let findings = on(&program, "check a.while --format json").json();
        assert_eq!(column(&findings, "column"), json!([2 * repeats + 6]));
        assert_eq!(column(&findings, "end_column"), json!([2 * repeats + 12]));
    }
}

#[test]
fn text_underlines_the_finding_and_what_it_points_to() {
    let ran = on("x := 1;\nskip;\nx := y\n", "check a.while").exits(1);
    ran.shows(" --> a.while:1:1\n  |\n1 | x := 1;\n  | ^^^^^^\n  :\n3 | x := y\n  | -")
        .shows("\n  = fix: ")
        .shows("\nChecked 1 file: 1 warning. `--fix` can fix 1.\n");
}

#[test]
fn underlines_follow_tabs_and_wide_characters() {
    on("\t变 := 1;\n变 := y", "check a.while").shows("1 |     变 := 1;\n  |     ^^^^^^^\n");
}

#[test]
fn a_finding_over_several_lines_names_its_last() {
    let program = "if false then {\n  print 1;\n  print 2;\n  print 3\n}";
    on(program, "check a.while").shows("unreachable-code").shows("^ through line ");
}

#[test]
fn a_long_line_is_cut_around_its_marks() {
    let padding = "print y; ".repeat(5000);
    let ran = on(&format!("{padding}x := 1; {padding}x := y; {padding}"), "check a.while");
    assert!(ran.stdout.len() < 1000, "{}", ran.stdout.len());
    let lines: Vec<&str> = ran.stdout.lines().collect();
    let column = |line: &str, part: &str| line[..line.find(part).unwrap()].chars().count();
    assert_eq!(lines[1], " --> a.while:1:45001");
    assert_eq!(column(lines[3], "x := 1"), column(lines[4], "^^^^^^"));
    assert_eq!(column(lines[5], "x := y"), column(lines[6], "-"));
}

#[test]
fn an_error_at_the_very_end_is_shown() {
    for program in ["x :=", "x :=\n", "while x > 0 do {\r\n"] {
        on(program, "check a.while").exits(1).shows("syntax-error").shows("^");
    }
}

#[test]
fn github_annotations_escape_their_properties() {
    let sandbox = Sandbox::with("a,100%.while", "x := 1;\nx := 2 + 3");
    sandbox
        .run("check . --format github")
        .exits(1)
        .shows("::warning file=a%2C100%25.while,line=1,endLine=1,col=1,endColumn=7,title=dead-")
        .shows("\n::notice file=a%2C100%25.while,line=2,");
}

#[test]
fn hints_alone_pass_and_exit_zero_hides_only_findings() {
    on("x := 1 + 2", "check a.while").exits(0).shows("hint[constant-expression]");
    on(DEAD, "check a.while --exit-zero").exits(0).shows("dead-assignment");
    on(BROKEN, "check a.while --exit-zero --fix").exits(0).shows("syntax-error");
    on(DEAD, "check a.while b.while --exit-zero").exits(2).shows("dead-assignment");
}

#[test]
fn the_slc_extension_asks_for_straight_line_code() {
    let program = "in a; out x; x := a * a + a";
    let sandbox = Sandbox::with("a.while", program).and("b.slc", program).and("c.SLC", program);
    let findings = sandbox.run("check . --format json").json();
    assert_eq!(column(&findings, "path"), json!(["b.slc", "c.SLC"]));
    assert_eq!(findings[0]["code"], "not-straight-line");
}

#[test]
fn folders_give_their_programs_once_and_in_order() {
    let mut sandbox = Sandbox::with("notes.txt", DEAD);
    for name in ["z.wh", "b/2.whl", "b/1.imp", "a.while", ".git/a.while", "._a.while", "c.txt"] {
        sandbox = sandbox.and(name, DEAD);
    }
    let findings = sandbox.run("check notes.txt . b a.while --format json").json();
    let paths = column(&findings, "path").to_string().replace("\\\\", "/");
    assert_eq!(paths, r#"["notes.txt","a.while","b/1.imp","b/2.whl","z.wh"]"#);
}

#[test]
fn a_folder_without_programs_gets_a_warning() {
    Sandbox::with("a.txt", DEAD)
        .run("check . --format json")
        .exits(0)
        .prints("[]\n")
        .says(".while");
}

#[test]
fn many_files_come_in_order_on_any_number_of_threads() {
    let names: Vec<String> = (0..1200).map(|number| format!("{number:04}.while")).collect();
    let sandbox = names.iter().fold(Sandbox::with("a.txt", ""), |all, name| all.and(name, DEAD));
    for threads in ["1", "8"] {
        let mut command = sandbox.command("check . --format json");
        let output = command.env("RAYON_NUM_THREADS", threads).output().unwrap();
        let ran = crate::sandbox::Ran::from(output);
        assert_eq!(column(&ran.json(), "path"), json!(names));
        assert_eq!(ran.stderr, "", "no progress bar without a terminal");
    }
}

#[test]
fn fix_rewrites_the_file_and_reports_what_is_left() {
    let sandbox = Sandbox::with("a.while", example("available.while")).and("b.while", DEAD);
    sandbox.run("check . --fix").exits(0).shows("Checked 2 files and fixed 2: 1 hint left.");
    assert_eq!(sandbox.text("a.while"), example("available.while").replace("y > a + b", "y > x"));
    assert_eq!(sandbox.text("b.while"), DEAD_FIXED);

    let left = on("x := 1;\nx := y / 0", "check a.while --fix --format json").exits(1).json();
    assert_eq!(column(&left, "code"), json!(["division-by-zero"]));
    assert_eq!(left[0]["line"], 1);
}

#[test]
fn diff_prints_a_patch_and_writes_nothing() {
    for flags in ["--diff", "--diff --fix", "--diff --format json"] {
        let sandbox = Sandbox::with("a.while", DEAD);
        let patch = "--- a.while\n+++ a.while\n@@ -1,2 +1 @@\n-x := 1;\n x := y\n";
        sandbox.run(&format!("check a.while {flags}")).exits(1).prints(patch);
        assert_eq!(sandbox.text("a.while"), DEAD);
    }
}

#[test]
fn fix_leaves_ambiguous_and_broken_files_alone() {
    let sandbox = Sandbox::with("a.while", AMBIGUOUS).and("b.while", BROKEN).and("c.while", DEAD);
    sandbox
        .run("check . --fix")
        .exits(1)
        .says("a.while is left as it is: it has an `ambiguous-body`")
        .says("b.while is left as it is: it has errors");
    let texts = ["a.while", "b.while", "c.while"].map(|name| sandbox.text(name));
    assert_eq!(texts, [AMBIGUOUS, BROKEN, DEAD_FIXED]);
}

#[test]
fn the_summary_promises_no_fix_that_would_be_refused() {
    let ran = on(AMBIGUOUS, "check a.while").shows("dead-assignment");
    assert!(!ran.stdout.contains("`--fix` can"), "{}", ran.stdout);
}

#[test]
fn fix_on_standard_input_is_a_filter_that_loses_nothing() {
    let sandbox = Sandbox::with("a.while", "");
    sandbox.pipe(DEAD, "check - --fix").exits(0).prints(DEAD_FIXED);
    sandbox.pipe(DEAD_FIXED, "check - --fix").exits(0).prints(DEAD_FIXED);
    sandbox.pipe(BROKEN, "check - --fix").exits(1).prints(BROKEN).says("<stdin>:2:6");
}

#[test]
fn a_sign_of_a_bug_stops_fix_unless_it_is_told_to_go_ahead() {
    let program = "in n; out result;\nreslt := n * 2\n";
    let sandbox = Sandbox::with("a.while", program);
    assert!(!sandbox.run("check a.while").stdout.contains("`--fix` can"));
    sandbox
        .run("check a.while --fix")
        .exits(1)
        .says("did you mean `result`")
        .says("--unsafe-fixes");
    assert_eq!(sandbox.text("a.while"), program);
    sandbox.run("check a.while --fix --unsafe-fixes");
    assert!(!sandbox.text("a.while").contains("reslt"));

    let sandbox = Sandbox::with("a.while", AMBIGUOUS);
    sandbox.run("check a.while --fix --unsafe-fixes").exits(1).says("ambiguous-body");
    assert_eq!(sandbox.text("a.while"), AMBIGUOUS);
}
