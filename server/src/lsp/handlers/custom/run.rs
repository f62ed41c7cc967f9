//! `while-ls/run`

use std::collections::BTreeMap;

use serde::Deserialize;
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::{Console, RunStep, Tracer};

use super::{CustomRequest, versioned};
use crate::lsp::view::View;
use crate::render::{self, Steps};

const DEFAULT_MAX_STEPS: u64 = 10_000_000;
/// All that a run prints goes into one response.
const MAX_PRINTED_BYTES: usize = 16 << 20;
/// A trace is cut after this many steps, or when it is as large as what may be printed.
const MAX_TRACED_STEPS: usize = 10_000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Run {
    inputs: Option<BTreeMap<String, String>>,
    reads: Option<Vec<String>>,
    max_steps: Option<u64>,
    trace: Option<bool>,
}

impl CustomRequest for Run {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        let values: Vec<(String, String)> = self.inputs.clone().into_iter().flatten().collect();
        let reads = self.reads.as_deref().unwrap_or_default().iter();
        let (line_starts, is_traced) = (view.snapshot.line_starts(), self.trace == Some(true));
        let mut console = Transcript { reads, line_starts, ..Transcript::default() };
        let max_steps = self.max_steps.unwrap_or(DEFAULT_MAX_STEPS);
        let outcome = match is_traced {
            true => view.snapshot.trace(&values, &mut console, max_steps),
            false => view.snapshot.run(&values, &mut console, max_steps),
        };
        let outcome = outcome.map_err(|error| view.refusal(error))?;
        let json = render::outcome_json(&outcome, &console.printed, line_starts);
        versioned(
            view,
            render::with_steps(json, is_traced.then_some(&console.steps), console.is_cut),
        )
    }
}

#[derive(Default)]
struct Transcript<'a> {
    reads: std::slice::Iter<'a, String>,
    printed: Vec<String>,
    printed_bytes: usize,
    line_starts: &'a [u32],
    steps: Steps,
    is_cut: bool,
}

impl Tracer for Transcript<'_> {
    fn step(&mut self, step: RunStep) -> std::result::Result<bool, String> {
        self.is_cut =
            self.steps.count() == MAX_TRACED_STEPS || self.steps.bytes() > MAX_PRINTED_BYTES;
        if !self.is_cut {
            self.steps.add(step, self.line_starts);
        }
        Ok(!self.is_cut)
    }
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
