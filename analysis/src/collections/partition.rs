//! Disjoint sets of ids.

use super::id_vec::IdVec;

pub(crate) struct Partition {
    parents: IdVec<u32, u32>,
}

impl Partition {
    pub(crate) fn new(count: u32) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The lowest id of a set.
    pub(crate) fn root(&mut self, mut id: u32) -> u32 {
        while self.parents[id] != id {
            self.parents[id] = self.parents[self.parents[id]];
            id = self.parents[id];
        }
        id
    }

    pub(crate) fn merge(&mut self, first: u32, second: u32) {
        let (first, second) = (self.root(first), self.root(second));
        self.parents[first.max(second)] = first.min(second);
    }
}
