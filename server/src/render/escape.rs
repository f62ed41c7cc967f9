//! Keeps the text of a program from acting on the terminal or document that shows it.

use std::borrow::Cow;

/// Replaces each character that could move a cursor, start an escape sequence or reorder text by
/// one character that shows it.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    let is_plain =
        text.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte));
    if !is_plain && text.contains(is_hazard) {
        text.chars().map(stand_in).collect()
    } else {
        text.into()
    }
}

/// [`visible`] for a whole text: tabs stay, and every line end becomes LF.
pub(crate) fn visible_lines(text: &str) -> String {
    let show = |character: char| match character {
        '\n' | '\r' => '\n',
        '\t' => '\t',
        _ => stand_in(character),
    };
    text.replace("\r\n", "\n").chars().map(show).collect()
}

pub(super) fn is_hazard(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn stand_in(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\u{1f}' => char::from_u32(CONTROL_PICTURES + u32::from(character))
            .unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_hazard(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
