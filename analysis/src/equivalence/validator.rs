//! Proves that one program does what another does, for all inputs. It never refutes.
//!
//! Each pair of bodies is executed on unknown values. The *leader* goes first. Where branches meet,
//! a variable's value is a choice between those of the arms. A loop is executed once, on unknowns
//! that stand for its variables on any one pass. The *follower* then goes through its own text, and
//! finds for each of its loops a partner that runs in step (`partner.rs`), or else shows that it
//! ends and what it computes (`closed_form.rs`). At last both must finish, or stop at an assertion,
//! under the same conditions, with the same values and the same reads and prints.
//!
//! So that this covers runs that never end, every claim is proved for any choice of one pass of each
//! loop. What follows a loop has the loop's exit on its path, and so is about the last pass.
//!
//! A call is an unknown function of its arguments and the globals that the callee reads. It is the
//! same function in both programs, by induction on the depth of calls, as each pair of procedures is
//! proved alike too. What the function depends on is taken from the second program.
//!
//! Read `walk.rs` first.

mod closed_form;
mod expressions;
mod invariants;
mod loops;
mod partner;
mod safety;
mod statements;
mod walk;

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use self::walk::{Function, Lost, Outcome, Role, Setting, Shared, Stop, Store, THOROUGH, Walk};
use super::Relation;
use super::logic::{Claim, Logic, Path, Range, TermId};
use super::pairing::Pairing;
use super::places::Place;
use crate::answers::Interpretation;
use crate::collections::{BitSet, IdVec, components};
use crate::ir::{Body, BodyId, NodeId, Scope, Var};

/// The work that one attempt may do on a pair of bodies, and how much more for each node and block.
const FUEL: u64 = 1_000_000;
const FUEL_PER_NODE: u64 = 300;
const MAX_DEPTH_IN_BROWSER: usize = 64;
const MAX_SIZE_IN_BROWSER: u16 = 600;

/// What the bodies start with and what is compared at their ends, for each side.
struct Ports {
    start: [Store; 2],
    outputs: Vec<[Place; 2]>,
}

pub(super) fn prove(pairing: &Pairing<'_>, relation: Relation) -> bool {
    let layouts = &pairing.layouts;
    let titles =
        |side: usize| layouts[side].program.bodies.entries().map(|(id, it)| (&*it.title, id));
    let mut setting = Setting {
        pairing,
        relation,
        procedures: titles(1).skip(1).collect(),
        surely_return: BitSet::default(),
    };
    let firsts: FxHashMap<&str, BodyId> = titles(0).collect();
    let namesakes = layouts[1].program.bodies.iter().map(|body| firsts.get(&*body.title).copied());
    let namesakes: IdVec<BodyId, Option<BodyId>> = namesakes.collect();
    let keeps_kinds = |(second, first): (BodyId, &Option<BodyId>)| {
        let bodies =
            |first| [&layouts[0].program.bodies[first], &layouts[1].program.bodies[second]];
        first.is_none_or(|first| have_same_kinds(bodies(first).map(|it| &**it)))
    };
    if !namesakes.entries().all(keeps_kinds) {
        return false;
    }
    // What either version of each body calls, by its id in the second program.
    let callees = namesakes.entries().map(|(second, first)| {
        let called = first.iter().flat_map(|&first| &layouts[0].callees[first]);
        let titles = called.map(|&it| &*layouts[0].program.bodies[it].title);
        let called = titles.filter_map(|title| setting.procedures.get(title));
        called.chain(&layouts[1].callees[second]).copied().collect()
    });
    let callees: IdVec<BodyId, Vec<BodyId>> = callees.collect();
    // The search starts at the main program, so what follows that is never called.
    for second in components(callees.end(), |body| &callees[body]).into_iter().flatten() {
        let Some(surely_returns) =
            namesakes[second].and_then(|it| prove_bodies(&setting, [it, second]))
        else {
            return false;
        };
        if second == BodyId::MAIN {
            return true;
        } else if surely_returns {
            setting.surely_return.insert(second);
        }
    }
    false
}

/// A browser's worker has little stack.
fn fits_stack(body: &Body) -> bool {
    !cfg!(target_family = "wasm")
        || body.exprs.iter().all(|expr| expr.size <= MAX_SIZE_IN_BROWSER)
            && body
                .blocks
                .ids()
                .all(|block| body.ancestors(block).nth(MAX_DEPTH_IN_BROWSER).is_none())
}

/// Tries ever harder. Gives whether the second body surely returns.
fn prove_bodies(setting: &Setting<'_>, bodies: [BodyId; 2]) -> Option<bool> {
    let both = [0, 1].map(|side| &*setting.pairing.layouts[side].program.bodies[bodies[side]]);
    both.into_iter().all(fits_stack).then_some(())?;
    let size: u64 = both.iter().map(|body| (body.nodes.len() + body.blocks.len()) as u64).sum();
    [(1, false), (1, true), (0, false), (0, true)].into_iter().find_map(|(leader, digs)| {
        let logic = Logic::new(FUEL + FUEL_PER_NODE * size);
        attempt(Shared::new(setting, logic, digs, size), bodies, leader).ok()
    })
}

fn attempt(mut shared: Shared<'_>, bodies: [BodyId; 2], leader: usize) -> Result<bool, Lost> {
    let ports = match bodies[1] {
        BodyId::MAIN => ports_of_programs(&mut shared),
        _ => ports_of_procedures(&mut shared, bodies)?,
    };
    let follower = 1 - leader;
    let led = Walk::new(&mut shared, leader, bodies[leader], Role::Leader, &[])
        .run(ports.start[leader].clone())?;
    let followed =
        Walk::new(&mut shared, follower, bodies[follower], Role::Follower, &led.log.loops)
            .run(ports.start[follower].clone())?;
    let [first, second] = if leader == 0 { [&led, &followed] } else { [&followed, &led] };
    let logic = &mut shared.logic;
    let is_proved = finish_alike(logic, [first, second], &ports.outputs)
        && stop_alike(logic, [&first.log.stops, &second.log.stops])
        && safety::is_covered(logic, &second.log.checks, &first.log.checks);
    // Each loop of a follower has a partner, or ends.
    let loops = &led.log.loops;
    is_proved.then_some(()).ok_or(Lost)?;
    Ok(bodies[1] != BodyId::MAIN
        && second.log.stops.is_empty()
        && loops.iter().all(|it| it.ends(logic)))
}

fn start_value(shared: &mut Shared<'_>, is_array: bool) -> TermId {
    let is_bit = shared.interpretation == Interpretation::Boolean && !is_array;
    shared.logic.unknown(if is_bit { Range::BIT } else { Range::ALL })
}

/// The world, and 0 or an empty array for each variable that is not global.
fn locals(shared: &mut Shared<'_>, bodies: [BodyId; 2]) -> [Store; 2] {
    let (world, zero) = (shared.logic.unknown(Range::ALL), shared.logic.constant(IBig::ZERO));
    let empty = shared.apply(Function::Declare, &[]);
    [0, 1].map(|side| {
        let (layout, mut store) = (&shared.setting.pairing.layouts[side], Store::default());
        store.set(Place::WORLD, Some(world));
        store.set(Place::RETURNED, Some(zero));
        for (var, variable) in layout.program.bodies[bodies[side]].variables.entries() {
            if variable.scope != Scope::Global {
                let value = if variable.is_array { empty } else { zero };
                store.set(layout.places[bodies[side]][var], Some(value));
            }
        }
        store
    })
}

fn ports_of_programs(shared: &mut Shared<'_>) -> Ports {
    let (pairing, mut start) = (shared.setting.pairing, locals(shared, [BodyId::MAIN; 2]));
    // A program that lacks a variable keeps it in a place of its own.
    let spare = pairing.slots.iter().flat_map(|slot| slot.places).flatten().max();
    let spare = pairing
        .layouts
        .iter()
        .flat_map(|it| it.places[BodyId::MAIN].iter().copied())
        .chain(spare)
        .max();
    let spare = spare.unwrap_or(Place::RETURNED) + 1;
    let place = |slot: u32, side: usize| pairing.slots[slot].places[side].unwrap_or(spare + slot);
    for (id, slot) in pairing.slots.entries() {
        let value = start_value(shared, slot.rank > 0);
        (0..2).for_each(|side| start[side].set(place(id, side), Some(value)));
        // The first program's calls are functions of what the second's procedures read.
        for (side, other) in [(0, 1), (1, 0)] {
            if let Some(missing) = slot.places[other].filter(|&it| start[side].get(it).is_none()) {
                start[side].set(missing, Some(value));
            }
        }
    }
    let outputs = pairing.outputs.iter().map(|slots| [0, 1].map(|side| place(slots[side], side)));
    Ports { start, outputs: outputs.chain([[Place::WORLD; 2]]).collect() }
}

/// An array and a number that start with one unknown would look alike, though they print otherwise.
fn have_same_kinds([first, second]: [&Body; 2]) -> bool {
    let keeps_arrays = |one: &Body, other: &Body| {
        let arrays = one.variables.ids().filter(|&var| one.variables[var].is_array);
        let mut names: FxHashSet<&str> = arrays.map(|var| one.name(var)).collect();
        let has_arrays = !names.is_empty();
        // A number may hide an array that both have.
        let shared = other.variables.ids().filter(|&var| other.variables[var].is_array);
        shared.for_each(|var| _ = names.remove(other.name(var)));
        let ports = [(&one.inputs, &other.inputs), (&one.outputs, &other.outputs)].into_iter();
        let paired =
            ports.flat_map(|(own, others)| own.iter().flatten().zip(others.iter().flatten()));
        let partners: FxHashSet<Var> =
            paired.filter(|it| one.variables[*it.0].is_array).map(|it| *it.1).collect();
        let read = other.blocks.ids().flat_map(|block| other.reads(block));
        !has_arrays
            || read.chain(other.outputs.iter().flatten()).all(|var| {
                other.variables[*var].is_array
                    || !(partners.contains(var) || names.contains(other.name(*var)))
            })
    };
    keeps_arrays(first, second)
        && keeps_arrays(second, first)
        && rows_taken(second).is_subset(&rows_taken(first))
}

/// The arrays of which an element is assigned to an array, each with the number of its indices.
/// That stops a run where the element is a number.
fn rows_taken(body: &Body) -> FxHashSet<(&str, u32)> {
    if !body.variables.iter().any(|variable| variable.is_array) {
        return FxHashSet::default();
    }
    let row = |(target, node): (Var, NodeId)| {
        let (array, indices) = body.indexed_variable(body.nodes[node])?;
        (indices > 0 && body.variables[target].is_array).then(|| (body.name(array), indices))
    };
    body.blocks.ids().flat_map(|block| body.assigned_values(block)).filter_map(row).collect()
}

fn ports_of_procedures(shared: &mut Shared<'_>, ids: [BodyId; 2]) -> Result<Ports, Lost> {
    let (layouts, mut start) = (&shared.setting.pairing.layouts, locals(shared, ids));
    let bodies = [0, 1].map(|side| &layouts[side].program.bodies[ids[side]]);
    let [inputs, outputs] =
        [bodies.map(|it| &it.inputs), bodies.map(|it| &it.outputs)].map(|lists| {
            let [first, second] = lists.map(|list| list.as_deref().unwrap_or_default());
            let pairs = first.iter().zip(second).map(|(&first, &second)| [first, second]);
            (first.len() == second.len()).then_some(pairs).ok_or(Lost)
        });
    let places = |vars: [Var; 2]| [0, 1].map(|side| layouts[side].places[ids[side]][vars[side]]);
    for vars in inputs? {
        let value =
            start_value(shared, (0..2).any(|side| bodies[side].variables[vars[side]].is_array));
        (0..2).for_each(|side| start[side].set(places(vars)[side], Some(value)));
    }

    let mut globals: BitSet<Place> = BitSet::default();
    for (side, body) in bodies.iter().enumerate() {
        let own = body.variables.ids().filter(|&it| body.variables[it].scope == Scope::Global);
        own.for_each(|var| globals.insert(layouts[side].places[ids[side]][var]));
        for callee in body.callees.iter().filter_map(|it| shared.setting.procedures.get(&*it.text))
        {
            globals.union_with(&layouts[1].footprints[*callee].reads);
            globals.union_with(&layouts[1].footprints[*callee].changes);
        }
    }
    globals.remove(Place::WORLD);
    let globals = globals.to_vec();
    for &global in &globals {
        let value = start_value(shared, shared.setting.pairing.arrays_by_place.contains(global));
        start.iter_mut().for_each(|store| store.set(global, Some(value)));
    }
    let shared_places = globals.into_iter().chain([Place::WORLD, Place::RETURNED]);
    Ok(Ports {
        start,
        outputs: outputs?.map(places).chain(shared_places.map(|it| [it; 2])).collect(),
    })
}

fn finish_alike(logic: &mut Logic, outcomes: [&Outcome; 2], outputs: &[[Place; 2]]) -> bool {
    let paths = outcomes.map(|it| it.finish.as_ref().map(|state| state.path));
    if !hold_alike(logic, paths) {
        return false;
    }
    let [Some(first), Some(second)] = outcomes.map(|it| it.finish.as_ref()) else { return true };
    outputs.iter().all(|places| {
        logic.proves_equal(first.path, [first.get(places[0]), second.get(places[1])], THOROUGH)
    })
}

fn hold_alike(logic: &mut Logic, [first, second]: [Option<Path>; 2]) -> bool {
    logic.implies(first, second, THOROUGH) && logic.implies(second, first, THOROUGH)
}

/// A run stops in one place at most, so stops that match can be set aside.
fn stop_alike(logic: &mut Logic, stops: [&[Stop]; 2]) -> bool {
    let (mut rest, mut matched) = ([stops[0], stops[1]], true);
    while let ([first, firsts @ ..], [second, seconds @ ..], true) = (rest[0], rest[1], matched) {
        matched = hold_alike(logic, [Some(first.path), Some(second.path)])
            && logic.proves_equal(first.path, [first.world, second.world], THOROUGH);
        if matched {
            rest = [firsts, seconds];
        }
    }
    // Wherever one of the others is reached, so is one of the other side's, with the same world.
    [(0, 1), (1, 0)].into_iter().all(|(side, other)| {
        rest[side].iter().all(|stop| {
            let mut is_matched = Claim::FALSE;
            for other in rest[other] {
                let mut claims = logic.beyond(stop.path, other.path);
                claims.push(logic.equal(stop.world, other.world));
                let claim = logic.all(&claims);
                is_matched = logic.either(is_matched, claim);
            }
            !logic.is_spent() && logic.proves(stop.path, is_matched, THOROUGH)
        })
    })
}
