//! `useless-branch`: both branches of an `if` do the same, or nothing.

use crate::answers::Code;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Planned};
use crate::passes::branches::{Useless, is_free_if, useless};

pub(super) fn check(checker: &mut Checker<'_>) {
    let Some(survey) = checker.survey() else { return };
    for test in survey.body.blocks.ids().filter(|&test| is_free_if(&survey, test)) {
        let is_open = checker.matters(test) && checker.facts.foldings().decision(test).is_none();
        let Some(useless) = useless(&survey, test).filter(|_| is_open) else { continue };
        let (message, title) = match useless {
            Useless::Empty => ("neither branch does anything", "Remove the empty `if`"),
            Useless::Same(_) => {
                ("both branches do the same", "Remove the test, and keep one branch")
            }
        };
        let root = survey.body.root(test);
        let finding = Finding::hint(Code::UselessBranch, Anchor::Node(root), message.to_owned());
        let fix = Planned::new(title.to_owned(), |plan| useless.write(test, plan));
        checker.claim(root, Some(finding.fixed_by(fix)));
    }
}
