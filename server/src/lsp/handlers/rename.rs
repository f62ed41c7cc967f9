//! Renaming a variable or a function.

use lsp_types::{Position, PrepareRenameResponse, RenameParams, WorkspaceEdit};
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::Span;

use crate::lsp::convert::edits;
use crate::lsp::view::View;

pub(crate) fn prepare_rename(view: &View<'_>, position: Position) -> Option<PrepareRenameResponse> {
    let offset = view.positions.offset(position);
    let references = view.snapshot.references(offset);
    let here = references.iter().find(|reference| reference.span.touches(Span::at(offset)))?;
    Some(PrepareRenameResponse::Range(view.positions.range(here.span)))
}

pub(crate) fn rename(view: &View<'_>, params: &RenameParams) -> Result<WorkspaceEdit> {
    let offset = view.positions.offset(params.text_document_position.position);
    let renamed = view.snapshot.rename(offset, &params.new_name);
    let edits = renamed.map_err(|error| view.refusal(error))?;
    Ok(edits::for_workspace(view, edits::convert(view, edits)))
}
