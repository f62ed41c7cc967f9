//! Collects text edits, and makes them fit the text around them.

use std::ops::Range;

use rustc_hash::FxHashSet;
use while_ls_syntax::{Dialect, Span, StmtId, TokenId, TokenKind, Tree};

use super::labels::Labels;
use crate::answers::TextEdit;

pub(super) struct Editor<'t> {
    pub(super) tree: &'t Tree,
    pub(super) dialect: &'t Dialect,
    pub(super) labels: Labels,
    /// Text to delete together with the white space that would be left over.
    pub(super) holes: Vec<Span>,
    pub(super) deleted_separators: FxHashSet<TokenId>,
    pub(super) endings: Vec<Ending>,
    edits: Vec<TextEdit>,
}

/// Text for the end of a statement. Nested statements can end at one token, and the innermost's
/// text comes first.
pub(super) struct Ending {
    pub(super) token: TokenId,
    pub(super) stmt: StmtId,
    pub(super) kind: EndingKind,
    pub(super) text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EndingKind {
    Else,
    Statements,
    Closer,
}

impl<'t> Editor<'t> {
    pub(super) fn new(tree: &'t Tree, dialect: &'t Dialect) -> Self {
        Self {
            tree,
            dialect,
            labels: Labels::default(),
            holes: Vec::new(),
            deleted_separators: FxHashSet::default(),
            endings: Vec::new(),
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
        if !tree.tokens[tokens.start].starts_line {
            line_break += &self.dialect.indent;
        }
        let mut new = String::new();
        for &comment in tree.comments_in(span) {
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
            new += tree.slice(comment);
            new += if tree.is_line_comment(comment) { &line_break } else { " " };
        }
        self.edit(span, new + text);
    }

    /// A line end, and the margin of a token's line.
    pub(super) fn line_break(&self, token: TokenId) -> String {
        [self.dialect.newline, self.tree.margin(self.tree.tokens[token].span.start)].concat()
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
        self.edits.sort_by_key(|edit| (edit.span.start, edit.span.end > edit.span.start));
        let mut merged: Vec<TextEdit> = Vec::with_capacity(self.edits.len());
        for edit in self.edits {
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
        merged
    }

    fn place_endings(&mut self) {
        let mut endings = std::mem::take(&mut self.endings);
        endings.sort_by_key(|ending| (ending.token, std::cmp::Reverse(ending.stmt), ending.kind));
        for group in endings.chunk_by(|a, b| a.token == b.token) {
            let text: String = group.iter().map(|ending| ending.text.as_str()).collect();
            self.end_with(group[0].token, &text);
        }
    }

    /// New lines go after the comment that ends the token's line, so that it stays with its code.
    fn end_with(&mut self, token: TokenId, text: &str) {
        let tree = self.tree;
        let end = tree.tokens[token].span.end;
        let mut next = token + 1;
        while tree.tokens[next].kind == TokenKind::Semicolon && !tree.tokens[next].starts_line {
            next += 1;
        }
        let line = tree.line_of(end);
        let trailing = tree.comments_in(Span::new(end, tree.tokens[next].span.start)).iter();
        let comment = trailing.take_while(|comment| tree.line_of(comment.start) == line).last();
        let line_end = comment.map(|comment| comment.end).filter(|&end| self.ends_line(end));
        let (Some(line_end), Some(first_break)) = (line_end, text.find(['\n', '\r'])) else {
            return self.insert(end, text.to_owned());
        };
        let (same_line, new_lines) = text.split_at(first_break);
        if next > token + 1 && !self.deleted_separators.contains(&(token + 1)) {
            self.insert(end, same_line.trim_end_matches(';').to_owned());
            self.insert(line_end, format!("{new_lines};"));
        } else {
            self.insert(end, same_line.to_owned());
            self.insert(line_end, new_lines.to_owned());
        }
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
    before.ends_with(is_in_word) && after.starts_with(is_in_word)
}
