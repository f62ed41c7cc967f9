//! Random numbers and random primes of any size.

use std::hash::{BuildHasher, RandomState};

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;
use fastrand::Rng;

/// A composite passes all of them with a probability below 2^-48.
const MILLER_RABIN_ROUNDS: usize = 24;
const MAX_TRIAL_DIVISOR: u32 = 2_000;

/// With a fixed seed, some pair of programs would always be misjudged. WebAssembly has no
/// randomness of its own, so there all of it comes from `entropy`.
pub(super) fn unpredictable(entropy: u64) -> Rng {
    Rng::with_seed(RandomState::new().hash_one(entropy))
}

/// Uniform below `2^bits`.
pub(super) fn random_bits(rng: &mut Rng, bits: usize) -> UBig {
    let mut bytes = vec![0; bits.div_ceil(8)];
    rng.fill(&mut bytes);
    UBig::from_le_bytes(&bytes) >> (bytes.len() * 8 - bits)
}

/// Uniform among the primes of exactly that many bits, at least 32.
pub(super) fn random_prime(rng: &mut Rng, bits: usize) -> UBig {
    loop {
        let mut candidate = random_bits(rng, bits);
        candidate.set_bit(0);
        candidate.set_bit(bits - 1);
        let has_small_factor = (3..MAX_TRIAL_DIVISOR).step_by(2).any(|odd| &candidate % odd == 0);
        if !has_small_factor && passes_miller_rabin(rng, &candidate) {
            return candidate;
        }
    }
}

fn passes_miller_rabin(rng: &mut Rng, candidate: &UBig) -> bool {
    let ring = ConstDivisor::new(candidate.clone());
    let (one, minus_one) = (ring.reduce(1_u8), ring.reduce(-1_i8));
    let even = candidate - UBig::ONE;
    let twos = even.trailing_zeros().unwrap_or(0);
    let odd = &even >> twos;
    (0..MILLER_RABIN_ROUNDS).all(|_| {
        let base = random_bits(rng, candidate.bit_len() + 64) % &even + UBig::ONE;
        let first = ring.reduce(base).pow(&odd);
        let is_one = first == one;
        let mut squares = std::iter::successors(Some(first), |power| Some(power.sqr())).take(twos);
        is_one || squares.any(|power| power == minus_one)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_have_their_size_and_no_factor() {
        let mut rng = Rng::with_seed(1);
        for _ in 0..50 {
            let prime = u64::try_from(random_prime(&mut rng, 33)).unwrap();
            assert_eq!(prime >> 32, 1);
            assert!((2..=prime.isqrt()).all(|factor| !prime.is_multiple_of(factor)), "{prime}");
        }
    }

    #[test]
    fn a_carmichael_number_is_no_prime() {
        let carmichael = UBig::from(151_u64 * 751 * 28_351);
        assert!(!passes_miller_rabin(&mut Rng::with_seed(1), &carmichael));
    }
}
