//! Regenerates each run of assignments from its DAG (Algorithms 4.2 and 4.6 of the SLC paper).
//!
//! A [`Stretch`] is the DAG of one run. Its [`Schedule`] says which instructions remain, and in
//! which order. The two plans differ only in how they name the intermediate results.

mod edit;
mod names;
mod schedule;
mod stretch;

use self::names::KeptNames;
use self::schedule::Schedule;
use self::stretch::{runs, stretches};
use crate::collections::IdVec;
use crate::ir::{BlockId, BlockKind, Role};
use crate::rewrite::{Draft, Plan, Slot};

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    let (mut plan, mut position) = (Plan::default(), 0);
    free_inner_variables(draft, &mut plan);
    note_skipped(draft, &mut plan);
    for stretch in stretches(draft) {
        let schedule = Schedule::new(&stretch);
        let targets = Vec::from_iter(schedule.instructions.iter().map(|instruction| {
            position += 1;
            instruction.output.map_or_else(|| plan.numbered(position).into(), Slot::from)
        }));
        edit::record(&mut plan, draft.body(), &stretch, &schedule, &targets);
        plan.end_rewrite();
    }
    plan
}

/// [`plan`] with the user's names, and only for the runs that it makes cheaper by one of the two
/// costs and dearer by neither.
pub(crate) fn plan_keeping_names(draft: Draft<'_>) -> Plan {
    let mut plan = Plan::default();
    for stretch in stretches(draft) {
        let schedule = Schedule::new(&stretch);
        let old = (stretch.statements.len(), stretch.operations);
        let new = (schedule.instructions.len(), schedule.operations);
        if new == old || new.0 > old.0 {
            continue;
        }
        let mut kept = KeptNames::new(&stretch, &schedule);
        let targets = Vec::from_iter(schedule.instructions.iter().map(|instruction| {
            let block = stretch.statements[instruction.time.statement].block;
            let var = instruction.output.or_else(|| kept.claim(instruction));
            var.map_or_else(|| plan.temporary(block).into(), Slot::from)
        }));
        edit::record(&mut plan, draft.body(), &stretch, &schedule, &targets);
        plan.end_rewrite();
    }
    plan
}

/// `ssa` and `dag` rename every variable that lives inside one run of assignments. So their names
/// `v1`, `v2`, … need avoid only the others, and a second pass picks the same ones.
pub(super) fn free_inner_variables(draft: Draft<'_>, plan: &mut Plan) {
    let body = draft.body();
    let mut is_reserved = IdVec::filled(false, body.variables.end());
    let mut assigned_in = IdVec::filled(BlockId::NONE, body.variables.end());
    let mut is_in_run = IdVec::filled(false, body.blocks.end());
    for run in runs(draft) {
        for block in run {
            body.reads(block)
                .iter()
                .for_each(|&var| is_reserved[var] |= assigned_in[var] != run.start);
            body.writes(block).iter().for_each(|&var| assigned_in[var] = run.start);
            is_in_run[block] = true;
        }
    }
    let mentioned = body
        .blocks
        .ids()
        .filter(|&block| !is_in_run[block])
        .flat_map(|block| body.mentioned(block));
    for &var in
        mentioned.chain(body.inputs.iter().flatten()).chain(&draft.cx.live_at_end().to_vec())
    {
        is_reserved[var] = true;
    }
    body.variables
        .ids()
        .filter(|&var| !is_reserved[var] && !body.variables[var].is_array)
        .for_each(|var| plan.free(var));
}

fn note_skipped(draft: Draft<'_>, plan: &mut Plan) {
    let body = draft.body();
    let mut runs = runs(draft).peekable();
    for block in body.blocks.ids() {
        while runs.next_if(|run| run.end <= block).is_some() {}
        let is_assignment = (body.blocks[block].kind, body.blocks[block].role)
            == (BlockKind::Assign, Role::Statement);
        if is_assignment
            && !draft.is_frozen(block)
            && runs.peek().is_none_or(|run| !run.contains(block))
        {
            plan.skip(
                block,
                "a DAG holds only plain assignments of numbers, without procedures or inner scopes",
            );
        }
    }
}
