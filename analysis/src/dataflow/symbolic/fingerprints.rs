//! Guesses which values are equal, by running the body once on random numbers modulo a prime. A
//! join takes a random weighted mean of its paths, which keeps every linear relation that holds on
//! all of them. Equal fingerprints prove nothing.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use rustc_hash::FxHashMap;

use super::Symbolic;
use super::stores::Store;
use crate::answers::Interpretation;
use crate::collections::IdVec;
use crate::dataflow::ssa::ValueId;
use crate::ir::{BinaryOp, BlockId, ExprKind, NodeId, Traits, UnaryOp};

const PRIME: u64 = (1 << 61) - 1;
/// How often loops are run, to tell apart the variables that only start alike.
const PASSES: usize = 3;
/// How many stores to other elements a load looks past.
const MAX_STORES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    const ONE: Self = Self(1);

    #[inline]
    fn reduced(value: u64) -> Self {
        Self(if value >= PRIME { value - PRIME } else { value })
    }

    /// A value that has no relation to itself or to `other`.
    #[inline]
    fn mixed(self, other: u64) -> Self {
        let product =
            u128::from(self.0 ^ 0x9e37_79b9_7f4a_7c15) * u128::from(other ^ 0xd1b5_4a32_d192_ed03);
        Self::reduced((product as u64 ^ (product >> 64) as u64) >> 3)
    }

    #[inline]
    fn random(kind: u64, index: u32) -> Self {
        Self(kind).mixed(index.into()).mixed(kind)
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        Self::reduced(self.0 + other.0)
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> Self {
        Self::reduced(self.0 + PRIME - other.0)
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::reduced((product as u64 & PRIME) + (product >> 61) as u64)
    }

    /// The constant that it most likely stands for.
    #[inline]
    pub(crate) fn as_constant(self) -> Option<i64> {
        let signed = if self.0 > PRIME / 2 { self.0 as i64 - PRIME as i64 } else { self.0 as i64 };
        (signed.unsigned_abs() < 1 << 32).then_some(signed)
    }
}

/// What a sweep meets, in the order of the text.
pub(crate) enum Event<'e> {
    /// A block with one fingerprint for each of its nodes. Its values come next.
    Block(BlockId, &'e [Fingerprint]),
    Value(ValueId, Fingerprint),
}

impl Symbolic<'_> {
    pub(crate) fn sweep_fingerprints(&self, visit: impl FnMut(Event<'_>)) {
        let (body, count) = (self.body, self.ssa.values().end);
        let residue = |value: &IBig| {
            let value = self.interpretation().constant(value).rem_euclid(IBig::from(PRIME));
            Fingerprint(u64::try_from(value).unwrap_or_default())
        };
        let has_loops = body.blocks.ids().any(|block| body.is_loop(block));
        let mut sweep = Sweep {
            symbolic: self,
            constants: body.constants.iter().map(residue).collect(),
            values: IdVec::filled(Fingerprint::default(), count),
            stores: FxHashMap::default(),
            steps: IdVec::filled(Fingerprint::default(), count),
        };
        for pass in (0..PASSES).filter(|_| has_loops) {
            sweep.run(|_| {});
            sweep.measure_steps(pass as u64);
        }
        sweep.run(visit);
    }
}

struct Sweep<'s, 'a> {
    symbolic: &'s Symbolic<'a>,
    constants: IdVec<u32, Fingerprint>,
    values: IdVec<ValueId, Fingerprint>,
    /// For each array that a store made: the array before it, the index and what was stored.
    stores: FxHashMap<ValueId, (ValueId, Fingerprint, Fingerprint)>,
    /// For each φ of a loop, how far it has moved from its value on entry.
    steps: IdVec<ValueId, Fingerprint>,
}

impl Sweep<'_, '_> {
    fn run(&mut self, mut visit: impl FnMut(Event<'_>)) {
        let Symbolic { body, ssa, .. } = *self.symbolic;
        let (graph, mut nodes) = (&body.graph, Vec::new());
        for value in body.variables.ids().map(|var| ssa.at_start(var)) {
            self.values[value] = Fingerprint::random(1, value.0);
            visit(Event::Value(value, self.values[value]));
        }
        for node in (0..graph.node_count()).filter(|&node| ssa.dominators.is_reached(node)) {
            for phi in ssa.phis(node) {
                self.values[phi] = self.mean(node, phi, false).plus(self.steps[phi]);
                visit(Event::Value(phi, self.values[phi]));
            }
            for block in graph.steps(node) {
                let first = body.nodes_of(block).start;
                nodes.clear();
                for node in body.nodes_of(block) {
                    nodes.push(self.of_node(node, first, &nodes));
                }
                visit(Event::Block(block, &nodes));
                for value in ssa.written(block) {
                    self.values[value] = match self.symbolic.defining_node(value) {
                        Some((_, node)) => nodes[(node - first) as usize],
                        None => Fingerprint::random(1, value.0),
                    };
                    visit(Event::Value(value, self.values[value]));
                    if let Some(Store { older, index, stored }) = self.symbolic.store(value) {
                        let [index, stored] =
                            [index, stored].map(|it| nodes[(it - first) as usize]);
                        self.stores.insert(value, (older, index, stored));
                    }
                }
            }
        }
    }

    /// The weighted mean of a φ's operands along the edges that lead back, or along the others.
    #[inline]
    fn mean(&self, node: u32, phi: ValueId, is_back: bool) -> Fingerprint {
        let sources = self
            .symbolic
            .body
            .graph
            .predecessors(node)
            .map(|(from, _)| from >= node)
            .chain([false]);
        let operands = sources.zip(self.symbolic.ssa.operands(phi)).zip(0..);
        let mut mean = None;
        for ((_, &operand), position) in
            operands.filter(|&((it, &operand), _)| it == is_back && operand != ValueId::NONE)
        {
            let next = self.values[operand];
            mean = Some(mean.map_or(next, |old| {
                next.minus(old).times(Fingerprint(position).mixed(node.into())).plus(old)
            }));
        }
        mean.unwrap_or(self.values[phi])
    }

    fn measure_steps(&mut self, pass: u64) {
        let Symbolic { body, ssa, .. } = *self.symbolic;
        for node in
            (0..body.graph.node_count()).filter(|&node| body.is_loop(body.graph.steps(node).start))
        {
            let weight = Fingerprint::random(4 + pass, node);
            for phi in ssa.phis(node) {
                let step = self.mean(node, phi, true).minus(self.values[phi]);
                self.steps[phi] = step.times(weight).plus(self.steps[phi]);
            }
        }
    }

    /// An element has what was stored in it, if later stores lie at a constant distance.
    fn element(&self, mut array: ValueId, index: Fingerprint) -> Fingerprint {
        for _ in 0..MAX_STORES {
            let Some(&(older, target, stored)) = self.stores.get(&array) else { break };
            match target.minus(index).as_constant() {
                Some(0) => return stored,
                Some(_) => array = older,
                None => break,
            }
        }
        self.values[array].mixed(index.0)
    }

    /// `earlier` has the fingerprints from the node `first` on.
    #[inline]
    fn of_node(&self, node: NodeId, first: NodeId, earlier: &[Fingerprint]) -> Fingerprint {
        let (symbolic, body) = (self.symbolic, self.symbolic.body);
        let (expr, at) = (body.expr_at(node), |node: NodeId| earlier[(node - first) as usize]);
        match expr.kind {
            ExprKind::Variable(_) => self.values[symbolic.value_of(node)],
            ExprKind::Constant(constant) => self.constants[constant],
            _ if expr.traits.has(Traits::UNSTABLE) => Fingerprint::random(2, node.0),
            ExprKind::Binary(op, ..) => {
                let [left, right] = body.operand_nodes(node).map(at);
                match (op, symbolic.interpretation()) {
                    (BinaryOp::Add, Interpretation::Integer) => left.plus(right),
                    (BinaryOp::Subtract, Interpretation::Integer) => left.minus(right),
                    (BinaryOp::Multiply, Interpretation::Integer | Interpretation::Boolean) => {
                        left.times(right)
                    }
                    (BinaryOp::Add, Interpretation::Boolean) => {
                        left.plus(right).minus(left.times(right))
                    }
                    _ => left.mixed(op as u64).mixed(right.0),
                }
            }
            ExprKind::Unary(UnaryOp::Plus, _) => at(node - 1),
            ExprKind::Unary(..) if symbolic.is_integer() => {
                Fingerprint::default().minus(at(node - 1))
            }
            ExprKind::Unary(..) => Fingerprint::ONE.minus(at(node - 1)),
            ExprKind::Element(..)
                if symbolic.value_of(body.operand_nodes(node)[0]) != ValueId::NONE =>
            {
                let [array, index] = body.operand_nodes(node);
                self.element(symbolic.value_of(array), at(index))
            }
            kind => {
                let (seed, globals) = match kind {
                    ExprKind::Call(call) => (body.calls[call].callee.0, symbolic.globals_of(call)),
                    _ => (u32::MAX, None),
                };
                let globals =
                    globals.into_iter().flatten().filter_map(|&var| symbolic.read_by(node, var));
                let globals = globals.map(|value| self.values[value]);
                let operands = body.operands_at(node).into_iter().map(at).chain(globals);
                operands.fold(Fingerprint::random(3, seed), |hash, operand| hash.mixed(operand.0))
            }
        }
    }
}
