//! What blocks, expressions and declarators really are.

use std::ops::Range;

use super::ProcedureId;
use crate::{BinaryOp, BlockId, ExprKind, NodeId, StmtId, StmtKind, TokenId, TokenKind, Tree};

/// A block's [roots](Tree::roots) are the indices of its targets, then its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockForm {
    /// One target and one value.
    Assign,
    /// `x += e` has one target and one value. `x++` has no value, and stands for `x += 1`.
    Update(BinaryOp),
    /// `x, y := a, b`: as many values as targets.
    Simultaneous,
    Skip,
    /// Also `x := read`, which has no value.
    Read,
    Print,
    Assert,
    /// Of an `if`, a `while`, a C loop or a `repeat`.
    Test,
    /// The test of a counted loop. Its one value is the limit, which the counter is compared with.
    CountTest,
    /// The step of a counted loop. Its target is the counter, and it has no value. It comes after
    /// the blocks of the body, and its tokens are the empty range at the end of the loop.
    CountStep,
    /// A call statement of [`Tree::callee`]. Its values are the arguments passed by value, and its
    /// targets are the result arguments.
    Call,
    /// With one value or none.
    Return,
    Break,
    Continue,
    /// `havoc x, y`, `x := ?` and `x := nondet()`: targets and no value.
    Havoc,
}

/// Every form but `Plain` has the kind `Call`, whose `arguments` counts its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExprForm {
    /// What its kind says. A `Call` is of an uninterpreted function.
    Plain,
    /// The array and one index: `a[i][j]` is `Element(Element(a, i), j)`.
    Element,
    /// `[1, 2, 3]`
    Array,
    /// `len(a)`
    Length,
    /// `nondet()`, `rand()` or `random()`
    Nondet,
    /// A call of a procedure that the file defines.
    Call(ProcedureId),
}

/// A variable that a block assigns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub name: TokenId,
    /// 2 for `a[i][j]`.
    pub indices: u32,
}

/// One variable of a declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarator {
    pub name: TokenId,
    /// The root of each size of an array, outermost first. They lie in no block.
    pub sizes: Vec<NodeId>,
    pub initialiser: Option<BlockId>,
    /// It follows another after a comma.
    pub continues: bool,
}

#[doc(hidden)]
impl Tree {
    #[inline]
    pub fn form(&self, node: NodeId) -> ExprForm {
        self.form_of(&self.exprs[node])
    }

    #[inline]
    pub(crate) fn form_of(&self, expr: &crate::Expr) -> ExprForm {
        let ExprKind::Call { function, .. } = expr.kind else { return ExprForm::Plain };
        match (self.tokens[expr.tokens.start].kind, self.tokens[expr.tokens.end - 1].kind) {
            (_, TokenKind::RightIndex) => ExprForm::Element,
            (TokenKind::LeftArray, _) => ExprForm::Array,
            (TokenKind::Length, _) => ExprForm::Length,
            (TokenKind::Nondet, _) => ExprForm::Nondet,
            _ => self.procedure_named(function).map_or(ExprForm::Plain, ExprForm::Call),
        }
    }

    /// The whole expressions of a block, in the order of their evaluation. To evaluate its nodes
    /// one after another on a stack leaves the same values there.
    pub fn roots(&self, block: BlockId) -> Vec<NodeId> {
        self.roots_in(self.blocks[block].exprs.clone())
    }

    /// The operands of a node, from the left.
    pub fn operands(&self, node: NodeId) -> Vec<NodeId> {
        self.roots_in(node + 1 - u32::from(self.exprs[node].size)..node)
    }

    pub(crate) fn roots_in(&self, mut nodes: Range<NodeId>) -> Vec<NodeId> {
        let mut roots = Vec::new();
        while !nodes.is_empty() {
            roots.push(nodes.end - 1);
            nodes.end -= u32::from(self.exprs[nodes.end - 1].size);
        }
        roots.reverse();
        roots
    }

    /// From the left. In a statement with an error, their indices may have no nodes.
    #[inline]
    pub fn targets_of(&self, block: BlockId) -> impl ExactSizeIterator<Item = Target> + '_ {
        let block = &self.blocks[block];
        // The brackets of `int a[2] := …` hold a size.
        let has_indices = self.stmts[block.stmt].kind.has_indexed_targets();
        self.targets.slice(&block.targets).iter().map(move |&name| Target {
            name,
            indices: if has_indices { self.indices_after(name) } else { 0 },
        })
    }

    #[inline]
    fn indices_after(&self, name: TokenId) -> u32 {
        let (mut indices, mut depth) = (0, 0_u32);
        for token in self.tokens.iter().skip(name as usize + 1) {
            match token.kind {
                TokenKind::LeftIndex => {
                    indices += u32::from(depth == 0);
                    depth += 1;
                }
                _ if depth == 0 => break,
                TokenKind::RightIndex => depth -= 1,
                TokenKind::Semicolon | TokenKind::Assign => break,
                _ => {}
            }
        }
        indices
    }

    /// The name in a call statement.
    pub fn callee_name(&self, block: BlockId) -> Option<TokenId> {
        let block = &self.blocks[block];
        let is_name = |&token: &TokenId| self.tokens[token].kind == TokenKind::Function;
        block.tokens.clone().take(2).find(is_name).filter(|_| block.form == BlockForm::Call)
    }

    /// What a call statement calls. `None` only if the statement has an error.
    pub fn callee(&self, block: BlockId) -> Option<ProcedureId> {
        self.procedure_named(self.tokens[self.callee_name(block)?].symbol)
    }

    /// The 10 of `[call p(a, z)]^9_10`.
    pub fn return_label(&self, block: BlockId) -> Option<u32> {
        let block = &self.blocks[block];
        let after = self.tokens.slice(&(block.tokens.end..block.outer.end));
        let token = after.iter().rfind(|token| token.kind == TokenKind::Label)?;
        let (upper, lower) = crate::lexer::split_labels(self.slice(token.span));
        let is_second = !upper.is_empty()
            || after.iter().filter(|token| token.kind == TokenKind::Label).count() > 1;
        crate::lexer::label_value(lower).filter(|_| is_second && block.form == BlockForm::Call)
    }

    /// The parts of a `Declarator` or an `ArrayDeclarator`.
    pub fn declarator(&self, stmt: StmtId) -> Option<Declarator> {
        let stmt = &self.stmts[stmt];
        match stmt.kind {
            StmtKind::Declarator { initialiser, continues } => {
                let is_name = |&token: &TokenId| self.tokens[token].kind == TokenKind::Name;
                let name = stmt.tokens.clone().find(is_name)?;
                Some(Declarator { name, sizes: Vec::new(), initialiser, continues })
            }
            StmtKind::ArrayDeclarator { name, sizes: (start, end), initialiser, continues } => {
                Some(Declarator { name, sizes: self.roots_in(start..end), initialiser, continues })
            }
            _ => None,
        }
    }

    /// Whether the block's statement has an error, so that it may read and assign anything.
    #[inline]
    pub fn has_error(&self, block: BlockId) -> bool {
        self.stmts[self.blocks[block].stmt].has_error
    }
}

#[doc(hidden)]
impl StmtKind {
    /// The bodies directly in the statement. A procedure's is in [`Tree::procedures`].
    pub fn bodies(self) -> impl Iterator<Item = crate::BodyId> {
        let bodies = match self {
            Self::If { then, otherwise, .. } => [Some(then), otherwise],
            Self::While { body, .. }
            | Self::Count { body, .. }
            | Self::For { body, .. }
            | Self::Repeat { body, .. }
            | Self::Let { body, .. }
            | Self::Group(body) => [Some(body), None],
            _ => [None, None],
        };
        bodies.into_iter().flatten()
    }

    pub fn is_loop(self) -> bool {
        matches!(self, Self::While { .. } | Self::Count { .. } | Self::For { .. })
            || matches!(self, Self::Repeat { .. })
    }

    fn has_indexed_targets(self) -> bool {
        !matches!(self, Self::ArrayDeclarator { .. })
    }
}
