//! The standard streams of the process.

use std::io::{self, IsTerminal as _, Read as _, Write};
use std::sync::LazyLock;

use anstream::{AutoStream, ColorChoice};

use super::{Native, progress};
use crate::host::{Progress, Stream, Terminal};

impl Terminal for Native {
    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize> {
        progress::hidden(|| self.input_is_terminal().then_some(true), || io::stdin().read(buffer))
    }

    fn input_is_terminal(&self) -> bool {
        io::stdin().is_terminal()
    }

    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        // anstream translates colours for an old console of Windows.
        let write = || match (stream, self.has_colors(stream)) {
            (Stream::Stdout, true) => write_all(anstream::stdout(), bytes),
            (Stream::Stdout, false) => write_all(io::stdout(), bytes),
            (Stream::Stderr, true) => write_all(anstream::stderr(), bytes),
            (Stream::Stderr, false) => write_all(io::stderr(), bytes),
        };
        let last = || bytes.last().filter(|_| self.is_terminal(stream));
        progress::hidden(|| last().map(|&byte| byte == b'\n'), write)
    }

    fn is_terminal(&self, stream: Stream) -> bool {
        match stream {
            Stream::Stdout => io::stdout().is_terminal(),
            Stream::Stderr => io::stderr().is_terminal(),
        }
    }

    fn has_colors(&self, stream: Stream) -> bool {
        static CHOICES: LazyLock<[ColorChoice; 2]> = LazyLock::new(|| {
            [AutoStream::choice(&io::stdout()), AutoStream::choice(&io::stderr())]
        });
        CHOICES[stream as usize] != ColorChoice::Never
    }

    fn show_progress(&self, progress: Progress) {
        progress::show(progress);
    }
}

fn write_all(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.flush()
}
