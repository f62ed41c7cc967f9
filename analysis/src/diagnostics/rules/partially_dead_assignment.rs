//! `partially-dead-assignment`: in `y := a + b; if c > 0 then y := 4`, the sum is wasted on one
//! branch. It looks only for an assignment that can sink into an `if` just after it, and so finds
//! less than `pde` does.

use crate::answers::{Code, Fix};
use crate::collections::Ids;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, LINES, Remedy, name, planned};
use crate::ir::{Arm, BlockId, Body, Control, Traits, Var};
use crate::rewrite::{Draft, Place, Plan};

/// How many blocks before an `if` are looked at.
const REACH: u32 = 64;

struct Sink {
    block: BlockId,
    target: Var,
    /// The branch that reads the value.
    reader: Arm,
}

pub(super) fn check(checker: &mut Checker<'_>) {
    let (facts, body, graph) = (checker.facts, checker.facts.cx.body, checker.facts.cx.graph);
    let at_end = std::cell::LazyCell::new(|| facts.cx.live_at_end());
    let mut found = Vec::new();
    for test in (0..graph.node_count()).map(|node| graph.last_step(node)) {
        if !matches!(body.blocks[test].control, Control::Branch { .. }) || !body.is_test(test) {
            continue;
        }
        let live_on =
            |next: BlockId| facts.live().output(graph.node_of(next)).unwrap_or_else(|| &at_end);
        let [on_then, on_else] = body.successors(test).map(live_on);
        if on_then == on_else || !checker.matters(test) || facts.foldings().decision(test).is_some()
        {
            continue;
        }
        let arm = body.arm_of(test);
        let first = body.blocks_in(arm).start.max(BlockId(test.0.saturating_sub(REACH)));
        for block in Ids::new(first, test) {
            if let Some((target, _)) = body.assignment(block)
                && on_then.contains(target) != on_else.contains(target)
                && body.arm_of(block) == arm
                && checker.matters(block)
                && can_sink(body, block, test)
            {
                found.push(Sink {
                    block,
                    target,
                    reader: Arm { test, branch: on_then.contains(target) },
                });
            }
        }
    }
    // Of several such `if`s, the first.
    found.sort_by_key(|sink| sink.block);
    found.dedup_by_key(|sink| sink.block);
    for sink in found {
        let Arm { test, branch } = sink.reader;
        let (name, other) = (name(body, sink.target), branch_name(!branch));
        let message = format!(
            "this value of `{name}` is wasted on the `{other}` branch of the `if` at {LINES}"
        );
        let link = if branch { "wasted when this is false" } else { "wasted when this is true" };
        let finding =
            Finding::hint(Code::PartiallyDeadAssignment, Anchor::Block(sink.block), message);
        checker.report(finding.linked([Anchor::Block(test)], link).fixed_by(sink));
    }
}

fn can_sink(body: &Body, block: BlockId, test: BlockId) -> bool {
    let mut passed = Ids::new(block + 1, test + 1);
    let keeps_meaning = |&var: &Var| body.is_visible(var, test);
    !body.has(block, Traits::UNSTABLE)
        && !passed.any(|later| body.conflict(block, later))
        && body.jumps_in(Ids::new(block, test)).is_empty()
        && (body.extents.is_empty() || body.mentioned(block).iter().all(keeps_meaning))
}

fn branch_name(branch: bool) -> &'static str {
    if branch { "then" } else { "else" }
}

impl Remedy for Sink {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let mut plan = Plan::default();
        plan.relocate(self.block, Place::start_of(draft.body(), self.reader));
        let (name, branch) = (name(draft.body(), self.target), branch_name(self.reader.branch));
        planned(draft, format!("Sink the assignment to `{name}` into the `{branch}` branch"), &plan)
    }
}
