//! One sweep that rules out most expressions before the solver sees them.

use crate::collections::{IdVec, Ids};
use crate::ir::{BlockId, Body, Control, NodeId};

/// A node that may be a recurrence.
#[derive(Clone, Copy)]
pub(crate) struct Suspect {
    pub(super) block: BlockId,
    pub(super) node: NodeId,
    /// No computation in an earlier block can be the one that is available here.
    pub(super) since: BlockId,
}

impl Suspect {
    pub(crate) fn at(body: &Body, node: NodeId) -> Self {
        Self { block: body.block_of(node), node, since: BlockId::FIRST }
    }
}

/// A superset of the recurrences: the nodes whose expression stands earlier in the text, with no
/// assignment to its variables in between. Times are block ids plus one, and 0 is never.
pub(super) fn suspects(body: &Body) -> Vec<Suspect> {
    let mut computed_at = IdVec::filled(0_u32, body.exprs.end());
    let mut assigned_at = IdVec::filled(0_u32, body.variables.end());
    // The same for assignments outside every `if` and loop, which no path avoids.
    let mut reset_at = assigned_at.clone();
    // The `then` branches whose `else` the sweep is in. What they assign is on another path.
    let mut bypassed: Vec<Ids<BlockId>> = Vec::new();
    let mut suspects = Vec::new();
    let mut parent = None;

    for (id, block) in body.blocks.entries() {
        while let Some(test) = parent.filter(|&test| body.statement_end(test) == id) {
            // Control leaves a loop through its test, which computes its expressions again.
            if body.is_loop(test) {
                body.nodes
                    .slice(body.nodes_of(test))
                    .iter()
                    .for_each(|&expr| computed_at[expr] = id.0 + 1);
            }
            bypassed.pop_if(|then| then.start == test + 1);
            parent = body.arm_of(test).map(|arm| arm.test);
        }
        if let Some(test) = parent
            && matches!(body.blocks[test].control, Control::Branch { else_start, .. } if else_start == id)
        {
            bypassed.push(Ids::new(test + 1, id));
        }
        for node in block.nodes {
            let expr = body.nodes[node];
            if !body.exprs[expr].is_tracked() {
                continue;
            }
            let last_time = std::mem::replace(&mut computed_at[expr], id.0 + 1);
            if last_time == 0 {
                continue;
            }
            let (mut is_intact, mut since) = (true, 0);
            // For a large expression, asking the solver is cheaper than checking at every level.
            if body.exprs[expr].size <= 32 {
                body.for_each_variable(expr, &mut |var| {
                    since = since.max(reset_at[var]);
                    // A jump can avoid any assignment that is inside an `if` or a loop.
                    let last = if body.jumps.is_empty() { assigned_at[var] } else { reset_at[var] };
                    is_intact &= last < last_time || is_among(&bypassed, BlockId(last - 1));
                });
            }
            if is_intact {
                suspects.push(Suspect { block: id, node, since: BlockId(since) });
            }
        }
        for &target in body.changes(id) {
            assigned_at[target] = id.0 + 1;
            if parent.is_none() {
                reset_at[target] = id.0 + 1;
            }
        }
        if body.has_arms(id) {
            parent = Some(id);
        }
    }
    suspects
}

#[inline]
fn is_among(ranges: &[Ids<BlockId>], block: BlockId) -> bool {
    ranges
        .get(ranges.partition_point(|range| range.end <= block))
        .is_some_and(|range| range.contains(block))
}
