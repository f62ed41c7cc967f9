//! The analyses that tables show. A new one needs its name in [`Analysis`], and a line here.

use crate::answers::{Analysis, Error};
use crate::collections::BitSet;
use crate::dataflow;
use crate::dataflow::assignments::AvailableAssignments;
use crate::dataflow::available::Available;
use crate::dataflow::busy::Busy;
use crate::dataflow::constants::Constants;
use crate::dataflow::expressions::{Evaluation, Expressions};
use crate::dataflow::interprocedural::{Framework, Problem, link};
use crate::dataflow::intervals::Intervals;
use crate::dataflow::live::Live;
use crate::dataflow::needed::Needed;
use crate::dataflow::reaching::Reaching;
use crate::db::Db;
use crate::ir::Context;

pub(super) fn with_problem<T>(
    db: &dyn Db,
    name: Analysis,
    work: impl FnOnce(&Problem<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    dataflow::require_within_limits(db)?;
    let linked = link(db);
    let (cx, body, evaluation) =
        (Context::new(db, &linked.body), &linked.body, Evaluation::Textbook);
    let work = |framework: &dyn Framework| work(&Problem::new(cx, linked, framework));
    match name {
        Analysis::Live => work(&Live::new(cx)),
        Analysis::Needed => work(&Needed::new(cx, &BitSet::default())),
        Analysis::Available => work(&Available::new(&Expressions::all(body), evaluation)),
        Analysis::Constants => work(&Constants::textbook(cx)),
        Analysis::Copies => work(&AvailableAssignments::copies(body)),
        Analysis::Reaching => work(&Reaching::new(body, &linked.labels)),
        Analysis::Busy => work(&Busy { expressions: &Expressions::all(body), evaluation }),
        Analysis::Intervals => work(&Intervals::new(cx)),
    }
}
