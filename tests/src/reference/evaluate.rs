//! Runs a program by walking its tree.

mod algebra;
mod machine;
mod value;

use std::collections::BTreeMap;

use dashu_int::IBig;

pub use self::algebra::Algebra;
pub use self::value::Value;
use crate::ast::{Bound, Program};

/// The variables that hold numbers, under the names that [`Program::resolved`] gives them.
pub type Store = BTreeMap<String, IBig>;

/// All that a run depends on.
#[derive(Clone, Debug, Default)]
pub struct Start {
    /// Other variables start at 0.
    pub store: Store,
    /// Others start as they are declared.
    pub arrays: BTreeMap<String, Value>,
    pub reads: Vec<IBig>,
    pub algebra: Algebra,
    pub bound: Bound,
}

impl Start {
    /// Small values, so that tests go both ways and divisors are sometimes 0.
    pub fn random(
        seed: u64,
        variables: impl IntoIterator<Item = String>,
        algebra: Algebra,
    ) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let range = if algebra == Algebra::Boolean { 0..=1 } else { -3..=5 };
        let mut value = || IBig::from(rng.i32(range.clone()));
        let reads = (0..100).map(|_| value()).collect();
        let store = variables.into_iter().map(|name| (name, value())).collect();
        Start { store, reads, algebra, ..Start::default() }
    }

    /// [`Start::random`] for every global of a program, with a list for each array that is an
    /// input. Odd seeds exclude the bound of a counted loop.
    pub fn of(seed: u64, program: &Program, algebra: Algebra) -> Self {
        let ranks = program.resolved().ranks();
        let numbers = program.variables().into_iter().filter(|name| !ranks.contains_key(name));
        let mut start = Start::random(seed, numbers, algebra);
        let mut values = start.reads.iter().rev().cycle();
        let inputs = program.inputs.iter().flatten();
        for (name, &rank) in inputs.filter_map(|name| ranks.get_key_value(name)) {
            start.arrays.insert(name.clone(), list(rank, &mut values));
        }
        Start { bound: if seed % 2 == 1 { Bound::Exclusive } else { Bound::Inclusive }, ..start }
    }

    /// The starting values as `run` takes them.
    pub fn given(&self) -> Vec<(String, String)> {
        let numbers = self.store.iter().map(|(name, value)| (name.clone(), value.to_string()));
        let arrays = self.arrays.iter().map(|(name, value)| (name.clone(), value.to_string()));
        numbers.chain(arrays).collect()
    }
}

fn list(rank: usize, values: &mut dyn Iterator<Item = &IBig>) -> Value {
    match rank {
        0 => Value::Number(values.next().cloned().unwrap_or_default()),
        _ => Value::List((0..4).map(|_| list(rank - 1, values)).collect()),
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// Also the value of a `havoc` or a `nondet()`.
    Read(IBig),
    Print(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    DivisionByZero,
    /// An index out of range, or `len` of an array that has no length.
    OutOfRange,
    FailedAssertion,
    EndOfInput,
    /// Or too many calls, or too deep ones.
    TooManyIterations,
    TooLarge,
}

#[derive(Debug, Default)]
pub struct Run {
    /// `None` if it finished.
    pub stop: Option<Stop>,
    /// It was cut off in a loop whose test came no nearer to failing.
    pub seems_endless: bool,
    pub store: Store,
    pub arrays: BTreeMap<String, Value>,
    pub events: Vec<Event>,
    pub assignments: u64,
    pub operations: u64,
}

impl Run {
    pub fn value(&self, name: &str) -> Value {
        let number = || Value::Number(self.store.get(name).cloned().unwrap_or_default());
        self.arrays.get(name).cloned().unwrap_or_else(number)
    }

    pub fn values(&self, names: &[String]) -> Vec<Value> {
        names.iter().map(|name| self.value(name)).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Entry,
    Exit,
}

/// Cuts a run off after 60 iterations of its loops, 200 calls, or 30 calls in one another.
pub fn run(program: &Program, start: &Start) -> Run {
    watch(program, start, &mut |_, _, _| {})
}

/// [`run`], with fifty times the iterations and calls.
pub fn run_longer(program: &Program, start: &Start) -> Run {
    machine::execute(program, start, 50, &mut |_, _, _| {})
}

/// Shows the store on both sides of each block, which it names by its place in
/// [`Program::blocks`]. Of a call statement's two, it shows the entry of the first and the exit of
/// the second.
pub fn watch(program: &Program, start: &Start, see: &mut dyn FnMut(usize, Side, &Store)) -> Run {
    machine::execute(program, start, 1, see)
}
