//! `copy-propagation`: in `y := x; print y`, the printed `y` is a copy of `x`.

use crate::answers::{Code, Fix};
use crate::dataflow::copies::{CopyUse, copy_uses};
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Remedy, name, planned, quote};
use crate::rewrite::{Draft, Plan};

pub(super) fn check(checker: &mut Checker<'_>) {
    let cx = checker.facts.cx;
    for copy in copy_uses(cx) {
        if checker.matters(copy.block) {
            let (own, original) = (quote(cx.body, copy.node), name(cx.body, copy.original));
            let message = format!("`{own}` is a copy of `{original}` here");
            let finding = Finding::hint(Code::CopyPropagation, Anchor::Node(copy.node), message);
            checker.claim(copy.node, Some(finding.fixed_by(copy)));
        }
    }
}

impl Remedy for CopyUse {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let mut plan = Plan::default();
        plan.replace(self.node, self.original);
        planned(draft, format!("Use the original, `{}`", name(draft.body(), self.original)), &plan)
    }
}
