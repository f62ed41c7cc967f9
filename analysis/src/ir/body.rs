//! A procedure or the main program, and what its blocks and expressions do.

use dashu_int::IBig;
use while_ls_syntax::BinaryOp;

use super::block::{Block, BlockKind, Role, Target};
use super::expr::{Call, Callee, Expr, ExprKind, Traits};
use super::graph::Graph;
use super::ids::{BlockId, CalleeId, ExprId, NodeId, Var};
use super::variable::{Scope, Variable};
use crate::collections::{BitSet, IdVec, Ids, Lists};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BodyKind {
    #[default]
    Main,
    /// An undeclared number variable that it assigns is global.
    Proc,
    /// A function, or a procedure with results. Such a variable is local.
    Function,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Body {
    pub(crate) kind: BodyKind,
    /// Empty for the main program.
    pub(crate) title: Box<str>,
    /// `in`, each name once; or the parameters.
    pub(crate) inputs: Option<Vec<Var>>,
    /// `out`, each name once; or the results.
    pub(crate) outputs: Option<Vec<Var>>,
    /// The variables of `post`.
    pub(crate) read_at_end: Vec<Var>,
    /// An error has lost its nesting, so nothing may be said about it.
    pub(crate) is_silent: bool,
    /// Its calls touch too many globals to list, so its blocks leave those out. It is silent too.
    pub(crate) is_oversized: bool,

    pub(crate) blocks: IdVec<BlockId, Block>,
    pub(crate) graph: Graph,
    /// All that any block has.
    pub(crate) traits: Traits,
    /// The blocks that don't lead where their place in a statement says, ascending: `break`,
    /// `continue`, `return`, `until`, and what may become one.
    pub(crate) jumps: Vec<BlockId>,

    pub(crate) nodes: IdVec<NodeId, ExprId>,
    pub(crate) exprs: IdVec<ExprId, Expr>,
    pub(crate) constants: IdVec<u32, IBig>,
    pub(crate) calls: IdVec<u32, Call>,
    pub(crate) callees: IdVec<CalleeId, Callee>,
    pub(crate) lists: IdVec<u32, Vec<ExprId>>,
    /// String literals, with their quotes.
    pub(crate) texts: IdVec<u32, String>,
    /// The nodes that no rewrite may replace, as the text does not have them as such: the `x` and
    /// the `+` of `x += e`, what a counted loop implies, a call statement, an indexed array.
    pub(crate) pinned: BitSet<NodeId>,

    pub(crate) variables: IdVec<Var, Variable>,
    /// The blocks in which each variable of block scope is known, ascending by variable.
    pub(crate) extents: Vec<(Var, Ids<BlockId>)>,
    /// For each block, the end of the expressions that have appeared by its end.
    pub(super) expr_ends: IdVec<BlockId, ExprId>,
    pub(super) targets: IdVec<u32, Target>,
    pub(super) operands: IdVec<u32, Var>,
    /// All names, one after another.
    pub(super) names: String,
    pub(super) name_ends: IdVec<Var, u32>,
}

/// Variables.
impl Body {
    pub(crate) fn name(&self, var: Var) -> &str {
        let start = if var == Var::FIRST { 0 } else { self.name_ends[var - 1] };
        &self.names[start as usize..self.name_ends[var] as usize]
    }

    pub(crate) fn has_ascii_names(&self) -> bool {
        self.names.is_ascii()
    }

    /// Whether writing a variable's name in a block means that variable.
    pub(crate) fn is_visible(&self, var: Var, block: BlockId) -> bool {
        let is_hidden_by_local = || {
            let is_local = |&other: &Var| self.variables[other].scope == Scope::Procedure;
            self.variables.ids().filter(is_local).any(|local| self.name(local) == self.name(var))
        };
        let namesakes = self.extents.iter().filter(|&&(other, extent)| {
            extent.contains(block) && self.name(other) == self.name(var)
        });
        match (namesakes.max_by_key(|(_, extent)| extent.start), self.variables[var].scope) {
            (Some(&(innermost, _)), _) => innermost == var,
            (None, Scope::Block) => false,
            (None, Scope::Procedure) => true,
            (None, Scope::Global) => self.kind == BodyKind::Main || !is_hidden_by_local(),
        }
    }

    /// For each variable that `is_wanted`, the blocks that may write it, ascending.
    pub(crate) fn definitions(&self, is_wanted: impl Fn(Var) -> bool) -> Lists<Var, BlockId> {
        self.index(Self::changes, is_wanted)
    }

    /// For each variable that `is_wanted`, the blocks that may write or read it, ascending and with
    /// repeats.
    pub(crate) fn mentions(&self, is_wanted: impl Fn(Var) -> bool) -> Lists<Var, BlockId> {
        self.index(Self::mentioned, is_wanted)
    }

    fn index(
        &self,
        vars_of: impl Fn(&Self, BlockId) -> &[Var],
        is_wanted: impl Fn(Var) -> bool,
    ) -> Lists<Var, BlockId> {
        let mut pairs = Vec::new();
        for block in self.blocks.ids() {
            let wanted = vars_of(self, block).iter().filter(|&&var| is_wanted(var));
            pairs.extend(wanted.map(|&var| (var, block)));
        }
        Lists::new(self.variables.end(), &pairs)
    }
}

/// What a block does. The lists may have repeats, and count what its callees do.
impl Body {
    /// The variables whose value on entry it may read.
    #[inline]
    pub(crate) fn reads(&self, block: BlockId) -> &[Var] {
        self.operands_between(block, 2, 3)
    }

    /// The variables that it must write, as a whole.
    #[inline]
    pub(crate) fn writes(&self, block: BlockId) -> &[Var] {
        self.operands_between(block, 0, 1)
    }

    /// The variables that it may write, or writes an element of, besides [`Body::writes`].
    #[inline]
    pub(crate) fn may_write(&self, block: BlockId) -> &[Var] {
        self.operands_between(block, 1, 2)
    }

    /// What it must or may write.
    #[inline]
    pub(crate) fn changes(&self, block: BlockId) -> &[Var] {
        self.operands_between(block, 0, 2)
    }

    /// What it changes or reads.
    #[inline]
    pub(crate) fn mentioned(&self, block: BlockId) -> &[Var] {
        self.operands_between(block, 0, 3)
    }

    #[inline]
    fn operands_between(&self, block: BlockId, from: usize, to: usize) -> &[Var] {
        let bounds = &self.blocks[block].operands;
        self.operands.slice(Ids::new(bounds[from], bounds[to]))
    }

    /// What the text of the block assigns, in order.
    #[inline]
    pub(crate) fn targets(&self, block: BlockId) -> &[Target] {
        let start = if block == BlockId::FIRST { 0 } else { self.blocks[block - 1].targets_end };
        self.targets.slice(Ids::new(start, self.blocks[block].targets_end))
    }

    #[inline]
    pub(crate) fn has(&self, block: BlockId, any_of: Traits) -> bool {
        self.blocks[block].traits.has(any_of)
    }

    /// Whether one of some blocks has an error.
    #[inline]
    pub(crate) fn has_unfinished(&self, mut blocks: Ids<BlockId>) -> bool {
        self.traits.has(Traits::UNFINISHED)
            && blocks.any(|block| self.blocks[block].kind == BlockKind::Unfinished)
    }

    /// Whether it assigns something and does nothing else, so that it matters only if that does.
    #[inline]
    pub(crate) fn only_assigns(&self, block: BlockId) -> bool {
        let Block { kind, traits, operands, .. } = self.blocks[block];
        matches!(kind, BlockKind::Assign | BlockKind::Call)
            && !traits.has(Traits::OBSERVABLE)
            && operands[0] < operands[2]
    }

    /// [`Body::only_assigns`], and the text can do without it.
    #[inline]
    pub(crate) fn is_removable(&self, block: BlockId) -> bool {
        self.only_assigns(block) && self.blocks[block].role == Role::Statement
    }

    /// The variable and its new value, if the block assigns one whole variable, however that is
    /// written and whatever else the value does. For analyses.
    #[inline]
    pub(crate) fn definition(&self, block: BlockId) -> Option<(Var, ExprId)> {
        match (self.blocks[block].kind, self.targets(block)) {
            (BlockKind::Assign, &[Target { var, indices: 0 }]) => Some((var, self.value(block))),
            _ => None,
        }
    }

    /// [`Body::definition`] for a plain statement `x := e` of a number, which does nothing else.
    /// A pass may remove, move or retarget it, and replace any of its nodes that is not pinned.
    #[inline]
    pub(crate) fn assignment(&self, block: BlockId) -> Option<(Var, ExprId)> {
        let is_plain = self.blocks[block].role == Role::Statement
            && !self.has(block, Traits::OBSERVABLE | Traits::UPDATE);
        self.definition(block).filter(|&(var, _)| is_plain && !self.variables[var].is_array)
    }

    /// Each whole variable that an assignment gives a value, with that value's node, in order.
    pub(crate) fn assigned_values(&self, block: BlockId) -> Vec<(Var, NodeId)> {
        if self.blocks[block].kind != BlockKind::Assign {
            return Vec::new();
        }
        let (targets, roots) = (self.targets(block), self.roots(block));
        let pairs = targets.iter().zip(&roots[roots.len().saturating_sub(targets.len())..]);
        pairs.filter(|(target, _)| target.indices == 0).map(|(it, &node)| (it.var, node)).collect()
    }

    /// The target and the source, if the block copies one variable to another.
    #[inline]
    pub(crate) fn copied(&self, block: BlockId) -> Option<(Var, Var)> {
        let (target, value) = self.definition(block)?;
        match self.exprs[value].kind {
            ExprKind::Variable(source) => Some((target, source)),
            _ => None,
        }
    }

    /// Whether two blocks can't trade places, because one changes a variable of the other.
    pub(crate) fn conflict(&self, first: BlockId, second: BlockId) -> bool {
        let disturbs = |writer: BlockId, other: BlockId| {
            self.changes(writer).iter().any(|target| self.mentioned(other).contains(target))
        };
        disturbs(first, second) || disturbs(second, first)
    }

    /// Whether a variable has its value from the entry wherever the block evaluates a node.
    #[inline]
    pub(crate) fn is_steady(&self, var: Var, block: BlockId) -> bool {
        !self.has(block, Traits::EFFECT) || !self.changes(block).contains(&var)
    }

    /// Whether it is a `skip` in the text.
    #[inline]
    pub(crate) fn is_skip(&self, block: BlockId) -> bool {
        (self.blocks[block].kind, self.blocks[block].role) == (BlockKind::Skip, Role::Statement)
    }

    /// Whether it chooses between two successors by the value of its root.
    #[inline]
    pub(crate) fn is_test(&self, block: BlockId) -> bool {
        self.blocks[block].kind == BlockKind::Test
    }
}

/// Nodes and expressions.
impl Body {
    #[inline]
    pub(crate) fn nodes_of(&self, block: BlockId) -> Ids<NodeId> {
        self.blocks[block].nodes
    }

    /// The last root of a block that has one: the value of an assignment, a test or an assertion.
    #[inline]
    pub(crate) fn root(&self, block: BlockId) -> NodeId {
        self.blocks[block].nodes.end - 1
    }

    /// The expression at [`Body::root`].
    #[inline]
    pub(crate) fn value(&self, block: BlockId) -> ExprId {
        self.nodes[self.root(block)]
    }

    /// The nodes of a block that are no operands, in order.
    pub(crate) fn roots(&self, block: BlockId) -> Vec<NodeId> {
        let mut roots: Vec<NodeId> = self.outermost(self.nodes_of(block), |_| true).collect();
        roots.reverse();
        roots
    }

    pub(crate) fn nodes_in(&self, blocks: Ids<BlockId>) -> Ids<NodeId> {
        let blocks = self.blocks.slice(blocks);
        let ends = blocks.first().zip(blocks.last());
        ends.map(|(first, last)| Ids::new(first.nodes.start, last.nodes.end)).unwrap_or_default()
    }

    pub(crate) fn block_of(&self, node: NodeId) -> BlockId {
        self.blocks.first_failing(|block| block.nodes.end <= node)
    }

    #[inline]
    pub(crate) fn expr_at(&self, node: NodeId) -> &Expr {
        &self.exprs[self.nodes[node]]
    }

    /// The nodes of the subtree under a node.
    #[inline]
    pub(crate) fn subtree(&self, node: NodeId) -> Ids<NodeId> {
        Ids::new(node + 1 - u32::from(self.expr_at(node).size), node + 1)
    }

    /// The node that a node is an operand of.
    pub(crate) fn parent(&self, node: NodeId) -> Option<NodeId> {
        let mut later = Ids::new(node + 1, self.nodes_of(self.block_of(node)).end);
        later.find(|&other| self.subtree(other).contains(node))
    }

    /// The nodes of the two operands of a binary node.
    #[inline]
    pub(crate) fn operand_nodes(&self, node: NodeId) -> [NodeId; 2] {
        [self.subtree(node - 1).start - 1, node - 1]
    }

    /// The nodes of a node's operands, in order.
    pub(crate) fn operands_at(&self, node: NodeId) -> Vec<NodeId> {
        let below = Ids::new(self.subtree(node).start, node);
        let mut operands = Vec::from_iter(self.outermost(below, |_| true));
        operands.reverse();
        operands
    }

    /// The nodes that `is_wanted` picks and that lie under no other such node, last first.
    pub(crate) fn outermost(
        &self,
        nodes: Ids<NodeId>,
        mut is_wanted: impl FnMut(NodeId) -> bool,
    ) -> impl Iterator<Item = NodeId> {
        let mut end = nodes.end;
        std::iter::from_fn(move || {
            let node = Ids::new(nodes.start, end).rfind(|&node| is_wanted(node));
            end = node.map_or(nodes.start, |node| self.subtree(node).start);
            node
        })
    }

    /// Keeps the items whose node lies under no other item's, and of several on one node the last.
    /// They come in the order of their nodes.
    pub(crate) fn keep_outermost<T>(&self, items: &mut Vec<T>, node_of: impl Fn(&T) -> NodeId) {
        let mut covered_from = NodeId::NONE;
        items.reverse();
        items.retain(|item| {
            let is_outermost = node_of(item) < covered_from;
            if is_outermost {
                covered_from = self.subtree(node_of(item)).start;
            }
            is_outermost
        });
        items.reverse();
    }

    /// The end of the nodes that every execution of a block evaluates: those of a test's leftmost
    /// comparison, and all of any other block's.
    pub(crate) fn certain_end(&self, block: BlockId) -> NodeId {
        let Block { kind, nodes, .. } = self.blocks[block];
        if !matches!(kind, BlockKind::Test | BlockKind::Assert) {
            return nodes.end;
        }
        let is_test = |&node: &NodeId| match self.expr_at(node).kind {
            ExprKind::Binary(op, ..) => !BinaryOp::is_arithmetic(op),
            kind => matches!(kind, ExprKind::Bool(_)),
        };
        self.nodes_of(block).find(is_test).map_or(nodes.end, |node| node + 1)
    }

    /// What a call calls.
    pub(crate) fn callee(&self, call: u32) -> &Callee {
        &self.callees[self.calls[call].callee]
    }

    #[inline]
    pub(crate) fn for_each_operand(&self, expr: ExprId, mut visit: impl FnMut(ExprId)) {
        match self.exprs[expr].kind {
            ExprKind::Unary(_, operand) | ExprKind::Length(operand) => visit(operand),
            ExprKind::Binary(_, left, right)
            | ExprKind::OpenBound(_, left, right)
            | ExprKind::Element(left, right) => [left, right].into_iter().for_each(visit),
            ExprKind::Call(call) => self.calls[call].arguments.iter().copied().for_each(visit),
            ExprKind::List(list) => self.lists[list].iter().copied().for_each(visit),
            _ => {}
        }
    }

    /// Visits the variables that an expression depends on, with repeats. Among them are the globals
    /// that its callees read.
    pub(crate) fn for_each_variable(&self, expr: ExprId, visit: &mut impl FnMut(Var)) {
        match self.exprs[expr].kind {
            ExprKind::Variable(var) | ExprKind::Changed(var) => return visit(var),
            ExprKind::Call(call) => self.callee(call).reads.iter().copied().for_each(&mut *visit),
            _ => {}
        }
        self.for_each_operand(expr, |operand| self.for_each_variable(operand, visit));
    }

    /// Sorted, without repeats.
    pub(crate) fn variables_of(&self, expr: ExprId) -> Vec<Var> {
        let mut vars = Vec::new();
        self.for_each_variable(expr, &mut |var| vars.push(var));
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// `m` and 2 for `m[i][j]`, and `x` and 0 for `x`.
    pub(crate) fn indexed_variable(&self, mut expr: ExprId) -> Option<(Var, u32)> {
        let mut indices = 0;
        while let ExprKind::Element(array, _) = self.exprs[expr].kind {
            (expr, indices) = (array, indices + 1);
        }
        let ExprKind::Variable(var) = self.exprs[expr].kind else { return None };
        Some((var, indices))
    }
}
