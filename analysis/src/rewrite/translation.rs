//! Turns the steps for one body into part of a script.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use while_ls_syntax::{BodyId, StmtId, unstable};

use super::draft::Draft;
use super::expressions::{dropped_tokens, replacement};
use super::outline::{annotation_place, child_before, last_code, only_child, root};
use super::plan::{Place, Statement, Step};
use super::script::{Anchor, New, Replacement, Script};
use super::spelling::Speller;
use crate::ir::{Arm, BlockId, Role};
use crate::lower::Locator;

pub(super) struct Translation<'w, 't> {
    pub(super) script: &'w mut Script<'t>,
    pub(super) speller: Speller<'w, 't>,
    /// Otherwise those around a statement stay where it stood.
    pub(super) moves_comments: bool,
    /// In textual order, with those in removed statements.
    pub(super) replacements: Vec<Replacement>,
    pub(super) removed: BTreeSet<BlockId>,
    pub(super) copied: FxHashSet<StmtId>,
}

impl<'w, 't> Translation<'w, 't> {
    pub(super) fn new(
        script: &'w mut Script<'t>,
        speller: Speller<'w, 't>,
        steps: &[&Step],
        moves_comments: bool,
    ) -> Self {
        let Draft { frozen, locator, .. } = speller.draft;
        script.frozen.extend(frozen.to_vec().into_iter().map(|block| locator.stmt(block)));
        let (replacements, removed, copied) = Default::default();
        let mut this = Self { script, speller, moves_comments, replacements, removed, copied };
        steps.iter().for_each(|step| this.change(step));
        // Only what folds a test can overlap, and each of those is right without the others.
        this.replacements.sort_by_key(|it| (it.tokens.start, std::cmp::Reverse(it.tokens.end)));
        this.replacements.dedup_by(|later, kept| later.tokens.start < kept.tokens.end);
        this.remove_statements();
        steps.iter().for_each(|step| this.insert(step));
        this
    }

    pub(super) fn finish(mut self) {
        let script = self.script;
        self.replacements
            .retain(|it| !script.removes(it.stmt) && !script.uninitialised.contains(&it.stmt));
        script.replacements.append(&mut self.replacements);
    }

    pub(super) fn locator(&self) -> Locator<'t> {
        self.speller.draft.locator
    }

    fn change(&mut self, step: &Step) {
        let locator = self.locator();
        let tree = locator.tree;
        let (block, replaced) = match *step {
            Step::Replace(node, ref value) => {
                (locator.body.block_of(node), replacement(locator, node, self.speller.spell(value)))
            }
            Step::Drop { operand, connective } => {
                let tokens = dropped_tokens(locator, operand, connective);
                (locator.body.block_of(operand), tokens.map(|tokens| (tokens, String::new())))
            }
            Step::Retarget(block, target) => {
                let text = self.speller.names.of(target);
                let target = locator.syntax_block(block).and_then(|id| tree.targets_of(id).next());
                let name = target.map(|it| it.name).filter(|&it| tree.token_text(it) != text);
                (block, name.map(|name| (name..name + 1, text.to_owned())))
            }
            Step::Remove(block) => return self.removed.extend([block]),
            Step::Unwrap(arm) => return self.unwrap(arm),
            Step::Insert(..) => return,
        };
        self.replacements.extend(replaced.map(|(tokens, text)| Replacement {
            stmt: locator.stmt(block),
            tokens,
            text,
        }));
    }

    fn unwrap(&mut self, arm: Arm) {
        let (tree, stmt) = (self.script.tree, self.locator().stmt(arm.test));
        match self.body_of(arm).filter(|&body| !tree.bodies[body].stmts.is_empty()) {
            Some(body) => _ = self.script.unwrapped.insert(stmt, body),
            None => _ = self.removed.insert(arm.test),
        }
    }

    fn remove_statements(&mut self) {
        let (locator, script) = (self.locator(), &mut *self.script);
        let tree = locator.tree;
        // A declaration or an annotation stays even where no run comes.
        let goes = |&&block: &&BlockId| locator.body.blocks[block].role != Role::Declaration;
        for stmt in self.removed.iter().filter(goes).map(|&block| locator.stmt(block)) {
            if !script.removes(stmt) {
                let is_declarator = tree.declarator(stmt).is_some();
                if is_declarator { &mut script.uninitialised } else { &mut script.removed }
                    .insert(stmt);
            }
        }
        // An arm that holds only an unwrapped `if` gives way to what that does.
        let own = &tree.bodies[root(tree, locator.procedure)].stmts;
        for stmt in Vec::from_iter(script.unwrapped.range(own.clone()).rev().map(|(&stmt, _)| stmt))
        {
            let inner = script.unwrapped.get(&stmt).and_then(|&body| only_child(tree, body));
            if let Some(body) = inner.and_then(|inner| script.unwrapped.remove(&inner)) {
                script.unwrapped.insert(stmt, body);
            }
        }
    }

    fn insert(&mut self, step: &Step) {
        let (place, new) = match *step {
            Step::Insert(place, ref statement) => (place, self.statement(statement)),
            Step::Remove(head) => {
                let start = self.locator().body.loop_start(head);
                let Some(start) = start.filter(|start| !self.removed.contains(start)) else {
                    return;
                };
                (Place::Before(head), self.block(start))
            }
            _ => return,
        };
        let anchor = self.anchor(place);
        self.script.inserted.entry(anchor).or_default().push(new);
    }

    fn body_of(&self, arm: Arm) -> Option<BodyId> {
        let locator = self.locator();
        locator.tree.stmts[locator.stmt(arm.test)].kind.bodies().nth(usize::from(!arm.branch))
    }

    pub(super) fn anchor(&self, place: Place) -> Anchor {
        let locator = self.locator();
        let tree = locator.tree;
        let body = match place {
            Place::Before(block) => match locator.body.blocks[block].role {
                Role::LoopStep | Role::Until | Role::Exit => {
                    return self.anchor(Place::EndOf(locator.body.arm_of(block)));
                }
                _ => return Anchor::Before(self.with_invariants(locator.stmt(block))),
            },
            Place::EndOf(None) => root(tree, locator.procedure),
            Place::EndOf(Some(arm)) => match self.body_of(arm) {
                Some(body) => body,
                None => return Anchor::Else(locator.stmt(arm.test)),
            },
        };
        last_code(tree, body).map_or(Anchor::Inside(body), Anchor::After)
    }

    /// A loop, or the first of the invariants that stand before it and belong to it.
    fn with_invariants(&self, stmt: StmtId) -> StmtId {
        let tree = self.script.tree;
        if tree.annotations.is_empty() {
            return stmt;
        }
        let is_own =
            |&other: &StmtId| annotation_place(tree, other) == Some(unstable::Place::Loop(stmt));
        let before =
            |&later: &StmtId| child_before(tree, tree.stmts[stmt].parent, later).filter(is_own);
        std::iter::successors(Some(stmt), before).last().unwrap_or(stmt)
    }

    fn statement(&mut self, statement: &Statement) -> New {
        match statement {
            Statement::Assign(target, value) => {
                self.assignment(self.speller.names.of(*target), &self.speller.spell(value).text)
            }
            Statement::Copy(block) => self.copy(*block),
            Statement::If { test, then, otherwise } => {
                let [then, otherwise] =
                    [then, otherwise].map(|arm| arm.iter().map(|it| self.statement(it)).collect());
                New::If { test: self.speller.spell(test).text, then, otherwise }
            }
        }
    }
}
