//! What an analysis adds to its definition, so that it can be shown as a table.

use super::solver::Dataflow;
use crate::ir::BlockId;

/// How an analysis's equations combine the facts of several paths.
#[derive(Clone, Copy)]
pub(crate) enum Combination {
    Union,
    Intersection,
    Join,
}

/// Gives a block's label, if it has one.
pub(crate) type Labelling<'a> = dyn Fn(BlockId) -> Option<u32> + 'a;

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
    fn elements(&self, fact: &Self::Fact, label_of: &Labelling) -> Vec<String>;

    /// Where the transfer function is `(fact \ kill) ∪ gen`.
    fn kill_and_gen(&self, _block: BlockId) -> Option<[Self::Fact; 2]> {
        None
    }
}
