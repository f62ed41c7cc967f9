//! Findings, their wording and their fixes: one file for each code, in `rules/`.
//!
//! A [`Finding`] names blocks and nodes and is already worded, so it survives every edit that leaves
//! its body equal. A diagnostic is a finding with its position. A fix is worked out only when it is
//! asked for.

mod checker;
mod finding;
mod placement;
mod rules;
mod signs;
mod suppression;

use self::checker::MAX_SURVEYED_BLOCKS;
use self::finding::Finding;
pub(crate) use self::finding::shortened;
use self::placement::{body_findings, finding_of, placed};
pub(crate) use self::rules::syntax::code_of;
use self::rules::{
    constant_expression, redundant_expression, unreachable_code, useless_assignment,
};
pub(crate) use self::signs::sign_of_bug;
pub(crate) use self::suppression::suppressions;
use crate::answers::{Code, Diagnostic, Error, Fix, Severity};
use crate::collections::BitSet;
use crate::db::{self, Db};
use crate::ir::{BlockId, BodyId};
use crate::lower;
use crate::rewrite::{Draft, Plan};

/// In textual order, without those that a comment silences.
pub(crate) fn all(db: &dyn Db) -> &[Diagnostic] {
    &placed(db).diagnostics
}

/// Says what [`all`] has not looked for, to save time.
pub(crate) fn left_out(db: &dyn Db) -> Option<String> {
    placed(db).has_large_body.then(|| {
        format!(
            "hints that need a proof are left out of a body of over {MAX_SURVEYED_BLOCKS} blocks"
        )
    })
}

/// The blocks of a body whose findings a comment silences.
pub(crate) fn frozen(db: &dyn Db, body: BodyId) -> BitSet<BlockId> {
    if suppressions(db).is_empty() {
        return BitSet::default();
    }
    placed(db).frozen.get(&body).cloned().unwrap_or_default()
}

pub(crate) use self::placement::draft;

pub(crate) fn fixes(db: &dyn Db, diagnostic: &Diagnostic) -> Vec<Fix> {
    let all = all(db);
    let first = all.partition_point(|other| other.span.start < diagnostic.span.start);
    let mut here =
        all[first..].iter().take_while(|other| other.span.start == diagnostic.span.start);
    if !diagnostic.is_fixable || !here.any(|other| other == diagnostic) {
        return Vec::new();
    }
    let (body, finding) = finding_of(db, diagnostic);
    finding.fixes(draft(db, body, &frozen(db, body)))
}

/// The fixes that fix-all applies together.
pub(crate) struct Stage {
    codes: &'static [Code],
    plan: fn(Draft<'_>, &[&Finding]) -> Plan,
}

/// Removals come first, as they spare the other fixes.
pub(crate) const BULK_STAGES: [&Stage; 4] = [
    &Stage { codes: &[Code::UnreachableCode], plan: unreachable_code::plan },
    &Stage {
        codes: &[Code::DeadAssignment, Code::FaintAssignment],
        plan: useless_assignment::plan,
    },
    &Stage { codes: &[Code::ConstantExpression], plan: constant_expression::plan },
    &Stage { codes: &[Code::RedundantExpression], plan: redundant_expression::plan },
];

/// All the fixes of one stage in one body.
pub(crate) fn bulk_plan(draft: Draft<'_>, stage: &Stage, disabled: &[Code]) -> Plan {
    let (db, body) = (draft.cx.db, lower::body_of(draft.locator.procedure));
    let findings = &body_findings(db, lower::key(db, body)).findings;
    let fixable = placed(db).fixable.get(&body).into_iter().flatten();
    let is_chosen = |it: &&Finding| stage.codes.contains(&it.code) && !disabled.contains(&it.code);
    let chosen: Vec<&Finding> =
        fixable.map(|&at| &findings[at as usize]).filter(is_chosen).collect();
    if chosen.is_empty() {
        return Plan::default();
    }
    (stage.plan)(draft, &chosen)
}

/// Gives the first error of the text, if it has one.
pub(crate) fn require_sound(db: &dyn Db) -> Result<(), Error> {
    if let Some(problem) = db::tree(db).first_error() {
        let code = Some(code_of(problem));
        return Err(Error { code, ..Error::new(&problem.message).at(problem.span) });
    }
    let in_straight_line = if db::options(db).is_slc { all(db) } else { &[] };
    let errors = in_straight_line.iter().filter(|it| it.severity == Severity::Error);
    errors.min_by_key(|it| it.cause).map_or(Ok(()), |first| Err(error_of(first)))
}

fn error_of(diagnostic: &Diagnostic) -> Error {
    Error { code: Some(diagnostic.code), ..Error::new(&diagnostic.message).at(diagnostic.span) }
}
