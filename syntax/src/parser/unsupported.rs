//! Constructs that other WHILE dialects have and the analyses do not. Each gets one error a file.

use super::{Parser, Reported};
use crate::TokenKind::*;
use crate::{ProblemKind, Span, StmtKind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Construct {
    // These end with their statement.
    ArrayType,
    BracedArray,
    Boolean,
    CommaInLoop,
    ForEach,
    Jump,
    Qualifier,
    ReadInExpression,
    Reference,
    Stride,
    Type,
    // After these, there is no telling how the statements nest. `derails` relies on the order.
    Annotation,
    Choice,
    Conditional,
    DoWhile,
    ElseIf,
    Guard,
    LeadingLabel,
    Local,
    Loop,
    NestedProcedure,
    Parallel,
    Record,
    Switch,
    Try,
    TypedFunction,
}

impl Construct {
    pub(super) fn starting_with(word: &str) -> Option<Self> {
        Some(match word.to_ascii_lowercase().as_str() {
            "fn" | "void" | "method" | "sub" => Self::TypedFunction,
            "loop" | "foreach" => Self::Loop,
            "do" => Self::DoWhile,
            "try" | "catch" | "throw" | "raise" => Self::Try,
            "goto" | "abort" | "exit" | "halt" => Self::Jump,
            "local" | "newvar" => Self::Local,
            "switch" | "match" | "case" => Self::Switch,
            "elif" | "elsif" | "elseif" => Self::ElseIf,
            "record" | "struct" | "class" => Self::Record,
            "choose" | "choice" | "either" => Self::Choice,
            "par" | "parallel" | "cobegin" | "parbegin" => Self::Parallel,
            "bool" | "boolean" => Self::Boolean,
            "const" | "float" | "double" | "real" | "string" | "char" => Self::Type,
            _ => return None,
        })
    }

    fn message(self, word: &str) -> String {
        let (what, advice) = match self {
            Self::ArrayType => ("array types are", "write `int a[10]`"),
            Self::BracedArray => ("values in braces are", "write an array as `[1, 2, 3]`"),
            Self::Boolean => return crate::check::NO_BOOLEANS.to_owned(),
            Self::CommaInLoop => ("lists of statements in a `for` are", "write `i, j := 0, n`"),
            Self::ForEach => ("`for … in` loops are", "write `for i := a to b`"),
            Self::Jump => ("`{}` is", "use `break`, `continue` or `return`"),
            Self::Qualifier => ("qualified types (`{}`) are", "write `int` alone"),
            Self::ReadInExpression => {
                ("`{}` inside an expression is", "read into a variable first")
            }
            Self::Reference => {
                ("parameters by reference (`{}`) are", "use a result, as in `res x`")
            }
            Self::Stride => ("a `for` with `{}` is", "write `for (i := a; i <= b; i += 2)`"),
            Self::Type => ("`{}` variables are", "a variable holds an integer or an array"),
            Self::Annotation => {
                ("assertions in braces are", "use `assert`, `pre`, `post` or `inv`")
            }
            Self::Choice => ("nondeterministic choice (`{}`) is", "use `havoc` and `if`"),
            Self::Conditional => ("conditional expressions are", "use an `if` statement"),
            Self::DoWhile => ("`do … while` loops are", "write `repeat S until b`"),
            Self::ElseIf => ("`{}` is", "write `else if`"),
            Self::Guard => ("guarded commands (`->`) are", "use `if … then` or `while … do`"),
            Self::LeadingLabel => {
                ("labels and line numbers before a statement are", "write `[x := 1]3`")
            }
            Self::Local => ("`{}` is", "write `var` or `let`"),
            Self::Loop => ("`{}` loops are", "use `for` or `while`"),
            Self::NestedProcedure => ("nested procedures are", "define it at the top level"),
            Self::Parallel => ("parallel composition (`{}`) is", "statements run in order"),
            Self::Record => ("records are", "use a variable for each field"),
            Self::Switch => ("`{}` is", "use `if`"),
            Self::Try => ("exceptions (`try`, `throw`, `catch`) are", "use `if`"),
            Self::TypedFunction => {
                ("functions without `func` or `proc` are", "write `func f(a, b) { … }`")
            }
        };
        format!("{} not supported: {advice}", what.replace("{}", word))
    }

    fn derails(self) -> bool {
        self as u8 >= Self::Annotation as u8
    }
}

impl Parser {
    #[cold]
    pub(super) fn unsupported(&mut self, construct: Construct, span: Span) -> Reported {
        self.break_statement();
        if construct != Construct::ReadInExpression {
            self.excuse_last_block();
        }
        if !self.unsupported_seen.contains(&construct) {
            self.unsupported_seen.push(construct);
            self.error(ProblemKind::Unsupported, span, construct.message(self.tree.slice(span)));
        }
        // Where a jump leads is unknown.
        self.nesting.is_lost |= construct.derails() || construct == Construct::Jump;
        if construct.derails() {
            // Its closers may also have misled the choice of family.
            self.nesting.missing_closers.clear();
            self.nesting.misplaced.clear();
            self.is_muted = true;
        }
        Reported
    }

    /// Whether variables of other types have been refused, so that their uses are no new mistake.
    pub(super) fn has_foreign_variables(&self) -> bool {
        self.unsupported_seen.iter().any(|it| matches!(it, Construct::Type | Construct::Boolean))
    }

    /// Whether the cursor is at the dot of `r.f`.
    pub(super) fn at_field(&self) -> bool {
        let (before, dot, field) =
            (self.tree.tokens[self.at.saturating_sub(1)], self.token(), self.ahead(1));
        dot.kind == Dot
            && matches!(before.kind, Name | RightIndex)
            && field.kind.can_be_name()
            && before.touches(&dot)
            && dot.touches(&field)
    }

    /// The construct whose word or operator joins the statement before the cursor to another.
    pub(super) fn joining_construct(&self) -> Option<(Construct, Span)> {
        // In `x := 1 or x := 2`, the first statement has taken `or x` for its own.
        let is_swallowed = self.kind() == Assign
            && self.at >= 2
            && self.tree.tokens[self.at - 2].kind == Or
            && self.previous_kind() == Name;
        let operator = if is_swallowed { self.at - 2 } else { self.at };
        let mut span = self.tree.tokens[operator].span;
        let construct = match self.tree.token_text(operator) {
            _ if self.kind().can_be_name()
                && self.is_assignment_at(1)
                && self.closed_at == self.at =>
            {
                return None;
            }
            "[" if self.ahead(1).kind == RightBracket => {
                span.end = self.ahead(1).span.end;
                Construct::Choice
            }
            "or" | "|" | "□" | "⊓" => Construct::Choice,
            "par" | "||" | "∥" => Construct::Parallel,
            "?" => Construct::Conditional,
            word => Construct::starting_with(word)
                .filter(|it| matches!(it, Construct::ElseIf | Construct::Try))?,
        };
        Some((construct, span))
    }

    pub(super) fn refuse_joiner(&mut self, construct: Construct, span: Span) -> Reported {
        if matches!(construct, Construct::Choice | Construct::Parallel) && !self.is_muted {
            // The statement on the left is a part of the construct, like the one on the right.
            let is_left =
                |stmt: &&crate::Stmt| stmt.parent == self.body && stmt.tokens.start < self.at;
            let left = self.tree.stmts.iter().rfind(is_left).map_or(self.at, |it| it.tokens.start);
            let start = self.tree.tokens[left].span.start;
            self.tree.problems.retain(|problem| problem.span.start < start);
            for block in self.tree.blocks.iter_mut().rev().take_while(|it| it.outer.start >= left) {
                block.is_excused = true;
            }
            self.error_count = 0;
        }
        self.unsupported(construct, span)
    }

    /// Says why no statement starts at the cursor.
    #[cold]
    pub(super) fn not_a_statement(&mut self) -> Reported {
        let token = self.token();
        let keyword = self.intended_keyword(self.at);
        let is_control = matches!(keyword.as_deref(), Some("if" | "while" | "else" | "begin"));
        if let Some((construct, span)) = self.foreign_statement()
            && !(is_control && construct == Construct::TypedFunction)
        {
            return self.unsupported(construct, span);
        }
        if !token.kind.can_be_name() {
            return self.expected("a statement");
        }
        let (word, next) = (self.quoted(self.at), self.ahead(1));
        if let Some(keyword) = keyword {
            let message = format!("expected a statement, found {word}: did you mean `{keyword}`?");
            self.nesting.is_doubtful |= is_control;
            self.nesting.is_lost |= keyword == "else";
            return self.syntax_error(token.span, message);
        }
        self.bump();
        match token.kind {
            Var | Int if next.kind.is_reserved() && self.ends_list(1) => self.misused_keyword(),
            Var | Int if !next.kind.can_be_name() => self.expected("a variable"),
            _ if token.word.defines() || token.word == crate::token::Word::Call => {
                self.expected(if next.kind.can_be_name() && !next.starts_line {
                    "a name and `(`"
                } else {
                    "a name"
                })
            }
            _ if next.starts_line => self.expected("`:=`"),
            _ => self.expected(&format!("`:=` after {word}")),
        }
    }

    /// The statement of another dialect that starts at the cursor, and what gives it away.
    fn foreign_statement(&self) -> Option<(Construct, Span)> {
        let (token, next, third) = (self.token(), self.ahead(1), self.ahead(2));
        let over = |first: Token, last: Token| Span::new(first.span.start, last.span.end);
        let is_stray_do = token.kind == Do && self.last_error_at.is_some();
        if let Some(construct) = Construct::starting_with(self.tree.token_text(self.at)) {
            return (!is_stray_do).then_some((construct, token.span));
        }
        let has_mark = matches!(next.kind, Colon | Dot | RightParen)
            && (next.kind != Dot || token.kind == Number);
        let is_label = token.kind == Number || (token.kind == Name && next.kind == Colon);
        let first = 1 + u32::from(has_mark);
        if is_label && !self.ahead(first).starts_line && self.starts_statement(first) {
            return Some((Construct::LeadingLabel, token.span));
        }
        if !token.kind.can_be_name() {
            return None;
        }
        // `{int fst; int snd} r`
        let follows_fields = self.previous_kind() == RightBrace
            && !token.starts_line
            && self
                .tree
                .stmts
                .iter()
                .nth_back(1)
                .is_some_and(|it| matches!(it.kind, StmtKind::Declarator { .. }));
        match next.kind {
            _ if follows_fields => Some((Construct::Record, token.span)),
            _ if next.starts_line => None,
            LeftParen if self.has_body_after_arguments() => {
                Some((Construct::TypedFunction, token.span))
            }
            Less | LessEqual | Greater | GreaterEqual | NotEqual
                if self.previous_kind() == LeftBrace =>
            {
                let line = (1..64).map(|distance| self.ahead(distance));
                let mut line = line.take_while(|token| !token.starts_line);
                let end = line.find(|it| matches!(it.kind, RightBrace | Then | Do | Assign))?;
                let brace = self.tree.tokens[self.at.saturating_sub(1)].span;
                (end.kind == RightBrace).then_some((Construct::Annotation, brace))
            }
            // `x b= true`
            Name if self.tree.slice(next.span) == "b"
                && third.kind == Equal
                && next.touches(&third) =>
            {
                Some((Construct::Boolean, over(next, third)))
            }
            Int if token.kind == Name => Some((Construct::Qualifier, over(token, next))),
            _ => None,
        }
    }
}
