//! Fix-all: the fixes that are no matter of taste, repeated until none is left.

use super::pipeline::Pipeline;
use crate::answers::{Code, Error};
use crate::db::{self, Db};
use crate::diagnostics::{self, BULK_STAGES};
use crate::lower;
use crate::rewrite::Draft;

pub(crate) fn fix_all(db: &dyn Db, disabled: &[Code]) -> Result<String, Error> {
    diagnostics::require_sound(db)?;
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
    pipeline.repeat(|pipeline| {
        for stage in BULK_STAGES {
            let plan = |draft: Draft<'_>| {
                let body = lower::body_of(draft.locator.procedure);
                let mut plan = diagnostics::bulk_plan(draft.cx.db, body, stage, disabled);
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
