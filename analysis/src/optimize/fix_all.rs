//! Fix-all: the fixes that are no matter of taste, repeated until none is left.

use super::pipeline::Pipeline;
use crate::answers::{Code, Error};
use crate::collections::BitSet;
use crate::dataflow;
use crate::db::{self, Db};
use crate::diagnostics::{self, BULK_STAGES};
use crate::ir::BlockId;
use crate::passes::dce;
use crate::rewrite::Draft;

pub(crate) fn fix_all(db: &dyn Db, disabled: &[Code]) -> Result<String, Error> {
    diagnostics::require_sound(db)?;
    dataflow::require_within_limits(db)?;
    if let Some(problem) = db::tree(db).ambiguities().next() {
        let message =
            "it is not clear where this body ends, so nothing was fixed: add brackets first";
        return Err(Error {
            code: Some(Code::AmbiguousBody),
            ..Error::new(message).at(problem.span)
        });
    }
    let observer = &mut |_: super::pipeline::Edit<'_>| Ok(());
    let mut pipeline = Pipeline::new(db, false, observer);
    let removes_all =
        ![Code::DeadAssignment, Code::FaintAssignment].iter().any(|it| disabled.contains(it));
    pipeline.repeat_with_chains(|pipeline, has_chains| {
        if has_chains && removes_all {
            pipeline.apply(None, |draft| dce::plan_chains(draft, &commented(draft)))?;
        }
        for stage in BULK_STAGES {
            let plan = |draft: Draft<'_>| {
                let mut plan = diagnostics::bulk_plan(draft, stage, disabled);
                plan.remove_emptied_ifs(draft);
                plan
            };
            if pipeline.apply(None, plan)? {
                return Ok(true);
            }
        }
        Ok(false)
    })?;
    Ok(pipeline.text().to_string())
}

/// The blocks on whose lines a comment would silence a finding, should they come to have one.
fn commented(draft: Draft<'_>) -> BitSet<BlockId> {
    let (locator, suppressions) = (draft.locator, diagnostics::suppressions(draft.cx.db));
    let is_commented = |&block: &BlockId| {
        suppressions.on(locator.tree, locator.block_span(block)).next().is_some()
    };
    draft.body().blocks.ids().filter(is_commented).collect()
}
