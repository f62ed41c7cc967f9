//! What each procedure does for its callers, bottom-up over the cycles of the call graph.
//!
//! A summary reads only its own body and its callees' summaries. So an edit that leaves one equal
//! disturbs no caller.

mod effects;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::effects::{add_effects, reads_and_writes};
use crate::collections::{IdVec, Lists, components};
use crate::db::{Db, Key, Name};
use crate::ir::{BodyId, Context, Summary};
use crate::lower::{self, outline};

/// The procedures that a procedure calls.
#[salsa::tracked]
pub(crate) fn callees<'db>(db: &'db dyn Db, key: Key<'db>) -> Vec<Name> {
    lower::bare(db, key).body.callees.iter().filter_map(|callee| callee.procedure).collect()
}

#[derive(PartialEq, Eq)]
struct CallGraph {
    /// The procedures that call each other, each group after those that it calls.
    cycles: Vec<Vec<Name>>,
    cycle_of: FxHashMap<Name, usize>,
}

#[salsa::tracked]
fn call_graph(db: &dyn Db) -> CallGraph {
    let outline = outline(db);
    let called_by = |&name: &Name| match name {
        Name::MAIN => Vec::new(),
        _ => callees(db, Key::new(db, name)).iter().filter_map(|&it| outline.find(it)).collect(),
    };
    let edges: IdVec<BodyId, Vec<BodyId>> = outline.names.iter().map(called_by).collect();
    let cycles = components(edges.end(), |body| &edges[body]).into_iter().skip(1);
    let cycles: Vec<Vec<Name>> =
        cycles.map(|cycle| cycle.into_iter().map(|body| outline.names[body]).collect()).collect();
    let members =
        cycles.iter().enumerate().flat_map(|(at, it)| it.iter().map(move |&name| (name, at)));
    CallGraph { cycle_of: members.collect(), cycles }
}

/// Every procedure, after those that it calls and that don't call it.
pub(super) fn callees_first(db: &dyn Db) -> impl Iterator<Item = Name> {
    call_graph(db).cycles.iter().flatten().copied()
}

/// For a recursive procedure, the first of its cycle.
#[salsa::tracked(returns(copy))]
fn cycle_leader<'db>(db: &'db dyn Db, key: Key<'db>) -> Option<Name> {
    let (graph, name) = (call_graph(db), key.name(db));
    let cycle = &graph.cycles[*graph.cycle_of.get(&name)?];
    (cycle.len() > 1 || callees(db, key).contains(&name)).then_some(cycle[0])
}

#[salsa::tracked]
fn cycle_members<'db>(db: &'db dyn Db, leader: Key<'db>) -> Vec<Name> {
    let graph = call_graph(db);
    graph.cycle_of.get(&leader.name(db)).map(|&at| graph.cycles[at].clone()).unwrap_or_default()
}

#[salsa::tracked]
pub(crate) fn summary<'db>(db: &'db dyn Db, key: Key<'db>) -> Summary {
    if let Some(leader) = cycle_leader(db, key) {
        let cycle = cycle_summaries(db, Key::new(db, leader));
        return cycle.get(&key.name(db)).cloned().unwrap_or_default();
    }
    let cx = Context::new(db, &lower::bare(db, key).body);
    let summary_of = |callee: Name| summary(db, Key::new(db, callee)).clone();
    let mut own = Summary::default();
    add_effects(cx, &summary_of, &mut own);
    (own.reads, own.writes) = reads_and_writes(cx, &summary_of, &own);
    own
}

/// Each member can reach all the others, so they share their effects. What they must write starts
/// from everything and shrinks, while what they read grows.
#[salsa::tracked(no_eq)]
fn cycle_summaries<'db>(db: &'db dyn Db, leader: Key<'db>) -> FxHashMap<Name, Summary> {
    let members = cycle_members(db, leader);
    let position: FxHashMap<Name, u32> = members.iter().copied().zip(0..).collect();
    let context = |name: Name| Context::new(db, &lower::bare(db, Key::new(db, name)).body);
    let outside = |callee: Name| match position.contains_key(&callee) {
        true => Summary::default(),
        false => summary(db, Key::new(db, callee)).clone(),
    };
    let mut shared = Summary { may_loop: true, ..Summary::default() };
    let mut calls = Vec::new();
    for (caller, &name) in (0..).zip(members) {
        add_effects(context(name), &outside, &mut shared);
        let inside = callees(db, Key::new(db, name)).iter().filter_map(|it| position.get(it));
        calls.extend(inside.map(|&callee| (callee, caller)));
    }
    shared.writes = shared.changes.clone();

    let callers = Lists::<u32, u32>::new(members.len() as u32, &calls);
    let mut all: FxHashMap<Name, Summary> =
        members.iter().map(|&it| (it, shared.clone())).collect();
    // Sweeps go to and fro, so that each visit takes in all the news since the last one.
    let (mut pending, mut is_falling) = (BTreeSet::from_iter(0..members.len() as u32), true);
    let mut member = members.len() as u32;
    while !pending.is_empty() {
        let next = if is_falling {
            pending.range(..=member).next_back()
        } else {
            pending.range(member..).next()
        };
        let Some(&next) = next else {
            is_falling = !is_falling;
            continue;
        };
        member = next;
        pending.remove(&member);
        let name = members[member as usize];
        let summary_of =
            |callee: Name| all.get(&callee).cloned().unwrap_or_else(|| outside(callee));
        let (reads, writes) = reads_and_writes(context(name), &summary_of, &shared);
        let new = Summary { reads, writes, ..shared.clone() };
        if all.insert(name, new.clone()) != Some(new) {
            pending.extend(callers.get(member));
        }
    }
    all
}
