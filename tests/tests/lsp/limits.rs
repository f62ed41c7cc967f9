//! No request crashes or hangs, on programs at the limits or on half-typed ones.

use serde_json::{Value, json};
use while_ls_tests::random::{Case, Shape, damage};

use crate::editor::{Editor, REQUEST_FAILED, about_document, assert_says, everything};
use crate::text::position;

const METHODS: [&str; 23] = [
    "textDocument/hover",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/prepareCallHierarchy",
    "textDocument/selectionRange",
    "textDocument/codeAction",
    "textDocument/inlayHint",
    "textDocument/semanticTokens/range",
    "textDocument/semanticTokens/full",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/formatting",
    "textDocument/diagnostic",
    "while-ls/analyze",
    "while-ls/graph",
    "while-ls/optimize",
    "while-ls/inputs",
    "while-ls/run",
];

/// Each request gets an answer or a reasoned refusal, and every range in them is in the text.
pub(crate) fn assert_all_requests_work(editor: &mut Editor, at: &Value) {
    let params = about_document(json!({
        "position": at, "positions": [at], "range": { "start": at, "end": everything()["end"] },
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1,
            "isRetrigger": false },
        "newName": "fresh",
        "options": { "tabSize": 2, "insertSpaces": true }, "maxSteps": 1_000,
        "aroundErrors": true,
    }));
    let places = editor.text.places();
    for method in METHODS {
        let (mut params, is_own) = (params.clone(), method.starts_with("while-ls/"));
        if is_own {
            params["context"] = Value::Null;
        }
        let id = editor.client.begin(method, params);
        let shown = || format!("{method} at {at} in {:.300?}", editor.text.content);
        match editor.client.finish(id) {
            Ok(result) => for_each_object(&result, &|object| {
                if let Some(place) = place(object) {
                    let found = places.binary_search_by_key(&place, |it| (it.1, it.2));
                    assert!(found.is_ok(), "{object} from {}", shown());
                }
                assert!(is_own || is_as_specified(object, at), "{object} from {}", shown());
            }),
            Err(error) => assert_eq!(error["code"], REQUEST_FAILED, "{error} from {}", shown()),
        }
    }
}

fn for_each_object(value: &Value, check: &impl Fn(&Value)) {
    match value {
        Value::Array(items) => items.iter().for_each(|it| for_each_object(it, check)),
        Value::Object(fields) => {
            check(value);
            fields.values().for_each(|it| for_each_object(it, check));
        }
        _ => {}
    }
}

fn place(position: &Value) -> Option<(i64, i64)> {
    position["line"].as_i64().zip(position["character"].as_i64())
}

/// What the protocol demands beyond its types. VS Code drops a whole answer that breaks it.
fn is_as_specified(object: &Value, cursor: &Value) -> bool {
    let ends = |range: &Value| place(&range["start"]).zip(place(&range["end"]));
    let holds = |outer: &Value, inner: &Value| {
        ends(outer)
            .zip(ends(inner))
            .is_none_or(|(outer, inner)| outer.0 <= inner.0 && inner.1 <= outer.1)
    };
    let is_blank = |field: &str| object[field].as_str().is_some_and(|it| it.trim().is_empty());
    let completed = &object["textEdit"]["range"];
    ends(object).is_none_or(|(start, end)| start <= end)
        && !["name", "label", "title", "message"].into_iter().any(is_blank)
        && holds(&object["range"], &object["selectionRange"])
        && holds(&object["parent"]["range"], &object["range"])
        && holds(completed, &json!({ "start": cursor, "end": cursor }))
        && completed["start"]["line"] == completed["end"]["line"]
}

pub(crate) fn editor_with_all_hints() -> Editor {
    let mut editor = Editor::lazy("");
    editor
        .configure(json!({ "inlayHints": { "live": true, "available": true, "constants": true } }));
    editor
}

fn nested_loops(depth: usize) -> String {
    format!("{}x := deepest - 1\n{}", "while x > 0 do {\n".repeat(depth), "}\n".repeat(depth))
}

fn operands(count: usize) -> String {
    format!("x := deepest{}", " + a".repeat(count - 1))
}

fn else_ifs(count: usize) -> String {
    format!("{}x := deepest", "if a > 0 then x := 1 else ".repeat(count))
}

#[test]
fn programs_just_below_the_limits_are_served() {
    let squarings = format!("x := 3;\n{}y := deepest", "x := x * x;\n".repeat(100));
    let brackets = format!("x := {}deepest{}", "(".repeat(900), ")".repeat(900));
    let mut editor = editor_with_all_hints();
    for text in [nested_loops(900), operands(1_900), else_ifs(900), squarings, brackets] {
        editor.set_text(&text);
        assert!(editor.diagnostics().iter().all(|diagnostic| diagnostic["severity"] != 1));
        let at = editor.text.find("deepest")["start"].take();
        assert_all_requests_work(&mut editor, &at);
    }
}

#[test]
fn programs_past_the_limits_get_one_error() {
    let mut editor = editor_with_all_hints();
    for text in [nested_loops(5_000), operands(20_000), else_ifs(5_000)] {
        editor.set_text(&text);
        assert_eq!(editor.codes(), ["limit-exceeded"]);
        assert_all_requests_work(&mut editor, &position(0, 5));
    }
    editor.set_text(&" ".repeat(while_ls_analysis::MAX_FILE_BYTES + 1));
    assert_eq!(editor.codes(), ["limit-exceeded"]);
    assert_eq!(editor.refusal("while-ls/analyze", json!({}))["code"], REQUEST_FAILED);
    editor.assert_works();
}

#[test]
fn half_typed_programs_are_served() {
    let mut editor = editor_with_all_hints();
    for seed in 0..150 {
        let case = Case::random(seed, Shape::WHILE);
        let mut rng = case.rng();
        editor.set_text(&damage(case.text(), &mut rng));
        let (_, line, column) = rng.choice(editor.text.places()).unwrap();
        assert_all_requests_work(&mut editor, &position(line, column));
    }
}

#[test]
fn procedures_and_answers_are_served_at_every_key_of_their_typing() {
    let text = "proc f(val a, res r) is\n  r := a + 1\nend;\n/* LV_entry(4) = {x,\n  y} */\n\
                call f(x, y);\nfor i := 1 to y do {\n  if i > x then break\n}";
    let mut editor = editor_with_all_hints();
    for typed in 0..=text.len() {
        // A comment is closed before it is filled in.
        let is_in_comment = text[..typed].contains("/*") && !text[..typed].contains("*/");
        editor.set_text(&text[..typed]);
        let (_, line, column) = editor.text.places().pop().unwrap();
        editor.set_text(&format!(
            "{}{}",
            &text[..typed],
            if is_in_comment { " */ y := x" } else { "" }
        ));
        assert_all_requests_work(&mut editor, &position(line, column));
    }
}

#[test]
fn the_user_is_told_once_that_a_large_body_gets_fewer_hints() {
    let program = |prints: usize| format!("y := x * 1;\n{}", "print y;\n".repeat(prints));
    let mut editor = Editor::new(&program(399));
    assert_eq!(editor.codes(), ["simplifiable-expression"]);
    for prints in [400, 401] {
        editor.set_text(&program(prints));
        assert!(editor.codes().is_empty());
    }
    editor.configure(json!({ "liveAtExit": 3 }));
    let mut shown = || editor.client.expect("window/showMessage")["params"]["message"].take();
    assert_says(&shown(), "left out of a body of over 400 blocks");
    assert_says(&shown(), "liveAtExit");
}
