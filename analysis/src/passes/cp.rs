//! Copy propagation: Definition 5.8 of the SLC paper.

mod chains;

pub(crate) use self::chains::plan_chains;
use crate::dataflow::copies::copy_uses;
use crate::rewrite::{Draft, Plan};

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    let mut plan = Plan::default();
    for copy in copy_uses(draft.cx).into_iter().filter(|copy| !draft.is_frozen(copy.block)) {
        plan.replace(copy.node, copy.original);
        plan.end_rewrite();
    }
    plan
}
