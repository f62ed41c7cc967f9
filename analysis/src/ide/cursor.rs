//! From an offset to the token, the block and the role of what stands there.

use while_ls_syntax::unstable::Annotation;
use while_ls_syntax::{BlockId, IdVec, Ports, Span, TokenId, TokenKind, Tree};

/// The tokens that an offset is in or next to, the one that it is in first.
pub(super) fn tokens_at(tree: &Tree, offset: u32) -> impl Iterator<Item = TokenId> {
    let tokens = tree.tokens_in(Span::at(clamp(tree, offset))).rev();
    tokens.filter(|&token| !tree.tokens[token].span.range().is_empty())
}

pub(super) fn clamp(tree: &Tree, offset: u32) -> u32 {
    tree.text.floor_char_boundary(offset as usize) as u32
}

/// The variable or function at an offset.
pub(super) fn name_at(tree: &Tree, offset: u32) -> Option<TokenId> {
    tokens_at(tree, offset)
        .find(|&token| matches!(tree.tokens[token].kind, TokenKind::Name | TokenKind::Function))
}

/// The first block that does not end before a token. The block count stands for the end.
pub(super) fn block_from(tree: &Tree, token: TokenId) -> BlockId {
    tree.blocks.partition_point(|block| block.outer.end <= token) as BlockId
}

/// The block that a token is part of. The keyword before a test counts as part of it.
pub(super) fn block_of(tree: &Tree, token: TokenId) -> Option<BlockId> {
    let block = block_from(tree, token);
    let is_keyword = matches!(tree.tokens[token].kind, TokenKind::If | TokenKind::While);
    let start = tree.blocks.get(block as usize)?.outer.start;
    (start <= token || (is_keyword && start == token + 1)).then_some(block)
}

pub(super) fn names(ports: Option<&Ports>) -> &[TokenId] {
    ports.map_or(&[], |ports| &ports.names)
}

/// What one appearance of a variable does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// In `in`, or a parameter.
    Input,
    /// In `out`, or a result.
    Output,
    /// In `var` or `int`, without an initialiser.
    Declared,
    Target,
    Use,
}

pub(super) fn role(tree: &Tree, token: TokenId) -> Role {
    let [inputs, outputs] = match tree.procedure_at(token).map(|id| &tree.procedures[id]) {
        Some(procedure) => [&procedure.parameters[..], &procedure.results],
        None => [names(tree.inputs.as_ref()), names(tree.outputs.as_ref())],
    };
    if is_target(tree, token) {
        return Role::Target;
    }
    let lists =
        [(inputs, Role::Input), (outputs, Role::Output), (&tree.declared[..], Role::Declared)];
    let list = lists.into_iter().find(|(tokens, _)| tokens.binary_search(&token).is_ok());
    list.map_or(Role::Use, |(_, role)| role)
}

pub(super) fn is_target(tree: &Tree, token: TokenId) -> bool {
    let block = tree.blocks.get(block_from(tree, token) as usize);
    block.is_some_and(|block| tree.targets.slice(&block.targets).binary_search(&token).is_ok())
}

/// The annotation that a token is part of.
pub(super) fn annotation_of(tree: &Tree, token: TokenId) -> Option<&Annotation> {
    tree.annotations_in(&(0..token + 1)).last().filter(|it| it.tokens.contains(&token))
}

/// Whether a token is a variable of the program, and not a quantifier's.
pub(super) fn is_variable(tree: &Tree, token: TokenId) -> bool {
    tree.tokens[token].kind == TokenKind::Name
        && annotation_of(tree, token).is_none_or(|it| !it.bound.contains(&token))
}

/// For each binding, whether it is among the ports.
pub(super) fn bindings(tree: &Tree, ports: Option<&Ports>) -> IdVec<bool> {
    let mut is_port = IdVec::filled(false, tree.binding_count());
    names(ports).iter().for_each(|&name| is_port[tree.binding(name)] = true);
    is_port
}
