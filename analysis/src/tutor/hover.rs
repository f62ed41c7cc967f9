//! Why a set is what it is: on request, over an answer, and over a variable or an expression.

use super::elements::Reader;
use super::judge::{foreign, judge};
use super::notation::{self, Value};
use super::sheet;
use crate::answers::{Analysis, Error, Grade, Hover, Reason, Side, Span, Why};
use crate::db::{self, Db};
use crate::report::{Budget, Place, Worksheet, is_quick, with_worksheet};

/// A longer equation or calculation is left out of a hover.
const MAX_FORMULA_BYTES: usize = 300;

pub(crate) fn why(
    db: &dyn Db,
    analysis: Analysis,
    label: u32,
    side: Side,
    element: Option<&str>,
) -> Result<Why, Error> {
    if element.is_some() && !analysis.has_answers() {
        return Err(Error::new(format!("no path explains an element of `{}`", analysis.name())));
    }
    with_worksheet(db, analysis, |worksheet| {
        let place = worksheet
            .place(label, side)
            .ok_or_else(|| Error::new(format!("no block has the label {label}")))?;
        let mut budget = Budget::default();
        let reason =
            element.map(|text| reason(worksheet, place, text.trim(), &mut budget)).transpose()?;
        Ok(Why { calculation: worksheet.calculation(place, &mut budget)?, reason })
    })?
}

fn reason(
    worksheet: &Worksheet<'_>,
    place: Place,
    text: &str,
    budget: &mut Budget,
) -> Result<Reason, Error> {
    match Reader::new(worksheet).subject(text, worksheet.view(place), budget)? {
        (_, Some(element)) => worksheet.reason(place, &element, budget),
        (text, None) => Ok(Reason {
            is_in_set: false,
            text: foreign(worksheet.analysis, &text) + ".",
            path: Vec::new(),
        }),
    }
}

/// Over an answer. Until it is right there is only its equation, as a reason would give it away.
pub(crate) fn hover(db: &dyn Db, offset: u32) -> Option<Hover> {
    let index = sheet::answer_at(db, offset).filter(|_| is_quick(db))?;
    let (answer, label) = (&sheet::written(db)[index], sheet::labels(db)[index]?);
    let elements: &[Span] = if let Value::Set(spans) = &answer.value { spans } else { &[] };
    let element = elements.iter().copied().find(|span| span.touches(Span::at(offset)));
    let notes = with_worksheet(db, answer.analysis, |worksheet| {
        let (place, mut budget) = (worksheet.place(label, answer.side)?, Budget::default());
        let judged = judge(db, worksheet, &mut budget).ok()?;
        let mut notes = Vec::from_iter(formula(worksheet.equation(place).ok()?));
        if judged.iter().any(|it| it.index == index && it.grade == Grade::Right) {
            notes.extend(formula(worksheet.calculation(place, &mut budget).ok()?));
            let reason =
                element.map(|it| reason(worksheet, place, db::tree(db).slice(it), &mut budget));
            notes.extend(reason.transpose().ok()?.map(|reason| reason.text));
        }
        Some(notes).filter(|notes| !notes.is_empty())
    })
    .ok()??;
    let span = element.unwrap_or(answer.span());
    Some(Hover { span, notes, block: None, facts: Vec::new(), reason: None })
}

fn formula(text: String) -> Option<String> {
    (text.len() <= MAX_FORMULA_BYTES).then(|| format!("`{text}`"))
}

/// To a hover over a variable: why it is live after its block, or not. Over an expression: why it
/// is available before it, or not.
pub(crate) fn with_reason(db: &dyn Db, hover: Hover) -> Hover {
    let Some(&(label, _)) =
        hover.block.as_ref().filter(|_| !hover.notes.is_empty() && is_quick(db))
    else {
        return hover;
    };
    let text = db::tree(db).slice(hover.span);
    let (analysis, side) = match while_ls_syntax::is_name(text) {
        true => (Analysis::Live, Side::Exit),
        false => (Analysis::Available, Side::Entry),
    };
    let reason = with_worksheet(db, analysis, |worksheet| {
        let label = if side == Side::Exit { worksheet.last_label(label) } else { label };
        let reason =
            reason(worksheet, worksheet.place(label, side)?, text, &mut Budget::default()).ok()?;
        // A single label says no more than the notes do.
        (reason.path.len() > 1)
            .then(|| format!("`{}({label})`: {}", notation::name(analysis, side), reason.text))
    });
    Hover { reason: reason.unwrap_or_default(), ..hover }
}
