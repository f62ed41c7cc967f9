//! The `while-ls` binary: a language server and a command line, two thin fronts over the same
//! queries.
//!
//! A module imports only those before it in this order: [`host`], [`config`], [`render`], [`lsp`],
//! [`cli`], and last the implementations of the host. Only those touch an operating system.

mod cli;
mod config;
mod host;
mod lsp;
mod native;
mod render;

fn main() -> std::process::ExitCode {
    native::main()
}
