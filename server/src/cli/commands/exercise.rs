//! `while-ls exercise`

use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::{
    Analysis, Document, EXERCISE_BLOCKS, Error, Filling, Options, Snapshot, exercise_program,
};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::reader::Reader;
use crate::cli::shell::Shell;

/// Print a sheet with a blank answer for each entry and exit, or its key
#[derive(Args)]
pub(crate) struct Exercise {
    /// The program. Without one, a program is generated
    file: Option<PathBuf>,
    /// The analysis [default: those that the file has answers for, or live]
    #[arg(long, value_name = "NAME", value_parser = flags::answerable_analysis())]
    analysis: Option<Analysis>,
    /// The seed of the generated program [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many blocks the generated program has [default: 8]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(i64::from(*EXERCISE_BLOCKS.start())..=i64::from(*EXERCISE_BLOCKS.end())))]
    blocks: Option<u32>,
    /// Fill in the right answers
    #[arg(long)]
    solution: bool,
    #[command(flatten)]
    meaning: Meaning,
}

/// Part of what a seed means, so it stays.
const DEFAULT_BLOCKS: u32 = 8;

impl Exercise {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let sheet = match &self.file {
            Some(file) => {
                if self.seed.is_some() || self.blocks.is_some() {
                    shell.warn(
                        "`--seed` and `--blocks` have no effect on a file: they generate a program",
                    );
                }
                let source = Reader::new(shell, &self.meaning).read_and_warn(file)?;
                self.sheet(&source.snapshot, source.options)
                    .map_err(|error| source.refusal(error))?
            }
            None => {
                let (analysis, seed) =
                    (self.analysis.unwrap_or(Analysis::Live), self.seed.unwrap_or(0));
                let program =
                    exercise_program(analysis, seed, self.blocks.unwrap_or(DEFAULT_BLOCKS));
                let options =
                    Reader::new(shell, &self.meaning).choices("-".as_ref())?.options(false);
                let sheet = self.sheet(&Document::new(program, options).snapshot(), options);
                sheet.map_err(|error| Failure::Message(Status::Rejected, error.message))?
            }
        };
        shell.print(&sheet)?;
        Ok(Status::Fine)
    }

    fn sheet(&self, program: &Snapshot, options: Options) -> Result<String, Error> {
        let analyses = self.analysis.map_or_else(|| program.answered_analyses(), |it| vec![it]);
        let filling = if self.solution { Filling::Solution } else { Filling::Blanks };
        let fill = |snapshot: &Snapshot, analysis: Analysis| {
            Ok(snapshot.exercise(analysis, filling)?.apply(snapshot.text()))
        };
        let first = fill(program, analyses.first().copied().unwrap_or(Analysis::Live))?;
        let mut others = analyses.into_iter().skip(1);
        others.try_fold(first, |text, it| fill(&Document::new(text, options).snapshot(), it))
    }
}
