//! `division-by-zero`: in `d := 0; y := x / d`, the divisor is always 0.

use crate::answers::Code;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, quote};
use crate::ir::ExprKind;

pub(super) fn check(checker: &mut Checker<'_>) {
    let body = checker.facts.cx.body;
    for &(block, division) in &checker.facts.foldings().zero_divisions {
        if !checker.matters(block) {
            continue;
        }
        let divisor = division - 1;
        let message = match body.expr_at(divisor).kind {
            ExprKind::Constant(_) => "dividing by 0 stops the run".to_owned(),
            _ => format!(
                "`{}` is always 0 here, and dividing by 0 stops the run",
                quote(body, divisor)
            ),
        };
        checker.claim(
            division,
            Some(Finding::warning(Code::DivisionByZero, Anchor::Node(division), message)),
        );
    }
}
