//! One sweep that rules out most expressions before the solver sees them.

use std::ops::Range;

use crate::program::{BlockId, BlockKind, IdVec, NodeId, Program};

/// A node that may be a recurrence.
#[derive(Clone, Copy)]
pub(crate) struct Suspect {
    pub(super) block: BlockId,
    pub(super) node: NodeId,
    /// No computation in an earlier block can be the one that is available here.
    pub(super) since: BlockId,
}

impl Suspect {
    pub(crate) fn at(program: &Program, node: NodeId) -> Self {
        Self { block: program.block_of(node), node, since: 0 }
    }
}

/// A superset of the recurrences: the nodes whose expression stands earlier in the text, with no
/// assignment to its variables in between. Times are block ids plus one, and 0 is never.
pub(super) fn suspects(program: &Program) -> Vec<Suspect> {
    let mut computed_at = IdVec::filled(0_u32, program.exprs.count());
    let mut assigned_at = IdVec::filled(0_u32, program.variables().end);
    // The same for assignments outside every `if` and loop, which no path avoids.
    let mut reset_at = assigned_at.clone();
    // The `then` branches whose `else` the sweep is in. What they assign is on another path.
    let mut bypassed: Vec<Range<BlockId>> = Vec::new();
    let mut suspects = Vec::new();
    let mut parent = None;

    for (id, block) in (0..).zip(program.blocks.iter()) {
        while let Some(test) = parent.filter(|&test| program.statement_end(test) == id) {
            // Control leaves a loop through its test, which computes its expressions again.
            if program.is_loop(test) {
                program
                    .nodes
                    .slice(&program.blocks[test].nodes)
                    .iter()
                    .for_each(|&expr| computed_at[expr] = id + 1);
            }
            bypassed.pop_if(|then| then.start == test + 1);
            parent = program.arm_of(test).map(|arm| arm.test);
        }
        if let Some(test) = parent
            && matches!(program.blocks[test].kind, BlockKind::If { else_start, .. } if else_start == id)
        {
            bypassed.push(test + 1..id);
        }
        for node in block.nodes.clone() {
            let expr = program.nodes[node];
            if !program.exprs[expr].is_tracked {
                continue;
            }
            let last_time = std::mem::replace(&mut computed_at[expr], id + 1);
            if last_time == 0 {
                continue;
            }
            let (mut is_intact, mut since) = (true, 0);
            // For a large expression, asking the solver is cheaper than checking at every level.
            if program.exprs[expr].size <= 32 {
                program.for_each_variable(expr, &mut |var| {
                    since = since.max(reset_at[var]);
                    is_intact &=
                        assigned_at[var] < last_time || is_among(&bypassed, assigned_at[var] - 1);
                });
            }
            if is_intact {
                suspects.push(Suspect { block: id, node, since });
            }
        }
        for &target in program.targets(id) {
            assigned_at[target] = id + 1;
            if parent.is_none() {
                reset_at[target] = id + 1;
            }
        }
        if program.is_test(id) {
            parent = Some(id);
        }
    }
    suspects
}

#[inline]
fn is_among(ranges: &[Range<BlockId>], block: BlockId) -> bool {
    ranges
        .get(ranges.partition_point(|range| range.end <= block))
        .is_some_and(|range| range.contains(&block))
}
