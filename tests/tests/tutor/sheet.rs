//! A sheet that is filled in from the naive reference, and not by the tutor.

use while_ls_analysis::{Analysis, Grade, Mark};
use while_ls_tests::fixes::open;
use while_ls_tests::random::Case;
use while_ls_tests::reference::solve::{Problem, printed, solve};

pub(crate) const ANALYSES: [(Analysis, Problem, &str); 7] = [
    (Analysis::Live, Problem::Live, "LV"),
    (Analysis::Needed, Problem::Needed, "NV"),
    (Analysis::Available, Problem::Available, "AE"),
    (Analysis::Busy, Problem::Busy, "VB"),
    (Analysis::Reaching, Problem::Reaching, "RD"),
    (Analysis::Copies, Problem::Copies, "AC"),
    (Analysis::Constants, Problem::Constants, "CP"),
];

pub(crate) struct Answer {
    pub(crate) label: u32,
    pub(crate) side: &'static str,
    pub(crate) elements: Vec<String>,
}

/// The entry and then the exit of each block.
pub(crate) fn answers(case: &Case, problem: Problem) -> Vec<Answer> {
    let (solution, labels) = (solve(&case.program, problem), &case.source.labels);
    let mut answers = Vec::new();
    for (block, &label) in labels.iter().enumerate() {
        for (side, facts) in [("entry", &solution.entry[block]), ("exit", &solution.exit[block])] {
            answers.push(Answer { label, side, elements: printed(facts, labels) });
        }
    }
    answers
}

pub(crate) fn filled_in(case: &Case, symbol: &str, answers: &[Answer]) -> String {
    let line = |it: &Answer| {
        format!("// {symbol}_{}({}) = {{{}}}\n", it.side, it.label, it.elements.join(", "))
    };
    answers.iter().map(line).collect::<String>() + case.text()
}

pub(crate) fn marks(text: &str) -> Vec<Mark> {
    open(text).marks(None).unwrap_or_else(|error| panic!("{error:?} in:\n{text}"))
}

pub(crate) fn count(marks: &[Mark], grade: Grade) -> usize {
    marks.iter().filter(|mark| mark.grade == grade).count()
}
