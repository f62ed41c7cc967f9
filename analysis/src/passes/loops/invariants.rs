//! What a loop computes anew on every pass, though it is always the same.
//!
//! Only what every pass computes is hoisted, and only onto the runs that make a pass. So no run does
//! more than it did.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::results;
use crate::dataflow::symbolic::{Effect, Products};
use crate::ir::{Arm, BlockId, Body, ExprId, ExprKind, NodeId, Role, Traits, Var};
use crate::passes::hoisting::can_precompute;
use crate::passes::survey::{Survey, is_pure, operations};
use crate::rewrite::{Place, Plan, Statement, Temporary, Value};

#[derive(Clone, Copy)]
struct Invariant {
    node: NodeId,
    /// Its whole assignment can move.
    is_whole: bool,
}

pub(crate) struct Hoisting {
    head: BlockId,
    /// Whether the loop is entered, unless that is known or the invariants are in its test.
    guard: Option<Value>,
    invariants: Vec<Invariant>,
}

pub(crate) fn of_loop(survey: &Survey<'_>, head: BlockId) -> Option<Hoisting> {
    hoisting(survey, head, || is_entered(survey, head))
}

/// The operations that [`of_loop`] hoists. Where a guard would do, this needs no proof.
pub(crate) fn operations_in(survey: &Survey<'_>, head: BlockId) -> Vec<NodeId> {
    let is_entered = || guard(survey, head).is_none() && is_entered(survey, head);
    let invariants = hoisting(survey, head, is_entered).into_iter().flat_map(|it| it.invariants);
    invariants.map(|it| it.node).filter(|&node| survey.body.expr_at(node).is_operation()).collect()
}

fn hoisting(
    survey: &Survey<'_>,
    head: BlockId,
    is_entered: impl FnOnce() -> bool,
) -> Option<Hoisting> {
    let body = survey.body;
    if body.is_test(head) {
        let invariants = in_block(survey, head, head, !body.has(head, Traits::OBSERVABLE));
        if !invariants.is_empty() {
            return Some(Hoisting { head, guard: None, invariants });
        }
    }
    let is_entered = LazyCell::new(is_entered);
    let (mut invariants, mut read) = (Vec::new(), FxHashSet::<Var>::default());
    read.extend(body.reads(head));
    let mut is_sure = !body.has(head, Traits::OBSERVABLE);
    for block in body.statements(body.blocks_in(Some(Arm { test: head, branch: true }))) {
        let blocks = body.statement(block);
        read.extend(blocks.flat_map(|it| body.reads(it)));
        for mut invariant in in_block(survey, head, block, is_sure) {
            invariant.is_whole = invariant.node == body.root(block)
                && body.assignment(block).is_some_and(|(var, _)| {
                    let mut others = body.statement(head).filter(|&it| it != block);
                    // Only arithmetic lets the validator see that the loop has made a pass.
                    (survey.symbolic.is_integer() || !results(survey, head).contains(&var))
                        && !read.contains(&var)
                        && survey.visibility().at(var, Place::Before(head))
                        && body.loop_start(head).is_none_or(|it| !body.mentioned(it).contains(&var))
                        && others.all(|it| !body.changes(it).contains(&var))
                })
                && *is_entered;
            // A copy costs nothing where it is, but its variable may then take the value at once.
            if invariant.is_whole || body.expr_at(invariant.node).is_operation() {
                invariants.push(invariant);
            }
        }
        if !body.jumps_in(blocks).is_empty() {
            break;
        }
        is_sure &=
            blocks.into_iter().all(|it| !body.is_loop(it) && !body.has(it, Traits::OBSERVABLE));
    }
    if invariants.is_empty() {
        return None;
    }
    let guard = if *is_entered { None } else { Some(guard(survey, head)?) };
    Some(Hoisting { head, guard, invariants })
}

/// What can fail is hoisted only if the run `is_sure` to come to it.
fn in_block(survey: &Survey<'_>, head: BlockId, block: BlockId, is_sure: bool) -> Vec<Invariant> {
    let Survey { body, symbolic, .. } = survey;
    let start = body.loop_start(head);
    let is_sure = is_sure && start.is_none_or(|it| !body.has(it, Traits::OBSERVABLE));
    let is_fixed = |node: NodeId| match body.expr_at(node).kind {
        ExprKind::Variable(var) => {
            !symbolic.varies_in(head, symbolic.value_of(node))
                && start.is_none_or(|it| !body.changes(it).contains(&var))
                && survey.visibility().at(var, Place::Before(head))
        }
        // It may read globals that no node names.
        ExprKind::Call(_) => {
            start.is_none()
                && symbolic
                    .polynomial(node, Products::Grouped)
                    .is_some_and(|call| !call.has_value(|value| symbolic.varies_in(head, value)))
        }
        _ => true,
    };
    let is_invariant = |node: NodeId| {
        let expr = body.expr_at(node);
        let is_copied = body.copied(block).is_some() && body.assignment(block).is_some();
        (expr.is_operation() || is_copied)
            && expr.traits.has(Traits::VARIABLE)
            && node < body.certain_end(block)
            && (is_sure || !expr.traits.has(Traits::FALLIBLE))
            && is_pure(body, node)
            && !body.pinned.contains(node)
            && body.subtree(node).rev().all(is_fixed)
            && can_precompute(body, block, node)
    };
    if !survey.is_open(block) || body.blocks[block].role == Role::Declaration {
        return Vec::new();
    }
    let nodes = body.outermost(body.nodes_of(block), is_invariant);
    let mut found = Vec::from_iter(nodes.map(|node| Invariant { node, is_whole: false }));
    found.sort_by_key(|it| it.node);
    found
}

fn is_entered(survey: &Survey<'_>, head: BlockId) -> bool {
    let Survey { body, symbolic, .. } = survey;
    if !body.is_test(head) {
        return true;
    }
    let kind = body.expr_at(body.root(head)).kind;
    let goes_on = || symbolic.constraint_after(&Effect::default(), body.root(head));
    kind == ExprKind::Bool(true)
        || (matches!(kind, ExprKind::Binary(..))
            && goes_on().is_some_and(|it| symbolic.holds_on_entry(head, &it)))
}

/// The loop's first test, if it costs no operation to make it twice.
fn guard(survey: &Survey<'_>, head: BlockId) -> Option<Value> {
    let body = survey.body;
    let is_free = |block: BlockId| {
        operations(body, body.nodes_of(block)) == 0 && is_pure(body, body.root(block))
    };
    if !body.is_test(head) || !is_free(head) {
        return None;
    }
    let test = body.root(head);
    let Some(start) = body.loop_start(head) else { return Some(Value::Written(test)) };
    let (counter, _) =
        body.definition(start).filter(|_| is_free(start) && survey.symbolic.is_integer())?;
    let ExprKind::Binary(op, left, right) = body.expr_at(test).kind else { return None };
    let compares_counter = body.exprs[left].kind == ExprKind::Variable(counter)
        && !body.variables_of(right).contains(&counter);
    compares_counter
        .then(|| Value::binary(op, Value::Written(body.root(start)), Value::Expr(right)))
}

impl Hoisting {
    pub(crate) fn only(mut self, node: NodeId) -> Option<Self> {
        self.invariants.retain(|it| it.node == node);
        (!self.invariants.is_empty()).then_some(self)
    }

    pub(crate) fn hoist(&self, body: &Body, plan: &mut Plan) -> bool {
        let (head, mut hoisted) = (self.head, Vec::new());
        // Without them, `check` would find that the loop may read a temporary that is not set.
        let mut defaults = Vec::new();
        let mut temporaries: FxHashMap<ExprId, Temporary> = FxHashMap::default();
        for &Invariant { node, is_whole } in &self.invariants {
            let block = body.block_of(node);
            if is_whole {
                plan.remove(block);
                hoisted.push(Statement::Copy(block));
                continue;
            }
            let temporary = *temporaries.entry(body.nodes[node]).or_insert_with(|| {
                let temporary = plan.temporary(block);
                hoisted.push(Statement::Assign(temporary.into(), Value::Written(node)));
                defaults.push(Statement::Assign(temporary.into(), Value::Number(0.into())));
                temporary
            });
            plan.replace(node, temporary);
        }
        let Some(test) = self.guard.clone() else {
            hoisted.into_iter().for_each(|statement| plan.insert(Place::Before(head), statement));
            return true;
        };
        // A `for` sets its counter even if it is not entered, so it stays outside the guard.
        if body.loop_start(head).is_none() {
            plan.remove(head);
            hoisted.push(Statement::Copy(head));
            defaults.clear();
        }
        plan.insert(
            Place::Before(head),
            Statement::If { test, then: hoisted, otherwise: defaults },
        );
        true
    }
}
