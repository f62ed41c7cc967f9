//! Requests that an edit follows at once.

use serde_json::json;

use crate::editor::{CONTENT_MODIFIED, Editor, about_document, everything};
use crate::text::position;

fn long_program() -> String {
    format!("first:=1;\n{}", "print first;\n".repeat(3_000))
}

#[test]
fn they_are_answered_from_the_text_that_they_were_about() {
    let mut editor = Editor::new("");
    let params = about_document(json!({
        "position": position(1, 8), "positions": [position(1, 8)], "range": everything(),
        "context": { "includeDeclaration": true, "diagnostics": [], "only": ["quickfix"], "triggerKind": 1 },
    }));
    for method in [
        "completion",
        "hover",
        "definition",
        "references",
        "documentHighlight",
        "prepareRename",
        "documentSymbol",
        "selectionRange",
        "foldingRange",
        "inlayHint",
        "semanticTokens/full",
    ] {
        let method = format!("textDocument/{method}");
        editor.set_text(&long_program());
        let id = editor.client.begin(&method, params.clone());
        editor.set_text("skip");
        let overtaken = editor.client.finish(id);
        editor.set_text(&long_program());
        assert!(overtaken == Ok(editor.client.request(&method, params.clone())), "{method}");
    }
}

#[test]
fn edits_for_an_old_text_name_its_version_or_are_withheld() {
    let params = about_document(json!({ "position": position(0, 0), "newName": "z" }));
    let mut editor = Editor::new(&long_program());
    let id = editor.client.begin("textDocument/rename", params.clone());
    editor.set_text("skip");
    assert_eq!(
        editor.client.finish(id).unwrap()["documentChanges"][0]["textDocument"]["version"],
        1
    );

    let mut editor = Editor::plain(&long_program());
    let id = editor.client.begin("textDocument/rename", params);
    editor.set_text("skip");
    match editor.client.finish(id) {
        Ok(in_time) => assert!(in_time["changes"].is_object()),
        Err(error) => assert_eq!(error["code"], CONTENT_MODIFIED),
    }
}
