//! Live variables: those that some path reads before it assigns them.

use super::{Combination, Tabulate};
use crate::collections::BitSet;
use crate::context::Context;
use crate::program::{BlockId, Program};
use crate::solver::{Dataflow, Direction, Solution, solve};

pub(crate) struct Live<'p> {
    program: &'p Program,
    outputs: BitSet,
}

impl<'p> Live<'p> {
    pub(crate) fn new(cx: Context<'p>) -> Self {
        Self::with_outputs(cx, cx.output_set())
    }

    pub(crate) fn with_outputs(cx: Context<'p>, outputs: BitSet) -> Self {
        Self { program: cx.program, outputs }
    }
}

pub(crate) fn solution(cx: Context<'_>) -> Solution<BitSet> {
    solve(cx, &Live::new(cx))
}

impl Dataflow for Live<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet {
        self.outputs.clone()
    }

    #[inline]
    fn join(&self, live: &mut BitSet, other: &BitSet) {
        live.union_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, live: &mut BitSet) {
        let uses = self.program.uses(block);
        for target in self.program.targets(block) {
            // Removing it only to add it again would copy a shared set.
            if !uses.contains(target) {
                live.remove(*target);
            }
        }
        uses.iter().for_each(|&var| live.insert(var));
    }
}

impl Tabulate for Live<'_> {
    const COMBINATION: Combination = Combination::Union;

    fn bottom(&self) -> Option<BitSet> {
        Some(BitSet::default())
    }

    fn count(&self, live: &BitSet) -> usize {
        live.len()
    }

    fn elements(&self, live: &BitSet) -> Vec<String> {
        live.to_vec().into_iter().map(|var| self.program.name(var).to_owned()).collect()
    }

    fn kill_and_gen(&self, block: BlockId) -> Option<[BitSet; 2]> {
        Some(
            [self.program.targets(block), self.program.uses(block)]
                .map(|vars| vars.iter().copied().collect()),
        )
    }
}
