//! Finds the nearest blocks of some kind along every path: the definitions that reach a use, the
//! sources of an available expression, the assignment that overwrites a value.
//!
//! The blocks of that kind, the events, come as an ascending list. A walk jumps over the statements
//! that hold none and no jump, so its cost follows the answer and not the distance. It takes the closest point
//! first, so that a walk for a few events ends soon.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::context::Context;
use super::ids::BlockId;
use crate::collections::Ids;

#[derive(Clone, Debug, Default)]
pub(crate) struct Nearest {
    /// Ascending.
    pub(crate) events: Vec<BlockId>,
    /// Some path meets no event before the start or the end of the body.
    pub(crate) escapes: bool,
}

impl Nearest {
    fn add(&mut self, event: Option<BlockId>, limit: usize) -> ControlFlow<()> {
        self.escapes |= event.is_none();
        self.events.extend(event);
        if self.events.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn sorted(mut self) -> Self {
        self.events.sort_unstable();
        self.events.dedup();
        self
    }
}

impl Context<'_> {
    /// The last events before a block is entered, up to `limit`. The block count stands for the end.
    pub(crate) fn nearest_before(
        &self,
        block: BlockId,
        events: &[BlockId],
        limit: usize,
    ) -> Nearest {
        let (mut nearest, mut seen) = (Nearest::default(), FxHashSet::default());
        self.walk_back(
            block,
            events,
            |point| seen.insert(point),
            |event| nearest.add(event, limit),
        );
        nearest.sorted()
    }

    /// `is_new` is asked about each block whose entry the walk passes. `found` gets each event, and
    /// `None` for the start of the body.
    pub(crate) fn walk_back(
        &self,
        block: BlockId,
        events: &[BlockId],
        mut is_new: impl FnMut(BlockId) -> bool,
        mut found: impl FnMut(Option<BlockId>) -> ControlFlow<()>,
    ) {
        let mut pending = BinaryHeap::new();
        let mut next = Some(block);
        while let Some(point) = next.take().or_else(|| pending.pop()) {
            let point = self.skip_back(point, events);
            if !is_new(point) {
                continue;
            }
            if point == BlockId::FIRST && found(None).is_break() {
                return;
            }
            for before in self.graph.steps_before(point) {
                if events.binary_search(&before).is_err() {
                    pending.push(before);
                } else if found(Some(before)).is_break() {
                    return;
                }
            }
        }
    }

    /// The earliest statement of the same arm from which no event lies on the way to a block.
    fn skip_back(&self, block: BlockId, events: &[BlockId]) -> BlockId {
        let body = self.body;
        let is_jumped_to = || {
            self.graph.steps_before(block).any(|before| body.jumps.binary_search(&before).is_ok())
        };
        if block == body.end() || (!body.jumps.is_empty() && is_jumped_to()) {
            return block;
        }
        let later = events.partition_point(|&event| event < block);
        let loops_over_event = body.is_loop(block)
            && (events.get(later).is_some_and(|&event| event < body.statement_end(block))
                || !body.jumps_in(body.statement(block)).is_empty());
        let arm_start = body.blocks_in(body.arm_of(block)).start;
        let jump = body.jumps_in(Ids::new(arm_start, block)).last();
        match events[..later].last().max(jump) {
            _ if loops_over_event => block,
            Some(&event) if event >= arm_start => {
                body.statement_end(body.ancestor_under(body.blocks[block].parent, event))
            }
            _ => arm_start,
        }
    }

    /// The first events after a block is left, up to `limit`.
    pub(crate) fn nearest_after(
        &self,
        block: BlockId,
        events: &[BlockId],
        limit: usize,
    ) -> Nearest {
        let body = self.body;
        let (mut nearest, mut seen) = (Nearest::default(), FxHashSet::default());
        let mut pending = BinaryHeap::from(body.successors(block).map(Reverse));
        while let Some(Reverse(point)) = pending.pop() {
            if point == BlockId::NONE || !seen.insert(point) {
                continue;
            }
            let event = events.get(events.partition_point(|&event| event < point)).copied();
            if point == body.end() || event == Some(point) {
                if nearest.add(event, limit).is_break() {
                    break;
                }
                continue;
            }
            let (arm, parent) = (body.arm_of(point), body.blocks[point].parent);
            let arm_end = body.blocks_in(arm).end;
            let jump = body.jumps_in(Ids::new(point, arm_end)).first().copied();
            let obstacle = event.filter(|&event| event < arm_end).into_iter().chain(jump).min();
            match obstacle.map(|obstacle| body.ancestor_under(parent, obstacle)) {
                Some(statement) if statement == point => {
                    pending.extend(body.successors(point).map(Reverse))
                }
                Some(statement) => pending.push(Reverse(statement)),
                None => pending.push(Reverse(body.after(body.ancestor_under(parent, arm_end - 1)))),
            }
        }
        nearest.sorted()
    }
}
