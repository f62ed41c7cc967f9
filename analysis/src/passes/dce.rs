//! Dead code elimination: Definition 3.3 of the SLC paper, which goes by needed variables.

mod chains;

pub(crate) use self::chains::plan_chains;
use crate::dataflow::facts::Facts;
use crate::ir::{BlockId, Traits};
use crate::rewrite::{Draft, Plan};

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    removal(draft, |_| false)
}

/// Also removes each `x := x`.
pub(crate) fn plan_with_self_copies(draft: Draft<'_>) -> Plan {
    let body = draft.body();
    removal(draft, |block| {
        body.copied(block).is_some_and(|(target, source)| target == source)
            && body.is_removable(block)
            && !draft.is_frozen(block)
    })
}

fn removal(draft: Draft<'_>, is_no_op: impl Fn(BlockId) -> bool) -> Plan {
    let (body, facts) = (draft.body(), Facts::new(draft.cx));
    let useless = facts.useless_assignments(draft.frozen);
    // What feeds a useless division can go only with it, or that might come to divide by zero.
    let mut kept = draft.frozen.clone();
    useless
        .iter()
        .filter(|&&block| body.has(block, Traits::FALLIBLE))
        .for_each(|&block| kept.insert(block));
    let alone =
        if kept == *draft.frozen { useless.clone() } else { facts.useless_assignments(&kept) };

    let mut plan = Plan::default();
    useless
        .iter()
        .filter(|block| alone.binary_search(block).is_err())
        .for_each(|&block| plan.remove(block));
    let no_ops = body
        .blocks
        .ids()
        .filter(|&block| is_no_op(block) && useless.binary_search(&block).is_err());
    for block in alone.iter().copied().chain(no_ops) {
        plan.end_rewrite();
        plan.remove(block);
    }
    plan
}
