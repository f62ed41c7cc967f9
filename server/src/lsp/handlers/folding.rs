//! The lines that fold.

use lsp_types::{FoldingRange, FoldingRangeKind};

use crate::lsp::view::View;

pub(crate) fn folds(view: &View<'_>) -> Vec<FoldingRange> {
    let line = |line: u32| view.positions.position(view.snapshot.line_starts()[line as usize]).line;
    let folds = view.snapshot.folds().into_iter().map(|fold| FoldingRange {
        start_line: line(fold.first_line),
        end_line: line(fold.last_line),
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    let folds = folds.filter(|fold| fold.start_line < fold.end_line);
    folds.take(view.support.max_folds.unwrap_or(usize::MAX)).collect()
}
