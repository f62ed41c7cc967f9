//! The outline of a document.

#![expect(deprecated, reason = "lsp-types makes us name the `deprecated` field")]

use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};
use while_ls_analysis::{Procedure, Variable};

use crate::lsp::view::View;

pub(crate) fn symbols(view: &View<'_>) -> DocumentSymbolResponse {
    let variables = view.snapshot.variables().into_iter().map(|it| variable(view, it));
    let procedures = view.snapshot.procedures().into_iter().map(|it| procedure(view, it));
    let mut symbols: Vec<DocumentSymbol> = variables.chain(procedures).collect();
    symbols.sort_by_key(|symbol| symbol.range.start);
    if view.support.nests_symbols {
        return DocumentSymbolResponse::Nested(symbols);
    }
    let flat = |symbol: &DocumentSymbol, container: Option<&DocumentSymbol>| SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol.kind,
        tags: None,
        deprecated: None,
        location: Location::new(view.uri.clone(), symbol.range),
        container_name: container.map(|container| container.name.clone()),
    };
    let all = symbols.iter().flat_map(|symbol| {
        let children = symbol.children.iter().flatten().map(move |it| flat(it, Some(symbol)));
        std::iter::once(flat(symbol, None)).chain(children)
    });
    DocumentSymbolResponse::Flat(all.collect())
}

fn variable(view: &View<'_>, variable: Variable) -> DocumentSymbol {
    DocumentSymbol {
        name: variable.name,
        detail: (!variable.role.is_empty()).then(|| variable.role.to_owned()),
        kind: SymbolKind::VARIABLE,
        tags: None,
        deprecated: None,
        range: view.positions.range(variable.span),
        selection_range: view.positions.range(variable.span),
        children: None,
    }
}

fn procedure(view: &View<'_>, procedure: Procedure) -> DocumentSymbol {
    DocumentSymbol {
        name: procedure.name,
        detail: Some(procedure.header),
        kind: SymbolKind::FUNCTION,
        tags: None,
        deprecated: None,
        range: view.positions.range(procedure.span),
        selection_range: view.positions.range(procedure.name_span),
        children: Some(procedure.variables.into_iter().map(|it| variable(view, it)).collect()),
    }
}
