//! The outline of the procedures, who calls whom, and what a call does.

use rustc_hash::FxHashSet;
use while_ls_syntax::unstable::{ProcedureId, ProcedureKind, Scope};
use while_ls_syntax::{TokenId, TokenKind, Tree};

use super::cursor;
use super::signature::{call_around, header};
use crate::answers::{CallSite, Procedure, Signature, Variable};
use crate::collections::BitSet;
use crate::db::{self, Db, Name};
use crate::{dataflow, lower};

/// A note names at most this many globals.
const MAX_NAMES: usize = 8;

pub(crate) fn procedures(tree: &Tree) -> Vec<Procedure> {
    let describe = |id: ProcedureId| {
        let (definition, mut listed) = (&tree.procedures[id], FxHashSet::default());
        let tokens = tree.stmts[definition.stmt].tokens.clone();
        let variable = |token: TokenId| {
            let role = match tree.binding_info(tree.binding(token)).scope {
                Scope::Global => return None,
                Scope::Parameter(_) => "parameter",
                Scope::Result(_) => "result",
                Scope::Local(_) | Scope::Block { .. } => "",
            };
            let (name, span) = (tree.token_text(token), tree.tokens[token].span);
            listed.insert(tree.binding(token)).then(|| Variable {
                name: name.to_owned(),
                span,
                role,
            })
        };
        Procedure {
            name: tree.token_text(definition.name).to_owned(),
            header: header(tree, id).0,
            span: tree.span(&tokens),
            name_span: tree.tokens[definition.name].span,
            variables: tokens
                .filter(|&it| cursor::is_variable(tree, it))
                .filter_map(variable)
                .collect(),
        }
    };
    tree.procedures.ids().map(describe).collect()
}

pub(crate) fn calls(tree: &Tree) -> Vec<CallSite> {
    let call = |token: TokenId| {
        let callee =
            procedure_at_name(tree, token).filter(|&id| tree.procedures[id].name != token)?;
        let caller = tree.procedure_at(token).map(|id| id as usize);
        Some(CallSite { caller, callee: callee as usize, span: tree.tokens[token].span })
    };
    tree.tokens.ids().filter_map(call).collect()
}

pub(crate) fn signature(db: &dyn Db, offset: u32) -> Option<Signature> {
    let (id, active) = call_around(db::tree(db), offset)?;
    let (header, parameters) = header(db::tree(db), id);
    Some(Signature { header, parameters, active, notes: summary(db, id) })
}

/// The procedure that a token calls or defines.
pub(super) fn procedure_at_name(tree: &Tree, token: TokenId) -> Option<ProcedureId> {
    let name = Some(tree.tokens[token]).filter(|name| name.kind == TokenKind::Function)?;
    let own = tree.procedure_at(token).filter(|&id| tree.procedures[id].name == token);
    own.or_else(|| tree.procedure_named(name.symbol))
}

/// A procedure's summary, in sentences.
pub(super) fn summary(db: &dyn Db, id: ProcedureId) -> Vec<String> {
    dataflow::prepare(db);
    let summary = dataflow::summary(db, lower::key(db, lower::body_of(Some(id))));
    if summary.is_unfinished {
        return vec![
            "It has an error, or calls what has one, so it may yet do anything.".to_owned(),
        ];
    }
    let globals = [
        ("Reads", summary.reads.clone()),
        ("Always assigns", summary.writes.clone()),
        ("May assign", summary.changes.minus(&summary.writes)),
    ];
    let globals = globals.into_iter().filter(|(_, names)| !names.is_empty());
    let mut notes =
        Vec::from_iter(globals.map(|(verb, names)| format!("{verb} {}.", list(db, &names))));
    let is_function = db::tree(db).procedures[id].kind == ProcedureKind::Function;
    let facts = [
        (notes.is_empty(), "Neither reads nor assigns a global."),
        (summary.has_io, "May read input or print."),
        (summary.has_assertion, "May stop at an assertion."),
        (summary.may_loop, "Is not known to end."),
        (!summary.may_loop, "Never runs for ever."),
        (is_function && summary.is_pure(), "Has no side effect, so equal calls can be shared."),
    ];
    notes.extend(facts.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned()));
    notes
}

fn list(db: &dyn Db, names: &BitSet<Name>) -> String {
    let mut texts = Vec::from_iter(names.to_vec().into_iter().map(|name| db.names().text(name)));
    texts.sort_unstable();
    let shown = Vec::from_iter(texts.iter().take(MAX_NAMES).map(|text| format!("`{text}`")));
    let noun = if texts.len() == 1 { "global" } else { "globals" };
    match texts.len() - shown.len() {
        0 => format!("the {noun} {}", shown.join(", ")),
        more => format!("the {noun} {} and {more} more", shown.join(", ")),
    }
}
