//! One body of one version of a program, as passes and fixes see it.

use while_ls_syntax::Dialect;

use crate::collections::{BitSet, Ids};
use crate::ir::{BlockId, Body, Context};
use crate::lower::Locator;

#[derive(Clone, Copy)]
pub(crate) struct Draft<'a> {
    pub(crate) cx: Context<'a>,
    pub(crate) locator: Locator<'a>,
    pub(crate) dialect: &'a Dialect,
    /// The blocks whose findings a comment silences. They stay as they are and where they are, and
    /// so do the values that they read. The rewriter drops a rewrite that changes one.
    pub(crate) frozen: &'a BitSet<BlockId>,
}

impl<'a> Draft<'a> {
    pub(crate) fn body(&self) -> &'a Body {
        self.cx.body
    }

    /// A block with an error is frozen too, as its author is still typing it.
    pub(crate) fn is_frozen(&self, block: BlockId) -> bool {
        self.frozen.contains(block) || self.body().has_unfinished(Ids::one(block))
    }

    pub(crate) fn has_frozen(&self, blocks: Ids<BlockId>) -> bool {
        (!self.frozen.is_empty() && self.frozen.within(blocks).next().is_some())
            || self.body().has_unfinished(blocks)
    }
}
