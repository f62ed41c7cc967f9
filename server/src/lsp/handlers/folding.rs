//! The lines that fold.

use lsp_types::{FoldingRange, FoldingRangeKind};

use crate::lsp::view::View;

pub(crate) fn folds(view: &View<'_>) -> Vec<FoldingRange> {
    let folds = view.snapshot.folds().into_iter().map(|fold| FoldingRange {
        start_line: fold.first_line,
        end_line: fold.last_line,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    folds.take(view.support.max_folds.unwrap_or(usize::MAX)).collect()
}
