//! A client knows a document by the exact text of its URI.
//!
//! lsp-types holds a URI as a [`Url`], which rewrites some and refuses others. Those travel through
//! the server wrapped in a URI that it leaves alone.

use std::borrow::Cow;
use std::path::PathBuf;

use lsp_types::Url;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const WRAPPER: &str = "while-ls-verbatim:";

/// For the parameters of a message from the client.
pub(super) fn wrap_all(params: &mut Value) {
    for_each_uri(params, &|uri| {
        let survives = Url::parse(uri).is_ok_and(|url| url.as_str() == uri);
        let encoded = utf8_percent_encode(uri, NON_ALPHANUMERIC);
        (!survives || uri.starts_with(WRAPPER)).then(|| format!("{WRAPPER}{encoded}"))
    });
}

/// For what goes to the client.
pub(super) fn unwrap_all(value: &mut Value) {
    for_each_uri(value, &|uri| unwrapped(uri).map(Cow::into_owned));
}

/// As the client wrote it.
pub(super) fn text(uri: &Url) -> Cow<'_, str> {
    unwrapped(uri.as_str()).unwrap_or(uri.as_str().into())
}

pub(super) fn has_extension(uri: &Url, extension: &str) -> bool {
    let text = text(uri);
    let path = text.split(['?', '#']).next().unwrap_or_default();
    path.rsplit_once('.').is_some_and(|(_, found)| found.eq_ignore_ascii_case(extension))
}

/// Where a `file:` URI lies on the disk.
pub(super) fn file_path(uri: &Url) -> Option<PathBuf> {
    let text = text(uri);
    let (scheme, rest) = text.split_once(':')?;
    let path = percent_decode_str(rest).decode_utf8_lossy();
    let path = path.strip_prefix("//localhost").filter(|it| it.starts_with('/')).unwrap_or(&path);
    let path = path.strip_prefix("//").filter(|it| it.starts_with('/')).unwrap_or(path);
    let path = match path.as_bytes() {
        // A server's share, which only Windows reaches by such a name.
        [b'/', b'/', ..] if cfg!(unix) => return None,
        [b'/', drive, b':', ..] if drive.is_ascii_alphabetic() && !cfg!(unix) => &path[1..],
        [b'/', ..] => path,
        _ => return None,
    };
    scheme.eq_ignore_ascii_case("file").then(|| path.into())
}

fn unwrapped(uri: &str) -> Option<Cow<'_, str>> {
    uri.strip_prefix(WRAPPER).map(|rest| percent_decode_str(rest).decode_utf8_lossy())
}

fn for_each_uri(value: &mut Value, replacement: &impl Fn(&str) -> Option<String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| for_each_uri(item, replacement)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field) {
                    ("uri" | "scopeUri", Value::String(uri)) => {
                        replacement(uri).into_iter().for_each(|new| *uri = new);
                    }
                    // The keys of a run's inputs are the user's variables.
                    ("inputs", _) => {}
                    ("changes", Value::Object(edits)) => {
                        let old = std::mem::take(edits).into_iter();
                        edits.extend(
                            old.map(|(uri, list)| (replacement(&uri).unwrap_or(uri), list)),
                        );
                    }
                    (_, field) => for_each_uri(field, replacement),
                }
            }
        }
        _ => {}
    }
}
