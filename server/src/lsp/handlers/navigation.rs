//! Where a name is defined and used.

use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location, Position,
    ReferenceParams,
};

use crate::lsp::view::View;

pub(crate) fn definitions(view: &View<'_>, position: Position) -> GotoDefinitionResponse {
    let spans = view.snapshot.definitions(view.positions.offset(position));
    GotoDefinitionResponse::Array(spans.into_iter().map(|span| view.location(span)).collect())
}

pub(crate) fn references(view: &View<'_>, params: &ReferenceParams) -> Vec<Location> {
    let offset = view.positions.offset(params.text_document_position.position);
    let references = view.snapshot.references(offset).into_iter();
    references
        .filter(|reference| params.context.include_declaration || !reference.is_declaration)
        .map(|reference| view.location(reference.span))
        .collect()
}

pub(crate) fn highlights(view: &View<'_>, position: Position) -> Vec<DocumentHighlight> {
    let references = view.snapshot.references(view.positions.offset(position)).into_iter();
    let highlights = references.map(|reference| DocumentHighlight {
        range: view.positions.range(reference.span),
        kind: Some(match reference.is_write {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    });
    highlights.collect()
}
