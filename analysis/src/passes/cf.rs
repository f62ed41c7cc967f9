//! Constant folding (Definition 3.14 of the SLC paper), and the removal of what constant tests rule out.

use crate::collections::Ids;
use crate::dataflow::constants;
use crate::dataflow::facts::Facts;
use crate::ir::{Arm, BlockId, BlockKind, Body, NodeId, Role, Traits};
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
        constants::Value::Truth(truth) => plan.replace(node, Value::Truth(truth)),
    }
    plan.end_rewrite();
}

pub(crate) enum Pruning {
    /// A constant test gives way to the branch that it takes.
    Test(Arm),
    Statements(Ids<BlockId>),
}

/// Plans the prunings that lie in no other, and returns the blocks that they cover, in order.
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
    for pruning in prunings {
        let blocks = extent(&pruning);
        if covered.last().is_some_and(|last| blocks.start < last.end)
            || !is_allowed(draft, &pruning)
        {
            continue;
        }
        match pruning {
            Pruning::Test(arm) if does_something(body, arm) => plan.unwrap(arm),
            _ => body.statements(blocks).for_each(|block| plan.remove(block)),
        }
        plan.end_rewrite();
        covered.push(blocks);
    }
    covered
}

fn is_allowed(draft: Draft<'_>, pruning: &Pruning) -> bool {
    let body = draft.body();
    match *pruning {
        Pruning::Test(arm) => {
            let test = Ids::new(body.loop_start(arm.test).unwrap_or(arm.test), arm.test + 1);
            let other = body.blocks_in(Some(Arm { branch: !arm.branch, ..arm }));
            let has_effect = body.has(arm.test, Traits::OBSERVABLE);
            body.has_arms(arm.test)
                && !has_effect
                && !draft.has_frozen(test)
                && !draft.has_frozen(other)
        }
        Pruning::Statements(blocks) => !draft.has_frozen(blocks),
    }
}

fn does_something(body: &Body, arm: Arm) -> bool {
    let is_skip = |block: BlockId| {
        (body.blocks[block].kind, body.blocks[block].role) == (BlockKind::Skip, Role::Statement)
    };
    !body.blocks_in(Some(arm)).all(is_skip)
}
