//! What the parser found: the errors, and `ambiguous-body` and `implicit-block`, whose fixes add
//! brackets.

use while_ls_syntax::{Problem, ProblemKind};

use crate::answers::{Code, Fix, Severity, TextEdit};
use crate::db::{self, Db};
use crate::diagnostics::finding::{Anchor, Finding, Remedy};
use crate::ir::BodyId;
use crate::lower;
use crate::rewrite::{Draft, enclose, enclose_with_followers};

pub(crate) fn code_of(problem: &Problem) -> Code {
    match problem.kind {
        ProblemKind::Type => Code::TypeError,
        ProblemKind::DuplicateLabel { .. } => Code::DuplicateLabel,
        ProblemKind::Unsupported => Code::Unsupported,
        ProblemKind::Limit => Code::LimitExceeded,
        ProblemKind::AmbiguousBody(_) => Code::AmbiguousBody,
        ProblemKind::ImplicitBlock(_) => Code::ImplicitBlock,
        _ => Code::SyntaxError,
    }
}

pub(super) fn check(db: &dyn Db, found: &mut Vec<(BodyId, Finding)>) {
    let tree = db::tree(db);
    for problem in &tree.problems {
        let plain =
            Finding::warning(code_of(problem), Anchor::Text(problem.span), problem.message.clone());
        let finding = match problem.kind {
            ProblemKind::AmbiguousBody(_) => plain.fixed_by(problem.kind),
            ProblemKind::ImplicitBlock(_) => {
                Finding { severity: Severity::Hint, ..plain }.fixed_by(problem.kind)
            }
            ProblemKind::DuplicateLabel { first } => Finding { severity: Severity::Error, ..plain }
                .linked([Anchor::Text(first)], "first used here"),
            _ => Finding { severity: Severity::Error, ..plain },
        };
        found
            .push((lower::body_of(tree.procedure_at(tree.tokens_in(problem.span).start)), finding));
    }
}

impl Remedy for ProblemKind {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let fix = |title: &str, edits: Option<Vec<TextEdit>>| {
            Some(Fix { title: title.to_owned(), edits: edits? })
        };
        let fixes = match *self {
            ProblemKind::ImplicitBlock(body) => {
                [fix("Add brackets around the body", enclose(draft, body)), None]
            }
            ProblemKind::AmbiguousBody(body) => {
                let narrow = match draft.locator.tree.children(body).nth(1) {
                    None => "Add brackets around the first statement only",
                    Some(_) => "Add brackets around the aligned statements only",
                };
                let wide = "Add brackets around the following statements too";
                [fix(narrow, enclose(draft, body)), fix(wide, enclose_with_followers(draft, body))]
            }
            _ => [None, None],
        };
        fixes.into_iter().flatten().collect()
    }
}
