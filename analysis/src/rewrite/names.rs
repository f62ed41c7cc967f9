//! Names for temporaries.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::plan::{Plan, Slot, Stem, Temporary};
use crate::collections::IdVec;
use crate::ir::{Body, Var};
use crate::{dataflow, lower};

/// What a plan's temporary will be called, if the plan is carried out alone.
pub(crate) fn temporary_name(draft: Draft<'_>, plan: &Plan, temporary: Temporary) -> String {
    FreshNames::default().give(draft, plan).of(temporary.into()).to_owned()
}

/// The names in one plan.
pub(super) struct Names<'a> {
    body: &'a Body,
    /// With the freed variable whose name it is, if any.
    temporaries: IdVec<Temporary, (String, Option<Var>)>,
}

impl Names<'_> {
    pub(super) fn of(&self, slot: Slot) -> &str {
        match slot {
            Slot::Variable(var) => self.body.name(var),
            Slot::Temporary(temporary) => &self.temporaries[temporary].0,
        }
    }

    pub(super) fn into_temporaries(mut self) -> impl Iterator<Item = String> {
        std::mem::take(&mut *self.temporaries).into_iter().map(|(name, _)| name)
    }

    /// To the text, a temporary with the name of a freed variable is that variable.
    pub(super) fn resolve(&self, slot: Slot) -> Slot {
        match slot {
            Slot::Temporary(temporary) => {
                self.temporaries[temporary].1.map_or(slot, Slot::Variable)
            }
            Slot::Variable(_) => slot,
        }
    }
}

/// Serves all the plans of one edit, so that no two bodies get the same name.
#[derive(Default)]
pub(super) struct FreshNames<'a> {
    in_file: OnceCell<FxHashSet<&'a str>>,
    /// The last suffix that each stem got.
    suffixes: FxHashMap<String, u32>,
}

impl<'a> FreshNames<'a> {
    /// `t2` or `v2`, or `t2_2` if that is taken. Without `out` they start with `_`, so that they
    /// are not live at the end.
    pub(super) fn give(&mut self, draft: Draft<'a>, plan: &Plan) -> Names<'a> {
        let (tree, body) = (draft.locator.tree, draft.body());
        let prefix = if tree.outputs.is_some() { "" } else { "_" };
        let freed: FxHashMap<&str, Var> =
            plan.freed.iter().map(|&var| (body.name(var), var)).collect();
        let mut temporaries = IdVec::with_capacity(plan.temporaries.len());
        for &stem in plan.temporaries.iter() {
            let in_file = self.in_file.get_or_init(|| {
                let words = tree.symbols.iter().map(|&symbol| tree.slice(symbol));
                words.filter(|word| word.starts_with(['t', 'v', '_'])).collect()
            });
            let (text, may_reuse) = match stem {
                Stem::Label(block) => {
                    let labels =
                        &dataflow::labels(draft.cx.db)[lower::body_of(draft.locator.procedure)];
                    (format!("{prefix}t{}", labels.near(block)), false)
                }
                Stem::Position(position) => (format!("{prefix}v{position}"), true),
            };
            let suffix = self.suffixes.entry(text.clone()).or_default();
            temporaries.push(loop {
                *suffix += 1;
                let name = if *suffix == 1 { text.clone() } else { format!("{text}_{suffix}") };
                let reused = freed.get(name.as_str()).copied().filter(|_| may_reuse);
                if reused.is_some() || !in_file.contains(name.as_str()) {
                    break (name, reused);
                }
            });
        }
        Names { body, temporaries }
    }
}
