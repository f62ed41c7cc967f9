//! Tokens. The lexer gives each a kind from its spelling; the parser then narrows the kind to the
//! token's role, so that `output` in `output := 1` ends up a [`TokenKind::Name`].

use crate::Span;

pub type TokenId = u32;

/// A word or number. Equal spellings share a symbol, numbered by first appearance.
pub type Symbol = u32;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Token {
    pub span: Span,
    pub symbol: Symbol,
    pub kind: TokenKind,
    /// No other token comes before it on its line.
    pub starts_line: bool,
    pub(crate) word: Word,
}

impl Token {
    pub(crate) fn end_of_file(offset: u32) -> Self {
        let (span, kind) = (Span::at(offset), TokenKind::EndOfFile);
        Self { span, symbol: 0, kind, starts_line: true, word: Word::Other }
    }

    /// Whether nothing stands between it and the next.
    #[inline]
    pub(crate) fn touches(&self, next: &Token) -> bool {
        self.span.end == next.span.start
    }
}

/// What a word would mean where no variable can stand. The lexer takes each for a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Other,
    Procedure,
    Function,
    EndProcedure,
    Module,
    Call,
    Return,
    For,
    From,
    To,
    DownTo,
    EndFor,
    Repeat,
    Until,
    Break,
    Continue,
    Havoc,
    Let,
    Array,
    Pre,
    Post,
    Invariant,
    Quantifier,
    Length,
    Nondet,
}

impl Word {
    /// Whether a name or an expression follows it.
    pub(crate) fn takes_operand(self) -> bool {
        use Word::*;
        !matches!(self, Other | EndProcedure | EndFor | Repeat | Break | Continue | Length | Nondet)
    }

    pub(crate) fn takes_test(self) -> bool {
        self == Self::Until || self.is_annotation()
    }

    pub(crate) fn is_annotation(self) -> bool {
        matches!(self, Self::Pre | Self::Post | Self::Invariant)
    }

    pub(crate) fn defines(self) -> bool {
        matches!(self, Self::Procedure | Self::Function)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TokenKind {
    /// A variable.
    Name,
    // Keywords only where a variable can't stand. `is_soft_keyword` relies on the order.
    In,
    Out,
    Read,
    Print,
    Assert,
    Var,
    Int,
    Program,
    Proc,
    Val,
    Res,
    Is,
    // Keywords everywhere.
    If,
    Then,
    Else,
    While,
    Do,
    Skip,
    True,
    False,
    Begin,
    End,
    EndIf,
    EndWhile,
    // Operators.
    Not,
    And,
    Or,
    Assign,
    Equal,
    DoubleEqual,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    /// A unary `-` or `+`.
    Sign,
    // Punctuation.
    LeftParen,
    RightParen,
    LeftBrace,
    RightBrace,
    LeftBracket,
    RightBracket,
    Semicolon,
    Comma,
    Colon,
    Caret,
    Dot,
    // The rest.
    Number,
    Label,
    Text,
    Function,
    /// The name of a type or a program, or one that a quantifier binds.
    Tag,
    /// What is left of the `-` of an arrow `<-` once the `<` has taken its text.
    Merged,
    UnclosedText,
    UnclosedComment,
    Unknown,
    EndOfFile,
    // Roles that depend on the neighbours.
    /// `until`
    #[doc(hidden)]
    Until,
    /// `endp`
    #[doc(hidden)]
    EndProcedure,
    /// A word such as `for`, `call` or `return`, where it is no variable.
    #[doc(hidden)]
    Keyword,
    /// `+=`, `++` and the like.
    #[doc(hidden)]
    Update,
    /// `==>`, or the `\` of a quantifier.
    #[doc(hidden)]
    Logic,
    /// The brackets of an index or a size.
    #[doc(hidden)]
    LeftIndex,
    #[doc(hidden)]
    RightIndex,
    /// The brackets of an array literal.
    #[doc(hidden)]
    LeftArray,
    #[doc(hidden)]
    RightArray,
    /// The built-in `len`.
    #[doc(hidden)]
    Length,
    /// The built-in `nondet`, `rand` or `random`, or the `?` of `x := ?`.
    #[doc(hidden)]
    Nondet,
}

impl TokenKind {
    pub(crate) fn is_soft_keyword(self) -> bool {
        (Self::In..=Self::Is).contains(&self)
    }

    /// Whether it is a keyword everywhere.
    pub(crate) fn is_reserved(self) -> bool {
        (Self::If..=Self::EndWhile).contains(&self)
    }

    #[inline]
    pub(crate) fn can_be_name(self) -> bool {
        self <= Self::Is
    }

    pub fn is_keyword(self) -> bool {
        (Self::In..=Self::EndWhile).contains(&self) || (Self::Until..=Self::Keyword).contains(&self)
    }

    pub fn is_operator(self) -> bool {
        (Self::Not..=Self::Sign).contains(&self) || matches!(self, Self::Update | Self::Logic)
    }

    /// Whether it can only end a list of statements.
    #[inline]
    pub(crate) fn ends_statements(self) -> bool {
        use TokenKind::*;
        matches!(self, Else | End | EndIf | EndWhile | RightBrace | RightParen | EndOfFile)
            || matches!(self, Until | EndProcedure)
    }

    /// Whether no operand can start with it, since it ends a statement or a block.
    pub(crate) fn ends_operand_list(self) -> bool {
        self.ends_statements() || matches!(self, Self::Semicolon | Self::RightBracket)
    }
}
