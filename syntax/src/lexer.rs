//! Text to tokens, comments and line starts. Written by hand: it runs on every keystroke, and it
//! interns words and tracks lines in the same sweep.

pub(crate) mod context;
mod words;

use crate::token::Word;
use crate::{IdVec, Span, Token, TokenKind, Tree};
pub(crate) use words::Vocabulary;
use words::Words;

/// Fills the tree's tokens, comments, line starts and symbols.
pub(crate) fn lex(tree: &mut Tree) -> Vocabulary {
    sweep(tree).unwrap_or_else(|| {
        tree.file.percent_is_comment = true;
        sweep(tree).unwrap_or_default()
    })
}

/// Whether the word is a keyword anywhere, even if a variable may also have that name.
pub fn is_keyword(word: &str) -> bool {
    words::keyword(word).is_some()
}

/// Whether the text has the form of a name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

pub(crate) fn is_blank(character: char) -> bool {
    (character.is_whitespace() && !matches!(character, '\n' | '\r')) || is_invisible(character)
}

/// Characters without width that editors and PDF viewers leave behind.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{1a}' | '\u{c}'
    )
}

/// The value of a superscript or subscript digit.
pub(crate) fn small_digit(character: char) -> Option<u32> {
    let position = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉".chars().position(|digit| digit == character)?;
    Some(position as u32 % 10)
}

/// A label's value, unless it has more than nine digits.
pub(crate) fn label_value(digits: &str) -> Option<u32> {
    let add = |label: u32, digit: char| {
        let digit = digit.to_digit(10).or_else(|| small_digit(digit))?;
        label.checked_mul(10)?.checked_add(digit).filter(|&label| label <= 999_999_999)
    };
    digits.chars().try_fold(0, add).filter(|_| !digits.is_empty())
}

/// The upper and the lower label in a token such as `⁹₁₀` or `_10`.
pub(crate) fn split_labels(text: &str) -> (&str, &str) {
    let is_lower = |character: char| matches!(character, '_' | '₀'..='₉');
    let (upper, lower) = text.split_at(text.find(is_lower).unwrap_or(text.len()));
    (upper, lower.trim_start_matches('_'))
}

fn starts_name(character: char) -> bool {
    character == '_' || character.is_alphabetic()
}

fn continues_name(character: char) -> bool {
    let is_mark =
        unicode_ident::is_xid_continue(character) && !matches!(character, '·' | '\u{338}');
    (character.is_alphanumeric() || is_mark || matches!(character, '\'' | '′' | '’'))
        && !is_invisible(character)
}

static IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'';
        byte += 1;
    }
    table
};

/// `None` if a `%` stands where no operator can, which makes it start comments throughout the file.
fn sweep(tree: &mut Tree) -> Option<Vocabulary> {
    use TokenKind::*;
    let (text, percent_is_comment) = (tree.text.as_str(), tree.file.percent_is_comment);
    let bytes = text.as_bytes();
    let mut words = Words::new(text);
    let mut tokens = IdVec::<Token>::with_capacity(text.len() / 3 + 8);
    let mut comments = Vec::new();
    let mut line_starts = IdVec::with_capacity(text.len() / 16 + 1);
    line_starts.push(0);
    let mut starts_line = true;
    let mut at = 0;

    while let Some(&byte) = bytes.get(at) {
        if byte == b' ' {
            at += 1;
            continue;
        }
        let start = at;
        at += 1;
        let next = bytes.get(at).copied().unwrap_or(b'\n');
        let (mut symbol, mut word) = (0, Word::Other);
        let mut pair = |kind: TokenKind| {
            at += 1;
            Lexeme::Token(kind)
        };
        let lexeme = match (byte, next) {
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => {
                at = name_end(text, at);
                if !text.as_bytes()[at - 1].is_ascii() {
                    let length = context::labelled_keyword(&tokens, &text[start..at], &text[at..]);
                    at = length.map_or(at, |length| start + length);
                }
                Lexeme::Word
            }
            (b'0'..=b'9', _) => {
                at += bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                Lexeme::Word
            }
            (b'\r', b'\n') if start + 1 < bytes.len() => continue,
            (b'\n' | b'\r', _) => {
                line_starts.push(at as u32);
                starts_line = true;
                continue;
            }
            (b';', _) => Lexeme::Token(Semicolon),
            (b':', b'=') => pair(Assign),
            (b'=', b'=') => pair(DoubleEqual),
            (b'!', b'=') | (b'<', b'>') => pair(NotEqual),
            (b'<', b'=') => pair(LessEqual),
            (b'>', b'=') => pair(GreaterEqual),
            (b'&', b'&') => pair(And),
            (b'|', b'|') => pair(Or),
            (b'#', _) if !starts_line && context::is_inequality(&tokens, &text[at..]) => {
                Lexeme::Token(NotEqual)
            }
            (b'/', b'/') | (b'#', _) => Lexeme::LineComment,
            (b'-', b'-')
                if starts_dash_comment(&text[at + 1..], starts_line)
                    && !context::is_decrement(&tokens, text, start) =>
            {
                Lexeme::LineComment
            }
            (b'/', b'*') => Lexeme::BlockComment("*/"),
            (b'(', b'*') => Lexeme::BlockComment("*)"),
            (b'%', _) if percent_is_comment => Lexeme::LineComment,
            (b'%', _) => {
                let line_start = line_starts[line_starts.count() - 1] as usize;
                let is_first = starts_line && text[line_start..start].chars().all(is_blank);
                if is_first || tokens.last().is_some_and(|token| token.kind == Semicolon) {
                    return None;
                }
                Lexeme::Token(Percent)
            }
            (b'+', _) => Lexeme::Token(Plus),
            (b'-', _) => Lexeme::Token(Minus),
            (b'*', _) => Lexeme::Token(Star),
            (b'/', _) => Lexeme::Token(Slash),
            (b'=', _) if next.is_ascii() || !text[at..].starts_with('\u{338}') => {
                Lexeme::Token(Equal)
            }
            (b'<', _) => Lexeme::Token(Less),
            (b'>', _) => Lexeme::Token(Greater),
            (b'(', _) => Lexeme::Token(LeftParen),
            (b')', _) => Lexeme::Token(RightParen),
            (b'{', _) => Lexeme::Token(LeftBrace),
            (b'}', _) => Lexeme::Token(RightBrace),
            (b'[', _) => Lexeme::Token(LeftBracket),
            (b']', _) => Lexeme::Token(RightBracket),
            (b',', _) => Lexeme::Token(Comma),
            _ => {
                let (lexeme, end) = rare_lexeme(text, start);
                at = end;
                lexeme
            }
        };
        let kind = match lexeme {
            Lexeme::Token(kind) => kind,
            Lexeme::Word => {
                let kind;
                (symbol, kind, word) = words.intern(start, at);
                kind
            }
            Lexeme::Blank => continue,
            Lexeme::LineComment => {
                at = text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length);
                comments.push(Span::new(start as u32, at as u32));
                continue;
            }
            Lexeme::BlockComment(closer) => {
                let length = text[start + 2..].find(closer);
                at = length.map_or(text.len(), |length| start + length + 4);
                let lines_before = line_starts.len();
                line_starts.extend(line_breaks(text.as_bytes(), start, at));
                if length.is_some() {
                    starts_line |= line_starts.len() > lines_before;
                    comments.push(Span::new(start as u32, at as u32));
                    continue;
                }
                UnclosedComment
            }
        };
        tokens.push(Token {
            span: Span::new(start as u32, at as u32),
            symbol,
            kind,
            starts_line,
            word,
        });
        starts_line = false;
    }

    tokens.push(Token::end_of_file(at as u32));
    let (symbols, vocabulary) = words.finish();
    if vocabulary.soft_closers {
        context::mark_closers(&mut tokens);
    }
    (tree.tokens, tree.comments) = (tokens, comments);
    (tree.line_starts, tree.symbols) = (line_starts, symbols);
    Some(vocabulary)
}

enum Lexeme {
    Token(TokenKind),
    Word,
    Blank,
    LineComment,
    BlockComment(&'static str),
}

/// Whether two dashes before this text start a comment. At the start of a line, so does a rule of
/// many dashes.
fn starts_dash_comment(rest: &str, starts_line: bool) -> bool {
    let rest = if starts_line { rest.trim_start_matches('-') } else { rest };
    rest.chars().next().is_none_or(char::is_whitespace)
}

/// The starts of the lines that begin in `start..=end`.
pub(crate) fn line_breaks(bytes: &[u8], start: usize, end: usize) -> impl Iterator<Item = u32> {
    let breaks = move |&at: &usize| match bytes[at] {
        b'\r' => bytes.get(at + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    };
    (start..end).filter(breaks).map(|at| at as u32 + 1)
}

#[inline]
fn name_end(text: &str, mut at: usize) -> usize {
    while let Some(&byte) = text.as_bytes().get(at) {
        if IS_WORD_BYTE[byte as usize] {
            at += 1;
        } else if byte.is_ascii() {
            break;
        } else {
            return run_end(text, at, continues_name);
        }
    }
    at
}

#[cold]
fn run_end(text: &str, at: usize, belongs: impl Fn(char) -> bool) -> usize {
    text.len() - text[at..].trim_start_matches(belongs).len()
}

fn rare_lexeme(text: &str, start: usize) -> (Lexeme, usize) {
    use TokenKind::*;
    let character = text[start..].chars().next().unwrap_or_default();
    let end = start + character.len_utf8();
    let kind = match character {
        _ if is_blank(character) => return (Lexeme::Blank, end),
        '"' | '“' => return text_literal(text, end, character),
        _ if small_digit(character).is_some() => {
            return (
                Lexeme::Token(Label),
                run_end(text, end, |digit| small_digit(digit).is_some()),
            );
        }
        _ if starts_name(character) => return (Lexeme::Word, name_end(text, end)),
        // The text of a PDF may spell `≠` with a combining stroke, and `:=` with a ratio sign.
        '\u{338}' | '∶' if text[end..].starts_with('=') => {
            return (Lexeme::Token(if character == '∶' { Assign } else { NotEqual }), end + 1);
        }
        '=' => return (Lexeme::Token(NotEqual), end + '\u{338}'.len_utf8()),
        ':' => Colon,
        '^' | 'ˆ' => Caret,
        '.' => Dot,
        '!' | '~' | '¬' | '∼' => Not,
        '&' | '∧' => And,
        '|' | '∨' => Or,
        '←' | '⟵' | '≔' => Assign,
        '−' | '–' | '—' | '‒' | '‐' | '‑' | '﹣' | '－' => Minus,
        '∕' => Slash,
        '∗' | '⋆' | '×' | '·' | '⋅' => Star,
        '≠' => NotEqual,
        '≤' | '⩽' => LessEqual,
        '≥' | '⩾' => GreaterEqual,
        _ => Unknown,
    };
    (Lexeme::Token(kind), end)
}

fn text_literal(text: &str, start: usize, quote: char) -> (Lexeme, usize) {
    let mut is_escaped = false;
    for (offset, character) in text[start..].char_indices() {
        match character {
            '\n' | '\r' => return (Lexeme::Token(TokenKind::UnclosedText), start + offset),
            '"' | '”' if !is_escaped && (character == '"' || quote == '“') => {
                return (Lexeme::Token(TokenKind::Text), start + offset + character.len_utf8());
            }
            _ => is_escaped = character == '\\' && !is_escaped,
        }
    }
    (Lexeme::Token(TokenKind::UnclosedText), text.len())
}
