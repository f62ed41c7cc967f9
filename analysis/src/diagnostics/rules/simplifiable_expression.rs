//! `simplifiable-expression`: a law of arithmetic saves an operation.

use crate::answers::Code;
use crate::answers::Interpretation;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Planned, quote, shortened};
use crate::ir::{BinaryOp, BlockKind, Body, ExprKind, NodeId, UnaryOp};
use crate::passes::formula::show;
use crate::passes::simplify::{Simplification, in_block, is_promising};

pub(super) fn check(checker: &mut Checker<'_>) {
    let has_laws = checker.facts.cx.options.interpretation != Interpretation::Free;
    let Some(survey) = checker.survey().filter(|_| has_laws) else { return };
    let body = survey.body;
    for block in body.blocks.ids().filter(|&block| is_promising(body, block)) {
        if !checker.matters(block)
            || !survey.is_open(block)
            || body.blocks[block].kind == BlockKind::Assert
        {
            continue;
        }
        for Simplification { node, value, law, .. } in in_block(&survey, block) {
            if is_negated_equation(body, node) {
                continue;
            }
            let simpler = shortened(&show(body, &value)).into_owned();
            let message = format!("`{}` is `{simpler}`", quote(body, node));
            let fix = Planned::new(format!("Simplify to `{simpler}` ({})", law.name()), |plan| {
                survey.replace(block, node, value, plan);
            });
            let finding = Finding::hint(Code::SimplifiableExpression, Anchor::Node(node), message);
            checker.claim(node, Some(finding.fixed_by(fix)));
        }
    }
}

/// The textbooks' WHILE has no other way to write `a != b`.
fn is_negated_equation(body: &Body, node: NodeId) -> bool {
    matches!(body.expr_at(node).kind, ExprKind::Unary(UnaryOp::Not, operand)
        if matches!(body.exprs[operand].kind, ExprKind::Binary(BinaryOp::Equal, ..)))
}
