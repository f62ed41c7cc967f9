//! What values are, and not how they are spelled: polynomials over the values of the SSA form, and
//! proofs about them.
//!
//! Nothing is worked out for a whole body. A cheap sweep proposes a claim (`fingerprints.rs`,
//! `kinship.rs`), and `prover.rs` follows only the definitions and tests that the claim depends on,
//! within a budget. Every claim is about the runs that don't fail: `x / x` is 1.
//!
//! Read `polynomial.rs`, then `terms.rs`, then `prover.rs`.

mod constraint;
mod effect;
mod elimination;
mod fingerprints;
mod guards;
mod kinship;
mod places;
mod polynomial;
mod prover;
mod ranking;
mod stores;
mod terms;
mod uses;

use std::cell::{Cell, OnceCell, RefCell};

use rustc_hash::FxHashMap;

pub(crate) use self::constraint::{Claim, Constraint, Relation};
pub(crate) use self::effect::Effect;
pub(crate) use self::elimination::is_contradictory;
pub(crate) use self::fingerprints::{Event, Fingerprint};
pub(crate) use self::places::Edge;
pub(crate) use self::polynomial::{Atom, Function, Polynomial, Products, Term};
pub(crate) use self::uses::Uses;
use super::facts::Facts;
use super::ssa::{Ssa, ValueId};
use crate::answers::Interpretation;
use crate::collections::{IdVec, Ids, Lists};
use crate::ir::{BlockId, Body, NodeId, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// What a keystroke can afford.
    Slight,
    /// Tries only what a cheap sweep finds likely.
    Brisk,
    Thorough,
}

impl Effort {
    fn steps_of_proof(self) -> u32 {
        match self {
            Self::Slight => 24,
            Self::Brisk => 48,
            Self::Thorough => 200,
        }
    }

    fn steps_of_body(self, body: &Body) -> u32 {
        match self {
            Self::Slight => 400,
            Self::Brisk => 100 + body.end().0 / 8,
            Self::Thorough => 10_000,
        }
    }
}

pub(crate) struct Symbolic<'a> {
    pub(crate) facts: &'a Facts<'a>,
    pub(crate) body: &'a Body,
    pub(crate) ssa: &'a Ssa,
    pub(crate) effort: Effort,
    /// The steps that proofs may still take. Those that succeed count only on a keystroke.
    reserve: Cell<u32>,
    /// Values that were proved equal to an older one.
    aliases: RefCell<FxHashMap<ValueId, ValueId>>,
    /// For each node of the graph, its subtree in a numbering of the dominator tree.
    subtrees: OnceCell<IdVec<u32, Ids<u32>>>,
    /// The values of each variable, oldest first, without the one that it starts with.
    histories: OnceCell<Lists<Var, ValueId>>,
    /// The tests and assertions that say something about each value, ascending.
    guards: OnceCell<Lists<ValueId, BlockId>>,
}

impl<'a> Symbolic<'a> {
    /// `None` if the body is too large for the SSA form.
    pub(crate) fn new(facts: &'a Facts<'a>, effort: Effort) -> Option<Self> {
        let reserve = Cell::new(effort.steps_of_body(facts.cx.body));
        let (aliases, subtrees, histories, guards) = Default::default();
        let (body, ssa) = (facts.cx.body, facts.ssa()?);
        Some(Self { facts, body, ssa, effort, reserve, aliases, subtrees, histories, guards })
    }

    /// See [`Ssa::at`].
    #[inline]
    pub(crate) fn value_of(&self, node: NodeId) -> ValueId {
        self.ssa.at(self.body, node)
    }

    pub(crate) fn interpretation(&self) -> Interpretation {
        self.facts.cx.options.interpretation
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.interpretation() == Interpretation::Integer
    }

    /// Notes a proved equality, so that a chain of them costs one step for each link.
    pub(crate) fn note_alias(&self, value: ValueId, older: ValueId) {
        self.aliases.borrow_mut().insert(value, older);
    }
}
