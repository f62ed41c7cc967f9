//! Needed variables: live ones, where an assignment reads its operands only if its target is needed.

pub(crate) mod sparse;

use super::live::Live;
use super::solver::{Dataflow, Direction, solve};
use super::ssa::Ssa;
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::BitSet;
use crate::ir::{BlockId, Body, Context, Traits, Var};

pub(crate) struct Needed<'p> {
    body: &'p Body,
    live: Live<'p>,
    /// Assignments that stay whether or not their target is needed.
    kept: BitSet<BlockId>,
}

impl<'p> Needed<'p> {
    pub(crate) fn new(cx: Context<'p>, kept: &BitSet<BlockId>) -> Self {
        Self { body: cx.body, live: Live::new(cx), kept: kept.clone() }
    }

    #[inline]
    pub(crate) fn is_useless(&self, block: BlockId, needed_after: &BitSet<Var>) -> bool {
        self.body.only_assigns(block)
            && !self.body.changes(block).iter().any(|&target| needed_after.contains(target))
            && !self.kept.contains(block)
    }
}

/// The dead and faint assignments that can be removed together, ascending. Those that are `kept`,
/// or that the text can't do without, stay with all that they need.
pub(crate) fn useless_assignments(
    cx: Context<'_>,
    ssa: Option<&Ssa>,
    kept: &BitSet<BlockId>,
) -> Vec<BlockId> {
    let (body, mut kept) = (cx.body, kept.clone());
    if body.traits.has(Traits::CLAUSE) {
        let fixed = body.blocks.ids().filter(|&it| body.only_assigns(it) && !body.is_removable(it));
        fixed.for_each(|block| kept.insert(block));
    }
    if let Some(ssa) = ssa {
        return sparse::useless_assignments(cx, ssa, &kept);
    }
    let needed = Needed::new(cx, &kept);
    let mut useless = Vec::new();
    solve(cx, &needed).replay(cx.graph, &needed, |block, after| {
        if needed.is_useless(block, after) {
            useless.push(block);
        }
    });
    useless.reverse();
    useless
}

impl Dataflow for Needed<'_> {
    type Fact = BitSet<Var>;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet<Var> {
        self.live.extremal()
    }

    #[inline]
    fn join(&self, needed: &mut BitSet<Var>, other: &BitSet<Var>) {
        needed.union_with(other);
    }

    #[inline]
    fn transfer(&self, block: BlockId, needed: &mut BitSet<Var>) {
        if !self.is_useless(block, needed) {
            self.live.transfer(block, needed);
        }
    }
}

impl Tabulate for Needed<'_> {
    const COMBINATION: Combination = Combination::Union;

    fn bottom(&self) -> Option<BitSet<Var>> {
        self.live.bottom()
    }

    fn everything(&self) -> Option<BitSet<Var>> {
        self.live.everything()
    }

    fn elements(&self, needed: &BitSet<Var>) -> Vec<Element> {
        self.live.elements(needed)
    }

    fn insert(&self, needed: &mut BitSet<Var>, element: &Element) {
        self.live.insert(needed, element);
    }

    fn about(&self, needed: &BitSet<Var>, vars: &[Var]) -> BitSet<Var> {
        self.live.about(needed, vars)
    }
}
