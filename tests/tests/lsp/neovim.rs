//! Where Neovim departs from the protocol.

use serde_json::json;
use while_ls_tests::client::Client;

use crate::editor::Editor;
use crate::text::range;

fn neovim(text: &str) -> Editor {
    let params = json!({ "capabilities": {}, "clientInfo": { "name": "Neovim" } });
    Editor::open(Client::initialize(params), text)
}

#[test]
fn formatting_adds_no_last_line_end() {
    let space = json!([{ "range": range((0, 4), (0, 4)), "newText": " " }]);
    assert_eq!(neovim("x :=y").format(), space);
    let options =
        json!({ "tabSize": 2, "insertSpaces": true, "insertFinalNewline": false, "more": null });
    assert_eq!(
        Editor::new("x :=y").ask("textDocument/formatting", json!({ "options": options })),
        space
    );
}

#[test]
fn a_lone_cr_ends_no_line() {
    let mut editor = neovim("skip;\n/* a\rb */\nx :=1;\nx := y\n");
    assert_eq!(editor.diagnostics()[0]["range"], range((2, 0), (2, 5)));
    assert_eq!(editor.format(), json!([{ "range": range((2, 4), (2, 4)), "newText": " " }]));

    let mut editor = neovim("/* */\nx := 1\n");
    editor.send_changes(json!([
        { "range": range((0, 2), (0, 2)), "text": "\r" },
        { "range": range((1, 5), (1, 6)), "text": "2" },
    ]));
    assert_eq!(editor.first_block(), "x := 2");
}

#[test]
fn the_mac_format_keeps_its_lines() {
    let mut editor = neovim("skip;\rx := 1;\rx := y\r");
    assert_eq!(editor.diagnostics()[0]["range"], range((1, 0), (1, 6)));
}
