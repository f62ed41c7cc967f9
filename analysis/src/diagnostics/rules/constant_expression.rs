//! `constant-expression`: in `k := 2; y := k * 3`, the value of `k * 3` is always 6.

use crate::answers::{Code, Fix, Interpretation};
use crate::dataflow::foldings::Folding;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Remedy, planned, quote, shortened};
use crate::ir::BlockKind;
use crate::passes::fold;
use crate::rewrite::{Draft, Plan};

pub(super) fn check(checker: &mut Checker<'_>) {
    let (cx, foldings) = (checker.facts.cx, checker.facts.foldings());
    for folding in &foldings.constants {
        if !checker.matters(folding.block) {
            continue;
        }
        // An assertion that holds is doing its job.
        let is_assertion = cx.body.blocks[folding.block].kind == BlockKind::Assert;
        let finding =
            (cx.options.interpretation != Interpretation::Free && !is_assertion).then(|| {
                let (expr, value) = (quote(cx.body, folding.node), folding.value.to_string());
                let message = format!("`{expr}` is always {} here", shortened(&value));
                Finding::hint(Code::ConstantExpression, Anchor::Node(folding.node), message)
                    .fixed_by(folding.clone())
            });
        checker.claim(folding.node, finding);
    }
}

impl Remedy for Folding {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let title = format!("Fold to `{}`", shortened(&self.value.to_string()));
        planned(draft, title, &fold_all(draft, [self]))
    }
}

pub(in crate::diagnostics) fn plan(draft: Draft<'_>, chosen: &[&Finding]) -> Plan {
    fold_all(draft, chosen.iter().filter_map(|finding| finding.remedy()))
}

fn fold_all<'f>(draft: Draft<'_>, foldings: impl IntoIterator<Item = &'f Folding>) -> Plan {
    let mut plan = Plan::default();
    for folding in foldings {
        fold(draft, folding.node, folding.value.clone(), &mut plan);
        plan.end_rewrite();
    }
    plan
}
