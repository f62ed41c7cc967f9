//! Brings a tree up to date after an edit, by parsing only the statements around it.
//!
//! That *window* is parsed alone, as it was and as it is. If the old one comes out as it did in the
//! file, and the two agree in all that the rest of the file can see, the new one takes its place.

mod cut;
mod part;
mod splice;
mod symbols;

use std::ops::Range;
use std::sync::Arc;

pub use self::cut::Cut;
use self::part::{Outside, Part, is_plain};
use crate::{MAX_FILE_BYTES, ProblemKind, StmtId, TokenId, Tree, check};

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

/// The window of the last edit. The next one most often falls into it, and need not parse it again.
#[derive(Default)]
pub(crate) struct LastWindow(Option<(Range<Cut>, Outside)>);

/// It is no part of what the tree says.
impl std::fmt::Debug for LastWindow {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("..")
    }
}

#[doc(hidden)]
impl Tree {
    /// What [`Tree::parse`] would give for a later text. `None` where only that can tell.
    pub fn edited(mut self, text: &Arc<String>) -> Option<(Tree, Edit)> {
        if !is_plain(&self) || text.len() > MAX_FILE_BYTES {
            return None;
        }
        let least = window(&self, changed(&self.text, text))?;
        let (window, before) = match self.file.last_window.0.take() {
            Some((last, outside))
                if last.start.byte <= least.start.byte && least.end.byte <= last.end.byte =>
            {
                (last, outside)
            }
            _ => {
                let bytes = least.start.byte as usize..least.end.byte as usize;
                let old = Part::parse(&self.text[bytes], &self)?;
                old.is_faithful(&self, &least).then(|| (least, old.outside()))?
            }
        };
        let (start, end) = (window.start.byte as usize, window.end.byte as usize);
        let part = Part::parse(text.get(start..end + text.len() - self.text.len())?, &self)?;
        let (now, is_last) = (part.outside(), end == self.text.len());
        if !(has_all_problems(&self, &window) && before.agrees_with(&now, is_last)) {
            return None;
        }
        let new = splice::splice(&mut self, &window, part.tree, text);
        let Range { start, end } = new;
        check::edited_file(&mut self, start.block..end.block, start.procedure..end.procedure);
        self.file.last_window = LastWindow(Some((start..end, now)));
        let is_local = !self.file.features.reach_far();
        Some((self, Edit { old: window, new, is_local }))
    }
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

fn has_all_problems(tree: &Tree, window: &Range<Cut>) -> bool {
    let is_inside = |span: crate::Span| (window.start.byte..=window.end.byte).contains(&span.start);
    let is_remark = |kind| matches!(kind, ProblemKind::ImplicitBlock(_));
    tree.problems.iter().all(|it| is_remark(it.kind) || is_inside(it.span))
}
