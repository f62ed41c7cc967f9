//! What a script means for the bodies of the tree: which get a `skip`, and which brackets.

use std::collections::{BTreeMap, BTreeSet};

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{BodyId, BodyStyle, StmtId, StmtKind, TokenId, Tree};

use super::outline::{child_before, children_backwards, has_own_scope, is_code};
use super::script::{Anchor, New, Script};

/// Each level adds to the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Caution {
    Minimal,
    /// The bare bodies that a change is in or follows get brackets.
    BracketNeighbours,
    BracketAll,
    /// A removed statement leaves a `skip`.
    LeaveSkips,
}

#[derive(Default)]
pub(super) struct Change {
    pub(super) before: Vec<New>,
    pub(super) after: Vec<New>,
    pub(super) new_else: Vec<New>,
    /// With anything `before`, that takes its place.
    pub(super) is_removed: bool,
    /// A declarator loses its initialiser, and stays.
    pub(super) is_uninitialised: bool,
    /// This body takes its place.
    pub(super) unwrapped: Option<BodyId>,
    /// That body stands in brackets, so that a bare body at its end takes nothing that follows.
    pub(super) is_grouped: bool,
}

pub(super) struct Changes<'t> {
    tree: &'t Tree,
    pub(super) of: BTreeMap<StmtId, Change>,
    /// What goes between brackets that hold nothing.
    pub(super) in_empty: BTreeMap<BodyId, Vec<New>>,
    /// The bare bodies that get brackets.
    pub(super) bracketed: BTreeSet<BodyId>,
    /// The removed statements that take their comments with them.
    pub(super) moved: BTreeSet<StmtId>,
}

impl<'t> Changes<'t> {
    pub(super) fn none(tree: &'t Tree) -> Self {
        let (of, in_empty, bracketed, moved) = Default::default();
        Self { tree, of, in_empty, bracketed, moved }
    }

    pub(super) fn new(script: &Script<'t>, caution: Caution) -> Self {
        let tree = script.tree;
        let mut changes = Self { moved: script.moved.clone(), ..Self::none(tree) };
        for &stmt in &script.removed {
            let is_declarator = tree.declarator(stmt).is_some();
            let change = changes.at(stmt);
            (change.is_removed, change.is_uninitialised) = (!is_declarator, is_declarator);
        }
        for (&stmt, &body) in &script.unwrapped {
            let ends_open = changes.last_survivor(body).and_then(|last| changes.open_end(last));
            let is_grouped = match caution {
                Caution::Minimal => false,
                Caution::BracketNeighbours => ends_open.is_some(),
                Caution::BracketAll | Caution::LeaveSkips => !tree.is_closed,
            };
            let change = changes.at(stmt);
            (change.unwrapped, change.is_grouped) =
                (Some(body), is_grouped || has_own_scope(tree, body));
        }
        for (&anchor, news) in &script.inserted {
            let list = match anchor {
                Anchor::Before(stmt) => &mut changes.at(stmt).before,
                Anchor::After(stmt) => &mut changes.at(stmt).after,
                Anchor::Else(stmt) => &mut changes.at(stmt).new_else,
                Anchor::Inside(body) => changes.in_empty.entry(body).or_default(),
            };
            list.clone_from(news);
        }
        changes.fill_gaps(&New::skip(script.dialect), caution);
        changes.bracket_what_grows();
        match caution {
            Caution::Minimal => {}
            Caution::BracketNeighbours => changes.bracket_neighbours(script),
            Caution::BracketAll | Caution::LeaveSkips => changes.bracket_all(),
        }
        changes
    }

    /// Whether a statement leaves nothing in its place.
    pub(super) fn vanishes(&self, stmt: StmtId) -> bool {
        self.of.get(&stmt).is_some_and(|change| change.is_removed && change.before.is_empty())
    }

    pub(super) fn last_survivor(&self, body: BodyId) -> Option<StmtId> {
        children_backwards(self.tree, body).find(|&stmt| !self.vanishes(stmt))
    }

    /// The token that will end a statement.
    pub(super) fn last_token(&self, mut stmt: StmtId) -> TokenId {
        loop {
            let body = match self.of.get(&stmt) {
                Some(change) if change.is_removed => None,
                Some(&Change { unwrapped: Some(body), is_grouped, .. }) => {
                    if let Some(closer) = self.tree.bodies[body].closer.filter(|_| is_grouped) {
                        return closer;
                    }
                    Some(body)
                }
                _ => self.open_end(stmt),
            };
            match body.and_then(|body| self.last_survivor(body)) {
                Some(last) => stmt = last,
                None => return self.tree.stmts[stmt].tokens.end - 1,
            }
        }
    }

    /// The bare body that a statement ends with.
    fn open_end(&self, stmt: StmtId) -> Option<BodyId> {
        let body = self.tree.stmts[stmt].kind.bodies().last()?;
        let is_last = !matches!(self.tree.stmts[stmt].kind, StmtKind::Repeat { .. });
        (is_last && self.tree.bodies[body].style.is_bare()).then_some(body)
    }

    fn at(&mut self, stmt: StmtId) -> &mut Change {
        self.of.entry(stmt).or_default()
    }

    fn touched_bodies(&self) -> BTreeSet<BodyId> {
        self.of.keys().map(|&stmt| self.tree.stmts[stmt].parent).collect()
    }

    /// New statements take the place of a removed one or of a lone `skip`, and `skip` that of a
    /// whole body. Brackets that are no body go with their last statement.
    fn fill_gaps(&mut self, skip: &New, caution: Caution) {
        let tree = self.tree;
        for (&id, change) in &mut self.of {
            let stmt = &tree.stmts[id];
            let is_alone = tree.bodies[stmt.parent].stmts == (id..id + 1);
            change.is_removed |= is_alone
                && matches!(stmt.kind, StmtKind::Simple(block) if tree.blocks[block].form == BlockForm::Skip);
            if change.is_removed {
                change.before.append(&mut change.after);
                if caution == Caution::LeaveSkips && change.before.is_empty() {
                    change.before.push(skip.clone());
                }
            }
        }
        // Inner bodies have higher ids, and may empty the bodies around them.
        let mut touched = self.touched_bodies();
        while let Some(id) = touched.pop_last() {
            if self.last_survivor(id).is_some() {
                self.keep_procedure_company(id, skip);
                continue;
            }
            let body = &tree.bodies[id];
            let is_group = |&owner: &StmtId| tree.stmts[owner].kind == StmtKind::Group(id);
            match body.owner.filter(is_group).filter(|_| body.style == BodyStyle::Bracketed) {
                Some(group) => {
                    tree.children(id).for_each(|stmt| drop(self.of.remove(&stmt)));
                    let change = self.of.entry(group).or_default();
                    change.is_removed = true;
                    change.before.append(&mut change.after);
                    touched.insert(tree.stmts[group].parent);
                }
                None => self.of.entry(body.stmts.start).or_default().before.push(skip.clone()),
            }
        }
    }

    /// A file's only procedure would be read as the program itself if no code stood beside it.
    fn keep_procedure_company(&mut self, body: BodyId, skip: &New) {
        let tree = self.tree;
        let [procedure] = tree.procedures.as_slice() else { return };
        let is_company = |stmt: StmtId| is_code(tree, stmt) && !self.vanishes(stmt);
        if tree.stmts[procedure.stmt].parent == body
            && !children_backwards(tree, body).any(is_company)
            && let Some(last) = children_backwards(tree, body).find(|&stmt| self.vanishes(stmt))
        {
            self.at(last).before.push(skip.clone());
        }
    }

    fn bracket_what_grows(&mut self) {
        let tree = self.tree;
        let mut growth: BTreeMap<BodyId, isize> = BTreeMap::new();
        for (&stmt, change) in &self.of {
            let own = match change.unwrapped {
                Some(body) if !change.is_grouped => tree.children(body).count(),
                None if change.is_removed => 0,
                _ => 1,
            };
            let count = change.before.len() + own + change.after.len();
            *growth.entry(tree.stmts[stmt].parent).or_default() += count as isize - 1;
            // Otherwise an `if` at the end of the `then` branch would take the new `else`.
            if !change.new_else.is_empty()
                && let Some(then) = self.open_end(stmt)
                && self.last_survivor(then).is_some_and(|last| !self.is_simple(last))
            {
                self.bracketed.insert(then);
            }
        }
        let grows =
            |&(body, growth): &(BodyId, isize)| growth > 0 && tree.bodies[body].style.is_bare();
        self.bracketed.extend(growth.into_iter().filter(grows).map(|(body, _)| body));
    }

    fn is_simple(&self, stmt: StmtId) -> bool {
        matches!(self.tree.stmts[stmt].kind, StmtKind::Simple(_))
    }

    fn bracket_neighbours(&mut self, script: &Script<'_>) {
        let tree = self.tree;
        let mut touched: BTreeSet<StmtId> = self.of.keys().copied().collect();
        touched.extend(script.replacements.iter().map(|replacement| replacement.stmt));
        let mut neighbours = BTreeSet::new();
        for stmt in touched {
            let parent = tree.stmts[stmt].parent;
            neighbours.insert(parent);
            neighbours.extend(tree.bodies[parent].owner.map(|owner| tree.stmts[owner].parent));
            for mut last in [Some(stmt), child_before(tree, parent, stmt)] {
                while let Some(body) = last.and_then(|last| self.open_end(last)) {
                    neighbours.insert(body);
                    last = self.last_survivor(body);
                }
            }
        }
        self.bracket_if_bare(neighbours);
    }

    fn bracket_all(&mut self) {
        self.bracket_if_bare(self.tree.bodies.ids());
    }

    /// Leaves out the bodies in statements that go or are unwrapped.
    fn bracket_if_bare(&mut self, bodies: impl IntoIterator<Item = BodyId>) {
        let tree = self.tree;
        let is_replaced =
            |(_, change): &(&StmtId, &Change)| change.is_removed || change.unwrapped.is_some();
        let replaced: Vec<StmtId> =
            self.of.iter().filter(is_replaced).map(|(&stmt, _)| stmt).collect();
        let stays = |owner: StmtId| {
            let earlier = &replaced[..replaced.partition_point(|&stmt| stmt <= owner)];
            earlier.last().is_none_or(|&stmt| tree.stmts[stmt].end <= owner)
        };
        let is_wanted = |&body: &BodyId| {
            tree.bodies[body].style.is_bare() && tree.bodies[body].owner.is_some_and(stays)
        };
        self.bracketed.extend(bodies.into_iter().filter(is_wanted));
    }
}
