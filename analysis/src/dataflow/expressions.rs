//! The universe of an analysis of expressions. Leaving out those that can't matter keeps sets small.

use std::cell::OnceCell;

use crate::collections::{BitSet, NONE};
use crate::program::{BlockId, ExprId, IdVec, NodeId, Program};

/// Which expressions in the right operand of `and` and `or` count as evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evaluation {
    /// All, as in the textbooks.
    Textbook,
    /// Those that can't fail, and so may be computed ahead of the test.
    Safe,
    /// None: computing one ahead of the test would add work to some run.
    Certain,
}

impl Evaluation {
    /// Tells whether a node of the block counts as evaluated.
    #[inline]
    pub(crate) fn counts(self, program: &Program, block: BlockId) -> impl Fn(NodeId) -> bool {
        let certain_end = if self == Self::Textbook { NONE } else { program.certain_end(block) };
        move |node| node < certain_end || (self == Self::Safe && !program.expr_at(node).can_fail())
    }
}

/// Some expressions, numbered from 0. Sets hold these numbers, the items.
pub(crate) struct Expressions<'p> {
    pub(crate) program: &'p Program,
    pub(crate) items: IdVec<ExprId>,
    item_of: IdVec<u32>,
    /// For each variable, the items that contain it.
    containing: IdVec<BitSet>,
    texts: OnceCell<IdVec<OnceCell<String>>>,
}

impl<'p> Expressions<'p> {
    pub(crate) fn all(program: &'p Program) -> Self {
        Self::new(program, program.exprs.ids().filter(|&expr| program.exprs[expr].is_tracked))
    }

    /// Repeats are dropped.
    pub(crate) fn new(program: &'p Program, exprs: impl IntoIterator<Item = ExprId>) -> Self {
        let mut items = IdVec::default();
        let mut item_of = IdVec::filled(NONE, program.exprs.count());
        let mut containing = IdVec::filled(BitSet::default(), program.variables().end);
        for expr in exprs {
            if item_of[expr] == NONE {
                item_of[expr] = items.add(expr);
                program.for_each_variable(expr, &mut |var| containing[var].insert(item_of[expr]));
            }
        }
        Self { program, items, item_of, containing, texts: OnceCell::new() }
    }

    #[inline]
    pub(crate) fn item(&self, expr: ExprId) -> Option<u32> {
        Some(self.item_of[expr]).filter(|&item| item != NONE)
    }

    /// The items that a block evaluates, with repeats.
    #[inline]
    pub(crate) fn evaluated(
        &self,
        block: BlockId,
        evaluation: Evaluation,
    ) -> impl Iterator<Item = u32> {
        let counts = evaluation.counts(self.program, block);
        let nodes = self.program.blocks[block].nodes.clone();
        nodes.filter_map(move |node| self.item(self.program.nodes[node]).filter(|_| counts(node)))
    }

    #[inline]
    pub(crate) fn generate(&self, block: BlockId, evaluation: Evaluation, set: &mut BitSet) {
        self.evaluated(block, evaluation).for_each(|item| set.insert(item));
    }

    /// Removes the items with a variable that a block assigns.
    #[inline]
    pub(crate) fn kill(&self, block: BlockId, set: &mut BitSet) {
        self.program
            .targets(block)
            .iter()
            .for_each(|&target| set.subtract(&self.containing[target]));
    }

    pub(crate) fn killed_by(&self, block: BlockId) -> BitSet {
        let mut killed = BitSet::default();
        self.program
            .targets(block)
            .iter()
            .for_each(|&target| killed.union_with(&self.containing[target]));
        killed
    }

    pub(crate) fn everything(&self) -> BitSet {
        self.items.ids().collect()
    }

    pub(crate) fn elements(&self, set: &BitSet) -> Vec<String> {
        let texts = self.texts.get_or_init(|| IdVec::filled(OnceCell::new(), self.items.count()));
        let text =
            |item: u32| texts[item].get_or_init(|| self.program.show(self.items[item])).clone();
        set.to_vec().into_iter().map(text).collect()
    }
}
