//! `while-ls analyze`

use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::{Analysis, Strategy, TableRequest};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::shell::Shell;
use crate::cli::source::Source;
use crate::render::{self, TableFormat};

/// Print the table of a dataflow analysis, its equations and its iteration
#[derive(Args)]
#[command(alias = "analyse")]
pub(crate) struct Analyze {
    /// The program
    file: PathBuf,
    /// The analysis, or several with commas between them
    #[arg(long, value_name = "NAME", value_delimiter = ',', default_value = "live,available")]
    #[arg(value_parser = flags::analysis())]
    analysis: Vec<Analysis>,
    /// How to write the table
    #[arg(long, default_value = "text")]
    #[arg(value_parser = flags::one_of(TableFormat::ALL, TableFormat::name))]
    format: TableFormat,
    /// Also print the equation system
    #[arg(long)]
    equations: bool,
    /// Also print the fixpoint iteration, step by step
    #[arg(long)]
    trace: bool,
    /// The order in which the iteration visits the blocks
    #[arg(long, value_name = "NAME", default_value = "worklist")]
    #[arg(value_parser = flags::one_of(Strategy::ALL, Strategy::name))]
    strategy: Strategy,
    /// The seed of the chaotic strategy
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    meaning: Meaning,
}

impl Analyze {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let source = Source::read_and_warn(shell, &self.file, self.meaning.options())?;
        let mut request = TableRequest::default();
        request.equations = self.equations;
        request.trace = self.trace;
        request.strategy = self.strategy;
        request.seed = self.seed;

        let tables = self.analysis.iter().map(|&analysis| source.snapshot.table(analysis, request));
        let tables =
            tables.collect::<Result<Vec<_>, _>>().map_err(|error| source.refusal(error))?;
        shell.print(&render::tables(&tables, source.snapshot.line_starts(), self.format))?;
        Ok(Status::Fine)
    }
}
