//! A command's standard streams. A reader that has gone is no error: the command ends with its
//! usual status.

use std::io::{self, ErrorKind, Read, Write};

use anstyle::AnsiColor;
use while_ls_analysis::Severity;

use super::failure::{Failure, Status};
use crate::host::{Host, Stream, cause};
use crate::render::{Palette, title, visible_lines};

/// As [`Read`] and [`Write`], it is standard input and output.
#[derive(Clone, Copy)]
pub(super) struct Shell {
    pub(super) host: &'static dyn Host,
}

impl Shell {
    /// Writes our own text, in which that of the user has been made harmless.
    pub(super) fn write(self, stream: Stream, text: &str) -> Result<(), Failure> {
        written(self.host.write(stream, text.as_bytes()))
    }

    /// Writes to standard error, whose own failure there is nowhere to report.
    pub(super) fn note(self, text: &str) {
        let _ = self.write(Stream::Stderr, text);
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
        if self.host.has_colors(stream) { Palette::Colored } else { Palette::Plain }
    }

    /// Prints a result: exactly for a file or a pipe, and without control characters for a terminal.
    pub(super) fn print(self, text: &str) -> Result<(), Failure> {
        self.print_encoded(text, text.as_bytes())
    }

    /// [`Shell::print`], where a file or a pipe gets `bytes`.
    pub(super) fn print_encoded(self, text: &str, bytes: &[u8]) -> Result<(), Failure> {
        if self.host.is_terminal(Stream::Stdout) {
            self.write(Stream::Stdout, &visible_lines(text))
        } else {
            written(self.host.write(Stream::Stdout, bytes))
        }
    }

    pub(super) fn print_diff(self, diff: &str) -> Result<(), Failure> {
        match self.palette(Stream::Stdout) {
            Palette::Colored => self.write(Stream::Stdout, &colored(diff)),
            Palette::Plain => self.print(diff),
        }
    }

    /// Writes a text that holds diffs to standard error.
    pub(super) fn note_diff(self, diff: &str) {
        match self.palette(Stream::Stderr) {
            Palette::Colored => self.note(&colored(diff)),
            Palette::Plain => self.note(diff),
        }
    }
}

impl Read for Shell {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.host.read_input(buffer)
    }
}

impl Write for Shell {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.host.write(Stream::Stdout, bytes).map(|()| bytes.len())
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
