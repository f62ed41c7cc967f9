//! The standard streams of a command.

use std::io;

pub(crate) trait Terminal {
    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize>;

    fn input_is_terminal(&self) -> bool;

    /// Writes all of it at once, with no buffer.
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    fn is_terminal(&self, stream: Stream) -> bool;

    fn has_colors(&self, stream: Stream) -> bool;

    /// Shown on standard error, if that is a terminal and the command is slow.
    fn show_progress(&self, _progress: Progress) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Stdout,
    Stderr,
}

/// How far a command is.
#[derive(Clone, Copy)]
#[cfg_attr(target_family = "wasm", expect(dead_code, reason = "it has no thread to draw with"))]
pub(crate) enum Progress {
    Working,
    Files { done: usize, total: usize },
    Done,
}
