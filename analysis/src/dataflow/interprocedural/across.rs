//! An analysis of one body, lifted to calls and returns.
//!
//! A fact goes *into* a callee at the call if the analysis is forward, and at the return if it is
//! backward. It comes *out* at the other.

use std::borrow::Cow;

use super::framework::{Fact, Framework};
use super::linked::{Linked, Step, StepId, StepKind};
use super::system::System;
use crate::collections::Ids;
use crate::dataflow::solver::{Dataflow, Direction};
use crate::ir::{BlockId, BodyId};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {
    /// What a table shows. Between a call and its return, that is the callee's view.
    pub(crate) shown: Option<Fact>,
    /// Between a call and its return: what is known of the caller's locals.
    pub(crate) aside: Option<Fact>,
}

impl State {
    pub(crate) fn of(shown: Option<Fact>) -> Self {
        Self { shown, aside: None }
    }
}

pub(crate) type Effect<'a> = Box<dyn Fn(BodyId, &Fact) -> Option<Fact> + 'a>;

pub(crate) struct Across<'a> {
    pub(super) linked: &'a Linked,
    pub(super) framework: &'a dyn Framework,
    pub(super) system: &'a System,
    /// What comes out of a procedure for what goes in. Asked where the system has no contexts.
    pub(super) effect: Effect<'a>,
    /// What goes into a root.
    pub(super) start: Box<dyn Fn(BodyId) -> Fact + 'a>,
}

impl Across<'_> {
    fn step(&self, node: u32) -> &Step {
        &self.linked.steps[self.system.nodes[node].1]
    }

    fn run(&self, blocks: Ids<BlockId>, fact: &mut Fact) {
        let transfer = |block: BlockId| self.framework.transfer(block, fact);
        if self.system.is_backward {
            blocks.rev().for_each(transfer)
        } else {
            blocks.for_each(transfer)
        }
    }

    /// Follows an edge from a linked block through the unlabelled steps from `next` on.
    fn cross(
        &self,
        mut from: BlockId,
        next: StepId,
        outcome: bool,
        mut fact: Fact,
    ) -> Option<Fact> {
        let steps = &self.linked.steps;
        if self.system.is_backward {
            let passed: Vec<StepId> = self.linked.unlabelled(next).collect();
            passed.into_iter().rev().for_each(|step| self.run(steps[step].outer, &mut fact));
            return Some(fact);
        }
        for step in self.linked.unlabelled(next) {
            fact = self.framework.along(from, steps[step].outer.start, outcome, &fact)?;
            self.run(steps[step].outer, &mut fact);
            from = steps[step].outer.end - 1;
        }
        let Some(to) = steps.get(self.linked.landing(next)) else { return Some(fact) };
        self.framework.along(from, to.outer.start, outcome, &fact)
    }

    fn go_in(&self, step: &Step, callee: BodyId, state: &mut State) {
        let (framework, frames) = (self.framework, &self.linked.frames);
        let Some(fact) = &mut state.shown else { return };
        self.run(step.outer, fact);
        let mut aside = framework.take(fact, &frames[step.body].locals);
        // An expression may have a local and a global.
        framework.take(&mut aside, &frames[callee].changes);
        self.run(step.inner, fact);
        framework.take(fact, &self.linked.registers);
        state.aside = Some(aside);
    }

    fn come_out(&self, step: &Step, callee: BodyId, state: State) -> Option<Fact> {
        let framework = self.framework;
        let mut fact = state.shown.or_else(|| framework.bottom())?;
        self.run(step.inner, &mut fact);
        framework.take(&mut fact, &self.linked.frames[callee].locals);
        fact.unite(&state.aside.or_else(|| framework.bottom())?);
        self.run(step.outer, &mut fact);
        framework.take(&mut fact, &self.linked.registers);
        Some(fact)
    }
}

impl Dataflow<u32> for Across<'_> {
    type Fact = State;
    const DIRECTION: Direction = Direction::Forward;

    fn widens(&self) -> bool {
        self.framework.widens()
    }

    fn extremal(&self) -> State {
        State::default()
    }

    fn extremal_at(&self, node: u32) -> State {
        let step = self.step(node);
        let (start, from) = ((self.start)(step.body), self.linked.frames[step.body].prologue.start);
        if !self.system.is_backward {
            return State::of(self.cross(from, self.linked.start(step.body), true, start));
        }
        let mut shown = None;
        for next in step.next.into_iter().filter(|&it| self.linked.landing(it) == StepId::END) {
            self.framework
                .join_into(&mut shown, self.cross(from, next, true, start.clone()).as_ref());
        }
        State::of(shown)
    }

    fn join(&self, state: &mut State, other: &State) {
        self.framework.join_into(&mut state.shown, other.shown.as_ref());
        self.framework.join_into(&mut state.aside, other.aside.as_ref());
    }

    fn transfer(&self, node: u32, state: &mut State) {
        let step = self.step(node);
        match (step.kind, self.system.is_backward) {
            (StepKind::Plain, _) => state.shown.iter_mut().for_each(|it| self.run(step.outer, it)),
            (StepKind::Call(callee), false) | (StepKind::Return(callee), true) => {
                self.go_in(step, callee, state);
            }
            (StepKind::Call(callee) | StepKind::Return(callee), _) => {
                *state = State::of(self.come_out(step, callee, std::mem::take(state)));
            }
        }
    }

    fn along<'f>(
        &self,
        from: u32,
        to: u32,
        outcome: bool,
        state: &'f State,
    ) -> Option<Cow<'f, State>> {
        let (earlier, later) = if self.system.is_backward { (to, from) } else { (from, to) };
        let (earlier, later, shown) = (self.step(earlier), self.step(later), state.shown.as_ref()?);
        Some(Cow::Owned(match (earlier.kind, later.kind) {
            (StepKind::Call(callee), StepKind::Return(_)) => State {
                shown: if self.system.has_contexts() { None } else { (self.effect)(callee, shown) },
                aside: state.aside.clone(),
            },
            (StepKind::Call(_), _) | (_, StepKind::Return(_)) => State::of(Some(shown.clone())),
            _ => {
                let next = earlier.next[usize::from(!outcome)];
                State::of(self.cross(earlier.outer.end - 1, next, outcome, shown.clone()))
            }
        }))
    }

    fn join_back_edge(&self, node: u32, state: &mut State, other: &State) {
        match (self.step(node).head, &mut state.shown, &other.shown) {
            (head, Some(fact), Some(other)) if head != BlockId::NONE => {
                self.framework.join_back_edge(head, fact, other);
            }
            _ => self.join(state, other),
        }
    }

    fn widen(&self, node: u32, old: &State, new: &mut State) {
        if let (Some(old), Some(new)) = (&old.shown, &mut new.shown) {
            self.framework.widen(self.step(node).head, old, new);
        }
    }

    fn narrow(&self, node: u32, old: &State, new: &mut State) {
        if let (Some(old), Some(new)) = (&old.shown, &mut new.shown) {
            self.framework.narrow(self.step(node).head, old, new);
        }
    }
}
