//! How each name that could be misspelt is used.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::spelling::is_word;
use crate::collections::{IdVec, NONE};
use crate::dataflow;
use crate::db::{self, Db, Key, Name};
use crate::ir::{BlockId, BodyId, Traits, Var};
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
    pub(super) count: u32,
    pub(super) first: BlockId,
    /// The start of the outermost statement that first assigns it, and the end of the last that
    /// reads it: a loop can carry a value back.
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

pub(super) fn usages(db: &dyn Db) -> IdVec<BodyId, Cow<'_, [Usage]>> {
    let names = lower::outline(db).names.iter();
    let mut all: IdVec<BodyId, Cow<'_, [Usage]>> =
        names.map(|&it| Cow::from(in_body(db, Key::new(db, it)))).collect();
    let mut globals: FxHashMap<Name, (bool, bool)> = FxHashMap::default();
    for usage in all.iter().flat_map(|it| it.iter()).filter(|usage| usage.global != Name::NONE) {
        let (is_read, is_assigned) = globals.entry(usage.global).or_default();
        (*is_read, *is_assigned) = (*is_read || usage.is_read, *is_assigned || usage.is_assigned);
    }
    // An unfinished statement may come to read or assign any global.
    let is_unfinished = db::tree(db).first_error().is_some();
    for own in
        all.iter_mut().filter(|own| own.iter().any(|it| it.global != Name::NONE && it.has_gap()))
    {
        for usage in own.to_mut().iter_mut().filter(|usage| usage.global != Name::NONE) {
            (usage.is_read, usage.is_assigned) =
                if is_unfinished { (true, true) } else { globals[&usage.global] };
        }
    }
    all
}

#[salsa::tracked]
fn in_body<'db>(db: &'db dyn Db, key: Key<'db>) -> Vec<Usage> {
    let body = dataflow::body(db, key);
    let is_unfinished = body.traits.has(Traits::UNFINISHED);
    let mut place = IdVec::filled(NONE, body.variables.end());
    let mut all: IdVec<u32, Usage> = IdVec::default();
    for (var, variable) in
        body.variables.entries().filter(|&(var, _)| is_word(body.name(var)) && !body.is_silent)
    {
        place[var] = all.add(Usage {
            var,
            global: variable.global,
            is_array: variable.is_array,
            is_ascii: body.name(var).is_ascii(),
            is_declared: false,
            is_read: is_unfinished,
            is_assigned: is_unfinished,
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
    for statement in body.statements(body.blocks.ids()).map(|first| body.statement(first)) {
        for block in statement {
            note(body.mentioned(block), &|it| {
                (it.count, it.first) = (it.count + 1, it.first.min(block))
            });
            note(body.reads(block), &|it| {
                (it.is_read, it.last_read) = (true, it.last_read.max(statement.end))
            });
            note(body.changes(block), &|it| {
                (it.is_assigned, it.first_assigned) =
                    (true, it.first_assigned.min(statement.start));
            });
        }
    }
    all.to_vec()
}
