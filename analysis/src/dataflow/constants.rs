//! Constant propagation. A variable that is absent from a fact may have several values.

mod evaluation;
pub(crate) mod sparse;

use std::borrow::Cow;

use dashu_int::IBig;

pub(crate) use self::evaluation::{Evaluator, Value};
use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Element, Tabulate};
use crate::collections::IdMap;
use crate::ir::{BlockId, Body, Context, ExprId, Traits, Var};

pub(crate) type Known = IdMap<Var, IBig>;

pub(crate) struct Constants<'p> {
    body: &'p Body,
    evaluator: Evaluator<'p>,
    /// Nothing flows along the edge that a constant test never takes.
    is_conditional: bool,
}

impl<'p> Constants<'p> {
    pub(crate) fn textbook(cx: Context<'p>) -> Self {
        Self { body: cx.body, evaluator: Evaluator::new(cx), is_conditional: false }
    }

    pub(crate) fn conditional(cx: Context<'p>) -> Self {
        Self { is_conditional: true, ..Self::textbook(cx) }
    }

    pub(crate) fn evaluate(&self, expr: ExprId, known: &Known) -> Option<Value> {
        let traits = self.body.exprs[expr].traits;
        if known.is_empty() && traits.has(Traits::VARIABLE) && !traits.has(Traits::CLOSED_TERM) {
            return None;
        }
        self.evaluator.apply(expr, |var| known.get(var), |operand| self.evaluate(operand, known))
    }

    fn number(&self, expr: ExprId, known: &Known) -> Option<IBig> {
        self.evaluate(expr, known)?.into_number()
    }
}

impl Dataflow for Constants<'_> {
    type Fact = Known;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> Known {
        Known::default()
    }

    #[inline]
    fn join(&self, known: &mut Known, other: &Known) {
        known.intersect_with(other, |_, left, right| (left == right).then(|| left.clone()));
    }

    #[inline]
    fn transfer(&self, block: BlockId, known: &mut Known) {
        let body = self.body;
        if let (Some((target, value)), [_]) = (body.definition(block), body.changes(block)) {
            return known.set(target, self.number(value, known));
        }
        let values = body.assigned_values(block).into_iter();
        let values =
            Vec::from_iter(values.map(|(var, it)| (var, self.number(body.nodes[it], known))));
        body.changes(block).iter().for_each(|&target| known.set(target, None));
        values.into_iter().for_each(|(target, value)| known.set(target, value));
    }

    #[inline]
    fn along<'f>(
        &self,
        from: BlockId,
        _to: BlockId,
        outcome: bool,
        known: &'f Known,
    ) -> Option<Cow<'f, Known>> {
        let is_never_taken = self.is_conditional
            && self.body.is_test(from)
            && self.evaluate(self.body.value(from), known) == Some(Value::Truth(!outcome));
        (!is_never_taken).then_some(Cow::Borrowed(known))
    }
}

impl Tabulate for Constants<'_> {
    const COMBINATION: Combination = Combination::Join;

    fn bottom(&self) -> Option<Known> {
        None
    }

    fn elements(&self, known: &Known) -> Vec<Element> {
        known.entries().into_iter().map(|(var, value)| Element::Value(var, value.clone())).collect()
    }

    fn insert(&self, known: &mut Known, element: &Element) {
        if let Element::Value(var, value) = element {
            known.set(*var, Some(value.clone()));
        }
    }

    fn about(&self, known: &Known, vars: &[Var]) -> Known {
        known.restricted_to(vars)
    }
}
