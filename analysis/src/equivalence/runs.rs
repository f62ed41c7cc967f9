//! Runs both programs from one start, and says how they differ.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Relation;
use super::pairing::Pairing;
use super::start::{Difference, Start};
use crate::answers::Console;
use crate::collections::IdVec;
use crate::interpreter::{Excess, Executable, Machine, Meter, Stop, Value, quote};
use crate::ir::Traits;

/// Enough to execute every block of a long program once.
const WORK_PER_NODE: u64 = 64;
/// Bounds a run of `skip`s, which do no work.
const MIN_WORK_PER_STEP: u64 = 16;

pub(super) enum Trial {
    Different(Difference),
    OneFails(Difference),
    Alike,
    CutOff,
    /// A longer run would show no more.
    Open,
}

#[derive(PartialEq)]
enum Ending {
    Finished(Vec<Value>),
    /// Completes "The first program …". A rewrite need not keep it.
    Failed(&'static str),
    Asserted,
    OutOfInput,
    CutOff,
    Uninterpreted,
}

impl Ending {
    /// Completes "The first program …".
    fn failure(&self) -> Option<&'static str> {
        match self {
            Self::Failed(how) => Some(how),
            Self::Asserted => Some("fails an assertion"),
            Self::OutOfInput => Some("reads past the end of the input"),
            _ => None,
        }
    }
}

/// What one run read and printed.
struct Transcript<'s> {
    input: &'s [IBig],
    read_count: usize,
    /// Each with the number of values read before it.
    lines: Vec<(String, usize)>,
}

impl Console for Transcript<'_> {
    fn read(&mut self) -> Result<Option<String>, String> {
        let word = self.input.get(self.read_count).map(ToString::to_string);
        self.read_count = self.input.len().min(self.read_count + 1);
        Ok(word)
    }

    fn print(&mut self, line: String) -> Result<(), String> {
        self.lines.push((line, self.read_count));
        Ok(())
    }
}

struct Run<'s> {
    transcript: Transcript<'s>,
    ending: Ending,
}

impl Run<'_> {
    /// How many values it had read at each print, and at its end.
    fn read_counts(&self) -> impl Iterator<Item = usize> {
        let Transcript { lines, read_count, .. } = &self.transcript;
        lines.iter().map(|&(_, count)| count).chain([*read_count])
    }
}

pub(super) struct Runner<'a> {
    pairing: &'a Pairing<'a>,
    relation: Relation,
    code: [Executable<'a>; 2],
    /// For each side, the global of each slot.
    globals: [IdVec<u32, Option<usize>>; 2],
    /// Whether the first program may divide by zero or index out of range.
    is_fallible: bool,
    work: u64,
    pub(super) spent: u64,
}

impl<'a> Runner<'a> {
    pub(super) fn new(pairing: &'a Pairing<'a>, relation: Relation, work: u64) -> Self {
        let programs = pairing.layouts.each_ref().map(|layout| layout.program);
        let nodes: usize =
            programs.iter().flat_map(|it| it.bodies.iter()).map(|it| it.nodes.len()).sum();
        let code = programs.map(|program| Executable::new(pairing.sides[0].db, program));
        let globals = [0, 1].map(|side| {
            let visible = code[side].globals.iter().enumerate().filter(|it| it.1.is_visible);
            let by_name: FxHashMap<&str, usize> =
                visible.map(|(index, it)| (it.name, index)).collect();
            pairing.slots.iter().map(|slot| by_name.get(slot.names[side]?).copied()).collect()
        });
        let is_fallible =
            programs[0].bodies.iter().any(|it| it.traits.has(Traits::DIVISION | Traits::INDEX));
        let work = work + WORK_PER_NODE * nodes as u64;
        Self { pairing, relation, code, globals, is_fallible, work, spent: 0 }
    }

    pub(super) fn compare(&mut self, start: &Start) -> Trial {
        let runs = [self.run(0, start), self.run(1, start)];
        if self.relation == Relation::Refinement {
            return self.judge_rewrite(start, &runs);
        }
        let trial = self.judge(start, &runs);
        // Programs that differ only in when they read can be told apart by cutting the input there.
        match (trial, first_unequal_reads(&runs)) {
            (Trial::Alike, Some([left, right])) => {
                let start =
                    Start { reads: start.reads[..left.min(right)].to_vec(), ..start.clone() };
                let runs = [self.run(0, &start), self.run(1, &start)];
                match self.judge(&start, &runs) {
                    Trial::Different(difference) => Trial::OneFails(difference),
                    trial => trial,
                }
            }
            (trial, _) => trial,
        }
    }

    fn run<'s>(&mut self, side: usize, start: &'s Start) -> Run<'s> {
        let mut machine = Machine::new(&self.code[side], Meter::new(self.work));
        let mut transcript = Transcript { input: &start.reads, read_count: 0, lines: Vec::new() };
        let ending = match self.execute(side, start, &mut machine, &mut transcript) {
            Ok(outputs) => Ending::Finished(outputs),
            Err(Stop::DivisionByZero) => Ending::Failed("divides by zero"),
            Err(Stop::Array(_)) => {
                Ending::Failed("uses an element or a length that does not exist")
            }
            Err(Stop::FailedAssertion) => Ending::Asserted,
            Err(Stop::EndOfInput(_)) => Ending::OutOfInput,
            Err(Stop::Uninterpreted) => Ending::Uninterpreted,
            Err(Stop::Console(_) | Stop::TooManySteps | Stop::Excess(_)) => Ending::CutOff,
        };
        let set_up = self.pairing.slots.len()
            + self.pairing.sides[side].body.constants.len()
            + start.reads.len();
        self.spent += self.work - machine.meter.work_left() + WORK_PER_NODE * set_up as u64;
        Run { transcript, ending }
    }

    fn execute(
        &self,
        side: usize,
        start: &Start,
        machine: &mut Machine<'_>,
        console: &mut dyn Console,
    ) -> Result<Vec<Value>, Stop> {
        let (pairing, globals) = (self.pairing, &self.globals[side]);
        let starting_value = |id: u32, meter: &mut Meter| -> Result<Value, Excess> {
            let unset =
                if pairing.slots[id].rank == 0 { Value::default() } else { Value::table(meter) };
            Ok(start.value(&pairing.slots[id], meter)?.unwrap_or(unset))
        };
        for (id, global) in globals.entries().filter_map(|(id, global)| Some((id, (*global)?))) {
            let value = starting_value(id, &mut machine.meter)?;
            machine.set_global(global, value);
        }
        machine.run(console, self.work / MIN_WORK_PER_STEP)?;
        let outputs = pairing.outputs.iter().map(|output| {
            let value = match globals[output[side]] {
                Some(global) => machine.global(global).clone(),
                None => starting_value(output[side], &mut machine.meter)?,
            };
            // Rows that share their memory can make an array far longer to compare than to build.
            if let Value::Array(_) = value {
                value.show(&mut machine.meter)?;
            }
            Ok(value)
        });
        outputs.collect()
    }

    /// Nothing is asked of the second program on a run on which the first fails, or yet may.
    fn judge_rewrite(&self, start: &Start, runs: &[Run<'_>; 2]) -> Trial {
        let [own, other] = runs.each_ref().map(|run| &run.ending);
        match own {
            Ending::Failed(_) => return Trial::Alike,
            Ending::CutOff if self.is_fallible => return Trial::CutOff,
            Ending::OutOfInput | Ending::Uninterpreted if self.is_fallible => return Trial::Open,
            _ => {}
        }
        let trial = self.judge(start, runs);
        let reason = match (&trial, own.failure().zip(other.failure()), first_unequal_reads(runs)) {
            (Trial::Alike, Some((first, second)), _) if first != second => {
                format!("The first program {first}, and the second {second}.")
            }
            (Trial::Alike, _, Some([first, second])) => {
                format!(
                    "The first program has read {first} values where the second has read {second}."
                )
            }
            _ => return trial,
        };
        Trial::OneFails(difference(start, runs, reason))
    }

    fn judge(&self, start: &Start, runs: &[Run<'_>; 2]) -> Trial {
        const NAMES: [&str; 2] = ["first", "second"];
        let difference = |reason: String| difference(start, runs, reason);
        let runs = [&runs[self.pairing.first], &runs[1 - self.pairing.first]];
        let lines = runs.map(|run| &run.transcript.lines);
        if let Some((left, right)) = lines[0].iter().zip(lines[1]).find(|(a, b)| a.0 != b.0) {
            let (left, right) = (quote(&left.0), quote(&right.0));
            let reason =
                format!("The first program prints {left} where the second prints {right}.");
            return Trial::Different(difference(reason));
        }
        let is_finished = runs.map(|run| matches!(run.ending, Ending::Finished(_)));
        for (side, other) in [(0, 1), (1, 0)] {
            let (name, other_name) = (NAMES[side], NAMES[other]);
            let further = lines[other].get(lines[side].len()).map(|(line, _)| quote(line));
            return match (runs[side].ending.failure(), further) {
                (None, Some(line)) if is_finished[side] => Trial::Different(difference(format!(
                    "The {name} program ends where the {other_name} prints {line}."
                ))),
                (Some(how), Some(line)) => Trial::OneFails(difference(format!(
                    "The {name} program {how} where the {other_name} prints {line}."
                ))),
                (Some(how), None) if is_finished[other] => Trial::OneFails(difference(format!(
                    "The {name} program {how}, and the {other_name} finishes."
                ))),
                _ => continue,
            };
        }
        match (&runs[0].ending, &runs[1].ending) {
            (Ending::Finished(left), Ending::Finished(right)) => {
                let Some(at) = (0..left.len()).find(|&at| left[at] != right[at]) else {
                    return Trial::Alike;
                };
                let show = |value: &Value| {
                    quote(&value.show(&mut Meter::new(u64::MAX)).unwrap_or_default())
                };
                Trial::Different(difference(format!(
                    "The output `{}` is {} in the first program and {} in the second.",
                    self.pairing.output_name(at),
                    show(&left[at]),
                    show(&right[at]),
                )))
            }
            (Ending::Uninterpreted, _) | (_, Ending::Uninterpreted) => Trial::Open,
            (Ending::CutOff, _) | (_, Ending::CutOff) => Trial::CutOff,
            _ => Trial::Alike,
        }
    }
}

fn first_unequal_reads(runs: &[Run<'_>; 2]) -> Option<[usize; 2]> {
    let mut counts = runs[0].read_counts().zip(runs[1].read_counts());
    counts.find(|(left, right)| left != right).map(Into::into)
}

fn difference(start: &Start, runs: &[Run<'_>; 2], reason: String) -> Difference {
    let used = runs[0].transcript.read_count.max(runs[1].transcript.read_count);
    Difference { start: Start { reads: start.reads[..used].to_vec(), ..start.clone() }, reason }
}
