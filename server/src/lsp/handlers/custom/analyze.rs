//! `while-ls/analyze`

use lsp_types::Range;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::{Analysis, LiveAtExit, Severity, Strategy, TableRequest};

use super::{CustomRequest, analysis, choice, versioned};
use crate::lsp::view::View;
use crate::render::{self, TableFormat};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Analyze {
    analysis: Option<Value>,
    format: Option<TableFormat>,
    equations: Option<bool>,
    trace: Option<bool>,
    strategy: Option<Value>,
    seed: Option<u64>,
    context: Option<usize>,
    paired: Option<bool>,
    rounds: Option<bool>,
    around_errors: Option<bool>,
}

impl CustomRequest for Analyze {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        #[derive(Serialize)]
        struct Block {
            label: u32,
            range: Range,
        }
        #[derive(Serialize)]
        struct LiveAtEnd {
            variables: Vec<String>,
            source: &'static str,
        }
        #[derive(Serialize)]
        #[serde(rename_all = "camelCase")]
        struct Answer<Content> {
            content: Content,
            blocks: Vec<Block>,
            #[serde(skip_serializing_if = "Option::is_none")]
            live_at_end: Option<LiveAtEnd>,
            #[serde(skip_serializing_if = "Option::is_none")]
            first_error: Option<Range>,
        }

        let analysis = analysis(self.analysis.as_ref())?.unwrap_or(Analysis::Live);
        let mut request = TableRequest::default();
        request.equations = self.equations.unwrap_or_default();
        request.trace = self.trace.unwrap_or_default();
        request.context = self.context;
        request.paired = self.paired.unwrap_or_default();
        request.rounds = self.rounds.unwrap_or_default();
        request.seed = self.seed.unwrap_or_default();
        if let Some(name) = &self.strategy {
            request.strategy = choice("strategy", name, Strategy::ALL, Strategy::name)?;
        }
        let (table, first_error) = match self.around_errors {
            Some(true) => (view.snapshot.table_around_errors(analysis, request), first_error(view)),
            _ => (view.snapshot.table(analysis, request), None),
        };
        let table = table.map_err(|error| view.refusal(error))?;
        let blocks = table.rows.iter();
        let blocks = blocks
            .map(|row| Block { label: row.sets.label, range: view.positions.range(row.span) })
            .collect();
        let live_at_end = table.live_at_end.clone().map(|it| LiveAtEnd {
            variables: it.variables,
            source: it.rule.map_or("out", LiveAtExit::name),
        });
        let lines = view.snapshot.line_starts();
        match self.format.unwrap_or(TableFormat::Json) {
            TableFormat::Json => versioned(
                view,
                Answer {
                    content: render::table_json(&table, lines),
                    blocks,
                    live_at_end,
                    first_error,
                },
            ),
            format => versioned(
                view,
                Answer {
                    content: render::tables(&[table], lines, format),
                    blocks,
                    live_at_end,
                    first_error,
                },
            ),
        }
    }
}

fn first_error(view: &View<'_>) -> Option<Range> {
    let error = view.snapshot.diagnostics().iter().find(|it| it.severity == Severity::Error)?;
    Some(view.positions.range(error.span))
}
