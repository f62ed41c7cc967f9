//! A program named on the command line.

use std::path::{Path, PathBuf};

use while_ls_analysis::{Code, Diagnostic, Document, Error, Options, Severity, Snapshot};

use super::encoding::Encoding;
use super::failure::{Failure, Status};
use super::shell::{Diff, Shell};
use crate::host::{FileState, Stream, cause};
use crate::render::{self, Excerpts, Palette, visible};

pub(super) struct Source {
    /// For messages.
    pub(super) name: String,
    pub(super) snapshot: Snapshot,
    pub(super) options: Options,
    pub(super) ignored: Vec<Code>,
    pub(super) shell: Shell,
    pub(super) encoding: Encoding,
    pub(super) path: PathBuf,
    /// `None` for standard input.
    pub(super) state: Option<FileState>,
}

impl Source {
    /// Without those that are ignored.
    pub(super) fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> + Clone {
        self.snapshot.diagnostics().iter().filter(|found| !self.ignored.contains(&found.code))
    }

    pub(super) fn excerpts(&self, stream: Stream) -> Excerpts<'_> {
        Excerpts::new(&self.name, &self.snapshot, self.shell.palette(stream))
    }

    /// The failure to show for a request that was refused.
    pub(super) fn refusal(&self, error: Error) -> Failure {
        Failure::Excerpt(self.excerpts(Stream::Stderr).error(&error))
    }

    /// Whether it may be rewritten in bulk.
    pub(super) fn is_rewritable(&self) -> bool {
        self.snapshot.promising_passes().is_some()
    }

    pub(super) fn require_rewritable(&self) -> Result<(), Failure> {
        if self.is_rewritable() {
            return Ok(());
        }
        // A comment can silence an `ambiguous-body`, but not an error.
        let why = if self.snapshot.diagnostics().iter().any(|it| it.severity == Severity::Error) {
            "it has errors"
        } else {
            "it has an `ambiguous-body`; add brackets to show where the body ends"
        };
        Err(Failure::Message(Status::Rejected, format!("{} is left as it is: {why}", self.name)))
    }

    /// Replaces the file if its text differs. For standard input, prints the text in any case.
    pub(super) fn save(&self, text: &str) -> Result<(), Failure> {
        match self.state {
            None => self.print(text),
            Some(_) if text == self.snapshot.text() => Ok(()),
            Some(state) => {
                let replaced = self.shell.replace(&self.path, state, &self.encode(text)?);
                replaced.map_err(|error| self.unwritable(&cause(&error)))
            }
        }
    }

    /// Prints a text in this program's encoding.
    pub(super) fn print(&self, text: &str) -> Result<(), Failure> {
        self.shell.print_encoded(text, &self.encode(text)?)
    }

    /// What saving a text would change.
    pub(super) fn diff(&self, text: &str) -> Result<Diff, Failure> {
        let old = self.snapshot.text();
        if self.shell.prints_to_terminal() || self.shell.palette(Stream::Stdout) == Palette::Colored
        {
            let (name, hunks) = (visible(&self.name), render::readable_hunks(old, text, 3));
            let header =
                if old == text { String::new() } else { format!("--- {name}\n+++ {name}\n") };
            return Ok(Diff::Readable(header + &hunks));
        }
        Ok(Diff::Exact(render::patch(
            &self.name_in_patch(),
            &self.encode(old)?,
            &self.encode(text)?,
        )))
    }

    /// Analyses another text under the same name.
    pub(super) fn set_text(&mut self, text: String) {
        self.snapshot = Document::new(text, self.options).snapshot();
    }

    /// `patch` follows no link, and takes only a plain path from the current folder.
    fn name_in_patch(&self) -> Vec<u8> {
        let canonical = |path: &Path| self.shell.host.canonical(path).ok();
        let relative = canonical(&self.path).zip(canonical(Path::new(".")));
        let relative = relative.as_ref().and_then(|(file, here)| file.strip_prefix(here).ok());
        let path = relative.unwrap_or(self.path.strip_prefix(".").unwrap_or(&self.path));
        let bytes = path.as_os_str().as_encoded_bytes().iter();
        bytes.map(|&byte| if std::path::is_separator(byte.into()) { b'/' } else { byte }).collect()
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>, Failure> {
        self.encoding.encode(text).map_err(|why| self.unwritable(&why))
    }

    fn unwritable(&self, why: &str) -> Failure {
        Failure::trouble(format!("cannot write {}: {why}", self.name))
    }
}
