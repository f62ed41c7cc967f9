//! `while-ls: ignore CODE, …` comments.

use while_ls_syntax::Tree;

use crate::answers::{Code, Span};
use crate::db::{self, Db};

const MARKER: &str = "while-ls:";

/// In textual order.
pub(crate) struct Suppressions(pub(super) Vec<Ignored>);

/// One word of a comment's list, or a list without any.
pub(super) struct Ignored {
    pub(super) line: u32,
    /// `None` if the word is no code.
    pub(super) code: Option<Code>,
    /// Empty if the list is.
    pub(super) word: Span,
    /// From `while-ls:` to the end of the list.
    pub(super) directive: Span,
    pub(super) comment: Span,
}

#[salsa::tracked(no_eq)]
pub(crate) fn suppressions(db: &dyn Db) -> Suppressions {
    Suppressions::of(db::tree(db))
}

impl Suppressions {
    pub(crate) fn of(tree: &Tree) -> Self {
        let mut all = Vec::new();
        for &comment in &tree.comments {
            let text = tree.slice(comment);
            for (at, _) in text.match_indices(MARKER) {
                let rest = text[at + MARKER.len()..].trim_start().strip_prefix("ignore");
                let Some(list) = rest.filter(|it| !it.starts_with(char::is_alphanumeric)) else {
                    continue;
                };
                let list_start = comment.end - list.len() as u32;
                let mut words = listed(list, list_start);
                words.extend(words.is_empty().then_some(Span::at(list_start)));
                let directive = Span::new(comment.start + at as u32, words[words.len() - 1].end);
                let line = tree.line_of(directive.start);
                let code = |word: Span| Code::from_name(tree.slice(word));
                all.extend(words.into_iter().map(|word| Ignored {
                    line,
                    code: code(word),
                    word,
                    directive,
                    comment,
                }));
            }
        }
        Self(all)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The codes that are ignored on the lines of a span.
    pub(crate) fn on(&self, tree: &Tree, span: Span) -> impl Iterator<Item = Code> {
        self.indices_on(tree, span).filter_map(|at| self.0[at].code)
    }

    pub(super) fn indices_on(&self, tree: &Tree, span: Span) -> std::ops::Range<usize> {
        let (first, last) = (tree.line_of(span.start), tree.line_of(span.end));
        self.0.partition_point(|it| it.line < first)..self.0.partition_point(|it| it.line <= last)
    }
}

/// The words that are meant as codes: the first, and each further one that is a code or follows a
/// comma and looks like one. Prose may come after them.
fn listed(list: &str, start: u32) -> Vec<Span> {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '-' || it == '_';
    let (mut words, mut end) = (Vec::new(), 0);
    while let Some(gap) = list[end..].find(char::is_alphanumeric) {
        let from = end + gap;
        let word = list[from..].split(|it| !is_in_word(it)).next().unwrap_or_default();
        let is_listed = match words.is_empty() {
            true => !list[end..from].contains(['\n', '\r']),
            false => list[end..from].trim() == "," && word.contains(['-', '_']),
        };
        if !is_listed && Code::from_name(word).is_none() {
            break;
        }
        end = from + word.len();
        words.push(Span::new(start + from as u32, start + end as u32));
    }
    words
}
