//! All that the server and the command line need from the world outside.
//!
//! The layers above reach threads, clocks, files and streams only through a [`Host`], so the same
//! code runs as a process and as WebAssembly.

mod files;
mod jobs;
mod terminal;

pub(crate) use files::{Entry, FileKind, FileState, Files, cause};
pub(crate) use jobs::{Job, Jobs, Task};
pub(crate) use terminal::{Progress, Stream, Terminal};

pub(crate) trait Host: Jobs + Files + Terminal + Send + Sync {}

impl<T: Jobs + Files + Terminal + Send + Sync> Host for T {}
