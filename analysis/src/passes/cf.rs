//! Constant folding (Definition 3.14 of the SLC paper), and the removal of what constant tests rule out.

use crate::collections::Ids;
use crate::dataflow::constants;
use crate::dataflow::facts::Facts;
use crate::ir::{Arm, BinaryOp, BlockId, Body, ExprKind, NodeId, Role, Traits};
use crate::rewrite::{Draft, Plan, Value};

/// Leaves what is inside a pruned `if` for the next round.
pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    let (body, facts) = (draft.body(), Facts::new(draft.cx));
    let foldings = facts.foldings();
    let rules_out_arm =
        |arm: &&Arm| body.has_arms(arm.test) && !(arm.branch && body.is_loop(arm.test));
    let tests = foldings.decisions.iter().filter(rules_out_arm).map(|&arm| Pruning::Test(arm));
    let statements = foldings.unreachable.iter().copied().map(Pruning::Statements);
    let mut plan = Plan::default();
    let pruned = prune(draft, tests.chain(statements).collect(), &mut plan);
    for folding in &foldings.constants {
        let next = pruned.get(pruned.partition_point(|blocks| blocks.end <= folding.block));
        if next.is_none_or(|blocks| !blocks.contains(folding.block)) {
            fold(draft, folding.node, folding.value.clone(), &mut plan);
        }
    }
    plan
}

pub(crate) fn fold(draft: Draft<'_>, node: NodeId, value: constants::Value, plan: &mut Plan) {
    if draft.is_frozen(draft.body().block_of(node)) {
        return;
    }
    match value {
        constants::Value::Number(number) => plan.replace(node, Value::Number(number)),
        constants::Value::Truth(truth) => fold_test(draft.body(), node, truth, plan),
    }
    plan.end_rewrite();
}

/// Leaves no `true` or `false` as an operand: it goes, or it decides what it is an operand of.
fn fold_test(body: &Body, mut node: NodeId, mut truth: bool, plan: &mut Plan) {
    while let Some(parent) = body.parent(node) {
        match body.expr_at(parent).kind {
            ExprKind::Binary(op, ..) if truth != (op == BinaryOp::Or) => {
                return plan.drop_operand(node, parent);
            }
            ExprKind::Binary(_, left, _)
                if node == parent - 1 && body.exprs[left].traits.has(Traits::OBSERVABLE) =>
            {
                break;
            }
            ExprKind::Binary(..) => {}
            _ => truth = !truth,
        }
        node = parent;
    }
    plan.replace(node, Value::Truth(truth));
}

#[derive(Clone, Copy)]
pub(crate) enum Pruning {
    /// A constant test gives way to the branch that it takes.
    Test(Arm),
    Statements(Ids<BlockId>),
}

impl Pruning {
    /// Whether it changes the text, and loses no effect and no statement that is still being typed.
    pub(crate) fn is_possible(&self, body: &Body) -> bool {
        let removes_code = match *self {
            Self::Test(arm) => body.has_arms(arm.test) && !body.has(arm.test, Traits::OBSERVABLE),
            Self::Statements(mut blocks) => {
                blocks.any(|block| body.blocks[block].role != Role::Declaration)
            }
        };
        removes_code && !self.lost(body).into_iter().any(|blocks| body.has_unfinished(blocks))
    }

    /// The blocks that go, or are written anew.
    fn lost(&self, body: &Body) -> [Ids<BlockId>; 2] {
        match *self {
            Self::Test(arm) => [
                Ids::new(body.loop_start(arm.test).unwrap_or(arm.test), arm.test + 1),
                body.blocks_in(Some(Arm { branch: !arm.branch, ..arm })),
            ],
            Self::Statements(blocks) => [blocks, Ids::default()],
        }
    }
}

/// Plans the prunings that lie in no other, and of the rest those that unwrap an `if` in a kept arm.
/// Returns the blocks that they cover, in order.
pub(crate) fn prune(
    draft: Draft<'_>,
    mut prunings: Vec<Pruning>,
    plan: &mut Plan,
) -> Vec<Ids<BlockId>> {
    let body = draft.body();
    let extent = |pruning: &Pruning| match *pruning {
        Pruning::Test(arm) => body.statement(arm.test),
        Pruning::Statements(blocks) => blocks,
    };
    prunings.sort_by_key(|pruning| extent(pruning).start);
    let mut covered: Vec<Ids<BlockId>> = Vec::new();
    // The pruned statements around the next one, each with what is kept of it.
    let mut around: Vec<(Ids<BlockId>, Ids<BlockId>)> = Vec::new();
    for pruning in prunings.into_iter().filter(|pruning| is_allowed(draft, pruning)) {
        let blocks = extent(&pruning);
        while around.pop_if(|(outer, _)| outer.end <= blocks.start).is_some() {}
        let (is_outermost, is_kept) =
            (around.is_empty(), around.last().is_none_or(|(_, kept)| kept.contains(blocks.start)));
        match pruning {
            Pruning::Test(arm) if is_kept && does_something(body, arm) => {
                plan.unwrap(arm);
                around.push((blocks, body.blocks_in(Some(arm))));
            }
            _ => {
                body.statements(blocks)
                    .filter(|_| is_outermost)
                    .for_each(|block| plan.remove(block));
                around.push((blocks, Ids::default()));
            }
        }
        plan.end_rewrite();
        covered.extend(is_outermost.then_some(blocks));
    }
    covered
}

fn is_allowed(draft: Draft<'_>, pruning: &Pruning) -> bool {
    let body = draft.body();
    pruning.is_possible(body) && !pruning.lost(body).into_iter().any(|it| draft.has_frozen(it))
}

fn does_something(body: &Body, arm: Arm) -> bool {
    !body.blocks_in(Some(arm)).all(|block| body.is_skip(block))
}
