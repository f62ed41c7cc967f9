//! `while-ls fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use while_ls_analysis::Options;

use crate::cli::failure::{Failure, Status};
use crate::cli::search::Search;
use crate::cli::shell::Shell;
use crate::cli::source::{Source, is_stdin};
use crate::host::Stream;
use crate::render::{counted, visible};

/// Format programs in place, each in its own dialect
#[derive(Args)]
pub(crate) struct Fmt {
    /// Files, and folders to search for .while, .slc, .wh, .whl and .imp files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// List the files that are not formatted, and write nothing
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let files = Search::run(shell, &self.paths);
        let mut status = files.status;
        let (mut changed, mut unchanged) = (0, 0);
        let show = |result: Result<Option<String>, Failure>| {
            match result {
                Ok(Some(name)) if self.check => {
                    changed += 1;
                    status = status.max(Status::Rejected);
                    shell.write(Stream::Stdout, &format!("{}\n", visible(&name)))?;
                }
                Ok(Some(_)) => changed += 1,
                Ok(None) => unchanged += 1,
                Err(failure) => status = status.max(shell.report(failure)),
            }
            Ok(())
        };
        files.process(|path| self.format(shell, path), show)?;

        let is_filter = !self.check && self.paths.iter().all(|path| is_stdin(path));
        if !is_filter && changed + unchanged > 0 {
            let verb = if self.check { "Would format" } else { "Formatted" };
            let changed = counted(changed, "file");
            shell.note(&format!("{verb} {changed}; {unchanged} already formatted.\n"));
        }
        Ok(status)
    }

    /// The file's name, if it was not formatted before.
    fn format(&self, shell: Shell, path: &Path) -> Result<Option<String>, Failure> {
        let source = Source::read(shell, path, Options::default())?;
        let original = source.snapshot.text();
        let formatted = source.snapshot.format().map_err(|error| source.refusal(error))?;
        if !self.check {
            source.save(&formatted)?;
        }
        Ok((formatted != original).then_some(source.name))
    }
}
