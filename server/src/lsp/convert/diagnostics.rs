//! Diagnostics as JSON. A file can have tens of thousands, sent anew at each keystroke, so they are
//! written straight to bytes.

use lsp_types::{DiagnosticSeverity, Position, PublishDiagnosticsParams, Url};
use serde::Serialize;
use while_ls_analysis::{Diagnostic, Severity, Span};

use crate::lsp::uris;
use crate::lsp::view::View;

const SOURCE: &str = "while-ls";
const PUBLISH: &str = r#"{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":"#;
/// Enough for most diagnostics, so that the buffer seldom moves.
const TYPICAL_BYTES: usize = 512;

/// A whole `publishDiagnostics` notification.
pub(crate) fn publish(view: &View<'_>) -> Vec<u8> {
    let mut json = Json::default();
    json.raw(PUBLISH)
        .raw(r#"{"uri":"#)
        .value(&uris::text(view.uri))
        .raw(r#","version":"#)
        .value(&view.version);
    json.raw(r#","diagnostics":"#).list(view).raw("}}");
    json.0
}

pub(crate) fn publish_none(uri: &Url) -> Vec<u8> {
    publish_typed(&PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None))
}

/// The old diagnostics would be stale, and an empty list would say that all is well.
pub(crate) fn publish_failure(uri: &Url, version: i32, message: &str) -> Vec<u8> {
    let failure = lsp_types::Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.to_owned()),
        message: message.to_owned(),
        ..Default::default()
    };
    publish_typed(&PublishDiagnosticsParams::new(uri.clone(), vec![failure], Some(version)))
}

fn publish_typed(params: &PublishDiagnosticsParams) -> Vec<u8> {
    let mut json = Json::default();
    let mut params = serde_json::json!(params);
    uris::unwrap_all(&mut params);
    json.raw(PUBLISH).value(&params).raw("}");
    json.0
}

/// The result of `textDocument/diagnostic`.
pub(crate) fn report(view: &View<'_>) -> String {
    let mut json = Json::default();
    json.raw(r#"{"kind":"full","items":"#).list(view).raw("}");
    String::from_utf8(json.0).unwrap_or_default()
}

/// Read back from what is published, so that a client can match the two.
pub(crate) fn typed(view: &View<'_>, diagnostic: &Diagnostic) -> Option<lsp_types::Diagnostic> {
    let mut json = Json::default();
    json.diagnostic(view, &Json::of(view.uri.as_str()), diagnostic);
    serde_json::from_slice(&json.0).ok()
}

#[derive(Default)]
struct Json(Vec<u8>);

impl Json {
    fn of(uri: &str) -> Self {
        let mut json = Self::default();
        json.value(uri);
        json
    }

    fn list(&mut self, view: &View<'_>) -> &mut Self {
        let uri = Self::of(&uris::text(view.uri));
        self.0.reserve(view.snapshot.diagnostics().len() * TYPICAL_BYTES);
        self.array(view.diagnostics(), |json, diagnostic| json.diagnostic(view, &uri, diagnostic))
    }

    fn diagnostic(&mut self, view: &View<'_>, uri: &Self, diagnostic: &Diagnostic) {
        let severity = match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::HINT,
        };
        self.raw(r#"{"range":"#).range(view, diagnostic.span);
        self.raw(r#","severity":"#).value(&severity);
        self.raw(r#","code":""#).raw(diagnostic.code.name()).raw(r#"","source":""#).raw(SOURCE);
        self.raw(r#"","message":"#).text(&diagnostic.message);
        if view.support.fades_diagnostics && diagnostic.code.is_faded() {
            self.raw(r#","tags":[1]"#);
        }
        if view.support.links_diagnostics && !diagnostic.related.is_empty() {
            self.raw(r#","relatedInformation":"#).array(&diagnostic.related, |json, related| {
                json.raw(r#"{"location":{"uri":"#).0.extend_from_slice(&uri.0);
                json.raw(r#","range":"#).range(view, related.span);
                json.raw(r#"},"message":"#).text(related.message).raw("}");
            });
        }
        self.raw("}");
    }

    fn range(&mut self, view: &View<'_>, span: Span) -> &mut Self {
        let range = view.positions.range(span);
        self.raw(r#"{"start":"#).position(range.start);
        self.raw(r#","end":"#).position(range.end).raw("}")
    }

    fn position(&mut self, position: Position) -> &mut Self {
        let mut digits = itoa::Buffer::new();
        self.raw(r#"{"line":"#).raw(digits.format(position.line));
        self.raw(r#","character":"#).raw(digits.format(position.character)).raw("}")
    }

    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) -> &mut Self {
        self.raw("[");
        for (index, item) in items.into_iter().enumerate() {
            write(if index == 0 { self } else { self.raw(",") }, item);
        }
        self.raw("]")
    }

    /// Most texts need no escape, which a test without branches tells quickly.
    fn text(&mut self, text: &str) -> &mut Self {
        let is_special = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
        match text.bytes().fold(false, |has, byte| has | is_special(byte)) {
            true => self.value(text),
            false => self.raw("\"").raw(text).raw("\""),
        }
    }

    fn value(&mut self, value: &(impl Serialize + ?Sized)) -> &mut Self {
        // A vector takes every write, and these values have no map with odd keys.
        let _ = serde_json::to_writer(&mut self.0, value);
        self
    }

    fn raw(&mut self, json: &str) -> &mut Self {
        self.0.extend_from_slice(json.as_bytes());
        self
    }
}
