//! `pde` and `pfe`: partial dead code elimination, as in section 4.2 of Geser, Knoop, Lüttgen,
//! Rüthing and Steffen, "Non-monotone Fixpoint Iterations to Resolve Second Order Effects".
//!
//! Assignments sink as far as they can and useless ones go, until neither step changes anything.
//! That optimum moves many assignments for no gain, so [`history`] then takes back each move that
//! no elimination depends on.
//!
//! No step solves equations for the whole body. An assignment walks from one mention of its
//! variables to the next, and once it is blocked it waits until its blocker has moved. A move leaves
//! every other assignment as useful as it was, so after the first elimination only arrivals can die.

mod delay;
mod elimination;
mod history;
mod motion;

use std::cmp::Reverse;

use self::motion::{Instance, Motion};
use super::skeleton::Skeleton;
use crate::collections::{IdVec, Partition};
use crate::dataflow::facts::Facts;
use crate::ir::{BlockId, BlockKind, Body};
use crate::rewrite::{Draft, Plan, Statement};

/// Beyond this many assignments and their arrivals, the rest stay where they are.
const MAX_INSTANCES: u32 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Uselessness {
    Dead,
    Faint,
}

pub(crate) fn plan_dead(draft: Draft<'_>) -> Plan {
    plan(draft, Uselessness::Dead)
}

pub(crate) fn plan_faint(draft: Draft<'_>) -> Plan {
    plan(draft, Uselessness::Faint)
}

fn plan(draft: Draft<'_>, uselessness: Uselessness) -> Plan {
    let (body, mut plan) = (draft.body(), Plan::default());
    let is_instance = |block: BlockId| body.is_removable(block) && !draft.is_frozen(block);
    let skeleton = Skeleton::new(body, &|block| {
        is_instance(block) || body.blocks[block].kind == BlockKind::Skip
    });
    let mut motion = Motion::new(draft.cx, &skeleton, is_instance);
    let originals = motion.instances.ids();
    let useless = Facts::new(draft.cx).useless_assignments(draft.frozen);
    let useless =
        originals.filter(|&id| useless.binary_search(&motion.instances[id].origin).is_ok());
    let useless = Vec::from_iter(useless);
    match uselessness {
        Uselessness::Dead => motion.eliminate_dead(useless),
        Uselessness::Faint => useless.into_iter().for_each(|id| _ = motion.eliminate(id)),
    }
    let mut awake = Vec::from_iter(originals);
    for round in 1.. {
        let Some(&first) = awake.first() else { break };
        if motion.instances.end() > originals.end + MAX_INSTANCES {
            plan.skip(motion.instances[first].origin, "too many assignments have moved already");
            break;
        }
        awake = motion.sink(awake, round);
    }

    let is_present = motion.survivors();
    let departed = originals.filter(|&id| !is_present[id]).map(|id| motion.instances[id].origin);
    let departed = Vec::from_iter(departed);
    let mut dependent = dependent_variables(body, &departed);
    for &block in &departed {
        plan.resume_rewrite(dependent.root(body.changes(block)[0].0));
        plan.remove(block);
    }
    let survivors =
        motion.instances.entries().filter(|&(id, instance)| is_present[id] && instance.round > 0);
    let mut arrivals: Vec<&Instance> = survivors.map(|(_, instance)| instance).collect();
    arrivals.sort_by_key(|instance| (instance.part, Reverse(instance.round), instance.pattern));
    for instance in arrivals {
        plan.resume_rewrite(dependent.root(body.changes(instance.origin)[0].0));
        plan.insert(skeleton.start_of(instance.part), Statement::Copy(instance.origin));
    }
    plan
}

/// Joins the targets of those assignments that may have made way for each other.
fn dependent_variables(body: &Body, blocks: &[BlockId]) -> Partition {
    let mut is_target = IdVec::filled(false, body.variables.end());
    blocks.iter().flat_map(|&block| body.changes(block)).for_each(|&var| is_target[var] = true);
    let mut partition = Partition::new(body.variables.end().0);
    for &block in blocks {
        let mentioned = body.mentioned(block);
        mentioned
            .iter()
            .filter(|&&var| is_target[var])
            .for_each(|var| partition.merge(mentioned[0].0, var.0));
    }
    partition
}
