//! Typed indices, so that a block can't be taken for a node or a variable.

use std::fmt::Debug;
use std::hash::Hash;

/// A plain index that refers to nothing.
pub(crate) const NONE: u32 = u32::MAX;

pub(crate) trait Id: Copy + Ord + Hash + Debug {
    fn new(index: u32) -> Self;
    fn index(self) -> u32;
}

impl Id for u32 {
    #[inline]
    fn new(index: u32) -> Self {
        index
    }

    #[inline]
    fn index(self) -> u32 {
        self
    }
}

/// Declares an id. Adding a number gives a later id, and two ids differ by a number.
macro_rules! id_type {
    ($(#[$meta:meta])* $name:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        #[allow(dead_code, reason = "not every id needs both")]
        impl $name {
            pub(crate) const FIRST: Self = Self(0);
            /// Refers to nothing, and is greater than every other.
            pub(crate) const NONE: Self = Self(u32::MAX);
        }

        impl $crate::collections::Id for $name {
            #[inline]
            fn new(index: u32) -> Self {
                Self(index)
            }

            #[inline]
            fn index(self) -> u32 {
                self.0
            }
        }

        impl std::ops::Add<u32> for $name {
            type Output = Self;

            #[inline]
            fn add(self, distance: u32) -> Self {
                Self(self.0 + distance)
            }
        }

        impl std::ops::Sub<u32> for $name {
            type Output = Self;

            #[inline]
            fn sub(self, distance: u32) -> Self {
                Self(self.0 - distance)
            }
        }

        impl std::ops::Sub for $name {
            type Output = u32;

            #[inline]
            fn sub(self, earlier: Self) -> u32 {
                self.0 - earlier.0
            }
        }
    };
}
pub(crate) use id_type;

/// The ids `start..end`. The standard range can't iterate over a type of ours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ids<I> {
    pub(crate) start: I,
    pub(crate) end: I,
}

impl<I: Id> Ids<I> {
    #[inline]
    pub(crate) fn new(start: I, end: I) -> Self {
        Self { start, end }
    }

    #[inline]
    pub(crate) fn one(id: I) -> Self {
        Self::new(id, I::new(id.index() + 1))
    }

    #[inline]
    pub(crate) fn contains(self, id: I) -> bool {
        self.start <= id && id < self.end
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.start >= self.end
    }
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    #[inline]
    fn next(&mut self) -> Option<I> {
        let id = Some(self.start).filter(|&start| start < self.end)?;
        self.start = I::new(id.index() + 1);
        Some(id)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.end.index().saturating_sub(self.start.index()) as usize;
        (length, Some(length))
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I> {
        (self.start < self.end).then(|| {
            self.end = I::new(self.end.index() - 1);
            self.end
        })
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {}
