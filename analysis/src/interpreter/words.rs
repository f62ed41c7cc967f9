//! What users type and what strings hold, as values.

use dashu_int::IBig;

use super::meter::{Excess, MAX_VALUE_BITS, Meter, check_size};
use super::value::{MAX_NESTING, Value};
use crate::answers::Interpretation;

/// A list such as `[3, 1, 2]`, nested too. `Err` ends a sentence about the word.
pub(super) fn parse_array(
    word: &str,
    interpretation: Interpretation,
    meter: &mut Meter,
) -> Result<Value, &'static str> {
    const MALFORMED: &str = "is not an array of integers, such as `[3,1,2]`";
    let (mut rest, mut open) = (word.trim(), Vec::<Vec<Value>>::new());
    loop {
        let value = if let Some(inside) = rest.strip_prefix('[') {
            if open.len() == MAX_NESTING as usize {
                return Err("nests too deeply");
            }
            open.push(Vec::new());
            rest = inside.trim_start();
            continue;
        } else if let Some(after) = rest.strip_prefix(']') {
            rest = after;
            Value::list(open.pop().ok_or(MALFORMED)?, meter).map_err(|_: Excess| "is too large")?
        } else {
            let (number, after) = rest.split_at(rest.find([',', ']']).ok_or(MALFORMED)?);
            rest = after;
            Value::Number(interpretation.input(&parse_integer(number).map_err(|_| MALFORMED)?))
        };
        rest = rest.trim_start();
        let Some(items) = open.last_mut() else {
            return if rest.is_empty() { Ok(value) } else { Err(MALFORMED) };
        };
        items.push(value);
        if !rest.starts_with(']') {
            rest = rest.strip_prefix(',').ok_or(MALFORMED)?.trim_start();
        }
    }
}

/// `Err` ends a sentence about the word.
pub(super) fn parse_integer(word: &str) -> Result<IBig, &'static str> {
    const MALFORMED: &str = "is not an integer";
    const TOO_LARGE: &str = "has more than 2^20 bits";
    let word = word.trim();
    let digits = word.strip_prefix(['-', '−', '+']).unwrap_or(word);
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(MALFORMED);
    }
    // A digit is worth more than three bits, so this spares the parsing of a hopeless word.
    if digits.trim_start_matches('0').len() > MAX_VALUE_BITS / 3 {
        return Err(TOO_LARGE);
    }
    let magnitude: IBig = digits.parse().map_err(|_| MALFORMED)?;
    check_size(&magnitude).map_err(|_| TOO_LARGE)?;
    Ok(if word.starts_with(['-', '−']) { -magnitude } else { magnitude })
}

/// A user's word for a message: short, and without control characters.
pub(crate) fn quote(word: &str) -> String {
    const MAX_CHARS: usize = 40;
    let printable = |letter: char| if letter.is_control() { '�' } else { letter };
    let start: String = word.chars().take(MAX_CHARS).map(printable).collect();
    format!("`{start}{}`", if word.chars().nth(MAX_CHARS).is_some() { "…" } else { "" })
}

/// What a string literal prints. A backslash escapes only a quote or a backslash.
pub(crate) fn unquote(literal: &str) -> String {
    let mut letters = literal.chars();
    letters.next();
    letters.next_back();
    let (mut letters, mut text) = (letters.peekable(), String::new());
    while let Some(letter) = letters.next() {
        let escaped = letters.next_if(|next| letter == '\\' && matches!(next, '"' | '”' | '\\'));
        text.push(escaped.unwrap_or(letter));
    }
    text
}
