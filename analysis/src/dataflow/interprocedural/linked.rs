//! The whole program as one body without calls of procedures, and the steps through it.
//!
//! Arguments and results pass through hidden *registers*, so that a recursive call never mistakes
//! the caller's variable for the callee's. `call p(a + 1, y)` of `proc p(val x, res r)` is:
//!
//! | step | outer blocks, of the caller | inner blocks, of the callee |
//! |---|---|---|
//! | call | `r0 := a + 1` | then `x := r0`, and `r` is unknown |
//! | return | then `y := r0` | `r0 := r` |
//!
//! A block with calls in its expressions is such steps for each, then one for what is left.

use crate::collections::{IdVec, Ids, id_type};
use crate::ir::{BlockId, Body, BodyId, Var};

id_type! {
    /// The steps of a body are consecutive, in the order of its blocks.
    StepId
}

id_type! {
    /// In textual order.
    RowId
}

impl StepId {
    /// The end of a body.
    pub(crate) const END: Self = Self(u32::MAX - 1);
}

pub(crate) struct Linked {
    /// Only its blocks' own effects and its loops' extents have a meaning, not its edges.
    pub(crate) body: Body,
    /// The label that each of its blocks gives to a definition.
    pub(crate) labels: IdVec<BlockId, Option<u32>>,
    pub(crate) homes: IdVec<Var, Home>,
    pub(crate) registers: Vec<Var>,
    pub(crate) frames: IdVec<BodyId, Frame>,
    pub(crate) steps: IdVec<StepId, Step>,
    pub(crate) rows: IdVec<RowId, Row>,
    /// The groups of bodies that call each other, each after those that it calls.
    pub(crate) cycles: Vec<Vec<BodyId>>,
}

/// Where a variable can be named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Home {
    Global,
    Procedure(BodyId),
    /// In these blocks of a body as it was before linking.
    Blocks(BodyId, Ids<BlockId>),
    Nowhere,
}

/// What was one body.
#[derive(Default)]
pub(crate) struct Frame {
    pub(crate) name: Box<str>,
    pub(crate) steps: Ids<StepId>,
    /// The linked variable for each of its own.
    pub(crate) variables: IdVec<Var, Var>,
    /// The variables of which each call has its own.
    pub(crate) locals: Vec<Var>,
    /// The globals that a call may change.
    pub(crate) changes: Vec<Var>,
    /// The globals that a call may read or change.
    pub(crate) mentions: Vec<Var>,
    /// Indexes [`Linked::cycles`].
    pub(crate) cycle: usize,
    /// It is the main program, or nothing outside its cycle calls it.
    pub(crate) is_root: bool,
    /// What stands in for a root's caller: before it, and after it.
    pub(crate) prologue: Ids<BlockId>,
    pub(crate) epilogue: Ids<BlockId>,
}

pub(crate) struct Step {
    pub(crate) kind: StepKind,
    pub(crate) body: BodyId,
    /// `NONE` for a block without label. Such a step is part of the edges that pass it.
    pub(crate) row: RowId,
    pub(crate) outer: Ids<BlockId>,
    pub(crate) inner: Ids<BlockId>,
    /// As in a block. A call leads to its return, which is the next step.
    pub(crate) next: [StepId; 2],
    /// The linked head of the outermost loop that starts here, or `NONE`.
    pub(crate) head: BlockId,
    /// A valid path leads to it from a root.
    pub(crate) is_reached: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    Plain,
    Call(BodyId),
    Return(BodyId),
}

/// What has a label.
pub(crate) struct Row {
    pub(crate) label: u32,
    pub(crate) body: BodyId,
    /// As it was before linking. A call statement has two rows.
    pub(crate) block: BlockId,
    pub(crate) steps: Ids<StepId>,
}

impl Linked {
    pub(crate) fn has_procedures(&self) -> bool {
        self.frames.len() > 1
    }

    /// The steps without label from a step on.
    pub(crate) fn unlabelled(&self, from: StepId) -> impl Iterator<Item = StepId> + '_ {
        let unlabelled =
            |id: StepId| self.steps.get(id).filter(|it| it.row == RowId::NONE).map(|_| id);
        std::iter::successors(unlabelled(from), move |&id| unlabelled(self.steps[id].next[0]))
    }

    /// The first step with a label from a step on, or the end.
    pub(crate) fn landing(&self, from: StepId) -> StepId {
        self.unlabelled(from).last().map_or(from, |last| self.steps[last].next[0])
    }

    /// Where each edge of a step lands, with the outcome of the test that it may be.
    pub(crate) fn successors(&self, step: StepId) -> impl Iterator<Item = (StepId, bool)> + '_ {
        let edges = self.steps[step].next.into_iter().zip([true, false]);
        edges.filter(|it| it.0 != StepId::NONE).map(|(next, outcome)| (self.landing(next), outcome))
    }

    /// The first step of a body, with or without label, or the end.
    pub(crate) fn start(&self, body: BodyId) -> StepId {
        self.frames[body].steps.clone().next().unwrap_or(StepId::END)
    }

    /// The steps of a procedure's `is` and `end`.
    pub(crate) fn entry_and_exit(&self, procedure: BodyId) -> [StepId; 2] {
        let steps = self.frames[procedure].steps;
        [steps.start, steps.end - 1]
    }

    pub(crate) fn label_of(&self, step: StepId) -> u32 {
        self.rows[self.steps[step].row].label
    }

    /// Whether the unlabelled steps from a step on read or assign anything.
    pub(crate) fn passes_declaration(&self, from: StepId) -> bool {
        let mut blocks = self.unlabelled(from).flat_map(|step| self.steps[step].outer);
        blocks.any(|block| !self.body.mentioned(block).is_empty())
    }
}
