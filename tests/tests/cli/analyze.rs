//! Expected sets and equations are those of Noll's lectures "Static Program Analysis".

use serde_json::{Value, json};

use crate::sandbox::{AMBIGUOUS, column, example, on};

fn table(name: &str, flags: &str) -> Value {
    on(&example(name), &format!("analyze a.while --format json {flags}")).exits(0).json()
}

#[test]
fn json_holds_the_lectures_available_expressions() {
    let table = table("available.while", "--analysis available");
    let keys: Vec<&String> = table.as_object().unwrap().keys().collect();
    assert_eq!(keys.len(), 5, "{keys:?}");
    assert_eq!(table["analysis"], "available");
    assert_eq!(table["init"], 1);
    assert_eq!(table["final"], json!([3]));
    assert_eq!(table["flow"], json!([[1, 2], [2, 3], [3, 4], [4, 5], [5, 3]]));
    assert_eq!(column(&table["blocks"], "entry"), json!([[], ["a + b"], ["a + b"], ["a + b"], []]));
    let fourth = json!({
        "label": 4, "text": "a := a + 1", "line": 5, "kill": ["a * b", "a + 1", "a + b"], "gen": [],
        "entry": ["a + b"], "exit": [],
    });
    assert_eq!(table["blocks"][3], fourth);
}

#[test]
fn several_analyses_make_an_array() {
    assert_eq!(column(&table("live.while", ""), "analysis"), json!(["live", "available"]));
    let tables = table("live.while", "--analysis busy,constants --analysis copies");
    assert_eq!(column(&tables, "analysis"), json!(["busy", "constants", "copies"]));
    assert_eq!(tables[1]["blocks"][0].get("kill"), None);
}

#[test]
fn text_is_the_lectures_table_and_equations_of_live_variables() {
    on(&example("live.while"), "analyze a.while --analysis live --equations").exits(0).prints(
        r"init  = 1
final = {7}
flow  = {(1, 2), (2, 3), (3, 4), (4, 5), (4, 6), (5, 7), (6, 7)}

Live variables

label  block       kill  gen  entry   exit
-----  ----------  ----  ---  ------  ---------
1      x := 2      {x}   ∅    ∅       ∅
2      y := 4      {y}   ∅    ∅       {y}
3      x := 1      {x}   ∅    {y}     {x, y}
4      y > 0       ∅     {y}  {x, y}  {x, y}
5      z := x      {z}   {x}  {x, y}  {y, z}
6      z := y * y  {z}   {y}  {y}     {y, z}
7      x := z      {x}   {z}  {y, z}  {x, y, z}

The program has no `out`, so every variable is live at the end, unless its name starts with `_`.
To change that, declare `out`, or pass `--live-at-exit none` for the book's rule.

Equations, for LV on exit from each block:

LV1 = ϕ2(LV2) = LV2 \ {y}
LV2 = ϕ3(LV3) = LV3 \ {x}
LV3 = ϕ4(LV4) = LV4 ∪ {y}
LV4 = ϕ5(LV5) ∪ ϕ6(LV6) = ((LV5 \ {z}) ∪ {x}) ∪ ((LV6 \ {z}) ∪ {y})
LV5 = ϕ7(LV7) = (LV7 \ {x}) ∪ {z}
LV6 = ϕ7(LV7) = (LV7 \ {x}) ∪ {z}
LV7 = {x, y, z}
",
    );
}

#[test]
fn json_holds_the_lectures_equations_of_available_expressions() {
    let equations = &table("available.while", "--analysis available --equations")["equations"];
    let expected = json!([
        "AE1 = ∅",
        "AE2 = ϕ1(AE1) = AE1 ∪ {a + b}",
        "AE3 = ϕ2(AE2) ∩ ϕ5(AE5) = (AE2 ∪ {a * b}) ∩ (AE5 ∪ {a + b})",
        "AE4 = ϕ3(AE3) = AE3 ∪ {a + b}",
        "AE5 = ϕ4(AE4) = AE4 \\ {a * b, a + 1, a + b}",
    ]);
    assert_eq!(column(equations, "text"), expected);
}

#[test]
fn replaying_a_trace_gives_the_table_and_text_counts_its_steps() {
    for strategy in ["worklist", "kleene", "round-robin", "chaotic"] {
        let flags = format!("--analysis available --trace --strategy {strategy}");
        let table = table("available.while", &flags);
        let mut sets = table["initial"].clone();
        let steps = table["steps"].as_array().unwrap();
        for (index, step) in steps.iter().enumerate() {
            assert_eq!(step["step"], index + 1);
            assert_eq!(step["label"].is_null(), strategy == "kleene");
            for change in step["changes"].as_array().unwrap() {
                sets[change["label"].as_u64().unwrap() as usize - 1] = change.clone();
            }
        }
        for side in ["entry", "exit"] {
            assert_eq!(column(&sets, side), column(&table["blocks"], side), "{strategy}");
        }
        on(&example("available.while"), &format!("analyze a.while {flags}"))
            .shows(&format!("Stable after {} ", steps.len()));
    }
}

#[test]
fn the_seed_decides_the_chaotic_order() {
    let order = |seed: u32| {
        let flags = format!("--analysis live --trace --strategy chaotic --seed {seed}");
        column(&table("live.while", &flags)["steps"], "label")
    };
    assert_eq!(order(1), order(1));
    assert_ne!(order(1), order(2));
}

#[test]
fn wide_sets_wrap_and_lose_no_element() {
    let names: Vec<String> = (0..60).map(|number| format!("v{number:02}")).collect();
    let ran = on(&format!("print {}", names.join(" + ")), "analyze a.while --analysis live");
    assert!(ran.stdout.lines().all(|line| line.chars().count() <= 100), "{}", ran.stdout);
    for name in names {
        assert_eq!(ran.stdout.matches(&name).count(), 4, "in block, gen, entry and exit");
    }
}

#[test]
fn a_reader_gets_numbers_in_order_and_json_gets_sorted_strings() {
    let program = "[x := 1]10; [x := 2]9; [x := 3]100; [x := 4]1";
    on(program, "analyze a.while --analysis reaching --format markdown")
        .shows("{(x, ?), (x, 1), (x, 9), (x, 10), (x, 100)}")
        .shows("flow = {(9, 100), (10, 9), (100, 1)}");
    let table = on(program, "analyze a.while --analysis reaching --format json").json();
    let sorted = json!(["(x, 1)", "(x, 10)", "(x, 100)", "(x, 9)", "(x, ?)"]);
    assert_eq!(table["blocks"][0]["kill"], sorted);
}

#[test]
fn columns_line_up_after_wide_characters() {
    on("out; 变量 := 1; x := 2", "analyze a.while --analysis live")
        .shows("1      变量 := 1  {变量}  ∅")
        .shows("2      x := 2     {x}     ∅");
}

#[test]
fn an_unreachable_point_is_bottom() {
    let program = "x := 1; if x > 1 then skip";
    on(program, "analyze a.while --analysis intervals").shows("⊥");
    let table = on(program, "analyze a.while --analysis intervals --format json").json();
    assert_eq!(table["blocks"][2].get("entry"), Some(&Value::Null));
}

#[test]
fn an_ambiguous_body_gets_a_warning_beside_its_table() {
    on(AMBIGUOUS, "analyze a.while --format json").exits(0).says("ambiguous-body").json();
}
