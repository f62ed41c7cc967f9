//! One document at one moment, as a handler sees it.

use lsp_types::{Location, Url};
use tower_lsp::jsonrpc::Error;
use while_ls_analysis::{Diagnostic, Snapshot, Span};

use super::errors;
use super::positions::Positions;
use super::support::ClientSupport;
use crate::config::Settings;

/// All that a request is answered from.
pub(super) struct View<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) positions: Positions<'a>,
    pub(super) uri: &'a Url,
    pub(super) version: i32,
    /// Names this text. Unlike a version, it does not come again when a document is reopened.
    pub(super) stamp: u64,
    pub(super) settings: &'a Settings,
    pub(super) support: ClientSupport,
}

impl<'a> View<'a> {
    /// The diagnostics that the settings leave on, in textual order.
    pub(super) fn diagnostics(&self) -> impl Iterator<Item = &'a Diagnostic> + use<'a> {
        let disabled = self.settings.choices.ignored();
        self.snapshot.diagnostics().iter().filter(|diagnostic| !disabled.contains(&diagnostic.code))
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.positions.range(span))
    }

    /// Words the analysis's refusal, with its line if it has one.
    pub(super) fn refusal(&self, error: while_ls_analysis::Error) -> Error {
        match error.span.map(|span| self.positions.position(span.start).line + 1) {
            Some(line) => errors::failed(format!("line {line}: {error}")),
            None => errors::failed(error.message),
        }
    }
}
