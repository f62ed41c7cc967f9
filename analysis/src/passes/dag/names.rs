//! Puts each intermediate result in a variable that held it in the user's program.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::schedule::{Instruction, Schedule, Time};
use super::stretch::{Statement, Stretch};
use crate::collections::Lists;
use crate::ir::Var;

pub(super) struct KeptNames<'a> {
    stretch: &'a Stretch<'a>,
    schedule: &'a Schedule,
    /// For each value, the statements that assign it.
    holders: Lists,
    /// When each assigned variable holds nothing that is needed. It may be written at the start of
    /// that time, and read at its end.
    vacancies: FxHashMap<Var, Range<Time>>,
}

impl<'a> KeptNames<'a> {
    pub(super) fn new(stretch: &'a Stretch<'a>, schedule: &'a Schedule) -> Self {
        let statements = stretch.statements.iter();
        let pairs: Vec<_> = statements.clone().map(|statement| statement.value).zip(0..).collect();
        let until_end = |var: Var| (var, schedule.last_use_of_start(stretch, var)..Time::NEVER);
        let mut vacancies: FxHashMap<_, _> = statements.map(|it| until_end(it.target)).collect();
        for instruction in &schedule.instructions {
            if let Some(vacancy) = instruction.output.and_then(|output| vacancies.get_mut(&output))
            {
                vacancy.end = instruction.time;
            }
        }
        for output in &schedule.restored {
            vacancies.remove(output);
        }
        Self { stretch, schedule, holders: Lists::new(stretch.dag.end(), &pairs), vacancies }
    }

    /// Instructions must come in order. `None` if every variable that held the value is taken.
    pub(super) fn claim(&mut self, instruction: &Instruction) -> Option<Var> {
        let last_use = self.schedule.usage[instruction.value].last;
        let fits = |holder: &&Statement| {
            let vacancy = self.vacancies.get(&holder.target);
            vacancy.is_some_and(|it| it.start <= instruction.time && last_use <= it.end)
        };
        let holders = self.holders.get(instruction.value).iter();
        let fitting = holders.map(|&id| &self.stretch.statements[id]).filter(fits);
        // One that the program overwrites early would be missed by the value that comes next.
        let var = fitting.min_by_key(|holder| holder.overwritten_by < last_use.statement)?.target;
        self.vacancies.get_mut(&var)?.start = last_use;
        Some(var)
    }
}
