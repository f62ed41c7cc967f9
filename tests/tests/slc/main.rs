//! The optimiser of the SLC paper, the interpreter and the equivalence check, through the public API.

mod blocks;
mod definitions;
mod equivalence;
mod equivalence_random;
mod interpreter;
mod language;
mod paper;
mod picture;

use while_ls_analysis::{Console, Document, Interpretation, Options, Outcome, Pass, Snapshot};
use while_ls_tests::ast::Program;
use while_ls_tests::read;
use while_ls_tests::reference::evaluate::Algebra;

const FIGURE_1: &str = "in x, y; out u, v; u := 3; v := x-y; w := u+1; x := x-y; v := w-1; \
                        u := x-y; z := u*w; u := 2*u";
const ALGEBRAS: [Algebra; 3] = [Algebra::Integer, Algebra::Boolean, Algebra::Free];

fn open(text: &str, algebra: Algebra) -> Snapshot {
    Document::new(text.to_owned(), options(algebra)).snapshot()
}

fn options(algebra: Algebra) -> Options {
    let mut options = Options::default();
    options.interpretation = match algebra {
        Algebra::Integer => Interpretation::Integer,
        Algebra::Boolean => Interpretation::Boolean,
        Algebra::Free => Interpretation::Free,
    };
    options
}

/// `passes` is as on the command line; none is the default pipeline.
#[track_caller]
fn optimize_in(algebra: Algebra, text: &str, passes: &str) -> String {
    let names = passes.split_terminator(',');
    let passes: Vec<Pass> = names.map(|name| Pass::from_name(name).unwrap()).collect();
    open(text, algebra).optimize(&passes).unwrap().text
}

#[track_caller]
fn optimize(text: &str, passes: &str) -> String {
    optimize_in(Algebra::Integer, text, passes)
}

/// The statements, in one spelling.
fn code(program: &Program) -> String {
    program.body.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn assert_gives(text: &str, passes: &str, expected: &str) {
    assert_eq!(code(&read::program(&optimize(text, passes))), code(&read::program(expected)));
}

/// `y := x` and then that many squarings of `y`.
fn squarings(first: &str, count: usize) -> String {
    format!("y := {first};\n{}", "y := y * y;\n".repeat(count))
}

#[derive(Default)]
struct Script {
    input: Vec<String>,
    read_count: usize,
    printed: Vec<String>,
}

impl Script {
    fn new(input: &[impl ToString]) -> Self {
        Self { input: input.iter().map(ToString::to_string).collect(), ..Self::default() }
    }

    #[track_caller]
    fn run(&mut self, snapshot: &Snapshot, values: &[(String, String)]) -> Outcome {
        snapshot.run(values, self, 10_000_000).unwrap()
    }
}

impl Console for Script {
    fn read(&mut self) -> Result<Option<String>, String> {
        self.read_count += 1;
        Ok(self.input.get(self.read_count - 1).cloned())
    }

    fn print(&mut self, line: String) -> Result<(), String> {
        self.printed.push(line);
        Ok(())
    }
}

/// From `x=1 y=2`.
fn values(text: &str) -> Vec<(String, String)> {
    let pairs = text.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}
