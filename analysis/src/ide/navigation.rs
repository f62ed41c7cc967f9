//! Definitions, references, and the list of variables.

use while_ls_syntax::unstable::{Place, Scope};
use while_ls_syntax::{IdVec, Span, Token, TokenId, TokenKind, Tree};

use super::cursor::{self, Role};
use super::reach::reaching;
use crate::answers::{Reference, Variable};
use crate::dataflow;
use crate::db::{self, Db};
use crate::ir::{BlockId, BlockKind, BodyId, Callee};
use crate::lower::{self, Locator};

pub(crate) fn definitions(db: &dyn Db, offset: u32) -> Vec<Span> {
    let tree = db::tree(db);
    let Some(name) = cursor::name_at(tree, offset) else { return Vec::new() };
    let tokens = match tree.tokens[name].kind {
        TokenKind::Function => {
            let procedure = tree.procedure_named(tree.tokens[name].symbol);
            procedure.map(|id| tree.procedures[id].name).into_iter().collect()
        }
        _ if cursor::is_variable(tree, name) => sources(db, name),
        _ => appearances(tree, name).take(1).collect(),
    };
    tokens.into_iter().map(|token| tree.tokens[token].span).collect()
}

/// Where the value of a variable comes from: assignments, calls that assign it, and its declaration.
fn sources(db: &dyn Db, name: TokenId) -> Vec<TokenId> {
    let tree = db::tree(db);
    let id = lower::body_of(tree.procedure_at(name));
    let (locator, cx) = (dataflow::locator(db, id), dataflow::context(db, id));
    let Some(var) = locator.find_variable(name).filter(|_| !cx.body.is_oversized) else {
        return Vec::new();
    };
    let block = match cursor::role(tree, name) {
        Role::Input | Role::Declared | Role::Target => return vec![name],
        Role::Output => cx.body.end(),
        Role::Use => block_using(&locator, name),
    };
    let nearest = reaching(cx, block, var, usize::MAX, |it| !cx.body.writes(it).contains(&var));
    let is_same = |token: &TokenId| {
        tree.tokens[*token].kind == TokenKind::Name && tree.binding(*token) == tree.binding(name)
    };
    let assigning = nearest.events.iter().filter_map(|&block| {
        let own =
            locator.syntax_block(block).map(|id| tree.targets.slice(&tree.blocks[id].targets));
        let mut tokens = locator.block_tokens(block);
        own.unwrap_or_default().iter().copied().rfind(is_same).or_else(|| {
            match cx.body.blocks[block].kind {
                BlockKind::Unfinished => None,
                BlockKind::Declare => tokens.find(is_same),
                _ => tokens.find(|&token| {
                    let assigns =
                        |it: &Callee| it.writes.contains(&var) || it.may_write.contains(&var);
                    let mut callees =
                        cx.body.callees.iter().filter(|it| *it.text == *tree.token_text(token));
                    tree.tokens[token].kind == TokenKind::Function && callees.any(assigns)
                }),
            }
        })
    });
    let mut tokens: Vec<TokenId> = assigning.collect();
    // The start and the step of a counted loop share their counter.
    tokens.sort_unstable();
    tokens.dedup();
    if nearest.escapes {
        let with_role = |roles: &'static [Role]| {
            appearances(tree, name).filter(move |&token| roles.contains(&cursor::role(tree, token)))
        };
        let is_result = matches!(tree.binding_info(tree.binding(name)).scope, Scope::Result(_));
        let declaration = with_role(&[Role::Input]).chain(with_role(&[Role::Declared]));
        let declaration = declaration.chain(with_role(&[Role::Output]).filter(|_| is_result));
        tokens.splice(..0, declaration.take(1));
        // A procedure gets a global from wherever else it is assigned.
        let is_outside = |&token: &TokenId| tree.procedure_at(token) != locator.procedure;
        tokens.extend(with_role(&[Role::Target]).filter(|_| id != BodyId::MAIN).filter(is_outside));
    }
    tokens
}

/// The block at which a name is used. For a name outside the blocks, the next one, or the end.
fn block_using(locator: &Locator<'_>, name: TokenId) -> BlockId {
    let (tree, body) = (locator.tree, locator.body);
    let found = match cursor::annotation_of(tree, name).map(|annotation| annotation.place) {
        Some(Place::Start(_)) => Some(BlockId::FIRST),
        Some(Place::End(_)) => None,
        Some(Place::Loop(stmt)) => {
            body.blocks.ids().find(|&it| locator.stmt(it) == stmt && body.is_test(it))
        }
        _ => cursor::block_of(tree, name)
            .and_then(|block| locator.find_block(block))
            .or_else(|| body.blocks.ids().find(|&block| name < locator.block_tokens(block).end)),
    };
    found.unwrap_or(body.end())
}

pub(crate) fn references(db: &dyn Db, offset: u32) -> Vec<Reference> {
    let tree = db::tree(db);
    let tokens = cursor::name_at(tree, offset).into_iter().flat_map(|name| appearances(tree, name));
    let reference = |token: TokenId| {
        let role = cursor::role(tree, token);
        Reference {
            span: tree.tokens[token].span,
            is_write: matches!(role, Role::Input | Role::Target),
            is_declaration: matches!(role, Role::Input | Role::Output)
                || tree.declared.binary_search(&token).is_ok()
                || tree.procedure_at(token).is_some_and(|id| tree.procedures[id].name == token),
        }
    };
    tokens.map(reference).collect()
}

/// A variable and a function of one name have nothing to do with each other, nor have two
/// variables of one name in different scopes.
pub(super) fn appearances(tree: &Tree, name: TokenId) -> impl Iterator<Item = TokenId> {
    let Token { symbol, kind, .. } = tree.tokens[name];
    let is_variable = cursor::is_variable(tree, name);
    let quantified =
        cursor::annotation_of(tree, name).filter(|_| kind == TokenKind::Name && !is_variable);
    quantified.map_or(tree.tokens.ids(), |it| it.tokens.clone()).filter(move |&token| {
        tree.tokens[token].symbol == symbol
            && tree.tokens[token].kind == kind
            && cursor::is_variable(tree, token) == is_variable
            && (!is_variable || tree.binding(token) == tree.binding(name))
    })
}

/// Those of the main program, with every global.
pub(crate) fn variables(db: &dyn Db) -> Vec<Variable> {
    let (tree, main) = (db::tree(db), dataflow::locator(db, BodyId::MAIN));
    let is_input = cursor::bindings(tree, tree.inputs.as_ref());
    let is_output = cursor::bindings(tree, tree.outputs.as_ref());
    let mut is_wanted = IdVec::filled(false, tree.binding_count());
    tree.symbols.ids().for_each(|global| is_wanted[global] = !tree.procedures.is_empty());
    let own = main.body.variables.ids().filter_map(|var| main.token_of(var));
    own.for_each(|token| is_wanted[tree.binding(token)] = true);
    let firsts = tree.tokens.ids().filter(|&token| {
        cursor::is_variable(tree, token) && std::mem::take(&mut is_wanted[tree.binding(token)])
    });
    let variable = |token: TokenId| Variable {
        name: tree.token_text(token).to_owned(),
        span: tree.tokens[token].span,
        role: match (is_input[tree.binding(token)], is_output[tree.binding(token)]) {
            (true, true) => "input and output",
            (true, false) => "input",
            (false, true) => "output",
            (false, false) => "",
        },
    };
    firsts.map(variable).collect()
}
