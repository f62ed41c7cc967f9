//! Names, keywords and snippets, spelled as the file spells them.

use while_ls_syntax::unstable::Scope;
use while_ls_syntax::{BodyStyle, Dialect, IdVec, Span, Stmt, StmtKind, TokenId, TokenKind, Tree};

use super::cursor;
use super::procedures::procedure_at_name;
use super::signature::header;
use super::snippets::snippets;
use crate::answers::{Completion, CompletionKind};
use crate::db::{self, Db};

pub(crate) fn completions(db: &dyn Db, offset: u32) -> Vec<Completion> {
    let tree = db::tree(db);
    let offset = cursor::clamp(tree, offset);
    if is_in_prose(tree, offset) {
        return Vec::new();
    }
    let first = tree.tokens_in(Span::at(offset)).start;
    let typed = cursor::tokens_at(tree, offset).find(|&token| {
        let word = tree.tokens[token].span;
        word.start < offset && while_ls_syntax::is_name(tree.slice(word))
    });
    let is_behind = |token: &TokenId| tree.tokens[*token].span.start < offset;
    let previous = (0..typed.unwrap_or(first + 1)).rev().find(is_behind);

    let dialect = db::dialect(db);
    let mut completions = names(tree, typed, previous);
    let keyword = |label: String| Completion {
        replaces: None,
        label,
        detail: None,
        kind: CompletionKind::Keyword,
        snippet: None,
    };
    let follows = |words: &[&str]| previous.is_some_and(|token| is_keyword(tree, token, words));
    let keywords = |words: &[&str]| Vec::from_iter(words.iter().map(|it| dialect.keyword(it)));
    use TokenKind::{Assert, Comma, If, In, Int, Out, Print, Read, Var, While};
    let words = match previous.map(|token| tree.tokens[token].kind) {
        _ if follows(&["call"]) => {
            completions.retain(|name| name.detail.is_some());
            Vec::new()
        }
        _ if follows(&["until", "pre", "post", "inv", "requires", "ensures", "invariant"]) => {
            keywords(&["true", "false", "not"])
        }
        _ if follows(&["for", "from", "to", "downto", "let", "havoc"]) => Vec::new(),
        Some(TokenKind::LeftIndex | TokenKind::LeftArray) => Vec::new(),
        Some(If | While | Assert | TokenKind::And | TokenKind::Or | TokenKind::Not) => {
            keywords(&["true", "false", "not"])
        }
        Some(kind) if kind.is_operator() || kind == TokenKind::Merged => Vec::new(),
        Some(Comma | In | Out | Var | Int | Print) => Vec::new(),
        Some(Read) if !previous.is_some_and(|token| is_value(tree, token)) => Vec::new(),
        _ => {
            completions.extend(snippets(tree, dialect, enclosing(tree, previous).next().is_none()));
            let plain = ["skip", "if", "then", "else", "while", "do", "assert", "in", "out"];
            let tests = ["true", "false", "not", "and", "or"];
            let further = keywords(&further_keywords(tree, previous));
            [keywords(&plain), keywords(&tests), further, spelled_keywords(tree, dialect)].concat()
        }
    };
    completions.extend(words.into_iter().map(keyword));
    completions
}

/// Half-typed text may leave one of the newer keywords a name.
fn is_keyword(tree: &Tree, token: TokenId, words: &[&str]) -> bool {
    let starts_statement = || {
        tree.tokens[token].starts_line
            || token > 0 && tree.tokens[token - 1].kind == TokenKind::Semicolon
    };
    words.iter().any(|word| word.eq_ignore_ascii_case(tree.token_text(token)))
        && (tree.tokens[token].kind == TokenKind::Keyword || starts_statement())
}

/// The statements whose bodies go on after a token, innermost first.
fn enclosing(tree: &Tree, token: Option<TokenId>) -> impl Iterator<Item = &Stmt> {
    let last = token
        .and_then(|token| tree.stmts.partition_point(|it| it.tokens.start <= token).checked_sub(1));
    let owner = |stmt: &&Stmt| tree.bodies[stmt.parent].owner.map(|owner| &tree.stmts[owner]);
    let goes_on = move |stmt: &&Stmt| {
        let own = match stmt.kind {
            StmtKind::Procedure(id) => Some(tree.procedures[id].body),
            kind => kind.bodies().last(),
        };
        own.map(|body| &tree.bodies[body]).zip(token).is_some_and(|(body, token)| {
            let is_wrapper =
                body.style == BodyStyle::Wrapper && matches!(stmt.kind, StmtKind::Group(_));
            !is_wrapper && token < body.closer.unwrap_or(stmt.tokens.end + 1)
        })
    };
    std::iter::successors(last.map(|stmt| &tree.stmts[stmt as u32]), owner).filter(goes_on)
}

/// The keywords beyond the core that can stand after a token.
fn further_keywords(tree: &Tree, previous: Option<TokenId>) -> Vec<&'static str> {
    let is_in =
        |is_kind: fn(StmtKind) -> bool| enclosing(tree, previous).any(|it| is_kind(it.kind));
    let line_start = previous.and_then(|last| (0..=last).rfind(|&it| tree.tokens[it].starts_line));
    let line = || line_start.zip(previous).into_iter().flat_map(|(first, last)| first..=last);
    let has = |words: &[&str]| line().any(|token| is_keyword(tree, token, words));
    let groups: [(bool, &[&str]); 6] = [
        (true, &["for", "repeat", "let", "havoc", "return"]),
        (has(&["for"]) && !has(&["to", "downto"]), &["to", "downto"]),
        (is_in(StmtKind::is_loop), &["break", "continue"]),
        (is_in(|kind| matches!(kind, StmtKind::Repeat { .. })), &["until"]),
        (!tree.procedures.is_empty(), &["call"]),
        (!is_in(|_| true), &["proc", "func"]),
    ];
    groups.into_iter().filter(|(fits, _)| *fits).flat_map(|(_, words)| words).copied().collect()
}

/// Whether a token is what an assignment assigns, as in `x := read`.
fn is_value(tree: &Tree, token: TokenId) -> bool {
    token > 0 && matches!(tree.tokens[token - 1].kind, TokenKind::Assign | TokenKind::Merged)
}

/// Whether an offset is in a comment or a string.
fn is_in_prose(tree: &Tree, offset: u32) -> bool {
    let comment = tree.comments_in(Span::new(0, offset)).last();
    comment.is_some_and(|&it| offset < it.end || (offset == it.end && tree.is_line_comment(it)))
        || cursor::tokens_at(tree, offset).map(|token| tree.tokens[token]).any(|token| {
            token.span.start < offset
                && match token.kind {
                    TokenKind::Text => offset < token.span.end,
                    kind => matches!(kind, TokenKind::UnclosedText | TokenKind::UnclosedComment),
                }
        })
}

/// The functions, and the variables in scope, that appear anywhere but in the word being typed.
fn names(tree: &Tree, typed: Option<TokenId>, previous: Option<TokenId>) -> Vec<Completion> {
    let around: Vec<&Stmt> = enclosing(tree, previous).collect();
    let is_in = |stmt: u32| around.iter().any(|it| std::ptr::eq(*it, &tree.stmts[stmt]));
    let is_in_scope = |token: TokenId| match tree.binding_info(tree.binding(token)).scope {
        Scope::Global => true,
        Scope::Parameter(id) | Scope::Result(id) | Scope::Local(id) => {
            is_in(tree.procedures[id].stmt)
        }
        Scope::Block { body, .. } => {
            let body = &tree.bodies[body];
            let is_open = |last: TokenId| token <= last && body.closer.is_none_or(|it| last < it);
            previous.is_some_and(is_open) && body.owner.is_none_or(is_in)
        }
    };
    let mut is_listed = IdVec::filled([false; 2], tree.symbols.count());
    let others = tree.tokens.ids().filter(|&token| Some(token) != typed);
    let completion = |token: TokenId| {
        let (slot, kind) = match tree.tokens[token].kind {
            TokenKind::Name => (0, CompletionKind::Variable),
            TokenKind::Function => (1, CompletionKind::Function),
            _ => return None,
        };
        let is_listed = &mut is_listed[tree.tokens[token].symbol][slot];
        let is_new =
            !*is_listed && (slot == 1 || cursor::is_variable(tree, token) && is_in_scope(token));
        *is_listed |= is_new;
        is_new.then(|| Completion {
            replaces: None,
            label: tree.token_text(token).to_owned(),
            detail: procedure_at_name(tree, token).map(|id| header(tree, id).0),
            kind,
            snippet: None,
        })
    };
    others.filter_map(completion).collect()
}

/// The keywords that have several spellings.
fn spelled_keywords(tree: &Tree, dialect: &Dialect) -> Vec<String> {
    let effects = [(TokenKind::Read, "read"), (TokenKind::Print, "print")].map(|(kind, usual)| {
        let example = tree.tokens.iter().find(|token| token.kind == kind);
        example.map_or_else(|| dialect.keyword(usual), |token| tree.slice(token.span).to_owned())
    });
    let (first, second) = if tree.is_closed { &dialect.closers } else { &dialect.brackets };
    let delimiters = [first, second].into_iter().filter(|it| it.starts_with(char::is_alphabetic));
    let mut words =
        Vec::from_iter(effects.into_iter().chain(delimiters.map(|it| dialect.keyword(it))));
    words.dedup();
    words
}
