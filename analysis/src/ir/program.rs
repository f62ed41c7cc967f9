//! All the bodies of a file.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::body::Body;
use super::expr::Callee;
use super::ids::BodyId;
use crate::collections::IdVec;
use crate::db::Name;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Program {
    pub(crate) bodies: IdVec<BodyId, Arc<Body>>,
    ids: FxHashMap<Name, BodyId>,
}

impl Program {
    /// The main program comes first.
    pub(crate) fn new(bodies: impl Iterator<Item = (Name, Arc<Body>)>) -> Self {
        let mut program = Self { bodies: IdVec::default(), ids: FxHashMap::default() };
        for (name, body) in bodies {
            program.ids.insert(name, program.bodies.add(body));
        }
        program
    }

    pub(crate) fn main(&self) -> &Body {
        &self.bodies[BodyId::MAIN]
    }

    pub(crate) fn has_procedures(&self) -> bool {
        self.bodies.len() > 1
    }

    /// `None` for an uninterpreted function.
    pub(crate) fn resolve(&self, callee: &Callee) -> Option<BodyId> {
        self.ids.get(&callee.procedure?).copied()
    }
}
