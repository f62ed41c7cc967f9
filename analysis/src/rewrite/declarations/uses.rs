//! Where the result of a plan mentions the variables whose declarations are in question.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;
use while_ls_syntax::unstable::BindingId;
use while_ls_syntax::{StmtId, StmtKind, TokenId, TokenKind};

use crate::ir::{Scope, Var};
use crate::rewrite::mentions;
use crate::rewrite::outline::statement_at;
use crate::rewrite::plan::{Slot, Statement, Step};
use crate::rewrite::script::Anchor;
use crate::rewrite::translation::Translation;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub(super) stmt: StmtId,
    side: Side,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    /// In this one of the new statements before it.
    Before(usize),
    Within,
    /// After it, and perhaps after statements that end with it, down to this one.
    After(std::cmp::Reverse<StmtId>),
}

#[derive(Default)]
pub(super) struct Uses {
    pub(super) first: Option<Position>,
    last: Option<Position>,
    /// The first and the last that the plan brings in.
    new: Option<(Position, Position)>,
    /// The first use is as a target, of an assignment that does not read it.
    pub(super) starts_with_assignment: bool,
    /// Which inserted statement has the first use, if one has.
    pub(super) inserted_at: Option<(Anchor, usize)>,
    /// The name stands in a header, or in another body.
    pub(super) is_named: bool,
}

impl Uses {
    fn add(&mut self, position: Position, is_target: bool, inserted_at: Option<(Anchor, usize)>) {
        if self.first.is_none_or(|first| position < first) {
            (self.first, self.starts_with_assignment, self.inserted_at) =
                (Some(position), is_target, inserted_at);
        } else if self.first == Some(position) {
            self.starts_with_assignment &= is_target;
        }
        self.last = self.last.max(Some(position));
    }

    /// Whether all lie between a statement and the end of its body.
    pub(super) fn are_in_scope_of(&self, translation: &Translation<'_, '_>, stmt: StmtId) -> bool {
        self.last.is_none_or(|last| is_in_body_of(translation, stmt, last))
    }

    /// Whether the plan brings in one before a declarator, or outside its body.
    pub(super) fn has_new_outside(&self, translation: &Translation<'_, '_>, stmt: StmtId) -> bool {
        self.new.is_some_and(|(first, last)| {
            first < Position { stmt, side: Side::Within } || !is_in_body_of(translation, stmt, last)
        })
    }
}

fn is_in_body_of(translation: &Translation<'_, '_>, stmt: StmtId, position: Position) -> bool {
    let tree = translation.script.tree;
    let stmts = &tree.bodies[tree.stmts[stmt].parent].stmts;
    stmts.contains(&position.stmt)
        && !matches!(position.side, Side::After(outer) if !stmts.contains(&outer.0))
}

pub(super) struct Census {
    /// Of the number variables that the body declares once, and for all of it.
    pub(super) declarators: FxHashMap<Var, StmtId>,
    /// The declarators that get another name.
    pub(super) retargeted: BTreeSet<StmtId>,
    /// Of the temporaries, and of the variables with a new use or a changed declarator. In order.
    pub(super) uses: Vec<(Slot, Uses)>,
    /// The tokens of unwrapped `if`s outside their kept arms. Ascending.
    dropped: Vec<Range<TokenId>>,
}

impl Census {
    pub(super) fn new(translation: &Translation<'_, '_>, steps: &[&Step]) -> Self {
        let locator = translation.locator();
        let (tree, body) = (locator.tree, locator.body);
        let is_plain =
            |&var: &Var| !body.variables[var].is_array && body.variables[var].scope != Scope::Block;
        let with_binding = |var: Var| Some((tree.binding(locator.token_of(var)?), var));
        let variables: FxHashMap<BindingId, Var> =
            body.variables.ids().filter(is_plain).filter_map(with_binding).collect();
        let tokens =
            locator.definition().map_or(tree.tokens.ids(), |it| tree.stmts[it.stmt].tokens.clone());
        let mut census = Self {
            declarators: declarators(translation, &variables, &tokens),
            retargeted: BTreeSet::new(),
            uses: Vec::new(),
            dropped: dropped(translation, &tokens),
        };

        let mut uses = new_uses(translation, steps);
        uses.retain(
            |slot, _| !matches!(slot, Slot::Variable(var) if !census.declarators.contains_key(var)),
        );
        for (&var, &stmt) in &census.declarators {
            let name = tree.declarator(stmt).map_or(0, |it| it.name);
            if !translation.replacements_in(&(name..name + 1)).is_empty() {
                census.retargeted.insert(stmt);
            }
            if census.retargeted.contains(&stmt)
                || census.is_gone(translation, stmt)
                || translation.script.uninitialised.contains(&stmt)
            {
                uses.entry(var.into()).or_default();
            }
        }
        if uses.keys().any(|slot| matches!(slot, Slot::Variable(_))) {
            for token in tokens.filter(|&token| tree.tokens[token].kind == TokenKind::Name) {
                let var = variables.get(&tree.binding(token));
                if let Some(uses) = var.and_then(|&var| uses.get_mut(&var.into())) {
                    census.add_old_use(translation, token, uses);
                }
            }
        }
        census.uses = uses.into_iter().collect();
        census.uses.sort_by_key(|(slot, uses)| (uses.first, *slot));
        census
    }

    pub(super) fn is_gone(&self, translation: &Translation<'_, '_>, stmt: StmtId) -> bool {
        let token = translation.script.tree.stmts[stmt].tokens.start;
        let next = self.dropped.get(self.dropped.partition_point(|tokens| tokens.end <= token));
        let is_moved = || {
            std::iter::successors(Some(stmt), |&it| {
                let tree = translation.script.tree;
                tree.bodies[tree.stmts[it].parent].owner
            })
            .any(|outer| translation.copied.contains(&outer))
        };
        next.is_some_and(|tokens| tokens.contains(&token))
            || (translation.script.removes(stmt) && !is_moved())
    }

    fn add_old_use(&self, translation: &Translation<'_, '_>, token: TokenId, uses: &mut Uses) {
        let (tree, replacements) = (translation.script.tree, &translation.replacements);
        let stmt = statement_at(tree, token);
        let is_in_signature =
            matches!(tree.stmts[stmt].kind, StmtKind::Header | StmtKind::Group(_));
        if is_in_signature || tree.procedure_at(token) != translation.locator().procedure {
            uses.is_named = true;
            return;
        }
        let next = replacements.get(replacements.partition_point(|it| it.tokens.end <= token));
        let is_bare = |it: while_ls_syntax::unstable::Declarator| {
            it.name == token && it.initialiser.is_none()
        };
        if !next.is_some_and(|it| it.tokens.contains(&token))
            && !self.is_gone(translation, stmt)
            && !translation.script.uninitialised.contains(&stmt)
            && !tree.declarator(stmt).is_some_and(is_bare)
        {
            uses.add(Position { stmt, side: Side::Within }, false, None);
        }
    }
}

fn declarators(
    translation: &Translation<'_, '_>,
    variables: &FxHashMap<BindingId, Var>,
    tokens: &Range<TokenId>,
) -> FxHashMap<Var, StmtId> {
    let (tree, procedure) = (translation.script.tree, translation.locator().procedure);
    let before = |end: TokenId| tree.declared.partition_point(|&name| name < end);
    let mut found: FxHashMap<Var, Option<StmtId>> = FxHashMap::default();
    for &name in tree.declared[before(tokens.start)..before(tokens.end)]
        .iter()
        .filter(|&&it| tree.procedure_at(it) == procedure)
    {
        if let Some(&var) = variables.get(&tree.binding(name)) {
            let stmt =
                Some(statement_at(tree, name)).filter(|&stmt| tree.declarator(stmt).is_some());
            found.entry(var).and_modify(|only| *only = None).or_insert(stmt);
        }
    }
    found.into_iter().filter_map(|(var, stmt)| Some((var, stmt?))).collect()
}

fn dropped(translation: &Translation<'_, '_>, tokens: &Range<TokenId>) -> Vec<Range<TokenId>> {
    let tree = translation.script.tree;
    let mut dropped = Vec::new();
    for (&stmt, &body) in translation.script.unwrapped.range(statement_at(tree, tokens.start)..) {
        let (whole, kept) = (&tree.stmts[stmt].tokens, &tree.bodies[body]);
        let end = tree.children(body).last().map_or(whole.end, |last| tree.stmts[last].tokens.end);
        dropped.extend([whole.start..kept.opener + 1, end..whole.end]);
    }
    dropped.retain(|tokens| !tokens.is_empty());
    dropped.sort_by_key(|tokens| tokens.start);
    dropped
}

fn new_uses(translation: &Translation<'_, '_>, steps: &[&Step]) -> FxHashMap<Slot, Uses> {
    let locator = translation.locator();
    let (tree, body) = (locator.tree, locator.body);
    let (mut all, mut counts) =
        (FxHashMap::<Slot, Uses>::default(), std::collections::BTreeMap::<Anchor, usize>::new());
    let within = |block| Position { stmt: locator.stmt(block), side: Side::Within };
    let after = |stmt: StmtId| Position {
        stmt: tree.stmts[stmt].end - 1,
        side: Side::After(std::cmp::Reverse(stmt)),
    };
    let mut add =
        |slot: Slot, position: Position, is_target: bool, inserted_at: Option<(Anchor, usize)>| {
            let uses = all.entry(translation.speller.names.resolve(slot)).or_default();
            uses.add(position, is_target, inserted_at);
            uses.new = Some(uses.new.map_or((position, position), |(first, last)| {
                (first.min(position), last.max(position))
            }));
        };
    for step in steps {
        match **step {
            Step::Replace(node, ref value) => {
                mentions::in_value(body, value, &mut |slot| {
                    add(slot, within(body.block_of(node)), false, None)
                });
            }
            Step::Retarget(block, slot) => add(slot, within(block), true, None),
            Step::Insert(place, ref statement) => {
                let anchor = translation.anchor(place);
                let count = counts.entry(anchor).or_default();
                let at = std::mem::replace(count, *count + 1);
                let position = match anchor {
                    Anchor::Before(stmt) => Position { stmt, side: Side::Before(at) },
                    Anchor::After(stmt) | Anchor::Else(stmt) => after(stmt),
                    Anchor::Inside(body) => after(tree.bodies[body].owner.unwrap_or(0)),
                };
                let mut is_target = matches!(*statement, Statement::Assign(..))
                    || matches!(*statement, Statement::Copy(block) if body.assignment(block).is_some());
                mentions::in_statement(body, statement, &mut |slot| {
                    add(slot, position, std::mem::take(&mut is_target), Some((anchor, at)))
                });
            }
            Step::Drop { .. } | Step::Remove(_) | Step::Unwrap(_) => {}
        }
    }
    all
}
