//! Bounds the time and memory that unbounded integers and arrays may take.

use std::cell::Cell;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::ir::BinaryOp;

pub(super) const MAX_VALUE_BITS: usize = 1 << 20;
/// Of 64 bits, in all variables together.
pub(super) const MAX_HELD_WORDS: u64 = 1 << 26;
/// What any operation costs, however small its operands.
const OVERHEAD: u64 = 32;
/// What printing a line costs, beyond its length.
const LINE_OVERHEAD: u64 = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excess {
    Size,
    Memory,
    Work,
    Calls,
    Nesting,
}

/// Work is counted in operations on machine words, roughly, so that it is the same on every machine.
pub(crate) struct Meter {
    work_left: u64,
    held_words: Rc<Cell<u64>>,
}

/// The memory of an array, which counts for as long as the array lives.
#[derive(Debug)]
pub(super) struct Holding {
    words: u64,
    total: Rc<Cell<u64>>,
}

impl Holding {
    fn new(total: &Rc<Cell<u64>>, words: u64) -> Self {
        exchange(total, 0, words);
        Self { words, total: total.clone() }
    }

    pub(super) fn words(&self) -> u64 {
        self.words
    }

    pub(super) fn exchange(&mut self, freed: u64, taken: u64) {
        self.words = (self.words + taken).saturating_sub(freed);
        exchange(&self.total, freed, taken);
    }
}

impl Clone for Holding {
    fn clone(&self) -> Self {
        Self::new(&self.total, self.words)
    }
}

impl Drop for Holding {
    fn drop(&mut self) {
        exchange(&self.total, self.words, 0);
    }
}

#[inline]
fn exchange(total: &Cell<u64>, freed: u64, taken: u64) {
    total.set((total.get() + taken).saturating_sub(freed));
}

impl Meter {
    pub(crate) fn new(work: u64) -> Self {
        Self { work_left: work, held_words: Rc::default() }
    }

    #[inline]
    pub(crate) fn work_left(&self) -> u64 {
        self.work_left
    }

    /// Pays for one pass over a value.
    #[inline]
    pub(crate) fn scan(&mut self, value: &IBig) -> Result<(), Excess> {
        self.spend(words(value))
    }

    /// Pays for an operation before it is done.
    #[inline]
    pub(crate) fn combine(
        &mut self,
        op: BinaryOp,
        left: &IBig,
        right: &IBig,
    ) -> Result<(), Excess> {
        let (left, right) = (words(left), words(right));
        let (short, long) = (left.min(right), left.max(right));
        let passes = match op {
            _ if op != BinaryOp::Multiply && !op.is_division() => 1,
            _ if short < 64 => short + 1,
            // Long factors are multiplied in less than quadratic time.
            _ => 8 * short.isqrt(),
        };
        self.spend(long * passes * if op.is_division() { 4 } else { 1 })
    }

    /// Pays for writing a value in decimal.
    pub(crate) fn print(&mut self, value: &IBig) -> Result<(), Excess> {
        self.combine(BinaryOp::Divide, value, value)
    }

    /// Pays for a printed line, which the console may have to keep.
    pub(crate) fn emit(&mut self, line: &str) -> Result<(), Excess> {
        self.spend(LINE_OVERHEAD + line.len() as u64)
    }

    /// Notes that `new` is kept in the place of `old`.
    #[inline]
    pub(crate) fn hold(&mut self, old: &IBig, new: &IBig) -> Result<(), Excess> {
        check_size(new)?;
        self.exchange(words(old), words(new));
        self.has_room(0)?;
        self.scan(new)
    }

    #[inline]
    pub(super) fn exchange(&self, freed: u64, taken: u64) {
        exchange(&self.held_words, freed, taken);
    }

    #[inline]
    pub(super) fn has_room(&self, words: u64) -> Result<(), Excess> {
        if self.held_words.get() + words > MAX_HELD_WORDS { Err(Excess::Memory) } else { Ok(()) }
    }

    pub(super) fn holding(&self, words: u64) -> Holding {
        Holding::new(&self.held_words, words)
    }

    /// Pays for filling new memory.
    pub(super) fn allocate(&mut self, words: u64) -> Result<(), Excess> {
        self.has_room(words)?;
        self.spend(words)
    }

    /// Pays for finding an element by an index of so many words.
    pub(super) fn search(&mut self, words: u64) -> Result<(), Excess> {
        self.spend(words * 16)
    }

    #[inline]
    fn spend(&mut self, work: u64) -> Result<(), Excess> {
        self.work_left = self.work_left.saturating_sub(work + OVERHEAD);
        if self.work_left == 0 { Err(Excess::Work) } else { Ok(()) }
    }
}

#[inline]
pub(super) fn check_size(value: &IBig) -> Result<(), Excess> {
    let is_short = value.as_sign_words().1.len() <= 2;
    if is_short || value.bit_len() <= MAX_VALUE_BITS { Ok(()) } else { Err(Excess::Size) }
}

#[inline]
pub(super) fn words(value: &IBig) -> u64 {
    size_of_val(value.as_sign_words().1) as u64 / 8
}
