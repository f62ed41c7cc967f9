//! What the tests, benchmarks and fuzz targets share.
//!
//! A property test draws programs from [`random`] and judges the product by [`mod@reference`], whose
//! functions are written from the textbook definitions and share no code with the `analysis` crate.
//!
//! ```
//! use while_ls_tests::random::{self, Shape};
//! use while_ls_tests::reference::evaluate::{Algebra, Start, run};
//! use while_ls_tests::reference::solve::{Problem, printed, solve};
//! use while_ls_tests::{promise, read};
//!
//! // Twenty programs, each in a random dialect. One that panics is shrunk and printed.
//! random::check(20, Shape { calls: false, ..Shape::WHILE }, |case| {
//!     // A case has a text and the plain tree that it was written from.
//!     assert_eq!(read::program(case.text()).body, case.program.body);
//!
//!     // The sets of each block in textual order, spelt as a table spells them.
//!     let live = solve(&case.program, Problem::Live);
//!     let at_start: Vec<String> = printed(&live.entry[0], &case.source.labels);
//!     assert!(at_start.iter().all(|name| case.program.variables().contains(name)));
//!
//!     // A run: how it stopped, its store, its reads and prints, and its costs.
//!     let start = Start::random(case.seed, case.program.variables(), Algebra::Integer);
//!     assert_eq!(run(&case.program, &start).events, run(&case.program, &start).events);
//!
//!     // The promise of every rewrite, which also gives the pairs of runs that finished.
//!     let rewritten = while_ls_syntax::format(&read::tree(case.text())).unwrap();
//!     for (before, after) in promise::check(case.text(), &rewritten) {
//!         assert!(after.operations <= before.operations);
//!     }
//! });
//! ```
//!
//! | for | use |
//! |---|---|
//! | straight-line code, or a program that `run` accepts | `Shape::SLC`, `Shape::RUNNABLE` |
//! | procedures, arrays and the further statements | `Shape::EXTENDED`, `Shape::EXTENDED_RUNNABLE` |
//! | a name of its own for each variable; a start for arrays too | `Program::resolved`, `Start::of` |
//! | one plain spelling | [`random::check_as_written`] |
//! | one text, without the loop | `Case::random(seed, shape).text()` |
//! | half-typed text, or a slightly different program | [`random::damage`], [`random::vary`] |
//! | the store at every block of a run | [`reference::evaluate::watch`] |
//! | `init`, `final` and `flow` | [`reference::graph::Graph`] |
//! | the passes on straight-line code | [`reference::straight_line`] |
//! | every fix of a document | [`fixes`] |
//! | the path of the `while-ls` binary | [`binary()`] |
//!
//! `WHILE_LS_CASES=100` runs a hundred times as many cases, and `WHILE_LS_SEED=7` runs one alone.
//! `WHILE_LS_FAILURES=10` goes on after a failure, until there are ten.
//! `WHILE_LS_SHRINK=0` reports a failure as it was drawn.

pub mod ast;
mod binary;
pub mod catalogue;
pub mod client;
pub mod fixes;
pub mod promise;
pub mod random;
pub mod read;
pub mod reference;
mod stack;

pub use binary::binary;
pub use stack::with_deep_stack;
