//! Turns one block into steps, in the order in which a run evaluates it.

use super::copier::Copier;
use crate::collections::{BitSet, Ids};
use crate::dataflow::interprocedural::linked::{Row, StepId, StepKind};
use crate::ir::{BlockId, BlockKind, BodyId, ExprId, ExprKind, NodeId, Target, Var};

pub(super) fn link_block(
    copier: &mut Copier<'_>,
    block: BlockId,
    [label, return_label]: [Option<u32>; 2],
    annotated: &[Var],
) {
    let (source, first) = (copier.source(), copier.steps.end());
    let callees: Vec<BodyId> =
        source.nodes_of(block).filter_map(|it| copier.called_at(it)).collect();
    let whole = if callees.is_empty() { Vec::new() } else { intern(copier, block) };
    let start = copier.end();
    if source.is_loop(block) {
        copier.end_block(BlockKind::Skip, None);
        copier.builder.open_arms(start);
    }
    let evaluated = source.nodes_of(block).start;
    let mut walk =
        Walk { copier, block, annotated, label, whole, start, evaluated, temporaries: 0 };
    walk.block(return_label);
    copier.computed.clear();
    if source.is_loop(block) {
        copier.steps[first].head = start;
    }
    // No step has this block. It tells the loops around it what their calls assign.
    if !callees.is_empty() && (source.is_loop(block) || source.arm_of(block).is_some()) {
        let changes = callees.iter().flat_map(|&callee| &copier.frames[callee].changes);
        changes.for_each(|&var| copier.builder.assign(var, 1));
        copier.end_block(BlockKind::Skip, None);
    }
    let (body, end) = (copier.body, copier.steps.end());
    let middle = end - u32::from(return_label.is_some());
    let rows = [(label, Ids::new(first, middle)), (return_label, Ids::new(middle, end))];
    copier.rows.extend(
        rows.into_iter()
            .filter_map(|(label, steps)| Some(Row { label: label?, body, block, steps })),
    );
}

/// The expression at each node, calls and all, from a block that no step has.
fn intern(copier: &mut Copier<'_>, block: BlockId) -> Vec<ExprId> {
    copier.push_nodes(copier.source().nodes_of(block));
    let copy = copier.end_block(BlockKind::Skip, None);
    let body = &copier.builder.body;
    body.nodes.slice(body.nodes_of(copy)).to_vec()
}

struct Walk<'w, 'p> {
    copier: &'w mut Copier<'p>,
    block: BlockId,
    /// What the annotations at the block read.
    annotated: &'w [Var],
    label: Option<u32>,
    /// [`intern`], if the block calls a procedure.
    whole: Vec<ExprId>,
    /// The first block of the step that is being made.
    start: BlockId,
    /// The nodes before it count as evaluated.
    evaluated: NodeId,
    /// How many are in use.
    temporaries: usize,
}

impl Walk<'_, '_> {
    fn block(&mut self, return_label: Option<u32>) {
        let (source, block) = (self.copier.source(), self.block);
        let (kind, nodes) = (source.blocks[block].kind, source.nodes_of(block));
        self.read_annotations();
        match kind {
            BlockKind::Call => {
                self.calls_in(nodes, return_label);
                return;
            }
            BlockKind::Read => self.read(),
            BlockKind::Unfinished => {
                for &var in source.reads(block) {
                    let var = self.copier.linked(var);
                    self.copier.builder.read(var);
                    self.copier.builder.change(var, false);
                }
            }
            _ => {
                self.calls_in(nodes, None);
                self.copier.push_nodes(nodes);
                source.targets(block).iter().for_each(|&target| self.assign(target));
            }
        }
        let value = self.copier.ports[self.copier.body].value;
        match value.filter(|_| kind == BlockKind::Return && !nodes.is_empty()) {
            Some(value) => self.copier.assign(value, self.label),
            None => _ = self.copier.end_block(kind, self.label),
        }
        self.end_plain_step();
        // A call with an error still has its two rows.
        if return_label.is_some() {
            self.copier.end_block(BlockKind::Skip, return_label);
            self.end_plain_step();
        }
    }

    fn read_annotations(&mut self) {
        for &var in self.annotated {
            self.copier.builder.read(self.copier.linked(var));
        }
        if !self.annotated.is_empty() && !self.whole.is_empty() {
            self.copier.end_block(BlockKind::Skip, None);
        }
    }

    /// Each target in turn, as an index may use what was read before it.
    fn read(&mut self) {
        let source = self.copier.source();
        let mut roots = source.roots(self.block).into_iter();
        for &target in source.targets(self.block) {
            let indices: Vec<NodeId> = roots.by_ref().take(target.indices as usize).collect();
            if let (Some(&first), Some(&last)) = (indices.first(), indices.last()) {
                let nodes = Ids::new(source.subtree(first).start, last + 1);
                self.calls_in(nodes, None);
                self.copier.push_nodes(nodes);
            }
            self.assign(target);
            if !self.whole.is_empty() {
                self.copier.end_block(BlockKind::Read, self.label);
            }
        }
    }

    fn assign(&mut self, target: Target) {
        self.copier.builder.assign(self.copier.linked(target.var), target.indices);
    }

    /// Makes the steps of the calls among some nodes. With a `return_label`, the last is a statement.
    fn calls_in(&mut self, nodes: Ids<NodeId>, return_label: Option<u32>) {
        if self.whole.is_empty() {
            return;
        }
        let source = self.copier.source();
        let is_element =
            |&node: &NodeId| matches!(source.expr_at(node).kind, ExprKind::Element(..));
        let indexed: BitSet<NodeId> =
            nodes.filter(is_element).map(|it| source.operand_nodes(it)[0]).collect();
        let certain_end = source.certain_end(self.block);
        // The operands that are evaluated and not yet used.
        let mut pending: Vec<NodeId> = Vec::new();
        for node in nodes {
            let first = source.subtree(node).start;
            let operands = pending.split_off(pending.partition_point(|&it| it < first));
            if let Some(callee) = self.copier.called_at(node) {
                let waiting = pending.iter().copied().filter(|&it| self.may_change(it, &indexed));
                let waiting: Vec<NodeId> = waiting.collect();
                self.count_as_evaluated(node);
                let skip = (node >= certain_end).then(|| self.fork(waiting.len() + 1));
                waiting.into_iter().for_each(|operand| self.hold(operand));
                self.call(callee, &operands);
                self.come_back(callee, node, return_label.filter(|_| node + 1 == nodes.end));
                skip.into_iter()
                    .for_each(|it| self.copier.steps[it].next[1] = self.copier.steps.end());
            }
            pending.push(node);
        }
        if return_label.is_none() {
            self.count_as_evaluated(nodes.end);
        }
    }

    /// Whether an operand must be evaluated before a later call. An array is read after its index.
    fn may_change(&self, operand: NodeId, indexed: &BitSet<NodeId>) -> bool {
        let computed = self.copier.computed.get(&self.copier.source().subtree(operand).start);
        match self.copier.source().expr_at(operand).kind {
            _ if computed.is_some_and(|&(root, _)| root == operand) => false,
            ExprKind::Constant(_) | ExprKind::Bool(_) | ExprKind::Text(_) => false,
            ExprKind::Variable(_) | ExprKind::Changed(_) => !indexed.contains(operand),
            _ => true,
        }
    }

    /// A block that reads nothing, but shows analyses of expressions the nodes up to `end`.
    fn count_as_evaluated(&mut self, end: NodeId) {
        let first = self.copier.source().nodes_of(self.block).start;
        for node in Ids::new(std::mem::replace(&mut self.evaluated, end), end) {
            self.copier.builder.push_constant(self.whole[(node - first) as usize]);
        }
        self.copier.end_block(BlockKind::Skip, None);
    }

    /// A step from which a run may skip a call, and leave the next temporaries without a value.
    fn fork(&mut self, temporaries: usize) -> StepId {
        for index in self.temporaries..self.temporaries + temporaries {
            let temporary = self.copier.temporary(index);
            self.copier.builder.assign(temporary, 0);
        }
        self.copier.end_block(BlockKind::Declare, None);
        self.end_plain_step()
    }

    fn hold(&mut self, operand: NodeId) {
        self.copier.push_nodes(self.copier.source().subtree(operand));
        self.keep_value_of(operand);
    }

    /// Assigns what has been pushed to a new temporary.
    fn keep_value_of(&mut self, node: NodeId) {
        let temporary = self.copier.temporary(self.temporaries);
        self.temporaries += 1;
        self.copier.assign(temporary, None);
        self.copier.computed.insert(self.copier.source().subtree(node).start, (node, temporary));
    }

    fn call(&mut self, callee: BodyId, arguments: &[NodeId]) {
        let copier = &mut *self.copier;
        for (index, &argument) in arguments.iter().enumerate() {
            let register = copier.register(index);
            copier.push_nodes(copier.source().subtree(argument));
            copier.assign(register, None);
        }
        let middle = copier.end();
        let (parameters, value) =
            (copier.ports[callee].parameters.clone(), copier.ports[callee].value);
        copier.frames[callee].locals.iter().for_each(|&local| copier.builder.assign(local, 0));
        copier.end_block(BlockKind::Declare, None);
        for (index, parameter) in parameters.into_iter().enumerate() {
            let register = copier.register(index);
            copier.copy_variable(parameter, register, self.label);
        }
        if let Some(value) = value {
            let zero = copier.builder.constant(0.into());
            copier.builder.push_constant(zero);
            copier.assign(value, None);
        }
        let (outer, inner) = (Ids::new(self.start, middle), Ids::new(middle, copier.end()));
        copier.add_step(StepKind::Call(callee), outer, inner);
        self.start = inner.end;
    }

    fn come_back(&mut self, callee: BodyId, call: NodeId, return_label: Option<u32>) {
        let ports = &self.copier.ports[callee];
        let results: Vec<Var> = match return_label {
            Some(_) => ports.results.clone(),
            None => ports.value.into_iter().collect(),
        };
        let registers = Vec::from_iter((0..results.len()).map(|it| self.copier.register(it)));
        for (&register, result) in registers.iter().zip(results) {
            self.copier.copy_variable(register, result, None);
        }
        let middle = self.copier.end();
        if return_label.is_some() {
            for (target, register) in self.copier.source().targets(self.block).iter().zip(registers)
            {
                self.copier.copy_variable(self.copier.linked(target.var), register, return_label);
            }
            self.copier.end_block(BlockKind::Skip, None);
        } else {
            registers.into_iter().for_each(|register| self.copier.builder.push_variable(register));
            self.keep_value_of(call);
        }
        let (inner, outer) = (Ids::new(self.start, middle), Ids::new(middle, self.copier.end()));
        self.copier.add_step(StepKind::Return(callee), outer, inner);
        self.start = outer.end;
    }

    fn end_plain_step(&mut self) -> StepId {
        let end = self.copier.end();
        let outer = Ids::new(std::mem::replace(&mut self.start, end), end);
        self.copier.add_step(StepKind::Plain, outer, Ids::default())
    }
}
