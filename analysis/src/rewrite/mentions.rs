//! The variables that a step writes into the text.

use super::plan::{Slot, Statement, Value};
use crate::ir::{BlockId, Body, ExprId, ExprKind, Var};

pub(super) type Visit<'v> = dyn FnMut(Slot) + 'v;

fn in_expr(body: &Body, expr: ExprId, visit: &mut Visit<'_>) {
    if let ExprKind::Variable(var) | ExprKind::Changed(var) = body.exprs[expr].kind {
        visit(var.into());
    }
    body.for_each_operand(expr, |operand| in_expr(body, operand, visit));
}

pub(super) fn in_value(body: &Body, value: &Value, visit: &mut Visit<'_>) {
    match value {
        Value::Expr(expr) => in_expr(body, *expr, visit),
        Value::Written(node) => in_expr(body, body.nodes[*node], visit),
        Value::Slot(slot) => visit(*slot),
        Value::Number(_) | Value::Truth(_) => {}
        Value::Unary(_, operand) => in_value(body, operand, visit),
        Value::Binary(_, operands) => operands.iter().for_each(|it| in_value(body, it, visit)),
        Value::Applied(_, operands) => operands.iter().for_each(|it| in_value(body, it, visit)),
    }
}

/// Leaves out the variables whose scope lies within a copied statement.
pub(super) fn in_statement(body: &Body, statement: &Statement, visit: &mut Visit<'_>) {
    match statement {
        Statement::Assign(target, value) => {
            visit(*target);
            in_value(body, value, visit);
        }
        Statement::Copy(head) => in_copy(body, *head, visit),
        Statement::If { test, then, otherwise } => {
            in_value(body, test, visit);
            then.iter().chain(otherwise).for_each(|it| in_statement(body, it, visit));
        }
    }
}

fn in_copy(body: &Body, head: BlockId, visit: &mut Visit<'_>) {
    let mut blocks = body.statement(head);
    blocks.start = body.loop_start(head).unwrap_or(head);
    let is_own = |var: Var| {
        let extent = body.extents.binary_search_by_key(&var, |&(var, _)| var);
        body.has_arms(head) && extent.is_ok_and(|at| blocks.contains(body.extents[at].1.start - 1))
    };
    let mut visit = |slot: Slot| {
        if !matches!(slot, Slot::Variable(var) if is_own(var)) {
            visit(slot);
        }
    };
    for block in blocks {
        body.targets(block).iter().for_each(|target| visit(target.var.into()));
        body.roots(block).iter().for_each(|&root| in_expr(body, body.nodes[root], &mut visit));
    }
}
