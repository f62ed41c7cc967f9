//! Reverse copy propagation (Definition 5.21 and Algorithm 5.22 of the SLC paper): an operation
//! whose result is later copied to an output is computed into that output at once.

use super::renaming::{first_obstacle, fixed_variables, rename_uses};
use crate::collections::IdVec;
use crate::ir::{BlockId, Body, Var};
use crate::rewrite::{Draft, Plan, Slot};

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    let (body, mut plan) = (draft.body(), Plan::default());
    if let Some(obstacle) = first_obstacle(body) {
        plan.skip(obstacle, "the procedure is not straight-line code");
        return plan;
    }
    let destinations = destinations(draft);
    // The paper's δ, where it is not the identity.
    let mut renamed: IdVec<Var, Option<Slot>> = IdVec::filled(None, body.variables.end());
    for block in body.blocks.ids().filter(|&block| !draft.is_frozen(block)) {
        let Some((target, _)) = body.assignment(block) else { continue };
        if copied(body, block)
            .is_some_and(|(_, source)| renamed[source].unwrap_or(source.into()) == target.into())
        {
            plan.remove(block);
            continue;
        }
        rename_uses(&mut plan, body, block, &renamed);
        if let Some(output) = destinations[block] {
            plan.retarget(block, output);
            renamed[target] = Some(output.into());
        }
    }
    plan
}

/// For each operation `x := e` at `i`, the `y` of the tuple `(x, y, j)` in RC(i) with the lowest `j`.
///
/// The tuple is there if `j` is the copy `y := x`, `i` and `j` are the last assignments of `x` and
/// `y`, only `y` is an output, and `y` does not occur between them. That needs no sets.
fn destinations(draft: Draft<'_>) -> IdVec<BlockId, Option<Var>> {
    let (body, outputs, fixed) = (draft.body(), draft.cx.live_at_end(), fixed_variables(draft));
    let mut last_assignment = IdVec::filled(None, body.variables.end());
    for block in body.blocks.ids() {
        body.changes(block).iter().for_each(|&var| last_assignment[var] = Some(block));
    }
    let mut destinations = IdVec::filled(None, body.blocks.end());
    let mut last_seen = IdVec::filled(BlockId::FIRST, body.variables.end());
    for block in body.blocks.ids() {
        if let Some((target, source)) = copied(body, block)
            && outputs.contains(target)
            && !outputs.contains(source)
            && !fixed.contains(source)
            && !fixed.contains(target)
            && last_assignment[target] == Some(block)
            && let Some(operation) = last_assignment[source]
            && (last_seen[target]..block).contains(&operation)
            && body.exprs[body.value(operation)].is_tracked()
        {
            destinations[operation].get_or_insert(target);
        }
        body.mentioned(block).iter().for_each(|&var| last_seen[var] = block);
    }
    destinations
}

fn copied(body: &Body, block: BlockId) -> Option<(Var, Var)> {
    body.assignment(block).and(body.copied(block))
}
