//! Removes loops, replaces them by formulas, or moves work out of them.

mod closed_form;
pub(crate) mod invariants;

use super::survey::{Survey, planned};
use crate::ir::{BlockId, BlockKind, Body, ExprKind, Traits, Var};
use crate::rewrite::{Draft, Plan};

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    plan_with(draft, |_| true)
}

/// Without formulas in a large file, where the validator can't afford their inductions.
pub(crate) fn plan_provable(draft: Draft<'_>) -> Plan {
    plan_with(draft, |survey| survey.is_thorough())
}

/// Leaves the loops around a rewritten one for the next round.
fn plan_with(draft: Draft<'_>, has_formulas: fn(&Survey<'_>) -> bool) -> Plan {
    planned(draft, |survey, plan| {
        let (body, mut rewritten) = (survey.body, survey.body.end());
        for head in body.blocks.ids().rev().filter(|&head| is_free_loop(survey, head)) {
            if rewritten < body.statement_end(head) {
                continue;
            }
            let is_rewritten = remove(survey, head, plan)
                || (has_formulas(survey) && closed_form::replace(survey, head, plan))
                || invariants::of_loop(survey, head).is_some_and(|it| it.hoist(body, plan));
            if is_rewritten {
                plan.end_rewrite();
                rewritten = head;
            } else if body.is_test(head)
                && matches!(body.expr_at(body.root(head)).kind, ExprKind::OpenBound(..))
            {
                plan.skip(head, "`for-bound` is not set, so the number of its passes is open");
            }
        }
    })
}

pub(crate) fn is_free_loop(survey: &Survey<'_>, head: BlockId) -> bool {
    let body = survey.body;
    body.is_loop(head)
        && survey.is_open(head)
        && !survey.has_frozen(body.statement(head))
        && !body.has_unfinished(body.statement(head))
}

/// Whether a loop does nothing but assign variables, and its author has said nothing about it.
fn only_computes(body: &Body, head: BlockId) -> bool {
    use BlockKind::{Assign, Declare, Jump, Skip, Test};
    body.statement(head).all(|block| {
        !body.has(block, Traits::OBSERVABLE | Traits::ANNOTATED)
            && matches!(body.blocks[block].kind, Assign | Jump | Declare | Test | Skip)
    })
}

/// The variables that a loop changes and that are read after it, ascending.
fn results(survey: &Survey<'_>, head: BlockId) -> Vec<Var> {
    let (body, blocks) = (survey.body, survey.body.statement(head));
    let mut changed = Vec::from_iter(blocks.flat_map(|block| body.changes(block)).copied());
    changed.sort_unstable();
    changed.dedup();
    changed.retain(|&var| {
        let values = survey.symbolic.values_in(var, blocks);
        values.iter().any(|&value| survey.uses().is_read_outside(value, blocks))
    });
    changed
}

fn remove(survey: &Survey<'_>, head: BlockId, plan: &mut Plan) -> bool {
    let body = survey.body;
    let is_removed = only_computes(body, head)
        && results(survey, head).is_empty()
        && body.statement(head).filter(|&it| body.is_loop(it)).all(|it| survey.symbolic.ends(it));
    if is_removed {
        plan.remove(head);
    }
    is_removed
}
