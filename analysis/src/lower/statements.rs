//! Walks the statements of a body, and gives its blocks their order and nesting.

use std::ops::Range;

use rustc_hash::FxHashMap;
use while_ls_syntax::unstable::{self, Declarator, Place};
use while_ls_syntax::{self as syntax, BodyId, StmtId, StmtKind, TokenId, TokenKind};

use super::lowering::Lowering;
use crate::collections::{Ids, NONE};
use crate::ir::{BlockId, BlockKind, Control, Role, Traits, Var};

pub(super) fn lower_body(lowering: &mut Lowering<'_>) {
    let (mut at_start, mut at_end, mut annotated) = (Vec::new(), Vec::new(), FxHashMap::default());
    for annotation in lowering.annotations() {
        let names: &mut Vec<TokenId> = match annotation.place {
            Place::Start(_) => &mut at_start,
            Place::End(_) => &mut at_end,
            Place::Loop(stmt) | Place::Here(stmt) => annotated.entry(stmt).or_default(),
        };
        names.extend(&annotation.variables);
    }
    let mut walk = Walk { lowering, annotated, scoped: Vec::new(), has_open_outputs: false };
    walk.lowering.builder.body.read_at_end =
        at_end.iter().map(|&name| walk.lowering.fixed_variable(name)).collect();
    match walk.lowering.procedure {
        Some(procedure) => {
            walk.marker(procedure.stmt, Role::Entry, &at_start);
            if walk.lowering.tree.stmts[procedure.stmt].has_error {
                walk.lowering.builder.body.is_silent = true;
            }
            walk.statements(procedure.body);
            walk.marker(procedure.stmt, Role::Exit, &[]);
        }
        None => {
            if !at_start.is_empty() {
                walk.marker(0, Role::Declaration, &at_start);
            }
            walk.statements(0);
        }
    }
    if walk.has_open_outputs {
        let body = &mut walk.lowering.builder.body;
        body.read_at_end = body.variables.ids().collect();
    }
}

/// Some statements of the top level, in a program without annotations or errors.
pub(super) fn lower_part(lowering: &mut Lowering<'_>, stmts: Range<StmtId>) {
    let tree = lowering.tree;
    let (annotated, scoped) = Default::default();
    let mut walk = Walk { lowering, annotated, scoped, has_open_outputs: false };
    let within = |stmt: StmtId| stmts.contains(&stmt).then_some(stmt);
    let next = |&stmt: &StmtId| within(tree.stmts[stmt].end);
    std::iter::successors(within(stmts.start), next).for_each(|stmt| walk.statement(stmt));
}

struct Walk<'w, 't> {
    lowering: &'w mut Lowering<'t>,
    /// The variables of the invariants at each statement.
    annotated: FxHashMap<StmtId, Vec<TokenId>>,
    /// The variables of block scope that are known here, each with the block where it starts.
    scoped: Vec<(Var, BlockId)>,
    /// An `out` line is unfinished, and may come to name any variable.
    has_open_outputs: bool,
}

impl Walk<'_, '_> {
    fn statements(&mut self, body: BodyId) {
        let outer = self.scoped.len();
        self.lowering.tree.children(body).for_each(|stmt| self.statement(stmt));
        self.end_scopes(outer);
    }

    #[inline]
    fn statement(&mut self, stmt: StmtId) {
        let tree = self.lowering.tree;
        match tree.stmts[stmt].kind {
            StmtKind::Simple(block) => _ = self.lowering.block(block, Role::Statement),
            StmtKind::If { test, then, otherwise } => {
                let test = self.lowering.block(test, Role::Statement);
                self.lowering.builder.open_arms(test);
                self.statements(then);
                let else_start = self.end();
                otherwise.into_iter().for_each(|body| self.statements(body));
                self.lowering.builder.close_arms(Control::Branch { else_start, end: self.end() });
            }
            StmtKind::While { test, body } => self.test_first(stmt, None, test, body, None),
            StmtKind::For { init, test, step, body } => {
                self.test_first(stmt, init, test, body, step)
            }
            StmtKind::Count { init, test, body, step, .. } => {
                self.test_first(stmt, Some(init), test, body, Some(step));
            }
            StmtKind::Repeat { body, test } => {
                let head = self.marker(stmt, Role::LoopHead, &[]);
                self.lowering.builder.open_arms(head);
                self.statements(body);
                self.read_invariants(stmt);
                self.lowering.block(test, Role::Until);
                self.lowering.builder.close_arms(Control::Loop { end: self.end() });
            }
            StmtKind::Let { initialiser, body } => {
                let outer = self.scoped.len();
                self.lowering.block(initialiser, Role::Binding);
                tree.targets_of(initialiser).for_each(|it| self.start_scope(stmt, it.name));
                self.statements(body);
                self.end_scopes(outer);
            }
            StmtKind::Group(body) => {
                // The signature of a lone `proc` declares the inputs and outputs.
                if tree.stmts[stmt].has_error {
                    self.open_ports(true);
                }
                self.statements(body);
            }
            StmtKind::Procedure(_) => {}
            StmtKind::Header if tree.stmts[stmt].has_error => {
                let mut start = tree.tokens.slice(&tree.stmts[stmt].tokens).iter().take(2);
                self.open_ports(!start.any(|token| token.kind == TokenKind::In));
            }
            _ => self.other_statement(stmt),
        }
    }

    fn other_statement(&mut self, stmt: StmtId) {
        let tree = self.lowering.tree;
        match tree.declarator(stmt) {
            Some(Declarator { initialiser: Some(block), name, .. }) => {
                self.lowering.block(block, Role::Statement);
                self.start_scope(stmt, name);
            }
            _ if tree.stmts[stmt].has_error || tree.stmts[stmt].kind == StmtKind::Broken => {
                self.lowering.unfinished(stmt, NONE, Role::Statement);
            }
            Some(Declarator { name, sizes, .. }) => {
                if !sizes.is_empty() || self.is_scoped_by(stmt, name) {
                    sizes.iter().for_each(|&size| self.lowering.expression(size));
                    let var = self.lowering.fixed_variable(name);
                    self.lowering.builder.assign(var, 0);
                    let traits = Traits::INDEX.when(!sizes.is_empty());
                    self.lowering.end_block(
                        stmt,
                        NONE,
                        BlockKind::Declare,
                        Role::Declaration,
                        traits,
                    );
                }
                self.start_scope(stmt, name);
            }
            None => {
                if let Some(names) = self.annotated.remove(&stmt) {
                    self.marker(stmt, Role::Declaration, &names);
                }
            }
        }
    }

    fn test_first(
        &mut self,
        stmt: StmtId,
        start: Option<syntax::BlockId>,
        test: syntax::BlockId,
        body: BodyId,
        step: Option<syntax::BlockId>,
    ) {
        let outer = self.scoped.len();
        if let Some(start) = start {
            self.lowering.block(start, Role::LoopStart);
            self.lowering.tree.targets_of(start).for_each(|it| self.start_scope(stmt, it.name));
        }
        self.read_invariants(stmt);
        let head = self.lowering.block(test, Role::Statement);
        self.lowering.builder.open_arms(head);
        self.statements(body);
        if let Some(step) = step {
            self.lowering.block(step, Role::LoopStep);
        }
        self.lowering.builder.close_arms(Control::Loop { end: self.end() });
        self.end_scopes(outer);
    }

    /// A block that does nothing but read.
    fn marker(&mut self, stmt: StmtId, role: Role, names: &[TokenId]) -> BlockId {
        self.read(names);
        self.lowering.end_block(stmt, NONE, BlockKind::Skip, role, Traits::default())
    }

    fn read_invariants(&mut self, stmt: StmtId) {
        if let Some(names) = self.annotated.remove(&stmt) {
            self.read(&names);
        }
    }

    fn read(&mut self, names: &[TokenId]) {
        for &name in names {
            let var = self.lowering.fixed_variable(name);
            self.lowering.builder.read(var);
        }
    }

    /// Any variable may yet be named as an input, and perhaps as an output.
    fn open_ports(&mut self, may_be_outputs: bool) {
        if self.lowering.procedure.is_none() {
            self.lowering.builder.body.inputs = None;
            self.lowering.builder.body.traits |= Traits::UNFINISHED;
            self.has_open_outputs |= may_be_outputs;
        }
    }

    fn is_scoped_by(&self, declaration: StmtId, name: TokenId) -> bool {
        let tree = self.lowering.tree;
        let scope = tree.binding_info(tree.binding(name)).scope;
        matches!(scope, unstable::Scope::Block { stmt, .. } if stmt == declaration)
    }

    fn start_scope(&mut self, declaration: StmtId, name: TokenId) {
        if self.is_scoped_by(declaration, name) {
            self.scoped.push((self.lowering.fixed_variable(name), self.end()));
        }
    }

    fn end_scopes(&mut self, outer: usize) {
        let end = self.end();
        let ended = self.scoped.drain(outer..).map(|(var, start)| (var, Ids::new(start, end)));
        self.lowering.builder.body.extents.extend(ended);
    }

    fn end(&self) -> BlockId {
        self.lowering.builder.body.end()
    }
}
