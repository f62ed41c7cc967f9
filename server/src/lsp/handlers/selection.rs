//! Ever larger selections around a place.

use lsp_types::{Position, Range, SelectionRange};

use crate::lsp::view::View;

/// Each selection nests inside the next in JSON, and clients limit how deep they parse.
const MAX_SELECTIONS: usize = 100;

pub(crate) fn selection(view: &View<'_>, position: Position) -> SelectionRange {
    let mut spans = view.snapshot.selections(view.positions.offset(position));
    if spans.len() > MAX_SELECTIONS {
        spans.drain(MAX_SELECTIONS - 1..spans.len() - 1);
    }
    let innermost = spans.into_iter().rev().fold(None, |parent, span| {
        Some(SelectionRange { range: view.positions.range(span), parent: parent.map(Box::new) })
    });
    innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
}
