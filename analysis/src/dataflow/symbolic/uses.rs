//! How often each value is read, and where.

use super::Symbolic;
use crate::collections::{IdVec, Ids};
use crate::dataflow::ssa::ValueId;
use crate::ir::BlockId;

/// A φ that is itself read counts as a reader at its join, and so does the end of the body.
pub(crate) struct Uses(IdVec<ValueId, Readers>);

#[derive(Clone, Copy)]
struct Readers {
    count: u32,
    first: BlockId,
    last: BlockId,
}

impl Uses {
    pub(crate) fn new(symbolic: &Symbolic<'_>) -> Self {
        let Symbolic { body, ssa, facts, .. } = *symbolic;
        let mut uses = Self(IdVec::filled(
            Readers { count: 0, first: BlockId::NONE, last: BlockId::FIRST },
            ssa.values().end,
        ));
        let is_live =
            |value: ValueId| facts.live_values().is_none_or(|(_, is_live)| is_live[value]);
        for block in body.blocks.ids() {
            let kept = ssa
                .written(block)
                .filter(|&value| is_live(value))
                .filter_map(|value| ssa.kept(body, block, value));
            ssa.read(body, block)
                .iter()
                .copied()
                .chain(kept)
                .for_each(|value| uses.add(value, block));
        }
        for node in 0..=body.graph.node_count() {
            let operands =
                ssa.phis(node).filter(|&phi| is_live(phi)).flat_map(|phi| ssa.operands(phi));
            operands.for_each(|&value| uses.add(value, symbolic.first_block(node)));
        }
        facts
            .cx
            .live_at_end()
            .to_vec()
            .into_iter()
            .for_each(|var| uses.add(ssa.at_end(var), body.end()));
        uses
    }

    fn add(&mut self, value: ValueId, reader: BlockId) {
        if value != ValueId::NONE {
            let Readers { count, first, last } = self.0[value];
            self.0[value] =
                Readers { count: count + 1, first: first.min(reader), last: last.max(reader) };
        }
    }

    pub(crate) fn count(&self, value: ValueId) -> usize {
        self.0[value].count as usize
    }

    pub(crate) fn is_read_outside(&self, value: ValueId, blocks: Ids<BlockId>) -> bool {
        self.0[value].first < blocks.start || self.0[value].last >= blocks.end
    }
}
