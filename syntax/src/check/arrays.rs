//! Which variables hold arrays. Variables that are copied or passed to each other form a class,
//! and the first use that shows its type decides.

use super::Faults;
use super::names::{self, GlobalArrays};
use crate::token::Word;
use crate::unstable::{BindingId, BlockForm, ExprForm, ProcedureId, Scope};
use crate::{
    BlockId, Expr, ExprKind, IdVec, ProblemKind, StmtId, StmtKind, TokenId, TokenKind, Tree,
};

/// How many steps a type is followed through elements and through implicit globals.
const ROUNDS: usize = 16;

pub(super) fn file(tree: &mut Tree, faults: &mut Faults) {
    let mut inference = Inference::of(tree);
    let global_arrays = inference.global_arrays();
    if !global_arrays.is_empty() {
        names::file(tree, &global_arrays);
        inference = Inference::of(tree);
    }
    let is_array: Vec<bool> = (0..tree.binding_count()).map(|it| inference.rank(it) > 0).collect();
    let lengths: Vec<(TokenId, bool)> = std::mem::take(&mut inference.lengths)
        .into_iter()
        .map(|(name, value)| {
            (name, inference.rank_of(value) > 0 || matches!(value, Value::Element(..)))
        })
        .collect();
    let found = inference.faults;
    faults.stmts.extend(found.stmts);
    faults.problems.extend(found.problems);
    for (name, is_built_in) in lengths {
        tree.tokens[name].kind = if is_built_in { TokenKind::Length } else { TokenKind::Function };
    }
    let (globals, locals) = is_array.split_at(tree.symbols.len());
    tree.names.array_globals = globals.to_vec();
    for (local, &is_array) in tree.names.locals.iter_mut().zip(locals) {
        local.is_array = is_array;
    }
}

/// A binding, or after those the value of a function.
type Slot = u32;

#[derive(Clone, Copy)]
struct Class {
    parent: Slot,
    /// How many indices it is known to take.
    rank: u8,
    is_number: bool,
    is_reported: bool,
}

#[derive(Clone, Copy)]
enum Value {
    Number,
    /// With its rank and its `[`.
    Literal(u8, TokenId),
    Variable(Slot, TokenId),
    /// With how many indices.
    Element(Slot, u8),
    Unknown,
}

struct Inference<'t> {
    tree: &'t Tree,
    classes: IdVec<Class>,
    /// Variables that are set to an element, which may be a row.
    rows: Vec<(Slot, Slot, u8)>,
    /// The calls of `len`, each with its argument.
    lengths: Vec<(TokenId, Value)>,
    stack: Vec<Value>,
    stmt: StmtId,
    faults: Faults,
}

impl<'t> Inference<'t> {
    fn of(tree: &'t Tree) -> Self {
        let class = |parent| Class { parent, rank: 0, is_number: false, is_reported: false };
        let classes = (0..tree.binding_count() + tree.procedures.count()).map(class).collect();
        let (rows, lengths, stack) = (Vec::new(), Vec::new(), Vec::new());
        let mut inference =
            Self { tree, classes, rows, lengths, stack, stmt: 0, faults: Faults::default() };
        inference.declarations();
        tree.blocks.ids().for_each(|block| inference.block(block));
        for annotation in &tree.annotations {
            inference.stmt = annotation.stmt;
            inference.evaluate(&annotation.nodes);
        }
        inference.follow_rows();
        inference
    }

    fn declarations(&mut self) {
        let (tree, mut is_int) = (self.tree, false);
        for stmt in tree.stmts.ids() {
            let Some(declarator) = tree.declarator(stmt) else { continue };
            self.stmt = stmt;
            if !declarator.continues {
                is_int = tree.tokens[tree.stmts[stmt].tokens.start].kind == TokenKind::Int;
            }
            let variable = self.variable(declarator.name);
            if let StmtKind::ArrayDeclarator { sizes: (start, end), .. } = tree.stmts[stmt].kind {
                self.need_array(variable, declarator.sizes.len().clamp(1, 200) as u8);
                self.evaluate(tree.exprs.slice(&(start..end)));
                self.pop_numbers(declarator.sizes.len());
            } else if is_int {
                self.need_number(variable);
            }
        }
    }

    fn block(&mut self, id: BlockId) {
        let (tree, block) = (self.tree, &self.tree.blocks[id]);
        self.stmt = block.stmt;
        if tree.stmts[block.stmt].is_broken {
            // It is half typed, and says only what it indexes.
            for token in block.tokens.clone() {
                if (tree.tokens[token].kind, tree.tokens[token + 1].kind)
                    == (TokenKind::Name, TokenKind::LeftIndex)
                {
                    self.suggest_rank(tree.binding(token), 1);
                }
            }
            return;
        }
        self.evaluate(tree.exprs.slice(&block.exprs));
        let mut values = std::mem::take(&mut self.stack);
        let indices: u32 = tree.targets_of(id).map(|target| target.indices).sum();
        let (indices, rest) = values.split_at(values.len().min(indices as usize));
        indices.iter().for_each(|&index| self.need_number(index));
        let is_counter = matches!(tree.stmts[block.stmt].kind, StmtKind::Count { .. });
        let callee = tree.callee(id).map(|callee| &tree.procedures[callee]);
        for (position, target) in tree.targets_of(id).enumerate() {
            let variable = self.variable(target.name);
            let value = match block.form {
                BlockForm::Assign | BlockForm::Simultaneous => rest.get(position).copied(),
                BlockForm::Call => {
                    callee.and_then(|it| it.results.get(position)).map(|&it| self.variable(it))
                }
                _ => Some(Value::Number),
            };
            let value = value.unwrap_or(Value::Unknown);
            if target.indices > 0 {
                let rank = (target.indices.min(200) as u8).saturating_add(self.rank_of(value));
                self.need_array(variable, rank);
            } else {
                if is_counter {
                    self.need_number(variable);
                }
                self.assign(tree.binding(target.name), target.name, value);
            }
        }
        match (block.form, rest) {
            (BlockForm::Update(_) | BlockForm::CountTest, &[value]) => self.need_number(value),
            (BlockForm::Call, _) => tree
                .callee(id)
                .into_iter()
                .for_each(|callee| self.pass(callee, rest, block.tokens.start)),
            (BlockForm::Return, &[value]) => {
                if let Some(procedure) = tree.procedure_at(block.tokens.start) {
                    self.assign(tree.binding_count() + procedure, block.tokens.start, value);
                }
            }
            _ => {}
        }
        values.clear();
        self.stack = values;
    }

    /// Leaves the value of each root on the stack.
    fn evaluate(&mut self, nodes: &[Expr]) {
        self.stack.clear();
        for node in nodes {
            let first = node.tokens.start;
            let value = match node.kind {
                ExprKind::Name(_) if self.tree.tokens[first].kind == TokenKind::Name => {
                    self.variable(first)
                }
                ExprKind::Name(_) | ExprKind::Broken => Value::Unknown,
                ExprKind::Unary(_) => self.pop_numbers(1),
                ExprKind::Binary(_) => self.pop_numbers(2),
                ExprKind::Call { arguments, .. } => {
                    let operands =
                        self.stack.split_off(self.stack.len().saturating_sub(arguments.into()));
                    self.apply(node, &operands)
                }
                _ => Value::Number,
            };
            self.stack.push(value);
        }
    }

    fn apply(&mut self, node: &Expr, operands: &[Value]) -> Value {
        let (tree, first) = (self.tree, node.tokens.start);
        match (tree.form_of(node), operands) {
            (ExprForm::Element, &[array, index]) => {
                self.need_number(index);
                let (slot, indices) = match array {
                    Value::Variable(slot, _) => (slot, 1),
                    Value::Element(slot, indices) => (slot, indices.saturating_add(1)),
                    _ => return Value::Unknown,
                };
                self.need_array(Value::Variable(slot, first), indices);
                Value::Element(slot, indices)
            }
            (ExprForm::Array, _) => {
                let inner = operands.iter().map(|&operand| self.rank_of(operand)).max();
                Value::Literal(inner.unwrap_or(0).saturating_add(1), first)
            }
            (ExprForm::Call(callee), _) => {
                self.pass(callee, operands, first);
                Value::Variable(tree.binding_count() + callee, first)
            }
            (_, &[operand]) if tree.tokens[first].word == Word::Length => {
                self.lengths.push((first, operand));
                Value::Number
            }
            _ => Value::Number,
        }
    }

    fn pass(&mut self, callee: ProcedureId, arguments: &[Value], call: TokenId) {
        let parameters = &self.tree.procedures[callee].parameters;
        // A wrong count is an error already.
        for (&parameter, &argument) in
            parameters.iter().zip(arguments).filter(|_| parameters.len() == arguments.len())
        {
            let blamed = match argument {
                Value::Variable(_, token) | Value::Literal(_, token) => token,
                _ => call + u32::from(self.tree.tokens[call].kind == TokenKind::Keyword),
            };
            self.assign(self.tree.binding(parameter), blamed, argument);
        }
    }

    fn variable(&self, name: TokenId) -> Value {
        Value::Variable(self.tree.binding(name), name)
    }

    fn pop_numbers(&mut self, count: usize) -> Value {
        let first = self.stack.len().saturating_sub(count);
        (first..self.stack.len()).for_each(|at| self.need_number(self.stack[at]));
        self.stack.truncate(first);
        Value::Number
    }

    fn assign(&mut self, slot: Slot, blamed: TokenId, value: Value) {
        match value {
            Value::Number => self.need_number(Value::Variable(slot, blamed)),
            Value::Literal(rank, _) => self.need_array(Value::Variable(slot, blamed), rank),
            Value::Variable(other, _) => {
                if !self.unite(slot, other) {
                    self.conflict(slot, blamed);
                }
            }
            Value::Element(array, indices) => self.rows.push((slot, array, indices)),
            Value::Unknown => {}
        }
    }

    fn need_number(&mut self, value: Value) {
        match value {
            Value::Variable(slot, token) if self.rank(slot) > 0 => self.conflict(slot, token),
            Value::Variable(slot, _) => self.class(slot).is_number = true,
            Value::Literal(_, token) => {
                let message = "expected a number, found an array".to_owned();
                self.faults.report(
                    self.stmt,
                    ProblemKind::Type,
                    self.tree.tokens[token].span,
                    message,
                );
            }
            _ => {}
        }
    }

    fn need_array(&mut self, value: Value, rank: u8) {
        if let Value::Variable(slot, token) = value {
            self.suggest_rank(slot, rank);
            if self.class(slot).is_number {
                self.conflict(slot, token);
            }
        }
    }

    /// Raises the rank of what is no number, and says if that changed it.
    fn suggest_rank(&mut self, slot: Slot, rank: u8) -> bool {
        let class = self.class(slot);
        let is_higher = !class.is_number && rank > class.rank;
        if is_higher {
            class.rank = rank;
        }
        is_higher
    }

    fn conflict(&mut self, slot: Slot, token: TokenId) {
        if std::mem::replace(&mut self.class(slot).is_reported, true) {
            return self.faults.mark(self.stmt);
        }
        let (tree, is_array) = (self.tree, self.rank(slot) > 0);
        let (holds, other) =
            if is_array { ("an array", "a number") } else { ("a number", "an array") };
        let is_own = tree.tokens[token].kind == TokenKind::Name && tree.binding(token) == slot;
        let message = match slot.checked_sub(tree.binding_count()) {
            Some(function) => {
                let name = tree.token_text(tree.procedures[function].name);
                format!("`{name}` gives {holds} elsewhere, so it can't give {other} here")
            }
            None if is_own => format!(
                "`{}` holds {holds} elsewhere, so it can't hold {other} here",
                tree.binding_name(slot)
            ),
            None => format!(
                "the parameter `{}` holds {holds}, but gets {other} here",
                tree.binding_name(slot)
            ),
        };
        self.faults.report(self.stmt, ProblemKind::Type, tree.tokens[token].span, message);
    }

    /// Joins two classes, unless one holds numbers and the other arrays.
    fn unite(&mut self, first: Slot, second: Slot) -> bool {
        let (first, second) = (*self.class(first), *self.class(second));
        let (rank, is_number) = (first.rank.max(second.rank), first.is_number || second.is_number);
        let is_possible = rank == 0 || !is_number;
        if is_possible {
            let is_reported = first.is_reported || second.is_reported;
            self.classes[first.parent].parent = second.parent;
            self.classes[second.parent] =
                Class { parent: second.parent, rank, is_number, is_reported };
        }
        is_possible
    }

    fn class(&mut self, mut slot: Slot) -> &mut Class {
        while self.classes[slot].parent != slot {
            self.classes[slot].parent = self.classes[self.classes[slot].parent].parent;
            slot = self.classes[slot].parent;
        }
        &mut self.classes[slot]
    }

    fn rank(&mut self, slot: Slot) -> u8 {
        self.class(slot).rank
    }

    fn rank_of(&mut self, value: Value) -> u8 {
        match value {
            Value::Literal(rank, _) => rank,
            Value::Variable(slot, _) => self.rank(slot),
            Value::Element(slot, indices) => self.rank(slot).saturating_sub(indices),
            Value::Number | Value::Unknown => 0,
        }
    }

    /// `r := m[i]` makes `r` an array if `m` takes two indices.
    fn follow_rows(&mut self) {
        for _ in 0..ROUNDS {
            let mut has_changed = false;
            for at in 0..self.rows.len() {
                let (row, array, indices) = self.rows[at];
                let rank = self.rank(array).saturating_sub(indices);
                has_changed |= self.suggest_rank(row, rank);
            }
            if !has_changed {
                return;
            }
        }
    }

    /// The locals that nothing declares and that turn out to hold arrays.
    fn global_arrays(&mut self) -> GlobalArrays {
        let (tree, mut found) = (self.tree, GlobalArrays::default());
        let locals: std::ops::Range<BindingId> = tree.symbols.count()..tree.binding_count();
        for _ in 0..ROUNDS {
            let count = found.len();
            for local in locals.clone() {
                let binding = tree.binding_info(local);
                if let Scope::Local(procedure) = binding.scope
                    && !binding.is_declared
                    && self.rank(local) > 0
                    && found.insert((procedure, binding.name))
                {
                    self.unite(local, binding.name);
                }
            }
            if found.len() == count {
                break;
            }
            self.follow_rows();
        }
        found
    }
}
