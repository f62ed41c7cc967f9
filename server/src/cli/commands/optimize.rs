//! `while-ls optimize`

use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::Pass;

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
        let optimized =
            if self.explain { snapshot.explain(passes) } else { snapshot.optimize(passes) };
        let optimized = optimized.map_err(|error| source.refusal(error))?;
        if self.write {
            source.require_rewritable()?;
        }
        if self.explain {
            shell.note_diff(&render::explanation(snapshot.text(), &optimized));
        }
        if self.write {
            source.save(&optimized.text)?;
        } else if self.diff {
            shell.print_diff(&source.diff(&optimized.text)?)?;
        } else if shell.output_path().is_some() {
            source.print(&optimized.text)?;
        } else {
            shell.print(&optimized.text)?;
        }
        Ok(Status::Fine)
    }
}
