//! Rows and columns, and how to fit them to a page.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::order::in_reading_order;
use super::visible;

pub(super) struct Grid<'a> {
    pub(super) headings: Vec<Cow<'static, str>>,
    /// Each is as long as `headings`.
    pub(super) rows: Vec<Vec<Cell<'a>>>,
}

#[derive(Clone, Copy)]
pub(super) enum Cell<'a> {
    Words(&'static str),
    Number(usize),
    Code(&'a str),
    /// `None` is ⊥.
    Set(Option<&'a [String]>),
    Labels(&'a [u32]),
}

/// A column's width in characters.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) width: usize,
    pub(super) is_wrapped: bool,
}

/// Below this, wrapping harms more than a wide table does.
const MIN_WRAPPED_WIDTH: usize = 11;

impl Grid<'_> {
    /// Narrows the widest columns until all of them, `gap` apart, fit in `page` characters.
    pub(super) fn columns(&self, page: usize, gap: usize) -> Vec<Column> {
        let mut widths: Vec<usize> = self.headings.iter().map(|heading| heading.len()).collect();
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                if *width <= page {
                    *width = display_width(&cell.text()).max(*width);
                }
            }
        }
        let total =
            |cap: usize| widths.iter().map(|&width| width.min(cap) + gap).sum::<usize>() - gap;
        let cap = (MIN_WRAPPED_WIDTH..=page).rfind(|&cap| total(cap) <= page);
        let cap = cap.unwrap_or(MIN_WRAPPED_WIDTH);
        widths
            .iter()
            .map(|&width| Column { width: width.min(cap), is_wrapped: width > cap })
            .collect()
    }
}

impl Cell<'_> {
    /// As plain text on one line.
    pub(super) fn text(self) -> String {
        self.lines(usize::MAX).concat()
    }

    /// As plain text in lines of `width`. Only what is too long for a line of its own is broken up:
    /// an element of a set, then a word.
    pub(super) fn lines(self, width: usize) -> Vec<String> {
        let mut lines = Lines { done: Vec::new(), current: String::new(), used: 0, width };
        match self {
            Self::Words(words) => lines.push(words),
            Self::Number(number) => lines.push(itoa::Buffer::new().format(number)),
            Self::Code(code) => lines.push(&visible(code)),
            Self::Set(None) => lines.push("⊥"),
            Self::Set(Some([])) => lines.push("∅"),
            Self::Set(Some(set)) => {
                lines.push_list("{", in_reading_order(set).into_iter().map(Cow::from), "}");
            }
            Self::Labels([]) => lines.push("[]"),
            Self::Labels(labels) => {
                lines.push_list("[", labels.iter().map(|label| label.to_string().into()), "]");
            }
        }
        lines.done.push(lines.current);
        lines.done
    }
}

struct Lines {
    done: Vec<String>,
    current: String,
    used: usize,
    width: usize,
}

impl Lines {
    fn push_list<'a>(
        &mut self,
        open: &str,
        items: impl ExactSizeIterator<Item = Cow<'a, str>>,
        close: &str,
    ) {
        let count = items.len();
        let mut piece = open.to_owned();
        for (number, item) in (1..).zip(items) {
            piece.push_str(&item);
            piece.push_str(if number == count { close } else { "," });
            self.push(&piece);
            piece.clear();
        }
    }

    /// Adds `piece`, in several parts if no line can hold it.
    fn push(&mut self, piece: &str) {
        let room = if self.used == 0 { self.width } else { self.width - 1 };
        if display_width(piece) <= room {
            return self.push_whole(piece);
        }
        let mut rest = piece;
        loop {
            let free =
                if self.used == 0 { self.width } else { self.width.saturating_sub(self.used + 1) };
            let Some((part, after)) = split_words(rest, free) else {
                return self.push_whole(rest);
            };
            self.push_whole(part);
            rest = after;
        }
    }

    /// Adds `piece` after a space, or on a new line, which is indented by that space.
    fn push_whole(&mut self, piece: &str) {
        let width = display_width(piece);
        if self.used > 0 {
            if self.used + 1 + width > self.width {
                let next = String::with_capacity(self.width);
                self.done.push(std::mem::replace(&mut self.current, next));
                self.used = 0;
            }
            self.current.push(' ');
            self.used += 1;
        }
        self.current.push_str(piece);
        self.used += width;
    }
}

/// Splits at the last space within `bytes`, or else at the first. `None` if it need not or can't.
fn split_words(text: &str, bytes: usize) -> Option<(&str, &str)> {
    let start = text.as_bytes().get(..=bytes)?;
    let space = start.iter().rposition(|&byte| byte == b' ').or_else(|| text.find(' '))?;
    Some((&text[..space], &text[space + 1..]))
}

/// The columns of a terminal that the text fills.
pub(super) fn display_width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}
