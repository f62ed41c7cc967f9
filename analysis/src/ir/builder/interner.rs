//! Gives equal expressions one id.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::collections::IdVec;
use crate::ir::body::Body;
use crate::ir::expr::{Call, Expr, ExprKind, Traits};
use crate::ir::ids::ExprId;

#[derive(Default)]
pub(super) struct Interner {
    /// For each expression, the first operation whose newest operand it is, with a part of its key.
    /// Most operations are found or placed here, and never reach a hash table.
    first_user: IdVec<ExprId, (ExprId, u32)>,
    /// The others, by [`key`].
    operations: FxHashMap<u64, ExprId>,
    /// Operations on leaves recur most, and a table of their own stays in the processor's cache.
    simple_operations: FxHashMap<u64, ExprId>,
    constants: FxHashMap<IBig, ExprId>,
    calls: FxHashMap<Call, ExprId>,
}

impl Interner {
    pub(super) fn with_capacity(blocks: usize) -> Self {
        let operations = FxHashMap::with_capacity_and_hasher(blocks / 2, Default::default());
        let first_user = IdVec::with_capacity(blocks * 2);
        Self { first_user, operations, ..Self::default() }
    }

    /// A new expression, equal to no other.
    #[inline]
    pub(super) fn add(
        &mut self,
        body: &mut Body,
        kind: ExprKind,
        size: u16,
        traits: Traits,
    ) -> ExprId {
        self.first_user.push((ExprId::NONE, 0));
        body.exprs.add(Expr { kind, size, traits })
    }

    /// `newest` is the operand with the highest id.
    #[inline(always)]
    pub(super) fn operation(
        &mut self,
        body: &mut Body,
        kind: ExprKind,
        newest: ExprId,
        size: u16,
        traits: Traits,
    ) -> ExprId {
        let next = body.exprs.end();
        let table = if size <= 3 { &mut self.simple_operations } else { &mut self.operations };
        let key = key(kind);
        let digest = (key ^ key >> 28) as u32;
        let expr = match self.first_user[newest] {
            (ExprId::NONE, _) => {
                self.first_user[newest] = (next, digest);
                next
            }
            (user, known) if known == digest && body.exprs[user].kind == kind => user,
            _ => *table.entry(key).or_insert(next),
        };
        if expr == next { self.add(body, kind, size, traits) } else { expr }
    }

    pub(super) fn constant(&mut self, body: &mut Body, value: IBig) -> ExprId {
        if let Some(&expr) = self.constants.get(&value) {
            return expr;
        }
        let kind = ExprKind::Constant(body.constants.add(value.clone()));
        let expr = self.add(body, kind, 1, Traits::default());
        self.constants.insert(value, expr);
        expr
    }

    pub(super) fn call(
        &mut self,
        body: &mut Body,
        call: Call,
        size: u16,
        traits: Traits,
    ) -> ExprId {
        let is_stable = !traits.has(Traits::UNSTABLE);
        if let Some(&expr) = self.calls.get(&call).filter(|_| is_stable) {
            return expr;
        }
        let key = is_stable.then(|| call.clone());
        let kind = ExprKind::Call(body.calls.add(call));
        let expr = self.add(body, kind, size, traits);
        self.calls.extend(key.map(|key| (key, expr)));
        expr
    }
}

/// An operation as one word, which is quicker to hash. The size of a file keeps ids below 2^28.
#[inline]
fn key(operation: ExprKind) -> u64 {
    let (tag, left, right) = match operation {
        ExprKind::Binary(op, left, right) => (op as u64, left, right),
        ExprKind::OpenBound(op, left, right) => (0x20 | op as u64, left, right),
        ExprKind::Unary(op, operand) => (0x40 | op as u64, operand, operand),
        ExprKind::Element(array, index) => (0x60, array, index),
        ExprKind::Length(array) => (0x61, array, array),
        _ => (0xff, ExprId::FIRST, ExprId::FIRST),
    };
    tag << 56 | u64::from(left.0) << 28 | u64::from(right.0)
}
