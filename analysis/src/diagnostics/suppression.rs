//! `while-ls: ignore CODE, …` comments.

use while_ls_syntax::Tree;

use crate::answers::{Code, Span};

/// The codes to ignore, each with a line, in ascending order.
pub(crate) struct Suppressions(Vec<(u32, Code)>);

impl Suppressions {
    pub(crate) fn of(tree: &Tree) -> Self {
        let mut ignored = Vec::new();
        for &comment in &tree.comments {
            let text = tree.slice(comment);
            for (at, marker) in text.match_indices("while-ls:") {
                let Some(list) = text[at + marker.len()..].trim_start().strip_prefix("ignore")
                else {
                    continue;
                };
                let line = tree.line_of(comment.start + at as u32);
                let words = list.split(|it: char| !it.is_alphanumeric() && it != '-');
                let codes = words.filter(|word| !word.is_empty()).map_while(Code::from_name);
                ignored.extend(codes.map(|code| (line, code)));
            }
        }
        ignored.sort_unstable();
        Self(ignored)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The codes that are ignored on the lines of a span.
    pub(crate) fn on(&self, tree: &Tree, span: Span) -> impl Iterator<Item = Code> {
        let (first, last) = (tree.line_of(span.start), tree.line_of(span.end));
        let from = &self.0[self.0.partition_point(|&(line, _)| line < first)..];
        from.iter().take_while(move |&&(line, _)| line <= last).map(|&(_, code)| code)
    }
}
