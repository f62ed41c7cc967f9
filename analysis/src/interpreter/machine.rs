//! Executes instructions, one after another.

use dashu_int::IBig;

use super::code::{Executable, Op, Operand, Origin, Slot};
use super::memory::Memory;
use super::meter::{Excess, Meter, check_size};
use super::value::{Misuse, Value};
use super::words::{parse_integer, quote};
use crate::answers::Console;
use crate::ir::{BinaryOp, Body, BodyId, Undefined, Var, compare};

/// About a millisecond.
const WORK_BETWEEN_CHECKPOINTS: u64 = 1 << 20;
pub(super) const MAX_NESTED_CALLS: usize = 10_000;

/// [`Machine::origin`] tells where.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    DivisionByZero,
    /// An index out of range, or the like. It is never [`Misuse::Excess`].
    Array(Misuse),
    Uninterpreted,
    FailedAssertion,
    /// Before a variable was read, or `nondet()`.
    EndOfInput(Option<Var>),
    Console(String),
    TooManySteps,
    Excess(Excess),
}

impl From<Excess> for Stop {
    fn from(excess: Excess) -> Self {
        Self::Excess(excess)
    }
}

impl From<Misuse> for Stop {
    fn from(misuse: Misuse) -> Self {
        match misuse {
            Misuse::Excess(excess) => Self::Excess(excess),
            misuse => Self::Array(misuse),
        }
    }
}

impl From<Undefined> for Stop {
    fn from(undefined: Undefined) -> Self {
        match undefined {
            Undefined::DivisionByZero => Self::DivisionByZero,
            Undefined::Uninterpreted => Self::Uninterpreted,
        }
    }
}

/// What a run does, for a trace.
pub(super) enum Event<'e> {
    Assigned {
        name: &'e str,
        is_local: bool,
        indices: &'e [Value],
        value: &'e Value,
    },
    Printed(&'e str),
    /// A call is about to enter its callee.
    Called {
        origin: Origin,
        is_statement: bool,
    },
    Returned,
    /// With the outcome of a test.
    Ended(Origin, Option<bool>),
}

pub(super) trait Observer {
    /// Otherwise it is spared the events that take work to make.
    const IS_WATCHING: bool = true;

    fn see(&mut self, event: Event<'_>) -> Result<(), Stop>;
}

impl Observer for () {
    const IS_WATCHING: bool = false;

    #[inline(always)]
    fn see(&mut self, _: Event<'_>) -> Result<(), Stop> {
        Ok(())
    }
}

/// A call under way, with what its caller goes on from.
struct Frame {
    caller: BodyId,
    call: usize,
    base: usize,
    is_statement: bool,
    returned: Value,
}

pub(crate) struct Machine<'c> {
    code: &'c Executable<'c>,
    memory: Memory<'c>,
    frames: Vec<Frame>,
    body: BodyId,
    /// The next instruction, or the one that stopped the run.
    at: usize,
    /// The outcome of the last test.
    flag: bool,
    /// Those of the lines that are being put together.
    words: Vec<String>,
    pub(crate) meter: Meter,
    pub(crate) assignments: u64,
    pub(crate) operations: u64,
}

impl<'c> Machine<'c> {
    /// Every number and every element starts at 0.
    pub(crate) fn new(code: &'c Executable<'c>, meter: Meter) -> Self {
        Self {
            code,
            memory: Memory::new(code, &meter),
            frames: Vec::new(),
            body: BodyId::MAIN,
            at: 0,
            flag: false,
            words: Vec::new(),
            meter,
            assignments: 0,
            operations: 0,
        }
    }

    /// By its index in [`Executable::globals`].
    pub(crate) fn global(&self, index: usize) -> &Value {
        self.memory.variable(Slot::Global(index as u32))
    }

    /// Gives a global its starting value, which must be of its type.
    pub(crate) fn set_global(&mut self, index: usize, value: Value) {
        *self.memory.variable_mut(Slot::Global(index as u32)) = value;
    }

    /// Where the run stopped.
    pub(crate) fn origin(&self) -> Origin {
        self.code.origins[self.at]
    }

    /// A step is one block.
    pub(crate) fn run(&mut self, console: &mut dyn Console, max_steps: u64) -> Result<(), Stop> {
        self.observe(console, max_steps, &mut ())
    }

    pub(super) fn observe<O: Observer>(
        &mut self,
        console: &mut dyn Console,
        max_steps: u64,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let code = self.code;
        let (mut steps, mut checked_at) = (0, self.meter.work_left());
        loop {
            self.at = match code.ops[self.at] {
                Op::Begin if steps == max_steps => return Err(Stop::TooManySteps),
                Op::Begin => {
                    steps += 1;
                    let work = checked_at - self.meter.work_left();
                    if work > WORK_BETWEEN_CHECKPOINTS || steps % 65_536 == 0 {
                        checked_at = self.meter.work_left();
                        code.db.unwind_if_revision_cancelled();
                    }
                    self.at + 1
                }
                Op::End(next) => {
                    if O::IS_WATCHING {
                        let origin = self.origin();
                        let outcome = self.body().is_test(origin.block).then_some(self.flag);
                        observer.see(Event::Ended(origin, outcome))?;
                    }
                    next[usize::from(!self.flag)] as usize
                }
                Op::Skip(when, to) if self.flag == when => to as usize,
                Op::Call { callee, arguments, is_statement } => {
                    self.call(callee, arguments as usize, is_statement, observer)?
                }
                Op::Leave => match self.frames.pop() {
                    Some(frame) => self.leave(frame, observer)?,
                    None => return Ok(()),
                },
                op => {
                    self.execute(op, console, observer)?;
                    self.at + 1
                }
            };
        }
    }

    #[inline(always)]
    fn execute(
        &mut self,
        op: Op,
        console: &mut dyn Console,
        observer: &mut impl Observer,
    ) -> Result<(), Stop> {
        let interpretation = self.code.interpretation;
        match op {
            Op::Push(operand) => {
                self.push(self.memory.get(operand, 0)?.clone());
                self.meter.has_room(0)?;
            }
            Op::Unary(op, operand) => {
                let value = self.memory.get(operand, 0)?.number()?;
                self.meter.scan(value)?;
                let result = interpretation.unary(op, value);
                self.finish_operation(result, on_stack(operand))?;
            }
            Op::Binary(op, left, right) => {
                let result =
                    self.combine(op, left, right, |a, b| interpretation.binary(op, a, b))?;
                self.finish_operation(result, on_stack(left) + on_stack(right))?;
            }
            Op::Compare(op, left, right) => {
                self.flag = self.combine(op, left, right, |a, b| compare(op, a, b))?;
                self.memory.discard(on_stack(left) + on_stack(right), &self.meter);
            }
            Op::Truth(truth) => {
                self.meter.scan(&IBig::ZERO)?;
                self.flag = truth;
            }
            Op::Not => self.flag = !self.flag,
            Op::Assert if !self.flag => return Err(Stop::FailedAssertion),
            Op::Element { array, indices, keeps } => {
                let element = self.element(array, indices as usize, keeps)?;
                self.push(element.unwrap_or_default());
                self.meter.has_room(0)?;
            }
            Op::Length { array, indices } => {
                let array = self.element(array, indices as usize, false)?;
                self.operations += 1;
                let length = array.ok_or(Misuse::NoLength)?.length()?;
                self.push(Value::Number(interpretation.input(&length.into())));
            }
            Op::List(count) => {
                let items = self.memory.take(count as usize, &self.meter);
                let list = Value::list(items, &mut self.meter)?;
                self.push(list);
            }
            Op::Read(target) => {
                let value = self.read(console, target)?;
                self.push(Value::Number(interpretation.input(&value)));
            }
            Op::Word => {
                let word = self.memory.pop(&self.meter).show(&mut self.meter)?;
                self.add_word(word)?;
            }
            Op::Text(text) => self.add_word(self.code.texts[text as usize].clone())?,
            Op::Print(count) => {
                let words = self.words.split_off(self.words.len() - count as usize);
                self.meter.exchange(words.iter().map(|word| size_of_word(word)).sum(), 0);
                let line = words.join(" ");
                self.meter.emit(&line)?;
                observer.see(Event::Printed(&line))?;
                console.print(line).map_err(Stop::Console)?;
            }
            Op::Store(var, 0) => {
                let value = self.memory.pop(&self.meter);
                self.store(var, &[], value, observer)?;
            }
            Op::Store(var, indices) => {
                let value = self.memory.pop(&self.meter);
                let indices = self.memory.take(indices as usize, &self.meter);
                self.store(var, &indices, value, observer)?;
            }
            Op::StoreAll => self.store_all(observer)?,
            Op::CountAssignments(count) => self.assignments += u64::from(count),
            Op::Declare(var, lengths) => {
                let mut value = Value::default();
                for length in self.memory.take(lengths as usize, &self.meter).iter().rev() {
                    value = value.repeated(length.number()?, &mut self.meter)?;
                }
                self.store(var, &[], value, &mut ())?;
            }
            Op::SetReturned => {
                let value = self.memory.pop(&self.meter);
                if let Some(frame) = self.frames.last_mut() {
                    frame.returned = value;
                }
            }
            Op::Uninterpreted(is_operation) => {
                self.operations += u64::from(is_operation);
                return Err(Stop::Uninterpreted);
            }
            Op::Assert | Op::Skip(..) | Op::Begin | Op::End(_) | Op::Call { .. } | Op::Leave => {}
        }
        Ok(())
    }

    #[inline]
    fn body(&self) -> &'c Body {
        &self.code.program.bodies[self.body]
    }

    #[inline]
    fn push(&mut self, value: Value) {
        self.memory.push(value, &self.meter);
    }

    #[inline(always)]
    fn combine<T>(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        apply: impl FnOnce(&IBig, &IBig) -> T,
    ) -> Result<T, Stop> {
        let left = self.memory.get(left, on_stack(right))?.number()?;
        let right = self.memory.get(right, 0)?.number()?;
        self.meter.combine(op, left, right)?;
        Ok(apply(left, right))
    }

    #[inline(always)]
    fn finish_operation(
        &mut self,
        result: Result<IBig, Undefined>,
        operands: usize,
    ) -> Result<(), Stop> {
        self.operations += 1;
        let value = result?;
        check_size(&value)?;
        self.memory.discard(operands, &self.meter);
        self.push(Value::Number(value));
        Ok(())
    }

    fn element(
        &mut self,
        array: Operand,
        count: usize,
        keeps: bool,
    ) -> Result<Option<Value>, Stop> {
        let indices = self.memory.top(count);
        indices.iter().try_for_each(|index| self.meter.search(index.words()))?;
        let element = self.memory.get(array, count)?.element(indices)?.cloned();
        self.memory.discard(if keeps { 0 } else { count + on_stack(array) }, &self.meter);
        Ok(element)
    }

    #[inline(always)]
    fn store<O: Observer>(
        &mut self,
        var: Var,
        indices: &[Value],
        value: Value,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let slot = self.code.routines[self.body].slots[var];
        if indices.is_empty() {
            self.memory.set(slot, value, &mut self.meter)?;
        } else {
            indices.iter().try_for_each(|index| self.meter.search(index.words()))?;
            self.memory.variable_mut(slot).assign(indices, value, &mut self.meter)?;
        }
        if O::IS_WATCHING
            && let Some(value) = self.memory.variable(slot).element(indices)?
        {
            let (name, is_local) = (self.body().name(var), matches!(slot, Slot::Local(_)));
            observer.see(Event::Assigned { name, is_local, indices, value })?;
        }
        Ok(())
    }

    fn store_all(&mut self, observer: &mut impl Observer) -> Result<(), Stop> {
        let targets = self.body().targets(self.origin().block);
        let values = self.memory.take(targets.len(), &self.meter);
        let count = targets.iter().map(|target| target.indices as usize).sum();
        let mut indices = self.memory.take(count, &self.meter).into_iter();
        for (target, value) in targets.iter().zip(values) {
            let indices: Vec<Value> = indices.by_ref().take(target.indices as usize).collect();
            self.store(target.var, &indices, value, observer)?;
        }
        Ok(())
    }

    fn read(&mut self, console: &mut dyn Console, target: Option<Var>) -> Result<IBig, Stop> {
        let word = console.read().map_err(Stop::Console)?.ok_or(Stop::EndOfInput(target))?;
        parse_integer(&word).map_err(|why| {
            let name = target.map_or("nondet()", |target| self.body().name(target));
            Stop::Console(format!("the input for `{name}`, {}, {why}", quote(&word)))
        })
    }

    fn add_word(&mut self, word: String) -> Result<(), Excess> {
        self.meter.exchange(0, size_of_word(&word));
        self.words.push(word);
        self.meter.has_room(0)
    }

    /// Gives the callee's first instruction.
    fn call(
        &mut self,
        callee: BodyId,
        arguments: usize,
        is_statement: bool,
        observer: &mut impl Observer,
    ) -> Result<usize, Stop> {
        self.operations += 1;
        if self.frames.len() == MAX_NESTED_CALLS {
            return Err(Excess::Calls.into());
        }
        observer.see(Event::Called { origin: self.origin(), is_statement })?;
        let (routine, arguments) =
            (&self.code.routines[callee], self.memory.take(arguments, &self.meter));
        let base = self.memory.enter(&routine.locals, &mut self.meter)?;
        let caller = std::mem::replace(&mut self.body, callee);
        let returned = Value::default();
        self.frames.push(Frame { caller, call: self.at, base, is_statement, returned });
        for (&parameter, value) in self.body().inputs.iter().flatten().zip(arguments) {
            self.store(parameter, &[], value, observer)?;
        }
        Ok(routine.start as usize)
    }

    /// Gives the instruction after the call.
    fn leave(&mut self, frame: Frame, observer: &mut impl Observer) -> Result<usize, Stop> {
        if frame.is_statement {
            for &result in self.body().outputs.iter().flatten() {
                self.push(
                    self.memory.variable(self.code.routines[self.body].slots[result]).clone(),
                );
            }
        } else {
            self.push(frame.returned);
        }
        self.memory.leave(frame.base, &self.meter);
        self.body = frame.caller;
        observer.see(Event::Returned)?;
        Ok(frame.call + 1)
    }
}

#[inline]
fn on_stack(operand: Operand) -> usize {
    usize::from(matches!(operand, Operand::Stack))
}

fn size_of_word(word: &str) -> u64 {
    4 + word.len() as u64 / 8
}
