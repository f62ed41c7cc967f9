//! Which bodies call which, and which steps a valid path reaches.

use crate::collections::{IdVec, components};
use crate::dataflow::interprocedural::linked::{Linked, StepId, StepKind};
use crate::ir::BodyId;

pub(super) fn find_cycles(linked: &mut Linked) {
    let mut callees = IdVec::filled(Vec::new(), linked.frames.end());
    for step in linked.steps.iter() {
        if let StepKind::Call(callee) = step.kind {
            callees[step.body].push(callee);
        }
    }
    linked.cycles = components(callees.end(), |body| &callees[body]);
    for (index, cycle) in linked.cycles.iter().enumerate() {
        cycle.iter().for_each(|&body| linked.frames[body].cycle = index);
    }
    let mut is_called = vec![false; linked.cycles.len()];
    for (caller, callees) in callees.entries() {
        for cycle in callees.iter().map(|&callee| linked.frames[callee].cycle) {
            is_called[cycle] |= cycle != linked.frames[caller].cycle;
        }
    }
    linked.frames.iter_mut().for_each(|frame| frame.is_root = !is_called[frame.cycle]);
}

/// Nothing follows a jump, or a call of a procedure that can't return.
pub(super) fn mark_reached(linked: &mut Linked) {
    let roots = linked.frames.ids().filter(|&body| linked.frames[body].is_root);
    let mut pending: Vec<StepId> = roots.map(|body| linked.start(body)).collect();
    // For each procedure, the returns that wait for its end to be reached.
    let mut waiting = IdVec::<BodyId, Vec<StepId>>::filled(Vec::new(), linked.frames.end());
    while let Some(id) = pending.pop() {
        if linked.steps.get(id).is_none_or(|step| step.is_reached) {
            continue;
        }
        linked.steps[id].is_reached = true;
        let step = &linked.steps[id];
        match step.kind {
            StepKind::Call(callee) => {
                let [entry, exit] = linked.entry_and_exit(callee);
                let list =
                    if linked.steps[exit].is_reached { &mut pending } else { &mut waiting[callee] };
                list.push(id + 1);
                pending.push(entry);
            }
            _ if step.next[0] == StepId::END => {
                pending.append(&mut waiting[step.body]);
                pending.push(step.next[1]);
            }
            _ => pending.extend(step.next),
        }
    }
}
