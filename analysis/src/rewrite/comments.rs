//! Comments that change their depth, or travel with a statement.
//!
//! Where a line of the result starts and ends is known only when all edits are. Until then, a
//! statement's text holds a tag for its comments: a number between two marks that the file lacks.

use std::fmt::Write as _;

use while_ls_syntax::Span;

use super::editor::Editor;
use super::pending::{Luggage, MARK};
use crate::answers::TextEdit;

impl Editor<'_> {
    /// The comments that start in a span and stay there.
    pub(super) fn comments_in(&self, span: Span) -> Vec<Span> {
        self.tree
            .comments_in(span)
            .iter()
            .copied()
            .filter(|it| !self.carried.contains(it))
            .collect()
    }

    /// A comment for a line with this line end and margin. All its lines move together.
    pub(super) fn comment_text(&self, comment: Span, line_break: &str) -> String {
        let old = [self.dialect.newline, self.tree.margin(comment.start)].concat();
        reindent(self.tree.slice(comment), &old, line_break)
    }

    /// Each comment after a line break.
    pub(super) fn on_own_lines(&self, comments: &[Span], line_break: &str) -> String {
        comments
            .iter()
            .flat_map(|&it| [line_break.to_owned(), self.comment_text(it, line_break)])
            .collect()
    }

    /// The tag to put before a statement, and the one to put after it.
    pub(super) fn tags(&mut self, above: &[Span], beside: &[Span]) -> [String; 2] {
        [(above, &[][..]), (&[][..], beside)].map(|(above, beside)| {
            self.luggage.push(Luggage { above: above.to_vec(), beside: beside.to_vec() });
            format!("{MARK}{}{MARK}", self.luggage.len() - 1)
        })
    }

    /// Replaces the tags. The edits on a line that has one become a single edit.
    pub(super) fn unpack_comments(&self, edits: Vec<TextEdit>) -> Vec<TextEdit> {
        if self.luggage.is_empty() {
            return edits;
        }
        let tree = self.tree;
        let mut unpacked = Vec::with_capacity(edits.len());
        for group in edits.chunk_by(|a, b| tree.line_of(a.span.end) == tree.line_of(b.span.start)) {
            if !group.iter().any(|edit| edit.text.contains(MARK)) {
                unpacked.extend_from_slice(group);
                continue;
            }
            let lines = [group[0].span.start, group[group.len() - 1].span.end]
                .map(|it| self.line(tree.line_of(it)));
            let span = Span::new(lines[0].start, lines[1].end);
            let (mut text, mut copied) = (String::new(), span.start);
            for edit in group {
                text.extend([tree.slice(Span::new(copied, edit.span.start)), &edit.text]);
                copied = edit.span.end;
            }
            text += tree.slice(Span::new(copied, span.end));
            let text = text.split(self.dialect.newline).map(|line| self.unpack_line(line, span));
            unpacked.push(TextEdit { span, text: Vec::from_iter(text).join(self.dialect.newline) });
        }
        unpacked
    }

    /// `span` is the old text that the line comes from.
    fn unpack_line(&self, line: &str, span: Span) -> String {
        if !line.contains(MARK) {
            return line.to_owned();
        }
        let tree = self.tree;
        let mut code: String = line.split(MARK).step_by(2).collect();
        let margin = code[..code.len() - code.trim_start().len()].to_owned();
        let line_break = [self.dialect.newline, &margin].concat();
        let ends_line =
            |&it: &Span| tree.slice(it).lines().next().is_some_and(|first| code.ends_with(first));
        let (mut is_taken, mut above) = (self.comments_in(span).iter().any(ends_line), Vec::new());
        for luggage in line
            .split(MARK)
            .skip(1)
            .step_by(2)
            .filter_map(|tag| self.luggage.get(tag.parse::<usize>().ok()?))
        {
            above.extend(&luggage.above);
            for &comment in &luggage.beside {
                if is_taken {
                    above.push(comment);
                    continue;
                }
                let gap = tree.slice(Span::new(
                    comment.start - self.blanks_before(comment.start),
                    comment.start,
                ));
                let _ = write!(
                    code,
                    "{}{}",
                    if gap.is_empty() { " " } else { gap },
                    tree.slice(comment)
                );
                is_taken = tree.is_line_comment(comment);
            }
        }
        let lines = self.on_own_lines(&above, &line_break) + self.dialect.newline;
        lines[self.dialect.newline.len()..].to_owned() + &code
    }
}

/// Gives the lines of a text that follow one line break another, but for the empty ones.
pub(super) fn reindent(text: &str, from: &str, to: &str) -> String {
    let mut lines = text.split(from);
    let mut result = lines.next().unwrap_or_default().to_owned();
    for line in lines {
        result += if line.starts_with(['\n', '\r']) || line.is_empty() {
            to.trim_end_matches([' ', '\t'])
        } else {
            to
        };
        result += line;
    }
    result
}
