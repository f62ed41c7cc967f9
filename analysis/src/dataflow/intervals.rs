//! Interval analysis, refined by tests and assertions. A variable that is absent from a fact may
//! have any value.

use std::borrow::Cow;

use super::interval::{Bound, Interval};
use super::solver::{Dataflow, Direction};
use super::tabulate::{Combination, Element, Tabulate};
use crate::answers::Interpretation;
use crate::collections::{IdMap, IdVec, Lists};
use crate::ir::Context;
use crate::ir::{BinaryOp, BlockId, BlockKind, Body, ExprId, ExprKind, NodeId, UnaryOp, Var};

pub(crate) type Ranges = IdMap<Var, Interval>;

/// Each loop that settles makes all those inside it settle again. So one with more levels of loops
/// than this, itself included, gives up the variables that it assigns from the start.
const MAX_LOOP_LEVELS: u32 = 32;

pub(crate) struct Intervals<'p> {
    body: &'p Body,
    interpretation: Interpretation,
    definitions: Lists<Var, BlockId>,
    /// For each block, how many loops nest in its statement.
    loop_levels: IdVec<BlockId, u32>,
}

impl<'p> Intervals<'p> {
    pub(crate) fn new(cx: Context<'p>) -> Self {
        let body = cx.body;
        let mut loop_levels = IdVec::filled(0, body.blocks.end());
        for block in body.blocks.ids().rev() {
            if body.is_loop(block) {
                loop_levels[block] += 1;
            }
            if let Some(arm) = body.arm_of(block) {
                loop_levels[arm.test] = loop_levels[arm.test].max(loop_levels[block]);
            }
        }
        let definitions = body.definitions(|_| true);
        Self { body, interpretation: cx.options.interpretation, definitions, loop_levels }
    }

    /// `None` if the expression always divides by zero.
    fn evaluate(&self, expr: ExprId, ranges: &Ranges) -> Option<Interval> {
        let interpretation = self.interpretation;
        let is_integer = interpretation == Interpretation::Integer;
        let exact = match self.body.exprs[expr].kind {
            ExprKind::Variable(var) => return ranges.get(var).cloned().or(Some(Interval::ALL)),
            ExprKind::Constant(constant) => {
                Some(interpretation.constant(&self.body.constants[constant]))
            }
            ExprKind::Unary(op, operand) => match self.evaluate(operand, ranges)? {
                operand if op == UnaryOp::Plus => return Some(operand),
                operand if is_integer => return Some(operand.negated()),
                operand => {
                    operand.single_value().and_then(|value| interpretation.unary(op, value).ok())
                }
            },
            ExprKind::Binary(op, left, right) if op.is_arithmetic() => {
                let (left, right) = (self.evaluate(left, ranges)?, self.evaluate(right, ranges)?);
                if is_integer {
                    return left.apply(op, &right);
                }
                left.single_value()
                    .zip(right.single_value())
                    .and_then(|(left, right)| interpretation.fold(op, left, right))
            }
            _ => None,
        };
        Some(exact.map_or(Interval::ALL, Interval::exactly))
    }

    /// The ranges in which a test gives `false`, and those in which it gives `true`.
    fn split(&self, test: ExprId, ranges: Option<Ranges>) -> [Option<Ranges>; 2] {
        let Some(ranges) = ranges else { return [None, None] };
        match self.body.exprs[test].kind {
            ExprKind::Bool(false) => [Some(ranges), None],
            ExprKind::Bool(true) => [None, Some(ranges)],
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let [fails, holds] = self.split(operand, Some(ranges));
                [holds, fails]
            }
            ExprKind::Binary(op, left, right) if op.is_connective() => {
                let decisive = usize::from(op == BinaryOp::Or);
                let mut first = self.split(left, Some(ranges));
                let mut both = self.split(right, first[1 - decisive].take());
                self.join(&mut both[decisive], &first[decisive]);
                both
            }
            ExprKind::Binary(op, left, right)
                if !op.is_arithmetic() && self.interpretation != Interpretation::Free =>
            {
                [negation(op), op].map(|op| self.refine(op, left, right, ranges.clone()))
            }
            // The loop runs with or without its bound, so both outcomes allow equality.
            ExprKind::OpenBound(op, left, right) if self.interpretation != Interpretation::Free => {
                [mirror(op), op].map(|op| self.refine(op, left, right, ranges.clone()))
            }
            _ => [Some(ranges.clone()), Some(ranges)],
        }
    }

    fn assume(&self, test: BlockId, outcome: bool, ranges: Option<Ranges>) -> Option<Ranges> {
        // After a call has changed a variable, the test tells nothing of its value.
        if !self.body.changes(test).is_empty() {
            return ranges;
        }
        self.split(self.body.value(test), ranges)[usize::from(outcome)].take()
    }

    /// The ranges in which a comparison holds, if it can.
    fn refine(
        &self,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        mut ranges: Ranges,
    ) -> Option<Ranges> {
        for (op, side, other) in [(op, left, right), (mirror(op), right, left)] {
            let other = self.evaluate(other, &ranges)?;
            let refined = self.evaluate(side, &ranges)?.satisfying(op, &other)?;
            if let ExprKind::Variable(var) = self.body.exprs[side].kind {
                ranges.set(var, refined.informative());
            }
        }
        Some(ranges)
    }

    /// A cycle of calls has no head, and may assign anything.
    fn is_assigned_in(&self, head: BlockId, var: Var) -> bool {
        if head == BlockId::NONE {
            return true;
        }
        let blocks = self.definitions.get(var);
        blocks
            .get(blocks.partition_point(|&block| block < head))
            .is_some_and(|&block| block < self.body.statement_end(head))
    }
}

/// Whether the ranges can be solved with this much effort: it counts blocks and nodes, each again
/// for every loop around it.
pub(crate) fn is_affordable(body: &Body, mut effort: usize) -> bool {
    let loops = body.blocks.ids().filter(|&block| body.is_loop(block));
    body.blocks.ids().chain(loops.flat_map(|head| body.statement(head))).all(|block| {
        effort.checked_sub(1 + body.nodes_of(block).len()).inspect(|&left| effort = left).is_some()
    })
}

fn negation(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Equal => BinaryOp::NotEqual,
        BinaryOp::Less => BinaryOp::GreaterEqual,
        BinaryOp::LessEqual => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::LessEqual,
        BinaryOp::GreaterEqual => BinaryOp::Less,
        _ => BinaryOp::Equal,
    }
}

/// The comparison with its operands swapped.
fn mirror(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessEqual => BinaryOp::GreaterEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        op => op,
    }
}

/// The two facts if both are reached. Otherwise `fact` becomes their join.
fn both<'f>(
    fact: &'f mut Option<Ranges>,
    other: &'f Option<Ranges>,
) -> Option<(&'f mut Ranges, &'f Ranges)> {
    if fact.is_none() {
        fact.clone_from(other);
        return None;
    }
    fact.as_mut().zip(other.as_ref())
}

impl Dataflow for Intervals<'_> {
    /// `None` where no run arrives.
    type Fact = Option<Ranges>;
    const DIRECTION: Direction = Direction::Forward;

    fn widens(&self) -> bool {
        true
    }

    fn extremal(&self) -> Option<Ranges> {
        Some(Ranges::default())
    }

    fn join(&self, fact: &mut Option<Ranges>, other: &Option<Ranges>) {
        let Some((ranges, other)) = both(fact, other) else { return };
        ranges.intersect_with(other, |_, left, right| left.hull(right).informative());
    }

    fn transfer(&self, block: BlockId, fact: &mut Option<Ranges>) {
        let Some(ranges) = fact else { return };
        let body = self.body;
        let evaluate =
            |(var, node): (Var, NodeId)| Some((var, self.evaluate(body.nodes[node], ranges)?));
        let values: Option<Vec<_>> =
            body.assigned_values(block).into_iter().map(evaluate).collect();
        let Some(values) = values else { return *fact = None };
        let is_assigned = |var: Var| values.iter().any(|&(target, _)| target == var);
        body.changes(block)
            .iter()
            .filter(|&&var| !is_assigned(var))
            .for_each(|&var| ranges.set(var, None));
        values.into_iter().for_each(|(target, range)| ranges.set(target, range.informative()));
        if body.blocks[block].kind == BlockKind::Assert {
            *fact = self.assume(block, true, fact.take());
        }
    }

    fn along<'f>(
        &self,
        from: BlockId,
        to: BlockId,
        outcome: bool,
        fact: &'f Option<Ranges>,
    ) -> Option<Cow<'f, Option<Ranges>>> {
        let mut fact = match self.body.is_test(from) {
            true => Cow::Owned(self.assume(from, outcome, fact.clone())),
            false => Cow::Borrowed(fact),
        };
        if self.body.is_loop(to)
            && self.loop_levels[to] > MAX_LOOP_LEVELS
            && let Some(ranges) = fact.to_mut()
        {
            let vars: Vec<Var> = ranges.entries().into_iter().map(|(var, _)| var).collect();
            let assigned = vars.into_iter().filter(|&var| self.is_assigned_in(to, var));
            assigned.for_each(|var| ranges.set(var, None));
        }
        Some(fact)
    }

    /// A variable that the loop leaves alone has the range that it enters with. Ignoring what comes
    /// round for it lets narrowing before the loop take effect inside.
    fn join_back_edge(&self, head: BlockId, fact: &mut Option<Ranges>, other: &Option<Ranges>) {
        // A loop that nothing enters does not keep itself going.
        let (Some(ranges), Some(other)) = (fact, other) else { return };
        let entering = ranges.clone();
        ranges.intersect_with(other, |var, entering, returning| {
            let hull = entering.hull(returning);
            if hull == *entering || self.is_assigned_in(head, var) {
                hull.informative()
            } else {
                Some(entering.clone())
            }
        });
        for (var, range) in entering.without(other).entries() {
            if !self.is_assigned_in(head, var) {
                ranges.set(var, Some(range.clone()));
            }
        }
    }

    fn widen(&self, head: BlockId, old: &Option<Ranges>, new: &mut Option<Ranges>) {
        let Some((new, old)) = both(new, old) else { return };
        new.intersect_with(old, |var, new, old| {
            let mut hull = old.hull(new);
            if hull != *old && self.is_assigned_in(head, var) {
                hull.low = if hull.low < old.low { Bound::MinusInfinity } else { hull.low };
                hull.high = if hull.high > old.high { Bound::PlusInfinity } else { hull.high };
            }
            hull.informative()
        });
    }

    /// Only an infinite bound improves, so each changes at most once.
    fn narrow(&self, head: BlockId, old: &Option<Ranges>, fact: &mut Option<Ranges>) {
        let (Some(old), Some(new)) = (old, &mut *fact) else { return *fact = None };
        let mut narrowed = old.clone();
        narrowed.overlay(new, |var, old, new| {
            let low = if old.low == Bound::MinusInfinity { &new.low } else { &old.low };
            let high = if old.high == Bound::PlusInfinity { &new.high } else { &old.high };
            let refined = Interval { low: low.clone(), high: high.clone() };
            let is_inside = old.hull(new) == *old;
            if is_inside && !self.is_assigned_in(head, var) {
                new.clone()
            } else if refined.low <= refined.high {
                refined
            } else {
                old.clone()
            }
        });
        *new = narrowed;
    }
}

impl Tabulate for Intervals<'_> {
    const COMBINATION: Combination = Combination::Join;

    fn bottom(&self) -> Option<Option<Ranges>> {
        Some(None)
    }

    fn elements(&self, fact: &Option<Ranges>) -> Vec<Element> {
        let entries = fact.iter().flat_map(Ranges::entries);
        entries.map(|(var, range)| Element::Range(var, Box::new(range.clone()))).collect()
    }

    fn insert(&self, fact: &mut Option<Ranges>, element: &Element) {
        if let (Some(ranges), Element::Range(var, range)) = (fact, element) {
            ranges.set(*var, Some(Interval::clone(range)));
        }
    }

    fn about(&self, fact: &Option<Ranges>, vars: &[Var]) -> Option<Ranges> {
        fact.as_ref().map(|ranges| ranges.restricted_to(vars))
    }
}
