//! Live and needed values, by marking along the links of the SSA form.

use crate::collections::{BitSet, IdVec};
use crate::dataflow::ssa::{Origin, Ssa, ValueId};
use crate::ir::{BlockId, Context};

/// Those that no edge reaches are left out.
pub(super) fn useless_assignments(
    cx: Context<'_>,
    ssa: &Ssa,
    kept: &BitSet<BlockId>,
) -> Vec<BlockId> {
    let body = cx.body;
    let may_go = |block: BlockId| body.only_assigns(block) && !kept.contains(block);
    let is_needed = mark(cx, ssa, may_go);
    let reached = (0..body.graph.node_count()).filter(|&node| ssa.dominators.is_reached(node));
    let blocks = reached.flat_map(|node| body.graph.steps(node));
    blocks.filter(|&it| !ssa.written(it).any(|value| is_needed[value]) && may_go(it)).collect()
}

/// Tells for each value whether some path reads it.
pub(crate) fn live_values(cx: Context<'_>, ssa: &Ssa) -> IdVec<ValueId, bool> {
    mark(cx, ssa, |_| false)
}

/// Marks what is read. A block that `may_go` reads only if something that it writes is marked.
#[inline]
fn mark(cx: Context<'_>, ssa: &Ssa, may_go: impl Fn(BlockId) -> bool) -> IdVec<ValueId, bool> {
    let body = cx.body;
    let mut is_marked = IdVec::filled(false, ssa.values().end);
    let mut pending: Vec<ValueId> = Vec::new();
    let mut follow = |roots: &[ValueId]| {
        pending.extend(roots);
        while let Some(value) = pending.pop() {
            if value == ValueId::NONE || std::mem::replace(&mut is_marked[value], true) {
                continue;
            }
            match ssa.origin(value) {
                Origin::Start => {}
                Origin::Phi(_) => pending.extend(ssa.operands(value)),
                Origin::Block(block) => {
                    pending.extend(ssa.kept(body, block, value));
                    if may_go(block) {
                        pending.extend(ssa.read(body, block));
                    }
                }
            }
        }
    };
    body.blocks
        .ids()
        .filter(|&block| !may_go(block))
        .for_each(|block| follow(ssa.read(body, block)));
    cx.live_at_end().to_vec().into_iter().for_each(|var| follow(&[ssa.at_end(var)]));
    is_marked
}
