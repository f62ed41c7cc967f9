//! Removes tests that decide nothing, and what both branches of an `if` repeat.

mod likeness;
mod threading;

use self::likeness::{are_alike, assign_alike, code_in, stands_in};
use super::cf::{Pruning, fold, prune};
use super::formula::negated;
use super::survey::{Survey, is_pure, planned};
use crate::collections::Ids;
use crate::dataflow::constants;
use crate::dataflow::symbolic::Claim;
use crate::ir::{Arm, BinaryOp, BlockId, BlockKind, Body, ExprKind, NodeId, Role, Traits};
use crate::rewrite::{Draft, Place, Plan, Statement};

/// Why an `if` needs no test.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Useless {
    Empty,
    /// This arm does what the other does.
    Same(Arm),
}

pub(crate) fn plan_decided(draft: Draft<'_>) -> Plan {
    planned(draft, |survey, plan| {
        let body = survey.body;
        let pruned = prune(draft, decided(survey).into_iter().map(Pruning::Test).collect(), plan);
        let is_left = |&test: &BlockId| {
            let next = pruned.get(pruned.partition_point(|blocks| blocks.end <= test));
            body.is_test(test) && survey.is_open(test) && next.is_none_or(|it| !it.contains(test))
        };
        for test in body.blocks.ids().filter(|_| survey.is_thorough()).filter(is_left) {
            if let Some((operand, truth)) = decided_operand(survey, test, body.root(test)) {
                fold(draft, operand, constants::Value::Truth(truth), plan);
                plan.end_rewrite();
            }
        }
    })
}

/// The first operand of an `and` or an `or` that is decided by itself.
fn decided_operand(survey: &Survey<'_>, test: BlockId, node: NodeId) -> Option<(NodeId, bool)> {
    let Survey { body, symbolic, .. } = survey;
    let ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) = body.expr_at(node).kind else {
        return None;
    };
    let is_open = |it: NodeId| is_pure(body, node) && body.expr_at(it).traits.has(Traits::VARIABLE);
    body.operand_nodes(node).into_iter().filter(|&it| is_open(it)).find_map(|operand| {
        let truth = symbolic.outcome(test, operand, &Claim::of_truth(true));
        truth.map(|truth| (operand, truth)).or_else(|| decided_operand(survey, test, operand))
    })
}

/// Leaves what is inside a rewritten `if` for the next round.
pub(crate) fn plan_merges(draft: Draft<'_>) -> Plan {
    planned(draft, |survey, plan| {
        let (body, mut free_from) = (survey.body, BlockId::FIRST);
        for test in body.blocks.ids().filter(|&test| is_free_if(survey, test)) {
            if test < free_from {
                continue;
            }
            let end = body.statement_end(test);
            if let Some(useless) = useless(survey, test) {
                useless.write(test, plan);
                free_from = end;
            } else if share_ends(survey, test, plan) || turn_round(body, test, plan) {
                free_from = end;
            } else if let Some(second) = threading::merge_next(survey, test, plan) {
                free_from = body.statement_end(second);
            }
            plan.end_rewrite();
        }
    })
}

/// The arms that earlier tests or ranges leave as the only way on.
pub(crate) fn decided(survey: &Survey<'_>) -> Vec<Arm> {
    let Survey { body, symbolic, .. } = survey;
    let tests = match survey.is_thorough() {
        true => body.blocks.ids().filter(|&block| body.is_test(block)).collect(),
        false => symbolic.suspect_tests(),
    };
    let decide = |test: BlockId| {
        if !survey.can_dissolve(test) || !body.has_arms(test) || !is_pure(body, body.root(test)) {
            return None;
        }
        let branch = symbolic.outcome(test, body.root(test), &Claim::of_truth(true))?;
        let arm = Arm { test, branch };
        (!(branch && body.is_loop(test)) && Pruning::Test(arm).is_possible(body)).then_some(arm)
    };
    tests.into_iter().filter_map(decide).collect()
}

/// Whether a block is the test of an `if` that may go or move, with all that is in it.
pub(crate) fn is_free_if(survey: &Survey<'_>, test: BlockId) -> bool {
    let body = survey.body;
    body.has_arms(test)
        && !body.is_loop(test)
        && survey.can_dissolve(test)
        && is_pure(body, body.root(test))
}

pub(crate) fn useless(survey: &Survey<'_>, test: BlockId) -> Option<Useless> {
    let (body, arms) = (survey.body, arms(test));
    let [then, otherwise] = arms.map(|arm| body.blocks_in(Some(arm)));
    if then.chain(otherwise).all(|block| body.is_skip(block)) {
        Some(Useless::Empty)
    } else if are_alike(body, then, otherwise) {
        Some(Useless::Same(arms[0]))
    } else {
        arms.into_iter()
            .find(|&arm| survey.is_thorough() && stands_in(survey, arm))
            .map(Useless::Same)
    }
}

impl Useless {
    pub(crate) fn write(self, test: BlockId, plan: &mut Plan) {
        match self {
            Self::Empty => plan.remove(test),
            Self::Same(arm) => plan.unwrap(arm),
        }
    }
}

fn arms(test: BlockId) -> [Arm; 2] {
    [true, false].map(|branch| Arm { test, branch })
}

/// Moves what both branches start with before the `if`, or else what they end with after it.
fn share_ends(survey: &Survey<'_>, test: BlockId, plan: &mut Plan) -> bool {
    let body = survey.body;
    let [then, otherwise] = arms(test).map(|arm| code_in(body, arm));
    let is_shared = |&(&one, &other): &(&BlockId, &BlockId)| {
        body.blocks[one].role == Role::Statement
            && !matches!(
                body.blocks[one].kind,
                BlockKind::Jump | BlockKind::Return | BlockKind::Skip
            )
            && !body.has_arms(one)
            && (are_alike(body, Ids::one(one), Ids::one(other)) || assign_alike(survey, one, other))
    };
    let passes_test = |&(&block, _): &(&BlockId, &BlockId)| {
        !body.changes(block).iter().any(|var| body.reads(test).contains(var))
    };
    let pairs = then.iter().zip(&otherwise);
    let mut shared = Vec::from_iter(pairs.take_while(|it| is_shared(it) && passes_test(it)));
    let mut place = Place::Before(test);
    if shared.is_empty() {
        shared.extend(then.iter().rev().zip(otherwise.iter().rev()).take_while(is_shared));
        shared.reverse();
        let (arm, next) = (body.arm_of(test), body.statement_end(test));
        place = if body.blocks_in(arm).contains(next) {
            Place::Before(next)
        } else {
            Place::EndOf(arm)
        };
    }
    for &(&kept, &other) in &shared {
        plan.relocate(kept, place);
        plan.remove(other);
    }
    !shared.is_empty()
}

/// `if b then skip else S` becomes `if not b then S`.
fn turn_round(body: &Body, test: BlockId, plan: &mut Plan) -> bool {
    let [then, otherwise] = arms(test).map(|arm| code_in(body, arm));
    let Some(copies) = threading::copies(body, &otherwise).filter(|_| then.is_empty()) else {
        return false;
    };
    let turned =
        Statement::If { test: negated(body, body.root(test)), then: copies, otherwise: Vec::new() };
    // So their comments go with them.
    otherwise.iter().for_each(|&block| plan.remove(block));
    plan.remove(test);
    plan.insert(Place::Before(test), turned);
    true
}
