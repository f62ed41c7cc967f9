//! The validator, and `equiv` on programs with tests, loops, arrays and calls.

mod catalogue;
mod judge;
mod mutants;
mod mutation;
mod pairs;
mod passes;
mod symmetry;

use while_ls_analysis::{Document, Interpretation, Options, Pass, Snapshot};
use while_ls_tests::reference::evaluate::Algebra;

fn open(text: &str) -> Snapshot {
    open_in(Algebra::Integer, text)
}

fn open_in(algebra: Algebra, text: &str) -> Snapshot {
    let mut options = Options::default();
    options.interpretation = match algebra {
        Algebra::Integer => Interpretation::Integer,
        Algebra::Boolean => Interpretation::Boolean,
        Algebra::Free => Interpretation::Free,
    };
    Document::new(text.to_owned(), options).snapshot()
}

fn needs_straight_line(pass: Pass) -> bool {
    matches!(pass, Pass::Ssa | Pass::Rc | Pass::Xopt)
}
