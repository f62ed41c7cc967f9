//! The limit on what is printed. A table's elements are counted before any is spelled, so a refusal
//! is quick.

use crate::answers::Error;

const MAX_ELEMENTS: usize = 10_000_000;

pub(crate) struct Budget {
    left: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self::of(MAX_ELEMENTS)
    }
}

impl Budget {
    /// A smaller one, for work whose refusal nobody sees.
    pub(super) fn of(elements: usize) -> Self {
        Self { left: elements }
    }

    pub(crate) fn spend(&mut self, elements: usize) -> Result<(), Error> {
        let refusal = || Error::limit("the result has more than the limit of 10,000,000 elements");
        self.left = self.left.checked_sub(elements).ok_or_else(refusal)?;
        Ok(())
    }
}
