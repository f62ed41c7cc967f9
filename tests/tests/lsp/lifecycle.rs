//! From `initialize` to the exit status.

use serde_json::{Value, json};
use while_ls_tests::client::Client;

use crate::editor::{DEAD, ENDLESS, Editor, URI, about_document};

#[test]
fn exit_after_shutdown_ends_with_0_while_the_input_is_open() {
    let params = [json!({}), json!({ "params": null }), json!({ "params": {} })];
    for mut shutdown in params {
        let mut client = Client::start(json!({}));
        (shutdown["id"], shutdown["method"]) = (json!("last"), json!("shutdown"));
        client.send(shutdown);
        assert_eq!(client.finish("last"), Ok(Value::Null));
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_ends_with_1() {
    for mut client in [Client::spawn(), Client::start(json!({}))] {
        client.send(json!({ "method": "exit" }));
        assert_eq!(client.exit_status(), Some(1));
    }
}

#[test]
fn the_end_of_the_input_ends_the_server_even_in_an_endless_run() {
    let mut client = Editor::new(ENDLESS).client;
    client.begin("while-ls/run", about_document(json!({ "maxSteps": u64::MAX })));
    client.send_bytes(b"Content-Length: 100\r\n\r\n{");
    client.close_input();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn the_end_of_the_input_after_shutdown_is_a_clean_end() {
    let mut client = Client::start(json!({}));
    client.request("shutdown", Value::Null);
    client.close_input();
    assert_eq!(client.exit_status(), Some(0));
}

#[test]
fn a_closed_output_ends_the_server_without_a_panic() {
    let mut client = Client::spawn();
    client.close_output();
    client.begin("initialize", json!({ "capabilities": {} }));
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn the_server_ends_with_its_parent() {
    let parent = Client::spawn();
    let client =
        Client::initialize(json!({ "processId": parent.process_id(), "capabilities": {} }));
    let mut editor = Editor::open(client, "");
    editor.assert_works();
    drop(parent);
    assert_eq!(editor.client.exit_status(), Some(1));
}

#[test]
fn a_session_sent_without_waiting_is_answered_in_full() {
    let mut client = Client::spawn();
    let first = client.begin("initialize", json!({ "capabilities": {} }));
    client.notify("initialized", json!({}));
    client.open(URI, DEAD);
    let inputs = client.begin("while-ls/inputs", about_document(json!({})));
    let last = client.begin("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));
    assert_eq!(client.finish(first).unwrap()["serverInfo"]["name"], "while-ls");
    assert_eq!(client.finish(inputs).unwrap()["version"], 1);
    assert_eq!(client.diagnostics(URI, 1).len(), 1);
    assert_eq!(client.finish(last), Ok(Value::Null));
}

#[test]
fn requests_outside_the_running_phase_are_refused() {
    let mut client = Client::spawn();
    client.open(URI, DEAD);
    for method in ["shutdown", "while-ls/inputs", "unknown"] {
        assert_eq!(client.refusal(method, json!({}))["code"], -32002);
    }
    assert_eq!(client.refusal("initialize", json!(7))["code"], -32602);
    client.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(client.refusal("initialize", json!({ "capabilities": {} }))["code"], -32600);
    client.request("shutdown", Value::Null);
    client.open(URI, DEAD);
    for method in ["shutdown", "while-ls/inputs", "unknown"] {
        assert_eq!(client.refusal(method, json!({}))["code"], -32600);
    }
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));
    assert!(client.backlog.is_empty(), "a notification was not dropped: {:?}", client.backlog);
}

#[test]
fn values_from_a_later_protocol_are_ignored() {
    let capabilities = json!({
        "general": { "positionEncodings": ["utf-7", "utf-32", "utf-8"] },
        "textDocument": { "hover": { "contentFormat": ["html", "markdown"] } },
        "workspace": { "workspaceEdit": { "resourceOperations": ["copy"] } },
    });
    let params = json!({ "rootUri": "", "trace": "compact", "capabilities": capabilities });
    let mut editor = Editor::open(Client::initialize(params), DEAD);
    assert_eq!(editor.text.encoding, "utf-32");
    assert_eq!(editor.ask_at("textDocument/hover", "y")["contents"]["kind"], "markdown");
}

#[test]
fn a_plain_client_is_offered_plain_options() {
    let offer = Client::start(json!({})).server["capabilities"].take();
    assert_eq!(offer["positionEncoding"], "utf-16");
    assert_eq!(offer["textDocumentSync"], json!({ "openClose": true, "change": 2 }));
    assert_eq!(offer["codeActionProvider"], true);
    assert_eq!(offer["renameProvider"], true);
    assert_eq!(offer.get("diagnosticProvider"), None);
}
