//! A program on its way through the passes.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use while_ls_syntax::{MAX_FILE_BYTES, Span};

use crate::answers::{Cost, Error, Optimized, Pass, PassStep, Skipped, TextEdit};
use crate::collections::BitSet;
use crate::db::{self, Database, Db};
use crate::ir::{BlockId, BlockKind, Body, BodyId, Var};
use crate::rewrite::{self, Draft, Plan};
use crate::{dataflow, diagnostics, lower};

/// Every repetition here ends by itself. Should a fault break that, this ends it.
const MAX_ROUNDS: u32 = 100_000;

/// Few programs need more rounds than this. One that does has a chain, and gains a link in each.
const PATIENCE: usize = 6;

/// Until rounds have gone over this much text they are cheap, and name things as the book does.
const PATIENT_BYTES: usize = 16 << 10;

/// One change of the text. A pass may make several.
#[derive(Clone, Copy)]
pub(crate) struct Edit<'a> {
    /// `None` for a fix.
    pub(crate) pass: Option<Pass>,
    pub(crate) before: &'a dyn Db,
    pub(crate) after: &'a dyn Db,
}

/// Its error ends the whole run.
pub(crate) type Observer<'o> = dyn FnMut(Edit<'_>) -> Result<(), Error> + 'o;

pub(super) struct Pipeline<'a, 'o> {
    original: &'a dyn Db,
    /// The current version, once it differs from the original.
    latest: Option<Database>,
    /// Takes the next version. It still knows the procedures that have not changed.
    spare: Option<Database>,
    /// The names of the temporaries that the last edit brought in.
    temporaries: FxHashSet<String>,
    /// Where each block starts whose finding was silenced in an earlier version. It stays as it is
    /// even if an edit elsewhere has ended the finding. Ascending.
    silenced: Vec<u32>,
    /// `None` unless an explanation is wanted.
    explanation: Option<Explanation>,
    left_out: Vec<String>,
    observer: &'a mut Observer<'o>,
}

#[derive(Default)]
struct Explanation {
    steps: Vec<PassStep>,
    skipped: Vec<Skipped>,
    known: FxHashSet<Skipped>,
}

impl<'a, 'o> Pipeline<'a, 'o> {
    pub(super) fn new(
        original: &'a dyn Db,
        explains: bool,
        observer: &'a mut Observer<'o>,
    ) -> Self {
        let (explanation, temporaries) =
            (explains.then(Explanation::default), FxHashSet::default());
        let (latest, spare, silenced, left_out) = Default::default();
        Self { original, latest, spare, silenced, temporaries, explanation, left_out, observer }
    }

    /// The current version.
    pub(super) fn db(&self) -> &dyn Db {
        self.latest.as_ref().map_or(self.original, |latest| latest)
    }

    pub(super) fn text(&self) -> Arc<String> {
        db::tree(self.db()).text.clone()
    }

    pub(super) fn is_unchanged(&self) -> bool {
        self.latest.is_none()
    }

    /// Carries out a plan for each body, as one edit, and returns whether the text changed.
    pub(super) fn apply(
        &mut self,
        pass: impl Into<Option<Pass>>,
        planner: impl Fn(Draft<'_>) -> Plan,
    ) -> Result<bool, Error> {
        self.apply_after(pass, |draft, _| planner(draft))
    }

    /// [`Pipeline::apply`] for a planner that is told the temporaries of the edit before.
    pub(super) fn apply_after(
        &mut self,
        pass: impl Into<Option<Pass>>,
        planner: impl Fn(Draft<'_>, &BitSet<Var>) -> Plan,
    ) -> Result<bool, Error> {
        let (pass, temporaries) = (pass.into(), std::mem::take(&mut self.temporaries));
        let db = self.latest.as_ref().map_or(self.original, |latest| latest);
        let bodies = lower::outline(db).names.ids();
        let frozen = Vec::from_iter(bodies.map(|body| frozen(db, body, &self.silenced)));
        let mut plans = Vec::new();
        for (id, frozen) in bodies.zip(&frozen) {
            self.original.unwind_if_revision_cancelled();
            // A pass may have removed the only example of some spelling.
            let draft =
                Draft { dialect: db::dialect(self.original), ..diagnostics::draft(db, id, frozen) };
            let plan = planner(draft, &named(draft.body(), &temporaries));
            if let Some((explanation, pass)) = self.explanation.as_mut().zip(pass) {
                for &(block, reason) in &plan.skipped {
                    explanation.skip(db, pass, draft.locator.block_span(block), reason);
                }
            }
            plans.extend((!plan.is_empty()).then_some((draft, plan)));
        }
        if plans.is_empty() {
            return Ok(false);
        }
        let next = self.spare.get_or_insert_with(|| Database::new(String::new(), db::options(db)));
        let written =
            rewrite::write(&Vec::from_iter(plans.iter().map(|(draft, plan)| (*draft, plan))), next);
        if written.is_past_limit {
            let megabytes = MAX_FILE_BYTES >> 20;
            return Err(Error::limit(format!("the result would be larger than {megabytes} MiB")));
        }
        if let Some((explanation, pass)) = self.explanation.as_mut().zip(pass) {
            let reason = "no text would be read as the change means";
            written.skipped.iter().for_each(|&span| explanation.skip(db, pass, span, reason));
        }
        if written.has_changed {
            (self.observer)(Edit { pass, before: db, after: next })?;
            self.temporaries = written.temporaries.into_iter().collect();
            self.silenced = moved(starts_of(db, &frozen), &written.edits);
            drop(plans);
            std::mem::swap(&mut self.latest, &mut self.spare);
        }
        Ok(written.has_changed)
    }

    /// Repeats a round until it changes nothing, and returns whether any did.
    pub(super) fn repeat(
        &mut self,
        mut round: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        for count in 0..MAX_ROUNDS {
            if !round(self)? {
                return Ok(count > 0);
            }
        }
        Err(Error::limit(format!("the program was still changing after {MAX_ROUNDS} rounds")))
    }

    /// [`Pipeline::repeat`] for a round that is told when it is time to follow chains to their ends.
    pub(super) fn repeat_with_chains(
        &mut self,
        mut round: impl FnMut(&mut Self, bool) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let mut count = 0;
        self.repeat(|pipeline| {
            count += 1;
            round(pipeline, count > PATIENCE && count * pipeline.text().len() > PATIENT_BYTES)
        })
    }

    /// Runs a planner once, with a step in the explanation if the text changed.
    pub(super) fn once(
        &mut self,
        pass: Pass,
        planner: fn(Draft<'_>) -> Plan,
    ) -> Result<bool, Error> {
        let has_changed = self.apply(pass, planner)?;
        Ok(self.record_if(has_changed, pass))
    }

    /// Likewise until it changes nothing.
    pub(super) fn until_stable(
        &mut self,
        pass: Pass,
        planner: fn(Draft<'_>) -> Plan,
    ) -> Result<bool, Error> {
        let has_changed = self.repeat(|pipeline| pipeline.apply(pass, planner))?;
        Ok(self.record_if(has_changed, pass))
    }

    pub(super) fn record_if(&mut self, has_changed: bool, pass: Pass) -> bool {
        if has_changed {
            self.record(pass);
        }
        has_changed
    }

    pub(super) fn record(&mut self, pass: Pass) {
        if let Some(mut explanation) = self.explanation.take() {
            explanation.steps.push(PassStep { pass, text: self.text(), cost: cost(self.db()) });
            self.explanation = Some(explanation);
        }
    }

    /// Tells the user of something that is not tried, to save time.
    pub(super) fn leave_out(&mut self, notice: String) {
        if !self.left_out.contains(&notice) {
            self.left_out.push(notice);
        }
    }

    pub(super) fn finish(self) -> Optimized {
        let (text, before, after) = (self.text().to_string(), cost(self.original), cost(self.db()));
        let Explanation { steps, skipped, .. } = self.explanation.unwrap_or_default();
        Optimized { text, before, after, steps, skipped, left_out: self.left_out }
    }
}

impl Explanation {
    fn skip(&mut self, db: &dyn Db, pass: Pass, span: Span, reason: &str) {
        let code = Vec::from_iter(db::tree(db).slice(span).split_whitespace()).join(" ");
        let skipped = Skipped { pass, code, reason: reason.to_owned() };
        if self.known.insert(skipped.clone()) {
            self.skipped.push(skipped);
        }
    }
}

fn frozen(db: &dyn Db, body: BodyId, silenced: &[u32]) -> BitSet<BlockId> {
    let (locator, mut frozen) = (dataflow::locator(db, body), diagnostics::frozen(db, body));
    let was_silenced =
        |&block: &BlockId| silenced.binary_search(&locator.block_span(block).start).is_ok();
    if !silenced.is_empty() {
        locator.body.blocks.ids().filter(was_silenced).for_each(|block| frozen.insert(block));
    }
    frozen
}

/// Where some blocks of each body start. Ascending.
fn starts_of(db: &dyn Db, blocks: &[BitSet<BlockId>]) -> Vec<u32> {
    let mut starts = Vec::new();
    for (body, blocks) in lower::outline(db).names.ids().zip(blocks) {
        let locator = dataflow::locator(db, body);
        starts.extend(blocks.to_vec().into_iter().map(|block| locator.block_span(block).start));
    }
    starts.sort_unstable();
    starts
}

/// Where some ascending offsets lie after the edits.
fn moved(mut offsets: Vec<u32>, edits: &[TextEdit]) -> Vec<u32> {
    let (mut edits, mut added, mut deleted) = (edits.iter().peekable(), 0, 0);
    offsets.retain_mut(|offset| {
        while let Some(edit) = edits.next_if(|edit| edit.span.end <= *offset) {
            added += edit.text.len() as u32;
            deleted += edit.span.end - edit.span.start;
        }
        let is_kept = edits.peek().is_none_or(|edit| *offset < edit.span.start);
        *offset = *offset + added - deleted;
        is_kept
    });
    offsets
}

fn named(body: &Body, names: &FxHashSet<String>) -> BitSet<Var> {
    if names.is_empty() {
        return BitSet::default();
    }
    body.variables.ids().filter(|&var| names.contains(body.name(var))).collect()
}

fn cost(db: &dyn Db) -> Cost {
    let mut cost = Cost::default();
    for body in dataflow::program(db).bodies.iter() {
        let assignments =
            body.blocks.ids().filter(|&block| body.blocks[block].kind == BlockKind::Assign);
        cost.instructions += assignments.map(|block| body.targets(block).len()).sum::<usize>();
        cost.operations +=
            body.nodes.iter().filter(|&&expr| body.exprs[expr].is_operation()).count();
    }
    cost
}
