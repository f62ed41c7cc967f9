//! One numbering for the variables of two programs, and what each body may do to the globals.
//!
//! The passes have summaries of their own. These are worked out again, so that a fault in those
//! can't hide itself.

use rustc_hash::FxHashMap;

use crate::collections::{BitSet, IdVec, components, id_type};
use crate::db::Db;
use crate::ir::{BlockId, BlockKind, Body, BodyId, ExprKind, Program, Scope, Traits, Var};

id_type! {
    /// Variables of one name and kind of scope have one place, in every body of both programs.
    Place
}

impl Place {
    /// All that was read and printed so far.
    pub(super) const WORLD: Self = Self(0);
    /// The value of a function.
    pub(super) const RETURNED: Self = Self(1);
}

/// What a body does to globals, with all that it calls.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Footprint {
    /// Some path reads them before it assigns them.
    pub(super) reads: BitSet<Place>,
    /// Every path that returns assigns them.
    pub(super) writes: BitSet<Place>,
    /// Some path assigns them. [`Place::WORLD`] is among them if it may read or print.
    pub(super) changes: BitSet<Place>,
}

/// One program.
pub(super) struct Layout<'a> {
    pub(super) program: &'a Program,
    pub(super) places: IdVec<BodyId, IdVec<Var, Place>>,
    pub(super) footprints: IdVec<BodyId, Footprint>,
    pub(super) callees: IdVec<BodyId, Vec<BodyId>>,
}

impl<'a> Layout<'a> {
    pub(super) fn of_both(db: &dyn Db, programs: [&'a Program; 2]) -> [Self; 2] {
        let mut ids: FxHashMap<(&str, bool, usize), Place> = FxHashMap::default();
        programs.map(|program| {
            let places = program.bodies.iter().map(|body| {
                let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
                let places = body.variables.entries().map(|(var, variable)| {
                    let (name, is_global) = (body.name(var), variable.scope == Scope::Global);
                    let namesakes = if is_global {
                        0
                    } else {
                        *counts.entry(name).and_modify(|count| *count += 1).or_default()
                    };
                    let next = Place::RETURNED + 1 + ids.len() as u32;
                    *ids.entry((name, is_global, namesakes)).or_insert(next)
                });
                places.collect()
            });
            Self::new(db, program, places.collect())
        })
    }

    fn new(db: &dyn Db, program: &'a Program, places: IdVec<BodyId, IdVec<Var, Place>>) -> Self {
        let called =
            |body: &Body| Vec::from_iter(body.callees.iter().filter_map(|it| program.resolve(it)));
        let callees: IdVec<BodyId, Vec<BodyId>> =
            program.bodies.iter().map(|it| called(it)).collect();
        let groups = components(program.bodies.end(), |body| &callees[body]);
        let footprints = IdVec::filled(Footprint::default(), program.bodies.end());
        let mut layout = Self { program, places, footprints, callees };
        for group in &groups {
            let mut changes = BitSet::default();
            group.iter().for_each(|&body| layout.add_changes(body, &mut changes));
            for &body in group {
                let (writes, changes) = (changes.clone(), changes.clone());
                layout.footprints[body] = Footprint { reads: BitSet::default(), writes, changes };
            }
            // Reads only grow, and writes only shrink.
            let mut is_changing = true;
            while std::mem::take(&mut is_changing) {
                for &body in group {
                    db.unwind_if_revision_cancelled();
                    let footprint = layout.sweep(body);
                    is_changing |=
                        footprint != layout.footprints[body] && layout.is_recursive(group);
                    layout.footprints[body] = footprint;
                }
            }
        }
        layout
    }

    fn is_recursive(&self, group: &[BodyId]) -> bool {
        group.len() > 1 || group.iter().any(|body| self.callees[*body].contains(body))
    }

    /// Each global with its place, once for each body that has it. Those of main come first.
    pub(super) fn globals(&self) -> impl Iterator<Item = (BodyId, Var, Place)> {
        self.program.bodies.entries().flat_map(move |(id, body)| {
            let globals =
                body.variables.ids().filter(|&it| body.variables[it].scope == Scope::Global);
            globals.map(move |var| (id, var, self.places[id][var]))
        })
    }

    fn global(&self, id: BodyId, var: Var) -> Option<Place> {
        (self.program.bodies[id].variables[var].scope == Scope::Global)
            .then(|| self.places[id][var])
    }

    fn add_changes(&self, id: BodyId, changes: &mut BitSet<Place>) {
        let body = &self.program.bodies[id];
        let vars = body.blocks.ids().flat_map(|block| body.changes(block));
        vars.filter_map(|&var| self.global(id, var)).for_each(|place| changes.insert(place));
        self.callees[id].iter().for_each(|&it| changes.union_with(&self.footprints[it].changes));
        if body.traits.has(Traits::EFFECT) {
            changes.insert(Place::WORLD);
        }
    }

    /// One sweep is enough, because a path round a loop assigns no less than the path into it.
    fn sweep(&self, id: BodyId) -> Footprint {
        let body = &self.program.bodies[id];
        let mut written: IdVec<BlockId, Option<BitSet<Place>>> =
            IdVec::filled(None, body.end() + 1);
        written[BlockId::FIRST] = Some(BitSet::default());
        let mut reads = BitSet::default();
        for block in body.blocks.ids() {
            let Some(mut here) = written[block].take() else { continue };
            self.follow(id, block, &mut here, &mut reads);
            for next in body.successors(block).into_iter().filter(|&it| it != BlockId::NONE) {
                match &mut written[next] {
                    Some(there) => there.intersect_with(&here),
                    there => *there = Some(here.clone()),
                }
            }
        }
        let changes = self.footprints[id].changes.clone();
        Footprint { reads, writes: written[body.end()].take().unwrap_or(changes.clone()), changes }
    }

    fn follow(
        &self,
        id: BodyId,
        block: BlockId,
        written: &mut BitSet<Place>,
        reads: &mut BitSet<Place>,
    ) {
        let body = &self.program.bodies[id];
        let read = |var: Var, written: &BitSet<Place>, reads: &mut BitSet<Place>| {
            self.global(id, var)
                .filter(|&it| !written.contains(it))
                .into_iter()
                .for_each(|it| reads.insert(it));
        };
        let certain_end = body.certain_end(block);
        for node in body.nodes_of(block) {
            match body.expr_at(node).kind {
                ExprKind::Variable(var) | ExprKind::Changed(var) => read(var, written, reads),
                ExprKind::Call(call) => {
                    if let Some(callee) = self.program.resolve(body.callee(call)) {
                        reads.union_with(&self.footprints[callee].reads.minus(written));
                        if node < certain_end {
                            written.union_with(&self.footprints[callee].writes);
                        }
                    }
                }
                _ => {}
            }
        }
        for target in body.targets(block) {
            if target.indices > 0 {
                read(target.var, written, reads);
            } else if !declares_input(body, block) {
                self.global(id, target.var).into_iter().for_each(|place| written.insert(place));
            }
        }
    }
}

/// Such a declaration gives a type, and does nothing.
pub(super) fn declares_input(body: &Body, block: BlockId) -> bool {
    body.blocks[block].kind == BlockKind::Declare
        && body.inputs.iter().flatten().any(|&input| input == body.targets(block)[0].var)
}
