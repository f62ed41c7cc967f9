//! The labels of the textbooks. They count through the whole file, so no body holds its own.

use while_ls_syntax::unstable::BlockForm;

use super::locator::Locator;
use crate::collections::{IdVec, NONE};
use crate::ir::{BlockId, BodyId, Role};

/// The labels of one body.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Labels {
    own: IdVec<BlockId, u32>,
    /// The second label of each call statement, ascending by block.
    returns: Vec<(BlockId, u32)>,
}

impl Labels {
    /// `None` for the head of a `repeat`, and for a declaration.
    pub(crate) fn of(&self, block: BlockId) -> Option<u32> {
        self.own.get(block).copied().filter(|&label| label != NONE)
    }

    /// The label of a block or, failing that, of the next that has one. It serves to make names.
    pub(crate) fn near(&self, block: BlockId) -> u32 {
        self.own.iter().skip(block.0 as usize).copied().find(|&it| it != NONE).unwrap_or(0)
    }

    pub(crate) fn highest(&self) -> u32 {
        let all = self.own.iter().copied().chain(self.returns.iter().map(|&(_, label)| label));
        all.filter(|&label| label != NONE).max().unwrap_or(0)
    }

    /// The label at which a call statement returns.
    pub(crate) fn of_return(&self, block: BlockId) -> Option<u32> {
        let at = self.returns.binary_search_by_key(&block, |&(call, _)| call).ok()?;
        Some(self.returns[at].1)
    }
}

/// Where a label goes.
#[derive(Clone, Copy)]
enum Slot {
    Own(BlockId),
    /// Indexes [`Labels::returns`].
    Return(usize),
}

/// The labels of all bodies. Those that are not written follow the highest that is, in textual order.
pub(crate) fn labels(bodies: &[Locator<'_>]) -> IdVec<BodyId, Labels> {
    let mut all: IdVec<BodyId, Labels> = IdVec::with_capacity(bodies.len());
    let (mut unwritten, mut highest) = (Vec::new(), 0);
    for locator in bodies {
        let (id, mut labels) = (all.end(), Labels::default());
        for block in locator.body.blocks.ids() {
            let Some((position, written)) = place(locator, block) else {
                labels.own.push(NONE);
                continue;
            };
            let mut note = |slot: Slot, written: Option<u32>| {
                unwritten.extend(written.is_none().then_some((position, id, slot)));
                highest = highest.max(written.unwrap_or(0));
                written.unwrap_or(NONE)
            };
            labels.own.push(note(Slot::Own(block), written));
            let is_call = |&own: &u32| locator.tree.blocks[own].form == BlockForm::Call;
            if let Some(call) = locator.syntax_block(block).filter(is_call) {
                let label =
                    note(Slot::Return(labels.returns.len()), locator.tree.return_label(call));
                labels.returns.push((block, label));
            }
        }
        all.push(labels);
    }
    unwritten.sort_by_key(|&(position, ..)| position);
    for (label, (_, id, slot)) in (highest + 1..).zip(unwritten) {
        match slot {
            Slot::Own(block) => all[id].own[block] = label,
            Slot::Return(at) => all[id].returns[at].1 = label,
        }
    }
    all
}

/// Sorts the blocks of all bodies into textual order.
pub(crate) fn position(locator: &Locator<'_>, block: BlockId) -> (u32, u32) {
    place(locator, block).map_or_else(|| (locator.block_tokens(block).start, u32::MAX), |it| it.0)
}

/// For a block that has a label: its place in the order of labels, and the label if it is written.
fn place(locator: &Locator<'_>, block: BlockId) -> Option<((u32, u32), Option<u32>)> {
    // At one token, the end of a procedure follows the blocks that end before it.
    match (locator.body.blocks[block].role, locator.definition()) {
        (Role::Entry, Some(it)) => Some(((it.name, 0), it.entry_label)),
        (Role::Exit, Some(it)) => {
            let end = locator.tree.stmts[it.stmt].tokens.end;
            Some(((end, it.blocks.end * 2), it.exit_label))
        }
        _ => {
            let id = locator.syntax_block(block)?;
            let own = &locator.tree.blocks[id];
            Some(((own.outer.start, id * 2 + 1), own.label))
        }
    }
}
