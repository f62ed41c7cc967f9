//! Looks for inputs on which two terms differ. Unlike a run, this gets past calls that do not
//! matter, and past values too large to compute, which it keeps modulo a prime.

use dashu_int::IBig;
use fastrand::Rng;

use super::pairing::Pairing;
use super::prime::random_prime;
use super::sample::Samples;
use super::start::{Difference, Start};
use super::terms::{Pair, Terms, is_uninterpreted};
use crate::collections::IdVec;
use crate::ir::is_trackable;
use crate::terms::{Value, ValueId};

/// Nodes evaluated, over all starts, unless that is too few starts.
const BUDGET: usize = 400_000;
const STARTS: std::ops::RangeInclusive<usize> = 34..=200;
/// Once a difference is seen modulo the prime, this many starts are tried for one that can be run.
const STARTS_FOR_EXACT: usize = 8;
/// Tried first, so that the answer is the same every time.
const MERSENNE_PRIME: u64 = (1 << 61) - 1;

#[derive(Clone)]
enum Number {
    Exact(IBig),
    Residue(IBig),
    /// It depends on a quotient of residues.
    Unknown,
}

impl Number {
    fn known(&self) -> Option<&IBig> {
        match self {
            Self::Exact(number) | Self::Residue(number) => Some(number),
            Self::Unknown => None,
        }
    }
}

pub(super) fn find(
    pairing: &Pairing<'_>,
    terms: &Terms<'_>,
    hint: Option<Start>,
    rng: &mut Rng,
) -> Option<Difference> {
    let (dag, interpretation) = (&terms.dag, pairing.interpretation());
    let mut is_opaque = IdVec::with_capacity(dag.end() as usize);
    for id in dag.ids() {
        let inherits = dag[id].operands().iter().any(|&operand| is_opaque[operand]);
        is_opaque.push(inherits || is_uninterpreted(&dag[id], interpretation));
    }
    let is_clear = |pair: &Pair| pair.calls_cancel || pair.values.iter().all(|&id| !is_opaque[id]);
    let pairs: Vec<Pair> = terms.pairs.iter().copied().filter(is_clear).collect();
    // If a call decides whether the runs fail, no input is sure to show anything.
    if pairs.is_empty() || terms.all_divisors().any(|divisor| is_opaque[divisor]) {
        return None;
    }
    let roots = pairs.iter().flat_map(|pair| pair.values).chain(terms.all_divisors());
    let is_needed = dag.relevant(roots);
    let cone: Vec<ValueId> = dag.ids().filter(|&id| is_needed[id]).collect();
    let start_count = (BUDGET / cone.len()).clamp(*STARTS.start(), *STARTS.end());

    let attempt = |prime: IBig| {
        let probe = Probe { pairing, terms, pairs: &pairs, cone: &cone, prime };
        let starts = hint.clone().into_iter().chain(Samples::new(pairing, terms.read_count));
        let mut inexact = None;
        for (index, start) in starts.take(start_count).enumerate() {
            if inexact.is_some() && index >= STARTS_FOR_EXACT {
                break;
            }
            match probe.difference(start) {
                Some((difference, true)) => return Some(difference),
                Some((difference, false)) => _ = inexact.get_or_insert(difference),
                None => {}
            }
        }
        inexact
    };
    attempt(MERSENNE_PRIME.into()).or_else(|| attempt(random_prime(rng, 127).into()))
}

struct Probe<'a> {
    pairing: &'a Pairing<'a>,
    terms: &'a Terms<'a>,
    pairs: &'a [Pair],
    cone: &'a [ValueId],
    prime: IBig,
}

impl Probe<'_> {
    /// With whether it was seen in exact values.
    fn difference(&self, start: Start) -> Option<(Difference, bool)> {
        self.pairing.checkpoint();
        let mut numbers = IdVec::filled(Number::Unknown, self.terms.dag.end());
        for &id in self.cone {
            numbers[id] = self.evaluate(&self.terms.dag[id], &start, &numbers)?;
        }
        let zero = Number::Exact(IBig::ZERO);
        if !self.terms.all_divisors().all(|divisor| self.differ(&numbers[divisor], &zero)) {
            return None;
        }
        let numbers_of = |pair: &Pair| pair.values.map(|id| &numbers[id]);
        let is_exact =
            |pair: &Pair| matches!(numbers_of(pair), [Number::Exact(_), Number::Exact(_)]);
        let differing = self.pairs.iter().filter(|pair| {
            let [left, right] = numbers_of(pair);
            self.differ(left, right)
        });
        let pair = differing.min_by_key(|pair| !is_exact(pair))?;
        let what = match pair.output {
            Some(output) => format!("The output `{}`", self.pairing.output_name(output)),
            None => "A printed value".to_owned(),
        };
        let reason = if is_exact(pair) {
            format!("{what} differs, whatever the rest of the programs computes.")
        } else {
            format!("{what} is too large to compute, but differs modulo {}.", self.prime)
        };
        Some((Difference { start, reason }, is_exact(pair)))
    }

    /// Whether two values are sure to differ.
    fn differ(&self, left: &Number, right: &Number) -> bool {
        match (left, right) {
            (Number::Exact(left), Number::Exact(right)) => left != right,
            _ => left
                .known()
                .zip(right.known())
                .is_some_and(|(left, right)| !((left - right) % &self.prime).is_zero()),
        }
    }

    /// `None` if a run would fail.
    fn evaluate(
        &self,
        value: &Value<'_>,
        start: &Start,
        numbers: &IdVec<ValueId, Number>,
    ) -> Option<Number> {
        let interpretation = self.pairing.interpretation();
        let operands = || value.operands().iter().map(|&operand| &numbers[operand]);
        let is_exact = operands().all(|operand| matches!(operand, Number::Exact(_)));
        let known = |position: usize| numbers[value.operands()[position]].known();
        let result = match value {
            Value::Start(index) => {
                start.values.iter().chain(&start.reads).nth(index.0 as usize)?.clone()
            }
            Value::Constant(number) => number.clone(),
            // Any function will do, because only results that do not depend on it are used.
            _ if is_uninterpreted(value, interpretation) => return Some(Number::Exact(IBig::ZERO)),
            _ if operands().any(|operand| operand.known().is_none()) => {
                return Some(Number::Unknown);
            }
            Value::Binary(op, _) if op.is_division() && !is_exact => return Some(Number::Unknown),
            Value::Binary(op, _) => interpretation.binary(*op, known(0)?, known(1)?).ok()?,
            Value::Unary(op, _) => interpretation.unary(*op, known(0)?).ok()?,
            Value::Call(..) => return None,
        };
        Some(match is_exact && is_trackable(&result) {
            true => Number::Exact(result),
            false => Number::Residue(result % &self.prime),
        })
    }
}
