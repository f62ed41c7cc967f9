//! Reads a message body as JSON-RPC.

use serde_json::{Map, Value};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Response};

use crate::lsp::errors;

pub(super) enum Message {
    /// A request, or without an id a notification.
    Call {
        method: String,
        id: Option<Id>,
        params: Option<Value>,
    },
    /// The client's answer to a request of ours.
    Reply(Response),
    Invalid(Id, Error),
}

pub(super) fn parse(mut body: Vec<u8>) -> Message {
    let value = serde_json::from_slice(&body).or_else(|_| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    match value {
        Ok(Value::Object(fields)) => classify(fields),
        Ok(_) => invalid(None, "a message must be a JSON object"),
        Err(error) => {
            let message = format!("the message is not JSON in UTF-8: {error}");
            Message::Invalid(Id::Null, errors::new(ErrorCode::ParseError, message))
        }
    }
}

fn classify(mut fields: Map<String, Value>) -> Message {
    let Ok(id) = fields.remove("id").map(serde_json::from_value::<Id>).transpose() else {
        return invalid(None, "`id` must be an integer or a string");
    };
    let is_reply = fields.contains_key("result") || fields.contains_key("error");
    match (fields.remove("method"), id) {
        (None, Some(id)) if is_reply => {
            let result = match fields.remove("error").filter(|error| !error.is_null()) {
                Some(error) => Err(serde_json::from_value(error).unwrap_or(Error::parse_error())),
                None => Ok(fields.remove("result").unwrap_or_default()),
            };
            Message::Reply(Response::from_parts(id, result))
        }
        (_, id) if fields.get("jsonrpc").is_none_or(|version| version != "2.0") => {
            invalid(id, "`jsonrpc` must be \"2.0\"")
        }
        (Some(Value::String(method)), id) => {
            Message::Call { method, id, params: fields.remove("params") }
        }
        (_, id) => invalid(id, "`method` must be a string"),
    }
}

fn invalid(id: Option<Id>, message: &'static str) -> Message {
    Message::Invalid(id.unwrap_or(Id::Null), errors::new(ErrorCode::InvalidRequest, message))
}

/// An editor that holds UTF-16 can send half an emoji. U+FFFD is as wide, so positions stay true.
fn replace_lone_surrogates(json: &mut [u8]) {
    const ESCAPE_BYTES: usize = br"\ufffd".len();
    let mut at = 0;
    while at < json.len() {
        at += match (escaped_unit(json, at), escaped_unit(json, at + ESCAPE_BYTES)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * ESCAPE_BYTES,
            (Some(0xD800..=0xDFFF), _) => {
                json[at..at + ESCAPE_BYTES].copy_from_slice(br"\ufffd");
                ESCAPE_BYTES
            }
            _ if json[at] == b'\\' => 2,
            _ => 1,
        };
    }
}

fn escaped_unit(json: &[u8], at: usize) -> Option<u16> {
    let digits = json.get(at..)?.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
