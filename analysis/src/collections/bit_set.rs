//! A persistent set of ids.

use std::marker::PhantomData;

use super::id::{Id, Ids};
use super::trie::{Keep, Trie};

const INLINE_WORDS: usize = 2;
const CHUNK_WORDS: usize = 8;

type Words = [u64; CHUNK_WORDS];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BitSet<I = u32> {
    /// Most programs have no more variables than fit here, and never allocate.
    inline: [u64; INLINE_WORDS],
    rest: Trie<Words>,
    ids: PhantomData<fn(I)>,
}

impl<I: Id> Eq for BitSet<I> {}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self { inline: [0; INLINE_WORDS], rest: Trie::default(), ids: PhantomData }
    }
}

impl<I: Id> BitSet<I> {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.inline == [0; INLINE_WORDS] && self.rest.is_empty()
    }

    #[inline]
    pub(crate) fn contains(&self, id: I) -> bool {
        let id = id.index();
        self.word(id as usize / 64) >> (id % 64) & 1 != 0
    }

    #[inline]
    pub(crate) fn insert(&mut self, element: I) {
        let id = element.index();
        if let Some(word) = self.inline.get_mut(id as usize / 64) {
            *word |= 1 << (id % 64);
        } else if !self.contains(element) {
            self.flip(id);
        }
    }

    #[inline]
    pub(crate) fn remove(&mut self, element: I) {
        let id = element.index();
        if let Some(word) = self.inline.get_mut(id as usize / 64) {
            *word &= !(1 << (id % 64));
        } else if self.contains(element) {
            self.flip(id);
        }
    }

    #[inline]
    pub(crate) fn union_with(&mut self, other: &Self) {
        self.merge(other, Keep { left: true, right: true, shared: true }, |left, right| {
            left | right
        });
    }

    #[inline]
    pub(crate) fn intersect_with(&mut self, other: &Self) {
        self.merge(other, Keep { left: false, right: false, shared: true }, |left, right| {
            left & right
        });
    }

    #[inline]
    pub(crate) fn subtract(&mut self, other: &Self) {
        self.inline = std::array::from_fn(|at| self.inline[at] & !other.inline[at]);
        // Most kills hit nothing.
        let overlap = |left: &Words, right: &Words| {
            (0..CHUNK_WORDS).fold(0, |any, at| any | left[at] & right[at]) != 0
        };
        if self.rest.any_pair(&other.rest, &overlap) {
            self.merge(other, Keep { left: true, right: false, shared: false }, |left, right| {
                left & !right
            });
        }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference.subtract(other);
        difference
    }

    /// Its ids that are in any of some other sets.
    pub(crate) fn common_with<'s>(&self, others: impl Iterator<Item = &'s Self>) -> Self
    where
        I: 's,
    {
        let mut common: Self = others.sum();
        common.intersect_with(self);
        common
    }

    pub(crate) fn len(&self) -> usize {
        let count =
            |words: &[u64]| words.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        let mut length = count(&self.inline);
        self.rest.for_each(&mut |_, chunk| length += count(chunk));
        length
    }

    /// The ids in ascending order.
    pub(crate) fn to_vec(&self) -> Vec<I> {
        let mut chunks = Vec::new();
        self.rest.for_each(&mut |index, chunk| chunks.push((index, chunk)));
        chunks.sort_unstable_by_key(|&(index, _)| index);
        let rest = chunks
            .into_iter()
            .flat_map(|(index, chunk)| (INLINE_WORDS + index * CHUNK_WORDS..).zip(chunk));
        (0..).zip(&self.inline).chain(rest).flat_map(|(index, &word)| bits(index, word)).collect()
    }

    /// The ids within a range, in ascending order.
    pub(crate) fn within(&self, ids: Ids<I>) -> impl Iterator<Item = I> + '_ {
        let words = ids.start.index() as usize / 64..(ids.end.index() as usize).div_ceil(64);
        words.flat_map(|index| bits(index, self.word(index))).filter(move |&id| ids.contains(id))
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        match index.checked_sub(INLINE_WORDS) {
            None => self.inline[index],
            Some(index) => {
                self.rest.get(index / CHUNK_WORDS).map_or(0, |chunk| chunk[index % CHUNK_WORDS])
            }
        }
    }

    fn flip(&mut self, id: u32) {
        let index = id as usize / 64 - INLINE_WORDS;
        self.rest.update(index / CHUNK_WORDS, |chunk| chunk[index % CHUNK_WORDS] ^= 1 << (id % 64));
    }

    #[inline]
    fn merge(&mut self, other: &Self, keep: Keep, combine: impl Fn(u64, u64) -> u64) {
        self.inline = std::array::from_fn(|at| combine(self.inline[at], other.inline[at]));
        self.rest.merge(&other.rest, keep, &|_, left, right| {
            std::array::from_fn(|at| combine(left[at], right[at]))
        });
    }
}

fn bits<I: Id>(index: usize, word: u64) -> impl Iterator<Item = I> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(move |rest| I::new(index as u32 * 64 + rest.trailing_zeros()))
}

impl<I: Id> FromIterator<I> for BitSet<I> {
    fn from_iter<V: IntoIterator<Item = I>>(ids: V) -> Self {
        let mut set = Self::default();
        ids.into_iter().for_each(|id| set.insert(id));
        set
    }
}

/// The union.
impl<'s, I: Id> std::iter::Sum<&'s Self> for BitSet<I> {
    fn sum<V: Iterator<Item = &'s Self>>(sets: V) -> Self {
        let mut union = Self::default();
        sets.for_each(|set| union.union_with(set));
        union
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{BitSet, Ids};

    #[test]
    fn behaves_as_a_btree_set_while_sharing_structure() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sets = vec![(BitSet::default(), BTreeSet::new()); 4];
        for _ in 0..20_000 {
            let (other, other_model) = sets[rng.usize(..4)].clone();
            let (set, model) = &mut sets[rng.usize(..4)];
            let id = rng.u32(..40) * [1, 70, 3_000][rng.usize(..3)];
            match rng.u8(..12) {
                0 => (set.union_with(&other), *model = &*model | &other_model).0,
                1 => (set.intersect_with(&other), *model = &*model & &other_model).0,
                2 => (set.subtract(&other), *model = &*model - &other_model).0,
                3 | 4 => (set.remove(id), model.remove(&id)).0,
                _ => (set.insert(id), model.insert(id)).0,
            }
            assert_eq!(set.to_vec(), Vec::from_iter(model.iter().copied()));
            assert_eq!((set.len(), set.is_empty()), (model.len(), model.is_empty()));
            assert_eq!(*set == other, *model == other_model);
            assert!(set.within(Ids::new(100, 2_000)).eq(model.range(100..2_000).copied()));
        }
    }
}
