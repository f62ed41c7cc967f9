//! `while-ls analyze`

use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::{Analysis, Strategy, TableRequest};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::reader::Reader;
use crate::cli::shell::Shell;
use crate::render::{self, TableFormat};

/// Print the table of a dataflow analysis, its equations and its iteration
#[derive(Args)]
#[command(alias = "analyse")]
pub(crate) struct Analyze {
    /// The program
    file: PathBuf,
    /// The analysis, or several with commas between them
    #[arg(long, value_name = "NAME", value_delimiter = ',', default_value = "live,available")]
    #[arg(value_parser = flags::analyses())]
    analysis: Vec<&'static [Analysis]>,
    /// How to write the table
    #[arg(long, default_value = "text")]
    #[arg(value_parser = flags::one_of(TableFormat::ALL, TableFormat::name))]
    format: TableFormat,
    /// Also print the equation system
    #[arg(long)]
    equations: bool,
    /// Also print the equations in pairs, for the entry and the exit of each block
    #[arg(long)]
    paired: bool,
    /// Also print Kleene's iteration, as a table of rounds
    #[arg(long)]
    rounds: bool,
    /// Solve with call strings of at most K labels, and show each context
    #[arg(long, value_name = "K")]
    context: Option<usize>,
    /// Also print the fixpoint iteration, step by step
    #[arg(long)]
    trace: bool,
    /// The order in which the iteration visits the blocks [default: worklist]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = flags::one_of(Strategy::ALL, Strategy::name))]
    strategy: Option<Strategy>,
    /// The seed of the chaotic strategy [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    meaning: Meaning,
}

impl Analyze {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let source = Reader::new(shell, &self.meaning).read_and_warn(&self.file)?;
        let mut request = TableRequest::default();
        request.equations = self.equations;
        request.trace = self.trace;
        request.paired = self.paired;
        request.rounds = self.rounds;
        request.context = self.context;
        request.strategy = self.strategy.unwrap_or_default();
        request.seed = self.seed.unwrap_or_default();
        if self.strategy.is_some() && !self.trace {
            shell.warn("`--strategy` has no effect without `--trace`: each finds the same sets");
        } else if self.seed.is_some() && request.strategy != Strategy::Chaotic {
            shell.warn("`--seed` has no effect without `--trace --strategy chaotic`");
        }

        let tables = self
            .analysis
            .concat()
            .into_iter()
            .map(|analysis| source.snapshot.table(analysis, request));
        let tables =
            tables.collect::<Result<Vec<_>, _>>().map_err(|error| source.refusal(error))?;
        shell.print(&render::tables(&tables, source.snapshot.line_starts(), self.format))?;
        Ok(Status::Fine)
    }
}
