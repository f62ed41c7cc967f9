//! Live variables: those that some path reads before it assigns them.

use super::solver::{Dataflow, Direction, Solution, solve};
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::BitSet;
use crate::ir::Context;
use crate::ir::{BlockId, Body, Var};

pub(crate) struct Live<'p> {
    body: &'p Body,
    outputs: BitSet<Var>,
}

impl<'p> Live<'p> {
    pub(crate) fn new(cx: Context<'p>) -> Self {
        Self::with_outputs(cx, cx.live_at_end())
    }

    pub(crate) fn with_outputs(cx: Context<'p>, outputs: BitSet<Var>) -> Self {
        Self { body: cx.body, outputs }
    }
}

pub(crate) fn solution(cx: Context<'_>) -> Solution<BitSet<Var>> {
    solve(cx, &Live::new(cx))
}

impl Dataflow for Live<'_> {
    type Fact = BitSet<Var>;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet<Var> {
        self.outputs.clone()
    }

    #[inline]
    fn join(&self, live: &mut BitSet<Var>, other: &BitSet<Var>) {
        live.union_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, live: &mut BitSet<Var>) {
        let uses = self.body.reads(block);
        for target in self.body.writes(block) {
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

    fn bottom(&self) -> Option<BitSet<Var>> {
        Some(BitSet::default())
    }

    fn everything(&self) -> Option<BitSet<Var>> {
        Some(self.body.variables.ids().collect())
    }

    fn elements(&self, live: &BitSet<Var>) -> Vec<Element> {
        live.to_vec().into_iter().map(Element::Variable).collect()
    }

    fn insert(&self, live: &mut BitSet<Var>, element: &Element) {
        if let Element::Variable(var) = *element {
            live.insert(var);
        }
    }

    fn about(&self, live: &BitSet<Var>, vars: &[Var]) -> BitSet<Var> {
        vars.iter().copied().filter(|&var| live.contains(var)).collect()
    }

    fn killed(&self, block: BlockId) -> Option<BitSet<Var>> {
        Some(self.body.writes(block).iter().copied().collect())
    }
}
