//! The variables that some path has not set.

use std::borrow::Cow;

use super::foldings::Foldings;
use super::live::Live;
use super::solver::{Dataflow, Direction, solve};
use crate::collections::BitSet;
use crate::ir::{BlockId, Body, Context, Scope, Var};

/// The globals that are no inputs, but that some path reads before it sets them. An array that the
/// program fills is meant to start empty.
pub(crate) fn undeclared_inputs(cx: Context<'_>) -> Vec<String> {
    let body = cx.body;
    let solution = solve(cx, &Live::with_outputs(cx, BitSet::default()));
    let mut read = solution.output(0).cloned().unwrap_or_default();
    let changed = body.blocks.ids().flat_map(|block| body.changes(block));
    let filled = changed.filter(|&&var| body.variables[var].is_array);
    body.inputs.iter().flatten().chain(filled).for_each(|&var| read.remove(var));
    let globals = read.to_vec().into_iter().filter(|&it| body.variables[it].scope == Scope::Global);
    let mut names = Vec::from_iter(globals.map(|var| body.name(var).to_owned()));
    names.sort_unstable();
    names
}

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
