//! The `if`s that a plan leaves with nothing to choose between.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::plan::{Place, Plan, Step};
use crate::ir::{BlockId, Traits};

impl Plan {
    /// Also removes each `if` whose arms lose all that they did.
    pub(crate) fn remove_emptied_ifs(&mut self, draft: Draft<'_>) {
        let body = draft.body();
        let (mut removed, mut filled) = (BTreeMap::new(), FxHashSet::default());
        for (at, step) in self.steps.iter().enumerate() {
            match *step {
                Step::Remove(block) => _ = removed.insert(block, at),
                Step::Insert(Place::Before(block), _) => {
                    _ = filled.insert(body.blocks[block].parent)
                }
                Step::Insert(Place::EndOf(arm), _) => filled.extend(arm.map(|arm| arm.test)),
                Step::Unwrap(arm) => _ = filled.insert(arm.test),
                _ => {}
            }
        }
        // Inner statements come first, so that an outer one can follow them.
        let mut pending = removed.clone();
        while let Some((block, at)) = pending.pop_last() {
            let test = body.blocks[block].parent;
            // The first removal in its arms is the last to come here.
            if test == BlockId::NONE || removed.range(test..block).next().is_some() {
                continue;
            }
            let mut inner = body.statement(test);
            inner.next();
            if !body.is_loop(test)
                && !body.has(test, Traits::OBSERVABLE)
                && !filled.contains(&test)
                && !draft.has_frozen(body.statement(test))
                && body.statements(inner).all(|it| removed.contains_key(&it) || body.is_skip(it))
            {
                self.resume_rewrite_of(at);
                self.remove(test);
                removed.insert(test, at);
                pending.insert(test, at);
            }
        }
    }
}
