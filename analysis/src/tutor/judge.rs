//! Grades the answers of one analysis. A slip that is carried on correctly counts once.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::elements::{Reader, Reading};
use super::notation::{Answer, Value};
use super::sheet;
use crate::answers::{Analysis, Error, Grade};
use crate::dataflow::interprocedural::Fact;
use crate::dataflow::tabulate::Element;
use crate::db::{self, Db};
use crate::diagnostics::shortened;
use crate::report::{Budget, Place, Worksheet};

pub(super) struct Judged {
    /// Indexes [`sheet::written`].
    pub(super) index: usize,
    pub(super) place: Option<Place>,
    pub(super) grade: Grade,
    pub(super) missing: Vec<String>,
    pub(super) extra: Vec<String>,
    /// Set unless it is right or blank.
    pub(super) fault: Option<Fault>,
}

impl Judged {
    fn is_unexplained(&self) -> bool {
        self.grade == Grade::Follows && !matches!(self.fault, Some(Fault::Carried(_)))
    }
}

pub(super) enum Fault {
    /// It can't be compared with a set, for this reason.
    Malformed(String),
    /// The element to think about.
    Slip(Reading),
    /// The same, in answers that only follow from each other.
    NotBest(Reading),
    /// It carries on the slip of the answer with this index.
    Carried(usize),
}

/// A student's set, by the texts of its elements. `None` is ⊥.
type Set = Option<BTreeMap<String, Option<Element>>>;

/// The first answer about a place, where it is a set but not the right one.
struct Deviation {
    /// Indexes the result of [`judge`].
    at: usize,
    set: Set,
    fact: Option<Fact>,
}

pub(super) fn judge(
    db: &dyn Db,
    worksheet: &Worksheet<'_>,
    budget: &mut Budget,
) -> Result<Vec<Judged>, Error> {
    let mut judge = Judge { db, worksheet, reader: Reader::new(worksheet), budget };
    let (mut all, mut sets) = (Vec::new(), Vec::new());
    let mut firsts: FxHashMap<Place, Option<Deviation>> = FxHashMap::default();
    for (index, (answer, &label)) in sheet::written(db).iter().zip(sheet::labels(db)).enumerate() {
        if answer.analysis == worksheet.analysis {
            let (judged, set) = judge.compare(index, answer, label)?;
            if let Some(place) = judged.place.filter(|_| judged.grade != Grade::Blank) {
                let deviation = |set: &Set| Deviation {
                    at: all.len(),
                    set: set.clone(),
                    fact: judge.fact(set),
                };
                firsts.entry(place).or_insert_with(|| set.as_ref().map(deviation));
            }
            sets.extend(set.zip(judged.place).map(|(set, place)| (all.len(), place, set)));
            all.push(judged);
        }
    }
    // For each answer, those that follow from it.
    let mut followers = vec![Vec::new(); all.len()];
    for (at, place, set) in sets {
        let sources = worksheet.sources(place);
        let sources =
            Vec::from_iter(sources.iter().filter_map(|source| firsts.get(source)?.as_ref()));
        let given = |place: Place| match firsts.get(&place) {
            Some(Some(deviation)) => deviation.fact.clone(),
            _ => worksheet.right(place),
        };
        let expected = worksheet.evaluate(place, &given);
        let slips = judge.slips(place, &set, expected.as_ref(), &sources)?;
        let follows = slips.as_ref().is_some_and(Vec::is_empty) && !sources.is_empty();
        all[at].fault = Some(judge.fault(&all[at], place, &slips.unwrap_or_default())?);
        if follows {
            all[at].grade = Grade::Follows;
            sources.iter().for_each(|source| followers[source.at].push(at));
        }
    }
    trace_to_causes(&mut all, &followers);
    Ok(all)
}

/// Says for each answer that follows what it follows from. In each group of answers that follow
/// only from each other, the first is wrong.
fn trace_to_causes(all: &mut [Judged], followers: &[Vec<usize>]) {
    for at in Vec::from_iter((0..all.len()).filter(|&at| all[at].grade == Grade::Wrong)) {
        blame(all, at, followers);
    }
    let mut neighbours = followers.to_vec();
    for (cause, followers) in followers.iter().enumerate() {
        followers.iter().for_each(|&at| neighbours[at].push(cause));
    }
    for first in 0..all.len() {
        if all[first].is_unexplained() {
            all[first].grade = Grade::Wrong;
            if let Some(Fault::Slip(reading @ (_, Some(_)))) = &all[first].fault {
                all[first].fault = Some(Fault::NotBest(reading.clone()));
            }
            blame(all, first, &neighbours);
        }
    }
}

/// Puts the answers that can be reached from a wrong one down to it.
fn blame(all: &mut [Judged], wrong: usize, next: &[Vec<usize>]) {
    let mut pending = vec![wrong];
    while let Some(cause) = pending.pop() {
        for &at in &next[cause] {
            if all[at].is_unexplained() {
                all[at].fault = Some(Fault::Carried(all[wrong].index));
                pending.push(at);
            }
        }
    }
}

struct Judge<'a> {
    db: &'a dyn Db,
    worksheet: &'a Worksheet<'a>,
    reader: Reader<'a>,
    budget: &'a mut Budget,
}

impl Judge<'_> {
    /// Compares an answer with the table. Gives its set too, if that is another.
    fn compare(
        &mut self,
        index: usize,
        answer: &Answer,
        label: Option<u32>,
    ) -> Result<(Judged, Option<Set>), Error> {
        self.db.unwind_if_revision_cancelled();
        let place = label.and_then(|label| self.worksheet.place(label, answer.side));
        let graded = |grade: Grade| Judged {
            index,
            place,
            grade,
            missing: Vec::new(),
            extra: Vec::new(),
            fault: None,
        };
        let malformed = |why: &str| {
            Ok((
                Judged { fault: Some(Fault::Malformed(why.to_owned())), ..graded(Grade::Wrong) },
                None,
            ))
        };
        let (place, spans) = match (&answer.value, place) {
            (Value::Blank, _) => return Ok((graded(Grade::Blank), None)),
            (_, None) if label.is_some() => return malformed("no block has this label"),
            (_, None) => return malformed("it needs a label, unless its line has just one block"),
            (Value::Unreadable(why), _) => return malformed(why),
            (Value::Bottom, _) if answer.analysis != Analysis::Constants => {
                return malformed("only constants have a `⊥` that is no set");
            }
            (Value::Bottom, Some(place)) => (place, None),
            (Value::Set(spans), Some(place)) => (place, Some(spans)),
        };
        let (tree, view) = (db::tree(self.db), self.worksheet.view(place));
        let mut read = |&span| self.reader.read(tree.slice(span), view, self.budget).transpose();
        let set: Set =
            spans.map(|spans| spans.iter().filter_map(&mut read).collect()).transpose()?;
        let right =
            self.worksheet.spell(self.worksheet.right(place).as_ref(), view, self.budget)?;
        let [missing, extra] = difference(&set, right.as_deref());
        if missing.is_empty() && extra.is_empty() && set.is_some() == right.is_some() {
            return Ok((graded(Grade::Right), None));
        }
        Ok((Judged { missing, extra, ..graded(Grade::Wrong) }, Some(set)))
    }

    fn fact(&self, set: &Set) -> Option<Fact> {
        Some(self.worksheet.fact_of(&Vec::from_iter(set.as_ref()?.values().flatten().cloned())))
    }

    /// The elements in which a set differs from what its equation gives; `None` if just one is ⊥.
    /// An element that no set can have may be handed on.
    fn slips(
        &mut self,
        place: Place,
        set: &Set,
        expected: Option<&Fact>,
        sources: &[&Deviation],
    ) -> Result<Option<Vec<String>>, Error> {
        let expected = self.worksheet.spell(expected, self.worksheet.view(place), self.budget)?;
        let [missing, mut extra] = difference(set, expected.as_deref());
        let is_foreign_in =
            |set: &Set, text: &String| set.as_ref().is_some_and(|it| it.get(text) == Some(&None));
        extra.retain(|text| {
            !(is_foreign_in(set, text) && sources.iter().any(|it| is_foreign_in(&it.set, text)))
        });
        Ok((set.is_some() == expected.is_some()).then(|| [missing, extra].concat()))
    }

    /// Of the elements that are not right, it picks one that is this answer's own slip.
    fn fault(&mut self, judged: &Judged, place: Place, slips: &[String]) -> Result<Fault, Error> {
        let is_wrong = |text: &&String| {
            [&judged.missing, &judged.extra].iter().any(|it| it.binary_search(text).is_ok())
        };
        let mut candidates =
            slips.iter().filter(is_wrong).chain(&judged.extra).chain(&judged.missing);
        Ok(match candidates.next() {
            Some(text) => {
                let reading = self.reader.read(text, self.worksheet.view(place), self.budget)?;
                Fault::Slip(reading.unwrap_or_else(|| (text.clone(), None)))
            }
            None => Fault::Malformed(
                "a set is `⊥` only where no path leads, and nowhere else".to_owned(),
            ),
        })
    }
}

/// What is missing from a student's set, and what is extra.
fn difference(set: &Set, right: Option<&[String]>) -> [Vec<String>; 2] {
    let right = right.unwrap_or_default();
    let missing =
        right.iter().filter(|&text| set.as_ref().is_none_or(|set| !set.contains_key(text)));
    let extra =
        set.iter().flat_map(BTreeMap::keys).filter(|text| right.binary_search(text).is_err());
    [missing.cloned().collect(), extra.cloned().collect()]
}

pub(super) const NOT_BEST: &str = "These answers are a solution of the equations, but not the best one: they only follow from each other";

/// Why no set of an analysis can have an element.
pub(super) fn foreign(analysis: Analysis, text: &str) -> String {
    let what = match analysis {
        Analysis::Live | Analysis::Needed => "a variable",
        Analysis::Available | Analysis::Busy => "an expression with an operator",
        Analysis::Reaching => "a definition such as `(x, 3)` or `(x, ?)`",
        Analysis::Copies => "a copy such as `x = y`",
        _ => "a variable with a number, such as `x = 3`,",
    };
    format!("`{}` is not {what} that the program has here", shortened(&text.replace('`', "'")))
}
