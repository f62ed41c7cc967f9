//! `limit-exceeded`, for a body that is left out of the analysis. The parser has limits of its own.

use crate::answers::{Code, Severity};
use crate::dataflow;
use crate::db::Db;
use crate::diagnostics::finding::{Anchor, Finding};
use crate::ir::BodyId;

pub(super) fn check(db: &dyn Db, found: &mut Vec<(BodyId, Finding)>) {
    for (body, error) in dataflow::oversized(db) {
        let anchor = Anchor::Text(error.span.unwrap_or_default());
        let finding = Finding::warning(Code::LimitExceeded, anchor, error.message);
        found.push((body, Finding { severity: Severity::Error, ..finding }));
    }
}
