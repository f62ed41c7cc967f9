//! `exercise` and `mark`.

use serde_json::json;

use crate::sandbox::{Sandbox, column, on};

const SHEET: &str = "out y;\ny := x + 1  // LV_entry = ?; LV_exit = ?\n";
const RIGHT: &str = "out y;\ny := x + 1  // LV_entry = {x}; LV_exit = {y}\n";
const WRONG: &str = "out y;\ny := x + 1  // LV_entry = {x, y}; LV_exit = {y}\n";

#[test]
fn the_key_of_a_generated_sheet_is_marked_right_against_it() {
    let sandbox = Sandbox::with("notes.txt", "");
    sandbox.run("exercise --analysis busy --seed 7 -o sheet.while").exits(0);
    sandbox.run("exercise --analysis busy --seed 7 --solution -o key.while").exits(0);
    sandbox.run("mark key.while --against sheet.while").exits(0).shows("16 right");
    sandbox.run("mark sheet.while").exits(1).shows("16 blank");
}

#[test]
fn a_wrong_answer_comes_with_its_calculation() {
    on(WRONG, "mark a.while").exits(1).shows("extra y").shows(r"({y} \ {y}) ∪ {x} = {x}");
}

#[test]
fn a_bad_file_costs_only_its_row() {
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(RIGHT.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let sandbox = Sandbox::with("sheet.txt", SHEET)
        .and("a.while", RIGHT)
        .and("b.while", "y := ")
        .and("c.while", [0, 159, 146, 150])
        .and("d.while", "x := ".to_owned() + &"(".repeat(5_000))
        .and("e.while", utf16)
        .and("f.while", RIGHT.replace("x + 1", "x + 2"))
        .and("g.while", "out y;\ny := x + 1  // LV_exit = {y}\n");
    let rows = sandbox.run("mark . --against sheet.txt --format json").exits(2).json();
    assert_eq!(column(&rows, "right"), json!([2, 0, 0, 0, 2, 0, 1]));
    assert_eq!(rows[6]["blank"], 1);
    let errors = column(&rows, "error");
    let has_error = Vec::from_iter(errors.as_array().unwrap().iter().map(|it| it.is_string()));
    assert_eq!(has_error, [false, true, true, true, false, true, false]);
}

#[test]
fn a_spreadsheet_takes_no_name_for_a_formula() {
    let sandbox = Sandbox::with("=a.while", RIGHT).and("+b.while", RIGHT).and("@c,d.while", WRONG);
    sandbox.run("mark . --format csv").exits(1).prints(
        "path,right,follows,wrong,blank,mistakes,error
'+b.while,2,0,0,0,,
'=a.while,2,0,0,0,,
\"'@c,d.while\",1,0,1,0,\"LV_entry(1) = {x, y}\",
",
    );
}

#[test]
fn formatting_keeps_the_marks() {
    let sandbox = Sandbox::with(
        "a.while",
        "out y;\nt:=x;y:=t // LV_entry(2) = {t}\nprint y // LV_entry={y}\n",
    );
    sandbox.run("fmt a.while").exits(0);
    sandbox.run("mark a.while").exits(0).shows("2 right");
}

/// Nielson, Nielson and Hankin, Example 2.5.
#[test]
fn equations_come_in_pairs_as_in_the_book() {
    let program = "x := a + b; y := a * b; while y > a + b do (a := a + 1; x := a + b)";
    on(program, "analyze a.while --analysis available --paired")
        .exits(0)
        .shows("AE_entry(1) = ∅\n")
        .shows("AE_entry(3) = AE_exit(2) ∩ AE_exit(5)\n")
        .shows("AE_exit(3) = AE_entry(3) ∪ {a + b}\n");
}

#[test]
fn kleenes_first_round_is_all_bottom() {
    on("out x; x := a; skip", "analyze a.while --analysis live --rounds")
        .exits(0)
        .shows("0      ∅    ∅\n1      ∅    {x}\n2      {x}  {x}\n");
}

#[test]
fn pictures_keep_a_programs_text_as_text() {
    let program = r#"while a < b do print "</text> \\input & 100%""#;
    on(program, "graph a.while --format svg").exits(0).shows("a &lt; b").shows("&lt;/text&gt;");
    on(program, "graph a.while --format tikz")
        .exits(0)
        .shows(r"\begin{tikzpicture}")
        .shows(r"100\%");
}

#[test]
fn the_sheets_settings_rule_and_a_students_do_not() {
    let answered = "y := x  // LV_exit = {}\n";
    let sandbox = Sandbox::with("course/while-ls.toml", "live-at-exit = \"none\"\n")
        .and("course/sheet.while", "y := x  // LV_exit = ?\n")
        .and("class/a/while-ls.toml", "exclude = [\"*.while\"]\n")
        .and("class/a/p.while", answered)
        .and("class/b/while-ls.toml", "nonsense")
        .and("class/b/p.while", answered);
    let ran = sandbox.run("mark class --against course/sheet.while");
    ran.exits(0).shows("Marked 2 files: 2 all right.");
}

#[test]
fn optimizing_a_sheet_in_place_says_that_its_answers_are_stale() {
    let sheet = "out y;\nx := 1; // LV_exit = {}\ny := 2 // LV_exit = {y}\n";
    on(sheet, "optimize a.while --write").exits(0).says("about the program as it was");
}
