//! What the passes that rename variables share.

use crate::collections::{BitSet, IdVec};
use crate::ir::{BlockId, BlockKind, Body, ExprKind, Role, Traits, Var};
use crate::rewrite::{Draft, Plan, Slot, Visibility};

/// The first block that keeps a body from being straight-line code, which only assigns.
pub(crate) fn first_obstacle(body: &Body) -> Option<BlockId> {
    body.blocks.ids().find(|&block| {
        let only_assigns = matches!(
            body.blocks[block].kind,
            BlockKind::Assign | BlockKind::Skip | BlockKind::Declare
        );
        !only_assigns
            || body.has(block, Traits::OBSERVABLE)
            || matches!(body.blocks[block].role, Role::LoopStart | Role::LoopHead)
    })
}

/// The variables that straight-line code mentions where no other name can be written.
pub(super) fn fixed_variables(draft: Draft<'_>) -> BitSet<Var> {
    let (body, visibility) = (draft.body(), Visibility::new(draft.body()));
    let is_fixed = |&block: &BlockId| body.assignment(block).is_none() || draft.is_frozen(block);
    let mentioned = body.blocks.ids().filter(is_fixed).flat_map(|block| body.mentioned(block));
    let read_by_callees = body.callees.iter().flat_map(|callee| &callee.reads);
    let scoped = body.variables.ids().filter(|&var| !visibility.is_everywhere(var));
    mentioned.chain(read_by_callees).copied().chain(scoped).collect()
}

pub(super) fn rename_uses(
    plan: &mut Plan,
    body: &Body,
    block: BlockId,
    renamed: &IdVec<Var, Option<Slot>>,
) {
    for node in body.nodes_of(block) {
        if let ExprKind::Variable(var) = body.expr_at(node).kind
            && let Some(slot) = renamed[var]
        {
            plan.replace(node, slot);
        }
    }
}
