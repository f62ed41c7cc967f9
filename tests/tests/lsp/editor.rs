//! A client with one document, whose text it tracks.

use serde_json::{Value, json};
use while_ls_tests::client::{self, Client};

use crate::text::{Text, range};

pub(crate) const URI: &str = "file:///programs/p.while";
pub(crate) const DEAD: &str = "x := 1;\nx := y\n";
pub(crate) const ENDLESS: &str = "while true do skip";
/// The lecture's example of available expressions.
pub(crate) const LECTURE: &str =
    "x := a + b;\ny := a * b;\nwhile y > a + b do {\n  a := a + 1;\n  x := a + b\n}\n";

pub(crate) const CONTENT_MODIFIED: i64 = -32801;
pub(crate) const REQUEST_FAILED: i64 = -32803;

pub(crate) struct Editor {
    pub(crate) client: Client,
    pub(crate) text: Text,
    pub(crate) version: i64,
}

impl Editor {
    pub(crate) fn new(text: &str) -> Self {
        Self::with(json!({}), text)
    }

    /// With capabilities beyond the usual ones.
    pub(crate) fn with(more: Value, text: &str) -> Self {
        Self::open(Client::start(merged(client::capabilities(), more)), text)
    }

    /// With no optional capability.
    pub(crate) fn plain(text: &str) -> Self {
        Self::open(Client::start(json!({})), text)
    }

    pub(crate) fn lazy(text: &str) -> Self {
        let action = json!({ "dataSupport": true, "resolveSupport": { "properties": ["edit"] } });
        Self::with(json!({ "textDocument": { "codeAction": action } }), text)
    }

    pub(crate) fn pulling(text: &str) -> Self {
        let workspace = json!({ "diagnostics": { "refreshSupport": true } });
        Self::with(json!({ "textDocument": { "diagnostic": {} }, "workspace": workspace }), text)
    }

    pub(crate) fn counting_in(encoding: &str, text: &str) -> Self {
        Self::with(json!({ "general": { "positionEncodings": [encoding] } }), text)
    }

    pub(crate) fn open(mut client: Client, text: &str) -> Self {
        client.open(URI, text);
        let encoding = client.server["capabilities"]["positionEncoding"].as_str().unwrap().into();
        Self { client, text: Text { content: text.to_owned(), encoding }, version: 1 }
    }

    pub(crate) fn edit(&mut self, range: Value, text: &str) {
        self.text.replace(&range, text);
        self.send_changes(json!([{ "range": range, "text": text }]));
    }

    pub(crate) fn set_text(&mut self, text: &str) {
        self.text.content = text.to_owned();
        self.send_changes(json!([{ "text": text }]));
    }

    pub(crate) fn send_changes(&mut self, changes: Value) {
        self.version += 1;
        self.client.change(URI, self.version, changes);
    }

    pub(crate) fn configure(&mut self, settings: Value) {
        self.client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    }

    pub(crate) fn diagnostics(&mut self) -> Vec<Value> {
        self.client.diagnostics(URI, self.version)
    }

    pub(crate) fn codes(&mut self) -> Vec<String> {
        strings(&self.diagnostics(), "code")
    }

    #[track_caller]
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Value {
        self.client.request(method, about_document(params))
    }

    #[track_caller]
    pub(crate) fn refusal(&mut self, method: &str, params: Value) -> Value {
        self.client.refusal(method, about_document(params))
    }

    /// Asks at the start of the first appearance of a piece.
    #[track_caller]
    pub(crate) fn ask_at(&mut self, method: &str, piece: &str) -> Value {
        self.ask(method, json!({ "position": self.text.find(piece)["start"] }))
    }

    pub(crate) fn hover(&mut self, piece: &str) -> String {
        self.ask_at("textDocument/hover", piece)["contents"]["value"].as_str().unwrap().to_owned()
    }

    /// The first block, as the server has it.
    pub(crate) fn first_block(&mut self) -> Value {
        self.ask("while-ls/analyze", json!({}))["content"]["blocks"][0]["text"].take()
    }

    pub(crate) fn hints(&mut self) -> Vec<Value> {
        list(self.ask("textDocument/inlayHint", json!({ "range": everything() })))
    }

    pub(crate) fn format(&mut self) -> Value {
        let options = json!({ "tabSize": 2, "insertSpaces": true });
        self.ask("textDocument/formatting", json!({ "options": options }))
    }

    pub(crate) fn actions(&mut self, range: Value, only: Option<&str>) -> Vec<Value> {
        let context = json!({ "diagnostics": [], "only": only.map(|kind| [kind]) });
        list(self.ask("textDocument/codeAction", json!({ "range": range, "context": context })))
    }

    /// The text after the first action of a kind on a piece.
    pub(crate) fn after_action(&mut self, kind: &str, piece: &str) -> String {
        let actions = self.actions(self.text.find(piece), Some(kind));
        self.after(&actions.first().unwrap_or_else(|| panic!("no {kind} on `{piece}`"))["edit"])
    }

    /// The text after a workspace edit, which must name the current version.
    pub(crate) fn after(&self, edit: &Value) -> String {
        let change = &edit["documentChanges"][0];
        assert_eq!(change["textDocument"], json!({ "uri": URI, "version": self.version }));
        self.text.edited(&change["edits"])
    }

    /// The server still follows edits and analyses them.
    pub(crate) fn assert_works(&mut self) {
        self.set_text(DEAD);
        assert_eq!(self.codes(), ["dead-assignment"]);
    }
}

pub(crate) fn about_document(params: Value) -> Value {
    merged(json!({ "textDocument": { "uri": URI } }), params)
}

pub(crate) fn everything() -> Value {
    range((0, 0), (1 << 30, 0))
}

pub(crate) fn list(array: Value) -> Vec<Value> {
    serde_json::from_value(array).expect("a list")
}

/// One field of each object.
pub(crate) fn strings(objects: &[Value], field: &str) -> Vec<String> {
    let text = |it: &Value| it[field].as_str().unwrap_or_else(|| panic!("no {field}: {it}")).into();
    objects.iter().map(text).collect()
}

#[track_caller]
pub(crate) fn assert_says(text: &Value, words: &str) {
    assert!(text.as_str().is_some_and(|text| text.contains(words)), "no `{words}` in {text}");
}

fn merged(mut base: Value, more: Value) -> Value {
    let Value::Object(fields) = more else { return more };
    for (name, value) in fields {
        base[&name] = merged(base[&name].take(), value);
    }
    if base.is_null() { json!({}) } else { base }
}
