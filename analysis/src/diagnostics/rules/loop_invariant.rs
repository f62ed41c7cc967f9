//! `loop-invariant`: an expression has the same value on every pass.

use crate::answers::{Code, Fix};
use crate::dataflow::facts::Facts;
use crate::dataflow::symbolic::Effort;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Remedy, planned, quote};
use crate::ir::{BinaryOp, BlockId, Body, ExprKind, NodeId};
use crate::passes::loops::{invariants, is_free_loop};
use crate::passes::survey::Survey;
use crate::rewrite::{Draft, Plan};

pub(super) fn check(checker: &mut Checker<'_>) {
    let Some(survey) = checker.survey() else { return };
    let body = survey.body;
    for head in body.blocks.ids().filter(|&head| is_free_loop(&survey, head)) {
        for node in invariants::operations_in(&survey, head) {
            let matters = checker.matters(head) && checker.matters(body.block_of(node));
            if !matters || is_slight(body, node) {
                continue;
            }
            let expr = quote(body, node);
            let message = format!("`{expr}` has the same value on every pass of the loop");
            let finding = Finding::hint(Code::LoopInvariant, Anchor::Node(node), message);
            checker.claim(node, Some(finding.fixed_by(Hoist { head, node })));
        }
    }
}

struct Hoist {
    head: BlockId,
    node: NodeId,
}

impl Remedy for Hoist {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let (facts, body, mut plan) = (Facts::new(draft.cx), draft.cx.body, Plan::default());
        let hoisting = Survey::new(&facts, Effort::Slight)
            .and_then(|survey| invariants::of_loop(&survey, self.head)?.only(self.node));
        let Some(hoisting) = hoisting else { return Vec::new() };
        hoisting.hoist(body, &mut plan);
        let title = format!("Hoist the invariant `{}` out of the loop", quote(body, self.node));
        planned(draft, title, &plan)
    }
}

/// Nobody would bring in a variable for `n - 1`, `-x` or `len(a)`.
fn is_slight(body: &Body, node: NodeId) -> bool {
    let expr = body.expr_at(node);
    expr.size <= 3
        && match expr.kind {
            ExprKind::Binary(op, ..) => matches!(op, BinaryOp::Add | BinaryOp::Subtract),
            kind => !matches!(kind, ExprKind::Call(_)),
        }
}
