//! New statements: before, after or instead of an old one, and in a new `else`.

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{BodyId, BodyStyle, Span, StmtId, StmtKind, TokenId, TokenKind};

use super::changes::Changes;
use super::editor::Editor;
use super::outline::{declaration_list, ends_with_closer};
use super::pending::{Ending, EndingKind};
use super::script::New;

impl Editor<'_> {
    pub(super) fn insert_before(&mut self, stmt: StmtId, news: &[New]) {
        let tree = self.tree;
        let (first, line_break) = (tree.stmts[stmt].tokens.start, self.line_break_around(stmt));
        let line_break = line_break.as_deref();
        let text =
            self.list(news, stmt, line_break) + &self.joint(line_break, self.has_closer(news));
        if !tree.declarator(stmt).is_some_and(|it| it.continues) {
            return self.insert(tree.tokens[first].span.start, text);
        }
        let keyword = tree.token_text(tree.stmts[declaration_list(tree, stmt).start].tokens.start);
        self.edit(tree.tokens[first - 1].span, self.joint(line_break, false) + &text + keyword);
    }

    pub(super) fn insert_after(&mut self, stmt: StmtId, news: &[New], changes: &Changes<'_>) {
        let (token, line_break) = (changes.last_token(stmt), self.line_break_around(stmt));
        let text = self.joint(line_break.as_deref(), self.is_closer(token))
            + &self.list(news, stmt, line_break.as_deref());
        self.end_with_list(token, stmt, text, news);
    }

    fn end_with_list(&mut self, token: TokenId, stmt: StmtId, text: String, news: &[New]) {
        let ends_with_closer = self.has_closer(news);
        self.endings.push(Ending {
            token,
            stmt,
            kind: EndingKind::Statements,
            text,
            ends_with_closer,
        });
        if self.lacks_separator(stmt, ends_with_closer) {
            self.end_with_separator(token, stmt);
        }
    }

    /// The first new statement inherits the brackets and the label of the old one.
    pub(super) fn substitute(&mut self, stmt: StmtId, news: &[New]) {
        let tree = self.tree;
        let (tokens, line_break) = (&tree.stmts[stmt].tokens, self.line_break_around(stmt));
        let line_break = line_break.as_deref();
        self.substituted.insert(tokens.end - 1);
        if let StmtKind::Simple(block) = tree.stmts[stmt].kind
            && !matches!(tree.blocks[block].form, BlockForm::Assert | BlockForm::Call)
            && self
                .carried
                .range(Span::at(tree.span(tokens).start)..Span::at(tree.span(tokens).end))
                .next()
                .is_none()
            && let [first, rest @ ..] = news
            && let New::Block { text, .. } = first.without_comments()
        {
            let tags = match first {
                New::Commented { above, beside, .. } => self.tags(above, beside).concat(),
                _ => String::new(),
            };
            self.replace(&tree.blocks[block].tokens, &(tags + text));
            if !rest.is_empty() {
                let text = self.joint(line_break, false) + &self.list(rest, stmt, line_break);
                self.end_with_list(tokens.end - 1, stmt, text, rest);
            }
        } else {
            let text = self.list(news, stmt, line_break);
            self.replace(tokens, &text);
            if ends_with_closer(tree, stmt) || self.has_closer(news) {
                self.end_with_list(tokens.end - 1, stmt, String::new(), news);
            }
        }
    }

    pub(super) fn fill(&mut self, id: BodyId, news: &[New]) {
        let (tree, body) = (self.tree, &self.tree.bodies[id]);
        let owner = body.owner.unwrap_or_default();
        let (opener, next) = (tree.tokens[body.opener], tree.tokens[body.opener + 1]);
        if body.owner.is_some() && next.starts_line && self.ends_line(opener.span.end) {
            let line_break = self.line_break(tree.stmts[owner].tokens.start) + &self.dialect.indent;
            let list = self.list(news, owner, Some(&line_break));
            return self.insert(opener.span.end, line_break + &list + self.terminator(news));
        }
        let list = self.list(news, owner, None);
        let padding = if opener.span.end == next.span.start { " " } else { "" };
        self.insert(opener.span.end, format!(" {list}{padding}"));
    }

    /// The new branch is laid out like the `then` branch.
    pub(super) fn add_else(&mut self, stmt: StmtId, news: &[New], changes: &Changes<'_>) {
        let (tree, dialect) = (self.tree, self.dialect);
        let StmtKind::If { then: then_id, .. } = tree.stmts[stmt].kind else { return };
        let then = &tree.bodies[then_id];
        let keyword = dialect.keyword("else");
        let has_own_lines =
            tree.tokens[then.opener + 1].starts_line || changes.expanded.contains(&then_id);
        let (outer, inner) = if has_own_lines {
            let outer = self.line_break(tree.stmts[stmt].tokens.start);
            let inner = self.line_break(then.opener + 1);
            let inner =
                if inner.len() > outer.len() { inner } else { outer.clone() + &dialect.indent };
            (outer, inner)
        } else {
            (" ".to_owned(), " ".to_owned())
        };
        let list = self.list(news, stmt, has_own_lines.then_some(&inner));
        let terminator = self.terminator(news);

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
        let next = tree.tokens[tree.skip_separators(tree.stmts[stmt].tokens.end)];
        let is_last_on_line = next.starts_line
            || matches!(next.kind, TokenKind::RightBrace | TokenKind::RightParen | TokenKind::Else);
        let is_bare = !then_has_brackets && news.len() == 1 && is_last_on_line;
        let text = if is_bare {
            format!("{lead}{keyword}{inner}{list}")
        } else if open == "(" && !has_own_lines {
            format!("{lead}{keyword} ({list})")
        } else {
            format!("{lead}{keyword} {open}{inner}{list}{terminator}{outer}{close}")
        };
        let ends_with_closer = !is_bare || self.has_closer(news);
        self.endings.push(Ending {
            token: changes.last_token(stmt),
            stmt,
            kind: EndingKind::Else,
            text,
            ends_with_closer,
        });
    }
}
