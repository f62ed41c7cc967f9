//! Completes the names of answers, and the elements that a set can have, right or not.

use super::notation::{self, is_separator};
use super::sheet;
use crate::answers::{Analysis, Completion, CompletionKind, Side, Span};
use crate::db::{self, Db};
use crate::report::with_worksheet;

/// The completions in a comment. `None` elsewhere.
pub(crate) fn completions(db: &dyn Db, offset: u32) -> Option<Vec<Completion>> {
    let tree = db::tree(db);
    let comment = *tree.comments[..tree.comments.partition_point(|it| it.start < offset)].last()?;
    let content = notation::content(tree, comment);
    let before =
        tree.text.get(content.start as usize..offset as usize).filter(|_| offset <= content.end)?;
    let segment = before.rsplit(is_separator).next()?;
    let (typed, labels, kind) = match segment.rsplit_once('{') {
        Some((_, inside)) if !inside.contains('}') => {
            let start = offset - inside.len() as u32;
            let typed = notation::items(inside, start).last()?.start.min(offset);
            (typed, elements(db, start)?, CompletionKind::Variable)
        }
        _ => (
            offset - segment.trim_start().len() as u32,
            names(db, segment.trim_start())?,
            CompletionKind::Keyword,
        ),
    };
    let replaces = Some(Span::new(typed, offset));
    let completion =
        |label: String| Completion { label, detail: None, kind, snippet: None, replaces };
    Some(labels.into_iter().map(completion).collect())
}

fn names(db: &dyn Db, typed: &str) -> Option<Vec<String>> {
    let analyses = Analysis::ALL.iter().filter(|analysis| analysis.has_answers());
    let all = analyses
        .flat_map(|&analysis| Side::ALL.iter().map(move |&side| notation::name(analysis, side)));
    // Off a sheet, a comment that has hardly begun is more likely prose.
    let is_meant =
        typed.len() > 1 || !sheet::written(db).is_empty() || typed.starts_with(char::is_uppercase);
    let names =
        Vec::from_iter(all.filter(|name| name.to_lowercase().starts_with(&typed.to_lowercase())));
    (is_meant && !names.is_empty()).then_some(names)
}

fn elements(db: &dyn Db, offset: u32) -> Option<Vec<String>> {
    let index = sheet::answer_at(db, offset).filter(|_| db::tree(db).first_error().is_none())?;
    let (answer, label) = (&sheet::written(db)[index], sheet::labels(db)[index]?);
    let vocabulary = with_worksheet(db, answer.analysis, |worksheet| {
        Some(worksheet.vocabulary(worksheet.view(worksheet.place(label, answer.side)?)))
    })
    .ok()??;
    let mut texts = Vec::from_iter(vocabulary.into_iter().map(|(text, _)| text));
    texts.sort_unstable();
    Some(texts)
}
