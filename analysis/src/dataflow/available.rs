//! Available expressions: those that every path has computed since their variables last changed.

use super::expressions::{Evaluation, Expressions};
use super::{Combination, Tabulate};
use crate::collections::BitSet;
use crate::program::BlockId;
use crate::solver::{Dataflow, Direction};

pub(crate) struct Available<'e> {
    pub(crate) expressions: &'e Expressions<'e>,
    pub(crate) evaluation: Evaluation,
}

impl Dataflow for Available<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        BitSet::default()
    }

    #[inline]
    fn join(&self, available: &mut BitSet, other: &BitSet) {
        available.intersect_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, available: &mut BitSet) {
        self.expressions.generate(block, self.evaluation, available);
        self.expressions.kill(block, available);
    }
}

impl Tabulate for Available<'_> {
    const COMBINATION: Combination = Combination::Intersection;

    fn bottom(&self) -> Option<BitSet> {
        Some(self.expressions.everything())
    }

    fn count(&self, available: &BitSet) -> usize {
        available.len()
    }

    fn elements(&self, available: &BitSet) -> Vec<String> {
        self.expressions.elements(available)
    }

    fn kill_and_gen(&self, block: BlockId) -> Option<[BitSet; 2]> {
        let mut generated = BitSet::default();
        self.transfer(block, &mut generated);
        Some([self.expressions.killed_by(block), generated])
    }
}
