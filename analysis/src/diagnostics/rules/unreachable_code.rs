//! `unreachable-code`: behind a constant test, as in `if 1 > 2 then x := 1`, or after a jump or a
//! loop that never ends.

use crate::answers::{Code, Fix};
use crate::collections::Ids;
use crate::dataflow::foldings::Foldings;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, LINES, Remedy, planned};
use crate::ir::{Arm, BlockId, Body, Role};
use crate::passes::{Pruning, prune};
use crate::rewrite::{Draft, Plan};

#[derive(Clone, Copy)]
enum Cause {
    /// The code is a whole arm of this test, which takes the other.
    Test(Arm),
    /// It follows the loop of this test, which always has that outcome.
    Loop(Arm),
    Jump(BlockId),
}

pub(super) fn check(checker: &mut Checker<'_>) {
    let (body, foldings) = (checker.facts.cx.body, checker.facts.foldings());
    let graph = &body.graph;
    for blocks in (0..graph.node_count()).map(|node| graph.steps(node)) {
        if !foldings.reaches(body, blocks.start) {
            blocks.for_each(|block| checker.dismiss(block));
        }
    }
    for &blocks in &foldings.unreachable {
        let Some(cause) = cause(body, foldings, blocks) else { continue };
        let always = |arm: Arm| if arm.branch { "always true" } else { "always false" };
        let (reason, link, note) = match cause {
            Cause::Test(arm) => {
                // The fix takes the test away too.
                checker.claim(body.root(arm.test), None);
                (format!("the test at {LINES} is {}", always(arm)), arm.test, always(arm))
            }
            Cause::Loop(arm) => (format!("the loop at {LINES} never ends"), arm.test, always(arm)),
            Cause::Jump(jump) => {
                (format!("control leaves at {LINES}"), jump, "control leaves here")
            }
        };
        let message = format!("this code never runs: {reason}");
        let finding = Finding::warning(Code::UnreachableCode, Anchor::Statements(blocks), message);
        let pruning = match cause {
            Cause::Test(arm) => Pruning::Test(arm),
            Cause::Loop(_) | Cause::Jump(_) => Pruning::Statements(blocks),
        };
        let finding = finding.linked([Anchor::Block(link)], note);
        checker.report(finding.fixed_if(pruning.is_possible(body), pruning));
    }
}

fn cause(body: &Body, foldings: &Foldings, blocks: Ids<BlockId>) -> Option<Cause> {
    if let Some(arm) =
        body.arm_of(blocks.start).filter(|&it| body.blocks_in(Some(it)).start == blocks.start)
    {
        return foldings.decision(arm.test).map(Cause::Test);
    }
    // No path leaves the statement before it. The first block in it that holds one back is blamed.
    let last = Ids::new(BlockId::FIRST, blocks.start).next_back()?;
    let before = body.ancestor_under(body.blocks[blocks.start].parent, last);
    let mut reached = Ids::new(before, blocks.start).filter(|&block| foldings.reaches(body, block));
    reached.find_map(|block| match foldings.decision(block) {
        Some(arm) if body.is_loop(block) => arm.branch.then_some(Cause::Loop(arm)),
        Some(arm) if body.blocks[block].role == Role::Until => {
            (!arm.branch).then_some(Cause::Loop(arm))
        }
        _ if body.is_test(block) || body.jumps.binary_search(&block).is_err() => None,
        _ => (!Ids::new(before, blocks.start).contains(body.successors(block)[0]))
            .then_some(Cause::Jump(block)),
    })
}

impl Remedy for Pruning {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        planned(draft, "Remove the unreachable code", &remove_all(draft, [self]))
    }
}

pub(in crate::diagnostics) fn plan(draft: Draft<'_>, chosen: &[&Finding]) -> Plan {
    remove_all(draft, chosen.iter().filter_map(|finding| finding.remedy()))
}

fn remove_all<'f>(draft: Draft<'_>, chosen: impl IntoIterator<Item = &'f Pruning>) -> Plan {
    let mut plan = Plan::default();
    prune(draft, chosen.into_iter().copied().collect(), &mut plan);
    plan
}
