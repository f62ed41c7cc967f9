//! `endless-loop`: in `while i < 10 do s := s + i`, nothing changes `i`.

use std::cell::LazyCell;

use crate::answers::Code;
use crate::dataflow::facts::Facts;
use crate::dataflow::foldings::Foldings;
use crate::dataflow::termination::{Trend, keeps_holding};
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, name};
use crate::ir::{BlockId, Body, Context, ExprKind, Role, Traits};

const MAX_NAMES: usize = 3;

pub(super) fn check(checker: &mut Checker<'_>) {
    let (cx, body, foldings) = (checker.facts.cx, checker.facts.cx.body, checker.facts.foldings());
    for head in (0..cx.graph.node_count()).map(|node| cx.graph.steps(node).start) {
        if !body.is_loop(head) || !checker.matters(head) {
            continue;
        }
        let until = body.latch(head).filter(|&latch| body.blocks[latch].role == Role::Until);
        let test = until.unwrap_or(head);
        if !body.is_test(test) || matches!(body.exprs[body.value(test)].kind, ExprKind::Bool(_)) {
            continue;
        }
        if foldings.zero_divisions.iter().any(|&(block, _)| block == test) {
            continue;
        }
        let trend = until.is_none().then(|| keeps_holding(cx, head)).flatten();
        let goes_on = foldings.decision(test).map(|arm| arm.branch == until.is_none());
        if !goes_on.unwrap_or(trend.is_some()) || !only_goes_round(body, foldings, head) {
            continue;
        }
        let message = match trend {
            Some(Trend::Away { var, is_upward }) => format!(
                "`{}` only gets {} in the loop, so once entered it never ends",
                name(body, var),
                if is_upward { "larger" } else { "smaller" },
            ),
            Some(Trend::Still) if body.has(test, Traits::VARIABLE) => {
                format!(
                    "{} in the loop, so once entered it never ends",
                    still_variables(body, test)
                )
            }
            _ => format!("this test is always {}, so the loop never ends", until.is_none()),
        };
        checker.report(Finding::warning(Code::EndlessLoop, Anchor::Block(test), message));
        // Folding the test to `true` would hide the fault.
        checker.dismiss(test);
    }
}

/// The test of a `repeat` that makes one pass or never ends, and why. It may end, so it is no finding.
pub(in crate::diagnostics) fn stuck_repeat(cx: Context<'_>) -> Option<(BlockId, String)> {
    let (body, facts) = (cx.body, LazyCell::new(|| Facts::new(cx)));
    body.blocks.ids().filter(|&it| body.blocks[it].role == Role::Until).find_map(|test| {
        let head = body.blocks[test].parent;
        let is_stuck = body.is_test(test)
            && body.has(test, Traits::VARIABLE)
            && !body.has(test, Traits::UNSTABLE)
            && body.reads(test).iter().all(|var| {
                body.statement(head).rev().all(|block| !body.changes(block).contains(var))
            })
            && only_goes_round(body, facts.foldings(), head);
        let why = "in the loop, so it makes one pass or never ends";
        is_stuck.then(|| (test, format!("{} {why}", still_variables(body, test))))
    })
}

/// Whether some pass through the loop comes back to its head, and none can jump out.
fn only_goes_round(body: &Body, foldings: &Foldings, head: BlockId) -> bool {
    let blocks = body.statement(head);
    let leaves = |&jump: &BlockId| {
        let is_outside = |&next: &BlockId| next != BlockId::NONE && !blocks.contains(next);
        body.latch(head) != Some(jump)
            && foldings.reaches(body, jump)
            && body.successors(jump).iter().any(is_outside)
    };
    let comes_back = |before: BlockId| {
        let outcome = body.successors(before)[0] == head;
        before >= head && foldings.reaches(body, before) && foldings.allows(before, outcome)
    };
    body.graph.steps_before(head).any(comes_back)
        && !body.jumps_in(blocks).iter().any(leaves)
        && !(body.traits.has(Traits::UNFINISHED)
            && body.statement(head).any(|it| body.has(it, Traits::UNFINISHED)))
}

fn still_variables(body: &Body, test: BlockId) -> String {
    let mut names = Vec::new();
    for &var in body.reads(test) {
        let quoted = format!("`{}`", name(body, var));
        if names.len() <= MAX_NAMES && !names.contains(&quoted) {
            names.push(quoted);
        }
    }
    match names.as_slice() {
        [only] => format!("{only} never changes"),
        [most @ .., last] if names.len() <= MAX_NAMES => {
            format!("{} and {last} never change", most.join(", "))
        }
        _ => "nothing that this test reads changes".to_owned(),
    }
}
