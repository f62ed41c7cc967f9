//! Live and needed values, by marking along the links of the SSA form.

use crate::collections::{BitSet, IdVec, Ids};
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
///
/// One sweep from the end meets most values after all their uses, and stays in the processor's
/// cache. Only a value that a loop carries back is marked too late, and is followed by itself.
#[inline]
fn mark(cx: Context<'_>, ssa: &Ssa, may_go: impl Fn(BlockId) -> bool) -> IdVec<ValueId, bool> {
    let (body, graph) = (cx.body, &cx.body.graph);
    let mut is_marked = IdVec::filled(false, ssa.values().end);
    for var in cx.live_at_end().to_vec() {
        set(&mut is_marked, &[ssa.at_end(var)]);
    }
    let mut late: Vec<ValueId> = Vec::new();
    for node in (0..=graph.node_count()).rev() {
        let blocks = if node < graph.node_count() { graph.steps(node) } else { Ids::default() };
        for block in blocks.rev() {
            let mut is_needed = false;
            for value in ssa.written(block) {
                if is_marked[value] {
                    is_needed = true;
                    set(&mut is_marked, ssa.kept(body, block, value).as_slice());
                }
            }
            if is_needed || !may_go(block) {
                set(&mut is_marked, ssa.read(body, block));
            }
        }
        let is_loop_head = graph.predecessors(node).any(|(before, _)| before >= node);
        for (phi, operands) in ssa.phis_with_operands(node) {
            match (is_marked[phi], is_loop_head) {
                (false, _) => {}
                (true, false) => set(&mut is_marked, operands),
                (true, true) => late.extend(operands),
            }
        }
        while let Some(value) = late.pop() {
            if value == ValueId::NONE || std::mem::replace(&mut is_marked[value], true) {
                continue;
            }
            match ssa.origin(value) {
                Origin::Phi(join) if join >= node => late.extend(ssa.operands(value)),
                Origin::Block(block) if block >= blocks.start => {
                    late.extend(ssa.kept(body, block, value));
                    late.extend(ssa.read(body, block));
                }
                // The sweep has yet to reach it.
                _ => {}
            }
        }
    }
    is_marked
}

#[inline]
fn set(is_marked: &mut IdVec<ValueId, bool>, values: &[ValueId]) {
    values.iter().filter(|&&it| it != ValueId::NONE).for_each(|&it| is_marked[it] = true);
}
