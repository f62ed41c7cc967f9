//! What the rules of one body share, so that one cause gets one finding.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::finding::Finding;
use crate::collections::IdVec;
use crate::dataflow::facts::Facts;
use crate::dataflow::symbolic::Effort;
use crate::ir::{BlockId, NodeId, Traits};
use crate::passes::survey::Survey;

/// The hints that need proofs would slow down the typing in a larger body.
pub(super) const MAX_SURVEYED_BLOCKS: usize = 400;

pub(super) struct Checker<'a> {
    pub(super) facts: &'a Facts<'a>,
    survey: Option<Rc<Survey<'a>>>,
    /// False for code that can go, which gets no other finding.
    matters: IdVec<BlockId, bool>,
    findings: Vec<Finding>,
    /// Findings on expressions, which compete. `None` only keeps others away.
    claims: Vec<(NodeId, Option<Finding>)>,
    /// The nodes that have won, each with the start of its subtree.
    taken: BTreeMap<NodeId, NodeId>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(facts: &'a Facts<'a>) -> Self {
        let matters = IdVec::filled(true, facts.cx.body.end());
        let is_small = facts.cx.body.blocks.len() <= MAX_SURVEYED_BLOCKS;
        let is_surveyed = is_small && !facts.cx.body.traits.has(Traits::UNFINISHED);
        let survey = is_surveyed.then(|| Survey::new(facts, Effort::Slight)).flatten().map(Rc::new);
        Self {
            facts,
            survey,
            matters,
            findings: Vec::new(),
            claims: Vec::new(),
            taken: BTreeMap::new(),
        }
    }

    /// For the rules that need proofs. `None` if the body is too large, or has an error.
    #[inline]
    pub(super) fn survey(&self) -> Option<Rc<Survey<'a>>> {
        self.survey.clone()
    }

    pub(super) fn matters(&self, block: BlockId) -> bool {
        self.matters[block]
    }

    /// No later rule reports anything in this block.
    pub(super) fn dismiss(&mut self, block: BlockId) {
        self.matters[block] = false;
    }

    pub(super) fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// Reports a finding on an expression, unless [`Checker::settle`] prefers another.
    pub(super) fn claim(&mut self, node: NodeId, finding: Option<Finding>) {
        self.claims.push((node, finding));
    }

    /// Of the claims on nested expressions the outermost wins, and of several on one the first. None
    /// wins in or around an expression that won when claims were last settled.
    pub(super) fn settle(&mut self) {
        let mut claims = std::mem::take(&mut self.claims);
        claims.retain(|&(node, _)| self.is_free(node));
        claims.sort_by_key(|&(node, _)| Reverse(node));
        claims.reverse();
        let body = self.facts.cx.body;
        body.keep_outermost(&mut claims, |&(node, _)| node);
        for (node, finding) in claims {
            self.taken.insert(node, body.subtree(node).start);
            self.findings.extend(finding);
        }
    }

    /// Whether no settled finding is on a node, under it or over it.
    pub(super) fn is_free(&self, node: NodeId) -> bool {
        let first = self.facts.cx.body.subtree(node).start;
        self.taken.range(first..).next().is_none_or(|(_, &start)| start > node)
    }

    pub(super) fn finish(mut self) -> Vec<Finding> {
        self.settle();
        self.findings
    }
}
