//! Decides which moves were worth making. A move is, if one of its results was eliminated or moved
//! on in such a move, or if it cleared the way for such a move.

use std::collections::BTreeSet;

use super::motion::{Fate, InstanceId, Motion, MoveId};
use crate::collections::IdVec;
use crate::ir::Var;
use crate::passes::skeleton::Part;

/// For each variable, the moves that concern it, by the parts that they left.
type Departures = IdVec<Var, BTreeSet<(Part, MoveId)>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Undone,
    Kept,
    /// Nothing is left of its results, so its sources just go, and need nothing out of their way.
    Vanished,
}

impl Motion<'_> {
    /// Tells for each instance whether the result has it.
    pub(super) fn survivors(&self) -> IdVec<InstanceId, bool> {
        let verdicts = self.verdicts();
        let mut is_present: IdVec<InstanceId, bool> = self
            .instances
            .ids()
            .map(|instance| self.verdict_on(&verdicts, instance) == Verdict::Undone)
            .collect();
        for id in self.moves.ids().filter(|&id| verdicts[id] == Verdict::Undone) {
            self.moves[id].targets.for_each(|target| is_present[target] = false);
        }
        is_present
    }

    /// What became of an instance after it was made. `Undone` is nothing.
    fn verdict_on(&self, verdicts: &IdVec<MoveId, Verdict>, instance: InstanceId) -> Verdict {
        match self.instances[instance].fate {
            Fate::Stays => Verdict::Undone,
            Fate::Eliminated => Verdict::Vanished,
            Fate::Moved(id) => verdicts[id],
        }
    }

    fn verdicts(&self) -> IdVec<MoveId, Verdict> {
        let body = self.cx.body;
        let mut mentioning: Departures = IdVec::filled(BTreeSet::new(), body.variables.end());
        let mut changing = mentioning.clone();
        for (id, this) in self.moves.entries() {
            let model = self.patterns[this.pattern].model;
            for departure in this.sources.iter().map(|&source| (self.instances[source].part, id)) {
                body.mentioned(model).iter().for_each(|&var| _ = mentioning[var].insert(departure));
                body.changes(model).iter().for_each(|&var| _ = changing[var].insert(departure));
            }
        }
        let mut verdicts = IdVec::filled(Verdict::Undone, self.moves.end());
        for (id, this) in self.moves.entries().rev() {
            let mut results = this.targets.map(|target| self.verdict_on(&verdicts, target));
            if results.clone().all(|verdict| verdict == Verdict::Vanished) {
                verdicts[id] = Verdict::Vanished;
            } else if verdicts[id] == Verdict::Kept
                || results.any(|verdict| verdict != Verdict::Undone)
            {
                verdicts[id] = Verdict::Kept;
                let model = self.patterns[this.pattern].model;
                body.changes(model)
                    .iter()
                    .for_each(|&var| self.keep_enablers(id, &mut mentioning[var], &mut verdicts));
                body.reads(model)
                    .iter()
                    .for_each(|&var| self.keep_enablers(id, &mut changing[var], &mut verdicts));
            }
        }
        verdicts
    }

    /// Keeps the earlier moves that took a blocker out of a part that this move leaves or crosses.
    /// No move that is judged after it needs to see those departures again.
    fn keep_enablers(
        &self,
        id: MoveId,
        departures: &mut BTreeSet<(Part, MoveId)>,
        verdicts: &mut IdVec<MoveId, Verdict>,
    ) {
        for parts in &self.moves[id].crossed {
            let seen = departures.extract_if((parts.start, 0)..(parts.end, 0), |_| true);
            seen.filter(|&(_, other)| other < id)
                .for_each(|(_, other)| verdicts[other] = Verdict::Kept);
        }
    }
}
