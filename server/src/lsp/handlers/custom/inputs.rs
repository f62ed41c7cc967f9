//! `while-ls/inputs`

use serde::Deserialize;
use serde_json::json;
use tower_lsp::jsonrpc::Result;

use super::{CustomRequest, versioned};
use crate::lsp::view::View;

#[derive(Deserialize)]
pub(super) struct Inputs {}

impl CustomRequest for Inputs {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        let snapshot = view.snapshot;
        let answer = json!({
            "inputs": snapshot.inputs().map_err(|error| view.refusal(error))?,
            "unset": snapshot.undeclared_inputs(),
            "arrays": snapshot.arrays(),
            "reads": snapshot.has_reads(),
        });
        versioned(view, answer)
    }
}
