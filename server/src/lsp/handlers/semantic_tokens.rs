//! The colours of the text.

use lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};
use while_ls_analysis::{HighlightKind, Span};

use crate::lsp::view::View;

const TOKEN_TYPES: [(HighlightKind, SemanticTokenType); 10] = [
    (HighlightKind::Keyword, SemanticTokenType::KEYWORD),
    (HighlightKind::Variable, SemanticTokenType::VARIABLE),
    (HighlightKind::Input, SemanticTokenType::PARAMETER),
    (HighlightKind::Function, SemanticTokenType::FUNCTION),
    (HighlightKind::Type, SemanticTokenType::TYPE),
    (HighlightKind::Number, SemanticTokenType::NUMBER),
    (HighlightKind::Label, SemanticTokenType::new("label")),
    (HighlightKind::Text, SemanticTokenType::STRING),
    (HighlightKind::Operator, SemanticTokenType::OPERATOR),
    (HighlightKind::Comment, SemanticTokenType::COMMENT),
];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.map(|(_, name)| name).to_vec(),
        token_modifiers: vec![SemanticTokenModifier::MODIFICATION],
    }
}

/// Of the whole text, if there is no range.
pub(crate) fn tokens(view: &View<'_>, range: Option<Range>) -> SemanticTokens {
    let text = view.snapshot.text();
    let span = range.map_or(Span::new(0, text.len() as u32), |range| view.positions.span(range));
    let kinds = TOKEN_TYPES.map(|(kind, _)| kind);
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for highlight in view.snapshot.highlights(span) {
        let Some(token_type) = kinds.iter().position(|&kind| kind == highlight.kind) else {
            continue;
        };
        // Few clients take a token that spans lines.
        for piece in lines_of(text, highlight.span) {
            let Range { start, end } = view.positions.range(piece);
            let margin = if start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - margin,
                length: end.character - start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: u32::from(highlight.is_write),
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}

/// The parts of a span between its line ends, without the empty ones.
fn lines_of(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    text[span.range()].split(['\n', '\r']).filter_map(move |line| {
        let piece = Span::new(start, start + line.len() as u32);
        start = piece.end + 1;
        (!line.is_empty()).then_some(piece)
    })
}
