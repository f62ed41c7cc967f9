//! Text for the ends of statements. Nested statements can end at one token, and the innermost's text
//! comes first.

use while_ls_syntax::{Span, StmtId, TokenId, TokenKind};

use super::editor::Editor;
use super::pending::{Ending, EndingKind};

impl Editor<'_> {
    pub(super) fn end_with_separator(&mut self, token: TokenId, stmt: StmtId) {
        self.endings.push(Ending {
            token,
            stmt,
            kind: EndingKind::Separator,
            text: String::new(),
            ends_with_closer: false,
        });
    }

    pub(super) fn place_endings(&mut self) {
        let mut endings = std::mem::take(&mut self.endings);
        endings.sort_by_key(|ending| (ending.token, std::cmp::Reverse(ending.stmt), ending.kind));
        for group in endings.chunk_by(|a, b| a.token == b.token) {
            let token = group[0].token;
            // In the manner of C, a `;` ends each plain statement and follows no closer.
            let is_like_c = self.dialect.terminates && !self.separates_closers();
            let (mut text, mut is_closed) = (
                String::new(),
                is_like_c && self.is_closer(token) && !self.substituted.contains(&token),
            );
            for ending in group.iter().filter(|ending| ending.kind != EndingKind::Separator) {
                let needs_terminator = ending.kind == EndingKind::Closer
                    || (ending.kind == EndingKind::Else && !self.dialect.writes_then);
                text += if is_like_c && needs_terminator && !is_closed { ";" } else { "" };
                text += &ending.text;
                is_closed = ending.ends_with_closer;
            }
            if is_like_c && is_closed {
                if !text.is_empty() && self.has_separator_after(token) {
                    self.delete_separators(token + 1);
                }
            } else if group.iter().any(|ending| ending.kind == EndingKind::Separator) {
                text.push(';');
            }
            self.end_with(token, &text);
        }
    }

    fn has_separator_after(&self, token: TokenId) -> bool {
        self.tree.tokens[token + 1].kind == TokenKind::Semicolon
            && !self.deleted_separators.contains(&(token + 1))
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
        let trailing = self.comments_in(Span::new(end, tree.tokens[next].span.start)).into_iter();
        let comment = trailing.take_while(|comment| tree.line_of(comment.start) == line).last();
        let line_end = comment.map(|comment| comment.end).filter(|&end| self.ends_line(end));
        let (Some(line_end), Some(first_break)) = (line_end, text.find(['\n', '\r'])) else {
            return self.insert(end, text.to_owned());
        };
        let (same_line, new_lines) = text.split_at(first_break);
        if next > token + 1 && self.has_separator_after(token) {
            self.insert(end, same_line.trim_end_matches(';').to_owned());
            self.insert(line_end, format!("{new_lines};"));
        } else {
            self.insert(end, same_line.to_owned());
            self.insert(line_end, new_lines.to_owned());
        }
    }
}
