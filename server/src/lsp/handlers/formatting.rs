//! Formatting a whole document.

use lsp_types::TextEdit;

use crate::lsp::convert::edits;
use crate::lsp::view::View;

/// A file with errors is left alone without a complaint, because editors format on every save.
pub(crate) fn format(view: &View<'_>) -> Option<Vec<TextEdit>> {
    Some(edits::towards(view, &view.snapshot.format().ok()?))
}
