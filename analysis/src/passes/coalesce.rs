//! Reverse copy propagation across branches and loops, for the default pipeline: `y := t` goes,
//! and `t` is called `y` throughout, if the two never hold different values that are both live.

use rustc_hash::FxHashSet;
use while_ls_syntax::StmtKind;

use crate::collections::{BitSet, IdVec, Lists};
use crate::dataflow::live::{self, Live};
use crate::ir::{BlockId, ExprKind, Traits, Var};
use crate::rewrite::{Draft, Plan, Visibility};

/// A variable takes part in one merger a round, as the next one needs new liveness.
pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    merge(draft, &mergeable(draft), &FxHashSet::default())
}

/// [`plan`], but a copy merges at once with all those of its sources that keep out of each other's way.
pub(crate) fn plan_chains(draft: Draft<'_>) -> Plan {
    let pairs = mergeable(draft);
    merge(draft, &pairs, &solitary(draft, &pairs))
}

fn merge(draft: Draft<'_>, pairs: &[(Var, Var)], solitary: &FxHashSet<(Var, Var)>) -> Plan {
    let (body, mut plan) = (draft.body(), Plan::default());
    let mut new_name = IdVec::filled(Var::NONE, body.variables.end());
    let mut takes_more = IdVec::filled(false, body.variables.end());
    for &(copy, source) in pairs {
        let is_solitary = solitary.contains(&(copy, source));
        let is_open = new_name[copy] == Var::NONE || (takes_more[copy] && is_solitary);
        if is_open && new_name[source] == Var::NONE {
            (new_name[copy], new_name[source], takes_more[copy]) = (copy, copy, is_solitary);
        }
    }
    let renamed = |var: Var| Some(new_name[var]).filter(|&new| new != Var::NONE && new != var);
    for block in
        body.blocks.ids().filter(|&it| body.mentioned(it).iter().any(|&var| renamed(var).is_some()))
    {
        if let Some((copy, source)) = plain_copy(draft, block)
            && new_name[copy] == new_name[source]
        {
            plan.resume_rewrite(new_name[copy].0);
            plan.remove(block);
            continue;
        }
        if let Some(new) = body.assignment(block).and_then(|(target, _)| renamed(target)) {
            plan.resume_rewrite(new.0);
            plan.retarget(block, new);
        }
        for node in body.nodes_of(block) {
            if let ExprKind::Variable(var) = body.expr_at(node).kind
                && let Some(new) = renamed(var)
            {
                plan.resume_rewrite(new.0);
                plan.replace(node, new);
            }
        }
    }
    plan
}

fn plain_copy(draft: Draft<'_>, block: BlockId) -> Option<(Var, Var)> {
    let body = draft.body();
    body.copied(block).filter(|_| body.assignment(block).is_some() && !draft.is_frozen(block))
}

/// The pairs whose source is never assigned while another source of the same copy is live.
fn solitary(draft: Draft<'_>, pairs: &[(Var, Var)]) -> FxHashSet<(Var, Var)> {
    let (cx, body) = (draft.cx, draft.body());
    let mut solitary: FxHashSet<(Var, Var)> = pairs.iter().copied().collect();
    if pairs.is_empty() {
        return solitary;
    }
    let mut sources = IdVec::filled(BitSet::default(), body.variables.end());
    pairs.iter().for_each(|&(copy, source)| sources[copy].insert(source));
    let reversed = Vec::from_iter(solitary.iter().map(|&(copy, source)| (source, copy)));
    let copies = Lists::new(body.variables.end(), &reversed);
    live::solution(cx).replay(cx.graph, &Live::new(cx), |block, live_after| {
        for &source in body.changes(block) {
            for &copy in copies.get(source) {
                let mut rivals = live_after.clone();
                rivals.intersect_with(&sources[copy]);
                rivals.remove(source);
                if !rivals.is_empty() {
                    solitary.remove(&(copy, source));
                }
            }
        }
    });
    solitary
}

/// Each copy, with its source, whose source can take its name.
fn mergeable(draft: Draft<'_>) -> Vec<(Var, Var)> {
    let (cx, body, locator) = (draft.cx, draft.body(), draft.locator);
    let mut pairs: Vec<_> =
        body.blocks.ids().filter_map(|block| plain_copy(draft, block)).collect();
    let mut keeps_name = cx.live_at_end();
    pairs.retain(|&(copy, source)| {
        copy != source && !keeps_name.contains(source) && !body.variables[source].keeps_name
    });
    if pairs.is_empty() {
        return pairs;
    }
    let solution = live::solution(cx);
    solution.output(0).inspect(|at_start| keeps_name.union_with(at_start));
    body.inputs.iter().flatten().for_each(|&input| keeps_name.insert(input));
    for block in body.blocks.ids() {
        let is_plain = matches!(locator.tree.stmts[locator.stmt(block)].kind, StmtKind::Simple(_));
        if draft.is_frozen(block) {
            body.mentioned(block).iter().for_each(|&var| keeps_name.insert(var));
        } else if !is_plain || body.assignment(block).is_none() {
            body.changes(block).iter().for_each(|&target| keeps_name.insert(target));
        }
    }
    let visibility = Visibility::new(body);
    pairs.retain(|&(copy, source)| !keeps_name.contains(source) && visibility.is_everywhere(copy));

    let mut both_ways: Vec<_> =
        pairs.iter().flat_map(|&(copy, source)| [(copy, source), (source, copy)]).collect();
    both_ways.sort_unstable();
    both_ways.dedup();
    let partners = Lists::new(body.variables.end(), &both_ways);
    let mut clashes = FxHashSet::default();
    solution.replay(cx.graph, &Live::new(cx), |block, live_after| {
        for &target in body.changes(block) {
            // A call or a `read` may change the target before the block has read the partner.
            let is_read_later = |partner: Var| {
                body.has(block, Traits::EFFECT) && body.reads(block).contains(&partner)
            };
            let clash = |&&partner: &&Var| {
                (live_after.contains(partner) && body.copied(block) != Some((target, partner)))
                    || is_read_later(partner)
            };
            clashes.extend(
                partners.get(target).iter().filter(clash).map(|&partner| (target, partner)),
            );
        }
    });
    pairs.retain(|&(copy, source)| {
        !clashes.contains(&(copy, source)) && !clashes.contains(&(source, copy))
    });
    pairs
}
