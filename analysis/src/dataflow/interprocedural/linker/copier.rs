//! The state of linking, and the copying of expressions.

use rustc_hash::FxHashMap;

use crate::collections::{IdVec, Ids};
use crate::dataflow::interprocedural::linked::{
    Frame, Home, Linked, Row, RowId, Step, StepId, StepKind,
};
use crate::ir::{
    BlockId, BlockKind, Body, BodyId, Builder, Callee, CalleeId, ExprKind, NodeId, Program, Role,
    Traits, Var, Variable,
};

/// The linked variables through which a body takes and gives values.
pub(super) struct Ports {
    pub(super) parameters: Vec<Var>,
    pub(super) results: Vec<Var>,
    /// What `return` assigns. `None` in the main program.
    pub(super) value: Option<Var>,
    /// They hold operands while a later call of the same block runs.
    pub(super) temporaries: Vec<Var>,
}

pub(super) struct Copier<'p> {
    pub(super) program: &'p Program,
    /// The one that is being copied.
    pub(super) body: BodyId,
    pub(super) builder: Builder,
    pub(super) frames: IdVec<BodyId, Frame>,
    pub(super) ports: IdVec<BodyId, Ports>,
    pub(super) steps: IdVec<StepId, Step>,
    pub(super) rows: IdVec<RowId, Row>,
    /// By its first node, each subtree that is computed already: its root, and where its value is.
    pub(super) computed: FxHashMap<NodeId, (NodeId, Var)>,
    labels: IdVec<BlockId, Option<u32>>,
    homes: IdVec<Var, Home>,
    registers: Vec<Var>,
    callees: FxHashMap<Box<str>, CalleeId>,
}

impl<'p> Copier<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let mut builder = Builder::default();
        builder.body.outputs = Some(Vec::new());
        Self {
            program,
            body: BodyId::MAIN,
            builder,
            frames: IdVec::default(),
            ports: IdVec::default(),
            steps: IdVec::default(),
            rows: IdVec::default(),
            computed: FxHashMap::default(),
            labels: IdVec::default(),
            homes: IdVec::default(),
            registers: Vec::new(),
            callees: FxHashMap::default(),
        }
    }

    pub(super) fn finish(self) -> Linked {
        let Self { builder, labels, homes, registers, frames, steps, rows, .. } = self;
        let body = builder.finish();
        Linked { body, labels, homes, registers, frames, steps, rows, cycles: Vec::new() }
    }

    pub(super) fn source(&self) -> &'p Body {
        &self.program.bodies[self.body]
    }

    pub(super) fn linked(&self, var: Var) -> Var {
        self.frames[self.body].variables[var]
    }

    pub(super) fn add_variable(&mut self, name: &str, home: Home) -> Var {
        self.homes.push(home);
        self.builder.add_variable(name, Variable::NUMBER)
    }

    /// The first of a name stays.
    pub(super) fn add_callee(&mut self, callee: Callee) -> CalleeId {
        let callees = &mut self.builder.body.callees;
        *self.callees.entry(callee.text.clone()).or_insert_with(|| callees.add(callee))
    }

    pub(super) fn register(&mut self, index: usize) -> Var {
        while self.registers.len() <= index {
            let var = self.add_variable("", Home::Nowhere);
            self.registers.push(var);
        }
        self.registers[index]
    }

    pub(super) fn temporary(&mut self, index: usize) -> Var {
        while self.ports[self.body].temporaries.len() <= index {
            let var = self.add_variable("", Home::Nowhere);
            self.ports[self.body].temporaries.push(var);
            self.frames[self.body].locals.push(var);
        }
        self.ports[self.body].temporaries[index]
    }

    /// The procedure that a node calls.
    pub(super) fn called_at(&self, node: NodeId) -> Option<BodyId> {
        let ExprKind::Call(call) = self.source().expr_at(node).kind else { return None };
        self.program.resolve(self.source().callee(call))
    }

    pub(super) fn end(&self) -> BlockId {
        self.builder.body.end()
    }

    pub(super) fn end_block(&mut self, kind: BlockKind, label: Option<u32>) -> BlockId {
        self.labels.push(label);
        self.builder.end_block(kind, Role::Statement, Traits::default())
    }

    /// Ends the block `target := …`, whose value has been pushed.
    pub(super) fn assign(&mut self, target: Var, label: Option<u32>) {
        self.builder.assign(target, 0);
        self.end_block(BlockKind::Assign, label);
    }

    pub(super) fn copy_variable(&mut self, target: Var, source: Var, label: Option<u32>) {
        self.builder.push_variable(source);
        self.assign(target, label);
    }

    /// A step that leads to the next.
    pub(super) fn add_step(
        &mut self,
        kind: StepKind,
        outer: Ids<BlockId>,
        inner: Ids<BlockId>,
    ) -> StepId {
        self.steps.add(Step {
            kind,
            body: self.body,
            row: RowId::NONE,
            outer,
            inner,
            next: [self.steps.end() + 1, StepId::NONE],
            head: BlockId::NONE,
            is_reached: false,
        })
    }

    /// Pushes whole subtrees, with a variable for each that is computed already.
    pub(super) fn push_nodes(&mut self, mut nodes: Ids<NodeId>) {
        while let Some(node) = nodes.next() {
            match self.computed.get(&node) {
                Some(&(root, value)) => {
                    self.builder.push_variable(value);
                    nodes.start = root + 1;
                }
                None => self.push_node(node),
            }
        }
    }

    fn push_node(&mut self, node: NodeId) {
        let source = self.source();
        match source.expr_at(node).kind {
            ExprKind::Constant(constant) => {
                let constant = self.builder.constant(source.constants[constant].clone());
                self.builder.push_constant(constant);
            }
            ExprKind::Variable(var) | ExprKind::Changed(var) => {
                self.builder.push_variable(self.linked(var));
            }
            ExprKind::Bool(value) => self.builder.push_bool(value),
            ExprKind::Text(text) => self.builder.push_text(&source.texts[text]),
            ExprKind::Unary(op, _) => self.builder.push_unary(op),
            ExprKind::Binary(op, ..) => self.builder.push_binary(op),
            ExprKind::OpenBound(op, ..) => self.builder.push_open_bound(op),
            ExprKind::Element(..) => self.builder.push_element(),
            ExprKind::Length(_) => self.builder.push_length(),
            ExprKind::List(list) => self.builder.push_list(source.lists[list].len()),
            ExprKind::Arbitrary => self.builder.push_arbitrary(),
            ExprKind::Call(call) => {
                let callee = source.callee(call);
                let known = self.callees.get(&callee.text).copied();
                let id = known.unwrap_or_else(|| self.add_callee(callee.clone()));
                let is_statement = source.pinned.contains(node);
                self.builder.push_call(id, source.calls[call].arguments.len(), is_statement);
            }
        }
    }
}
