//! Lowers one block of the tree, with its expressions.

use std::ops::Range;

use while_ls_syntax::unstable::{BlockForm, ExprForm};
use while_ls_syntax::{self as syntax, BinaryOp, ExprKind, StmtId, StmtKind, TokenKind};

use super::lowering::Lowering;
use crate::answers::ForBound;
use crate::collections::NONE;
use crate::ir::{BlockId, BlockKind, Jump, Role, Traits, Var};

impl Lowering<'_> {
    #[inline]
    pub(super) fn block(&mut self, id: syntax::BlockId, role: Role) -> BlockId {
        let block = &self.tree.blocks[id];
        if self.tree.has_error(id) {
            return self.unfinished(block.stmt, id, role);
        }
        let (kind, traits) = match block.form {
            BlockForm::Update(op) => self.update(id, op),
            BlockForm::Read | BlockForm::Havoc => self.read(id),
            BlockForm::CountTest => self.count_test(id),
            BlockForm::CountStep => {
                self.update(id, self.direction(id, BinaryOp::Add, BinaryOp::Subtract))
            }
            form => {
                self.nodes(block.exprs.clone());
                self.rest_of(id, form)
            }
        };
        self.end_block(block.stmt, id, kind, role, traits)
    }

    /// `block` is `NONE` if the tree has none for it.
    #[inline]
    pub(super) fn end_block(
        &mut self,
        stmt: StmtId,
        block: syntax::BlockId,
        kind: BlockKind,
        role: Role,
        traits: Traits,
    ) -> BlockId {
        let block = if block == NONE { NONE } else { block - self.base.block };
        self.map.blocks.push((stmt - self.base.stmt, block));
        let tree = self.tree;
        let is_annotated = !tree.annotations.is_empty()
            && !tree.annotations_in(&tree.stmts[stmt].tokens).is_empty();
        self.builder.end_block(kind, role, traits | Traits::ANNOTATED.when(is_annotated))
    }

    pub(super) fn unfinished(
        &mut self,
        stmt: StmtId,
        block: syntax::BlockId,
        role: Role,
    ) -> BlockId {
        let tree = self.tree;
        if let Some(block) = tree.blocks.get(block as usize) {
            tree.targets.slice(&block.targets).iter().for_each(|&name| _ = self.variable(name));
        }
        if tree.stmts[stmt].kind == StmtKind::Broken {
            let first = tree.stmts[stmt].tokens.start;
            let starts = |word: &str| word.starts_with(&tree.token_text(first).to_lowercase());
            // Any other name starts an assignment or a call.
            if starts("continue") {
                self.builder.jump(Jump::MayContinue);
            } else if starts("break") || starts("if") || tree.tokens[first].kind != TokenKind::Name
            {
                self.builder.jump(Jump::MayBreak);
            }
        }
        let traits = Traits::UNFINISHED | Traits::OBSERVABLE | Traits::UNSTABLE | Traits::VARIABLE;
        self.end_block(stmt, block, BlockKind::Unfinished, role, traits)
    }

    /// What a block does once its nodes are evaluated.
    #[inline]
    fn rest_of(&mut self, id: syntax::BlockId, form: BlockForm) -> (BlockKind, Traits) {
        let tree = self.tree;
        if let Some(name) = (form == BlockForm::Call).then(|| tree.callee_name(id)).flatten() {
            let callee = self.callee(tree.tokens[name].symbol);
            self.builder.push_call(callee, tree.roots(id).len(), true);
            self.imply();
        }
        for target in tree.targets_of(id) {
            let var = self.variable(target.name);
            self.builder.assign(var, target.indices);
        }
        match form {
            BlockForm::Assign | BlockForm::Simultaneous => (BlockKind::Assign, Traits::default()),
            BlockForm::Print => (BlockKind::Print, Traits::EFFECT),
            BlockForm::Assert => (BlockKind::Assert, Traits::MAY_STOP),
            BlockForm::Test => (BlockKind::Test, Traits::default()),
            BlockForm::Call => (BlockKind::Call, Traits::default()),
            BlockForm::Return => {
                self.builder.jump(Jump::Return);
                (BlockKind::Return, Traits::EFFECT.when(self.procedure.is_none()))
            }
            BlockForm::Break | BlockForm::Continue => {
                self.builder.jump(if form == BlockForm::Break {
                    Jump::Break
                } else {
                    Jump::Continue
                });
                (BlockKind::Jump, Traits::default())
            }
            _ => (BlockKind::Skip, Traits::default()),
        }
    }

    /// `a[i] += e` has the one root `a[i] + e`.
    fn update(&mut self, id: syntax::BlockId, op: BinaryOp) -> (BlockKind, Traits) {
        let Some(target) = self.tree.targets_of(id).next() else {
            return (BlockKind::Skip, Traits::default());
        };
        let var = self.fixed_variable(target.name);
        self.implied_variable(var);
        let mut roots = self.tree.roots(id).into_iter();
        for index in roots.by_ref().take(target.indices as usize) {
            self.expression(index);
            self.builder.push_element();
            self.imply();
        }
        match roots.next() {
            Some(value) => self.expression(value),
            None => {
                let one = self.builder.constant(1.into());
                self.builder.push_constant(one);
                self.imply();
            }
        }
        self.builder.push_binary(op);
        self.imply();
        self.builder.assign(var, target.indices);
        (BlockKind::Assign, Traits::UPDATE)
    }

    /// An index may use what was read before it.
    fn read(&mut self, id: syntax::BlockId) -> (BlockKind, Traits) {
        let tree = self.tree;
        let mut roots = tree.roots(id).into_iter();
        for target in tree.targets_of(id) {
            roots.by_ref().take(target.indices as usize).for_each(|index| self.expression(index));
            let var = self.variable(target.name);
            self.builder.assign(var, target.indices);
        }
        (BlockKind::Read, Traits::EFFECT)
    }

    fn count_test(&mut self, id: syntax::BlockId) -> (BlockKind, Traits) {
        let tree = self.tree;
        if let StmtKind::Count { init, .. } = tree.stmts[tree.blocks[id].stmt].kind
            && let Some(counter) = tree.targets_of(init).next()
        {
            let var = self.fixed_variable(counter.name);
            self.implied_variable(var);
            self.nodes(tree.blocks[id].exprs.clone());
            let inclusive = self.direction(id, BinaryOp::LessEqual, BinaryOp::GreaterEqual);
            let exclusive = self.direction(id, BinaryOp::Less, BinaryOp::Greater);
            match self.for_bound {
                None => self.builder.push_open_bound(inclusive),
                Some(ForBound::Inclusive) => self.builder.push_binary(inclusive),
                Some(ForBound::Exclusive) => self.builder.push_binary(exclusive),
            }
        } else {
            self.builder.push_bool(false);
        }
        self.imply();
        (BlockKind::Test, Traits::default())
    }

    /// One of two operators, by the direction of a block's counted loop.
    fn direction(&self, id: syntax::BlockId, upward: BinaryOp, downward: BinaryOp) -> BinaryOp {
        match self.tree.stmts[self.tree.blocks[id].stmt].kind {
            StmtKind::Count { is_downward: true, .. } => downward,
            _ => upward,
        }
    }

    fn implied_variable(&mut self, var: Var) {
        self.builder.push_variable(var);
        self.imply();
    }

    /// Notes that the text only implies the last node.
    fn imply(&mut self) {
        self.builder.pin();
        self.map.nodes.push(NONE);
    }

    pub(super) fn expression(&mut self, root: syntax::NodeId) {
        self.nodes(root + 1 - u32::from(self.tree.exprs[root].size)..root + 1);
    }

    #[inline]
    fn nodes(&mut self, nodes: Range<syntax::NodeId>) {
        let tree = self.tree;
        self.map.nodes.extend(nodes.start - self.base.node..nodes.end - self.base.node);
        for (node, expr) in nodes.clone().zip(tree.exprs.slice(&nodes)) {
            match expr.kind {
                ExprKind::Name(_) => {
                    let var = self.variable(expr.tokens.start);
                    self.builder.push_variable(var);
                }
                ExprKind::Number { digits, negative } => {
                    let constant = self.number(digits, negative);
                    self.builder.push_constant(constant);
                }
                ExprKind::Binary(op) => self.builder.push_binary(op),
                ExprKind::Unary(op) => self.builder.push_unary(op),
                ExprKind::Bool(value) => self.builder.push_bool(value),
                ExprKind::Text => self.builder.push_text(tree.token_text(expr.tokens.start)),
                ExprKind::Call { function, arguments } => match tree.form(node) {
                    ExprForm::Element => self.builder.push_element(),
                    ExprForm::Length => self.builder.push_length(),
                    ExprForm::Array => self.builder.push_list(arguments.into()),
                    ExprForm::Nondet => self.builder.push_arbitrary(),
                    ExprForm::Plain | ExprForm::Call(_) => {
                        let callee = self.callee(function);
                        self.builder.push_call(callee, arguments.into(), false);
                    }
                },
                ExprKind::Broken => self.builder.push_arbitrary(),
            }
        }
    }
}
