//! Evaluates expressions in the order of a run, and notes where that may fail or stop.

use dashu_int::IBig;

use super::walk::{Function, Lost, State, Walk};
use crate::answers::Interpretation;
use crate::equivalence::Relation;
use crate::equivalence::logic::{Claim, TermId};
use crate::equivalence::places::Place;
use crate::ir::{BinaryOp, ExprId, ExprKind, UnaryOp};

/// How many assignments to other elements a read looks past.
const MAX_ASSIGNMENTS: usize = 16;

impl<'a> Walk<'_, 'a> {
    pub(super) fn values(
        &mut self,
        exprs: &[ExprId],
        state: &mut State,
    ) -> Result<Vec<TermId>, Lost> {
        exprs.iter().map(|&expr| self.value(expr, state)).collect()
    }

    pub(super) fn value(&mut self, expr: ExprId, state: &mut State) -> Result<TermId, Lost> {
        let (body, interpretation) = (self.body, self.shared.interpretation);
        Ok(match body.exprs[expr].kind {
            ExprKind::Variable(var) | ExprKind::Changed(var) => state.get(self.place(var)),
            ExprKind::Constant(constant) => {
                self.logic().constant(interpretation.constant(&body.constants[constant]))
            }
            ExprKind::Unary(UnaryOp::Plus, operand) => self.value(operand, state)?,
            ExprKind::Unary(UnaryOp::Minus, operand) => {
                let operand = self.value(operand, state)?;
                self.negative(operand)
            }
            ExprKind::Binary(op, left, right) if op.is_arithmetic() => {
                let operands = [self.value(left, state)?, self.value(right, state)?];
                self.operation(op, operands, state)
            }
            ExprKind::Element(..) => self.element(expr, state)?.0,
            ExprKind::Length(array) => {
                let array = self.value(array, state)?;
                let shape = self.shape(array);
                let has_length = self.predicate(Function::HasLength, &[shape]);
                self.check(has_length, state);
                self.shared.apply(Function::Length, &[shape])
            }
            ExprKind::List(list) => {
                let items = self.values(&body.lists[list], state)?;
                self.shared.apply(Function::List, &items)
            }
            ExprKind::Arbitrary => self.read(state),
            ExprKind::Call(call) if body.callee(call).procedure.is_none() => {
                let arguments = self.values(&body.calls[call].arguments, state)?;
                self.number(Function::Undefined(&body.callee(call).text), &arguments)
            }
            ExprKind::Call(call) => {
                let call = self.call(call, state)?;
                self.shared.apply(Function::Result(0), &[call])
            }
            _ => return Err(Lost),
        })
    }

    /// A test, or the constant that the path makes of it.
    pub(super) fn truth(&mut self, expr: ExprId, state: &mut State) -> Result<Claim, Lost> {
        match self.body.exprs[expr].kind {
            ExprKind::Bool(truth) => Ok(Claim::constant(truth)),
            ExprKind::Unary(UnaryOp::Not, operand) => Ok(!self.truth(operand, state)?),
            ExprKind::Binary(op, left, right) if op.is_connective() => {
                let sign = |claim: Claim| if op == BinaryOp::And { claim } else { !claim };
                let goes_on = sign(self.truth(left, state)?);
                let Some(mut inner) = self.assume(state, goes_on) else { return Ok(sign(goes_on)) };
                let before = inner.clone();
                let holds = sign(self.truth(right, &mut inner)?);
                if inner.path != before.path || inner.store != before.store {
                    let skipped = self.assume(state, !goes_on);
                    *state = self.join(Some(inner), skipped).ok_or(Lost)?;
                }
                Ok(sign(self.logic().both(goes_on, holds)))
            }
            ExprKind::Binary(op, left, right) if !op.is_arithmetic() => {
                let operands = [self.value(left, state)?, self.value(right, state)?];
                let claim = self.comparison(op, operands);
                Ok(self.decide(claim, state))
            }
            _ => Err(Lost),
        }
    }

    fn decide(&mut self, claim: Claim, state: &State) -> Claim {
        self.shared.logic.decide(state.path, claim, self.shared.effort)
    }

    fn comparison(&mut self, op: BinaryOp, [left, right]: [TermId; 2]) -> Claim {
        match op {
            _ if self.shared.interpretation == Interpretation::Free => {
                self.predicate(Function::Operator(op), &[left, right])
            }
            BinaryOp::Equal => self.logic().equal(left, right),
            BinaryOp::Less => !self.logic().at_least(left, right),
            BinaryOp::LessEqual => self.logic().at_least(right, left),
            BinaryOp::Greater => !self.logic().at_least(right, left),
            BinaryOp::GreaterEqual => self.logic().at_least(left, right),
            _ => !self.logic().equal(left, right),
        }
    }

    fn negative(&mut self, operand: TermId) -> TermId {
        let is_constant = self.logic().as_constant(operand).is_some();
        match self.shared.interpretation {
            Interpretation::Boolean => {
                let one = self.logic().constant(1);
                self.logic().difference(one, operand)
            }
            Interpretation::Free if !is_constant => self.shared.apply(Function::Sign, &[operand]),
            _ => self.logic().scaled(operand, &IBig::NEG_ONE),
        }
    }

    pub(super) fn operation(
        &mut self,
        op: BinaryOp,
        [left, right]: [TermId; 2],
        state: &mut State,
    ) -> TermId {
        let logic = &mut self.shared.logic;
        match (self.shared.interpretation, op) {
            (Interpretation::Integer, BinaryOp::Add) => logic.sum(left, right),
            (Interpretation::Integer, BinaryOp::Subtract) => logic.difference(left, right),
            (Interpretation::Integer, BinaryOp::Multiply) => logic.product(left, right),
            (Interpretation::Integer, _) => self.division(op, [left, right], state),
            (Interpretation::Boolean, BinaryOp::Add | BinaryOp::Multiply) => {
                let one = logic.constant(1);
                let [left, right] = [left, right].map(|it| logic.at_least(it, one));
                let claim = if op == BinaryOp::Add {
                    logic.either(left, right)
                } else {
                    logic.both(left, right)
                };
                self.bit(claim)
            }
            _ => self.number(Function::Operator(op), &[left, right]),
        }
    }

    /// The value matters only where the divisor is not 0.
    fn division(
        &mut self,
        op: BinaryOp,
        [dividend, divisor]: [TermId; 2],
        state: &mut State,
    ) -> TermId {
        let zero = self.logic().constant(0);
        let is_defined = !self.logic().equal(divisor, zero);
        self.check(is_defined, state);
        let is_small = self.shared.digs && {
            let logic = self.logic();
            let claims = [logic.at_least(dividend, zero), !logic.at_least(dividend, divisor)];
            claims.into_iter().all(|claim| self.decide(claim, state) == Claim::TRUE)
        };
        let logic = self.logic();
        match (op, logic.cofactor(dividend, divisor)) {
            (BinaryOp::Divide, Some(cofactor)) => cofactor,
            (_, Some(_)) => zero,
            (BinaryOp::Divide, None) if is_small => zero,
            (_, None) if is_small => dividend,
            (BinaryOp::Divide, None) => logic.quotient(dividend, divisor),
            (_, None) => logic.remainder(dividend, divisor),
        }
    }

    /// An element, and its indices. The array is read after them.
    pub(super) fn element(
        &mut self,
        mut expr: ExprId,
        state: &mut State,
    ) -> Result<(TermId, Vec<TermId>), Lost> {
        let mut indices = Vec::new();
        while let ExprKind::Element(array, index) = self.body.exprs[expr].kind {
            indices.push(index);
            expr = array;
        }
        indices.reverse();
        // A call in an index may assign the array. Any other array is computed first.
        let is_variable =
            matches!(self.body.exprs[expr].kind, ExprKind::Variable(_) | ExprKind::Changed(_));
        let early = self.value(expr, state)?;
        let indices = self.values(&indices, state)?;
        let array = if is_variable { self.value(expr, state)? } else { early };
        Ok((indices.iter().fold(array, |array, &index| self.select(array, index, state)), indices))
    }

    pub(super) fn select(&mut self, mut array: TermId, index: TermId, state: &mut State) -> TermId {
        let shape = self.shape(array);
        let has_index = self.predicate(Function::HasIndex, &[shape, index]);
        self.check(has_index, state);
        let assign = self.shared.function(Function::Assign);
        for _ in 0..MAX_ASSIGNMENTS {
            let Some(&[older, at, value]) = self.logic().operands_of(array, assign) else { break };
            match self.logic().equal(at, index) {
                Claim::TRUE => return value,
                Claim::FALSE => array = older,
                _ => break,
            }
        }
        self.shared.apply(Function::Element, &[array, index])
    }

    /// An array with the same indices.
    fn shape(&mut self, mut array: TermId) -> TermId {
        let assign = self.shared.function(Function::Assign);
        for _ in 0..MAX_ASSIGNMENTS {
            array = self.logic().operands_of(array, assign).map_or(array, |operands| operands[0]);
        }
        array
    }

    pub(super) fn read(&mut self, state: &mut State) -> TermId {
        let world = state.get(Place::WORLD);
        let after = self.shared.apply(Function::Read, &[world]);
        self.assign(state, Place::WORLD, after);
        self.number(Function::Input, &[world])
    }

    /// Gives the term of which the procedure's results are functions.
    pub(super) fn call(&mut self, call: u32, state: &mut State) -> Result<TermId, Lost> {
        let (body, setting) = (self.body, self.shared.setting);
        let callee = *setting.procedures.get(&*body.callee(call).text).ok_or(Lost)?;
        let footprint = &setting.pairing.layouts[1].footprints[callee];
        let mut operands = self.values(&body.calls[call].arguments, state)?;
        let world = state.get(Place::WORLD);
        operands.extend(footprint.reads.to_vec().into_iter().map(|place| state.get(place)));
        operands.extend(footprint.changes.contains(Place::WORLD).then_some(world));
        let call = self.shared.apply(Function::Call(callee), &operands);
        if setting.relation == Relation::Refinement {
            let is_safe = self.predicate(Function::IsSafe, &[call]);
            self.check(is_safe, state);
        }
        if !setting.surely_return.contains(callee) {
            let returns = self.predicate(Function::Returns, &[call]);
            let (returns, stuck) =
                (self.decide(returns, state), self.shared.apply(Function::Stuck, &[call, world]));
            self.stop_unless(returns, stuck, state);
        }
        for place in footprint.changes.to_vec() {
            let old = if footprint.writes.contains(place) { call } else { state.get(place) };
            let value = self.shared.apply(Function::Global(place), &[call, old]);
            self.assign(state, place, value);
        }
        Ok(call)
    }

    /// The run fails here, unless the claim holds.
    pub(super) fn check(&mut self, claim: Claim, state: &mut State) {
        match self.shared.setting.relation {
            _ if claim == Claim::TRUE => {}
            Relation::Refinement => self.log.checks.push((state.path, claim)),
            Relation::Equivalence => {
                let (claim, world) = (self.decide(claim, state), state.get(Place::WORLD));
                self.stop_unless(claim, world, state);
            }
        }
    }

    fn predicate(&mut self, function: Function<'a>, operands: &[TermId]) -> Claim {
        let (value, zero) = (self.shared.apply(function, operands), self.logic().constant(0));
        self.logic().equal(value, zero)
    }

    /// For a function that gives no array.
    fn number(&mut self, function: Function<'a>, operands: &[TermId]) -> TermId {
        if self.shared.interpretation != Interpretation::Boolean {
            return self.shared.apply(function, operands);
        }
        let claim = self.predicate(function, operands);
        self.bit(claim)
    }

    fn bit(&mut self, claim: Claim) -> TermId {
        let [one, zero] = [1, 0].map(|number| self.logic().constant(number));
        self.logic().choice(claim, one, zero)
    }
}
