//! The marks for a file's answers, with their reasons.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::{Fault, Judged, NOT_BEST, foreign, judge};
use super::{notation, sheet};
use crate::answers::{Analysis, Error, Grade, Mark, Options, Side};
use crate::dataflow::interprocedural::link;
use crate::db::{self, Database, Db};
use crate::ir::Body;
use crate::lower;
use crate::report::{Budget, Worksheet, with_worksheet};

type Question = (Analysis, Option<u32>, Side);

/// What a teacher's sheet asks, and about which program.
pub struct Questions {
    program: Essence,
    asked: Vec<Question>,
}

/// A program without its spelling, layout and comments: its bodies, and its labels.
type Essence = (Vec<Arc<Body>>, Vec<u32>);

pub(crate) fn questions(db: &dyn Db) -> Questions {
    let (answers, mut seen) =
        (sheet::written(db).iter().zip(sheet::labels(db)), FxHashSet::default());
    let asked = answers.map(|(answer, &label)| (answer.analysis, label, answer.side));
    Questions { program: essence(db), asked: asked.filter(|&it| seen.insert(it)).collect() }
}

fn essence(db: &dyn Db) -> Essence {
    // A body depends on the options, and the numbers of its names on the document's history.
    let fresh = Database::new(db::tree(db).text.to_string(), Options::default());
    let bodies = lower::bare_program(&fresh).bodies.to_vec();
    (bodies, link(db).rows.iter().map(|row| row.label).collect())
}

/// In textual order; or one for each question, if the sheet asks any.
pub(crate) fn marks(db: &dyn Db, against: Option<&Questions>) -> Result<Vec<Mark>, Error> {
    if against.is_some_and(|it| it.program != essence(db)) {
        return Err(Error::new("its program is not that of the sheet"));
    }
    let (mut marks, mut budget) = (Vec::new(), Budget::default());
    for analysis in sheet::analyses(db) {
        with_worksheet(db, analysis, |worksheet| {
            for judged in judge(db, worksheet, &mut budget)? {
                marks.push(mark(db, worksheet, judged, &mut budget)?);
            }
            Ok::<_, Error>(())
        })??;
    }
    marks.sort_by_key(|mark| mark.span.map(|span| span.start));
    let Some(Questions { asked, .. }) = against.filter(|it| !it.asked.is_empty()) else {
        return Ok(marks);
    };
    // The first that is filled in counts, so that a list of guesses gains nothing.
    marks.sort_by_key(|mark| mark.grade == Grade::Blank);
    let mut firsts: FxHashMap<Question, Mark> =
        marks.into_iter().rev().map(|it| ((it.analysis, it.label, it.side), it)).collect();
    Ok(asked.iter().map(|it| firsts.remove(it).unwrap_or_else(|| left_out(*it))).collect())
}

fn left_out((analysis, label, side): Question) -> Mark {
    Mark {
        analysis,
        label,
        side,
        grade: Grade::Blank,
        span: None,
        given: String::new(),
        missing: Vec::new(),
        extra: Vec::new(),
        reason: String::new(),
        calculation: None,
    }
}

fn mark(
    db: &dyn Db,
    worksheet: &Worksheet<'_>,
    judged: Judged,
    budget: &mut Budget,
) -> Result<Mark, Error> {
    let (answers, labels) = (sheet::written(db), sheet::labels(db));
    let (answer, Judged { index, place, grade, missing, extra, fault }) =
        (&answers[judged.index], judged);
    let reason = match (fault, place) {
        (Some(Fault::Malformed(why)), _) => format!("It is not right: {why}."),
        (Some(Fault::Slip((_, Some(element)))), Some(place)) => {
            worksheet.reason(place, &element, budget)?.text
        }
        (Some(Fault::NotBest((_, Some(element)))), Some(place)) => {
            format!("{NOT_BEST}. {}", worksheet.reason(place, &element, budget)?.text)
        }
        (Some(Fault::Slip((text, _)) | Fault::NotBest((text, _))), _) => {
            foreign(answer.analysis, &text) + "."
        }
        (Some(Fault::Carried(cause)), _) => {
            let name = notation::name(answer.analysis, answers[cause].side);
            format!("It carries on the slip in {name}({}).", labels[cause].unwrap_or(0))
        }
        (None, _) => String::new(),
    };
    let calculation =
        place.filter(|_| grade == Grade::Wrong).map(|it| worksheet.calculation(it, budget));
    Ok(Mark {
        grade,
        span: Some(answer.span()),
        given: db::tree(db).slice(answer.value_span).to_owned(),
        missing,
        extra,
        reason,
        calculation: calculation.transpose()?,
        ..left_out((answer.analysis, labels[index], answer.side))
    })
}
