//! The JSON of tables and runs. It borrows its data, because a table can hold millions of strings.

use serde::{Serialize, Serializer};
use while_ls_analysis::{Outcome, Row, Sets, Table};

use super::equations::{equation_sides, paired_sides};
use super::escape::is_hazard;
use super::line_of;
use super::plain::Plain;

/// `value` on one line, with its line end.
pub(crate) fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("every key is a string");
    if !json.contains(is_hazard) {
        return json + "\n";
    }
    // JSON lets some control characters stand in a string, and a terminal would obey them.
    let mut out = String::with_capacity(json.len());
    for character in json.chars() {
        if is_hazard(character) {
            out += &format!("\\u{:04x}", u32::from(character));
        } else {
            out.push(character);
        }
    }
    out + "\n"
}

/// An object whose keys keep their order.
pub(crate) fn pairs_json(pairs: &[(String, String)]) -> impl Serialize {
    Pairs(pairs)
}

pub(crate) fn table_json<'a>(table: &'a Table, line_starts: &[u32]) -> impl Serialize + use<'a> {
    let block = |row: &'a Row| BlockJson {
        label: row.sets.label,
        context: row.sets.context.as_deref(),
        text: &row.text,
        procedure: row.procedure.as_deref(),
        line: line_of(line_starts, row.span.start),
        kill: row.killed.as_deref(),
        r#gen: row.generated.as_deref(),
        entry: row.sets.entry.as_deref(),
        exit: row.sets.exit.as_deref(),
    };
    let equations = table.equations.iter().map(|equation| EquationJson {
        label: equation.label,
        side: None,
        text: equation_sides(&Plain, table.analysis, equation).join(" = "),
    });
    let paired = table.paired_equations.iter().map(|equation| EquationJson {
        label: equation.0.label,
        side: Some(equation.0.side.name()),
        text: paired_sides(&Plain, table.analysis, equation).join(" = "),
    });
    let trace = table.trace.as_ref().map(|trace| TraceJson {
        strategy: trace.strategy.name(),
        initial: sets_json(&trace.initial),
        steps: (1..)
            .zip(&trace.steps)
            .map(|(number, step)| StepJson {
                step: number,
                label: step.label,
                worklist: &step.worklist,
                changes: sets_json(&step.changes),
            })
            .collect(),
    });
    TableJson {
        analysis: table.analysis.name(),
        init: table.init,
        r#final: &table.finals,
        flow: &table.flow,
        interflow: table.interflow.as_deref(),
        blocks: table.rows.iter().map(block).collect(),
        equations: equations.chain(paired).collect(),
        rounds: &table.rounds,
        trace,
    }
}

pub(crate) fn outcome_json<'a>(
    outcome: &'a Outcome,
    printed: &'a [String],
    line_starts: &[u32],
) -> impl Serialize + use<'a> {
    let error = outcome.error.as_ref().map(|error| match error.span {
        Some(span) => format!("line {}: {error}", line_of(line_starts, span.start)),
        None => error.to_string(),
    });
    OutcomeJson {
        outputs: Pairs(&outcome.outputs),
        variables: (!outcome.variables.is_empty()).then_some(Pairs(&outcome.variables)),
        printed,
        assignments: outcome.assignments,
        operations: outcome.operations,
        error,
    }
}

fn sets_json(all: &[Sets]) -> Vec<SetsJson<'_>> {
    all.iter()
        .map(|Sets { label, context, entry, exit, .. }| SetsJson {
            label: *label,
            context: context.as_deref(),
            entry: entry.as_deref(),
            exit: exit.as_deref(),
        })
        .collect()
}

struct Pairs<'a>(&'a [(String, String)]);

impl Serialize for Pairs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

#[derive(Serialize)]
struct TableJson<'a> {
    analysis: &'static str,
    init: Option<u32>,
    r#final: &'a [u32],
    flow: &'a [(u32, u32)],
    #[serde(skip_serializing_if = "Option::is_none")]
    interflow: Option<&'a [[u32; 4]]>,
    blocks: Vec<BlockJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    equations: Vec<EquationJson>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rounds: &'a [Vec<Option<Vec<String>>>],
    #[serde(flatten)]
    trace: Option<TraceJson<'a>>,
}

#[derive(Serialize)]
struct BlockJson<'a> {
    label: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<&'a [u32]>,
    text: &'a str,
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    procedure: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kill: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#gen: Option<&'a [String]>,
    entry: Option<&'a [String]>,
    exit: Option<&'a [String]>,
}

#[derive(Serialize)]
struct EquationJson {
    label: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<&'static str>,
    text: String,
}

#[derive(Serialize)]
struct TraceJson<'a> {
    strategy: &'static str,
    initial: Vec<SetsJson<'a>>,
    steps: Vec<StepJson<'a>>,
}

#[derive(Serialize)]
struct StepJson<'a> {
    step: usize,
    label: Option<u32>,
    worklist: &'a [u32],
    changes: Vec<SetsJson<'a>>,
}

#[derive(Serialize)]
struct SetsJson<'a> {
    label: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<&'a [u32]>,
    entry: Option<&'a [String]>,
    exit: Option<&'a [String]>,
}

#[derive(Serialize)]
struct OutcomeJson<'a> {
    outputs: Pairs<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Pairs<'a>>,
    printed: &'a [String],
    assignments: u64,
    operations: u64,
    error: Option<String>,
}
