//! Checks that a rewritten text is read as its script meant.

use std::mem::Discriminant;

use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{BlockId, BodyId, StmtId, StmtKind, Tree};

use super::scopes::{self, Rescoped};
use super::script::{Anchor, New, Script};
use crate::answers::TextEdit;

pub(super) enum Misreading {
    Structure,
    /// All is well but for the scope or the type of these names.
    Names(Vec<Rescoped>),
}

/// A program's structure, without its `skip`s and declarations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Block(BlockForm),
    If,
    Other(Discriminant<StmtKind>),
    EndOfArm,
}

/// `new` is `old` with the edits.
pub(super) fn compare(
    old: &Tree,
    new: &Tree,
    edits: &[TextEdit],
    expected: &[Mark],
) -> Result<(), Misreading> {
    let errors = |tree: &Tree| tree.problems.iter().filter(|it| it.kind.is_error()).count();
    let is_alike = (old.is_closed || !new.is_closed)
        && new.ambiguities().count() <= old.ambiguities().count()
        && have_same_comments(old, new)
        && (errors(old) == 0 || have_same_errors(old, new))
        && marks(new, None, new.children(0)) == expected;
    if !is_alike {
        return Err(Misreading::Structure);
    }
    match scopes::rescoped(old, new, edits) {
        Some(names) if !names.is_empty() => Err(Misreading::Names(names)),
        Some(_) if errors(new) <= errors(old) => Ok(()),
        _ => Err(Misreading::Structure),
    }
}

/// Whether what has an error is written as it was, and no more nesting is lost.
fn have_same_errors(old: &Tree, new: &Tree) -> bool {
    fn broken(tree: &Tree) -> impl Iterator<Item = &str> {
        let stmts = tree.stmts.iter().filter(|stmt| stmt.has_error);
        stmts.map(|stmt| {
            let head_end = stmt.kind.bodies().next().map(|body| tree.bodies[body].opener);
            let end = match stmt.kind {
                StmtKind::Procedure(id) => tree.procedures[id].header_end,
                _ => head_end.unwrap_or(stmt.tokens.end),
            };
            tree.slice(tree.span(&(stmt.tokens.start..end)))
        })
    }
    fn silences(tree: &Tree) -> impl Iterator<Item = bool> {
        tree.procedures.iter().map(|it| it.is_silent).chain([tree.is_silent])
    }
    broken(old).eq(broken(new)) && silences(old).eq(silences(new))
}

fn have_same_comments(old: &Tree, new: &Tree) -> bool {
    fn comments(tree: &Tree) -> impl Iterator<Item = &str> {
        tree.comments.iter().map(|&comment| tree.slice(comment).trim_end_matches([' ', '\t']))
    }
    // A comment may have moved, and its lines with it.
    fn sorted(tree: &Tree) -> Vec<&str> {
        let mut lines: Vec<&str> =
            comments(tree).flat_map(|it| it.split(['\n', '\r'])).map(str::trim_start).collect();
        lines.sort_unstable();
        lines
    }
    old.comments.len() == new.comments.len()
        && (comments(old).eq(comments(new)) || sorted(old) == sorted(new))
}

/// The marks of some statements, after a script if one is given.
pub(super) fn marks(
    tree: &Tree,
    script: Option<&Script<'_>>,
    stmts: impl Iterator<Item = StmtId>,
) -> Vec<Mark> {
    let mut shape = Shape { tree, script, marks: Vec::new() };
    stmts.for_each(|stmt| shape.changed(stmt));
    if tree.bodies[0].stmts.is_empty() {
        shape.inserted(Anchor::Inside(0));
    }
    shape.marks
}

struct Shape<'s> {
    tree: &'s Tree,
    script: Option<&'s Script<'s>>,
    marks: Vec<Mark>,
}

impl Shape<'_> {
    fn changed(&mut self, stmt: StmtId) {
        let Some(script) = self.script else { return self.statement(stmt) };
        self.inserted(Anchor::Before(stmt));
        if let Some(&body) = script.unwrapped.get(&stmt) {
            self.body(body);
        } else if !script.removed.contains(&stmt) && !script.uninitialised.contains(&stmt) {
            self.statement(stmt);
        }
        self.inserted(Anchor::After(stmt));
    }

    fn body(&mut self, body: BodyId) {
        self.inserted(Anchor::Inside(body));
        self.tree.children(body).for_each(|stmt| self.changed(stmt));
    }

    fn statement(&mut self, stmt: StmtId) {
        let tree = self.tree;
        match tree.stmts[stmt].kind {
            StmtKind::Simple(block) => self.block(block),
            StmtKind::Declarator { initialiser, .. }
            | StmtKind::ArrayDeclarator { initialiser, .. } => {
                initialiser.into_iter().for_each(|block| self.block(block));
            }
            StmtKind::If { then, otherwise, .. } => {
                self.marks.push(Mark::If);
                self.body(then);
                self.marks.push(Mark::EndOfArm);
                otherwise.into_iter().for_each(|body| self.body(body));
                self.inserted(Anchor::Else(stmt));
                self.marks.push(Mark::EndOfArm);
            }
            StmtKind::Group(body) => self.body(body),
            kind => {
                self.marks.push(Mark::Other(std::mem::discriminant(&kind)));
                kind.bodies().for_each(|body| self.body(body));
                if let StmtKind::Procedure(procedure) = kind {
                    self.body(tree.procedures[procedure].body);
                }
                self.marks.push(Mark::EndOfArm);
            }
        }
    }

    fn block(&mut self, block: BlockId) {
        self.form(self.tree.blocks[block].form);
    }

    fn form(&mut self, form: BlockForm) {
        self.marks.extend((form != BlockForm::Skip).then_some(Mark::Block(form)));
    }

    fn inserted(&mut self, anchor: Anchor) {
        if let Some(news) = self.script.and_then(|script| script.inserted.get(&anchor)) {
            self.news(news);
        }
    }

    fn news(&mut self, news: &[New]) {
        for new in news {
            match new {
                New::Block { form, .. } => self.form(*form),
                New::Declaration { initialisers, .. } => {
                    (0..*initialisers).for_each(|_| self.form(BlockForm::Assign))
                }
                New::Commented { new, .. } => self.news(std::slice::from_ref(new)),
                New::Moved { stmt, .. } => self.statement(*stmt),
                New::If { then, otherwise, .. } => {
                    self.marks.push(Mark::If);
                    for arm in [then, otherwise] {
                        self.news(arm);
                        self.marks.push(Mark::EndOfArm);
                    }
                }
            }
        }
    }
}
