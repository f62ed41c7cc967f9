//! Builds a body block by block, and works out what each block does and where it leads.
//!
//! For each block: push its nodes in post-order, name its targets when it assigns them, and end it.

mod edges;
mod interner;

use dashu_int::IBig;
use while_ls_syntax::{BinaryOp, UnaryOp};

pub(crate) use self::edges::Jump;
use self::interner::Interner;
use super::block::{Block, BlockKind, Control, Role, Target};
use super::body::Body;
use super::expr::{Call, ExprKind, Traits};
use super::ids::{BlockId, CalleeId, ExprId, NodeId, Var};
use super::variable::Variable;
use crate::collections::{IdVec, Ids};

#[derive(Default)]
pub(crate) struct Builder {
    /// Its header, callees and extents are the caller's to fill in.
    pub(crate) body: Body,
    interner: Interner,
    leaf_of: IdVec<Var, ExprId>,
    open: OpenBlock,
    /// For each variable, one more than the last block that may have changed it before its end, and
    /// than the last that must have.
    changed_in: IdVec<Var, [u32; 2]>,
    /// The blocks whose arms are being built, outermost first.
    parents: Vec<BlockId>,
    jumps: Vec<(BlockId, Jump)>,
}

/// What the block that is being built does so far.
#[derive(Default)]
struct OpenBlock {
    /// The nodes that are no operands yet.
    roots: Vec<Root>,
    reads: Vec<Var>,
    writes: Vec<Var>,
    may_write: Vec<Var>,
    traits: Traits,
    /// What follows is in the right operand of `and` or `or`.
    is_conditional: bool,
}

/// It repeats a part of its expression, which lies far away if it is an old one.
#[derive(Clone, Copy)]
struct Root {
    expr: ExprId,
    size: u16,
    traits: Traits,
}

impl Builder {
    pub(crate) fn with_capacity(blocks: usize, nodes: usize) -> Self {
        let body = Body {
            blocks: IdVec::with_capacity(blocks),
            nodes: IdVec::with_capacity(nodes),
            exprs: IdVec::with_capacity(nodes / 2),
            expr_ends: IdVec::with_capacity(blocks),
            targets: IdVec::with_capacity(blocks),
            operands: IdVec::with_capacity(nodes),
            ..Body::default()
        };
        Self { body, interner: Interner::with_capacity(blocks), ..Self::default() }
    }

    #[inline]
    pub(crate) fn add_variable(&mut self, name: &str, variable: Variable) -> Var {
        let var = self.body.variables.add(variable);
        self.body.names.push_str(name);
        self.body.name_ends.push(self.body.names.len() as u32);
        self.changed_in.push([0; 2]);
        let leaf = self.interner.add(&mut self.body, ExprKind::Variable(var), 1, Traits::VARIABLE);
        self.leaf_of.push(leaf);
        var
    }

    /// The expression of a number, for [`Builder::push_constant`].
    pub(crate) fn constant(&mut self, value: IBig) -> ExprId {
        self.interner.constant(&mut self.body, value)
    }

    #[inline]
    pub(crate) fn push_constant(&mut self, constant: ExprId) {
        self.push(constant, 1, Traits::default());
    }

    #[inline]
    pub(crate) fn push_variable(&mut self, var: Var) {
        if self.read(var) {
            self.push_unique(ExprKind::Changed(var), 1, Traits::VARIABLE | Traits::UNSTABLE);
        } else {
            self.push(self.leaf_of[var], 1, Traits::VARIABLE);
        }
    }

    /// Notes a read that has no node. Returns whether the block may have changed the variable.
    #[inline]
    pub(crate) fn read(&mut self, var: Var) -> bool {
        let open = &mut self.open;
        if open.writes.is_empty() && open.may_write.is_empty() {
            open.reads.push(var);
            return false;
        }
        let [is_changed, is_written] = self.changed_in[var].map(|it| it == self.body.end().0 + 1);
        open.reads.extend((!is_written).then_some(var));
        is_changed
    }

    pub(crate) fn push_bool(&mut self, value: bool) {
        self.open.is_conditional = true;
        self.push_unique(ExprKind::Bool(value), 1, Traits::CLOSED_TERM);
    }

    pub(crate) fn push_text(&mut self, literal: &str) {
        let text = self.body.texts.add(literal.to_owned());
        self.push_unique(ExprKind::Text(text), 1, Traits::default());
    }

    pub(crate) fn push_arbitrary(&mut self) {
        let traits = Traits::VARIABLE | Traits::EFFECT | Traits::UNSTABLE;
        self.push_unique(ExprKind::Arbitrary, 1, traits);
    }

    #[inline]
    pub(crate) fn push_unary(&mut self, op: UnaryOp) {
        self.push_over_one(|operand| ExprKind::Unary(op, operand), Traits::default());
    }

    pub(crate) fn push_length(&mut self) {
        self.pin();
        self.push_over_one(ExprKind::Length, Traits::INDEX);
    }

    #[inline]
    pub(crate) fn push_binary(&mut self, op: BinaryOp) {
        self.open.is_conditional |= !op.is_arithmetic();
        let own = Traits::DIVISION.when(op.is_division());
        self.push_over_two(|left, right| ExprKind::Binary(op, left, right), own);
    }

    pub(crate) fn push_open_bound(&mut self, op: BinaryOp) {
        self.push_over_two(|left, right| ExprKind::OpenBound(op, left, right), Traits::default());
    }

    pub(crate) fn push_element(&mut self) {
        let [array, _] = self.body.operand_nodes(self.body.nodes.end());
        self.body.pinned.insert(array);
        self.push_over_two(ExprKind::Element, Traits::INDEX);
    }

    pub(crate) fn push_list(&mut self, count: usize) {
        let (items, size, traits) = self.operands(count);
        let list = self.body.lists.add(items);
        self.push_unique(ExprKind::List(list), size, traits | Traits::VARIABLE | Traits::UNSTABLE);
    }

    /// A call that `is_statement` has no value, so it is no expression to follow.
    pub(crate) fn push_call(&mut self, callee: CalleeId, count: usize, is_statement: bool) {
        let (arguments, size, mut traits) = self.operands(count);
        traits |= self.body.callees[callee].traits | Traits::UNSTABLE.when(is_statement);
        for at in 0..self.body.callees[callee].reads.len() {
            let is_changed = self.read(self.body.callees[callee].reads[at]);
            traits |= Traits::UNSTABLE.when(is_changed);
        }
        for at in 0..self.body.callees[callee].writes.len() {
            self.change(self.body.callees[callee].writes[at], !self.open.is_conditional);
        }
        for at in 0..self.body.callees[callee].may_write.len() {
            self.change(self.body.callees[callee].may_write[at], false);
        }
        let expr = self.interner.call(&mut self.body, Call { callee, arguments }, size, traits);
        self.push(expr, size, traits);
    }

    /// Keeps rewrites from replacing the last node.
    pub(crate) fn pin(&mut self) {
        self.body.pinned.insert(self.body.nodes.end() - 1);
    }

    #[inline]
    pub(crate) fn assign(&mut self, var: Var, indices: u32) {
        self.body.targets.push(Target { var, indices });
        if indices > 0 {
            self.read(var);
            self.open.traits |= Traits::INDEX;
        }
        self.change(var, indices == 0);
    }

    #[inline]
    pub(crate) fn change(&mut self, var: Var, is_certain: bool) {
        let mark = self.body.end().0 + 1;
        let [changed, written] = &mut self.changed_in[var];
        if is_certain && std::mem::replace(written, mark) != mark {
            self.open.writes.push(var);
        } else if !is_certain && *changed != mark {
            self.open.may_write.push(var);
        }
        *changed = mark;
    }

    /// Makes the next block a jump.
    pub(crate) fn jump(&mut self, jump: Jump) {
        self.jumps.push((self.body.end(), jump));
    }

    /// `traits` are those that it has besides its nodes'.
    #[inline]
    pub(crate) fn end_block(&mut self, kind: BlockKind, role: Role, traits: Traits) -> BlockId {
        let Self { body, open, changed_in, .. } = self;
        let mark = body.end().0 + 1;
        let is_copy =
            open.roots.last().is_some_and(|it| it.size == 1 && it.traits.has(Traits::VARIABLE));
        let traits =
            traits | Traits::COPY.when(is_copy) | Traits::CLAUSE.when(role != Role::Statement);
        let mut operands = [body.operands.end(); 4];
        open.writes.iter().for_each(|&var| body.operands.push(var));
        operands[1] = body.operands.end();
        let uncertain = open.may_write.iter().filter(|&&var| changed_in[var][1] != mark);
        uncertain.for_each(|&var| body.operands.push(var));
        operands[2] = body.operands.end();
        open.reads.iter().for_each(|&var| body.operands.push(var));
        operands[3] = body.operands.end();
        open.writes.clear();
        open.may_write.clear();
        open.reads.clear();
        open.roots.clear();
        let traits = traits | std::mem::take(&mut open.traits);
        open.is_conditional = false;
        body.traits |= traits;
        body.expr_ends.push(body.exprs.end());
        let first_node = body.blocks.last().map_or(NodeId::FIRST, |block| block.nodes.end);
        body.blocks.add(Block {
            kind,
            role,
            traits,
            control: Control::None,
            nodes: Ids::new(first_node, body.nodes.end()),
            parent: self.parents.last().copied().unwrap_or(BlockId::NONE),
            next: [BlockId::NONE; 2],
            targets_end: body.targets.end(),
            operands,
        })
    }

    /// The blocks from here on are in the arms of `head`, until [`Builder::close_arms`].
    pub(crate) fn open_arms(&mut self, head: BlockId) {
        self.parents.push(head);
    }

    pub(crate) fn close_arms(&mut self, control: Control) {
        if let Some(head) = self.parents.pop() {
            self.body.blocks[head].control = control;
        }
    }

    pub(crate) fn finish(self) -> Body {
        let mut body = self.body;
        if body.traits.has(Traits::UNFINISHED) {
            let [start, middle, end] =
                [0, 1, 2].map(|n| body.operands.end() + n * body.variables.end().0);
            body.operands.extend(body.variables.ids().chain(body.variables.ids()));
            let is_unfinished = |block: &&mut Block| block.kind == BlockKind::Unfinished;
            body.blocks.iter_mut().filter(is_unfinished).for_each(|block| {
                block.operands = [start, start, middle, end];
            });
        }
        body.extents.sort_unstable_by_key(|&(var, _)| var);
        edges::connect(&mut body, &self.jumps);
        body
    }

    #[inline(always)]
    fn push(&mut self, expr: ExprId, size: u16, traits: Traits) {
        self.body.nodes.push(expr);
        self.open.roots.push(Root { expr, size, traits });
        self.open.traits |= traits;
    }

    #[inline(always)]
    fn pop(&mut self) -> Root {
        self.open.roots.pop().expect("an operand is pushed before its operation")
    }

    fn push_unique(&mut self, kind: ExprKind, size: u16, traits: Traits) {
        let expr = self.interner.add(&mut self.body, kind, size, traits);
        self.push(expr, size, traits);
    }

    #[inline(always)]
    fn push_over_one(&mut self, kind: impl FnOnce(ExprId) -> ExprKind, own: Traits) {
        let Root { expr, size, traits } = self.pop();
        self.push_operation(kind(expr), expr, size.saturating_add(1), traits | own);
    }

    #[inline(always)]
    fn push_over_two(&mut self, kind: impl FnOnce(ExprId, ExprId) -> ExprKind, own: Traits) {
        let (right, left) = (self.pop(), self.pop());
        let size = left.size.saturating_add(right.size).saturating_add(1);
        let traits = left.traits | right.traits | own;
        self.push_operation(kind(left.expr, right.expr), left.expr.max(right.expr), size, traits);
    }

    #[inline(always)]
    fn push_operation(&mut self, kind: ExprKind, newest: ExprId, size: u16, traits: Traits) {
        let traits = traits | Traits::CLOSED_TERM.when(!traits.has(Traits::VARIABLE));
        let expr = self.interner.operation(&mut self.body, kind, newest, size, traits);
        self.push(expr, size, traits);
    }

    /// Takes the last roots. Also gives the size and traits of a node over them.
    fn operands(&mut self, count: usize) -> (Vec<ExprId>, u16, Traits) {
        let roots = self.open.roots.drain(self.open.roots.len() - count..);
        let (mut operands, mut size, mut traits) =
            (Vec::with_capacity(count), 1_u16, Traits::default());
        for root in roots {
            operands.push(root.expr);
            (size, traits) = (size.saturating_add(root.size), traits | root.traits);
        }
        (operands, size, traits)
    }
}
