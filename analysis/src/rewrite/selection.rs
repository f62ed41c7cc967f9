//! Finds text that is read as some plans mean: with as little caution as it takes, and with as many
//! of their rewrites as can be written.

use std::cell::Cell;

use while_ls_syntax::{MAX_FILE_BYTES, Span};

use super::admission::is_admissible;
use super::changes::{Caution, Changes};
use super::check::{self, Misreading};
use super::draft::Draft;
use super::editor::is_percent_comment;
use super::excerpt::{self, is_named_like_read};
use super::names::{FreshNames, Names};
use super::pending::MARK;
use super::plan::{Place, Plan, Step};
use super::scopes::Rescoped;
use super::script::Script;
use super::spelling::{Speller, TestWords};
use super::translation::Translation;
use super::visibility::Visibility;
use super::{declarations, writing};
use crate::answers::TextEdit;
use crate::db::{self, Database};
use crate::ir::BlockId;

/// The search for the rewrites that can be written stops after it has checked this much text.
const MAX_SEARCHED_BYTES: usize = 256 << 20;

/// The edits for all of a plan. `None` if it changes nothing, or no text is read as it means.
pub(crate) fn edits(draft: Draft<'_>, plan: &Plan) -> Option<Vec<TextEdit>> {
    let plans = [(draft, plan)];
    let groups = [plan.rewrites()];
    let rewriter = Rewriter::new(&plans, &groups);
    let (rewrites, refused) = rewriter.rewrites();
    let edits = refused.is_empty().then(|| rewriter.attempt(&rewrites, &mut excerpt::check))??;
    (!edits.is_empty()).then_some(edits)
}

#[derive(Default)]
pub(crate) struct Written {
    pub(crate) has_changed: bool,
    pub(crate) edits: Vec<TextEdit>,
    /// The result would be too long to be parsed, so nothing was written.
    pub(crate) is_past_limit: bool,
    /// Where each rewrite starts that was left out.
    pub(crate) skipped: Vec<Span>,
    /// The names that the temporaries got.
    pub(crate) temporaries: Vec<String>,
}

/// Carries out plans for several bodies of one text, and puts the result in `next` if it differs.
pub(crate) fn write(plans: &[(Draft<'_>, &Plan)], next: &mut Database) -> Written {
    let groups = Vec::from_iter(plans.iter().map(|(_, plan)| plan.rewrites()));
    let rewriter = Rewriter::new(plans, &groups);
    let (mut rewrites, mut skipped) = rewriter.rewrites();
    let mut is_past_limit = false;
    let mut check = |script: &Script<'_>, edits: &[TextEdit]| {
        let tree = script.tree;
        next.set_text(TextEdit::apply_all(edits, &tree.text));
        if next.text().len() > MAX_FILE_BYTES {
            // No other attempt would be shorter.
            is_past_limit = true;
            return Ok(());
        }
        check::compare(
            tree,
            db::tree(next),
            edits,
            &check::marks(tree, Some(script), tree.children(0)),
        )
    };
    let mut edits = rewriter.attempt(&rewrites, &mut check);
    if edits.is_none() {
        rewrites = rewriter.writable(&rewrites, &mut skipped);
        edits = rewriter.attempt(&rewrites, &mut check);
    }
    let old = plans.first().map(|(draft, _)| draft.locator.tree.text.as_str());
    let edits = edits.unwrap_or_default();
    Written {
        is_past_limit,
        has_changed: !is_past_limit && !edits.is_empty() && old != Some(next.text()),
        edits,
        skipped: skipped.iter().map(|&rewrite| rewriter.span(rewrite)).collect(),
        temporaries: rewriter.names.into_iter().flat_map(Names::into_temporaries).collect(),
    }
}

/// Steps that stand or fall together.
#[derive(Clone, Copy)]
struct Rewrite<'p> {
    /// Indexes the plans.
    plan: usize,
    /// Indexes its steps.
    steps: &'p [u32],
}

type Check<'c> = dyn FnMut(&Script<'_>, &[TextEdit]) -> Result<(), Misreading> + 'c;

struct Rewriter<'p, 'a> {
    plans: &'p [(Draft<'a>, &'p Plan)],
    names: Vec<Names<'a>>,
    groups: &'p [Vec<Vec<u32>>],
    words: TestWords<'a>,
    searched_bytes: Cell<usize>,
}

impl<'p, 'a> Rewriter<'p, 'a> {
    fn new(plans: &'p [(Draft<'a>, &'p Plan)], groups: &'p [Vec<Vec<u32>>]) -> Self {
        let mut fresh = FreshNames::default();
        let names = plans.iter().map(|&(draft, plan)| fresh.give(draft, plan)).collect();
        Self { plans, names, groups, words: TestWords::default(), searched_bytes: Cell::new(0) }
    }

    /// Those that are admissible, and the others.
    fn rewrites(&self) -> (Vec<Rewrite<'p>>, Vec<Rewrite<'p>>) {
        let (mut admitted, mut refused) = (Vec::new(), Vec::new());
        for (at, &(draft, plan)) in self.plans.iter().enumerate() {
            let visibility = Visibility::new(draft.body());
            for steps in &self.groups[at] {
                let is_admitted = steps
                    .iter()
                    .all(|&step| is_admissible(draft, &visibility, &plan.steps[step as usize]));
                if is_admitted { &mut admitted } else { &mut refused }
                    .push(Rewrite { plan: at, steps });
            }
        }
        (admitted, refused)
    }

    fn span(&self, rewrite: Rewrite<'_>) -> Span {
        let (Draft { locator, .. }, plan) = self.plans[rewrite.plan];
        let block = match plan.steps[rewrite.steps[0] as usize] {
            Step::Replace(node, _) | Step::Drop { operand: node, .. } => {
                return locator.node_span(node);
            }
            Step::Retarget(block, _)
            | Step::Remove(block)
            | Step::Insert(Place::Before(block), _) => block,
            Step::Unwrap(arm) | Step::Insert(Place::EndOf(Some(arm)), _) => arm.test,
            Step::Insert(Place::EndOf(None), _) => BlockId::FIRST,
        };
        locator.body.blocks.get(block).map_or(Span::at(0), |_| locator.block_span(block))
    }

    /// Some of the rewrites that can be written together, given that not all can.
    fn writable(
        &self,
        rewrites: &[Rewrite<'p>],
        skipped: &mut Vec<Rewrite<'p>>,
    ) -> Vec<Rewrite<'p>> {
        if rewrites.len() <= 1 || self.searched_bytes.get() > MAX_SEARCHED_BYTES {
            skipped.extend(rewrites);
            return Vec::new();
        }
        let mut check = |script: &Script<'_>, edits: &[TextEdit]| {
            let verdict = excerpt::check(script, edits);
            // Only a check that fails is sure to have read the whole text.
            let bytes = if verdict.is_err() { script.tree.text.len() } else { 0 };
            self.searched_bytes.set(self.searched_bytes.get() + bytes);
            verdict
        };
        let mut can_write = |some: &[Rewrite<'p>]| self.attempt(some, &mut check).is_some();
        let (first, second) = rewrites.split_at(rewrites.len() / 2);
        let [first, second] = [first, second]
            .map(|half| if can_write(half) { half.to_vec() } else { self.writable(half, skipped) });
        let both = [first.as_slice(), &second].concat();
        if first.is_empty()
            || second.is_empty()
            || (both.len() < rewrites.len() && can_write(&both))
        {
            return both;
        }
        // They get in each other's way. Take those of the second half that the first allows.
        let mut taken = first;
        let mut pending = vec![second.as_slice()];
        while let Some(some) = pending.pop() {
            let is_spent = self.searched_bytes.get() > MAX_SEARCHED_BYTES;
            if !is_spent && can_write(&[taken.as_slice(), some].concat()) {
                taken.extend(some);
            } else if is_spent || some.len() == 1 {
                skipped.extend(some);
            } else {
                let (first, second) = some.split_at(some.len() / 2);
                pending.extend([second, first]);
            }
        }
        taken
    }

    /// There must be some rewrites.
    fn script(&self, rewrites: &[Rewrite<'p>], moves_comments: bool) -> Script<'a> {
        let mut script = Script::empty(self.plans[rewrites[0].plan].0);
        for group in rewrites.chunk_by(|a, b| a.plan == b.plan) {
            let ((draft, plan), names) = (self.plans[group[0].plan], &self.names[group[0].plan]);
            let mut steps = Vec::from_iter(group.iter().flat_map(|rewrite| rewrite.steps));
            steps.sort_unstable();
            let steps = Vec::from_iter(steps.iter().map(|&&step| &plan.steps[step as usize]));
            let speller = Speller { draft, names, words: &self.words };
            let mut translation = Translation::new(&mut script, speller, &steps, moves_comments);
            declarations::keep_whole(&mut translation, &steps);
            translation.finish();
        }
        script
    }

    fn attempt(&self, rewrites: &[Rewrite<'p>], check: &mut Check<'_>) -> Option<Vec<TextEdit>> {
        let Some(first) = rewrites.first() else { return Some(Vec::new()) };
        let draft = self.plans[first.plan].0;
        let mut moves_comments =
            !draft.locator.tree.comments.is_empty() && !draft.locator.tree.text.contains(MARK);
        let mut script = self.script(rewrites, moves_comments);
        for caution in
            [Caution::Minimal, Caution::BracketNeighbours, Caution::BracketAll, Caution::LeaveSkips]
        {
            draft.cx.checkpoint();
            // A `%` is a comment only in some places.
            if caution == Caution::BracketNeighbours
                && moves_comments
                && script.carried.iter().any(|&it| is_percent_comment(script.tree, it))
            {
                moves_comments = false;
                script = self.script(rewrites, moves_comments);
            }
            let mut write = |script: &Script<'_>| {
                let edits = writing::write(script, &Changes::new(script, caution));
                check(script, &edits).map(|()| edits)
            };
            let mut names = match write(&script) {
                Ok(edits) => return Some(edits),
                Err(Misreading::Names(names)) => names,
                Err(Misreading::Structure) => variables_named_like_reads(draft),
            };
            let mut declared = script.clone();
            // Declaring a variable named `input` can bring a wrong scope to light.
            for _ in 0..2 {
                if names.is_empty() {
                    break;
                }
                for Rescoped { procedure, name, is_array } in names {
                    let kind = if is_array { " : array" } else { "" };
                    declared.declare(
                        procedure,
                        format!("{} {name}{kind}", draft.dialect.keyword("var")),
                    );
                }
                names = match write(&declared) {
                    Ok(edits) => return Some(edits),
                    Err(Misreading::Names(names)) => names,
                    Err(Misreading::Structure) => Vec::new(),
                };
            }
        }
        None
    }
}

fn variables_named_like_reads(draft: Draft<'_>) -> Vec<Rescoped> {
    let body = draft.body();
    let names =
        body.variables.ids().map(|var| body.name(var)).filter(|name| is_named_like_read(name));
    names
        .map(|name| Rescoped {
            procedure: draft.locator.procedure,
            name: name.to_owned(),
            is_array: false,
        })
        .collect()
}
