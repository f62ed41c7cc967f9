//! Which differences between two names are slips of the hand, and which the eye can't see.

use std::hash::{BuildHasher, Hasher};

use rustc_hash::FxBuildHasher;

/// Shorter names, such as `x` and `y` or `t1` and `t2`, are all one edit from each other.
const MIN_LETTERS: usize = 3;
/// Generated text may have longer ones, and nobody typed those.
const MAX_BYTES: usize = 64;
/// Letters that tell apart the members of one family of names, as in `xmax` and `ymax`.
const SERIES: [&str; 4] = ["xyz", "ab", "ijk", "lr"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slip {
    Inside,
    /// It could also be another word: `item` and `items`, `last` and `fast`.
    AtAnEnd,
    /// It is more likely a name of the same family.
    InSeries,
}

/// Whether a name in ASCII is long enough to be misspelt.
#[inline]
pub(super) fn is_word(name: &str) -> bool {
    name.bytes().filter(u8::is_ascii_alphabetic).count() >= MIN_LETTERS
}

/// Two names that are one slip apart share one of these keys.
pub(super) fn neighbourhood(name: &str) -> impl Iterator<Item = u64> {
    let letters: Vec<char> =
        if name.len() <= MAX_BYTES { name.to_lowercase().chars().collect() } else { Vec::new() };
    (0..letters.len() + usize::from(!letters.is_empty())).map(move |left_out| {
        let mut hasher = FxBuildHasher.build_hasher();
        let kept = letters.iter().enumerate().filter(|&(at, _)| at != left_out);
        kept.for_each(|(_, &letter)| hasher.write_u32(letter.into()));
        hasher.finish()
    })
}

/// `None` unless one letter is added, dropped, changed or swapped with the next, by accident.
pub(super) fn slip(first: &str, second: &str) -> Option<Slip> {
    let [first, second] = [first, second].map(|name| Vec::from_iter(name.chars()));
    let (short, long) = if first.len() <= second.len() { (first, second) } else { (second, first) };
    let start = short.iter().zip(&long).take_while(|(a, b)| a == b).count();
    let common_end =
        short[start..].iter().rev().zip(long.iter().rev()).take_while(|(a, b)| a == b).count();
    let letters = |name: &[char]| name.iter().filter(|letter| letter.is_alphabetic()).count();
    let is_long = letters(&long) > MIN_LETTERS && letters(&short) >= MIN_LETTERS;
    let is_at_an_end = start == 0 || common_end == 0;
    let is_in_word = |at: Option<&char>| at.is_some_and(|letter| letter.is_lowercase());
    let (before, after) = (long[..start].last(), long.get(start + 1));
    let is_slip =
        match (&short[start..short.len() - common_end], &long[start..long.len() - common_end]) {
            ([a, b], [c, d]) => {
                (a, b) == (d, c)
                    && a.is_alphabetic()
                    && b.is_alphabetic()
                    && letters(&short) >= MIN_LETTERS
            }
            ([a], [b]) if a.to_lowercase().eq(b.to_lowercase()) => letters(&short) >= MIN_LETTERS,
            ([a], [b]) if a.is_alphabetic() && b.is_alphabetic() => {
                let is_tag = (a.is_uppercase() && b.is_uppercase() && is_in_word(before))
                    || (!is_in_word(before) && !is_in_word(after) && a.is_lowercase());
                let in_series = |series: &&str| series.contains(*a) && series.contains(*b);
                if is_long && !is_tag && is_at_an_end && SERIES.iter().any(in_series) {
                    return Some(Slip::InSeries);
                }
                is_long && !is_tag
            }
            ([], ['_']) => is_long && !is_at_an_end,
            ([], [added]) => {
                is_long
                    && added.is_alphabetic()
                    && !(added.is_uppercase() && is_in_word(before) && common_end == 0)
            }
            _ => false,
        };
    is_slip.then_some(if is_at_an_end { Slip::AtAnEnd } else { Slip::Inside })
}

/// Equal for names that look the same. Small Greek letters are left as they are: a course may well
/// use `α` beside `a`.
pub(super) fn appearance(name: &str) -> String {
    let is_distinct = |letter: char| ('α'..='ω').contains(&letter) && letter != 'ο';
    let mut appearance = String::new();
    for part in name.split_inclusive(is_distinct) {
        let plain = part.trim_end_matches(is_distinct);
        appearance.extend(unicode_security::skeleton(plain).chain(part[plain.len()..].chars()));
    }
    appearance
}
