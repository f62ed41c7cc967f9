//! Loops that surely end, because something that their test keeps from being negative falls on
//! every pass.

use super::Symbolic;
use super::constraint::{Constraint, Relation};
use super::places::Edge;
use super::polynomial::Polynomial;
use crate::dataflow::termination::surely_ends;
use crate::ir::BlockId;

impl Symbolic<'_> {
    /// Whether a loop is left, provided that each pass through its arm ends.
    pub(crate) fn ends(&self, head: BlockId) -> bool {
        self.is_integer()
            && (surely_ends(self.facts.cx, head) || self.has_ranking(head) == Some(true))
    }

    fn has_ranking(&self, head: BlockId) -> Option<bool> {
        let body = self.body;
        let test = if body.is_test(head) { head } else { body.latch(head)? };
        let [goes_on] = &self.claim(body.root(test), test == head).0[..] else { return None };
        let edges = self.loop_edges(head, true)?;
        let bounds = goes_on.iter().flat_map(|constraint| match constraint.relation {
            Relation::NotNegative => vec![constraint.polynomial.clone()],
            _ => constraint.sides().map(|side| side.polynomial).to_vec(),
        });
        let mut rankings = bounds.filter_map(|bound| self.traced_to(head, &bound));
        Some(rankings.any(|ranking| edges.iter().all(|&edge| self.falls(&ranking, edge))))
    }

    /// Whether a pass that ends in an edge began with the ranking not negative, and lowered it.
    fn falls(&self, ranking: &Polynomial, edge: Edge) -> bool {
        let is_refuted = |it: Constraint| self.refutes(it.into(), edge.from);
        self.before(edge, ranking)
            .is_some_and(|next| is_refuted(Constraint::not_negative(next.minus(ranking))))
            && is_refuted(Constraint::not_negative(ranking.clone()).negated())
    }
}
