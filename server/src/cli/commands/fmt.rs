//! `while-ls fmt`

use std::path::Path;

use clap::Args;

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::StdinName;
use crate::cli::reader::{Reader, is_stdin};
use crate::cli::search::{Paths, Search};
use crate::cli::shell::Shell;
use crate::config::Choices;
use crate::host::Stream;
use crate::render::{counted, visible};

/// Format programs in place, each in its own dialect
#[derive(Args)]
#[command(alias = "format")]
pub(crate) struct Fmt {
    #[command(flatten)]
    paths: Paths,
    /// List the files that are not formatted, and write nothing
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    stdin: StdinName,
}

impl Fmt {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let reader = Reader::with(shell, Choices::default(), &self.stdin);
        let files = Search::run(&reader, &self.paths)?;
        if !self.check && shell.output_path().is_some() && files.paths.len() > 1 {
            return Err(Failure::trouble("`--output` takes one formatted program, not several"));
        }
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
        files.process(|path| self.format(&reader, path), show)?;

        let is_filter = !self.check && self.paths.paths.iter().all(|path| is_stdin(path));
        if !is_filter && changed + unchanged > 0 {
            let verb = if self.check { "Would format" } else { "Formatted" };
            let changed = counted(changed, "file");
            shell.note(&format!("{verb} {changed}; {unchanged} already formatted.\n"));
        }
        Ok(status)
    }

    /// The file's name, if it was not formatted before.
    fn format(&self, reader: &Reader, path: &Path) -> Result<Option<String>, Failure> {
        let source = reader.read(path)?;
        let original = source.snapshot.text();
        let formatted = source.snapshot.format().map_err(|error| source.refusal(error))?;
        match reader.shell.output_path() {
            _ if self.check => {}
            Some(_) => source.print(&formatted)?,
            None => source.save(&formatted)?,
        }
        Ok((formatted != original).then_some(source.name))
    }
}
