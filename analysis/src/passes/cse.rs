//! Common subexpression elimination.

use super::sharing::Sharing;
use crate::dataflow::facts::Facts;
use crate::rewrite::{Draft, Plan};

/// Definition 3.8 of the SLC paper: always through a temporary.
pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    let mut sharing = Sharing::of_body(draft, |_| true);
    sharing.use_temporaries();
    sharing.plan()
}

/// Takes a temporary only where no variable holds the value.
pub(crate) fn plan_reusing_variables(draft: Draft<'_>) -> Plan {
    let mut sharing = Sharing::of_body(draft, |_| true);
    sharing.use_holders();
    sharing.use_temporaries();
    sharing.plan()
}

/// What rounds of [`plan`] and `cp` come to, at once.
pub(crate) fn plan_chains(draft: Draft<'_>) -> Plan {
    by_value(draft, false)
}

/// What rounds of [`plan_reusing_variables`] and `cp` come to, at once.
pub(crate) fn plan_chains_reusing_variables(draft: Draft<'_>) -> Plan {
    by_value(draft, true)
}

fn by_value(draft: Draft<'_>, uses_holders: bool) -> Plan {
    let facts = Facts::new(draft.cx);
    facts.ssa().map(|ssa| Sharing::of_values(draft, ssa, uses_holders).plan()).unwrap_or_default()
}
