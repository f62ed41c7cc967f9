//! The last guard against a step that the text can't take, or that a comment forbids.

use super::draft::Draft;
use super::mentions;
use super::plan::{Place, Slot, Step};
use super::visibility::Visibility;
use crate::ir::{Arm, Role, Var};

pub(super) fn is_admissible(draft: Draft<'_>, visibility: &Visibility<'_>, step: &Step) -> bool {
    let body = draft.body();
    match step {
        Step::Replace(node, value) => {
            let block = body.block_of(*node);
            !body.pinned.contains(*node)
                && !draft.is_frozen(block)
                && all(
                    |visit| mentions::in_value(body, value, visit),
                    |var| visibility.in_block(var, block),
                )
        }
        Step::Drop { operand, .. } => !draft.is_frozen(body.block_of(*operand)),
        Step::Retarget(block, target) => {
            !draft.is_frozen(*block)
                && all(|visit| visit(*target), |var| visibility.in_block(var, *block))
        }
        Step::Remove(block) => {
            !matches!(
                body.blocks[*block].role,
                Role::LoopStep | Role::Until | Role::Entry | Role::Exit
            ) && !draft.has_frozen(body.statement(*block))
        }
        Step::Insert(place, statement) => {
            !matches!(*place, Place::Before(block) if body.blocks[block].role == Role::Entry)
                && all(
                    |visit| mentions::in_statement(body, statement, visit),
                    |var| visibility.at(var, *place),
                )
        }
        Step::Unwrap(arm) => {
            let other = body.blocks_in(Some(Arm { branch: !arm.branch, ..*arm }));
            !draft.is_frozen(arm.test) && !draft.has_frozen(other)
        }
    }
}

fn all(for_each_slot: impl FnOnce(&mut mentions::Visit<'_>), holds: impl Fn(Var) -> bool) -> bool {
    let mut all = true;
    for_each_slot(&mut |slot| all &= !matches!(slot, Slot::Variable(var) if !holds(var)));
    all
}
