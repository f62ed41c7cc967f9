//! Says which globals of two programs correspond: declared ones by position, others by name.
//!
//! Nothing here depends on which program is the first, but for the order of the slots.

use rustc_hash::FxHashMap;

use super::places::{Layout, Place};
use crate::answers::{Error, Interpretation, LiveAtExit};
use crate::collections::{BitSet, IdVec};
use crate::db::Db;
use crate::ir::{BodyId, Context, Program, Var};

pub(super) type SlotId = u32;

/// One starting value, and the variable that has it in each program.
#[derive(Default)]
pub(super) struct Slot<'a> {
    pub(super) names: [Option<&'a str>; 2],
    pub(super) places: [Option<Place>; 2],
    /// Where the main program mentions it.
    pub(super) vars: [Option<Var>; 2],
    /// How many indices its elements have. 0 for a number.
    pub(super) rank: u32,
    pub(super) is_input: bool,
    /// Indexes [`Pairing::unknowns`] or [`Pairing::arrays`]. The start of the others does not matter.
    pub(super) unknown: Option<u32>,
}

pub(super) struct Pairing<'a> {
    pub(super) layouts: [Layout<'a>; 2],
    /// The main programs.
    pub(super) sides: [Context<'a>; 2],
    /// The side that the user named first.
    pub(super) first: usize,
    pub(super) slots: IdVec<SlotId, Slot<'a>>,
    /// The numbers that are inputs, or whose starting value can matter. Likewise the arrays.
    pub(super) unknowns: Vec<SlotId>,
    pub(super) arrays: Vec<SlotId>,
    /// What is compared at the end. A program leaves a slot that it lacks as it started.
    pub(super) outputs: Vec<[SlotId; 2]>,
    /// The places that hold an array in either program.
    pub(super) arrays_by_place: BitSet<Place>,
    slot_of: [FxHashMap<Place, SlotId>; 2],
}

impl<'a> Pairing<'a> {
    /// `db` gives the options.
    pub(super) fn new(
        db: &'a dyn Db,
        programs: [&'a Program; 2],
        first: usize,
    ) -> Result<Self, Error> {
        let mains = programs.map(Program::main);
        let inputs = by_position("input", mains.map(|it| &it.inputs), first)?;
        let outputs = by_position("output", mains.map(|it| &it.outputs), first)?;
        let (slots, unknowns, arrays, no_outputs, arrays_by_place, slot_of) = Default::default();
        let (layouts, sides) =
            (Layout::of_both(db, programs), mains.map(|it| Context::new(db, it)));
        let mut pairing = Self {
            layouts,
            sides,
            first,
            slots,
            unknowns,
            arrays,
            outputs: no_outputs,
            arrays_by_place,
            slot_of,
        };
        inputs.iter().flatten().for_each(|&vars| pairing.pair(vars));
        // An output that is never set shows how it started. That of an input is the user's to give.
        let input_sets = mains.map(|it| BitSet::from_iter(it.inputs.iter().flatten().copied()));
        let is_own = |vars: &&[Var; 2]| (0..2).all(|side| !input_sets[side].contains(vars[side]));
        outputs.iter().flatten().filter(is_own).for_each(|&vars| pairing.pair(vars));
        pairing.pair_by_name();
        pairing.outputs = match outputs {
            Some(pairs) => {
                pairs.iter().map(|vars| [0, 1].map(|side| pairing.slot(side, vars[side]))).collect()
            }
            None => pairing.live_at_end().into_iter().map(|slot| [slot; 2]).collect(),
        };
        pairing.find_unknowns();
        Ok(pairing)
    }

    fn pair(&mut self, vars: [Var; 2]) {
        let slot = self.slots.add(Slot::default());
        for (side, var) in vars.into_iter().enumerate() {
            self.slot_of[side].insert(self.layouts[side].places[BodyId::MAIN][var], slot);
        }
    }

    /// A variable whose namesake is paired by position stays alone.
    fn pair_by_name(&mut self) {
        let mut by_name: FxHashMap<Place, SlotId> = FxHashMap::default();
        for (side, layout) in self.layouts.iter().enumerate() {
            let ranks = ranks(layout);
            for (id, var, place) in layout.globals() {
                let slot = *self.slot_of[side].entry(place).or_insert_with(|| {
                    *by_name.entry(place).or_insert_with(|| self.slots.add(Slot::default()))
                });
                let (slot, body) = (&mut self.slots[slot], &layout.program.bodies[id]);
                (slot.names[side], slot.places[side]) = (Some(body.name(var)), Some(place));
                slot.vars[side] = slot.vars[side].or((id == BodyId::MAIN).then_some(var));
                if body.variables[var].is_array {
                    slot.rank = slot.rank.max(ranks.get(&place).copied().unwrap_or(1));
                    self.arrays_by_place.insert(place);
                }
            }
        }
    }

    fn slot(&self, side: usize, var: Var) -> SlotId {
        self.slot_of[side][&self.layouts[side].places[BodyId::MAIN][var]]
    }

    /// Unless both programs declare their outputs.
    fn live_at_end(&self) -> Vec<SlotId> {
        for (side, cx) in self.sides.iter().enumerate() {
            if let Some(outputs) = &cx.body.outputs {
                return outputs.iter().map(|&var| self.slot(side, var)).collect();
            }
        }
        let is_live = |&slot: &SlotId| {
            self.sides[0].options.live_at_exit != LiveAtExit::None
                && self.slots[slot].names.iter().flatten().any(|name| !name.starts_with('_'))
        };
        self.slots.ids().filter(is_live).collect()
    }

    fn find_unknowns(&mut self) {
        let mut matters = IdVec::filled(false, self.slots.end());
        for (side, layout) in self.layouts.iter().enumerate() {
            let footprint = &layout.footprints[BodyId::MAIN];
            for output in &self.outputs {
                let place = self.slots[output[side]].places[side];
                matters[output[side]] |= place.is_none_or(|it| !footprint.writes.contains(it));
            }
            footprint.reads.to_vec().iter().for_each(|it| matters[self.slot_of[side][it]] = true);
            for &input in layout.program.main().inputs.iter().flatten() {
                let slot = self.slot(side, input);
                (matters[slot], self.slots[slot].is_input) = (true, true);
            }
        }
        for id in self.slots.ids().filter(|&id| matters[id]) {
            let list = if self.slots[id].rank == 0 { &mut self.unknowns } else { &mut self.arrays };
            self.slots[id].unknown = Some(list.len() as u32);
            list.push(id);
        }
    }

    pub(super) fn interpretation(&self) -> Interpretation {
        self.sides[0].options.interpretation
    }

    pub(super) fn checkpoint(&self) {
        self.sides[0].checkpoint();
    }

    /// Its name in the first program. One that only the second has is `B.x`, if the first has
    /// another `x`.
    pub(super) fn name(&self, slot: SlotId) -> String {
        let Slot { names, places, .. } = &self.slots[slot];
        let is_taken =
            places[1 - self.first].is_some_and(|it| self.slot_of[self.first].contains_key(&it));
        match (names[self.first], names[1 - self.first].unwrap_or_default()) {
            (None, name) if is_taken => format!("B.{name}"),
            (own, other) => own.unwrap_or(other).to_owned(),
        }
    }

    pub(super) fn output_name(&self, output: usize) -> String {
        self.name(self.outputs[output][self.first])
    }
}

/// `None` unless both programs declare the list.
fn by_position(
    what: &str,
    lists: [&Option<Vec<Var>>; 2],
    first: usize,
) -> Result<Option<Vec<[Var; 2]>>, Error> {
    let [Some(left), Some(right)] = lists else { return Ok(None) };
    let counts = [left.len(), right.len()];
    if counts[0] != counts[1] {
        let (first, second) = (counts[first], counts[1 - first]);
        return Err(Error::new(format!(
            "{what}s are paired by position, but the first program has {first} and the second {second}"
        )));
    }
    Ok(Some(left.iter().zip(right).map(|(&left, &right)| [left, right]).collect()))
}

/// The most indices that the text gives each variable.
fn ranks(layout: &Layout<'_>) -> FxHashMap<Place, u32> {
    let mut ranks: FxHashMap<Place, u32> = FxHashMap::default();
    for (id, body) in layout.program.bodies.entries() {
        let read = body.exprs.ids().filter_map(|expr| body.indexed_variable(expr));
        let assigned =
            body.blocks.ids().flat_map(|it| body.targets(it)).map(|it| (it.var, it.indices));
        for (var, count) in read.chain(assigned).filter(|it| it.1 > 0) {
            let rank = ranks.entry(layout.places[id][var]).or_default();
            *rank = count.max(*rank);
        }
    }
    ranks
}
