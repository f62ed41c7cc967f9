//! The requests of `docs/protocol.md`.

use serde_json::{Value, json};

use crate::editor::{Editor, LECTURE, REQUEST_FAILED, URI, assert_says, list};

const FACTORIAL: &str =
    "in n; out r;\nread r;\nwhile n > 0 do {\n  print n;\n  r := r * n;\n  n := n - 1\n}\n";

#[test]
fn analyze_gives_the_lectures_table_and_where_its_blocks_are() {
    let mut editor = Editor::new(LECTURE);
    assert_eq!(editor.ask("while-ls/analyze", json!({}))["content"]["analysis"], "live");
    let result = editor.ask("while-ls/analyze", json!({ "analysis": "available" }));
    let blocks = list(result["content"]["blocks"].clone());
    let entries: Value = blocks.iter().map(|block| block["entry"].clone()).collect();
    assert_eq!(entries, json!([[], ["a + b"], ["a + b"], ["a + b"], []]));
    assert_eq!(result["version"], 1);
    assert_eq!(result["blocks"][2], json!({ "label": 3, "range": editor.text.find("y > a + b") }));
}

#[test]
fn analyze_has_formats_equations_and_traces() {
    let mut editor = Editor::new(LECTURE);
    let mut content = |params: Value| editor.ask("while-ls/analyze", params)["content"].take();
    assert_says(&content(json!({ "format": "latex" })), r"\begin{");
    assert_says(&content(json!({ "format": "markdown" })), "| ");
    assert_says(&content(json!({ "format": "text", "equations": true })), "∪");
    let traced = content(json!({ "trace": true, "strategy": "kleene" }));
    assert_eq!(list(traced["initial"].clone()).len(), 5);
    assert_eq!(traced["steps"][0].get("label"), Some(&Value::Null));
    let [one, other] =
        [1, 2].map(|seed| content(json!({ "trace": true, "strategy": "chaotic", "seed": seed })));
    assert_ne!(one["steps"], other["steps"]);
    assert_eq!(one["blocks"], other["blocks"]);
}

#[test]
fn graph_names_the_nodes_that_stand_for_text() {
    let mut editor = Editor::new(LECTURE);
    let result = editor.ask("while-ls/graph", json!({ "analysis": "live" }));
    assert_says(&result["content"], "digraph");
    assert_eq!(result["nodes"][2], json!({ "id": "b3", "range": editor.text.find("y > a + b") }));
    assert_says(&editor.ask("while-ls/graph", json!({ "format": "mermaid" }))["content"], "-->");
    assert_eq!(editor.refusal("while-ls/graph", json!({ "kind": "dag" }))["code"], REQUEST_FAILED);
    editor.set_text("in a; out x; x := a * a");
    assert_says(&editor.ask("while-ls/graph", json!({ "kind": "dag" }))["content"], "digraph");
}

#[test]
fn optimize_runs_the_passes_that_are_named() {
    let mut editor = Editor::new("x := 1;\nx := 2 + 3\n");
    let result = editor.ask("while-ls/optimize", json!({ "passes": ["dce"] }));
    assert_eq!(result["text"], "x := 2 + 3\n");
    assert_says(&result["explanation"], "dce");
    assert_eq!(editor.ask("while-ls/optimize", json!({}))["text"], "x := 5\n");
}

#[test]
fn run_takes_inputs_and_reads() {
    let mut editor = Editor::new(FACTORIAL);
    let inputs = editor.ask("while-ls/inputs", json!({}));
    assert_eq!(
        inputs,
        json!({ "version": 1, "inputs": ["n"], "unset": [], "arrays": [], "reads": true })
    );
    let result = editor.ask("while-ls/run", json!({ "inputs": { "n": "3" }, "reads": ["10"] }));
    let expected = json!({
        "version": 1, "outputs": { "r": "60" }, "printed": ["3", "2", "1"],
        "assignments": 6, "operations": 6, "error": null,
    });
    assert_eq!(result, expected);
    assert_says(&editor.refusal("while-ls/run", json!({}))["message"], "`n`");
}

#[test]
fn an_input_may_have_the_name_of_a_field_of_the_protocol() {
    let mut editor = Editor::new("out y; y := uri + line + changes");
    let inputs = json!({ "uri": "1", "line": "-20", "changes": "300" });
    assert_eq!(editor.ask("while-ls/run", json!({ "inputs": inputs }))["outputs"]["y"], "281");
}

#[test]
fn on_request_the_table_and_the_graph_go_on_around_an_unfinished_statement() {
    let mut editor = Editor::new("out y;\nx := a + b; x := a * b;\nq := a +;\ny := b + 1\n");
    let mut exits = |analysis: &str| {
        let params = json!({ "analysis": analysis, "aroundErrors": true });
        let result = editor.ask("while-ls/analyze", params);
        assert_eq!(result["firstError"]["start"]["line"], 2);
        Value::from_iter(
            result["content"]["blocks"].as_array().unwrap().iter().map(|it| it["exit"].clone()),
        )
    };
    // The third block may come to read and to assign anything.
    let live = json!([["a", "b", "q", "y"], ["a", "b", "q", "x", "y"], ["b"], ["y"]]);
    assert_eq!(exits("live"), live);
    assert_eq!(exits("available"), json!([["a + b"], ["a * b", "a + b"], [], ["b + 1"]]));
    let around = json!({ "aroundErrors": true });
    assert_eq!(editor.ask("while-ls/graph", around.clone())["nodes"].as_array().unwrap().len(), 4);

    for method in ["while-ls/analyze", "while-ls/graph"] {
        editor.set_text("x := 1; q := a +");
        assert_says(&editor.refusal(method, json!({}))["message"], "line 1");
        editor.set_text("x := 1;\nwhile x > 0 do { x := 0");
        assert_says(&editor.refusal(method, around.clone())["message"], "line 2");
    }
}

#[test]
fn what_is_read_before_it_is_set_is_asked_for() {
    let mut editor = Editor::new("");
    for (text, unset) in [
        ("y := b + a", json!(["a", "b"])),
        ("in a; y := a + b; b := y", json!(["b"])),
        ("if c > 0 then x := 1; y := 2; print x + y", json!(["c", "x"])),
        ("if true then x := 1", json!([])),
        ("a[0] := b[0]; print a[0]", json!(["b"])),
        ("proc p(val n) is x := n + g end; call p(1); print x", json!(["g"])),
        ("for i := 1 to 3 do { print i }; let t := 1 in print t", json!([])),
    ] {
        editor.set_text(text);
        assert_eq!(editor.ask("while-ls/inputs", json!({}))["unset"], unset, "{text}");
    }
}

#[test]
fn a_run_that_stops_says_why() {
    let mut editor = Editor::new("while true do print 123456789");
    assert_says(&editor.ask("while-ls/run", json!({ "maxSteps": 9 }))["error"], "step");
    assert_says(&editor.ask("while-ls/run", json!({}))["error"], "too much was printed");
}

#[test]
fn a_wrong_name_is_refused_with_the_right_ones() {
    let mut editor = Editor::new(LECTURE);
    for (method, params, right) in [
        ("while-ls/analyze", json!({ "analysis": "lively" }), "reaching"),
        ("while-ls/analyze", json!({ "strategy": "best" }), "round-robin"),
        ("while-ls/analyze", json!({ "format": "pdf" }), "latex"),
        ("while-ls/graph", json!({ "kind": "tree" }), "dag"),
        ("while-ls/optimize", json!({ "passes": ["inline"] }), "dce"),
    ] {
        let error = editor.refusal(method, params);
        assert_eq!(error["code"], -32602);
        assert_says(&error["message"], right);
    }
}

#[test]
fn a_broken_or_closed_document_is_refused_with_the_cause() {
    let mut editor = Editor::new("skip;\nx := ;");
    for cause in ["line 2: ", "is not open"] {
        for name in ["analyze", "graph", "optimize", "inputs", "run"] {
            let error = editor.refusal(&format!("while-ls/{name}"), json!({}));
            assert_eq!(error["code"], REQUEST_FAILED);
            assert_says(&error["message"], cause);
        }
        editor.client.close(URI);
    }
}
