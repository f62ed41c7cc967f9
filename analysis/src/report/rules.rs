//! How each set of a table follows from others: the equations, as functions.
//!
//! Sets are named in the direction of the analysis, so *input* is the exit of a backward one.

use super::lines::Lines;
use crate::collections::Ids;
use crate::dataflow::interprocedural::{Across, Fact, RowId, State, StepId, StepKind};
use crate::dataflow::solver::Dataflow;
use crate::ir::BodyId;

/// One set of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(super) line: u32,
    pub(super) is_output: bool,
}

impl Place {
    pub(super) fn input(line: u32) -> Self {
        Self { line, is_output: false }
    }

    pub(super) fn output(line: u32) -> Self {
        Self { line, is_output: true }
    }
}

/// An edge into the first node of a line.
#[derive(Clone, Copy)]
pub(super) struct Inflow {
    /// The output of a line, or its input if the edge starts at a call in its expression.
    pub(super) source: Place,
    from: u32,
    to: u32,
    outcome: bool,
}

/// What an [`Inflow`] passes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passage {
    Nothing,
    /// The unlabelled steps from this one on.
    Declarations(StepId),
    /// All of a procedure, between the two labels of a call statement.
    Procedure(BodyId),
}

/// Its system has one instance for each line. Only without contexts can it compute.
pub(super) struct Rules<'a> {
    pub(super) lines: &'a Lines<'a>,
    across: Across<'a>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(lines: &'a Lines<'a>) -> Self {
        Self { lines, across: lines.problem.across(lines.system) }
    }

    pub(super) fn ends(&self, line: u32) -> [u32; 2] {
        self.lines.ends(line, self.lines.instances(line)[0])
    }

    pub(super) fn steps(&self, line: u32) -> Ids<StepId> {
        self.lines.problem.linked.rows[self.lines.all[line].row].steps
    }

    /// In the direction of the analysis.
    pub(super) fn nodes(&self, line: u32) -> Vec<u32> {
        let (Lines { system, problem, .. }, instance) = (self.lines, self.lines.instances(line)[0]);
        let mut nodes =
            Vec::from_iter(self.steps(line).map(|it| system.node(problem.linked, instance, it)));
        nodes.sort_unstable();
        nodes
    }

    pub(super) fn step_of(&self, node: u32) -> StepId {
        self.lines.system.nodes[node].1
    }

    /// The extremal fact, where it flows into a line.
    pub(super) fn boundary(&self, line: u32) -> Option<Fact> {
        let [first, _] = self.ends(line);
        self.lines.system.graph.is_entry(first).then(|| self.across.extremal_at(first).shown)?
    }

    /// By label. With contexts, what a call sets aside is no part of any set.
    pub(super) fn inflows(&self, line: u32) -> Vec<Inflow> {
        let (system, [to, _]) = (self.lines.system, self.ends(line));
        let inflow = |(from, outcome): (u32, bool)| {
            let line = self.lines.line_of(from)?;
            Some(Inflow {
                source: Place { line, is_output: self.ends(line)[1] == from },
                from,
                to,
                outcome,
            })
        };
        let mut inflows: Vec<Inflow> = system.graph.predecessors(to).filter_map(inflow).collect();
        inflows.retain(|&it| {
            !system.has_contexts() || !matches!(self.passage(it), Passage::Procedure(_))
        });
        inflows.sort_by_key(|it| (self.lines.label(it.source.line), it.source.line));
        inflows
    }

    /// The steps of its source's line up to an inflow that starts among them.
    pub(super) fn steps_until(&self, inflow: Inflow) -> Vec<StepId> {
        let nodes = self.nodes(inflow.source.line).into_iter();
        nodes.filter(|&node| node <= inflow.from).map(|node| self.step_of(node)).collect()
    }

    pub(super) fn passage(&self, inflow: Inflow) -> Passage {
        let linked = self.lines.problem.linked;
        let ends = self.lines.in_execution_order([inflow.from, inflow.to]);
        let [earlier, later] = ends.map(|node| &linked.steps[self.step_of(node)]);
        let next = earlier.next[usize::from(!inflow.outcome)];
        match (earlier.kind, later.kind) {
            (StepKind::Call(callee), StepKind::Return(_)) => Passage::Procedure(callee),
            _ if linked.passes_declaration(next) => Passage::Declarations(next),
            _ => Passage::Nothing,
        }
    }

    /// For the label of a call statement at which facts come out of the callee: its other label.
    pub(super) fn partner(&self, line: u32) -> Option<u32> {
        let (Lines { system, problem, .. }, [first, _]) = (self.lines, self.ends(line));
        let (instance, step) = system.nodes[first];
        let other = match (problem.linked.steps[step].kind, system.is_backward) {
            (StepKind::Return(_), false) => step - 1,
            (StepKind::Call(_), true) => step + 1,
            _ => return None,
        };
        self.lines.line_of(system.node(problem.linked, instance, other))
    }

    /// The sets that a set's equation has.
    pub(super) fn sources(&self, Place { line, is_output }: Place) -> Vec<Place> {
        match is_output {
            true => self.partner(line).into_iter().chain([line]).map(Place::input).collect(),
            false => self.inflows(line).iter().map(|inflow| inflow.source).collect(),
        }
    }

    /// What an equation gives for some values of its sets.
    pub(super) fn evaluate(
        &self,
        place: Place,
        given: &dyn Fn(Place) -> Option<Fact>,
    ) -> Option<Fact> {
        let (line, framework) = (place.line, self.lines.problem.framework);
        let fact = if place.is_output {
            let input = |line: u32| given(Place::input(line));
            let aside = self.partner(line).and_then(|it| self.run(it, input(it), None).aside);
            self.run(line, input(line), aside).shown
        } else {
            let mut fact = self.boundary(line);
            for inflow in self.inflows(line) {
                let brought = given(inflow.source).and_then(|it| self.carry(inflow, it));
                framework.join_into(&mut fact, brought.as_ref());
            }
            fact
        };
        fact.or_else(|| framework.bottom())
    }

    /// What an inflow brings for a value of its source.
    pub(super) fn carry(&self, inflow: Inflow, fact: Fact) -> Option<Fact> {
        let state = match inflow.source.is_output {
            true => State::of(Some(fact)),
            false => self.run_until(inflow.source.line, inflow.from, Some(fact), None),
        };
        self.across.along(inflow.from, inflow.to, inflow.outcome, &state)?.into_owned().shown
    }

    pub(super) fn run(&self, line: u32, input: Option<Fact>, aside: Option<Fact>) -> State {
        self.run_until(line, self.ends(line)[1], input, aside)
    }

    /// What flows out of one of a line's nodes.
    fn run_until(&self, line: u32, last: u32, shown: Option<Fact>, aside: Option<Fact>) -> State {
        let Lines { system, problem, .. } = self.lines;
        let aside =
            self.partner(line).map(|_| aside.unwrap_or_else(|| problem.framework.fact_of(&[])));
        let (nodes, mut input) = (self.nodes(line), Some(State { shown, aside }));
        let mut outputs: Vec<State> = Vec::with_capacity(nodes.len());
        for &node in nodes.iter().take_while(|&&node| node <= last) {
            let mut state = input.take().unwrap_or_default();
            for (from, outcome) in system.graph.predecessors(node) {
                let earlier = nodes.binary_search(&from).ok().and_then(|at| outputs.get(at));
                if let Some(other) =
                    earlier.and_then(|it| self.across.along(from, node, outcome, it))
                {
                    self.across.join(&mut state, &other);
                }
            }
            self.across.transfer(node, &mut state);
            outputs.push(state);
        }
        outputs.pop().unwrap_or_default()
    }

    /// Where the analysis has them. Those of a block with calls in its expressions cover these.
    pub(super) fn kill_and_gen(&self, row: RowId) -> Option<[Fact; 2]> {
        let (linked, framework) = (self.lines.problem.linked, self.lines.problem.framework);
        let (steps, empty) = (linked.steps.slice(linked.rows[row].steps), framework.fact_of(&[]));
        let mut killed = empty.clone();
        for block in steps.iter().flat_map(|step| step.outer) {
            killed.unite(&framework.killed(block)?);
        }
        if steps.iter().any(|step| step.kind != StepKind::Plain) {
            let everything = framework.everything()?;
            let kept = self.run(row.0, Some(everything.clone()), None).shown?;
            killed.unite(&everything.minus(&kept));
        }
        Some([killed, self.run(row.0, Some(empty), None).shown?])
    }
}
