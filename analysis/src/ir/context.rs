//! What every analysis and pass works on: one body, under some options.

use super::body::{Body, BodyKind};
use super::graph::Graph;
use super::ids::{BlockId, Var};
use super::variable::Scope;
use crate::answers::{LiveAtExit, Options};
use crate::collections::BitSet;
use crate::db::{self, Db};

/// `S` is what the graph's steps are: the body's blocks, unless a pass has a graph of its own.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a, S = BlockId> {
    pub(crate) body: &'a Body,
    /// That of the body, or of a part of it.
    pub(crate) graph: &'a Graph<S>,
    pub(crate) options: Options,
    /// Asked only whether the work has been cancelled.
    pub(crate) db: &'a dyn Db,
}

impl<'a> Context<'a> {
    pub(crate) fn new(db: &'a dyn Db, body: &'a Body) -> Self {
        Self { body, graph: &body.graph, options: db::options(db), db }
    }
}

impl<'a, S> Context<'a, S> {
    pub(crate) fn with_graph<T>(self, graph: &'a Graph<T>) -> Context<'a, T> {
        Context { body: self.body, graph, options: self.options, db: self.db }
    }

    /// Unwinds if the work has been cancelled. Long loops call it.
    pub(crate) fn checkpoint(&self) {
        self.db.unwind_if_revision_cancelled();
    }

    /// The variables whose last values are the body's outcome. For a procedure, which is analysed
    /// without its callers, these are its results and its globals.
    pub(crate) fn outputs(&self) -> Vec<Var> {
        let body = self.body;
        let globals = body.variables.ids().filter(|&it| body.variables[it].scope == Scope::Global);
        match (body.kind, &body.outputs, self.options.live_at_exit) {
            (BodyKind::Main, Some(outputs), _) => outputs.clone(),
            (BodyKind::Main, None, LiveAtExit::None) => Vec::new(),
            (BodyKind::Main, ..) => globals.filter(|&it| !body.name(it).starts_with('_')).collect(),
            (_, results, _) => results.iter().flatten().copied().chain(globals).collect(),
        }
    }

    /// The outputs, and what `post` reads.
    pub(crate) fn live_at_end(&self) -> BitSet<Var> {
        self.outputs().iter().chain(&self.body.read_at_end).copied().collect()
    }
}
