//! The command line. Each command has a file in `commands`, with its flags at the top.

mod commands;
mod encoding;
mod failure;
mod flags;
mod reader;
mod search;
mod shell;
mod source;

use std::ffi::OsString;
use std::path::Path;

use clap::builder::StyledStr;
use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, FromArgMatches, Parser};

use self::commands::Command;
use self::failure::{Failure, Status};
use self::shell::Shell;
use crate::host::{FileKind, Host, Progress, Stream};
use crate::render::visible;

const EXAMPLES: &str = "\
Examples:
  while-ls check .                        Report findings in every program of this folder
  while-ls analyze a.while --equations    Show live variables and available expressions
  while-ls optimize a.while --explain     Optimise, and show what each pass does
  while-ls run a.while n=5                Run with n set to 5

A file may be `-`, for standard input.";

/// A language server, analyser and optimiser for the WHILE language and straight-line code
#[derive(Parser)]
#[command(name = "while-ls", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Serve the Language Server Protocol (the default, unless input is a terminal)
    #[arg(long)]
    stdio: bool,
    /// Some clients pass this. They give the same id to `initialize`, which is the one watched.
    #[arg(long = "clientProcessId", hide = true)]
    _client_process_id: Option<u32>,
    #[command(subcommand)]
    command: Option<Command>,
}

pub(crate) enum Outcome {
    Exit(u8),
    /// The host is to serve the protocol on its standard streams.
    Serve,
}

/// The first argument is the program's name.
pub(crate) fn run(host: &'static dyn Host, arguments: Vec<OsString>) -> Outcome {
    let shell = Shell::new(host);
    let result = match parse(arguments) {
        Ok(Arguments { command: Some(command), .. }) => {
            host.show_progress(Progress::Working);
            let result = command.run(shell);
            host.show_progress(Progress::Done);
            result
        }
        Ok(Arguments { stdio, .. }) if stdio || !host.input_is_terminal() => return Outcome::Serve,
        Ok(_) => show(shell, Stream::Stdout, &Arguments::command().render_help()),
        Err(error) if error.use_stderr() => {
            show(shell, Stream::Stderr, &with_tip(host, error).render()).and(Ok(Status::Trouble))
        }
        Err(help) => show(shell, Stream::Stdout, &help.render()),
    };
    Outcome::Exit(result.unwrap_or_else(|failure| shell.report(failure)) as u8)
}

/// The value of a flag may be in any case, as in `--analysis AE`.
fn parse(arguments: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let mut parser = Arguments::command().mut_subcommands(|command| {
        command.mut_args(|flag| {
            let takes_values = flag.get_action().takes_values();
            flag.ignore_case(takes_values)
        })
    });
    let matches = parser.try_get_matches_from_mut(arguments)?;
    Arguments::from_arg_matches(&matches).map_err(|error| error.format(&mut parser))
}

/// Says what to do where a file stands in the place of a command.
fn with_tip(host: &dyn Host, mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && host.state(Path::new(word)).is_ok_and(|state| state.kind == FileKind::Regular)
    {
        let tip = format!("name a command first, as in `while-ls check {}`", visible(word));
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

fn show(shell: Shell, stream: Stream, text: &StyledStr) -> Result<Status, Failure> {
    let text =
        if shell.host.has_colors(stream) { text.ansi().to_string() } else { text.to_string() };
    shell.write(stream, &text).map(|()| Status::Fine)
}
