//! `loop-invariant`: an expression has the same value on every pass.

use crate::answers::Code;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Planned, quote};
use crate::ir::{BinaryOp, Body, ExprKind, NodeId};
use crate::passes::loops::{invariants, is_free_loop};

pub(super) fn check(checker: &mut Checker<'_>) {
    let Some(survey) = checker.survey() else { return };
    let body = survey.body;
    for head in body.blocks.ids().filter(|&head| is_free_loop(&survey, head)) {
        let Some(hoisting) = invariants::of_loop(&survey, head).filter(|_| checker.matters(head))
        else {
            continue;
        };
        for &invariant in &hoisting.invariants {
            let node = invariant.node;
            if !checker.matters(body.block_of(node)) || is_slight(body, node) {
                continue;
            }
            let expr = quote(body, node);
            let message = format!("`{expr}` has the same value on every pass of the loop");
            let fix =
                Planned::new(format!("Hoist the invariant `{expr}` out of the loop"), |plan| {
                    hoisting.only(invariant).hoist(body, plan);
                });
            let finding = Finding::hint(Code::LoopInvariant, Anchor::Node(node), message);
            checker.claim(node, Some(finding.fixed_by(fix)));
        }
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
