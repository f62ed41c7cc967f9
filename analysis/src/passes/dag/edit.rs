//! The fewest changes that turn a run of assignments into its schedule.

use rustc_hash::FxHashMap;

use super::schedule::{Instruction, Schedule};
use super::stretch::{Statement, Stretch};
use crate::collections::IdVec;
use crate::ir::{Body, ExprKind, NodeId};
use crate::rewrite::{self, Place, Plan, Slot};
use crate::terms::{Value, ValueId};

/// `targets` has a variable for each instruction.
pub(super) fn record(
    plan: &mut Plan,
    body: &Body,
    stretch: &Stretch<'_>,
    schedule: &Schedule,
    targets: &[Slot],
) {
    let dag = &stretch.dag;
    let start_home = |id: ValueId| match dag[id] {
        Value::Start(var) => Some(Slot::from(var)),
        _ => None,
    };
    let homes = dag.ids().map(start_home).collect();
    let mut writer = Writer { plan, body, stretch, homes, saved: FxHashMap::default() };
    let mut instructions = schedule.instructions.iter().zip(targets.iter().copied()).peekable();
    for (id, statement) in (0..).zip(stretch.statements.iter()) {
        let is_here = |(next, _): &(&Instruction, Slot)| next.time.statement == id;
        let mut is_reused = false;
        while let Some((instruction, target)) = instructions.next_if(is_here) {
            // A result can be named after the output that it is later copied to.
            if instruction.is_copy() && writer.homes[instruction.value] == Some(target) {
                continue;
            }
            if instructions.peek().is_some_and(is_here) {
                let value = writer.spell(instruction.value);
                writer.plan.assign(Place::Before(statement.block), target, value);
            } else {
                writer.reuse(statement, instruction.value, target);
                is_reused = true;
            }
            writer.execute(instruction, target);
        }
        if !is_reused {
            writer.plan.remove(statement.block);
        }
    }
}

struct Writer<'a> {
    plan: &'a mut Plan,
    body: &'a Body,
    stretch: &'a Stretch<'a>,
    /// The variable to read each value from. The others are written out.
    homes: IdVec<ValueId, Option<Slot>>,
    /// The first copy of a starting value, which becomes its home when its variable is written.
    saved: FxHashMap<ValueId, Slot>,
}

impl Writer<'_> {
    fn execute(&mut self, instruction: &Instruction, target: Slot) {
        let (dag, value) = (&self.stretch.dag, instruction.value);
        match dag[value] {
            Value::Start(_) => _ = self.saved.entry(value).or_insert(target),
            Value::Constant(_) => {}
            _ => _ = self.homes[value].get_or_insert(target),
        }
        if let Some(start) = instruction.output.and_then(|output| dag.find(&Value::Start(output)))
            && let Some(&copy) = self.saved.get(&start)
        {
            self.homes[start] = Some(copy);
        }
    }

    fn reuse(&mut self, statement: &Statement, value: ValueId, target: Slot) {
        let body = self.body;
        if Slot::from(statement.target) != target {
            self.plan.retarget(statement.block, target);
        }
        let root = body.root(statement.block);
        if statement.value == value {
            self.patch(root, value);
        } else {
            self.plan.replace(root, self.spell(value));
        }
    }

    /// Rewrites the operands of an expression that already gives the value.
    fn patch(&mut self, node: NodeId, value: ValueId) {
        let (body, dag) = (self.body, &self.stretch.dag);
        let is_right = match (self.homes[value], &dag[value], body.expr_at(node).kind) {
            (Some(home), _, ExprKind::Variable(var)) => Slot::from(var) == home,
            (None, Value::Constant(new), ExprKind::Constant(old)) => body.constants[old] == *new,
            (None, operation, _) if operation.is_operation() => {
                let mut end = node;
                for &operand in operation.operands().iter().rev() {
                    self.patch(end - 1, operand);
                    end = body.subtree(end - 1).start;
                }
                true
            }
            _ => false,
        };
        if !is_right {
            self.plan.replace(node, self.spell(value));
        }
    }

    fn spell(&self, value: ValueId) -> rewrite::Value {
        match (self.homes[value], &self.stretch.dag[value]) {
            (Some(home), _) => home.into(),
            (None, Value::Constant(number)) => rewrite::Value::Number(number.clone()),
            (None, operation) => {
                let operands = operation.operands().iter().map(|&operand| self.spell(operand));
                rewrite::Value::Applied(self.stretch.made_from[value], operands.collect())
            }
        }
    }
}
