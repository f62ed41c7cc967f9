//! The solver's worklist.

/// A set of ranks that gives up its lowest first.
pub(super) struct Queue {
    words: Vec<u64>,
    first_word: usize,
    /// A rank below this waits in `put_off` until the rest is done.
    floor: u32,
    put_off: Vec<u32>,
}

impl Queue {
    pub(super) fn new(count: u32) -> Self {
        Self {
            words: vec![0; count.div_ceil(64) as usize],
            first_word: 0,
            floor: 0,
            put_off: Vec::new(),
        }
    }

    /// Ranks up to this one that are pushed from now on wait for the next sweep.
    pub(super) fn put_off_through(&mut self, rank: u32) {
        self.floor = rank + 1;
    }

    #[inline]
    pub(super) fn push(&mut self, rank: u32) {
        if rank < self.floor {
            return self.put_off.push(rank);
        }
        self.words[rank as usize / 64] |= 1 << (rank % 64);
        self.first_word = self.first_word.min(rank as usize / 64);
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<u32> {
        self.pop_lowest().or_else(|| {
            self.floor = 0;
            std::mem::take(&mut self.put_off).into_iter().for_each(|rank| self.push(rank));
            self.pop_lowest()
        })
    }

    #[inline]
    fn pop_lowest(&mut self) -> Option<u32> {
        while *self.words.get(self.first_word)? == 0 {
            self.first_word += 1;
        }
        let word = &mut self.words[self.first_word];
        let bit = word.trailing_zeros();
        *word &= *word - 1;
        Some(self.first_word as u32 * 64 + bit)
    }
}
