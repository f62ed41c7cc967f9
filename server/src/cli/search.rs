//! Finds the programs in folders, and works on them with every core.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

use super::failure::{Failure, Status};
use super::shell::Shell;
use super::source::{has_extension, is_stdin};
use crate::host::{Entry, FileKind, cause};

const EXTENSIONS: [&str; 5] = ["while", "slc", "wh", "whl", "imp"];

/// Results wait in memory until their batch is done, so that they are shown in order.
const BATCH_FILES: usize = 512;
/// Fewer are done before a bar could be read.
const MIN_FILES_FOR_PROGRESS: usize = 100;

pub(super) struct Search {
    shell: Shell,
    paths: Vec<PathBuf>,
    /// The canonical name of each path.
    seen: HashSet<PathBuf>,
    /// `Trouble` if a folder could not be listed, which has been reported.
    pub(super) status: Status,
}

impl Search {
    /// In the order of the arguments, each folder sorted by name. A file with several names is
    /// listed once.
    pub(super) fn run(shell: Shell, arguments: &[PathBuf]) -> Self {
        let mut search =
            Self { shell, paths: Vec::new(), seen: HashSet::new(), status: Status::Fine };
        for argument in arguments {
            let canonical = search.canonical(argument);
            if !is_stdin(argument) && search.kind(argument) == Some(FileKind::Folder) {
                search.walk(argument, &canonical);
            } else {
                search.add(argument, canonical);
            }
        }
        if search.paths.is_empty() && search.status == Status::Fine {
            shell.note(&format!("warning: found no file named *.{}\n", EXTENSIONS.join(", *.")));
        }
        search
    }

    /// Runs `work` on the files in parallel, and `show` on the results in order. Meanwhile a
    /// terminal shows a progress bar.
    pub(super) fn process<T: Send>(
        &self,
        work: impl Fn(&Path) -> T + Sync,
        mut show: impl FnMut(T) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (host, count) = (self.shell.host, self.paths.len());
        let progress = if count < MIN_FILES_FOR_PROGRESS { None } else { host.progress(count) };
        for batch in self.paths.chunks(BATCH_FILES) {
            let results: Vec<Mutex<Option<T>>> = batch.iter().map(|_| Mutex::new(None)).collect();
            let work_on = |index: usize| {
                *results[index].lock() = Some(work(&batch[index]));
                progress.iter().for_each(|progress| progress.advance());
            };
            host.run_all(batch.len(), &work_on).map_err(Failure::trouble)?;
            let mut shown = Ok(());
            let mut show_all = || {
                shown = results.iter().filter_map(|it| it.lock().take()).try_for_each(&mut show);
            };
            match &progress {
                Some(progress) => progress.suspend(&mut show_all),
                None => show_all(),
            }
            shown?;
        }
        Ok(())
    }

    /// Hidden entries and links to folders are passed over.
    fn walk(&mut self, folder: &Path, canonical: &Path) {
        let mut entries = match self.shell.host.list(folder) {
            Ok(entries) => entries,
            Err(error) => {
                let message = format!("cannot read {}: {}", folder.display(), cause(&error));
                self.status = self.shell.report(Failure::trouble(message));
                return;
            }
        };
        entries.retain(|entry| !entry.name.as_encoded_bytes().starts_with(b"."));
        entries.sort_by(|one, other| one.name.cmp(&other.name));
        for Entry { name, kind } in entries {
            let path = folder.join(&name);
            let short = path.strip_prefix(".").unwrap_or(&path);
            match kind {
                FileKind::Folder => self.walk(&path, &canonical.join(name)),
                _ if !EXTENSIONS.iter().any(|extension| has_extension(&path, extension)) => {}
                FileKind::Regular => self.add(short, canonical.join(name)),
                // A broken link counts, so that it is reported. Reading a named pipe would hang.
                _ if self.kind(&path).is_none_or(|target| target == FileKind::Regular) => {
                    self.add(short, self.canonical(&path));
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, path: &Path, canonical: PathBuf) {
        if self.seen.insert(canonical) {
            self.paths.push(path.to_owned());
        }
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        self.shell.host.state(path).ok().map(|state| state.kind)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.shell.host.canonical(path).unwrap_or_else(|_| path.to_owned())
    }
}
