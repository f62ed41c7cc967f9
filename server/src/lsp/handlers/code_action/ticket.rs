//! An action whose edit is worked out later.

use lsp_types::{TextEdit, Url};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use while_ls_analysis::{Analysis, Filling, Pass, Span};

use crate::lsp::convert::edits;
use crate::lsp::errors;
use crate::lsp::view::View;

/// Enough to compute an action's edit later, and to tell that it is too late.
#[derive(Serialize, Deserialize)]
pub(crate) struct Ticket {
    pub(crate) uri: Url,
    stamp: u64,
    action: Action,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Action {
    Fix { code: String, start: u32, end: u32, choice: usize },
    FixAll,
    Optimize,
    Pass(String),
    DeclareOutputs,
    Exercise(String),
}

impl Ticket {
    pub(super) fn new(view: &View<'_>, action: Action) -> Self {
        Self { uri: view.uri.clone(), stamp: view.stamp, action }
    }

    pub(crate) fn read(json: Option<&Value>) -> Result<Self> {
        json.and_then(|json| Self::deserialize(json).ok()).ok_or_else(unknown_action)
    }

    pub(crate) fn redeem(&self, view: &View<'_>) -> Result<Vec<TextEdit>> {
        if self.stamp != view.stamp {
            return Err(expired());
        }
        let snapshot = view.snapshot;
        let fixed = |fix: Option<while_ls_analysis::Fix>| {
            fix.map(|fix| edits::convert(view, fix.edits)).ok_or_else(expired)
        };
        let text = match &self.action {
            Action::Fix { code, start, end, choice } => {
                let found = view
                    .diagnostics()
                    .find(|it| it.span == Span::new(*start, *end) && it.code.name() == code);
                return fixed(found.and_then(|it| snapshot.fixes(it).into_iter().nth(*choice)));
            }
            Action::DeclareOutputs => return fixed(snapshot.declare_outputs()),
            Action::Exercise(name) => {
                let analysis = Analysis::from_name(name).ok_or_else(unknown_action)?;
                return fixed(snapshot.exercise(analysis, Filling::NewBlanks).ok());
            }
            Action::FixAll => snapshot.fix_all(view.settings.choices.ignored()),
            Action::Optimize => snapshot.optimize(&[]).map(|optimized| optimized.text),
            Action::Pass(name) => {
                let pass = Pass::from_name(name).ok_or_else(unknown_action)?;
                snapshot.optimize(&[pass]).map(|optimized| optimized.text)
            }
        };
        Ok(edits::towards(view, &text.map_err(|error| view.refusal(error))?))
    }
}

pub(crate) fn expired() -> Error {
    errors::new(ErrorCode::ContentModified, "the document has changed since this was offered")
}

fn unknown_action() -> Error {
    Error::invalid_params("this is not a code action that the server offered")
}
