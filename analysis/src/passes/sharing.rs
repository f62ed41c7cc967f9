//! Replaces recurrences of expressions by variables. `cse`, `pre` and the quick fix all do it here.
//!
//! An *origin* computes an expression where it is not available. The origins that reach a common
//! recurrence form a *web*, and each web gets one temporary.

mod obstacles;
mod values;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

pub(crate) use self::obstacles::remove_unserved;
use super::hoisting::changes;
use crate::collections::{BitSet, IdVec, Partition};
use crate::dataflow::assignments::AvailableAssignments;
use crate::dataflow::available::recurrences::{Recurrence, Suspect, confirm, origins, recurrences};
use crate::dataflow::expressions::Evaluation;
use crate::dataflow::solver::solve;
use crate::ir::{Arm, BlockId, Body, ExprId, NodeId, Var};
use crate::rewrite::{Draft, Place, Plan, Slot, Value, Visibility};

pub(crate) struct Sharing<'a> {
    draft: Draft<'a>,
    evaluation: Evaluation,
    /// Every recurrence of the expressions concerned.
    all: Vec<Recurrence>,
    /// The chosen recurrences that have no variable yet, in textual order.
    pending: Vec<Recurrence>,
    blocks: BTreeMap<BlockId, Slots>,
    /// Pairs of blocks that are in one web.
    links: Vec<(BlockId, BlockId)>,
    /// Has the temporaries, and no steps.
    plan: Plan,
}

/// The variables that stand for expressions in one block.
#[derive(Default)]
struct Slots {
    of: FxHashMap<ExprId, Slot>,
    /// The expressions that are to be assigned to their variable ahead of the block.
    computed: Vec<ExprId>,
}

impl<'a> Sharing<'a> {
    /// Chooses the outermost recurrences among the wanted ones, and adds work to no run.
    pub(super) fn of_body(draft: Draft<'a>, is_wanted: impl Fn(ExprId) -> bool) -> Self {
        let (body, evaluation) = (draft.body(), Evaluation::Certain);
        let mut all = recurrences(draft.cx, evaluation);
        all.retain(|recurrence| is_wanted(body.nodes[recurrence.node]));
        let mut sharing = Self::new(draft, evaluation, all, |_| true);
        body.keep_outermost(&mut sharing.pending, |recurrence| recurrence.node);
        sharing
    }

    /// Chooses the recurrences at some nodes, which are ascending and do not nest. The draft's graph
    /// may be that of a run of statements, and then nothing outside it is used or changed.
    pub(crate) fn of_nodes(draft: Draft<'a>, evaluation: Evaluation, nodes: &[NodeId]) -> Self {
        let body = draft.body();
        let mut is_wanted = IdVec::filled(false, body.exprs.end());
        nodes.iter().for_each(|&node| is_wanted[body.nodes[node]] = true);
        let occurrences =
            body.nodes_in(draft.cx.graph.all_steps()).filter(|&node| is_wanted[body.nodes[node]]);
        let occurrences: Vec<_> = occurrences.map(|node| Suspect::at(body, node)).collect();
        let all = confirm(draft.cx, evaluation, &occurrences);
        Self::new(draft, evaluation, all, |node| nodes.binary_search(&node).is_ok())
    }

    fn new(
        draft: Draft<'a>,
        evaluation: Evaluation,
        all: Vec<Recurrence>,
        is_chosen: impl Fn(NodeId) -> bool,
    ) -> Self {
        let can_change =
            |it: &Recurrence| !draft.body().pinned.contains(it.node) && !draft.is_frozen(it.block);
        let pending =
            all.iter().copied().filter(|it| is_chosen(it.node) && can_change(it)).collect();
        let (blocks, links, plan) = Default::default();
        Self { draft, evaluation, all, pending, blocks, links, plan }
    }

    /// Settles the recurrences whose value some variable holds on every path.
    pub(crate) fn use_holders(&mut self) {
        let (cx, body) = (self.draft.cx, self.draft.body());
        if self.pending.is_empty() {
            return;
        }
        let mut is_wanted = IdVec::filled(false, body.exprs.end());
        self.pending.iter().for_each(|it| is_wanted[body.nodes[it.node]] = true);
        let held = AvailableAssignments::new(body, cx.graph.all_steps(), |_, value| {
            is_wanted[value].then_some(value.0)
        });
        let visibility = Visibility::new(body);
        let chosen = std::mem::take(&mut self.pending);
        let mut rest = chosen.iter().peekable();
        let nodes = chosen.iter().map(|it| cx.graph.node_of(it.block));
        solve(cx, &held).replay_nodes(cx.graph, &held, nodes, |block, on_entry| {
            while let Some(&recurrence) = rest.next_if(|it| it.block == block) {
                let expr = body.nodes[recurrence.node];
                let is_usable =
                    |&var: &Var| body.is_steady(var, block) && visibility.in_block(var, block);
                let holders =
                    held.find(on_entry, expr.0).map(|(holder, _)| holder).filter(is_usable);
                // The block's own target is best, as the block can then go.
                match holders.min_by_key(|holder| !body.writes(block).contains(holder)) {
                    Some(holder) => {
                        _ = self.blocks.entry(block).or_default().of.insert(expr, holder.into())
                    }
                    None => self.pending.push(recurrence),
                }
            }
        });
    }

    /// Settles the rest, but for those with an origin that can't be split.
    pub(crate) fn use_temporaries(&mut self) {
        self.use_temporaries_or(&BitSet::default());
    }

    /// A web takes over the target of one of its origins if that is `spare`.
    pub(super) fn use_temporaries_or(&mut self, spare: &BitSet<Var>) {
        let (draft, body) = (self.draft, self.draft.body());
        if self.pending.is_empty() {
            return;
        }
        for unserved in remove_unserved(draft.cx, self.evaluation, draft.frozen, &mut self.all) {
            if self.pending.binary_search_by_key(&unserved.node, |it| it.node).is_ok() {
                self.plan.skip(
                    unserved.block,
                    "an earlier computation of its value can't be taken out of its statement",
                );
            }
        }
        let served = |it: &Recurrence| {
            Some(self.all[self.all.binary_search_by_key(&it.node, |it| it.node).ok()?])
        };
        self.pending = self.pending.iter().filter_map(served).collect();
        for Web { expr, origins, uses } in self.webs() {
            let own = |&origin: &BlockId| {
                body.assignment(origin)
                    .filter(|&(target, value)| value == expr && spare.contains(target))
            };
            let slot = match origins.iter().find_map(own) {
                Some((target, _)) => Slot::from(target),
                None => self.plan.temporary(origins[0]).into(),
            };
            for &block in origins.iter().filter(|origin| own(origin).is_none()) {
                let slots = self.blocks.entry(block).or_default();
                slots.computed.push(expr);
                slots.of.insert(expr, slot);
            }
            uses.iter()
                .for_each(|&block| _ = self.blocks.entry(block).or_default().of.insert(expr, slot));
            self.links.extend(origins.iter().chain(&uses).map(|&block| (origins[0], block)));
        }
    }

    /// In the order of their first origins.
    fn webs(&mut self) -> Vec<Web> {
        let (cx, body) = (self.draft.cx, self.draft.body());
        let mut pending = std::mem::take(&mut self.pending);
        let origins = origins(cx, self.evaluation, &self.all, &pending);
        pending.sort_by_key(|it| body.nodes[it.node]);
        let mut webs = Vec::new();
        for group in pending.chunk_by(|a, b| body.nodes[a.node] == body.nodes[b.node]) {
            cx.checkpoint();
            let expr = body.nodes[group[0].node];
            // Two recurrences are in one web if their walks meet, at a point or at an origin.
            let mut partition = Partition::new(group.len() as u32);
            let mut finder_of_point = FxHashMap::<BlockId, u32>::default();
            let mut found: Vec<(BlockId, u32)> = Vec::new();
            for (at, recurrence) in (0..).zip(group) {
                if !recurrence.is_available {
                    found.push((recurrence.block, at));
                    continue;
                }
                let is_new = |point: BlockId| {
                    let earlier = finder_of_point.insert(point, at);
                    earlier.inspect(|&earlier| partition.merge(earlier, at)).is_none()
                };
                cx.walk_back(recurrence.block, origins.of(expr), is_new, |origin| {
                    found.extend(origin.map(|origin| (origin, at)));
                    ControlFlow::Continue(())
                });
            }
            found.sort_unstable();
            found.dedup_by(|next, first| {
                let is_same = next.0 == first.0;
                if is_same {
                    partition.merge(next.1, first.1);
                }
                is_same
            });
            let mut by_root = BTreeMap::<u32, Web>::new();
            for (origin, at) in found {
                let new = || Web { expr, origins: Vec::new(), uses: Vec::new() };
                by_root.entry(partition.root(at)).or_insert_with(new).origins.push(origin);
            }
            for (at, recurrence) in (0..).zip(group) {
                by_root.entry(partition.root(at)).and_modify(|web| web.uses.push(recurrence.block));
            }
            webs.extend(by_root.into_values());
        }
        webs.sort_by_key(|web| (web.origins[0], web.expr));
        webs
    }

    pub(crate) fn slot(&self, block: BlockId, expr: ExprId) -> Option<Slot> {
        self.blocks.get(&block)?.of.get(&expr).copied()
    }

    pub(crate) fn has_temporaries(&self) -> bool {
        self.blocks.values().any(|slots| !slots.computed.is_empty())
    }

    /// Whether the block would come to assign a variable to itself.
    pub(crate) fn is_no_op(&self, block: BlockId) -> bool {
        let assignment = self.draft.body().assignment(block);
        assignment.is_some_and(|(target, value)| self.slot(block, value) == Some(target.into()))
    }

    pub(crate) fn plan(&self) -> Plan {
        let (body, mut plan) = (self.draft.body(), self.plan.clone());
        let linked: Vec<BlockId> = self.blocks.keys().copied().collect();
        let index = |block: BlockId| linked.partition_point(|&other| other < block) as u32;
        let mut partition = Partition::new(linked.len() as u32 + 1);
        self.links.iter().for_each(|&(first, other)| partition.merge(index(first), index(other)));
        for (&block, slots) in &self.blocks {
            plan.resume_rewrite(partition.root(index(block)));
            let mut computed = slots.computed.clone();
            // Operands have lower ids, and so come first.
            computed.sort_unstable();
            for expr in computed {
                let is_verbatim =
                    slots.of.len() == 1 && body.assignment(block).is_some_and(|it| it.1 == expr);
                let value = if is_verbatim {
                    Value::Written(body.root(block))
                } else {
                    slots.over_operands(body, block, expr)
                };
                if body.is_loop(block) && changes(body, body.statement(block), expr) {
                    let body_end = Place::EndOf(Some(Arm { test: block, branch: true }));
                    plan.assign(body_end, slots.of[&expr], value.clone());
                }
                plan.assign(Place::Before(block), slots.of[&expr], value);
            }
            if self.is_no_op(block) {
                plan.remove(block);
                continue;
            }
            let has_slot = |node: NodeId| {
                slots.of.contains_key(&body.nodes[node]) && !body.pinned.contains(node)
            };
            for node in body.outermost(body.nodes_of(block), has_slot) {
                plan.replace(node, slots.of[&body.nodes[node]]);
            }
        }
        plan.end_rewrite();
        plan
    }
}

impl Slots {
    /// An expression whose operands, at any depth, give way to the variables that hold them.
    fn over_operands(&self, body: &Body, block: BlockId, expr: ExprId) -> Value {
        // What a `for` does first comes after the assignments ahead of its test.
        let is_ready = |slot: &&Slot| !matches!(**slot, Slot::Variable(var) if body.loop_start(block).is_some_and(|it| body.changes(it).contains(&var)));
        if self.of.len() == 1 {
            return Value::Expr(expr);
        }
        let mut operands = Vec::new();
        body.for_each_operand(expr, |operand| {
            let held = self.of.get(&operand).filter(is_ready).map(|&slot| Value::from(slot));
            operands.push(held.unwrap_or_else(|| self.over_operands(body, block, operand)));
        });
        if operands.iter().all(|it| matches!(it, Value::Expr(_))) {
            Value::Expr(expr)
        } else {
            Value::Applied(expr, operands)
        }
    }
}

struct Web {
    expr: ExprId,
    /// Ascending, and not empty.
    origins: Vec<BlockId>,
    uses: Vec<BlockId>,
}
