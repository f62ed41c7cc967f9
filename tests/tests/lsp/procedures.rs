//! The outline, signatures, the call hierarchy and a traced run, over the protocol.

use serde_json::{Value, json};

use crate::editor::{Editor, list, strings};

const PROGRAM: &str = "out y;
func twice(n) { return 2 * n };
proc add(val größe, res r) is
  var t;
  t := twice(größe);
  r := t + twice(1)
end;
call add(twice(3), y)
";

#[test]
fn the_outline_nests_locals_in_their_procedure() {
    let symbols = list(Editor::new(PROGRAM).ask("textDocument/documentSymbol", json!({})));
    assert_eq!(strings(&symbols, "name"), ["y", "twice", "add"]);
    assert_eq!(symbols[2]["detail"], "proc add(val größe, res r)");
    assert_eq!(symbols[2]["range"]["end"]["line"], 6);
    assert_eq!(strings(&list(symbols[2]["children"].clone()), "name"), ["größe", "r", "t"]);

    let flat = list(Editor::plain(PROGRAM).ask("textDocument/documentSymbol", json!({})));
    assert_eq!((&flat[2]["name"], &flat[2]["containerName"]), (&json!("n"), &json!("twice")));
}

#[test]
fn a_signature_marks_the_parameter_at_the_cursor() {
    let offsets = json!({"textDocument": {"signatureHelp": {"signatureInformation": {
        "parameterInformation": {"labelOffsetSupport": true},
    }}}});
    let help = Editor::with(offsets, PROGRAM).ask_at("textDocument/signatureHelp", "y)\n");
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(
        help["signatures"][0]["parameters"],
        json!([{"label": [13, 18]}, {"label": [24, 25]}])
    );
    let help = Editor::plain(PROGRAM).ask_at("textDocument/signatureHelp", "3)");
    assert_eq!(help["signatures"][0]["label"], "func twice(n)");
    assert_eq!(help["signatures"][0]["parameters"], json!([{"label": "n"}]));
    let surplus = Editor::plain("func f(n) { return n }\nx := f(1, 2)")
        .ask_at("textDocument/signatureHelp", "2)");
    assert_eq!(surplus["signatures"][0]["label"], "func f(n)");
    assert_eq!(surplus["signatures"][0].get("parameters"), None);
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let mut editor = Editor::new(PROGRAM);
    let twice = list(editor.ask_at("textDocument/prepareCallHierarchy", "twice(1)")).remove(0);
    assert_eq!(twice["selectionRange"]["start"], json!({"line": 1, "character": 5}));
    let counts = |calls: &[Value], end: &str| {
        let count = |call: &Value| {
            format!("{} {}", call[end]["name"], list(call["fromRanges"].clone()).len())
        };
        calls.iter().map(count).collect::<Vec<_>>().join(", ")
    };
    let callers = list(editor.ask("callHierarchy/incomingCalls", json!({"item": twice})));
    assert_eq!(counts(&callers, "from"), r#""main program" 1, "add" 2"#);
    let callees =
        list(editor.ask("callHierarchy/outgoingCalls", json!({"item": callers[0]["from"]})));
    assert_eq!(counts(&callees, "to"), r#""twice" 1, "add" 1"#);

    editor.set_text("skip");
    assert_eq!(editor.ask("callHierarchy/incomingCalls", json!({"item": twice})), Value::Null);
}

#[test]
fn hover_and_completion_know_procedures() {
    let mut editor = Editor::new(PROGRAM);
    assert!(editor.hover("add(twice").starts_with("`proc add(val größe, res r)`, line 3."));
    let items = list(editor.ask_at("textDocument/completion", "t + twice"));
    let twice = items.iter().find(|item| item["label"] == "twice").unwrap();
    assert_eq!(twice["detail"], "func twice(n)");
}

#[test]
fn a_traced_run_is_cut_but_goes_to_its_end() {
    let mut editor = Editor::new("in a; out s; for (i := 0; i < a[0]; i++) s += i");
    assert_eq!(editor.ask("while-ls/inputs", json!({}))["arrays"], json!(["a"]));
    let mut run = |a: &str| editor.ask("while-ls/run", json!({"inputs": {"a": a}, "trace": true}));
    let short = run("[1]");
    let labels =
        Vec::from_iter(list(short["steps"].clone()).iter().map(|step| step["label"].clone()));
    assert_eq!((json!(labels), &short["cut"]), (json!([1, 2, 4, 3, 2]), &Value::Null));
    let long = run("[10000]");
    assert_eq!((list(long["steps"].clone()).len(), &long["cut"]), (10_000, &json!(true)));
    assert_eq!(long["outputs"]["s"], "49995000");
}
