//! Polynomial normal forms (Theorem 2.19 of the SLC paper), within a budget.
//!
//! A call or a division is one more variable, an atom. Two are the same atom if their operands have
//! the same normal forms. So equal forms prove equivalence, and unequal ones only without atoms.

use rustc_hash::FxHashMap;

use super::pairing::Pairing;
use super::polynomial::{Monomial, Polynomial};
use super::terms::{Pair, Terms};
use crate::collections::IdVec;
use crate::ir::{BinaryOp, UnaryOp};
use crate::terms::{Value, ValueId};

/// In machine words that are written, roughly. It bounds both time and memory.
const BUDGET: usize = 6_000_000;
/// A long program with small polynomials should not run out.
const BUDGET_PER_NODE: usize = 40;

pub(super) enum Expansion {
    Equal,
    /// The pairs whose forms differ. With none, the divisors do.
    Unequal(Vec<Pair>),
    TooLarge,
}

pub(super) fn expand(pairing: &Pairing<'_>, terms: &Terms<'_>) -> Expansion {
    let dag = &terms.dag;
    let fail_alike = terms.fail_alike();
    let divisors = terms.all_divisors().filter(|_| !fail_alike);
    let is_needed = dag.relevant(terms.compared().chain(divisors));
    let mut expander = Expander {
        forms: IdVec::with_capacity(dag.end() as usize),
        atoms: FxHashMap::default(),
        budget: BUDGET + BUDGET_PER_NODE * dag.end() as usize,
    };
    for id in dag.ids() {
        pairing.checkpoint();
        let form =
            if is_needed[id] { expander.form(id, &dag[id]) } else { Some(Polynomial::default()) };
        let Some(form) = form else { return Expansion::TooLarge };
        expander.forms.push(form);
    }

    let forms = &expander.forms;
    let mut unequal = Vec::new();
    for pair in &terms.pairs {
        let [left, right] = pair.values.map(|id| &forms[id]);
        if left != right {
            let has_atom =
                |monomial: &Monomial| monomial.iter().any(|&(id, _)| dag[id].is_operation());
            let with_atoms = |id: ValueId| forms[id].summands().filter(|(it, _)| has_atom(it));
            let calls_cancel = with_atoms(pair.values[0]).eq(with_atoms(pair.values[1]));
            unequal.push(Pair { calls_cancel, ..*pair });
        }
    }
    let first_divisions = |side: usize| {
        let mut first: FxHashMap<&Polynomial, usize> = FxHashMap::default();
        for (&id, &events) in
            terms.divisors[side].iter().filter(|&(&id, _)| forms[id].may_be_zero())
        {
            first.entry(&forms[id]).and_modify(|it| *it = events.min(*it)).or_insert(events);
        }
        first
    };
    if unequal.is_empty() && (fail_alike || first_divisions(0) == first_divisions(1)) {
        Expansion::Equal
    } else {
        Expansion::Unequal(unequal)
    }
}

struct Expander<'p> {
    forms: IdVec<ValueId, Polynomial>,
    /// The first node with each operator and operands.
    atoms: FxHashMap<(&'p str, Vec<Polynomial>), ValueId>,
    budget: usize,
}

impl<'p> Expander<'p> {
    /// `None` past the budget, which is checked before the work is done.
    fn form(&mut self, id: ValueId, value: &Value<'p>) -> Option<Polynomial> {
        let operands: Vec<&Polynomial> =
            value.operands().iter().map(|&it| &self.forms[it]).collect();
        let cost = match (value, operands.as_slice()) {
            (Value::Binary(BinaryOp::Multiply, _), [left, right]) => left.cost_of_product(right),
            _ => operands.iter().map(|operand| operand.words()).sum(),
        };
        self.budget = self.budget.checked_sub(cost)?;
        let mut atom = |operator: &'p str| {
            let key = (operator, operands.iter().copied().cloned().collect());
            Polynomial::variable(*self.atoms.entry(key).or_insert(id))
        };
        Some(match value {
            Value::Start(_) => Polynomial::variable(id),
            Value::Constant(number) => Polynomial::summand(Vec::new(), number.clone()),
            Value::Unary(UnaryOp::Minus, _) => Polynomial::default().plus(operands[0], -1),
            Value::Unary(..) => operands[0].clone(),
            Value::Binary(BinaryOp::Add, _) => operands[0].clone().plus(operands[1], 1),
            Value::Binary(BinaryOp::Subtract, _) => operands[0].clone().plus(operands[1], -1),
            Value::Binary(BinaryOp::Multiply, _) => operands[0].times(operands[1])?,
            Value::Binary(op, _) => atom(op.spelling()),
            Value::Call(function, _) => atom(function),
        })
    }
}
