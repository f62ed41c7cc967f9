//! A persistent map from ids to what is known about them.

use std::marker::PhantomData;

use super::id::Id;
use super::trie::{Keep, Trie};

const CHUNK: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct IdMap<I, T>(Trie<[Option<T>; CHUNK]>, PhantomData<fn(I)>);

impl<I: Id, T: Clone + PartialEq> Default for IdMap<I, T> {
    fn default() -> Self {
        Self(Trie::default(), PhantomData)
    }
}

impl<I: Id, T: Clone + PartialEq> IdMap<I, T> {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index() as usize / CHUNK)?[id.index() as usize % CHUNK].as_ref()
    }

    #[inline]
    pub(crate) fn set(&mut self, id: I, value: Option<T>) {
        if self.get(id) != value.as_ref() {
            self.0.update(id.index() as usize / CHUNK, |chunk| {
                chunk[id.index() as usize % CHUNK] = value
            });
        }
    }

    /// Keeps the ids that both maps know. `combine` must give equal values back unchanged.
    #[inline]
    pub(crate) fn intersect_with(
        &mut self,
        other: &Self,
        combine: impl Fn(I, &T, &T) -> Option<T>,
    ) {
        let keep = Keep { left: false, right: false, shared: true };
        self.0.merge(&other.0, keep, &|index, left, right| {
            let id = |at: usize| I::new((index * CHUNK + at) as u32);
            std::array::from_fn(|at| combine(id(at), left[at].as_ref()?, right[at].as_ref()?))
        });
    }

    /// Adds what `other` knows. `combine` must give equal values back unchanged.
    pub(crate) fn overlay(&mut self, other: &Self, combine: impl Fn(I, &T, &T) -> T) {
        let keep = Keep { left: true, right: true, shared: true };
        self.0.merge(&other.0, keep, &|index, left, right| {
            std::array::from_fn(|at| match (&left[at], &right[at]) {
                (Some(left), Some(right)) => {
                    Some(combine(I::new((index * CHUNK + at) as u32), left, right))
                }
                (left, right) => left.as_ref().or(right.as_ref()).cloned(),
            })
        });
    }

    /// The entries for the ids that `other` does not know.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let (mut rest, keep) = (self.clone(), Keep { left: true, right: false, shared: false });
        rest.0.merge(&other.0, keep, &|_, left, right| {
            std::array::from_fn(|at| left[at].as_ref().filter(|_| right[at].is_none()).cloned())
        });
        rest
    }

    pub(crate) fn restricted_to(&self, ids: &[I]) -> Self {
        let mut part = Self::default();
        ids.iter().for_each(|&id| part.set(id, self.get(id).cloned()));
        part
    }

    /// In no useful order.
    pub(crate) fn entries(&self) -> Vec<(I, &T)> {
        let mut entries = Vec::new();
        self.0.for_each(&mut |index, chunk| {
            let ids = ((index * CHUNK) as u32..).map(I::new);
            entries.extend(ids.zip(chunk).filter_map(|(id, value)| Some((id, value.as_ref()?))));
        });
        entries
    }
}
