//! What stands between a new statement and its neighbours, as the file would have it.

use while_ls_syntax::{StmtId, StmtKind, TokenId, TokenKind};

use super::editor::Editor;
use super::outline::ends_with_closer;

/// How many statements are looked at for an example.
const SAMPLE: usize = 2_000;

impl Editor<'_> {
    /// The line end and the margin for a new neighbour of a statement that has its lines to itself.
    pub(super) fn line_break_around(&self, stmt: StmtId) -> Option<String> {
        let tree = self.tree;
        let mut tokens = tree.stmts[stmt].tokens.clone();
        if tree.declarator(stmt).is_some_and(|it| it.continues) {
            tokens.start =
                tree.stmts[super::outline::declaration_list(tree, stmt).start].tokens.start;
        }
        let span = tree.span(&tokens);
        let goes_on = tree.tokens[tokens.end].kind == TokenKind::Comma;
        let ends_line = tree.tokens[tree.skip_separators(tokens.end)].starts_line
            || tree.line_of(span.start) < tree.line_of(span.end);
        let has_own_lines = tree.tokens[tokens.start].starts_line && (ends_line || goes_on);
        (has_own_lines || self.line_starters.contains(&tokens.start))
            .then(|| self.line_break(tokens.start))
    }

    /// What follows a statement that another follows.
    pub(super) fn joint(&self, line_break: Option<&str>, after_closer: bool) -> String {
        let Some(line_break) = line_break else { return "; ".to_owned() };
        let has_separator =
            if after_closer { self.separates_closers() } else { self.dialect.separates_lines };
        [if has_separator { ";" } else { "" }, line_break].concat()
    }

    /// Whether a `;` follows a closer that a statement follows on a later line.
    pub(super) fn separates_closers(&self) -> bool {
        let tree = self.tree;
        *self.separates_closers.get_or_init(|| {
            let example = tree.stmts.ids().take(SAMPLE).find_map(|id| {
                let stmt = &tree.stmts[id];
                let next = tree.skip_separators(stmt.tokens.end);
                let is_example = stmt.end < tree.bodies[stmt.parent].stmts.end
                    && tree.tokens[next].starts_line
                    && !matches!(stmt.kind, StmtKind::Procedure(_))
                    && ends_with_closer(tree, id);
                is_example.then_some(next > stmt.tokens.end)
            });
            example.unwrap_or(self.dialect.separates_lines && !self.dialect.terminates)
        })
    }

    /// Whether a `;` must be added after what now ends a statement that ended with a closer.
    pub(super) fn lacks_separator(&self, stmt: StmtId, after_closer: bool) -> bool {
        let tree = self.tree;
        let end = tree.stmts[stmt].tokens.end;
        if tree.tokens[end].kind == TokenKind::Semicolon || !ends_with_closer(tree, stmt) {
            return false;
        }
        let is_followed = tree
            .stmts
            .get(tree.stmts[stmt].end as usize)
            .is_some_and(|next| next.tokens.start == end);
        let has_any =
            || tree.tokens.iter().take(SAMPLE).any(|token| token.kind == TokenKind::Semicolon);
        match (is_followed, after_closer) {
            (true, false) if !tree.tokens[end].starts_line => true,
            (_, true) => false,
            (true, false) => self.dialect.separates_lines && has_any(),
            (false, false) => self.dialect.terminates,
        }
    }

    /// Whether a token closes a body.
    pub(super) fn is_closer(&self, token: TokenId) -> bool {
        let tree = self.tree;
        let closers = self.closers.get_or_init(|| {
            let mut closers: Vec<TokenId> =
                tree.bodies.iter().filter_map(|body| body.closer).collect();
            closers.sort_unstable();
            closers
        });
        closers.binary_search(&token).is_ok()
    }
}
