//! The variables of a run, and the values that wait for their operator.

use super::code::{Executable, Operand, Slot};
use super::meter::{Excess, Meter, check_size};
use super::value::{Misuse, SLOT_WORDS, Value};

pub(super) struct Memory<'c> {
    constants: &'c [Value],
    /// The globals, then the locals of each call under way.
    variables: Vec<Value>,
    /// Where the locals of the innermost call start.
    pub(super) base: usize,
    stack: Vec<Value>,
    /// What every array is before it is assigned.
    unset_array: Value,
}

impl<'c> Memory<'c> {
    pub(super) fn new(code: &'c Executable<'_>, meter: &Meter) -> Self {
        let (variables, stack) = Default::default();
        let unset_array = Value::table(meter);
        let mut memory =
            Self { constants: &code.constants, variables, base: 0, stack, unset_array };
        memory.variables = code.globals.iter().map(|it| memory.unset(it.is_array)).collect();
        memory
    }

    pub(super) fn unset(&self, is_array: bool) -> Value {
        if is_array { self.unset_array.clone() } else { Value::default() }
    }

    #[inline]
    fn address(&self, slot: Slot) -> usize {
        match slot {
            Slot::Global(index) => index as usize,
            Slot::Local(index) => self.base + index as usize,
        }
    }

    #[inline]
    pub(super) fn variable(&self, slot: Slot) -> &Value {
        &self.variables[self.address(slot)]
    }

    /// A variable keeps its type. An element that nothing has assigned serves as either.
    #[inline]
    pub(super) fn set(
        &mut self,
        slot: Slot,
        value: Value,
        meter: &mut Meter,
    ) -> Result<(), Misuse> {
        let address = self.address(slot);
        let variable = &mut self.variables[address];
        *variable = match (&*variable, &value) {
            (Value::Number(old), Value::Number(new)) => meter.hold(old, new).map(|()| value)?,
            (Value::Number(_), Value::Array(_)) => return Err(Misuse::NotANumber),
            (Value::Array(_), Value::Array(_)) => value,
            (Value::Array(_), Value::Number(new)) if new.is_zero() => self.unset_array.clone(),
            (Value::Array(_), Value::Number(_)) => return Err(Misuse::NotAnArray),
        };
        Ok(())
    }

    pub(super) fn variable_mut(&mut self, slot: Slot) -> &mut Value {
        let address = self.address(slot);
        &mut self.variables[address]
    }

    /// Starts the locals of a call, and gives the base of the caller's.
    pub(super) fn enter(&mut self, locals: &[bool], meter: &mut Meter) -> Result<usize, Excess> {
        meter.allocate(locals.len() as u64 * SLOT_WORDS)?;
        meter.exchange(0, locals.len() as u64 * SLOT_WORDS);
        let base = std::mem::replace(&mut self.base, self.variables.len());
        locals.iter().for_each(|&is_array| self.variables.push(self.unset(is_array)));
        Ok(base)
    }

    pub(super) fn leave(&mut self, base: usize, meter: &Meter) {
        let locals = self.variables.drain(std::mem::replace(&mut self.base, base)..);
        meter.exchange(locals.map(|local| SLOT_WORDS + local.words()).sum(), 0);
    }

    /// An operand on the stack lies under `above` other values.
    #[inline]
    pub(super) fn get(&self, operand: Operand, above: usize) -> Result<&Value, Misuse> {
        match operand {
            Operand::Stack => Ok(&self.stack[self.stack.len() - 1 - above]),
            Operand::Variable(slot) => Ok(self.variable(slot)),
            Operand::Constant(index) => {
                let constant = &self.constants[index as usize];
                check_size(constant.number()?)?;
                Ok(constant)
            }
        }
    }

    pub(super) fn top(&self, count: usize) -> &[Value] {
        &self.stack[self.stack.len() - count..]
    }

    #[inline]
    pub(super) fn push(&mut self, value: Value, meter: &Meter) {
        meter.exchange(0, SLOT_WORDS + value.words());
        self.stack.push(value);
    }

    #[inline]
    pub(super) fn pop(&mut self, meter: &Meter) -> Value {
        let value = self.stack.pop().unwrap_or_default();
        meter.exchange(SLOT_WORDS + value.words(), 0);
        value
    }

    #[inline]
    pub(super) fn discard(&mut self, count: usize, meter: &Meter) {
        (0..count).for_each(|_| _ = self.pop(meter));
    }

    pub(super) fn take(&mut self, count: usize, meter: &Meter) -> Vec<Value> {
        let values = self.stack.split_off(self.stack.len().saturating_sub(count));
        meter.exchange(values.iter().map(|value| SLOT_WORDS + value.words()).sum(), 0);
        values
    }
}
