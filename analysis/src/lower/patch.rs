//! After an edit of a program without procedures, lowers only the statements that were parsed again.

use std::sync::Arc;

use while_ls_syntax::unstable::Edit;

use super::lowering::{Lowered, Lowering};
use super::source_map::SourceMap;
use super::statements;
use crate::answers::Options;
use crate::collections::{Id, IdVec, Ids, NONE};
use crate::db::{self, Db};
use crate::ir::{self, BlockId, Spliced};

/// The main program, as `afresh` would lower it.
pub(super) fn patched_or(db: &dyn Db, afresh: impl FnOnce() -> Lowered) -> Lowered {
    let tree = db::tree(db);
    if tree.first_error().is_some() || !tree.annotations.is_empty() {
        return afresh();
    }
    let lowered = patched(db).unwrap_or_else(afresh);
    db.untracked().keep(Box::new((db::options(db), lowered.clone())));
    lowered
}

fn patched(db: &dyn Db) -> Option<Lowered> {
    let (tree, options) = (db::tree(db), db::options(db));
    let (edit, kept) = db.untracked().inherit()?;
    let (old_options, old) = *kept.downcast::<(Options, Lowered)>().ok()?;
    let (start, end) = (edit.new.start, edit.new.end);
    // What is declared gets its number before all the statements.
    let declares = tree.declared.iter().any(|name| (start.token..end.token).contains(name));
    if !edit.is_local || old_options != options || declares {
        return None;
    }
    let size = [end.block - start.block, end.node - start.node].map(|it| it as usize);
    let mut lowering = Lowering::with_capacity(tree, None, db.names(), options, size);
    statements::lower_part(&mut lowering, start.stmt..end.stmt);
    let part = lowering.finish();

    let first_from = |stmt: u32| old.map.blocks.first_failing(|&(it, _)| it < stmt);
    let window = Ids::new(first_from(edit.old.start.stmt), first_from(edit.old.end.stmt));
    let spliced = ir::splice(&old.body, window, &part.body)?;
    let map = source_map(&old, window, &part.map, &spliced, &edit);
    Some(Lowered { body: Arc::new(spliced.body), map: Arc::new(map) })
}

fn source_map(
    old: &Lowered,
    window: Ids<BlockId>,
    part: &SourceMap,
    spliced: &Spliced,
    edit: &Edit,
) -> SourceMap {
    let by = edit.new.end.minus(edit.old.end);
    let moved = |id: u32, by: u32| if id == NONE { NONE } else { id.wrapping_add(by) };
    let node_at = |block: BlockId| old.body.nodes_of(block - 1).end;
    let nodes = Ids::new(node_at(window.start), node_at(window.end));

    let Spliced { body, from_part, from_old } = spliced;
    let token = |&it: &u32| if it < edit.old.end.token { it } else { moved(it, by.token) };
    let kept = body.variables.len() - from_part.len() - from_old.len();
    let variables = (old.map.variables.iter().take(kept).map(token))
        .chain(from_part.iter().map(|&var| part.variables[var]))
        .chain(from_old.iter().map(|&var| token(&old.map.variables[var])));
    SourceMap {
        blocks: replaced(&old.map.blocks, window, &part.blocks, |(stmt, block)| {
            (moved(stmt, by.stmt), moved(block, by.block))
        }),
        nodes: replaced(&old.map.nodes, nodes, &part.nodes, |node| moved(node, by.node)),
        variables: variables.collect(),
    }
}

fn replaced<I: Id, T: Copy>(
    old: &IdVec<I, T>,
    window: Ids<I>,
    part: &IdVec<I, T>,
    moved: impl Fn(T) -> T,
) -> IdVec<I, T> {
    let mut new = IdVec::with_capacity(old.len() + part.len() - window.len());
    new.extend_from_slice(old.slice(Ids::new(I::new(0), window.start)));
    new.extend_from_slice(part);
    new.extend(old.slice(Ids::new(window.end, old.end())).iter().map(|&it| moved(it)));
    new
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use while_ls_tests::random::{self, Shape, edit};

    use crate::answers::Options;
    use crate::db::{self, Database};
    use crate::ir::BodyId;
    use crate::lower::{bare, key};

    #[test]
    fn a_patched_body_equals_a_fresh_one() {
        let further =
            Shape { updates: true, loops: true, jumps: true, havoc: true, ..Shape::RUNNABLE };
        let patches = Cell::new(0);
        for shape in [Shape::RUNNABLE, Shape::WHILE, further] {
            random::check_as_written(10, shape.long(), |case| {
                let (mut rng, mut text) = (case.rng(), case.text().to_owned());
                let mut db = Database::new(text.clone(), Options::default());
                for _ in 0..20 {
                    bare(&db, key(&db, BodyId::MAIN));
                    text = edit(&text, case.text(), &mut rng);
                    db.set_text(text.clone());
                    let is_sound = db::tree(&db).first_error().is_none();
                    let Some(patched) = is_sound.then(|| super::patched(&db)).flatten() else {
                        continue;
                    };
                    let db = Database::new(text.clone(), Options::default());
                    let fresh = bare(&db, key(&db, BodyId::MAIN));
                    assert!(patched.body == fresh.body && patched.map == fresh.map, "{text}");
                    patches.set(patches.get() + 1);
                }
            });
        }
        assert!(patches.get() >= 30, "only {} of 600 edits were patched", patches.get());
    }
}
