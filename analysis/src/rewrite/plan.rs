//! What a pass or a fix wants changed in one body, without a word about text.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::collections::{IdVec, id_type};
use crate::ir::{Arm, BinaryOp, BlockId, Body, ExprId, NodeId, UnaryOp, Var};

id_type! {
    /// A variable that a plan brings in. The rewriter names and declares it.
    Temporary
}

/// What can be assigned to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Slot {
    Variable(Var),
    Temporary(Temporary),
}

/// An expression or a test to write. The rewriter adds the parentheses that its position needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    /// Spelled afresh.
    Expr(ExprId),
    /// As the user wrote it, without the plan's changes.
    Written(NodeId),
    Slot(Slot),
    Number(IBig),
    Truth(bool),
    Unary(UnaryOp, Box<Value>),
    Binary(BinaryOp, Box<[Value; 2]>),
    /// The operator, call or element at the root of an expression, with other operands.
    Applied(ExprId, Vec<Value>),
}

impl Value {
    pub(crate) fn unary(op: UnaryOp, operand: impl Into<Self>) -> Self {
        Self::Unary(op, Box::new(operand.into()))
    }

    pub(crate) fn binary(op: BinaryOp, left: impl Into<Self>, right: impl Into<Self>) -> Self {
        Self::Binary(op, Box::new([left.into(), right.into()]))
    }
}

impl From<Var> for Slot {
    fn from(var: Var) -> Self {
        Self::Variable(var)
    }
}

impl From<Temporary> for Slot {
    fn from(temporary: Temporary) -> Self {
        Self::Temporary(temporary)
    }
}

impl<T: Into<Slot>> From<T> for Value {
    fn from(slot: T) -> Self {
        Self::Slot(slot.into())
    }
}

/// A statement to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    Assign(Slot, Value),
    /// The whole statement that starts with a block, as written but for the plan's replacements in
    /// it. If the plan also removes the original, its comments go with the first copy. One with arms
    /// must be removed and may be copied only once.
    Copy(BlockId),
    If {
        test: Value,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// Before the statement that a block starts or heads. Before a loop is outside it, and so also
    /// before what a `for` does first. Before a procedure's exit, a loop's step or an `until` is at
    /// the end of the statements there, which a `return` or `continue` skips.
    Before(BlockId),
    /// After the last statement of an arm, which may be a new `else`, or of the body. In a loop that
    /// is before its step or `until`.
    EndOf(Option<Arm>),
}

impl Place {
    pub(crate) fn start_of(body: &Body, arm: Arm) -> Self {
        body.blocks_in(Some(arm)).next().map_or(Self::EndOf(Some(arm)), Self::Before)
    }
}

/// What a temporary is named after.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stem {
    /// `t2`, for a block with the label 2.
    Label(BlockId),
    /// `v2`. It may take the name of a variable that the plan frees.
    Position(u32),
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Replace(NodeId, Value),
    Drop { operand: NodeId, connective: NodeId },
    Retarget(BlockId, Slot),
    Remove(BlockId),
    Insert(Place, Statement),
    Unwrap(Arm),
}

/// Replaced nodes must not nest, nor be pinned, nor lie in a statement that is removed and not copied.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(super) steps: Vec<Step>,
    /// For each step, the rewrite that it belongs to.
    keys: Vec<u32>,
    key: u32,
    next_key: u32,
    pub(crate) skipped: Vec<(BlockId, &'static str)>,
    pub(super) temporaries: IdVec<Temporary, Stem>,
    pub(super) freed: Vec<Var>,
}

impl Plan {
    pub(crate) fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Ends one rewrite: its steps are right whether or not the others are taken. If a rewrite can't
    /// be written, the others still are. Without this, a plan stands or falls as a whole.
    pub(crate) fn end_rewrite(&mut self) {
        self.resume_rewrite(self.next_key.max(1));
    }

    /// Makes the next steps part of the rewrite with a key of the caller's choice.
    pub(crate) fn resume_rewrite(&mut self, key: u32) {
        (self.key, self.next_key) = (key, self.next_key.max(key + 1));
    }

    pub(super) fn resume_rewrite_of(&mut self, step: usize) {
        self.key = self.keys[step];
    }

    /// The indices of each rewrite's steps, in the order of their first.
    pub(super) fn rewrites(&self) -> Vec<Vec<u32>> {
        let (mut rewrites, mut index_of) = (Vec::<Vec<u32>>::new(), FxHashMap::default());
        for (step, key) in (0..).zip(&self.keys) {
            let at = *index_of.entry(key).or_insert(rewrites.len());
            rewrites.resize_with(rewrites.len().max(at + 1), Vec::new);
            rewrites[at].push(step);
        }
        rewrites
    }

    /// Notes, for an explanation, that the pass had to leave a block alone. The reason follows "as".
    pub(crate) fn skip(&mut self, block: BlockId, reason: &'static str) {
        self.skipped.push((block, reason));
    }

    fn push(&mut self, step: Step) {
        self.steps.push(step);
        self.keys.push(self.key);
    }

    /// A fresh number variable, local to the body and not live at its end, named after a block's label.
    pub(crate) fn temporary(&mut self, near: BlockId) -> Temporary {
        self.temporaries.add(Stem::Label(near))
    }

    /// [`Plan::temporary`] for the instruction at a position of the result, from 1.
    pub(crate) fn numbered(&mut self, position: u32) -> Temporary {
        self.temporaries.add(Stem::Position(position))
    }

    /// Says that the result mentions a variable nowhere, so that its name is free again.
    pub(crate) fn free(&mut self, var: Var) {
        self.freed.push(var);
    }

    pub(crate) fn replace(&mut self, node: NodeId, value: impl Into<Value>) {
        self.push(Step::Replace(node, value.into()));
    }

    /// Leaves only the other operand of an `and` or `or`, as it is written.
    pub(crate) fn drop_operand(&mut self, operand: NodeId, connective: NodeId) {
        self.push(Step::Drop { operand, connective });
    }

    /// Gives a plain assignment another target.
    pub(crate) fn retarget(&mut self, block: BlockId, target: impl Into<Slot>) {
        self.push(Step::Retarget(block, target.into()));
    }

    /// Removes the whole statement that a block starts or heads. A declaration loses only its
    /// initialiser. Of a `for`, what it does first stays, unless that block is removed too.
    pub(crate) fn remove(&mut self, block: BlockId) {
        self.push(Step::Remove(block));
    }

    /// Adds a statement after those already inserted there. Before a removed statement, it takes
    /// that one's place: so a loop or an `if` is replaced.
    pub(crate) fn insert(&mut self, place: Place, statement: Statement) {
        self.push(Step::Insert(place, statement));
    }

    /// Inserts an assignment.
    pub(crate) fn assign(
        &mut self,
        place: Place,
        target: impl Into<Slot>,
        value: impl Into<Value>,
    ) {
        self.insert(place, Statement::Assign(target.into(), value.into()));
    }

    /// Moves the whole statement that starts with a block, and its comments.
    pub(crate) fn relocate(&mut self, block: BlockId, place: Place) {
        self.remove(block);
        self.insert(place, Statement::Copy(block));
    }

    /// Puts one arm of an `if` in the place of the `if`. Inside that statement, the plan may do
    /// nothing else but replace nodes and unwrap `if`s of that arm.
    pub(crate) fn unwrap(&mut self, arm: Arm) {
        self.push(Step::Unwrap(arm));
    }
}
