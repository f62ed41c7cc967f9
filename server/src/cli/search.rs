//! Finds the programs in folders, and works on them with every core.

mod walk;

use std::path::{Path, PathBuf};

use clap::Args;
use parking_lot::Mutex;

use self::walk::{EXTENSIONS, Walk};
use super::failure::{Failure, Status};
use super::reader::Reader;
use super::shell::Shell;
use crate::config::Exclusion;
use crate::host::Progress;

/// Results wait in memory until their batch is done, so that they are shown in order.
const BATCH_FILES: usize = 512;

#[derive(Args)]
pub(super) struct Paths {
    /// Files, and folders to search for .while, .slc, .wh, .whl and .imp files
    #[arg(value_name = "PATH", required = true)]
    pub(super) paths: Vec<PathBuf>,
    /// Pass over the files and folders that match, in a search; may be repeated
    #[arg(long, value_name = "GLOB", value_parser = Exclusion::parse)]
    exclude: Vec<Exclusion>,
}

pub(super) struct Search {
    shell: Shell,
    pub(super) paths: Vec<PathBuf>,
    /// `Trouble` if a folder or a `while-ls.toml` could not be read, which has been reported.
    pub(super) status: Status,
}

impl Search {
    /// In the order of the arguments, each folder sorted by name. A file with several names is
    /// listed once.
    pub(super) fn run(reader: &Reader, arguments: &Paths) -> Result<Self, Failure> {
        let shell = reader.shell;
        let mut walk = Walk::new(reader, &arguments.exclude);
        arguments.paths.iter().for_each(|argument| walk.argument(argument));
        let search = Self { shell, paths: walk.found, status: walk.status };
        search.paths.iter().try_for_each(|path| reader.protect_from_output(path))?;
        if search.paths.is_empty() && search.status == Status::Fine {
            shell.warn(&format!("found no file named *.{}", EXTENSIONS.join(", *.")));
        }
        Ok(search)
    }

    /// Runs `work` on the files in parallel, and `show` on the results in order. Meanwhile a
    /// terminal shows a progress bar.
    pub(super) fn process<T: Send>(
        &self,
        work: impl Fn(&Path) -> T + Sync,
        mut show: impl FnMut(T) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (host, total, done) = (self.shell.host, self.paths.len(), Mutex::new(0));
        host.show_progress(Progress::Files { done: 0, total });
        for batch in self.paths.chunks(BATCH_FILES) {
            let results: Vec<Mutex<Option<T>>> = batch.iter().map(|_| Mutex::new(None)).collect();
            let work_on = |index: usize| {
                *results[index].lock() = Some(work(&batch[index]));
                let mut done = done.lock();
                *done += 1;
                host.show_progress(Progress::Files { done: *done, total });
            };
            host.run_all(batch.len(), &work_on).map_err(Failure::trouble)?;
            results.into_iter().filter_map(Mutex::into_inner).try_for_each(&mut show)?;
        }
        host.show_progress(Progress::Working);
        Ok(())
    }
}
