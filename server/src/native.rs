//! The host of a process: threads, a tokio runtime, the file system and the standard streams.

mod files;
mod frames;
mod jobs;
mod parent;
mod pipe;
mod progress;
mod save;
mod stdio;
mod terminal;
mod workers;

use std::io::{self, Write as _};
use std::process::ExitCode;
use std::{panic, thread};

use tokio::runtime::{self, Runtime};

use crate::cli::{self, Outcome};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Every thread that analyses needs this much: the queries recurse as deep as a program nests.
const STACK_BYTES: usize = 16 << 20;

struct Native {
    /// Its tasks run only while the server does.
    runtime: Runtime,
}

pub(crate) fn main() -> ExitCode {
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(run);
    let joined = |worker: thread::JoinHandle<_>| {
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    };
    match worker.map(joined) {
        Ok(Ok(status)) => status.into(),
        Ok(Err(error)) => complain(&format!("while-ls: {error}"), 1),
        Err(error) => complain(&format!("error: cannot start a thread: {error}"), 2),
    }
}

fn run() -> io::Result<u8> {
    let runtime = runtime::Builder::new_current_thread().enable_time().build()?;
    let host = Box::leak(Box::new(Native { runtime }));
    // The shells of Windows leave `*.while` to the program.
    #[cfg(windows)]
    let arguments = wild::args_os();
    #[cfg(not(windows))]
    let arguments = std::env::args_os();
    match cli::run(host, arguments.collect()) {
        Outcome::Exit(status) => Ok(status),
        Outcome::Serve => stdio::serve(host),
    }
}

fn complain(message: &str, status: u8) -> ExitCode {
    // An editor that has gone has closed this pipe too.
    let _ = writeln!(io::stderr(), "{message}");
    status.into()
}
