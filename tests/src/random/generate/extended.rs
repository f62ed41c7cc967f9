//! Random statements beyond the core: arrays, updates, further loops, jumps and annotations.

use super::super::style::pick;
use super::{COUNTERS, Generator};
use crate::ast::{Expr, For, Role, Stmt, statements};

/// The length of an array that has one.
pub(super) const LENGTH: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Array {
    pub(super) name: &'static str,
    pub(super) rank: usize,
    /// It is likely to have a length.
    pub(super) is_bounded: bool,
}

impl Generator<'_> {
    /// Adds a statement, unless the draw is of one that the shape or the place rules out.
    pub(super) fn extension(&mut self, depth: usize, body: &mut Vec<Stmt>) -> Option<()> {
        let shape = self.shape;
        let can_nest = depth < COUNTERS.len() && self.budget > 0;
        let stmt = match self.rng.u8(..100) {
            0..12 => self.call_statement()?,
            12..20 => Stmt::Store(vec![self.element()?], vec![self.expr(2)]),
            20..24 => return self.whole_array(body),
            24 => {
                let places = [Expr::variable(self.name()), self.element()?];
                Stmt::ReadInto(places[self.rng.usize(..2)..].to_vec())
            }
            25..31 if shape.updates => {
                let value = if self.rng.bool() { Expr::number(1) } else { self.expr(1) };
                Stmt::Update(self.place(), pick(self.rng, shape.operators), value)
            }
            31..34 if shape.updates => self.several_at_once()?,
            34..40 if shape.loops && can_nest => self.for_loop(depth),
            40..42 if shape.loops && can_nest => self.repeat(depth, body),
            42..56 if shape.jumps && !self.counters.is_empty() => {
                let jump = if self.rng.bool() { Stmt::Break } else { Stmt::Continue };
                self.guarded(jump, depth)
            }
            56..60 if shape.jumps && (self.is_in_procedure || self.rng.u8(..4) == 0) => {
                let value = (self.rng.u8(..4) != 0 && self.returns_value).then(|| self.expr(1));
                self.guarded(Stmt::Return(value), depth)
            }
            60..62 if shape.havoc => Stmt::Havoc(self.some_names(1..=2)),
            62..66 if shape.scopes && can_nest => {
                Stmt::Let(self.name().to_owned(), Some(self.expr(2)), self.body(depth))
            }
            _ => return None,
        };
        body.push(stmt);
        Some(())
    }

    /// An operand beyond the core, unless the draw is of one that the shape rules out.
    pub(super) fn extended_operation(&mut self) -> Option<Expr> {
        match self.rng.u8(..100) {
            0..16 => self.function_call(),
            16..34 => self.element(),
            34..37 => {
                let array = self.array().filter(|array| array.is_bounded)?;
                Some(Expr::Length(Box::new(Expr::variable(array.name))))
            }
            37 if self.shape.havoc => Some(Expr::binary("+", Expr::Unknown, self.leaf())),
            _ => None,
        }
    }

    /// Most jumps stand behind a test. One that does not makes the code after it unreachable.
    fn guarded(&mut self, jump: Stmt, depth: usize) -> Stmt {
        match self.rng.u8(..8) {
            0 if depth > 0 => jump,
            1 | 2 => {
                let before = Stmt::Assign(self.name().to_owned(), self.expr(1));
                Stmt::If(self.test(1), vec![before, jump], Vec::new())
            }
            _ => Stmt::If(self.test(1), vec![jump], Vec::new()),
        }
    }

    fn array(&mut self) -> Option<Array> {
        (!self.arrays.is_empty()).then(|| pick(self.rng, &self.arrays))
    }

    /// An array of numbers that can be passed or copied.
    pub(super) fn row(&mut self) -> &'static str {
        let rows = Vec::from_iter(self.arrays.iter().filter(|it| it.rank == 1).map(|it| it.name));
        pick(self.rng, &rows)
    }

    fn element(&mut self) -> Option<Expr> {
        let array = self.array()?;
        Some(self.element_of(array))
    }

    pub(super) fn element_of(&mut self, array: Array) -> Expr {
        let index = |array_so_far, _| {
            let index = match self.rng.u8(..20) {
                0..7 if !self.counters.is_empty() => Expr::variable(pick(self.rng, &self.counters)),
                7 => self.expr(1),
                8..14 if !array.is_bounded => self.leaf(),
                _ => Expr::number(self.rng.i32(0..3)),
            };
            Expr::element(array_so_far, index)
        };
        (0..array.rank).fold(Expr::variable(array.name), index)
    }

    fn place(&mut self) -> Expr {
        let element = if self.rng.u8(..3) == 0 { self.element() } else { None };
        element.unwrap_or_else(|| Expr::variable(self.name()))
    }

    pub(super) fn literal(&mut self, rank: usize) -> Expr {
        let item = |_| if rank > 1 { self.literal(rank - 1) } else { self.leaf() };
        Expr::Array((0..LENGTH).map(item).collect())
    }

    fn whole_array(&mut self, body: &mut Vec<Stmt>) -> Option<()> {
        let array = self.array()?;
        let stmt = match self.rng.u8(..4) {
            0 => Stmt::Print(vec![Expr::variable(array.name)]),
            1 | 2 if array.rank == 1 => {
                let name = self.row();
                if self.is_in_procedure {
                    // A body that only copies a name back and forth might as well hold numbers.
                    let element = self.element_of(Array { name, ..array });
                    body.push(Stmt::Assign(self.name().to_owned(), element));
                }
                Stmt::Assign(array.name.to_owned(), Expr::variable(name))
            }
            _ => Stmt::Assign(array.name.to_owned(), self.literal(array.rank)),
        };
        body.push(stmt);
        Some(())
    }

    fn several_at_once(&mut self) -> Option<Stmt> {
        let (one, other) = (self.place(), self.place());
        let values = match self.rng.bool() {
            true => vec![other.clone(), one.clone()],
            false => vec![self.expr(1), self.expr(2)],
        };
        (one != other).then(|| Stmt::Store(vec![one, other], values))
    }

    fn for_loop(&mut self, depth: usize) -> Stmt {
        let counter = COUNTERS[depth];
        let (low, high) = (Expr::number(self.rng.i32(0..2)), self.bound());
        let is_down = self.rng.u8(..4) == 0;
        let (from, to) = if is_down { (high, low) } else { (low, high) };
        let mut it = For::counted(counter, from, to, is_down, self.loop_body(depth));
        if self.rng.bool() {
            it.is_counted = false;
            if self.shape.updates && self.rng.u8(..4) != 0 {
                let (operator, stride) = (if is_down { "-" } else { "+" }, self.rng.i32(1..=2));
                it.step = Stmt::Update(Expr::variable(counter), operator, Expr::number(stride));
            }
        }
        Stmt::For(Box::new(it))
    }

    /// Adds the start of its counter to `body`.
    fn repeat(&mut self, depth: usize, body: &mut Vec<Stmt>) -> Stmt {
        body.push(Stmt::Assign(COUNTERS[depth].to_owned(), Expr::number(0)));
        let test = Expr::binary(">=", Expr::variable(COUNTERS[depth]), self.bound());
        self.counters.push(COUNTERS[depth]);
        let mut inner = self.body(depth);
        self.counters.pop();
        self.insert_step(depth, &mut inner);
        Stmt::Repeat(inner, test)
    }

    /// The body of a loop that tests first, which may have an invariant.
    pub(super) fn loop_body(&mut self, depth: usize) -> Vec<Stmt> {
        self.counters.push(COUNTERS[depth]);
        let mut body = self.body(depth);
        self.counters.pop();
        self.annotate(Role::Invariant, &mut body);
        body
    }

    /// Anywhere after the annotations, but not where `continue` would skip it.
    pub(super) fn insert_step(&mut self, depth: usize, body: &mut Vec<Stmt>) {
        let first = body.iter().take_while(|it| matches!(it, Stmt::Annotation(..))).count();
        let continues = statements(body).contains(&&Stmt::Continue);
        let last = if continues { first } else { body.len() };
        let next = Expr::binary("+", Expr::variable(COUNTERS[depth]), Expr::number(1));
        body.insert(self.rng.usize(first..=last), Stmt::Assign(COUNTERS[depth].to_owned(), next));
    }

    pub(super) fn annotate(&mut self, role: Role, body: &mut Vec<Stmt>) {
        while self.shape.annotations && self.rng.u8(..8) == 0 {
            body.insert(0, Stmt::Annotation(role, self.formula(2)));
        }
    }

    fn formula(&mut self, depth: u8) -> Expr {
        match self.rng.u8(..8) {
            0 if depth > 0 => Expr::binary("==>", self.formula(depth - 1), self.formula(depth - 1)),
            1 if depth > 0 => Expr::binary("and", self.formula(depth - 1), self.formula(depth - 1)),
            2 | 3 if depth > 0 => {
                let about = Expr::binary("<=", Expr::variable("u"), self.leaf());
                let body = Expr::binary("==>", about, self.formula(depth - 1));
                let quantifier = pick(self.rng, &["forall", "exists"]);
                Expr::Quantified(quantifier, vec!["u".to_owned()], Box::new(body))
            }
            _ => {
                let left = Expr::binary("+", Expr::variable(self.name()), self.leaf());
                Expr::binary(pick(self.rng, &["=", "<=", ">", ">="]), left, self.leaf())
            }
        }
    }
}
