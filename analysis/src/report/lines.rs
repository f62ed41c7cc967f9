//! The lines of a table, and the nodes of a system that make each.

use crate::answers::{Error, Point, Sets, Side};
use crate::collections::{IdVec, Lists, NONE};
use crate::dataflow::interprocedural::{Fact, InstanceId, Problem, RowId, State, System};
use crate::dataflow::solver::Solution;
use crate::ir::BodyId;

use super::spelling::Speller;

/// A row in one context, or with `None` the join of all its contexts.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) row: RowId,
    instance: Option<InstanceId>,
}

/// The facts on entry and on exit. `None` is a ⊥ that the lattice does not have.
pub(super) type Facts = [Option<Fact>; 2];

pub(super) struct Lines<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) system: &'a System,
    /// In textual order.
    pub(super) all: IdVec<u32, Line>,
    instances: Lists<BodyId, InstanceId>,
    /// For each node, where lines show contexts.
    line_at: IdVec<u32, u32>,
}

impl<'a> Lines<'a> {
    /// One for each row.
    pub(super) fn joined(problem: &'a Problem<'a>, system: &'a System) -> Self {
        let mut pairs = Vec::from_iter(system.instances.entries().map(|(id, it)| (it.body, id)));
        pairs.sort_by_key(|&(_, id)| &system.instances[id].context);
        let instances = Lists::new(problem.linked.frames.end(), &pairs);
        let all = problem.linked.rows.ids().map(|row| Line { row, instance: None }).collect();
        Self { problem, system, all, instances, line_at: IdVec::default() }
    }

    /// One for each row and context that is reached.
    pub(super) fn by_context(problem: &'a Problem<'a>, system: &'a System) -> Self {
        let (linked, mut lines) = (problem.linked, Self::joined(problem, system));
        lines.all.clear();
        lines.line_at = IdVec::filled(NONE, system.nodes.end());
        for (id, row) in linked.rows.entries() {
            if system.is_backward || linked.steps[row.steps.start].is_reached {
                for &instance in lines.instances.get(row.body) {
                    let line = lines.all.add(Line { row: id, instance: Some(instance) });
                    row.steps
                        .for_each(|it| lines.line_at[system.node(linked, instance, it)] = line);
                }
            }
        }
        lines
    }

    /// `None` for a node that is not reached, where lines show contexts.
    pub(super) fn line_of(&self, node: u32) -> Option<u32> {
        let row = self.problem.linked.steps[self.system.nodes[node].1].row;
        Some(self.line_at.get(node).copied().unwrap_or(row.0)).filter(|&line| line != NONE)
    }

    pub(super) fn label(&self, line: u32) -> u32 {
        self.problem.linked.rows[self.all[line].row].label
    }

    pub(super) fn point(&self, line: u32, side: Side) -> Point {
        let context = self.all[line].instance.map(|it| self.system.instances[it].context.clone());
        Point { label: self.label(line), side, context }
    }

    /// The side on which facts flow in, then that on which they flow out.
    pub(super) fn sides(&self) -> [Side; 2] {
        self.in_execution_order([Side::Entry, Side::Exit])
    }

    /// Turns input and output into entry and exit, and back.
    pub(super) fn in_execution_order<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.system.is_backward { [second, first] } else { [first, second] }
    }

    pub(super) fn instances(&self, line: u32) -> &[InstanceId] {
        match &self.all[line] {
            Line { instance: Some(instance), .. } => std::slice::from_ref(instance),
            Line { row, .. } => self.instances.get(self.problem.linked.rows[*row].body),
        }
    }

    /// The first and the last node of a line, in the direction of the analysis.
    pub(super) fn ends(&self, line: u32, instance: InstanceId) -> [u32; 2] {
        let linked = self.problem.linked;
        let steps = linked.rows[self.all[line].row].steps;
        let steps = self.in_execution_order([steps.start, steps.end - 1]);
        steps.map(|step| self.system.node(linked, instance, step))
    }

    /// `states` gives what flows into a node and out of it.
    pub(super) fn facts<'s>(
        &self,
        line: u32,
        states: impl Fn(u32) -> [Option<&'s State>; 2],
    ) -> Facts {
        let (framework, mut facts) = (self.problem.framework, [None, None]);
        for &instance in self.instances(line) {
            let [first, last] = self.ends(line, instance);
            for (fact, state) in facts.iter_mut().zip([states(first)[0], states(last)[1]]) {
                framework.join_into(fact, state.and_then(|state| state.shown.as_ref()));
            }
        }
        self.in_execution_order(facts.map(|fact| fact.or_else(|| framework.bottom())))
    }

    pub(super) fn solved(&self, line: u32, solution: &Solution<State>) -> Facts {
        self.facts(line, |node| [solution.input(node), solution.output(node)])
    }

    pub(super) fn sets(
        &self,
        line: u32,
        [entry, exit]: &Facts,
        speller: &Speller<'_>,
    ) -> Result<Sets, Error> {
        let Point { label, context, .. } = self.point(line, Side::Entry);
        let view = |side: Side| speller.view(self.all[line].row, side);
        let entry = speller.set_or_bottom(entry.as_ref(), view(Side::Entry))?;
        let exit = speller.set_or_bottom(exit.as_ref(), view(Side::Exit))?;
        Ok(Sets { label, context, entry, exit })
    }
}

pub(super) fn count(facts: &Facts) -> usize {
    facts.iter().flatten().map(Fact::len).sum()
}
