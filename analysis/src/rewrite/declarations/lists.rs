//! Writes a declaration again, without some of its variables.

use std::collections::BTreeMap;
use std::ops::Range;

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{StmtId, TokenKind};

use super::style::annotation;
use crate::rewrite::outline::declaration_list;
use crate::rewrite::script::{Anchor, New};
use crate::rewrite::translation::Translation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Dropped,
    /// Its initialiser stays, as a plain assignment.
    Assignment,
}

pub(super) fn rewrite(translation: &mut Translation<'_, '_>, fates: &BTreeMap<StmtId, Fate>) {
    let mut done_to = 0;
    for &stmt in fates.keys() {
        if stmt >= done_to {
            let list = declaration_list(translation.script.tree, stmt);
            done_to = list.end;
            rewrite_list(translation, list, fates);
        }
    }
}

fn rewrite_list(
    translation: &mut Translation<'_, '_>,
    list: Range<StmtId>,
    fates: &BTreeMap<StmtId, Fate>,
) {
    let tree = translation.script.tree;
    let first = tree.stmts[list.start].tokens.start;
    // In `int[2] a, b` the size belongs to the keyword.
    let names_start = tree.declarator(list.start).map_or(first + 1, |it| it.name);
    let keyword = translation.on_one_line(&(first..names_start));
    let shared = annotation(tree, list.end - 1).unwrap_or_default();
    let (mut news, mut is_open) = (Vec::new(), false);
    // A type after the last name is that of the others too.
    let close = |news: &mut Vec<New>, last: Option<StmtId>| {
        if let (Some(New::Declaration { text, initialisers: 0 }), Some(last)) =
            (news.last_mut(), last)
        {
            *text += if annotation(tree, last).is_none() { &shared } else { "" };
        }
    };
    let mut last_kept = None;
    for stmt in list.clone() {
        let Some(declarator) = tree.declarator(stmt) else { continue };
        let before = translation.script.inserted.remove(&Anchor::Before(stmt)).unwrap_or_default();
        let fate = fates.get(&stmt).copied();
        if !before.is_empty() || fate == Some(Fate::Assignment) {
            close(&mut news, last_kept.take());
            is_open = false;
        }
        news.extend(before);

        let end = tree.stmts[stmt].tokens.end;
        let operator = (declarator.name..end)
            .find(|&it| tree.tokens[it].kind == TokenKind::Assign)
            .unwrap_or(end);
        let has_value =
            !translation.script.uninitialised.remove(&stmt) && declarator.initialiser.is_some();
        match fate {
            Some(Fate::Dropped) => {}
            Some(Fate::Assignment) => {
                let [name, value] = [declarator.name..declarator.name + 1, operator + 1..end]
                    .map(|it| translation.on_one_line(&it));
                let form = declarator
                    .initialiser
                    .map_or(BlockForm::Assign, |block| tree.blocks[block].form);
                news.push(New::Block {
                    text: [name.as_str(), &translation.script.dialect.assign, &value].concat(),
                    form,
                });
            }
            None => {
                let own = translation
                    .on_one_line(&(declarator.name..if has_value { end } else { operator }));
                match news.last_mut().filter(|_| is_open) {
                    Some(New::Declaration { text, initialisers }) => {
                        *text += &format!(", {own}");
                        *initialisers += usize::from(has_value);
                    }
                    _ => news.push(New::Declaration {
                        text: format!("{keyword} {own}"),
                        initialisers: has_value.into(),
                    }),
                }
                (is_open, last_kept) = (true, Some(stmt));
            }
        }
    }
    close(&mut news, last_kept);
    translation.script.removed.extend(list.clone());
    if !news.is_empty() {
        translation.script.inserted.insert(Anchor::Before(list.end - 1), news);
    }
}
