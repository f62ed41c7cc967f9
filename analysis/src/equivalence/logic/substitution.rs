//! Makes terms again, with others in place of some of their parts.

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::form::{Form, TermId};
use super::{Claim, Logic, Node};

/// What stands in place of each node that changes.
#[derive(Default)]
pub(super) struct Images {
    pub(super) terms: FxHashMap<TermId, TermId>,
    pub(super) claims: FxHashMap<TermId, Claim>,
}

impl Images {
    pub(super) fn term(&self, term: TermId) -> TermId {
        self.terms.get(&term).copied().unwrap_or(term)
    }

    pub(super) fn claim(&self, claim: Claim) -> Claim {
        self.claims.get(&claim.node()).map_or(claim, |image| image.negated_if(claim.is_negated()))
    }

    fn changes(&self, node: &Node) -> bool {
        let mut changes = false;
        node.for_each_operand(|operand| {
            changes |= self.terms.contains_key(&operand) || self.claims.contains_key(&operand);
        });
        changes
    }
}

/// Puts terms in place of unknowns.
pub(crate) struct Substitution {
    images: Images,
    /// Terms that are older have nothing to replace.
    oldest: TermId,
    done: FxHashSet<TermId>,
    /// A term that has one of these has no image.
    barred: FxHashSet<TermId>,
}

impl Substitution {
    pub(crate) fn new(
        pairs: impl IntoIterator<Item = (TermId, TermId)>,
        barred: &[TermId],
    ) -> Self {
        let images = Images { terms: pairs.into_iter().collect(), ..Images::default() };
        let oldest = images.terms.keys().chain(barred).copied().min().unwrap_or(TermId::NONE);
        let done = images.terms.keys().copied().collect();
        Self { images, oldest, done, barred: barred.iter().copied().collect() }
    }

    /// Settles a claim in the terms that depend on an unknown from `oldest` on.
    pub(crate) fn granting(claim: Claim, oldest: TermId) -> Self {
        let mut substitution = Self { oldest, ..Self::new([], &[]) };
        substitution.images.claims.insert(claim.node(), Claim::constant(!claim.is_negated()));
        substitution.done.insert(claim.node());
        substitution
    }

    pub(crate) fn term(&mut self, logic: &mut Logic, term: TermId) -> Option<TermId> {
        self.visit(logic, term).map(|()| self.images.term(term))
    }

    pub(crate) fn claim(&mut self, logic: &mut Logic, claim: Claim) -> Option<Claim> {
        self.visit(logic, claim.node()).map(|()| self.images.claim(claim))
    }

    /// Whether a node has nothing that is barred.
    pub(crate) fn admits(&mut self, logic: &mut Logic, node: TermId) -> bool {
        self.visit(logic, node).is_some()
    }

    fn visit(&mut self, logic: &mut Logic, root: TermId) -> Option<()> {
        let (mut pending, mut found) = (vec![root], FxHashSet::default());
        while let Some(id) = pending.pop() {
            logic.spend(1);
            if self.barred.contains(&id) || logic.is_spent() {
                return None;
            }
            if !logic.is_older(id, self.oldest) && !self.done.contains(&id) && found.insert(id) {
                logic.node(id).for_each_operand(|operand| pending.push(operand));
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found.iter().for_each(|&id| logic.rebuild(id, &mut self.images));
        self.done.extend(found);
        Some(())
    }
}

impl Logic {
    /// Gives a node its image, from those of its operands.
    pub(super) fn rebuild(&mut self, id: TermId, images: &mut Images) {
        let node = self.entries[id].node.clone();
        if !images.changes(&node) {
            return;
        }
        if node.is_claim() {
            let claim = self.claim_again(&node, images);
            images.claims.insert(id, claim);
        } else {
            let term = self.term_again(&node, images).unwrap_or(id);
            images.terms.insert(id, term);
        }
    }

    fn term_again(&mut self, node: &Node, images: &Images) -> Option<TermId> {
        let image = |term: TermId| images.term(term);
        Some(match *node {
            Node::Sum(ref form) => self.term(self.form_again(form, images)),
            Node::Product([left, right]) => self.product(image(left), image(right)),
            Node::Half(operand) => {
                let two = self.constant(2);
                self.quotient(image(operand), two)
            }
            Node::Quotient([left, right]) => self.quotient(image(left), image(right)),
            Node::Remainder([left, right, _]) => self.remainder(image(left), image(right)),
            Node::Apply(function, ref operands) => {
                self.apply(function, &Vec::from_iter(operands.iter().copied().map(image)))
            }
            Node::Choice(claim, [first, second]) => {
                self.choice(images.claim(claim), image(first), image(second))
            }
            _ => return None,
        })
    }

    fn claim_again(&mut self, node: &Node, images: &Images) -> Claim {
        match *node {
            Node::NotNegative(ref form) => self.not_negative(self.form_again(form, images)),
            Node::Zero(ref form) => self.zero(self.form_again(form, images)),
            Node::Both([left, right]) => self.both(images.claim(left), images.claim(right)),
            _ => Claim::TRUE,
        }
    }

    pub(super) fn form_again(&self, form: &Form, images: &Images) -> Form {
        let (changed, kept): (Vec<(TermId, IBig)>, _) =
            form.parts.iter().cloned().partition(|part| images.terms.contains_key(&part.0));
        let kept = Form { parts: kept, constant: form.constant.clone() };
        changed
            .iter()
            .fold(kept, |sum, (atom, factor)| sum.plus(factor, &self.form(images.term(*atom))))
    }
}
