//! Brings a tree up to date after an edit, by parsing only the statements around it.
//!
//! That *window* is parsed alone, as it was and as it is. If the old one comes out as it did in the
//! file, and the two agree in all that the rest of the file can see, the new one takes its place.

mod cut;
mod splice;
mod symbols;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::cut::Cut;
use crate::family::Census;
use crate::outline::Outline;
use crate::parser::{self, Guesses, signature_of};
use crate::tree::File;
use crate::{MAX_FILE_BYTES, ProblemKind, StmtId, Symbol, TokenId, TokenKind, Tree, check, lexer};

/// The unchanged tokens on each side of the edit: more than any rule looks ahead or back.
const MARGIN: u32 = 256;

/// The statements that [`Tree::edited`] replaced.
#[derive(Clone, Debug)]
pub struct Edit {
    pub old: Range<Cut>,
    pub new: Range<Cut>,
    /// Every name outside them has the scope and the type that it had.
    pub is_local: bool,
}

#[doc(hidden)]
impl Tree {
    /// What [`Tree::parse`] would give for a later text. `None` where only that can tell.
    pub fn edited(mut self, text: &Arc<String>) -> Option<(Tree, Edit)> {
        if !is_plain(&self) || text.len() > MAX_FILE_BYTES {
            return None;
        }
        let window = window(&self, changed(&self.text, text))?;
        let (start, end) = (window.start.byte as usize, window.end.byte as usize);
        let old = alone(&self.text[start..end], &self)?;
        let new = alone(text.get(start..end + text.len() - self.text.len())?, &self)?;
        let is_last = end == self.text.len();
        let fits = is_faithful(&old.tree, &self, &window)
            && old.outside() == new.outside()
            && (is_last || end_alike(&old.tree, &new.tree));
        if !fits {
            return None;
        }
        let new = splice::splice(&mut self, &window, new.tree, text);
        let Range { start, end } = new;
        check::edited_file(&mut self, start.block..end.block, start.procedure..end.procedure);
        let is_local = !self.file.features.reach_far();
        Some((self, Edit { old: window, new, is_local }))
    }
}

/// Whether each part of the file is read by the same rules, and by what stands near it alone.
fn is_plain(tree: &Tree) -> bool {
    let File { percent_is_comment, is_partial, is_tangled, outline, .. } = &tree.file;
    let may_be_lone = matches!(outline.definitions[..], [0 | 1]);
    let is_ambiguous = tree.ambiguities().next().is_some();
    let is_program = tree.tokens[0].kind == TokenKind::Program;
    let is_silent = tree.is_silent || tree.procedures.iter().any(|it| it.is_silent);
    let is_special = *percent_is_comment || may_be_lone || is_program || is_ambiguous;
    !(is_special || is_silent || *is_partial || *is_tangled)
}

/// The bytes of the old text that the edit replaced.
fn changed(old: &str, new: &str) -> Range<u32> {
    const CHUNK: usize = 256;
    fn equal<T: PartialEq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> usize {
        old.zip(new).take_while(|(old, new)| old == new).count()
    }
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let mut start = CHUNK * equal(old.chunks_exact(CHUNK), new.chunks_exact(CHUNK));
    start += equal(old[start..].iter(), new[start..].iter());
    let (old, new) = (&old[start..], &new[start..]);
    let mut kept = CHUNK * equal(old.rchunks_exact(CHUNK), new.rchunks_exact(CHUNK));
    kept += equal(old[..old.len() - kept].iter().rev(), new[..new.len() - kept].iter().rev());
    start as u32..(start + old.len() - kept) as u32
}

/// Whole lines with whole statements of the top level, if they are a small part of the file and
/// hold all its errors. The first statement, which decides much, is never among them.
fn window(tree: &Tree, changed: Range<u32>) -> Option<Range<Cut>> {
    let near = tree.tokens_in(crate::Span::new(changed.start, changed.end));
    let holding = |token: TokenId| {
        let last = tree.stmts.partition_point(|it| it.tokens.start <= token).checked_sub(1)?;
        let owner = |&stmt: &StmtId| tree.bodies[tree.stmts[stmt].parent].owner;
        std::iter::successors(Some(last as StmtId), owner).last()
    };
    let before = |&stmt: &StmtId| holding(tree.stmts[stmt].tokens.start.checked_sub(1)?);
    let after = |&stmt: &StmtId| Some(tree.stmts[stmt].end).filter(|&it| it < tree.stmts.count());
    let start = std::iter::successors(holding(near.start.checked_sub(MARGIN)?), before)
        .find_map(|stmt| Cut::before(tree, stmt))?;
    // The last statement is one that the edit did not touch.
    let untouched = after(&holding(near.end)?).unwrap_or_default();
    let end = std::iter::successors(after(&holding(near.end + MARGIN)?.max(untouched)), after)
        .find_map(|stmt| Cut::before(tree, stmt))
        .unwrap_or_else(|| Cut::end_of(tree));

    let has_word_before = tree.symbols.first().is_some_and(|it| it.start < start.byte);
    let is_small = (end.token - start.token) * 3 <= tree.tokens.count();
    let has_error = |stmts: Range<StmtId>| tree.stmts.slice(&stmts).iter().any(|it| it.has_error);
    let has_other_error = tree.first_error().is_some()
        && (has_error(0..start.stmt) || has_error(end.stmt..tree.stmts.count()));
    (has_word_before && is_small && !has_other_error).then_some(start..end)
}

/// A part of a file, parsed and not yet checked.
struct Part {
    tree: Tree,
    has_closers: bool,
}

/// Parses a part of a file by the file's rules. `None` if it can't be read without the rest.
fn alone(text: &str, whole: &Tree) -> Option<Part> {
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
    is_usable.then_some(Part { tree, has_closers })
}

fn words(tree: &Tree) -> FxHashMap<&str, Symbol> {
    tree.symbols.ids().map(|symbol| (tree.symbol_text(symbol), symbol)).collect()
}

impl Part {
    /// All that the rest of the file depends on.
    fn outside(&self) -> impl PartialEq {
        let tree = &self.tree;
        let procedures = Vec::from_iter(tree.procedures.iter().map(|it| {
            let counts = (it.parameters.len(), it.results.len());
            (tree.token_text(it.name), it.kind, counts, signature_of(it))
        }));
        let globals = tree.declared.iter().filter(|&&name| tree.procedure_at(name).is_none());
        let globals = Vec::from_iter(globals.map(|&name| tree.token_text(name)));
        (self.has_closers, tree.file.census, tree.file.features, procedures, globals)
    }
}

/// Whether the window alone has the tokens and the statements that it has in the file.
fn is_faithful(part: &Tree, whole: &Tree, window: &Range<Cut>) -> bool {
    let Range { start, end } = window;
    // Only the checks tell `len` from another function.
    let parsed = |kind| if kind == TokenKind::Length { TokenKind::Function } else { kind };
    let kinds = whole.tokens.slice(&(start.token..end.token)).iter().map(|it| parsed(it.kind));
    let stmts = whole.stmts.slice(&(start.stmt..end.stmt)).iter();
    let extents = stmts.map(|it| it.tokens.start - start.token..it.tokens.end - start.token);
    let is_inside = |span: crate::Span| (start.byte..=end.byte).contains(&span.start);
    let is_remark = |kind| matches!(kind, ProblemKind::ImplicitBlock(_));
    kinds.eq(part.tokens.iter().map(|it| it.kind).take(part.tokens.len() - 1))
        && extents.eq(part.stmts.iter().map(|it| it.tokens.clone()))
        && whole.problems.iter().all(|it| is_remark(it.kind) || is_inside(it.span))
}

/// Whether the parser leaves both in the same state: with the same tokens behind it, the last of
/// which form the same sound statement.
fn end_alike(old: &Tree, new: &Tree) -> bool {
    let ending = |tree: &Tree| {
        let tokens = tree.tokens.iter().rev().take(MARGIN as usize);
        let length = tree.text.len() as u32;
        let tokens = Vec::from_iter(tokens.map(|it| (it.kind, length - it.span.start)));
        let last = tree.children(0).last()?;
        let is_sound = !tree.stmts.slice(&(last..tree.stmts.count())).iter().any(|it| it.has_error);
        is_sound.then(|| (tokens, tree.tokens.count() - tree.stmts[last].tokens.start))
    };
    ending(old).is_some_and(|old| Some(old) == ending(new))
}
