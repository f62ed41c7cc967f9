//! Reaching definitions. Every variable starts with the unknown definition `(x, ?)`.

use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Labelling, Tabulate};
use crate::collections::{BitSet, IdVec};
use crate::ir::{BlockId, Body, Var};

pub(crate) struct Reaching<'p> {
    body: &'p Body,
    /// Those of one variable are together, the unknown one first.
    definitions: IdVec<u32, (Var, Option<BlockId>)>,
    of_variable: IdVec<Var, BitSet>,
}

impl<'p> Reaching<'p> {
    pub(crate) fn new(body: &'p Body) -> Self {
        let blocks = body.definitions(|_| true);
        let mut definitions = IdVec::<u32, _>::default();
        let mut number = |var: Var| {
            let first = definitions.add((var, None));
            definitions
                .extend(blocks.get(var).chunk_by(|a, b| a == b).map(|same| (var, Some(same[0]))));
            (first..definitions.end()).collect()
        };
        let of_variable = body.variables.ids().map(&mut number).collect();
        Self { body, definitions, of_variable }
    }
}

impl Dataflow for Reaching<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        self.definitions.ids().filter(|&item| self.definitions[item].1.is_none()).collect()
    }

    fn join(&self, reaching: &mut BitSet, other: &BitSet) {
        reaching.union_with(other);
    }

    fn transfer(&self, block: BlockId, reaching: &mut BitSet) {
        self.body
            .writes(block)
            .iter()
            .for_each(|&target| reaching.subtract(&self.of_variable[target]));
        for &target in self.body.changes(block) {
            reaching.insert(
                self.definitions.partition_point(|&other| other < (target, Some(block))) as u32,
            );
        }
    }
}

impl Tabulate for Reaching<'_> {
    const COMBINATION: Combination = Combination::Union;

    fn bottom(&self) -> Option<BitSet> {
        Some(BitSet::default())
    }

    fn count(&self, reaching: &BitSet) -> usize {
        reaching.len()
    }

    fn elements(&self, reaching: &BitSet, label_of: &Labelling) -> Vec<String> {
        let element = |item: u32| {
            let (var, block) = self.definitions[item];
            match block.and_then(label_of) {
                Some(label) => format!("({}, {label})", self.body.name(var)),
                None => format!("({}, ?)", self.body.name(var)),
            }
        };
        reaching.to_vec().into_iter().map(element).collect()
    }

    fn kill_and_gen(&self, block: BlockId) -> Option<[BitSet; 2]> {
        let (mut killed, mut generated) = (BitSet::default(), BitSet::default());
        self.body
            .writes(block)
            .iter()
            .for_each(|&target| killed.union_with(&self.of_variable[target]));
        self.transfer(block, &mut generated);
        Some([killed, generated])
    }
}
