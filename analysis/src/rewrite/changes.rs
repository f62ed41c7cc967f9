//! What a script means for the bodies of the tree: which get a `skip`, and which brackets.

use std::collections::{BTreeMap, BTreeSet};

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{BodyId, BodyStyle, Span, StmtId, StmtKind, TokenId, TokenKind, Tree};

use super::outline::{child_before, children_backwards, has_own_scope, is_code, only_child};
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

/// How a body takes the place of its `if`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unwrapping {
    /// Its statements join those around the `if`.
    Spliced,
    /// It stands in brackets: as the body that the `if` was, for the sake of its scope, or so that a
    /// bare body at its end takes nothing that follows.
    Grouped,
    /// It keeps its own lines, below the line on which the `if` started a body.
    InPlace,
}

#[derive(Default)]
pub(super) struct Change {
    pub(super) before: Vec<New>,
    pub(super) after: Vec<New>,
    pub(super) new_else: Vec<New>,
    /// With anything `before`, that takes its place.
    pub(super) is_removed: bool,
    /// It is the last link of a chain, and goes with its `else`.
    pub(super) takes_else: bool,
    /// It is the link before that.
    pub(super) loses_else: bool,
    pub(super) unwrapped: Option<(BodyId, Unwrapping)>,
}

pub(super) struct Changes<'t> {
    tree: &'t Tree,
    pub(super) of: BTreeMap<StmtId, Change>,
    /// What goes between brackets that hold nothing.
    pub(super) in_empty: BTreeMap<BodyId, Vec<New>>,
    /// The bare bodies that get brackets.
    pub(super) bracketed: BTreeSet<BodyId>,
    /// The bodies that start in mid-line, and move to lines of their own.
    pub(super) expanded: BTreeSet<BodyId>,
    /// The unwrapped bodies that lose their brackets.
    dissolved: BTreeSet<BodyId>,
}

impl<'t> Changes<'t> {
    pub(super) fn new(script: &Script<'t>, caution: Caution) -> Self {
        let (of, in_empty, bracketed, expanded, dissolved) = Default::default();
        let mut changes = Self { tree: script.tree, of, in_empty, bracketed, expanded, dissolved };
        script.removed.iter().for_each(|&stmt| changes.at(stmt).is_removed = true);
        for (&anchor, news) in &script.inserted {
            let list = match anchor {
                Anchor::Before(stmt) => &mut changes.at(stmt).before,
                Anchor::After(stmt) => &mut changes.at(stmt).after,
                Anchor::Else(stmt) => &mut changes.at(stmt).new_else,
                Anchor::Inside(body) => changes.in_empty.entry(body).or_default(),
            };
            list.clone_from(news);
        }
        for (&stmt, &body) in &script.unwrapped {
            let how = changes.unwrapping(stmt, body, caution);
            changes.at(stmt).unwrapped = Some((body, how));
            changes.dissolved.extend((how != Unwrapping::Grouped).then_some(body));
        }
        changes.fill_gaps(&New::skip(script.dialect), caution);
        changes.bracket_what_grows();
        match caution {
            Caution::Minimal => {}
            Caution::BracketNeighbours => changes.bracket_neighbours(script),
            Caution::BracketAll | Caution::LeaveSkips => changes.bracket_all(),
        }
        changes.expand();
        changes
    }

    fn unwrapping(&self, stmt: StmtId, id: BodyId, caution: Caution) -> Unwrapping {
        let tree = self.tree;
        let (body, parent) = (&tree.bodies[id], tree.stmts[stmt].parent);
        let is_alone = only_child(tree, parent) == Some(stmt)
            && tree.bodies[parent].style != BodyStyle::Wrapper
            && !self.of.contains_key(&stmt)
            && !self.dissolved.contains(&parent);
        let is_enclosed = is_alone && !tree.bodies[parent].style.is_bare();
        let needs_brackets = match caution {
            Caution::Minimal => false,
            Caution::BracketNeighbours => {
                self.last_survivor(id).and_then(|last| self.open_end(last)).is_some()
            }
            Caution::BracketAll | Caution::LeaveSkips => !tree.is_closed,
        };
        let is_in_mid_line = is_alone && !tree.tokens[tree.stmts[stmt].tokens.start].starts_line;
        let has_own_lines = tree.tokens[body.opener + 1].starts_line;
        let is_bracketed_body =
            body.style == BodyStyle::Bracketed && (has_own_lines || only_child(tree, id).is_none());
        if !is_enclosed
            && (needs_brackets || has_own_scope(tree, id) || (is_in_mid_line && is_bracketed_body))
        {
            Unwrapping::Grouped
        } else if is_in_mid_line && has_own_lines {
            Unwrapping::InPlace
        } else {
            Unwrapping::Spliced
        }
    }

    /// Whether a statement is the last of a body whose own `if` goes too.
    pub(super) fn ends_unwrapped_body(&self, stmt: StmtId) -> bool {
        let stmt = &self.tree.stmts[stmt];
        self.dissolved.contains(&stmt.parent) && stmt.end == self.tree.bodies[stmt.parent].stmts.end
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
                Some(&Change { unwrapped: Some((body, how)), .. }) => {
                    match self.tree.bodies[body].closer {
                        Some(closer) if how == Unwrapping::Grouped && !self.tree.is_closed => {
                            return closer;
                        }
                        _ => Some(body),
                    }
                }
                Some(change) if change.loses_else => {
                    let then = self.tree.stmts[stmt].kind.bodies().next();
                    match then.and_then(|then| self.tree.bodies[then].closer) {
                        Some(closer) => return closer,
                        None => then,
                    }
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
                None => match body
                    .owner
                    .filter(|_| caution == Caution::Minimal && self.is_chain_link(id))
                {
                    Some(owner) => {
                        (self.at(owner).loses_else, self.at(body.stmts.start).takes_else) =
                            (true, true)
                    }
                    None => self.at(body.stmts.start).before.push(skip.clone()),
                },
            }
        }
    }

    /// Whether a body is the `if` of an `else if`.
    fn is_chain_link(&self, id: BodyId) -> bool {
        let (tree, body) = (self.tree, &self.tree.bodies[id]);
        let next = tree.tokens[body.opener + 1];
        body.style == BodyStyle::Single
            && tree.tokens[body.opener].kind == TokenKind::Else
            && next.kind == TokenKind::If
            && !next.starts_line
    }

    /// A body of several lines does not go on starting in mid-line once it has brackets or a new
    /// first statement.
    fn expand(&mut self) {
        let tree = self.tree;
        let grows = |(&stmt, change): (&StmtId, &Change)| {
            let parent = tree.stmts[stmt].parent;
            let is_preceded = change.before.len() > usize::from(change.is_removed);
            (is_preceded
                && only_child(tree, parent) == Some(stmt)
                && !self.dissolved.contains(&parent))
            .then_some(parent)
        };
        let should_expand = |&id: &BodyId| {
            let body = &tree.bodies[id];
            let (Some(owner), Some(stmt)) = (body.owner, only_child(tree, id)) else {
                return false;
            };
            let (opener, span) = (tree.tokens[body.opener], tree.span(&tree.stmts[stmt].tokens));
            let is_multi_line = tree.stmts[stmt].end > stmt + 1
                && tree.line_of(span.start) < tree.line_of(span.end);
            let follows_own_lines = opener.kind == TokenKind::Else
                && tree.stmts[owner]
                    .kind
                    .bodies()
                    .next()
                    .is_some_and(|then| tree.tokens[tree.bodies[then].opener + 1].starts_line);
            (is_multi_line || follows_own_lines)
                && tree.stmts[stmt].tokens.start == body.opener + 1
                && !tree.tokens[body.opener + 1].starts_line
                && tree.comments_in(Span::new(opener.span.end, span.start)).is_empty()
                && (self.bracketed.contains(&id) || !body.style.is_bare())
        };
        let candidates = self.of.iter().filter_map(grows).chain(self.bracketed.iter().copied());
        self.expanded = candidates.filter(should_expand).collect();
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
                Some((body, Unwrapping::Spliced)) => tree.children(body).count(),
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
        let grows = |&(body, growth): &(BodyId, isize)| {
            growth > 0 && tree.bodies[body].style.is_bare() && !self.dissolved.contains(&body)
        };
        let grown = Vec::from_iter(growth.into_iter().filter(grows).map(|(body, _)| body));
        self.bracketed.extend(grown);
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
        neighbours.retain(|&body| !self.is_chain_link(body));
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
        let mut replaced: Vec<StmtId> =
            self.of.iter().filter(is_replaced).map(|(&stmt, _)| stmt).collect();
        replaced.dedup_by(|&mut inner, &mut outer| inner < tree.stmts[outer].end);
        let has_brackets = |body: BodyId| {
            let change = only_child(tree, body).and_then(|stmt| self.of.get(&stmt));
            change.is_some_and(|it| {
                matches!(it.unwrapped, Some((_, Unwrapping::Grouped)))
                    && it.before.is_empty()
                    && it.after.is_empty()
            })
        };
        let stays = |owner: StmtId| {
            let earlier = &replaced[..replaced.partition_point(|&stmt| stmt <= owner)];
            earlier.last().is_none_or(|&stmt| tree.stmts[stmt].end <= owner)
        };
        let is_wanted = |&body: &BodyId| {
            tree.bodies[body].style.is_bare()
                && tree.bodies[body].owner.is_some_and(stays)
                && !has_brackets(body)
        };
        let wanted = Vec::from_iter(bodies.into_iter().filter(is_wanted));
        self.bracketed.extend(wanted);
    }
}
