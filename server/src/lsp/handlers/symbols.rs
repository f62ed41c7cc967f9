//! The outline of a document.

use lsp_types::{DocumentSymbol, DocumentSymbolResponse, SymbolInformation, SymbolKind};

use crate::lsp::view::View;

#[expect(deprecated, reason = "lsp-types makes us name the `deprecated` field")]
pub(crate) fn symbols(view: &View<'_>) -> DocumentSymbolResponse {
    let variables = view.snapshot.variables().into_iter();
    if !view.support.nests_symbols {
        let symbols = variables.map(|variable| SymbolInformation {
            name: variable.name,
            kind: SymbolKind::VARIABLE,
            tags: None,
            deprecated: None,
            location: view.location(variable.span),
            container_name: None,
        });
        return DocumentSymbolResponse::Flat(symbols.collect());
    }
    let symbols = variables.map(|variable| DocumentSymbol {
        name: variable.name,
        detail: (!variable.role.is_empty()).then(|| variable.role.to_owned()),
        kind: SymbolKind::VARIABLE,
        tags: None,
        deprecated: None,
        range: view.positions.range(variable.span),
        selection_range: view.positions.range(variable.span),
        children: None,
    });
    DocumentSymbolResponse::Nested(symbols.collect())
}
