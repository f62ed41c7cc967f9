//! How each name that could be misspelt is used.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::spelling::is_word;
use crate::collections::{IdVec, Ids, NONE};
use crate::dataflow;
use crate::db::{self, Db, Key, Name};
use crate::ir::{BlockId, BlockKind, Traits, Var};
use crate::lower;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Usage {
    pub(super) var: Var,
    pub(super) global: Name,
    pub(super) is_array: bool,
    pub(super) is_ascii: bool,
    /// It is an input, an output, a parameter or a result.
    pub(super) is_declared: bool,
    /// Being an output counts, and for a global any body does.
    pub(super) is_read: bool,
    /// Being an input counts, and for a global any body does.
    pub(super) is_assigned: bool,
    /// Its only statement updates it, as `totl += n` does. That is one mention, and no read.
    pub(super) feeds_itself: bool,
    pub(super) count: u32,
    pub(super) first: BlockId,
    /// A loop can carry a value back, so in one these are the start and the end of the outermost.
    pub(super) first_assigned: BlockId,
    pub(super) last_read: BlockId,
}

impl Usage {
    pub(super) fn has_gap(&self) -> bool {
        self.is_read != self.is_assigned
    }

    pub(super) fn is_suspect(&self) -> bool {
        (self.has_gap() && !self.is_declared) || !self.is_ascii
    }
}

pub(super) fn usages<'db>(db: &'db dyn Db, key: Key<'db>) -> Cow<'db, [Usage]> {
    let mut own = Cow::from(in_body(db, key));
    if own.iter().any(|usage| usage.global != Name::NONE && usage.has_gap()) {
        let globals = globals(db).as_ref();
        for usage in own.to_mut().iter_mut().filter(|usage| usage.global != Name::NONE) {
            let shared = globals.and_then(|globals| globals.get(&usage.global));
            (usage.is_read, usage.is_assigned) = shared.copied().unwrap_or((true, true));
        }
    }
    own
}

/// Whether any body reads each global, and whether any assigns it. `None` if a statement is
/// unfinished, as that may come to do both, or a body is not analysed.
#[salsa::tracked]
fn globals(db: &dyn Db) -> Option<FxHashMap<Name, (bool, bool)>> {
    let mut globals: FxHashMap<Name, (bool, bool)> = FxHashMap::default();
    let usages = lower::outline(db).names.iter().flat_map(|&name| in_body(db, Key::new(db, name)));
    for usage in usages.filter(|usage| usage.global != Name::NONE) {
        let (is_read, is_assigned) = globals.entry(usage.global).or_default();
        (*is_read, *is_assigned) = (*is_read || usage.is_read, *is_assigned || usage.is_assigned);
    }
    let is_known = db::tree(db).first_error().is_none() && dataflow::oversized(db).next().is_none();
    is_known.then_some(globals)
}

#[salsa::tracked]
fn in_body<'db>(db: &'db dyn Db, key: Key<'db>) -> Vec<Usage> {
    let body = dataflow::body(db, key);
    let is_unfinished = body.traits.has(Traits::UNFINISHED);
    let mut place = IdVec::filled(NONE, body.variables.end());
    let mut all: IdVec<u32, Usage> = IdVec::default();
    // Even a single letter can look like one of another script.
    let is_ascii = body.has_ascii_names();
    let is_wanted = |var: Var| !body.is_silent && (!is_ascii || is_word(body.name(var)));
    for (var, variable) in body.variables.entries().filter(|&(var, _)| is_wanted(var)) {
        place[var] = all.add(Usage {
            var,
            global: variable.global,
            is_array: variable.is_array,
            is_ascii: body.name(var).is_ascii(),
            is_declared: false,
            is_read: is_unfinished,
            is_assigned: is_unfinished,
            feeds_itself: false,
            count: 0,
            first: BlockId::NONE,
            first_assigned: BlockId::NONE,
            last_read: BlockId::FIRST,
        });
    }
    if all.is_empty() {
        return Vec::new();
    }
    let mut note = |vars: &[Var], change: &dyn Fn(&mut Usage)| {
        vars.iter()
            .filter(|&&var| place[var] != NONE)
            .for_each(|&var| change(&mut all[place[var]]));
    };
    let (inputs, outputs) = (body.inputs.as_deref(), body.outputs.as_deref());
    note(inputs.unwrap_or_default(), &|it| {
        (it.is_declared, it.is_assigned, it.first_assigned) = (true, true, BlockId::FIRST)
    });
    note(outputs.unwrap_or_default(), &|it| {
        (it.is_declared, it.is_read, it.last_read) = (true, true, BlockId::NONE)
    });
    note(&body.read_at_end, &|it| (it.is_read, it.last_read) = (true, BlockId::NONE));
    let mut outermost_loop = Ids::default();
    for block in body.blocks.ids() {
        if body.is_loop(block) && !outermost_loop.contains(block) {
            outermost_loop = body.statement(block);
        }
        let Ids { start, end } =
            if outermost_loop.contains(block) { outermost_loop } else { Ids::new(block, block) };
        note(body.mentioned(block), &|it| {
            (it.count, it.first) = (it.count + 1, it.first.min(block))
        });
        note(body.reads(block), &|it| {
            (it.is_read, it.last_read) = (true, it.last_read.max(end + 1))
        });
        note(body.changes(block), &|it| {
            (it.is_assigned, it.first_assigned) = (true, it.first_assigned.min(start + 1));
        });
    }
    for usage in all.iter_mut().filter(|it| it.first != BlockId::NONE && !is_unfinished) {
        let (block, var) = (usage.first, usage.var);
        let mentions = || body.mentioned(block).iter().filter(|&&it| it == var).count();
        usage.feeds_itself = usage.is_read
            && usage.last_read != BlockId::NONE
            && !usage.is_declared
            && body.blocks[block].kind == BlockKind::Assign
            && body.changes(block) == [var]
            && mentions() == usage.count as usize;
        if usage.feeds_itself {
            (usage.is_read, usage.count) = (false, 1);
        }
    }
    all.to_vec()
}
