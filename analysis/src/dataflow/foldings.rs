//! What the constants of a program decide: values, tests, and the code that no run reaches.

use std::ops::Range;

use dashu_int::IBig;

use super::constants::{Constants, Known, Value};
use crate::Interpretation;
use crate::context::Context;
use crate::program::{Arm, BlockId, ExprKind, NodeId, Program, Traits, is_trackable};
use crate::solver::{Solution, solve};

/// Each list is in textual order.
#[derive(Debug, Default)]
pub(crate) struct Foldings {
    /// The largest constant expressions that are not yet written as their value.
    pub(crate) constants: Vec<Folding>,
    pub(crate) zero_divisions: Vec<(BlockId, NodeId)>,
    /// The branch that each constant test takes.
    pub(crate) decisions: Vec<Arm>,
    /// Each runs to the end of its arm.
    pub(crate) unreachable: Vec<Range<BlockId>>,
    /// Some path that no constant test rules out reaches the end of the program.
    pub(crate) can_finish: bool,
    /// Where no test is constant, the solution is also the textbook's, and hover reuses it.
    pub(crate) textbook: Option<Solution<Known>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Folding {
    pub(crate) block: BlockId,
    pub(crate) node: NodeId,
    pub(crate) value: Value,
}

pub(crate) fn foldings(cx: Context<'_>) -> Foldings {
    let (program, graph) = (cx.program, cx.graph);
    let mut foldings = Foldings { can_finish: true, ..Foldings::default() };
    // This interpretation writes every constant as 0 or 1, so any block with one may change.
    let is_boolean = cx.options.interpretation == Interpretation::Boolean;
    if !is_boolean && !program.blocks.ids().any(|block| has_seed(program, block)) {
        return foldings;
    }
    let constants = Constants::conditional(cx);
    let solution = solve(cx, &constants);
    let mut values = Vec::new();
    solution.replay(graph, &constants, |block, known| {
        if is_boolean || !known.is_empty() || has_seed(program, block) {
            evaluate(program, &constants, block, known, &mut values);
            foldings.record(program, block, &values);
        }
    });
    for node in (0..graph.node_count()).filter(|&node| solution.input(node).is_none()) {
        let first = graph.steps(node).start;
        if foldings.unreachable.last().is_none_or(|blocks| blocks.end <= first) {
            foldings.unreachable.push(first..program.blocks_in(program.arm_of(first)).end);
        }
    }
    foldings.can_finish = graph.predecessors(graph.node_count()).any(|(node, outcome)| {
        let ruled_out = Arm { test: graph.steps(node).end - 1, branch: !outcome };
        solution.input(node).is_some() && foldings.decision(ruled_out.test) != Some(ruled_out)
    });
    foldings.textbook = foldings.decisions.is_empty().then_some(solution);
    foldings
}

/// Whether something in a block can be constant, or a zero divisor, while no variable is known.
#[inline]
fn has_seed(program: &Program, block: BlockId) -> bool {
    let block = &program.blocks[block];
    let is_closed = !block.traits.has(Traits::VARIABLE) && !block.nodes.is_empty();
    is_closed || block.traits.has(Traits::CLOSED_TERM | Traits::DIVISION)
}

/// Leaves the value of each of the block's nodes in `values`.
fn evaluate(
    program: &Program,
    constants: &Constants<'_>,
    block: BlockId,
    known: &Known,
    values: &mut Vec<Option<Value>>,
) {
    values.clear();
    let nodes = program.blocks[block].nodes.clone();
    for node in nodes.clone() {
        let value = constants.apply(program.nodes[node], known, |operand| {
            let last = node - 1;
            let at =
                if program.nodes[last] == operand { last } else { program.subtree(last).start - 1 };
            values[(at - nodes.start) as usize].clone()
        });
        values.push(value);
    }
}

impl Foldings {
    pub(crate) fn decision(&self, test: BlockId) -> Option<Arm> {
        let at = self.decisions.binary_search_by_key(&test, |arm| arm.test).ok()?;
        Some(self.decisions[at])
    }

    fn record(&mut self, program: &Program, block: BlockId, values: &[Option<Value>]) {
        let nodes = program.blocks[block].nodes.clone();
        let value_at = |node: NodeId| values[(node - nodes.start) as usize].as_ref();
        let first_new = self.constants.len();
        for node in program.outermost(nodes.clone(), |node| value_at(node).is_some()) {
            let value = value_at(node).filter(|value| is_worth_writing(program, node, value));
            self.constants.extend(value.map(|value| Folding { block, node, value: value.clone() }));
        }
        self.constants[first_new..].reverse();
        for node in nodes.clone() {
            if matches!(program.expr_at(node).kind, ExprKind::Binary(op, ..) if op.is_division())
                && value_at(node - 1) == Some(&Value::Number(IBig::ZERO))
            {
                self.zero_divisions.push((block, node));
            }
        }
        if program.is_test(block)
            && let Some(&Value::Truth(branch)) = value_at(nodes.end - 1)
        {
            self.decisions.push(Arm { test: block, branch });
        }
    }
}

fn is_worth_writing(program: &Program, node: NodeId, value: &Value) -> bool {
    match (program.expr_at(node).kind, value) {
        (ExprKind::Bool(_), _) => false,
        (ExprKind::Constant(constant), Value::Number(number)) => {
            program.constants[constant] != *number
        }
        (_, Value::Number(number)) => is_trackable(number),
        (_, Value::Truth(_)) => true,
    }
}
