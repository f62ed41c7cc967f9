//! Copies all bodies into one.

mod blocks;
mod copier;
mod paths;

use std::ops::RangeFrom;

use rustc_hash::FxHashMap;

use self::blocks::link_block;
use self::copier::{Copier, Ports};
use super::linked::{Frame, Home, Linked, RowId, StepId};
use crate::collections::{BitSet, IdVec, Ids};
use crate::dataflow::queries::{context, labels, locator, program};
use crate::dataflow::summaries::summary;
use crate::db::{Db, Name};
use crate::ir::{
    BlockId, BlockKind, Body, BodyId, Callee, Control, ExprKind, NodeId, Role, Scope, Traits, Var,
};
use crate::lower::{self, Labels};

/// The program must have no error.
#[salsa::tracked(no_eq)]
pub(crate) fn link(db: &dyn Db) -> Linked {
    let program = program(db);
    let mut copier = Copier::new(program);
    let mut globals = FxHashMap::default();
    for id in program.bodies.ids() {
        declare_variables(&mut copier, id, &mut globals);
    }
    for id in program.bodies.ids().skip(1) {
        declare_procedure(db, &mut copier, id, &globals);
    }
    let mut spare_labels = labels(db).iter().map(Labels::highest).max().unwrap_or(0) + 1..;
    for id in program.bodies.ids() {
        link_body(db, &mut copier, id, &mut spare_labels);
    }
    let mut linked = copier.finish();
    sort_rows(db, &mut linked);
    paths::find_cycles(&mut linked);
    paths::mark_reached(&mut linked);
    linked
}

fn declare_variables(copier: &mut Copier<'_>, id: BodyId, globals: &mut FxHashMap<Name, Var>) {
    let body = &*copier.program.bodies[id];
    let mut frame = Frame { name: body.title.clone(), ..Frame::default() };
    for (var, variable) in body.variables.entries() {
        let home = match variable.scope {
            Scope::Global => Home::Global,
            Scope::Procedure => Home::Procedure(id),
            Scope::Block => {
                let extent = body.extents.binary_search_by_key(&var, |it| it.0);
                Home::Blocks(id, extent.map_or(body.blocks.ids(), |at| body.extents[at].1))
            }
        };
        let mut add = || copier.add_variable(body.name(var), home);
        let linked = match variable.global {
            Name::NONE => add(),
            name => *globals.entry(name).or_insert_with(add),
        };
        frame.variables.push(linked);
        frame.locals.extend((home != Home::Global).then_some(linked));
    }
    let listed = |vars: &Option<Vec<Var>>| -> Vec<Var> {
        vars.iter().flatten().map(|&var| frame.variables[var]).collect()
    };
    let (parameters, results) = (listed(&body.inputs), listed(&body.outputs));
    let value = (id != BodyId::MAIN).then(|| copier.add_variable("", Home::Nowhere));
    frame.locals.extend(value);
    copier.ports.push(Ports { parameters, results, value, temporaries: Vec::new() });
    copier.frames.push(frame);
}

fn declare_procedure(
    db: &dyn Db,
    copier: &mut Copier<'_>,
    id: BodyId,
    globals: &FxHashMap<Name, Var>,
) {
    let summary = summary(db, lower::key(db, id));
    let vars = |names: &BitSet<Name>| -> Vec<Var> {
        names.to_vec().iter().filter_map(|name| globals.get(name).copied()).collect()
    };
    let frame = &mut copier.frames[id];
    frame.changes = vars(&summary.changes);
    frame.mentions = vars(&[&summary.changes, &summary.reads].into_iter().sum());
    frame.mentions.sort_unstable();
    let callee = Callee {
        text: frame.name.clone(),
        procedure: None,
        traits: Traits::CALL | Traits::VARIABLE | Traits::UNSTABLE.when(!summary.is_pure()),
        reads: if summary.is_pure() { vars(&summary.reads) } else { Vec::new() },
        writes: Vec::new(),
        may_write: Vec::new(),
    };
    copier.add_callee(callee);
}

fn link_body(db: &dyn Db, copier: &mut Copier<'_>, id: BodyId, spare_labels: &mut RangeFrom<u32>) {
    let (cx, labels) = (context(db, id), &labels(db)[id]);
    let (body, first) = (cx.body, copier.steps.end());
    let bare = &*lower::bare_program(db).bodies[id];
    copier.body = id;
    // The first step of each block, and the ends of the loops that are open.
    let (mut starts, mut loop_ends) = (IdVec::<BlockId, StepId>::default(), Vec::new());
    for block in body.blocks.ids() {
        if block.0.is_multiple_of(1024) {
            cx.checkpoint();
        }
        starts.push(copier.steps.end());
        // A call must be seen in the table, even in the size of an array that is declared.
        let calls = || body.nodes_of(block).any(|node| copier.called_at(node).is_some());
        let label = labels.of(block).or_else(|| calls().then(|| spare_labels.next())?);
        link_block(copier, block, [label, labels.of_return(block)], annotated(body, bare, block));
        loop_ends.extend(body.is_loop(block).then(|| body.statement_end(block)));
        while loop_ends.pop_if(|end| *end == block + 1).is_some() {
            copier.builder.close_arms(Control::Loop { end: copier.end() });
        }
    }
    for block in body.blocks.ids() {
        let last = starts.get(block + 1).copied().unwrap_or(copier.steps.end()) - 1;
        copier.steps[last].next = body.successors(block).map(|next| match next {
            BlockId::NONE => StepId::NONE,
            next => starts.get(next).copied().unwrap_or(StepId::END),
        });
    }
    copier.frames[id].steps = Ids::new(first, copier.steps.end());
    stand_in_for_caller(copier, id, &cx.live_at_end());
}

/// What the annotations at a block read. In a bare body these are the reads before those of its nodes.
fn annotated<'b>(body: &'b Body, bare: &'b Body, block: BlockId) -> &'b [Var] {
    let is_variable = |&node: &NodeId| matches!(bare.expr_at(node).kind, ExprKind::Variable(_));
    match (body.blocks[block].kind, body.blocks[block].role) {
        (_, Role::Exit) => &body.read_at_end,
        (BlockKind::Test | BlockKind::Skip, _) => {
            let count = bare.reads(block).len() - bare.nodes_of(block).filter(is_variable).count();
            &body.reads(block)[..count]
        }
        _ => &[],
    }
}

/// The values that a root is called with are unknown, and all that it gives back is used.
fn stand_in_for_caller(copier: &mut Copier<'_>, id: BodyId, outputs: &BitSet<Var>) {
    let start = copier.end();
    copier.frames[id].locals.iter().for_each(|&var| copier.builder.assign(var, 0));
    let middle = copier.end_block(BlockKind::Declare, None) + 1;
    let frame = &copier.frames[id];
    let own = outputs.to_vec().into_iter().map(|var| frame.variables[var]);
    for var in own.chain(frame.mentions.iter().copied()).chain(copier.ports[id].value) {
        copier.builder.read(var);
    }
    let end = copier.end_block(BlockKind::Skip, None) + 1;
    copier.frames[id].prologue = Ids::new(start, middle);
    copier.frames[id].epilogue = Ids::new(middle, end);
}

fn sort_rows(db: &dyn Db, linked: &mut Linked) {
    let locators: IdVec<BodyId, _> = linked.frames.ids().map(|id| locator(db, id)).collect();
    linked.rows.sort_by_cached_key(|row| lower::position(&locators[row.body], row.block));
    for (id, row) in linked.rows.entries() {
        row.steps.for_each(|step| linked.steps[step].row = id);
    }
    // The head of a `repeat` has no label, so the first step that has one stands for it.
    for step in linked.steps.ids().rev() {
        let (head, next) = (linked.steps[step].head, linked.steps[step].next[0]);
        if linked.steps[step].row == RowId::NONE && head != BlockId::NONE {
            let first = linked.landing(next);
            linked.steps[first].head = head;
        }
    }
}
