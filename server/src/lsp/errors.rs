//! The errors that requests are answered with.

use std::any::Any;
use std::borrow::Cow;

use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode};

const SERVER_NOT_INITIALIZED: ErrorCode = ErrorCode::ServerError(-32002);
const SERVER_CANCELLED: ErrorCode = ErrorCode::ServerError(-32802);
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) fn new(code: ErrorCode, message: impl Into<Cow<'static, str>>) -> Error {
    Error { code, message: message.into(), data: None }
}

pub(super) fn not_initialized() -> Error {
    new(SERVER_NOT_INITIALIZED, "the first request must be `initialize`")
}

/// The request was well formed, and the message is fit to show.
pub(super) fn failed(message: impl Into<Cow<'static, str>>) -> Error {
    new(REQUEST_FAILED, message)
}

pub(super) fn modified() -> Error {
    new(ErrorCode::ContentModified, "the document has changed")
}

/// What [`modified`] is for pulled diagnostics.
pub(super) fn pull_again() -> Error {
    Error { code: SERVER_CANCELLED, data: Some(json!({ "retriggerRequest": true })), ..modified() }
}

pub(super) fn panicked(payload: &(dyn Any + Send)) -> Error {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let cause = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
    new(ErrorCode::InternalError, format!("internal error in while-ls: {cause}"))
}
