//! The standard streams of Node.

use std::io;

use super::Wasm;
use super::system::System;
use crate::host::{Stream, Terminal};

impl Terminal for Wasm {
    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(System::get().read_input(buffer)?)
    }

    fn input_is_terminal(&self) -> bool {
        System::get().is_terminal(0)
    }

    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        Ok(System::get().write(descriptor(stream), bytes)?)
    }

    fn is_terminal(&self, stream: Stream) -> bool {
        System::get().is_terminal(descriptor(stream))
    }

    fn has_colors(&self, stream: Stream) -> bool {
        System::get().has_colors(descriptor(stream))
    }
}

fn descriptor(stream: Stream) -> u8 {
    match stream {
        Stream::Stdout => 1,
        Stream::Stderr => 2,
    }
}
