//! Loops that surely end, as a counter moves towards a bound that stands still, and loops that can't.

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
    increment(body, block, var).filter(|_| is_certain)
}

/// The constant that a block adds to a variable.
fn increment(body: &Body, block: BlockId, var: Var) -> Option<IBig> {
    let (target, value) = body.definition(block)?;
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

/// Why a test that holds once holds for ever.
#[derive(Clone, Copy)]
pub(crate) enum Trend {
    /// The loop changes nothing that it reads.
    Still,
    /// This variable moves only away from its bound.
    Away { var: Var, is_upward: bool },
}

/// Whether a loop's test, having held on entry, holds after every pass.
pub(crate) fn keeps_holding(cx: Context<'_>, head: BlockId) -> Option<Trend> {
    let body = cx.body;
    let test = body.value(head);
    let can_count = cx.options.interpretation == Interpretation::Integer;
    let trend = (!body.has(head, Traits::UNSTABLE)).then(|| trend(body, head, test)).flatten();
    trend.filter(|trend| can_count || matches!(trend, Trend::Still))
}

fn trend(body: &Body, head: BlockId, test: ExprId) -> Option<Trend> {
    use BinaryOp::{Greater, GreaterEqual, Less, LessEqual};
    // The step is mostly the last statement, so a sound loop is soon ruled out.
    let changing =
        |var: Var| body.statement(head).rev().filter(move |&it| body.changes(it).contains(&var));
    let stands_still = |expr: ExprId| {
        let mut is_still = true;
        body.for_each_variable(expr, &mut |var| {
            is_still = is_still && changing(var).next().is_none()
        });
        is_still.then_some(Trend::Still)
    };
    let drifts = |side: ExprId, is_upward: bool| match body.exprs[side].kind {
        ExprKind::Variable(var) if changing(var).next().is_some() => {
            let is_away = |block: BlockId| {
                increment(body, block, var)
                    .is_some_and(|by| by.is_zero() || (by > IBig::ZERO) == is_upward)
            };
            changing(var).all(is_away).then_some(Trend::Away { var, is_upward })
        }
        _ => stands_still(side),
    };
    let (first, second) = match body.exprs[test].kind {
        ExprKind::Binary(op, left, right) if op.is_connective() => {
            (trend(body, head, left)?, trend(body, head, right)?)
        }
        ExprKind::Binary(Less | LessEqual, low, high)
        | ExprKind::Binary(Greater | GreaterEqual, high, low) => {
            (drifts(low, false)?, drifts(high, true)?)
        }
        _ => return stands_still(test),
    };
    Some(if matches!(first, Trend::Still) { second } else { first })
}
