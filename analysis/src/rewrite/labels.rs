//! New statements, labelled as the file labels its own.

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{Block, Span, StmtId, StmtKind, TokenKind, Tree};

use super::editor::Editor;

const MAX_LABEL: u32 = 999_999_999;

impl Editor<'_> {
    /// A block's text, as it should look next to a statement.
    pub(super) fn labelled(&mut self, text: &str, neighbour: StmtId) -> String {
        let tree = self.tree;
        let Some(model) = model(tree, neighbour) else { return text.to_owned() };
        let highest = self.highest_label.get_or_insert_with(|| {
            let own =
                tree.blocks.ids().flat_map(|id| [tree.blocks[id].label, tree.return_label(id)]);
            let ends = tree.procedures.iter().flat_map(|it| [it.entry_label, it.exit_label]);
            own.chain(ends).flatten().max().unwrap_or(0)
        });
        let written =
            model.outer.clone().rfind(|&token| tree.tokens[token].kind == TokenKind::Label);
        let Some(written) = written.filter(|_| *highest < MAX_LABEL) else {
            return format!("[{text}]");
        };
        *highest += 1;
        let is_bracket = |&token: &u32| tree.tokens[token].kind == TokenKind::RightBracket;
        let bracket = (model.outer.start..written).rfind(is_bracket).unwrap_or(written - 1);
        let gap =
            tree.slice(Span::new(tree.tokens[bracket].span.end, tree.tokens[written].span.start));
        let gap: String = if tree.comments_in(tree.span(&(bracket..written + 1))).is_empty() {
            gap.to_owned()
        } else {
            (bracket + 1..written).map(|token| tree.token_text(token)).collect()
        };
        let closer = if gap.contains('[') { "]" } else { "" };
        format!("[{text}]{gap}{}{closer}", in_digits_of(tree.token_text(written), *highest))
    }
}

/// The neighbour if it has brackets, else the file's first assignment if that has.
fn model(tree: &Tree, neighbour: StmtId) -> Option<&Block> {
    let own = match tree.stmts.get(neighbour as usize)?.kind {
        StmtKind::Simple(block)
        | StmtKind::If { test: block, .. }
        | StmtKind::While { test: block, .. } => Some(&tree.blocks[block]),
        _ => None,
    };
    let is_plain_assignment = |block: &&Block| {
        block.form == BlockForm::Assign
            && matches!(tree.stmts[block.stmt].kind, StmtKind::Simple(_))
    };
    let has_brackets = |block: &&Block| block.label.is_some() || block.outer != block.tokens;
    let first = || tree.blocks.iter().take(100).find(is_plain_assignment);
    own.filter(has_brackets).or_else(|| first().filter(has_brackets))
}

fn in_digits_of(example: &str, number: u32) -> String {
    let alphabets = ["⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"];
    let is_used = |alphabet: &&str| example.starts_with(|digit| alphabet.contains(digit));
    let alphabet = alphabets.into_iter().find(is_used).unwrap_or("0123456789");
    let digits = number.to_string();
    digits.bytes().filter_map(|digit| alphabet.chars().nth(usize::from(digit - b'0'))).collect()
}
