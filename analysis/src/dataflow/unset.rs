//! The variables that some path has not set.

use std::borrow::Cow;

use super::foldings::Foldings;
use super::solver::{Dataflow, Direction};
use crate::collections::BitSet;
use crate::ir::{BlockId, Body, Var};

pub(crate) struct MaybeUnset<'a> {
    pub(crate) body: &'a Body,
    pub(crate) at_start: BitSet<Var>,
    /// No path takes the branch that a constant test rules out.
    pub(crate) foldings: &'a Foldings,
}

impl Dataflow for MaybeUnset<'_> {
    type Fact = BitSet<Var>;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet<Var> {
        self.at_start.clone()
    }

    fn join(&self, unset: &mut BitSet<Var>, other: &BitSet<Var>) {
        unset.union_with(other);
    }

    /// What a callee may set counts as set: a false alarm costs more than a miss.
    fn transfer(&self, block: BlockId, unset: &mut BitSet<Var>) {
        self.body.changes(block).iter().for_each(|&target| unset.remove(target));
    }

    fn along<'f>(
        &self,
        from: BlockId,
        _: BlockId,
        outcome: bool,
        unset: &'f BitSet<Var>,
    ) -> Option<Cow<'f, BitSet<Var>>> {
        self.foldings.allows(from, outcome).then_some(Cow::Borrowed(unset))
    }
}
