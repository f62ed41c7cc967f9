//! Decides, once for a file, whether its bodies run to a closer such as `fi`.

use crate::TokenKind::*;
use crate::lexer::context;
use crate::outline::{self, Outline};
use crate::token::Word;
use crate::{Token, TokenId, Tree};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Family {
    /// The bodies of `if`, `while` and `for` run to a closer.
    pub(crate) is_closed: bool,
    /// That of `let … in` runs to `end`.
    pub(crate) closes_let: bool,
    /// That of `var … in` does.
    pub(crate) closes_var: bool,
}

/// How many closers some tokens have, and how many things that may take one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Census {
    /// `fi`, `od` and the like.
    closers: i32,
    /// Every `end` and `endp`, less one for each `begin` and each definition that needs one.
    ends: i32,
    /// `if`, `while` and `for`.
    controls: i32,
    /// Bodies in braces.
    braced: i32,
    lets: i32,
    vars: i32,
    /// Definitions with brackets after their `is`, which may do without an `end`.
    grouped: i32,
}

impl Census {
    pub(crate) fn of(tokens: &[Token], part: std::ops::Range<usize>) -> Self {
        let kind = |at: usize| tokens.get(at).map_or(EndOfFile, |token| token.kind);
        let mut census = Self::default();
        for (at, token) in part.clone().zip(&tokens[part]) {
            // A keyword misused as a variable is one mistake, and must not change the family.
            let is_operand = || stands_as_variable(tokens, at);
            let is_head = || {
                (kind(at + 1).can_be_name() || matches!(kind(at + 1), LeftParen | LeftBracket))
                    && !tokens[at + 1].starts_line
                    && context::is_free(&tokens[..at], token.starts_line)
                    && !context::starts_assignment(tokens, at)
            };
            match token.kind {
                EndIf | EndWhile if !is_operand() => census.closers += 1,
                End | EndProcedure if !is_operand() => census.ends += 1,
                Begin => census.ends -= 1,
                If | While => census.controls += 1,
                LeftBrace if matches!(kind(at.wrapping_sub(1)), Then | Do | RightParen) => {
                    census.braced += 1;
                }
                Name if token.word == Word::For && is_head() => census.controls += 1,
                Name if token.word == Word::Let && is_head() => census.lets += 1,
                Var if has_body(tokens, at) => census.vars += 1,
                _ => {}
            }
        }
        census
    }

    /// Counts the definitions too. That of a lone `proc … is` has a rule of its own.
    pub(crate) fn with_definitions(mut self, tokens: &[Token], outline: &Outline) -> Self {
        for &definition in &outline.definitions {
            let opener = outline::body_opener(tokens, definition as usize);
            let is_grouped = |at: usize| matches!(tokens[at].kind, Begin | LeftBrace | LeftParen);
            match tokens[opener].kind {
                Begin => {}
                LeftBrace => self.braced -= i32::from(tokens[opener - 1].kind == RightParen),
                Is if outline.is_lone => {}
                Is if is_grouped(opener + 1) => self.grouped += 1,
                _ => self.ends -= 1,
            }
        }
        self
    }

    /// The closers that no statement among the tokens takes.
    pub(crate) fn spare(self, family: Family) -> i32 {
        self.closers + self.ends - self.expected(family)
    }

    fn expected(self, family: Family) -> i32 {
        self.controls * i32::from(family.is_closed)
            + self.lets * i32::from(family.closes_let)
            + self.vars * i32::from(family.closes_var)
    }

    pub(crate) fn has_closers(self) -> bool {
        self.closers != 0 || self.ends > 0
    }

    /// The family whose need for closers comes nearest to what the file has.
    pub(crate) fn family(self, tree: &Tree, outline: &Outline) -> Family {
        let all = self.controls + self.lets + self.vars;
        let is_program = outline::is_program(&tree.tokens);
        let is_certain = is_program && !has_main_block(&tree.tokens);
        let mut ends = self.ends.max(0);
        if self.closers + ends - i32::from(is_certain) != all {
            ends -= self.grouped.min(ends - i32::from(is_certain)).max(0);
        }
        let has_wrapper_end = (is_program || outline.starts_with_proc(&tree.tokens))
            && (is_certain || self.closers + ends != all || (all == 1 && outlives_control(tree)));
        let total = self.closers + (ends - i32::from(has_wrapper_end)).max(0);
        // One stray `end` among many braces is a mistake of its own.
        let may_be_closed = self.controls + self.lets > 0 && total > 0 && total >= self.braced;
        if self.lets + self.vars == 0 {
            let is_closed = may_be_closed;
            return Family { is_closed, closes_let: is_closed, closes_var: true };
        }
        let is_possible = |family: &Family| match family.is_closed {
            true => {
                may_be_closed
                    && (self.braced == 0 || total > self.lets + self.vars || self.closers > 0)
            }
            false => !may_be_closed || self.closers == 0,
        };
        let candidates = [
            (true, true, true),
            (false, false, true),
            (true, false, true),
            (false, true, true),
            (false, false, false),
        ];
        candidates
            .into_iter()
            .map(|(is_closed, closes_let, closes_var)| Family { is_closed, closes_let, closes_var })
            .filter(is_possible)
            .min_by_key(|&family| (self.expected(family) - total).abs())
            .unwrap_or_default()
    }

    /// The family to try where `end`s can pair up in two ways, and the first has failed.
    pub(crate) fn other_family(self, first: Family, outline: &Outline) -> Option<Family> {
        let has_definitions = !outline.definitions.is_empty() && !outline.is_lone;
        let is_closed = !first.is_closed;
        let closes_let = self.spare(Family { is_closed, closes_let: true, closes_var: true }) >= 0;
        ((has_definitions || self.lets + self.vars > 0) && self.has_closers() && self.controls > 0)
            .then_some(Family { is_closed, closes_let, closes_var: true })
    }
}

/// Whether the `var` at `at` is that of `var x := e in`.
fn has_body(tokens: &[Token], at: usize) -> bool {
    let ends_operand = |token: Token| {
        !token.kind.is_operator() && !matches!(token.kind, Comma | LeftParen | LeftBracket)
    };
    let goes_on = |pair: &&[Token]| {
        let kind = pair[1].kind;
        let continues = kind.is_operator() || matches!(kind, Comma | RightParen | RightBracket);
        kind != Semicolon && (!pair[1].starts_line || continues || !ends_operand(pair[0]))
    };
    let mut line = tokens[at..].windows(2).skip(1).take(2 * context::REACH).take_while(goes_on);
    tokens[at + 1].kind.can_be_name()
        && (context::is_assignment_sign(tokens, at + 2) || tokens[at + 2].kind == Colon)
        && line.any(|pair| pair[1].kind == In && ends_operand(pair[0]))
}

/// Whether the spare `end` of a wrapper with one `if` or `while` is not that statement's: its body
/// has brackets, or the first unpaired `end` after it starts a line further left.
fn outlives_control(tree: &Tree) -> bool {
    let kind = |token: TokenId| tree.tokens[token].kind;
    let Some(control) = tree.tokens.ids().find(|&token| matches!(kind(token), If | While)) else {
        return false;
    };
    let mut rest = control + 1..tree.tokens.count();
    let opens_body = |token: TokenId| {
        matches!(kind(token), LeftBrace | Begin)
            && matches!(kind(token - 1), Then | Do | Else | RightParen)
            || kind(token) == LeftParen && matches!(kind(token - 1), Then | Do | Else)
    };
    let mut open = 0_i32;
    let is_unpaired_end = |&token: &TokenId| {
        open += i32::from(kind(token) == Begin) - i32::from(kind(token) == End);
        open < 0
    };
    let depth = tree.indentation(control);
    let is_outdented = |end: TokenId| tree.tokens[end].starts_line && tree.indentation(end) < depth;
    rest.clone().any(opens_body) || rest.find(is_unpaired_end).is_some_and(is_outdented)
}

/// Whether a word's neighbours are those of a variable.
pub(crate) fn stands_as_variable(tokens: &[Token], at: usize) -> bool {
    let kind = |at: usize| tokens.get(at).map_or(EndOfFile, |token| token.kind);
    let (before, after) = (kind(at.wrapping_sub(1)), kind(at + 1));
    // `print done`, but not `x := input od`.
    let is_argument = matches!(before, Read | Print | Var | Int)
        && !tokens[at].starts_line
        && (tokens[at - 1].starts_line || kind(at.wrapping_sub(2)) == Semicolon)
        && !kind(at.wrapping_sub(2)).is_operator()
        && !matches!(kind(at.wrapping_sub(2)), Comma | Read | Print | Var | Int);
    (after.is_operator() && after != Not)
        || (before.is_operator() && !context::ends_in_step(&tokens[..at]))
        || matches!(before, If | While | Comma)
        || is_argument
}

/// Whether a `program` seems to have the form `program … begin … end`, with one `end` for both.
fn has_main_block(tokens: &[Token]) -> bool {
    let starts_code = |&at: &usize| {
        let is_first = tokens[at].starts_line || tokens[at - 1].kind == Semicolon || at <= 2;
        match tokens[at].kind {
            If | While | Skip | Begin | LeftBracket => true,
            Read | Print | Assert => is_first,
            _ => is_first && matches!(tokens[at + 1].kind, Assign | Equal | Less),
        }
    };
    let Some(first) = (1..tokens.len() - 1).find(starts_code) else { return false };
    let next = tokens[first..].iter().find(|token| matches!(token.kind, If | While | End));
    tokens[first].kind == Begin && next.is_some_and(|token| token.kind != End)
}
