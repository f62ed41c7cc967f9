//! Deletes all of an `if` but one of its bodies.

use while_ls_syntax::{BodyId, Span, StmtId, TokenId, TokenKind, Tree};

use super::changes::{Changes, Unwrapping};
use super::editor::Editor;
use super::margins::Shift;
use super::outline::ends_with_closer;

/// Where what is kept of a body starts: at a bracket, a comment or a statement.
fn kept_start(tree: &Tree, body: BodyId, how: Unwrapping) -> u32 {
    let body = &tree.bodies[body];
    let opener = tree.tokens[body.opener].span;
    let first = tree.tokens[tree.skip_separators(body.opener + 1)].span.start;
    match how {
        Unwrapping::Grouped if body.closer.is_some() && !tree.is_closed => opener.start,
        _ => tree.comments_in(Span::new(opener.end, first)).first().map_or(first, |it| it.start),
    }
}

/// The statements of the body move left, to where the `if` stood.
pub(super) fn shift(tree: &Tree, stmt: StmtId, body: BodyId, how: Unwrapping) -> Option<Shift> {
    let (whole, start) = (tree.span(&tree.stmts[stmt].tokens), kept_start(tree, body, how));
    let starts = tree.children(body).map(|child| tree.tokens[tree.stmts[child].tokens.start]);
    let model = match how {
        Unwrapping::InPlace => return None,
        Unwrapping::Grouped if tree.bodies[body].closer.is_some() && !tree.is_closed => start,
        _ => starts.into_iter().find(|token| token.starts_line)?.span.start,
    };
    let (from, to) = (tree.margin(model).to_owned(), tree.margin(whole.start).to_owned());
    let end = tree.bodies[body].closer.map_or(whole.end, |closer| tree.tokens[closer].span.end);
    Some(Shift { span: Span::new(start, end), from, to })
}

impl Editor<'_> {
    pub(super) fn unwrap(
        &mut self,
        stmt: StmtId,
        body: BodyId,
        how: Unwrapping,
        changes: &Changes<'_>,
    ) {
        let tree = self.tree;
        let tokens = &tree.stmts[stmt].tokens;
        let (start, kept) = (tree.span(tokens).start, kept_start(tree, body, how));
        let comments = self.comments_in(Span::new(start, kept));
        if how == Unwrapping::InPlace {
            let line_break = self.line_break(tree.skip_separators(tree.bodies[body].opener + 1));
            let text = self.on_own_lines(&comments, &line_break) + &line_break;
            self.edit(Span::new(start - self.blanks_before(start), kept), text);
        } else {
            let line_break = self.line_break(tokens.start);
            let lines = self.on_own_lines(&comments, &line_break) + &line_break;
            let keeps_break = !tree.tokens[tokens.start].starts_line && !comments.is_empty();
            self.edit(
                Span::new(start, kept),
                lines[if keeps_break { 0 } else { line_break.len() }..].to_owned(),
            );
        }
        let last = changes.last_token(stmt);
        if how == Unwrapping::Grouped && (tree.bodies[body].closer.is_none() || tree.is_closed) {
            let (open, close) = &self.dialect.brackets;
            self.edit(Span::at(kept), format!("{open} "));
            self.insert(tree.tokens[last].span.end, format!(" {close}"));
        }
        if !changes.ends_unwrapped_body(stmt) {
            self.delete_tail(stmt, last);
        }
    }

    /// Deletes what follows a token in a statement. Its comments come out to the statement's depth.
    pub(super) fn delete_tail(&mut self, stmt: StmtId, last: TokenId) {
        let tree = self.tree;
        let tokens = &tree.stmts[stmt].tokens;
        if last + 1 >= tokens.end {
            return;
        }
        let end = tree.span(tokens).end;
        let has_outer = tree.tokens[tokens.end].kind == TokenKind::Semicolon;
        let has_inner = tree.tokens[last + 1].kind == TokenKind::Semicolon
            && tree.comments_in(tree.span(&(last..last + 2))).is_empty();
        let comments = self.comments_in(Span::new(tree.tokens[last].span.end, end));
        let is_closer = self.is_closer(last);
        let is_wanted = has_outer
            || (has_inner && ends_with_closer(tree, stmt))
            || self.lacks_separator(stmt, is_closer);
        // The old `;` serves if nothing comes between.
        let keeps_outer = has_outer && comments.is_empty();
        let keeps_inner = has_inner && is_wanted && !keeps_outer;
        if is_wanted && !keeps_outer && !keeps_inner {
            self.end_with_separator(last, stmt);
        }

        let first_deleted = last + 1 + u32::from(keeps_inner);
        let mut start = tree.tokens[first_deleted - 1].span.end;
        let next = tree.tokens[tree.skip_separators(first_deleted).min(tokens.end)].span.start;
        let is_beside =
            |it: &&Span| it.start < next && tree.line_of(it.start) == tree.line_of(start);
        let (beside, below) = comments.split_at(comments.iter().take_while(is_beside).count());
        self.deleted_separators
            .extend(first_deleted..tree.skip_separators(first_deleted).min(tokens.end));
        if let Some(comment) = beside.last() {
            let separators = (first_deleted..tokens.end).map(|token| tree.tokens[token].span);
            self.holes.extend(separators.take_while(|span| span.start < comment.start));
            start = comment.end;
        }
        let mut span = Span::new(start, end);
        let mut below = below.to_vec();
        if has_outer && !keeps_outer {
            let separators = tokens.end..tree.skip_separators(tokens.end);
            span.end = tree.span(&separators).end;
            below.extend(self.comments_in(Span::new(end, span.end)));
            self.deleted_separators.extend(separators);
        }

        let line_break = self.line_break(tokens.start);
        let text = self.on_own_lines(&below, &line_break);
        let follower = tree.tokens[tree.skip_separators(tokens.end)];
        let ends_in_comment =
            !below.is_empty() || beside.last().is_some_and(|&it| tree.is_line_comment(it));
        // A closer that followed the statement's own keeps a line of its own.
        let was_below = !follower.starts_line
            && !keeps_outer
            && !is_closer
            && tree.tokens[tokens.end - 1].starts_line;
        if ends_in_comment || (was_below && follower.kind != TokenKind::EndOfFile) {
            self.edit_to_line_end(span, text, &line_break);
        } else {
            self.edit(span, text);
        }
    }
}
