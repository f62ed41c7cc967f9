//! Byte offsets to and from the client's lines and columns.
//!
//! A position from the client is never trusted: it is clamped to the text, to the content of its
//! line, and to the start of the character that it splits.

use std::borrow::Cow;
use std::cell::Cell;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use ropey::Rope;
use while_ls_analysis::{Snapshot, Span};

/// Up to here, counting through a line is faster than asking the rope.
const SHORT_LINE_BYTES: usize = 256;
const NEAR_LINES: usize = 64;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(super) const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn units_before(self, rope: &Rope, char_index: usize) -> usize {
        match self {
            Self::Utf8 => rope.char_to_byte(char_index),
            Self::Utf16 => rope.char_to_utf16_cu(char_index),
            Self::Utf32 => char_index,
        }
    }

    fn char_at(self, rope: &Rope, unit: usize) -> usize {
        match self {
            Self::Utf8 => rope.byte_to_char(unit),
            Self::Utf16 => rope.utf16_cu_to_char(unit),
            Self::Utf32 => unit,
        }
    }
}

/// How the client counts in one document.
#[derive(Clone, Copy)]
pub(super) struct Coordinates {
    pub(super) encoding: Encoding,
    /// Against the protocol, a CR is a character like any other. This is the slower way.
    pub(super) only_lf_ends_lines: bool,
}

pub(super) fn apply(
    rope: &mut Rope,
    coordinates: Coordinates,
    change: &TextDocumentContentChangeEvent,
) {
    match change.range {
        None => *rope = Rope::from_str(&change.text),
        Some(range) => {
            let [start, end] = [range.start, range.end].map(|at| char_index(rope, coordinates, at));
            rope.remove(start.min(end)..start.max(end));
            rope.insert(start.min(end), &change.text);
        }
    }
}

fn char_index(rope: &Rope, coordinates: Coordinates, position: Position) -> usize {
    let (line, encoding) = (position.line as usize, coordinates.encoding);
    let bounds = match coordinates.only_lf_ends_lines {
        true => line_between_lfs(rope, line),
        false => line_content(rope, line),
    };
    let Some((start, end)) = bounds else { return rope.len_chars() };
    let unit = encoding.units_before(rope, start).saturating_add(position.character as usize);
    encoding.char_at(rope, unit.min(encoding.units_before(rope, end)))
}

/// The characters of a line, without its end.
fn line_content(rope: &Rope, line: usize) -> Option<(usize, usize)> {
    if line >= rope.len_lines() {
        return None;
    }
    let (start, mut end) = (rope.line_to_char(line), rope.line_to_char(line + 1));
    while end > start && matches!(rope.char(end - 1), '\n' | '\r') {
        end -= 1;
    }
    Some((start, end))
}

fn line_between_lfs(rope: &Rope, line: usize) -> Option<(usize, usize)> {
    let mut passed = 0;
    let mut feeds = rope.chunks().flat_map(|chunk| {
        let start = passed;
        passed += chunk.len();
        chunk.match_indices('\n').map(move |(at, _)| start + at)
    });
    let start = if line == 0 { 0 } else { feeds.nth(line - 1)? + 1 };
    Some((rope.byte_to_char(start), rope.byte_to_char(feeds.next().unwrap_or(rope.len_bytes()))))
}

/// The conversions for one text.
pub(super) struct Positions<'a> {
    text: &'a str,
    line_starts: Cow<'a, [u32]>,
    rope: &'a Rope,
    coordinates: Coordinates,
    /// The next offset is most often near the last.
    last_line: Cell<usize>,
}

impl<'a> Positions<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        rope: &'a Rope,
        mut coordinates: Coordinates,
    ) -> Self {
        let (text, mut line_starts) = (snapshot.text(), Cow::from(snapshot.line_starts()));
        if rope.len_bytes() == rope.len_chars() {
            coordinates.encoding = Encoding::Utf8;
        }
        if coordinates.only_lf_ends_lines {
            line_starts.to_mut().retain(|&start| !text[..start as usize].ends_with('\r'));
        }
        Self { text, line_starts, rope, coordinates, last_line: Cell::new(0) }
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        let offset = self.rope.char_to_byte(char_index(self.rope, self.coordinates, position));
        u32::try_from(offset).unwrap_or(u32::MAX)
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.line_of(offset as u32);
        let start = self.line_starts.get(line).map_or(0, |&start| start as usize);
        let column = match self.coordinates.encoding {
            Encoding::Utf8 => offset - start,
            encoding if offset - start > SHORT_LINE_BYTES => {
                let units = |byte| encoding.units_before(self.rope, self.rope.byte_to_char(byte));
                units(offset) - units(start)
            }
            Encoding::Utf16 => self.text[start..offset].chars().map(char::len_utf16).sum(),
            Encoding::Utf32 => self.text[start..offset].chars().count(),
        };
        Position::new(line as u32, column as u32)
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn line_of(&self, offset: u32) -> usize {
        let (last, starts) = (self.last_line.get(), &self.line_starts[..]);
        let has = |lines: &std::ops::Range<usize>| {
            starts.get(lines.start).is_some_and(|&start| start <= offset)
                && starts.get(lines.end).is_some_and(|&end| offset < end)
        };
        let near = [last..last + 1, last.saturating_sub(NEAR_LINES)..last + NEAR_LINES];
        let lines = near.into_iter().find(has).unwrap_or(0..starts.len());
        let passed = starts[lines.clone()].partition_point(|&start| start <= offset);
        let line = (lines.start + passed).saturating_sub(1);
        self.last_line.set(line);
        line
    }
}
