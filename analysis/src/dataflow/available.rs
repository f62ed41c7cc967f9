//! Available expressions: those that every path has computed since their variables last changed.
//!
//! Solving for every expression is too slow for a keystroke. So `recurrences` asks only about a few
//! expressions, and `window` only about a few blocks.

mod lookback;
pub(crate) mod recurrences;
mod suspects;
pub(crate) mod window;

use super::expressions::{Evaluation, Expressions};
use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::BitSet;
use crate::ir::{BlockId, Var};

pub(crate) struct Available<'e> {
    expressions: &'e Expressions<'e>,
    evaluation: Evaluation,
    /// What is available where the graph starts, if that is not the start of the body.
    at_start: BitSet,
}

impl<'e> Available<'e> {
    pub(crate) fn new(expressions: &'e Expressions<'e>, evaluation: Evaluation) -> Self {
        Self { expressions, evaluation, at_start: BitSet::default() }
    }
}

impl Dataflow for Available<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        self.at_start.clone()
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
        self.everything()
    }

    fn everything(&self) -> Option<BitSet> {
        Some(self.expressions.everything())
    }

    fn elements(&self, available: &BitSet) -> Vec<Element> {
        self.expressions.elements(available)
    }

    fn insert(&self, available: &mut BitSet, element: &Element) {
        self.expressions.insert(available, element);
    }

    fn about(&self, available: &BitSet, vars: &[Var]) -> BitSet {
        available.common_with(vars.iter().map(|&var| self.expressions.containing(var)))
    }

    fn killed(&self, block: BlockId) -> Option<BitSet> {
        Some(self.expressions.killed_by(block))
    }
}
