//! Questions about how the statements of a tree nest.

use std::ops::Range;

use while_ls_syntax::unstable::{Place, ProcedureId, Scope};
use while_ls_syntax::{BodyId, BodyStyle, StmtId, StmtKind, TokenId, TokenKind, Tree};

pub(super) fn children_backwards(tree: &Tree, body: BodyId) -> impl Iterator<Item = StmtId> {
    let last = child_before(tree, body, tree.bodies[body].stmts.end);
    std::iter::successors(last, move |&stmt| child_before(tree, body, stmt))
}

/// The last statement directly in a body that starts before statement `end`.
pub(super) fn child_before(tree: &Tree, body: BodyId, end: StmtId) -> Option<StmtId> {
    let mut stmt = end.checked_sub(1).filter(|stmt| tree.bodies[body].stmts.contains(stmt))?;
    while tree.stmts[stmt].parent != body {
        stmt = tree.bodies[tree.stmts[stmt].parent].owner?;
    }
    Some(stmt)
}

/// The body of a procedure, or the whole file.
pub(super) fn root(tree: &Tree, procedure: Option<ProcedureId>) -> BodyId {
    procedure.map_or(0, |procedure| tree.procedures[procedure].body)
}

/// Whether it takes part in a run at the place where it stands.
pub(super) fn is_code(tree: &Tree, stmt: StmtId) -> bool {
    match tree.stmts[stmt].kind {
        StmtKind::Header | StmtKind::Procedure(_) => false,
        StmtKind::Annotation => {
            !matches!(annotation_place(tree, stmt), Some(Place::Start(_) | Place::End(_)))
        }
        _ => true,
    }
}

pub(super) fn annotation_place(tree: &Tree, stmt: StmtId) -> Option<Place> {
    let stmt = &tree.stmts[stmt];
    let annotations =
        (stmt.kind == StmtKind::Annotation).then(|| tree.annotations_in(&stmt.tokens))?;
    Some(annotations.first()?.place)
}

/// Whether a declaration directly in a body makes a variable that ends with it.
pub(super) fn has_own_scope(tree: &Tree, body: BodyId) -> bool {
    let is_scoped =
        |name| matches!(tree.binding_info(tree.binding(name)).scope, Scope::Block { .. });
    !tree.declared.is_empty()
        && tree.children(body).filter_map(|stmt| tree.declarator(stmt)).any(|it| is_scoped(it.name))
}

/// The last code of a body, looking into a `program` or `begin`.
pub(super) fn last_code(tree: &Tree, body: BodyId) -> Option<StmtId> {
    let last = children_backwards(tree, body).find(|&stmt| is_code(tree, stmt))?;
    match tree.stmts[last].kind {
        StmtKind::Group(inner) if !has_own_scope(tree, inner) => {
            last_code(tree, inner).or(Some(last))
        }
        _ => Some(last),
    }
}

/// The first code of a procedure or the main program, looking into what wraps the latter.
pub(super) fn first_code(tree: &Tree, procedure: Option<ProcedureId>) -> Option<StmtId> {
    let mut body = root(tree, procedure);
    loop {
        let first = tree.children(body).find(|&stmt| is_code(tree, stmt))?;
        match tree.stmts[first].kind {
            StmtKind::Group(inner) if procedure.is_none() && is_wrapper(tree, inner) => {
                body = inner
            }
            _ => return Some(first),
        }
    }
}

/// Whether it is a `program`, a lone `proc`, or a `begin` that ends what it is in.
pub(super) fn is_wrapper(tree: &Tree, id: BodyId) -> bool {
    let body = &tree.bodies[id];
    let is_last = |owner: StmtId| tree.bodies[tree.stmts[owner].parent].stmts.end == body.stmts.end;
    body.style == BodyStyle::Wrapper
        || (tree.tokens[body.opener].kind == TokenKind::Begin && body.owner.is_some_and(is_last))
}

pub(super) fn only_child(tree: &Tree, body: BodyId) -> Option<StmtId> {
    let stmts = &tree.bodies[body].stmts;
    Some(stmts.start).filter(|&first| first < stmts.end && tree.stmts[first].end == stmts.end)
}

/// The innermost statement that holds a token, or else one before it.
pub(super) fn statement_at(tree: &Tree, token: TokenId) -> StmtId {
    let last =
        tree.stmts.partition_point(|stmt| stmt.tokens.start <= token).saturating_sub(1) as StmtId;
    let mut around = std::iter::successors(Some(last), |&stmt| {
        tree.bodies[tree.stmts.get(stmt as usize)?.parent].owner
    });
    around
        .find(|&stmt| tree.stmts.get(stmt as usize).is_some_and(|it| token < it.tokens.end))
        .unwrap_or(last)
}

/// The declarators that share a keyword with one.
pub(super) fn declaration_list(tree: &Tree, stmt: StmtId) -> Range<StmtId> {
    let starts_list = |&other: &StmtId| !tree.declarator(other).is_some_and(|it| it.continues);
    let end = (stmt + 1..tree.stmts.count()).find(starts_list).unwrap_or(tree.stmts.count());
    (0..=stmt).rfind(starts_list).unwrap_or(0)..end
}

pub(super) fn ends_with_closer(tree: &Tree, stmt: StmtId) -> bool {
    let Some(id) = tree.stmts[stmt].kind.bodies().last() else { return false };
    match tree.bodies[id].closer {
        Some(closer) => closer + 1 == tree.stmts[stmt].tokens.end,
        None => {
            let is_last = |last: StmtId| tree.stmts[last].tokens.end == tree.stmts[stmt].tokens.end;
            children_backwards(tree, id)
                .next()
                .is_some_and(|last| is_last(last) && ends_with_closer(tree, last))
        }
    }
}
