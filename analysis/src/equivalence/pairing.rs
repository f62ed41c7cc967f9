//! Says which variables of two programs correspond: declared ones by position, others by name.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::answers::{Error, Interpretation};
use crate::collections::{BitSet, IdVec, NONE};
use crate::db::Db;
use crate::ir::{BlockId, Body, Context, Program, Var};
use crate::lower;

type SlotId = u32;

/// One starting value, and the variable that has it in each program.
pub(super) struct Slot<'a> {
    pub(super) name: &'a str,
    pub(super) vars: [Option<Var>; 2],
    /// Indexes [`Pairing::unknowns`]. The other slots start at 0, which does not matter to them.
    pub(super) unknown: Option<u32>,
}

pub(super) struct Pairing<'a> {
    pub(super) programs: [&'a Program; 2],
    /// Their main programs, under the options of the first.
    pub(super) sides: [Context<'a>; 2],
    pub(super) slots: IdVec<SlotId, Slot<'a>>,
    /// The names of the inputs, and of the other variables whose starting value can matter.
    pub(super) unknowns: Vec<&'a str>,
    /// What is compared at the end. A program leaves a slot that it lacks as it started.
    pub(super) outputs: Vec<[SlotId; 2]>,
}

/// All that a run depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Start {
    /// One for each unknown.
    pub(super) values: Vec<IBig>,
    pub(super) reads: Vec<IBig>,
}

impl<'a> Pairing<'a> {
    pub(super) fn new(first: &'a dyn Db, second: &'a dyn Db) -> Result<Self, Error> {
        let programs = [first, second].map(lower::bare_program);
        let sides = programs.map(|program| Context::new(first, program.main()));
        let [first, second] = sides.map(|cx| cx.body);
        let inputs = by_position("input", &first.inputs, &second.inputs)?;
        let declared_outputs = by_position("output", &first.outputs, &second.outputs)?;

        let mut slots = IdVec::default();
        let mut slot_of = sides.map(|cx| IdVec::filled(NONE, cx.body.variables.end()));
        let mut by_name: FxHashMap<&str, SlotId> = FxHashMap::default();
        for [left, right] in inputs.into_iter().flatten() {
            let name = first.name(left);
            let slot = slots.add(Slot { name, vars: [Some(left), Some(right)], unknown: None });
            (slot_of[0][left], slot_of[1][right]) = (slot, slot);
            by_name.insert(name, slot);
        }
        for (side, cx) in sides.iter().enumerate() {
            for var in cx.body.variables.ids() {
                if slot_of[side][var] != NONE {
                    continue;
                }
                let name = cx.body.name(var);
                let namesake = by_name.get(name).filter(|&&slot| slots[slot].vars[side].is_none());
                let slot = namesake
                    .copied()
                    .unwrap_or_else(|| slots.add(Slot { name, vars: [None, None], unknown: None }));
                by_name.entry(name).or_insert(slot);
                (slots[slot].vars[side], slot_of[side][var]) = (Some(var), slot);
            }
        }

        let output_slots = |side: usize| -> Vec<[SlotId; 2]> {
            sides[side].outputs().into_iter().map(|var| [slot_of[side][var]; 2]).collect()
        };
        let outputs = match declared_outputs {
            Some(pairs) => {
                pairs.map(|[left, right]| [slot_of[0][left], slot_of[1][right]]).collect()
            }
            None if first.outputs.is_some() => output_slots(0),
            None if second.outputs.is_some() => output_slots(1),
            None => {
                let mut both = [output_slots(0), output_slots(1)].concat();
                both.sort_unstable();
                both.dedup();
                both
            }
        };
        let mut pairing = Self { programs, sides, slots, unknowns: Vec::new(), outputs };
        let matters = pairing.starts_that_matter(&slot_of);
        // A counterexample has no name for a variable that shares one with the other's input.
        for id in pairing.slots.ids().filter(|&id| matters[id]) {
            let slot = &mut pairing.slots[id];
            if by_name.get(slot.name) == Some(&id) {
                slot.unknown = Some(pairing.unknowns.len() as u32);
                pairing.unknowns.push(slot.name);
            }
        }
        Ok(pairing)
    }

    fn starts_that_matter(&self, slot_of: &[IdVec<Var, SlotId>; 2]) -> IdVec<SlotId, bool> {
        let mut matters = IdVec::filled(false, self.slots.end());
        for (side, &cx) in self.sides.iter().enumerate() {
            let mut compared = BitSet::default();
            for output in &self.outputs {
                match self.slots[output[side]].vars[side] {
                    Some(var) => compared.insert(var),
                    None => matters[output[side]] = true,
                }
            }
            let inputs = cx.body.inputs.iter().flatten().copied();
            for var in inputs.chain(read_before_set(cx.body, compared).to_vec()) {
                matters[slot_of[side][var]] = true;
            }
        }
        matters
    }

    pub(super) fn interpretation(&self) -> Interpretation {
        self.sides[0].options.interpretation
    }

    pub(super) fn checkpoint(&self) {
        self.sides[0].checkpoint();
    }

    pub(super) fn output_name(&self, output: usize) -> &'a str {
        self.slots[self.outputs[output][0]].name
    }
}

/// `None` unless both programs declare the list.
fn by_position<'v>(
    what: &str,
    first: &'v Option<Vec<Var>>,
    second: &'v Option<Vec<Var>>,
) -> Result<Option<impl Iterator<Item = [Var; 2]> + use<'v>>, Error> {
    let (Some(first), Some(second)) = (first, second) else { return Ok(None) };
    if first.len() != second.len() {
        let (left, right) = (first.len(), second.len());
        return Err(Error::new(format!(
            "{what}s are paired by position, but the first program has {left} and the second {right}"
        )));
    }
    Ok(Some(first.iter().zip(second).map(|(&left, &right)| [left, right])))
}

/// The variables that some path reads before it assigns them. One sweep is enough, because a path
/// round a loop assigns no less than the path into it.
fn read_before_set(body: &Body, read_at_end: BitSet<Var>) -> BitSet<Var> {
    let mut assigned: IdVec<BlockId, Option<BitSet<Var>>> = IdVec::filled(None, body.end() + 1);
    assigned[BlockId::FIRST] = Some(BitSet::default());
    let mut unset = BitSet::default();
    for block in body.blocks.ids() {
        let Some(mut here) = assigned[block].take() else { continue };
        body.reads(block).iter().filter(|&&it| !here.contains(it)).for_each(|&it| unset.insert(it));
        body.writes(block).iter().for_each(|&var| here.insert(var));
        for next in body.successors(block).into_iter().filter(|&it| it != BlockId::NONE) {
            match &mut assigned[next] {
                Some(there) => there.intersect_with(&here),
                there => *there = Some(here.clone()),
            }
        }
    }
    unset.union_with(&read_at_end.minus(&assigned[body.end()].take().unwrap_or_default()));
    unset
}
