//! The bodies with their callees' summaries applied, and the solutions that editors ask for often.

use std::sync::Arc;

use super::constants::{Constants, Known};
use super::solver::{Solution, solve};
use super::summaries::{callees, callees_first, summary};
use crate::answers::Error;
use crate::collections::{BitSet, IdVec};
use crate::db::{self, Db, Key, Name};
use crate::ir::{Body, BodyId, Context, Program, Traits, Var};
use crate::lower::{self, Labels, Locator, Lowered};

/// Brings the summaries up to date, callees first. Asked for from a caller, they would recurse as
/// deep as the calls go. So call this before any query that takes a [`Key`].
#[salsa::tracked]
pub(crate) fn prepare(db: &dyn Db) {
    callees_first(db).for_each(|name| _ = summary(db, Key::new(db, name)));
}

#[salsa::tracked(no_eq)]
fn resolved<'db>(db: &'db dyn Db, key: Key<'db>) -> Lowered {
    if key.name(db) != Name::MAIN && callees(db, key).is_empty() {
        return lower::bare(db, key).clone();
    }
    lower::lower(db, key, &|callee| summary(db, Key::new(db, callee)))
}

/// While it stays equal, nothing that is worked out from it runs again.
#[salsa::tracked]
pub(crate) fn body<'db>(db: &'db dyn Db, key: Key<'db>) -> Arc<Body> {
    resolved(db, key).body.clone()
}

#[salsa::tracked]
pub(crate) fn program(db: &dyn Db) -> Program {
    prepare(db);
    let names = lower::outline(db).names.iter();
    Program::new(names.map(|&name| (name, body(db, Key::new(db, name)).clone())))
}

/// The bodies that are too large to analyse, each with the error that says so.
pub(crate) fn oversized(db: &dyn Db) -> impl Iterator<Item = (BodyId, Error)> {
    oversized_bodies(db).iter().map(|&id| {
        let locator = locator(db, id);
        let call = locator.body.blocks.ids().find(|&it| locator.body.has(it, Traits::CALL));
        let message = "the calls from here on read and assign more than 2,000,000 globals between \
                       them, so this body is not analysed: it can still be run and formatted";
        (id, Error::limit(message).at(call.map(|it| locator.block_span(it)).unwrap_or_default()))
    })
}

#[salsa::tracked]
fn oversized_bodies(db: &dyn Db) -> Vec<BodyId> {
    prepare(db);
    let bodies = lower::outline(db).names.entries();
    bodies.filter(|&(_, &name)| is_oversized(db, Key::new(db, name))).map(|(id, _)| id).collect()
}

#[salsa::tracked(returns(copy))]
fn is_oversized<'db>(db: &'db dyn Db, key: Key<'db>) -> bool {
    body(db, key).is_oversized
}

/// What looks at the whole program needs every body analysed.
pub(crate) fn require_within_limits(db: &dyn Db) -> Result<(), Error> {
    oversized(db).next().map_or(Ok(()), |(_, error)| Err(error))
}

pub(crate) fn locator(db: &dyn Db, id: BodyId) -> Locator<'_> {
    prepare(db);
    let Lowered { body, map } = resolved(db, lower::key(db, id));
    Locator::new(db::tree(db), lower::procedure_of(id), body, map)
}

pub(crate) fn context(db: &dyn Db, id: BodyId) -> Context<'_> {
    prepare(db);
    Context::new(db, body(db, lower::key(db, id)))
}

#[salsa::tracked(no_eq)]
pub(crate) fn labels(db: &dyn Db) -> IdVec<BodyId, Labels> {
    lower::labels(&Vec::from_iter(lower::outline(db).names.ids().map(|id| locator(db, id))))
}

#[salsa::tracked(no_eq)]
pub(crate) fn liveness<'db>(db: &'db dyn Db, key: Key<'db>) -> Solution<BitSet<Var>> {
    super::live::solution(Context::new(db, body(db, key)))
}

/// The textbook's constants, which take both branches of every test.
#[salsa::tracked(no_eq)]
pub(crate) fn known<'db>(db: &'db dyn Db, key: Key<'db>) -> Solution<Known> {
    let cx = Context::new(db, body(db, key));
    solve(cx, &Constants::textbook(cx))
}
