//! The results that several checks or passes share, each worked out when it is first asked for.

use std::cell::OnceCell;

use super::foldings::{Foldings, foldings};
use super::live;
use super::needed::sparse::live_values;
use super::needed::useless_assignments;
use super::solver::Solution;
use super::ssa::{Ssa, ValueId};
use crate::collections::{BitSet, IdVec};
use crate::ir::{BlockId, Context, Var};

/// A set of this many variables is two words, and a fact can't be passed along many of them.
const FEW_VARIABLES: usize = 128;

pub(crate) struct Facts<'a> {
    pub(crate) cx: Context<'a>,
    ssa: OnceCell<Option<Ssa>>,
    live: OnceCell<Solution<BitSet<Var>>>,
    live_values: OnceCell<IdVec<ValueId, bool>>,
    foldings: OnceCell<Foldings>,
}

impl<'a> Facts<'a> {
    /// The context must have the body's own graph.
    pub(crate) fn new(cx: Context<'a>) -> Self {
        let (ssa, live, live_values, foldings) = Default::default();
        Self { cx, ssa, live, live_values, foldings }
    }

    /// `None` if it would be too large.
    pub(crate) fn ssa(&self) -> Option<&Ssa> {
        self.ssa.get_or_init(|| Ssa::new(self.cx)).as_ref()
    }

    /// The SSA form, unless it is not yet built and the dense solver would be quicker. With jumps,
    /// the two differ on the blocks that no edge reaches.
    fn sparse(&self) -> Option<&Ssa> {
        let is_easy =
            self.cx.body.variables.len() <= FEW_VARIABLES && self.cx.body.jumps.is_empty();
        if is_easy { self.ssa.get()?.as_ref() } else { self.ssa() }
    }

    pub(crate) fn live(&self) -> &Solution<BitSet<Var>> {
        self.live.get_or_init(|| live::solution(self.cx))
    }

    pub(crate) fn foldings(&self) -> &Foldings {
        self.foldings.get_or_init(|| foldings(self.cx, || self.ssa()))
    }

    /// See [`useless_assignments`].
    pub(crate) fn useless_assignments(&self, kept: &BitSet<BlockId>) -> Vec<BlockId> {
        useless_assignments(self.cx, self.sparse(), kept)
    }

    /// Whether nothing that a block writes is live after it.
    pub(crate) fn is_dead(&self, block: BlockId) -> bool {
        if let Some((ssa, is_live)) = self.sparse().and_then(|_| self.live_values()) {
            return !ssa.written(block).any(|value| is_live[value]);
        }
        let around = self.live().around(
            self.cx.graph,
            &live::Live::with_outputs(self.cx, BitSet::default()),
            block,
        );
        around.is_none_or(|(_, after)| {
            !self.cx.body.changes(block).iter().any(|&it| after.contains(it))
        })
    }

    pub(crate) fn live_at_start(&self) -> BitSet<Var> {
        match self.sparse().and_then(|_| self.live_values()) {
            Some((ssa, is_live)) => {
                self.cx.body.variables.ids().filter(|&var| is_live[ssa.at_start(var)]).collect()
            }
            None => self.live().output(0).cloned().unwrap_or_else(|| self.cx.live_at_end()),
        }
    }

    /// Tells for each value whether some path reads it.
    pub(crate) fn live_values(&self) -> Option<(&Ssa, &IdVec<ValueId, bool>)> {
        let ssa = self.ssa()?;
        Some((ssa, self.live_values.get_or_init(|| live_values(self.cx, ssa))))
    }
}
