//! How a file spells things, so that new text can look like the old.

use crate::TokenKind::{self, *};
use crate::token::Word;
use crate::{BinaryOp, Body, BodyStyle, ExprKind, Span, StmtKind, TokenId, Tree};

/// Each choice follows the file's first example of it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Dialect {
    pub newline: &'static str,
    /// One level of indentation.
    pub indent: String,
    /// The assignment operator with the spaces around it.
    pub assign: String,
    pub spaces_operators: bool,
    pub minus: String,
    pub times: String,
    /// What opens and closes a body that needs brackets.
    pub brackets: (String, String),
    /// What closes an `if` and a `while` in the closed family.
    pub closers: (String, String),
    /// `then` and `do` are written, and not left out after a parenthesised test.
    pub writes_then: bool,
    /// A `;` stands between statements on different lines.
    pub separates_lines: bool,
    /// A `;` also follows the last statement of a body.
    pub terminates: bool,
    is_upper_case: bool,
}

impl Dialect {
    pub fn of(tree: &Tree) -> Dialect {
        let is_upper_case = tree
            .tokens
            .iter()
            // These words have one spelling only.
            .find(|token| {
                token.kind.is_keyword()
                    && !matches!(tree.slice(token.span), "vin" | "vout" | "Pre" | "Inv" | "Post")
            })
            .is_some_and(|token| tree.slice(token.span).starts_with(char::is_uppercase));
        let closer = |kind: TokenKind, usual: &str| {
            let found =
                tree.is_closed.then(|| first(tree, kind).or_else(|| first(tree, End))).flatten();
            found.map_or(usual, |token| tree.token_text(token)).to_owned()
        };
        let (separates_lines, terminates) = separators(tree);
        let first_test = tree.stmts.iter().find_map(|stmt| match stmt.kind {
            StmtKind::If { test, .. } | StmtKind::While { test, .. } => Some(&tree.blocks[test]),
            _ => None,
        });
        Dialect {
            newline: newline(&tree.text),
            indent: indent(tree),
            assign: assign(tree),
            spaces_operators: spaces_operators(tree),
            minus: glyph(tree, Minus, "-"),
            times: glyph(tree, Star, "*"),
            brackets: brackets(tree),
            closers: (closer(EndIf, "fi"), closer(EndWhile, "od")),
            writes_then: first_test.is_none_or(|test| {
                let next = tree.tokens[test.outer.end].kind;
                matches!(next, Then | Do | Keyword)
            }),
            separates_lines,
            terminates,
            is_upper_case,
        }
    }

    /// A keyword in the file's case.
    pub fn keyword(&self, word: &str) -> String {
        if self.is_upper_case { word.to_ascii_uppercase() } else { word.to_owned() }
    }

    pub fn operator(&self, op: BinaryOp) -> &str {
        match op {
            BinaryOp::Subtract => &self.minus,
            BinaryOp::Multiply => &self.times,
            op => op.spelling(),
        }
    }
}

fn first(tree: &Tree, kind: TokenKind) -> Option<TokenId> {
    tree.tokens
        .iter()
        .position(|token| token.kind == kind && token.word != Word::EndFor)
        .map(|token| token as u32)
}

fn is_arm(tree: &Tree, body: &Body) -> bool {
    body.owner.is_some_and(|owner| !matches!(tree.stmts[owner].kind, StmtKind::Group(_)))
}

fn is_spaced(tree: &Tree, token: TokenId) -> bool {
    token == 0 || tree.tokens[token - 1].span.end < tree.tokens[token].span.start
}

/// A CR alone counts only where there is no LF: it may be a stray byte in a comment.
fn newline(text: &str) -> &'static str {
    match text.find('\n') {
        Some(at) if text[..at].ends_with('\r') => "\r\n",
        None if text.contains('\r') => "\r",
        _ => "\n",
    }
}

fn indent(tree: &Tree) -> String {
    let step = |body: &Body| {
        let owner = tree.tokens[tree.stmts[body.owner?].tokens.start].span;
        let first = tree.tokens[tree.stmts.slice(&body.stmts).first()?.tokens.start];
        let step = tree.margin(first.span.start).strip_prefix(tree.margin(owner.start))?;
        let is_spaces = (1..=8).contains(&step.len()) && step.bytes().all(|byte| byte == b' ');
        (first.starts_line && (is_spaces || step == "\t")).then_some(step)
    };
    tree.bodies.iter().find_map(step).unwrap_or("  ").to_owned()
}

fn assign(tree: &Tree) -> String {
    let operator = tree.stmts.iter().find_map(|stmt| {
        let StmtKind::Simple(block) = stmt.kind else { return None };
        tree.blocks[block].tokens.clone().find(|&token| tree.tokens[token].kind == Assign)
    });
    match operator.or_else(|| first(tree, Assign)) {
        Some(token) if is_spaced(tree, token) => format!(" {} ", tree.token_text(token)),
        Some(token) => tree.token_text(token).to_owned(),
        None => " := ".to_owned(),
    }
}

fn spaces_operators(tree: &Tree) -> bool {
    let is_arithmetic = |kind: ExprKind| matches!(kind, ExprKind::Binary(op) if op.is_arithmetic());
    tree.exprs.ids().find(|&node| is_arithmetic(tree.exprs[node].kind)).is_none_or(|node| {
        let right = &tree.exprs[node - 1];
        is_spaced(tree, right.tokens.start - u32::from(right.parens) - 1)
    })
}

fn glyph(tree: &Tree, kind: TokenKind, usual: &str) -> String {
    first(tree, kind).map_or(usual, |token| tree.token_text(token)).to_owned()
}

fn brackets(tree: &Tree) -> (String, String) {
    let bracketed = || tree.bodies.iter().filter(|body| body.style == BodyStyle::Bracketed);
    let model = bracketed().find(|body| is_arm(tree, body)).or_else(|| bracketed().next());
    let pair = model.and_then(|body| Some((body.opener, body.closer?)));
    let text = |token: TokenId| tree.token_text(token).to_owned();
    pair.map_or(("{".to_owned(), "}".to_owned()), |(opener, closer)| (text(opener), text(closer)))
}

fn separators(tree: &Tree) -> (bool, bool) {
    let (mut separates, mut terminates) = (None, None);
    let simple = tree.stmts.iter().filter(|stmt| matches!(stmt.kind, StmtKind::Simple(_)));
    for stmt in simple.take(1_000) {
        let after = tree.skip_separators(stmt.tokens.end);
        let has_separator = after > stmt.tokens.end;
        let body = &tree.bodies[stmt.parent];
        if stmt.end < body.stmts.end {
            let gap = Span::new(tree.span(&stmt.tokens).end, tree.tokens[after].span.start);
            if tree.slice(gap).contains(['\n', '\r']) {
                separates.get_or_insert(has_separator);
            }
        } else if !body.style.is_bare() {
            terminates.get_or_insert(has_separator);
        }
    }
    (separates.unwrap_or(true), terminates.unwrap_or(false))
}
