//! The answers of a file, each with the label that it is about.

use std::cell::LazyCell;

use super::notation::{self, Answer};
use crate::answers::{Analysis, Side};
use crate::dataflow;
use crate::dataflow::interprocedural::{RowId, link};
use crate::db::{self, Db};

/// In textual order. It costs a file without answers one look at each comment.
#[salsa::tracked(no_eq)]
pub(super) fn written(db: &dyn Db) -> Vec<Answer> {
    notation::answers(db::tree(db))
}

/// The analyses that the file has answers for, in the order of their first.
pub(crate) fn analyses(db: &dyn Db) -> Vec<Analysis> {
    let mut analyses = Vec::new();
    for answer in written(db) {
        if !analyses.contains(&answer.analysis) {
            analyses.push(answer.analysis);
        }
    }
    analyses
}

/// For each of [`written`]: its own label, or that of the one block on its line. The program must
/// have no error.
#[salsa::tracked(no_eq)]
pub(super) fn labels(db: &dyn Db) -> Vec<Option<u32>> {
    let (tree, linked) = (db::tree(db), link(db));
    let rows_by_line = LazyCell::new(|| {
        let mut pairs: Vec<(u32, RowId)> = Vec::new();
        for (id, row) in linked.rows.entries() {
            let span = dataflow::locator(db, row.body).block_span(row.block);
            pairs
                .extend((tree.line_of(span.start)..=tree.line_of(span.end)).map(|line| (line, id)));
        }
        pairs.sort_unstable();
        pairs
    });
    let on_line = |answer: &Answer| {
        let line = tree.line_of(answer.name.start);
        let from = &rows_by_line[rows_by_line.partition_point(|it| it.0 < line)..];
        let rows = &from[..from.partition_point(|it| it.0 == line)];
        // A call statement is one block, entered at its first label and left at its second.
        let (first, last) = (&linked.rows[rows.first()?.1], &linked.rows[rows.last()?.1]);
        let label = if answer.side == Side::Entry { first.label } else { last.label };
        ((first.body, first.block) == (last.body, last.block)).then_some(label)
    };
    written(db).iter().map(|answer| answer.label.or_else(|| on_line(answer))).collect()
}

/// The index of the answer that touches an offset.
pub(super) fn answer_at(db: &dyn Db, offset: u32) -> Option<usize> {
    let answers = written(db);
    let index = answers.partition_point(|answer| answer.value_span.end < offset);
    answers.get(index).filter(|answer| answer.name.start <= offset).map(|_| index)
}
