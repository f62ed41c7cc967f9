//! `while-ls equiv`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use while_ls_analysis::{Comparison, Verdict};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{Meaning, TextOrJson};
use crate::cli::reader::{Reader, is_stdin};
use crate::cli::shell::Shell;
use crate::render::{json_line, pairs_json, visible};

/// Compare two programs, pairing their inputs and outputs by position
#[derive(Args)]
pub(crate) struct Equiv {
    /// The first program; a counterexample uses its names
    a: PathBuf,
    /// The second program
    b: PathBuf,
    /// Ask only whether B keeps what a rewrite of A promises
    #[arg(long)]
    refines: bool,
    /// How to write the verdict
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    meaning: Meaning,
}

#[derive(Serialize)]
struct ComparisonJson<'a, Values> {
    verdict: &'static str,
    reason: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    reads: &'a [String],
}

impl Equiv {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        if is_stdin(&self.a) && is_stdin(&self.b) {
            return Err(Failure::trouble("only one of the programs can come from standard input"));
        }
        let reader = Reader::new(shell, &self.meaning);
        let (first, second) = (reader.read_and_warn(&self.a)?, reader.read_and_warn(&self.b)?);
        if first.options.interpretation != second.options.interpretation {
            return Err(Failure::trouble(
                "each program's while-ls.toml gives another interpretation; choose one with \
                 `--interpretation`",
            ));
        }
        let comparison = match self.refines {
            true => first.snapshot.validate(&second.snapshot),
            false => first.snapshot.compare_with_entropy(&second.snapshot, shell.host.entropy()),
        };
        let comparison = comparison.map_err(|error| {
            let culprit = if first.snapshot.inputs().is_ok() { &second } else { &first };
            culprit.refusal(error)
        })?;
        shell.print(&match self.format {
            TextOrJson::Text => text(&comparison),
            TextOrJson::Json => json(&comparison),
        })?;
        Ok(match comparison.verdict {
            Verdict::Different => Status::Rejected,
            Verdict::Unknown => Status::Unknown,
            _ => Status::Fine,
        })
    }
}

fn text(comparison: &Comparison) -> String {
    let mut out = format!("{}\n{}\n", comparison.verdict.name(), visible(&comparison.reason));
    if !comparison.counterexample.is_empty() {
        // As `run` takes them.
        let values =
            comparison.counterexample.iter().map(|(name, value)| format!(" {name}={value}"));
        out += &format!("counterexample:{}\n", values.collect::<String>());
    }
    if !comparison.reads.is_empty() {
        out += &format!("input for `read`: {}\n", comparison.reads.join(" "));
    }
    out
}

fn json(comparison: &Comparison) -> String {
    let is_different = comparison.verdict == Verdict::Different;
    json_line(&ComparisonJson {
        verdict: comparison.verdict.name(),
        reason: &comparison.reason,
        counterexample: is_different.then(|| pairs_json(&comparison.counterexample)),
        reads: &comparison.reads,
    })
}
