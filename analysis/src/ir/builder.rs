//! Tree to program, in one sweep over the blocks.

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use while_ls_syntax::{self as syntax, Symbol, TokenId, Tree};

use super::{
    Block, BlockId, Call, Expr, ExprId, ExprKind, IdVec, NodeId, Program, Traits, UnaryOp, Var,
};
use crate::collections::NONE;

pub(crate) fn lower(tree: &Tree) -> Program {
    let program = Program {
        blocks: IdVec::with_capacity(tree.blocks.len()),
        nodes: IdVec::with_capacity(tree.exprs.len()),
        exprs: IdVec::with_capacity(tree.exprs.len() / 2 + tree.symbols.len()),
        operands: IdVec::with_capacity(tree.exprs.len()),
        var_of_symbol: IdVec::filled(NONE, tree.symbols.count()),
        ..Program::default()
    };
    let mut lowering = Lowering {
        tree,
        program,
        leaf_of_symbol: IdVec::filled(NONE, tree.symbols.count()),
        first_user: IdVec::with_capacity(tree.exprs.len() / 2 + tree.symbols.len()),
        operations: FxHashMap::default(),
        simple_operations: FxHashMap::default(),
        node_traits: IdVec::with_capacity(tree.exprs.len()),
        constants: FxHashMap::default(),
        calls: FxHashMap::default(),
    };
    lowering.program.inputs = tree.inputs.as_ref().map(|ports| lowering.ports(&ports.names));
    lowering.program.outputs = tree.outputs.as_ref().map(|ports| lowering.ports(&ports.names));
    lowering.ports(&tree.declared);
    lowering.blocks();
    lowering.program
}

/// An operation as one word, which is quicker to hash. The size of a file keeps ids below 2^28.
#[inline]
fn key(operation: ExprKind) -> u64 {
    let (tag, left, right) = match operation {
        ExprKind::Binary(op, left, right) => (op as u64, left, right),
        ExprKind::Unary(op, operand) => (0x80 | op as u64, operand, 0),
        _ => (0xff, 0, 0),
    };
    tag << 56 | u64::from(left) << 28 | u64::from(right)
}

struct Lowering<'t> {
    tree: &'t Tree,
    program: Program,
    leaf_of_symbol: IdVec<ExprId>,
    /// For each expression, the first operation whose newest operand it is. Most operations are
    /// found or placed here, and never reach the hash table.
    first_user: IdVec<ExprId>,
    /// The others, by [`key`].
    operations: FxHashMap<u64, ExprId>,
    /// Operations on leaves recur most, and a table of their own stays in the processor's cache.
    simple_operations: FxHashMap<u64, ExprId>,
    /// Those of each node's expression, which lies far away if it is an old one.
    node_traits: IdVec<Traits>,
    constants: FxHashMap<IBig, ExprId>,
    calls: FxHashMap<Call, ExprId>,
}

impl Lowering<'_> {
    /// The variables of a declaration, each once.
    fn ports(&mut self, names: &[TokenId]) -> Vec<Var> {
        let mut vars: Vec<Var> =
            names.iter().map(|&name| self.variable(self.tree.tokens[name].symbol)).collect();
        let mut is_listed = IdVec::filled(false, self.program.variables().end);
        vars.retain(|&var| !std::mem::replace(&mut is_listed[var], true));
        vars
    }

    fn blocks(&mut self) {
        let tree = self.tree;
        let mut last_label = tree.blocks.iter().filter_map(|block| block.label).max().unwrap_or(0);
        let mut parent = NONE;
        for (id, block) in (0..).zip(tree.blocks.iter()) {
            while parent != NONE && self.program.statement_end(parent) <= id {
                parent = self.program.blocks[parent].parent;
            }
            let targets_start = self.program.operands.count();
            for &target in tree.targets.slice(&block.targets) {
                let var = self.variable(tree.tokens[target].symbol);
                self.program.operands.push(var);
            }
            let uses_start = self.program.operands.count();
            let mut traits = Traits::default();
            // The node of `x := read` belongs to no block, and still needs its place.
            for node in self.program.nodes.count()..block.exprs.end {
                let (expr, own) = self.expr(node);
                self.program.nodes.push(expr);
                self.node_traits.push(own);
                traits = traits | own;
            }
            let label = block.label.unwrap_or_else(|| {
                last_label += 1;
                last_label
            });
            self.program.blocks.push(Block {
                kind: block.kind,
                label,
                nodes: block.exprs.clone(),
                parent,
                after: NONE,
                traits,
                targets_start,
                uses: uses_start..self.program.operands.count(),
            });
            self.program.blocks[id].after = self.after(id);
            if self.program.is_test(id) {
                parent = id;
            }
        }
    }

    #[inline]
    fn after(&self, block: BlockId) -> BlockId {
        let program = &self.program;
        let end = program.statement_end(block);
        match program.arm_of(block) {
            Some(arm) if end == program.blocks_in(Some(arm)).end => {
                if program.is_loop(arm.test) {
                    arm.test
                } else {
                    program.blocks[arm.test].after
                }
            }
            _ => end,
        }
    }

    #[inline]
    fn variable(&mut self, symbol: Symbol) -> Var {
        if self.program.var_of_symbol[symbol] == NONE {
            self.program.names.push_str(self.tree.symbol_text(symbol));
            let var = self.program.name_ends.add(self.program.names.len() as u32);
            self.program.var_of_symbol[symbol] = var;
            self.leaf_of_symbol[symbol] =
                self.add(ExprKind::Variable(var), 1, Traits::VARIABLE, false);
        }
        self.program.var_of_symbol[symbol]
    }

    #[inline]
    fn expr(&mut self, node: NodeId) -> (ExprId, Traits) {
        let syntax::Expr { kind, size, .. } = self.tree.exprs[node];
        let expr = match kind {
            syntax::ExprKind::Name(symbol) => {
                let var = self.variable(symbol);
                self.program.operands.push(var);
                return (self.leaf_of_symbol[symbol], Traits::VARIABLE);
            }
            syntax::ExprKind::Number { digits, negative: false } => {
                if self.leaf_of_symbol[digits] == NONE {
                    self.leaf_of_symbol[digits] = self.constant(digits, false);
                }
                return (self.leaf_of_symbol[digits], Traits::default());
            }
            syntax::ExprKind::Binary(op) => {
                let operands = [node - 1 - u32::from(self.tree.exprs[node - 1].size), node - 1];
                let [left, right] = operands.map(|operand| self.program.nodes[operand]);
                let own = if op.is_division() { Traits::DIVISION } else { Traits::default() };
                let traits = self.node_traits[operands[0]] | self.node_traits[operands[1]] | own;
                let kind = ExprKind::Binary(op, left, right);
                return self.operation(kind, left.max(right), size, traits, op.is_arithmetic());
            }
            syntax::ExprKind::Unary(op) => {
                let (operand, traits) = (self.program.nodes[node - 1], self.node_traits[node - 1]);
                let kind = ExprKind::Unary(op, operand);
                return self.operation(kind, operand, size, traits, op != UnaryOp::Not);
            }
            syntax::ExprKind::Number { digits, negative: true } => self.constant(digits, true),
            syntax::ExprKind::Call { function, arguments } => self.call(node, function, arguments),
            syntax::ExprKind::Bool(value) => {
                self.add(ExprKind::Bool(value), 1, Traits::CLOSED_TERM, false)
            }
            syntax::ExprKind::Text => {
                let text = self.tree.token_text(self.tree.exprs[node].tokens.start);
                let text = self.program.texts.add(text.to_owned());
                self.add(ExprKind::Text(text), 1, Traits::default(), false)
            }
            syntax::ExprKind::Broken => self.add(ExprKind::Broken, 1, Traits::VARIABLE, false),
        };
        (expr, self.program.exprs[expr].traits)
    }

    #[inline(always)]
    fn operation(
        &mut self,
        kind: ExprKind,
        newest: ExprId,
        size: u16,
        traits: Traits,
        is_tracked: bool,
    ) -> (ExprId, Traits) {
        let next = self.program.exprs.count();
        let table = if size <= 3 { &mut self.simple_operations } else { &mut self.operations };
        let expr = match self.first_user[newest] {
            NONE => {
                self.first_user[newest] = next;
                next
            }
            user if self.program.exprs[user].kind == kind => user,
            _ => *table.entry(key(kind)).or_insert(next),
        };
        let traits =
            if traits.has(Traits::VARIABLE) { traits } else { traits | Traits::CLOSED_TERM };
        if expr == next {
            self.add(kind, size, traits, is_tracked);
        }
        (expr, traits)
    }

    fn constant(&mut self, digits: Symbol, is_negative: bool) -> ExprId {
        let magnitude: IBig = self.tree.symbol_text(digits).parse().unwrap_or_default();
        let value = if is_negative { -magnitude } else { magnitude };
        if let Some(&expr) = self.constants.get(&value) {
            return expr;
        }
        let constant = self.program.constants.add(value.clone());
        let expr = self.add(ExprKind::Constant(constant), 1, Traits::default(), false);
        self.constants.insert(value, expr);
        expr
    }

    fn call(&mut self, node: NodeId, function: Symbol, count: u16) -> ExprId {
        let mut end = node;
        let mut arguments = vec![NONE; usize::from(count)];
        let mut traits = Traits::CALL;
        for argument in arguments.iter_mut().rev() {
            *argument = self.program.nodes[end - 1];
            traits = traits | self.program.exprs[*argument].traits;
            end = self.program.subtree(end - 1).start;
        }
        let call = Call { function: self.tree.symbol_text(function).to_owned(), arguments };
        if let Some(&expr) = self.calls.get(&call) {
            return expr;
        }
        let kind = ExprKind::Call(self.program.calls.add(call.clone()));
        let expr = self.add(kind, self.tree.exprs[node].size, traits, true);
        self.calls.insert(call, expr);
        expr
    }

    #[inline]
    fn add(&mut self, kind: ExprKind, size: u16, traits: Traits, is_tracked: bool) -> ExprId {
        self.first_user.push(NONE);
        self.program.exprs.add(Expr { kind, size, traits, is_tracked })
    }
}
