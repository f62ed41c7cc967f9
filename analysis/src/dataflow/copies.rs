//! The uses of copies, each with the deepest variable that it is a valid copy of.
//!
//! The SLC paper closes its copies transitively: after `u := x; v := u; u := 0`, `v` is still a copy
//! of `x`. Listing those pairs is quadratic, so a run of blocks keeps them as a forest of values.
//! Where paths join, the forest starts again from the solver's available copies.

use rustc_hash::FxHashMap;

use super::assignments::AvailableAssignments;
use super::solver::solve;
use crate::collections::{BitSet, IdVec, NONE};
use crate::ir::Context;
use crate::ir::{BlockId, Body, ExprKind, NodeId, Traits, Var};

/// A chain of copies from before a join is followed this far, or every join would walk it again.
const MAX_INHERITED_DEPTH: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CopyUse {
    pub(crate) block: BlockId,
    pub(crate) node: NodeId,
    pub(crate) original: Var,
}

/// In the order of their nodes.
pub(crate) fn copy_uses(cx: Context<'_>) -> Vec<CopyUse> {
    let body = cx.body;
    if !body.traits.has(Traits::COPY) || body.blocks.ids().all(|block| body.copied(block).is_none())
    {
        return Vec::new();
    }
    let mut is_copy = IdVec::filled(false, body.variables.end());
    body.blocks
        .ids()
        .filter_map(|block| body.copied(block))
        .for_each(|(copy, _)| is_copy[copy] = !body.variables[copy].is_array);
    let copies = AvailableAssignments::copies(body);
    let mut forest = Forest {
        body,
        copies: &copies,
        at_root: BitSet::default(),
        values: IdVec::default(),
        first: FxHashMap::default(),
        current: FxHashMap::default(),
    };
    let mut uses = Vec::new();
    solve(cx, &copies).replay(cx.graph, &copies, |block, on_entry| {
        if block == BlockId::FIRST || !cx.graph.steps_before(block).eq([block - 1]) {
            forest.restart(on_entry);
        }
        for node in body.nodes_of(block) {
            if let ExprKind::Variable(var) = body.expr_at(node).kind
                && is_copy[var]
                && !body.pinned.contains(node)
            {
                let is_usable = |&it: &Var| body.is_steady(it, block) && body.is_visible(it, block);
                uses.extend(forest.original(var).filter(is_usable).map(|original| CopyUse {
                    block,
                    node,
                    original,
                }));
            }
        }
        let copy = body.copied(block).filter(|(target, source)| target != source);
        let parent = copy.map_or(NONE, |(_, source)| forest.value_of(source));
        body.changes(block).iter().for_each(|&target| forest.assign(target, parent));
    });
    uses
}

/// What a variable held between two assignments to it.
struct Value {
    var: Var,
    /// The value that it was copied from.
    parent: u32,
    /// The deepest ancestor, itself included, that its variable still held when last asked.
    deepest: Option<u32>,
}

struct Forest<'a> {
    body: &'a Body,
    copies: &'a AvailableAssignments<'a>,
    /// The copies available where the run began.
    at_root: BitSet,
    values: IdVec<u32, Value>,
    /// Each variable's value where the run began, and the one that it has been assigned since.
    first: FxHashMap<Var, u32>,
    current: FxHashMap<Var, u32>,
}

impl Forest<'_> {
    fn restart(&mut self, available: &BitSet) {
        self.at_root = available.clone();
        self.values.clear();
        // Clearing a table costs its capacity, which one long run may have made large.
        for table in [&mut self.first, &mut self.current] {
            table.clear();
            table.shrink_to(64);
        }
    }

    fn assign(&mut self, var: Var, parent: u32) {
        self.current.insert(var, self.values.add(Value { var, parent, deepest: None }));
    }

    fn value_of(&mut self, var: Var) -> u32 {
        if let Some(&value) = self.current.get(&var).or_else(|| self.first.get(&var)) {
            return value;
        }
        let value = self.values.end();
        let mut next = Some(var);
        while let Some(var) = next.take() {
            let id = self.values.add(Value { var, parent: NONE, deepest: None });
            self.first.insert(var, id);
            let source = self
                .copies
                .find(&self.at_root, var.0)
                .next()
                .filter(|_| id - value < MAX_INHERITED_DEPTH);
            if let Some(ExprKind::Variable(source)) =
                source.map(|(_, source)| self.body.exprs[source].kind)
            {
                let known = self.first.get(&source).copied();
                self.values[id].parent = known.unwrap_or(id + 1);
                next = known.is_none().then_some(source);
            }
        }
        value
    }

    fn is_current(&self, value: u32) -> bool {
        self.current.get(&self.values[value].var).is_none_or(|&current| current == value)
    }

    fn original(&mut self, var: Var) -> Option<Var> {
        let mut value = self.value_of(var);
        let (mut path, mut deepest) = (Vec::new(), NONE);
        while value != NONE {
            // A value that is overwritten stays so, and so an answer holds while it is current.
            if let Some(known) =
                self.values[value].deepest.filter(|&known| known == NONE || self.is_current(known))
            {
                deepest = known;
                break;
            }
            path.push(value);
            value = self.values[value].parent;
        }
        for value in path.into_iter().rev() {
            if deepest == NONE && self.is_current(value) {
                deepest = value;
            }
            self.values[value].deepest = Some(deepest);
        }
        Some(self.values[deepest].var).filter(|&original| original != var)
    }
}
