//! `while-ls/analyze`

use lsp_types::Range;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::{Analysis, Strategy, TableRequest};

use super::{CustomRequest, analysis, choice, versioned};
use crate::lsp::view::View;
use crate::render::{self, TableFormat};

#[derive(Deserialize)]
pub(super) struct Analyze {
    analysis: Option<Value>,
    format: Option<TableFormat>,
    equations: Option<bool>,
    trace: Option<bool>,
    strategy: Option<Value>,
    seed: Option<u64>,
}

impl CustomRequest for Analyze {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        #[derive(Serialize)]
        struct Block {
            label: u32,
            range: Range,
        }
        #[derive(Serialize)]
        struct Answer<Content> {
            content: Content,
            blocks: Vec<Block>,
        }

        let analysis = analysis(self.analysis.as_ref())?.unwrap_or(Analysis::Live);
        let mut request = TableRequest::default();
        request.equations = self.equations.unwrap_or_default();
        request.trace = self.trace.unwrap_or_default();
        request.seed = self.seed.unwrap_or_default();
        if let Some(name) = &self.strategy {
            request.strategy = choice("strategy", name, Strategy::ALL, Strategy::name)?;
        }
        let table = view.snapshot.table(analysis, request).map_err(|error| view.refusal(error))?;
        let blocks = table.rows.iter();
        let blocks = blocks
            .map(|row| Block { label: row.sets.label, range: view.positions.range(row.span) })
            .collect();
        let lines = view.snapshot.line_starts();
        match self.format.unwrap_or(TableFormat::Json) {
            TableFormat::Json => {
                versioned(view, Answer { content: render::table_json(&table, lines), blocks })
            }
            format => {
                versioned(view, Answer { content: render::tables(&[table], lines, format), blocks })
            }
        }
    }
}
