//! Writes a polynomial, or a constraint on one, with as few operations as a greedy search finds.

mod comparison;
mod factoring;
mod text;

use dashu_int::IBig;
use dashu_int::ops::Abs;

pub(super) use self::comparison::{negated, opposite};
use self::factoring::{factored, with_remainders};
pub(crate) use self::text::show;
use super::survey::Survey;
use crate::collections::Ids;
use crate::dataflow::ssa::ValueId;
use crate::dataflow::symbolic::{Atom, Function, Polynomial, Term};
use crate::ir::{BinaryOp, Body, ExprKind, NodeId, UnaryOp, Var};
use crate::rewrite::Value;

/// The cost of calling a procedure, which may do any number of operations.
const CALL_COST: u32 = 1_000;

#[derive(Clone)]
pub(super) struct Formula {
    pub(super) value: Value,
    pub(super) cost: u32,
}

impl Formula {
    fn free(value: impl Into<Value>) -> Self {
        Self { value: value.into(), cost: 0 }
    }

    fn combine(self, op: BinaryOp, right: Self) -> Self {
        let cost = self.cost + right.cost + u32::from(op.is_arithmetic());
        Self { value: Value::binary(op, self.value, right.value), cost }
    }
}

/// What some nodes cost as they are written.
pub(super) fn cost(body: &Body, nodes: Ids<NodeId>) -> u32 {
    let own = |node: NodeId| match body.expr_at(node).kind {
        ExprKind::Call(call) if body.callee(call).procedure.is_some() => CALL_COST,
        _ => u32::from(body.expr_at(node).is_operation()),
    };
    nodes.map(own).sum()
}

#[derive(Clone, Copy)]
pub(super) struct Writer<'w, 'a> {
    pub(super) survey: &'w Survey<'a>,
    /// The variable that has a value where the formula will stand.
    pub(super) holder: &'w dyn Fn(ValueId) -> Option<Var>,
    /// The text whose order of variables and factors the formula follows.
    pub(super) model: Ids<NodeId>,
}

impl Writer<'_, '_> {
    /// `None` if no variable has one of its values.
    pub(super) fn cheapest(&self, polynomial: &Polynomial) -> Option<Formula> {
        let expanded = polynomial.expanded();
        let others = expanded.iter().flat_map(with_remainders).chain(expanded.clone());
        let forms = std::iter::once(polynomial.clone()).chain(others.filter(|it| it != polynomial));
        forms.filter_map(|form| self.sum(&form)).min_by_key(|formula| formula.cost)
    }

    fn sum(&self, polynomial: &Polynomial) -> Option<Formula> {
        let polynomial = factored(polynomial);
        let mut terms = Vec::from_iter(polynomial.terms());
        terms.sort_by_cached_key(|&term| (term.atoms.is_empty(), self.position(&term.atoms)));
        // A sign is free on a number.
        let first = (terms.iter().position(|term| term.coefficient > IBig::ZERO)).or_else(|| {
            terms.iter().position(|it| it.atoms.is_empty() || it.coefficient != IBig::NEG_ONE)
        });
        if terms.is_empty() {
            return Some(Formula::free(Value::Number(IBig::ZERO)));
        }
        let first = terms.remove(first.unwrap_or(0));
        terms.into_iter().try_fold(self.product(first)?, |sum, term| {
            let op = if term.coefficient < IBig::ZERO { BinaryOp::Subtract } else { BinaryOp::Add };
            let magnitude =
                Term { atoms: term.atoms.clone(), coefficient: (&term.coefficient).abs() };
            Some(sum.combine(op, self.product(&magnitude)?))
        })
    }

    fn product(&self, term: &Term) -> Option<Formula> {
        let Term { mut atoms, mut coefficient } = term.clone();
        for atom in &mut atoms {
            if let Atom::Applied(Function::Group, inner) = atom
                && coefficient < IBig::ZERO
                && inner[0].terms().iter().any(|it| it.coefficient < IBig::ZERO)
            {
                (*inner, coefficient) = ([inner[0].negated()].into(), -coefficient);
            }
        }
        atoms.sort_by_cached_key(|atom| self.position(std::slice::from_ref(atom)));
        let mut factors: Vec<Formula> =
            atoms.iter().map(|it| self.atom(it)).collect::<Option<_>>()?;
        match factors.first_mut() {
            Some(_) if coefficient.is_one() => {}
            Some(first) if coefficient == IBig::NEG_ONE => {
                *first = Formula {
                    value: Value::unary(UnaryOp::Minus, first.value.clone()),
                    cost: first.cost + 1,
                };
            }
            _ => {
                let at = if self.puts_numbers_last() { factors.len() } else { 0 };
                factors.insert(at, Formula::free(Value::Number(coefficient)));
            }
        }
        factors.into_iter().reduce(|product, factor| product.combine(BinaryOp::Multiply, factor))
    }

    fn atom(&self, atom: &Atom) -> Option<Formula> {
        let (function, operands) = match atom {
            Atom::Value(value) => return (self.holder)(*value).map(Formula::free),
            Atom::Applied(function, operands) => (*function, &operands[..]),
        };
        let binary =
            |op: BinaryOp| Some(self.sum(&operands[0])?.combine(op, self.sum(&operands[1])?));
        let (count, own_cost) = match function {
            Function::Group => return self.sum(&operands[0]),
            Function::Quotient => return binary(BinaryOp::Divide),
            Function::Remainder => return binary(BinaryOp::Remainder),
            Function::Operator(_) | Function::Lattice(_) => return None,
            Function::Element => (2, 0),
            Function::Length => (1, 1),
            Function::Call(callee, count) => {
                let callee = &self.survey.body.callees[callee];
                let holder = |it: &Polynomial| (self.holder)(it.as_atom()?.as_value()?);
                if !operands[count..].iter().map(holder).eq(callee.reads.iter().copied().map(Some))
                {
                    return None;
                }
                (count, if callee.procedure.is_some() { CALL_COST } else { 1 })
            }
        };
        let operands: Vec<Formula> =
            operands[..count].iter().map(|it| self.sum(it)).collect::<Option<_>>()?;
        let cost = own_cost + operands.iter().map(|it| it.cost).sum::<u32>();
        let values = operands.into_iter().map(|it| it.value).collect();
        Some(Formula { value: Value::Applied(self.survey.example(function)?, values), cost })
    }

    /// Where the model first has a variable of some atoms.
    fn position(&self, atoms: &[Atom]) -> NodeId {
        let of_atom = |atom: &Atom| match atom {
            Atom::Value(value) => {
                let leaf = ExprKind::Variable(self.survey.symbolic.ssa.variable(*value));
                { self.model }.find(|&node| self.survey.body.expr_at(node).kind == leaf)
            }
            Atom::Applied(_, operands) => {
                operands.iter().flat_map(Polynomial::terms).map(|it| self.position(&it.atoms)).min()
            }
        };
        atoms.iter().filter_map(of_atom).min().unwrap_or(NodeId::NONE)
    }

    /// Whether the model has `x * 2` rather than `2 * x`.
    fn puts_numbers_last(&self) -> bool {
        let body = self.survey.body;
        { self.model }.any(|node| {
            matches!(body.expr_at(node).kind, ExprKind::Binary(BinaryOp::Multiply, _, right)
                if matches!(body.exprs[right].kind, ExprKind::Constant(_)))
        })
    }
}
