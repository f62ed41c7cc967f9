//! Available assignments: `x = e` holds where every path has run `x := e` and changed neither side
//! since. For a variable `e` these are the available copies.

use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::{BitSet, IdVec, Ids, NONE};
use crate::ir::{BlockId, Body, ExprId, ExprKind, Traits, Var};

pub(crate) struct AvailableAssignments<'p> {
    body: &'p Body,
    /// Sorted by the key that [`AvailableAssignments::find`] looks up.
    pairs: IdVec<u32, (u32, Var, ExprId)>,
    generated_by: IdVec<BlockId, u32>,
    killed_by: IdVec<Var, BitSet>,
}

impl<'p> AvailableAssignments<'p> {
    /// The key is the copy.
    pub(crate) fn copies(body: &'p Body) -> Self {
        Self::new(body, body.blocks.ids(), |target, value| {
            matches!(body.exprs[value].kind, ExprKind::Variable(_)).then_some(target.0)
        })
    }

    /// Tracks the assignments among the blocks for which `key` gives one.
    pub(crate) fn new(
        body: &'p Body,
        blocks: Ids<BlockId>,
        key: impl Fn(Var, ExprId) -> Option<u32>,
    ) -> Self {
        let pair = |block: BlockId| {
            let (target, value) = body.definition(block)?;
            let key = key(target, value)?;
            (!body.reads(block).contains(&target) && !body.has(block, Traits::UNSTABLE))
                .then_some(((key, target, value), block))
        };
        let mut assignments: Vec<_> = blocks.filter_map(pair).collect();
        assignments.sort_unstable();
        let mut available = Self {
            body,
            pairs: IdVec::default(),
            generated_by: IdVec::filled(NONE, body.blocks.end()),
            killed_by: IdVec::filled(BitSet::default(), body.variables.end()),
        };
        for (pair, block) in assignments {
            if available.pairs.last() != Some(&pair) {
                let item = available.pairs.add(pair);
                body.reads(block)
                    .iter()
                    .chain([&pair.1])
                    .for_each(|&var| available.killed_by[var].insert(item));
            }
            available.generated_by[block] = available.pairs.end() - 1;
        }
        available
    }

    /// The pairs in a fact that have this key.
    pub(crate) fn find<'a>(
        &'a self,
        fact: &'a BitSet,
        key: u32,
    ) -> impl Iterator<Item = (Var, ExprId)> + 'a {
        fact.within(self.items_with(key)).map(|item| (self.pairs[item].1, self.pairs[item].2))
    }

    fn items_with(&self, key: u32) -> Ids<u32> {
        let start = self.pairs.partition_point(|pair| pair.0 < key);
        Ids::new(start as u32, self.pairs.partition_point(|pair| pair.0 <= key) as u32)
    }
}

impl Dataflow for AvailableAssignments<'_> {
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
        if !available.is_empty() {
            self.body
                .changes(block)
                .iter()
                .for_each(|&target| available.subtract(&self.killed_by[target]));
        }
        if self.generated_by[block] != NONE {
            available.insert(self.generated_by[block]);
        }
    }
}

impl Tabulate for AvailableAssignments<'_> {
    const COMBINATION: Combination = Combination::Intersection;

    fn bottom(&self) -> Option<BitSet> {
        self.everything()
    }

    fn everything(&self) -> Option<BitSet> {
        Some(self.pairs.ids().collect())
    }

    fn elements(&self, available: &BitSet) -> Vec<Element> {
        let pairs = available.to_vec().into_iter().map(|item| self.pairs[item]);
        pairs.map(|(_, target, value)| Element::Assignment(target, value)).collect()
    }

    fn insert(&self, available: &mut BitSet, element: &Element) {
        if let Element::Assignment(target, value) = *element {
            let is_it = |&item: &u32| self.pairs[item].1 == target && self.pairs[item].2 == value;
            self.killed_by[target]
                .to_vec()
                .into_iter()
                .filter(is_it)
                .for_each(|it| available.insert(it));
        }
    }

    fn about(&self, available: &BitSet, vars: &[Var]) -> BitSet {
        available.common_with(vars.iter().map(|&var| &self.killed_by[var]))
    }

    fn killed(&self, block: BlockId) -> Option<BitSet> {
        Some(self.body.changes(block).iter().map(|&target| &self.killed_by[target]).sum())
    }
}
