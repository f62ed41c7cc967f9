//! Runs both programs on many inputs, until they behave differently or a budget is spent.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::Difference;
use super::pairing::{Pairing, Slot, Start};
use super::sample::Samples;
use crate::answers::{Console, Interpretation};
use crate::interpreter::{Executable, Machine, Meter, Stop, Value, quote};
use crate::ir::BlockKind;

/// Many short runs come first, then longer ones of those that were cut off. Each round has the
/// [`Meter`] work that one run may do, and that all may.
const ROUNDS: [(u64, u64); 3] = [(50_000, 60_000_000), (3_000_000, 40_000_000), (150_000_000, 1)];
/// Enough to execute every block of a long program once.
const WORK_PER_NODE: u64 = 64;
/// Bounds a run of `skip`s, which do no work.
const MIN_WORK_PER_STEP: u64 = 16;
const MAX_SAMPLES: usize = 4_000;
/// However long the programs are.
const MIN_SAMPLES: usize = 8;
/// What loops get to read, beyond one value for each `read` in the text.
const SPARE_READS: usize = 64;
const MAX_BOOLEAN_UNKNOWNS: usize = 16;

pub(super) enum Finding {
    Different(Difference),
    /// There are only so many inputs, and the programs agree on all.
    Exhausted,
    Nothing,
}

pub(super) fn search(pairing: &Pairing<'_>) -> Finding {
    let read_count = read_count(pairing);
    let all = every_start(pairing).filter(|_| read_count == 0);
    let mut is_complete = all.is_some();
    let mut starts: Box<dyn Iterator<Item = Start>> = match all {
        Some(all) => Box::new(all),
        None => {
            let mut seen = FxHashSet::default();
            let samples = Samples::new(pairing, read_count).take(MAX_SAMPLES);
            Box::new(samples.filter(move |start| seen.insert(start.clone())))
        }
    };
    // A run that fails is a difference too, but two results side by side say more.
    let mut failure = None;
    for (round, (work, budget)) in ROUNDS.into_iter().enumerate() {
        let (mut runner, mut cut_off) = (Runner::new(pairing, work), Vec::new());
        for (index, start) in starts.enumerate() {
            if runner.spent >= budget && (round > 0 || index >= MIN_SAMPLES) {
                is_complete = false;
                break;
            }
            match runner.compare(&start) {
                Trial::Different(difference) => return Finding::Different(difference),
                Trial::OneFails(difference) => _ = failure.get_or_insert(difference),
                Trial::CutOff => cut_off.push(start),
                Trial::Uninterpreted => is_complete = false,
                Trial::Alike => {}
            }
        }
        if let Some(difference) = failure {
            return Finding::Different(difference);
        }
        if cut_off.is_empty() && is_complete {
            return Finding::Exhausted;
        }
        starts = Box::new(cut_off.into_iter());
    }
    Finding::Nothing
}

/// The difference as the interpreter sees it, unless it can't run the programs from there.
pub(super) fn confirm(pairing: &Pairing<'_>, start: &Start) -> Option<Difference> {
    match Runner::new(pairing, ROUNDS[ROUNDS.len() - 1].0).compare(start) {
        Trial::Different(difference) => Some(difference),
        _ => None,
    }
}

fn read_count(pairing: &Pairing<'_>) -> usize {
    let [first, second] = pairing.sides.map(|cx| {
        let reads = cx.body.blocks.ids().filter(|&it| cx.body.blocks[it].kind == BlockKind::Read);
        reads.map(|block| cx.body.targets(block).len()).sum::<usize>()
    });
    if first + second == 0 { 0 } else { first.max(second) + SPARE_READS }
}

fn every_start(pairing: &Pairing<'_>) -> Option<impl Iterator<Item = Start> + use<>> {
    let count = pairing.unknowns.len();
    let is_boolean = pairing.interpretation() == Interpretation::Boolean;
    let start = move |row: u32| Start {
        values: (0..count).map(|position| IBig::from(row >> position & 1)).collect(),
        reads: Vec::new(),
    };
    (count == 0 || is_boolean && count <= MAX_BOOLEAN_UNKNOWNS).then(|| (0..1 << count).map(start))
}

enum Trial {
    Different(Difference),
    OneFails(Difference),
    Alike,
    CutOff,
    Uninterpreted,
}

enum Ending {
    Finished(Vec<IBig>),
    /// Completes "The first program …".
    Failed(&'static str),
    CutOff,
    Uninterpreted,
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

struct Runner<'a> {
    pairing: &'a Pairing<'a>,
    code: [Executable<'a>; 2],
    work: u64,
    spent: u64,
}

impl<'a> Runner<'a> {
    fn new(pairing: &'a Pairing<'a>, work: u64) -> Self {
        let nodes: usize = pairing.sides.iter().map(|cx| cx.body.nodes.len()).sum();
        let code = pairing.programs.map(|program| Executable::new(pairing.sides[0].db, program));
        Self { pairing, code, work: work + WORK_PER_NODE * nodes as u64, spent: 0 }
    }

    fn compare(&mut self, start: &Start) -> Trial {
        let runs = [self.run(0, start), self.run(1, start)];
        let trial = self.judge(start, &runs);
        // Programs that differ only in when they read can be told apart by cutting the input there.
        let mut counts = runs[0].read_counts().zip(runs[1].read_counts());
        match (trial, counts.find(|(left, right)| left != right)) {
            (Trial::Alike, Some((left, right))) => {
                let reads = start.reads[..left.min(right)].to_vec();
                let start = Start { values: start.values.clone(), reads };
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
        let (pairing, cx) = (self.pairing, self.pairing.sides[side]);
        let starting_value = |slot: &Slot<'_>| {
            slot.unknown.map_or(IBig::ZERO, |it| start.values[it as usize].clone())
        };
        let mut machine = Machine::new(&self.code[side], Meter::new(self.work));
        for slot in pairing.slots.iter() {
            if let Some(var) = slot.vars[side] {
                machine.set_global(var.0 as usize, Value::Number(starting_value(slot)));
            }
        }
        let mut transcript = Transcript { input: &start.reads, read_count: 0, lines: Vec::new() };
        let result = machine.run(&mut transcript, self.work / MIN_WORK_PER_STEP);
        let set_up = pairing.slots.len() + cx.body.constants.len() + start.reads.len();
        self.spent += self.work - machine.meter.work_left() + WORK_PER_NODE * set_up as u64;
        let final_value = |output: &[u32; 2]| {
            let slot = &pairing.slots[output[side]];
            slot.vars[side].map_or_else(
                || starting_value(slot),
                |var| machine.global(var.0 as usize).number().cloned().unwrap_or_default(),
            )
        };
        let ending = match result {
            Ok(()) => Ending::Finished(pairing.outputs.iter().map(final_value).collect()),
            Err(Stop::DivisionByZero) => Ending::Failed("divides by zero"),
            Err(Stop::FailedAssertion) => Ending::Failed("fails an assertion"),
            Err(Stop::EndOfInput(_)) => Ending::Failed("reads past the end of the input"),
            Err(Stop::Uninterpreted | Stop::Array(_)) => Ending::Uninterpreted,
            Err(Stop::Console(_) | Stop::TooManySteps | Stop::Excess(_)) => Ending::CutOff,
        };
        Run { transcript, ending }
    }

    fn judge(&self, start: &Start, runs: &[Run<'_>; 2]) -> Trial {
        const NAMES: [&str; 2] = ["first", "second"];
        let difference = |reason: String| {
            let used = runs[0].transcript.read_count.max(runs[1].transcript.read_count);
            let reads = start.reads[..used].to_vec();
            Difference { start: Start { values: start.values.clone(), reads }, reason }
        };
        let lines = runs.each_ref().map(|run| &run.transcript.lines);
        if let Some((left, right)) = lines[0].iter().zip(lines[1]).find(|(a, b)| a.0 != b.0) {
            let (left, right) = (quote(&left.0), quote(&right.0));
            let reason =
                format!("The first program prints {left} where the second prints {right}.");
            return Trial::Different(difference(reason));
        }
        for (side, other) in [(0, 1), (1, 0)] {
            let (name, other_name) = (NAMES[side], NAMES[other]);
            let further = lines[other].get(lines[side].len()).map(|(line, _)| quote(line));
            return match (&runs[side].ending, further, &runs[other].ending) {
                (Ending::Finished(_), Some(line), _) => Trial::Different(difference(format!(
                    "The {name} program ends where the {other_name} prints {line}."
                ))),
                (Ending::Failed(how), Some(line), _) => Trial::OneFails(difference(format!(
                    "The {name} program {how} where the {other_name} prints {line}."
                ))),
                (Ending::Failed(how), None, Ending::Finished(_)) => Trial::OneFails(difference(
                    format!("The {name} program {how}, and the {other_name} finishes."),
                )),
                _ => continue,
            };
        }
        match (&runs[0].ending, &runs[1].ending) {
            (Ending::Finished(left), Ending::Finished(right)) => {
                let Some(at) = (0..left.len()).find(|&at| left[at] != right[at]) else {
                    return Trial::Alike;
                };
                let [left, right] = [&left[at], &right[at]].map(|value| quote(&value.to_string()));
                Trial::Different(difference(format!(
                    "The output `{}` is {left} in the first program and {right} in the second.",
                    self.pairing.output_name(at)
                )))
            }
            (Ending::Uninterpreted, _) | (_, Ending::Uninterpreted) => Trial::Uninterpreted,
            (Ending::CutOff, _) | (_, Ending::CutOff) => Trial::CutOff,
            _ => Trial::Alike,
        }
    }
}
