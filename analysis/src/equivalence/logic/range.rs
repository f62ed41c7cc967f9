//! Intervals of integers.

use dashu_int::IBig;

/// Stands for no bound. The product of two still fits.
const INFINITY: i128 = 1 << 63;

/// Never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    low: i128,
    high: i128,
}

impl Range {
    pub(crate) const ALL: Self = Self { low: -INFINITY, high: INFINITY };
    pub(crate) const BIT: Self = Self { low: 0, high: 1 };

    /// A bound that is too large gives way to a weaker one.
    fn new(low: i128, high: i128) -> Self {
        Self { low: low.clamp(-INFINITY, INFINITY - 1), high: high.clamp(1 - INFINITY, INFINITY) }
    }

    pub(super) fn of(number: &IBig) -> Self {
        let beyond = || if *number < IBig::ZERO { -INFINITY } else { INFINITY };
        let number = i128::try_from(number).unwrap_or_else(|_| beyond());
        Self::new(number, number)
    }

    pub(super) fn at_least(number: &IBig) -> Self {
        Self { high: INFINITY, ..Self::of(number) }
    }

    pub(super) fn at_most(number: &IBig) -> Self {
        Self { low: -INFINITY, ..Self::of(number) }
    }

    pub(super) fn low(self) -> Option<i128> {
        Some(self.low).filter(|&low| low > -INFINITY)
    }

    pub(super) fn high(self) -> Option<i128> {
        Some(self.high).filter(|&high| high < INFINITY)
    }

    pub(super) fn single(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub(crate) fn is_single(self) -> bool {
        self.low == self.high
    }

    pub(super) fn has_zero(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Without the bounds that `other` passes.
    pub(crate) fn widened(self, other: Self) -> Self {
        Self {
            low: if other.low < self.low { -INFINITY } else { self.low },
            high: if other.high > self.high { INFINITY } else { self.high },
        }
    }

    pub(super) fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    /// Loses a number that is one of its ends.
    pub(super) fn without(self, number: &IBig) -> Option<Self> {
        let Some(number) = Self::of(number).single() else { return Some(self) };
        let low = self.low + i128::from(self.low == number);
        let high = self.high - i128::from(self.high == number);
        (low <= high).then(|| Self::new(low, high))
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let low = self.low().zip(other.low()).map_or(-INFINITY, |(left, right)| left + right);
        let high = self.high().zip(other.high()).map_or(INFINITY, |(left, right)| left + right);
        Self::new(low, high)
    }

    pub(super) fn times(self, other: Self) -> Self {
        self.at_corners(other, |left, right| left * right)
    }

    pub(super) fn squared(self) -> Self {
        let square = self.times(self);
        Self { low: square.low.max(0), ..square }
    }

    pub(super) fn divided(self, divisor: Self) -> Self {
        let quotient = |left: i128, right: i128| match (left.abs(), right.abs()) {
            (_, INFINITY) => 0,
            (INFINITY, _) => left * right.signum(),
            _ => left / right,
        };
        let signs = [Self { low: 1, high: INFINITY }, Self { low: -INFINITY, high: -1 }];
        let parts = signs.into_iter().filter_map(|sign| divisor.meet(sign));
        let by_zero = divisor.has_zero().then(|| Self::new(0, 0));
        let quotients = parts.map(|part| self.at_corners(part, quotient)).chain(by_zero);
        quotients.reduce(Self::hull).unwrap_or(Self::ALL)
    }

    pub(super) fn modulo(self, divisor: Self) -> Self {
        let largest = match divisor.low.abs().max(divisor.high.abs()) {
            _ if divisor.has_zero() => INFINITY,
            INFINITY => INFINITY,
            size => size - 1,
        };
        Self::new(self.low.clamp(-largest, 0), self.high.clamp(0, largest))
    }

    fn at_corners(self, other: Self, apply: impl Fn(i128, i128) -> i128) -> Self {
        let [a, b] = [other.low, other.high].map(|right| apply(self.low, right));
        let [c, d] = [other.low, other.high].map(|right| apply(self.high, right));
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_lies_in_the_range_of_results() {
        let huge = IBig::ONE << 70;
        let mut numbers = [0, 1, 2, 7, i64::MAX].map(IBig::from).to_vec();
        numbers.extend([IBig::ONE << 63, huge]);
        numbers.extend(numbers.clone().iter().map(|number| -number));
        let around = |number: &IBig| {
            let others = numbers.iter().map(|other| Range::of(other).hull(Range::of(number)));
            others.collect::<Vec<_>>()
        };
        for (x, y) in numbers.iter().flat_map(|x| numbers.iter().map(move |y| (x, y))) {
            let (quotient, rest) =
                if y.is_zero() { (IBig::ZERO, x.clone()) } else { (x / y, x % y) };
            for (left, right) in around(x)
                .into_iter()
                .flat_map(|left| around(y).into_iter().map(move |right| (left, right)))
            {
                for (range, result) in [
                    (left.plus(right), x + y),
                    (left.times(right), x * y),
                    (left.squared(), x * x),
                    (left.divided(right), quotient.clone()),
                    (left.modulo(right), rest.clone()),
                ] {
                    assert!(range.low().is_none_or(|low| IBig::from(low) <= result), "{x} {y}");
                    assert!(range.high().is_none_or(|high| result <= high.into()), "{x} {y}");
                }
            }
        }
    }
}
