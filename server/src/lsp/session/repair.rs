//! Makes parameters fit lsp-types, where that is stricter than clients are.

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Range,
};
use serde::Deserialize as _;
use serde_json::{Value, json};

use crate::lsp::uris;

/// Fails on a broken change to a document, which tower-lsp would drop without a word.
pub(super) fn params(method: &str, params: Option<Value>) -> serde_json::Result<Option<Value>> {
    let mut params = params.unwrap_or_default();
    if method.starts_with("textDocument/") || method == "codeAction/resolve" {
        clamp_positions(&mut params);
    }
    uris::wrap_all(&mut params);
    match method {
        "shutdown" => return Ok(None),
        "initialize" if params.is_object() => params = initialize(params),
        "initialized" => params = json!({}),
        "workspace/didChangeConfiguration" => params = json!({ "settings": params["settings"] }),
        "textDocument/didOpen" => drop(DidOpenTextDocumentParams::deserialize(&params)?),
        "textDocument/didChange" => drop(DidChangeTextDocumentParams::deserialize(&params)?),
        "textDocument/didClose" => drop(DidCloseTextDocumentParams::deserialize(&params)?),
        "textDocument/codeAction" if params.is_object() => {
            params["context"] = action_context(&params["context"]);
        }
        "textDocument/formatting" if params.is_object() => {
            let wants_line_end = params["options"]["insertFinalNewline"].as_bool();
            params["options"] =
                json!({ "tabSize": 4, "insertSpaces": true, "insertFinalNewline": wants_line_end });
        }
        _ => {}
    }
    Ok(Some(params).filter(|params| !params.is_null()))
}

/// The protocol says to ignore unknown values in capabilities, and lsp-types rejects them. So they
/// travel in the one field that it leaves alone, and fields that we never read are left behind.
fn initialize(mut params: Value) -> Value {
    let has_folders = params["workspaceFolders"].as_array().is_some_and(|it| !it.is_empty());
    let client = json!({
        "name": params["clientInfo"]["name"].take(),
        "hasFolders": has_folders,
        "capabilities": params["capabilities"].take(),
    });
    json!({
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "initializationOptions": params["initializationOptions"].take(),
        "capabilities": { "experimental": client },
    })
}

/// The context holds the diagnostics of every server, in any form. We read only their ranges.
fn action_context(context: &Value) -> Value {
    let diagnostics = context["diagnostics"].as_array().into_iter().flatten();
    let ranges = diagnostics.filter_map(|diagnostic| Range::deserialize(&diagnostic["range"]).ok());
    let diagnostics: Value = ranges.map(|range| json!({ "range": range, "message": "" })).collect();
    json!({ "diagnostics": diagnostics, "only": context["only"], "triggerKind": context["triggerKind"] })
}

/// Clients write "the end of the line" as any huge number, and now and then send -1.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field.as_f64()) {
                    // The cast saturates.
                    ("line" | "character" | "rangeLength", Some(number)) => {
                        *field = Value::from(number as u32)
                    }
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}
