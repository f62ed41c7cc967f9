//! A vector that only its own kind of id can index.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use super::id::{Id, Ids};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IdVec<I, T>(Vec<T>, PhantomData<fn(I)>);

impl<I: Id, T> IdVec<I, T> {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity), PhantomData)
    }

    /// Has the value for each id below `end`.
    pub(crate) fn filled(value: T, end: I) -> Self
    where
        T: Clone,
    {
        Self(vec![value; end.index() as usize], PhantomData)
    }

    /// The id that the next element will get.
    #[inline]
    pub(crate) fn end(&self) -> I {
        I::new(self.0.len() as u32)
    }

    #[inline]
    pub(crate) fn add(&mut self, value: T) -> I {
        let id = self.end();
        self.0.push(value);
        id
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index() as usize)
    }

    #[inline]
    pub(crate) fn ids(&self) -> Ids<I> {
        Ids::new(I::new(0), self.end())
    }

    #[inline]
    pub(crate) fn slice(&self, ids: Ids<I>) -> &[T] {
        &self.0[ids.start.index() as usize..ids.end.index() as usize]
    }

    #[inline]
    pub(crate) fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.ids().zip(&self.0)
    }

    /// The first id whose element fails a test that a prefix of them passes.
    pub(crate) fn first_failing(&self, passes: impl FnMut(&T) -> bool) -> I {
        I::new(self.0.partition_point(passes) as u32)
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index() as usize]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index() as usize]
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<V: IntoIterator<Item = T>>(values: V) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}
