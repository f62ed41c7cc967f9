//! Identity testing: evaluates both programs at a random point, modulo a random prime.
//!
//! Let the difference be a polynomial other than 0, with degree and bits of each coefficient at most
//! `2^w`, and let the prime have `b = w + 40` bits. A trial misses the difference only if
//!
//! - the prime divides a given coefficient. That has at most `2^w / (b-1)` such factors, among more
//!   than `2^(b-1) / 2.1b` primes: a chance below `3 * 2^-39`;
//! - the point, drawn below `2^(b-1)`, is a root: at most `2^-39`, by the Schwartz-Zippel lemma;
//! - or the prime is none: `2^-48` for each of, on average, fewer than `2^12` candidates.
//!
//! That is below `2^-32` in all. A fixed prime `p` would not do: `x^p - x` is 0 modulo `p` everywhere.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::pairing::Pairing;
use super::prime::{random_bits, random_prime};
use super::terms::Terms;
use crate::collections::IdVec;
use crate::ir::{BinaryOp, UnaryOp};
use crate::terms::{Value, ValueId};

const TRIALS: usize = 2;
const SPARE_BITS: usize = 40;
/// Finding a larger prime takes seconds.
const MAX_PRIME_BITS: usize = 2_048;

pub(super) enum Test {
    /// With the sentence that states the bound.
    Passed(String),
    Failed,
    TooLarge,
}

pub(super) fn test(pairing: &Pairing<'_>, terms: &Terms<'_>, rng: &mut Rng) -> Test {
    if !terms.fail_alike() {
        return Test::Failed;
    }
    let cone = terms.cone(is_atom);
    let Some(bits) = prime_bits(terms, &cone) else { return Test::TooLarge };
    if !(0..TRIALS).all(|_| agree(pairing, terms, &cone, rng, bits)) {
        return Test::Failed;
    }
    Test::Passed(format!(
        "The polynomials agree at random points modulo {TRIALS} random primes of {bits} bits; \
         different ones would do so with a probability below 2^-64."
    ))
}

/// An identity that holds for any value of these holds for the value that they have.
fn is_atom(value: &Value<'_>) -> bool {
    match value {
        Value::Start(_) | Value::Call(..) => true,
        Value::Binary(op, _) => op.is_division(),
        _ => false,
    }
}

/// A node's weight bounds both its degree and the logarithm of its coefficients' absolute sum.
fn prime_bits(terms: &Terms<'_>, cone: &[ValueId]) -> Option<usize> {
    let mut weights = IdVec::filled(UBig::ONE, terms.dag.end());
    let mut bits = 0;
    for &id in cone {
        weights[id] = match &terms.dag[id] {
            value if is_atom(value) => UBig::ONE,
            Value::Constant(number) => UBig::from(number.bit_len() + 1),
            Value::Binary(BinaryOp::Multiply, [left, right]) => &weights[*left] + &weights[*right],
            Value::Binary(_, [left, right]) => (&weights[*left]).max(&weights[*right]) + UBig::ONE,
            value => weights[value.operands()[0]].clone(),
        };
        // A difference weighs 1 more, and so at most 2 to the power of this length.
        bits = bits.max(weights[id].bit_len() + SPARE_BITS);
        if bits > MAX_PRIME_BITS {
            return None;
        }
    }
    Some(bits)
}

fn agree(
    pairing: &Pairing<'_>,
    terms: &Terms<'_>,
    cone: &[ValueId],
    rng: &mut Rng,
    bits: usize,
) -> bool {
    let ring = ConstDivisor::new(random_prime(rng, bits));
    let mut residues = IdVec::filled(ring.reduce(IBig::ZERO), terms.dag.end());
    for &id in cone {
        pairing.checkpoint();
        let value = &terms.dag[id];
        let operand = |position: usize| &residues[value.operands()[position]];
        residues[id] = match value {
            _ if is_atom(value) => ring.reduce(random_bits(rng, bits - 1)),
            Value::Constant(number) => ring.reduce(number.clone()),
            Value::Unary(UnaryOp::Minus, _) => -operand(0),
            Value::Binary(BinaryOp::Add, _) => operand(0) + operand(1),
            Value::Binary(BinaryOp::Subtract, _) => operand(0) - operand(1),
            Value::Binary(..) => operand(0) * operand(1),
            _ => operand(0).clone(),
        };
    }
    terms.pairs.iter().all(|pair| residues[pair.values[0]] == residues[pair.values[1]])
}
