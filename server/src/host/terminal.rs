//! The standard streams of a command.

use std::io;

pub(crate) trait Terminal {
    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize>;

    fn input_is_terminal(&self) -> bool;

    /// Writes all of it at once, with no buffer.
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    fn is_terminal(&self, stream: Stream) -> bool;

    fn has_colors(&self, stream: Stream) -> bool;

    /// A bar on standard error, if that is a terminal. Dropping it clears it.
    fn progress(&self, files: usize) -> Option<Box<dyn Progress>>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Stdout,
    Stderr,
}

pub(crate) trait Progress: Sync {
    fn advance(&self);

    /// Hides the bar while `write` runs.
    fn suspend(&self, write: &mut dyn FnMut());
}
