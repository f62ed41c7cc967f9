//! The last guard against a step that the text can't take, or that a comment forbids.

use super::draft::Draft;
use super::plan::{Place, Slot, Statement, Step, Value};
use super::visibility::Visibility;
use crate::ir::{Arm, BlockId, BlockKind, Body, ExprId, ExprKind, Role, Var};

pub(super) fn is_admissible(draft: Draft<'_>, visibility: &Visibility<'_>, step: &Step) -> bool {
    let body = draft.body();
    match step {
        Step::Replace(node, value) => {
            let block = body.block_of(*node);
            !body.pinned.contains(*node)
                && !draft.is_frozen(block)
                && all_in_value(body, value, &|var| visibility.in_block(var, block))
        }
        Step::Retarget(block, target) => {
            !draft.is_frozen(*block)
                && all_in_slot(*target, &|var| visibility.in_block(var, *block))
        }
        Step::Remove(block) => {
            !matches!(
                body.blocks[*block].role,
                Role::LoopStep | Role::Until | Role::Entry | Role::Exit
            ) && !draft.has_frozen(body.statement(*block))
        }
        Step::Insert(place, statement) => {
            !matches!(*place, Place::Before(block) if body.blocks[block].role == Role::Entry)
                && all_in_statement(body, statement, &|var| visibility.at(var, *place))
        }
        Step::Unwrap(arm) => {
            let other = body.blocks_in(Some(Arm { branch: !arm.branch, ..*arm }));
            !draft.is_frozen(arm.test) && !draft.has_frozen(other)
        }
    }
}

type Test<'t> = &'t dyn Fn(Var) -> bool;

fn all_in_slot(slot: Slot, holds: Test<'_>) -> bool {
    !matches!(slot, Slot::Variable(var) if !holds(var))
}

fn all_in_expr(body: &Body, expr: ExprId, holds: Test<'_>) -> bool {
    let mut all = !matches!(body.exprs[expr].kind, ExprKind::Variable(var) | ExprKind::Changed(var) if !holds(var));
    body.for_each_operand(expr, |operand| all &= all_in_expr(body, operand, holds));
    all
}

fn all_in_value(body: &Body, value: &Value, holds: Test<'_>) -> bool {
    let all = |operands: &[Value]| operands.iter().all(|it| all_in_value(body, it, holds));
    match value {
        Value::Expr(expr) => all_in_expr(body, *expr, holds),
        Value::Written(node) => all_in_expr(body, body.nodes[*node], holds),
        Value::Slot(slot) => all_in_slot(*slot, holds),
        Value::Number(_) | Value::Truth(_) => true,
        Value::Unary(_, operand) => all_in_value(body, operand, holds),
        Value::Binary(_, operands) => all(&**operands),
        Value::Applied(_, operands) => all(operands),
    }
}

fn all_in_statement(body: &Body, statement: &Statement, holds: Test<'_>) -> bool {
    match statement {
        Statement::Assign(target, value) => {
            all_in_slot(*target, holds) && all_in_value(body, value, holds)
        }
        Statement::Copy(head) => {
            let blocks = body.statement(*head);
            let is_own = |var: Var| {
                let extent = body.extents.binary_search_by_key(&var, |&(var, _)| var);
                extent.is_ok_and(|at| {
                    blocks.contains(body.extents[at].1.start - 1) && body.has_arms(*head)
                })
            };
            let holds = |var: Var| holds(var) || is_own(var);
            let is_fine = |block: BlockId| {
                body.blocks[block].kind != BlockKind::Unfinished
                    && body.targets(block).iter().all(|target| holds(target.var))
                    && body
                        .roots(block)
                        .iter()
                        .all(|&root| all_in_expr(body, body.nodes[root], &holds))
            };
            blocks.into_iter().all(is_fine)
        }
        Statement::If { test, then, otherwise } => {
            all_in_value(body, test, holds)
                && then.iter().chain(otherwise).all(|it| all_in_statement(body, it, holds))
        }
    }
}
