//! Interning of words and numbers. One lookup gives both the symbol and the token kind.

use rustc_hash::FxHashMap;

use crate::token::Word;
use crate::{IdVec, Span, Symbol, TokenKind};

type Entry = (Symbol, TokenKind, Word);

/// Which of the words that call for a closer look a text has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vocabulary {
    /// `end`, `fi`, `od` and the like.
    pub(crate) closers: bool,
    /// `until`, `endfor` or `endp`.
    pub(crate) soft_closers: bool,
    /// `proc`, `func` and the like.
    pub(crate) definitions: bool,
}

pub(super) struct Words<'t> {
    text: &'t str,
    /// Words of up to eight bytes, packed into their key so that no text is compared.
    short: FxHashMap<u64, Entry>,
    long: FxHashMap<&'t str, Entry>,
    vocabulary: Vocabulary,
    symbols: IdVec<Span>,
}

impl<'t> Words<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        let short = FxHashMap::with_capacity_and_hasher(text.len() / 256, Default::default());
        Self {
            text,
            short,
            long: FxHashMap::default(),
            vocabulary: Vocabulary::default(),
            symbols: IdVec::default(),
        }
    }

    #[inline]
    pub(super) fn intern(&mut self, start: usize, end: usize) -> Entry {
        let (text, symbols, vocabulary) = (self.text, &mut self.symbols, &mut self.vocabulary);
        let first_seen = || {
            let (kind, word) = classify(&text[start..end], vocabulary);
            (symbols.add(Span::new(start as u32, end as u32)), kind, word)
        };
        if end - start > 8 {
            return *self.long.entry(&text[start..end]).or_insert_with(first_seen);
        }
        let rest = &text.as_bytes()[start..];
        let packed = match rest.first_chunk() {
            Some(bytes) => u64::from_le_bytes(*bytes),
            None => rest.iter().rfold(0, |packed, &byte| packed << 8 | u64::from(byte)),
        };
        let key = packed & (u64::MAX >> (64 - 8 * (end - start)));
        *self.short.entry(key).or_insert_with(first_seen)
    }

    pub(super) fn finish(self) -> (IdVec<Span>, Vocabulary) {
        (self.symbols, self.vocabulary)
    }
}

fn classify(text: &str, vocabulary: &mut Vocabulary) -> (TokenKind, Word) {
    match text.as_bytes() {
        [b'0'..=b'9', ..] => return (TokenKind::Number, Word::Other),
        [_] | [.., b'0'..=b'9'] => return (TokenKind::Name, Word::Other),
        _ => {}
    }
    let (kind, word) = (keyword(text).unwrap_or(TokenKind::Name), word(text));
    vocabulary.closers |= (TokenKind::End..=TokenKind::EndWhile).contains(&kind);
    vocabulary.closers |= word == Word::EndFor;
    vocabulary.soft_closers |= matches!(word, Word::Until | Word::EndFor | Word::EndProcedure);
    vocabulary.definitions |= word.defines();
    (kind, word)
}

fn word(text: &str) -> Word {
    if text.bytes().all(|byte| byte.is_ascii_uppercase()) {
        return word(&text.to_ascii_lowercase());
    }
    match text {
        "proc" | "procedure" => Word::Procedure,
        "func" | "fun" | "function" | "def" => Word::Function,
        "endp" => Word::EndProcedure,
        "module" => Word::Module,
        "call" => Word::Call,
        "return" => Word::Return,
        "for" => Word::For,
        "from" => Word::From,
        "to" => Word::To,
        "downto" => Word::DownTo,
        "endfor" => Word::EndFor,
        "repeat" => Word::Repeat,
        "until" => Word::Until,
        "break" => Word::Break,
        "continue" => Word::Continue,
        "havoc" => Word::Havoc,
        "let" => Word::Let,
        "array" => Word::Array,
        "pre" | "requires" | "Pre" => Word::Pre,
        "post" | "ensures" | "Post" => Word::Post,
        "inv" | "invariant" | "Inv" => Word::Invariant,
        "forall" | "exists" => Word::Quantifier,
        "len" => Word::Length,
        "nondet" | "rand" | "random" => Word::Nondet,
        _ => Word::Other,
    }
}

pub(super) fn keyword(word: &str) -> Option<TokenKind> {
    use TokenKind::*;
    if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_uppercase()) {
        return keyword(&word.to_ascii_lowercase());
    }
    Some(match word {
        "in" => In,
        "out" => Out,
        "read" | "input" => Read,
        "print" | "write" | "output" => Print,
        "assert" | "assume" => Assert,
        "var" => Var,
        "int" => Int,
        "program" => Program,
        "proc" => Proc,
        "val" => Val,
        "res" => Res,
        "is" => Is,
        "if" => If,
        "then" => Then,
        "else" => Else,
        "while" => While,
        "do" => Do,
        "skip" => Skip,
        "true" => True,
        "false" => False,
        "begin" => Begin,
        "end" => End,
        // A PDF spells `fi` with a ligature.
        "fi" | "ﬁ" | "endif" => EndIf,
        "od" | "done" | "endwhile" => EndWhile,
        "not" => Not,
        "and" => And,
        "or" => Or,
        _ => return None,
    })
}
