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
        let inputs = view.snapshot.inputs().map_err(|error| view.refusal(error))?;
        versioned(
            view,
            json!({ "inputs": inputs, "arrays": view.snapshot.arrays(), "reads": view.snapshot.has_reads() }),
        )
    }
}
