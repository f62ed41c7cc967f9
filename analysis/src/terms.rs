//! The DAG of Algorithm 4.2 in Noll and Rieger, "Optimization of Straight-Line Code Revisited":
//! terms with equal subterms shared and constant ones folded.

mod output;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

pub(crate) use self::output::output_term;
use crate::answers::Interpretation;
use crate::collections::{IdVec, Ids, NONE};
use crate::ir::{BinaryOp, Block, BlockId, BlockKind, Body, ExprKind, NodeId, Role, UnaryOp, Var};

/// A node. Equal terms have one id, and operands have lower ids than their operation.
pub(crate) type ValueId = u32;

/// The paper's `val`. A variable that is absent still has its [`Value::Start`].
pub(crate) type Valuation = FxHashMap<Var, ValueId>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value<'p> {
    /// What a variable holds at the start, or any other unknown.
    Start(Var),
    Constant(IBig),
    Unary(UnaryOp, ValueId),
    Binary(BinaryOp, [ValueId; 2]),
    Call(&'p str, Box<[ValueId]>),
}

impl Value<'_> {
    pub(crate) fn operands(&self) -> &[ValueId] {
        match self {
            Self::Start(_) | Self::Constant(_) => &[],
            Self::Unary(_, operand) => std::slice::from_ref(operand),
            Self::Binary(_, operands) => operands,
            Self::Call(_, arguments) => arguments,
        }
    }

    pub(crate) fn is_operation(&self) -> bool {
        !matches!(self, Self::Start(_) | Self::Constant(_))
    }
}

/// Whether a block is a plain assignment, a `print` or `skip`, and has only numbers, operators and
/// uninterpreted functions in it.
pub(crate) fn has_terms(body: &Body, block: BlockId) -> bool {
    let is_term = |node| match body.expr_at(node).kind {
        ExprKind::Variable(var) => !body.variables[var].is_array,
        ExprKind::Call(call) => body.callee(call).procedure.is_none(),
        ExprKind::Constant(_) | ExprKind::Text(_) | ExprKind::Unary(..) | ExprKind::Binary(..) => {
            true
        }
        _ => false,
    };
    let Block { kind, role, .. } = body.blocks[block];
    let is_plain = matches!((kind, role), (BlockKind::Print | BlockKind::Skip, Role::Statement));
    (is_plain || body.assignment(block).is_some()) && body.nodes_of(block).all(is_term)
}

/// The first block that keeps a body from being straight-line code.
pub(crate) fn first_obstacle(body: &Body) -> Option<BlockId> {
    let is_print = |block: BlockId| body.blocks[block].kind == BlockKind::Print;
    body.blocks.ids().find(|&block| is_print(block) || !has_terms(body, block))
}

pub(crate) struct Dag<'p> {
    /// `None` leaves every term as it is written.
    interpretation: Option<Interpretation>,
    values: IdVec<ValueId, Value<'p>>,
    ids: FxHashMap<Value<'p>, ValueId>,
}

impl<'p> std::ops::Index<ValueId> for Dag<'p> {
    type Output = Value<'p>;

    fn index(&self, id: ValueId) -> &Value<'p> {
        &self.values[id]
    }
}

impl<'p> Dag<'p> {
    pub(crate) fn new(interpretation: Option<Interpretation>) -> Self {
        Self { interpretation, values: IdVec::default(), ids: FxHashMap::default() }
    }

    pub(crate) fn ids(&self) -> Ids<ValueId> {
        self.values.ids()
    }

    pub(crate) fn end(&self) -> ValueId {
        self.values.end()
    }

    pub(crate) fn find(&self, value: &Value<'p>) -> Option<ValueId> {
        self.ids.get(value).copied()
    }

    pub(crate) fn intern(&mut self, value: Value<'p>) -> ValueId {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.add(value.clone()))
    }

    /// Adds the expressions of a block that [`has_terms`], and updates the valuation. `visit` gets
    /// the value at each node of the text, in post-order.
    pub(crate) fn execute(
        &mut self,
        body: &'p Body,
        block: BlockId,
        valuation: &mut Valuation,
        mut visit: impl FnMut(NodeId, ValueId),
    ) {
        let mut stack: Vec<ValueId> = Vec::new();
        for node in body.nodes_of(block) {
            let mut pop = || stack.pop().unwrap_or(NONE);
            let id = match body.expr_at(node).kind {
                ExprKind::Variable(var) => match valuation.get(&var) {
                    Some(&held) => held,
                    None => self.intern(Value::Start(var)),
                },
                ExprKind::Constant(constant) => {
                    let interpretation = self.interpretation.unwrap_or(Interpretation::Free);
                    self.intern(Value::Constant(interpretation.constant(&body.constants[constant])))
                }
                ExprKind::Unary(op, _) => self.apply(Value::Unary(op, pop())),
                ExprKind::Binary(op, ..) => {
                    let right = pop();
                    self.apply(Value::Binary(op, [pop(), right]))
                }
                ExprKind::Call(call) => {
                    let arguments = stack.split_off(stack.len() - body.calls[call].arguments.len());
                    self.intern(Value::Call(&body.callee(call).text, arguments.into()))
                }
                _ => continue,
            };
            visit(node, id);
            stack.push(id);
        }
        if let (Some((target, _)), Some(value)) = (body.assignment(block), stack.pop()) {
            valuation.insert(target, value);
        }
    }

    fn apply(&mut self, operation: Value<'p>) -> ValueId {
        self.intern(self.fold(&operation).map_or(operation, Value::Constant))
    }

    fn fold(&self, operation: &Value<'p>) -> Option<IBig> {
        let interpretation = self.interpretation?;
        match *operation {
            Value::Unary(op, operand) => interpretation.unary(op, self.constant(operand)?).ok(),
            Value::Binary(op, [left, right]) => {
                interpretation.fold(op, self.constant(left)?, self.constant(right)?)
            }
            _ => None,
        }
    }

    pub(crate) fn constant(&self, id: ValueId) -> Option<&IBig> {
        if let Value::Constant(number) = &self[id] { Some(number) } else { None }
    }

    /// Marks the roots and all that they depend on (Definition 4.4).
    pub(crate) fn relevant(
        &self,
        roots: impl IntoIterator<Item = ValueId>,
    ) -> IdVec<ValueId, bool> {
        let mut is_relevant = IdVec::filled(false, self.end());
        roots.into_iter().for_each(|root| is_relevant[root] = true);
        for id in self.ids().rev() {
            if is_relevant[id] {
                self[id].operands().iter().for_each(|&operand| is_relevant[operand] = true);
            }
        }
        is_relevant
    }
}
