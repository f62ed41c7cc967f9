//! What an array holds after one of its elements is assigned.

use super::Symbolic;
use super::polynomial::{Atom, Function, Polynomial, Products};
use crate::dataflow::ssa::{Origin, ValueId};
use crate::ir::{BlockKind, NodeId, Target, Traits};

/// `a[index] := stored`.
#[derive(Clone, Copy)]
pub(crate) struct Store {
    /// The array before it.
    pub(crate) older: ValueId,
    pub(crate) index: NodeId,
    pub(crate) stored: NodeId,
}

impl Symbolic<'_> {
    /// The store that gave an array a value, if it has one index and does nothing else.
    #[inline]
    pub(crate) fn store(&self, array: ValueId) -> Option<Store> {
        let body = self.body;
        let Origin::Block(block) = self.ssa.origin(array) else { return None };
        let is_store = body.has(block, Traits::INDEX)
            && !body.has(block, Traits::OBSERVABLE | Traits::UNSTABLE)
            && body.blocks[block].kind == BlockKind::Assign
            && matches!(body.targets(block), [Target { indices: 1, .. }]);
        let older = is_store.then(|| self.ssa.kept(body, block, array))??;
        let stored = body.root(block);
        let index = match body.has(block, Traits::UPDATE) {
            true => body.operand_nodes(stored)[0] - 1,
            false => body.subtree(stored).start - 1,
        };
        Some(Store { older, index, stored })
    }

    /// An element of `array` in older terms, if the store surely hit it or surely missed it.
    pub(super) fn loaded(&self, atom: &Atom, array: ValueId) -> Option<Polynomial> {
        let Atom::Applied(Function::Element, operands) = atom else { return None };
        let store =
            (operands[0].as_atom()? == &Atom::Value(array)).then(|| self.store(array))??;
        let index = self.polynomial(store.index, Products::Expanded)?;
        if index.minus(&operands[1]).as_constant()?.is_zero() {
            return self.polynomial(store.stored, Products::Expanded);
        }
        let operands = vec![store.older.into(), operands[1].clone()];
        Some(Polynomial::apply(Function::Element, operands, Products::Expanded))
    }
}
