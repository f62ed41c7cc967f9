//! The flow graph with a gap at each place where code motion may put a statement: before every
//! `if` and loop, and at the end of every arm. With only `if` and `while`, no edge of it is critical.

use crate::collections::{IdVec, Ids, NONE};
use crate::ir::{Arm, BlockId, BlockKind, Body, Graph, Role};
use crate::rewrite::Place;

/// A block or a gap. Parts are in the order of their blocks.
pub(super) type Part = u32;

/// Indexes [`Skeleton::levels`].
type LevelId = u32;

#[derive(Clone, Copy, Debug)]
enum Content {
    Block(BlockId),
    Gap(Place),
}

#[derive(Clone, Copy)]
struct Entry {
    content: Content,
    /// The parts of the statement that it is, or is in the head or the tail of.
    statement: Ids<Part>,
    level: LevelId,
    /// No statement can be put on some edge that leads to it.
    is_closed: bool,
}

/// An arm, or the top level.
#[derive(Clone, Copy)]
struct Level {
    first: Part,
    end_gap: Part,
    /// The part whose arm it is.
    head: Part,
    /// Indexes [`Skeleton::jumps`], for the innermost loop around it.
    jumps: u32,
}

pub(super) struct Skeleton {
    entries: IdVec<Part, Entry>,
    levels: IdVec<LevelId, Level>,
    /// The `return`s, then for each loop its `break`s and `continue`s.
    jumps: IdVec<u32, Vec<Part>>,
    /// For each block, its own part, or for one that was left out the part that it leads to.
    pub(super) part_of: IdVec<BlockId, Part>,
    /// Has one node for each part.
    pub(super) graph: Graph<Part>,
}

impl Skeleton {
    /// Has a part for each block but the plain statements that are `left_out`.
    pub(super) fn new(body: &Body, is_left_out: &dyn Fn(BlockId) -> bool) -> Self {
        let (entries, levels, part_of, graph) = Default::default();
        let skeleton =
            Self { entries, levels, jumps: IdVec::filled(Vec::new(), 1), part_of, graph };
        let mut builder = Builder { body, is_left_out, skeleton, successors: IdVec::default() };
        let exit = builder.arm(None, NONE, 0) + 1;
        if let Some(block) =
            body.blocks.ids().next_back().filter(|&it| body.blocks[it].role == Role::Exit)
        {
            builder.add_block(block, 0);
            builder.skeleton.entries[exit].is_closed = true;
        }
        let Builder { mut skeleton, mut successors, .. } = builder;
        skeleton.jumps[0].iter().for_each(|&part| successors[part][0] = exit);
        skeleton.graph = Graph::of_single_steps(successors.ids(), |part| successors[part]);
        skeleton
    }

    /// The part that stands for the end of the body.
    pub(super) fn end(&self) -> Part {
        self.entries.end()
    }

    #[inline]
    pub(super) fn block(&self, part: Part) -> Option<BlockId> {
        match self.entries[part].content {
            Content::Block(block) => Some(block),
            Content::Gap(_) => None,
        }
    }

    /// Whether it is the end, or in the head or the tail of a loop that is no `while` without jumps.
    pub(super) fn is_closed(&self, part: Part) -> bool {
        self.entries.get(part).is_none_or(|entry| entry.is_closed)
    }

    /// The place before a part, and before the blocks left out that lead to it.
    pub(super) fn start_of(&self, part: Part) -> Place {
        let first = self.part_of.first_failing(|&other| other < part);
        match self.entries[part].content {
            Content::Gap(place) if self.part_of.get(first) != Some(&part) => place,
            _ => Place::Before(first),
        }
    }

    /// From the start of a statement, the start of the next one in its arm that holds `obstacle` or
    /// a jump out of it, or else the end of the arm. From any other part, itself.
    pub(super) fn skip_forward(&self, part: Part, obstacle: Option<Part>) -> Part {
        let Entry { statement, level, .. } = self.entries[part];
        let Level { end_gap, jumps, .. } = self.levels[level];
        if statement.start != part || part >= end_gap {
            return part;
        }
        let next_in =
            |jumps: &Vec<Part>| jumps.get(jumps.partition_point(|&jump| jump < part)).copied();
        let obstacles = [obstacle, next_in(&self.jumps[0]), next_in(&self.jumps[jumps])];
        let first = obstacles.into_iter().flatten().min().filter(|&first| first < end_gap);
        first.map_or(end_gap, |first| self.statement_in(level, first).start)
    }

    /// Likewise the start of the statement after the last that holds `obstacle` or a jump out of it.
    pub(super) fn skip_back(&self, part: Part, obstacle: Option<Part>) -> Part {
        let Entry { statement, level, is_closed, .. } = self.entries[part];
        let Level { first, jumps, .. } = self.levels[level];
        if statement.start != part || is_closed {
            return part;
        }
        let last_in =
            |jumps: &Vec<Part>| jumps[..jumps.partition_point(|&jump| jump < part)].last().copied();
        let obstacles = [obstacle, last_in(&self.jumps[0]), last_in(&self.jumps[jumps])];
        let last = obstacles.into_iter().flatten().max().filter(|&last| last >= first);
        last.map_or(first, |last| self.statement_in(level, last).end)
    }

    fn statement_in(&self, level: LevelId, mut part: Part) -> Ids<Part> {
        while self.entries[part].level != level {
            part = self.levels[self.entries[part].level].head;
        }
        self.entries[part].statement
    }
}

struct Builder<'b> {
    body: &'b Body,
    is_left_out: &'b dyn Fn(BlockId) -> bool,
    skeleton: Skeleton,
    successors: IdVec<Part, [Part; 2]>,
}

impl Builder<'_> {
    /// Returns the gap that ends the arm.
    fn arm(&mut self, arm: Option<Arm>, head: Part, jumps: u32) -> Part {
        let body = self.body;
        let level = self.skeleton.levels.add(Level {
            first: self.skeleton.end(),
            end_gap: NONE,
            head,
            jumps,
        });
        for block in body.statements(body.blocks_in(arm)) {
            match (body.blocks[block].role, body.blocks[block].kind) {
                (Role::LoopStart | Role::LoopStep | Role::Until | Role::Exit, _) => {}
                _ if body.has_arms(block) => self.compound(block, level),
                (Role::Statement, _) if (self.is_left_out)(block) => {
                    let next = self.skeleton.end();
                    self.skeleton.part_of.push(next);
                }
                (_, kind) => {
                    let part = self.add_block(block, level);
                    if kind == BlockKind::Return || (kind == BlockKind::Jump && jumps > 0) {
                        self.skeleton.jumps[if kind == BlockKind::Return { 0 } else { jumps }]
                            .push(part);
                    }
                }
            }
        }
        let end_gap = self.add(Content::Gap(Place::EndOf(arm)), level);
        self.skeleton.levels[level].end_gap = end_gap;
        end_gap
    }

    fn compound(&mut self, test: BlockId, level: LevelId) {
        let (body, start) = (self.body, self.body.loop_start(test));
        let gap = self.add(Content::Gap(Place::Before(start.unwrap_or(test))), level);
        start.into_iter().for_each(|start| _ = self.add_block(start, level));
        let head = self.add_block(test, level);
        let mut own = Vec::from_iter(gap..=head);
        if body.is_loop(test) {
            let jumps = self.skeleton.jumps.add(Vec::new());
            own.extend(self.loop_arm(test, head, level, jumps));
            let is_closed = own.len() > 2 || !self.skeleton.jumps[jumps].is_empty();
            own[1..].iter().for_each(|&part| self.skeleton.entries[part].is_closed = is_closed);
        } else {
            let jumps = self.skeleton.levels[level].jumps;
            let [then_end, else_end] =
                [true, false].map(|branch| self.arm(Some(Arm { test, branch }), head, jumps));
            self.successors[head][1] = then_end + 1;
            self.successors[then_end][0] = else_end + 1;
        }
        let statement = Ids::new(gap, self.skeleton.end());
        own.into_iter().for_each(|part| self.skeleton.entries[part].statement = statement);
    }

    /// Returns the step or the `until`.
    fn loop_arm(&mut self, test: BlockId, head: Part, level: LevelId, jumps: u32) -> Option<Part> {
        let body = self.body;
        let end_gap = self.arm(Some(Arm { test, branch: true }), head, jumps);
        let latch = body.latch(test).map(|block| self.add_block(block, level));
        let after = self.skeleton.end();
        if body.is_test(test) {
            self.successors[head][1] = after;
            self.successors[latch.unwrap_or(end_gap)][0] = head;
        } else {
            self.successors[latch.unwrap_or(end_gap)] = [after, head];
        }
        for &part in &self.skeleton.jumps[jumps] {
            let target = self.skeleton.block(part).map(|block| body.successors(block)[0]);
            let continues = target == Some(body.latch(test).unwrap_or(test));
            self.successors[part][0] = if continues { latch.unwrap_or(head) } else { after };
        }
        latch
    }

    fn add_block(&mut self, block: BlockId, level: LevelId) -> Part {
        let part = self.add(Content::Block(block), level);
        self.skeleton.part_of.push(part);
        part
    }

    fn add(&mut self, content: Content, level: LevelId) -> Part {
        let part = self.skeleton.end();
        self.successors.push([part + 1, NONE]);
        self.skeleton.entries.add(Entry {
            content,
            statement: Ids::one(part),
            level,
            is_closed: false,
        })
    }
}
