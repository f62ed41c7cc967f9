//! Plans, restated for the statements of the tree and with their values spelled out.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use while_ls_syntax::unstable::{self, BlockForm, ProcedureId};
use while_ls_syntax::{BodyId, Dialect, Span, StmtId, TokenId, Tree};

use super::draft::Draft;
use super::expressions::replacement;
use super::outline::{annotation_place, child_before, first_code, last_code, root};
use super::plan::{Place, Statement, Step, Value};
use super::spelling::Speller;
use crate::ir::{Arm, BlockId, Role};
use crate::lower::Locator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Anchor {
    Before(StmtId),
    After(StmtId),
    /// In the `else` branch that an `if` lacks.
    Else(StmtId),
    /// In a body without code.
    Inside(BodyId),
}

/// A statement to write.
#[derive(Clone, Debug)]
pub(super) enum New {
    /// Its text has no label yet.
    Block {
        text: String,
        form: BlockForm,
    },
    Declaration(String),
    /// The text of a removed statement, with its labels, comments and lines.
    Moved {
        stmt: StmtId,
        text: String,
    },
    If {
        test: String,
        then: Vec<New>,
        otherwise: Vec<New>,
    },
}

impl New {
    pub(super) fn skip(dialect: &Dialect) -> Self {
        Self::Block { text: dialect.keyword("skip"), form: BlockForm::Skip }
    }
}

#[derive(Clone)]
pub(super) struct Replacement {
    pub(super) stmt: StmtId,
    pub(super) tokens: Range<TokenId>,
    pub(super) text: String,
}

#[derive(Clone)]
pub(super) struct Script<'t> {
    pub(super) tree: &'t Tree,
    pub(super) dialect: &'t Dialect,
    /// In textual order. None is in a removed statement.
    pub(super) replacements: Vec<Replacement>,
    /// None is in another. A declarator among them loses only its initialiser.
    pub(super) removed: BTreeSet<StmtId>,
    /// Those of `removed` that are written elsewhere as they stand.
    pub(super) moved: BTreeSet<StmtId>,
    /// Each `if`, with the body that takes its place.
    pub(super) unwrapped: BTreeMap<StmtId, BodyId>,
    pub(super) inserted: BTreeMap<Anchor, Vec<New>>,
}

impl<'t> Script<'t> {
    pub(super) fn empty(draft: Draft<'t>) -> Self {
        let (replacements, removed, moved, unwrapped, inserted) = Default::default();
        Self {
            tree: draft.locator.tree,
            dialect: draft.dialect,
            replacements,
            removed,
            moved,
            unwrapped,
            inserted,
        }
    }

    /// Adds the steps for one body.
    pub(super) fn add(&mut self, speller: Speller<'_, 't>, steps: &[&Step]) {
        let mut writer =
            Writer { script: self, speller, replacements: Vec::new(), removed: BTreeSet::new() };
        steps.iter().for_each(|step| writer.change(step));
        writer.replacements.sort_by_key(|replacement| replacement.tokens.start);
        steps.iter().for_each(|step| writer.insert(step));
        writer.finish();
    }

    /// Declares a name ahead of all the code of a procedure, or of the main program.
    pub(super) fn declare(&mut self, procedure: Option<ProcedureId>, declaration: String) {
        let Some(first) = first_code(self.tree, procedure) else { return };
        let news = self.inserted.entry(Anchor::Before(first)).or_default();
        let at = news.iter().take_while(|new| matches!(new, New::Declaration(_))).count();
        news.insert(at, New::Declaration(declaration));
    }
}

struct Writer<'w, 't> {
    script: &'w mut Script<'t>,
    speller: Speller<'w, 't>,
    replacements: Vec<Replacement>,
    removed: BTreeSet<BlockId>,
}

impl<'t> Writer<'_, 't> {
    fn locator(&self) -> Locator<'t> {
        self.speller.draft.locator
    }

    fn change(&mut self, step: &Step) {
        let locator = self.locator();
        let tree = locator.tree;
        match *step {
            Step::Replace(node, ref value) => {
                if let Some((tokens, text)) = replacement(locator, node, self.speller.spell(value))
                {
                    let stmt = locator.stmt(locator.body.block_of(node));
                    self.replacements.push(Replacement { stmt, tokens, text });
                }
            }
            Step::Retarget(block, target) => {
                let text = self.speller.names.of(target).to_owned();
                let name = locator.syntax_block(block).and_then(|id| tree.targets_of(id).next());
                if let Some(name) = name.map(|it| it.name).filter(|&it| tree.token_text(it) != text)
                {
                    self.replacements.push(Replacement {
                        stmt: locator.stmt(block),
                        tokens: name..name + 1,
                        text,
                    });
                }
            }
            Step::Remove(block) => _ = self.removed.insert(block),
            Step::Unwrap(arm) => {
                match self.body_of(arm).filter(|&body| !tree.bodies[body].stmts.is_empty()) {
                    Some(body) => _ = self.script.unwrapped.insert(locator.stmt(arm.test), body),
                    None => _ = self.removed.insert(arm.test),
                }
            }
            Step::Insert(..) => {}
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

    fn finish(self) {
        let locator = self.locator();
        let (tree, script) = (locator.tree, self.script);
        // A declaration or an annotation stays even where no run comes.
        let goes = |&&block: &&BlockId| locator.body.blocks[block].role != Role::Declaration;
        let stmts: BTreeSet<StmtId> =
            self.removed.iter().filter(goes).map(|&it| locator.stmt(it)).collect();
        let mut covered_to = 0;
        for stmt in stmts {
            if stmt >= covered_to {
                script.removed.insert(stmt);
                covered_to = tree.stmts[stmt].end;
            }
        }
        let stays = |it: &Replacement| {
            script
                .removed
                .range(..=it.stmt)
                .next_back()
                .is_none_or(|&outer| tree.stmts[outer].end <= it.stmt)
        };
        let staying: Vec<Replacement> = self.replacements.into_iter().filter(stays).collect();
        script.replacements.extend(staying);
    }

    fn body_of(&self, arm: Arm) -> Option<BodyId> {
        let locator = self.locator();
        locator.tree.stmts[locator.stmt(arm.test)].kind.bodies().nth(usize::from(!arm.branch))
    }

    fn anchor(&self, place: Place) -> Anchor {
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

    fn assignment(&self, target: &str, value: &str) -> New {
        New::Block {
            text: [target, &self.script.dialect.assign, value].concat(),
            form: BlockForm::Assign,
        }
    }

    fn copy(&mut self, block: BlockId) -> New {
        let locator = self.locator();
        let (tree, stmt) = (locator.tree, locator.stmt(block));
        let is_whole = locator.body.definition(block).is_none() && tree.declarator(stmt).is_none();
        if is_whole && self.removed.contains(&block) && self.script.moved.insert(stmt) {
            let text = self.render(&tree.stmts[stmt].tokens, |gap| tree.slice(gap));
            return New::Moved { stmt, text };
        }
        self.block(block)
    }

    /// A block on one line, without its comments.
    fn block(&self, block: BlockId) -> New {
        let locator = self.locator();
        let (tree, body) = (locator.tree, locator.body);
        let Some(own) = locator.syntax_block(block).map(|id| &tree.blocks[id]) else {
            return New::skip(self.script.dialect);
        };
        let flat = |tokens: &Range<TokenId>| {
            let is_plain =
                |gap: &&str| gap.chars().all(|it| it.is_whitespace() && !matches!(it, '\n' | '\r'));
            self.render(tokens, |gap| Some(tree.slice(gap)).filter(is_plain).unwrap_or(" "))
        };
        let value = body.definition(block).and_then(|_| locator.syntax_node(body.root(block)));
        match (value, tree.targets.slice(&own.targets)) {
            (Some(value), &[name]) => {
                let value = &tree.exprs[value];
                let parens = u32::from(value.parens);
                let tokens = value.tokens.start - parens..value.tokens.end + parens;
                let text = match self.replacements_in(&tokens) {
                    [] => self.speller.spell(&Value::Written(body.root(block))).text,
                    _ => flat(&tokens),
                };
                self.assignment(&flat(&(name..name + 1)), &text)
            }
            _ => New::Block { text: flat(&own.tokens), form: own.form },
        }
    }

    fn replacements_in(&self, tokens: &Range<TokenId>) -> &[Replacement] {
        let before =
            |token: TokenId| self.replacements.partition_point(|it| it.tokens.start < token);
        &self.replacements[before(tokens.start)..before(tokens.end)]
    }

    /// Some tokens with the replacements among them. `between` gives the text for each gap.
    fn render<'g>(&self, tokens: &Range<TokenId>, between: impl Fn(Span) -> &'g str) -> String {
        let tree = self.script.tree;
        let mut replacements = self.replacements_in(tokens).iter().peekable();
        let (mut text, mut token) = (String::new(), tokens.start);
        while token < tokens.end {
            if token > tokens.start {
                text += between(Span::new(
                    tree.tokens[token - 1].span.end,
                    tree.tokens[token].span.start,
                ));
            }
            let replacement = replacements.next_if(|it| it.tokens.start == token);
            text += replacement.map_or(tree.token_text(token), |it| &it.text);
            token = replacement.map_or(token + 1, |it| it.tokens.end);
        }
        text
    }
}
