//! Deletion, by tokens, so that comments and neighbours on the same line stay.

use std::ops::Range;

use while_ls_syntax::{BodyId, Span, StmtId, StmtKind, TokenId, TokenKind};

use super::changes::Changes;
use super::editor::{Editor, is_percent_comment};

impl Editor<'_> {
    pub(super) fn remove(&mut self, id: StmtId, changes: &Changes<'_>) {
        let tree = self.tree;
        let stmt = &tree.stmts[id];
        if changes.moved.contains(&id) {
            self.holes.push(tree.span(&stmt.tokens));
        } else {
            self.delete(stmt.tokens.clone());
        }
        let had_separator = self.delete_separators(stmt.tokens.end);
        // What now ends the body should end as the old last statement did.
        if stmt.end == tree.bodies[stmt.parent].stmts.end
            && !had_separator
            && let Some(last) = changes.last_survivor(stmt.parent)
            && !matches!(tree.stmts[last].kind, StmtKind::Header | StmtKind::Procedure(_))
        {
            self.delete_separators(tree.stmts[last].tokens.end);
        }
    }

    pub(super) fn remove_initialiser(&mut self, stmt: StmtId) {
        let tokens = self.tree.stmts[stmt].tokens.clone();
        let is_operator = |&token: &TokenId| self.tree.tokens[token].kind == TokenKind::Assign;
        let Some(operator) = tokens.clone().find(is_operator) else { return };
        self.delete_after(operator - 1, tokens.end);
    }

    /// Deletes all of an `if` but the statements of one body, and moves those left.
    pub(super) fn unwrap(&mut self, stmt: StmtId, body: BodyId, changes: &Changes<'_>) {
        let tree = self.tree;
        let tokens = tree.stmts[stmt].tokens.clone();
        let (Some(first), Some(last)) = (tree.children(body).next(), changes.last_survivor(body))
        else {
            return;
        };
        let mut kept = tree.stmts[first].tokens.start..tree.stmts[last].tokens.end;
        if changes.of[&stmt].is_grouped {
            match tree.bodies[body].closer {
                Some(closer) => kept = tree.bodies[body].opener..closer + 1,
                None => {
                    let ((open, close), span) = (&self.dialect.brackets, tree.span(&kept));
                    self.insert(span.start, format!("{open} "));
                    self.insert(span.end, format!(" {close}"));
                }
            }
        }
        let (start, kept_span) = (tree.span(&tokens).start, tree.span(&kept));

        let head = Span::new(start, kept_span.start);
        let mut dedented = Span::new(start, kept_span.end);
        if tree.comments_in(head).is_empty() {
            self.edit(head, String::new());
            dedented.start = kept_span.start;
        } else {
            self.delete(tokens.start..kept.start);
            dedented.start = tree.tokens[kept.start - 1].span.end;
        }
        if tree.tokens[kept.start].starts_line {
            self.dedent(dedented, tree.margin(kept_span.start), tree.margin(start));
        }

        let tail = Span::new(kept_span.end, tree.span(&tokens).end);
        if tree.comments_in(tail).is_empty() {
            return self.edit(tail, String::new());
        }
        self.delete(tree.skip_separators(kept.end).min(tokens.end)..tokens.end);
        if tree.tokens[tree.skip_separators(tokens.end)].starts_line {
            self.delete_separators(tokens.end);
        }
    }

    /// Gives the lines that start in a span, and not in a comment, the margin `to` for `from`.
    fn dedent(&mut self, span: Span, from: &str, to: &str) {
        let tree = self.tree;
        let lines = tree.line_of(span.start) + 1..tree.line_of(span.end) + 1;
        for &start in tree.line_starts.slice(&lines) {
            let earlier =
                &tree.comments[..tree.comments.partition_point(|comment| comment.start < start)];
            let is_in_comment = earlier.last().is_some_and(|comment| comment.end > start);
            if !is_in_comment && from != to && tree.margin(start).starts_with(from) {
                self.edit(Span::new(start, start + from.len() as u32), to.to_owned());
            }
        }
    }

    /// Deletes from the end of a token to the start of token `end`, but for comments.
    fn delete_after(&mut self, token: TokenId, end: TokenId) {
        let span = Span::new(self.tree.tokens[token].span.end, self.tree.tokens[end - 1].span.end);
        if self.tree.comments_in(span).is_empty() {
            self.edit(span, String::new());
        } else {
            self.delete(token + 1..end);
        }
    }

    /// Returns whether any `;` stands there.
    fn delete_separators(&mut self, first: TokenId) -> bool {
        let end = self.tree.skip_separators(first);
        for token in first..end {
            if self.deleted_separators.insert(token) {
                self.holes.push(self.tree.tokens[token].span);
            }
        }
        end > first
    }

    fn delete(&mut self, tokens: Range<TokenId>) {
        if tokens.is_empty() {
            return;
        }
        let tree = self.tree;
        let span = tree.span(&tokens);
        let mut start = span.start;
        for gap in tree.comments_in(span).iter().copied().chain([Span::at(span.end)]) {
            let piece = tree.slice(Span::new(start, gap.start));
            let (leading, length) = (piece.len() - piece.trim_start().len(), piece.trim().len());
            if length > 0 {
                let from = start + leading as u32;
                self.holes.push(Span::new(from, from + length as u32));
            }
            start = gap.end;
        }
    }

    pub(super) fn close_holes(&mut self) {
        let mut holes = std::mem::take(&mut self.holes);
        holes.sort_unstable();
        holes.dedup_by(|next, hole| {
            let touches = next.start <= hole.end + self.blanks_after(hole.end);
            if touches {
                hole.end = hole.end.max(next.end);
            }
            touches
        });
        // While every line from the first on goes, there is no line end before them to take.
        let mut deleted_up_to = if self.tree.text.starts_with('\u{feff}') { 3 } else { 0 };
        for hole in holes {
            let span = self.with_spare_space(hole, deleted_up_to);
            if span.start == deleted_up_to && self.starts_line(span.end) {
                deleted_up_to = span.end;
            }
            let keeps_separator = self.separates_percent_comment(hole);
            self.edit(span, if keeps_separator { ";" } else { "" }.to_owned());
        }
    }

    fn with_spare_space(&self, hole: Span, first_line_start: u32) -> Span {
        let text = self.tree.text.as_str();
        let start = hole.start - self.blanks_before(hole.start);
        let end = hole.end + self.blanks_after(hole.end);
        let break_length = |is_pair: bool| if is_pair { 2 } else { 1 };
        match (self.starts_line(hole.start), self.ends_line(hole.end)) {
            (true, true) if start > first_line_start => {
                Span::new(start - break_length(text[..start as usize].ends_with("\r\n")), end)
            }
            (true, true) if (end as usize) < text.len() => {
                Span::new(start, end + break_length(text[end as usize..].starts_with("\r\n")))
            }
            (_, true) => Span::new(start, end),
            (true, false) => Span::new(hole.start, end),
            _ if start < hole.start && end > hole.end => Span::new(start, hole.end),
            _ if start == hole.start && !self.tree.slice(hole).starts_with(';') => {
                Span::new(hole.start, end)
            }
            _ => hole,
        }
    }

    /// Whether the hole ends in the `;` that makes the `%` after it a comment.
    fn separates_percent_comment(&self, hole: Span) -> bool {
        let tree = self.tree;
        let next = hole.end + self.blanks_after(hole.end);
        let before = &tree.text[..(hole.start - self.blanks_before(hole.start)) as usize];
        tree.comments_in(Span::new(next, next + 1))
            .iter()
            .any(|&comment| is_percent_comment(tree, comment))
            && tree.slice(hole).ends_with(';')
            && !self.starts_line(hole.start)
            && !before.ends_with(';')
    }
}
