//! Terms over unknown integers, claims about them, and a prover. Nothing here knows of programs.
//!
//! - Terms are shared, and two that the laws of a ring make equal get one id (`identity.rs`). So
//!   most proofs are a comparison of ids.
//! - A [`Path`] is a list of claims that are assumed. What holds only on a path is proved by cases
//!   (`cases.rs`) and linear arithmetic (`linear.rs`).
//! - Every function is total: `x / 0` is 0, and `x % 0` is `x`.
//! - Each method may give up, and none may err. Budgets count work, so answers never vary.

mod build;
mod cases;
mod division;
mod form;
mod identity;
mod linear;
mod paths;
mod range;
mod substitution;

use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

pub(super) use self::cases::Effort;
pub(super) use self::form::{Form, TermId};
pub(super) use self::paths::Path;
use self::paths::Paths;
pub(super) use self::range::Range;
pub(super) use self::substitution::Substitution;
use crate::collections::IdVec;

/// A node that is true or false, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Claim(u32);

impl Claim {
    pub(super) const TRUE: Self = Self(0);
    pub(super) const FALSE: Self = Self(1);

    pub(super) fn constant(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    fn of(node: TermId) -> Self {
        Self(node.0 << 1)
    }

    /// The same for a claim and its negation.
    pub(super) fn node(self) -> TermId {
        TermId(self.0 >> 1)
    }

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    fn negated_if(self, negates: bool) -> Self {
        Self(self.0 ^ u32::from(negates))
    }
}

impl std::ops::Not for Claim {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// Operands have lower ids than their node.
#[derive(PartialEq, Eq, Hash)]
enum Node {
    /// Any integer in its range. The id is its own.
    Unknown(TermId),
    /// Constants too.
    Sum(Form),
    Product([TermId; 2]),
    /// Of a term that is always even.
    Half(TermId),
    Quotient([TermId; 2]),
    /// The dividend, the divisor and their quotient.
    Remainder([TermId; 3]),
    /// A function of which nothing is known.
    Apply(u32, Box<[TermId]>),
    /// The first term if the claim holds, else the second.
    Choice(Claim, [TermId; 2]),

    True,
    /// The form is [`Form::reduced`].
    NotNegative(Form),
    /// The form is [`Form::reduced`].
    Zero(Form),
    Both([Claim; 2]),
}

impl Node {
    fn for_each_operand(&self, mut visit: impl FnMut(TermId)) {
        match self {
            Self::Unknown(_) | Self::True => {}
            Self::Sum(form) | Self::NotNegative(form) | Self::Zero(form) => {
                form.atoms().for_each(visit);
            }
            Self::Half(operand) => visit(*operand),
            Self::Product(pair) | Self::Quotient(pair) => pair.iter().copied().for_each(visit),
            Self::Remainder(operands) => operands.iter().copied().for_each(visit),
            Self::Apply(_, operands) => operands.iter().copied().for_each(visit),
            Self::Choice(claim, [first, second]) => {
                [claim.node(), *first, *second].into_iter().for_each(visit);
            }
            Self::Both(claims) => claims.iter().for_each(|claim| visit(claim.node())),
        }
    }

    fn is_claim(&self) -> bool {
        matches!(self, Self::True | Self::NotNegative(_) | Self::Zero(_) | Self::Both(_))
    }

    /// What its value lies in, from what those of its operands do.
    fn range(&self, range_of: impl Fn(TermId) -> Range) -> Range {
        match *self {
            Self::Sum(ref form) => form.range(range_of),
            Self::Product([left, right]) if left == right => range_of(left).squared(),
            Self::Product([left, right]) => range_of(left).times(range_of(right)),
            Self::Half(operand) => range_of(operand).divided(Range::of(&IBig::from(2))),
            Self::Quotient([left, right]) => range_of(left).divided(range_of(right)),
            Self::Remainder([left, right, _]) => range_of(left).modulo(range_of(right)),
            Self::Choice(_, [first, second]) => range_of(first).hull(range_of(second)),
            _ => Range::ALL,
        }
    }
}

struct Entry {
    node: Rc<Node>,
    fingerprint: u64,
    /// The last unknown that it depends on.
    newest: TermId,
    range: Range,
}

pub(super) struct Logic {
    entries: IdVec<TermId, Entry>,
    ids: FxHashMap<Rc<Node>, TermId>,
    by_fingerprint: FxHashMap<u64, TermId>,
    paths: Paths,
    /// Roughly the nodes that may still be visited.
    fuel: u64,
}

impl Logic {
    pub(super) fn new(fuel: u64) -> Self {
        let (entries, ids, by_fingerprint, paths) = Default::default();
        let mut logic = Self { entries, ids, by_fingerprint, paths, fuel };
        logic.intern(Node::True);
        logic
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.fuel = self.fuel.saturating_sub(work as u64);
    }

    pub(super) fn is_spent(&self) -> bool {
        self.fuel == 0
    }

    /// The id that the next term will get.
    pub(super) fn end(&self) -> TermId {
        self.entries.end()
    }

    /// Whether a term depends on no unknown from `first` on.
    pub(super) fn is_older(&self, term: TermId, first: TermId) -> bool {
        self.entries[term].newest < first
    }

    pub(super) fn unknown(&mut self, range: Range) -> TermId {
        let id = self.intern(Node::Unknown(self.end()));
        self.entries[id].range = range;
        id
    }

    fn node(&self, id: TermId) -> &Node {
        &self.entries[id].node
    }

    fn intern(&mut self, node: Node) -> TermId {
        self.spend(1);
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let (fingerprint, node) = (self.fingerprint(&node), Rc::new(node));
        let id = self.equal_term(&node, fingerprint).unwrap_or_else(|| {
            let mut newest = if let Node::Unknown(id) = *node { id } else { TermId::FIRST };
            node.for_each_operand(|operand| newest = newest.max(self.entries[operand].newest));
            let range = node.range(|operand| self.entries[operand].range);
            let id = self.entries.add(Entry { node: node.clone(), fingerprint, newest, range });
            if !node.is_claim() {
                self.by_fingerprint.entry(fingerprint).or_insert(id);
            }
            id
        });
        self.ids.insert(node, id);
        id
    }
}
