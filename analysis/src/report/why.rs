//! Why an element is in a set or is not: the shortest path to a block that decides it.
//!
//! The search goes against the flow of facts, through the sets that agree about the element. It
//! steps over a call, so the path is a valid one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::rules::{Inflow, Passage, Place, Rules};
use crate::dataflow::interprocedural::{Fact, StepId, StepKind};
use crate::dataflow::tabulate::Element;
use crate::ir::{BlockId, Body, BodyId, Var};

pub(super) struct Witness {
    /// What the set has: the element, another value of its variable, or nothing.
    pub(super) found: Option<Element>,
    /// Labels, in the order of execution.
    pub(super) path: Vec<u32>,
    pub(super) cause: Cause,
    pub(super) passes_call: bool,
    /// How many sets the search saw.
    pub(super) work: usize,
}

/// What lies at the far end of the path.
pub(super) enum Cause {
    Block,
    /// The call with this label, with all that its callee does.
    Call(u32),
    Declaration,
    /// The start of a body for a forward analysis, else its end.
    Boundary(BodyId),
    /// Paths with these different values meet.
    Conflict(Vec<Element>),
    /// The calls of a procedure disagree, or only one of them matters.
    Contexts,
    Unreached,
}

/// One way in which a set follows from another.
#[derive(Clone, Copy)]
enum Link {
    Inflow(Inflow),
    Line(u32),
    /// Both lines of a call statement, in the direction of the analysis.
    Call(u32, u32),
}

impl Link {
    fn source(self) -> Place {
        match self {
            Self::Inflow(inflow) => inflow.source,
            Self::Line(line) | Self::Call(line, _) => Place::input(line),
        }
    }
}

pub(super) struct Search<'a> {
    pub(super) rules: &'a Rules<'a>,
    pub(super) right: &'a dyn Fn(Place) -> Option<Fact>,
    pub(super) element: &'a Element,
}

impl Search<'_> {
    pub(super) fn from(&self, start: Place) -> Witness {
        let found = (self.right)(start).and_then(|fact| self.find(&fact));
        // For each set that was seen, the one before it on the way from the start.
        let mut seen = FxHashMap::from_iter([(start, start)]);
        let (mut pending, mut end) = (VecDeque::from([start]), (start, Cause::Contexts));
        while let Some(place) = pending.pop_front() {
            self.rules.lines.problem.cx.checkpoint();
            let links = self.agreeing(place, &found);
            if let Some(cause) = self.cause_at(place, &found, &links) {
                end = (place, cause);
                break;
            }
            for source in links.into_iter().map(Link::source) {
                seen.entry(source).or_insert_with(|| {
                    pending.push_back(source);
                    place
                });
            }
        }
        let (lines, (last, cause)) = (self.rules.lines, end);
        let places = std::iter::successors(Some(last), |&it| (it != start).then(|| seen[&it]));
        let mut path: Vec<u32> = places.map(|place| place.line).collect();
        let is_call =
            |&line: &u32| self.rules.steps(line).any(|it| self.kind(it) != StepKind::Plain);
        let passes_call = path.iter().any(is_call);
        if matches!(cause, Cause::Call(_)) {
            path.splice(..0, self.rules.partner(last.line));
        }
        path.dedup();
        if lines.system.is_backward {
            path.reverse();
        }
        let path = path.into_iter().map(|line| lines.label(line)).collect();
        Witness { found, path, cause, passes_call, work: seen.len() }
    }

    fn kind(&self, step: StepId) -> StepKind {
        self.rules.lines.problem.linked.steps[step].kind
    }

    /// The variable that the element is about, if it is about one.
    fn variable(&self) -> Option<Var> {
        match *self.element {
            Element::Variable(var) | Element::Definition(var, _) | Element::Assignment(var, _) => {
                Some(var)
            }
            Element::Value(var, _) | Element::Range(var, _) => Some(var),
            Element::Expression(expr) => {
                self.rules.lines.problem.linked.body.variables_of(expr).first().copied()
            }
        }
    }

    fn is_value(&self) -> bool {
        matches!(self.element, Element::Value(..))
    }

    fn find(&self, fact: &Fact) -> Option<Element> {
        let framework = self.rules.lines.problem.framework;
        let part =
            self.variable().map_or_else(|| fact.clone(), |var| framework.about(fact, &[var]));
        framework.elements(&part).into_iter().find(|it| self.is_value() || it == self.element)
    }

    fn links(&self, Place { line, is_output }: Place) -> Vec<Link> {
        match (is_output, self.rules.partner(line)) {
            (false, _) => self.rules.inflows(line).into_iter().map(Link::Inflow).collect(),
            (true, None) => vec![Link::Line(line)],
            (true, Some(partner)) => vec![Link::Call(partner, line)],
        }
    }

    /// What a link gives for a value of its source. The outer `None` is ⊥.
    fn outcome(&self, link: Link, fact: Option<Fact>) -> Option<Option<Element>> {
        let fact = match link {
            Link::Inflow(inflow) => self.rules.carry(inflow, fact?),
            Link::Line(line) => self.rules.run(line, fact, None).shown,
            Link::Call(first, second) => {
                let state = self.rules.run(first, fact, None);
                let through = self.rules.carry(*self.rules.inflows(second).first()?, state.shown?);
                self.rules.run(second, through, state.aside).shown
            }
        };
        Some(self.find(&fact?))
    }

    /// The links that bring a set what it has of the element.
    fn agreeing(&self, place: Place, found: &Option<Element>) -> Vec<Link> {
        let mut links = self.links(place);
        if links.len() > 1 || self.rules.boundary(place.line).is_some_and(|_| !place.is_output) {
            links.retain(|&link| {
                self.outcome(link, (self.right)(link.source())).as_ref() == Some(found)
            });
        }
        links
    }

    fn cause_at(&self, place: Place, found: &Option<Element>, agreeing: &[Link]) -> Option<Cause> {
        let (rules, linked) = (self.rules, self.rules.lines.problem.linked);
        let step = &linked.steps[rules.step_of(rules.ends(place.line)[0])];
        if !step.is_reached && !rules.lines.system.is_backward {
            return Some(Cause::Unreached);
        }
        let boundary =
            rules.boundary(place.line).filter(|_| !place.is_output).map(|it| self.find(&it));
        if boundary.as_ref() == Some(found) {
            return Some(Cause::Boundary(step.body));
        }
        if agreeing.is_empty() {
            let brought = |link: Link| self.outcome(link, (self.right)(link.source())).flatten();
            let mut values: Vec<Element> =
                self.links(place).into_iter().filter_map(brought).collect();
            values.dedup();
            return (found.is_none() && values.len() > 1).then_some(Cause::Conflict(values));
        }
        let label = |line: u32| rules.lines.label(line);
        Some(match *agreeing.iter().find(|&&link| self.decides(link))? {
            Link::Line(line) if rules.steps(line).all(|it| self.kind(it) == StepKind::Plain) => {
                Cause::Block
            }
            Link::Line(line) => Cause::Call(label(line)),
            Link::Call(first, second) => {
                Cause::Call(label(rules.lines.in_execution_order([first, second])[0]))
            }
            Link::Inflow(inflow) => match rules.passage(inflow) {
                Passage::Declarations(_) if inflow.source.is_output => Cause::Declaration,
                _ => Cause::Call(label(inflow.source.line)),
            },
        })
    }

    /// Whether what a link gives of the element is its own doing.
    fn decides(&self, link: Link) -> bool {
        let problem = self.rules.lines.problem;
        let (blocks, callees) = self.passed(link);
        if let Some(var) = self.variable().filter(|_| !problem.has_kill_and_gen()) {
            let (body, frames): (&Body, _) = (&problem.linked.body, &problem.linked.frames);
            let has = |list: fn(&Body, BlockId) -> &[Var]| {
                blocks.iter().any(|&it| list(body, it).contains(&var))
            };
            if self.is_value() {
                return has(Body::changes)
                    || callees.iter().any(|&it| frames[it].changes.contains(&var));
            }
            if has(Body::writes) {
                return true;
            }
            if !has(Body::mentioned)
                && !callees.iter().any(|&it| frames[it].mentions.contains(&var))
            {
                return false;
            }
        }
        let Some(mut with) = (self.right)(link.source()) else { return false };
        let only = problem.framework.fact_of(std::slice::from_ref(self.element));
        let without = with.clone().minus(&only);
        with.unite(&only);
        self.outcome(link, Some(with)) == self.outcome(link, Some(without))
    }

    /// The linked blocks that a link runs, and the procedures that it runs from end to end.
    fn passed(&self, link: Link) -> (Vec<BlockId>, Vec<BodyId>) {
        let (rules, linked) = (self.rules, self.rules.lines.problem.linked);
        let (mut blocks, mut callees) = (Vec::new(), Vec::new());
        let steps: Vec<StepId> = match link {
            Link::Line(line) => rules.steps(line).collect(),
            Link::Call(first, second) => rules.steps(first).chain(rules.steps(second)).collect(),
            Link::Inflow(inflow) if !inflow.source.is_output => rules.steps_until(inflow),
            Link::Inflow(inflow) => match rules.passage(inflow) {
                Passage::Nothing => Vec::new(),
                Passage::Declarations(first) => linked.unlabelled(first).collect(),
                Passage::Procedure(callee) => {
                    let steps = linked.steps.slice(linked.frames[callee].steps);
                    return (steps.iter().flat_map(|step| step.outer).collect(), vec![callee]);
                }
            },
        };
        for &id in &steps {
            let step = &linked.steps[id];
            blocks.extend(step.outer);
            match step.kind {
                StepKind::Call(callee) if steps.contains(&(id + 1)) => callees.push(callee),
                StepKind::Return(_) if steps.contains(&(id - 1)) => {}
                _ => blocks.extend(step.inner),
            }
        }
        (blocks, callees)
    }
}
