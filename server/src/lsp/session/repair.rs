//! Makes parameters fit lsp-types, where that is stricter than clients are.

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
};
use serde::Deserialize as _;
use serde_json::{Value, json};

/// Fails on a broken change to a document, which tower-lsp would drop without a word.
pub(super) fn params(method: &str, params: Option<Value>) -> serde_json::Result<Option<Value>> {
    let mut params = params.unwrap_or_default();
    if method.starts_with("textDocument/") || method == "codeAction/resolve" {
        clamp_positions(&mut params);
    }
    match method {
        "shutdown" => return Ok(None),
        "initialize" if params.is_object() => params = initialize(params),
        "initialized" => params = json!({}),
        "workspace/didChangeConfiguration" => params = json!({ "settings": params["settings"] }),
        "textDocument/didOpen" => drop(DidOpenTextDocumentParams::deserialize(&params)?),
        "textDocument/didChange" => drop(DidChangeTextDocumentParams::deserialize(&params)?),
        "textDocument/didClose" => drop(DidCloseTextDocumentParams::deserialize(&params)?),
        _ => {}
    }
    Ok(Some(params).filter(|params| !params.is_null()))
}

/// The protocol says to ignore unknown values in capabilities, and lsp-types rejects them. So they
/// travel in the one field that it leaves alone, and fields that we never read are left behind.
fn initialize(mut params: Value) -> Value {
    json!({
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "initializationOptions": params["initializationOptions"].take(),
        "capabilities": { "experimental": params["capabilities"].take() },
    })
}

/// Clients write "the end of the line" as any huge number, and now and then send -1.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field.as_f64()) {
                    // The cast saturates.
                    ("line" | "character", Some(number)) => *field = Value::from(number as u32),
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}
