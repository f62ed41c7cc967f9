//! No label is written twice.

use rustc_hash::FxHashMap;

use super::Faults;
use crate::unstable::BlockForm;
use crate::{ProblemKind, Span, StmtId, TokenId, TokenKind, Tree};

pub(super) fn file(tree: &Tree, faults: &mut Faults) {
    let is_label = |&token: &TokenId| tree.tokens[token].kind == TokenKind::Label;
    let mut written: Vec<(TokenId, u32, StmtId)> = Vec::new();
    for (id, block) in tree.blocks.ids().zip(tree.blocks.iter()) {
        let Some(label) = block.label else { continue };
        let mut tokens = block.outer.clone().filter(is_label);
        let Some(first) = tokens.next() else { continue };
        written.push((first, label, block.stmt));
        if block.form == BlockForm::Call {
            let second = tokens.next().unwrap_or(first);
            written.extend(tree.return_label(id).map(|label| (second, label, block.stmt)));
        }
    }
    for procedure in tree.procedures.iter() {
        let labels = [
            (procedure.header_end, procedure.entry_label),
            (procedure.closer, procedure.exit_label),
        ];
        for (word, label) in labels {
            let Some(label) = label else { continue };
            written.extend(
                (word..tree.tokens.count())
                    .find(is_label)
                    .map(|token| (token, label, procedure.stmt)),
            );
        }
    }
    written.sort_by_key(|&(token, ..)| token);

    let mut seen = FxHashMap::<u32, Span>::default();
    for (token, label, stmt) in written {
        let span = tree.tokens[token].span;
        if let Some(&first) = seen.get(&label) {
            let line = tree.line_of(first.start) + 1;
            let message = format!("label {label} is already used at line {line}");
            faults.report(stmt, ProblemKind::DuplicateLabel { first }, span, message);
        } else {
            seen.insert(label, span);
        }
    }
}
