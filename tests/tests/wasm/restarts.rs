//! A trap or a long job costs a restart of the worker, and never the user's text.

use std::path::Path;

use serde_json::{Value, json};
use while_ls_tests::client::Client;

use crate::npm_command;

const URI: &str = "untitled:a";
const OTHER: &str = "untitled:b";

fn start(capabilities: Value) -> Client {
    let trap = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/wasm/trap.cjs");
    let mut command = npm_command();
    command.arg("--stdio").env("NODE_OPTIONS", format!("--require {trap:?}"));
    let mut client = Client::spawn_command(&mut command);
    client.request("initialize", json!({ "capabilities": capabilities }));
    client.notify("initialized", json!({}));
    client
}

fn about(uri: &str, mut params: Value) -> Value {
    params["textDocument"] = json!({ "uri": uri });
    params
}

fn insert(client: &mut Client, uri: &str, version: i64, text: &str) {
    let start = json!({ "line": 0, "character": 0 });
    client.change(
        uri,
        version,
        json!([{ "range": { "start": start, "end": start }, "text": text }]),
    );
}

#[test]
#[ignore = "needs the npm package"]
fn a_request_that_traps_costs_only_itself() {
    let mut client = start(json!({}));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "liveAtExit": "none" } }),
    );
    client.open(URI, "print boom");
    insert(&mut client, URI, 2, "x := 1; ");
    let trapping = client.begin("while-ls/analyze", about(URI, json!({})));
    let innocent = client.begin("textDocument/foldingRange", about(URI, json!({})));
    assert_eq!(client.finish(trapping).unwrap_err()["code"], -32603);
    assert_eq!(client.finish(innocent), Ok(json!([])));
    insert(&mut client, URI, 3, "y := 1; ");
    assert_eq!(client.diagnostics(URI, 3).len(), 2, "both edits and the setting hold");
    assert!(
        client.backlog.iter().all(|message| message.get("id").is_none()),
        "{:?}",
        client.backlog
    );
}

#[test]
#[ignore = "needs the npm package"]
fn a_text_that_traps_is_named_and_spares_the_others() {
    let mut client = start(json!({}));
    client.open(URI, "boom := 1; boom := y");
    client.open(OTHER, "x := 1; x := y");
    let failure = client.diagnostics(URI, 1).remove(0);
    assert!(failure["message"].as_str().unwrap().contains("internal error"), "{failure}");
    assert_eq!(client.diagnostics(OTHER, 1)[0]["code"], "dead-assignment");
    insert(&mut client, URI, 2, "x := 1; x := z // ");
    assert_eq!(client.diagnostics(URI, 2)[0]["code"], "dead-assignment");
}

#[test]
#[ignore = "needs the npm package"]
fn an_endless_run_ends_at_a_cancellation_or_an_edit() {
    let mut client = start(json!({ "workspace": { "configuration": true } }));
    let stale = client.expect("workspace/configuration");
    client.open(URI, "while true do skip");
    let endless = about(URI, json!({ "maxSteps": u64::MAX }));
    let begin_run = |client: &mut Client| {
        let id = client.begin("while-ls/run", endless.clone());
        // Were the next message there already, the run would never start.
        std::thread::sleep(std::time::Duration::from_millis(500));
        id
    };
    let id = begin_run(&mut client);
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.finish(id).unwrap_err()["code"], -32800);

    let id = begin_run(&mut client);
    client.change(URI, 2, json!([{ "text": "x := y" }]));
    assert_eq!(client.finish(id).unwrap_err()["code"], -32801);
    assert!(client.diagnostics(URI, 2).is_empty());

    // The newest worker takes the answer to its own question, and no other.
    client.request("while-ls/inputs", about(URI, json!({})));
    let asked = client.backlog.iter().rfind(|it| it["method"] == "workspace/configuration");
    let asked = asked.unwrap_or(&stale).clone();
    if asked != stale {
        client.reply(&stale, json!([{ "liveAtExit": "all" }]));
    }
    client.reply(&asked, json!([{ "liveAtExit": "none" }]));
    assert_eq!(client.diagnostics(URI, 2)[0]["code"], "dead-assignment");
}
