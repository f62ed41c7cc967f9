//! The text of old statements, for a new place.

use std::ops::Range;

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{Span, StmtId, TokenId, Tree};

use super::plan::Value;
use super::script::{New, Replacement};
use super::translation::Translation;
use crate::ir::BlockId;

impl Translation<'_, '_> {
    pub(super) fn assignment(&self, target: &str, value: &str) -> New {
        New::Block {
            text: [target, &self.script.dialect.assign, value].concat(),
            form: BlockForm::Assign,
        }
    }

    /// The first copy of a removed statement takes its comments.
    pub(super) fn copy(&mut self, block: BlockId) -> New {
        let locator = self.locator();
        let (tree, stmt) = (locator.tree, locator.stmt(block));
        let tokens = &tree.stmts[stmt].tokens;
        if !self.removed.contains(&block)
            || tree.declarator(stmt).is_some()
            || !self.copied.insert(stmt)
        {
            return self.block(block);
        }
        let (new, mut above) = if locator.body.definition(block).is_some() {
            (self.block(block), tree.comments_in(tree.span(tokens)).to_vec())
        } else {
            let mut inner: Vec<Span> = Vec::new();
            let text = self.render(tokens, |gap| {
                inner.extend(tree.comments_in(gap));
                tree.slice(gap)
            });
            self.script.carried.extend(inner);
            (New::Moved { stmt, text }, Vec::new())
        };
        let (leading, beside) = comments_around(tree, stmt);
        above.splice(..0, leading.iter().copied());
        if !self.moves_comments || (above.is_empty() && beside.is_empty()) {
            return new;
        }
        self.script.carried.extend(above.iter().chain(beside));
        New::Commented { new: Box::new(new), above, beside: beside.to_vec() }
    }

    /// A block on one line, without its comments.
    pub(super) fn block(&self, block: BlockId) -> New {
        let locator = self.locator();
        let (tree, body) = (locator.tree, locator.body);
        let Some(own) = locator.syntax_block(block).map(|id| &tree.blocks[id]) else {
            return New::skip(self.script.dialect);
        };
        let value = body.definition(block).and_then(|_| locator.syntax_node(body.root(block)));
        let (Some(value), &[name]) = (value, tree.targets.slice(&own.targets)) else {
            return New::Block { text: self.on_one_line(&own.tokens), form: own.form };
        };
        let value = &tree.exprs[value];
        let parens = u32::from(value.parens);
        let tokens = value.tokens.start - parens..value.tokens.end + parens;
        let text = match self.replacements_in(&tokens) {
            [] => self.speller.spell(&Value::Written(body.root(block))).text,
            _ => self.on_one_line(&tokens),
        };
        self.assignment(&self.on_one_line(&(name..name + 1)), &text)
    }

    pub(super) fn on_one_line(&self, tokens: &Range<TokenId>) -> String {
        let is_blank =
            |gap: &&str| gap.chars().all(|it| it.is_whitespace() && !matches!(it, '\n' | '\r'));
        self.render(tokens, |gap| Some(self.script.tree.slice(gap)).filter(is_blank).unwrap_or(" "))
    }

    pub(super) fn replacements_in(&self, tokens: &Range<TokenId>) -> &[Replacement] {
        let before =
            |token: TokenId| self.replacements.partition_point(|it| it.tokens.start < token);
        &self.replacements[before(tokens.start)..before(tokens.end)]
    }

    /// Some tokens with the replacements among them. `between` gives the text for each gap.
    fn render<'g>(
        &self,
        tokens: &Range<TokenId>,
        mut between: impl FnMut(Span) -> &'g str,
    ) -> String {
        let tree = self.script.tree;
        let mut replacements = self.replacements_in(tokens).iter().peekable();
        let (mut text, mut token) = (String::new(), tokens.start);
        while token < tokens.end {
            if token > tokens.start {
                text += between(Span::new(
                    tree.tokens[token - 1].span.end,
                    tree.tokens[token].span.start,
                ));
            }
            let replacement = replacements.next_if(|it| it.tokens.start == token);
            text += replacement.map_or(tree.token_text(token), |it| &it.text);
            token = replacement.map_or(token + 1, |it| it.tokens.end);
        }
        text
    }
}

/// The comments on the lines just above a statement that has its lines to itself, and those after it
/// on its last line. What opens the file is about the file.
fn comments_around(tree: &Tree, stmt: StmtId) -> (&[Span], &[Span]) {
    let tokens = &tree.stmts[stmt].tokens;
    let (span, next) = (tree.span(tokens), tree.tokens[tree.skip_separators(tokens.end)]);
    if !tree.tokens[tokens.start].starts_line
        || !(next.starts_line || next.span.start == next.span.end)
    {
        return (&[], &[]);
    }
    let after = tree.comments_in(Span::new(span.end, next.span.start));
    let beside =
        &after[..after.partition_point(|it| tree.line_of(it.end) == tree.line_of(span.end))];
    let Some(previous) = tokens.start.checked_sub(1).map(|token| tree.tokens[token].span.end)
    else {
        return (&[], beside);
    };
    let before = tree.comments_in(Span::new(previous, span.start));
    let mut line = tree.line_of(span.start);
    let is_attached = |comment: &&Span| {
        let below = std::mem::replace(&mut line, tree.line_of(comment.start));
        tree.line_of(comment.end) + 1 >= below && line > tree.line_of(previous)
    };
    (&before[before.len() - before.iter().rev().take_while(is_attached).count()..], beside)
}
