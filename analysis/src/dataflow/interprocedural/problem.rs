//! One analysis of the linked program: its contexts, and the effects of its procedures.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::across::{Across, Effect, State};
use super::framework::{Fact, Framework};
use super::linked::{Linked, StepKind};
use super::system::{Calls, System};
use crate::answers::Error;
use crate::collections::IdVec;
use crate::dataflow::solver::{Solution, solve};
use crate::ir::{BlockId, BodyId, Context};

/// The steps that contexts may add to a program: if they are asked for, and if they are our choice.
const MAX_ASKED_STEPS: usize = 1_000_000;
const MAX_CHOSEN_STEPS: usize = 200_000;

/// Kill and gen for each procedure. `None` where nothing comes out.
type Summaries = IdVec<BodyId, Option<[Fact; 2]>>;

pub(crate) struct Problem<'a> {
    /// That of the linked body.
    pub(crate) cx: Context<'a>,
    pub(crate) linked: &'a Linked,
    pub(crate) framework: &'a dyn Framework,
    summaries: OnceCell<Summaries>,
    /// The extremal fact without any locals.
    outside: OnceCell<Fact>,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(cx: Context<'a>, linked: &'a Linked, framework: &'a dyn Framework) -> Self {
        Self { cx, linked, framework, summaries: OnceCell::new(), outside: OnceCell::new() }
    }

    pub(crate) fn has_kill_and_gen(&self) -> bool {
        self.framework.killed(BlockId::FIRST).is_some()
    }

    /// The system with one node for each labelled step.
    pub(crate) fn flat_system(&self) -> System {
        self.unlimited(&self.roots(), Calls::Summarised)
    }

    /// With call strings of some length. Without one, the system that follows valid paths best within
    /// a budget, or `None` if the flat one does.
    pub(crate) fn system_in_contexts(
        &self,
        length: Option<usize>,
    ) -> Result<Option<System>, Error> {
        let Some(length) = length else {
            let is_flat = self.has_kill_and_gen() || !self.linked.has_procedures();
            return Ok((!is_flat).then(|| self.cloned(&self.roots())));
        };
        let system = self.limited(&self.roots(), Calls::Strings(length), MAX_ASKED_STEPS);
        system.map(Some).ok_or_else(|| {
            Error::limit(format!(
                "call strings of up to {length} labels give too many contexts: they have more \
                 than the limit of 1,000,000 blocks and labels"
            ))
        })
    }

    pub(crate) fn across<'s>(&'s self, system: &'s System) -> Across<'s> {
        let effect = Box::new(|procedure: BodyId, fact: &Fact| self.effect(procedure, fact));
        let start = Box::new(|root: BodyId| self.start(root));
        Across { linked: self.linked, framework: self.framework, system, effect, start }
    }

    pub(crate) fn solve(&self, system: &System) -> Solution<State> {
        solve(self.cx.with_graph(&system.graph), &self.across(system))
    }

    /// What comes out of a procedure, along valid paths, for what goes in.
    pub(crate) fn effect(&self, procedure: BodyId, fact: &Fact) -> Option<Fact> {
        match self.has_kill_and_gen() {
            true => apply(&self.summaries()[procedure], fact),
            false => self.through(&self.cloned(&[procedure]), Box::new(|_, _| None), fact),
        }
    }

    /// For an analysis that has them: the kill and gen sets of a whole procedure.
    pub(crate) fn summary(&self, procedure: BodyId) -> Option<&[Fact; 2]> {
        self.summaries()[procedure].as_ref()
    }

    fn roots(&self) -> Vec<BodyId> {
        let frames = &self.linked.frames;
        frames.ids().filter(|&body| frames[body].is_root).collect()
    }

    fn limited(&self, roots: &[BodyId], calls: Calls, extra: usize) -> Option<System> {
        let limit = self.linked.steps.len().saturating_add(extra);
        System::new(self.linked, roots, calls, self.framework.is_backward(), limit)
    }

    fn unlimited(&self, roots: &[BodyId], calls: Calls) -> System {
        self.limited(roots, calls, usize::MAX).expect("no size is above the greatest")
    }

    fn cloned(&self, roots: &[BodyId]) -> System {
        let choices = [Calls::Cloned, Calls::Strings(2), Calls::Strings(1)].into_iter();
        let mut fitting = choices.filter_map(|calls| self.limited(roots, calls, MAX_CHOSEN_STEPS));
        fitting.next().unwrap_or_else(|| self.unlimited(roots, Calls::Strings(0)))
    }

    fn start(&self, root: BodyId) -> Fact {
        let (framework, frames) = (self.framework, &self.linked.frames);
        let outside = self.outside.get_or_init(|| {
            let mut fact = framework.extremal();
            frames.iter().for_each(|frame| _ = framework.take(&mut fact, &frame.locals));
            fact
        });
        let mut fact = outside.clone();
        let caller =
            if framework.is_backward() { frames[root].epilogue } else { frames[root].prologue };
        caller.for_each(|block| framework.transfer(block, &mut fact));
        fact
    }

    /// Solves a system whose one root is a procedure, and gives what comes out of that.
    fn through(&self, system: &System, effect: Effect<'_>, fact: &Fact) -> Option<Fact> {
        let Self { linked, framework, .. } = *self;
        let across =
            Across { linked, framework, system, effect, start: Box::new(|_| fact.clone()) };
        let solution = solve(self.cx.with_graph(&system.graph), &across);
        // The root's steps come first and last, whichever way they are ordered.
        solution.output(system.nodes.end() - 1)?.shown.clone()
    }

    /// A function `(X \ kill) ∪ gen` gives gen for the empty set, and drops kill from the full one.
    fn summaries(&self) -> &Summaries {
        self.summaries.get_or_init(|| {
            let mut summaries = Summaries::filled(None, self.linked.frames.end());
            let Some(everything) = self.framework.everything() else { return summaries };
            for cycle in self.linked.cycles.iter().filter(|cycle| cycle[0] != BodyId::MAIN) {
                self.summarise(cycle, &everything, &mut summaries);
            }
            summaries
        })
    }

    fn summarise(&self, cycle: &[BodyId], everything: &Fact, summaries: &mut Summaries) {
        let calls_in = |&caller: &BodyId| {
            let steps = self.linked.steps.slice(self.linked.frames[caller].steps).iter();
            steps.filter_map(move |step| match step.kind {
                StepKind::Call(callee) => Some((callee, caller)),
                _ => None,
            })
        };
        let calls: BTreeSet<(BodyId, BodyId)> = cycle.iter().flat_map(calls_in).collect();
        let mut pending: BTreeSet<BodyId> = cycle.iter().copied().collect();
        while let Some(procedure) = pending.pop_last() {
            let system = self.unlimited(&[procedure], Calls::Skipped);
            let [least, most] = [&self.framework.fact_of(&[]), everything].map(|fact| {
                self.through(
                    &system,
                    Box::new(|callee, fact| apply(&summaries[callee], fact)),
                    fact,
                )
            });
            let summary =
                most.zip(least).map(|(most, least)| [everything.clone().minus(&most), least]);
            if summaries[procedure] != summary {
                summaries[procedure] = summary;
                let callers = calls.range((procedure, BodyId::FIRST)..(procedure, BodyId::NONE));
                pending.extend(callers.map(|&(_, caller)| caller));
            }
        }
    }
}

fn apply(summary: &Option<[Fact; 2]>, fact: &Fact) -> Option<Fact> {
    let [killed, generated] = summary.as_ref()?;
    let mut fact = fact.clone().minus(killed);
    fact.unite(generated);
    Some(fact)
}
