//! Labels and sets, shown inside the text.

use while_ls_syntax::{BlockId, Span, Tree};

use super::cursor;
use super::facts::Facts;
use crate::answers::{InlayHint, InlayKind};
use crate::collections::Ids;
use crate::db::{self, Db};
use crate::ir::{BodyId, Role};
use crate::{dataflow, lower};

pub(crate) fn inlay_hints(db: &dyn Db, span: Span, kinds: &[InlayKind]) -> Vec<InlayHint> {
    let tree = db::tree(db);
    let span = Span::new(cursor::clamp(tree, span.start), cursor::clamp(tree, span.end));
    let tokens = tree.tokens_in(span);
    let is_shown = |&id: &u32| {
        let own = &tree.stmts[tree.procedures[id].stmt].tokens;
        own.start < tokens.end && tokens.start <= own.end + 1
    };
    let procedures = tree.procedures.ids().filter(is_shown).map(|id| lower::body_of(Some(id)));
    let mut hints = Vec::new();
    procedures.chain([BodyId::MAIN]).for_each(|body| add_hints(db, body, span, kinds, &mut hints));
    hints.retain(|hint| (span.start..=span.end).contains(&hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn add_hints(db: &dyn Db, id: BodyId, span: Span, kinds: &[InlayKind], hints: &mut Vec<InlayHint>) {
    let (tree, locator) = (db::tree(db), dataflow::locator(db, id));
    let (body, tokens) = (locator.body, tree.tokens_in(span));
    // The block before the span may have its sets inside it.
    let first = cursor::block_from(tree, tokens.start).saturating_sub(1);
    let shown = first..tree.blocks.partition_point(|block| block.outer.start < tokens.end) as u32;
    let blocks =
        Vec::from_iter(body.blocks.ids().filter(|&block| match locator.syntax_block(block) {
            Some(own) => shown.contains(&own) && !tree.has_error(own),
            None => matches!(body.blocks[block].role, Role::Entry | Role::Exit),
        }));
    let (Some(&first), Some(&last)) = (blocks.first(), blocks.last()) else { return };
    let (mut facts, labels) =
        (Facts::new(db, id, Ids::new(first, last + 1)), &dataflow::labels(db)[id]);
    for block in blocks {
        facts.cx.checkpoint();
        let own = locator.syntax_block(block);
        let (written, end) = match (own.map(|own| &tree.blocks[own]), locator.definition()) {
            // The step of a counted loop stands at the end of the loop.
            (Some(own), _) if own.outer.is_empty() => {
                (own.label, locator.statement_span(block).end)
            }
            (Some(own), _) => (own.label, tree.span(&own.outer).end),
            (None, Some(it)) if block == first => (it.entry_label, locator.block_span(block).end),
            (None, it) => (it.and_then(|it| it.exit_label), locator.block_span(block).end),
        };
        if let (true, None, Some(label)) =
            (kinds.contains(&InlayKind::Label), written, labels.of(block))
        {
            let text = label_text(label, labels.of_return(block));
            hints.push(InlayHint { offset: end, kind: InlayKind::Label, text });
        }
        let own = own.filter(|&own| !body.is_silent && !tree.blocks[own].outer.is_empty());
        let Some(offset) = own.map(|own| place_of_sets(tree, own)) else { continue };
        for kind in [InlayKind::Live, InlayKind::Available, InlayKind::Constants] {
            let text = match kind {
                _ if !kinds.contains(&kind) || !(span.start..=span.end).contains(&offset) => {
                    continue;
                }
                InlayKind::Live => format!("live on exit: {}", facts.live(block)[1]),
                InlayKind::Available => format!("available on exit: {}", facts.available(block)[1]),
                _ => format!("constants on exit: {}", facts.constants(block)[1]),
            };
            hints.push(InlayHint { offset, kind, text });
        }
    }
}

/// As in the book: raised, and that of a call's return lowered.
fn label_text(label: u32, of_return: Option<u32>) -> String {
    let spell = |number: u32, digits: &str| -> String {
        let digit = |ascii: u8| digits.chars().nth(usize::from(ascii - b'0'));
        number.to_string().bytes().filter_map(digit).collect()
    };
    spell(label, "⁰¹²³⁴⁵⁶⁷⁸⁹") + &of_return.map(|it| spell(it, "₀₁₂₃₄₅₆₇₈₉")).unwrap_or_default()
}

/// The end of the code on a block's last line, or of the block if another follows on that line.
fn place_of_sets(tree: &Tree, block: BlockId) -> u32 {
    let end = tree.blocks[block].outer.end;
    let mut later = tree.blocks.iter().skip(block as usize + 1);
    let next = later.find(|next| !next.outer.is_empty()).map(|next| next.outer.start);
    let last_token = tree.tokens.count() - 1;
    let line_end = (end..=next.unwrap_or(last_token))
        .find(|&token| tree.tokens[token].starts_line || token == last_token);
    tree.tokens[line_end.unwrap_or(end) - 1].span.end
}
