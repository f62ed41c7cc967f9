//! Whether two branches do the same.

use crate::collections::Ids;
use crate::dataflow::symbolic::Effect;
use crate::ir::{Arm, BlockId, BlockKind, Body, Role, Traits};
use crate::passes::survey::{Survey, operations};

/// The statements directly in an arm, but for `skip`.
pub(super) fn code_in(body: &Body, arm: Arm) -> Vec<BlockId> {
    body.statements(body.blocks_in(Some(arm))).filter(|&block| !body.is_skip(block)).collect()
}

/// Whether two runs of statements are the same but for spelling.
pub(super) fn are_alike(body: &Body, left: Ids<BlockId>, right: Ids<BlockId>) -> bool {
    let relative = |blocks: Ids<BlockId>, from: BlockId, to: BlockId| {
        if blocks.contains(to) { Ok(to - blocks.start) } else { Err(jump(body, from, to)) }
    };
    let is_alike = |(one, other): (BlockId, BlockId)| {
        let [first, second] = [one, other].map(|block| &body.blocks[block]);
        (first.kind, first.role) == (second.kind, second.role)
            && !matches!(first.role, Role::Declaration | Role::Binding)
            && (first.kind != BlockKind::Skip || body.is_skip(one) == body.is_skip(other))
            && body.statement(one).len() == body.statement(other).len()
            && body.is_loop(one) == body.is_loop(other)
            && body.targets(one) == body.targets(other)
            && body.reads(one) == body.reads(other)
            && body.nodes.slice(first.nodes) == body.nodes.slice(second.nodes)
            && body.successors(one).map(|to| relative(left, one, to))
                == body.successors(other).map(|to| relative(right, other, to))
    };
    left.len() == right.len() && left.zip(right).all(is_alike)
}

/// Whether two assignments give one variable the same value at the same cost, as `x := a * b` and
/// `x := b * a` do.
pub(super) fn assign_alike(survey: &Survey<'_>, one: BlockId, other: BlockId) -> bool {
    let Survey { body, symbolic, .. } = survey;
    let target =
        |block| Some(body.assignment(block)?.0).filter(|_| !body.has(block, Traits::FALLIBLE));
    let value = |block| symbolic.node_after(&Effect::default(), body.root(block));
    target(one).is_some_and(|var| target(other) == Some(var))
        && operations(body, body.nodes_of(one)) == operations(body, body.nodes_of(other))
        && value(one).is_some_and(|it| value(other) == Some(it))
}

/// Where control goes that leaves a run of statements: the target of a jump, or just on.
fn jump(body: &Body, from: BlockId, to: BlockId) -> Option<BlockId> {
    matches!(body.blocks[from].kind, BlockKind::Jump | BlockKind::Return).then_some(to)
}

/// Whether an arm of plain assignments gives the other's values on the runs that take the other,
/// and with no more operations.
pub(super) fn stands_in(survey: &Survey<'_>, arm: Arm) -> bool {
    let Survey { body, symbolic, .. } = survey;
    let other = Arm { branch: !arm.branch, ..arm };
    let [own_blocks, other_blocks] = [arm, other].map(|it| body.blocks_in(Some(it)));
    let is_plain = |block: BlockId| body.is_skip(block) || body.assignment(block).is_some();
    let cost = |blocks: Ids<BlockId>| operations(body, body.nodes_in(blocks));
    if !own_blocks.chain(other_blocks).all(is_plain)
        || own_blocks.into_iter().any(|block| body.has(block, Traits::FALLIBLE))
        || cost(own_blocks) > cost(other_blocks)
    {
        return false;
    }
    let [own, others] = [own_blocks, other_blocks].map(|blocks| {
        let mut effect = Effect::default();
        symbolic.execute(blocks, Some(arm.test), &mut effect, &mut |_, _| None);
        effect
    });
    own.0.keys().chain(others.0.keys()).all(|&var| {
        let values = symbolic.value_after(&own, var).zip(symbolic.value_after(&others, var));
        values.is_some_and(|(general, special)| {
            general == special || symbolic.also_serves(other, arm.test, &general, &special)
        })
    })
}
