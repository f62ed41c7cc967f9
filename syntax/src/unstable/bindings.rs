//! Which variable each name stands for.

use super::ProcedureId;
use crate::{BodyId, IdVec, StmtId, Symbol, TokenId, Tree};

/// A variable. A global's id is its symbol, and the others are numbered after the symbols. Ids
/// differ between two parses.
pub type BindingId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub name: Symbol,
    pub scope: Scope,
    /// It holds an array, and not a number.
    pub is_array: bool,
    /// `var`, `int`, `array` or `let` declares it.
    pub is_declared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Global,
    Parameter(ProcedureId),
    Result(ProcedureId),
    Local(ProcedureId),
    /// A new variable from the statement that declares it to the end of a body. Its initialiser
    /// still sees the variable outside.
    Block {
        stmt: StmtId,
        body: BodyId,
    },
}

/// What resolution found. A table is empty while it has nothing to say.
#[derive(Debug, Default)]
pub(crate) struct Names {
    /// For each token, one more than its index in `locals`, or 0.
    pub(crate) local_of_token: Vec<u32>,
    pub(crate) locals: IdVec<Binding>,
    /// The inputs, the outputs and the names that are declared directly in a wrapper.
    pub(crate) top_level: rustc_hash::FxHashSet<Symbol>,
    /// By symbol.
    pub(crate) declared_globals: Vec<bool>,
    /// By symbol.
    pub(crate) array_globals: Vec<bool>,
    /// By symbol.
    pub(crate) procedures: Vec<Option<ProcedureId>>,
}

#[doc(hidden)]
impl Tree {
    /// The variable that a [`TokenKind::Name`](crate::TokenKind::Name) stands for.
    #[inline]
    pub fn binding(&self, token: TokenId) -> BindingId {
        match self.names.local_of_token.get(token as usize) {
            None | Some(0) => self.tokens[token].symbol,
            Some(local) => self.symbols.count() + local - 1,
        }
    }

    /// One more than the highest id. Not every id below it is used.
    pub fn binding_count(&self) -> u32 {
        self.symbols.count() + self.names.locals.count()
    }

    #[inline]
    pub fn binding_info(&self, binding: BindingId) -> Binding {
        if let Some(local) = binding.checked_sub(self.symbols.count()) {
            return self.names.locals[local];
        }
        let is_in = |table: &[bool]| table.get(binding as usize) == Some(&true);
        Binding {
            name: binding,
            scope: Scope::Global,
            is_array: is_in(&self.names.array_globals),
            is_declared: is_in(&self.names.declared_globals),
        }
    }

    pub fn binding_name(&self, binding: BindingId) -> &str {
        self.symbol_text(self.binding_info(binding).name)
    }
}
