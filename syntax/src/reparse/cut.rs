//! A cut between two statements of the top level, as an index into each array of the tree.

use crate::unstable::ProcedureId;
use crate::{BlockId, BodyId, NodeId, StmtId, TokenId, Tree};

/// Also the distance between two cuts. Then its numbers wrap round.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cut {
    pub(super) byte: u32,
    pub token: TokenId,
    pub stmt: StmtId,
    pub(super) body: BodyId,
    pub block: BlockId,
    pub node: NodeId,
    pub(super) target: u32,
    pub(super) procedure: ProcedureId,
}

impl Cut {
    /// The first body is the file's own.
    pub(super) fn start() -> Self {
        Self { body: 1, ..Self::default() }
    }

    /// The start of a statement's line, unless something else stands before it there.
    pub(super) fn before(tree: &Tree, stmt: StmtId) -> Option<Self> {
        let token = tree.stmts[stmt].tokens.start;
        let offset = tree.tokens[token].starts_line.then_some(tree.tokens[token].span.start)?;
        let byte = tree.line_starts[tree.line_of(offset)];
        (byte + tree.margin(offset).len() as u32 == offset).then(|| Self {
            byte,
            token,
            stmt,
            body: tree.bodies.partition_point(|it| it.owner < Some(stmt)) as u32,
            block: tree.blocks.partition_point(|it| it.stmt < stmt) as u32,
            node: tree.exprs.partition_point(|it| it.tokens.start < token) as u32,
            target: tree.targets.partition_point(|&it| it < token) as u32,
            procedure: tree.procedures.partition_point(|it| it.stmt < stmt) as u32,
        })
    }

    /// Before the `EndOfFile`.
    pub(super) fn end_of(tree: &Tree) -> Self {
        Self {
            byte: tree.text.len() as u32,
            token: tree.tokens.count() - 1,
            stmt: tree.stmts.count(),
            body: tree.bodies.count(),
            block: tree.blocks.count(),
            node: tree.exprs.count(),
            target: tree.targets.count(),
            procedure: tree.procedures.count(),
        }
    }

    pub(super) fn plus(self, distance: Self) -> Self {
        self.combine(distance, u32::wrapping_add)
    }

    pub fn minus(self, other: Self) -> Self {
        self.combine(other, u32::wrapping_sub)
    }

    fn combine(self, other: Self, operation: fn(u32, u32) -> u32) -> Self {
        Self {
            byte: operation(self.byte, other.byte),
            token: operation(self.token, other.token),
            stmt: operation(self.stmt, other.stmt),
            body: operation(self.body, other.body),
            block: operation(self.block, other.block),
            node: operation(self.node, other.node),
            target: operation(self.target, other.target),
            procedure: operation(self.procedure, other.procedure),
        }
    }
}
