//! Random trees. Few variables and a pool of recurring expressions make findings dense.

mod extended;
mod procedures;

use fastrand::Rng;

use self::extended::Array;
use crate::ast::{Expr, Operator, Procedure, Program, Stmt};

/// What a program may contain.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The paper's straight-line code: complete, and one operator to an assignment.
    pub is_slc: bool,
    pub operators: &'static [Operator],
    /// Of functions that the program does not define.
    pub calls: bool,
    pub asserts: bool,
    pub connectives: bool,
    /// Otherwise every comparison involves `k`, which nothing assigns.
    pub constant_tests: bool,
    pub min_statements: usize,
    pub max_statements: usize,
    /// Of all four kinds, and their calls.
    pub procedures: bool,
    pub recursion: bool,
    pub arrays: bool,
    /// `x += e` and `x, y := a, b`.
    pub updates: bool,
    /// Both kinds of `for`, and `repeat`.
    pub loops: bool,
    /// `break`, `continue`, and `return` before the end of a body.
    pub jumps: bool,
    /// Also `nondet()`.
    pub havoc: bool,
    /// `let`, and declarations that hide a name.
    pub scopes: bool,
    pub annotations: bool,
}

impl Shape {
    pub const WHILE: Shape = Shape {
        is_slc: false,
        operators: &["+", "+", "+", "-", "-", "*", "*", "/", "%"],
        calls: true,
        asserts: true,
        connectives: true,
        constant_tests: true,
        min_statements: 2,
        max_statements: 14,
        procedures: false,
        recursion: false,
        arrays: false,
        updates: false,
        loops: false,
        jumps: false,
        havoc: false,
        scopes: false,
        annotations: false,
    };
    pub const SLC: Shape = Shape { is_slc: true, ..Shape::WHILE };
    /// What the real interpreter can run.
    pub const RUNNABLE: Shape = Shape { calls: false, ..Shape::WHILE };
    /// The whole language.
    pub const EXTENDED: Shape = Shape {
        procedures: true,
        recursion: true,
        arrays: true,
        updates: true,
        loops: true,
        jumps: true,
        havoc: true,
        scopes: true,
        annotations: true,
        ..Shape::WHILE
    };
    pub const EXTENDED_RUNNABLE: Shape = Shape { calls: false, ..Shape::EXTENDED };

    /// Long enough for an edit to leave most of it alone.
    pub fn long(self) -> Shape {
        Shape { min_statements: 300, max_statements: 500, ..self }
    }

    fn is_extended(self) -> bool {
        let Shape { procedures, arrays, updates, loops, jumps, havoc, scopes, annotations, .. } =
            self;
        [procedures, arrays, updates, loops, jumps, havoc, scopes, annotations].contains(&true)
    }

    pub fn program(self, rng: &mut Rng) -> Program {
        let mut names = vec!["x", "y", "z", "a", "b"];
        if !self.is_slc && rng.u8(..3) == 0 {
            // Names that are also keywords or temporaries, hidden, or beyond ASCII.
            let odd = ["input", "output", "read", "t2", "_t2", "v1", "_h", "größe", "x'", "res"];
            // An `input` that is only read must be declared, which would decide its scope.
            let newer = ["call", "to", "len", "post", "t2", "_t2", "v1", "_h", "größe", "x'"];
            let odd = if self.is_extended() { newer } else { odd };
            names[rng.usize(..5)] = odd[rng.usize(..odd.len())];
        }
        rng.shuffle(&mut names);
        names.truncate(rng.usize(3..=5));
        let budget = rng.usize(self.min_statements..=self.max_statements);
        let mut generator = Generator {
            shape: self,
            rng,
            names,
            pool: Vec::new(),
            budget,
            arrays: Vec::new(),
            callable: Vec::new(),
            counters: Vec::new(),
            is_in_procedure: false,
            returns_value: true,
        };
        match self {
            Shape { is_slc: true, .. } => generator.straight_line(),
            _ if self.is_extended() => generator.extended_program(),
            _ => generator.structured(),
        }
    }
}

struct Generator<'a> {
    shape: Shape,
    rng: &'a mut Rng,
    names: Vec<&'static str>,
    pool: Vec<Expr>,
    /// How many more statements to make.
    budget: usize,
    arrays: Vec<Array>,
    /// What can be called here without a risk of endless recursion.
    callable: Vec<Procedure>,
    /// Those of the loops around this place.
    counters: Vec<&'static str>,
    is_in_procedure: bool,
    returns_value: bool,
}

/// The counter of the loops at each depth.
const COUNTERS: [&str; 3] = ["i", "j", "n"];

impl Generator<'_> {
    fn straight_line(&mut self) -> Program {
        let all = self.names.clone();
        self.names.truncate(self.rng.usize(1..=2));
        let inputs: Vec<String> = self.names.iter().map(|&name| name.to_owned()).collect();
        let mut body = Vec::new();
        for index in 0..self.budget {
            // The first assignment makes sure that there is an output.
            let target = all[self.rng.usize(if index == 0 { inputs.len() } else { 0 }..all.len())];
            body.push(Stmt::Assign(target.to_owned(), self.expr(1)));
            if !self.names.contains(&target) {
                self.names.push(target);
            }
        }
        let mut outputs = self.names.split_off(inputs.len());
        self.rng.shuffle(&mut outputs);
        outputs.truncate(self.rng.usize(1..=3));
        let outputs = Some(outputs.into_iter().map(str::to_owned).collect());
        Program { inputs: Some(inputs), outputs, body, ..Program::default() }
    }

    fn structured(&mut self) -> Program {
        let mut body = Vec::new();
        while self.budget > 0 {
            self.statement(0, &mut body);
        }
        let inputs = (self.rng.u8(..3) == 0).then(|| self.some_names(1..=4));
        let outputs = (self.rng.u8(..3) != 0).then(|| self.some_names(0..=3));
        Program { inputs, outputs, body, ..Program::default() }
    }

    fn some_names(&mut self, count: std::ops::RangeInclusive<usize>) -> Vec<String> {
        self.rng.shuffle(&mut self.names);
        self.names.iter().take(self.rng.usize(count)).map(|&name| name.to_owned()).collect()
    }

    fn body(&mut self, depth: usize) -> Vec<Stmt> {
        let mut body = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            if body.is_empty() || self.budget > 0 {
                self.statement(depth + 1, &mut body);
            }
        }
        body
    }

    fn statement(&mut self, depth: usize, body: &mut Vec<Stmt>) {
        self.budget = self.budget.saturating_sub(1);
        if self.shape.is_extended() && self.extension(depth, body).is_some() {
            return;
        }
        let can_nest = depth < COUNTERS.len() && self.budget > 0;
        let stmt = match self.rng.u8(..100) {
            0..18 if can_nest => {
                let (test, then) = (self.test(2), self.body(depth));
                Stmt::If(test, then, if self.rng.u8(..5) < 3 { self.body(depth) } else { vec![] })
            }
            18..27 if can_nest => return self.counted_loop(depth, body),
            27..30 if can_nest => Stmt::While(self.test(2), self.loop_body(depth)),
            30..33 => Stmt::Skip,
            33..37 => Stmt::Read(self.some_names(1..=2)),
            37..44 => Stmt::Print(vec![self.expr(2)]),
            44 => Stmt::Print(vec![Expr::Text("% # é; //".to_owned()), self.expr(1)]),
            45..47 if self.shape.asserts => Stmt::Assert(self.test(1)),
            _ => Stmt::Assign(self.name().to_owned(), self.expr(2)),
        };
        body.push(stmt);
    }

    fn counted_loop(&mut self, depth: usize, body: &mut Vec<Stmt>) {
        let (name, counter) = (COUNTERS[depth].to_owned(), Expr::variable(COUNTERS[depth]));
        if self.rng.bool() {
            body.push(Stmt::Assign(name, Expr::number(0)));
        }
        let mut test = Expr::binary("<", counter, self.bound());
        if self.shape.connectives && self.rng.u8(..4) == 0 {
            test = Expr::binary("and", test, self.test(0));
        }
        let mut inner = self.loop_body(depth);
        self.insert_step(depth, &mut inner);
        body.push(Stmt::While(test, inner));
    }

    fn bound(&mut self) -> Expr {
        match self.shape.constant_tests {
            true if self.rng.bool() => Expr::number(self.rng.i32(0..4)),
            true => self.expr(1),
            false => Expr::variable("k"),
        }
    }

    fn test(&mut self, depth: u8) -> Expr {
        match self.rng.u8(..20) {
            0..5 if depth > 0 && self.shape.connectives => {
                let operator = if self.rng.bool() { "and" } else { "or" };
                let left = self.test(depth - 1);
                // What a call in the right operand does may or may not happen.
                let call = (self.shape.procedures && self.rng.bool()).then(|| self.function_call());
                let right = call.flatten().map(|call| Expr::binary("<", call, self.bound()));
                Expr::binary(operator, left, right.unwrap_or_else(|| self.test(depth - 1)))
            }
            5..7 if depth > 0 => Expr::Not(Box::new(self.test(depth - 1))),
            7 if self.shape.constant_tests => Expr::Bool(self.rng.bool()),
            _ => {
                let operator = ["=", "!=", "<", "<=", ">", ">="][self.rng.usize(..6)];
                let right =
                    if self.shape.constant_tests { self.expr(1) } else { Expr::variable("k") };
                Expr::binary(operator, self.expr(2), right)
            }
        }
    }

    fn expr(&mut self, depth: u8) -> Expr {
        match self.rng.u8(..100) {
            _ if depth == 0 => self.leaf(),
            0..30 => self.leaf(),
            30..65 if !self.pool.is_empty() => self.pool[self.rng.usize(..self.pool.len())].clone(),
            _ => {
                let operation = self.operation(depth - 1);
                self.pool.push(operation.clone());
                operation
            }
        }
    }

    fn operation(&mut self, depth: u8) -> Expr {
        if self.shape.is_extended()
            && let Some(operation) = self.extended_operation()
        {
            return operation;
        }
        let depth = if self.rng.bool() { depth } else { 0 };
        let first = self.expr(depth);
        match self.rng.u8(..100) {
            // The sign of a literal would be part of the constant.
            0..7 if !matches!(first, Expr::Number(_)) => Expr::Negate(Box::new(first)),
            7..11 if self.shape.calls => Expr::Call("g".to_owned(), vec![first]),
            11..17 if self.shape.calls => Expr::Call("f".to_owned(), vec![first, self.expr(depth)]),
            _ => {
                let operator = self.shape.operators[self.rng.usize(..self.shape.operators.len())];
                Expr::binary(operator, first, self.expr(depth))
            }
        }
    }

    fn leaf(&mut self) -> Expr {
        match self.rng.u8(..100) {
            0..28 => Expr::number(self.rng.i32(-2..=4)),
            28 => Expr::Number(i64::MAX.into()),
            29..33 if !self.shape.is_slc => Expr::variable(COUNTERS[0]),
            _ => Expr::variable(self.name()),
        }
    }

    fn name(&mut self) -> &'static str {
        self.names[self.rng.usize(..self.names.len())]
    }
}
