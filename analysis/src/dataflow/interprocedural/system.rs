//! The graph that the solver iterates over: the labelled steps of each body, once for each context.
//!
//! Nodes come in the order of execution, with a callee between its first call and that call's
//! return. So only loops, recursion and shared contexts lead back, and only there is widened. For a
//! backward analysis the order and the edges are reversed: the solver always goes forward.

use rustc_hash::FxHashMap;

use super::linked::{Linked, RowId, StepId, StepKind};
use crate::collections::{IdVec, NONE, id_type};
use crate::ir::{BodyId, Graph};

id_type! {
    /// A body in one context.
    InstanceId
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Calls {
    /// A return gets the callee's effect on what the call passes. The callee has no nodes.
    Skipped,
    /// The same, but the callee has its nodes once, into which all its calls flow.
    Summarised,
    /// A context is the labels of the last calls, at most this many.
    Strings(usize),
    /// A context is all the calls on the way, but only the last of those within one cycle.
    Cloned,
}

pub(crate) struct Instance {
    pub(crate) body: BodyId,
    /// Labels for [`Calls::Strings`], else steps. The oldest call comes first.
    pub(crate) context: Vec<u32>,
    /// Where its steps start in `System::node_at`.
    offset: u32,
}

pub(crate) struct System {
    pub(crate) calls: Calls,
    pub(crate) is_backward: bool,
    pub(crate) graph: Graph<u32>,
    pub(crate) nodes: IdVec<u32, (InstanceId, StepId)>,
    pub(crate) instances: IdVec<InstanceId, Instance>,
    node_at: IdVec<u32, u32>,
    /// Each call's node, in the order of execution, with the instance that it enters.
    entered: Vec<(u32, InstanceId)>,
}

impl System {
    /// `None` if it would have more than `limit` steps and calls in contexts.
    pub(crate) fn new(
        linked: &Linked,
        roots: &[BodyId],
        calls: Calls,
        is_backward: bool,
        limit: usize,
    ) -> Option<Self> {
        let mut system = Self {
            calls,
            is_backward,
            graph: Graph::default(),
            nodes: IdVec::default(),
            instances: IdVec::default(),
            node_at: IdVec::default(),
            entered: Vec::new(),
        };
        let roots = system.add_nodes(linked, roots, limit)?;
        system.connect(linked, &roots);
        Some(system)
    }

    /// The node of a labelled step.
    pub(crate) fn node(&self, linked: &Linked, instance: InstanceId, step: StepId) -> u32 {
        let Instance { body, offset, .. } = self.instances[instance];
        self.node_at[offset + (step - linked.frames[body].steps.start)]
    }

    pub(crate) fn has_contexts(&self) -> bool {
        matches!(self.calls, Calls::Strings(_) | Calls::Cloned)
    }

    /// Returns the instance of each root.
    fn add_nodes(
        &mut self,
        linked: &Linked,
        roots: &[BodyId],
        limit: usize,
    ) -> Option<Vec<InstanceId>> {
        let (mut known, mut size) = (FxHashMap::default(), 0);
        let mut open = Vec::new();
        let mut enter = |system: &mut Self, open: &mut Vec<_>, body: BodyId, context: Vec<u32>| {
            let instance = *known.entry((body, context)).or_insert_with_key(|(_, context)| {
                let (steps, offset) = (linked.frames[body].steps, system.node_at.end());
                size += steps.len() + context.len();
                system.node_at.extend(steps.map(|_| NONE));
                open.push((system.instances.end(), offset, steps));
                system.instances.add(Instance { body, context: context.clone(), offset })
            });
            (size <= limit).then_some(instance)
        };
        let mut instances = Vec::new();
        for &root in roots {
            instances.push(enter(self, &mut open, root, Vec::new())?);
            while let Some((instance, slot, steps)) = open.last_mut() {
                let Some(id) = steps.next() else {
                    open.pop();
                    continue;
                };
                let (instance, slot, step) =
                    (*instance, std::mem::replace(slot, *slot + 1), &linked.steps[id]);
                if step.row == RowId::NONE {
                    continue;
                }
                let node = self.nodes.add((instance, id));
                self.node_at[slot] = node;
                if let StepKind::Call(callee) = step.kind
                    && let Some(context) = self.context_of_call(linked, instance, id)
                {
                    let entered = enter(self, &mut open, callee, context)?;
                    self.entered.push((node, entered));
                }
            }
        }
        Some(instances)
    }

    /// `None` if the callee is not entered.
    fn context_of_call(
        &self,
        linked: &Linked,
        caller: InstanceId,
        call: StepId,
    ) -> Option<Vec<u32>> {
        let is_recursive = |call: StepId| {
            let step = &linked.steps[call];
            let cycle = |body: BodyId| linked.frames[body].cycle;
            matches!(step.kind, StepKind::Call(callee) if cycle(callee) == cycle(step.body))
        };
        let mut context = self.instances[caller].context.clone();
        match self.calls {
            Calls::Skipped => return None,
            Calls::Summarised => {}
            _ if !self.is_backward && !linked.steps[call].is_reached => return None,
            Calls::Strings(length) => {
                context.push(linked.label_of(call));
                context.drain(..context.len().saturating_sub(length));
            }
            Calls::Cloned => {
                context.pop_if(|&mut last| is_recursive(call) && is_recursive(StepId(last)));
                context.push(call.0);
            }
        }
        Some(context)
    }

    fn connect(&mut self, linked: &Linked, roots: &[InstanceId]) {
        let mut edges = self.edges(linked);
        let mut entries = Vec::new();
        for &root in roots {
            let body = self.instances[root].body;
            let is_final = |&step: &StepId| {
                linked.steps[step].row != RowId::NONE
                    && linked.successors(step).any(|(next, _)| next == StepId::END)
            };
            let node = |step: StepId| self.node(linked, root, step);
            match (self.is_backward, linked.landing(linked.start(body))) {
                (true, _) => entries.extend(linked.frames[body].steps.filter(is_final).map(node)),
                (false, StepId::END) => {}
                (false, first) => entries.push(node(first)),
            }
        }
        if self.is_backward {
            let last = self.nodes.end().saturating_sub(1);
            self.nodes.reverse();
            let nodes = self.node_at.iter_mut().filter(|node| **node != NONE).chain(&mut entries);
            nodes.for_each(|node| *node = last - *node);
            edges.iter_mut().for_each(|edge| *edge = (last - edge.1, last - edge.0, edge.2));
        }
        entries.sort_unstable();
        edges.sort_by_key(|&(from, ..)| from);
        self.graph = Graph::of_edges(self.nodes.end(), entries, &edges);
    }

    /// In the order of execution. Nothing flows forward from a step that is not reached.
    fn edges(&self, linked: &Linked) -> Vec<(u32, u32, bool)> {
        let mut edges = Vec::with_capacity(self.nodes.len());
        for (node, &(instance, step)) in self.nodes.entries() {
            let inside = linked.successors(step).filter(|&(next, _)| next != StepId::END);
            edges.extend(
                inside.map(|(next, outcome)| (node, self.node(linked, instance, next), outcome)),
            );
        }
        for &(node, callee) in &self.entered {
            let (caller, call) = self.nodes[node];
            let ends = linked.entry_and_exit(self.instances[callee].body);
            let [entry, exit] = ends.map(|step| self.node(linked, callee, step));
            // A summary replaces the edge by which facts would leave the callee.
            if self.has_contexts() || !self.is_backward {
                edges.push((node, entry, true));
            }
            if self.has_contexts() || self.is_backward {
                edges.push((exit, self.node(linked, caller, call + 1), true));
            }
        }
        let is_reached = |node: u32| linked.steps[self.nodes[node].1].is_reached;
        edges.retain(|&(from, to, _)| self.is_backward || (is_reached(from) && is_reached(to)));
        edges
    }
}
