//! `while-ls/run`

use std::collections::BTreeMap;

use serde::Deserialize;
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::Console;

use super::{CustomRequest, versioned};
use crate::lsp::view::View;
use crate::render;

const DEFAULT_MAX_STEPS: u64 = 10_000_000;
/// All that a run prints goes into one response.
const MAX_PRINTED_BYTES: usize = 16 << 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Run {
    inputs: Option<BTreeMap<String, String>>,
    reads: Option<Vec<String>>,
    max_steps: Option<u64>,
}

impl CustomRequest for Run {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        let values: Vec<(String, String)> = self.inputs.clone().into_iter().flatten().collect();
        let reads = self.reads.as_deref().unwrap_or_default().iter();
        let mut console = Transcript { reads, printed: Vec::new(), printed_bytes: 0 };
        let max_steps = self.max_steps.unwrap_or(DEFAULT_MAX_STEPS);
        let outcome = view.snapshot.run(&values, &mut console, max_steps);
        let outcome = outcome.map_err(|error| view.refusal(error))?;
        versioned(
            view,
            render::outcome_json(&outcome, &console.printed, view.snapshot.line_starts()),
        )
    }
}

struct Transcript<'a> {
    reads: std::slice::Iter<'a, String>,
    printed: Vec<String>,
    printed_bytes: usize,
}

impl Console for Transcript<'_> {
    fn read(&mut self) -> std::result::Result<Option<String>, String> {
        Ok(self.reads.next().cloned())
    }

    fn print(&mut self, line: String) -> std::result::Result<(), String> {
        self.printed_bytes += line.len() + size_of::<String>();
        if self.printed_bytes > MAX_PRINTED_BYTES {
            return Err(
                "too much was printed for an editor; `while-ls run` has no limit".to_owned()
            );
        }
        self.printed.push(line);
        Ok(())
    }
}
