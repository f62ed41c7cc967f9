//! Intervals of integers, and their arithmetic.

use std::fmt;

use dashu_int::IBig;

use crate::ir::{BinaryOp, is_trackable};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bound {
    MinusInfinity,
    Finite(IBig),
    PlusInfinity,
}

use Bound::{Finite, MinusInfinity, PlusInfinity};

const ZERO: Bound = Finite(IBig::ZERO);

impl Bound {
    fn negated(&self) -> Bound {
        match self {
            MinusInfinity => PlusInfinity,
            Finite(value) => Finite(-value),
            PlusInfinity => MinusInfinity,
        }
    }

    /// Opposite infinities are never added.
    fn plus(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Finite(left), Finite(right)) => Finite(left + right),
            (Finite(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    fn shifted(&self, distance: i8) -> Bound {
        self.plus(&Finite(distance.into()))
    }

    fn times(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Finite(left), Finite(right)) => Finite(left * right),
            _ if *self == ZERO || *other == ZERO => ZERO,
            _ if (*self < ZERO) == (*other < ZERO) => PlusInfinity,
            _ => MinusInfinity,
        }
    }

    /// `other` is not zero.
    fn over(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Finite(left), Finite(right)) => Finite(left / right),
            (_, Finite(_)) => self.times(other),
            _ => ZERO,
        }
    }
}

/// Never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) low: Bound,
    pub(crate) high: Bound,
}

impl Interval {
    pub(crate) const ALL: Self = Self { low: MinusInfinity, high: PlusInfinity };

    pub(crate) fn exactly(value: IBig) -> Self {
        Self::new(Finite(value.clone()), Finite(value))
    }

    /// A bound that is too large to track is given up.
    fn new(low: Bound, high: Bound) -> Self {
        let or = |bound: Bound, infinite: Bound| match &bound {
            Finite(value) if !is_trackable(value) => infinite,
            _ => bound,
        };
        Self { low: or(low, MinusInfinity), high: or(high, PlusInfinity) }
    }

    pub(crate) fn single_value(&self) -> Option<&IBig> {
        match &self.low {
            Finite(value) if self.low == self.high => Some(value),
            _ => None,
        }
    }

    /// Completes "`x` is …".
    pub(crate) fn in_words(&self) -> String {
        match (&self.low, &self.high) {
            (low, high) if low == high => low.to_string(),
            (MinusInfinity, high) => format!("at most {high}"),
            (low, PlusInfinity) => format!("at least {low}"),
            (low, high) => format!("between {low} and {high}"),
        }
    }

    /// `None` if it says nothing.
    pub(crate) fn informative(self) -> Option<Self> {
        (self != Self::ALL).then_some(self)
    }

    pub(crate) fn hull(&self, other: &Self) -> Self {
        Self {
            low: (&self.low).min(&other.low).clone(),
            high: (&self.high).max(&other.high).clone(),
        }
    }

    fn clamped(&self, low: &Bound, high: &Bound) -> Option<Self> {
        let (low, high) = ((&self.low).max(low).clone(), (&self.high).min(high).clone());
        (low <= high).then_some(Self { low, high })
    }

    pub(crate) fn negated(&self) -> Self {
        Self { low: self.high.negated(), high: self.low.negated() }
    }

    /// `None` if the operation always fails.
    pub(crate) fn apply(&self, op: BinaryOp, other: &Self) -> Option<Self> {
        Some(match op {
            BinaryOp::Add => Self::new(self.low.plus(&other.low), self.high.plus(&other.high)),
            BinaryOp::Subtract => self.apply(BinaryOp::Add, &other.negated())?,
            BinaryOp::Multiply => self.corners(other, Bound::times),
            BinaryOp::Divide => {
                let signs = [
                    other.clamped(&MinusInfinity, &ZERO.shifted(-1)),
                    other.clamped(&ZERO.shifted(1), &PlusInfinity),
                ];
                let quotients =
                    signs.into_iter().flatten().map(|divisor| self.corners(&divisor, Bound::over));
                quotients.reduce(|left, right| left.hull(&right))?
            }
            _ => self.remainder(other)?,
        })
    }

    fn corners(&self, other: &Self, combine: fn(&Bound, &Bound) -> Bound) -> Self {
        let mut corners = [
            (&self.low, &other.low),
            (&self.low, &other.high),
            (&self.high, &other.low),
            (&self.high, &other.high),
        ]
        .map(|(left, right)| combine(left, right));
        corners.sort();
        let [low, _, _, high] = corners;
        Self::new(low, high)
    }

    fn remainder(&self, divisor: &Self) -> Option<Self> {
        let largest = divisor.low.negated().max(divisor.high.clone()).shifted(-1);
        Some(match (self.single_value(), divisor.single_value()) {
            _ if largest < ZERO => return None,
            (Some(dividend), Some(divisor)) => Self::exactly(dividend % divisor),
            _ => Self::new(
                self.low.clone().clamp(largest.negated(), ZERO),
                self.high.clone().clamp(ZERO, largest),
            ),
        })
    }

    /// The part of it for which the comparison with some value of `other` holds.
    pub(crate) fn satisfying(&self, op: BinaryOp, other: &Self) -> Option<Self> {
        match op {
            BinaryOp::Equal => self.clamped(&other.low, &other.high),
            BinaryOp::Less => self.clamped(&MinusInfinity, &other.high.shifted(-1)),
            BinaryOp::LessEqual => self.clamped(&MinusInfinity, &other.high),
            BinaryOp::Greater => self.clamped(&other.low.shifted(1), &PlusInfinity),
            BinaryOp::GreaterEqual => self.clamped(&other.low, &PlusInfinity),
            _ if other.single_value().is_none() => Some(self.clone()),
            _ if other.low == self.low => self.satisfying(BinaryOp::Greater, other),
            _ if other.low == self.high => self.satisfying(BinaryOp::Less, other),
            _ => Some(self.clone()),
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MinusInfinity => formatter.write_str("-inf"),
            Finite(value) => value.fmt(formatter),
            PlusInfinity => formatter.write_str("+inf"),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}, {}]", self.low, self.high)
    }
}
