//! Brackets around a bare body.

use while_ls_syntax::{BodyId, Span, StmtId, StmtKind, TokenId, TokenKind, Tree};

use super::changes::Changes;
use super::draft::Draft;
use super::editor::Editor;
use super::excerpt;
use super::margins::Shift;
use super::outline::children_backwards;
use super::pending::{Ending, EndingKind};
use super::script::Script;
use crate::answers::TextEdit;

/// Brackets a body as it is read now.
pub(crate) fn enclose(draft: Draft<'_>, body: BodyId) -> Option<Vec<TextEdit>> {
    let tree = draft.locator.tree;
    let last = children_backwards(tree, body).next()?;
    // Where a broken statement ends is a guess, and a bracket behind it may become part of it.
    if tree.stmts[tree.stmts[last].end - 1].has_error {
        return None;
    }
    let edits = enclose_through(draft, body, last);
    excerpt::check(&Script::empty(draft), &edits).is_ok().then_some(edits)
}

/// Brackets a body together with the statements after it that look like part of it.
pub(crate) fn enclose_with_followers(draft: Draft<'_>, body: BodyId) -> Option<Vec<TextEdit>> {
    Some(enclose_through(draft, body, last_follower(draft.locator.tree, body)?))
}

fn enclose_through(draft: Draft<'_>, body: BodyId, last: StmtId) -> Vec<TextEdit> {
    let script = Script::empty(draft);
    let mut editor = Editor::new(&script);
    editor.bracket(body, last, draft.locator.tree.stmts[last].tokens.end - 1);
    editor.finish()
}

fn last_follower(tree: &Tree, body: BodyId) -> Option<StmtId> {
    let body = &tree.bodies[body];
    let first = body.opener + 1;
    let next = body.stmts.end;
    let siblings =
        tree.children(tree.stmts.get(next as usize)?.parent).skip_while(|&stmt| stmt < next);
    let looks_inside = |&stmt: &StmtId| {
        let token = tree.stmts[stmt].tokens.start;
        let depth = tree.indentation(token);
        tree.stmts[stmt].kind != StmtKind::Header
            && (!tree.tokens[token].starts_line
                || depth > tree.indentation(body.opener)
                || (tree.tokens[first].starts_line && depth >= tree.indentation(first)))
    };
    siblings.take_while(looks_inside).last()
}

/// A body that moves to lines of its own goes one level deeper.
pub(super) fn expansion_shift(script: &Script<'_>, body: BodyId) -> Shift {
    let (tree, first) = (script.tree, script.tree.bodies[body].opener + 1);
    let end =
        children_backwards(tree, body).next().map_or(first, |last| tree.stmts[last].tokens.end);
    let span = tree.span(&(first..end));
    let from = tree.margin(span.start).to_owned();
    Shift { span, to: from.clone() + &script.dialect.indent, from }
}

impl Editor<'_> {
    /// Gives a body its brackets, its own lines, or both.
    pub(super) fn open_and_close(&mut self, id: BodyId, last: StmtId, changes: &Changes<'_>) {
        let (tree, token) = (self.tree, changes.last_token(last));
        if !changes.expanded.contains(&id) {
            return self.bracket(id, last, token);
        }
        let (body, (open, close)) = (&tree.bodies[id], &self.dialect.brackets);
        let gap = |token: TokenId| {
            Span::new(tree.tokens[token - 1].span.end, tree.tokens[token].span.start)
        };
        let (outer, inner) = (self.line_break(body.opener), self.line_break(body.opener + 1));
        if changes.bracketed.contains(&id) {
            self.edit(gap(body.opener + 1), format!(" {open}{inner}"));
            let text = outer + close;
            return self.endings.push(Ending {
                token,
                stmt: last,
                kind: EndingKind::Closer,
                text,
                ends_with_closer: true,
            });
        }
        self.edit(gap(body.opener + 1), inner);
        let next = tree.skip_separators(tree.stmts[last].tokens.end);
        if !tree.tokens[next].starts_line && tree.comments_in(gap(next)).is_empty() {
            self.edit(gap(next), outer);
        }
    }

    fn bracket(&mut self, body: BodyId, last: StmtId, last_token: TokenId) {
        let (tree, (open, close)) = (self.tree, &self.dialect.brackets);
        let opener = tree.bodies[body].opener;
        let first = tree.tokens[opener + 1];
        let text = if first.starts_line {
            self.insert(tree.tokens[opener].span.end, format!(" {open}"));
            let owner =
                tree.bodies[body].owner.filter(|_| tree.tokens[opener].kind != TokenKind::Else);
            // A new line would change the indentation of whatever follows on this one.
            let is_last_on_line = tree.tokens[tree.skip_separators(last_token + 1)].starts_line;
            let line_break =
                self.line_break(owner.map_or(opener, |owner| tree.stmts[owner].tokens.start));
            [if is_last_on_line { &line_break } else { " " }, close].concat()
        } else {
            let padding = if open == "(" { "" } else { " " };
            self.insert(first.span.start, format!("{open}{padding}"));
            format!("{padding}{close}")
        };
        self.endings.push(Ending {
            token: last_token,
            stmt: last,
            kind: EndingKind::Closer,
            text,
            ends_with_closer: true,
        });
    }
}
