//! What a word or a sign means by its neighbours. Each rule here applies only where the core
//! language has no reading at all, so that no program loses the meaning that it had.

use crate::TokenKind::*;
use crate::token::Word;
use crate::{Token, TokenKind};

/// How far a rule looks back, in tokens.
pub(crate) const REACH: usize = 100;

/// Whether a word after these tokens can't be an operand, so that it starts or ends a statement.
pub(crate) fn is_free(before: &[Token], starts_line: bool) -> bool {
    let is_opener = |token: &&Token| matches!(token.kind, LeftParen | LeftBracket);
    let openers = before.iter().rev().take(16).take_while(is_opener).count();
    let (before, opened) = before.split_at(before.len() - openers);
    let starts_line = opened.first().map_or(starts_line, |token| token.starts_line);
    let [earlier @ .., last] = before else { return true };
    let is_operand = earlier.last().is_some_and(|token| match token.kind {
        Comma => !matches!(last.kind, Val | Res),
        Read | Print | In | Out | Var | Int => !last.starts_line,
        kind => kind.is_operator() && !ends_in_step(earlier),
    });
    match last.kind {
        Name if starts_line => true,
        kind if kind.can_be_name() && openers > 0 && !starts_line => {
            (last.word == Word::Repeat || kind == Is) && !is_operand
        }
        Name => is_operand || !last.word.takes_operand(),
        Is => true,
        // That of `let x := e in S`.
        In if !last.starts_line && is_free_after_operand(earlier) => true,
        kind if kind.can_be_name() => is_operand,
        RightBracket | Unknown => openers == 0 || starts_line,
        Comma | Colon | Caret | Dot | If | While | Until | LeftParen | LeftBracket => false,
        kind => !kind.is_operator() || ends_in_step(before),
    }
}

fn is_free_after_operand(before: &[Token]) -> bool {
    let mut line = before.iter().rev().take(REACH).take_while(|token| token.kind != Semicolon);
    before.last().is_some_and(|last| matches!(last.kind, Name | Number | RightParen | RightBracket))
        && line.any(|token| token.word == Word::Let || token.kind == Var)
}

/// Whether the tokens end in a statement such as `x++`.
pub(crate) fn ends_in_step(tokens: &[Token]) -> bool {
    let [before @ .., first, second] = tokens else { return false };
    let takes_operand =
        |token: &Token| token.kind.is_operator() || matches!(token.kind, If | While | Print);
    is_doubled(first, second)
        && target_start(before).is_some_and(|at| !before[..at].last().is_some_and(takes_operand))
}

/// Whether two tokens spell `++` or `--`.
pub(crate) fn is_doubled(first: &Token, second: &Token) -> bool {
    matches!(first.kind, Plus | Minus) && first.kind == second.kind && first.touches(second)
}

/// Where the variable or element starts that the tokens end in.
fn target_start(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().rev().take(REACH) {
        match token.kind {
            RightBracket => depth += 1,
            LeftBracket if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Name | Val | Res if tokens.get(at + 1).is_none_or(|next| token.touches(next)) => {
                return Some(at);
            }
            _ => return None,
        }
    }
    None
}

/// Whether the `--` at `start`, though a space follows it, is that of the statement `x--`.
#[cold]
pub(super) fn is_decrement(before: &[Token], text: &str, start: usize) -> bool {
    before.last().is_some_and(|last| last.span.end as usize == start)
        && target_start(before).is_some_and(|at| is_free(&before[..at], before[at].starts_line))
        && !next_line(&text[start..]).starts_with([':', '=', '<', '←', '⟵', '≔', '∶'])
}

/// Whether the `#` before `rest` stands in a test that has no other comparison.
#[cold]
pub(super) fn is_inequality(before: &[Token], rest: &str) -> bool {
    let ends_operand =
        |kind: TokenKind| kind.can_be_name() || matches!(kind, Number | RightParen | RightBracket);
    let starts_operand = |first: char| first.is_alphanumeric() || "_(-−+".contains(first);
    if !before.last().is_some_and(|last| ends_operand(last.kind))
        || !rest.trim_start_matches([' ', '\t']).starts_with(starts_operand)
    {
        return false;
    }
    let mut open = 0;
    for (at, token) in before.iter().enumerate().rev().take(REACH) {
        let is_keyword = token.kind == Assert || token.word.takes_test();
        let has_operand =
            before.get(at + 1).is_some_and(|it| !matches!(it.kind, Comma | RightParen));
        if matches!(token.kind, If | While | And | Or | Not)
            || (is_keyword && has_operand && is_free(&before[..at], token.starts_line))
        {
            return !goes_on(rest, open, token.kind.is_operator());
        }
        match token.kind {
            LeftParen | LeftBracket => open += 1,
            RightParen | RightBracket => open -= 1,
            Number | Comma | Plus | Minus | Star | Slash | Percent => {}
            kind if kind.can_be_name() => {}
            _ => return false,
        }
    }
    false
}

/// Whether the line after a `#` continues the operand before it, which has `open` brackets.
fn goes_on(rest: &str, open: i32, may_have_more_open: bool) -> bool {
    let next = next_line(rest);
    if next.starts_with([')', ',']) {
        let line = rest.chars().take(4_096).take_while(|&it| !matches!(it, '\n' | '\r'));
        let closed: i32 = line.map(|it| i32::from(it == ')') - i32::from(it == '(')).sum();
        return open > closed || (may_have_more_open && next.starts_with(','));
    }
    next.starts_with(|first| "=<>+-*/%≠≤≥⩽⩾−–—∗⋆×·⋅∕\u{338}".contains(first))
        || next.starts_with("!=")
}

/// The first code after this line.
fn next_line(mut text: &str) -> &str {
    let mut closer = None;
    for _ in 0..100 {
        let near = &text.as_bytes()[..text.len().min(4_096)];
        let end = match closer {
            Some(closer) => near.windows(2).position(|pair| pair == closer).map(|at| at + 2),
            None => near.iter().position(|byte| matches!(byte, b'\n' | b'\r')),
        };
        let Some(end) = end else { break };
        text = text[end..].trim_start_matches(|it: char| it.is_whitespace() || super::is_blank(it));
        closer = match text.as_bytes() {
            [b'/', b'/', ..] | [b'#' | b'%', ..] | [b'-', b'-', b' ' | b'-', ..] => None,
            [b'/', b'*', ..] => Some(b"*/"),
            [b'(', b'*', ..] => Some(b"*)"),
            _ => return text,
        };
    }
    ""
}

/// Where the keyword ends in a word such as `is¹` or `end⁸`, if it is one.
#[cold]
pub(super) fn labelled_keyword(before: &[Token], word: &str, rest: &str) -> Option<usize> {
    let keyword = word.trim_end_matches(|digit| super::small_digit(digit).is_some());
    let is_assigned = rest.trim_start().starts_with([':', '=', '<', '←', '⟵', '≔', '∶']);
    (matches!(keyword, "is" | "end" | "IS" | "END") && !is_assigned && is_free(before, false))
        .then_some(keyword.len())
}

/// Gives `until`, `endfor` and `endp` their kinds where they close a body.
pub(super) fn mark_closers(tokens: &mut [Token]) {
    for at in 1..tokens.len() {
        let kind = match tokens[at].word {
            Word::Until => Until,
            Word::EndFor => EndWhile,
            Word::EndProcedure => EndProcedure,
            _ => continue,
        };
        let (last, next) = (tokens[at - 1], tokens[at + 1]);
        let follows_bare_return = last.word == Word::Return
            && !next.kind.is_operator()
            && (kind != Until || !(next.starts_line || next.kind.ends_operand_list()))
            && is_free(&tokens[..at - 1], last.starts_line);
        let is_after_statement = !matches!(last.kind, LeftParen | LeftBracket)
            && is_free(&tokens[..at], tokens[at].starts_line);
        if (follows_bare_return || is_after_statement) && !starts_assignment(tokens, at) {
            tokens[at].kind = kind;
        }
    }
}

/// Whether the tokens from `at` on spell an assignment sign.
#[inline]
pub(crate) fn is_assignment_sign(tokens: &[Token], at: usize) -> bool {
    match tokens.get(at..) {
        Some([Token { kind: Assign | Equal, .. }, ..]) => true,
        Some([first, second, ..]) => {
            first.kind == Less && second.kind == Minus && first.touches(second)
        }
        _ => false,
    }
}

/// Whether the tokens from `at` on spell `+=` or the like.
pub(crate) fn is_update_sign(tokens: &[Token], at: usize) -> bool {
    let Some([first, second, ..]) = tokens.get(at..) else { return false };
    matches!(first.kind, Plus | Minus | Star | Slash | Percent)
        && matches!(second.kind, Equal | Assign)
        && first.touches(second)
}

/// Whether variables or elements start at `at`, and are assigned or updated.
pub(crate) fn starts_assignment(tokens: &[Token], mut at: usize) -> bool {
    let last = tokens.len() - 1;
    let token = |at: usize| &tokens[at.min(last)];
    let takes_operand = matches!(token(at).kind, Print | Assert) || token(at).word.takes_operand();
    for _ in 0..2_000 {
        if !token(at).kind.can_be_name() {
            return false;
        }
        at += 1;
        while token(at).kind == LeftBracket && !token(at).starts_line {
            let Some(end) = bracket_end(tokens, at) else { return false };
            at = end;
        }
        if token(at).kind != Comma {
            break;
        }
        at += 1;
    }
    // `print ++x` prints.
    let after = token(at + 2);
    let has_operand = takes_operand && !after.starts_line && !after.kind.ends_operand_list();
    is_assignment_sign(tokens, at)
        || is_update_sign(tokens, at)
        || (is_doubled(token(at), token(at + 1)) && !token(at).starts_line && !has_operand)
}

/// The token after the `]` that matches the `[` at `at`, if an expression stands between them.
pub(crate) fn bracket_end(tokens: &[Token], at: usize) -> Option<usize> {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(at).take(10_000) {
        match token.kind {
            LeftBracket => depth += 1,
            RightBracket if depth == 1 => return Some(at + 1),
            RightBracket => depth -= 1,
            Semicolon | Assign | LeftBrace | RightBrace | EndOfFile => break,
            kind if kind.is_reserved() => break,
            _ => {}
        }
    }
    None
}
