//! The marks of one file, in each format of `mark`.

use serde::Serialize;
use while_ls_analysis::{Grade, Mark};

use super::escape::visible;
use super::formats::MarkFormat;
use super::json::json_line;
use super::line_of;

/// A longer answer or list is cut in text and CSV.
const MAX_CHARACTERS: usize = 1_000;

pub(crate) struct MarkedFile<'a> {
    pub(crate) path: &'a str,
    pub(crate) marks: &'a [Mark],
    pub(crate) line_starts: &'a [u32],
    /// Why it is not marked.
    pub(crate) error: Option<&'a str>,
}

#[derive(Serialize)]
struct FileJson<'a> {
    path: &'a str,
    right: usize,
    follows: usize,
    wrong: usize,
    blank: usize,
    answers: Vec<AnswerJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

#[derive(Serialize)]
struct AnswerJson<'a> {
    analysis: &'static str,
    label: Option<u32>,
    side: &'static str,
    verdict: &'static str,
    missing: &'a [String],
    extra: &'a [String],
    reason: &'a str,
    line: Option<usize>,
    given: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    calculation: Option<&'a str>,
}

impl MarkedFile<'_> {
    pub(crate) const CSV_HEADER: &'static str = "path,right,follows,wrong,blank,mistakes,error\n";

    /// In JSON, this is an element of an array, without a line end.
    pub(crate) fn write(&self, format: MarkFormat) -> String {
        match format {
            MarkFormat::Text => self.text(),
            MarkFormat::Json => json_line(&self.json()).trim_end().to_owned(),
            MarkFormat::Csv => self.csv(),
        }
    }

    fn graded(&self, grade: Grade) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |mark| mark.grade == grade)
    }

    fn counts(&self) -> [usize; 4] {
        [Grade::Right, Grade::Follows, Grade::Wrong, Grade::Blank].map(|it| self.graded(it).count())
    }

    fn line(&self, mark: &Mark) -> Option<usize> {
        mark.span.map(|span| line_of(self.line_starts, span.start))
    }

    fn text(&self) -> String {
        let (path, [right, follows, wrong, blank]) = (self.path, self.counts());
        let mut lines = vec![match self.error {
            Some(error) => format!("{path}: not marked: {error}"),
            None => {
                format!("{path}: {right} right, {follows} follows, {wrong} wrong, {blank} blank")
            }
        }];
        for mark in self.graded(Grade::Wrong) {
            let lists = [("missing", &mark.missing), ("extra", &mark.extra)];
            let lists = lists.iter().filter(|(_, elements)| !elements.is_empty());
            let lists: String =
                lists.map(|(name, it)| format!("; {name} {}", cut(it.join(", ")))).collect();
            lines.push(format!(
                "  line {}: {} is wrong{lists}",
                self.line(mark).unwrap_or(0),
                answer(mark)
            ));
            let notes = [&mark.reason].into_iter().chain(&mark.calculation);
            lines.extend(notes.map(|note| format!("    {}", cut(note.clone()))));
        }
        lines.iter().map(|line| format!("{}\n", visible(line))).collect()
    }

    fn json(&self) -> FileJson<'_> {
        let [right, follows, wrong, blank] = self.counts();
        let answers = self.marks.iter().map(|mark| AnswerJson {
            analysis: mark.analysis.name(),
            label: mark.label,
            side: mark.side.name(),
            verdict: mark.grade.name(),
            missing: &mark.missing,
            extra: &mark.extra,
            reason: &mark.reason,
            line: self.line(mark),
            given: &mark.given,
            calculation: mark.calculation.as_deref(),
        });
        FileJson {
            path: self.path,
            right,
            follows,
            wrong,
            blank,
            answers: answers.collect(),
            error: self.error,
        }
    }

    fn csv(&self) -> String {
        let counts = self.counts().map(|count| count.to_string()).join(",");
        let mistakes = cut(Vec::from_iter(self.graded(Grade::Wrong).map(answer)).join("; "));
        let [path, mistakes, error] =
            [self.path, &mistakes, self.error.unwrap_or_default()].map(field);
        format!("{path},{counts},{mistakes},{error}\n")
    }
}

/// `LV_exit(3) = {x}`
fn answer(mark: &Mark) -> String {
    let label = mark.label.map(|label| format!("({label})")).unwrap_or_default();
    let given = cut(Vec::from_iter(mark.given.split_whitespace()).join(" "));
    format!("{}_{}{label} = {given}", mark.analysis.symbol(), mark.side.name())
}

fn cut(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        text.replace_range(end.., "…");
    }
    text
}

/// A spreadsheet takes a cell for a formula by its first character, even between quotes. One that
/// is set to part cells at `;` starts a cell after each.
fn field(text: &str) -> String {
    let guard = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        [if is_formula { "'" } else { "" }, part].concat()
    };
    let text: String = visible(text).split_inclusive(';').map(guard).collect();
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
