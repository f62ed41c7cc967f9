//! When an expression can be computed by an assignment of its own, ahead of its block.

use crate::collections::Ids;
use crate::ir::{BlockId, BlockKind, Body, ExprId, NodeId, Role, Traits};

/// Whether the value at a node can be assigned to a variable just before its block. For a `while`
/// whose body changes it, the assignment must be repeated at the end of the body.
///
/// That the node is evaluated whenever its block is, is for the caller to know.
pub(crate) fn can_precompute(body: &Body, block: BlockId, node: NodeId) -> bool {
    let expr = body.nodes[node];
    let can_stop = body.exprs[expr].traits.has(Traits::FALLIBLE | Traits::MAY_STOP);
    let follows_effect = || {
        let mut earlier = Ids::new(body.nodes_of(block).start, body.subtree(node).start);
        body.blocks[block].kind == BlockKind::Read && body.targets(block).len() > 1
            || earlier.any(|other| body.expr_at(other).traits.has(Traits::OBSERVABLE))
    };
    if body.pinned.contains(node)
        || (can_stop && body.has(block, Traits::OBSERVABLE) && follows_effect())
    {
        return false;
    }
    match body.blocks[block].role {
        Role::LoopStep | Role::Until => !is_continued(body, body.blocks[block].parent),
        _ if !body.is_loop(block) => true,
        _ => {
            let start_disturbs = body.loop_start(block).is_some_and(|start| {
                changes(body, Ids::one(start), expr)
                    || (can_stop && body.has(start, Traits::OBSERVABLE))
            });
            let can_repeat = || body.latch(block).is_none() && !is_continued(body, block);
            !start_disturbs && (can_repeat() || !changes(body, body.statement(block), expr))
        }
    }
}

/// Whether some of the blocks may change a variable of an expression.
pub(super) fn changes(body: &Body, blocks: Ids<BlockId>, expr: ExprId) -> bool {
    let vars = body.variables_of(expr);
    blocks.flat_map(|block| body.changes(block)).any(|target| vars.binary_search(target).is_ok())
}

/// Whether a `continue`, or what may become one, skips the end of a loop's body.
fn is_continued(body: &Body, head: BlockId) -> bool {
    let target = body.latch(head).unwrap_or(head);
    let continues = |&jump: &BlockId| {
        body.blocks[jump].kind == BlockKind::Unfinished
            || (body.blocks[jump].role != Role::Until && body.successors(jump)[0] == target)
    };
    body.jumps_in(body.statement(head)).iter().any(continues)
}
