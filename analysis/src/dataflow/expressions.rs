//! The universe of an analysis of expressions. Leaving out those that can't matter keeps sets small.

use super::tabulate::Element;
use crate::collections::{BitSet, IdVec, Ids, NONE};
use crate::ir::{BlockId, Body, ExprId, NodeId, Var};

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
    pub(crate) fn counts(self, body: &Body, block: BlockId) -> impl Fn(NodeId) -> bool {
        let certain_end =
            if self == Self::Textbook { NodeId::NONE } else { body.certain_end(block) };
        move |node| node < certain_end || (self == Self::Safe && !body.expr_at(node).can_fail())
    }
}

/// Some expressions, numbered from 0. Sets hold these numbers, the items.
pub(crate) struct Expressions<'p> {
    pub(crate) body: &'p Body,
    pub(crate) items: IdVec<u32, ExprId>,
    item_of: IdVec<ExprId, u32>,
    /// If there are any, each item counts only where these blocks evaluate it.
    pub(super) scopes: IdVec<u32, Ids<BlockId>>,
    /// For each variable, the items that contain it.
    containing: IdVec<Var, BitSet>,
}

impl<'p> Expressions<'p> {
    pub(crate) fn all(body: &'p Body) -> Self {
        Self::new(body, body.exprs.ids().filter(|&expr| body.exprs[expr].is_tracked()))
    }

    /// Repeats are dropped.
    pub(crate) fn new(body: &'p Body, exprs: impl IntoIterator<Item = ExprId>) -> Self {
        let mut items = IdVec::<u32, ExprId>::default();
        let mut item_of = IdVec::filled(NONE, body.exprs.end());
        let mut containing = IdVec::filled(BitSet::default(), body.variables.end());
        for expr in exprs {
            if item_of[expr] == NONE {
                item_of[expr] = items.add(expr);
                body.for_each_variable(expr, &mut |var| containing[var].insert(item_of[expr]));
            }
        }
        Self { body, items, item_of, scopes: IdVec::default(), containing }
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
        let counts = evaluation.counts(self.body, block);
        let nodes = self.body.nodes_of(block);
        let items =
            nodes.filter_map(move |node| self.item(self.body.nodes[node]).filter(|_| counts(node)));
        items.filter(move |&item| self.scopes.get(item).is_none_or(|scope| scope.contains(block)))
    }

    #[inline]
    pub(crate) fn generate(&self, block: BlockId, evaluation: Evaluation, set: &mut BitSet) {
        self.evaluated(block, evaluation).for_each(|item| set.insert(item));
    }

    /// Removes the items with a variable that a block may change.
    #[inline]
    pub(crate) fn kill(&self, block: BlockId, set: &mut BitSet) {
        for &target in if set.is_empty() { &[] } else { self.body.changes(block) } {
            set.subtract(&self.containing[target]);
        }
    }

    pub(crate) fn containing(&self, var: Var) -> &BitSet {
        &self.containing[var]
    }

    pub(crate) fn killed_by(&self, block: BlockId) -> BitSet {
        self.body.changes(block).iter().map(|&target| self.containing(target)).sum()
    }

    pub(crate) fn everything(&self) -> BitSet {
        self.items.ids().collect()
    }

    pub(crate) fn elements(&self, set: &BitSet) -> Vec<Element> {
        set.to_vec().into_iter().map(|item| Element::Expression(self.items[item])).collect()
    }

    pub(crate) fn insert(&self, set: &mut BitSet, element: &Element) {
        if let Element::Expression(expr) = *element {
            self.item(expr).into_iter().for_each(|item| set.insert(item));
        }
    }
}
