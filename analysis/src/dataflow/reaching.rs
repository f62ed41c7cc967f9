//! Reaching definitions. Every variable starts with the unknown definition `(x, ?)`.

use super::{Combination, Tabulate};
use crate::collections::BitSet;
use crate::program::{BlockId, IdVec, Program, Var};
use crate::solver::{Dataflow, Direction};

pub(crate) struct Reaching<'p> {
    program: &'p Program,
    /// Those of one variable are together, the unknown one first.
    definitions: IdVec<(Var, Option<BlockId>)>,
    of_variable: IdVec<BitSet>,
}

impl<'p> Reaching<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        let blocks = program.definitions(|_| true);
        let mut definitions = IdVec::default();
        let mut number = |var: Var| {
            let first = definitions.add((var, None));
            definitions
                .extend(blocks.get(var).chunk_by(|a, b| a == b).map(|same| (var, Some(same[0]))));
            (first..definitions.count()).collect()
        };
        let of_variable = program.variables().map(&mut number).collect();
        Self { program, definitions, of_variable }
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
        for &target in self.program.targets(block) {
            reaching.subtract(&self.of_variable[target]);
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

    fn elements(&self, reaching: &BitSet) -> Vec<String> {
        let program = self.program;
        let element = |item: u32| match self.definitions[item] {
            (var, Some(block)) => {
                format!("({}, {})", program.name(var), program.blocks[block].label)
            }
            (var, None) => format!("({}, ?)", program.name(var)),
        };
        reaching.to_vec().into_iter().map(element).collect()
    }

    fn kill_and_gen(&self, block: BlockId) -> Option<[BitSet; 2]> {
        let (mut killed, mut generated) = (BitSet::default(), BitSet::default());
        self.program
            .targets(block)
            .iter()
            .for_each(|&target| killed.union_with(&self.of_variable[target]));
        self.transfer(block, &mut generated);
        Some([killed, generated])
    }
}
