//! The recurrences that no temporary can serve, as a computation before them can't be split off.

use rustc_hash::FxHashSet;

use crate::collections::{BitSet, IdVec};
use crate::dataflow::available::recurrences::{Recurrence, origins};
use crate::dataflow::expressions::Evaluation;
use crate::ir::{Arm, BlockId, Context, ExprId, NodeId, Traits};
use crate::passes::hoisting::can_precompute;
use crate::rewrite::{Place, Visibility};

/// Takes out of `all` the recurrences that must stay computations, and returns them. Each of those
/// then serves the recurrences after it, if it can. `all` has every recurrence of its expressions.
pub(crate) fn remove_unserved(
    cx: Context<'_>,
    evaluation: Evaluation,
    frozen: &BitSet<BlockId>,
    all: &mut Vec<Recurrence>,
) -> Vec<Recurrence> {
    let body = cx.body;
    let unsplittable = unsplittable(cx, frozen, all);
    if unsplittable.is_empty() {
        return Vec::new();
    }
    let is_affected: FxHashSet<ExprId> = unsplittable.iter().map(|&(expr, _)| expr).collect();
    let expr_of = |it: &Recurrence| body.nodes[it.node];
    let mut affected = Vec::from_iter(all.extract_if(.., |it| is_affected.contains(&expr_of(it))));
    let origins = origins(cx, evaluation, &affected, &affected);
    affected.sort_by_key(expr_of);

    let mut unserved = Vec::new();
    for group in affected.chunk_by(|a, b| expr_of(a) == expr_of(b)) {
        cx.checkpoint();
        let expr = expr_of(&group[0]);
        let can_split = |block: BlockId| !unsplittable.contains(&(expr, block));
        let mut events = Vec::from_iter(group.iter().map(|it| it.block));
        events.extend(origins.of(expr));
        events.sort_unstable();
        events.dedup();
        let in_block = |block: BlockId| {
            let from = &group[group.partition_point(|it| it.block < block)..];
            &from[..from.partition_point(|it| it.block == block)]
        };
        let serves = |first: &Recurrence| {
            can_split(first.block) && evaluation.counts(body, first.block)(first.node)
        };

        let mut pending = origins.of(expr).to_vec();
        pending.retain(|&origin| !can_split(origin));
        let mut is_cut_off: FxHashSet<BlockId> = pending.iter().copied().collect();
        while let Some(block) = pending.pop() {
            for next in cx.nearest_after(block, &events, usize::MAX).events {
                let first = in_block(next).first().filter(|it| it.is_available);
                if first.is_some_and(|first| is_cut_off.insert(next) && !serves(first)) {
                    pending.push(next);
                }
            }
        }
        for own in group.chunk_by(|a, b| a.block == b.block) {
            if !is_cut_off.contains(&own[0].block) {
                all.extend(own);
            } else if serves(&own[0]) {
                unserved.push(own[0]);
                all.extend(own[1..].iter().map(|&it| Recurrence { is_available: false, ..it }));
            } else {
                unserved.extend(own);
            }
        }
    }
    all.sort_unstable_by_key(|it| it.node);
    unserved.sort_unstable_by_key(|it| it.node);
    unserved
}

/// Each recurring expression, with each block that it can't be computed ahead of.
fn unsplittable(
    cx: Context<'_>,
    frozen: &BitSet<BlockId>,
    all: &[Recurrence],
) -> FxHashSet<(ExprId, BlockId)> {
    let (body, mut found) = (cx.body, FxHashSet::default());
    let is_plain = !body.traits.has(Traits::CLAUSE | Traits::OBSERVABLE)
        && (body.pinned.is_empty() && body.jumps.is_empty() && body.extents.is_empty());
    if all.is_empty() || (is_plain && frozen.is_empty()) {
        return found;
    }
    let mut recurs = IdVec::filled(false, body.exprs.end());
    all.iter().for_each(|it| recurs[body.nodes[it.node]] = true);
    let visibility = (!body.extents.is_empty()).then(|| Visibility::new(body));
    for block in cx.graph.all_steps() {
        let is_in_scope = |node: NodeId| {
            let body_end = Place::EndOf(Some(Arm { test: block, branch: true }));
            let places = [Some(Place::Before(block)), body.is_loop(block).then_some(body_end)];
            visibility.as_ref().is_none_or(|visibility| {
                let vars = body.variables_of(body.nodes[node]);
                places.iter().flatten().all(|&at| vars.iter().all(|&var| visibility.at(var, at)))
            })
        };
        for node in body.nodes_of(block).filter(|&node| recurs[body.nodes[node]]) {
            if frozen.contains(block) || !can_precompute(body, block, node) || !is_in_scope(node) {
                found.insert((body.nodes[node], block));
            }
        }
    }
    found
}
