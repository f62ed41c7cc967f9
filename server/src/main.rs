//! The `while-ls` binary: a language server and a command line, two thin fronts over the same
//! queries.
//!
//! A module imports only those before it in this order: [`host`], [`config`], [`render`], [`lsp`],
//! [`cli`], and last the two hosts, `native` and `wasm`. Only those touch an operating system.

#![cfg_attr(
    all(target_family = "wasm", not(feature = "wasm-cli")),
    allow(dead_code, reason = "the linker leaves the command line out")
)]

mod cli;
mod config;
mod host;
mod lsp;
#[cfg(not(target_family = "wasm"))]
mod native;
mod render;
#[cfg(target_family = "wasm")]
mod wasm;

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    native::main()
}

/// JavaScript calls what [`wasm`] exports.
#[cfg(target_family = "wasm")]
fn main() {}
