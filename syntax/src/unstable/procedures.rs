//! Procedures and annotations.

use std::ops::Range;

use crate::{BlockId, BodyId, Expr, NodeId, StmtId, Symbol, TokenId, Tree};

pub type ProcedureId = u32;

/// A definition. A lone `proc` is none: it is the main program, in a `Group`.
///
/// Its tokens, statements, bodies, blocks, nodes and targets each have consecutive ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    pub name: TokenId,
    pub kind: ProcedureKind,
    /// Those passed by value. A call's arguments pair up with them in order.
    pub parameters: Vec<TokenId>,
    /// A call's targets pair up with them in order. One that is also a parameter is the same
    /// variable, and starts with the argument's value.
    pub results: Vec<TokenId>,
    /// The whole definition: its first token and its first statement.
    pub stmt: StmtId,
    pub body: BodyId,
    pub blocks: Range<BlockId>,
    pub exprs: Range<NodeId>,
    /// The `is`, `begin` or `{`, else the `)`: where the entry's label goes.
    pub header_end: TokenId,
    /// The `end`, `endp` or `}`, else the last token: where the exit's label goes.
    pub closer: TokenId,
    /// As written in `is^1`.
    pub entry_label: Option<u32>,
    /// As written in `end^8`.
    pub exit_label: Option<u32>,
    /// An error has lost its nesting, so nothing in it can be trusted.
    pub is_silent: bool,
    /// A hash of its tokens, structure and errors, of the scope and type of each of its variables,
    /// and of the id and signature of each callee. It leaves out white space and comments, and the
    /// numbers of symbols and bindings, so what is cached by it must not hold those.
    pub stamp: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProcedureKind {
    /// `proc p(val a, res r)`
    Textbook,
    /// `proc p(a, b)`
    Plain,
    /// `procedure p(a; r)`
    WithResults,
    /// `func f(a)`
    Function,
}

/// A `pre`, `post` or `inv`. It has no block and no nodes.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub tokens: Range<TokenId>,
    pub place: Place,
    /// Its free variables.
    pub variables: Vec<TokenId>,
    /// The names that its quantifiers bind, which are no variables of the program.
    pub bound: Vec<TokenId>,
    /// The statement that it is, or whose head holds it.
    pub(crate) stmt: StmtId,
    /// For the checks only: an implication stands as `or`, and a quantifier as `not`.
    pub(crate) nodes: Vec<Expr>,
}

/// Where an annotation uses its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Of a procedure, or of the main program.
    Start(Option<ProcedureId>),
    End(Option<ProcedureId>),
    /// At the test of this loop.
    Loop(StmtId),
    /// At this statement: an `Inv(A)` that belongs to no loop.
    Here(StmtId),
}

#[doc(hidden)]
impl Tree {
    /// The first procedure that is defined with this name.
    #[inline]
    pub fn procedure_named(&self, name: Symbol) -> Option<ProcedureId> {
        self.names.procedures.get(name as usize).copied().flatten()
    }

    /// The procedure whose definition holds a token, or `None` in the main program.
    pub fn procedure_at(&self, token: TokenId) -> Option<ProcedureId> {
        let tokens = |procedure: &Procedure| &self.stmts[procedure.stmt].tokens;
        let next = self.procedures.partition_point(|procedure| tokens(procedure).end <= token);
        tokens(self.procedures.get(next)?).contains(&token).then_some(next as u32)
    }

    /// The annotations that start in a range of tokens.
    pub fn annotations_in(&self, tokens: &Range<TokenId>) -> &[Annotation] {
        let before = |end: TokenId| self.annotations.partition_point(|it| it.tokens.start < end);
        &self.annotations[before(tokens.start)..before(tokens.end)]
    }
}
