//! Puts a part in the place of a window, and moves what follows it.

use std::ops::Range;
use std::sync::Arc;

use super::cut::Cut;
use super::symbols::Renumbering;
use crate::unstable::{self, Annotation, Procedure};
use crate::{
    Block, BlockKind, Body, BodyId, Expr, Problem, ProblemKind, Span, Stmt, StmtKind, Token, Tree,
};

/// Returns where the part now lies.
pub(super) fn splice(
    tree: &mut Tree,
    window: &Range<Cut>,
    mut part: Tree,
    text: &Arc<String>,
) -> Range<Cut> {
    let Range { start, end } = *window;
    let into = start.minus(Cut::start());
    let new_end = Cut::end_of(&part).plus(into);
    let (into, after) = (Move(into), Move(new_end.minus(end)));
    let mut renumbering = Renumbering::of_window(tree, &mut part, start.byte);
    part.tokens.pop();
    part.bodies.remove(0);
    part.line_starts.remove(0);

    // Each array loses the window's items, and gets the part's.
    macro_rules! replace {
        ($($field:ident).+, $range:expr, $method:ident $(, $also:expr)?) => {{
            let range: Range<u32> = $range;
            let (items, mut new) = (&mut tree.$($field).+, std::mem::take(&mut part.$($field).+));
            new.iter_mut().for_each(|item| into.$method(item));
            for item in items.iter_mut().skip(range.end as usize) {
                after.$method(item);
                $($also(item);)?
            }
            items.splice(range.start as usize..range.end as usize, new.drain(..));
        }};
    }
    let (bytes, tokens) = (start.byte..end.byte, start.token..end.token);
    replace!(tokens, tokens.clone(), token, |it| renumbering.token(it));
    replace!(exprs, start.node..end.node, expr, |it| renumbering.expr(it));
    replace!(stmts, start.stmt..end.stmt, stmt);
    replace!(bodies, start.body..end.body, body);
    replace!(blocks, start.block..end.block, block);
    replace!(targets, start.target..end.target, token_id);
    replace!(procedures, start.procedure..end.procedure, procedure);
    replace!(declared, within(&tree.declared, &tokens, |&it| it), token_id);
    let definitions = within(&tree.file.outline.definitions, &tokens, |&it| it);
    replace!(file.outline.definitions, definitions, token_id);
    let annotations = within(&tree.annotations, &tokens, |it| it.tokens.start);
    replace!(annotations, annotations, annotation, |it: &mut Annotation| {
        it.nodes.iter_mut().for_each(|it| renumbering.expr(it));
    });
    replace!(comments, within(&tree.comments, &bytes, |it| it.start), span);
    let lines = within(&tree.line_starts, &(bytes.start + 1..bytes.end + 1), |&it| it);
    replace!(line_starts, lines, byte);
    // All errors were in the window.
    tree.problems.retain(|it| !it.kind.is_error());
    replace!(problems, within(&tree.problems, &bytes, |it| it.span.start), problem);

    if !tree.names.local_of_token.is_empty() {
        let unresolved = std::iter::repeat_n(0, (new_end.token - start.token) as usize);
        tree.names.local_of_token.splice(start.token as usize..end.token as usize, unresolved);
        tree.names.locals.iter_mut().for_each(|it| it.name = renumbering.symbol(it.name));
    }
    for ports in tree.inputs.iter_mut().chain(&mut tree.outputs) {
        let all = ports.names.iter_mut().chain([&mut ports.last]);
        all.filter(|token| **token >= end.token).for_each(|token| after.token_id(token));
    }
    tree.bodies[0].stmts.end = tree.stmts.count();
    (tree.text, tree.symbols) = (Arc::clone(text), renumbering.symbols);
    tree.file.departures = part.file.departures;
    start..new_end
}

/// The items of an ascending list whose keys lie in a range.
fn within<T>(items: &[T], keys: &Range<u32>, key: impl Fn(&T) -> u32) -> Range<u32> {
    let before = |end: u32| items.partition_point(|it| key(it) < end) as u32;
    before(keys.start)..before(keys.end)
}

/// Adds a distance to every index in an item.
#[derive(Clone, Copy)]
struct Move(Cut);

#[inline]
fn add(id: &mut u32, distance: u32) {
    *id = id.wrapping_add(distance);
}

#[inline]
fn add_to_range(ids: &mut Range<u32>, distance: u32) {
    add(&mut ids.start, distance);
    add(&mut ids.end, distance);
}

impl Move {
    fn byte(self, offset: &mut u32) {
        add(offset, self.0.byte);
    }

    fn span(self, span: &mut Span) {
        self.byte(&mut span.start);
        self.byte(&mut span.end);
    }

    fn token_id(self, token: &mut u32) {
        add(token, self.0.token);
    }

    fn body_id(self, body: &mut BodyId) {
        add(body, if *body == 0 { 0 } else { self.0.body });
    }

    fn token(self, token: &mut Token) {
        self.span(&mut token.span);
    }

    fn expr(self, expr: &mut Expr) {
        add_to_range(&mut expr.tokens, self.0.token);
    }

    fn stmt(self, stmt: &mut Stmt) {
        add_to_range(&mut stmt.tokens, self.0.token);
        add(&mut stmt.end, self.0.stmt);
        self.body_id(&mut stmt.parent);
        let blocks = |ids: [Option<&mut u32>; 3]| {
            ids.into_iter().flatten().for_each(|id| add(id, self.0.block));
        };
        let bodies = match &mut stmt.kind {
            StmtKind::Simple(block) => return add(block, self.0.block),
            StmtKind::Declarator { initialiser, .. } => {
                return blocks([initialiser.as_mut(), None, None]);
            }
            StmtKind::ArrayDeclarator { name, sizes, initialiser, .. } => {
                self.token_id(name);
                add(&mut sizes.0, self.0.node);
                add(&mut sizes.1, self.0.node);
                return blocks([initialiser.as_mut(), None, None]);
            }
            StmtKind::Procedure(id) => return add(id, self.0.procedure),
            StmtKind::Header | StmtKind::Broken | StmtKind::Annotation => return,
            StmtKind::Group(body) => [Some(body), None],
            StmtKind::If { test, then, otherwise } => {
                add(test, self.0.block);
                [Some(then), otherwise.as_mut()]
            }
            StmtKind::While { test: block, body }
            | StmtKind::Repeat { test: block, body }
            | StmtKind::Let { initialiser: block, body } => {
                add(block, self.0.block);
                [Some(body), None]
            }
            StmtKind::Count { init, test, step, body, .. } => {
                blocks([init, test, step].map(Some));
                [Some(body), None]
            }
            StmtKind::For { init, test, step, body } => {
                blocks([init.as_mut(), Some(test), step.as_mut()]);
                [Some(body), None]
            }
        };
        bodies.into_iter().flatten().for_each(|body| self.body_id(body));
    }

    fn body(self, body: &mut Body) {
        body.owner.iter_mut().for_each(|owner| add(owner, self.0.stmt));
        add_to_range(&mut body.stmts, self.0.stmt);
        body.closer.iter_mut().chain([&mut body.opener]).for_each(|it| self.token_id(it));
    }

    fn block(self, block: &mut Block) {
        add(&mut block.stmt, self.0.stmt);
        add_to_range(&mut block.tokens, self.0.token);
        add_to_range(&mut block.outer, self.0.token);
        add_to_range(&mut block.exprs, self.0.node);
        add_to_range(&mut block.targets, self.0.target);
        match &mut block.kind {
            BlockKind::If { else_start, end } => {
                add(else_start, self.0.block);
                add(end, self.0.block);
            }
            BlockKind::While { end } => add(end, self.0.block),
            _ => {}
        }
    }

    fn procedure(self, it: &mut Procedure) {
        let lists = it.parameters.iter_mut().chain(&mut it.results);
        let tokens = lists.chain([&mut it.name, &mut it.header_end, &mut it.closer]);
        tokens.for_each(|token| self.token_id(token));
        add(&mut it.stmt, self.0.stmt);
        self.body_id(&mut it.body);
        add_to_range(&mut it.blocks, self.0.block);
        add_to_range(&mut it.exprs, self.0.node);
    }

    fn annotation(self, it: &mut Annotation) {
        add_to_range(&mut it.tokens, self.0.token);
        it.variables.iter_mut().chain(&mut it.bound).for_each(|name| self.token_id(name));
        it.nodes.iter_mut().for_each(|expr| self.expr(expr));
        add(&mut it.stmt, self.0.stmt);
        match &mut it.place {
            unstable::Place::Start(procedure) | unstable::Place::End(procedure) => {
                procedure.iter_mut().for_each(|id| add(id, self.0.procedure));
            }
            unstable::Place::Loop(stmt) | unstable::Place::Here(stmt) => add(stmt, self.0.stmt),
        }
    }

    fn problem(self, problem: &mut Problem) {
        self.span(&mut problem.span);
        if let ProblemKind::ImplicitBlock(body) = &mut problem.kind {
            self.body_id(body);
        }
    }
}
