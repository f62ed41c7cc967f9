//! The state of lowering one body, and its variables and callees.

use std::ops::Range;
use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use while_ls_syntax::unstable::{
    self, Annotation, BindingId, Procedure, ProcedureId, ProcedureKind,
};
use while_ls_syntax::{StmtKind, Symbol, TokenId, TokenKind, Tree};

use super::source_map::{Base, SourceMap};
use crate::answers::{ForBound, Interpretation, Options};
use crate::collections::{BitSet, NONE};
use crate::db::{Name, Names};
use crate::ir::{
    Body, BodyKind, Builder, Callee, CalleeId, ExprId, Scope, Summary, Traits, Var, Variable,
};

/// How many globals the calls of one body may read and assign, counted for each call.
const MAX_CALL_EFFECTS: u64 = 2_000_000;

#[derive(Clone)]
pub(crate) struct Lowered {
    pub(crate) body: Arc<Body>,
    pub(crate) map: Arc<SourceMap>,
}

pub(super) struct Lowering<'t> {
    pub(super) tree: &'t Tree,
    pub(super) procedure: Option<&'t Procedure>,
    pub(super) for_bound: Option<ForBound>,
    /// `-0` is then 1, and no integer can show that it had a sign.
    sign_negates: bool,
    pub(super) builder: Builder,
    pub(super) map: SourceMap,
    pub(super) base: Base,
    id: Option<ProcedureId>,
    names: &'t Names,
    /// The variable of each binding, and the constant of each number. No id is both.
    known: Table,
    callees: FxHashMap<Symbol, CalleeId>,
}

/// The main program may have most of the file's symbols. A procedure must not cost their number.
enum Table {
    Dense(Vec<u32>),
    Sparse(FxHashMap<BindingId, u32>),
}

impl Table {
    #[inline]
    fn entry(&mut self, id: BindingId) -> &mut u32 {
        match self {
            Self::Dense(values) => &mut values[id as usize],
            Self::Sparse(values) => values.entry(id).or_insert(NONE),
        }
    }
}

impl<'t> Lowering<'t> {
    pub(super) fn new(
        tree: &'t Tree,
        id: Option<ProcedureId>,
        names: &'t Names,
        options: Options,
    ) -> Self {
        let procedure = id.map(|id| &tree.procedures[id]);
        let size = |all: usize, part: fn(&Procedure) -> usize| {
            procedure.map_or_else(|| all - tree.procedures.iter().map(part).sum::<usize>(), part)
        };
        let blocks = size(tree.blocks.len(), |it| it.blocks.len()) + 2;
        let nodes = size(tree.exprs.len(), |it| it.exprs.len());
        let known = match procedure {
            None => Table::Dense(vec![NONE; tree.binding_count() as usize]),
            Some(_) => Table::Sparse(FxHashMap::default()),
        };
        Self { known, ..Self::with_capacity(tree, id, names, options, [blocks, nodes]) }
    }

    /// For a body, or a part of one, with about so many blocks and nodes.
    pub(super) fn with_capacity(
        tree: &'t Tree,
        id: Option<ProcedureId>,
        names: &'t Names,
        options: Options,
        [blocks, nodes]: [usize; 2],
    ) -> Self {
        let procedure = id.map(|id| &tree.procedures[id]);
        let mut map = SourceMap::default();
        map.blocks.reserve(blocks);
        map.nodes.reserve(nodes);
        Self {
            tree,
            procedure,
            for_bound: options.for_bound,
            sign_negates: options.interpretation == Interpretation::Boolean,
            builder: Builder::with_capacity(blocks, nodes),
            map,
            base: Base::of(tree, id),
            id,
            names,
            known: Table::Sparse(FxHashMap::default()),
            callees: FxHashMap::default(),
        }
    }

    /// Fills in the body's header. If it may call procedures, also all its variables and callees.
    pub(super) fn declare<'s>(&mut self, summary_of: &dyn Fn(Name) -> &'s Summary) {
        let tree = self.tree;
        let (inputs, outputs) = match self.procedure {
            Some(procedure) => (Some(&procedure.parameters), Some(&procedure.results)),
            None => (
                tree.inputs.as_ref().map(|it| &it.names),
                tree.outputs.as_ref().map(|it| &it.names),
            ),
        };
        self.builder.body.inputs = inputs.map(|names| self.ports(names));
        self.builder.body.outputs = outputs.map(|names| self.ports(names));
        self.builder.body.is_silent = self.procedure.map_or(tree.is_silent, |it| it.is_silent);
        if let Some(procedure) = self.procedure {
            self.builder.body.title = tree.token_text(procedure.name).into();
            self.builder.body.kind = match procedure.kind {
                ProcedureKind::Textbook | ProcedureKind::Plain => BodyKind::Proc,
                ProcedureKind::WithResults | ProcedureKind::Function => BodyKind::Function,
            };
        }
        if tree.procedures.is_empty() {
            tree.declared.iter().for_each(|&name| _ = self.variable(name));
        } else {
            self.declare_callees(summary_of);
        }
    }

    /// The body's own tokens, without those of the procedures in it.
    pub(super) fn token_ranges(&self) -> Vec<Range<TokenId>> {
        let tokens = |procedure: &Procedure| self.tree.stmts[procedure.stmt].tokens.clone();
        if let Some(procedure) = self.procedure {
            return vec![tokens(procedure)];
        }
        let mut start = 0;
        let holes = self.tree.procedures.iter().map(tokens);
        let end = self.tree.tokens.count();
        let holes = holes.chain(std::iter::once(end..end));
        holes.map(|hole| std::mem::replace(&mut start, hole.end)..hole.start).collect()
    }

    pub(super) fn annotations(&self) -> Vec<&'t Annotation> {
        let tree = self.tree;
        if tree.annotations.is_empty() {
            return Vec::new();
        }
        self.token_ranges().iter().flat_map(|tokens| tree.annotations_in(tokens)).collect()
    }

    /// A callee's summary is stated in the body's variables, so all must be known before a call.
    fn declare_callees<'s>(&mut self, summary_of: &dyn Fn(Name) -> &'s Summary) {
        let tree = self.tree;
        let bound: Vec<TokenId> =
            self.annotations().iter().flat_map(|it| &it.bound).copied().collect();
        let (mut called, mut calls) = (Vec::new(), Vec::new());
        for token in self.token_ranges().into_iter().flatten() {
            let symbol = tree.tokens[token].symbol;
            match tree.tokens[token].kind {
                TokenKind::Name if bound.binary_search(&token).is_err() => _ = self.variable(token),
                TokenKind::Function
                    if tree.procedure_named(symbol).is_some()
                        && self.procedure.is_none_or(|own| own.name != token) =>
                {
                    if !self.callees.contains_key(&symbol) {
                        let name = self.names.intern(tree.token_text(token));
                        called.push((self.callee(symbol), name, summary_of(name)));
                    }
                    calls.push(self.callee(symbol));
                }
                _ => {}
            }
        }
        let globals = self.declare_globals_of(&Vec::from_iter(called.iter().map(|it| it.2)));
        let all: Vec<Var> = sorted(globals.values().copied());
        let vars = |names: &BitSet<Name>| match globals.len() > 64 && names.len() <= globals.len() {
            true => sorted(names.to_vec().iter().filter_map(|name| globals.get(name).copied())),
            false => sorted(globals.iter().filter(|it| names.contains(*it.0)).map(|it| *it.1)),
        };
        for (id, name, summary) in called {
            let callee = &mut self.builder.body.callees[id];
            callee.procedure = Some(name);
            callee.traits = traits_of(summary);
            if summary.is_unfinished {
                (callee.reads, callee.may_write) = (all.clone(), all.clone());
            } else {
                (callee.reads, callee.writes) = (vars(&summary.reads), vars(&summary.writes));
                callee.may_write = vars(&summary.changes.minus(&summary.writes));
            }
        }
        let body = &mut self.builder.body;
        let effects = |it: &Callee| it.reads.len() + it.writes.len() + it.may_write.len();
        let total = calls.iter().map(|&call| effects(&body.callees[call]) as u64).sum::<u64>();
        if total > MAX_CALL_EFFECTS {
            (body.is_oversized, body.is_silent) = (true, true);
            for callee in body.callees.iter_mut() {
                (callee.reads, callee.writes, callee.may_write) = Default::default();
            }
        }
    }

    /// Adds the globals that the body does not mention and must still follow: in a procedure those
    /// on which the value of a call depends and that may change in it, and in the main program all.
    fn declare_globals_of(&mut self, summaries: &[&Summary]) -> FxHashMap<Name, Var> {
        let variables = self.builder.body.variables.entries();
        let mut globals: FxHashMap<Name, Var> = variables
            .filter(|it| it.1.scope == Scope::Global)
            .map(|(var, it)| (it.global, var))
            .collect();
        let mut wanted = BitSet::default();
        for summary in summaries.iter().filter(|it| self.id.is_none() || it.is_pure()) {
            wanted.union_with(&summary.reads);
            wanted.union_with(&summary.changes);
        }
        if let Some(procedure) = self.procedure {
            let stmts = procedure.stmt..self.tree.stmts[procedure.stmt].end;
            let may_change_any = summaries.iter().any(|it| it.is_unfinished)
                || self.tree.stmts.slice(&stmts).iter().any(|it| it.has_error);
            if !may_change_any {
                wanted = wanted.common_with(summaries.iter().map(|it| &it.changes));
            }
        }
        let missing = wanted.to_vec().into_iter().filter(|name| !globals.contains_key(name));
        for (text, global) in sorted(missing.map(|name| (self.names.text(name), name))) {
            let variable = Variable { global, keeps_name: true, ..Variable::NUMBER };
            globals.insert(global, self.builder.add_variable(&text, variable));
            self.map.variables.push(NONE);
        }
        globals
    }

    /// The variables of a list, each once.
    fn ports(&mut self, names: &[TokenId]) -> Vec<Var> {
        let mut vars: Vec<Var> = names.iter().map(|&name| self.variable(name)).collect();
        let mut is_listed = vec![false; self.builder.body.variables.len()];
        vars.retain(|&var| !std::mem::replace(&mut is_listed[var.0 as usize], true));
        vars
    }

    #[inline]
    pub(super) fn variable(&mut self, name: TokenId) -> Var {
        let binding = self.tree.binding(name);
        match *self.known.entry(binding) {
            NONE => self.add_variable(binding, name),
            var => Var(var),
        }
    }

    fn add_variable(&mut self, binding: BindingId, name: TokenId) -> Var {
        let (tree, text) = (self.tree, self.tree.token_text(name));
        let unstable::Binding { scope, is_array, .. } = tree.binding_info(binding);
        let is_shared = scope == unstable::Scope::Global && !tree.procedures.is_empty();
        let is_let = |stmt: u32| matches!(tree.stmts[stmt].kind, StmtKind::Let { .. });
        let (scope, keeps_name) = match scope {
            unstable::Scope::Global => (Scope::Global, is_shared),
            unstable::Scope::Local(_) => (Scope::Procedure, false),
            unstable::Scope::Parameter(_) | unstable::Scope::Result(_) => (Scope::Procedure, true),
            unstable::Scope::Block { stmt, .. } => (Scope::Block, is_let(stmt)),
        };
        let global = if is_shared { self.names.intern(text) } else { Name::NONE };
        let var = self.builder.add_variable(text, Variable { scope, global, is_array, keeps_name });
        self.map.variables.push(name - self.base.token);
        *self.known.entry(binding) = var.0;
        var
    }

    /// A variable that the text has in a place without a node.
    pub(super) fn fixed_variable(&mut self, name: TokenId) -> Var {
        let var = self.variable(name);
        self.builder.body.variables[var].keeps_name = true;
        var
    }

    #[inline]
    pub(super) fn number(&mut self, digits: Symbol, is_negative: bool) -> ExprId {
        let known = *self.known.entry(digits);
        if known != NONE && !is_negative {
            return ExprId(known);
        }
        let magnitude: IBig = self.tree.symbol_text(digits).parse().unwrap_or_default();
        if is_negative && magnitude.is_zero() && self.sign_negates {
            return self.builder.constant(IBig::ONE);
        }
        if is_negative {
            return self.builder.constant(-magnitude);
        }
        let constant = self.builder.constant(magnitude);
        *self.known.entry(digits) = constant.0;
        constant
    }

    /// It is uninterpreted, unless [`Lowering::declare`] knew better.
    pub(super) fn callee(&mut self, name: Symbol) -> CalleeId {
        *self.callees.entry(name).or_insert_with(|| {
            self.builder.body.callees.add(Callee {
                text: self.tree.symbol_text(name).into(),
                procedure: None,
                traits: Traits::CALL,
                reads: Vec::new(),
                writes: Vec::new(),
                may_write: Vec::new(),
            })
        })
    }

    pub(super) fn finish(self) -> Lowered {
        Lowered { body: Arc::new(self.builder.finish()), map: Arc::new(self.map) }
    }
}

fn traits_of(summary: &Summary) -> Traits {
    let may_stop = summary.has_assertion || summary.may_loop || summary.is_unfinished;
    Traits::CALL
        | Traits::VARIABLE
        | (Traits::EFFECT | Traits::UNSTABLE).when(!summary.is_pure())
        | Traits::MAY_STOP.when(may_stop)
        | Traits::UNFINISHED.when(summary.is_unfinished)
}

fn sorted<T: Ord>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut values: Vec<T> = values.collect();
    values.sort_unstable();
    values
}
