//! Recursive descent over the tokens. This file has the cursor and the reporting of errors; the
//! grammar is in the submodules.
//!
//! A rule that meets a mistake reports it and returns [`Reported`]. The statement around it then
//! skips to its own end, so each mistake is reported once.

mod advice;
mod block;
mod body;
mod control;
mod expression;
mod finish;
mod header;
mod recovery;
mod unsupported;

use std::sync::Arc;

use crate::TokenKind::{self, *};
use crate::{
    BlockId, BodyId, IdVec, MAX_FILE_BYTES, NodeId, Problem, ProblemKind, Span, Symbol, Token,
    TokenId, Tree, family, lexer,
};

const MAX_NESTING: u32 = 1_000;
const MAX_OPERANDS: u32 = 2_000;
/// A text with more errors than this is not a program, and more would help nobody.
const MAX_ERRORS: usize = 500;

pub(crate) fn parse(text: Arc<String>) -> Tree {
    let mut tree = Tree { text, ..Tree::default() };
    if tree.text.len() > MAX_FILE_BYTES {
        tree.line_starts.push(0);
        tree.line_starts.extend(lexer::line_breaks(tree.text.as_bytes(), 0, tree.text.len()));
        let message = "the file is larger than the limit of 32 MiB".to_owned();
        return only_limit(tree, Problem { kind: ProblemKind::Limit, span: Span::at(0), message });
    }
    lexer::lex(&mut tree);
    tree.is_closed = family::is_closed(&tree);
    let token_count = tree.tokens.len();
    tree.exprs = IdVec::with_capacity(token_count * 2 / 3);
    tree.stmts = IdVec::with_capacity(token_count / 6);
    tree.blocks = IdVec::with_capacity(token_count / 6);
    tree.targets = IdVec::with_capacity(token_count / 6);

    let mut parser = Parser { tree, ..Parser::default() };
    parser.file();
    match parser.limit.take() {
        Some(limit) => only_limit(parser.tree, limit),
        None => parser.finish(),
    }
}

/// An empty program with one error, so that nothing later meets what exceeded the limit.
fn only_limit(tree: Tree, limit: Problem) -> Tree {
    let span = Span::at(tree.text.len() as u32);
    let end = Token { span, symbol: 0, kind: EndOfFile, starts_line: true };
    let (text, line_starts) = (tree.text, tree.line_starts);
    let tree = Tree { text, line_starts, tokens: [end].into_iter().collect(), ..Tree::default() };
    let mut parser = Parser { tree, ..Parser::default() };
    parser.file();
    Tree { problems: vec![limit], is_silent: true, ..parser.tree }
}

/// Proof that a mistake has been reported.
struct Reported;

type Parsed<T = ()> = Result<T, Reported>;

#[derive(Default)]
struct Parser {
    tree: Tree,
    at: TokenId,
    /// The body that statements go into.
    body: BodyId,
    /// The closers that the enclosing bodies wait for, innermost last.
    awaited: Vec<TokenKind>,
    /// The depth of the indented body that the cursor is directly in, or 0.
    margin: u32,
    statement_depth: u32,
    control_depth: u32,
    expression_depth: u32,
    operands: u32,
    /// The expression being parsed is a test, where `=` compares.
    in_test: bool,
    /// The last block that had a type error.
    mistyped_block: Option<BlockId>,
    /// Uses of `read` and `input` as a value, which are effects unless they are variables.
    possible_reads: Vec<NodeId>,
    error_count: usize,
    last_error_at: Option<TokenId>,
    last_ambiguity_at: Option<TokenId>,
    missing_closers: Vec<Problem>,
    misplaced: Vec<Problem>,
    body_with_stray_else: Option<BodyId>,
    /// Recovery skipped an opener or a closer, so the others can't be expected to pair up.
    has_lost_nesting: bool,
    misused_keywords: Vec<Symbol>,
    unsupported_seen: Vec<unsupported::Construct>,
    /// A construct of unknown extent was met, so later errors would be guesses.
    is_muted: bool,
    limit: Option<Problem>,
}

impl Parser {
    #[inline]
    fn token(&self) -> Token {
        self.tree.tokens[self.at]
    }

    #[inline]
    fn kind(&self) -> TokenKind {
        self.token().kind
    }

    /// The token `distance` ahead, or the end of the file.
    #[inline]
    fn ahead(&self, distance: u32) -> Token {
        self.tree.tokens[(self.at + distance).min(self.tree.tokens.count() - 1)]
    }

    fn previous_kind(&self) -> TokenKind {
        self.tree.tokens[self.at.saturating_sub(1)].kind
    }

    /// Whether the cursor is at such a token, on the line of the one before it.
    #[inline]
    fn on_line(&self, kind: TokenKind) -> bool {
        self.kind() == kind && !self.token().starts_line
    }

    /// Steps over a token that is known not to be the end of the file.
    #[inline]
    fn bump(&mut self) -> TokenId {
        self.at += 1;
        self.at - 1
    }

    #[inline]
    fn bump_as(&mut self, role: TokenKind) -> TokenId {
        self.tree.tokens[self.at].kind = role;
        self.bump()
    }

    #[inline]
    fn eat(&mut self, kind: TokenKind) -> bool {
        // Keep the branch: with optimisation, Rust 1.95 drops `self.at += u32::from(is_there)`.
        if self.kind() != kind {
            return false;
        }
        self.at += 1;
        true
    }

    fn expect(&mut self, kind: TokenKind, wanted: &str) -> Parsed {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn variable(&mut self) -> Parsed<TokenId> {
        if self.kind().is_reserved() && !self.token().starts_line && self.ends_list(1) {
            return Err(self.misused_keyword());
        }
        if !self.kind().can_be_name() {
            return Err(self.expected("a variable"));
        }
        let name = self.bump_as(Name);
        self.refuse_index()?;
        Ok(name)
    }

    /// Whether the token `distance` ahead may follow a variable in a list.
    fn ends_list(&self, distance: u32) -> bool {
        let token = self.ahead(distance);
        token.starts_line || matches!(token.kind, Comma | Semicolon | RightParen | Assign | Equal)
    }

    /// Reports that something else should be at the cursor.
    #[cold]
    fn expected(&mut self, wanted: &str) -> Reported {
        let token = self.token();
        let found = self.quoted(self.at);
        let previous = self.at.saturating_sub(1 + u32::from(self.previous_kind() == Merged));
        let (span, message) = match token.kind {
            UnclosedText => (token.span, "this string has no closing `\"`".to_owned()),
            UnclosedComment => {
                let closer =
                    if self.tree.token_text(self.at).starts_with('/') { "*/" } else { "*)" };
                let opener = Span::new(token.span.start, token.span.start + 2);
                (opener, format!("this comment has no closing `{closer}`"))
            }
            Dot if self.previous_kind() == Number && self.ahead(1).kind == Number => {
                (token.span, "expected an integer: WHILE has no fractions".to_owned())
            }
            // What is missing at the end of a line is the fault of that line.
            _ if token.starts_line && self.at > 0 && !wanted.starts_with("a statement") => {
                let message = format!("expected {wanted} after {}", self.quoted(previous));
                (self.tree.tokens[previous].span, message)
            }
            EndOfFile if self.at > 0 => {
                let message = format!("expected {wanted}, found the end of the file");
                (self.tree.tokens[previous].span, message)
            }
            kind if kind.is_reserved() => {
                (token.span, format!("expected {wanted}, found the keyword {found}"))
            }
            _ => {
                let advice = self.operator_advice().map(|advice| format!(": {advice}"));
                let advice = advice.unwrap_or_default();
                (token.span, format!("expected {wanted}, found {found}{advice}"))
            }
        };
        let reported = self.syntax_error(span, message);
        self.is_muted |= token.kind == UnclosedComment;
        reported
    }

    #[cold]
    fn syntax_error(&mut self, span: Span, message: String) -> Reported {
        if self.last_error_at != Some(self.at) {
            self.retract_type_error();
            if !self.follows_error(span) {
                self.error(ProblemKind::Syntax, span, message);
            }
        }
        self.last_error_at = Some(self.at);
        Reported
    }

    #[cold]
    fn error(&mut self, kind: ProblemKind, span: Span, message: String) {
        if !self.is_muted && self.error_count < MAX_ERRORS {
            self.error_count += 1;
            self.tree.problems.push(Problem { kind, span, message });
        }
    }

    /// Ends the parse: the cursor jumps to the end of the file.
    #[cold]
    fn exceed(&mut self, message: &str) -> Reported {
        let (span, message) = (self.token().span, message.to_owned());
        self.limit.get_or_insert(Problem { kind: ProblemKind::Limit, span, message });
        self.is_muted = true;
        self.at = self.tree.tokens.count() - 1;
        Reported
    }

    /// A token as a message shows it.
    fn quoted(&self, token: TokenId) -> String {
        let text = self.tree.token_text(token);
        match text.chars().next() {
            None => "the end of the file".to_owned(),
            Some(first) if first == '`' || first.escape_debug().len() > 2 || first.is_control() => {
                format!("the character U+{:04X}", u32::from(first))
            }
            Some('"' | '“') => "a string".to_owned(),
            Some(_) if text.chars().count() > 30 => {
                format!("`{}…`", text.chars().take(30).collect::<String>())
            }
            Some(_) => format!("`{text}`"),
        }
    }
}

fn paren_step(kind: TokenKind) -> i64 {
    i64::from(kind == LeftParen) - i64::from(kind == RightParen)
}
