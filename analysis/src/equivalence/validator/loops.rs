//! Executes a loop: once for all its passes, or pass by pass where they are few.

use std::rc::Rc;

use super::walk::{Carried, Loop, Lost, Partners, Pass, Role, State, THOROUGH, Walk};
use crate::collections::{BitSet, Ids};
use crate::equivalence::logic::{Claim, Logic, Substitution, TermId};
use crate::equivalence::places::Place;
use crate::ir::{self, BlockId, ExprKind, Traits};

/// A follower's loop whose tests are constant is followed this far.
const MAX_PASSES: usize = 66;

/// A loop's test on entry.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub(super) claim: Claim,
    /// It changes nothing, and can't stop the run.
    pub(super) is_pure: bool,
}

impl<'w> Walk<'w, '_> {
    pub(super) fn repeat(&mut self, head: BlockId, entry: State) -> Result<Option<State>, Lost> {
        let mut tested = entry.clone();
        let (claim, mut log) = self.apart(|walk| walk.opening(head, &mut tested));
        let claim = claim?;
        if claim == Claim::FALSE {
            self.absorb(&mut log);
            return Ok(Some(tested));
        }
        self.log.checks.append(&mut log.checks);
        if self.role != Role::Follower {
            let mut found = self.settle(head, &entry, claim, &[])?;
            let leave = self.commit(&mut found);
            self.log.loops.push(found);
            return Ok(leave);
        }
        let opening =
            Opening { claim, is_pure: tested.path == entry.path && tested.store == entry.store };
        self.follow(head, &entry, opening)
            .or_else(|Lost| self.unroll(head, &entry))
            .or_else(|Lost| self.summarise(head, &entry, claim))
    }

    pub(super) fn opening(&mut self, head: BlockId, state: &mut State) -> Result<Claim, Lost> {
        if self.body.is_test(head) {
            self.truth(self.body.value(head), state)
        } else {
            Ok(Claim::TRUE)
        }
    }

    /// Takes over what a loop did, and gives the state after it.
    pub(super) fn commit(&mut self, found: &mut Loop) -> Option<State> {
        if self.side == 0 && self.role != Role::Scout {
            self.add_neighbouring_checks(found);
        }
        self.absorb(&mut found.pass.log);
        self.log.unknowns.extend(found.carried.iter().map(|it| it.unknown));
        found.pass.leave.clone()
    }

    /// One pass in a role, with the leader's loops that lie in its partner.
    pub(super) fn pass_as(
        &mut self,
        role: Role,
        loops: &'w [Loop],
        head: BlockId,
        state: State,
    ) -> Result<Pass, Lost> {
        let partners = Partners { loops, taken: Vec::new() };
        let outer = (
            std::mem::replace(&mut self.role, role),
            std::mem::replace(&mut self.partners, partners),
        );
        let pass = self.pass(head, state);
        (self.role, self.partners) = outer;
        pass
    }

    fn pass(&mut self, head: BlockId, state: State) -> Result<Pass, Lost> {
        let outer = std::mem::replace(&mut self.head, head);
        let (ends, log) = self.apart(|walk| walk.through_arm(head, state));
        self.head = outer;
        ends.map(|[again, leave]| Pass { again, leave, log })
    }

    fn through_arm(&mut self, head: BlockId, state: State) -> Result<[Option<State>; 2], Lost> {
        let (body, latch) = (self.body, self.body.latch(head));
        let [inside, outside] =
            if body.is_test(head) { self.split(head, state)? } else { [Some(state), None] };
        self.log.breaks.extend(outside);
        let last =
            self.statements(Ids::new(head + 1, latch.unwrap_or(body.statement_end(head))), inside)?;
        let continues = std::mem::take(&mut self.log.continues);
        let [leave, again] = match (self.join_all(continues, last), latch) {
            (Some(state), Some(latch)) if body.blocks[latch].role == ir::Role::Until => {
                self.split(latch, state)?
            }
            (state, Some(latch)) => [None, self.statements(Ids::one(latch), state)?],
            (state, None) => [None, state],
        };
        let breaks = std::mem::take(&mut self.log.breaks);
        Ok([again, self.join_all(breaks, leave)])
    }

    /// For a loop that runs once at most, or whose tests are constant.
    fn unroll(&mut self, head: BlockId, entry: &State) -> Result<Option<State>, Lost> {
        let taken = self.partners.taken.len();
        let (leave, mut log) = self.apart(|walk| {
            let (mut state, mut leaves) = (entry.clone(), Vec::new());
            for _ in 0..MAX_PASSES {
                let Pass { again, leave, mut log } = walk.pass(head, state)?;
                walk.absorb(&mut log);
                leaves.extend(leave);
                let Some(again) = again else { return Ok(walk.join_all(leaves, None)) };
                state = again;
                if !leaves.is_empty() {
                    let claim = walk.opening(head, &mut state)?;
                    let is_last = walk.logic().proves(state.path, !claim, THOROUGH);
                    return is_last.then(|| walk.join_all(leaves, Some(state))).ok_or(Lost);
                }
            }
            Err(Lost)
        });
        match leave {
            Ok(_) => self.absorb(&mut log),
            Err(Lost) => self.partners.taken.truncate(taken),
        }
        leave
    }

    /// The places that a loop may change, and how deep loops nest in it.
    pub(super) fn shape_of(&mut self, head: BlockId) -> (Rc<[Place]>, u32) {
        if let Some(shape) = self.shapes.get(&head) {
            return shape.clone();
        }
        let (body, setting) = (self.body, self.shared.setting);
        let (mut places, mut open, mut height) = (BitSet::default(), Vec::new(), 0);
        for block in body.statement(head) {
            body.changes(block).iter().for_each(|&var| places.insert(self.place(var)));
            if body.has(block, Traits::EFFECT) {
                places.insert(Place::WORLD);
            }
            for node in body.nodes_of(block).filter(|_| body.has(block, Traits::CALL)) {
                if let ExprKind::Call(call) = body.expr_at(node).kind
                    && let Some(&callee) = setting.procedures.get(&*body.callee(call).text)
                {
                    places.union_with(&setting.pairing.layouts[1].footprints[callee].changes);
                }
            }
            while open.pop_if(|end| *end <= block).is_some() {}
            open.extend(body.is_loop(block).then(|| body.statement_end(block)));
            height = height.max(open.len() as u32);
        }
        self.logic().spend(body.statement(head).len() / 4);
        self.shapes.entry(head).or_insert((places.to_vec().into(), height)).clone()
    }
}

impl Loop {
    /// Gives each unknown another value. Those of inner loops have none.
    pub(super) fn substitution(&self, value: impl Fn(&Carried) -> TermId) -> Substitution {
        Substitution::new(
            self.carried.iter().map(|it| (it.unknown, value(it))),
            &self.pass.log.unknowns,
        )
    }

    /// All that holds if there is another pass.
    pub(super) fn conditions(&self, logic: &mut Logic) -> Option<Vec<Claim>> {
        let claims = logic.beyond(self.entry.path, self.pass.again.as_ref()?.path);
        logic.conjuncts(&claims)
    }
}
