//! The step that removes dead assignments.

use rustc_hash::FxHashSet;

use super::motion::{Fate, InstanceId, Motion, Position, first_after};
use crate::ir::Var;

impl Motion<'_> {
    /// Returns the instances that waited for it.
    pub(super) fn eliminate(&mut self, id: InstanceId) -> Vec<InstanceId> {
        self.leave(id, Fate::Eliminated)
    }

    /// Eliminates those of some instances that are dead, or die in turn. They come in order.
    pub(super) fn eliminate_dead(&mut self, mut pending: Vec<InstanceId>) {
        while let Some(id) = pending.pop() {
            self.cx.checkpoint();
            match self.reader(id).map(Position::instance) {
                None => pending.extend(self.eliminate(id)),
                Some(Some(reader)) => self.instances[reader].waiting.push(id),
                Some(None) => {}
            }
        }
    }

    /// Some place that reads what an instance assigns. `None` if it is dead.
    pub(super) fn reader(&self, id: InstanceId) -> Option<Position> {
        let targets = self.cx.body.changes(self.instances[id].origin);
        targets.iter().find_map(|&var| self.reader_after(var, self.position(id)))
    }

    fn reader_after(&self, var: Var, start: Position) -> Option<Position> {
        let (body, skeleton) = (self.cx.body, self.skeleton);
        let is_output = self.live_at_end.contains(var);
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(position) = pending.pop() {
            let part = position.part;
            if part == skeleton.end() {
                match is_output {
                    true => return Some(Position::block_of(part)),
                    false => continue,
                }
            }
            let mention = first_after(&self.mentions[var], position);
            if let Some(mention) = mention.filter(|it| it.part == part) {
                match self.block_at(mention) {
                    Some(block) if body.reads(block).contains(&var) => return Some(mention),
                    Some(block) if body.writes(block).contains(&var) => {}
                    _ => pending.push(mention),
                }
                continue;
            }
            let mut enter =
                |part: u32| pending.extend(seen.insert(part).then(|| Position::start_of(part)));
            match skeleton.skip_forward(part, mention.map(|it| it.part)) {
                next if next > part => enter(next),
                _ => skeleton.graph.successors(part).for_each(enter),
            }
        }
        None
    }
}
