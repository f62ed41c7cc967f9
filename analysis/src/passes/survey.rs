//! What the passes that reason about values know of a body. Their hints ask the same.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::collections::{BitSet, Ids};
use crate::dataflow::facts::Facts;
use crate::dataflow::ssa::ValueId;
use crate::dataflow::symbolic::{Effort, Function, Symbolic, Uses};
use crate::ir::{BlockId, Body, ExprId, ExprKind, NodeId, Role, Traits, Var};
use crate::rewrite::{Draft, Place, Plan, Value, Visibility};

/// In a file of more blocks, the passes prove only what a cheap sweep finds likely.
pub(crate) const MAX_THOROUGH_BLOCKS: usize = 500;

pub(crate) struct Survey<'a> {
    pub(crate) body: &'a Body,
    pub(crate) symbolic: Symbolic<'a>,
    frozen: BitSet<BlockId>,
    visibility: OnceCell<Visibility<'a>>,
    uses: OnceCell<Uses>,
    examples: OnceCell<FxHashMap<Function, ExprId>>,
}

/// The plan that `fill` makes from a survey of a draft.
pub(super) fn planned(draft: Draft<'_>, fill: impl FnOnce(&Survey<'_>, &mut Plan)) -> Plan {
    let (facts, mut plan) = (Facts::new(draft.cx), Plan::default());
    let is_small = draft.locator.tree.blocks.len() <= MAX_THOROUGH_BLOCKS;
    match Survey::new(&facts, if is_small { Effort::Thorough } else { Effort::Brisk }) {
        Some(survey) => fill(&Survey { frozen: draft.frozen.clone(), ..survey }, &mut plan),
        None => plan.skip(BlockId::FIRST, "its body has too many variables and joins"),
    }
    plan
}

impl<'a> Survey<'a> {
    /// `None` if the body is too large for the SSA form.
    pub(crate) fn new(facts: &'a Facts<'a>, effort: Effort) -> Option<Self> {
        let (frozen, visibility, uses, examples) = Default::default();
        let symbolic = Symbolic::new(facts, effort)?;
        Some(Self { body: facts.cx.body, symbolic, frozen, visibility, uses, examples })
    }

    pub(super) fn is_thorough(&self) -> bool {
        self.symbolic.effort == Effort::Thorough
    }

    pub(super) fn uses(&self) -> &Uses {
        self.uses.get_or_init(|| Uses::new(&self.symbolic))
    }

    pub(super) fn visibility(&self) -> &Visibility<'a> {
        self.visibility.get_or_init(|| Visibility::new(self.body))
    }

    /// Whether a run can come to a block, and a rewrite may change it.
    pub(crate) fn is_open(&self, block: BlockId) -> bool {
        // An unfinished statement may become a `continue`, which brings other values to a latch.
        let may_be_joined = self.body.traits.has(Traits::UNFINISHED)
            && matches!(self.body.blocks[block].role, Role::LoopStep | Role::Until);
        self.symbolic.is_reached(block) && !self.frozen.contains(block) && !may_be_joined
    }

    /// Whether the statement that a block heads may be taken apart.
    pub(super) fn can_dissolve(&self, head: BlockId) -> bool {
        let blocks = self.body.statement(head);
        self.is_open(head)
            && !self.has_frozen(blocks)
            && !self.body.has_unfinished(blocks)
            && !self.body.has(head, Traits::ANNOTATED)
    }

    pub(super) fn has_frozen(&self, blocks: Ids<BlockId>) -> bool {
        !self.frozen.is_empty() && self.frozen.within(blocks).next().is_some()
    }

    /// Whether a name, written anywhere in a block, gives what its variable held on entry.
    pub(super) fn can_read(&self, var: Var, block: BlockId) -> bool {
        self.body.is_steady(var, block) && self.visibility().in_block(var, block)
    }

    /// A value's variable, if that still has it throughout a block.
    pub(super) fn holder(&self, value: ValueId, block: BlockId) -> Option<Var> {
        let var = self.symbolic.ssa.variable(value);
        (self.symbolic.value_at(var, block) == Some(value) && self.can_read(var, block))
            .then_some(var)
    }

    /// An expression of the body that applies a function, to spell another after.
    pub(super) fn example(&self, function: Function) -> Option<ExprId> {
        let body = self.body;
        let applied = |expr: ExprId| match body.exprs[expr].kind {
            ExprKind::Element(..) => Some((Function::Element, expr)),
            ExprKind::Length(_) => Some((Function::Length, expr)),
            ExprKind::Call(call) => Some((
                Function::Call(body.calls[call].callee, body.calls[call].arguments.len()),
                expr,
            )),
            _ => None,
        };
        let examples = self.examples.get_or_init(|| body.exprs.ids().filter_map(applied).collect());
        examples.get(&function).copied()
    }

    /// Whether [`Survey::replace`] can give a node another value.
    pub(super) fn is_replaceable(&self, block: BlockId, node: NodeId) -> bool {
        let body = self.body;
        !body.pinned.contains(node)
            || (node == body.root(block)
                && body.is_removable(block)
                && body.definition(block).is_some())
    }

    /// An update such as `x += 1` gives way to a plain assignment.
    pub(crate) fn replace(&self, block: BlockId, node: NodeId, value: Value, plan: &mut Plan) {
        match self.body.definition(block).filter(|_| self.body.pinned.contains(node)) {
            Some((target, _)) => {
                plan.remove(block);
                plan.assign(Place::Before(block), target, value);
            }
            None => plan.replace(node, value),
        }
    }
}

/// How many operations some nodes have.
pub(super) fn operations(body: &Body, nodes: Ids<NodeId>) -> u32 {
    nodes.filter(|&node| body.expr_at(node).is_operation()).count() as u32
}

/// Whether a node's value follows from the variables, and computing it has no effect and ends.
#[inline]
pub(super) fn is_pure(body: &Body, node: NodeId) -> bool {
    !body.expr_at(node).traits.has(Traits::OBSERVABLE | Traits::UNSTABLE)
}
