//! New statements: before, after or instead of an old one, and in a new `else`.

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{BodyId, BodyStyle, Span, StmtId, StmtKind, TokenKind};

use super::changes::Changes;
use super::editor::{Editor, Ending, EndingKind};
use super::script::{New, Script};
use crate::answers::TextEdit;

impl Editor<'_> {
    pub(super) fn write(script: &Script<'_>, changes: &Changes<'_>) -> Vec<TextEdit> {
        let mut editor = Editor::new(script.tree, script.dialect);
        script.replacements.iter().for_each(|it| editor.replace(&it.tokens, &it.text));
        editor.rewrite_statements(changes);
        editor.finish()
    }

    fn rewrite_statements(&mut self, changes: &Changes<'_>) {
        // An opening bracket comes before what is inserted at the start of its body.
        for &body in &changes.bracketed {
            if let Some(last) = changes.last_survivor(body) {
                self.bracket(body, last, changes.last_token(last));
            }
        }
        for (&stmt, change) in &changes.of {
            match (change.is_removed, change.before.as_slice()) {
                (true, []) => self.remove(stmt, changes),
                (true, news) => self.substitute(stmt, news, changes),
                (false, []) => {}
                (false, news) => self.insert_before(stmt, news),
            }
            if change.is_uninitialised {
                self.remove_initialiser(stmt);
            }
            if let Some(body) = change.unwrapped {
                self.unwrap(stmt, body, changes);
            }
            if !change.new_else.is_empty() {
                self.add_else(stmt, &change.new_else, changes);
            }
            if !change.after.is_empty() {
                let joint = self.joint(stmt);
                let text = [joint.as_str(), &self.list(&change.after, stmt, &joint)].concat();
                let token = changes.last_token(stmt);
                self.endings.push(Ending { token, stmt, kind: EndingKind::Statements, text });
            }
        }
        for (&body, news) in &changes.in_empty {
            self.fill(body, news);
        }
    }

    /// What separates a statement from a new neighbour.
    fn joint(&self, stmt: StmtId) -> String {
        let tree = self.tree;
        let tokens = &tree.stmts[stmt].tokens;
        let span = tree.span(tokens);
        let ends_line = tree.tokens[tree.skip_separators(tokens.end)].starts_line
            || tree.line_of(span.start) < tree.line_of(span.end);
        if tree.tokens[tokens.start].starts_line && ends_line {
            self.line_joint(&self.line_break(tokens.start))
        } else {
            "; ".to_owned()
        }
    }

    pub(super) fn line_joint(&self, line_break: &str) -> String {
        [if self.dialect.separates_lines { ";" } else { "" }, line_break].concat()
    }

    fn insert_before(&mut self, stmt: StmtId, news: &[New]) {
        let tree = self.tree;
        let continues = |stmt: StmtId| tree.declarator(stmt).is_some_and(|it| it.continues);
        let first = tree.stmts[stmt].tokens.start;
        if !continues(stmt) {
            let joint = self.joint(stmt);
            let text = self.list(news, stmt, &joint) + &joint;
            return self.insert(tree.tokens[first].span.start, text);
        }
        let opening = (0..stmt).rfind(|&stmt| !continues(stmt)).unwrap_or_default();
        let keyword = tree.token_text(tree.stmts[opening].tokens.start);
        let text = format!("; {}; {keyword}", self.list(news, stmt, "; "));
        self.edit(tree.tokens[first - 1].span, text);
    }

    /// The first new statement inherits the brackets and the label of the old one.
    fn substitute(&mut self, stmt: StmtId, news: &[New], changes: &Changes<'_>) {
        let tree = self.tree;
        let (tokens, joint) = (&tree.stmts[stmt].tokens, self.joint(stmt));
        if changes.moved.contains(&stmt) {
            let text = self.list(news, stmt, &joint);
            self.edit(tree.span(tokens), text);
        } else if let StmtKind::Simple(block) = tree.stmts[stmt].kind
            && !matches!(tree.blocks[block].form, BlockForm::Assert | BlockForm::Call)
            && let [New::Block { text: first, .. }, rest @ ..] = news
        {
            self.replace(&tree.blocks[block].tokens, first);
            if !rest.is_empty() {
                let text = [joint.as_str(), &self.list(rest, stmt, &joint)].concat();
                self.endings.push(Ending {
                    token: tokens.end - 1,
                    stmt,
                    kind: EndingKind::Statements,
                    text,
                });
            }
        } else {
            let text = self.list(news, stmt, &joint);
            self.replace(tokens, &text);
        }
    }

    fn fill(&mut self, body: BodyId, news: &[New]) {
        let body = &self.tree.bodies[body];
        let list = self.list(news, body.owner.unwrap_or_default(), "; ");
        let (opener, next) =
            (self.tree.tokens[body.opener].span, self.tree.tokens[body.opener + 1].span);
        let padding = if opener.end == next.start { " " } else { "" };
        self.insert(opener.end, format!(" {list}{padding}"));
    }

    /// The new branch is laid out like the `then` branch.
    fn add_else(&mut self, stmt: StmtId, news: &[New], changes: &Changes<'_>) {
        let (tree, dialect) = (self.tree, self.dialect);
        let StmtKind::If { then: then_id, .. } = tree.stmts[stmt].kind else { return };
        let then = &tree.bodies[then_id];
        let keyword = dialect.keyword("else");
        let has_own_lines = tree.tokens[then.opener + 1].starts_line;
        let (outer, inner) = if has_own_lines {
            let outer = self.line_break(tree.stmts[stmt].tokens.start);
            let inner = self.line_break(then.opener + 1);
            let inner =
                if inner.len() > outer.len() { inner } else { outer.clone() + &dialect.indent };
            (outer, inner)
        } else {
            (" ".to_owned(), " ".to_owned())
        };
        let joint = if has_own_lines { self.line_joint(&inner) } else { "; ".to_owned() };
        let list = self.list(news, stmt, &joint);
        let terminator = if dialect.terminates { ";" } else { "" };

        if let (BodyStyle::Closed, Some(closer)) = (then.style, then.closer) {
            let at = Span::at(tree.tokens[closer].span.start);
            return self.edit(at, format!("{keyword}{inner}{list}{terminator}{outer}"));
        }
        let (open, close) = match then.closer {
            Some(closer) => (tree.token_text(then.opener), tree.token_text(closer)),
            None => (dialect.brackets.0.as_str(), dialect.brackets.1.as_str()),
        };
        let then_has_brackets = !then.style.is_bare() || changes.bracketed.contains(&then_id);
        let lead = if then_has_brackets { " " } else { &outer };
        let is_last_on_line = {
            let next = tree.tokens[tree.skip_separators(tree.stmts[stmt].tokens.end)];
            next.starts_line
                || matches!(
                    next.kind,
                    TokenKind::RightBrace | TokenKind::RightParen | TokenKind::Else
                )
        };
        let text = if !then_has_brackets && news.len() == 1 && is_last_on_line {
            format!("{lead}{keyword}{inner}{list}")
        } else if open == "(" && !has_own_lines {
            format!("{lead}{keyword} ({list})")
        } else {
            format!("{lead}{keyword} {open}{inner}{list}{terminator}{outer}{close}")
        };
        self.endings.push(Ending {
            token: changes.last_token(stmt),
            stmt,
            kind: EndingKind::Else,
            text,
        });
    }
}
