//! A part of a file that is parsed alone, and what the rest of the file can see of it.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::MARGIN;
use super::cut::Cut;
use super::symbols::words;
use crate::family::Census;
use crate::outline::Outline;
use crate::parser::{self, Guesses, signature_of};
use crate::tree::{Features, File};
use crate::unstable::ProcedureKind;
use crate::{TokenKind, Tree, lexer};

/// It is not yet checked.
pub(super) struct Part {
    pub(super) tree: Tree,
    has_closers: bool,
}

/// All that the rest of the file depends on.
pub(super) struct Outside {
    decisions: (bool, Option<Census>, Features),
    /// The name, the kind, how many parameters and results, and their order.
    procedures: Vec<(String, ProcedureKind, [usize; 2], Vec<bool>)>,
    globals: Vec<String>,
    /// The state in which it leaves the parser: the last tokens, and how many of them form the last
    /// statement. `None` if that has an error.
    ending: Option<(Vec<(TokenKind, u32)>, u32)>,
}

impl Outside {
    pub(super) fn agrees_with(&self, other: &Self, is_last: bool) -> bool {
        self.decisions == other.decisions
            && self.procedures == other.procedures
            && self.globals == other.globals
            && (is_last || (self.ending.is_some() && self.ending == other.ending))
    }
}

/// Whether each part of the file is read by the same rules, and by what stands near it alone.
pub(super) fn is_plain(tree: &Tree) -> bool {
    let File { percent_is_comment, is_partial, is_tangled, outline, .. } = &tree.file;
    let may_be_lone = matches!(outline.definitions[..], [0 | 1]);
    let is_ambiguous = tree.ambiguities().next().is_some();
    let is_program = tree.tokens[0].kind == TokenKind::Program;
    let is_silent = tree.is_silent || tree.procedures.iter().any(|it| it.is_silent);
    let is_special = *percent_is_comment || may_be_lone || is_program || is_ambiguous;
    !(is_special || is_silent || *is_partial || *is_tangled)
}

impl Part {
    /// Parses a part of a file by the file's rules. `None` if it can't be read without the rest.
    pub(super) fn parse(text: &str, whole: &Tree) -> Option<Self> {
        let mut tree = Tree { text: Arc::new(text.to_owned()), ..Tree::default() };
        let has_closers = lexer::lex(&mut tree).closers;
        let outline = Outline { is_lone: false, ..Outline::of(&tree) };
        let census = whole.file.census.map(|_| {
            Census::of(&tree.tokens, 0..tree.tokens.len()).with_definitions(&tree.tokens, &outline)
        });
        tree.is_closed = whole.is_closed;
        tree.file = File { census, family: whole.file.family, outline, ..tree.file };

        let words = if whole.procedures.is_empty() { FxHashMap::default() } else { words(&tree) };
        let defined = whole.procedures.iter().rev();
        let signatures = defined
            .filter_map(|it| Some((*words.get(whole.token_text(it.name))?, signature_of(it))))
            .collect();
        let outcome = parser::file(tree, &Guesses { signatures, ..Guesses::default() });
        let mut tree = outcome.tree;
        // To be first in the part is not to be first in the file.
        let outline = std::mem::take(&mut tree.file.outline);
        let is_usable = is_plain(&tree)
            && outcome.limit.is_none()
            && tree.inputs.is_none()
            && tree.outputs.is_none()
            && outline.definitions.len() == tree.procedures.len();
        tree.file.outline = outline;
        is_usable.then_some(Self { tree, has_closers })
    }

    pub(super) fn outside(&self) -> Outside {
        let tree = &self.tree;
        let procedures = tree.procedures.iter().map(|it| {
            let counts = [it.parameters.len(), it.results.len()];
            (tree.token_text(it.name).to_owned(), it.kind, counts, signature_of(it))
        });
        let globals = tree.declared.iter().filter(|&&name| tree.procedure_at(name).is_none());
        let ending = tree.children(0).last().and_then(|last| {
            let length = tree.text.len() as u32;
            let tokens = tree.tokens.iter().rev().take(MARGIN as usize);
            let tokens = tokens.map(|it| (it.kind, length - it.span.start)).collect();
            let stmts = tree.stmts.slice(&(last..tree.stmts.count()));
            let is_sound = !stmts.iter().any(|it| it.has_error);
            is_sound.then(|| (tokens, tree.tokens.count() - tree.stmts[last].tokens.start))
        });
        Outside {
            decisions: (self.has_closers, tree.file.census, tree.file.features),
            procedures: procedures.collect(),
            globals: globals.map(|&name| tree.token_text(name).to_owned()).collect(),
            ending,
        }
    }

    /// Whether it has the tokens and the statements that the window has in the file.
    pub(super) fn is_faithful(&self, whole: &Tree, window: &Range<Cut>) -> bool {
        let (part, Range { start, end }) = (&self.tree, window);
        // Only the checks tell `len` from another function.
        let parsed = |kind| if kind == TokenKind::Length { TokenKind::Function } else { kind };
        let kinds = whole.tokens.slice(&(start.token..end.token)).iter().map(|it| parsed(it.kind));
        let stmts = whole.stmts.slice(&(start.stmt..end.stmt)).iter();
        let extents = stmts.map(|it| it.tokens.start - start.token..it.tokens.end - start.token);
        kinds.eq(part.tokens.iter().map(|it| it.kind).take(part.tokens.len() - 1))
            && extents.eq(part.stmts.iter().map(|it| it.tokens.clone()))
    }
}
