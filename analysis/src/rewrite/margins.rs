//! The margin that each line will have, once the bodies that go deeper or less deep have moved.

use while_ls_syntax::{Span, Tree};

use crate::answers::TextEdit;

/// What starts in a span, and has a margin that starts with `from`, gets `to` in its place.
pub(super) struct Shift {
    pub(super) span: Span,
    pub(super) from: String,
    pub(super) to: String,
}

#[derive(Default)]
pub(super) struct Margins {
    /// By their start, each with the one around it.
    shifts: Vec<(Shift, Option<usize>)>,
}

impl Margins {
    /// The spans nest.
    pub(super) fn new(mut shifts: Vec<Shift>) -> Self {
        shifts.retain(|shift| shift.from != shift.to);
        shifts.sort_by_key(|shift| (shift.span.start, std::cmp::Reverse(shift.span.end)));
        let mut margins = Self::default();
        for shift in shifts {
            let outer = margins.around(shift.span.start).next();
            margins.shifts.push((shift, outer));
        }
        margins
    }

    /// Innermost first.
    fn around(&self, offset: u32) -> impl Iterator<Item = usize> {
        let last =
            self.shifts.partition_point(|(shift, _)| shift.span.start <= offset).checked_sub(1);
        std::iter::successors(last, |&at| self.shifts[at].1)
            .filter(move |&at| offset < self.shifts[at].0.span.end)
    }

    /// The margin for a line that starts with what is at an offset.
    pub(super) fn at(&self, tree: &Tree, offset: u32) -> String {
        let mut margin = tree.margin(offset).to_owned();
        for Shift { from, to, .. } in self.around(offset).map(|at| &self.shifts[at].0) {
            if margin.starts_with(from.as_str()) {
                margin.replace_range(..from.len(), to);
            }
        }
        margin
    }

    /// The new margins of the lines whose start none of the edits touches. Those come in order.
    pub(super) fn edits(&self, tree: &Tree, others: &[TextEdit]) -> Vec<TextEdit> {
        let (mut edits, mut others, mut deleted_to) = (Vec::new(), others.iter().peekable(), 0);
        for (Shift { span, .. }, _) in self.shifts.iter().filter(|(_, outer)| outer.is_none()) {
            for &start in
                tree.line_starts.slice(&(tree.line_of(span.start)..tree.line_of(span.end) + 1))
            {
                let old = tree.margin(start);
                let end = start + old.len() as u32;
                while let Some(other) = others.next_if(|other| other.span.start < end) {
                    deleted_to = deleted_to.max(other.span.end);
                }
                let is_blank = tree.text[end as usize..].starts_with(['\n', '\r']);
                if is_blank || deleted_to >= start || !span.range().contains(&(end as usize)) {
                    continue;
                }
                let text = self.at(tree, end);
                edits.extend((text != old).then(|| TextEdit { span: Span::new(start, end), text }));
            }
        }
        edits
    }
}
