//! Where writing a variable's name means that variable.

use rustc_hash::FxHashMap;

use super::plan::Place;
use crate::collections::{BitSet, Ids};
use crate::ir::{BlockId, Body, Role, Scope, Var};

/// [`Body::is_visible`] for many questions, and for the places between blocks.
pub(crate) struct Visibility<'b> {
    body: &'b Body,
    /// The variables that are not visible everywhere.
    limited: BitSet<Var>,
    /// The globals that a local hides throughout.
    hidden: BitSet<Var>,
    /// For each name, the extents of its variables of block scope, by their start.
    extents: FxHashMap<&'b str, Vec<Extent>>,
}

struct Extent {
    var: Var,
    blocks: Ids<BlockId>,
    /// The one around it.
    outer: Option<usize>,
}

impl<'b> Visibility<'b> {
    pub(crate) fn new(body: &'b Body) -> Self {
        let mut sorted = body.extents.clone();
        sorted.sort_unstable_by_key(|&(_, blocks)| (blocks.start, std::cmp::Reverse(blocks.end)));
        let mut extents: FxHashMap<&str, Vec<Extent>> = FxHashMap::default();
        for (var, blocks) in sorted {
            let namesakes = extents.entry(body.name(var)).or_default();
            let outer = innermost(namesakes, blocks.start);
            namesakes.push(Extent { var, blocks, outer });
        }
        let of_scope = |scope: Scope| {
            body.variables.ids().filter(move |&var| body.variables[var].scope == scope)
        };
        let locals: rustc_hash::FxHashSet<&str> =
            of_scope(Scope::Procedure).map(|var| body.name(var)).collect();
        let (mut hidden, mut limited) = (BitSet::default(), BitSet::default());
        if !locals.is_empty() {
            hidden =
                of_scope(Scope::Global).filter(|&var| locals.contains(body.name(var))).collect();
        }
        if !extents.is_empty() {
            limited =
                body.variables.ids().filter(|&var| extents.contains_key(body.name(var))).collect();
        }
        limited.union_with(&hidden);
        Self { body, limited, hidden, extents }
    }

    pub(crate) fn is_everywhere(&self, var: Var) -> bool {
        !self.limited.contains(var)
    }

    pub(crate) fn in_block(&self, var: Var, block: BlockId) -> bool {
        if self.is_everywhere(var) {
            return true;
        }
        let namesakes = self.extents.get(self.body.name(var)).map_or(&[][..], Vec::as_slice);
        match innermost(namesakes, block) {
            Some(at) => namesakes[at].var == var,
            None => self.body.variables[var].scope != Scope::Block && !self.hidden.contains(var),
        }
    }

    /// At the end of statements it may say no where the scope of a namesake has just ended.
    pub(crate) fn at(&self, var: Var, place: Place) -> bool {
        if self.is_everywhere(var) {
            return true;
        }
        let body = self.body;
        let arm = match place {
            Place::EndOf(arm) => arm,
            Place::Before(block) => match body.blocks[block].role {
                Role::LoopStep | Role::Until | Role::Exit => body.arm_of(block),
                _ => return self.in_block(var, body.loop_start(block).unwrap_or(block)),
            },
        };
        let blocks = body.blocks_in(arm);
        let declares_namesake = self.extents.get(body.name(var)).is_some_and(|namesakes| {
            let next = namesakes.partition_point(|it| it.blocks.start <= blocks.start);
            namesakes.get(next).is_some_and(|it| it.blocks.start <= blocks.end)
        });
        !declares_namesake && self.in_block(var, arm.map_or(BlockId::FIRST, |arm| arm.test))
    }
}

fn innermost(extents: &[Extent], block: BlockId) -> Option<usize> {
    let last = extents.partition_point(|it| it.blocks.start <= block).checked_sub(1);
    std::iter::successors(last, |&at| extents[at].outer)
        .find(|&at| extents[at].blocks.contains(block))
}
