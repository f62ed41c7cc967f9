//! `while-ls run`

use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::{Console, RunStep, Tracer};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{Meaning, TextOrJson};
use crate::cli::reader::Reader;
use crate::cli::shell::{self, Shell};
use crate::host::cause;
use crate::render::{Steps, json_line, outcome_json, step_line, visible_lines, with_steps};

/// More than the digits of the largest value that a run allows.
const MAX_WORD_BYTES: usize = 1 << 20;
/// JSON holds all that is printed, and all steps, until the run ends.
const MAX_KEPT_BYTES: usize = 256 << 20;
/// A warning counts any further variables.
const MAX_NAMED: usize = 10;

/// Run a program; `read` takes integers from standard input
#[derive(Args)]
pub(crate) struct Run {
    /// The program
    file: PathBuf,
    /// Starting values, such as x=1 or a=[3,1,2]. Every `in` variable needs one; the others start at 0
    #[arg(value_name = "NAME=VALUE", value_parser = starting_value)]
    values: Vec<(String, String)>,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    max_steps: u64,
    /// Show each step, with its label and what it changed
    #[arg(long)]
    trace: bool,
    /// How to write the result; JSON also counts the assignments and operations
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    meaning: Meaning,
}

fn starting_value(argument: &str) -> Result<(String, String), &'static str> {
    let (name, value) = argument.split_once('=').ok_or("write a name and its value, as in x=1")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

impl Run {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let source = Reader::new(shell, &self.meaning).read_and_warn(&self.file)?;
        let snapshot = &source.snapshot;
        if snapshot.inputs().is_ok() && snapshot.has_open_bound() {
            shell.warn(
                "`for` includes its bound in this run; choose with `--for-bound inclusive` or \
                 `exclusive`, or with `for-bound` in while-ls.toml",
            );
        }
        self.name_unset(shell, snapshot.undeclared_inputs());
        let mut console = Streams::new(shell, self.format, self.trace, snapshot.line_starts());
        let outcome = match self.trace {
            true => snapshot.trace(&self.values, &mut console, self.max_steps),
            false => snapshot.run(&self.values, &mut console, self.max_steps),
        };
        let outcome = outcome.map_err(|error| match error.code {
            Some(_) => source.refusal(error),
            None => Failure::trouble(format!("{error} (write NAME=VALUE after the file name)")),
        })?;

        let flushed = console.stdout.flush();
        if let Some(error) = console.write_error.or(flushed.err()) {
            return shell::written(Err(error)).map(|()| Status::Fine);
        }
        shell.print(&match console.kept {
            Some(printed) => {
                let json = outcome_json(&outcome, &printed, snapshot.line_starts());
                json_line(&with_steps(json, console.steps.as_ref(), false))
            }
            None => {
                // A program that prints has said what it wants to show.
                let variables = outcome.variables.iter().filter(|_| !console.has_printed);
                let values = outcome.outputs.iter().chain(variables);
                values.map(|(name, value)| format!("{name} = {value}\n")).collect()
            }
        })?;
        outcome.error.map_or(Ok(Status::Fine), |error| Err(source.refusal(error)))
    }

    fn name_unset(&self, shell: Shell, mut names: Vec<String>) {
        names.retain(|name| self.values.iter().all(|(given, _)| given != name));
        let Some(first) = names.first() else { return };
        let listed = names.iter().take(MAX_NAMED).map(|name| format!("`{name}`"));
        let more = (names.len() > MAX_NAMED).then(|| format!("{} more", names.len() - MAX_NAMED));
        let list = Vec::from_iter(listed.chain(more)).join(", ");
        let fact = match names.len() {
            1 => "it is set, and starts",
            _ => "they are set, and start",
        };
        shell.warn(&format!(
            "{list} can be read before {fact} at 0; write {first}=VALUE after the file name to \
             change that"
        ));
    }
}

/// Standard input and output, as `read` and `print` see them.
struct Streams<'a> {
    stdin: BufReader<Shell>,
    stdout: BufWriter<Shell>,
    reads_terminal: bool,
    writes_terminal: bool,
    /// For JSON, the lines that were printed.
    kept: Option<Vec<String>>,
    kept_bytes: usize,
    has_printed: bool,
    /// In a trace. They are kept only for JSON.
    steps: Option<Steps>,
    line_starts: &'a [u32],
    write_error: Option<io::Error>,
}

impl<'a> Streams<'a> {
    fn new(shell: Shell, format: TextOrJson, is_traced: bool, line_starts: &'a [u32]) -> Self {
        Self {
            stdin: BufReader::new(shell),
            stdout: BufWriter::new(shell),
            reads_terminal: shell.host.input_is_terminal(),
            writes_terminal: shell.prints_to_terminal(),
            kept: (format == TextOrJson::Json).then(Vec::new),
            kept_bytes: 0,
            has_printed: false,
            steps: is_traced.then(Steps::default),
            line_starts,
            write_error: None,
        }
    }

    fn write_line(&mut self, line: &str) -> Result<(), String> {
        let written = if self.writes_terminal {
            writeln!(self.stdout, "{}", visible_lines(line)).and_then(|()| self.stdout.flush())
        } else {
            writeln!(self.stdout, "{line}")
        };
        self.after_write(written)
    }

    /// Stops the run once nothing more can be written.
    fn after_write(&mut self, result: io::Result<()>) -> Result<(), String> {
        result.map_err(|error| cause(self.write_error.insert(error)))
    }

    /// Whoever gives the input may be waiting to see the output first.
    fn before_waiting(&mut self) -> Result<(), String> {
        let flushed = self.stdout.flush();
        self.after_write(flushed)?;
        if self.reads_terminal {
            self.stdin.get_ref().note("read> ");
        }
        Ok(())
    }
}

impl Tracer for Streams<'_> {
    fn step(&mut self, step: RunStep) -> Result<bool, String> {
        match &mut self.steps {
            Some(steps) if self.kept.is_some() && steps.bytes() > MAX_KEPT_BYTES => {
                return Err(
                    "the trace takes more than 256 MiB; `--format text` has no limit".to_owned()
                );
            }
            Some(steps) if self.kept.is_some() => steps.add(step, self.line_starts),
            _ => self.write_line(&step_line(&step))?,
        }
        Ok(true)
    }
}

impl Console for Streams<'_> {
    fn read(&mut self) -> Result<Option<String>, String> {
        if self.stdin.buffer().iter().all(u8::is_ascii_whitespace) {
            self.before_waiting()?;
        }
        let mut word = Vec::new();
        for byte in self.stdin.by_ref().bytes() {
            match byte.map_err(|error| format!("cannot read the input: {}", cause(&error)))? {
                byte if byte.is_ascii_whitespace() && word.is_empty() => {}
                byte if byte.is_ascii_whitespace() => break,
                _ if word.len() == MAX_WORD_BYTES => {
                    return Err("a word of the input is too long to be a value".to_owned());
                }
                byte => word.push(byte),
            }
            if word == "\u{feff}".as_bytes() {
                word.clear();
            }
        }
        Ok((!word.is_empty()).then(|| String::from_utf8_lossy(&word).into_owned()))
    }

    fn print(&mut self, line: String) -> Result<(), String> {
        self.has_printed = true;
        if let Some(kept) = &mut self.kept {
            self.kept_bytes += line.len();
            if self.kept_bytes > MAX_KEPT_BYTES {
                return Err(
                    "more than 256 MiB was printed; `--format text` has no limit".to_owned()
                );
            }
            kept.push(line);
            return Ok(());
        }
        // A trace shows the line in its step.
        if self.steps.is_some() { Ok(()) } else { self.write_line(&line) }
    }
}
