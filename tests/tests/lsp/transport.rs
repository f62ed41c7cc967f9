//! A bad message or a panic costs one request.

use serde_json::{Value, json};
use while_ls_tests::client::{Client, frame};

use crate::editor::{DEAD, Editor, URI, about_document, assert_says};
use crate::text::range;

const INPUTS: &str = r#"{"jsonrpc":"2.0","id":"in","method":"while-ls/inputs","params":{"textDocument":{"uri":"file:///programs/p.while"}}}"#;

#[test]
fn a_bad_message_gets_one_error_and_the_server_goes_on() {
    let cases: [(Vec<u8>, Value, i64); 13] = [
        (frame(b"{\"jsonrpc\": "), Value::Null, -32700),
        (frame(b"{\"jsonrpc\":\"2.0\",\"method\":\"\xff\"}"), Value::Null, -32700),
        (frame(b""), Value::Null, -32700),
        (frame(&[b'['; 100_000]), Value::Null, -32700),
        (frame(b"[]"), Value::Null, -32600),
        (frame(br#"{"jsonrpc":"2.0","id":[],"method":"shutdown"}"#), Value::Null, -32600),
        (frame(br#"{"jsonrpc":"2.0","id":"a"}"#), json!("a"), -32600),
        (frame(br#"{"jsonrpc":"1.0","id":"b","method":"shutdown"}"#), json!("b"), -32600),
        (b"garbage".to_vec(), Value::Null, -32700),
        (b"\xff\xfe garbage\r\n\r\n".to_vec(), Value::Null, -32700),
        (b"Content-Type: text/plain\r\n\r\n".to_vec(), Value::Null, -32700),
        (b"Content-Length: -2\r\n\r\n".to_vec(), Value::Null, -32700),
        (
            [b"Content-Type: a/b; charset=latin1\r\n", &*frame(INPUTS.as_bytes())].concat(),
            json!("in"),
            -32600,
        ),
    ];
    let mut editor = Editor::new(DEAD);
    editor.diagnostics();
    for (bytes, id, code) in cases {
        editor.client.send_bytes(&bytes);
        editor.assert_works();
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(editor.client.finish(id).unwrap_err()["code"], code, "{shown}");
        assert!(editor.client.backlog.is_empty(), "{shown}: {:?}", editor.client.backlog);
    }
}

#[test]
fn headers_may_have_any_case_and_order() {
    let mut client = Editor::new(DEAD).client;
    let content_type = "Content-Type: application/vscode-jsonrpc; charset=utf8";
    let length = INPUTS.len();
    for header in [
        format!("content-length: {length}\r\n\r\n"),
        format!("{content_type}\r\nCONTENT-LENGTH:{length}\r\n\r\n"),
        format!("\r\nContent-Length: {length}\n{content_type}\n\n"),
    ] {
        (header + INPUTS).bytes().for_each(|byte| client.send_bytes(&[byte]));
        assert_eq!(client.finish("in").unwrap()["version"], 1);
    }
    assert!(client.backlog.iter().all(|message| message.get("error").is_none()));
}

#[test]
fn a_length_that_is_too_short_loses_only_its_message() {
    let mut editor = Editor::new(DEAD);
    editor.client.send_bytes(format!("Content-Length: 9\r\n\r\n{INPUTS}").as_bytes());
    assert_eq!(editor.client.finish(Value::Null).unwrap_err()["code"], -32700);
    editor.assert_works();
}

#[test]
fn a_huge_length_ends_the_server() {
    for length in ["99999999999", "999999999999999999999999999999"] {
        let mut client = Client::start(json!({}));
        client.send_bytes(format!("Content-Length: {length}\r\n\r\n").as_bytes());
        assert_eq!(client.exit_status(), Some(1));
    }
}

#[test]
fn half_an_emoji_keeps_the_document_in_step() {
    let mut editor = Editor::new("");
    let text = r#"print \"\ud83d|\ude00|\ud83d\ude00|\\ud83d\"; x := 1; x := y"#;
    let change = format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/didChange","params":{{"textDocument":{{"uri":"{URI}","version":2}},"contentChanges":[{{"text":"{text}"}}]}}}}"#
    );
    editor.client.send_bytes(&frame(change.as_bytes()));
    editor.text.content = "print \"\u{fffd}|\u{fffd}|😀|\\ud83d\"; x := 1; x := y".to_owned();
    editor.version = 2;
    assert_eq!(editor.diagnostics()[0]["range"], editor.text.find("x := 1"));
    assert_says(&editor.first_block(), "\u{fffd}|\u{fffd}|😀|\\ud83d");
}

#[test]
fn unknown_requests_are_refused_and_unknown_notifications_ignored() {
    let mut editor = Editor::new(DEAD);
    editor.diagnostics();
    for method in ["unknown", "$/unknown", "textDocument/moniker"] {
        let params = about_document(json!({ "position": { "line": 0, "character": 0 } }));
        editor.client.notify(method, params.clone());
        assert_eq!(editor.client.refusal(method, params)["code"], -32601);
    }
    editor.client.send(json!({ "id": 99, "result": "a reply to nothing" }));
    editor.assert_works();
    assert!(editor.client.backlog.is_empty(), "{:?}", editor.client.backlog);
}

#[test]
fn bad_parameters_are_named() {
    let mut editor = Editor::new(DEAD);
    let error = editor.refusal("textDocument/hover", json!({}));
    assert_eq!(error["code"], -32602);
    assert_says(&error["message"], "position");
    editor.client.notify("textDocument/didChange", about_document(json!({ "contentChanges": [] })));
    assert_says(&editor.client.expect("window/logMessage")["params"]["message"], "version");
    editor.assert_works();
}

/// A release build has no request that panics.
#[cfg(debug_assertions)]
#[test]
fn a_panic_costs_one_request() {
    let mut editor = Editor::new(DEAD);
    for place in [json!({ "uri": URI }), json!({})] {
        let error = editor.client.refusal("$/while-ls/panic", place);
        assert_eq!(error["code"], -32603);
        assert_says(&error["message"], "asked to panic");
        editor.assert_works();
    }
}

#[test]
fn a_client_that_writes_all_before_it_reads_is_not_blocked() {
    let mut client = Client::spawn();
    client.begin("initialize", json!({ "capabilities": {} }));
    client.open(URI, &"x := 1;\n".repeat(1_000));
    for version in 2..=2_000 {
        client.change(URI, version, json!([{ "range": range((0, 0), (0, 0)), "text": " " }]));
        client.begin("unknown", Value::Null);
    }
    assert_eq!(client.diagnostics(URI, 2_000).len(), 999);
}
