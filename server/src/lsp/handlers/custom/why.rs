//! `while-ls/why`

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::{Analysis, Side};

use super::{CustomRequest, analysis, choice, versioned};
use crate::lsp::view::View;

#[derive(Deserialize)]
pub(super) struct Why {
    analysis: Option<Value>,
    label: u32,
    side: Value,
    element: Option<String>,
}

impl CustomRequest for Why {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        #[derive(Serialize)]
        #[serde(rename_all = "camelCase")]
        struct Reason {
            in_set: bool,
            reason: String,
            path: Vec<u32>,
        }
        #[derive(Serialize)]
        struct Answer {
            calculation: String,
            #[serde(flatten)]
            reason: Option<Reason>,
        }

        let analysis = analysis(self.analysis.as_ref())?.unwrap_or(Analysis::Live);
        let side = choice("side", &self.side, Side::ALL, Side::name)?;
        let why = view.snapshot.why(analysis, self.label, side, self.element.as_deref());
        let why = why.map_err(|error| view.refusal(error))?;
        let reason =
            why.reason.map(|it| Reason { in_set: it.is_in_set, reason: it.text, path: it.path });
        versioned(view, Answer { calculation: why.calculation, reason })
    }
}
