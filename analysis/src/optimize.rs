//! Runs passes and fixes over a whole file. Between two of them the text is rewritten and parsed
//! again, which is how comments and layout survive.

mod fix_all;
mod pipeline;
mod promising;
mod registry;
mod verification;

pub(crate) use self::fix_all::fix_all;
use self::pipeline::Pipeline;
pub(crate) use self::pipeline::{Edit, Observer};
pub(crate) use self::promising::promising;
pub(crate) use self::verification::verify;
use crate::answers::{Error, Optimized, Pass};
use crate::db::Db;
use crate::{dataflow, diagnostics};

/// Runs the passes in order, or without any the default pipeline.
pub(crate) fn optimize(db: &dyn Db, passes: &[Pass], explains: bool) -> Result<Optimized, Error> {
    optimize_observed(db, passes, explains, &mut |_| Ok(()))
}

/// [`optimize`], with someone to look at each edit, and perhaps to refuse it.
pub(crate) fn optimize_observed(
    db: &dyn Db,
    passes: &[Pass],
    explains: bool,
    observer: &mut Observer<'_>,
) -> Result<Optimized, Error> {
    diagnostics::require_sound(db)?;
    dataflow::require_within_limits(db)?;
    let mut pipeline = Pipeline::new(db, explains, observer);
    if passes.is_empty() {
        registry::run_default(&mut pipeline)?;
    }
    for &pass in passes {
        if !registry::run(&mut pipeline, pass)? {
            pipeline.record(pass);
        }
    }
    Ok(pipeline.finish())
}
