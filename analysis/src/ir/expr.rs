//! Expressions, and the calls in them.

use super::ids::{CalleeId, ExprId, Var};
use crate::db::Name;
use while_ls_syntax::{BinaryOp, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    /// Its number of nodes.
    pub(crate) size: u16,
    pub(crate) traits: Traits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ExprKind {
    /// Indexes `Body::constants`.
    Constant(u32),
    /// The value that the variable has on entry to the block.
    Variable(Var),
    /// A variable that the block may have changed by now, through a call or a `read`.
    Changed(Var),
    Bool(bool),
    /// Indexes `Body::texts`.
    Text(u32),
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    /// The test of a counted loop while `for-bound` is unset. A run uses the operator, which is
    /// `<=` or `>=`. Nothing else may rely on its outcome where the operands are equal.
    OpenBound(BinaryOp, ExprId, ExprId),
    /// An array, and one index.
    Element(ExprId, ExprId),
    Length(ExprId),
    /// Indexes `Body::calls`.
    Call(u32),
    /// An array literal. Indexes `Body::lists`.
    List(u32),
    /// `nondet()`, which a run reads from its input.
    Arbitrary,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub(crate) callee: CalleeId,
    pub(crate) arguments: Vec<ExprId>,
}

/// What is called, with its summary in the caller's variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Callee {
    pub(crate) text: Box<str>,
    /// `None` for an uninterpreted function.
    pub(crate) procedure: Option<Name>,
    pub(crate) traits: Traits,
    pub(crate) reads: Vec<Var>,
    pub(crate) writes: Vec<Var>,
    /// What it may write, besides `writes`.
    pub(crate) may_write: Vec<Var>,
}

impl Expr {
    /// Whether analyses of expressions follow it: it is an operation or an element, and stable.
    #[inline]
    pub(crate) fn is_tracked(&self) -> bool {
        (self.is_operation() || matches!(self.kind, ExprKind::Element(..)))
            && !self.traits.has(Traits::UNSTABLE)
    }

    /// Whether it costs an operation: it is an arithmetic operator or a call.
    #[inline]
    pub(crate) fn is_operation(&self) -> bool {
        match self.kind {
            ExprKind::Unary(op, _) => op != UnaryOp::Not,
            ExprKind::Binary(op, ..) => op.is_arithmetic(),
            ExprKind::Call(_) | ExprKind::Length(_) => true,
            _ => false,
        }
    }

    /// Whether evaluating it can stop a run, so that no rewrite may evaluate it where a run did not.
    #[inline]
    pub(crate) fn can_fail(&self) -> bool {
        self.traits.has(Traits::FALLIBLE)
    }
}

/// What an expression or a block has anywhere in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traits(u16);

impl Traits {
    pub(crate) const VARIABLE: Self = Self(1);
    /// An operation without variables, or `true` or `false`.
    pub(crate) const CLOSED_TERM: Self = Self(1 << 1);
    pub(crate) const DIVISION: Self = Self(1 << 2);
    pub(crate) const CALL: Self = Self(1 << 3);
    /// An index, or the length or the size of an array.
    pub(crate) const INDEX: Self = Self(1 << 4);
    /// A run may stop in it at an assertion, or never leave it. That must stay as it is.
    pub(crate) const MAY_STOP: Self = Self(1 << 5);
    /// It reads input, prints, or calls what assigns a global.
    pub(crate) const EFFECT: Self = Self(1 << 6);
    /// Its value does not follow from the variables on entry to the block.
    pub(crate) const UNSTABLE: Self = Self(1 << 7);
    /// It has an error, or calls what has. It may read and assign anything.
    pub(crate) const UNFINISHED: Self = Self(1 << 8);
    /// It is written `x += e`. Its value is `x + e`, whose root and left operand are pinned.
    pub(crate) const UPDATE: Self = Self(1 << 9);
    /// Its whole statement has an annotation somewhere, which no block stands for.
    pub(crate) const ANNOTATED: Self = Self(1 << 10);
    /// It is a clause of a larger statement, or implied: its role is not `Statement`.
    pub(crate) const CLAUSE: Self = Self(1 << 11);
    /// The last of its values is a variable alone.
    pub(crate) const COPY: Self = Self(1 << 12);

    /// A failure of these kinds may vanish with dead code, but none may be introduced.
    pub(crate) const FALLIBLE: Self = Self(Self::DIVISION.0 | Self::CALL.0 | Self::INDEX.0);
    /// What has one of these matters even if its value does not.
    pub(crate) const OBSERVABLE: Self = Self(Self::MAY_STOP.0 | Self::EFFECT.0);

    #[inline]
    pub(crate) fn has(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }

    /// Itself, or nothing.
    #[inline]
    pub(crate) fn when(self, holds: bool) -> Self {
        if holds { self } else { Self(0) }
    }
}

impl std::ops::BitOr for Traits {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitOrAssign for Traits {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
