//! `simplify`: laws of the chosen interpretation, wherever they save an operation or a connective.
//!
//! An expression is brought to a normal form and written again at its cheapest. If that does not
//! help, `context.rs` tries it with what definitions and tests say about its variables.

mod boolean;
mod clues;
mod connectives;
mod context;
mod law;

use self::clues::Clues;
pub(crate) use self::law::Law;
use super::fold;
use super::formula::{Formula, Writer, cost};
use super::survey::{Survey, is_pure, planned};
use crate::answers::Interpretation;
use crate::dataflow::constants;
use crate::dataflow::symbolic::{Constraint, Polynomial, Products};
use crate::ir::{BinaryOp, BlockId, BlockKind, Body, ExprKind, NodeId, UnaryOp};
use crate::rewrite::{Draft, Plan, Value};

/// Of a larger expression, only the parts are looked at.
const MAX_NODES: u16 = 96;
/// In a smaller one, the parts are looked at even if the whole gains nothing.
const FEW_NODES: u16 = 24;

/// A cheaper way to write one node, whatever its variables hold.
pub(crate) struct Simplification {
    pub(crate) node: NodeId,
    pub(crate) value: Value,
    pub(crate) law: Law,
    saving: u32,
}

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    if draft.cx.options.interpretation == Interpretation::Free {
        return Plan::default();
    }
    planned(draft, |survey, plan| {
        let mut context = context::Rewriter::new(survey);
        // A later block may take in an earlier one.
        for block in survey.body.blocks.ids().rev().filter(|&block| survey.is_open(block)) {
            // An assertion spells out what its author wants to have checked.
            if context.has_removed(block) || survey.body.blocks[block].kind == BlockKind::Assert {
                continue;
            }
            let found =
                if is_promising(survey.body, block) { in_block(survey, block) } else { Vec::new() };
            if found.is_empty() {
                context.rewrite(draft, block, plan);
            }
            for Simplification { node, value, .. } in found {
                write(draft, survey, node, value, plan);
            }
        }
    })
}

fn write(draft: Draft<'_>, survey: &Survey<'_>, node: NodeId, value: Value, plan: &mut Plan) {
    match value {
        Value::Truth(truth) => fold(draft, node, constants::Value::Truth(truth), plan),
        _ => survey.replace(survey.body.block_of(node), node, value, plan),
    }
    plan.end_rewrite();
}

/// A very cheap test that a block must pass for [`in_block`] to find anything.
#[inline]
pub(crate) fn is_promising(body: &Body, block: BlockId) -> bool {
    let nodes = body.nodes_of(block);
    nodes.len() > 1 && Clues::default().are_found_in(body, nodes)
}

/// The smallest parts of a block that give all the saving, in order.
pub(crate) fn in_block(survey: &Survey<'_>, block: BlockId) -> Vec<Simplification> {
    let mut found = Vec::new();
    for root in survey.body.roots(block) {
        collect(survey, block, root, &mut found);
    }
    found
}

fn collect(survey: &Survey<'_>, block: BlockId, node: NodeId, found: &mut Vec<Simplification>) {
    let (body, first) = (survey.body, found.len());
    let size = body.expr_at(node).size;
    if size <= MAX_NODES && !Clues::default().are_found_in(body, body.subtree(node)) {
        return;
    }
    let is_tried = size <= MAX_NODES && survey.is_replaceable(block, node);
    let own = is_tried.then(|| of_node(survey, node)).flatten();
    if own.is_some()
        || !is_tried
        || size <= FEW_NODES
        || !is_pure(body, node)
        || is_logical(body, node)
    {
        body.operands_at(node).into_iter().for_each(|it| collect(survey, block, it, found));
    }
    let inner: u32 = found[first..].iter().map(|it| it.saving).sum();
    if let Some(own) = own.filter(|own| own.saving > inner) {
        found.truncate(first);
        found.push(own);
    }
}

fn is_logical(body: &Body, node: NodeId) -> bool {
    match body.expr_at(node).kind {
        ExprKind::Binary(op, ..) => op.is_connective(),
        kind => matches!(kind, ExprKind::Unary(UnaryOp::Not, _)),
    }
}

fn of_node(survey: &Survey<'_>, node: NodeId) -> Option<Simplification> {
    let (body, symbolic) = (survey.body, &survey.symbolic);
    match body.expr_at(node).kind {
        _ if is_logical(body, node) => return connectives::simplify(survey, node),
        ExprKind::Unary(..) | ExprKind::Binary(..) if is_pure(body, node) => {}
        _ => return None,
    }
    if !symbolic.is_integer() {
        return boolean::simplify(body, node);
    }
    // Only what the node reads is written, which its place can read as before.
    let holder = |value| Some(symbolic.ssa.variable(value));
    let writer = Writer { survey, holder: &holder, model: body.subtree(node) };
    let formula = Form::of(survey, node)?.written(&writer)?;
    let saving = cost(body, body.subtree(node)).checked_sub(formula.cost).filter(|&it| it > 0)?;
    let law = Law::between(body, node, &formula.value);
    Some(Simplification { node, value: formula.value, law, saving })
}

/// An expression, or the difference between the sides of a comparison.
#[derive(Clone)]
struct Form {
    polynomial: Polynomial,
    comparison: Option<BinaryOp>,
}

impl Form {
    fn of(survey: &Survey<'_>, node: NodeId) -> Option<Self> {
        let polynomial = |node: NodeId| survey.symbolic.polynomial(node, Products::Grouped);
        match survey.body.expr_at(node).kind {
            ExprKind::Binary(op, ..) if !op.is_arithmetic() => {
                let [left, right] = survey.body.operand_nodes(node).map(polynomial);
                Some(Self { polynomial: left?.minus(&right?), comparison: Some(op) })
            }
            _ => Some(Self { polynomial: polynomial(node)?, comparison: None }),
        }
    }

    fn written(&self, writer: &Writer<'_, '_>) -> Option<Formula> {
        let Some(op) = self.comparison else { return writer.cheapest(&self.polynomial) };
        let expanded = self.polynomial.expanded().filter(|it| *it != self.polynomial);
        let compared = |it: &Polynomial| {
            writer.comparison(&Constraint::comparing(it, op, &Polynomial::default()))
        };
        std::iter::once(&self.polynomial)
            .chain(&expanded)
            .filter_map(compared)
            .min_by_key(|it| it.cost)
    }
}
