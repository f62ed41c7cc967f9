//! Gives each name its variable. A name is global unless a rule here makes it local.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::unstable::{Binding, Names, Procedure, ProcedureId, ProcedureKind, Scope};
use crate::{BodyId, BodyStyle, IdVec, StmtId, StmtKind, Symbol, TokenId, TokenKind, Tree};

/// The names that a procedure assigns and that are global all the same, as they hold arrays.
pub(super) type GlobalArrays = FxHashSet<(ProcedureId, Symbol)>;

const NEVER: TokenId = TokenId::MAX;

pub(super) fn file(tree: &mut Tree, global_arrays: &GlobalArrays) {
    if !tree.procedures.is_empty() || tree.file.features.inner_declarations {
        let (ports, wrappers) = mark_top_level(tree);
        let mut resolver = Resolver::new(tree, vec![0; tree.tokens.len()], IdVec::default());
        resolver.file(&ports, &wrappers, global_arrays);
        let Resolver { local_of_token, locals, .. } = resolver;
        (tree.names.local_of_token, tree.names.locals) = (local_of_token, locals);
    }
    mark_declared(tree);
}

/// Resolves only the new procedures, in a file without arrays and inner declarations. The `earlier`
/// names are in their new places, and still have the locals of the procedures that were replaced.
pub(super) fn edited(tree: &mut Tree, earlier: Names, procedures: Range<ProcedureId>) {
    mark_top_level(tree);
    let Names { local_of_token, mut locals, .. } = earlier;
    let before = |end: ProcedureId| {
        locals.partition_point(|it| {
            matches!(it.scope, Scope::Parameter(id) | Scope::Result(id) | Scope::Local(id) if id < end)
        })
    };
    let replaced = before(procedures.start)..before(procedures.end);
    let later = locals.split_off(replaced.end);
    locals.truncate(replaced.start);
    let mut resolver = Resolver::new(tree, local_of_token, locals);
    for id in procedures.clone() {
        resolver.procedure(id, &tree.procedures[id], &GlobalArrays::default());
    }
    let Resolver { mut local_of_token, mut locals, .. } = resolver;
    let added = locals.count().wrapping_sub(replaced.end as u32);
    if let Some(next) = tree.procedures.get(procedures.end as usize).filter(|_| added != 0) {
        for slot in &mut local_of_token[tree.stmts[next.stmt].tokens.start as usize..] {
            *slot = if *slot == 0 { 0 } else { slot.wrapping_add(added) };
        }
    }
    locals.extend(later);
    (tree.names.local_of_token, tree.names.locals) = (local_of_token, locals);
    mark_declared(tree);
}

/// Returns the inputs and outputs, and the wrappers.
fn mark_top_level(tree: &mut Tree) -> (FxHashSet<Symbol>, Vec<BodyId>) {
    let ports = tree.inputs.iter().chain(&tree.outputs).flat_map(|ports| &ports.names);
    let ports: FxHashSet<Symbol> = ports.map(|&name| tree.tokens[name].symbol).collect();
    let (mut top_level, wrappers) = (ports.clone(), wrappers(tree));
    let declarators = wrappers.iter().flat_map(|&body| tree.children(body));
    let declarators = declarators.filter_map(|stmt| tree.declarator(stmt));
    declarators.for_each(|it| _ = top_level.insert(tree.tokens[it.name].symbol));
    tree.names.top_level = top_level;
    (ports, wrappers)
}

fn mark_declared(tree: &mut Tree) {
    tree.names.declared_globals =
        vec![false; if tree.declared.is_empty() { 0 } else { tree.symbols.len() }];
    for &name in &tree.declared {
        let binding = tree.binding(name);
        match binding.checked_sub(tree.symbols.count()) {
            Some(local) => tree.names.locals[local].is_declared = true,
            None => tree.names.declared_globals[binding as usize] = true,
        }
    }
}

/// The file's body, and those of the wrappers that hold the whole program.
fn wrappers(tree: &Tree) -> Vec<BodyId> {
    let (mut wrappers, mut body) = (vec![0], 0);
    loop {
        let is_code = |&stmt: &StmtId| match tree.stmts[stmt].kind {
            StmtKind::Header | StmtKind::Procedure(_) | StmtKind::Annotation => false,
            StmtKind::Declarator { initialiser, .. }
            | StmtKind::ArrayDeclarator { initialiser, .. } => initialiser.is_some() && body == 0,
            _ => true,
        };
        let mut code = tree.children(body).filter(is_code).map(|stmt| &tree.stmts[stmt]);
        let (Some(first), second) = (code.next(), code.next()) else { return wrappers };
        let StmtKind::Group(inner) = first.kind else { return wrappers };
        let is_begin = tree.tokens[first.tokens.start].kind == TokenKind::Begin;
        if tree.bodies[inner].style != BodyStyle::Wrapper && (!is_begin || second.is_some()) {
            return wrappers;
        }
        wrappers.push(inner);
        body = inner;
    }
}

/// A declaration that may make a new variable.
struct Declaration {
    name: TokenId,
    stmt: StmtId,
    body: BodyId,
    /// Where the body or the statement starts that confines it.
    start: TokenId,
    /// Where the variable can be seen.
    scope: Range<TokenId>,
    is_always_new: bool,
}

struct Resolver<'t> {
    tree: &'t Tree,
    local_of_token: Vec<u32>,
    locals: IdVec<Binding>,
    /// By symbol: one more than the local that it stands for now, or 0.
    visible: Vec<u32>,
    /// By symbol: its first appearance as a global, or in the procedure at hand.
    first_seen: Vec<TokenId>,
    /// The declarations in force: where each ends, its name, and what it hides.
    open: Vec<(TokenId, Symbol, u32)>,
}

impl<'t> Resolver<'t> {
    fn new(tree: &'t Tree, local_of_token: Vec<u32>, locals: IdVec<Binding>) -> Self {
        let seen = if tree.file.features.inner_declarations { tree.symbols.len() } else { 0 };
        Self {
            tree,
            local_of_token,
            locals,
            visible: vec![0; tree.symbols.len()],
            first_seen: vec![NEVER; seen],
            open: Vec::new(),
        }
    }

    fn file(
        &mut self,
        ports: &FxHashSet<Symbol>,
        wrappers: &[BodyId],
        global_arrays: &GlobalArrays,
    ) {
        let tree = self.tree;
        let (mut token, mut stmt) = (0, 0);
        for (id, procedure) in tree.procedures.ids().zip(tree.procedures.iter()) {
            let whole = &tree.stmts[procedure.stmt];
            self.block_scopes(token..whole.tokens.start, stmt..procedure.stmt, ports, wrappers);
            // The variables of the brackets around a definition are not seen in it.
            let hidden = self.open.clone();
            let shown: Vec<u32> =
                hidden.iter().map(|&(_, name, _)| self.visible[name as usize]).collect();
            self.close_scopes(NEVER);
            self.procedure(id, procedure, global_arrays);
            for (&(_, name, _), local) in hidden.iter().zip(shown) {
                self.visible[name as usize] = local;
            }
            (self.open, token, stmt) = (hidden, whole.tokens.end, whole.end);
        }
        self.block_scopes(token..tree.tokens.count(), stmt..tree.stmts.count(), ports, wrappers);
    }

    fn procedure(&mut self, id: ProcedureId, procedure: &Procedure, global_arrays: &GlobalArrays) {
        let tree = self.tree;
        let (tokens, end) =
            (tree.stmts[procedure.stmt].tokens.clone(), tree.stmts[procedure.stmt].end);
        let symbol = |&name: &TokenId| tree.tokens[name].symbol;
        let own = procedure.parameters.iter().chain(&procedure.results).map(symbol).collect();
        self.block_scopes(tokens.clone(), procedure.stmt..end, &own, &[procedure.body]);
        self.close_scopes(NEVER);

        let first_local = self.locals.count();
        let before = |token: TokenId| tree.declared.partition_point(|&name| name < token);
        for &name in &procedure.parameters {
            self.add_local(name, Scope::Parameter(id), false);
        }
        for &name in &procedure.results {
            self.add_local(name, Scope::Result(id), false);
        }
        for &name in &tree.declared[before(tokens.start)..before(tokens.end)] {
            self.add_local(name, Scope::Local(id), true);
        }
        if matches!(procedure.kind, ProcedureKind::WithResults | ProcedureKind::Function) {
            for block in tree.blocks.slice(&procedure.blocks) {
                for name in tree.targets.slice(&block.targets) {
                    let is_settled = self.visible[symbol(name) as usize] != 0
                        || tree.names.top_level.contains(&symbol(name))
                        || global_arrays.contains(&(id, symbol(name)));
                    if !is_settled {
                        self.add_local(*name, Scope::Local(id), false);
                    }
                }
            }
        }
        let slots = &mut self.local_of_token[tokens.start as usize..];
        for (token, slot) in tree.tokens.slice(&tokens).iter().zip(slots) {
            if token.kind == TokenKind::Name && *slot == 0 {
                *slot = self.visible[token.symbol as usize];
            }
        }
        for local in self.locals.slice(&(first_local..self.locals.count())) {
            self.visible[local.name as usize] = 0;
            if let Some(seen) =
                self.first_seen.get_mut(local.name as usize).filter(|it| **it >= tokens.start)
            {
                *seen = NEVER;
            }
        }
    }

    /// Makes a name local to the procedure at hand, unless it is that of a block's variable.
    fn add_local(&mut self, token: TokenId, scope: Scope, is_declared: bool) {
        let name = self.tree.tokens[token].symbol;
        if self.local_of_token[token as usize] != 0 {
            return;
        }
        match self.visible[name as usize] {
            0 => {
                self.visible[name as usize] =
                    self.locals.add(Binding { name, scope, is_array: false, is_declared }) + 1
            }
            local => self.locals[local - 1].is_declared |= is_declared,
        }
    }

    /// Finds the variables that last for one body. No declaration makes a new one of a `fixed` name.
    fn block_scopes(
        &mut self,
        tokens: Range<TokenId>,
        stmts: Range<StmtId>,
        fixed: &FxHashSet<Symbol>,
        wrappers: &[BodyId],
    ) {
        let tree = self.tree;
        if !tree.file.features.inner_declarations {
            return;
        }
        let mut declarations =
            stmts.filter_map(|stmt| declaration(tree, stmt, wrappers)).peekable();
        // One that is past its name, but not yet past its initialiser.
        let mut pending: Option<(Range<TokenId>, Symbol, u32)> = None;
        for token in tokens.clone().chain([tokens.end]) {
            if let Some((scope, name, local)) = pending.take_if(|(scope, ..)| scope.start <= token)
            {
                self.close_scopes(scope.start.saturating_sub(1));
                self.open.push((
                    scope.end,
                    name,
                    std::mem::replace(&mut self.visible[name as usize], local),
                ));
            }
            if token == tokens.end || tree.tokens[token].kind != TokenKind::Name {
                continue;
            }
            self.close_scopes(token);
            let name = tree.tokens[token].symbol;
            let mut local = self.visible[name as usize];
            while let Some(declaration) = declarations.next_if(|it| it.name <= token) {
                let Declaration { stmt, body, .. } = declaration;
                let is_new = match local.checked_sub(1).map(|outer| self.locals[outer].scope) {
                    Some(Scope::Block { body: outer, stmt: maker }) => {
                        outer != body || tree.bodies[body].owner == Some(maker)
                    }
                    _ => {
                        !fixed.contains(&name) && self.first_seen[name as usize] < declaration.start
                    }
                };
                if declaration.name == token && (is_new || declaration.is_always_new) {
                    let scope = Scope::Block { stmt, body };
                    local = self.locals.add(Binding {
                        name,
                        scope,
                        is_array: false,
                        is_declared: true,
                    }) + 1;
                    pending = Some((declaration.scope, name, local));
                }
            }
            self.local_of_token[token as usize] = local;
            let seen = &mut self.first_seen[name as usize];
            *seen = (*seen).min(token);
        }
    }

    fn close_scopes(&mut self, token: TokenId) {
        while let Some((_, name, hidden)) = self.open.pop_if(|(end, ..)| *end <= token) {
            self.visible[name as usize] = hidden;
        }
    }
}

fn declaration(tree: &Tree, id: StmtId, wrappers: &[BodyId]) -> Option<Declaration> {
    let stmt = &tree.stmts[id];
    let (block, body, is_always_new) = match stmt.kind {
        StmtKind::Let { initialiser, body } => (initialiser, body, true),
        StmtKind::Count { init, body, .. } | StmtKind::For { init: Some(init), body, .. } => {
            (init, body, false)
        }
        StmtKind::Declarator { .. } | StmtKind::ArrayDeclarator { .. }
            if !wrappers.contains(&stmt.parent) =>
        {
            let body = &tree.bodies[stmt.parent];
            let last = tree.stmts[body.stmts.end - 1].tokens.end;
            let owner = &tree.stmts[body.owner?];
            // A `then` branch ends where the `else` branch starts.
            let next = owner
                .kind
                .bodies()
                .find(|&other| other > stmt.parent)
                .map(|it| tree.bodies[it].opener);
            let end = body.closer.or(next).unwrap_or(owner.tokens.end).max(last);
            let (name, scope) = (tree.declarator(id)?.name, stmt.tokens.end..end);
            return Some(Declaration {
                name,
                stmt: id,
                body: stmt.parent,
                start: body.opener + 1,
                scope,
                is_always_new: false,
            });
        }
        _ => return None,
    };
    let block = &tree.blocks[block];
    let name = *tree.targets.slice(&block.targets).first()?;
    tree.declared.binary_search(&name).ok()?;
    let (start, scope) = (stmt.tokens.start, block.outer.end..stmt.tokens.end);
    Some(Declaration { name, stmt: id, body, start, scope, is_always_new })
}
