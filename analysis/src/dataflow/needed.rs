//! Needed variables: live ones, where an assignment reads its operands only if its target is needed.

use super::live::Live;
use super::{Combination, Tabulate};
use crate::collections::BitSet;
use crate::context::Context;
use crate::program::{BlockId, Program};
use crate::solver::{Dataflow, Direction, solve};

pub(crate) struct Needed<'p> {
    program: &'p Program,
    live: Live<'p>,
    /// Assignments that stay whether or not their target is needed, ascending.
    kept: &'p [BlockId],
}

impl<'p> Needed<'p> {
    pub(crate) fn new(cx: Context<'p>, kept: &'p [BlockId]) -> Self {
        Self { program: cx.program, live: Live::new(cx), kept }
    }

    #[inline]
    pub(crate) fn is_useless(&self, block: BlockId, needed_after: &BitSet) -> bool {
        self.program.assignment(block).is_some_and(|(target, _)| !needed_after.contains(target))
            && self.kept.binary_search(&block).is_err()
    }
}

/// The dead and faint assignments, ascending.
pub(crate) fn useless_assignments(cx: Context<'_>, kept: &[BlockId]) -> Vec<BlockId> {
    let needed = Needed::new(cx, kept);
    let mut useless = Vec::new();
    solve(cx, &needed).replay(cx.graph, &needed, |block, after| {
        if needed.is_useless(block, after) {
            useless.push(block);
        }
    });
    useless.reverse();
    useless
}

impl Dataflow for Needed<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet {
        self.live.extremal()
    }

    #[inline]
    fn join(&self, needed: &mut BitSet, other: &BitSet) {
        needed.union_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, needed: &mut BitSet) {
        if !self.is_useless(block, needed) {
            self.live.transfer(block, needed);
        }
    }
}

impl Tabulate for Needed<'_> {
    const COMBINATION: Combination = Combination::Union;

    fn bottom(&self) -> Option<BitSet> {
        self.live.bottom()
    }

    fn count(&self, needed: &BitSet) -> usize {
        needed.len()
    }

    fn elements(&self, needed: &BitSet) -> Vec<String> {
        self.live.elements(needed)
    }
}
