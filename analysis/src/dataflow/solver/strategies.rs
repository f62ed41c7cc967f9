//! The orders of iteration that courses teach, with an observer for each step.

use std::collections::VecDeque;

use super::{Dataflow, Direction, Iteration};
use crate::answers::{Error, Strategy};
use crate::collections::IdVec;

pub(crate) struct Progress<'p> {
    /// `None` for a round that visits every node at once.
    pub(crate) visited: Option<u32>,
    pub(crate) worklist: &'p VecDeque<u32>,
    pub(crate) changed: &'p [u32],
}

pub(crate) trait Observer<A: Dataflow<u32>>:
    FnMut(&Iteration<'_, A, u32>, Progress<'_>) -> Result<(), Error>
{
}

impl<A: Dataflow<u32>, F: FnMut(&Iteration<'_, A, u32>, Progress<'_>) -> Result<(), Error>>
    Observer<A> for F
{
}

impl<A: Dataflow<u32>> Iteration<'_, A, u32> {
    /// Kleene iteration has one unknown for each label, and the other set always follows from it.
    pub(crate) fn prepare(&mut self, strategy: Strategy) {
        if strategy == Strategy::Kleene {
            for node in self.inputs.ids() {
                self.update(node, self.inputs[node].clone());
            }
        }
    }

    pub(crate) fn run(
        &mut self,
        strategy: Strategy,
        seed: u64,
        mut observe: impl Observer<A>,
    ) -> Result<(), Error> {
        let mut rng = fastrand::Rng::with_seed(seed);
        loop {
            match strategy {
                Strategy::Worklist => self.worklist(|_| 0, &mut observe)?,
                Strategy::Chaotic => self.worklist(|length| rng.u32(..length), &mut observe)?,
                Strategy::RoundRobin => self.round_robin(&mut observe)?,
                Strategy::Kleene => self.kleene(&mut observe)?,
            }
            if !self.start_narrowing() {
                return Ok(());
            }
        }
    }

    fn all_nodes(&self) -> VecDeque<u32> {
        match A::DIRECTION {
            Direction::Forward => self.inputs.ids().collect(),
            Direction::Backward => self.inputs.ids().rev().collect(),
        }
    }

    /// Returns whether the node's input changed, and whether its output did.
    fn step(&mut self, node: u32, input: Option<A::Fact>) -> (bool, bool) {
        (input != self.inputs[node], self.update(node, input))
    }

    /// `pick` chooses a position in the worklist. Every node on it is picked in the end, so any
    /// choice is fair.
    fn worklist(
        &mut self,
        mut pick: impl FnMut(u32) -> u32,
        observe: &mut impl Observer<A>,
    ) -> Result<(), Error> {
        let mut worklist = self.all_nodes();
        let mut is_listed = IdVec::filled(true, self.inputs.end());
        while !worklist.is_empty() {
            let Some(node) = worklist.remove(pick(worklist.len() as u32) as usize) else { break };
            is_listed[node] = false;
            let (input_changed, output_changed) = self.step(node, self.gather(node));
            if output_changed {
                self.for_each_dependent(node, |dependent| {
                    if std::mem::replace(&mut is_listed[dependent], true) {
                        return;
                    }
                    // What widening gives depends on the order, so keep that of `solve`.
                    let place = match self.analysis.widens() {
                        true => worklist.partition_point(|&listed| listed < dependent),
                        false => worklist.len(),
                    };
                    worklist.insert(place, dependent);
                });
            }
            let changed: &[u32] = if input_changed || output_changed { &[node] } else { &[] };
            observe(self, Progress { visited: Some(node), worklist: &worklist, changed })?;
        }
        Ok(())
    }

    fn round_robin(&mut self, observe: &mut impl Observer<A>) -> Result<(), Error> {
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            let mut worklist = self.all_nodes();
            while let Some(node) = worklist.pop_front() {
                let is_same = self.step(node, self.gather(node)) == (false, false);
                is_stable &= is_same;
                let changed: &[u32] = if is_same { &[] } else { &[node] };
                observe(self, Progress { visited: Some(node), worklist: &worklist, changed })?;
            }
        }
        Ok(())
    }

    /// Each round computes every unknown from the values of the round before. Only those that
    /// depend on a change can come out different, so the others are not computed again.
    fn kleene(&mut self, observe: &mut impl Observer<A>) -> Result<(), Error> {
        let mut due: Vec<u32> = self.inputs.ids().collect();
        loop {
            let inputs: Vec<_> = due.drain(..).map(|node| (node, self.gather(node))).collect();
            let mut changed = Vec::new();
            for (node, input) in inputs {
                let (input_changed, output_changed) = self.step(node, input);
                changed.extend(input_changed.then_some(node));
                if output_changed {
                    self.for_each_dependent(node, |dependent| due.push(dependent));
                }
            }
            observe(
                self,
                Progress { visited: None, worklist: &VecDeque::new(), changed: &changed },
            )?;
            if changed.is_empty() {
                return Ok(());
            }
            due.sort_unstable();
            due.dedup();
        }
    }
}
