//! The steps of a run, as lines of text and as JSON.

use std::collections::HashSet;

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr as _;
use while_ls_analysis::RunStep;

use super::escape::visible;
use super::json::pairs_json;
use super::line_of;

/// Steps are written as they come, so the columns can't be fitted to them.
const TEXT_WIDTH: usize = 32;
/// Deeper calls are indented no further.
const MAX_INDENT: usize = 8;

/// The label, the block, and what it did. Without a line end.
pub(crate) fn step_line(step: &RunStep) -> String {
    let changes = step.changes.iter().map(|it| format!("{} = {}", it.place, it.value));
    let printed = step.printed.iter().map(|line| format!("prints {line}"));
    let effects =
        Vec::from_iter(changes.chain(printed).chain(step.outcome.map(|it| it.to_string())));
    let text = "  ".repeat(MAX_INDENT.min(step.depth as usize)) + &visible(&step.text);
    let padding = " ".repeat(TEXT_WIDTH.saturating_sub(text.width()));
    match effects.is_empty() {
        true => format!("{:>4}  {text}", step.label),
        false => format!("{:>4}  {text}{padding}  {}", step.label, visible(&effects.join(", "))),
    }
}

/// Steps that are kept for JSON.
#[derive(Default)]
pub(crate) struct Steps {
    all: Vec<StepJson>,
    bytes: usize,
}

#[derive(Serialize)]
struct StepJson {
    label: u32,
    line: usize,
    text: String,
    depth: u32,
    #[serde(serialize_with = "as_object")]
    changes: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    locals: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    printed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outcome: Option<bool>,
}

/// An outcome, with the steps that led to it if there are any.
#[derive(Serialize)]
struct TracedJson<'a, Outcome> {
    #[serde(flatten)]
    outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<&'a [StepJson]>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut: bool,
}

impl Steps {
    pub(crate) fn count(&self) -> usize {
        self.all.len()
    }

    /// About the memory that they take.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn add(&mut self, step: RunStep, line_starts: &[u32]) {
        let line = line_of(line_starts, step.span.start);
        let RunStep { label, text, depth, changes: all, printed, outcome, .. } = step;
        // An object has each key once, and `x, x := 1, 2` leaves the last value.
        let mut places = HashSet::new();
        let mut last = Vec::from_iter(all.iter().rev().filter(|it| places.insert(&it.place)));
        last.reverse();
        let locals = last.iter().filter(|it| it.is_local).map(|it| it.place.clone()).collect();
        let changes = Vec::from_iter(last.iter().map(|it| (it.place.clone(), it.value.clone())));
        let strings = changes.iter().flat_map(|(place, value)| [place, value]).chain(&printed);
        let sizes = strings.chain([&text]).map(|it| it.len() + 2 * size_of::<String>());
        self.bytes += size_of::<StepJson>() + sizes.sum::<usize>();
        self.all.push(StepJson { label, line, text, depth, changes, locals, printed, outcome });
    }
}

/// `is_cut` says that the run had more steps.
pub(crate) fn with_steps<Outcome: Serialize>(
    outcome: Outcome,
    steps: Option<&Steps>,
    is_cut: bool,
) -> impl Serialize {
    TracedJson { outcome, steps: steps.map(|steps| &steps.all[..]), cut: is_cut }
}

fn as_object<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    pairs_json(pairs).serialize(serializer)
}
