//! Where each assignment now stands, and how it came there.

use std::collections::BTreeSet;
use std::ops::Bound;

use rustc_hash::FxHashMap;

use crate::collections::{BitSet, IdVec, Ids};
use crate::ir::{BlockId, Context, Traits, Var};
use crate::passes::skeleton::{Part, Skeleton};
use crate::rewrite::Visibility;

/// Equal assignments have one pattern. Patterns are numbered in textual order.
pub(super) type PatternId = u32;
pub(super) type InstanceId = u32;
pub(super) type MoveId = u32;

pub(super) struct Pattern {
    /// The first block that has it.
    pub(super) model: BlockId,
    /// Otherwise it can only be eliminated.
    pub(super) can_move: bool,
}

/// One assignment at one place.
pub(super) struct Instance {
    pub(super) pattern: PatternId,
    /// It runs ahead of this part's own block.
    pub(super) part: Part,
    /// When it came here: 0 for those that the user wrote.
    pub(super) round: u32,
    /// The block that it is, or that first moved to become it.
    pub(super) origin: BlockId,
    pub(super) fate: Fate,
    /// The instances to look at again when this one leaves.
    pub(super) waiting: Vec<InstanceId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Stays,
    Eliminated,
    Moved(MoveId),
}

/// Instances of one pattern left their parts together, and new ones stand for them further on.
pub(super) struct Move {
    pub(super) pattern: PatternId,
    pub(super) sources: Vec<InstanceId>,
    pub(super) targets: Ids<InstanceId>,
    /// The parts that it left or passed.
    pub(super) crossed: Vec<Ids<Part>>,
}

/// A place in the order of execution. In a part, the latest arrival comes first, then the user's
/// assignments, then the part's own block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub(super) part: Part,
    rank: i32,
}

impl Position {
    pub(super) fn start_of(part: Part) -> Self {
        Self { part, rank: i32::MIN }
    }

    pub(super) fn block_of(part: Part) -> Self {
        Self { part, rank: i32::MAX }
    }

    pub(super) fn instance(self) -> Option<InstanceId> {
        (self.rank != i32::MAX).then_some(self.rank.unsigned_abs())
    }
}

pub(super) struct Motion<'a> {
    pub(super) cx: Context<'a>,
    pub(super) skeleton: &'a Skeleton,
    pub(super) live_at_end: BitSet<Var>,
    pub(super) patterns: IdVec<PatternId, Pattern>,
    /// The user's come first, in textual order.
    pub(super) instances: IdVec<InstanceId, Instance>,
    pub(super) moves: IdVec<MoveId, Move>,
    /// Where each variable is now read or changed.
    pub(super) mentions: IdVec<Var, BTreeSet<Position>>,
    changes: IdVec<Var, BTreeSet<Position>>,
}

impl<'a> Motion<'a> {
    pub(super) fn new(
        cx: Context<'a>,
        skeleton: &'a Skeleton,
        is_instance: impl Fn(BlockId) -> bool,
    ) -> Self {
        let (body, visibility) = (cx.body, Visibility::new(cx.body));
        let nowhere = IdVec::filled(BTreeSet::new(), body.variables.end());
        let (patterns, instances, moves) = Default::default();
        let live_at_end = cx.live_at_end();
        let mut motion = Self {
            cx,
            skeleton,
            live_at_end,
            patterns,
            instances,
            moves,
            mentions: nowhere.clone(),
            changes: nowhere,
        };
        let mut pattern_of = FxHashMap::default();
        for block in body.blocks.ids() {
            let part = skeleton.part_of[block];
            if !is_instance(block) {
                motion.index(block, Position::block_of(part), |set, position| {
                    _ = set.insert(position)
                });
                continue;
            }
            let is_unscoped =
                body.mentioned(block).iter().all(|&var| visibility.is_everywhere(var));
            let definition = body.definition(block).filter(|_| is_unscoped);
            let mut add =
                || motion.patterns.add(Pattern { model: block, can_move: definition.is_some() });
            let pattern = match definition {
                Some(definition) => *pattern_of
                    .entry((definition, body.has(block, Traits::UPDATE)))
                    .or_insert_with(add),
                None => add(),
            };
            motion.arrive(pattern, part, 0, block);
        }
        motion
    }

    pub(super) fn position(&self, id: InstanceId) -> Position {
        let Instance { part, round, .. } = self.instances[id];
        Position { part, rank: if round == 0 { id.cast_signed() } else { -id.cast_signed() } }
    }

    /// A block that reads as the one at a position does.
    pub(super) fn block_at(&self, position: Position) -> Option<BlockId> {
        position
            .instance()
            .map(|id| self.instances[id].origin)
            .or_else(|| self.skeleton.block(position.part))
    }

    pub(super) fn arrive(&mut self, pattern: PatternId, part: Part, round: u32, origin: BlockId) {
        let id = self.instances.add(Instance {
            pattern,
            part,
            round,
            origin,
            fate: Fate::Stays,
            waiting: Vec::new(),
        });
        self.index(origin, self.position(id), |set, position| _ = set.insert(position));
    }

    /// Returns the instances that waited for this.
    pub(super) fn leave(&mut self, id: InstanceId, fate: Fate) -> Vec<InstanceId> {
        self.index(self.instances[id].origin, self.position(id), |set, position| {
            _ = set.remove(&position)
        });
        self.instances[id].fate = fate;
        std::mem::take(&mut self.instances[id].waiting)
    }

    fn index(
        &mut self,
        block: BlockId,
        position: Position,
        change: impl Fn(&mut BTreeSet<Position>, Position),
    ) {
        let body = self.cx.body;
        body.mentioned(block).iter().for_each(|&var| change(&mut self.mentions[var], position));
        body.changes(block).iter().for_each(|&var| change(&mut self.changes[var], position));
    }

    /// The sets of what an assignment can't pass: what mentions its target, or changes an operand.
    fn blockers(&self, pattern: PatternId) -> impl Iterator<Item = &BTreeSet<Position>> {
        let (body, model) = (self.cx.body, self.patterns[pattern].model);
        let of_target = body.changes(model).iter().map(|&var| &self.mentions[var]);
        of_target.chain(body.reads(model).iter().map(|&var| &self.changes[var]))
    }

    pub(super) fn blocker_after(&self, pattern: PatternId, position: Position) -> Option<Position> {
        self.blockers(pattern).filter_map(|set| first_after(set, position)).min()
    }

    /// The last one that is in a part or before it.
    pub(super) fn blocker_up_to(&self, pattern: PatternId, part: Part) -> Option<Position> {
        self.blockers(pattern)
            .filter_map(|set| set.range(..=Position::block_of(part)).next_back().copied())
            .max()
    }
}

pub(super) fn first_after(set: &BTreeSet<Position>, position: Position) -> Option<Position> {
    set.range((Bound::Excluded(position), Bound::Unbounded)).next().copied()
}
