//! The flow graph with a gap at each place where code motion may put a statement: before every
//! `if` and `while`, and at the end of every arm. No edge of it is critical.

use super::{Graph, Step};
use crate::collections::NONE;
use crate::program::{Arm, BlockId, BlockKind, IdVec, Program};
use crate::rewrite::Place;

#[derive(Clone, Copy, Debug)]
enum Part {
    Block(BlockId),
    Gap(Place),
}

pub(crate) struct Skeleton {
    /// In textual order.
    parts: IdVec<Part>,
    /// For each block, its own part, or for one that was left out the part that it leads to.
    pub(crate) part_of: IdVec<Step>,
    /// Has one node for each part.
    pub(crate) graph: Graph,
}

impl Skeleton {
    /// Has a part for each test, and for each other block that `is_kept`.
    pub(crate) fn new(program: &Program, is_kept: fn(BlockKind) -> bool) -> Self {
        let (parts, part_of, successors) = Default::default();
        let mut builder = Builder { program, is_kept, parts, part_of, successors };
        builder.arm(None);
        let Builder { parts, part_of, successors, .. } = builder;
        let graph = Graph::new(parts.count(), |step| successors[step], 1);
        Self { parts, part_of, graph }
    }

    #[inline]
    pub(crate) fn block(&self, step: Step) -> Option<BlockId> {
        match self.parts[step] {
            Part::Block(block) => Some(block),
            Part::Gap(_) => None,
        }
    }

    /// The place before a part, and before the blocks left out that lead to it.
    pub(crate) fn start_of(&self, step: Step) -> Place {
        let first = self.part_of.partition_point(|&part| part < step);
        match self.parts[step] {
            Part::Gap(place) if self.part_of.get(first) != Some(&step) => place,
            _ => Place::Before(first as BlockId),
        }
    }
}

struct Builder<'p> {
    program: &'p Program,
    is_kept: fn(BlockKind) -> bool,
    parts: IdVec<Part>,
    part_of: IdVec<Step>,
    successors: IdVec<[Step; 2]>,
}

impl Builder<'_> {
    /// Returns the gap that ends the arm.
    fn arm(&mut self, arm: Option<Arm>) -> Step {
        let program = self.program;
        for block in program.statements(program.blocks_in(arm)) {
            if !program.is_test(block) {
                self.part_of.push(self.parts.count());
                if (self.is_kept)(program.blocks[block].kind) {
                    self.add(Part::Block(block));
                }
                continue;
            }
            self.add(Part::Gap(Place::Before(block)));
            let test = self.add(Part::Block(block));
            self.part_of.push(test);
            let first_end = self.arm(Some(Arm { test: block, branch: true }));
            self.successors[test][1] = first_end + 1;
            self.successors[first_end][0] = if program.is_loop(block) {
                test
            } else {
                self.arm(Some(Arm { test: block, branch: false })) + 1
            };
        }
        self.add(Part::Gap(Place::EndOf(arm)))
    }

    fn add(&mut self, part: Part) -> Step {
        self.successors.push([self.parts.count() + 1, NONE]);
        self.parts.add(part)
    }
}
