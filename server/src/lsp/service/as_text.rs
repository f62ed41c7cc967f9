//! The requests whose results can be many megabytes.
//!
//! tower-lsp turns each result into a tree of JSON values, which takes many times the memory and
//! the time of the JSON itself, and forgets the order of keys. So these handlers return their JSON
//! as one string, which the session splices into the response.

use lsp_types::request::{DocumentDiagnosticRequest, Request as _, SemanticTokensFullRequest};
use lsp_types::{DocumentDiagnosticParams, SemanticTokensParams, TextDocumentIdentifier};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

use super::Server;
use crate::lsp::convert::diagnostics;
use crate::lsp::document::IfEdited;
use crate::lsp::errors;
use crate::lsp::handlers::{custom, semantic_tokens};
use crate::lsp::view::View;

// tower-lsp lets nothing replace its handler of a standard method, so these go by other names.
const DIAGNOSTICS: &str = "$/while-ls/diagnostics";
const TOKENS: &str = "$/while-ls/tokens";

/// The name of a method's handler, if that is one of these.
pub(crate) fn handler_of(method: &str) -> Option<&'static str> {
    match method {
        DocumentDiagnosticRequest::METHOD => Some(DIAGNOSTICS),
        SemanticTokensFullRequest::METHOD => Some(TOKENS),
        _ => custom::METHODS.iter().map(|&(name, _)| name).find(|&name| name == method),
    }
}

pub(super) fn register(mut builder: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    for &(method, read) in custom::METHODS {
        let handler = move |server: &Server, params| answer_custom(server.clone(), read, params);
        builder = builder.custom_method(method, handler);
    }
    builder.custom_method(DIAGNOSTICS, pull_diagnostics).custom_method(TOKENS, all_tokens)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct CustomParams {
    text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    rest: Value,
}

async fn answer_custom(
    server: Server,
    read: custom::Reader,
    params: CustomParams,
) -> Result<String> {
    let request = read(params.rest).map_err(|error| Error::invalid_params(error.to_string()))?;
    server
        .demand(&params.text_document.uri, IfEdited::Abandon, move |view| request.answer(view))
        .await
}

async fn pull_diagnostics(server: &Server, params: DocumentDiagnosticParams) -> Result<String> {
    let report = |view: &View<'_>| Some(diagnostics::report(view));
    match server.ask_with(&params.text_document, IfEdited::Abandon, report).await {
        Ok(report) => Ok(report.unwrap_or_else(|| r#"{"kind":"full","items":[]}"#.to_owned())),
        Err(error) if error.code == ErrorCode::ContentModified => Err(errors::pull_again()),
        Err(error) => Err(error),
    }
}

async fn all_tokens(server: &Server, params: SemanticTokensParams) -> Result<String> {
    let tokens = server.ask(&params.text_document, |view| {
        serde_json::to_string(&semantic_tokens::tokens(view, None)).ok()
    });
    Ok(tokens.await?.unwrap_or_else(|| "null".to_owned()))
}
