//! `same-value`: a variable holds the value of an expression that is spelled otherwise.

use crate::answers::Code;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Planned, name, quote};
use crate::passes::gvn::{Reuse, Source, reuses};

pub(super) fn check(checker: &mut Checker<'_>) {
    let Some(survey) = checker.survey() else { return };
    let body = survey.body;
    for Reuse { node, source } in reuses(&survey) {
        let (Source::Variable(var), block) = (source, body.block_of(node)) else { continue };
        let is_own_target = body.definition(block).is_some_and(|it| it.0 == var);
        let is_operand = body.variables_of(body.nodes[node]).contains(&var);
        if !checker.matters(block)
            || !body.expr_at(node).is_operation()
            || is_own_target
            || is_operand
        {
            continue;
        }
        let (holder, expr) = (name(body, var), quote(body, node));
        let message = format!("`{holder}` already holds the value of `{expr}`");
        let fix = Planned::new(format!("Use `{holder}`, which has the same value"), |plan| {
            survey.replace(block, node, var.into(), plan);
        });
        checker.claim(
            node,
            Some(Finding::hint(Code::SameValue, Anchor::Node(node), message).fixed_by(fix)),
        );
    }
}
