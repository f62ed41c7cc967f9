//! `while-ls optimize`

use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::{Pass, Unproved, Verified};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::reader::Reader;
use crate::cli::shell::Shell;
use crate::render;

/// Print the optimised program
#[derive(Args)]
#[command(alias = "optimise")]
pub(crate) struct Optimize {
    /// The program
    file: PathBuf,
    /// Run these passes once, in order, instead of optimising until nothing changes
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    #[arg(value_parser = flags::titled(Pass::ALL, Pass::name, Pass::title))]
    passes: Vec<Pass>,
    /// Show each pass's change and the costs, on standard error
    #[arg(long)]
    explain: bool,
    /// Prove that each step keeps the program's behaviour, and name those that can't be proved
    #[arg(long)]
    verify: bool,
    /// Print a diff instead of the program
    #[arg(long, conflicts_with = "write")]
    diff: bool,
    /// Replace the file instead of printing the program
    #[arg(long, conflicts_with = "output")]
    write: bool,
    #[command(flatten)]
    meaning: Meaning,
}

impl Optimize {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let source = Reader::new(shell, &self.meaning).read_and_warn(&self.file)?;
        let (snapshot, passes) = (&source.snapshot, &self.passes);
        let mut warnings = Vec::new();
        let optimized = match (self.verify, self.explain) {
            (true, explains) => snapshot.verify(passes, explains).map(|verified| {
                warnings = unproved_steps(&verified);
                verified.optimized
            }),
            (false, true) => snapshot.explain(passes),
            (false, false) => snapshot.optimize(passes),
        };
        let optimized = optimized.map_err(|error| source.refusal(error))?;
        if self.write {
            source.require_rewritable()?;
        }
        if self.explain {
            shell.note_diff(&render::explanation(snapshot.text(), &optimized));
        } else {
            optimized.left_out.iter().for_each(|notice| shell.note(&format!("note: {notice}\n")));
        }
        warnings.iter().for_each(|warning| shell.warn(warning));
        if self.write {
            source.save(&optimized.text)?;
            if optimized.text != snapshot.text() && !snapshot.answered_analyses().is_empty() {
                shell.warn("the answers in this file are about the program as it was");
            }
        } else if self.diff {
            shell.print_diff(&source.diff(&optimized.text)?)?;
        } else if shell.output_path().is_some() {
            source.print(&optimized.text)?;
        } else {
            shell.print(&optimized.text)?;
        }
        Ok(if warnings.is_empty() { Status::Fine } else { Status::Unknown })
    }
}

fn unproved_steps(Verified { unproved, edits, .. }: &Verified) -> Vec<String> {
    let warning = |step: &Unproved| {
        let (number, pass) = (step.number, step.pass.name());
        format!("step {number} of {edits}, by `{pass}`, could not be proved; it is kept")
    };
    unproved.iter().map(warning).collect()
}
