//! The instructions that Algorithm 4.6 generates, in its order, without names for temporaries.
//!
//! An operation is computed where the program first computed it, and an output is copied where the
//! program last assigned it. Two things go beyond the paper:
//!
//! - An operation that is used once, and that no variable ever held, stays nested.
//! - An output may be an input too. It is not written while its starting value is still needed.
//!   Where the program needs that value past the output's last assignment, it must have copied it,
//!   and that one copy stays.

use super::stretch::{StatementId, Stretch};
use crate::collections::{IdVec, NONE};
use crate::ir::Var;
use crate::terms::{Value, ValueId};

/// When an instruction runs. It reads its operands before it writes its target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time {
    pub(super) statement: StatementId,
    /// The operation that is computed, or `NONE` for a copy, which comes last.
    step: ValueId,
}

impl Time {
    pub(super) const NEVER: Self = Self::of_copy(NONE);

    const fn of_copy(statement: StatementId) -> Self {
        Self { statement, step: NONE }
    }
}

pub(super) struct Instruction {
    pub(super) time: Time,
    pub(super) value: ValueId,
    /// `None` for a temporary.
    pub(super) output: Option<Var>,
}

impl Instruction {
    /// Otherwise it computes its value.
    pub(super) fn is_copy(&self) -> bool {
        self.time.step == NONE
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// The latest instruction that reads the value.
    pub(super) last: Time,
    pub(super) is_nested: bool,
    count: u32,
}

pub(super) struct Schedule {
    /// In order.
    pub(super) instructions: Vec<Instruction>,
    pub(super) usage: IdVec<ValueId, Usage>,
    /// The outputs that end as they started, and so must not be written.
    pub(super) restored: Vec<Var>,
    pub(super) operations: usize,
}

impl Schedule {
    pub(super) fn new(stretch: &Stretch<'_>) -> Self {
        let mut schedule = Self {
            instructions: Vec::new(),
            usage: IdVec::filled(Usage::default(), stretch.dag.end()),
            restored: Vec::new(),
            operations: 0,
        };
        let mut copies = Vec::new();
        for (id, statement) in (0..).zip(stretch.statements.iter()).filter(|(_, it)| it.is_output) {
            let (time, value) = (Time::of_copy(id), statement.value);
            if stretch.dag[value] == Value::Start(statement.target) {
                schedule.restored.push(statement.target);
            } else {
                schedule.read(value, time);
                copies.push(Instruction { time, value, output: Some(statement.target) });
            }
        }
        let computed_by = schedule.add_operations(stretch);
        let free_from = schedule.save_starting_values(stretch, &copies);
        for (copy, free_from) in copies.into_iter().zip(free_from) {
            // Step 4: the output that gets an operation's value first is its target.
            match schedule.instructions.get_mut(computed_by[copy.value] as usize) {
                Some(operation) if operation.output.is_none() && free_from <= operation.time => {
                    operation.output = copy.output;
                }
                _ => schedule.instructions.push(copy),
            }
        }
        schedule.instructions.sort_unstable_by_key(|instruction| instruction.time);
        schedule
    }

    /// When a variable's starting value is read for the last time.
    pub(super) fn last_use_of_start(&self, stretch: &Stretch<'_>, var: Var) -> Time {
        stretch.dag.find(&Value::Start(var)).map_or(Time::default(), |id| self.usage[id].last)
    }

    fn read(&mut self, value: ValueId, time: Time) {
        let usage = &mut self.usage[value];
        usage.count += 1;
        usage.last = usage.last.max(time);
    }

    /// Gives the index of the instruction for each value, or `NONE`.
    fn add_operations(&mut self, stretch: &Stretch<'_>) -> IdVec<ValueId, u32> {
        let dag = &stretch.dag;
        let mut is_held = IdVec::filled(false, dag.end());
        stretch.statements.iter().for_each(|statement| is_held[statement.value] = true);
        let mut computed_by = IdVec::filled(NONE, dag.end());
        for value in dag.ids().rev() {
            let Usage { count, last, .. } = self.usage[value];
            if count == 0 || !dag[value].is_operation() {
                continue;
            }
            self.operations += 1;
            let time = if count == 1 && !is_held[value] {
                self.usage[value].is_nested = true;
                last
            } else {
                let time = Time { statement: stretch.made_by[value], step: value };
                computed_by[value] = self.instructions.len() as u32;
                self.instructions.push(Instruction { time, value, output: None });
                time
            };
            dag[value].operands().iter().for_each(|&operand| self.read(operand, time));
        }
        computed_by
    }

    /// Gives, for the output of each copy, the time from which it may be written.
    fn save_starting_values(&mut self, stretch: &Stretch<'_>, copies: &[Instruction]) -> Vec<Time> {
        let dag = &stretch.dag;
        let mut first_output = IdVec::filled(Time::NEVER, dag.end());
        copies.iter().rev().for_each(|copy| first_output[copy.value] = copy.time);
        let mut first_copy = IdVec::filled(Time::NEVER, dag.end());
        for id in stretch.statements.ids().rev() {
            let statement = &stretch.statements[id];
            if matches!(dag[statement.value], Value::Start(source) if source != statement.target) {
                first_copy[statement.value] = Time::of_copy(id);
            }
        }
        let free_from = |copy: &Instruction| {
            let start = copy.output.and_then(|output| dag.find(&Value::Start(output)));
            let Some(value) = start else { return Time::default() };
            if self.usage[value].last <= copy.time {
                self.usage[value].last
            } else if first_output[value] < copy.time {
                first_output[value]
            } else {
                self.instructions.push(Instruction {
                    time: first_copy[value],
                    value,
                    output: None,
                });
                first_copy[value]
            }
        };
        copies.iter().map(free_from).collect()
    }
}
