//! A hash of all that a procedure means, by which an unchanged one is recognised.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;
use std::ops::Range;

use crate::unstable::{Procedure, ProcedureId};
use crate::{TokenKind, Tree};

pub(super) fn procedures(tree: &mut Tree, procedures: Range<ProcedureId>) {
    for id in procedures {
        tree.procedures[id].stamp = stamp(tree, &tree.procedures[id]);
    }
}

fn stamp(tree: &Tree, procedure: &Procedure) -> u64 {
    let mut hash = foldhash::quality::FixedState::default().build_hasher();
    let whole = &tree.stmts[procedure.stmt];
    let first = whole.tokens.start;
    procedure.is_silent.hash(&mut hash);
    // The statements and the tokens' roles settle which variable each name is, but for its scope.
    for stmt in tree.stmts.slice(&(procedure.stmt..whole.end)) {
        let (start, end) = (stmt.tokens.start - first, stmt.tokens.end - first);
        let body = stmt.parent.checked_sub(procedure.body);
        (start, end, body, stmt.has_error, discriminant(&stmt.kind)).hash(&mut hash);
    }
    for block in tree.blocks.slice(&procedure.blocks) {
        (block.form, block.exprs.len() as u32, block.targets.len() as u32).hash(&mut hash);
    }
    for (id, token) in whole.tokens.clone().zip(tree.tokens.slice(&whole.tokens)) {
        hash.write(&tree.text.as_bytes()[token.span.range()]);
        hash.write_u8(token.kind as u8);
        match token.kind {
            TokenKind::Name => {
                let binding = tree.binding_info(tree.binding(id));
                let declaration = match binding.scope {
                    crate::unstable::Scope::Block { stmt, .. } => stmt - procedure.stmt,
                    _ => 0,
                };
                (discriminant(&binding.scope), declaration, binding.is_array, binding.is_declared)
                    .hash(&mut hash);
            }
            TokenKind::Function => {
                let signature = |callee: ProcedureId| {
                    let Procedure { kind, parameters, results, .. } = &tree.procedures[callee];
                    (callee, *kind, parameters.len(), results.len())
                };
                tree.procedure_named(token.symbol).map(signature).hash(&mut hash);
            }
            _ => {}
        }
    }
    hash.finish()
}
