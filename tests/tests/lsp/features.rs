//! Hover, navigation, completion, colours, hints, folds, selections and formatting.

use serde_json::{Value, json};

use crate::editor::{Editor, LECTURE, REQUEST_FAILED, URI, assert_says, list, strings};
use crate::text::{ENCODINGS, position, range};

const BRANCHES: &str =
    "in a;\nout x;\nx := 0;\nif a > 0 then {\n  x := a\n} else {\n  skip\n};\nprint x + 1\n";
const WIDE: &str = "print a_rather_long_name + another_rather_long_name";

fn lines(items: Value) -> Vec<i64> {
    list(items).iter().map(|item| item["range"]["start"]["line"].as_i64().unwrap()).collect()
}

/// Each token's text, type and modifiers.
fn decode(editor: &Editor, tokens: &Value) -> Vec<String> {
    let legend = &editor.client.server["capabilities"]["semanticTokensProvider"]["legend"];
    let data: Vec<i64> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let (mut line, mut column) = (0, 0);
    let tokens = data.chunks(5).map(|token| {
        (line, column) =
            (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
        let text = editor.text.slice(&range((line, column), (line, column + token[2])));
        let name = legend["tokenTypes"][token[3] as usize].as_str().unwrap();
        format!("{text} {name}{}", if token[4] == 1 { "!" } else { "" })
    });
    tokens.collect()
}

#[test]
fn hover_shows_the_label_and_the_sets() {
    let hover = Editor::new(LECTURE).hover(":= a + 1");
    assert!(hover.contains("| Block 4 "), "{hover}");
    let available = hover.lines().find(|line| line.to_lowercase().contains("| available")).unwrap();
    let cells: Vec<&str> = available.split('|').map(str::trim).collect();
    assert_eq!(cells[2..4], ["`{a + b}`", "`∅`"]);
}

#[test]
fn a_hover_too_wide_for_a_table_is_a_list() {
    let hover = Editor::new(WIDE).hover("print");
    assert!(
        hover.contains(" on entry: `{a_rather_long_name, another_rather_long_name}`"),
        "{hover}"
    );
    assert!(!hover.contains('|'), "{hover}");
}

#[test]
fn hover_keeps_the_users_text_inside_code() {
    let hover = Editor::new(&format!("print \"`` [a](b) <img> | *c*\"; {WIDE}")).hover("print");
    assert!(hover.contains("``` print \"`` [a](b) <img> | *c*\" ```"), "{hover}");
}

#[test]
fn a_plain_client_gets_plain_hover() {
    let hover = Editor::plain(LECTURE).ask_at("textDocument/hover", ":= a + 1");
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert_says(&hover["contents"]["value"], "Block 4: a := a + 1");
    assert_says(&hover["contents"]["value"], "vailable on entry: {a + b}");
}

#[test]
fn definitions_are_the_reaching_assignments() {
    let found = Editor::new(BRANCHES).ask_at("textDocument/definition", "x + 1");
    assert_eq!(found[0]["uri"], URI);
    assert_eq!(lines(found), [2, 4]);
}

#[test]
fn references_include_declarations_on_request() {
    let mut editor = Editor::new(BRANCHES);
    for (include, expected) in [(true, &[1, 2, 4, 8][..]), (false, &[2, 4, 8])] {
        let params =
            json!({ "position": position(8, 6), "context": { "includeDeclaration": include } });
        assert_eq!(lines(editor.ask("textDocument/references", params)), expected);
    }
}

#[test]
fn highlights_tell_reads_from_writes() {
    let highlights = Editor::new("x := x + 1").ask_at("textDocument/documentHighlight", "x");
    let write = json!({ "range": range((0, 0), (0, 1)), "kind": 3 });
    assert_eq!(highlights, json!([write, { "range": range((0, 5), (0, 6)), "kind": 2 }]));
}

#[test]
fn rename_changes_every_appearance_and_refuses_keywords_and_clashes() {
    let mut editor = Editor::new(BRANCHES);
    assert_eq!(editor.ask_at("textDocument/prepareRename", "x + 1"), range((8, 6), (8, 7)));
    assert_eq!(editor.ask_at("textDocument/prepareRename", "then"), Value::Null);
    let to = |name: &str| json!({ "position": position(8, 6), "newName": name });
    let edit = editor.ask("textDocument/rename", to("größe"));
    assert_eq!(editor.after(&edit), BRANCHES.replace('x', "größe"));
    for name in ["while", "a"] {
        let error = editor.refusal("textDocument/rename", to(name));
        assert_eq!(error["code"], REQUEST_FAILED);
        assert_says(&error["message"], &format!("`{name}`"));
    }
}

#[test]
fn symbols_are_the_variables_nested_or_flat() {
    let nested = list(Editor::new(BRANCHES).ask("textDocument/documentSymbol", json!({})));
    assert_eq!(strings(&nested, "name"), ["a", "x"]);
    assert_eq!(strings(&nested, "detail"), ["input", "output"]);
    let flat = Editor::plain(BRANCHES).ask("textDocument/documentSymbol", json!({}));
    let location = json!({ "uri": URI, "range": range((0, 3), (0, 4)) });
    assert_eq!(flat[0], json!({ "name": "a", "kind": 13, "location": location }));
}

#[test]
fn completion_has_snippets_only_for_a_client_that_expands_them() {
    let text = "count := 1;\n";
    for (mut editor, has_snippets) in [(Editor::new(text), true), (Editor::plain(text), false)] {
        let items =
            list(editor.ask("textDocument/completion", json!({ "position": position(1, 0) })));
        assert!(items.contains(&json!({ "label": "count", "kind": 6 })), "{items:?}");
        assert!(strings(&items, "label").iter().any(|label| label == "while"), "{items:?}");
        assert_eq!(items.iter().any(|item| item["insertTextFormat"] == 2), has_snippets);
        assert_eq!(json!(items).to_string().contains('$'), has_snippets);
    }
}

#[test]
fn the_sound_parts_of_a_broken_file_are_served() {
    let mut editor = Editor::new("x := 1;\ny := * ;\nprint x\n");
    assert_eq!(editor.codes(), ["syntax-error"]);
    assert_eq!(lines(editor.ask_at("textDocument/definition", "x\n")), [0]);
    assert!(editor.hover("x := 1").contains("Block 1"));
    assert_eq!(editor.format(), Value::Null);
}

#[test]
fn semantic_tokens_are_cut_at_line_ends() {
    for encoding in ENCODINGS {
        let mut editor = Editor::counting_in(encoding, "in é;\r\n/* 😀\r\n\r\nb */ x := é + 1");
        let full = editor.ask("textDocument/semanticTokens/full", json!({}));
        let tokens = decode(&editor, &full);
        let last = ["é parameter", "+ operator", "1 number"];
        assert_eq!(tokens[0], "in keyword");
        assert_eq!(tokens[2..5], ["/* 😀 comment", "b */ comment", "x variable!"]);
        assert_eq!(tokens[tokens.len() - 3..], last);
        let range = editor.text.find("é + 1");
        let part = editor.ask("textDocument/semanticTokens/range", json!({ "range": range }));
        assert_eq!(decode(&editor, &part), last);
    }
}

#[test]
fn inlay_hints_label_the_blocks_in_the_range() {
    let mut editor = Editor::new(LECTURE);
    assert_eq!(editor.hints().len(), 5);
    let hints = editor.ask("textDocument/inlayHint", json!({ "range": range((1, 0), (1, 11)) }));
    let [hint] = list(hints).try_into().unwrap();
    assert_eq!(hint["position"], position(1, 10));
}

#[test]
fn folds_keep_to_the_clients_limit() {
    let text = format!("// a\n// b\n{LECTURE}");
    let folds = list(Editor::new(&text).ask("textDocument/foldingRange", json!({})));
    assert_eq!(folds[0], json!({ "startLine": 0, "endLine": 1, "kind": "comment" }));
    assert_eq!(folds[1]["startLine"], 4);
    let limit = json!({ "textDocument": { "foldingRange": { "rangeLimit": 1 } } });
    assert_eq!(
        list(Editor::with(limit, &text).ask("textDocument/foldingRange", json!({}))),
        folds[..1]
    );
}

#[test]
fn selections_grow_from_each_position() {
    let mut editor = Editor::new("x := a * b + c;\nskip");
    let positions = json!({ "positions": [position(0, 5), position(1, 1)] });
    let selections = editor.ask("textDocument/selectionRange", positions);
    let chain = std::iter::successors(Some(&selections[0]), |inner| inner.get("parent"));
    let texts: Vec<&str> = chain.map(|selection| editor.text.slice(&selection["range"])).collect();
    assert_eq!(texts[..4], ["a", "a * b", "a * b + c", "x := a * b + c"]);
    assert_eq!(editor.text.slice(&selections[1]["range"]), "skip");
}

#[test]
fn formatting_touches_only_what_changes() {
    let mut editor = Editor::new("x := 1;\ny :=é;\nz := 3\n");
    assert_eq!(editor.format(), json!([{ "range": range((1, 4), (1, 4)), "newText": " " }]));
    editor.edit(range((1, 4), (1, 4)), " ");
    assert_eq!(editor.format(), json!([]));
}

#[test]
fn a_selection_holds_its_position_and_lies_in_its_parent() {
    let mut editor = Editor::new(&format!("  // a\n\n{LECTURE}  "));
    for (_, line, column) in editor.text.places() {
        let at = position(line, column);
        let result = editor.ask("textDocument/selectionRange", json!({ "positions": [at] }));
        let mut inner = [(line, column); 2];
        for selection in std::iter::successors(Some(&result[0]), |it| it.get("parent")) {
            let outer = ["start", "end"].map(|side| {
                let at = &selection["range"][side];
                (at["line"].as_i64().unwrap(), at["character"].as_i64().unwrap())
            });
            assert!(outer[0] <= inner[0] && inner[1] <= outer[1], "at {at}: {result}");
            inner = outer;
        }
    }
}

#[test]
fn snippets_ask_to_be_indented() {
    let item = json!({ "insertTextModeSupport": { "valueSet": [1, 2] } });
    let mut editor =
        Editor::with(json!({ "textDocument": { "completion": { "completionItem": item } } }), "");
    let items = list(editor.ask("textDocument/completion", json!({ "position": position(0, 0) })));
    assert_eq!(items.iter().find(|it| it["insertTextFormat"] == 2).unwrap()["insertTextMode"], 2);
}
