//! The command line, through the real binary.

mod analyze;
mod check;
mod encodings;
mod equiv;
#[cfg(unix)]
mod files;
mod fmt;
mod graph;
#[cfg(target_os = "linux")]
mod limits;
mod markup;
mod optimize;
mod output;
#[cfg(target_os = "linux")]
mod patches;
mod project;
mod run;
mod sandbox;
mod search;
#[cfg(target_os = "linux")]
mod streams;
mod teaching;
mod usage;
#[cfg(windows)]
mod windows;
