//! `while-ls/optimize`

use std::collections::BTreeSet;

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
    verify: Option<bool>,
}

impl CustomRequest for Optimize {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        let names = self.passes.iter().flatten();
        let passes: Vec<Pass> = names
            .map(|name| choice("passes", name, Pass::ALL, Pass::name))
            .collect::<Result<_>>()?;
        let mut result = json!({});
        let optimized = match self.verify {
            Some(false) => view.snapshot.explain(&passes),
            _ => view.snapshot.verify(&passes, true).map(|verified| {
                let unproved =
                    BTreeSet::from_iter(verified.unproved.iter().map(|it| it.pass.name()));
                result = json!({ "proved": unproved.is_empty(), "unproved": unproved });
                verified.optimized
            }),
        };
        let optimized = optimized.map_err(|error| view.refusal(error))?;
        result["explanation"] = render::explanation(view.snapshot.text(), &optimized).into();
        result["text"] = optimized.text.into();
        versioned(view, result)
    }
}
