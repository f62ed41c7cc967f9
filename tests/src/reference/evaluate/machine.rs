//! Walks the tree of a resolved program.

use std::collections::{BTreeMap, HashMap};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::{Algebra, Event, Run, Side, Start, Stop, Store, Value};
use crate::ast::{Declared, Expr, Program, Ranks, Stmt};

const MAX_ITERATIONS: u32 = 60;
const MAX_CALLS: u32 = 200;
const MAX_DEPTH: usize = 30;
const MAX_BITS: usize = 600;

/// Why a statement did not come to its end.
enum Jump {
    Break,
    Continue,
    Return(IBig),
    Stop(Stop),
}

impl From<Stop> for Jump {
    fn from(stop: Stop) -> Jump {
        Jump::Stop(stop)
    }
}

struct Machine<'a> {
    program: &'a Program,
    ranks: Ranks,
    /// The first and the last block of each statement, by its address.
    blocks: HashMap<*const Stmt, (usize, usize)>,
    start: &'a Start,
    run: Run,
    reads: usize,
    iterations_left: u32,
    calls_left: u32,
    depth: usize,
    /// How far apart the two sides of each comparison in the last test were.
    gaps: Vec<IBig>,
    see: &'a mut dyn FnMut(usize, Side, &Store),
}

/// `patience` multiplies the iterations and calls after which the run is cut off.
pub(super) fn execute(
    program: &Program,
    start: &Start,
    patience: u32,
    see: &mut dyn FnMut(usize, Side, &Store),
) -> Run {
    let program = &program.resolved();
    let mut blocks = HashMap::new();
    for (index, stmt) in program.blocks().into_iter().enumerate() {
        blocks.entry(std::ptr::from_ref(stmt)).or_insert((index, index)).1 = index;
    }
    let mut machine = Machine {
        program,
        ranks: program.ranks(),
        blocks,
        start,
        run: Run { store: start.store.clone(), ..Run::default() },
        reads: 0,
        iterations_left: MAX_ITERATIONS * patience,
        calls_left: MAX_CALLS * patience,
        depth: 0,
        gaps: Vec::new(),
        see,
    };
    for (name, rank) in machine.ranks.clone() {
        machine.run.store.remove(&name);
        machine.set(&name, Value::unset(rank));
    }
    machine.declare(&program.declared);
    machine.run.arrays.extend(start.arrays.clone());
    if let Err(Jump::Stop(stop)) = machine.body(&program.body) {
        machine.run.stop = Some(stop);
    }
    machine.run
}

impl<'a> Machine<'a> {
    fn body(&mut self, body: &'a [Stmt]) -> Result<(), Jump> {
        body.iter().try_for_each(|stmt| self.statement(stmt))
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Result<(), Jump> {
        match stmt {
            Stmt::Annotation(..) | Stmt::Define(_) => Ok(()),
            Stmt::If(test, then, otherwise) => match self.test(stmt, test)? {
                true => self.body(then),
                false => self.body(otherwise),
            },
            Stmt::While(test, body) | Stmt::Repeat(body, test) => {
                self.iterate(stmt, test, body, None)
            }
            Stmt::For(it) => {
                self.statement(&it.init)?;
                self.iterate(stmt, &it.test_under(self.start.bound), &it.body, Some(&it.step))
            }
            Stmt::Let(name, None, body) => {
                self.set(name, self.unset(name));
                self.body(body)
            }
            Stmt::Call(name, arguments, results) => {
                let (call, back) = self.blocks[&std::ptr::from_ref(stmt)];
                self.show(call, Side::Entry);
                let values = self.call(name, arguments)?.1;
                for (result, value) in results.iter().zip(values) {
                    self.set(result, value);
                }
                self.show(back, Side::Exit);
                Ok(())
            }
            _ => {
                let block = self.blocks[&std::ptr::from_ref(stmt)].0;
                self.show(block, Side::Entry);
                let jump = self.block(stmt)?;
                self.show(block, Side::Exit);
                jump.map_or_else(|| stmt.bodies().into_iter().try_for_each(|it| self.body(it)), Err)
            }
        }
    }

    fn iterate(
        &mut self,
        stmt: &'a Stmt,
        test: &Expr,
        body: &'a [Stmt],
        step: Option<&'a Stmt>,
    ) -> Result<(), Jump> {
        let tests_last = matches!(stmt, Stmt::Repeat(..));
        let (mut old_gaps, mut is_stuck, mut skips_test) = (Vec::new(), false, tests_last);
        let mut passes = || loop {
            if !std::mem::take(&mut skips_test) {
                if self.test(stmt, test)? == tests_last {
                    return Ok(());
                }
                let shrinks = self.gaps.iter().zip(&old_gaps).any(|(new, old)| new < old);
                is_stuck = self.gaps.is_empty() || !(shrinks || old_gaps.is_empty());
                old_gaps = std::mem::take(&mut self.gaps);
            }
            self.iterations_left =
                self.iterations_left.checked_sub(1).ok_or(Stop::TooManyIterations)?;
            match self.body(body) {
                Err(Jump::Break) => return Ok(()),
                Err(Jump::Continue) => {}
                other => other?,
            }
            step.into_iter().try_for_each(|step| self.statement(step))?;
        };
        let result = passes();
        if matches!(result, Err(Jump::Stop(Stop::TooManyIterations))) {
            self.run.seems_endless |= is_stuck;
        }
        result
    }

    fn test(&mut self, stmt: &Stmt, test: &Expr) -> Result<bool, Stop> {
        let block = self.blocks[&std::ptr::from_ref(stmt)].0;
        self.show(block, Side::Entry);
        self.gaps.clear();
        let holds = self.holds(test)?;
        self.show(block, Side::Exit);
        Ok(holds)
    }

    fn show(&mut self, block: usize, side: Side) {
        (self.see)(block, side, &self.run.store);
    }

    fn block(&mut self, stmt: &Stmt) -> Result<Option<Jump>, Stop> {
        match stmt {
            Stmt::Assign(target, value) | Stmt::Let(target, Some(value), _) => {
                let is_read = *value == Expr::Unknown;
                let value = self.value(value)?;
                self.set(target, value);
                self.run.assignments += u64::from(!is_read);
            }
            Stmt::Store(places, values) => {
                let places = places.iter().map(|place| self.locate(place));
                let places = places.collect::<Result<Vec<_>, _>>()?;
                for ((name, indices), value) in places.into_iter().zip(self.values(values)?) {
                    self.store(name, &indices, value)?;
                }
                self.run.assignments += values.len() as u64;
            }
            Stmt::Update(place, operator, value) => {
                let (name, indices) = self.locate(place)?;
                let operands = [number(self.load(name, &indices)?), self.number(value)?];
                let new =
                    self.apply(&Expr::binary(operator, place.clone(), value.clone()), &operands)?;
                self.store(name, &indices, Value::Number(new))?;
                self.run.assignments += 1;
            }
            Stmt::Read(targets) | Stmt::Havoc(targets) => {
                for target in targets {
                    let value = self.read()?;
                    self.set(target, value);
                }
            }
            Stmt::ReadInto(places) => {
                for place in places {
                    let ((name, indices), value) = (self.locate(place)?, self.read()?);
                    self.store(name, &indices, value)?;
                }
            }
            Stmt::Print(items) => self.print(items)?,
            Stmt::Assert(test) if !self.holds(test)? => return Err(Stop::FailedAssertion),
            Stmt::Return(Some(value)) if self.depth > 0 => {
                return Ok(Some(Jump::Return(self.number(value)?)));
            }
            Stmt::Return(value) => {
                value.iter().try_for_each(|value| self.print(std::slice::from_ref(value)))?;
                return Ok(Some(Jump::Return(IBig::ZERO)));
            }
            Stmt::Break => return Ok(Some(Jump::Break)),
            Stmt::Continue => return Ok(Some(Jump::Continue)),
            _ => {}
        }
        Ok(None)
    }

    /// Gives the value that the callee returns, and its results.
    fn call(&mut self, name: &str, arguments: &[Expr]) -> Result<(IBig, Vec<Value>), Stop> {
        let is_callee = |stmt: &&Stmt| matches!(stmt, Stmt::Define(it) if it.name == name);
        let definition = self.program.body.iter().find(is_callee).expect("a defined callee");
        let Stmt::Define(callee) = definition else { unreachable!() };
        let arguments = self.values(arguments)?;
        self.run.operations += 1;
        self.calls_left = self.calls_left.checked_sub(1).ok_or(Stop::TooManyIterations)?;
        if self.depth == MAX_DEPTH {
            return Err(Stop::TooManyIterations);
        }

        let callers: BTreeMap<_, _> =
            callee.own_names().map(|it| (it, self.run.value(it))).collect();
        let gaps = std::mem::take(&mut self.gaps);
        callee.own_names().for_each(|local| self.set(local, self.unset(local)));
        self.declare(&callee.declared);
        callee.parameters.iter().zip(arguments).for_each(|(name, value)| self.set(name, value));

        let (entry, exit) = self.blocks[&std::ptr::from_ref(definition)];
        self.depth += 1;
        [Side::Entry, Side::Exit].into_iter().for_each(|side| self.show(entry, side));
        let returned = match self.body(&callee.body) {
            Err(Jump::Stop(stop)) => return Err(stop),
            Err(Jump::Return(value)) => value,
            _ => IBig::ZERO,
        };
        [Side::Entry, Side::Exit].into_iter().for_each(|side| self.show(exit, side));
        self.depth -= 1;

        let results = callee.results.iter().map(|result| self.run.value(result)).collect();
        callers.into_iter().for_each(|(name, value)| self.set(name, value));
        self.gaps = gaps;
        Ok((returned, results))
    }

    fn declare(&mut self, declared: &Declared) {
        for (name, length) in declared {
            if let Some(length) = length {
                let length = self.start.algebra.constant(&(*length).into());
                let length = usize::try_from(length).expect("a length is small");
                self.set(name, Value::List(vec![Value::unset(0); length]));
            }
        }
    }

    fn read(&mut self) -> Result<Value, Stop> {
        let value = self.start.reads.get(self.reads).ok_or(Stop::EndOfInput)?;
        self.reads += 1;
        self.run.events.push(Event::Read(value.clone()));
        Ok(Value::Number(value.clone()))
    }

    fn print(&mut self, items: &[Expr]) -> Result<(), Stop> {
        let words = items.iter().map(|item| match item {
            Expr::Text(text) => Ok(text.clone()),
            _ => self.value(item).map(|value| value.to_string()),
        });
        let line = words.collect::<Result<Vec<_>, _>>()?.join(" ");
        self.run.events.push(Event::Print(line));
        Ok(())
    }

    fn rank(&self, name: &str) -> usize {
        self.ranks.get(name).copied().unwrap_or(0)
    }

    fn unset(&self, name: &str) -> Value {
        Value::unset(self.rank(name))
    }

    fn set(&mut self, name: &str, value: Value) {
        match value {
            Value::Number(value) => drop(self.run.store.insert(name.to_owned(), value)),
            array => drop(self.run.arrays.insert(name.to_owned(), array)),
        }
    }

    fn locate<'e>(&mut self, place: &'e Expr) -> Result<(&'e str, Vec<IBig>), Stop> {
        let (name, indices) = place.place().expect("a variable or an element");
        Ok((name, indices.into_iter().map(|it| self.number(it)).collect::<Result<_, _>>()?))
    }

    fn load(&self, name: &str, indices: &[IBig]) -> Result<Value, Stop> {
        part(&mut self.run.value(name), self.rank(name), indices).cloned()
    }

    fn store(&mut self, name: &str, indices: &[IBig], value: Value) -> Result<(), Stop> {
        let mut whole = self.run.value(name);
        *part(&mut whole, self.rank(name), indices)? = value;
        self.set(name, whole);
        Ok(())
    }

    fn holds(&mut self, test: &Expr) -> Result<bool, Stop> {
        Ok(match test {
            Expr::Bool(value) => *value,
            Expr::Not(operand) => !self.holds(operand)?,
            Expr::Binary("and", left, right) => self.holds(left)? && self.holds(right)?,
            Expr::Binary("or", left, right) => self.holds(left)? || self.holds(right)?,
            Expr::Binary(operator, left, right) => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                self.gaps.push((&left - &right).abs());
                match *operator {
                    "=" => left == right,
                    "!=" => left != right,
                    "<" => left < right,
                    "<=" => left <= right,
                    ">" => left > right,
                    _ => left >= right,
                }
            }
            number => unreachable!("`{number}` is no test"),
        })
    }

    fn values(&mut self, exprs: &[Expr]) -> Result<Vec<Value>, Stop> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn number(&mut self, expr: &Expr) -> Result<IBig, Stop> {
        self.value(expr).map(number)
    }

    fn value(&mut self, expr: &Expr) -> Result<Value, Stop> {
        Ok(Value::Number(match expr {
            Expr::Number(value) => self.start.algebra.constant(value),
            Expr::Variable(_) | Expr::Element(..) => {
                let (name, indices) = self.locate(expr)?;
                return self.load(name, &indices);
            }
            Expr::Array(items) => return self.values(items).map(Value::List),
            Expr::Unknown => return self.read(),
            Expr::Length(array) => {
                let array = self.value(array)?;
                self.run.operations += 1;
                let Value::List(items) = array else { return Err(Stop::OutOfRange) };
                self.start.algebra.constant(&items.len().into())
            }
            Expr::Call(name, arguments) if self.program.procedure(name).is_some() => {
                self.call(name, arguments)?.0
            }
            _ => {
                let operands = expr.operands().into_iter().map(|operand| self.number(operand));
                let operands = operands.collect::<Result<Vec<_>, _>>()?;
                self.apply(expr, &operands)?
            }
        }))
    }

    fn apply(&mut self, operation: &Expr, operands: &[IBig]) -> Result<IBig, Stop> {
        let algebra = self.start.algebra;
        let symbol = match operation {
            Expr::Binary(operator, ..) => *operator,
            Expr::Call(name, _) => name,
            _ => "-",
        };
        self.run.operations += 1;
        match algebra.fold(operation, operands) {
            Some(value) if value.bit_len() > MAX_BITS => Err(Stop::TooLarge),
            Some(value) => Ok(value),
            None if algebra == Algebra::Integer && matches!(symbol, "/" | "%") => {
                Err(Stop::DivisionByZero)
            }
            None => Ok(algebra.arbitrary(symbol, operands)),
        }
    }
}

fn number(value: Value) -> IBig {
    let Value::Number(value) = value else { unreachable!("`{value}` is no number") };
    value
}

fn part<'v>(whole: &'v mut Value, rank: usize, indices: &[IBig]) -> Result<&'v mut Value, Stop> {
    let Some((first, rest)) = indices.split_first() else { return Ok(whole) };
    part(whole.element(first, rank).ok_or(Stop::OutOfRange)?, rank - 1, rest)
}
