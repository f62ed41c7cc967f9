//! What some statements do to the variables, in terms of what these held before.
//!
//! Here a variable's starting value in the SSA form is only a *symbol* for the variable.

use std::collections::BTreeMap;

use super::constraint::{Claim, Constraint, Relation};
use super::places::Point;
use super::polynomial::{Atom, Polynomial, Products};
use super::{Effort, Symbolic};
use crate::collections::Ids;
use crate::dataflow::ssa::ValueId;
use crate::ir::{Arm, BlockId, ExprKind, NodeId, Traits, UnaryOp, Var};

/// The new value of each variable that may have changed. `None` is unknown.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Effect(pub(crate) BTreeMap<Var, Option<Polynomial>>);

/// Chooses the branch of an `if`, given the effect so far.
type Chooser<'c> = dyn FnMut(BlockId, &Effect) -> Option<bool> + 'c;

impl Symbolic<'_> {
    pub(crate) fn symbol(&self, var: Var) -> Polynomial {
        self.ssa.at_start(var).into()
    }

    pub(crate) fn value_after(&self, effect: &Effect, var: Var) -> Option<Polynomial> {
        effect.0.get(&var).cloned().unwrap_or_else(|| Some(self.symbol(var)))
    }

    /// The value of a node after an effect.
    pub(crate) fn node_after(&self, effect: &Effect, node: NodeId) -> Option<Polynomial> {
        self.evaluated(node, Products::Expanded, &|_, var| self.value_after(effect, var))
    }

    /// The value that a polynomial of symbols has after an effect.
    pub(crate) fn polynomial_after(
        &self,
        effect: &Effect,
        polynomial: &Polynomial,
    ) -> Option<Polynomial> {
        let new = |symbol: ValueId| effect.0.get(&self.ssa.variable(symbol));
        if polynomial.has_value(|symbol| new(symbol) == Some(&None)) {
            return None;
        }
        polynomial.substituted(Products::Expanded, &|symbol| new(symbol)?.clone())
    }

    /// When a test holds after an effect, if it is one comparison.
    pub(crate) fn constraint_after(&self, effect: &Effect, node: NodeId) -> Option<Constraint> {
        match self.body.expr_at(node).kind {
            ExprKind::Unary(UnaryOp::Not, _) => {
                Some(self.constraint_after(effect, node - 1)?.negated())
            }
            ExprKind::Binary(op, ..) if !op.is_connective() => {
                let [left, right] =
                    self.body.operand_nodes(node).map(|it| self.node_after(effect, it));
                Some(Constraint::comparing(&left?, op, &right?))
            }
            _ => None,
        }
    }

    /// A polynomial of symbols, in terms of what the variables hold on entry to a block.
    pub(crate) fn bound_at(&self, block: BlockId, polynomial: &Polynomial) -> Option<Polynomial> {
        let value = |symbol: ValueId| self.value_at(self.ssa.variable(symbol), block);
        if polynomial.has_value(|symbol| value(symbol).is_none()) {
            return None;
        }
        polynomial.substituted(Products::Expanded, &|symbol| value(symbol).map(Into::into))
    }

    /// Whether a constraint on symbols holds whenever a loop is reached from outside.
    pub(crate) fn holds_on_entry(&self, head: BlockId, constraint: &Constraint) -> bool {
        let bound = self.bound_at(head, &constraint.polynomial).zip(self.loop_edges(head, false));
        bound.is_some_and(|(polynomial, edges)| {
            edges.into_iter().all(|edge| {
                let entering = self
                    .before(edge, &polynomial)
                    .map(|it| Constraint::new(it, constraint.relation));
                entering.is_some_and(|it| self.refutes(it.negated().into(), edge.from))
            })
        })
    }

    /// The constant that a variable is given before a loop.
    pub(crate) fn constant_on_entry(&self, head: BlockId, var: Var) -> Option<Polynomial> {
        let value = self.value_at(var, head)?;
        let mut constants = self.loop_edges(head, false)?.into_iter().map(|edge| {
            let (_, node) = self.defining_node(self.along(edge, value).unwrap_or(value))?;
            let ExprKind::Constant(_) = self.body.expr_at(node).kind else { return None };
            self.polynomial(node, Products::Expanded)
        });
        let first = constants.next()??;
        constants.all(|other| other.as_ref() == Some(&first)).then_some(first)
    }

    /// Adds to an effect that of some statements without jumps. With a `base`, the symbols stand
    /// for the values on entry to that block, and the prover may help to join branches.
    pub(crate) fn execute(
        &self,
        blocks: Ids<BlockId>,
        base: Option<BlockId>,
        effect: &mut Effect,
        choose: &mut Chooser<'_>,
    ) {
        let body = self.body;
        for block in body.statements(blocks) {
            if body.is_loop(block) || body.has(block, Traits::OBSERVABLE) {
                let changed = body.statement(block).flat_map(|it| body.changes(it));
                effect.0.extend(changed.map(|&var| (var, None)));
            } else if body.has_arms(block) {
                let arm = |branch: bool| body.blocks_in(Some(Arm { test: block, branch }));
                if let Some(branch) = choose(block, effect) {
                    self.execute(arm(branch), base, effect, choose);
                    continue;
                }
                let mut otherwise = effect.clone();
                self.execute(arm(true), base, effect, choose);
                self.execute(arm(false), base, &mut otherwise, choose);
                *effect = self.joined(block, base, [effect, &otherwise]);
            } else {
                let values = body
                    .assigned_values(block)
                    .into_iter()
                    .filter(|it| !body.variables[it.0].is_array);
                let values =
                    Vec::from_iter(values.map(|(var, node)| (var, self.node_after(effect, node))));
                effect.0.extend(body.changes(block).iter().map(|&var| (var, None)));
                effect.0.extend(values);
            }
        }
    }

    /// The effect of an `if`, from those of its `then` and its `else`.
    fn joined(&self, test: BlockId, base: Option<BlockId>, arms: [&Effect; 2]) -> Effect {
        let base = base.filter(|_| self.effort == Effort::Thorough);
        let common = |var: Var| {
            let (then, otherwise) =
                (self.value_after(arms[0], var)?, self.value_after(arms[1], var)?);
            if then == otherwise
                || self.also_serves(Arm { test, branch: false }, base?, &then, &otherwise)
            {
                return Some(then);
            }
            self.also_serves(Arm { test, branch: true }, base?, &otherwise, &then)
                .then_some(otherwise)
        };
        Effect(arms.iter().flat_map(|arm| arm.0.keys()).map(|&var| (var, common(var))).collect())
    }

    /// Whether `general` can be computed on the runs that take an arm, and is `special` there. The
    /// symbols stand for the values on entry to `base`.
    pub(crate) fn also_serves(
        &self,
        arm: Arm,
        base: BlockId,
        general: &Polynomial,
        special: &Polynomial,
    ) -> bool {
        !general.has_atom(Atom::can_fail)
            && self.bound_at(base, &general.minus(special)).is_some_and(|difference| {
                let differs = Claim::from(Constraint::new(difference, Relation::NotZero));
                self.refutes(differs, Some(Point { block: arm.test, leaves: Some(arm.branch) }))
            })
    }
}
