//! Very busy expressions: those that every path computes before their variables change.

use super::expressions::{Evaluation, Expressions};
use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::BitSet;
use crate::ir::{BlockId, Var};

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
        self.everything()
    }

    fn everything(&self) -> Option<BitSet> {
        Some(self.expressions.everything())
    }

    fn elements(&self, busy: &BitSet) -> Vec<Element> {
        self.expressions.elements(busy)
    }

    fn insert(&self, busy: &mut BitSet, element: &Element) {
        self.expressions.insert(busy, element);
    }

    fn about(&self, busy: &BitSet, vars: &[Var]) -> BitSet {
        busy.common_with(vars.iter().map(|&var| self.expressions.containing(var)))
    }

    fn killed(&self, block: BlockId) -> Option<BitSet> {
        Some(self.expressions.killed_by(block))
    }
}
