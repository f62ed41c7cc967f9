//! What rounds of `cp` and `dce` come to, at once. In `a := b; b := c; c := d; print a, b, c`, a copy
//! can be propagated only once the next has gone. So one sweep takes the copies from last to first.

use std::collections::BTreeSet;

use crate::collections::IdVec;
use crate::dataflow::facts::Facts;
use crate::dataflow::ssa::{Origin, Ssa, ValueId};
use crate::ir::{BlockId, Body, ExprKind, NodeId, Var};
use crate::rewrite::{Draft, Plan, Visibility};

/// Removes each copy whose source can stand in for it at every use.
pub(crate) fn plan_chains(draft: Draft<'_>) -> Plan {
    let (body, facts, mut plan) = (draft.body(), Facts::new(draft.cx), Plan::default());
    let Some((ssa, is_live)) = facts.live_values() else { return plan };
    let (mut uses, visibility) = (uses(draft, ssa, is_live), Visibility::new(body));
    let mut definitions: IdVec<Var, BTreeSet<BlockId>> =
        IdVec::filled(BTreeSet::new(), body.variables.end());
    // For the value of each copy that goes, the value that it was a copy of.
    let mut original = IdVec::filled(ValueId::NONE, ssa.values().end);
    let mut removed = Vec::new();
    for block in body.blocks.ids().rev() {
        let copy = body.assignment(block).and(body.copied(block));
        if let Some((_, source)) = copy.filter(|_| !draft.is_frozen(block))
            && let (value, from) = (ssa.written(block).start, ssa.at(body, body.root(block)))
            && let Uses { last: Some(last), are_replaceable: true } = uses[value]
            && visibility.is_everywhere(source)
            && definitions[source].range(..reach(body, block, last)).next().is_none()
            && body.is_steady(source, last)
        {
            original[value] = from;
            uses[from].last = uses[from].last.max(Some(last));
            removed.push(block);
        } else {
            body.changes(block).iter().for_each(|&var| _ = definitions[var].insert(block));
        }
    }
    for &block in removed.iter().rev() {
        let value = ssa.written(block).start;
        if original[original[value]] != ValueId::NONE {
            original[value] = original[original[value]];
        }
        plan.remove(block);
    }
    let stays = |block: &BlockId| removed.binary_search_by(|other| block.cmp(other)).is_err();
    for node in body.blocks.ids().filter(stays).flat_map(|block| body.nodes_of(block)) {
        if let Some(&from) = original.get(ssa.at(body, node)).filter(|&&it| it != ValueId::NONE) {
            plan.replace(node, ssa.variable(from));
        }
    }
    plan
}

/// The end of the blocks that a run may pass between a copy and a use that it dominates.
fn reach(body: &Body, copy: BlockId, last_use: BlockId) -> BlockId {
    let around = std::iter::once(last_use).chain(body.ancestors(last_use));
    let loops = around.take_while(|&head| head > copy).filter(|&head| body.is_loop(head));
    loops.last().map_or(last_use, |head| body.statement_end(head))
}

#[derive(Clone, Copy)]
struct Uses {
    last: Option<BlockId>,
    /// Each is a name in the text that another can replace.
    are_replaceable: bool,
}

fn uses(draft: Draft<'_>, ssa: &Ssa, is_live: &IdVec<ValueId, bool>) -> IdVec<ValueId, Uses> {
    let body = draft.body();
    let mut uses = IdVec::filled(Uses { last: None, are_replaceable: true }, ssa.values().end);
    // How many reads of each value have no such name.
    let mut unnamed = IdVec::filled(0_i32, ssa.values().end);
    let mut count = |value: ValueId, change: i32| {
        if value != ValueId::NONE {
            unnamed[value] += change;
        }
    };
    for block in body.blocks.ids() {
        for &value in ssa.read(body, block).iter().filter(|&&it| it != ValueId::NONE) {
            uses[value].last = Some(block);
            count(value, 1);
        }
        ssa.written(block).filter_map(|it| ssa.kept(body, block, it)).for_each(|it| count(it, 1));
        let is_name = |&node: &NodeId| {
            matches!(body.expr_at(node).kind, ExprKind::Variable(_)) && !body.pinned.contains(node)
        };
        if !draft.is_frozen(block) {
            body.nodes_of(block).filter(is_name).for_each(|node| count(ssa.at(body, node), -1));
        }
    }
    let phis = ssa.values().filter(|&it| is_live[it] && matches!(ssa.origin(it), Origin::Phi(_)));
    phis.flat_map(|phi| ssa.operands(phi)).for_each(|&value| count(value, 1));
    draft.cx.live_at_end().to_vec().into_iter().for_each(|var| count(ssa.at_end(var), 1));
    ssa.values().for_each(|value| uses[value].are_replaceable = unnamed[value] == 0);
    uses
}
