//! Available assignments: `x = e` holds where every path has run `x := e` and changed neither side
//! since. For a variable `e` these are the available copies.

use std::ops::Range;

use super::{Combination, Tabulate};
use crate::collections::{BitSet, NONE};
use crate::program::{BlockId, ExprId, ExprKind, IdVec, Program, Var};
use crate::solver::{Dataflow, Direction};

pub(crate) struct Held<'p> {
    program: &'p Program,
    /// Sorted by the key that [`Held::find`] looks up.
    pairs: IdVec<(u32, Var, ExprId)>,
    generated_by: IdVec<u32>,
    killed_by: IdVec<BitSet>,
}

impl<'p> Held<'p> {
    /// The key is the copy.
    pub(crate) fn copies(program: &'p Program) -> Self {
        Self::new(program, program.blocks.ids(), |target, value| {
            matches!(program.exprs[value].kind, ExprKind::Variable(_)).then_some(target)
        })
    }

    /// Tracks the assignments among the blocks for which `key` gives one.
    pub(crate) fn new(
        program: &'p Program,
        blocks: Range<BlockId>,
        key: impl Fn(Var, ExprId) -> Option<u32>,
    ) -> Self {
        let pair = |block: BlockId| {
            let (target, value) = program.assignment(block)?;
            let key = key(target, value)?;
            (!program.uses(block).contains(&target)).then_some(((key, target, value), block))
        };
        let mut assignments: Vec<_> = blocks.filter_map(pair).collect();
        assignments.sort_unstable();
        let mut held = Self {
            program,
            pairs: IdVec::default(),
            generated_by: IdVec::filled(NONE, program.blocks.count()),
            killed_by: IdVec::filled(BitSet::default(), program.variables().end),
        };
        for (pair, block) in assignments {
            if held.pairs.last() != Some(&pair) {
                let item = held.pairs.add(pair);
                program
                    .uses(block)
                    .iter()
                    .chain([&pair.1])
                    .for_each(|&var| held.killed_by[var].insert(item));
            }
            held.generated_by[block] = held.pairs.count() - 1;
        }
        held
    }

    /// The pairs in a fact that have this key.
    pub(crate) fn find<'a>(
        &'a self,
        fact: &'a BitSet,
        key: u32,
    ) -> impl Iterator<Item = (Var, ExprId)> + 'a {
        fact.within(self.items_with(key)).map(|item| (self.pairs[item].1, self.pairs[item].2))
    }

    fn items_with(&self, key: u32) -> Range<u32> {
        let start = self.pairs.partition_point(|pair| pair.0 < key);
        start as u32..self.pairs.partition_point(|pair| pair.0 <= key) as u32
    }
}

impl Dataflow for Held<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        BitSet::default()
    }

    #[inline]
    fn join(&self, held: &mut BitSet, other: &BitSet) {
        held.intersect_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, held: &mut BitSet) {
        if !held.is_empty() {
            self.program
                .targets(block)
                .iter()
                .for_each(|&target| held.subtract(&self.killed_by[target]));
        }
        if self.generated_by[block] != NONE {
            held.insert(self.generated_by[block]);
        }
    }
}

impl Tabulate for Held<'_> {
    const COMBINATION: Combination = Combination::Intersection;

    fn bottom(&self) -> Option<BitSet> {
        Some(self.pairs.ids().collect())
    }

    fn count(&self, held: &BitSet) -> usize {
        held.len()
    }

    fn elements(&self, held: &BitSet) -> Vec<String> {
        let pairs = held.to_vec().into_iter().map(|item| self.pairs[item]);
        pairs
            .map(|(_, target, value)| {
                format!("{} = {}", self.program.name(target), self.program.show(value))
            })
            .collect()
    }

    fn kill_and_gen(&self, block: BlockId) -> Option<[BitSet; 2]> {
        let (mut killed, mut generated) = (BitSet::default(), BitSet::default());
        self.program
            .targets(block)
            .iter()
            .for_each(|&target| killed.union_with(&self.killed_by[target]));
        self.transfer(block, &mut generated);
        Some([killed, generated])
    }
}
