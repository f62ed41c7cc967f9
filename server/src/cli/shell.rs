//! A command's standard streams. A reader that has gone is no error: the command ends with its
//! usual status.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anstyle::AnsiColor;
use parking_lot::Mutex;
use while_ls_analysis::Severity;

use super::failure::{Failure, Status};
use crate::host::{FileKind, FileState, Host, Stream, cause};
use crate::render::{Palette, title, visible_lines};

/// What `--output` names waits in memory, so that a command that fails costs no file.
const MAX_OUTPUT_BYTES: usize = 1 << 30;

/// As [`Read`] and [`Write`], it is standard input and output.
#[derive(Clone, Copy)]
pub(super) struct Shell {
    pub(super) host: &'static dyn Host,
    output: Option<&'static Output>,
}

pub(super) enum Diff {
    /// The bytes of the file, for `patch`.
    Exact(Vec<u8>),
    /// Its text, for a person.
    Readable(String),
}

/// A file that takes the place of standard output.
struct Output {
    path: PathBuf,
    bytes: Mutex<Vec<u8>>,
}

impl Shell {
    pub(super) fn new(host: &'static dyn Host) -> Self {
        Self { host, output: None }
    }

    /// Runs a command whose standard output goes to a file, if one is named.
    pub(super) fn writing_to(
        self,
        path: Option<PathBuf>,
        command: impl FnOnce(Self) -> Result<Status, Failure>,
    ) -> Result<Status, Failure> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return command(self) };
        let output: &Output = Box::leak(Box::new(Output { path, bytes: Mutex::default() }));
        let result = command(Self { output: Some(output), ..self });
        let (path, bytes) = (&output.path, output.bytes.lock());
        if !bytes.is_empty() || matches!(result, Ok(Status::Fine | Status::Unknown)) {
            let saved = match self.host.state(path) {
                Ok(state) if state.kind == FileKind::Regular => self.replace(path, state, &bytes),
                _ => self.host.create(path, &bytes),
            };
            let failure = |error| format!("cannot write {}: {}", path.display(), cause(&error));
            saved.map_err(|error| Failure::trouble(failure(error)))?;
        }
        result
    }

    /// The file that takes the place of standard output.
    pub(super) fn output_path(self) -> Option<&'static Path> {
        self.output.map(|output| &*output.path)
    }

    pub(super) fn replace(self, path: &Path, when_read: FileState, bytes: &[u8]) -> io::Result<()> {
        if when_read.kind != FileKind::Regular {
            return Err(io::Error::other("it is not a regular file"));
        }
        if when_read.is_read_only {
            return Err(io::Error::other("it is read-only"));
        }
        self.host.replace(path, when_read, bytes)
    }

    /// Writes our own text, in which that of the user has been made harmless.
    pub(super) fn write(self, stream: Stream, text: &str) -> Result<(), Failure> {
        written(self.write_bytes(stream, text.as_bytes()))
    }

    /// Writes to standard error, whose own failure there is nowhere to report.
    pub(super) fn note(self, text: &str) {
        let _ = self.write(Stream::Stderr, text);
    }

    pub(super) fn warn(self, message: &str) {
        self.note(&title(self.palette(Stream::Stderr), Severity::Warning, None, message));
    }

    pub(super) fn report(self, failure: Failure) -> Status {
        let (status, text) = match failure {
            Failure::Excerpt(text) => (Status::Rejected, text),
            Failure::Message(status, message) => {
                (status, title(self.palette(Stream::Stderr), Severity::Error, None, &message))
            }
        };
        self.note(&text);
        status
    }

    pub(super) fn palette(self, stream: Stream) -> Palette {
        if self.file_for(stream).is_none() && self.host.has_colors(stream) {
            Palette::Colored
        } else {
            Palette::Plain
        }
    }

    /// Prints a result: exactly for a file or a pipe, and without control characters for a terminal.
    pub(super) fn print(self, text: &str) -> Result<(), Failure> {
        self.print_encoded(text, text.as_bytes())
    }

    /// [`Shell::print`], where a file or a pipe gets `bytes`.
    pub(super) fn print_encoded(self, text: &str, bytes: &[u8]) -> Result<(), Failure> {
        if self.prints_to_terminal() {
            self.write(Stream::Stdout, &visible_lines(text))
        } else {
            written(self.write_bytes(Stream::Stdout, bytes))
        }
    }

    pub(super) fn prints_to_terminal(self) -> bool {
        self.output.is_none() && self.host.is_terminal(Stream::Stdout)
    }

    pub(super) fn print_diff(self, diff: &Diff) -> Result<(), Failure> {
        match (diff, self.palette(Stream::Stdout)) {
            (Diff::Exact(bytes), _) => written(self.write_bytes(Stream::Stdout, bytes)),
            (Diff::Readable(text), Palette::Colored) => self.write(Stream::Stdout, &colored(text)),
            (Diff::Readable(text), Palette::Plain) => self.write(Stream::Stdout, text),
        }
    }

    /// Writes a text that holds diffs to standard error.
    pub(super) fn note_diff(self, diff: &str) {
        match self.palette(Stream::Stderr) {
            Palette::Colored => self.note(&colored(diff)),
            Palette::Plain => self.note(diff),
        }
    }

    fn file_for(self, stream: Stream) -> Option<&'static Output> {
        self.output.filter(|_| stream == Stream::Stdout)
    }

    fn write_bytes(self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let Some(output) = self.file_for(stream) else { return self.host.write(stream, bytes) };
        let mut kept = output.bytes.lock();
        if kept.len() + bytes.len() > MAX_OUTPUT_BYTES {
            return Err(io::Error::other("`--output` takes at most 1 GiB; `>` has no limit"));
        }
        kept.extend_from_slice(bytes);
        Ok(())
    }
}

impl Read for Shell {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.host.read_input(buffer)
    }
}

impl Write for Shell {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_bytes(Stream::Stdout, bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn colored(diff: &str) -> String {
    let color = |line: &str| {
        let style = match line.as_bytes().first() {
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            _ => return format!("{line}\n"),
        };
        format!("{style}{line}{style:#}\n")
    };
    visible_lines(diff).lines().map(color).collect()
}

pub(super) fn written(result: io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::trouble(format!("cannot write the output: {}", cause(&error))))
        }
        _ => Ok(()),
    }
}
