//! A program named on the command line.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use while_ls_analysis::{Code, Document, Error, MAX_FILE_BYTES, Options, Severity, Snapshot};

use super::encoding::{self, Encoding};
use super::failure::{Failure, Status};
use super::shell::Shell;
use crate::host::{FileKind, FileState, Stream, cause};
use crate::render::Excerpts;

pub(super) struct Source {
    /// For messages.
    pub(super) name: String,
    pub(super) snapshot: Snapshot,
    shell: Shell,
    options: Options,
    encoding: Encoding,
    /// `None` for standard input.
    file: Option<(PathBuf, FileState)>,
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

impl Source {
    pub(super) fn read(shell: Shell, path: &Path, mut options: Options) -> Result<Self, Failure> {
        let name = if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let unreadable = |why: String| Failure::trouble(format!("cannot read {name}: {why}"));
        let (bytes, state) = read_bytes(shell, path).map_err(|error| unreadable(cause(&error)))?;
        let (text, encoding) = if bytes.len() > MAX_FILE_BYTES {
            // The parser refuses this for its length, whatever it holds.
            (String::from_utf8_lossy(&bytes).into_owned(), Encoding::default())
        } else {
            encoding::decode(&bytes).map_err(unreadable)?
        };
        options.is_slc = has_extension(path, "slc");
        let snapshot = Document::new(text, options).snapshot();
        let file = state.map(|state| (path.to_owned(), state));
        Ok(Self { name, snapshot, shell, options, encoding, file })
    }

    /// [`Source::read`], for a command whose result depends on where each body ends.
    pub(super) fn read_and_warn(
        shell: Shell,
        path: &Path,
        options: Options,
    ) -> Result<Self, Failure> {
        let source = Self::read(shell, path, options)?;
        let diagnostics = source.snapshot.diagnostics();
        if let Some(first) = diagnostics.iter().find(|found| found.code == Code::AmbiguousBody) {
            shell.note(&source.excerpts(Stream::Stderr).diagnostic(first, &[]));
        }
        Ok(source)
    }

    fn is_stdin(&self) -> bool {
        self.file.is_none()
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
        if !self.is_stdin() && text == self.snapshot.text() {
            return Ok(());
        }
        let unwritable =
            |why: String| Failure::trouble(format!("cannot write {}: {why}", self.name));
        let bytes = self.encoding.encode(text).map_err(unwritable)?;
        match &self.file {
            Some((_, state)) if state.kind != FileKind::Regular => {
                Err(unwritable("it is not a regular file".to_owned()))
            }
            Some((_, state)) if state.is_read_only => Err(unwritable("it is read-only".to_owned())),
            Some((path, state)) => self
                .shell
                .host
                .replace(path, *state, &bytes)
                .map_err(|error| unwritable(cause(&error))),
            None => self.shell.print_encoded(text, &bytes),
        }
    }

    /// Analyses another text under the same name.
    pub(super) fn set_text(&mut self, text: String) {
        self.snapshot = Document::new(text, self.options).snapshot();
    }
}

/// Stops one byte past the limit, so that an endless input ends too.
fn read_bytes(shell: Shell, path: &Path) -> io::Result<(Vec<u8>, Option<FileState>)> {
    let limit = MAX_FILE_BYTES + 1;
    if is_stdin(path) {
        let mut bytes = Vec::new();
        shell.take(limit as u64).read_to_end(&mut bytes)?;
        return Ok((bytes, None));
    }
    let state = shell.host.state(path)?;
    if state.kind == FileKind::Folder {
        return Err(io::Error::other("it is a folder, and this command takes one file"));
    }
    Ok((shell.host.read(path, limit)?, Some(state)))
}
