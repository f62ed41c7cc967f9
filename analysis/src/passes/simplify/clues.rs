//! Tells at a glance the many expressions that no law can make cheaper: nothing in them occurs
//! twice, and no two constants can meet.

use dashu_int::IBig;

use crate::collections::Ids;
use crate::ir::{BinaryOp, Body, ExprId, ExprKind, NodeId, Traits};

/// More leaves than this count as a clue.
const MAX_LEAVES: usize = 16;

#[derive(Default)]
pub(super) struct Clues {
    /// The variables, calls and constant factors so far.
    leaves: [ExprId; MAX_LEAVES],
    count: usize,
    has_summand: bool,
}

impl Clues {
    /// Adds some more nodes to those that it has seen.
    #[inline]
    pub(super) fn are_found_in(&mut self, body: &Body, nodes: Ids<NodeId>) -> bool {
        body.nodes.slice(nodes).iter().any(|&expr| self.is_clue(body, expr))
    }

    /// Forgets a variable, whose definition comes next.
    pub(super) fn forget(&mut self, leaf: ExprId) {
        self.leaves.iter_mut().filter(|it| **it == leaf).for_each(|it| *it = ExprId::NONE);
    }

    #[inline]
    fn is_clue(&mut self, body: &Body, expr: ExprId) -> bool {
        let (op, left, right) = match body.exprs[expr].kind {
            ExprKind::Variable(var) => return !body.variables[var].is_array && self.repeats(expr),
            ExprKind::Call(_) | ExprKind::Element(..) | ExprKind::Length(_) => {
                return self.repeats(expr);
            }
            ExprKind::Binary(op, left, right) => (op, left, right),
            kind => return matches!(kind, ExprKind::Unary(..)),
        };
        if !op.is_arithmetic() {
            return body.exprs[expr].size > 3;
        }
        let (leaf, constant, other) = match (body.exprs[left].kind, body.exprs[right].kind) {
            (_, ExprKind::Constant(constant)) => (right, &body.constants[constant], left),
            (ExprKind::Constant(constant), _) => (left, &body.constants[constant], right),
            _ => return false,
        };
        if !body.exprs[other].traits.has(Traits::VARIABLE) {
            true
        } else if matches!(op, BinaryOp::Add | BinaryOp::Subtract) {
            constant.is_zero() || std::mem::replace(&mut self.has_summand, true)
        } else {
            *constant <= IBig::ONE || body.exprs[other].size > 1 || self.repeats(leaf)
        }
    }

    #[inline]
    fn repeats(&mut self, leaf: ExprId) -> bool {
        if self.count == MAX_LEAVES || self.leaves[..self.count].contains(&leaf) {
            return true;
        }
        self.leaves[self.count] = leaf;
        self.count += 1;
        false
    }
}
