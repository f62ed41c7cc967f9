//! Reaching definitions. Every variable starts with the unknown definition `(x, ?)`.

use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::{BitSet, IdVec};
use crate::ir::{BlockId, Body, Var};

type Definition = (Var, Option<u32>);

pub(crate) struct Reaching<'p> {
    body: &'p Body,
    /// What a block without a label assigns is unknown.
    labels: &'p IdVec<BlockId, Option<u32>>,
    /// Sorted.
    definitions: IdVec<u32, Definition>,
    of_variable: IdVec<Var, BitSet>,
}

impl<'p> Reaching<'p> {
    pub(crate) fn new(body: &'p Body, labels: &'p IdVec<BlockId, Option<u32>>) -> Self {
        let mut definitions: IdVec<u32, _> = body.variables.ids().map(|var| (var, None)).collect();
        for (block, &label) in labels.entries() {
            definitions.extend(body.changes(block).iter().map(|&var| (var, label)));
        }
        definitions.sort_unstable();
        definitions.dedup();
        let mut of_variable = IdVec::filled(BitSet::default(), body.variables.end());
        definitions.entries().for_each(|(item, &(var, _))| of_variable[var].insert(item));
        Self { body, labels, definitions, of_variable }
    }

    fn add(&self, reaching: &mut BitSet, definition: Definition) {
        if let Ok(item) = self.definitions.binary_search(&definition) {
            reaching.insert(item as u32);
        }
    }
}

impl Dataflow for Reaching<'_> {
    type Fact = BitSet;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet {
        self.definitions.ids().filter(|&item| self.definitions[item].1.is_none()).collect()
    }

    fn join(&self, reaching: &mut BitSet, other: &BitSet) {
        reaching.union_with(other);
    }

    fn transfer(&self, block: BlockId, reaching: &mut BitSet) {
        for &target in self.body.writes(block) {
            reaching.subtract(&self.of_variable[target]);
        }
        for &target in self.body.changes(block) {
            self.add(reaching, (target, self.labels[block]));
        }
    }
}

impl Tabulate for Reaching<'_> {
    const COMBINATION: Combination = Combination::Union;

    fn bottom(&self) -> Option<BitSet> {
        Some(BitSet::default())
    }

    fn everything(&self) -> Option<BitSet> {
        Some(self.definitions.ids().collect())
    }

    fn elements(&self, reaching: &BitSet) -> Vec<Element> {
        let definitions = reaching.to_vec().into_iter().map(|item| self.definitions[item]);
        definitions.map(|(var, label)| Element::Definition(var, label)).collect()
    }

    fn insert(&self, reaching: &mut BitSet, element: &Element) {
        if let Element::Definition(var, label) = *element {
            self.add(reaching, (var, label));
        }
    }

    fn about(&self, reaching: &BitSet, vars: &[Var]) -> BitSet {
        reaching.common_with(vars.iter().map(|&var| &self.of_variable[var]))
    }

    fn killed(&self, block: BlockId) -> Option<BitSet> {
        Some(self.body.writes(block).iter().map(|&target| &self.of_variable[target]).sum())
    }
}
