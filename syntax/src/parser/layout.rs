//! Where a statement ends by its indentation. This decides only in a text whose openers and
//! closers don't pair up.

use super::Parser;
use crate::TokenKind::*;
use crate::token::Word;
use crate::{Token, TokenId, Tree};

pub(super) struct Layout {
    /// The first token of each line that has one.
    starts: Vec<TokenId>,
    /// For each, the first token after the statement that the line holds.
    ends: Vec<TokenId>,
}

impl Layout {
    pub(super) fn of(tree: &Tree) -> Self {
        let starts: Vec<TokenId> =
            tree.tokens.ids().filter(|&it| tree.tokens[it].starts_line).collect();
        let mut ends = vec![tree.tokens.count() - 1; starts.len()];
        // The later lines that no shallower one comes before, with their depths.
        let mut later: Vec<(usize, u32)> = Vec::new();
        for line in (0..starts.len() - 1).rev() {
            let depth = tree.indentation(starts[line]);
            while later.pop_if(|(_, other)| *other > depth).is_some() {}
            if let Some(&(next, next_depth)) = later.last() {
                let goes_on = next_depth == depth && continues(tree.tokens[starts[next]]);
                ends[line] = if goes_on { ends[next] } else { starts[next] };
            }
            later.push((line, depth));
        }
        Self { starts, ends }
    }
}

/// Whether a line that starts so belongs to the statement above it.
fn continues(token: Token) -> bool {
    token.kind.ends_statements()
        || matches!(token.kind, Then | Do | LeftBrace | Begin | Is | And | Or)
        || token.word.is_annotation()
}

impl Parser {
    /// Where the statement on the line of a token ends, if the layout is to decide.
    #[inline]
    pub(super) fn layout_end(&self, token: TokenId) -> Option<TokenId> {
        let layout = self.layout.as_ref()?;
        Some(layout.ends[layout.starts.partition_point(|&start| start <= token) - 1])
    }

    /// Runs a rule as if the file ended before a token.
    #[inline]
    pub(super) fn fenced<T>(
        &mut self,
        fence: Option<TokenId>,
        rule: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let hidden = fence.filter(|&fence| fence >= self.at).map(|fence| {
            let token = &mut self.tree.tokens[fence];
            let hidden = (fence, token.kind, token.word);
            (token.kind, token.word) = (EndOfFile, Word::Other);
            hidden
        });
        let result = rule(self);
        if let Some((fence, kind, word)) = hidden {
            (self.tree.tokens[fence].kind, self.tree.tokens[fence].word) = (kind, word);
        }
        result
    }
}
