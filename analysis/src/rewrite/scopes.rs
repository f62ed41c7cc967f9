//! Checks that every name keeps its scope and its type. A name is local to a function because that
//! assigns it, an array because something indexes it, and new in brackets because it appeared before
//! them. A rewrite can remove any of these causes.

use rustc_hash::{FxHashMap, FxHashSet};
use while_ls_syntax::unstable::{BindingId, ProcedureId, Scope};
use while_ls_syntax::{TokenId, TokenKind, Tree};

use crate::answers::TextEdit;

/// A name that a declaration at the start of its procedure, or of the main program, may put right.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rescoped {
    pub(super) procedure: Option<ProcedureId>,
    pub(super) name: String,
    pub(super) is_array: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Kind {
    /// Without the ids of statements, which an edit shifts.
    scope: Scope,
    is_array: bool,
}

impl Kind {
    fn of(tree: &Tree, token: TokenId) -> Self {
        let binding = tree.binding_info(tree.binding(token));
        let scope = match binding.scope {
            Scope::Block { .. } => Scope::Block { stmt: 0, body: 0 },
            scope => scope,
        };
        Self { scope, is_array: binding.is_array }
    }
}

/// Whether every name is a global number.
pub(super) fn is_plain(tree: &Tree) -> bool {
    tree.procedures.is_empty()
        && tree.binding_count() == tree.symbols.count()
        && !tree.symbols.ids().any(|symbol| tree.binding_info(symbol).is_array)
}

fn names(tree: &Tree) -> impl Iterator<Item = TokenId> {
    tree.tokens.ids().filter(|&token| tree.tokens[token].kind == TokenKind::Name)
}

/// `None` if no declaration can help.
pub(super) fn rescoped(old: &Tree, new: &Tree, edits: &[TextEdit]) -> Option<Vec<Rescoped>> {
    if is_plain(old) && is_plain(new) {
        return Some(Vec::new());
    }
    let mut found = Vec::new();
    let mut report = |token: TokenId, wanted: Kind| {
        let is_global = wanted.scope == Scope::Global;
        let procedure = new.procedure_at(token).filter(|_| !is_global);
        let is_array = wanted.is_array && !matches!(wanted.scope, Scope::Block { .. });
        found.push(Rescoped { procedure, name: new.token_text(token).to_owned(), is_array });
    };
    let (kept, added) = pair_names(old, new, edits)?;
    let (mut forth, mut back) = (
        vec![BindingId::MAX; old.binding_count() as usize],
        vec![BindingId::MAX; new.binding_count() as usize],
    );
    let mut is_one_to_one = true;
    for (before, after) in kept {
        let (from, to) = (old.binding(before), new.binding(after));
        let earlier = (
            std::mem::replace(&mut forth[from as usize], to),
            std::mem::replace(&mut back[to as usize], from),
        );
        if earlier != (to, from) {
            is_one_to_one &= earlier == (BindingId::MAX, BindingId::MAX);
            if Kind::of(old, before) != Kind::of(new, after) {
                report(after, Kind::of(old, before));
            }
        }
    }

    let wanted: FxHashSet<&str> = added.iter().map(|&token| new.token_text(token)).collect();
    let is_wanted: Vec<bool> =
        old.symbols.iter().map(|&symbol| wanted.contains(old.slice(symbol))).collect();
    let mut kinds: FxHashMap<(Option<ProcedureId>, &str), Vec<Kind>> = FxHashMap::default();
    for token in names(old).filter(|&token| is_wanted[old.tokens[token].symbol as usize]) {
        let known = kinds.entry((old.procedure_at(token), old.token_text(token))).or_default();
        let kind = Kind::of(old, token);
        known.extend((!known.contains(&kind)).then_some(kind));
    }
    for token in added {
        let procedure = new.procedure_at(token);
        let temporary =
            [Kind { scope: procedure.map_or(Scope::Global, Scope::Local), is_array: false }];
        let known =
            kinds.get(&(procedure, new.token_text(token))).map_or(&temporary[..], Vec::as_slice);
        if !known.contains(&Kind::of(new, token)) && !is_bare_declaration(new, token) {
            report(token, known[0]);
        }
    }
    found.sort_unstable();
    found.dedup();
    (is_one_to_one || !found.is_empty()).then_some(found)
}

/// One without an initialiser means nothing by itself. Its effect shows in the other names.
fn is_bare_declaration(tree: &Tree, name: TokenId) -> bool {
    tree.declared.binary_search(&name).is_ok()
        && !matches!(tree.tokens[name + 1].kind, TokenKind::Assign | TokenKind::Equal)
}

type Pairs = (Vec<(TokenId, TokenId)>, Vec<TokenId>);

/// The names that no edit touched, each with its token in `new`, and the other names of `new`.
fn pair_names(old: &Tree, new: &Tree, edits: &[TextEdit]) -> Option<Pairs> {
    let (mut kept, mut added) = (Vec::new(), Vec::new());
    let (mut edits, mut later) = (edits.iter().peekable(), names(new).peekable());
    let mut shift = 0_i64;
    for before in names(old) {
        let span = old.tokens[before].span;
        while let Some(edit) = edits.next_if(|edit| edit.span.end <= span.start) {
            shift += edit.text.len() as i64 - i64::from(edit.span.end - edit.span.start);
        }
        if edits.peek().is_some_and(|edit| edit.span.start < span.end) {
            continue;
        }
        let start = |token: TokenId| i64::from(new.tokens[token].span.start) - shift;
        added.extend(std::iter::from_fn(|| {
            later.next_if(|&token| start(token) < i64::from(span.start))
        }));
        kept.push((before, later.next_if(|&token| start(token) == i64::from(span.start))?));
    }
    added.extend(later);
    Some((kept, added))
}
