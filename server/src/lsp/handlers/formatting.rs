//! Formatting a whole document. The file's own indentation beats the client's, as in `fmt`.

use lsp_types::{FormattingOptions, TextEdit};

use crate::lsp::convert::edits;
use crate::lsp::view::View;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A file with errors is left alone without a complaint, because editors format on every save.
pub(crate) fn format(view: &View<'_>, options: &FormattingOptions) -> Option<Vec<TextEdit>> {
    let formatted = view.snapshot.format().ok()?;
    let adds_line_end = options.insert_final_newline != Some(false) && !view.support.is_neovim;
    let keeps_end = adds_line_end || view.snapshot.text().ends_with(LINE_ENDS);
    Some(edits::towards(
        view,
        if keeps_end { &formatted } else { formatted.trim_end_matches(LINE_ENDS) },
    ))
}
