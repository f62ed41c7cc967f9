//! The tables' sets for hovers and inlay hints, which can't wait for a large program.

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::table::sets;
use crate::answers::Analysis;
use crate::dataflow::interprocedural::link;
use crate::db::{self, Db};
use crate::ir::{BlockId, BodyId};

const MAX_BLOCKS: usize = 2_000;
const MAX_ELEMENTS: usize = 200_000;

/// The sets on entry and on exit. ⊥ lists nothing.
type Around = [Vec<String>; 2];

/// Whether the program has no error, and is small enough to solve as a whole for a hover.
pub(crate) fn is_quick(db: &dyn Db) -> bool {
    let tree = db::tree(db);
    tree.blocks.len() <= MAX_BLOCKS && tree.first_error().is_none()
}

/// The table's sets around a block, if the program has procedures and the table is small.
pub(crate) fn sets_at(
    db: &dyn Db,
    analysis: Analysis,
    body: BodyId,
    block: BlockId,
) -> Option<&Around> {
    if db::tree(db).procedures.is_empty() || !is_quick(db) {
        return None;
    }
    by_block(db, analysis, ()).get(&(body, block))
}

/// Salsa takes a plain value as an argument only beside a second.
#[salsa::tracked(no_eq)]
fn by_block(db: &dyn Db, analysis: Analysis, _second: ()) -> FxHashMap<(BodyId, BlockId), Around> {
    let all = sets(db, analysis, Budget::of(MAX_ELEMENTS)).unwrap_or_default();
    let mut by_block = FxHashMap::default();
    for (row, sets) in link(db).rows.iter().zip(all) {
        // A call statement is entered at its first row, and left at its second.
        let first = || [sets.entry.unwrap_or_default(), Vec::new()];
        by_block.entry((row.body, row.block)).or_insert_with(first)[1] =
            sets.exit.unwrap_or_default();
    }
    by_block
}
