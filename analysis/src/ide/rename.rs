//! Renames a variable or a function, unless that would change the program.

use std::mem::discriminant;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use while_ls_syntax::unstable::{BindingId, Scope};
use while_ls_syntax::{MAX_FILE_BYTES, StmtId, TokenId, TokenKind, Tree, is_keyword, is_name};

use super::facts::shorten;
use super::{cursor, navigation};
use crate::answers::{Error, LiveAtExit, TextEdit};
use crate::db::{self, Db};

pub(crate) fn rename(db: &dyn Db, offset: u32, name: &str) -> Result<Vec<TextEdit>, Error> {
    let tree = db::tree(db);
    let token = cursor::name_at(tree, offset)
        .ok_or_else(|| Error::new("there is no variable or function here to rename"))?;
    if tree.token_text(token) == name {
        return Ok(Vec::new());
    }
    check_name(db, token, name)?;
    let edits: Vec<TextEdit> = navigation::appearances(tree, token)
        .map(|token| TextEdit { span: tree.tokens[token].span, text: name.to_owned() })
        .collect();
    let shown = shorten(name.to_owned());
    // A long name in many places could make a text that is too large even to build.
    let fits = edits.len().saturating_mul(name.len()) <= MAX_FILE_BYTES;
    if !fits || !reads_alike(tree, &Tree::parse(Arc::new(TextEdit::apply_all(&edits, &tree.text))))
    {
        return Err(Error::new(format!(
            "with the name `{shown}` the program would read differently"
        )));
    }
    Ok(edits)
}

fn check_name(db: &dyn Db, token: TokenId, name: &str) -> Result<(), Error> {
    let tree = db::tree(db);
    let (old, shown) = (tree.token_text(token), shorten(name.to_owned()));
    if !is_name(name) {
        let rule =
            "a name starts with a letter or `_`, and holds only letters, digits, `_` and `'`";
        return Err(Error::new(rule));
    }
    if is_keyword(name) {
        return Err(Error::new(format!("`{shown}` is a keyword")));
    }
    if let Some(other) = clash(tree, token, name) {
        return Err(Error::new(format!("`{shown}` is already in use")).at(tree.tokens[other].span));
    }
    let underscore_matters = is_global(tree, token)
        && tree.outputs.is_none()
        && db::options(db).live_at_exit == LiveAtExit::All;
    if underscore_matters && old.starts_with('_') != name.starts_with('_') {
        return Err(Error::new(
            "without an `out` line, a leading `_` decides whether a variable is live at the end: \
             declare the outputs first",
        ));
    }
    if is_keyword(old) && tree.first_error().is_some() {
        let message = format!("`{old}` is also a keyword: mend the errors before renaming it");
        return Err(Error::new(message));
    }
    Ok(())
}

/// Something else with the new name, unless the two are variables that never meet.
fn clash(tree: &Tree, token: TokenId, name: &str) -> Option<TokenId> {
    let homes: FxHashSet<_> =
        navigation::appearances(tree, token).map(|it| tree.procedure_at(it)).collect();
    let is_function = |token: TokenId| tree.tokens[token].kind == TokenKind::Function;
    let meets = |other: TokenId| {
        is_function(token)
            || homes.contains(&tree.procedure_at(other))
            || is_global(tree, token) && is_global(tree, other)
    };
    let mut namesakes = tree.tokens.ids().filter(|&other| tree.token_text(other) == name);
    namesakes.find(|&it| is_function(it) || tree.tokens[it].kind == TokenKind::Name && meets(it))
}

fn is_global(tree: &Tree, token: TokenId) -> bool {
    cursor::is_variable(tree, token)
        && tree.binding_info(tree.binding(token)).scope == Scope::Global
}

/// For each variable's appearance, its first one, and whether a loop sets it back to 0.
fn scopes(tree: &Tree) -> Vec<(TokenId, bool)> {
    let mut firsts = FxHashMap::default();
    let names = tree.tokens.ids().filter(|&token| cursor::is_variable(tree, token));
    let describe = |token: TokenId| {
        let binding = tree.binding(token);
        *firsts.entry(binding).or_insert_with(|| (token, is_reset(tree, binding)))
    };
    names.map(describe).collect()
}

/// Only for such a variable does it matter that it is new, once it hides no other.
fn is_reset(tree: &Tree, binding: BindingId) -> bool {
    let Scope::Block { stmt, .. } = tree.binding_info(binding).scope else { return false };
    let owner = |&stmt: &StmtId| tree.bodies[tree.stmts[stmt].parent].owner;
    tree.declarator(stmt).is_some_and(|it| it.initialiser.is_none() && it.sizes.is_empty())
        && std::iter::successors(Some(stmt), owner).any(|it| tree.stmts[it].kind.is_loop())
}

fn reads_alike(old: &Tree, new: &Tree) -> bool {
    let shape = |tree: &Tree| {
        (
            Vec::from_iter(tree.tokens.iter().map(|token| token.kind)),
            Vec::from_iter(tree.stmts.iter().map(|stmt| (stmt.kind, stmt.parent))),
            Vec::from_iter(tree.blocks.iter().map(|block| block.kind)),
            Vec::from_iter(tree.problems.iter().map(|problem| discriminant(&problem.kind))),
            scopes(tree),
        )
    };
    shape(old) == shape(new)
}
