//! The block under the cursor with its facts, and notes on the variable or expression there.

use while_ls_syntax::TokenId;

use super::cursor::{self, Role};
use super::explain::Explainer;
use super::facts::{Facts, shorten};
use super::procedures::{procedure_at_name, summary};
use super::signature::header;
use crate::answers::{FactRow, Hover};
use crate::collections::Ids;
use crate::dataflow;
use crate::db::{self, Db};
use crate::ir::{BlockId, BodyId, NodeId, Var};
use crate::lower::{self, Locator};
use crate::report::block_text;

pub(crate) fn hover(db: &dyn Db, offset: u32) -> Option<Hover> {
    let tree = db::tree(db);
    cursor::tokens_at(tree, offset).find_map(|token| {
        let hover = at_token(db, token);
        let Some(callee) = procedure_at_name(tree, token) else { return hover };
        let (span, line) =
            (tree.tokens[token].span, tree.tokens[tree.procedures[callee].name].span);
        let title = format!(
            "`{}`, line {}.",
            shorten(header(tree, callee).0),
            tree.line_of(line.start) + 1
        );
        let mut hover = hover.unwrap_or(Hover {
            reason: None,
            span,
            notes: Vec::new(),
            block: None,
            facts: Vec::new(),
        });
        hover.notes.splice(..0, [title].into_iter().chain(summary(db, callee)));
        Some(hover)
    })
}

fn at_token(db: &dyn Db, token: TokenId) -> Option<Hover> {
    let tree = db::tree(db);
    let id = lower::body_of(tree.procedure_at(token));
    let locator = dataflow::locator(db, id);
    let ends = locator.definition().map(|it| [it.header_end, it.closer]);
    match (cursor::block_of(tree, token), ends) {
        _ if locator.body.is_silent => None,
        (Some(block), _) if tree.has_error(block) => None,
        (Some(block), _) => in_block(db, id, locator.find_block(block)?, token),
        (None, Some([entry, _])) if token == entry => in_block(db, id, BlockId::FIRST, token),
        (None, Some([_, exit])) if token == exit => in_block(db, id, locator.body.end() - 1, token),
        (None, _) => in_declaration(db, id, token),
    }
}

fn in_block(db: &dyn Db, id: BodyId, block: BlockId, token: TokenId) -> Option<Hover> {
    let (tree, locator) = (db::tree(db), dataflow::locator(db, id));
    let mut explainer = Explainer::new(Facts::new(db, id, Ids::one(block)));
    let operation = operation_around(&locator, block, token);
    let span = match (variable(&locator, token), operation) {
        (Some(var), _) => {
            match cursor::role(tree, token) {
                Role::Target => explainer.target(block, var),
                _ => explainer.operand(block, var),
            }
            operation.into_iter().for_each(|node| explainer.reuse(block, node));
            tree.tokens[token].span
        }
        (None, Some(node)) => {
            explainer.operation(block, node);
            locator.node_span(node)
        }
        (None, None) => {
            let outer = locator.block_tokens(block);
            tree.span(&(outer.start.min(token)..outer.end))
        }
    };
    let Explainer { mut facts, notes, .. } = explainer;
    let rows = [
        ("live", facts.live(block)),
        ("available", facts.available(block)),
        ("constants", facts.constants(block)),
    ];
    Some(Hover {
        reason: None,
        span,
        notes,
        block: Some((dataflow::labels(db)[id].of(block)?, shorten(block_text(locator, block)))),
        facts: rows.map(|(name, [entry, exit])| FactRow { name, entry, exit }).into(),
    })
}

fn in_declaration(db: &dyn Db, id: BodyId, token: TokenId) -> Option<Hover> {
    let (tree, var) = (db::tree(db), variable(&dataflow::locator(db, id), token)?);
    let mut explainer = Explainer::new(Facts::new(db, id, Ids::default()));
    match cursor::role(tree, token) {
        // Its declaration starts an array, or a variable of a block.
        Role::Declared if explainer.is_declared_by_block(var) => {}
        Role::Input | Role::Declared => explainer.at_start(var),
        Role::Output => explainer.at_end(var),
        Role::Target | Role::Use => {}
    }
    let (span, notes) = (tree.tokens[token].span, explainer.notes);
    (!notes.is_empty()).then_some(Hover {
        reason: None,
        span,
        notes,
        block: None,
        facts: Vec::new(),
    })
}

fn variable(locator: &Locator<'_>, token: TokenId) -> Option<Var> {
    cursor::is_variable(locator.tree, token).then(|| locator.find_variable(token)).flatten()
}

/// The innermost tracked expression that has a token, or has it as a parenthesis.
fn operation_around(locator: &Locator<'_>, block: BlockId, token: TokenId) -> Option<NodeId> {
    locator.body.nodes_of(block).find(|&node| {
        locator.syntax_node(node).map(|own| &locator.tree.exprs[own]).is_some_and(|own| {
            let (tokens, parens) = (&own.tokens, u32::from(own.parens));
            locator.body.expr_at(node).is_tracked()
                && (tokens.start - parens..tokens.end + parens).contains(&token)
        })
    })
}
