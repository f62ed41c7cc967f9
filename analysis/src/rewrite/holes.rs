//! Deletes text together with the white space and the blank lines that would be left over.

use std::ops::Range;

use while_ls_syntax::{Span, TokenKind};

use super::editor::{Editor, is_percent_comment};

impl Editor<'_> {
    pub(super) fn close_holes(&mut self) {
        let tree = self.tree;
        let mut holes = std::mem::take(&mut self.holes);
        holes.sort_unstable();
        holes.dedup_by(|next, hole| {
            let touches = next.start <= hole.end + self.blanks_after(hole.end);
            if touches {
                hole.end = hole.end.max(next.end);
            }
            touches
        });
        // Whole lines, in runs that only blank lines interrupt.
        let mut runs: Vec<Vec<Range<u32>>> = Vec::new();
        for hole in holes {
            if !self.starts_line(hole.start) || !self.ends_line(hole.end) {
                let keeps_separator = self.separates_percent_comment(hole);
                self.edit(
                    self.with_spare_blanks(hole),
                    if keeps_separator { ";" } else { "" }.to_owned(),
                );
                continue;
            }
            let lines = tree.line_of(hole.start)..tree.line_of(hole.end) + 1;
            let goes_on = |run: &&mut Vec<Range<u32>>| {
                run.last()
                    .is_some_and(|last| (last.end..lines.start).all(|it| self.is_blank_line(it)))
            };
            match runs.last_mut().filter(goes_on) {
                Some(run) => run.push(lines),
                None => runs.push(vec![lines]),
            }
        }
        runs.iter().for_each(|run| self.delete_run(run));
    }

    /// Of the gaps around and between the lines, one stays: the one at the edge of a body, or else
    /// the widest.
    fn delete_run(&mut self, run: &[Range<u32>]) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else { return };
        let start = (0..first.start)
            .rev()
            .take_while(|&line| self.is_blank_line(line))
            .last()
            .unwrap_or(first.start);
        let end = (last.end..)
            .take_while(|&line| self.is_blank_line(line))
            .last()
            .map_or(last.end, |line| line + 1);
        let (above, below) = (start..first.start, last.end..end);
        let kept = if self.opens_body(start) {
            above
        } else if self.closes_body(end) {
            below
        } else {
            let between = run.windows(2).map(|pair| pair[0].end..pair[1].start);
            between.chain([below, above]).max_by_key(Range::len).unwrap_or_default()
        };
        if kept.is_empty() {
            self.delete_lines(start..end);
        } else {
            self.delete_lines(start..kept.start);
            self.delete_lines(kept.end..end);
        }
    }

    /// They take the line end before them, so that the file ends as it did.
    fn delete_lines(&mut self, lines: Range<u32>) {
        let tree = self.tree;
        let span = match lines.start.checked_sub(1) {
            _ if lines.is_empty() => return,
            Some(previous) => Span::new(self.line(previous).end, self.line(lines.end - 1).end),
            None => {
                let next = tree.line_starts.get(lines.end as usize).copied();
                Span::new(self.line(0).start, next.unwrap_or(tree.text.len() as u32))
            }
        };
        self.edit(span, String::new());
    }

    /// What follows the last line end is no line.
    fn is_blank_line(&self, line: u32) -> bool {
        line + 1 < self.tree.line_starts.count() && self.ends_line(self.line(line).start)
    }

    /// Whether only the start of a body, or of the file, comes before a line.
    fn opens_body(&self, line: u32) -> bool {
        use TokenKind::{Begin, Do, Else, Is, LeftBrace, LeftParen, Then};
        let (tree, start) = (self.tree, self.line(line).start);
        let before = tree.tokens.partition_point(|token| token.span.end <= start).checked_sub(1);
        line == 0
            || before.map(|at| tree.tokens[at as u32]).is_some_and(|token| {
                matches!(token.kind, LeftBrace | LeftParen | Begin | Then | Else | Do | Is)
                    && tree.line_of(token.span.start) + 1 == line
            })
    }

    /// Whether a line starts with the end of a body, or of the file.
    fn closes_body(&self, line: u32) -> bool {
        use TokenKind::{Else, End, EndIf, EndOfFile, EndWhile, RightBrace, RightParen};
        let tree = self.tree;
        let Some(&start) = tree.line_starts.get(line as usize) else { return true };
        let start = start + self.blanks_after(start);
        tree.tokens.get(tree.tokens.partition_point(|token| token.span.start < start)).is_some_and(
            |token| {
                token.span.start == start
                    && matches!(
                        token.kind,
                        RightBrace | RightParen | End | EndIf | EndWhile | Else | EndOfFile
                    )
            },
        )
    }

    fn with_spare_blanks(&self, hole: Span) -> Span {
        let start = hole.start - self.blanks_before(hole.start);
        let end = hole.end + self.blanks_after(hole.end);
        match (self.starts_line(hole.start), self.ends_line(hole.end)) {
            (_, true) => Span::new(start, end),
            (true, false) => Span::new(hole.start, end),
            _ if start < hole.start && end > hole.end => Span::new(start, hole.end),
            _ if start == hole.start && !self.tree.slice(hole).starts_with(';') => {
                Span::new(hole.start, end)
            }
            _ => hole,
        }
    }

    /// Whether the hole ends in the `;` that makes the `%` after it a comment.
    fn separates_percent_comment(&self, hole: Span) -> bool {
        let tree = self.tree;
        let next = hole.end + self.blanks_after(hole.end);
        let before = &tree.text[..(hole.start - self.blanks_before(hole.start)) as usize];
        tree.comments_in(Span::new(next, next + 1))
            .iter()
            .any(|&comment| is_percent_comment(tree, comment))
            && tree.slice(hole).ends_with(';')
            && !self.starts_line(hole.start)
            && !before.ends_with(';')
    }
}
