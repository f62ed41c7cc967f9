//! The laws of truncating division.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::form::{Form, TermId};
use super::{Logic, Node};

/// How deep a dividend is searched for its divisor.
const MAX_DEPTH: u32 = 4;

impl Logic {
    pub(crate) fn quotient(&mut self, dividend: TermId, divisor: TermId) -> TermId {
        let [(dividend, sign), (divisor, other)] = [dividend, divisor].map(|it| self.unsigned(it));
        let quotient = self.unsigned_quotient(dividend, divisor);
        self.scaled(quotient, &(sign * other))
    }

    pub(crate) fn remainder(&mut self, dividend: TermId, divisor: TermId) -> TermId {
        let [(dividend, sign), (divisor, _)] = [dividend, divisor].map(|it| self.unsigned(it));
        let rest = match *self.node(dividend) {
            Node::Remainder([inner, modulus, _]) if self.ratio(modulus, divisor).is_some() => {
                let quotient = self.unsigned_quotient(inner, divisor);
                self.intern(Node::Remainder([inner, divisor, quotient]))
            }
            _ => {
                let quotient = self.unsigned_quotient(dividend, divisor);
                self.intern(Node::Remainder([dividend, divisor, quotient]))
            }
        };
        self.scaled(rest, &sign)
    }

    /// One term for both `x` and `-x`, and the sign that leads back.
    fn unsigned(&mut self, term: TermId) -> (TermId, IBig) {
        match self.is_flipped(term) {
            true => (self.scaled(term, &IBig::NEG_ONE), IBig::NEG_ONE),
            false => (term, IBig::ONE),
        }
    }

    /// It calls itself only with a smaller divisor, or with an older dividend that is no quotient.
    fn unsigned_quotient(&mut self, dividend: TermId, divisor: TermId) -> TermId {
        let zero = self.constant(0);
        let is_rest = matches!(*self.node(dividend), Node::Remainder([_, it, _]) if it == divisor);
        if dividend == zero || divisor == zero || is_rest {
            return zero;
        }
        let Some(number) = self.as_constant(divisor).cloned() else {
            return self.intern(Node::Quotient([dividend, divisor]));
        };
        let form = self.form(dividend).into_owned();
        if form.parts.is_empty() {
            return self.constant(form.constant / number);
        }
        let common = IBig::from((&IBig::from(form.content().gcd(&form.constant))).gcd(&number));
        if common == number {
            return self.term(form.divided(&common));
        }
        if !common.is_one() {
            let (dividend, divisor) =
                (self.term(form.divided(&common)), self.constant(number / common));
            return self.quotient(dividend, divisor);
        }
        if let [(atom, factor)] = &form.parts[..]
            && (factor * factor).is_one()
            && form.constant.is_zero()
            && let Node::Quotient([inner, first]) = *self.node(*atom)
            && let Some(first) = self.as_constant(first).cloned()
        {
            let both = self.constant(first * number);
            let quotient = self.intern(Node::Quotient([inner, both]));
            return self.scaled(quotient, factor);
        }
        if number == IBig::from(2) && self.is_even(dividend) {
            return self.intern(Node::Half(dividend));
        }
        self.intern(Node::Quotient([dividend, divisor]))
    }

    /// A term whose product with `factor` is `term`, if one is plain to see.
    pub(crate) fn cofactor(&mut self, term: TermId, factor: TermId) -> Option<TermId> {
        let (reduced, multiple) = self.form(factor).reduced();
        match &reduced.parts[..] {
            [] => None,
            [(atom, _)] if self.form(factor).constant.is_zero() => {
                let rest = self.cofactor_within(term, *atom, MAX_DEPTH)?;
                let multiple = self.constant(multiple);
                let cofactor = self.quotient(rest, multiple);
                (self.product(cofactor, multiple) == rest).then_some(cofactor)
            }
            _ => self.cofactor_within(term, factor, MAX_DEPTH),
        }
    }

    fn cofactor_within(&mut self, term: TermId, factor: TermId, depth: u32) -> Option<TermId> {
        if let Some(ratio) = self.ratio(term, factor) {
            return Some(self.constant(ratio));
        }
        let depth = depth.checked_sub(1)?;
        match *self.entries[term].node.clone() {
            Node::Product([left, right]) => {
                [(left, right), (right, left)].into_iter().find_map(|(it, other)| {
                    let rest = self.cofactor_within(it, factor, depth)?;
                    Some(self.product(rest, other))
                })
            }
            Node::Sum(ref form) if form.constant.is_zero() => {
                let sum = form.parts.iter().try_fold(Form::default(), |sum, (atom, times)| {
                    let rest = self.cofactor_within(*atom, factor, depth)?;
                    Some(sum.plus(times, &self.form(rest)))
                })?;
                Some(self.term(sum))
            }
            _ => None,
        }
    }
}
