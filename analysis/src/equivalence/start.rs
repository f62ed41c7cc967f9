//! All that a run depends on.

use dashu_int::IBig;

use super::pairing::{Pairing, Slot};
use crate::interpreter::{Excess, Meter, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Start {
    /// One for each of [`Pairing::unknowns`].
    pub(super) values: Vec<IBig>,
    /// One for each of [`Pairing::arrays`]. `None` leaves it without a length, and all 0.
    pub(super) arrays: Vec<Option<Array>>,
    pub(super) reads: Vec<IBig>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Array {
    Numbers(Vec<IBig>),
    Rows(Vec<Array>),
}

impl Array {
    fn value(&self, meter: &mut Meter) -> Result<Value, Excess> {
        let items = match self {
            Self::Numbers(numbers) => numbers.iter().cloned().map(Value::Number).collect(),
            Self::Rows(rows) => {
                rows.iter().map(|row| row.value(meter)).collect::<Result<_, _>>()?
            }
        };
        Value::list(items, meter)
    }
}

impl Start {
    /// `None` leaves the variable as a run starts it.
    pub(super) fn value(
        &self,
        slot: &Slot<'_>,
        meter: &mut Meter,
    ) -> Result<Option<Value>, Excess> {
        let Some(index) = slot.unknown.map(|it| it as usize) else { return Ok(None) };
        match slot.rank {
            0 => Ok(Some(Value::Number(self.values[index].clone()))),
            _ => self.arrays[index].as_ref().map(|array| array.value(meter)).transpose(),
        }
    }

    /// As `run` takes them, in the order of the first program.
    pub(super) fn words(&self, pairing: &Pairing<'_>) -> Vec<(String, String)> {
        let mut slots = [&pairing.unknowns[..], &pairing.arrays].concat();
        slots.sort_unstable_by_key(|&id| {
            let var = pairing.slots[id].vars[pairing.first];
            (var.is_none(), var, id)
        });
        let mut meter = Meter::new(u64::MAX);
        let words = slots.into_iter().filter_map(|id| {
            let word = match self.value(&pairing.slots[id], &mut meter).ok()?? {
                Value::Number(number) => number.to_string(),
                // Without spaces, it stays one word in a shell.
                array => array.show(&mut meter).ok()?.replace(' ', ""),
            };
            Some((pairing.name(id), word))
        });
        words.collect()
    }
}

/// Inputs on which the programs differ, and a sentence that says how.
pub(super) struct Difference {
    pub(super) start: Start,
    pub(super) reason: String,
}
