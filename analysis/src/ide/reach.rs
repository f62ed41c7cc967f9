//! The blocks whose value of a variable can arrive somewhere.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::ir::{BlockId, Body, Context, Nearest, Var};

/// The blocks that may assign any of some sorted variables, ascending.
pub(super) fn assignments(body: &Body, vars: &[Var]) -> Vec<BlockId> {
    let is_among = |target: &Var| vars.binary_search(target).is_ok();
    body.blocks.ids().filter(|&block| body.changes(block).iter().any(is_among)).collect()
}

/// The assignments that reach a block, up to `limit`. Older ones get past a block that `passes`.
pub(super) fn reaching(
    cx: Context<'_>,
    block: BlockId,
    var: Var,
    limit: usize,
    passes: impl Fn(BlockId) -> bool,
) -> Nearest {
    let events = assignments(cx.body, &[var]);
    let (mut nearest, mut pending) = (Nearest::default(), vec![block]);
    let (mut seen, mut found) = (FxHashSet::default(), FxHashSet::default());
    while let Some(start) = pending.pop().filter(|_| nearest.events.len() < limit) {
        let add = |event: Option<BlockId>| {
            nearest.escapes |= event.is_none();
            if let Some(event) = event.filter(|&event| found.insert(event)) {
                nearest.events.push(event);
                pending.extend(passes(event).then_some(event));
            }
            if nearest.events.len() < limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        cx.walk_back(start, &events, |point| seen.insert(point), add);
    }
    nearest.events.sort_unstable();
    nearest
}
