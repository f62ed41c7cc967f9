//! Loops that surely end: a counter moves towards a bound that stands still.

use dashu_int::IBig;

use crate::answers::Interpretation;
use crate::ir::{BinaryOp, BlockId, Body, Context, ExprId, ExprKind, Role, Scope, Traits, Var};

/// Whether the loop is left, provided that each pass through its arm ends.
pub(crate) fn surely_ends(cx: Context<'_>, head: BlockId) -> bool {
    cx.options.interpretation == Interpretation::Integer
        && cx.body.is_test(head)
        && runs_out(cx.body, head, cx.body.value(head))
}

fn runs_out(body: &Body, head: BlockId, test: ExprId) -> bool {
    use BinaryOp::{And, Greater, GreaterEqual, Less, LessEqual};
    let (ExprKind::Binary(op, left, right) | ExprKind::OpenBound(op, left, right)) =
        body.exprs[test].kind
    else {
        return false;
    };
    let (low, high) = match op {
        And => return runs_out(body, head, left) || runs_out(body, head, right),
        Less | LessEqual => (left, right),
        Greater | GreaterEqual => (right, left),
        _ => return false,
    };
    let moves = |counter: ExprId, is_upward: bool| match body.exprs[counter].kind {
        ExprKind::Variable(var) => {
            step(body, head, var).is_some_and(|it| !it.is_zero() && (it > IBig::ZERO) == is_upward)
        }
        _ => false,
    };
    let stands_still = |bound: ExprId| {
        !body.exprs[bound].traits.has(Traits::UNSTABLE | Traits::CALL)
            && body
                .variables_of(bound)
                .into_iter()
                .all(|var| changers(body, head, var).next().is_none())
    };
    (moves(low, true) && stands_still(high)) || (moves(high, false) && stands_still(low))
}

/// What every pass through a loop adds to a variable, if that is all that happens to it.
fn step(body: &Body, head: BlockId, var: Var) -> Option<IBig> {
    let mut changers = changers(body, head, var);
    let block = changers.next().filter(|_| changers.next().is_none())?;
    let may_skip =
        |&jump: &BlockId| jump < block && body.successors(jump)[0] < body.statement_end(head);
    let is_certain = body.blocks[block].parent == head
        && (body.blocks[block].role == Role::LoopStep
            || !body
                .jumps_in(body.statement(head))
                .iter()
                .any(|jump| may_skip(jump) || body.successors(*jump)[0] == head));
    let (target, value) = body.definition(block).filter(|_| is_certain)?;
    let ExprKind::Binary(op, left, right) = body.exprs[value].kind else { return None };
    match (op, body.exprs[left].kind, body.exprs[right].kind) {
        _ if target != var => None,
        (BinaryOp::Add, ExprKind::Variable(old), ExprKind::Constant(by))
        | (BinaryOp::Add, ExprKind::Constant(by), ExprKind::Variable(old))
            if old == var =>
        {
            Some(body.constants[by].clone())
        }
        (BinaryOp::Subtract, ExprKind::Variable(old), ExprKind::Constant(by)) if old == var => {
            Some(-&body.constants[by])
        }
        _ => None,
    }
}

/// The blocks of a loop that may change a variable. In a bare body, any call may change a global.
fn changers(body: &Body, head: BlockId, var: Var) -> impl Iterator<Item = BlockId> {
    let is_global = body.variables[var].scope == Scope::Global;
    let calls_procedures = is_global && body.callees.iter().any(|it| it.procedure.is_some());
    body.statement(head).filter(move |&block| {
        body.changes(block).contains(&var) || (calls_procedures && body.has(block, Traits::CALL))
    })
}
