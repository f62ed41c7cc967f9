//! What an analysis adds to its definition, so that it can be shown as a table and followed across
//! calls.

use dashu_int::IBig;

use super::interval::Interval;
use super::solver::Dataflow;
use crate::ir::{BlockId, ExprId, Var};

/// How an analysis's equations combine the facts of several paths.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Combination {
    Union,
    Intersection,
    Join,
}

/// One item in a table's set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Variable(Var),
    Expression(ExprId),
    /// With its label, unless it is the unknown one.
    Definition(Var, Option<u32>),
    Assignment(Var, ExprId),
    Value(Var, IBig),
    Range(Var, Box<Interval>),
}

pub(crate) trait Tabulate: Dataflow {
    const COMBINATION: Combination;

    /// The least fact, if the lattice has one of its own.
    fn bottom(&self) -> Option<Self::Fact>;

    /// The fact with every element, if they are finitely many.
    fn everything(&self) -> Option<Self::Fact> {
        None
    }

    /// In any order.
    fn elements(&self, fact: &Self::Fact) -> Vec<Element>;

    fn insert(&self, fact: &mut Self::Fact, element: &Element);

    /// The part of a fact that mentions any of some variables.
    fn about(&self, fact: &Self::Fact, vars: &[Var]) -> Self::Fact;

    /// Where the transfer function is `(fact \ kill) ∪ gen`: kill.
    fn killed(&self, _block: BlockId) -> Option<Self::Fact> {
        None
    }
}
