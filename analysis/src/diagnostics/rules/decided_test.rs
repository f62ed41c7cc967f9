//! `decided-test`: earlier tests or ranges leave a test one outcome.

use crate::answers::Code;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Planned, quote};
use crate::passes::branches::decided;

pub(super) fn check(checker: &mut Checker<'_>) {
    let Some(survey) = checker.survey() else { return };
    let body = survey.body;
    for arm in decided(&survey) {
        let root = body.root(arm.test);
        // A constant test has its own findings.
        if !checker.matters(arm.test) || checker.facts.foldings().decision(arm.test).is_some() {
            continue;
        }
        let message =
            format!("`{}` is always {} here, by what comes before", quote(body, root), arm.branch);
        let mut kept = body.blocks_in(Some(arm));
        let fix = match kept.any(|block| !body.is_skip(block)) {
            true => Planned::new("Keep the branch that runs".to_owned(), |plan| plan.unwrap(arm)),
            false => Planned::new("Remove the code that never runs".to_owned(), |plan| {
                plan.remove(arm.test)
            }),
        };
        checker.claim(
            root,
            Some(Finding::hint(Code::DecidedTest, Anchor::Node(root), message).fixed_by(fix)),
        );
    }
}
