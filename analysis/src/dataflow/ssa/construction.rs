//! Places a φ at the iterated dominance frontier of each definition, then links uses to values
//! in one walk down the dominator tree.

use super::{Dominators, Ssa, ValueId};
use crate::collections::{IdVec, Lists, NONE};
use crate::ir::{BlockId, Body, Context, ExprKind, Graph, NodeId, Var};

/// Deep nesting times many variables makes the form quadratic, where sets of bits are not.
const MAX_OPERANDS: usize = 12_000_000;

impl Ssa {
    /// `None` if it would be too large. The dense analyses then serve.
    pub(crate) fn new(cx: Context<'_>) -> Option<Self> {
        let (body, graph) = (cx.body, &cx.body.graph);
        let dominators = Dominators::new(graph);
        let phis = place_phis(cx, &dominators)?;

        let mut values: IdVec<ValueId, (Var, u32)> =
            body.variables.ids().map(|it| (it, 0)).collect();
        values.reserve(body.blocks.len() + phis.total());
        let mut starts = IdVec::with_capacity(body.blocks.len() + 1);
        let mut read_count = 0;
        for block in body.blocks.ids() {
            starts.push((values.end(), read_count as u32));
            values.extend(body.changes(block).iter().map(|&var| (var, block.0)));
            read_count += body.reads(block).len() + body.may_write(block).len();
            if values.len() + read_count > MAX_OPERANDS + 2 * body.nodes.len() {
                return None;
            }
        }
        starts.push((values.end(), read_count as u32));
        let mut phi_starts = IdVec::with_capacity(graph.node_count() as usize + 2);
        let mut operand_count = 0;
        for node in 0..=graph.node_count() {
            phi_starts.push((values.end(), operand_count));
            values.extend(phis.get(node).iter().map(|&var| (var, node)));
            operand_count += (phis.get(node).len() * width(graph, node)) as u32;
        }
        phi_starts.push((values.end(), operand_count));

        let mut ssa = Self {
            dominators,
            values,
            starts,
            reads: IdVec::filled(ValueId::NONE, read_count as u32),
            at_node: Default::default(),
            phi_starts,
            operands: IdVec::filled(ValueId::NONE, operand_count),
            at_end: IdVec::default(),
        };
        cx.checkpoint();
        ssa.link(body);
        Some(ssa)
    }

    fn link(&mut self, body: &Body) {
        let graph = &body.graph;
        let mut current: IdVec<Var, ValueId> =
            body.variables.ids().map(|it| self.at_start(it)).collect();
        self.at_end = IdVec::filled(ValueId::NONE, body.variables.end());
        self.fill_operands(0, graph.predecessors(0).len(), &current);
        let positions = edge_positions(graph);
        // The values that the walk has replaced, and for each node to visit how many of them stay.
        let mut replaced: Vec<ValueId> = Vec::new();
        let mut pending = vec![(0, 0)];
        while let Some((node, kept)) = pending.pop() {
            for old in replaced.drain(kept..).rev() {
                current[self.variable(old)] = old;
            }
            for phi in self.phis(node) {
                replaced.push(std::mem::replace(&mut current[self.variable(phi)], phi));
            }
            if node == graph.node_count() {
                self.at_end.clone_from(&current);
                continue;
            }
            for block in graph.steps(node) {
                self.link_block(body, block, &current);
                for (value, &var) in self.written(block).zip(body.changes(block)) {
                    replaced.push(std::mem::replace(&mut current[var], value));
                }
            }
            for (next, position) in graph.successors(node).zip(positions[node]) {
                self.fill_operands(next, position as usize, &current);
            }
            pending.extend(
                self.dominators.children(node).iter().rev().map(|&it| (it, replaced.len())),
            );
        }
    }

    #[inline]
    fn link_block(&mut self, body: &Body, block: BlockId, current: &IdVec<Var, ValueId>) {
        let mut slot = self.starts[block].1;
        for vars in [body.reads(block), body.may_write(block)] {
            for &var in vars {
                self.reads[slot] = current[var];
                slot += 1;
            }
        }
    }

    #[cold]
    pub(super) fn link_nodes(&self, body: &Body) -> IdVec<NodeId, ValueId> {
        let mut at_node = IdVec::filled(ValueId::NONE, body.nodes.end());
        let mut current = IdVec::filled(ValueId::NONE, body.variables.end());
        for block in body.blocks.ids() {
            for (&var, &value) in body.reads(block).iter().zip(self.read(body, block)) {
                current[var] = value;
            }
            for node in body.nodes_of(block) {
                if let ExprKind::Variable(var) = body.expr_at(node).kind {
                    at_node[node] = current[var];
                }
            }
        }
        at_node
    }

    #[inline]
    fn fill_operands(&mut self, node: u32, position: usize, current: &IdVec<Var, ValueId>) {
        let phis = self.phis(node);
        let (start, end) = (self.phi_starts[node].1, self.phi_starts[node + 1].1);
        let Some(width) = ((end - start) as usize).checked_div(phis.len()) else { return };
        for (phi, slot) in phis.zip((start + position as u32..end).step_by(width)) {
            self.operands[slot] = current[self.variable(phi)];
        }
    }
}

/// The number of operands of each φ at a node.
fn width(graph: &Graph, node: u32) -> usize {
    graph.predecessors(node).len() + usize::from(node == 0)
}

/// For each node, where each of its edges stands among the predecessors of its target.
pub(crate) fn edge_positions(graph: &Graph) -> IdVec<u32, [u32; 2]> {
    let mut positions = IdVec::filled([NONE; 2], graph.node_count());
    for node in 0..=graph.node_count() {
        for (position, (before, outcome)) in (0..).zip(graph.predecessors(node)) {
            positions[before][usize::from(!outcome)] = position;
        }
    }
    positions
}

/// The variables that have a φ at each node.
fn place_phis(cx: Context<'_>, dominators: &Dominators) -> Option<Lists<u32, Var>> {
    let (body, graph) = (cx.body, &cx.body.graph);
    let (frontiers, count) = (dominators.frontiers(graph), graph.node_count() + 1);
    let mut sites = Vec::new();
    for node in (0..graph.node_count()).filter(|&node| !frontiers.get(node).is_empty()) {
        sites.extend(graph.steps(node).flat_map(|it| body.changes(it)).map(|&var| (var, node)));
        if sites.len() > MAX_OPERANDS {
            return None;
        }
    }
    let (mut phis, mut operand_count) = (Vec::with_capacity(sites.len()), 0);
    if !sites.is_empty() {
        let sites = Lists::new(body.variables.end(), &sites);
        let (mut has_phi, mut pending) = (IdVec::filled(Var::NONE, count), Vec::new());
        for var in body.variables.ids() {
            pending.extend(sites.get(var));
            while let Some(node) = pending.pop() {
                for &join in frontiers.get(node) {
                    if std::mem::replace(&mut has_phi[join], var) != var {
                        operand_count += width(graph, join) + 2;
                        phis.push((join, var));
                        pending.push(join);
                    }
                }
            }
            if operand_count > MAX_OPERANDS + 8 * body.blocks.len() {
                return None;
            }
        }
    }
    Some(Lists::new(count, &phis))
}
