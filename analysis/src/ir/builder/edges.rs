//! Turns the nesting of blocks, and their jumps, into edges.

use crate::collections::{IdVec, Ids};
use crate::ir::block::{Arm, Control, Role};
use crate::ir::body::{Body, BodyKind};
use crate::ir::graph::Graph;
use crate::ir::ids::BlockId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Jump {
    Break,
    Continue,
    Return,
    /// The block goes on, or leaves its loop.
    MayBreak,
    /// It goes on, or starts the next pass.
    MayContinue,
}

/// `jumps` is ascending.
pub(super) fn connect(body: &mut Body, jumps: &[(BlockId, Jump)]) {
    // `Body::after`, for all blocks in one sweep.
    let mut after: IdVec<BlockId, BlockId> = IdVec::with_capacity(body.blocks.len());
    let mut jumps = jumps.iter().peekable();
    for block in body.blocks.ids() {
        let end = body.statement_end(block);
        let onward = match body.arm_of(block) {
            Some(arm) if end == body.blocks_in(Some(arm)).end => {
                if body.is_loop(arm.test) {
                    arm.test
                } else {
                    after[arm.test]
                }
            }
            _ => end,
        };
        after.push(onward);
        let start_of = |branch: bool, empty: BlockId| {
            body.blocks_in(Some(Arm { test: block, branch })).next().unwrap_or(empty)
        };
        let jump = jumps.next_if(|&&(from, _)| from == block).map(|&(_, jump)| jump);
        let head = jump.and_then(|_| body.ancestors(block).find(|&it| body.is_loop(it)));
        let (role, parent) = (body.blocks[block].role, body.blocks[block].parent);
        let next = match (body.blocks[block].control, jump, head) {
            (Control::Branch { .. }, ..) => [start_of(true, onward), start_of(false, onward)],
            (Control::Loop { .. }, ..) if role == Role::LoopHead => [block + 1, BlockId::NONE],
            (Control::Loop { .. }, ..) => [start_of(true, block), onward],
            _ if role == Role::Until => [after[parent], parent],
            (_, Some(Jump::Return), _) => {
                [body.end() - u32::from(body.kind != BodyKind::Main), BlockId::NONE]
            }
            (_, Some(Jump::Break), Some(head)) => [after[head], BlockId::NONE],
            (_, Some(Jump::Continue), Some(head)) => {
                [body.latch(head).unwrap_or(head), BlockId::NONE]
            }
            (_, Some(Jump::MayBreak), Some(head)) => [onward, after[head]],
            (_, Some(Jump::MayContinue), Some(head)) => [onward, body.latch(head).unwrap_or(head)],
            _ => [onward, BlockId::NONE],
        };
        body.blocks[block].next = next;
        if jump.is_some() || role == Role::Until {
            body.jumps.push(block);
        }
    }
    body.graph = Graph::new(Ids::new(BlockId::FIRST, body.end()), |block| body.successors(block));
}
