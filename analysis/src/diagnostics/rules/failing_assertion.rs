//! `failing-assertion`: in `n := 5; assert n < 0`, the assertion is false on every run.

use crate::answers::Code;
use crate::collections::BitSet;
use crate::dataflow::intervals::{Intervals, is_affordable};
use crate::dataflow::solver::{Dataflow, solve};
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, name, shortened};
use crate::ir::{BlockId, BlockKind, Traits};

/// In a larger body, only constants decide an assertion.
const MAX_EFFORT: usize = 4_000;

pub(super) fn check(checker: &mut Checker<'_>) {
    let (cx, body) = (checker.facts.cx, checker.facts.cx.body);
    if !body.traits.has(Traits::MAY_STOP) {
        return;
    }
    let is_open =
        |block: BlockId| body.blocks[block].kind == BlockKind::Assert && checker.matters(block);
    let open: BitSet<BlockId> = body.blocks.ids().filter(|&block| is_open(block)).collect();
    let constant = checker.facts.foldings().failures.iter().filter(|&&block| open.contains(block));
    let mut found: Vec<(BlockId, String)> = Vec::new();
    if !open.is_empty() && is_affordable(body, MAX_EFFORT) {
        let intervals = Intervals::new(cx);
        solve(cx, &intervals).replay(cx.graph, &intervals, |block, on_entry| {
            let Some(ranges) = on_entry.as_ref().filter(|_| open.contains(block)) else { return };
            let mut after = on_entry.clone();
            intervals.transfer(block, &mut after);
            if after.is_none() && !body.has(block, Traits::DIVISION) {
                let known = |&var| Some((var, ranges.get(var)?));
                let reason = body.reads(block).iter().find_map(known).map(|(var, range)| {
                    format!(": `{}` is {}", name(body, var), shortened(&range.in_words()))
                });
                found.push((block, reason.unwrap_or_default()));
            }
        });
    }
    found.extend(constant.map(|&block| (block, String::new())));
    found.sort_by_key(|&(block, _)| block);
    found.dedup_by_key(|&mut (block, _)| block);
    for (block, reason) in found {
        let message = format!("this assertion fails on every run that gets here{reason}");
        checker.report(Finding::warning(Code::FailingAssertion, Anchor::Block(block), message));
        checker.dismiss(block);
    }
}
