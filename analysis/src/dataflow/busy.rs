//! Very busy expressions: those that every path computes before their variables change.

use super::expressions::{Evaluation, Expressions};
use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Labelling, Tabulate};
use crate::collections::BitSet;
use crate::ir::BlockId;

pub(crate) struct Busy<'e> {
    pub(crate) expressions: &'e Expressions<'e>,
    pub(crate) evaluation: Evaluation,
}

impl Dataflow for Busy<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet {
        BitSet::default()
    }

    fn join(&self, busy: &mut BitSet, other: &BitSet) {
        busy.intersect_with(other);
    }

    fn transfer(&self, block: BlockId, busy: &mut BitSet) {
        self.expressions.kill(block, busy);
        self.expressions.generate(block, self.evaluation, busy);
    }
}

impl Tabulate for Busy<'_> {
    const COMBINATION: Combination = Combination::Intersection;

    fn bottom(&self) -> Option<BitSet> {
        Some(self.expressions.everything())
    }

    fn count(&self, busy: &BitSet) -> usize {
        busy.len()
    }

    fn elements(&self, busy: &BitSet, _: &Labelling) -> Vec<String> {
        self.expressions.elements(busy)
    }

    fn kill_and_gen(&self, block: BlockId) -> Option<[BitSet; 2]> {
        let mut generated = BitSet::default();
        self.transfer(block, &mut generated);
        Some([self.expressions.killed_by(block), generated])
    }
}
