//! Global value numbering: reuses a value that was computed before, however it was spelled.
//!
//! Equal fingerprints say which values are worth a proof.

use rustc_hash::FxHashMap;

use super::hoisting::can_precompute;
use super::survey::{Survey, is_pure, planned};
use crate::collections::BitSet;
use crate::dataflow::ssa::{Origin, ValueId};
use crate::dataflow::symbolic::{Event, Fingerprint, Polynomial, Products};
use crate::ir::{BlockId, ExprKind, NodeId, Role, Var};
use crate::rewrite::{Draft, Place, Plan, Temporary, Value};

/// How many of the newest values with one fingerprint are looked at.
const MAX_CANDIDATES: usize = 4;

#[derive(Clone, Copy)]
pub(crate) enum Source {
    Variable(Var),
    Constant(i64),
    /// An earlier node, whose value no variable has.
    Node(NodeId),
}

pub(crate) struct Reuse {
    pub(crate) node: NodeId,
    pub(crate) source: Source,
}

pub(crate) fn plan(draft: Draft<'_>) -> Plan {
    planned(draft, |survey, plan| {
        let body = survey.body;
        let mut temporaries: FxHashMap<NodeId, Temporary> = FxHashMap::default();
        let mut taken: BitSet<NodeId> = BitSet::default();
        let is_taken =
            |taken: &BitSet<NodeId>, node| taken.within(body.subtree(node)).next().is_some();
        for Reuse { node, source } in reuses(survey) {
            let value = match source {
                Source::Variable(var) => var.into(),
                Source::Constant(number) => Value::Number(number.into()),
                Source::Node(first) if temporaries.contains_key(&first) => {
                    temporaries[&first].into()
                }
                Source::Node(first) if is_taken(&taken, first) => continue,
                Source::Node(first) => {
                    let (block, temporary) =
                        (body.block_of(first), plan.temporary(body.block_of(first)));
                    plan.resume_rewrite(first.0);
                    plan.assign(Place::Before(block), temporary, Value::Written(first));
                    plan.replace(first, temporary);
                    body.subtree(first).for_each(|it| taken.insert(it));
                    temporaries.insert(first, temporary);
                    temporary.into()
                }
            };
            plan.resume_rewrite(if let Source::Node(first) = source { first.0 } else { node.0 });
            survey.replace(body.block_of(node), node, value, plan);
            // An update is written anew as a whole.
            let is_whole = body.pinned.contains(node);
            let nodes =
                if is_whole { body.nodes_of(body.block_of(node)) } else { body.subtree(node) };
            nodes.for_each(|it| taken.insert(it));
        }
    })
}

/// The outermost nodes whose value is at hand, in the order of their blocks.
pub(crate) fn reuses(survey: &Survey<'_>) -> Vec<Reuse> {
    let (body, mut found) = (survey.body, Vec::new());
    let mut seen = Seen { survey, values: FxHashMap::default(), nodes: FxHashMap::default() };
    survey.symbolic.sweep_fingerprints(|event| match event {
        Event::Value(value, print) => seen.values.entry(print).or_default().push(value),
        Event::Block(block, prints) if survey.is_open(block) => {
            let nodes = body.nodes_of(block);
            let print = |node: NodeId| prints[(node - nodes.start) as usize];
            let mut reused = BitSet::default();
            let is_reused = |node: NodeId| {
                let source = seen.source(block, node, print(node));
                found.extend(source.map(|source| Reuse { node, source }));
                source.is_some()
            };
            for node in Vec::from_iter(body.outermost(nodes, is_reused)) {
                body.subtree(node).for_each(|it| reused.insert(it));
            }
            for node in nodes.filter(|&it| !reused.contains(it) && body.expr_at(it).is_operation())
            {
                seen.nodes.entry(print(node)).or_default().push((block, node));
            }
        }
        Event::Block(..) => {}
    });
    found
}

struct Seen<'s, 'a> {
    survey: &'s Survey<'a>,
    values: FxHashMap<Fingerprint, Vec<ValueId>>,
    nodes: FxHashMap<Fingerprint, Vec<(BlockId, NodeId)>>,
}

impl Seen<'_, '_> {
    fn source(&self, block: BlockId, node: NodeId, print: Fingerprint) -> Option<Source> {
        let Survey { body, symbolic, .. } = self.survey;
        let expr = body.expr_at(node);
        let is_joined = || {
            let value = symbolic.value_of(node);
            matches!(symbolic.ssa.origin(value), Origin::Phi(_))
                && !body.variables[symbolic.ssa.variable(value)].is_array
        };
        let is_variable = matches!(expr.kind, ExprKind::Variable(_));
        if !(expr.is_operation() || (is_variable && is_joined())) || !is_pure(body, node) {
            return None;
        }
        if !self.survey.is_replaceable(block, node) {
            return None;
        }
        let own = std::cell::LazyCell::new(|| symbolic.polynomial(node, Products::Expanded));
        let equals = |other: &Polynomial| {
            own.as_ref().is_some_and(|own| symbolic.proves_equal(own, other, block))
        };
        let constant = print.as_constant().filter(|_| symbolic.is_integer());
        if let Some(number) = constant.filter(|&it| equals(&Polynomial::constant(it))) {
            return Some(Source::Constant(number));
        }
        let values = self.values.get(&print).map_or(&[][..], Vec::as_slice);
        // The oldest is tried first, and a variable only gives way to an older one, so this ends.
        let newest = &values[values.len().saturating_sub(MAX_CANDIDATES)..];
        for &value in newest.iter().take_while(|&&it| !is_variable || it != symbolic.value_of(node))
        {
            let holder =
                self.survey.holder(value, block).filter(|&it| !body.variables[it].is_array);
            let is_older = !is_variable || value < symbolic.value_of(node);
            if let Some(var) = holder.filter(|_| is_older && equals(&value.into())) {
                if body.assignment(block).is_some() && node == body.root(block) {
                    symbolic.note_alias(symbolic.ssa.written(block).start, value);
                }
                return Some(Source::Variable(var));
            }
        }
        let earlier = self.nodes.get(&print).filter(|_| !is_variable)?;
        let serves = |&&(at, first): &&(BlockId, NodeId)| {
            symbolic.dominates(at, block)
                && self.can_save(at, first)
                && symbolic.polynomial(first, Products::Expanded).is_some_and(|it| equals(&it))
        };
        earlier
            .iter()
            .rev()
            .take(MAX_CANDIDATES)
            .find(serves)
            .map(|&(_, first)| Source::Node(first))
    }

    fn can_save(&self, block: BlockId, node: NodeId) -> bool {
        let body = self.survey.body;
        body.blocks[block].role == Role::Statement
            && !body.is_loop(block)
            && node < body.certain_end(block)
            && !body.pinned.contains(node)
            && is_pure(body, node)
            && can_precompute(body, block, node)
    }
}
