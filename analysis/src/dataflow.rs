//! The analyses, one to a file. Each gives the solver a lattice, a direction and a transfer function.

pub(crate) mod available;
pub(crate) mod busy;
pub(crate) mod constants;
pub(crate) mod copies;
pub(crate) mod expressions;
pub(crate) mod foldings;
pub(crate) mod held;
pub(crate) mod interval;
pub(crate) mod intervals;
pub(crate) mod live;
pub(crate) mod needed;
pub(crate) mod reaching;
pub(crate) mod recurrences;
pub(crate) mod window;

use crate::program::BlockId;
use crate::solver::Dataflow;

/// How an analysis's equations combine the facts of several paths.
#[derive(Clone, Copy)]
pub(crate) enum Combination {
    Union,
    Intersection,
    Join,
}

/// An analysis that can be shown as a table.
pub(crate) trait Tabulate: Dataflow {
    const COMBINATION: Combination;

    /// The least element, if it has elements to list.
    fn bottom(&self) -> Option<Self::Fact>;

    /// False for a least element that has no elements to list.
    fn is_reached(&self, _fact: &Self::Fact) -> bool {
        true
    }

    fn count(&self, fact: &Self::Fact) -> usize;

    /// In any order.
    fn elements(&self, fact: &Self::Fact) -> Vec<String>;

    /// Where the transfer function is `(fact \ kill) ∪ gen`.
    fn kill_and_gen(&self, _block: BlockId) -> Option<[Self::Fact; 2]> {
        None
    }
}
