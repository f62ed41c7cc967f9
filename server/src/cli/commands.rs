//! The commands. To add one, write a file with its flags and a `run` method, and name it below.

mod analyze;
mod check;
mod equiv;
mod exercise;
mod fmt;
mod graph;
mod mark;
mod optimize;
mod run;

use std::path::PathBuf;

use super::failure::{Failure, Status};
use super::shell::Shell;

macro_rules! commands {
    ($($module:ident::$name:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub(super) enum Command {
            $(#[group(skip)] $name {
                /// Write to this file instead of standard output
                #[arg(short, long, value_name = "FILE", display_order = 100)]
                output: Option<PathBuf>,
                #[command(flatten)]
                flags: $module::$name,
            },)*
        }

        impl Command {
            pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
                match self {
                    $(Self::$name { output, flags } => shell.writing_to(output, |shell| flags.run(shell)),)*
                }
            }
        }
    };
}

// In the order of `--help`.
commands! {
    check::Check,
    analyze::Analyze,
    optimize::Optimize,
    run::Run,
    equiv::Equiv,
    graph::Graph,
    fmt::Fmt,
    exercise::Exercise,
    mark::Mark,
}
