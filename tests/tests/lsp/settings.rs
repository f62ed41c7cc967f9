//! Settings, from each place that they can come from.

use serde_json::{Value, json};
use while_ls_tests::client::Client;

use crate::editor::{Editor, assert_says, list};

const LAST_WRITE: &str = "x := y\n";
const PULL: &str = "workspace/configuration";

fn editor_with_options(options: Value, text: &str) -> Editor {
    let params = json!({ "capabilities": {}, "initializationOptions": options });
    Editor::open(Client::initialize(params), text)
}

fn asking_editor() -> Editor {
    let mut editor = Editor::with(json!({ "workspace": { "configuration": true } }), LAST_WRITE);
    assert!(editor.codes().is_empty());
    editor
}

#[test]
fn initialization_options_come_with_or_without_the_wrapper() {
    for options in [
        json!({ "liveAtExit": "none", "inlayHints": { "labels": false } }),
        json!({ "while-ls": { "liveAtExit": "none", "inlayHints.labels": false } }),
        json!({ "while-ls.liveAtExit": "none", "while-ls.inlayHints.labels": false }),
    ] {
        let mut editor = editor_with_options(options, LAST_WRITE);
        assert_eq!(editor.codes(), ["dead-assignment"]);
        assert!(editor.hints().is_empty());
    }
}

#[test]
fn the_bound_of_a_counted_loop_is_open_until_it_is_set() {
    let mut editor = editor_with_options(json!({ "forBound": null }), "for i := 1 to 2 do print i");
    assert_eq!(editor.codes(), ["ambiguous-bound"]);
    for (bound, printed) in [("inclusive", json!(["1", "2"])), ("exclusive", json!(["1"]))] {
        editor.configure(json!({ "forBound": bound }));
        assert!(!editor.codes().contains(&"ambiguous-bound".to_owned()));
        assert_eq!(editor.ask("while-ls/run", json!({}))["printed"], printed);
    }
}

#[test]
fn a_change_applies_at_once_and_what_it_omits_falls_back() {
    let mut editor = editor_with_options(json!({ "interpretation": "free" }), "x := 1 + 2");
    assert!(editor.codes().is_empty());
    editor.configure(json!({ "while-ls": { "interpretation": "integer" } }));
    assert_eq!(editor.codes(), ["constant-expression"]);
    editor.configure(json!({ "liveAtExit": "none" }));
    assert_eq!(editor.codes(), ["dead-assignment"]);
    editor.configure(json!({ "while-ls": {} }));
    assert!(editor.codes().is_empty());
}

#[test]
fn each_kind_of_hint_has_its_switch() {
    let mut editor = Editor::new("x := 1;\ny := a + b\n");
    for (kind, words) in [("live", "a, b"), ("available", "a + b"), ("constants", "x = 1")] {
        editor.configure(json!({ "inlayHints": { "labels": false, kind: true } }));
        assert_says(&editor.hints().pop().unwrap()["label"], words);
    }
}

#[test]
fn the_server_asks_at_the_start_and_when_told_that_something_changed() {
    let mut editor = asking_editor();
    let request = editor.client.expect(PULL);
    assert_eq!(request["params"]["items"], json!([{ "section": "while-ls" }]));
    editor.client.reply(&request, json!([{ "liveAtExit": "none" }]));
    assert_eq!(editor.codes(), ["dead-assignment"]);
    editor.configure(Value::Null);
    let request = editor.client.expect(PULL);
    editor.client.reply(&request, json!([null]));
    assert!(editor.codes().is_empty());
}

#[test]
fn a_late_reply_does_not_undo_newer_settings() {
    let mut editor = asking_editor();
    let late = editor.client.expect(PULL);
    editor.configure(json!({ "while-ls": { "liveAtExit": "none" } }));
    editor.client.reply(&late, json!([{ "liveAtExit": "all" }]));
    // The reply has been handled by the time that a later request has made its round trip.
    editor.hints();
    editor.set_text(LAST_WRITE);
    assert_eq!(editor.codes(), ["dead-assignment"]);
}

#[test]
fn a_bad_value_is_named_once_and_the_rest_applies() {
    let mut editor = editor_with_options(json!({ "interpretation": "real" }), "x := 1; y := x");
    let warning = |editor: &mut Editor| editor.client.expect("window/showMessage")["params"].take();
    let expected = "The setting `while-ls.interpretation` has \"real\", but expected one of \
                    integer, boolean, free.";
    assert_eq!(warning(&mut editor), json!({ "type": 2, "message": expected }));
    editor.diagnostics();
    editor.configure(json!({ "liveAtExit": "none" }));
    assert_eq!(editor.codes(), ["faint-assignment", "dead-assignment"]);

    let bad =
        json!({ "liveAtExit": 3, "diagnostics": { "disabled": ["daed", "faint-assignment"] } });
    editor.configure(bad.clone());
    editor.configure(bad);
    assert_eq!(editor.codes(), ["dead-assignment"]);
    assert_says(&warning(&mut editor)["message"], "liveAtExit");
    assert_says(&warning(&mut editor)["message"], "\"daed\"");
    editor.configure(json!({ "inlayHints": true }));
    assert_says(&warning(&mut editor)["message"], "`while-ls.inlayHints` has true");
}

#[test]
fn a_change_refreshes_hints_and_pulled_diagnostics() {
    let capabilities = json!({
        "textDocument": { "diagnostic": {} },
        "workspace": {
            "didChangeConfiguration": { "dynamicRegistration": true },
            "inlayHint": { "refreshSupport": true },
            "diagnostics": { "refreshSupport": true },
        },
    });
    let mut editor = Editor::with(capabilities, LAST_WRITE);
    let registration = editor.client.expect("client/registerCapability");
    let method = &registration["params"]["registrations"][0]["method"];
    assert_eq!(method, "workspace/didChangeConfiguration");
    editor.configure(json!({ "liveAtExit": "none" }));
    for method in ["workspace/inlayHint/refresh", "workspace/diagnostic/refresh"] {
        assert_eq!(editor.client.expect(method).get("params"), None);
    }
    assert_eq!(list(editor.ask("textDocument/diagnostic", json!({}))["items"].take()).len(), 1);
}

#[test]
fn a_client_that_pulls_is_told_of_a_change_or_else_gets_pushes() {
    let pulling = |workspace: Value| {
        let capabilities = json!({ "textDocument": { "diagnostic": {} }, "workspace": workspace });
        let mut editor = Editor::with(capabilities, LAST_WRITE);
        editor.configure(json!({ "liveAtExit": "none" }));
        editor
    };
    for spelling in ["diagnostics", "diagnostic"] {
        let mut editor = pulling(json!({ spelling: { "refreshSupport": true } }));
        editor.client.expect("workspace/diagnostic/refresh");
    }
    let mut editor = pulling(json!({}));
    assert_eq!(editor.client.server["capabilities"].get("diagnosticProvider"), None);
    while editor.codes() != ["dead-assignment"] {}
}

#[test]
fn each_folder_has_its_own_settings() {
    let folders = ["a", "b"].map(|name| json!({ "uri": format!("file:///{name}"), "name": name }));
    let capabilities = json!({ "workspace": { "configuration": true } });
    // The general settings are then no change, whether they arrive before the first open or after.
    let mut client = Client::initialize(json!({
        "capabilities": capabilities,
        "workspaceFolders": folders,
        "initializationOptions": { "liveAtExit": "all" },
    }));
    let [first, second] = ["file:///a/p.while", "file:///b/p.while"];
    let answer = |client: &mut Client, strict: &str| {
        let request = client.expect(PULL);
        let items = list(request["params"]["items"].clone()).into_iter();
        let settings = items.map(
            |item| json!({ "liveAtExit": if item["scopeUri"] == strict { "none" } else { "all" } }),
        );
        client.reply(&request, settings.collect());
    };
    answer(&mut client, first);
    for uri in [first, second] {
        client.open(uri, LAST_WRITE);
        assert!(client.diagnostics(uri, 1).is_empty());
        answer(&mut client, first);
    }
    assert_eq!(client.diagnostics(first, 1).len(), 1);

    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    answer(&mut client, second);
    assert_eq!([first, second].map(|uri| client.diagnostics(uri, 1).len()), [0, 1]);
}
