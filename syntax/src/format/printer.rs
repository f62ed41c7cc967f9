//! Writes out tokens and comments, with the white space between them.

use rustc_hash::FxHashMap;

use super::lines::{Gap, Lines};
use crate::TokenKind::*;
use crate::token::Word;
use crate::{Dialect, MAX_FILE_BYTES, Span, TokenId, Tree};

/// `None` if the text grows too large.
pub(super) fn print(tree: &Tree, lines: &Lines) -> Option<String> {
    let bases = lines.gaps.iter().filter_map(|gap| match gap {
        Gap::AsWritten(base) => Some((*base, String::new())),
        _ => None,
    });
    let mut printer = Printer {
        tree,
        dialect: Dialect::of(tree),
        keeps_margins: lines.keeps_margins,
        text: String::new(),
        margin: String::new(),
        bases: bases.collect(),
    };
    if tree.text.starts_with('\u{feff}') {
        printer.text.push('\u{feff}');
    }
    for token in tree.tokens.ids() {
        printer.token(token, lines.gaps[token]);
        if printer.text.len() > MAX_FILE_BYTES {
            return None;
        }
    }
    Some(printer.text)
}

struct Printer<'t> {
    tree: &'t Tree,
    dialect: Dialect,
    keeps_margins: bool,
    text: String,
    /// That of the last line with a token.
    margin: String,
    /// The new margins of the tokens that other lines keep their depth against.
    bases: FxHashMap<TokenId, String>,
}

impl Printer<'_> {
    /// Prints a token and the comments before it.
    fn token(&mut self, token: TokenId, gap: Gap) {
        let tree = self.tree;
        let span = tree.tokens[token].span;
        let mut end = token.checked_sub(1).map_or(0, |previous| tree.tokens[previous].span.end);
        let comments = tree.comments_in(Span::new(end, span.start));
        let mut margin = self.margin_of(span.start, gap);
        // Only a `;` loses its line break, and not after a comment.
        if margin.is_none() && !comments.is_empty() && tree.tokens[token].starts_line {
            margin = Some(self.margin.clone());
        }
        // The comments on the line of a statement, and before it, describe it.
        let may_lead = !matches!(gap, Gap::Closer(_)) && tree.tokens[token].kind != EndOfFile;
        let leading = self.leading_comments(comments, span.start).filter(|_| may_lead);
        let (above, before) = comments.split_at(leading.unwrap_or(comments.len()));
        for &comment in above {
            let lines = self.lines_between(end, comment.start);
            let own = (lines > 0 || end == 0).then(|| self.comment_margin(comment, token, gap));
            match &own {
                Some(own) => self.new_line(lines, own),
                None => self.text.push(' '),
            }
            self.comment(comment);
            end = comment.end;
        }
        let lines = self.lines_between(end, before.first().map_or(span.start, |it| it.start));
        if let Some(margin) = margin {
            let ends_body = matches!(gap, Gap::Closer(_)) || tree.tokens[token].kind == EndOfFile;
            // A comment that ends on this line may silence it.
            if above.is_empty()
                || lines > 0
                || !self.is_ignore(above[above.len() - 1])
                || span.start == span.end
            {
                self.new_line(if ends_body { 1 } else { lines }, &margin);
            } else {
                self.text.push(' ');
            }
            self.margin = margin;
        } else if !comments.is_empty() || (token > 0 && is_spaced(tree, token)) {
            self.text.push(' ');
        }
        for &comment in before {
            self.comment(comment);
            self.text.push(' ');
        }
        if let Some(base) = self.bases.get_mut(&token) {
            base.clone_from(&self.margin);
        }
        self.text.push_str(tree.slice(span));
    }

    fn is_ignore(&self, comment: Span) -> bool {
        self.tree.slice(comment).contains("while-ls:")
    }

    /// Where the comments start that lie wholly on the line of the token at `start`.
    fn leading_comments(&self, comments: &[Span], start: u32) -> Option<usize> {
        let line = self.tree.line_starts[self.tree.line_of(comments.first().map(|_| start)?)];
        Some(comments.partition_point(|comment| comment.start < line))
    }

    /// The margin of a new line for what stands at an offset.
    fn margin_of(&self, offset: u32, gap: Gap) -> Option<String> {
        match gap {
            Gap::None => None,
            Gap::Line(level) | Gap::Closer(level) => {
                Some(self.dialect.indent.repeat(level as usize))
            }
            Gap::AsWritten(_) if self.keeps_margins => Some(self.tree.margin(offset).to_owned()),
            Gap::AsWritten(base) => {
                let start = self.tree.tokens[base].span.start;
                let new = self.bases.get(&base).map_or("", String::as_str);
                let deeper = self.tree.margin(offset).strip_prefix(self.tree.margin(start));
                let width = self
                    .tree
                    .width_of_margin(offset)
                    .saturating_sub(self.tree.width_of_margin(start));
                let is_alike = |deeper: &&str| !deeper.contains('\t') || !new.contains(' ');
                Some(deeper.filter(is_alike).map_or_else(
                    || format!("{new}{}", " ".repeat(width as usize)),
                    |it| format!("{new}{it}"),
                ))
            }
        }
    }

    /// The margin of a comment on a line of its own, above a token.
    fn comment_margin(&self, comment: Span, token: TokenId, gap: Gap) -> String {
        let tree = self.tree;
        let (depth, next) = (tree.width_of_margin(comment.start), tree.tokens[token]);
        let is_deeper = next.starts_line && depth > tree.indentation(token);
        let margin = match gap {
            Gap::Closer(level) => {
                let is_above_else = next.kind == Else && next.starts_line && !is_deeper;
                self.margin_of(0, Gap::Line(level + u32::from(!is_above_else)))
            }
            // It ends the indented body above it.
            Gap::Line(level) if is_deeper && token > 0 && depth >= tree.indentation(token - 1) => {
                let own = self.dialect.indent.repeat(level as usize);
                let was_deeper = tree.indentation(token - 1) > tree.indentation(token);
                Some(if was_deeper && self.margin.len() > own.len() {
                    self.margin.clone()
                } else {
                    own
                })
            }
            gap => self.margin_of(comment.start, gap),
        };
        margin.unwrap_or_else(|| self.margin.clone())
    }

    /// Prints a comment. Its later lines move as far as the margin of its first has.
    fn comment(&mut self, comment: Span) {
        let text = self.tree.slice(comment).trim_end_matches([' ', '\t']);
        if !text.contains(['\n', '\r']) {
            return self.text.push_str(text);
        }
        let blanks = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let line = self.text[self.text.rfind(['\n', '\r']).map_or(0, |at| at + 1)..]
            .trim_start_matches('\u{feff}');
        let (new, old) = (line[..blanks(line)].to_owned(), self.tree.margin(comment.start));
        let is_blank = |line: &str| line.trim_matches([' ', '\t', '\n', '\r']).is_empty();
        let later = || text.split_inclusive(['\n', '\r']).skip(1);
        // A line that is further left than the first was put there on purpose.
        let can_move =
            blanks(old) == old.len() && later().all(|line| is_blank(line) || line.starts_with(old));
        self.text.extend(text.split_inclusive(['\n', '\r']).next());
        for line in later() {
            if can_move && !is_blank(line) {
                self.text.extend([&new, &line[old.len()..]]);
            } else {
                self.text.push_str(line);
            }
        }
    }

    fn lines_between(&self, start: u32, end: u32) -> u32 {
        let has_break = self.tree.slice(Span::new(start, end)).contains(['\n', '\r']);
        if has_break { self.tree.line_of(end) - self.tree.line_of(start) } else { 0 }
    }

    /// Starts a line, after one blank line if the source had any.
    fn new_line(&mut self, lines: u32, margin: &str) {
        if !self.text.trim_start_matches('\u{feff}').is_empty() {
            self.text.extend(std::iter::repeat_n(self.dialect.newline, lines.clamp(1, 2) as usize));
        }
        self.text.push_str(margin);
    }
}

/// Whether a space goes between a token and the one before it on its line.
fn is_spaced(tree: &Tree, token: TokenId) -> bool {
    let (before, after) = (tree.tokens[token - 1], tree.tokens[token]);
    let as_written = before.span.end < after.span.start;
    let is_step = |token: TokenId| !tree.token_text(token).ends_with('=');
    let in_annotation = || {
        let next = tree.annotations.partition_point(|it| it.tokens.end <= token);
        tree.annotations.get(next).is_some_and(|it| it.tokens.start < token)
    };
    match (before.kind, after.kind) {
        (_, Semicolon | Comma | RightParen | RightBracket | Label | Caret | Dot | Merged) => false,
        (_, LeftIndex | RightIndex | RightArray) | (LeftIndex | LeftArray, _) => false,
        // Two dashes before a space would start a comment.
        (Sign, Sign) => true,
        (LeftParen | LeftBracket | Sign, _) | (Function | Length | Nondet | Tag, LeftParen) => {
            false
        }
        (Name | RightIndex, Update) => !is_step(token),
        (Merged, Name) if tree.tokens[token - 2].kind == Update && is_step(token - 2) => false,
        (Not, _) => tree.token_text(token - 1).starts_with(char::is_alphabetic),
        (Logic, _) => !matches!(tree.token_text(token - 1), "\\" | "∀" | "∃"),
        (LeftBrace, _) | (_, RightBrace) if in_annotation() => as_written,
        (Keyword, LeftParen) if before.word.is_annotation() || before.word == Word::Havoc => {
            as_written
        }
        (Print | Read | Assert | In | Out, LeftParen) | (_, Colon) => as_written,
        _ => true,
    }
}
