//! `while-ls/optimize`

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::Pass;

use super::{CustomRequest, choice, versioned};
use crate::lsp::view::View;
use crate::render;

#[derive(Deserialize)]
pub(super) struct Optimize {
    passes: Option<Vec<Value>>,
}

impl CustomRequest for Optimize {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        let names = self.passes.iter().flatten();
        let passes: Vec<Pass> = names
            .map(|name| choice("passes", name, Pass::ALL, Pass::name))
            .collect::<Result<_>>()?;
        let optimized = view.snapshot.explain(&passes).map_err(|error| view.refusal(error))?;
        let explanation = render::explanation(view.snapshot.text(), &optimized);
        versioned(view, json!({ "text": optimized.text, "explanation": explanation }))
    }
}
