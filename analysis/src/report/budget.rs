//! The limit on what is printed. Elements are counted before any is spelled, so a refusal is quick.

use crate::answers::{Error, Sets};
use crate::dataflow::tabulate::Tabulate;
use crate::lower::Labels;

const MAX_ELEMENTS: usize = 10_000_000;
/// One element may be an expression with thousands of operands.
const MAX_BYTES: usize = 256 << 20;

#[derive(Default)]
pub(super) struct Budget {
    elements: usize,
}

impl Budget {
    pub(super) fn spend(&mut self, elements: usize) -> Result<(), Error> {
        self.elements += elements;
        if self.elements > MAX_ELEMENTS {
            return Err(Error::limit("the result has more than the limit of 10,000,000 elements"));
        }
        Ok(())
    }
}

/// Turns facts into sorted elements.
pub(super) struct Speller<'a, A: Tabulate> {
    pub(super) analysis: &'a A,
    pub(super) labels: &'a Labels,
    bytes: usize,
}

impl<'a, A: Tabulate> Speller<'a, A> {
    pub(super) fn new(analysis: &'a A, labels: &'a Labels) -> Self {
        Self { analysis, labels, bytes: 0 }
    }

    pub(super) fn set(&mut self, fact: &A::Fact) -> Result<Vec<String>, Error> {
        let mut elements = self.analysis.elements(fact, &|block| self.labels.of(block));
        self.bytes += elements.iter().map(String::len).sum::<usize>();
        if self.bytes > MAX_BYTES {
            return Err(Error::limit("the result is larger than the limit of 256 MiB"));
        }
        elements.sort_unstable();
        Ok(elements)
    }

    pub(super) fn sets(&mut self, label: u32, facts: [Option<&A::Fact>; 2]) -> Result<Sets, Error> {
        let [entry, exit] = facts.map(|fact| {
            let fact = fact.filter(|fact| self.analysis.is_reached(fact));
            fact.map(|fact| self.set(fact)).transpose()
        });
        Ok(Sets { label, entry: entry?, exit: exit? })
    }
}

pub(super) fn count<A: Tabulate>(analysis: &A, facts: [Option<&A::Fact>; 2]) -> usize {
    facts.into_iter().flatten().map(|fact| analysis.count(fact)).sum()
}
