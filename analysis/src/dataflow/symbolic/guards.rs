//! What is known without looking at definitions: earlier tests and assertions, the range of a
//! division, and the direction in which a counter moves.

use dashu_int::IBig;

use super::Symbolic;
use super::constraint::{Claim, Constraint};
use super::places::{Edge, Point};
use super::polynomial::{Atom, Function, Polynomial, Products};
use crate::collections::Lists;
use crate::dataflow::ssa::{Origin, ValueId};
use crate::ir::{BinaryOp, BlockId, BlockKind};

/// Of the tests on one value, how many are looked at, and how many of those are used.
const MAX_SEEN: usize = 48;
const MAX_USED: usize = 6;
/// How many values of a loop are followed to find a counter's direction.
const MAX_LINKS: usize = 24;

impl Symbolic<'_> {
    /// The nearest tests and assertions that bear on a value, with the outcome that they had on
    /// every path to a block.
    pub(crate) fn guards_on(
        &self,
        value: ValueId,
        block: BlockId,
    ) -> impl Iterator<Item = (BlockId, bool)> {
        let all = self.guards.get_or_init(|| self.index_guards()).get(value);
        let earlier =
            all[..all.partition_point(|&guard| guard < block)].iter().rev().take(MAX_SEEN);
        earlier
            .filter_map(move |&guard| Some((guard, self.outcome_before(guard, block)?)))
            .take(MAX_USED)
    }

    pub(super) fn is_guard(&self, block: BlockId) -> bool {
        matches!(self.body.blocks[block].kind, BlockKind::Test | BlockKind::Assert)
    }

    fn index_guards(&self) -> Lists<ValueId, BlockId> {
        let (body, ssa) = (self.body, self.ssa);
        let (mut pairs, mut values) = (Vec::new(), Vec::new());
        for guard in
            body.blocks.ids().filter(|&block| self.is_guard(block) && self.is_reached(block))
        {
            for &value in ssa.read(body, guard) {
                values.push(value);
                // After `y := x + 1`, a test of `y` is one of `x`.
                if let Origin::Block(source) = ssa.origin(value) {
                    values.extend(ssa.read(body, source).iter().take(MAX_USED));
                }
            }
            values.sort_unstable();
            values.dedup();
            pairs.extend(values.drain(..).map(|value| (value, guard)));
        }
        Lists::new(ssa.values().end, &pairs)
    }

    fn outcome_before(&self, guard: BlockId, block: BlockId) -> Option<bool> {
        let (body, graph) = (self.body, &self.body.graph);
        if !body.is_test(guard) {
            return self.dominates(guard, block).then_some(true);
        }
        let is_only_way = |next: BlockId| {
            let node = graph.node_of(next);
            let ways = graph
                .predecessors(node)
                .filter(|&(from, _)| from < node && self.ssa.dominators.is_reached(from));
            next > guard && self.dominates(next, block) && ways.take(2).count() == 1
        };
        body.successors(guard).into_iter().position(is_only_way).map(|at| at == 0)
    }

    /// What the edge itself says.
    pub(super) fn guard_at(&self, point: Point) -> Option<(BlockId, bool)> {
        point.leaves.filter(|_| self.is_guard(point.block)).map(|outcome| (point.block, outcome))
    }

    /// How a φ at the head of a loop compares with the value that it enters with.
    pub(super) fn drift(&self, phi: ValueId, edges: &[Edge]) -> Option<Constraint> {
        let operands = |is_back: bool| {
            edges
                .iter()
                .filter(move |it| it.is_back == is_back)
                .filter_map(|&it| self.along(it, phi))
        };
        let [first] = Vec::from_iter(operands(false))[..] else { return None };
        let mut links = Vec::from_iter(operands(true));
        let (mut rises, mut falls, mut next) = (false, false, 0);
        while let Some(&value) = links.get(next) {
            next += 1;
            if value == phi || value == ValueId::NONE || links[..next - 1].contains(&value) {
                continue;
            }
            if links.len() > MAX_LINKS || self.rank(value) <= self.rank(phi) {
                return None;
            }
            if let Origin::Phi(_) = self.ssa.origin(value) {
                links.extend(self.ssa.operands(value).iter().take(MAX_LINKS + 1));
                continue;
            }
            let definition = self.polynomial(self.defining_node(value)?.1, Products::Expanded)?;
            let &Atom::Value(source) = definition.variable_part().as_atom()? else { return None };
            rises |= definition.constant_part() > IBig::ZERO;
            falls |= definition.constant_part() < IBig::ZERO;
            links.push(source);
        }
        let op = match (rises, falls) {
            _ if links.len() > MAX_LINKS => return None,
            (true, true) => return None,
            (true, false) => BinaryOp::GreaterEqual,
            (false, true) => BinaryOp::LessEqual,
            (false, false) => BinaryOp::Equal,
        };
        Some(Constraint::comparing(&phi.into(), op, &first.into()))
    }
}

/// What holds of a quotient, a remainder or a length.
pub(super) fn range_of(atom: &Atom) -> Vec<Claim> {
    let own = Polynomial::from(atom.clone());
    let all =
        |parts: Vec<Polynomial>| Vec::from_iter(parts.into_iter().map(Constraint::not_negative));
    let (rest, dividend, divisor) = match atom {
        Atom::Applied(Function::Length, _) => return vec![Constraint::not_negative(own).into()],
        Atom::Applied(Function::Remainder, it) if !it[1].is_zero() => (own, &it[0], &it[1]),
        Atom::Applied(Function::Quotient, it) => {
            match it[1].as_constant().filter(|it| !it.is_zero()) {
                Some(divisor) => (it[0].minus(&own.scaled(&divisor)), &it[0], &it[1]),
                None => return Vec::new(),
            }
        }
        _ => return Vec::new(),
    };
    let between = |rest: Polynomial, dividend: Polynomial| all(vec![dividend.minus(&rest), rest]);
    let sign = Claim(vec![
        between(rest.clone(), dividend.clone()),
        between(rest.negated(), dividend.negated()),
    ]);
    let below = |bound: Polynomial| {
        all(vec![bound.minus(&rest).shifted(-1), bound.plus(&rest).shifted(-1)])
    };
    let size = match divisor.as_constant() {
        Some(constant) => vec![below(Polynomial::constant(constant.clone().max(-constant)))],
        // The right operand of `and` may have a divisor that is 0.
        None => vec![
            below(divisor.clone()),
            below(divisor.negated()),
            vec![Constraint::comparing(divisor, BinaryOp::Equal, &Polynomial::default())],
        ],
    };
    vec![Claim(size), sign]
}
