//! `wrong-answer`: a hint that names an element and a rule, but not the set.

use super::judge::{Fault, Judged, NOT_BEST, foreign, judge};
use super::{notation, sheet};
use crate::answers::{Analysis, Code, Diagnostic, Error, Fix, Grade, Severity, TextEdit};
use crate::db::{self, Db};
use crate::diagnostics::{self, shortened, suppressions};
use crate::report::{Budget, Worksheet, braces, with_worksheet};

/// Those of the program and those of its answers, in textual order.
pub(crate) fn diagnostics(db: &dyn Db) -> &[Diagnostic] {
    merged(db).as_deref().unwrap_or_else(|| diagnostics::all(db))
}

/// `None` if no answer is wrong.
#[salsa::tracked(no_eq)]
fn merged(db: &dyn Db) -> Option<Vec<Diagnostic>> {
    let tree = db::tree(db);
    if sheet::written(db).is_empty() || tree.first_error().is_some() {
        return None;
    }
    let (mut all, mut budget) = (Vec::new(), Budget::default());
    for analysis in sheet::analyses(db) {
        // Past the limit, `mark` says so. An editor can do no more than to say nothing.
        _ = with_worksheet(db, analysis, |worksheet| -> Result<(), Error> {
            let judged = judge(db, worksheet, &mut budget)?;
            all.extend(
                judged
                    .iter()
                    .filter(|it| it.grade == Grade::Wrong)
                    .filter_map(|it| diagnostic(db, worksheet, it)),
            );
            Ok(())
        });
    }
    let suppressions = suppressions(db);
    all.retain(|it| !suppressions.on(tree, it.span).any(|code| code == Code::WrongAnswer));
    if all.is_empty() {
        return None;
    }
    all.extend_from_slice(diagnostics::all(db));
    all.sort_by_key(|it| it.span.start);
    Some(all)
}

fn diagnostic(db: &dyn Db, worksheet: &Worksheet<'_>, judged: &Judged) -> Option<Diagnostic> {
    let (answer, label) = (&sheet::written(db)[judged.index], sheet::labels(db)[judged.index]);
    let label = label.map(|label| format!("({label})")).unwrap_or_default();
    let name = format!("{}{label}", notation::name(answer.analysis, answer.side));
    let think = |text: &str| {
        // The value of a constant is part of the answer.
        let subject =
            if answer.analysis == Analysis::Constants { text.split(' ').next()? } else { text };
        Some(format!("Think about `{}`: {}", shortened(subject), worksheet.rule(judged.place?)))
    };
    let message = match judged.fault.as_ref()? {
        Fault::Malformed(why) => format!("{name} is not right: {why}"),
        Fault::Slip((text, None)) => {
            format!("{name} is not right: {}", foreign(answer.analysis, text))
        }
        Fault::Slip((text, _)) => format!("{name} is not right. {}", think(text)?),
        Fault::NotBest((text, _)) => format!("{name} is not right. {NOT_BEST}. {}", think(text)?),
        Fault::Carried(_) => return None,
    };
    Some(Diagnostic {
        code: Code::WrongAnswer,
        severity: Severity::Warning,
        span: answer.span(),
        message,
        related: Vec::new(),
        is_fixable: judged.place.is_some(),
        cause: (u32::MAX, u32::MAX),
    })
}

pub(crate) fn fix(db: &dyn Db, diagnostic: &Diagnostic) -> Option<Fix> {
    merged(db).as_ref()?.iter().find(|&other| other == diagnostic)?;
    let index = sheet::answer_at(db, diagnostic.span.start + 1)?;
    let (answer, label) = (&sheet::written(db)[index], sheet::labels(db)[index]?);
    let right = with_worksheet(db, answer.analysis, |worksheet| {
        let place = worksheet.place(label, answer.side)?;
        worksheet
            .spell(worksheet.right(place).as_ref(), worksheet.view(place), &mut Budget::default())
            .ok()
    })
    .ok()??;
    let edit = TextEdit { span: answer.value_span, text: braces(right.as_deref()) };
    Some(Fix { title: "Show the right set".to_owned(), edits: vec![edit] })
}
