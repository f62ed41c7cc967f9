//! Tree to intermediate form, body by body, with a source map that leads back.
//!
//! A procedure is lowered again only when the parser gives it another stamp, so its source map
//! counts from the procedure's own start. The main program is lowered again after every edit: if
//! it is the whole file, mostly just the statements that changed.
//!
//! The bodies here are *bare*: their calls of procedures seem to do nothing. They serve to work
//! out summaries, and to run. `dataflow::body` lowers them again with the summaries, into the same
//! blocks and nodes.

mod blocks;
mod labels;
mod locator;
mod lowering;
mod patch;
mod source_map;
mod statements;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use while_ls_syntax::unstable::ProcedureId;

pub(crate) use self::labels::{Labels, labels, position};
pub(crate) use self::locator::Locator;
pub(crate) use self::lowering::Lowered;
use self::lowering::Lowering;
use crate::collections::IdVec;
use crate::db::{self, Db, Key, Name};
use crate::ir::{BodyId, Program, Summary};

/// The bodies of the file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    pub(crate) names: IdVec<BodyId, Name>,
    ids: FxHashMap<Name, BodyId>,
}

impl Outline {
    pub(crate) fn find(&self, name: Name) -> Option<BodyId> {
        self.ids.get(&name).copied()
    }
}

#[salsa::tracked]
pub(crate) fn outline(db: &dyn Db) -> Outline {
    let tree = db::tree(db);
    let mut outline = Outline { names: IdVec::default(), ids: FxHashMap::default() };
    outline.ids.insert(Name::MAIN, outline.names.add(Name::MAIN));
    for procedure in tree.procedures.iter() {
        let text = tree.token_text(procedure.name);
        let mut name = db.names().intern(text);
        // A second definition is an error that nothing can call, but it has findings of its own.
        if outline.ids.contains_key(&name) {
            name = db.names().intern(&format!("{text}#{}", outline.names.len()));
        }
        outline.ids.insert(name, outline.names.add(name));
    }
    outline
}

pub(crate) fn key(db: &dyn Db, body: BodyId) -> Key<'_> {
    Key::new(db, outline(db).names[body])
}

/// The procedure of a body in the tree. `None` for the main program.
pub(crate) fn procedure_of(body: BodyId) -> Option<ProcedureId> {
    body.0.checked_sub(1)
}

pub(crate) fn body_of(procedure: Option<ProcedureId>) -> BodyId {
    procedure.map_or(BodyId::MAIN, |procedure| BodyId(procedure + 1))
}

/// A procedure's place among the others, and its stamp. This is all of the tree that its
/// lowering depends on.
#[salsa::tracked(returns(copy))]
fn stamp<'db>(db: &'db dyn Db, key: Key<'db>) -> Option<(ProcedureId, u64)> {
    let procedure = procedure_of(outline(db).find(key.name(db))?)?;
    Some((procedure, db::tree(db).procedures[procedure].stamp))
}

/// Lowers a body, given the summary of each procedure that it calls. Call it from a query.
pub(crate) fn lower<'db>(
    db: &'db dyn Db,
    key: Key<'db>,
    summary_of: &dyn Fn(Name) -> &'db Summary,
) -> Lowered {
    let (tree, procedure) = match key.name(db) {
        Name::MAIN => (db::tree(db), None),
        _ => match stamp(db, key) {
            Some((procedure, _)) => (db.untracked().tree(), Some(procedure)),
            // Salsa may ask about a procedure that is gone.
            None => return Lowered { body: Arc::default(), map: Arc::default() },
        },
    };
    let afresh = || {
        let mut lowering = Lowering::new(tree, procedure, db.names(), db::options(db));
        lowering.declare(summary_of);
        statements::lower_body(&mut lowering);
        lowering.finish()
    };
    if tree.procedures.is_empty() { patch::patched_or(db, afresh) } else { afresh() }
}

#[salsa::tracked(no_eq)]
pub(crate) fn bare<'db>(db: &'db dyn Db, key: Key<'db>) -> Lowered {
    static NOTHING: std::sync::LazyLock<Summary> = std::sync::LazyLock::new(Summary::default);
    lower(db, key, &|_| &NOTHING)
}

pub(crate) fn bare_locator(db: &dyn Db, id: BodyId) -> Locator<'_> {
    let Lowered { body, map } = bare(db, key(db, id));
    Locator::new(db::tree(db), procedure_of(id), body, map)
}

/// The program without summaries.
#[salsa::tracked]
pub(crate) fn bare_program(db: &dyn Db) -> Program {
    let names = outline(db).names.iter();
    Program::new(names.map(|&name| (name, bare(db, Key::new(db, name)).body.clone())))
}
