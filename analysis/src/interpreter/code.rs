//! A program as instructions for a stack machine, so that a call needs no native stack.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::value::Value;
use super::words::unquote;
use crate::answers::Interpretation;
use crate::collections::IdVec;
use crate::db::{self, Db};
use crate::ir::{
    BinaryOp, BlockId, BlockKind, Body, BodyId, ExprId, ExprKind, Program, Scope, Traits, UnaryOp,
    Var,
};

/// Where a variable is kept.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    /// Indexes [`Executable::globals`].
    Global(u32),
    /// Counts from the start of the frame.
    Local(u32),
}

/// A variable or a constant is used where it lies, so that a large one is not copied.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Stack,
    Variable(Slot),
    Constant(u32),
}

/// Tests do not use the stack: they set a flag.
#[derive(Clone, Copy)]
pub(super) enum Op {
    /// Counts a step.
    Begin,
    /// Ends a block, and goes to the first instruction if the flag is set, else to the second.
    End([u32; 2]),
    Push(Operand),
    Unary(UnaryOp, Operand),
    Binary(BinaryOp, Operand, Operand),
    Compare(BinaryOp, Operand, Operand),
    Truth(bool),
    Not,
    /// Goes to an instruction if the flag has this value.
    Skip(bool, u32),
    /// An array and a number of indices, which an update keeps on the stack.
    Element {
        array: Operand,
        indices: u32,
        keeps: bool,
    },
    Length {
        array: Operand,
        indices: u32,
    },
    List(u32),
    /// Pushes a word of input, for a variable or for `nondet()`.
    Read(Option<Var>),
    /// Adds the top of the stack, or a string, to the words of a line.
    Word,
    Text(u32),
    Print(u32),
    Assert,
    /// Pops a value into a variable, or into the element whose indices lie below it.
    Store(Var, u32),
    /// Pops the indices and the values of all the block's targets.
    StoreAll,
    CountAssignments(u32),
    /// Pops so many lengths.
    Declare(Var, u32),
    /// A statement gets the callee's results on the stack, and an expression its value.
    Call {
        callee: BodyId,
        arguments: u32,
        is_statement: bool,
    },
    SetReturned,
    Leave,
    /// An operation, if `true`, or a test that has no meaning.
    Uninterpreted(bool),
}

pub(super) struct Routine {
    pub(super) start: u32,
    pub(super) slots: IdVec<Var, Slot>,
    /// For each local, whether it is an array.
    pub(super) locals: Vec<bool>,
}

/// What an instruction was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(crate) body: BodyId,
    pub(crate) block: BlockId,
    /// `NONE` if it stands for the block.
    pub(crate) expr: ExprId,
}

/// A variable of the main program, or a global that only procedures mention.
#[derive(Clone, Copy)]
pub(crate) struct Global<'p> {
    pub(crate) name: &'p str,
    pub(crate) is_array: bool,
    /// It is no variable of a `let` or of brackets.
    pub(crate) is_visible: bool,
}

/// Made once, for any number of runs.
pub(crate) struct Executable<'p> {
    pub(super) db: &'p dyn Db,
    pub(crate) program: &'p Program,
    pub(super) interpretation: Interpretation,
    /// Those of the main program come first, each at the index of its [`Var`].
    pub(crate) globals: Vec<Global<'p>>,
    pub(super) routines: IdVec<BodyId, Routine>,
    pub(super) ops: Vec<Op>,
    pub(super) origins: Vec<Origin>,
    /// As the interpretation sees them.
    pub(super) constants: Vec<Value>,
    pub(super) texts: Vec<String>,
}

impl<'p> Executable<'p> {
    pub(crate) fn new(db: &'p dyn Db, program: &'p Program) -> Self {
        Self::under(db, program, db::options(db).interpretation)
    }

    pub(crate) fn under(
        db: &'p dyn Db,
        program: &'p Program,
        interpretation: Interpretation,
    ) -> Self {
        let (globals, routines, ops, origins, constants, texts) = Default::default();
        let mut code =
            Self { db, program, interpretation, globals, routines, ops, origins, constants, texts };
        let mut shared = FxHashMap::default();
        for (id, body) in program.bodies.entries() {
            db.unwind_if_revision_cancelled();
            let mut routine = Routine {
                start: code.ops.len() as u32,
                slots: IdVec::default(),
                locals: Vec::new(),
            };
            for (var, variable) in body.variables.entries() {
                let (name, is_array) = (body.name(var), variable.is_array);
                let is_visible = variable.scope == Scope::Global;
                let mut add = || {
                    code.globals.push(Global { name, is_array, is_visible });
                    Slot::Global(code.globals.len() as u32 - 1)
                };
                routine.slots.push(if is_visible && program.has_procedures() {
                    *shared.entry(name).or_insert_with(add)
                } else if id == BodyId::MAIN {
                    add()
                } else {
                    routine.locals.push(is_array);
                    Slot::Local(routine.locals.len() as u32 - 1)
                });
            }
            code.routines.push(routine);
            let origin = Origin { body: id, block: BlockId::FIRST, expr: ExprId::NONE };
            let first_constant = code.constants.len() as u32;
            let interpret = |value: &IBig| Value::Number(interpretation.constant(value));
            code.constants.extend(body.constants.iter().map(interpret));
            Compiler { code: &mut code, body, origin, first_constant }.routine();
        }
        code
    }
}

struct Compiler<'c, 'p> {
    code: &'c mut Executable<'p>,
    body: &'p Body,
    origin: Origin,
    first_constant: u32,
}

impl Compiler<'_, '_> {
    fn routine(&mut self) {
        let body = self.body;
        let mut starts = IdVec::<BlockId, u32>::with_capacity(body.blocks.len() + 1);
        for block in body.blocks.ids() {
            self.origin.block = block;
            starts.push(self.emit(Op::Begin));
            self.block(block);
            self.emit(Op::End([0; 2]));
        }
        starts.push(self.emit(Op::Leave));
        for block in body.blocks.ids() {
            let [taken, other] = body.successors(block);
            let next = [taken, if body.is_test(block) { other } else { taken }];
            self.code.ops[starts[block + 1] as usize - 1] = Op::End(next.map(|it| starts[it]));
        }
    }

    fn block(&mut self, block: BlockId) {
        let (body, targets) = (self.body, self.body.targets(block));
        let roots: Vec<ExprId> = body.roots(block).into_iter().map(|it| body.nodes[it]).collect();
        match body.blocks[block].kind {
            BlockKind::Assign => {
                match body.exprs[body.value(block)].kind {
                    ExprKind::Binary(op, element, value)
                        if body.has(block, Traits::UPDATE) && targets[0].indices > 0 =>
                    {
                        let (array, indices) = self.place(element);
                        self.emit_for(element, Op::Element { array, indices, keeps: true });
                        let value = self.operand(value);
                        self.emit_for(body.value(block), Op::Binary(op, Operand::Stack, value));
                    }
                    _ => self.push_all(&roots),
                }
                self.emit(match targets {
                    [target] => Op::Store(target.var, target.indices),
                    _ => Op::StoreAll,
                });
                self.emit(Op::CountAssignments(targets.len() as u32));
            }
            BlockKind::Read => {
                let mut roots = roots.into_iter();
                for target in targets {
                    roots.by_ref().take(target.indices as usize).for_each(|it| self.push(it));
                    self.emit(Op::Read(Some(target.var)));
                    self.emit(Op::Store(target.var, target.indices));
                }
            }
            BlockKind::Return if self.origin.body != BodyId::MAIN => {
                for root in roots {
                    self.push(root);
                    self.emit(Op::SetReturned);
                }
            }
            BlockKind::Return if roots.is_empty() => {}
            BlockKind::Print | BlockKind::Return => self.print(&roots),
            BlockKind::Test => self.test(body.value(block)),
            BlockKind::Assert => {
                self.test(body.value(block));
                self.emit(Op::Assert);
            }
            BlockKind::Call => {
                self.call(body.value(block), true);
                self.emit(Op::StoreAll);
            }
            // The declaration of an input gives its type, and leaves it its value.
            BlockKind::Declare if body.inputs.iter().flatten().any(|&it| it == targets[0].var) => {}
            BlockKind::Declare => {
                self.push_all(&roots);
                self.emit(Op::Declare(targets[0].var, roots.len() as u32));
            }
            BlockKind::Unfinished => _ = self.emit(Op::Uninterpreted(false)),
            BlockKind::Skip | BlockKind::Jump => {}
        }
    }

    fn print(&mut self, items: &[ExprId]) {
        for &item in items {
            if let ExprKind::Text(text) = self.body.exprs[item].kind {
                self.emit(Op::Text(self.code.texts.len() as u32));
                self.code.texts.push(unquote(&self.body.texts[text]));
            } else {
                self.push(item);
                self.emit(Op::Word);
            }
        }
        self.emit(Op::Print(items.len() as u32));
    }

    fn test(&mut self, expr: ExprId) {
        let op = match self.body.exprs[expr].kind {
            ExprKind::Bool(truth) => Op::Truth(truth),
            ExprKind::Unary(UnaryOp::Not, operand) => {
                self.test(operand);
                Op::Not
            }
            ExprKind::Binary(op, ..) if op.is_connective() => {
                let (first, links) = self.chain(expr, BinaryOp::is_connective);
                self.test(first);
                for (_, op, right) in links {
                    let skip = self.emit(Op::Not) as usize;
                    self.test(right);
                    self.code.ops[skip] = Op::Skip(op == BinaryOp::Or, self.code.ops.len() as u32);
                }
                return;
            }
            ExprKind::Binary(op, left, right) | ExprKind::OpenBound(op, left, right)
                if self.code.interpretation != Interpretation::Free =>
            {
                let (left, right) = self.operands(left, right);
                Op::Compare(op, left, right)
            }
            _ => Op::Uninterpreted(false),
        };
        self.emit_for(expr, op);
    }

    fn push_all(&mut self, exprs: &[ExprId]) {
        exprs.iter().for_each(|&expr| self.push(expr));
    }

    fn push(&mut self, expr: ExprId) {
        if let Some(leaf) = self.leaf(expr) {
            self.emit_for(expr, Op::Push(leaf));
            return;
        }
        let body = self.body;
        let op = match body.exprs[expr].kind {
            ExprKind::Unary(op, operand) => Op::Unary(op, self.operand(operand)),
            ExprKind::Binary(..) => return self.arithmetic(expr),
            ExprKind::Element(..) => {
                let (array, indices) = self.place(expr);
                Op::Element { array, indices, keeps: false }
            }
            ExprKind::Length(array) => {
                let (array, indices) = self.place(array);
                Op::Length { array, indices }
            }
            ExprKind::List(list) => {
                self.push_all(&body.lists[list]);
                Op::List(body.lists[list].len() as u32)
            }
            ExprKind::Arbitrary => Op::Read(None),
            _ => return self.call(expr, false),
        };
        self.emit_for(expr, op);
    }

    fn arithmetic(&mut self, expr: ExprId) {
        let (first, links) = self.chain(expr, |_| true);
        let mut first = Some(first);
        for (whole, op, right) in links {
            let (left, right) = match first.take() {
                Some(first) => self.operands(first, right),
                None => (Operand::Stack, self.operand(right)),
            };
            self.emit_for(whole, Op::Binary(op, left, right));
        }
    }

    /// `a + b - c` as `a`, then each operation with its right operand. Chains may be longer than
    /// anything nests, and a browser has little stack.
    fn chain(
        &self,
        mut expr: ExprId,
        is_link: fn(BinaryOp) -> bool,
    ) -> (ExprId, impl Iterator<Item = (ExprId, BinaryOp, ExprId)> + use<>) {
        let mut links = Vec::new();
        while let ExprKind::Binary(op, left, right) = self.body.exprs[expr].kind
            && is_link(op)
        {
            links.push((std::mem::replace(&mut expr, left), op, right));
        }
        (expr, links.into_iter().rev())
    }

    fn call(&mut self, expr: ExprId, is_statement: bool) {
        let body = self.body;
        let op = if let ExprKind::Call(call) = body.exprs[expr].kind
            && let Some(callee) = self.code.program.resolve(body.callee(call))
        {
            self.push_all(&body.calls[call].arguments);
            Op::Call { callee, arguments: body.calls[call].arguments.len() as u32, is_statement }
        } else {
            Op::Uninterpreted(true)
        };
        self.emit_for(expr, op);
    }

    /// Pushes the indices of an element. Its array is read after them.
    fn place(&mut self, expr: ExprId) -> (Operand, u32) {
        let ExprKind::Element(array, index) = self.body.exprs[expr].kind else {
            return (self.operand(expr), 0);
        };
        let (array, indices) = self.place(array);
        self.push(index);
        (array, indices + 1)
    }

    fn operands(&mut self, left: ExprId, right: ExprId) -> (Operand, Operand) {
        // A call on the right may assign a variable on the left.
        if self.body.exprs[right].traits.has(Traits::CALL) {
            self.push(left);
            return (Operand::Stack, self.operand(right));
        }
        (self.operand(left), self.operand(right))
    }

    fn operand(&mut self, expr: ExprId) -> Operand {
        self.leaf(expr).unwrap_or_else(|| {
            self.push(expr);
            Operand::Stack
        })
    }

    fn leaf(&self, expr: ExprId) -> Option<Operand> {
        match self.body.exprs[expr].kind {
            ExprKind::Constant(index) => Some(Operand::Constant(self.first_constant + index)),
            ExprKind::Variable(var) | ExprKind::Changed(var) => {
                Some(Operand::Variable(self.code.routines[self.origin.body].slots[var]))
            }
            _ => None,
        }
    }

    fn emit(&mut self, op: Op) -> u32 {
        self.emit_for(ExprId::NONE, op)
    }

    fn emit_for(&mut self, expr: ExprId, op: Op) -> u32 {
        self.code.origins.push(Origin { expr, ..self.origin });
        self.code.ops.push(op);
        self.code.ops.len() as u32 - 1
    }
}
