//! The step that sinks assignments. In one round, each sees the others where the round found them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::motion::{Fate, InstanceId, Motion, Move, PatternId, Position};
use crate::collections::Ids;
use crate::ir::BlockKind;
use crate::passes::skeleton::Part;

/// The instance that is in the way, or `None` for anything that will never move.
type Blocker = Option<InstanceId>;

/// The instances of a pattern whose ways meet, and where they stop.
#[derive(Default)]
struct Web {
    sources: Vec<InstanceId>,
    stops: Vec<Part>,
    crossed: Vec<Ids<Part>>,
}

impl Motion<'_> {
    /// Sinks those of some instances that can leave their part, and returns the ones to try next.
    pub(super) fn sink(&mut self, mut awake: Vec<InstanceId>, round: u32) -> Vec<InstanceId> {
        awake.retain(|&id| {
            self.instances[id].fate == Fate::Stays
                && self.patterns[self.instances[id].pattern].can_move
        });
        awake.sort_unstable_by_key(|&id| (self.instances[id].pattern, self.position(id)));
        awake.dedup();
        let (mut webs, mut blocked) = (Vec::new(), Vec::new());
        for group in awake.chunk_by(|&a, &b| self.instances[a].pattern == self.instances[b].pattern)
        {
            self.cx.checkpoint();
            let mut walk = Walk::new(self, self.instances[group[0]].pattern);
            for &id in group {
                match walk.web_of(id) {
                    Ok(web) => webs.extend(web),
                    Err(blocker) => blocked.extend(blocker.map(|blocker| (blocker, id))),
                }
            }
        }
        blocked.into_iter().for_each(|(blocker, id)| self.instances[blocker].waiting.push(id));

        let (first_arrival, mut awake) = (self.instances.end(), Vec::new());
        for Web { sources, mut stops, crossed } in webs {
            let (id, first) = (self.moves.end(), self.instances.end());
            let (pattern, origin) =
                (self.instances[sources[0]].pattern, self.instances[sources[0]].origin);
            sources.iter().for_each(|&source| awake.extend(self.leave(source, Fate::Moved(id))));
            stops.sort_unstable();
            stops.into_iter().for_each(|part| self.arrive(pattern, part, round, origin));
            self.moves.push(Move {
                pattern,
                sources,
                targets: Ids::new(first, self.instances.end()),
                crossed,
            });
        }
        for arrival in first_arrival..self.instances.end() {
            match self.reader(arrival) {
                Some(_) => awake.push(arrival),
                None => _ = self.eliminate(arrival),
            }
        }
        awake
    }
}

/// Follows the instances of one pattern.
struct Walk<'m> {
    motion: &'m Motion<'m>,
    pattern: PatternId,
    sources: FxHashSet<InstanceId>,
    /// The parts at whose start a walk has arrived.
    entered: FxHashSet<Part>,
    /// Whether the pattern reaches the start of a part unblocked along every path, where known.
    verdicts: FxHashMap<Part, Result<(), Blocker>>,
}

impl<'m> Walk<'m> {
    fn new(motion: &'m Motion<'m>, pattern: PatternId) -> Self {
        let (sources, entered, verdicts) = Default::default();
        Self { motion, pattern, sources, entered, verdicts }
    }

    /// `None` if the instance is in an earlier web, and `Err` if it can't leave its part.
    fn web_of(&mut self, id: InstanceId) -> Result<Option<Web>, Blocker> {
        if !self.sources.insert(id) {
            return Ok(None);
        }
        let (mut web, mut pending) = (Web { sources: vec![id], ..Web::default() }, Vec::new());
        if let Err(blocker) = self.advance(self.motion.position(id), &mut web, &mut pending) {
            self.sources.remove(&id);
            return Err(blocker);
        }
        while let Some(position) = pending.pop() {
            if self.advance(position, &mut web, &mut pending).is_err() {
                web.stops.push(position.part);
            }
        }
        Ok(Some(web))
    }

    /// Takes the pattern out of a part, and adds the positions to go on from.
    fn advance(
        &mut self,
        position: Position,
        web: &mut Web,
        pending: &mut Vec<Position>,
    ) -> Result<(), Blocker> {
        let (motion, skeleton, part) = (self.motion, self.motion.skeleton, position.part);
        let blocker = motion.blocker_after(self.pattern, position);
        if let Some(blocker) = blocker.filter(|it| it.part == part) {
            return Err(blocker.instance());
        }
        if self.is_jump(part) {
            return Err(None);
        }
        let next = skeleton.skip_forward(part, blocker.map(|it| it.part));
        if next > part {
            web.crossed.push(Ids::new(part, next));
            pending.extend(self.entered.insert(next).then(|| Position::start_of(next)));
            return Ok(());
        }
        for next in skeleton.graph.successors(part) {
            // Nothing can stand between a test and the gaps before it, so the test blocks here.
            if skeleton.is_closed(next) || self.is_blocking_test(next) {
                return Err(None);
            }
            if skeleton.graph.predecessors(next).len() > 1 {
                self.join(next, web, pending)?;
            }
            pending.extend(self.entered.insert(next).then(|| Position::start_of(next)));
        }
        web.crossed.push(Ids::one(part));
        Ok(())
    }

    fn kind(&self, part: Part) -> Option<BlockKind> {
        self.motion.skeleton.block(part).map(|block| self.motion.cx.body.blocks[block].kind)
    }

    fn is_jump(&self, part: Part) -> bool {
        matches!(self.kind(part), Some(BlockKind::Jump | BlockKind::Return))
    }

    fn is_blocking_test(&self, part: Part) -> bool {
        self.kind(part) == Some(BlockKind::Test)
            && self.motion.blocker_up_to(self.pattern, part).is_some_and(|it| it.part == part)
    }

    /// If every path to a part has an instance that can come here, adds those to the web.
    fn join(
        &mut self,
        part: Part,
        web: &mut Web,
        pending: &mut Vec<Position>,
    ) -> Result<(), Blocker> {
        if let Some(&verdict) = self.verdicts.get(&part) {
            return verdict;
        }
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        if let Err(blocker) = self.walk_back(part, &mut seen, &mut found) {
            self.verdicts.insert(part, Err(blocker));
            return Err(blocker);
        }
        self.verdicts.extend(seen.into_iter().map(|part| (part, Ok(()))));
        for source in found.into_iter().filter(|&source| self.sources.insert(source)) {
            web.sources.push(source);
            pending.push(self.motion.position(source));
        }
        Ok(())
    }

    /// `seen` gets the parts whose start it passes.
    fn walk_back(
        &self,
        start: Part,
        seen: &mut FxHashSet<Part>,
        found: &mut Vec<InstanceId>,
    ) -> Result<(), Blocker> {
        let (motion, skeleton) = (self.motion, self.motion.skeleton);
        let mut pending = vec![start];
        while let Some(part) = pending.pop() {
            match self.verdicts.get(&part) {
                Some(&verdict) => verdict?,
                None if part == 0 => return Err(None),
                None if seen.insert(part) => {
                    for (before, _) in skeleton.graph.predecessors(part) {
                        let blocker = motion.blocker_up_to(self.pattern, before);
                        match blocker.filter(|it| it.part == before).map(Position::instance) {
                            _ if skeleton.is_closed(before) || self.is_jump(before) => {
                                return Err(None);
                            }
                            Some(Some(id)) if motion.instances[id].pattern == self.pattern => {
                                found.push(id)
                            }
                            Some(blocker) => return Err(blocker),
                            None => {
                                pending.push(skeleton.skip_back(before, blocker.map(|it| it.part)))
                            }
                        }
                    }
                }
                None => {}
            }
        }
        Ok(())
    }
}
