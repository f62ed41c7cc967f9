//! Any analysis behind one interface, so that tables, traces and explanations are compiled once.

use crate::collections::BitSet;
use crate::dataflow::constants::Known;
use crate::dataflow::intervals::Ranges;
use crate::dataflow::solver::{Dataflow, Direction};
use crate::dataflow::tabulate::{Combination, Element, Tabulate};
use crate::ir::{BlockId, Var};

/// One analysis has facts of one variant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fact {
    Variables(BitSet<Var>),
    Items(BitSet),
    Known(Known),
    Ranges(Option<Ranges>),
}

const MIXED: &str = "an analysis meets only its own facts";

impl Fact {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Variables(set) => set.len(),
            Self::Items(set) => set.len(),
            Self::Known(known) => known.entries().len(),
            Self::Ranges(ranges) => ranges.as_ref().map_or(0, |it| it.entries().len()),
        }
    }

    /// False for a least fact that has no elements to list.
    pub(crate) fn is_listable(&self) -> bool {
        !matches!(self, Self::Ranges(None))
    }

    /// Adds the elements of another, whichever way the analysis joins.
    pub(crate) fn unite(&mut self, other: &Self) {
        match (self, other) {
            (Self::Variables(set), Self::Variables(other)) => set.union_with(other),
            (Self::Items(set), Self::Items(other)) => set.union_with(other),
            (Self::Known(map), Self::Known(other)) => map.overlay(other, |_, it, _| it.clone()),
            (Self::Ranges(Some(map)), Self::Ranges(Some(other))) => {
                map.overlay(other, |_, it, _| it.clone());
            }
            (Self::Ranges(ranges), Self::Ranges(_)) => *ranges = None,
            _ => unreachable!("{MIXED}"),
        }
    }

    /// Removes the elements of another. A map forgets the variables that the other knows.
    pub(crate) fn subtract(&mut self, other: &Self) {
        match (self, other) {
            (Self::Variables(set), Self::Variables(other)) => set.subtract(other),
            (Self::Items(set), Self::Items(other)) => set.subtract(other),
            (Self::Known(map), Self::Known(other)) => *map = map.without(other),
            (Self::Ranges(Some(map)), Self::Ranges(Some(other))) => *map = map.without(other),
            (Self::Ranges(_), Self::Ranges(_)) => {}
            _ => unreachable!("{MIXED}"),
        }
    }

    pub(crate) fn minus(mut self, other: &Self) -> Self {
        self.subtract(other);
        self
    }
}

/// A type that [`Fact`] has a variant for.
pub(crate) trait Variant: Sized {
    fn empty() -> Self;
    fn wrap(self) -> Fact;
    fn of(fact: &Fact) -> &Self;
    fn of_mut(fact: &mut Fact) -> &mut Self;
}

macro_rules! variants {
    ($($variant:ident($type:ty) = $empty:expr,)*) => {$(
        impl Variant for $type {
            fn empty() -> Self {
                $empty
            }

            fn wrap(self) -> Fact {
                Fact::$variant(self)
            }

            fn of(fact: &Fact) -> &Self {
                if let Fact::$variant(own) = fact { own } else { unreachable!("{MIXED}") }
            }

            fn of_mut(fact: &mut Fact) -> &mut Self {
                if let Fact::$variant(own) = fact { own } else { unreachable!("{MIXED}") }
            }
        }
    )*};
}

variants! {
    Variables(BitSet<Var>) = BitSet::default(),
    Items(BitSet) = BitSet::default(),
    Known(Known) = Known::default(),
    Ranges(Option<Ranges>) = Some(Ranges::default()),
}

/// [`Dataflow`] and [`Tabulate`], which say what each method means.
pub(crate) trait Framework {
    fn is_backward(&self) -> bool;
    fn combination(&self) -> Combination;
    fn widens(&self) -> bool;

    fn extremal(&self) -> Fact;
    fn bottom(&self) -> Option<Fact>;
    fn everything(&self) -> Option<Fact>;
    fn fact_of(&self, elements: &[Element]) -> Fact;
    fn elements(&self, fact: &Fact) -> Vec<Element>;
    fn about(&self, fact: &Fact, vars: &[Var]) -> Fact;
    fn killed(&self, block: BlockId) -> Option<Fact>;

    fn join(&self, fact: &mut Fact, other: &Fact);
    fn transfer(&self, block: BlockId, fact: &mut Fact);
    fn along(&self, from: BlockId, to: BlockId, outcome: bool, fact: &Fact) -> Option<Fact>;
    fn join_back_edge(&self, head: BlockId, fact: &mut Fact, other: &Fact);
    fn widen(&self, head: BlockId, old: &Fact, new: &mut Fact);
    fn narrow(&self, head: BlockId, old: &Fact, new: &mut Fact);

    /// Removes the part of a fact that mentions any of some variables, and returns it.
    fn take(&self, fact: &mut Fact, vars: &[Var]) -> Fact {
        let part = self.about(fact, vars);
        fact.subtract(&part);
        part
    }

    /// Joins facts of which either may be missing.
    fn join_into(&self, fact: &mut Option<Fact>, other: Option<&Fact>) {
        match (fact, other) {
            (Some(fact), Some(other)) => self.join(fact, other),
            (fact @ None, other) => *fact = other.cloned(),
            (_, None) => {}
        }
    }
}

impl<A: Tabulate<Fact: Variant>> Framework for A {
    fn is_backward(&self) -> bool {
        A::DIRECTION == Direction::Backward
    }

    fn combination(&self) -> Combination {
        A::COMBINATION
    }

    fn widens(&self) -> bool {
        Dataflow::widens(self)
    }

    fn extremal(&self) -> Fact {
        Dataflow::extremal(self).wrap()
    }

    fn bottom(&self) -> Option<Fact> {
        Tabulate::bottom(self).map(Variant::wrap)
    }

    fn everything(&self) -> Option<Fact> {
        Tabulate::everything(self).map(Variant::wrap)
    }

    fn fact_of(&self, elements: &[Element]) -> Fact {
        let mut fact = A::Fact::empty();
        elements.iter().for_each(|element| self.insert(&mut fact, element));
        fact.wrap()
    }

    fn elements(&self, fact: &Fact) -> Vec<Element> {
        Tabulate::elements(self, Variant::of(fact))
    }

    fn about(&self, fact: &Fact, vars: &[Var]) -> Fact {
        Tabulate::about(self, Variant::of(fact), vars).wrap()
    }

    fn killed(&self, block: BlockId) -> Option<Fact> {
        Tabulate::killed(self, block).map(Variant::wrap)
    }

    fn join(&self, fact: &mut Fact, other: &Fact) {
        Dataflow::join(self, Variant::of_mut(fact), Variant::of(other));
    }

    fn transfer(&self, block: BlockId, fact: &mut Fact) {
        Dataflow::transfer(self, block, Variant::of_mut(fact));
    }

    fn along(&self, from: BlockId, to: BlockId, outcome: bool, fact: &Fact) -> Option<Fact> {
        Some(Dataflow::along(self, from, to, outcome, Variant::of(fact))?.into_owned().wrap())
    }

    fn join_back_edge(&self, head: BlockId, fact: &mut Fact, other: &Fact) {
        Dataflow::join_back_edge(self, head, Variant::of_mut(fact), Variant::of(other));
    }

    fn widen(&self, head: BlockId, old: &Fact, new: &mut Fact) {
        Dataflow::widen(self, head, Variant::of(old), Variant::of_mut(new));
    }

    fn narrow(&self, head: BlockId, old: &Fact, new: &mut Fact) {
        Dataflow::narrow(self, head, Variant::of(old), Variant::of_mut(new));
    }
}
