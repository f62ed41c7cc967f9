//! From a body's ids to the tree and the text, and back.

use std::ops::Range;

use while_ls_syntax::unstable::{Procedure, ProcedureId};
use while_ls_syntax::{self as syntax, Span, StmtId, TokenId, Tree};

use super::source_map::{Base, SourceMap};
use crate::collections::NONE;
use crate::ir::{BlockId, Body, NodeId, Role, Var};

/// A body with its place in the current text.
#[derive(Clone, Copy)]
pub(crate) struct Locator<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) body: &'a Body,
    /// `None` for the main program.
    pub(crate) procedure: Option<ProcedureId>,
    map: &'a SourceMap,
    base: Base,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(
        tree: &'a Tree,
        procedure: Option<ProcedureId>,
        body: &'a Body,
        map: &'a SourceMap,
    ) -> Self {
        Self { tree, body, procedure, map, base: Base::of(tree, procedure) }
    }

    pub(crate) fn definition(&self) -> Option<&'a Procedure> {
        self.procedure.map(|id| &self.tree.procedures[id])
    }

    /// The statement that a block is or belongs to. For an entry or an exit, the whole procedure.
    #[inline]
    pub(crate) fn stmt(&self, block: BlockId) -> StmtId {
        self.map.blocks[block].0 + self.base.stmt
    }

    /// `None` for an entry, an exit, a block without label, and some unfinished statements.
    #[inline]
    pub(crate) fn syntax_block(&self, block: BlockId) -> Option<syntax::BlockId> {
        Some(self.map.blocks[block].1).filter(|&it| it != NONE).map(|it| it + self.base.block)
    }

    /// `None` for a node that the text only implies. Such a node is pinned.
    #[inline]
    pub(crate) fn syntax_node(&self, node: NodeId) -> Option<syntax::NodeId> {
        Some(self.map.nodes[node]).filter(|&it| it != NONE).map(|it| it + self.base.node)
    }

    /// One appearance of a variable. `None` for a global that only a callee mentions.
    pub(crate) fn token_of(&self, var: Var) -> Option<TokenId> {
        Some(self.map.variables[var]).filter(|&it| it != NONE).map(|it| it + self.base.token)
    }

    /// A block's tokens, with its brackets and label. The step of a counted loop has its counter.
    #[inline]
    pub(crate) fn block_tokens(&self, block: BlockId) -> Range<TokenId> {
        let (tree, stmt) = (self.tree, &self.tree.stmts[self.stmt(block)]);
        let one = |token: TokenId| token..token + 1;
        let own = self.syntax_block(block).map(|id| &tree.blocks[id]);
        match (own, self.body.blocks[block].role, self.definition()) {
            (Some(own), ..) if !own.outer.is_empty() => own.outer.clone(),
            (Some(own), ..) => {
                one(*tree.targets.slice(&own.targets).first().unwrap_or(&stmt.tokens.start))
            }
            (_, Role::Entry, Some(procedure)) => one(procedure.header_end),
            (_, Role::Exit, Some(procedure)) => one(procedure.closer),
            (_, Role::LoopHead, _) => one(stmt.tokens.start),
            _ => stmt.tokens.clone(),
        }
    }

    #[inline]
    pub(crate) fn block_span(&self, block: BlockId) -> Span {
        self.tree.span(&self.block_tokens(block))
    }

    /// The whole statement that a block is or belongs to.
    pub(crate) fn statement_span(&self, block: BlockId) -> Span {
        self.tree.span(&self.tree.stmts[self.stmt(block)].tokens)
    }

    /// Without the parentheses around it. An implied node has the span of its block.
    #[inline]
    pub(crate) fn node_span(&self, node: NodeId) -> Span {
        match self.syntax_node(node) {
            Some(node) => self.tree.span(&self.tree.exprs[node].tokens),
            None => self.block_span(self.body.block_of(node)),
        }
    }

    /// The block that a block of the tree became, if it is in this body.
    pub(crate) fn find_block(&self, block: syntax::BlockId) -> Option<BlockId> {
        let wanted = block.checked_sub(self.base.block)?;
        // Without further constructs, the two are the same.
        let guess = self.map.blocks.get(BlockId(wanted)).filter(|it| it.1 == wanted);
        let search = || self.map.blocks.entries().find(|(_, it)| it.1 == wanted).map(|it| it.0);
        guess.map(|_| BlockId(wanted)).or_else(search)
    }

    /// The variable that a name in this body stands for.
    pub(crate) fn find_variable(&self, name: TokenId) -> Option<Var> {
        let binding = self.tree.binding(name);
        let is_same = |token: TokenId| self.tree.binding(token) == binding;
        self.body.variables.ids().find(|&var| self.token_of(var).is_some_and(is_same))
    }
}
