//! Replaces some statements of a main program by copying, which is quicker than building it again.
//!
//! The result equals what the builder would make, so expressions and variables are numbered by their
//! first appearance. Those before the window keep their numbers.

use rustc_hash::FxHashMap;

use super::block::{Block, BlockKind, Control, Target};
use super::body::Body;
use super::expr::{Expr, ExprKind};
use super::graph::Graph;
use super::ids::{BlockId, ExprId, NodeId, Var};
use crate::collections::{Id, IdVec, Ids};

pub(crate) struct Spliced {
    pub(crate) body: Body,
    /// Its last variables are these of the part, and then these of the old body.
    pub(crate) from_part: Vec<Var>,
    pub(crate) from_old: Vec<Var>,
}

/// Both have no procedure, array, scope or error. `None` if the window or the part brings in a call
/// or a text, or if the rest may depend on something that only the window had.
pub(crate) fn splice(old: &Body, window: Ids<BlockId>, part: &Body) -> Option<Spliced> {
    if window.start == BlockId::FIRST {
        return None;
    }
    let own = Ids::new(old.expr_ends[window.start - 1], old.expr_ends[window.end - 1]);
    let has_table = |it: &Expr| matches!(it.kind, ExprKind::Call(_) | ExprKind::Text(_));
    if old.exprs.slice(own).iter().chain(part.exprs.iter()).any(has_table) {
        return None;
    }
    let (twins, mut body) = (twins(old, part), beginning(old, window.start, part));
    let (kept_exprs, kept_variables) = (body.exprs.end(), body.variables.end());

    let mut inserted = Copier::new(part, ExprId::FIRST, Var::FIRST);
    for &(expr, twin) in twins.iter().take_while(|it| it.0 < kept_exprs) {
        inserted.know(twin, expr, &body);
    }
    inserted.copy(part.blocks.ids(), &mut body)?;
    let mut rest = Copier::new(old, kept_exprs, kept_variables);
    twins.iter().for_each(|&(expr, twin)| rest.know(expr, inserted.exprs[twin], &body));
    rest.copy(Ids::new(window.end, old.end()), &mut body)?;

    // A variable keeps its name if any statement implies it, as `x++` does.
    for node in old.pinned.within(old.nodes_in(window)) {
        if let ExprKind::Variable(_) = old.expr_at(node).kind {
            let at = twins.binary_search_by_key(&old.nodes[node], |it| it.0).ok()?;
            variable(part, twins[at].1).filter(|&var| part.variables[var].keeps_name)?;
        }
    }
    for &(expr, twin) in &twins {
        if let Some((before, now)) = variable(old, expr).zip(variable(part, twin)) {
            body.variables[inserted.variables[now]].keeps_name =
                old.variables[before].keeps_name || part.variables[now].keeps_name;
        }
    }
    let end = body.end();
    for &jump in body.jumps.iter() {
        if body.blocks[jump].kind == BlockKind::Return {
            body.blocks[jump].next[0] = end;
        }
    }
    body.graph = Graph::new(body.blocks.ids(), |block| body.successors(block));
    Some(Spliced { body, from_part: inserted.added, from_old: rest.added })
}

fn variable(body: &Body, expr: ExprId) -> Option<Var> {
    match body.exprs[expr].kind {
        ExprKind::Variable(var) => Some(var),
        _ => None,
    }
}

/// The expressions of the old body that the part has too, ascending, each with the part's.
fn twins(old: &Body, part: &Body) -> Vec<(ExprId, ExprId)> {
    let (mut names, mut constants, mut operations) =
        (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
    for (id, expr) in part.exprs.entries() {
        match expr.kind {
            ExprKind::Variable(var) => names.insert(part.name(var), id),
            ExprKind::Constant(constant) => constants.insert(&part.constants[constant], id),
            kind => operations.insert(kind, id),
        };
    }
    let (mut twin_of, mut twins) = (IdVec::with_capacity(old.exprs.len()), Vec::new());
    for (id, expr) in old.exprs.entries() {
        let twin = match expr.kind {
            ExprKind::Variable(var) => names.get(old.name(var)),
            ExprKind::Constant(constant) => constants.get(&old.constants[constant]),
            kind => over(kind, &twin_of).and_then(|kind| operations.get(&kind)),
        };
        twin_of.push(twin.copied().unwrap_or(ExprId::NONE));
        twins.extend(twin.map(|&twin| (id, twin)));
    }
    twins
}

/// An operation over the images of its operands. `None` for anything else, or if one has none.
#[inline]
fn over(kind: ExprKind, images: &IdVec<ExprId, ExprId>) -> Option<ExprKind> {
    let image = |operand: ExprId| Some(images[operand]).filter(|&it| it != ExprId::NONE);
    Some(match kind {
        ExprKind::Binary(op, left, right) => ExprKind::Binary(op, image(left)?, image(right)?),
        ExprKind::OpenBound(op, left, right) => {
            ExprKind::OpenBound(op, image(left)?, image(right)?)
        }
        ExprKind::Unary(op, operand) => ExprKind::Unary(op, image(operand)?),
        _ => return None,
    })
}

/// The body as it was when the builder reached a block, with room for the rest and for a part.
fn beginning(old: &Body, end: BlockId, part: &Body) -> Body {
    fn first<I: Id, T: Clone>(old: &IdVec<I, T>, end: I, part: &IdVec<I, T>) -> IdVec<I, T> {
        let mut new = IdVec::with_capacity(old.len() + part.len());
        new.extend_from_slice(old.slice(Ids::new(I::new(0), end)));
        new
    }
    let (last, exprs) = (&old.blocks[end - 1], old.expr_ends[end - 1]);
    let (mut variables, mut constants) = (Var::FIRST, 0);
    for expr in old.exprs.slice(Ids::new(ExprId::FIRST, exprs)) {
        match expr.kind {
            ExprKind::Variable(var) => variables = var + 1,
            ExprKind::Constant(constant) => constants = constant + 1,
            _ => {}
        }
    }
    let (blocks, name_ends) =
        (first(&old.blocks, end, &part.blocks), first(&old.name_ends, variables, &part.name_ends));
    Body {
        inputs: old.inputs.clone(),
        outputs: old.outputs.clone(),
        traits: blocks.iter().fold(Default::default(), |all, block| all | block.traits),
        blocks,
        jumps: old.jumps_in(Ids::new(BlockId::FIRST, end)).to_vec(),
        nodes: first(&old.nodes, last.nodes.end, &part.nodes),
        exprs: first(&old.exprs, exprs, &part.exprs),
        expr_ends: first(&old.expr_ends, end, &part.expr_ends),
        constants: first(&old.constants, constants, &part.constants),
        calls: old.calls.clone(),
        callees: old.callees.clone(),
        texts: old.texts.clone(),
        pinned: old.pinned.within(Ids::new(NodeId::FIRST, last.nodes.end)).collect(),
        variables: first(&old.variables, variables, &part.variables),
        targets: first(&old.targets, last.targets_end, &part.targets),
        operands: first(&old.operands, last.operands[3], &part.operands),
        names: old.names[..name_ends.last().map_or(0, |&end| end as usize)].to_owned(),
        name_ends,
        ..Body::default()
    }
}

/// Appends blocks of one body to another.
struct Copier<'b> {
    from: &'b Body,
    /// What each became, or `NONE`.
    exprs: IdVec<ExprId, ExprId>,
    variables: IdVec<Var, Var>,
    /// The variables that it has added.
    added: Vec<Var>,
}

impl<'b> Copier<'b> {
    /// The ids below these are the same in both bodies.
    fn new(from: &'b Body, exprs: ExprId, variables: Var) -> Self {
        let exprs = from.exprs.ids().map(|it| if it < exprs { it } else { ExprId::NONE }).collect();
        let variables =
            from.variables.ids().map(|it| if it < variables { it } else { Var::NONE }).collect();
        Self { from, exprs, variables, added: Vec::new() }
    }

    /// Notes that the other body has an expression already.
    fn know(&mut self, expr: ExprId, image: ExprId, into: &Body) {
        self.exprs[expr] = image;
        if let Some((var, image)) = variable(self.from, expr).zip(variable(into, image)) {
            self.variables[var] = image;
        }
    }

    /// The blocks are whole statements of the top level.
    fn copy(&mut self, blocks: Ids<BlockId>, into: &mut Body) -> Option<()> {
        let from = self.from;
        let Some((first, last)) =
            from.blocks.slice(blocks).first().zip(from.blocks.slice(blocks).last())
        else {
            return Some(());
        };
        let before = (blocks.start != BlockId::FIRST).then(|| blocks.start - 1);
        let mut next = before.map_or(ExprId::FIRST, |it| from.expr_ends[it]);
        for &end in from.expr_ends.slice(blocks) {
            Ids::new(next, end).try_for_each(|expr| self.copy_expr(expr, into))?;
            into.expr_ends.push(into.exprs.end());
            next = end;
        }

        let nodes = from.nodes_in(blocks);
        let targets =
            Ids::new(before.map_or(0, |it| from.blocks[it].targets_end), last.targets_end);
        let operands = Ids::new(first.operands[0], last.operands[3]);
        let (to_block, to_node) =
            (mover(blocks.start, into.end()), mover(nodes.start, into.nodes.end()));
        let (to_target, to_operand) =
            (mover(targets.start, into.targets.end()), mover(operands.start, into.operands.end()));
        let mut is_whole = true;
        into.nodes.extend(from.nodes.slice(nodes).iter().map(|&expr| {
            is_whole &= self.exprs[expr] != ExprId::NONE;
            self.exprs[expr]
        }));
        into.operands.extend(from.operands.slice(operands).iter().map(|&var| {
            is_whole &= self.variables[var] != Var::NONE;
            self.variables[var]
        }));
        let retarget = |&it: &Target| Target { var: self.variables[it.var], ..it };
        into.targets.extend(from.targets.slice(targets).iter().map(retarget));
        from.pinned.within(nodes).for_each(|node| into.pinned.insert(to_node(node)));
        into.jumps.extend(from.jumps_in(blocks).iter().map(|&jump| to_block(jump)));

        let linked = |block: BlockId| if block == BlockId::NONE { block } else { to_block(block) };
        into.blocks.extend(from.blocks.slice(blocks).iter().map(|block| {
            into.traits |= block.traits;
            let control = match block.control {
                Control::None => Control::None,
                Control::Branch { else_start, end } => {
                    Control::Branch { else_start: to_block(else_start), end: to_block(end) }
                }
                Control::Loop { end } => Control::Loop { end: to_block(end) },
            };
            Block {
                control,
                nodes: Ids::new(to_node(block.nodes.start), to_node(block.nodes.end)),
                parent: linked(block.parent),
                next: block.next.map(linked),
                targets_end: to_target(block.targets_end),
                operands: block.operands.map(&to_operand),
                ..*block
            }
        }));
        is_whole.then_some(())
    }

    #[inline]
    fn copy_expr(&mut self, id: ExprId, into: &mut Body) -> Option<()> {
        let (from, expr) = (self.from, self.from.exprs[id]);
        if self.exprs[id] != ExprId::NONE {
            return Some(());
        }
        let kind = match expr.kind {
            ExprKind::Variable(var) => {
                self.variables[var] = into.variables.add(from.variables[var]);
                self.added.push(var);
                into.names.push_str(from.name(var));
                into.name_ends.push(into.names.len() as u32);
                ExprKind::Variable(self.variables[var])
            }
            ExprKind::Constant(constant) => {
                ExprKind::Constant(into.constants.add(from.constants[constant].clone()))
            }
            ExprKind::Call(call) => {
                let arguments = &mut into.calls[call].arguments;
                arguments.iter_mut().for_each(|it| *it = self.exprs[*it]);
                expr.kind
            }
            ExprKind::Bool(_) | ExprKind::Text(_) | ExprKind::Arbitrary => expr.kind,
            kind => over(kind, &self.exprs)?,
        };
        self.exprs[id] = into.exprs.add(Expr { kind, ..expr });
        Some(())
    }
}

/// Moves ids by as much as lies between two.
fn mover<I: Id>(from: I, to: I) -> impl Fn(I) -> I {
    move |id| I::new(id.index().wrapping_sub(from.index()).wrapping_add(to.index()))
}
