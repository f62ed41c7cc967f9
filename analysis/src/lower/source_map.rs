//! Where each part of a body came from. [`Locator`](super::Locator) reads it.

use while_ls_syntax::unstable::ProcedureId;
use while_ls_syntax::{self as syntax, StmtId, TokenId, Tree};

use crate::collections::IdVec;
use crate::ir::{BlockId, NodeId, Var};

/// Its ids of the tree count from a [`Base`].
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct SourceMap {
    /// The statement, and the tree's block or `NONE`.
    pub(super) blocks: IdVec<BlockId, (StmtId, syntax::BlockId)>,
    /// `NONE` for a node that the text only implies.
    pub(super) nodes: IdVec<NodeId, syntax::NodeId>,
    /// Where each variable was met first. `NONE` for a global that only a callee mentions.
    pub(super) variables: IdVec<Var, TokenId>,
}

/// The first ids of a procedure, which move when the text before it changes.
#[derive(Clone, Copy, Default)]
pub(super) struct Base {
    pub(super) token: TokenId,
    pub(super) stmt: StmtId,
    pub(super) block: syntax::BlockId,
    pub(super) node: syntax::NodeId,
}

impl Base {
    pub(super) fn of(tree: &Tree, procedure: Option<ProcedureId>) -> Self {
        let Some(procedure) = procedure.map(|id| &tree.procedures[id]) else {
            return Self::default();
        };
        Self {
            token: tree.stmts[procedure.stmt].tokens.start,
            stmt: procedure.stmt,
            block: procedure.blocks.start,
            node: procedure.exprs.start,
        }
    }
}
