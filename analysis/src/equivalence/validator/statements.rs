//! Executes statements. A state of `None` means that no run goes on.

use super::walk::{Function, Lost, Outcome, State, Stop, Store, Walk};
use crate::collections::Ids;
use crate::equivalence::logic::{Claim, Path, TermId};
use crate::equivalence::places::{Place, declares_input};
use crate::interpreter::unquote;
use crate::ir::{Arm, BlockId, BlockKind, BodyId, Control, ExprId, ExprKind, Target, Traits};

impl Walk<'_, '_> {
    pub(super) fn run(mut self, store: Store) -> Result<Outcome, Lost> {
        let last =
            self.statements(self.body.blocks.ids(), Some(State { path: Path::FIRST, store }))?;
        let returns = std::mem::take(&mut self.log.returns);
        Ok(Outcome { finish: self.join_all(returns, last), log: self.log })
    }

    pub(super) fn statements(
        &mut self,
        blocks: Ids<BlockId>,
        mut state: Option<State>,
    ) -> Result<Option<State>, Lost> {
        for block in self.body.statements(blocks) {
            let Some(here) = state else { break };
            self.shared.setting.pairing.checkpoint();
            self.logic().spend(1);
            if self.shared.logic.is_spent() {
                return Err(Lost);
            }
            state = match self.body.blocks[block].control {
                Control::Branch { .. } => self.branch(block, here)?,
                Control::Loop { .. } => self.repeat(block, here)?,
                Control::None => self.block(block, here)?,
            };
        }
        Ok(state)
    }

    fn branch(&mut self, test: BlockId, state: State) -> Result<Option<State>, Lost> {
        let [taken, other] = self.split(test, state)?;
        let taken =
            self.statements(self.body.blocks_in(Some(Arm { test, branch: true })), taken)?;
        let other =
            self.statements(self.body.blocks_in(Some(Arm { test, branch: false })), other)?;
        Ok(self.join(taken, other))
    }

    /// The states in which a test holds, and in which it does not.
    pub(super) fn split(
        &mut self,
        test: BlockId,
        mut state: State,
    ) -> Result<[Option<State>; 2], Lost> {
        let claim = self.truth(self.body.value(test), &mut state)?;
        Ok([self.assume(&state, claim), self.assume(&state, !claim)])
    }

    fn block(&mut self, block: BlockId, mut state: State) -> Result<Option<State>, Lost> {
        let (body, targets) = (self.body, self.body.targets(block));
        let roots = || Vec::from_iter(body.roots(block).into_iter().map(|node| body.nodes[node]));
        match body.blocks[block].kind {
            BlockKind::Skip => {}
            BlockKind::Assign => self.assignment(block, &roots(), &mut state)?,
            BlockKind::Read => {
                let mut roots = roots().into_iter();
                for &target in targets {
                    let indices = Vec::from_iter(roots.by_ref().take(target.indices as usize));
                    let indices = self.values(&indices, &mut state)?;
                    let value = self.read(&mut state);
                    self.store(target, &indices, value, &mut state);
                }
            }
            BlockKind::Print => self.print(&roots(), &mut state)?,
            BlockKind::Assert => {
                let claim = self.truth(body.value(block), &mut state)?;
                let world = state.get(Place::WORLD);
                self.stop_unless(claim, world, &mut state);
            }
            BlockKind::Call => {
                let ExprKind::Call(call) = body.exprs[body.value(block)].kind else {
                    return Err(Lost);
                };
                let call = self.call(call, &mut state)?;
                for (position, &target) in targets.iter().enumerate() {
                    let result = self.shared.apply(Function::Result(position + 1), &[call]);
                    self.store(target, &[], result, &mut state);
                }
            }
            BlockKind::Return => {
                match roots()[..] {
                    [] => {}
                    [root] if self.id != BodyId::MAIN => {
                        let value = self.value(root, &mut state)?;
                        state.set(Place::RETURNED, value);
                    }
                    ref items => self.print(items, &mut state)?,
                }
                self.log.returns.push(state);
                return Ok(None);
            }
            BlockKind::Jump if self.head != BlockId::NONE => {
                let goes_on =
                    body.successors(block)[0] == body.latch(self.head).unwrap_or(self.head);
                if goes_on { &mut self.log.continues } else { &mut self.log.breaks }.push(state);
                return Ok(None);
            }
            BlockKind::Declare if declares_input(body, block) => {}
            BlockKind::Declare => self.declare(targets[0], &roots(), &mut state)?,
            BlockKind::Jump | BlockKind::Test | BlockKind::Unfinished => return Err(Lost),
        }
        Ok(Some(state).filter(|state| state.path != Path::IMPOSSIBLE))
    }

    fn assignment(
        &mut self,
        block: BlockId,
        roots: &[ExprId],
        state: &mut State,
    ) -> Result<(), Lost> {
        let (body, targets) = (self.body, self.body.targets(block));
        if let ExprKind::Binary(op, element, operand) = body.exprs[body.value(block)].kind
            && body.has(block, Traits::UPDATE)
            && targets[0].indices > 0
        {
            let (old, indices) = self.element(element, state)?;
            let operand = self.value(operand, state)?;
            let value = self.operation(op, [old, operand], state);
            self.store(targets[0], &indices, value, state);
            return Ok(());
        }
        let values = self.values(roots, state)?;
        let (mut indices, values) = values.split_at(values.len() - targets.len());
        for (&target, &value) in targets.iter().zip(values) {
            let own = indices.split_off(..target.indices as usize).ok_or(Lost)?;
            self.store(target, own, value, state);
        }
        Ok(())
    }

    fn store(&mut self, target: Target, indices: &[TermId], mut value: TermId, state: &mut State) {
        let place = self.place(target.var);
        let mut arrays = vec![state.get(place)];
        for (depth, &index) in indices.iter().enumerate() {
            arrays.push(self.select(arrays[depth], index, state));
        }
        for (&array, &index) in arrays.iter().zip(indices).rev() {
            value = self.shared.apply(Function::Assign, &[array, index, value]);
        }
        self.assign(state, place, value);
    }

    fn declare(&mut self, target: Target, sizes: &[ExprId], state: &mut State) -> Result<(), Lost> {
        let (sizes, zero) = (self.values(sizes, state)?, self.logic().constant(0));
        for &size in &sizes {
            let is_valid = self.logic().at_least(size, zero);
            self.check(is_valid, state);
        }
        let is_number = sizes.is_empty() && !self.body.variables[target.var].is_array;
        let value = if is_number { zero } else { self.shared.apply(Function::Declare, &sizes) };
        self.store(target, &[], value, state);
        Ok(())
    }

    fn print(&mut self, items: &[ExprId], state: &mut State) -> Result<(), Lost> {
        let (mut texts, mut operands) = (Vec::new(), Vec::new());
        for &item in items {
            texts.push(match self.body.exprs[item].kind {
                ExprKind::Text(text) => Some(unquote(&self.body.texts[text])),
                _ => {
                    operands.push(self.value(item, state)?);
                    None
                }
            });
        }
        operands.push(state.get(Place::WORLD));
        let world = self.shared.apply(Function::Print(texts), &operands);
        self.assign(state, Place::WORLD, world);
        Ok(())
    }

    pub(super) fn stop_unless(&mut self, claim: Claim, world: TermId, state: &mut State) {
        let logic = &mut self.shared.logic;
        if let Some(path) = logic.assume(state.path, !claim) {
            self.log.stops.push(Stop { path, world });
        }
        state.path = logic.assume(state.path, claim).unwrap_or(Path::IMPOSSIBLE);
    }
}
