//! Labels and sets, shown inside the text.

use lsp_types::{InlayHint, Range};

use crate::lsp::view::View;

pub(crate) fn inlay_hints(view: &View<'_>, range: Range) -> Vec<InlayHint> {
    let hints = view.snapshot.inlay_hints(view.positions.span(range), &view.settings.hints);
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: view.positions.position(hint.offset),
        label: hint.text.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    });
    hints.collect()
}
