//! The expressions available on entry to one block, from one walk back through the statements.
//!
//! Between the walk's place and the block, every path computes an expression and keeps it, or some
//! path loses it, or neither: then it is open, and the text further back decides.

use rustc_hash::FxHashMap;

use crate::collections::{IdVec, Ids};
use crate::ir::Context;
use crate::ir::{Arm, Block, BlockId, Body, ExprId, ExprKind, Traits, Var};

#[derive(Default)]
pub(super) struct OnEntry {
    /// The most recently computed come first.
    pub(super) available: Vec<ExprId>,
    /// Those of them that the blocks may kill, and perhaps a few more.
    pub(super) endangered: Vec<ExprId>,
}

/// What is available on entry to the first of some blocks.
pub(super) fn on_entry(cx: Context<'_>, blocks: Ids<BlockId>) -> OnEntry {
    let (body, block) = (cx.body, blocks.start);
    let mut is_target = IdVec::filled(false, body.variables.end());
    blocks.flat_map(|block| body.changes(block)).for_each(|&var| is_target[var] = true);
    let mut walk = Walk {
        body,
        is_target,
        found: OnEntry::default(),
        depth: 0,
        now: 1,
        last_forgiven: 0,
        assigned_at: IdVec::filled(0, body.variables.end()),
        forgiven_until: IdVec::filled(0, body.exprs.end()),
        assignments: Vec::new(),
        verdicts: Vec::new(),
        spare: Vec::new(),
        large: FxHashMap::default(),
    };
    if body.is_loop(block) {
        walk.either_arm(block);
    }
    let mut place = block;
    loop {
        cx.checkpoint();
        let test = body.blocks[place].parent;
        walk.statements(test, body.blocks_in(body.arm_of(place)).start, place);
        if test == BlockId::NONE {
            break;
        }
        walk.block(test);
        if body.is_loop(test) {
            walk.either_arm(test);
        }
        place = test;
    }
    walk.found
}

/// Counts up as the walk goes back.
type Time = u32;

const AVAILABLE: Time = Time::MAX;
/// For an expression with more nodes, looking up beats visiting them again.
const SMALL: u16 = 16;

struct Verdict {
    expr: ExprId,
    old: Time,
    new: Time,
}

struct Walk<'p> {
    body: &'p Body,
    is_target: IdVec<Var, bool>,
    found: OnEntry,
    /// How many arms the walk has entered. At 0, what it finds is final.
    depth: u32,
    now: Time,
    last_forgiven: Time,
    /// When the walk last met an assignment to each variable, or 0.
    assigned_at: IdVec<Var, Time>,
    /// Assignments met up to this time don't lose the expression: their paths compute it again.
    forgiven_until: IdVec<ExprId, Time>,
    /// The changes to those two, so that an arm's can be undone.
    assignments: Vec<(Var, Time)>,
    verdicts: Vec<Verdict>,
    /// An empty list, kept for its allocation.
    spare: Vec<Var>,
    /// [`Walk::latest_assignment`] of large expressions, until `assigned_at` changes.
    large: FxHashMap<ExprId, Time>,
}

impl Walk<'_> {
    /// Walks back over the statements directly under `parent`, from `end` to `start`.
    fn statements(&mut self, parent: BlockId, start: BlockId, mut end: BlockId) {
        while end > start {
            end = self.body.ancestor_under(parent, end - 1);
            // Control leaves a loop through its test, and an `if` through an arm.
            if self.body.is_loop(end) {
                self.block(end);
                self.either_arm(end);
                continue;
            }
            if self.body.has_arms(end) {
                self.either_arm(end);
            }
            self.block(end);
        }
    }

    #[inline]
    fn block(&mut self, block: BlockId) {
        let body = self.body;
        self.assign(body.changes(block));
        let (mut earliest, mut latest, mut is_endangered) = (Time::MAX, 0, false);
        for &var in body.reads(block) {
            earliest = earliest.min(self.assigned_at[var]);
            latest = latest.max(self.assigned_at[var]);
            is_endangered |= self.is_target[var];
        }
        // Most blocks have lost all their expressions or none, and their variables tell which.
        let Block { nodes, traits, .. } = &body.blocks[block];
        if earliest > self.last_forgiven && !traits.has(Traits::CLOSED_TERM | Traits::CALL) {
            return;
        }
        for &expr in body.nodes.slice(*nodes) {
            let is_new = body.exprs[expr].is_tracked() && !self.is_available(expr);
            if is_new && (latest == 0 || !self.is_lost(expr)) {
                self.find(expr, is_endangered);
            }
        }
    }

    /// Walks back over the two arms of a test, and meets what they do. A loop's second arm is empty.
    fn either_arm(&mut self, test: BlockId) {
        let (assignments, verdicts) = (self.assignments.len(), self.verdicts.len());
        self.arm(Arm { test, branch: true });
        let mut first = self.take_survivors(verdicts);
        let mut assigned = std::mem::take(&mut self.spare);
        for (var, time) in self.assignments.drain(assignments..).rev() {
            self.assigned_at[var] = time;
            assigned.push(var);
        }
        self.forget_large();

        self.arm(Arm { test, branch: false });
        first.retain_mut(|(expr, is_available)| {
            *is_available &= self.is_available(*expr);
            !self.is_lost(*expr)
        });
        let second = self.take_survivors(verdicts);
        self.assign(&assigned);
        assigned.clear();
        self.spare = assigned;

        for (expr, is_available) in first {
            if is_available && !self.is_available(expr) {
                self.find(expr, true);
            } else if self.is_lost(expr) {
                self.forgive(expr);
            }
        }
        for (expr, _) in second {
            if self.latest_assignment(expr) < self.now && self.is_lost(expr) {
                self.forgive(expr);
            }
        }
    }

    fn arm(&mut self, arm: Arm) {
        let blocks = self.body.blocks_in(Some(arm));
        self.depth += 1;
        self.statements(arm.test, blocks.start, blocks.end);
        self.depth -= 1;
    }

    /// Undoes the verdicts from a position on. Returns the expressions among them that are not lost,
    /// each with whether it is available.
    fn take_survivors(&mut self, from: usize) -> Vec<(ExprId, bool)> {
        let mut survivors = Vec::new();
        for position in from..self.verdicts.len() {
            let Verdict { expr, new, .. } = self.verdicts[position];
            if new == self.forgiven_until[expr] && !self.is_lost(expr) {
                survivors.push((expr, new == AVAILABLE));
            }
        }
        for Verdict { expr, old, .. } in self.verdicts.drain(from..).rev() {
            self.forgiven_until[expr] = old;
        }
        survivors
    }

    #[inline]
    fn assign(&mut self, vars: &[Var]) {
        self.now += 1;
        for &var in vars {
            let old = std::mem::replace(&mut self.assigned_at[var], self.now);
            if self.depth > 0 && old != self.now {
                self.assignments.push((var, old));
            }
        }
        self.forget_large();
    }

    #[inline]
    fn forget_large(&mut self) {
        if !self.large.is_empty() {
            self.large = FxHashMap::default();
        }
    }

    #[inline]
    fn find(&mut self, expr: ExprId, is_endangered: bool) {
        self.decide(expr, AVAILABLE);
        if self.depth == 0 {
            self.found.available.push(expr);
            self.found.endangered.extend(is_endangered.then_some(expr));
        }
    }

    fn forgive(&mut self, expr: ExprId) {
        self.decide(expr, self.now);
        self.last_forgiven = self.now;
    }

    #[inline]
    fn decide(&mut self, expr: ExprId, new: Time) {
        let old = std::mem::replace(&mut self.forgiven_until[expr], new);
        if self.depth > 0 {
            self.verdicts.push(Verdict { expr, old, new });
        }
    }

    #[inline]
    fn is_available(&self, expr: ExprId) -> bool {
        self.forgiven_until[expr] == AVAILABLE
    }

    #[inline]
    fn is_lost(&mut self, expr: ExprId) -> bool {
        self.latest_assignment(expr) > self.forgiven_until[expr]
    }

    #[inline]
    fn latest_assignment(&mut self, expr: ExprId) -> Time {
        match self.body.exprs[expr].kind {
            ExprKind::Variable(var) => self.assigned_at[var],
            ExprKind::Constant(_) => 0,
            _ => self.latest_among_operands(expr),
        }
    }

    fn latest_among_operands(&mut self, expr: ExprId) -> Time {
        let body = self.body;
        let is_large = body.exprs[expr].size > SMALL;
        if is_large && let Some(&time) = self.large.get(&expr) {
            return time;
        }
        let mut time = 0;
        body.for_each_operand(expr, |operand| time = time.max(self.latest_assignment(operand)));
        if is_large {
            self.large.insert(expr, time);
        }
        time
    }
}
