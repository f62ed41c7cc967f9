//! The textbook's `init`, `final`, `flow` and `interflow`, between rows.

use crate::answers::EdgeKind;
use crate::dataflow::interprocedural::{Linked, RowId, StepId, StepKind};
use crate::ir::BodyId;

/// `None` is the start or the end of the main program.
pub(super) struct Flow {
    pub(super) from: Option<RowId>,
    pub(super) to: Option<RowId>,
    pub(super) kind: EdgeKind,
    /// After a test.
    pub(super) outcome: Option<bool>,
}

/// The edge from the start, then those of each row.
pub(super) fn edges(linked: &Linked) -> Vec<Flow> {
    let row = |step: StepId| linked.steps.get(step).map(|step| step.row);
    let first = row(linked.landing(linked.start(BodyId::MAIN)));
    let mut edges = vec![Flow { from: None, to: first, kind: EdgeKind::Plain, outcome: None }];
    for (id, own) in linked.rows.entries() {
        let last = own.steps.end - 1;
        let is_test = linked.steps[last].next[1] != StepId::NONE;
        let is_call = matches!(linked.steps[last].kind, StepKind::Call(_));
        let kind = if is_call { EdgeKind::Resumption } else { EdgeKind::Plain };
        for (next, outcome) in linked.successors(last) {
            if next != StepId::END || own.body == BodyId::MAIN {
                edges.push(Flow {
                    from: Some(id),
                    to: row(next),
                    kind,
                    outcome: is_test.then_some(outcome),
                });
            }
        }
    }
    let calls = calls(linked);
    for (kind, at) in [(EdgeKind::Call, 0), (EdgeKind::Return, 2)] {
        let pairs = sorted(calls.iter().map(|call| (Some(call[at]), Some(call[at + 1]))));
        edges.extend(pairs.into_iter().map(|(from, to)| Flow { from, to, kind, outcome: None }));
    }
    edges
}

/// Each call, entry, exit and return. A call in an expression has the row of its block for both.
pub(super) fn calls(linked: &Linked) -> Vec<[RowId; 4]> {
    sorted(linked.steps.entries().filter_map(|(id, step)| {
        let StepKind::Call(callee) = step.kind else { return None };
        let [entry, exit] = linked.entry_and_exit(callee);
        Some([id, entry, exit, id + 1].map(|step| linked.steps[step].row))
    }))
}

/// Without repeats.
pub(super) fn sorted<T: Ord>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut values: Vec<T> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}
