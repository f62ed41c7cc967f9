//! Which tokens start a line, and how deep.

use std::ops::Range;

use crate::TokenKind::*;
use crate::{BodyId, BodyStyle, IdVec, ProblemKind, Span, StmtId, StmtKind, TokenId, Tree};

/// What goes before a token.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    /// It stays on the line of the token before it.
    None,
    /// A new line at this level.
    Line(u32),
    /// A new line at this level, for a word that ends a body. Comments above it are in that body.
    Closer(u32),
    /// A new line that keeps its depth against the line of this token.
    AsWritten(TokenId),
}

pub(super) struct Lines<'t> {
    tree: &'t Tree,
    pub(super) gaps: IdVec<Gap>,
    /// Every line keeps its margin.
    pub(super) keeps_margins: bool,
}

impl<'t> Lines<'t> {
    pub(super) fn tidy(tree: &'t Tree) -> Self {
        let mut lines = Self::new(tree, false);
        lines.body(0, 0);
        lines.keep_ignore_lines();
        let mut done = 0;
        let mut doubtful: Vec<_> =
            tree.ambiguities().filter_map(|it| doubtful_tokens(tree, it.kind)).collect();
        doubtful.sort_by_key(|tokens| tokens.start);
        let mut base = 0;
        for tokens in doubtful {
            if tokens.start >= done {
                base = tokens.start;
            }
            lines.keep(done.max(tokens.start + 1)..tokens.end, base);
            done = done.max(tokens.end);
        }
        lines
    }

    pub(super) fn as_written(tree: &'t Tree) -> Self {
        let mut lines = Self::new(tree, true);
        lines.keep(0..tree.tokens.count() - 1, 0);
        lines
    }

    fn new(tree: &'t Tree, keeps_margins: bool) -> Self {
        let mut gaps = IdVec::filled(Gap::None, tree.tokens.count());
        gaps[tree.tokens.count() - 1] = Gap::Line(0);
        Self { tree, gaps, keeps_margins }
    }

    fn keep(&mut self, tokens: Range<TokenId>, base: TokenId) {
        for token in tokens {
            let starts_line = self.tree.tokens[token].starts_line;
            self.gaps[token] = if starts_line { Gap::AsWritten(base) } else { Gap::None };
        }
    }

    /// An ignore comment silences what is on its line, so that line gains and loses nothing.
    fn keep_ignore_lines(&mut self) {
        let (tree, mut done) = (self.tree, None);
        for &comment in &tree.comments {
            for (at, marker) in tree.slice(comment).match_indices("while-ls:") {
                let line = tree.line_of(comment.start + at as u32);
                let is_ignore =
                    tree.slice(comment)[at + marker.len()..].trim_start().starts_with("ignore");
                if !is_ignore || done.replace(line) == Some(line) {
                    continue;
                }
                let end = tree.line_starts.get(line as usize + 1).copied();
                let span = Span::new(tree.line_starts[line], end.unwrap_or(tree.text.len() as u32));
                for token in tree.tokens_in(span) {
                    let crate::Token { span: own, starts_line, .. } = tree.tokens[token];
                    if !starts_line && (span.start..span.end).contains(&own.start) {
                        self.gaps[token] = Gap::None;
                    } else if starts_line && self.gaps[token] == Gap::None {
                        self.gaps[token] = Gap::AsWritten(token.saturating_sub(1));
                    }
                }
            }
        }
    }

    fn body(&mut self, body: BodyId, level: u32) {
        let tree = self.tree;
        let is_hugged = is_hugged(tree, body);
        for stmt in tree.children(body) {
            let first = tree.stmts[stmt].tokens.start;
            let follows_beta = first >= 2 && tree.token_text(first - 2) == "β";
            let continues = matches!(
                tree.stmts[stmt].kind,
                StmtKind::Declarator { continues: true, .. }
                    | StmtKind::ArrayDeclarator { continues: true, .. }
            );
            if tree.tokens[first].starts_line || !(follows_beta || continues || is_hugged) {
                self.gaps[first] = Gap::Line(level + u32::from(continues));
            }
            self.statement(stmt, level);
        }
    }

    fn statement(&mut self, id: StmtId, level: u32) {
        let (tree, stmt) = (self.tree, &self.tree.stmts[id]);
        let of_procedure = match stmt.kind {
            StmtKind::Procedure(procedure) => Some(tree.procedures[procedure].body),
            _ => None,
        };
        let mut own = stmt.tokens.start + 1;
        for inner in stmt.kind.bodies().chain(of_procedure) {
            let body = &tree.bodies[inner];
            self.own_breaks(own..body.opener + 1, level, Some(inner));
            if let StmtKind::If { then, .. } = stmt.kind
                && inner != then
            {
                let keyword = body.opener - u32::from(body.style == BodyStyle::Bracketed);
                if tree.bodies[then].style != BodyStyle::Bracketed {
                    self.gaps[keyword] = Gap::Closer(level);
                }
            }
            let has_main_block =
                tree.tokens[stmt.tokens.start].kind == Program && body.closer.is_none();
            let is_hugged = is_hugged(tree, inner);
            self.body(inner, level + u32::from(!is_hugged && !has_main_block));
            let last = tree.children(inner).last().map(|last| tree.stmts[last].tokens.end);
            own = body.closer.map_or(last.unwrap_or(body.opener + 1), |closer| closer + 1);
            if let Some(closer) =
                body.closer.filter(|&it| !is_hugged || tree.tokens[it].starts_line)
            {
                self.gaps[closer] = Gap::Closer(level);
            }
        }
        self.own_breaks(own..stmt.tokens.end, level, None);
    }

    /// Keeps the breaks that the author made inside a statement, up to a body or to its end.
    fn own_breaks(&mut self, tokens: Range<TokenId>, level: u32, body: Option<BodyId>) {
        let tree = self.tree;
        // A bare body must be deeper than the line of its `do`.
        let is_bare =
            body.is_some_and(|body| tree.bodies[body].style.is_bare() && !is_hugged(tree, body));
        let is_introducer =
            |&token: &TokenId| matches!(tree.tokens[token].kind, Then | Do | Else | In);
        let is_invariant = |&token: &TokenId| {
            tree.tokens[token].word == crate::token::Word::Invariant
                && tree.tokens[token].kind == Keyword
        };
        let anchor = tokens
            .clone()
            .rfind(is_introducer)
            .or_else(|| tokens.clone().find(is_invariant).map(|it| it - 1));
        let starts_line = |&token: &TokenId| tree.tokens[token].starts_line;
        let shallow = (tokens.start..anchor.map_or(tokens.end, |it| it + 1))
            .rfind(starts_line)
            .filter(|_| is_bare);
        for token in tokens.clone().filter(starts_line) {
            let kind = tree.tokens[token].kind;
            let opens_body = body.is_some_and(|body| tree.bodies[body].opener == token);
            let is_level =
                matches!(kind, Then | Do | Else | Is | In | Begin | RightParen | RightArray)
                    || (opens_body && matches!(kind, LeftBrace | LeftParen))
                    || shallow == Some(token);
            if kind != Semicolon {
                self.gaps[token] = Gap::Line(level + u32::from(!is_level));
            }
        }
    }
}

/// Whether a body's one statement stays on the line before it, as in `else if` and `repeat {`.
fn is_hugged(tree: &Tree, id: BodyId) -> bool {
    let body = &tree.bodies[id];
    let (opener, first) =
        (tree.tokens[body.opener], tree.tokens[(body.opener + 1).min(tree.tokens.count() - 1)]);
    let is_else_if = body.style == BodyStyle::Single && opener.kind == Else && first.kind == If;
    let is_repeat = || {
        body.owner.is_some_and(|owner| matches!(tree.stmts[owner].kind, StmtKind::Repeat { .. }))
            && matches!(first.kind, LeftBrace | LeftParen | Begin)
            && tree.stmts[body.stmts.start].end == body.stmts.end
    };
    !first.starts_line && (is_else_if || is_repeat())
}

/// The statement with an ambiguous body, and those after it that look as if they were in it.
fn doubtful_tokens(tree: &Tree, problem: ProblemKind) -> Option<Range<TokenId>> {
    let ProblemKind::AmbiguousBody(body) = problem else { return None };
    let (mut owner, mut next) = (tree.bodies[body].owner?, tree.bodies[body].stmts.end);
    let list = tree.stmts.get(next as usize)?.parent;
    while tree.stmts[owner].parent != list {
        owner = tree.bodies[tree.stmts[owner].parent].owner?;
    }
    let first = tree.stmts[owner].tokens.start;
    let looks_inside = |stmt: StmtId| {
        let token = tree.stmts[stmt].tokens.start;
        !tree.tokens[token].starts_line || tree.indentation(token) > tree.indentation(first)
    };
    while tree.stmts[next].end < tree.bodies[list].stmts.end && looks_inside(tree.stmts[next].end) {
        next = tree.stmts[next].end;
    }
    Some(first..tree.stmts[next].tokens.end)
}
