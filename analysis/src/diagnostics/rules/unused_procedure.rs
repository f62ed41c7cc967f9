//! `unused-procedure`: no chain of calls leads to it from the main program.

use std::collections::BTreeSet;

use crate::answers::{Code, Fix};
use crate::collections::{IdVec, Lists};
use crate::dataflow;
use crate::db::{self, Db, Key, Name};
use crate::diagnostics::finding::{Anchor, Finding, Remedy, shortened};
use crate::ir::BodyId;
use crate::lower;
use crate::rewrite::{Draft, remove_procedures};

struct Unused;

pub(super) fn check(db: &dyn Db, found: &mut Vec<(BodyId, Finding)>) {
    let tree = db::tree(db);
    // An unfinished statement may come to call anything.
    if tree.procedures.is_empty() || tree.first_error().is_some() {
        return;
    }
    for &body in unused(db) {
        let name = tree.tokens[tree.procedures[body.0 - 1].name].span;
        let message = format!("the program never calls `{}`", shortened(tree.slice(name)));
        found.push((
            body,
            Finding::hint(Code::UnusedProcedure, Anchor::Text(name), message).fixed_by(Unused),
        ));
    }
}

#[salsa::tracked]
fn unused(db: &dyn Db) -> Vec<BodyId> {
    let outline = lower::outline(db);
    let main = dataflow::body(db, Key::new(db, Name::MAIN));
    // A file of definitions alone is a library, and no program yet.
    if main.blocks.is_empty() {
        return Vec::new();
    }
    let mut is_called = IdVec::filled(false, outline.names.end());
    let mut pending: Vec<Name> =
        main.callees.iter().filter_map(|callee| callee.procedure).collect();
    while let Some(name) = pending.pop() {
        if outline.find(name).is_some_and(|body| !std::mem::replace(&mut is_called[body], true)) {
            pending.extend(dataflow::callees(db, Key::new(db, name)));
        }
    }
    outline.names.ids().skip(1).filter(|&body| !is_called[body]).collect()
}

impl Remedy for Unused {
    /// Whatever calls it is unused too, and can't stay without it.
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let (db, outline) = (draft.cx.db, lower::outline(draft.cx.db));
        let calls_of = |&caller: &BodyId| {
            let callees = dataflow::callees(db, lower::key(db, caller)).iter();
            callees.filter_map(move |&callee| Some((outline.find(callee)?, caller)))
        };
        let callers =
            Lists::new(outline.names.end(), &Vec::from_iter(unused(db).iter().flat_map(calls_of)));
        let (mut removed, mut pending) =
            (BTreeSet::new(), vec![lower::body_of(draft.locator.procedure)]);
        while let Some(body) = pending.pop() {
            if lower::procedure_of(body).is_some_and(|procedure| removed.insert(procedure)) {
                pending.extend(callers.get(body));
            }
        }
        let others = if removed.len() > 1 { " and what calls it" } else { "" };
        let title = format!("Remove `{}`{others}", shortened(&draft.body().title));
        let edits =
            remove_procedures(draft.locator.tree, draft.dialect.newline, &Vec::from_iter(removed));
        Vec::from_iter(edits.map(|edits| Fix { title, edits }))
    }
}
