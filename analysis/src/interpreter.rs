//! Runs a program. `code.rs` turns it into instructions, and `machine.rs` executes them.
//!
//! No run uses more native stack than the nesting of one expression, and each ends within a bound
//! on time and memory that is the same on every machine (`meter.rs`).

mod code;
mod failure;
mod machine;
mod memory;
mod meter;
mod trace;
mod value;
mod words;

use rustc_hash::FxHashMap;

pub(crate) use self::code::{Executable, Origin};
use self::machine::Observer;
pub(crate) use self::machine::{Machine, Stop};
pub(crate) use self::meter::{Excess, Meter};
pub(crate) use self::trace::Effects;
use self::trace::{Sink, Tracer};
pub(crate) use self::value::Value;
pub(crate) use self::words::{quote, unquote};
use crate::answers::{Console, Error, LiveAtExit, Outcome};
use crate::db::{self, Db};
use crate::ir::ExprKind;
use crate::lower;

/// Steps alone do not bound the time of a run, because one product of huge values takes
/// milliseconds. So each allowed step also allows this much [`Meter`] work.
const WORK_PER_STEP: u64 = 500;
/// A low step limit must not stop a run before that step.
const MIN_WORK: u64 = 10_000_000 * WORK_PER_STEP;

/// The program must have no error.
pub(crate) fn run(
    db: &dyn Db,
    values: &[(String, String)],
    console: &mut dyn Console,
    max_steps: u64,
) -> Result<Outcome, Error> {
    observe(db, values, console, max_steps, &mut ())
}

pub(crate) fn trace<'s>(
    db: &dyn Db,
    values: &[(String, String)],
    console: &mut dyn Console,
    max_steps: u64,
    sink: &'s mut Sink<'s>,
) -> Result<Outcome, Error> {
    observe(db, values, console, max_steps, &mut Tracer::new(sink))
}

pub(crate) fn arrays(db: &dyn Db) -> Vec<String> {
    let code = Executable::new(db, lower::bare_program(db));
    let globals = sorted_globals(&code).map(|index| code.globals[index]);
    globals.filter(|global| global.is_array).map(|global| global.name.to_owned()).collect()
}

pub(crate) fn has_open_bound(db: &dyn Db) -> bool {
    let mut exprs = lower::bare_program(db).bodies.iter().flat_map(|body| body.exprs.iter());
    exprs.any(|expr| matches!(expr.kind, ExprKind::OpenBound(..)))
}

fn observe(
    db: &dyn Db,
    values: &[(String, String)],
    console: &mut dyn Console,
    max_steps: u64,
    observer: &mut impl Observer,
) -> Result<Outcome, Error> {
    let code = Executable::new(db, lower::bare_program(db));
    let meter = Meter::new(max_steps.saturating_mul(WORK_PER_STEP).max(MIN_WORK));
    let mut machine = Machine::new(&code, meter);
    start(&code, &mut machine, values)?;
    let result = machine.observe(console, max_steps, observer);
    let result = result.map_err(|stop| failure::explain(&code, machine.origin(), stop, max_steps));
    let shown = result.clone().and_then(|()| {
        show(&code, &machine, &results(&code))
            .map_err(|excess| failure::exceeded(excess, max_steps))
    });
    let are_live =
        code.program.main().outputs.is_some() || db::options(db).live_at_exit != LiveAtExit::None;
    let (outputs, variables) = match are_live {
        true => (shown, Vec::new()),
        false => (result.map(|()| Vec::new()), shown.unwrap_or_default()),
    };
    Ok(Outcome {
        error: outputs.as_ref().err().cloned(),
        outputs: outputs.unwrap_or_default(),
        variables,
        assignments: machine.assignments,
        operations: machine.operations,
    })
}

/// The globals to show at the end: those of `out`, else all but the scratch ones, sorted.
fn results(code: &Executable<'_>) -> Vec<usize> {
    match &code.program.main().outputs {
        Some(outputs) => outputs.iter().map(|var| var.0 as usize).collect(),
        None => {
            sorted_globals(code).filter(|&it| !code.globals[it].name.starts_with('_')).collect()
        }
    }
}

fn sorted_globals(code: &Executable<'_>) -> impl Iterator<Item = usize> {
    let mut all = Vec::from_iter((0..code.globals.len()).filter(|&it| code.globals[it].is_visible));
    all.sort_unstable_by_key(|&index| code.globals[index].name);
    all.into_iter()
}

/// Rows that share their memory can make an array far longer to write than it was to build.
fn show(
    code: &Executable<'_>,
    machine: &Machine<'_>,
    globals: &[usize],
) -> Result<Vec<(String, String)>, Excess> {
    let mut meter = Meter::new(MIN_WORK);
    let show = |&index: &usize| {
        code.db.unwind_if_revision_cancelled();
        let text = match machine.global(index) {
            Value::Number(number) => number.to_string(),
            array => array.show(&mut meter)?,
        };
        Ok((code.globals[index].name.to_owned(), text))
    };
    globals.iter().map(show).collect()
}

fn start(
    code: &Executable<'_>,
    machine: &mut Machine<'_>,
    values: &[(String, String)],
) -> Result<(), Error> {
    let visible = code.globals.iter().enumerate().filter(|(_, global)| global.is_visible);
    let by_name: FxHashMap<&str, usize> = visible.map(|(index, it)| (it.name, index)).collect();
    let mut is_given = vec![false; code.globals.len()];
    for (name, word) in values {
        let Some(&index) = by_name.get(name.as_str()) else {
            return Err(Error::new(format!("the program has no variable {}", quote(name))));
        };
        let value = match code.globals[index].is_array {
            true => words::parse_array(word, code.interpretation, &mut machine.meter),
            false => {
                words::parse_integer(word).map(|it| Value::Number(code.interpretation.input(&it)))
            }
        };
        let value = value
            .map_err(|why| Error::new(format!("the value of `{name}`, {}, {why}", quote(word))))?;
        if std::mem::replace(&mut is_given[index], true) {
            return Err(Error::new(format!("`{name}` is given more than one value")));
        }
        machine.set_global(index, value);
    }
    let main = code.program.main();
    let unset = main.inputs.iter().flatten().filter(|input| !is_given[input.0 as usize]);
    let missing: Vec<String> = unset.map(|&input| format!("`{}`", main.name(input))).collect();
    match missing.as_slice() {
        [] => Ok(()),
        [name] => Err(Error::new(format!("the input {name} needs a value"))),
        names => Err(Error::new(format!("the inputs {} need values", names.join(", ")))),
    }
}
