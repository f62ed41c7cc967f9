//! Keeps declarations whole. A variable that was declared stays declared once, before its first use
//! and in brackets that hold every use. A temporary is declared where the others are, and in a `proc`,
//! where it would otherwise be global.

mod lists;
mod style;
mod uses;

use std::collections::BTreeMap;

use while_ls_syntax::{StmtId, StmtKind};

use self::lists::Fate;
use self::style::Style;
use self::uses::{Census, Uses};
use super::outline::{is_code, is_wrapper, root};
use super::plan::{Slot, Step};
use super::script::{Anchor, New};
use super::translation::Translation;
use crate::ir::BodyKind;

/// A new declaration lists no more names than this.
const NAMES_PER_LINE: usize = 8;

pub(super) fn keep_whole(translation: &mut Translation<'_, '_>, steps: &[&Step]) {
    let locator = translation.locator();
    let is_proc = locator.body.kind == BodyKind::Proc;
    if locator.tree.declared.is_empty() && !is_proc {
        return;
    }
    let census = Census::new(translation, steps);
    if census.uses.is_empty() {
        return;
    }
    let style = Style::of(locator, translation.script.dialect, &census.declarators);
    let mut fates: BTreeMap<StmtId, Fate> =
        census.retargeted.iter().map(|&stmt| (stmt, Fate::Assignment)).collect();
    let (mut ahead, mut earliest) = (Vec::new(), StmtId::MAX);
    for (slot, uses) in &census.uses {
        let own = match slot {
            Slot::Variable(var) => census.declarators.get(var).copied(),
            Slot::Temporary(_) => None,
        };
        let present = own
            .filter(|own| !census.retargeted.contains(own) && !census.is_gone(translation, *own));
        let is_wanted =
            own.is_some() || (matches!(slot, Slot::Temporary(_)) && (style.declares || is_proc));
        let is_emptied = |stmt: &StmtId| translation.script.uninitialised.contains(stmt);
        let Some(first) = uses.first else {
            fates.extend(
                present
                    .filter(is_emptied)
                    .filter(|_| !uses.is_named)
                    .map(|stmt| (stmt, Fate::Dropped)),
            );
            continue;
        };
        if !is_wanted || present.is_some_and(|stmt| !uses.has_new_outside(translation, stmt)) {
            continue;
        }
        if let Some(stmt) = present {
            let has_value =
                locator.tree.declarator(stmt).is_some_and(|it| it.initialiser.is_some())
                    && !is_emptied(&stmt);
            fates.insert(stmt, if has_value { Fate::Assignment } else { Fate::Dropped });
        }
        if census.retargeted.contains(&first.stmt)
            && uses.starts_with_assignment
            && uses.are_in_scope_of(translation, first.stmt)
        {
            fates.remove(&first.stmt);
        } else if !declare_in_place(translation, &style, *slot, uses) {
            ahead.push(translation.speller.names.of(*slot).to_owned());
            earliest = earliest.min(first.stmt);
        }
    }
    declare_ahead(translation, &style, &ahead, earliest);
    lists::rewrite(translation, &fates);
}

/// Makes a variable's first assignment its declaration, if that is new and the file does so too.
fn declare_in_place(
    translation: &mut Translation<'_, '_>,
    style: &Style,
    slot: Slot,
    uses: &Uses,
) -> bool {
    let (tree, name) = (translation.script.tree, translation.speller.names.of(slot));
    let Some((Anchor::Before(stmt), at)) =
        uses.inserted_at.filter(|_| style.initialises && uses.starts_with_assignment)
    else {
        return false;
    };
    if tree.bodies[tree.stmts[stmt].parent].style.is_bare()
        || !uses.are_in_scope_of(translation, stmt)
    {
        return false;
    }
    let Some(new) = translation
        .script
        .inserted
        .get_mut(&Anchor::Before(stmt))
        .and_then(|news| news.get_mut(at))
    else {
        return false;
    };
    let New::Block { text, .. } = new else { return false };
    let Some(initialiser) = text.strip_prefix(name) else { return false };
    *new = New::Declaration { text: style.declaration(name) + initialiser, initialisers: 1 };
    true
}

/// Declares names after the declarations that open the body, and before statement `earliest`.
fn declare_ahead(
    translation: &mut Translation<'_, '_>,
    style: &Style,
    names: &[String],
    earliest: StmtId,
) {
    let (procedure, script) = (translation.locator().procedure, &mut *translation.script);
    let tree = script.tree;
    let declarations =
        names.chunks(NAMES_PER_LINE).map(|names| style.declaration(&names.join(", ")));
    let (mut body, mut last) = (Some(root(tree, procedure)), None);
    while let Some(id) = body.take().filter(|_| last.is_none() && !names.is_empty()) {
        for stmt in tree.children(id).filter(|&stmt| is_code(tree, stmt)) {
            let goes_on = tree.stmts[stmt].end < tree.stmts.count()
                && tree.declarator(stmt + 1).is_some_and(|it| it.continues);
            match tree.stmts[stmt].kind {
                _ if stmt < earliest && tree.declarator(stmt).is_some() => {
                    last = if goes_on { last } else { Some(stmt) }
                }
                StmtKind::Group(inner) if procedure.is_none() && is_wrapper(tree, inner) => {
                    body = Some(inner)
                }
                _ => break,
            }
        }
    }
    for text in declarations {
        match last {
            Some(last) => {
                let news = script.inserted.entry(Anchor::After(last)).or_default();
                let at =
                    news.iter().take_while(|new| matches!(new, New::Declaration { .. })).count();
                news.insert(at, New::Declaration { text, initialisers: 0 });
            }
            None => script.declare(procedure, text),
        }
    }
}
