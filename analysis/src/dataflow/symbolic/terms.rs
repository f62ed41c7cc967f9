//! Expressions as polynomials and tests as claims, under the chosen interpretation.

use super::Symbolic;
use super::constraint::{Claim, Constraint, Relation};
use super::polynomial::{Function, Polynomial, Products};
use crate::answers::Interpretation;
use crate::dataflow::ssa::{Origin, ValueId};
use crate::ir::{BinaryOp, BlockId, ExprKind, NodeId, Traits, UnaryOp, Var};

/// A larger expression is not looked into.
const MAX_NODES: u16 = 256;
/// Nor is a call whose value depends on more globals.
const MAX_GLOBALS: usize = 16;

impl Symbolic<'_> {
    /// The value of a node, in terms of the values that it reads. `None` if they don't decide it.
    pub(crate) fn polynomial(&self, node: NodeId, products: Products) -> Option<Polynomial> {
        self.evaluated(node, products, &|reader, var| self.read_by(reader, var).map(Into::into))
    }

    /// The value of a node, given that of each variable which a node under it reads.
    pub(super) fn evaluated(
        &self,
        node: NodeId,
        products: Products,
        variable: &dyn Fn(NodeId, Var) -> Option<Polynomial>,
    ) -> Option<Polynomial> {
        let (body, expr) = (self.body, self.body.expr_at(node));
        if expr.size > MAX_NODES || expr.traits.has(Traits::UNSTABLE) {
            return None;
        }
        let operands =
            body.operands_at(node).into_iter().map(|it| self.evaluated(it, products, variable));
        let mut operands: Vec<Polynomial> = operands.collect::<Option<_>>()?;
        let function = match (expr.kind, self.interpretation()) {
            (ExprKind::Variable(var), _) => return variable(node, var),
            (ExprKind::Constant(constant), interpretation) => {
                return Some(Polynomial::constant(
                    interpretation.constant(&body.constants[constant]),
                ));
            }
            (ExprKind::Element(..), _) => Function::Element,
            (ExprKind::Length(_), _) => Function::Length,
            (ExprKind::Call(call), _) => {
                let function = Function::Call(body.calls[call].callee, operands.len());
                for &global in self.globals_of(call)? {
                    operands.push(variable(node, global)?);
                }
                function
            }
            (ExprKind::Unary(UnaryOp::Plus, _), Interpretation::Integer) => return operands.pop(),
            (ExprKind::Unary(UnaryOp::Minus, _), Interpretation::Integer) => {
                return Some(operands[0].negated());
            }
            (ExprKind::Unary(op, _), _) => {
                Function::Operator(if op == UnaryOp::Plus { "+" } else { "-" })
            }
            (ExprKind::Binary(op, ..), Interpretation::Integer) => match op {
                BinaryOp::Add => return Some(operands[0].plus(&operands[1])),
                BinaryOp::Subtract => return Some(operands[0].minus(&operands[1])),
                BinaryOp::Multiply => return operands[0].times(&operands[1], products),
                BinaryOp::Divide => Function::Quotient,
                BinaryOp::Remainder => Function::Remainder,
                _ => return None,
            },
            (
                ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Multiply), ..),
                Interpretation::Boolean,
            ) => Function::Lattice(op.spelling()),
            (ExprKind::Binary(op, ..), _) => Function::Operator(op.spelling()),
            _ => return None,
        };
        Some(Polynomial::apply(function, operands, products))
    }

    /// The globals that a call reads, unless they are many.
    pub(super) fn globals_of(&self, call: u32) -> Option<&[Var]> {
        Some(&self.body.callee(call).reads[..]).filter(|it| it.len() <= MAX_GLOBALS)
    }

    /// The value that a variable, or a stable call, reads.
    pub(super) fn read_by(&self, node: NodeId, var: Var) -> Option<ValueId> {
        let mut value = self.value_of(node);
        if value == ValueId::NONE {
            let block = self.body.block_of(node);
            let at = self.body.reads(block).iter().position(|&it| it == var)?;
            value = self.ssa.read(self.body, block)[at];
        }
        (value != ValueId::NONE).then_some(value)
    }

    /// The node whose value a block gives to a variable.
    #[inline]
    pub(crate) fn defining_node(&self, value: ValueId) -> Option<(BlockId, NodeId)> {
        let (body, var) = (self.body, self.ssa.variable(value));
        let Origin::Block(block) = self.ssa.origin(value) else { return None };
        let node = match body.definition(block) {
            Some((target, _)) => (target == var).then(|| body.root(block))?,
            None if body.variables[var].is_array || body.targets(block).len() > MAX_GLOBALS => {
                return None;
            }
            None => body.assigned_values(block).iter().rfind(|it| it.0 == var)?.1,
        };
        Some((block, node))
    }

    /// A value in terms of older ones.
    pub(crate) fn definition(&self, value: ValueId, products: Products) -> Option<Polynomial> {
        let alias = self.aliases.borrow().get(&value).map(|&older| older.into());
        alias.or_else(|| self.polynomial(self.defining_node(value)?.1, products))
    }

    /// What follows if a test has an outcome.
    pub(crate) fn claim(&self, node: NodeId, outcome: bool) -> Claim {
        let expr = self.body.expr_at(node);
        match expr.kind {
            _ if expr.size > MAX_NODES => Claim::of_truth(true),
            ExprKind::Bool(truth) => Claim::of_truth(truth == outcome),
            ExprKind::Unary(UnaryOp::Not, _) => self.claim(node - 1, !outcome),
            ExprKind::Binary(op, ..) if op.is_connective() => {
                let [left, right] = self.body.operand_nodes(node).map(|it| self.claim(it, outcome));
                if (op == BinaryOp::And) == outcome { left.and(right) } else { left.or(right) }
            }
            _ => self.constraint(node, outcome).map_or(Claim::of_truth(true), Claim::from),
        }
    }

    /// What follows if a comparison has an outcome. But for an open bound, the converse holds too.
    pub(crate) fn constraint(&self, node: NodeId, outcome: bool) -> Option<Constraint> {
        let kind = self.body.expr_at(node).kind;
        let (ExprKind::Binary(op, ..) | ExprKind::OpenBound(op, ..)) = kind else { return None };
        let [left, right] =
            self.body.operand_nodes(node).map(|it| self.polynomial(it, Products::Expanded));
        let (left, right, is_open) = (left?, right?, matches!(kind, ExprKind::OpenBound(..)));
        let constraint = match self.interpretation() {
            Interpretation::Free if is_open => return None,
            Interpretation::Free => {
                let truth = Polynomial::apply(
                    Function::Operator(op.spelling()),
                    vec![left, right],
                    Products::Expanded,
                );
                Constraint::new(truth, Relation::NotZero)
            }
            _ if is_open && !outcome => return Some(Constraint::comparing(&right, op, &left)),
            _ => Constraint::comparing(&left, op, &right),
        };
        Some(if outcome { constraint } else { constraint.negated() })
    }
}
