//! Static single assignment form (Definition 5.17 of the SLC paper).

use super::dag::free_inner_variables;
use super::renaming::{first_obstacle, fixed_variables, rename_uses};
use crate::collections::IdVec;
use crate::ir::{BlockId, BlockKind};
use crate::rewrite::{Draft, Plan, Slot};

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    let (body, mut plan) = (draft.body(), Plan::default());
    if let Some(obstacle) = first_obstacle(body) {
        plan.skip(obstacle, "the procedure is not straight-line code");
        return plan;
    }
    let (outputs, fixed) = (draft.cx.live_at_end(), fixed_variables(draft));
    free_inner_variables(draft, &mut plan);
    let mut last = IdVec::filled(BlockId::NONE, body.variables.end());
    for block in body.blocks.ids() {
        body.changes(block).iter().for_each(|&target| last[target] = block);
    }

    // The paper's ρ, where it is not the identity.
    let mut renamed = IdVec::filled(None, body.variables.end());
    let assignments =
        body.blocks.ids().filter(|&block| body.blocks[block].kind == BlockKind::Assign);
    for (position, block) in (1..).zip(assignments) {
        rename_uses(&mut plan, body, block, &renamed);
        let Some((target, _)) = body.assignment(block).filter(|&(it, _)| !fixed.contains(it))
        else {
            plan.skip(block, "its target must keep its name");
            continue;
        };
        let keeps_name = last[target] == block && outputs.contains(target);
        renamed[target] = (!keeps_name).then(|| Slot::from(plan.numbered(position)));
        if let Some(slot) = renamed[target] {
            plan.retarget(block, slot);
        }
    }
    plan
}
