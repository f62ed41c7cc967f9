//! What the constants of a body decide: values, tests, and the code that no run reaches.

use dashu_int::IBig;

use super::constants::sparse::ConstantValues;
use super::constants::{Constants, Evaluator, Value};
use super::solver::solve;
use super::ssa::Ssa;
use crate::answers::Interpretation;
use crate::collections::{IdVec, Ids};
use crate::ir::{Arm, BlockId, Body, Context, ExprKind, NodeId, Role, Traits, is_trackable};

/// Each list is in the order of the blocks.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Foldings {
    /// The largest constant expressions that are not yet written as their value, and not pinned.
    pub(crate) constants: Vec<Folding>,
    pub(crate) zero_divisions: Vec<(BlockId, NodeId)>,
    /// The branch that each constant test takes. An `until` has no arm, and is no `Arm::test`
    /// elsewhere.
    pub(crate) decisions: Vec<Arm>,
    /// The assertions that are constant and false.
    pub(crate) failures: Vec<BlockId>,
    /// Whole statements, up to the last of their arm.
    pub(crate) unreachable: Vec<Ids<BlockId>>,
    /// For each node of the graph, and its end. Empty if all are reached.
    is_reached: IdVec<u32, bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Folding {
    pub(crate) block: BlockId,
    pub(crate) node: NodeId,
    pub(crate) value: Value,
}

/// `ssa` is asked for only if something can be constant. Without it, the dense solver serves.
pub(crate) fn foldings<'s>(cx: Context<'s>, ssa: impl FnOnce() -> Option<&'s Ssa>) -> Foldings {
    let (body, graph) = (cx.body, cx.graph);
    let mut foldings = Foldings::default();
    // This interpretation writes every constant as 0 or 1, so any block with one may change.
    let is_boolean = cx.options.interpretation == Interpretation::Boolean;
    let has_seed = |block: BlockId| is_boolean || has_seed(body, block);
    if body.jumps.is_empty() && !body.blocks.ids().any(has_seed) {
        return foldings;
    }
    let (evaluator, mut values) = (Evaluator::new(cx), Vec::new());
    if let Some(ssa) = ssa() {
        let known = ConstantValues::new(cx, ssa);
        let reached = (0..graph.node_count()).filter(|&node| known.is_reached[node]);
        for block in reached.flat_map(|node| graph.steps(node)) {
            if has_seed(block) || known.is_read_by(body, block) {
                evaluator.block(block, |node, _| known.at(body, node), &mut values);
                foldings.record(body, block, &values);
            }
        }
        foldings.is_reached = known.is_reached;
    } else {
        let constants = Constants::conditional(cx);
        let solution = solve(cx, &constants);
        solution.replay(graph, &constants, |block, known| {
            if has_seed(block) || !known.is_empty() {
                evaluator.block(block, |_, var| known.get(var), &mut values);
                foldings.record(body, block, &values);
            }
        });
        let is_reached = |node: u32| solution.input(node).is_some();
        let mut finals = graph.predecessors(graph.node_count());
        let can_finish = finals
            .any(|(it, outcome)| is_reached(it) && foldings.allows(graph.last_step(it), outcome));
        foldings.is_reached = (0..graph.node_count()).map(is_reached).chain([can_finish]).collect();
    }
    foldings.find_unreachable(body);
    foldings
}

/// Whether something in a block can be constant, or a zero divisor, while no variable is known.
#[inline]
fn has_seed(body: &Body, block: BlockId) -> bool {
    let is_closed = !body.has(block, Traits::VARIABLE) && !body.nodes_of(block).is_empty();
    is_closed
        || body.has(block, Traits::CLOSED_TERM | Traits::DIVISION)
        || body.targets(block).len() > 1
}

impl Foldings {
    pub(crate) fn decision(&self, test: BlockId) -> Option<Arm> {
        let at = self.decisions.binary_search_by_key(&test, |arm| arm.test).ok()?;
        Some(self.decisions[at])
    }

    /// Whether a run may leave a block with this outcome.
    pub(crate) fn allows(&self, block: BlockId, outcome: bool) -> bool {
        self.decision(block).is_none_or(|arm| arm.branch == outcome)
    }

    /// Whether some path that no constant test rules out leads to a block, or to the end.
    #[inline]
    pub(crate) fn reaches(&self, body: &Body, block: BlockId) -> bool {
        self.is_reached.is_empty() || self.is_reached[body.graph.node_of(block)]
    }

    fn find_unreachable(&mut self, body: &Body) {
        for node in (0..body.graph.node_count()).filter(|&node| !self.is_reached[node]) {
            let first = body.graph.steps(node).start;
            if self.unreachable.last().is_none_or(|blocks| blocks.end <= first) {
                let arm = body.arm_of(first);
                let last = body.blocks_in(arm).end - 1;
                let is_own = body.arm_of(last) == arm
                    && matches!(body.blocks[last].role, Role::LoopStep | Role::Until | Role::Exit);
                let blocks = Ids::new(first, last + u32::from(!is_own));
                self.unreachable.extend((!blocks.is_empty()).then_some(blocks));
            }
        }
    }

    fn record(&mut self, body: &Body, block: BlockId, values: &[Option<Value>]) {
        let nodes = body.nodes_of(block);
        let value_at = |node: NodeId| values[(node - nodes.start) as usize].as_ref();
        let first_new = self.constants.len();
        let is_foldable = |node: NodeId| value_at(node).is_some() && !body.pinned.contains(node);
        for node in body.outermost(nodes, is_foldable) {
            let value = value_at(node).filter(|value| is_worth_writing(body, node, value));
            self.constants.extend(value.map(|value| Folding { block, node, value: value.clone() }));
        }
        self.constants[first_new..].reverse();
        for node in nodes.filter(|_| body.has(block, Traits::DIVISION)) {
            if matches!(body.expr_at(node).kind, ExprKind::Binary(op, ..) if op.is_division())
                && value_at(node - 1) == Some(&Value::Number(IBig::ZERO))
            {
                self.zero_divisions.push((block, node));
            }
        }
        match values.last() {
            Some(&Some(Value::Truth(branch))) if body.is_test(block) => {
                self.decisions.push(Arm { test: block, branch });
            }
            Some(Some(Value::Truth(false))) => self.failures.push(block),
            _ => {}
        }
    }
}

fn is_worth_writing(body: &Body, node: NodeId, value: &Value) -> bool {
    match (body.expr_at(node).kind, value) {
        (ExprKind::Bool(_), _) => false,
        (ExprKind::Constant(constant), Value::Number(number)) => {
            body.constants[constant] != *number
        }
        (_, Value::Number(number)) => is_trackable(number),
        (_, Value::Truth(_)) => true,
    }
}
