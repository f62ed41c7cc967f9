//! What rounds of removing useless assignments, and the `if`s that they leave empty, come to. In
//! `if a > 0 then b := 1; if b > 0 then c := 1`, each `if` that goes makes the one before it useless.
//!
//! Values that feed each other form a group. A group goes when its last reader has gone.

use crate::collections::{BitSet, IdVec, Lists, NONE, components};
use crate::dataflow::facts::Facts;
use crate::dataflow::ssa::{Origin, Ssa, ValueId};
use crate::ir::{BlockId, Body, Traits};
use crate::rewrite::{Draft, Plan};

/// The blocks that are `kept` stay, with all that they need.
pub(crate) fn plan_chains(draft: Draft<'_>, kept: &BitSet<BlockId>) -> Plan {
    let (body, facts, mut plan) = (draft.body(), Facts::new(draft.cx), Plan::default());
    let Some(ssa) = facts.ssa() else { return plan };
    let is_free = |block: BlockId| {
        ssa.dominators.is_reached(body.graph.node_of(block))
            && !kept.contains(block)
            && !draft.is_frozen(block)
    };
    let may_go = |block: BlockId| body.is_removable(block) && is_free(block);
    let needs = needs(body, ssa, may_go);
    let groups = components(ssa.values().end, |value| needs.get(value));
    let mut group_of = IdVec::filled(NONE, ssa.values().end);
    for (group, members) in (0..).zip(&groups) {
        members.iter().for_each(|&value| group_of[value] = group);
    }
    let groups_of = |values: &[ValueId], except: u32| {
        let groups = values.iter().filter_map(|&value| group_of.get(value).copied());
        Vec::from_iter(groups.filter(|&group| group != except))
    };

    let mut readers = IdVec::filled(0_u32, groups.len() as u32);
    let at_end = draft.cx.live_at_end().to_vec().into_iter().map(|var| ssa.at_end(var));
    let staying = body.blocks.ids().filter(|&it| !may_go(it)).flat_map(|it| ssa.read(body, it));
    let roots = groups_of(&Vec::from_iter(staying.copied().chain(at_end)), NONE);
    let links = ssa.values().flat_map(|value| groups_of(needs.get(value), group_of[value]));
    links.chain(roots).for_each(|group| readers[group] += 1);
    // How many statements directly in each block's arms keep it from going.
    let mut content = IdVec::filled(0_u32, body.end());
    for block in body.blocks.ids().filter(|&it| !body.is_skip(it) || !is_free(it)) {
        body.ancestors(block).take(1).for_each(|parent| content[parent] += 1);
    }

    let mut pending = Vec::from_iter(readers.ids().filter(|&group| readers[group] == 0));
    while let Some(group) = pending.pop() {
        let mut released = Vec::new();
        for &value in &groups[group as usize] {
            released.extend(groups_of(needs.get(value), group));
            let Origin::Block(block) = ssa.origin(value) else { continue };
            if !may_go(block) || ssa.written(block).start != value {
                continue;
            }
            plan.remove(block);
            for test in body.ancestors(block) {
                content[test] -= 1;
                let stays = body.is_loop(test) || body.has(test, Traits::OBSERVABLE);
                if content[test] > 0 || stays || !is_free(test) {
                    break;
                }
                plan.remove(test);
                released.extend(groups_of(ssa.read(body, test), NONE));
            }
        }
        for group in released {
            readers[group] -= 1;
            pending.extend((readers[group] == 0).then_some(group));
        }
    }
    plan
}

/// For each value, those that must stay while it does.
fn needs(body: &Body, ssa: &Ssa, may_go: impl Fn(BlockId) -> bool) -> Lists<ValueId, ValueId> {
    let mut pairs = Vec::new();
    for value in ssa.values() {
        match ssa.origin(value) {
            Origin::Start => {}
            Origin::Phi(_) => pairs.extend(ssa.operands(value).iter().map(|&it| (value, it))),
            Origin::Block(block) => {
                pairs.extend(ssa.kept(body, block, value).map(|it| (value, it)));
                let first = ssa.written(block).start;
                if may_go(block) && value == first {
                    pairs.extend(ssa.read(body, block).iter().map(|&it| (value, it)));
                } else if may_go(block) {
                    pairs.extend([(value, first), (first, value)]);
                }
            }
        }
    }
    pairs.retain(|&(_, needed)| needed != ValueId::NONE);
    Lists::new(ssa.values().end, &pairs)
}
