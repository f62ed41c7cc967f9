//! Names, keywords and snippets, spelled as the file spells them.

use while_ls_syntax::{Dialect, IdVec, Span, TokenId, TokenKind, Tree};

use super::cursor;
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
    let mut completions = names(tree, typed);
    let keyword =
        |label: String| Completion { label, kind: CompletionKind::Keyword, snippet: None };
    let keywords = |words: &[&str]| Vec::from_iter(words.iter().map(|it| dialect.keyword(it)));
    use TokenKind::{Assert, Comma, If, In, Int, Out, Print, Read, Var, While};
    let words = match previous.map(|token| tree.tokens[token].kind) {
        Some(If | While | Assert | TokenKind::And | TokenKind::Or | TokenKind::Not) => {
            keywords(&["true", "false", "not"])
        }
        Some(kind) if kind.is_operator() || kind == TokenKind::Merged => Vec::new(),
        Some(Comma | In | Out | Var | Int | Print) => Vec::new(),
        Some(Read) if !previous.is_some_and(|token| is_value(tree, token)) => Vec::new(),
        _ => {
            completions.extend(snippets(tree, dialect));
            let plain = ["skip", "if", "then", "else", "while", "do", "assert", "in", "out"];
            let tests = ["true", "false", "not", "and", "or"];
            [keywords(&plain), keywords(&tests), spelled_keywords(tree, dialect)].concat()
        }
    };
    completions.extend(words.into_iter().map(keyword));
    completions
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

/// The variables and functions that appear anywhere but in the word being typed.
fn names(tree: &Tree, typed: Option<TokenId>) -> Vec<Completion> {
    let mut is_listed = IdVec::filled([false; 2], tree.symbols.count());
    let others = tree.tokens.ids().filter(|&token| Some(token) != typed);
    let completion = |token: TokenId| {
        let (slot, kind) = match tree.tokens[token].kind {
            TokenKind::Name => (0, CompletionKind::Variable),
            TokenKind::Function => (1, CompletionKind::Function),
            _ => return None,
        };
        let is_new = !std::mem::replace(&mut is_listed[tree.tokens[token].symbol][slot], true);
        is_new.then(|| Completion { label: tree.token_text(token).to_owned(), kind, snippet: None })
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

fn snippets(tree: &Tree, dialect: &Dialect) -> [Completion; 3] {
    let [if_, else_, while_, skip, truth] =
        ["if", "else", "while", "skip", "true"].map(|word| dialect.keyword(word));
    let head = |keyword: &str, introducer: &str| match dialect.writes_then {
        true => format!("{keyword} ${{1:{truth}}} {}", dialect.keyword(introducer)),
        false => format!("{keyword} (${{1:{truth}}})"),
    };
    let terminator = if dialect.terminates { ";" } else { "" };
    let body = |stop: u8| format!("\n\t${{{stop}:{skip}}}{terminator}\n");
    let (opener, between, if_closer, while_closer) = if tree.is_closed {
        let (if_closer, while_closer) = &dialect.closers;
        (String::new(), else_.clone(), dialect.keyword(if_closer), dialect.keyword(while_closer))
    } else {
        let (opener, closer) = &dialect.brackets;
        (format!(" {opener}"), format!("{closer} {else_} {opener}"), closer.clone(), closer.clone())
    };
    let then = format!("{}{opener}{}", head(&if_, "then"), body(2));
    let snippets = [
        (format!("{if_} …"), format!("{then}{if_closer}$0")),
        (format!("{if_} … {else_} …"), format!("{then}{between}{}{if_closer}$0", body(3))),
        (
            format!("{while_} …"),
            format!("{}{opener}{}{while_closer}$0", head(&while_, "do"), body(2)),
        ),
    ];
    snippets.map(|(label, text)| Completion {
        label,
        kind: CompletionKind::Snippet,
        snippet: Some(text),
    })
}
