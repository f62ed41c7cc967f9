//! Runs both programs on many inputs, until they behave differently or a budget is spent.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::Relation;
use super::pairing::Pairing;
use super::runs::{Runner, Trial};
use super::sample::Samples;
use super::start::{Difference, Start};
use crate::answers::Interpretation;
use crate::ir::{BlockKind, Body, ExprKind};

/// Many short runs come first, then longer ones of those that were cut off. Each round has the
/// work that one run may do, and that all may.
const ROUNDS: [(u64, u64); 3] = [(50_000, 60_000_000), (3_000_000, 40_000_000), (150_000_000, 1)];
const BRIEF_ROUND: (u64, u64) = (50_000, 4_000_000);
const MAX_SAMPLES: usize = 4_000;
/// How many more are tried once one program has failed where the other did not.
const SAMPLES_AFTER_FAILURE: usize = 200;
/// However long the programs are.
const MIN_SAMPLES: usize = 8;
/// What loops get to read, beyond one value for each `read` in the text.
const SPARE_READS: usize = 64;
const MAX_BOOLEAN_UNKNOWNS: usize = 16;

/// How long to look for a difference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Search {
    /// Milliseconds, for one of many steps.
    Brief,
    Full,
}

pub(super) enum Finding {
    Different(Difference),
    /// There are only so many inputs, and the programs agree on all.
    Exhausted,
    Nothing,
}

pub(super) fn search(pairing: &Pairing<'_>, relation: Relation, search: Search) -> Finding {
    let rounds = if search == Search::Full { &ROUNDS[..] } else { &[BRIEF_ROUND] };
    let read_count = read_count(pairing);
    let all = every_start(pairing).filter(|_| read_count == 0 && pairing.arrays.is_empty());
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
    let mut failure: Option<(usize, Difference)> = None;
    for (round, &(work, budget)) in rounds.iter().enumerate() {
        let (mut runner, mut cut_off) = (Runner::new(pairing, relation, work), Vec::new());
        for (index, start) in starts.enumerate() {
            let has_seen_enough =
                failure.as_ref().is_some_and(|it| index > it.0 + SAMPLES_AFTER_FAILURE);
            if has_seen_enough || runner.spent >= budget && (round > 0 || index >= MIN_SAMPLES) {
                is_complete = false;
                break;
            }
            match runner.compare(&start) {
                Trial::Different(difference) => return Finding::Different(difference),
                Trial::OneFails(difference) => _ = failure.get_or_insert((index, difference)),
                Trial::CutOff => cut_off.push(start),
                Trial::Open => is_complete = false,
                Trial::Alike => {}
            }
        }
        if let Some((_, difference)) = failure {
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
pub(super) fn confirm(
    pairing: &Pairing<'_>,
    relation: Relation,
    start: &Start,
) -> Option<Difference> {
    match Runner::new(pairing, relation, ROUNDS[ROUNDS.len() - 1].0).compare(start) {
        Trial::Different(difference) => Some(difference),
        _ => None,
    }
}

fn read_count(pairing: &Pairing<'_>) -> usize {
    let in_body = |body: &Body| {
        let reads = body.blocks.ids().filter(|&it| body.blocks[it].kind == BlockKind::Read);
        reads.map(|block| body.targets(block).len()).sum::<usize>()
            + body.exprs.iter().filter(|expr| expr.kind == ExprKind::Arbitrary).count()
    };
    let counts =
        pairing.layouts.iter().map(|it| it.program.bodies.iter().map(|body| in_body(body)).sum());
    counts.max().filter(|&count: &usize| count > 0).map_or(0, |count| count + SPARE_READS)
}

fn every_start(pairing: &Pairing<'_>) -> Option<impl Iterator<Item = Start> + use<>> {
    let count = pairing.unknowns.len();
    let is_boolean = pairing.interpretation() == Interpretation::Boolean;
    let start = move |row: u32| Start {
        values: (0..count).map(|position| IBig::from(row >> position & 1)).collect(),
        ..Start::default()
    };
    (count == 0 || is_boolean && count <= MAX_BOOLEAN_UNKNOWNS).then(|| (0..1 << count).map(start))
}
