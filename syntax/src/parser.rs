//! Recursive descent over the tokens. This file has the cursor and the reporting of errors; the
//! grammar is in the submodules.
//!
//! A rule that meets a mistake reports it and returns [`Reported`]. The statement around it then
//! skips to its own end, so each mistake is reported once.

mod advice;
mod annotation;
mod assignment;
mod block;
mod body;
mod call;
mod control;
mod declaration;
mod expression;
mod finish;
mod header;
mod layout;
mod loops;
mod nesting;
mod procedure;
mod recovery;
mod statement;
mod unsupported;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

pub(crate) use self::procedure::signature_of;
use crate::TokenKind::{self, *};
use crate::token::Word;
use crate::unstable::ProcedureId;
use crate::{
    BodyId, IdVec, NodeId, Problem, ProblemKind, Span, StmtId, Symbol, Token, TokenId, Tree,
};

const MAX_NESTING: u32 = 1_000;
const MAX_OPERANDS: u32 = 2_000;
/// A text with more errors than this is not a program, and more would help nobody.
pub(crate) const MAX_ERRORS: usize = 500;

/// For each procedure's name, which arguments of a call are results, if only commas part them.
pub(crate) type Signatures = FxHashMap<Symbol, Vec<bool>>;

/// What an earlier pass has taught.
#[derive(Default)]
pub(crate) struct Guesses {
    /// Something follows the first `proc`.
    pub(crate) is_not_lone: bool,
    pub(crate) signatures: Signatures,
    pub(crate) family: Option<crate::family::Family>,
    /// No statement goes on past its indentation.
    pub(crate) follows_layout: bool,
}

pub(crate) struct Outcome {
    pub(crate) tree: Tree,
    pub(crate) limit: Option<Problem>,
    pub(crate) is_not_lone: bool,
    /// All of them, if one was needed before its definition was met.
    pub(crate) missed_signatures: Option<Signatures>,
}

/// Parses the tokens of a tree.
pub(crate) fn file(mut tree: Tree, guesses: &Guesses) -> Outcome {
    let token_count = tree.tokens.len();
    tree.exprs = IdVec::with_capacity(token_count * 2 / 3);
    tree.stmts = IdVec::with_capacity(token_count / 6);
    tree.blocks = IdVec::with_capacity(token_count / 6);
    tree.targets = IdVec::with_capacity(token_count / 6);
    let layout = guesses.follows_layout.then(|| layout::Layout::of(&tree));
    let signatures = guesses.signatures.clone();
    let mut parser = Parser { tree, layout, signatures, ..Parser::default() };
    parser.file();
    parser.finish()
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
    /// The statement that an error breaks.
    current: StmtId,
    procedure: Option<ProcedureId>,
    /// The closers that the enclosing bodies wait for, innermost last.
    awaited: Vec<TokenKind>,
    /// Where the last closer ended. No separator is needed there.
    closed_at: TokenId,
    /// The depth of the indented body that the cursor is directly in, or 0.
    margin: u32,
    layout: Option<layout::Layout>,
    statement_depth: u32,
    control_depth: u32,
    loop_depth: u32,
    expression_depth: u32,
    operands: u32,
    /// The expression being parsed is a test, where `=` compares.
    in_test: bool,
    /// Inside an annotation, the names that the quantifiers around the cursor bind.
    bound: Option<Vec<Symbol>>,
    /// Uses of `read` and `input` as a value, which are effects unless they are variables.
    possible_reads: Vec<NodeId>,
    signatures: Signatures,
    /// The names that were taken for undefined.
    undefined: RefCell<Vec<Symbol>>,
    is_not_lone: bool,
    error_count: usize,
    last_error_at: Option<TokenId>,
    last_ambiguity_at: Option<TokenId>,
    /// Of the procedure or the main program that the cursor is in.
    nesting: nesting::Nesting,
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

    /// Steps over a word as a keyword, if it is there.
    fn eat_word(&mut self, word: Word) -> bool {
        if self.token().word != word {
            return false;
        }
        self.bump_as(Keyword);
        true
    }

    /// Steps over two tokens that spell one operator. The first takes the text of both.
    fn bump_pair(&mut self, role: TokenKind) {
        let first = self.bump_as(role);
        let end = self.token().span.end;
        self.tree.tokens[first].span.end = end;
        self.tree.tokens[self.at].span.start = end;
        self.bump_as(Merged);
    }

    /// Whether the file defines a name, as far as this pass knows.
    fn is_defined(&self, name: Symbol) -> bool {
        let is_defined = self.signatures.contains_key(&name);
        if !is_defined {
            self.undefined.borrow_mut().push(name);
        }
        is_defined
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
        Ok(self.name())
    }

    /// Steps over a variable that is assigned or declared.
    #[inline]
    fn name(&mut self) -> TokenId {
        // It decides what `x := read` means anywhere in the file.
        self.tree.file.is_tangled |= self.kind() == Read;
        self.bump_as(Name)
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
        if self.at_field() {
            return self.unsupported(unsupported::Construct::Record, token.span);
        }
        let is_operand = wanted.starts_with("an expression") || wanted.starts_with("a test");
        let is_slip = (is_operand || wanted.ends_with("`)`") || wanted.ends_with("`]`"))
            && (token.starts_line || token.kind.is_reserved() || token.kind.ends_operand_list());
        let errors_before = self.error_count;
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
                let message = format!("expected {wanted}, found {found}");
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
        self.tree.file.departures -= u32::from(is_slip && self.error_count > errors_before);
        self.is_muted |= token.kind == UnclosedComment;
        reported
    }

    #[cold]
    fn syntax_error(&mut self, span: Span, message: String) -> Reported {
        self.break_statement();
        if self.last_error_at != Some(self.at) {
            self.excuse_last_block();
            if !self.follows_error(span) {
                self.error(ProblemKind::Syntax, span, message);
            }
        }
        self.last_error_at = Some(self.at);
        Reported
    }

    fn break_statement(&mut self) {
        if let Some(stmt) = self.tree.stmts.get_mut(self.current as usize) {
            (stmt.is_broken, stmt.has_error) = (true, true);
        }
    }

    #[cold]
    fn error(&mut self, kind: ProblemKind, span: Span, message: String) {
        self.break_statement();
        if !self.is_muted && self.error_count < MAX_ERRORS {
            self.error_count += 1;
            self.tree.file.departures += 1;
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
            _ if self.tree.tokens[token].kind == EndOfFile => "the end of the body".to_owned(),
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
