//! The inputs that a search tries: small ones first, because they make the clearest counterexample.

use dashu_int::IBig;
use fastrand::Rng;

use super::pairing::Pairing;
use super::start::{Array, Start};
use crate::answers::Interpretation;
use crate::ir::is_trackable;

/// How many starts hold nothing but tiny values.
const TINY_STARTS: u32 = 24;
const MAX_LENGTH: usize = 12;

/// Endless, and the same every time.
pub(super) struct Samples<'a> {
    rng: Rng,
    is_boolean: bool,
    /// A test such as `x = 1000` is passed only by luck, or by trying the programs' own constants.
    constants: Vec<&'a IBig>,
    unknown_count: usize,
    /// The rank of each array, and whether it must be given.
    arrays: Vec<(u32, bool)>,
    read_count: usize,
    given: u32,
}

impl<'a> Samples<'a> {
    pub(super) fn new(pairing: &Pairing<'a>, read_count: usize) -> Self {
        let bodies = pairing.layouts.iter().flat_map(|layout| layout.program.bodies.iter());
        let constants = bodies.flat_map(|body| body.constants.iter());
        let arrays = pairing.arrays.iter().map(|&id| &pairing.slots[id]);
        Self {
            rng: Rng::with_seed(0),
            is_boolean: pairing.interpretation() == Interpretation::Boolean,
            constants: constants.filter(|constant| is_trackable(constant)).collect(),
            unknown_count: pairing.unknowns.len(),
            arrays: arrays.map(|slot| (slot.rank, slot.is_input)).collect(),
            read_count,
            given: 0,
        }
    }

    fn array(&mut self, rank: u32, length: usize) -> Array {
        if rank > 1 {
            // Many dimensions must not make it huge.
            let rows = if rank > 2 { 1 + usize::from(rank < 6) } else { length };
            return Array::Rows((0..rows).map(|_| self.array(rank - 1, length)).collect());
        }
        let mut numbers = Vec::new();
        (0..length).for_each(|_| numbers.push(self.value(&numbers)));
        Array::Numbers(numbers)
    }

    fn value(&mut self, earlier: &[IBig]) -> IBig {
        let rng = &mut self.rng;
        match (self.given, rng.u8(..20)) {
            (0 | 1, _) => IBig::from(self.given),
            _ if self.is_boolean => IBig::from(rng.bool()),
            (2, _) => IBig::from(2),
            (3, _) => IBig::from(-1),
            (..TINY_STARTS, _) => IBig::from(rng.i8(-2..=4)),
            // Some starts avoid small values altogether: a product of many is rarely not 0.
            (given, _) if given % 8 == 0 => IBig::from(rng.u64(1..1 << (given / 2).min(62))),
            (_, 0..5) if !self.constants.is_empty() => {
                let near = self.constants[rng.usize(..self.constants.len())] + rng.i8(-1..=1);
                if rng.u8(..8) == 0 { -near } else { near }
            }
            (_, 5..7) if !earlier.is_empty() => earlier[rng.usize(..earlier.len())].clone(),
            (_, 7..10) => IBig::from(rng.i16(-30..=130)),
            (_, 10) => IBig::from(rng.i32(..) >> rng.u8(..24)),
            _ => IBig::from(rng.i8(-5..=12)),
        }
    }
}

impl Iterator for Samples<'_> {
    type Item = Start;

    fn next(&mut self) -> Option<Start> {
        let mut values = Vec::with_capacity(self.unknown_count + self.read_count);
        for _ in 0..self.unknown_count + self.read_count {
            values.push(self.value(&values));
        }
        let arrays = self.arrays.clone().into_iter().map(|(rank, is_input)| {
            let length = match self.given {
                ..TINY_STARTS => 1 + self.given as usize / 4,
                _ => self.rng.usize(..=MAX_LENGTH),
            };
            (is_input || self.given % 2 == 1).then(|| self.array(rank, length))
        });
        let arrays = arrays.collect();
        self.given += 1;
        let reads = values.split_off(self.unknown_count);
        Some(Start { values, arrays, reads })
    }
}
