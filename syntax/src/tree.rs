//! The flat syntax tree.

use std::ops::Range;
use std::sync::Arc;

use crate::family::{Census, Family};
use crate::outline::Outline;
use crate::unstable::{Annotation, BlockForm, Names, Procedure, ProcedureId};
use crate::{IdVec, Problem, ProblemKind, Span, Symbol, Token, TokenId, lexer};

pub type StmtId = u32;
pub type BodyId = u32;
pub type BlockId = u32;
/// A node of an expression.
pub type NodeId = u32;

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Tree {
    pub text: Arc<String>,
    /// Ends with an `EndOfFile` token.
    pub tokens: IdVec<Token>,
    pub comments: Vec<Span>,
    pub line_starts: IdVec<u32>,
    /// Where each symbol first appears.
    pub symbols: IdVec<Span>,
    /// In pre-order.
    pub stmts: IdVec<Stmt>,
    /// The first is the whole file.
    pub bodies: IdVec<Body>,
    pub blocks: IdVec<Block>,
    /// In post-order: a node's last operand comes just before it.
    pub exprs: IdVec<Expr>,
    /// The variables that blocks assign.
    pub targets: IdVec<TokenId>,
    /// The variables that `var` and `int` declare.
    pub declared: Vec<TokenId>,
    pub inputs: Option<Ports>,
    pub outputs: Option<Ports>,
    /// In textual order.
    pub problems: Vec<Problem>,
    /// Bodies run to `end`, `fi` or `od`.
    pub is_closed: bool,
    /// In textual order.
    #[doc(hidden)]
    pub procedures: IdVec<Procedure>,
    /// In textual order.
    #[doc(hidden)]
    pub annotations: Vec<Annotation>,
    /// An error has lost the nesting of the main program, so nothing in it can be trusted.
    #[doc(hidden)]
    pub is_silent: bool,
    pub(crate) names: Names,
    pub(crate) file: File,
}

/// What holds for the file as a whole.
#[derive(Debug, Default)]
pub(crate) struct File {
    pub(crate) percent_is_comment: bool,
    /// `None` if it has no closing word.
    pub(crate) census: Option<Census>,
    pub(crate) family: Family,
    pub(crate) outline: Outline,
    pub(crate) features: Features,
    /// Some of it is passed over, so a name may have a definition that is not in the tree.
    pub(crate) is_partial: bool,
    /// How one part is read depends on parts far away, so an edit needs a full parse.
    pub(crate) is_tangled: bool,
    /// How often the text has something that no slip in our own syntax would explain.
    pub(crate) departures: u32,
    pub(crate) last_window: crate::reparse::LastWindow,
}

/// What the checks can skip if the file lacks it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features {
    pub(crate) arrays: bool,
    pub(crate) labels: bool,
    /// A declaration in a body or in brackets.
    pub(crate) inner_declarations: bool,
    /// A variable of type `bool`.
    pub(crate) booleans: bool,
}

impl Features {
    /// Whether a use anywhere can change a name's type or scope, or make a label a repeat.
    pub(crate) fn reach_far(self) -> bool {
        self.arrays || self.inner_declarations || self.labels
    }
}

/// The variables that `in` or `out` declares.
#[derive(Debug)]
#[non_exhaustive]
pub struct Ports {
    pub names: Vec<TokenId>,
    /// The token after which another name can go.
    pub last: TokenId,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Stmt {
    pub kind: StmtKind,
    /// Without the separator after it.
    pub tokens: Range<TokenId>,
    pub parent: BodyId,
    /// The first statement that is not inside this one.
    pub end: StmtId,
    /// It has an error of its own, outside the statements in it. Each of its own blocks, or the
    /// statement if it has none, may read and assign anything; a `Header` may name any variable.
    /// Every error marks a statement, or else silences its procedure or the main program.
    #[doc(hidden)]
    pub has_error: bool,
    /// The parser found the error, and not a check.
    pub(crate) is_broken: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StmtKind {
    Simple(BlockId),
    /// One variable of a declaration. It `continues` the one before it after a comma.
    Declarator {
        initialiser: Option<BlockId>,
        continues: bool,
    },
    If {
        test: BlockId,
        then: BodyId,
        otherwise: Option<BodyId>,
    },
    While {
        test: BlockId,
        body: BodyId,
    },
    /// Statements in brackets, or in a `program` or `proc`.
    Group(BodyId),
    /// `in`, `out` or `β :`.
    Header,
    Broken,
    /// `for i := a to b`. `init` is the assignment `i := a`, and the value of `test` is `b`.
    #[doc(hidden)]
    Count {
        init: BlockId,
        test: BlockId,
        body: BodyId,
        step: BlockId,
        is_downward: bool,
    },
    /// `for (S; b; S)`. A test that is left out is a `true` without tokens.
    #[doc(hidden)]
    For {
        init: Option<BlockId>,
        test: BlockId,
        step: Option<BlockId>,
        body: BodyId,
    },
    /// The loop ends when its test holds.
    #[doc(hidden)]
    Repeat {
        body: BodyId,
        test: BlockId,
    },
    /// `let x := e in S` and `var x := e in S end`.
    #[doc(hidden)]
    Let {
        initialiser: BlockId,
        body: BodyId,
    },
    /// A declarator with brackets, or of type `array`. `sizes` is a range of nodes.
    #[doc(hidden)]
    ArrayDeclarator {
        name: TokenId,
        sizes: (NodeId, NodeId),
        initialiser: Option<BlockId>,
        continues: bool,
    },
    #[doc(hidden)]
    Procedure(ProcedureId),
    /// One that stands as a statement. All are in [`Tree::annotations`].
    #[doc(hidden)]
    Annotation,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Body {
    pub style: BodyStyle,
    /// `None` for the whole file.
    pub owner: Option<StmtId>,
    /// Its statements, nested ones included.
    pub stmts: Range<StmtId>,
    /// The token just before its content: its bracket, else `then`, `else`, `do` or a test's `)`.
    pub opener: TokenId,
    pub closer: Option<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BodyStyle {
    /// A file, a `program` or a `proc`.
    Wrapper,
    Bracketed,
    /// Runs to `else`, `end`, `fi` or `od`.
    Closed,
    /// Bare, and as long as its indentation lasts.
    Indented,
    /// Bare, and one statement.
    Single,
}

impl BodyStyle {
    pub fn is_bare(self) -> bool {
        matches!(self, Self::Indented | Self::Single)
    }
}

/// What the textbooks give a label: an assignment, a `skip`, an effect or a test.
#[derive(Debug)]
#[non_exhaustive]
pub struct Block {
    pub kind: BlockKind,
    pub stmt: StmtId,
    /// Without brackets and label, unless they are inside it, as in `assert [b]3`.
    pub tokens: Range<TokenId>,
    /// With its brackets and label.
    pub outer: Range<TokenId>,
    /// The label, if one is written.
    pub label: Option<u32>,
    pub exprs: Range<NodeId>,
    /// Indexes [`Tree::targets`].
    pub targets: Range<u32>,
    #[doc(hidden)]
    pub form: BlockForm,
    /// It is next to a syntax error, which is the likely cause of any type error in it.
    pub(crate) is_excused: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Assign,
    Skip,
    Read,
    Print,
    Assert,
    /// The `then` branch is the blocks up to `else_start`, the `else` branch those up to `end`.
    If {
        else_start: BlockId,
        end: BlockId,
    },
    /// The body is the blocks up to `end`.
    While {
        end: BlockId,
    },
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expr {
    pub kind: ExprKind,
    /// Without the parentheses around it.
    pub tokens: Range<TokenId>,
    /// How many pairs of parentheses are around it.
    pub parens: u16,
    /// The nodes of its subtree, itself included.
    pub size: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Number { digits: Symbol, negative: bool },
    Name(Symbol),
    Bool(bool),
    Text,
    Unary(UnaryOp),
    Binary(BinaryOp),
    Call { function: Symbol, arguments: u16 },
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Minus,
    Plus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
}

impl UnaryOp {
    /// On the scale of [`BinaryOp::precedence`].
    pub fn precedence(self) -> u8 {
        if self == Self::Not { 3 } else { 7 }
    }
}

impl BinaryOp {
    /// Higher binds tighter. All operators associate to the left.
    #[inline]
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide | Self::Remainder => 6,
            _ => 4,
        }
    }

    #[inline]
    pub fn is_arithmetic(self) -> bool {
        self.precedence() > 4
    }

    #[inline]
    pub fn is_connective(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    #[inline]
    pub fn is_division(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder)
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::And => "and",
            Self::Or => "or",
        }
    }
}

impl Tree {
    pub fn parse(text: Arc<String>) -> Tree {
        crate::parse::parse(text)
    }

    pub fn first_error(&self) -> Option<&Problem> {
        self.problems.iter().find(|problem| problem.kind.is_error())
    }

    pub fn ambiguities(&self) -> impl Iterator<Item = &Problem> {
        self.problems.iter().filter(|problem| matches!(problem.kind, ProblemKind::AmbiguousBody(_)))
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn token_text(&self, token: TokenId) -> &str {
        self.slice(self.tokens[token].span)
    }

    pub fn symbol_text(&self, symbol: Symbol) -> &str {
        self.slice(self.symbols[symbol])
    }

    pub fn span(&self, tokens: &Range<TokenId>) -> Span {
        let start = self.tokens[tokens.start].span.start;
        Span::new(
            start,
            if tokens.is_empty() { start } else { self.tokens[tokens.end - 1].span.end },
        )
    }

    /// The tokens that touch a span.
    pub fn tokens_in(&self, span: Span) -> Range<TokenId> {
        let start = self.tokens.partition_point(|token| token.span.end < span.start);
        let end = self.tokens.partition_point(|token| token.span.start <= span.end);
        start as u32..end.max(start) as u32
    }

    /// The comments that start inside a span.
    pub fn comments_in(&self, span: Span) -> &[Span] {
        let start = self.comments.partition_point(|comment| comment.start < span.start);
        let end = self.comments.partition_point(|comment| comment.start < span.end);
        &self.comments[start..end.max(start)]
    }

    /// Whether a comment runs to the end of its line.
    pub fn is_line_comment(&self, comment: Span) -> bool {
        !matches!(self.slice(comment).as_bytes(), [b'/' | b'(', b'*', ..])
    }

    /// The statements directly in a body.
    pub fn children(&self, body: BodyId) -> impl Iterator<Item = StmtId> + '_ {
        let Range { start, end } = self.bodies[body].stmts;
        let within = move |stmt: StmtId| (stmt < end).then_some(stmt);
        std::iter::successors(within(start), move |&stmt| within(self.stmts[stmt].end))
    }

    /// The line of an offset, from 0.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset).saturating_sub(1) as u32
    }

    /// The white space that starts the line of an offset.
    pub fn margin(&self, offset: u32) -> &str {
        let line = &self.text[self.line_starts[self.line_of(offset)] as usize..];
        let line = line.strip_prefix('\u{feff}').unwrap_or(line);
        &line[..line.len() - line.trim_start_matches(lexer::is_blank).len()]
    }

    /// The width of the margin of a token's line.
    pub fn indentation(&self, token: TokenId) -> u32 {
        self.width_of_margin(self.tokens[token].span.start)
    }

    pub(crate) fn width_of_margin(&self, offset: u32) -> u32 {
        self.margin(offset).chars().fold(0, |width, blank| match blank {
            '\t' => width / 4 * 4 + 4,
            blank if lexer::is_invisible(blank) => width,
            _ => width + 1,
        })
    }

    /// The first token from `token` on that is not a `;`.
    pub fn skip_separators(&self, mut token: TokenId) -> TokenId {
        while self.tokens[token].kind == crate::TokenKind::Semicolon {
            token += 1;
        }
        token
    }
}
