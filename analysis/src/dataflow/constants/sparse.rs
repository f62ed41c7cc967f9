//! Conditional constants along the links of the SSA form.
//!
//! A value is constant from when it is first computed until that is refuted, and so changes once.
//! Whatever relied on it watches it, and nothing else is looked at again.

use dashu_int::IBig;

use super::evaluation::{Evaluator, Value};
use crate::collections::{IdVec, NONE};
use crate::dataflow::ssa::{Ssa, ValueId, edge_positions};
use crate::ir::{BlockId, Body, Context, NodeId, Traits};

const UNSEEN: u32 = NONE;
const VARYING: u32 = NONE - 1;

pub(crate) struct ConstantValues<'a> {
    ssa: &'a Ssa,
    /// `UNSEEN`, `VARYING`, or an index into `constants`.
    states: IdVec<ValueId, u32>,
    constants: IdVec<u32, IBig>,
    /// For each node of the graph, and its end.
    pub(crate) is_reached: IdVec<u32, bool>,
}

impl<'a> ConstantValues<'a> {
    pub(crate) fn new(cx: Context<'a>, ssa: &'a Ssa) -> Self {
        let (body, count) = (cx.body, cx.body.graph.node_count());
        let mut states = IdVec::filled(UNSEEN, ssa.values().end);
        body.variables.ids().for_each(|var| states[ssa.at_start(var)] = VARYING);
        let is_reached = IdVec::filled(false, count + 1);
        let mut propagation = Propagation {
            body,
            evaluator: Evaluator::new(cx),
            known: Self { ssa, states, constants: IdVec::default(), is_reached },
            positions: edge_positions(&body.graph),
            is_taken: IdVec::filled([false; 2], count),
            first_watch: IdVec::filled(NONE, ssa.values().end),
            watches: IdVec::default(),
            edges: vec![(0, body.graph.predecessors(0).len() as u32)],
            refuted: Vec::new(),
            values: Vec::new(),
        };
        propagation.run(cx);
        propagation.known
    }

    #[inline]
    pub(crate) fn of(&self, value: ValueId) -> Option<&IBig> {
        self.constants.get(*self.states.get(value)?)
    }

    /// The constant that a variable has at one of its nodes.
    #[inline]
    pub(crate) fn at(&self, body: &Body, node: NodeId) -> Option<&IBig> {
        self.of(self.ssa.at(body, node))
    }

    #[inline]
    pub(crate) fn is_read_by(&self, body: &Body, block: BlockId) -> bool {
        self.ssa.read(body, block).iter().any(|&value| self.of(value).is_some())
    }
}

#[derive(Clone, Copy)]
enum Watcher {
    Block(BlockId),
    Phi(ValueId),
}

struct Propagation<'a> {
    body: &'a Body,
    evaluator: Evaluator<'a>,
    known: ConstantValues<'a>,
    positions: IdVec<u32, [u32; 2]>,
    is_taken: IdVec<u32, [bool; 2]>,
    /// Linked lists in `watches`.
    first_watch: IdVec<ValueId, u32>,
    watches: IdVec<u32, (Watcher, u32)>,
    /// Newly taken: each as its target, and its position among that one's predecessors.
    edges: Vec<(u32, u32)>,
    refuted: Vec<ValueId>,
    values: Vec<Option<Value>>,
}

impl Propagation<'_> {
    fn run(&mut self, cx: Context<'_>) {
        for steps in 0_u32.. {
            if steps.is_multiple_of(4_096) {
                cx.checkpoint();
            }
            if let Some(value) = self.refuted.pop() {
                let mut watch = self.first_watch[value];
                while let Some(&(watcher, next)) = self.watches.get(watch) {
                    match watcher {
                        Watcher::Block(block) => self.evaluate(block),
                        Watcher::Phi(phi) => self.meet(phi, VARYING),
                    }
                    watch = next;
                }
            } else if let Some((node, position)) = self.edges.pop() {
                self.enter(node, position);
            } else {
                return;
            }
        }
    }

    fn enter(&mut self, node: u32, position: u32) {
        let (body, ssa) = (self.body, self.known.ssa);
        for phi in ssa.phis(node) {
            if self.known.states[phi] != VARYING {
                let operand = ssa.operands(phi)[position as usize];
                self.watch(operand, Watcher::Phi(phi));
                self.meet(phi, self.known.states[operand]);
            }
        }
        if std::mem::replace(&mut self.known.is_reached[node], true)
            || node == body.graph.node_count()
        {
            return;
        }
        for block in body.graph.steps(node) {
            ssa.read(body, block)
                .iter()
                .for_each(|&value| self.watch(value, Watcher::Block(block)));
            self.evaluate(block);
        }
    }

    #[inline]
    fn watch(&mut self, value: ValueId, watcher: Watcher) {
        if self.known.of(value).is_some() {
            self.first_watch[value] = self.watches.add((watcher, self.first_watch[value]));
        }
    }

    #[inline]
    fn meet(&mut self, value: ValueId, state: u32) {
        let ConstantValues { states, constants, .. } = &mut self.known;
        match states[value] {
            UNSEEN => states[value] = state,
            old if old == VARYING || constants.get(old) == constants.get(state) => {}
            _ => {
                states[value] = VARYING;
                self.refuted.push(value);
            }
        }
    }

    fn evaluate(&mut self, block: BlockId) {
        let (body, ssa) = (self.body, self.known.ssa);
        let is_hopeless = body.has(block, Traits::VARIABLE)
            && !body.has(block, Traits::CLOSED_TERM)
            && body.targets(block).len() < 2
            && !self.known.is_read_by(body, block);
        self.values.clear();
        if !is_hopeless {
            self.evaluator.block(block, |node, _| self.known.at(self.body, node), &mut self.values);
        }
        let assigned = if is_hopeless { Vec::new() } else { body.assigned_values(block) };
        for value in ssa.written(block) {
            let node = assigned.iter().rfind(|&&(var, _)| var == ssa.variable(value));
            let result = node.and_then(|&(_, node)| {
                self.values[(node - body.nodes_of(block).start) as usize].clone()?.into_number()
            });
            let state = result.map_or(VARYING, |number| self.known.constants.add(number));
            self.meet(value, state);
        }

        let node = body.graph.node_of(block);
        if block == body.graph.last_step(node) {
            let outcome = self.values.last().filter(|_| body.is_test(block));
            for (edge, next) in body.graph.successors(node).enumerate() {
                let is_ruled_out = outcome == Some(&Some(Value::Truth(edge == 1)));
                if !is_ruled_out && !std::mem::replace(&mut self.is_taken[node][edge], true) {
                    self.edges.push((next, self.positions[node][edge]));
                }
            }
        }
    }
}
