//! Deletion, by tokens, so that comments and neighbours on the same line stay.

use std::ops::Range;

use while_ls_syntax::{Span, StmtId, StmtKind, TokenId, TokenKind};

use super::changes::Changes;
use super::editor::Editor;
use super::outline::{ends_with_closer, statement_at};

impl Editor<'_> {
    pub(super) fn remove(&mut self, id: StmtId, changes: &Changes<'_>) {
        let tree = self.tree;
        let stmt = &tree.stmts[id];
        if tree.tokens[stmt.tokens.end].kind == TokenKind::Comma {
            return self.delete(stmt.tokens.start..stmt.tokens.end + 1);
        }
        let span = tree.span(&stmt.tokens);
        let comments = self.comments_in(span);
        if stmt.end > id + 1 && tree.tokens[stmt.tokens.start].starts_line && !comments.is_empty() {
            // They come out of the statement's bodies, to its own depth.
            let end = tree.span(&(stmt.tokens.start..tree.skip_separators(stmt.tokens.end))).end;
            let line_break = self.line_break(stmt.tokens.start);
            let lines =
                self.on_own_lines(&self.comments_in(Span::new(span.start, end)), &line_break);
            self.deleted_separators.extend(stmt.tokens.end..tree.skip_separators(stmt.tokens.end));
            self.edit_to_line_end(
                Span::new(span.start, end),
                lines[line_break.len()..].to_owned(),
                &line_break,
            );
        } else {
            self.delete(stmt.tokens.clone());
        }
        let had_separator = self.delete_separators(stmt.tokens.end);
        // What now ends the body should end as the old last statement did.
        if stmt.end == tree.bodies[stmt.parent].stmts.end
            && !had_separator
            && !(self.dialect.terminates && ends_with_closer(tree, id))
            && let Some(last) = changes.last_survivor(stmt.parent)
            && !matches!(tree.stmts[last].kind, StmtKind::Header | StmtKind::Procedure(_))
            && !self.keeps_its_line(statement_at(tree, tree.stmts[last].tokens.end - 1))
        {
            self.delete_separators(tree.stmts[last].tokens.end);
        }
    }

    /// Whether even the `;` after a statement must stay.
    fn keeps_its_line(&self, stmt: StmtId) -> bool {
        self.tree.stmts[stmt].has_error || self.frozen.contains(&stmt)
    }

    /// Replaces a span by text after which nothing else may stand on the line.
    pub(super) fn edit_to_line_end(&mut self, span: Span, text: String, line_break: &str) {
        if self.ends_line(span.end) {
            self.edit(span, text);
        } else {
            self.edit(
                Span::new(span.start, span.end + self.blanks_after(span.end)),
                text + line_break,
            );
        }
    }

    pub(super) fn remove_initialiser(&mut self, stmt: StmtId) {
        let tokens = self.tree.stmts[stmt].tokens.clone();
        let is_operator = |&token: &TokenId| self.tree.tokens[token].kind == TokenKind::Assign;
        let Some(operator) = tokens.clone().find(is_operator) else { return };
        self.delete_joining(operator..tokens.end);
    }

    /// Deletes tokens and the gap before them, or after them if they end in an operator.
    pub(super) fn delete_joining(&mut self, tokens: Range<TokenId>) {
        let tree = self.tree;
        let own = tree.span(&tokens);
        let span = match tree.tokens[tokens.end - 1].kind {
            TokenKind::And | TokenKind::Or => {
                Span::new(own.start, tree.tokens[tokens.end].span.start)
            }
            _ => Span::new(tree.tokens[tokens.start - 1].span.end, own.end),
        };
        if tree.comments_in(span).is_empty() {
            self.edit(span, String::new());
        } else {
            self.delete(tokens);
        }
    }

    /// Returns whether any `;` stands there.
    pub(super) fn delete_separators(&mut self, first: TokenId) -> bool {
        let end = self.tree.skip_separators(first);
        for token in first..end {
            if self.deleted_separators.insert(token) {
                self.holes.push(self.tree.tokens[token].span);
            }
        }
        end > first
    }

    pub(super) fn delete(&mut self, tokens: Range<TokenId>) {
        if tokens.is_empty() {
            return;
        }
        let span = self.tree.span(&tokens);
        let mut start = span.start;
        for gap in self.comments_in(span).into_iter().chain([Span::at(span.end)]) {
            let piece = self.tree.slice(Span::new(start, gap.start));
            let (leading, length) = (piece.len() - piece.trim_start().len(), piece.trim().len());
            if length > 0 {
                let from = start + leading as u32;
                self.holes.push(Span::new(from, from + length as u32));
            }
            start = gap.end;
        }
    }
}
