//! Common subexpression elimination.

use super::sharing::Sharing;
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
