//! Sharing by value, which does in one sweep what `cse` and `cp` do in a round for each link of a
//! chain: once `y1` is a copy of `x1`, `y1 * a` recurs as `x1 * a`, and so on.
//!
//! A walk down the dominator tree gives one number to the values that the same operators make of
//! the same operands. It knows no law of arithmetic.

use rustc_hash::FxHashMap;

use super::Sharing;
use crate::collections::{IdVec, Ids, NONE};
use crate::dataflow::expressions::Evaluation;
use crate::dataflow::ssa::{Ssa, ValueId};
use crate::ir::{BinaryOp, BlockId, CalleeId, ExprKind, NodeId, Role, Traits, UnaryOp, Var};
use crate::passes::hoisting::can_precompute;
use crate::rewrite::{Draft, Slot, Visibility};

type Number = u32;

#[derive(PartialEq, Eq, Hash)]
enum Operator {
    Constant(u32),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Element,
    Length,
    Call(CalleeId),
}

/// Where the value with some number can be had.
#[derive(Clone, Copy, Default)]
struct Source {
    /// It serves while its variable still holds it.
    holder: Option<ValueId>,
    /// It serves in the blocks that it dominates.
    origin: Option<(BlockId, NodeId)>,
}

impl<'a> Sharing<'a> {
    /// Settles every operation whose value some block before it has computed on every path.
    pub(in crate::passes) fn of_values(draft: Draft<'a>, ssa: &Ssa, uses_holders: bool) -> Self {
        let body = draft.body();
        let mut numbering = Numbering {
            sharing: Self::new(draft, Evaluation::Certain, Vec::new(), |_| true),
            ssa,
            uses_holders,
            visibility: Visibility::new(body),
            sources: IdVec::default(),
            terms: FxHashMap::default(),
            number_of: IdVec::filled(NONE, ssa.values().end),
            current: body.variables.ids().map(|var| ssa.at_start(var)).collect(),
            replaced: Vec::new(),
            dominates: IdVec::filled(false, body.graph.node_count()),
        };
        body.variables.ids().for_each(|var| numbering.define(ssa.at_start(var), None));
        numbering.walk();
        numbering.sharing
    }
}

struct Numbering<'a, 's> {
    sharing: Sharing<'a>,
    ssa: &'s Ssa,
    uses_holders: bool,
    visibility: Visibility<'a>,
    sources: IdVec<Number, Source>,
    terms: FxHashMap<(Operator, Vec<Number>), Number>,
    number_of: IdVec<ValueId, Number>,
    /// What each variable holds where the walk is, and the values that this has replaced.
    current: IdVec<Var, ValueId>,
    replaced: Vec<ValueId>,
    /// Tells for each node of the graph whether it dominates the place of the walk.
    dominates: IdVec<u32, bool>,
}

impl Numbering<'_, '_> {
    fn walk(&mut self) {
        let (cx, ssa) = (self.sharing.draft.cx, self.ssa);
        // Each node to enter, or to leave with so many replaced values.
        let mut pending: Vec<(u32, Option<usize>)> = vec![(0, None)];
        while let Some((node, leaving)) = pending.pop() {
            if node == cx.graph.node_count() {
                continue;
            }
            self.dominates[node] = leaving.is_none();
            if let Some(kept) = leaving {
                self.replaced
                    .drain(kept..)
                    .rev()
                    .for_each(|it| self.current[ssa.variable(it)] = it);
                continue;
            }
            cx.checkpoint();
            pending.push((node, Some(self.replaced.len())));
            pending.extend(ssa.dominators.children(node).iter().rev().map(|&it| (it, None)));
            for phi in ssa.phis(node) {
                let reached = ssa.operands(phi).iter().filter(|&&it| it != ValueId::NONE);
                let mut numbers = reached.map(|&it| self.number_of[it]);
                let first = numbers.next().filter(|&first| first != NONE);
                self.define(phi, first.filter(|&first| numbers.all(|it| it == first)));
            }
            cx.graph.steps(node).for_each(|block| self.block(block));
        }
    }

    /// Without a number, the value equals no other.
    fn define(&mut self, value: ValueId, number: Option<Number>) {
        let number = number.unwrap_or_else(|| self.sources.add(Source::default()));
        self.number_of[value] = number;
        self.replaced.push(std::mem::replace(&mut self.current[self.ssa.variable(value)], value));
        if self.holder(number).is_none() {
            self.sources[number].holder = Some(value);
        }
    }

    fn holder(&self, number: Number) -> Option<Var> {
        let value = self.sources[number].holder?;
        Some(self.ssa.variable(value)).filter(|&var| self.current[var] == value)
    }

    fn origin(&self, number: Number) -> Option<(BlockId, NodeId)> {
        let graph = self.sharing.draft.cx.graph;
        self.sources[number].origin.filter(|&(block, _)| self.dominates[graph.node_of(block)])
    }

    fn block(&mut self, block: BlockId) {
        let (draft, body) = (self.sharing.draft, self.sharing.draft.body());
        let (nodes, numbers) = (body.nodes_of(block), self.numbers(block));
        let number_at = |node: NodeId| numbers[(node - nodes.start) as usize];
        if !draft.is_frozen(block) {
            let is_free =
                |node: NodeId| body.expr_at(node).is_tracked() && !body.pinned.contains(node);
            let (mut end, mut computed) = (nodes.end, Vec::new());
            while let Some(node) = Ids::new(nodes.start, end).rfind(|&node| is_free(node)) {
                let is_shared = self.share(block, node, number_at(node));
                end = if is_shared { body.subtree(node).start } else { node };
                computed.extend((!is_shared).then_some(node));
            }
            let certain_end = body.certain_end(block);
            let is_statement = body.blocks[block].role == Role::Statement && !body.is_loop(block);
            for node in computed.into_iter().filter(|&node| is_statement && node < certain_end) {
                if can_precompute(body, block, node) {
                    self.sources[number_at(node)].origin = Some((block, node));
                }
            }
        }
        let definition = body.definition(block).filter(|_| !body.has(block, Traits::UNSTABLE));
        for (value, &var) in self.ssa.written(block).zip(body.changes(block)) {
            let is_target = definition.is_some_and(|(target, _)| target == var);
            self.define(value, is_target.then(|| number_at(body.root(block))));
        }
    }

    /// One for each node of a block.
    fn numbers(&mut self, block: BlockId) -> Vec<Number> {
        let body = self.sharing.draft.body();
        let (mut numbers, mut stack) = (Vec::new(), Vec::new());
        for node in body.nodes_of(block) {
            let (expr, mut count) = (body.expr_at(node), 0);
            body.for_each_operand(body.nodes[node], |_| count += 1);
            let mut operands = stack.split_off(stack.len() - count);
            let held = |var: &Var| self.number_of[self.current[*var]];
            let operator = match expr.kind {
                _ if expr.traits.has(Traits::UNSTABLE) => None,
                ExprKind::Constant(constant) => Some(Operator::Constant(constant)),
                ExprKind::Unary(op, _) => Some(Operator::Unary(op)),
                ExprKind::Binary(op, ..) => Some(Operator::Binary(op)),
                ExprKind::Element(..) => Some(Operator::Element),
                ExprKind::Length(_) => Some(Operator::Length),
                ExprKind::Call(call) => {
                    operands.extend(body.callee(call).reads.iter().map(held));
                    Some(Operator::Call(body.calls[call].callee))
                }
                _ => None,
            };
            let mut fresh = || self.sources.add(Source::default());
            let number = match (expr.kind, operator) {
                (ExprKind::Variable(var), _) => held(&var),
                (_, Some(operator)) => {
                    *self.terms.entry((operator, operands)).or_insert_with(fresh)
                }
                (_, None) => fresh(),
            };
            numbers.push(number);
            stack.push(number);
        }
        numbers
    }

    /// Gives a node the variable that has its value, and returns whether there is one.
    fn share(&mut self, block: BlockId, node: NodeId, number: Number) -> bool {
        let body = self.sharing.draft.body();
        let is_usable = |&var: &Var| {
            self.uses_holders && body.is_steady(var, block) && self.visibility.in_block(var, block)
        };
        let slot = match (self.holder(number).filter(is_usable), self.origin(number)) {
            (Some(holder), _) => Slot::from(holder),
            (None, Some((origin, computed))) => {
                let Sharing { blocks, plan, links, .. } = &mut self.sharing;
                let (slots, expr) = (blocks.entry(origin).or_default(), body.nodes[computed]);
                links.push((origin, block));
                *slots.of.entry(expr).or_insert_with(|| {
                    slots.computed.push(expr);
                    plan.temporary(origin).into()
                })
            }
            (None, None) => return false,
        };
        self.sharing.blocks.entry(block).or_default().of.insert(body.nodes[node], slot);
        true
    }
}
