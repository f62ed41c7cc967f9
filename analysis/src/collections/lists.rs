//! A list of ids for each key, in one allocation.

use super::id::Id;
use super::id_vec::IdVec;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Lists<K = u32, V = u32> {
    starts: IdVec<K, u32>,
    values: Vec<V>,
}

impl<K: Id, V: Id> Lists<K, V> {
    /// The keys are those below `end`. Each list keeps the order of its `(key, value)` pairs.
    pub(crate) fn new(end: K, pairs: &[(K, V)]) -> Self {
        let mut starts = IdVec::filled(0, K::new(end.index() + 1));
        for &(key, _) in pairs {
            starts[key] += 1;
        }
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        let mut values = vec![V::new(0); pairs.len()];
        for &(key, value) in pairs.iter().rev() {
            starts[key] -= 1;
            values[starts[key] as usize] = value;
        }
        Self { starts, values }
    }

    /// The length of all lists together.
    pub(crate) fn total(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(crate) fn get(&self, key: K) -> &[V] {
        &self.values[self.starts[key] as usize..self.starts[K::new(key.index() + 1)] as usize]
    }
}
