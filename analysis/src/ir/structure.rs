//! How the blocks of a body nest as statements.

use super::block::{Arm, Control, Role};
use super::body::Body;
use super::ids::BlockId;
use crate::collections::Ids;

impl Body {
    /// The id that stands for the end of the body.
    #[inline]
    pub(crate) fn end(&self) -> BlockId {
        self.blocks.end()
    }

    /// The first block after a block's whole statement.
    #[inline]
    pub(crate) fn statement_end(&self, block: BlockId) -> BlockId {
        match self.blocks[block].control {
            Control::Branch { end, .. } | Control::Loop { end } => end,
            Control::None => block + 1,
        }
    }

    /// A block and its arms.
    #[inline]
    pub(crate) fn statement(&self, block: BlockId) -> Ids<BlockId> {
        Ids::new(block, self.statement_end(block))
    }

    /// Whether it starts an `if` or a loop.
    #[inline]
    pub(crate) fn has_arms(&self, block: BlockId) -> bool {
        self.blocks[block].control != Control::None
    }

    /// Whether it is the head of a loop: the test of a `while` or `for`, or the start of a `repeat`.
    #[inline]
    pub(crate) fn is_loop(&self, block: BlockId) -> bool {
        matches!(self.blocks[block].control, Control::Loop { .. })
    }

    /// The step or the `until` that ends a loop's arm.
    #[inline]
    pub(crate) fn latch(&self, head: BlockId) -> Option<BlockId> {
        let last = self.statement_end(head) - 1;
        let is_latch = matches!(self.blocks[last].role, Role::LoopStep | Role::Until);
        (is_latch && self.blocks[last].parent == head).then_some(last)
    }

    /// What the `for` with this test does first.
    pub(crate) fn loop_start(&self, head: BlockId) -> Option<BlockId> {
        let before = (head != BlockId::FIRST).then(|| head - 1)?;
        (self.blocks[before].role == Role::LoopStart).then_some(before)
    }

    /// The heads of the statements around a block, innermost first.
    pub(crate) fn ancestors(&self, block: BlockId) -> impl Iterator<Item = BlockId> + '_ {
        let parent =
            |&inner: &BlockId| Some(self.blocks[inner].parent).filter(|&it| it != BlockId::NONE);
        std::iter::successors(parent(&block), parent)
    }

    /// The arm that a block is directly in. `None` is the top level.
    #[inline]
    pub(crate) fn arm_of(&self, block: BlockId) -> Option<Arm> {
        let test = Some(self.blocks[block].parent).filter(|&parent| parent != BlockId::NONE)?;
        let is_else = matches!(self.blocks[test].control, Control::Branch { else_start, .. } if block >= else_start);
        Some(Arm { test, branch: !is_else })
    }

    /// The blocks in an arm, nested ones included.
    #[inline]
    pub(crate) fn blocks_in(&self, arm: Option<Arm>) -> Ids<BlockId> {
        let Some(Arm { test, branch }) = arm else { return self.blocks.ids() };
        let end = self.statement_end(test);
        let middle = match self.blocks[test].control {
            Control::Branch { else_start, .. } => else_start,
            _ => end,
        };
        if branch { Ids::new(test + 1, middle) } else { Ids::new(middle, end) }
    }

    /// The first block of each statement from `blocks.start` on, without nested ones.
    pub(crate) fn statements(&self, blocks: Ids<BlockId>) -> impl Iterator<Item = BlockId> + '_ {
        let within = move |block: BlockId| (block < blocks.end).then_some(block);
        std::iter::successors(within(blocks.start), move |&block| within(self.statement_end(block)))
    }

    /// The statement directly under `parent` that holds a block.
    pub(crate) fn ancestor_under(&self, parent: BlockId, mut block: BlockId) -> BlockId {
        while self.blocks[block].parent != parent {
            block = self.blocks[block].parent;
        }
        block
    }

    /// The shortest run of whole statements in one arm that holds two blocks, and that control
    /// enters at its start alone.
    pub(crate) fn statements_around(&self, mut first: BlockId, last: BlockId) -> Ids<BlockId> {
        let is_too_small = |&arm: &Arm| {
            self.blocks_in(Some(arm)).end <= last || self.latch(arm.test) == Some(last)
        };
        while let Some(arm) = self.arm_of(first).filter(is_too_small) {
            first = arm.test;
        }
        Ids::new(first, self.statement_end(self.ancestor_under(self.blocks[first].parent, last)))
    }

    /// Those of [`Body::jumps`] that lie among some blocks.
    pub(crate) fn jumps_in(&self, blocks: Ids<BlockId>) -> &[BlockId] {
        let from = &self.jumps[self.jumps.partition_point(|&jump| jump < blocks.start)..];
        &from[..from.partition_point(|&jump| jump < blocks.end)]
    }

    /// Where control goes when a block's whole statement ends without a jump out of it.
    pub(crate) fn after(&self, mut block: BlockId) -> BlockId {
        loop {
            let end = self.statement_end(block);
            match self.arm_of(block) {
                Some(arm) if end == self.blocks_in(Some(arm)).end => block = arm.test,
                _ => return end,
            }
            if self.is_loop(block) {
                return block;
            }
        }
    }

    #[inline]
    pub(crate) fn successors(&self, block: BlockId) -> [BlockId; 2] {
        self.blocks[block].next
    }
}
