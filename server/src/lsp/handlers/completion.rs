//! What could be typed at a place.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionResponse, InsertTextFormat, InsertTextMode,
    Position, TextEdit,
};
use while_ls_analysis::CompletionKind;

use crate::lsp::view::View;

pub(crate) fn completions(view: &View<'_>, position: Position) -> CompletionResponse {
    let completions = view.snapshot.completions(view.positions.offset(position)).into_iter();
    let items = completions
        .filter(|completion| view.support.expands_snippets || completion.snippet.is_none())
        .map(|completion| CompletionItem {
            text_edit: completion.replaces.map(|span| {
                TextEdit::new(view.positions.range(span), completion.label.clone()).into()
            }),
            label: completion.label,
            detail: completion.detail,
            kind: Some(match completion.kind {
                CompletionKind::Variable => CompletionItemKind::VARIABLE,
                CompletionKind::Function => CompletionItemKind::FUNCTION,
                CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                CompletionKind::Snippet => CompletionItemKind::SNIPPET,
            }),
            insert_text_format: completion.snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            insert_text_mode: (completion.snippet.is_some() && view.support.indents_snippets)
                .then_some(InsertTextMode::ADJUST_INDENTATION),
            insert_text: completion.snippet,
            ..Default::default()
        });
    CompletionResponse::Array(items.collect())
}
