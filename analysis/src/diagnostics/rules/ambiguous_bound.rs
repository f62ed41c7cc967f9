//! `ambiguous-bound`: courses differ on whether `for i := 1 to n` also runs with `i = n`.

use crate::answers::Code;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, quote};
use crate::ir::ExprKind;

pub(super) fn check(checker: &mut Checker<'_>) {
    let (body, graph) = (checker.facts.cx.body, checker.facts.cx.graph);
    // A counted loop pins what it implies.
    if body.pinned.is_empty() {
        return;
    }
    for test in (0..graph.node_count()).map(|node| graph.last_step(node)) {
        if body.is_test(test)
            && matches!(body.exprs[body.value(test)].kind, ExprKind::OpenBound(..))
            && checker.matters(test)
        {
            let [counter, bound] = body.operand_nodes(body.root(test));
            let message = format!(
                "courses differ on whether this loop also runs with `{} = {}`: \
                 set `for-bound` to `inclusive` or `exclusive`",
                quote(body, counter),
                quote(body, bound),
            );
            checker.report(Finding::hint(Code::AmbiguousBound, Anchor::Node(bound), message));
        }
    }
}
