//! Collects text edits, and makes them fit the text around them.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashSet;
use while_ls_syntax::{Dialect, Span, StmtId, TokenId, Tree};

use super::margins::Margins;
use super::pending::{Ending, Luggage, MARK};
use super::script::Script;
use crate::answers::TextEdit;

pub(super) struct Editor<'t> {
    pub(super) tree: &'t Tree,
    pub(super) dialect: &'t Dialect,
    /// The comments that are written elsewhere.
    pub(super) carried: &'t BTreeSet<Span>,
    pub(super) frozen: &'t BTreeSet<StmtId>,
    pub(super) highest_label: Option<u32>,
    pub(super) margins: Margins,
    /// The tokens that get a line of their own.
    pub(super) line_starters: FxHashSet<TokenId>,
    /// Text to delete together with the white space that would be left over.
    pub(super) holes: Vec<Span>,
    pub(super) deleted_separators: FxHashSet<TokenId>,
    /// The last token of each statement that gives way to others.
    pub(super) substituted: FxHashSet<TokenId>,
    pub(super) endings: Vec<Ending>,
    pub(super) luggage: Vec<Luggage>,
    pub(super) separates_closers: OnceCell<bool>,
    pub(super) closers: OnceCell<Vec<TokenId>>,
    edits: Vec<TextEdit>,
}

impl<'t> Editor<'t> {
    pub(super) fn new(script: &'t Script<'t>) -> Self {
        Self {
            tree: script.tree,
            dialect: script.dialect,
            carried: &script.carried,
            frozen: &script.frozen,
            highest_label: None,
            margins: Margins::default(),
            line_starters: FxHashSet::default(),
            holes: Vec::new(),
            deleted_separators: FxHashSet::default(),
            substituted: FxHashSet::default(),
            endings: Vec::new(),
            luggage: Vec::new(),
            separates_closers: OnceCell::new(),
            closers: OnceCell::new(),
            edits: Vec::new(),
        }
    }

    pub(super) fn edit(&mut self, span: Span, text: String) {
        self.edits.push(TextEdit { span, text });
    }

    pub(super) fn insert(&mut self, offset: u32, text: String) {
        self.edit(Span::at(offset), text);
    }

    /// The comments among the tokens go in front of the new text.
    pub(super) fn replace(&mut self, tokens: &Range<TokenId>, text: &str) {
        let tree = self.tree;
        let span = tree.span(tokens);
        let mut line_break = self.line_break(tokens.start);
        if !tree.tokens[tokens.start].starts_line && !self.line_starters.contains(&tokens.start) {
            line_break += &self.dialect.indent;
        }
        let is_multi_line =
            tree.tokens[tokens.start].starts_line && tree.slice(span).contains(['\n', '\r']);
        let mut new = String::new();
        for comment in self.comments_in(span) {
            if new.is_empty() && !self.starts_line(span.start) {
                // A blank after `--` would start a comment.
                let before = &tree.text[..span.start as usize];
                new += if is_percent_comment(tree, comment) {
                    &line_break
                } else if before.ends_with(' ') || before.ends_with("--") {
                    ""
                } else {
                    " "
                };
            } else if is_percent_comment(tree, comment)
                && !new.is_empty()
                && !new.ends_with(&line_break)
            {
                new += &line_break;
            }
            new += &self.comment_text(comment, &line_break);
            new += if tree.is_line_comment(comment) || is_multi_line { &line_break } else { " " };
        }
        self.edit(span, new + text);
    }

    /// A line end, and the margin that a token's line will have.
    pub(super) fn line_break(&self, token: TokenId) -> String {
        [self.dialect.newline, &self.margins.at(self.tree, self.tree.tokens[token].span.start)]
            .concat()
    }

    /// A line, without its end and without a byte-order mark.
    pub(super) fn line(&self, line: u32) -> Span {
        let tree = self.tree;
        let end =
            tree.line_starts.get(line as usize + 1).map_or(tree.text.len() as u32, |&next| next);
        let text = tree.slice(Span::new(tree.line_starts[line], end));
        let text = if line == 0 { text.strip_prefix('\u{feff}').unwrap_or(text) } else { text };
        let start = end - text.len() as u32;
        Span::new(start, start + text.trim_end_matches(['\n', '\r']).len() as u32)
    }

    pub(super) fn blanks_before(&self, offset: u32) -> u32 {
        let before = &self.tree.text[..offset as usize];
        (before.len() - before.trim_end_matches(is_blank).len()) as u32
    }

    pub(super) fn blanks_after(&self, offset: u32) -> u32 {
        let after = &self.tree.text[offset as usize..];
        (after.len() - after.trim_start_matches(is_blank).len()) as u32
    }

    /// Whether only white space comes before an offset on its line.
    pub(super) fn starts_line(&self, offset: u32) -> bool {
        let before = &self.tree.text[..(offset - self.blanks_before(offset)) as usize];
        matches!(before, "" | "\u{feff}") || before.ends_with(['\n', '\r'])
    }

    pub(super) fn ends_line(&self, offset: u32) -> bool {
        let after = &self.tree.text[(offset + self.blanks_after(offset)) as usize..];
        after.is_empty() || after.starts_with(['\n', '\r'])
    }

    pub(super) fn finish(mut self) -> Vec<TextEdit> {
        self.place_endings();
        self.close_holes();
        let order = |edit: &TextEdit| (edit.span.start, edit.span.end > edit.span.start);
        self.edits.sort_by_key(order);
        // A new margin comes before whatever is inserted at the start of its line.
        let mut edits = self.margins.edits(self.tree, &self.edits);
        edits.append(&mut self.edits);
        edits.sort_by_key(order);
        let mut merged: Vec<TextEdit> = Vec::with_capacity(edits.len());
        for edit in edits {
            match merged.last_mut() {
                Some(last) if edit.span.start <= last.span.end => {
                    last.span.end = last.span.end.max(edit.span.end);
                    if are_glued(&last.text, &edit.text) {
                        last.text.push(' ');
                    }
                    last.text += &edit.text;
                }
                _ => merged.push(edit),
            }
        }
        let text = self.tree.text.as_str();
        for edit in &mut merged {
            let (before, after) =
                (&text[..edit.span.start as usize], &text[edit.span.end as usize..]);
            if are_glued(before, if edit.text.is_empty() { after } else { &edit.text }) {
                edit.text.insert(0, ' ');
            }
            if are_glued(&edit.text, after) {
                edit.text.push(' ');
            }
        }
        self.unpack_comments(merged)
    }
}

/// Such a comment is one only while some `%` of the file starts a line or follows a `;`.
pub(super) fn is_percent_comment(tree: &Tree, comment: Span) -> bool {
    tree.slice(comment).starts_with('%')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\n' | '\r')
}

fn are_glued(before: &str, after: &str) -> bool {
    let is_in_word = |character: char| character.is_alphanumeric() || "_'′’".contains(character);
    // A tag stands at the edge of a statement, which is mostly a word.
    let is_in_word = |character: char| is_in_word(character) || character == MARK;
    before.ends_with(is_in_word) && after.starts_with(is_in_word)
}
