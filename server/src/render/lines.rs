//! Offsets to lines and columns, in a time that does not grow with the length of the line.

use std::ops::Range;
use std::sync::OnceLock;

use ropey::Rope;
use while_ls_analysis::Snapshot;

use super::line_of;

/// Up to here, counting a line's characters is quicker than indexing them.
const SHORT_LINE_BYTES: usize = 1024;

pub(crate) struct Lines<'a> {
    pub(crate) text: &'a str,
    starts: &'a [u32],
    rope: OnceLock<Rope>,
}

/// Both count from 1, the column in characters.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn of(snapshot: &'a Snapshot) -> Self {
        Self { text: snapshot.text(), starts: snapshot.line_starts(), rope: OnceLock::new() }
    }

    pub(crate) fn line(&self, offset: u32) -> usize {
        line_of(self.starts, offset)
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let (start, offset) = (self.start(line), self.text.floor_char_boundary(offset as usize));
        let before = if offset - start <= SHORT_LINE_BYTES {
            self.text[start..offset].chars().count()
        } else {
            let rope = self.rope.get_or_init(|| Rope::from_str(self.text));
            rope.byte_to_char(offset) - rope.byte_to_char(start)
        };
        Position { line, column: before + 1 }
    }

    /// The bytes of a line, without its end.
    pub(crate) fn range(&self, line: usize) -> Range<usize> {
        let start = self.start(line);
        let next = self.starts.get(line).map_or(self.text.len(), |&next| next as usize);
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    fn start(&self, line: usize) -> usize {
        self.starts.get(line - 1).map_or(0, |&start| start as usize)
    }
}
