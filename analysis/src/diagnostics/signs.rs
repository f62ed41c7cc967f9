//! Signs of a bug. A fix in bulk would tidy the mistake away, and its author's work with it.

use super::placement::{finding_of, placed};
use super::rules::endless_loop::stuck_repeat;
use super::rules::undefined_variable::is_never_set;
use crate::answers::{Code, Diagnostic, Error};
use crate::dataflow;
use crate::db::Db;
use crate::ir::{BlockKind, Body, BodyId, BodyKind};

/// Why nothing should be fixed in bulk, if there is a reason. A finding that a comment silences is
/// none. An ambiguous body stops more than fixes, and is not looked for here.
pub(crate) fn sign_of_bug(db: &dyn Db) -> Option<Error> {
    let is_sign = |it: &&Diagnostic| match it.code {
        Code::EndlessLoop | Code::FailingAssertion | Code::MisspeltName => true,
        Code::UndefinedVariable => is_never_set(finding_of(db, it).1),
        _ => false,
    };
    if let Some(sign) = placed(db).diagnostics.iter().find(is_sign) {
        return Some(Error { code: Some(sign.code), ..refusal(&sign.message).at(sign.span) });
    }
    let (program, cx) = (dataflow::program(db), dataflow::context(db, BodyId::MAIN));
    for body in program.bodies.ids() {
        if let Some((test, why)) = stuck_repeat(dataflow::context(db, body)) {
            return Some(refusal(&why).at(dataflow::locator(db, body).block_span(test)));
        }
    }
    let has_work =
        program.bodies.iter().any(|body| body.blocks.ids().any(|block| body.only_assigns(block)));
    let has_outcome =
        !cx.live_at_end().is_empty() || program.bodies.iter().any(|body| shows_something(body));
    (has_work && !has_outcome).then(|| {
        Error::new(
            "nothing was fixed, as this program has nothing to show: no variable is live at the end, \
             and it has no `print` and no assertion. Name its results with `out`",
        )
    })
}

fn refusal(why: &str) -> Error {
    Error::new(format!("this looks like a bug, so nothing was fixed: {why}"))
}

fn shows_something(body: &Body) -> bool {
    body.blocks.iter().any(|block| match block.kind {
        BlockKind::Return => body.kind == BodyKind::Main && !block.nodes.is_empty(),
        kind => matches!(kind, BlockKind::Print | BlockKind::Assert),
    })
}
