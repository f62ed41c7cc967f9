//! Guesses which tests can be decided: those that compare values which earlier definitions and
//! tests have related to each other, or to constants.

use super::{Effort, Symbolic};
use crate::collections::Partition;
use crate::dataflow::ssa::ValueId;
use crate::ir::{BlockId, ExprKind, NodeId, Traits};

/// The class of all that may have a constant bound. A value's own id there is one more than its id.
const BOUNDED: u32 = 0;

struct Classes(Partition);

impl Classes {
    /// The one unbounded class of some values, and how many of them are in it.
    #[inline]
    fn common(&mut self, values: impl Iterator<Item = ValueId>) -> Option<(u32, usize)> {
        let mut classes =
            values.map(|value| self.0.root(value.0 + 1)).filter(|&class| class != BOUNDED);
        classes.try_fold((BOUNDED, 0), |(common, count), class| {
            (count == 0 || class == common).then_some((class, count + 1))
        })
    }
}

impl Symbolic<'_> {
    /// The tests that are worth a proof, ascending.
    pub(crate) fn suspect_tests(&self) -> Vec<BlockId> {
        let Symbolic { body, ssa, .. } = *self;
        let (graph, mut suspects) = (&body.graph, Vec::new());
        let mut classes = Classes(Partition::new(ssa.values().end.0 + 1));
        for node in (0..graph.node_count()).filter(|&node| ssa.dominators.is_reached(node)) {
            for phi in ssa.phis(node) {
                let sources = graph.predecessors(node).map(|(from, _)| from < node).chain([true]);
                let forward = sources
                    .zip(ssa.operands(phi))
                    .filter(|&(is_forward, &it)| is_forward && it != ValueId::NONE);
                let mut roots = forward.map(|(_, operand)| classes.0.root(operand.0 + 1));
                if let Some(class) = roots.next().filter(|&first| roots.all(|root| root == first)) {
                    classes.0.merge(class, phi.0 + 1);
                }
            }
            for block in graph.steps(node) {
                if self.is_guard(block) {
                    let is_related = self.relate_compared(block, &mut classes);
                    let is_suspect = is_related
                        || self.effort == Effort::Thorough
                        || body.has(block, Traits::DIVISION);
                    suspects.extend((is_suspect && body.is_test(block)).then_some(block));
                } else if !body.has(block, Traits::EFFECT) {
                    let class = match classes.common(ssa.read(body, block).iter().copied()) {
                        _ if body.has(block, Traits::DIVISION) => BOUNDED,
                        Some((class, 0 | 1)) => class,
                        Some(_) => BOUNDED,
                        None => continue,
                    };
                    ssa.written(block).for_each(|value| classes.0.merge(class, value.0 + 1));
                }
            }
        }
        suspects
    }

    /// Returns whether the sides of some comparison were related already.
    fn relate_compared(&self, guard: BlockId, classes: &mut Classes) -> bool {
        let body = self.body;
        let is_comparison = |node: NodeId| match body.expr_at(node).kind {
            ExprKind::Binary(op, ..) | ExprKind::OpenBound(op, ..) => {
                !op.is_arithmetic() && !op.is_connective()
            }
            _ => false,
        };
        let mut was_related = false;
        for comparison in body.outermost(body.nodes_of(guard), is_comparison) {
            let values = body
                .subtree(comparison)
                .map(|node| self.value_of(node))
                .filter(|&it| it != ValueId::NONE);
            was_related |= classes.common(values.clone()).is_some_and(|(_, count)| count != 1);
            let second = values.clone().nth(1).map_or(BOUNDED, |value| value.0 + 1);
            values.for_each(|value| classes.0.merge(second, value.0 + 1));
        }
        was_related
    }
}
